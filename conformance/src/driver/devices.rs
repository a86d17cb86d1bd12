//! A machine's devices, which of them the user means, and how a context on it was opened.

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result, excerpt};

const INSTALL: &str = "install an EGL driver (on Debian or Ubuntu: `apt-get install libegl1 libegl-mesa0 \
    libgl1-mesa-dri`), give one with --egl-library, or use `--driver model`";

/// Parts of the `GL_RENDERER` of drivers that draw with the processor.
const SOFTWARE_RENDERERS: [&str; 9] = [
    "llvmpipe",
    "softpipe",
    "swrast",
    "lavapipe",
    "swiftshader",
    "software rasterizer",
    "software renderer",
    "basic render",
    "(warp",
];

/// What an EGL library says of its devices before any of them is started.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Catalogue {
    pub(crate) library: String,
    pub(crate) devices: Vec<Listed>,
    /// The one to try first, where the driver's own variables choose.
    pub(crate) favoured: usize,
    /// A GPU that the system has, whether or not the library knows of it.
    pub(crate) gpu_node: Option<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Listed {
    pub(crate) name: String,
    /// Its vendor, driver and device files, as far as they are given.
    pub(crate) details: Vec<String>,
    /// `None` if only its renderer string will tell.
    pub(crate) is_gpu: Option<bool>,
}

/// The highest context of each kind that a device makes.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Offer {
    pub(crate) renderer: String,
    pub(crate) egl_version: String,
    pub(crate) contexts: Vec<String>,
}

/// All that a program needs to open the same device and context.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Opening {
    pub(crate) renderer: String,
    pub(crate) library: String,
    /// Where GL functions are looked for before `eglGetProcAddress` is asked.
    pub(crate) gl_libraries: Vec<String>,
    /// The variables that choose a driver, with their values.
    pub(crate) environment: Vec<[String; 2]>,
    pub(crate) platform: Platform,
    pub(crate) context: Recipe,
}

/// The arguments of `eglGetPlatformDisplayEXT`. Attribute lists lack their `EGL_NONE`.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Platform {
    /// Zero for the default display.
    pub(crate) code: u32,
    pub(crate) attributes: Vec<i32>,
    /// The place in the list of `eglQueryDevicesEXT`.
    pub(crate) device: Option<usize>,
}

/// The arguments that make a context.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Recipe {
    pub(crate) api: u32,
    /// `None` for a context with no config.
    pub(crate) config: Option<Vec<i32>>,
    pub(crate) attributes: Vec<i32>,
}

impl Opening {
    /// How a machine with Mesa and no GPU is reached, for the findings of the built-in driver.
    pub(crate) fn of_system(context: gloracle_spec::Rulebook) -> Self {
        use super::egl_words::*;
        Self {
            library: "libEGL.so.1".into(),
            platform: Platform { code: PLATFORM_SURFACELESS, ..Platform::default() },
            context: Recipe {
                config: Some(vec![SURFACE_TYPE, PBUFFER_BIT]),
                ..Recipe::of_version(context)
            },
            ..Self::default()
        }
    }
}

pub(crate) fn is_software(renderer: &str) -> bool {
    let renderer = renderer.to_ascii_lowercase();
    SOFTWARE_RENDERERS.iter().any(|part| renderer.contains(part))
}

pub(crate) fn no_driver(library: &str, cause: impl std::fmt::Display) -> Error {
    Error::new(format!("no driver: {library}: {cause}; {INSTALL}"))
}

/// A device that was opened.
pub(crate) struct Chosen<T> {
    pub(crate) opened: T,
    pub(crate) opening: Opening,
    /// Which it is and why, in one line.
    pub(crate) which: String,
    /// Why it may not be the one that the user means.
    pub(crate) caution: Option<String>,
}

impl Catalogue {
    pub(crate) fn label(&self, index: usize) -> String {
        format!("{index} ({})", self.devices[index].name)
    }

    /// The order in which the devices are tried if none is named.
    pub(crate) fn order(&self) -> impl Iterator<Item = usize> {
        let others = (0..self.devices.len()).filter(|&index| index != self.favoured);
        [self.favoured].into_iter().chain(others)
    }

    /// Opens the device that has the number or the name `wanted`, or else the first that works.
    pub(crate) fn choose<T>(
        &self,
        wanted: Option<&str>,
        mut open: impl FnMut(usize) -> Result<(T, Opening)>,
    ) -> Result<Chosen<T>> {
        let named = wanted.map(|wanted| self.named(wanted)).transpose()?.unwrap_or_default();
        // A name that no device gives may still be in a renderer string.
        let renderer = wanted.filter(|_| named.is_empty()).map(str::to_lowercase);
        let mut passed_over = Vec::new();
        for index in if named.is_empty() { self.order().collect() } else { named } {
            match open(index) {
                Ok((_, Opening { renderer: its, .. }))
                    if renderer.as_ref().is_some_and(|it| !its.to_lowercase().contains(it)) =>
                {
                    passed_over.push(format!("device {} is {its}", self.label(index)))
                }
                Ok((opened, opening)) => {
                    let why = match wanted {
                        Some(_) => "as --device says",
                        None if self.favoured > 0 && index == self.favoured => {
                            "where the driver's variables apply"
                        }
                        None => "the first that works",
                    };
                    let mut which = format!("{}, {why}", self.label(index));
                    let failures = passed_over.iter().filter(|_| wanted.is_none());
                    which.extend(
                        failures.flat_map(|it| it.lines().next()).map(|it| format!("; {it}")),
                    );
                    let caution = self.caution(index, &opening).filter(|_| wanted.is_none());
                    return Ok(Chosen { opened, opening, which, caution });
                }
                Err(error) => passed_over.push(format!("device {} {error}", self.label(index))),
            }
        }
        let list: String = passed_over.iter().map(|it| format!("\n  {it}")).collect();
        Err(match wanted {
            Some(wanted) => Error::new(format!(
                "--device {}: no such device works in {}:{list}",
                excerpt(wanted),
                self.library
            )),
            None => Error::new(format!("{}{list}", no_driver(&self.library, "no device works"))),
        })
    }

    fn named(&self, wanted: &str) -> Result<Vec<usize>> {
        if let Ok(index) = wanted.parse::<usize>() {
            if index < self.devices.len() {
                return Ok(vec![index]);
            }
            let all = (0..self.devices.len()).map(|index| self.label(index)).collect::<Vec<_>>();
            let (library, all) = (&self.library, all.join(", "));
            return Err(Error::new(format!("--device {index}: {library} has only {all}")));
        }
        let wanted = wanted.to_lowercase();
        let having = |test: &dyn Fn(&String) -> bool| -> Vec<usize> {
            let has = |it: &Listed| [&it.name].into_iter().chain(&it.details).any(test);
            (0..self.devices.len()).filter(|&index| has(&self.devices[index])).collect()
        };
        let exactly = having(&|text| text.to_lowercase() == wanted);
        Ok(if exactly.is_empty() {
            having(&|it| it.to_lowercase().contains(&wanted))
        } else {
            exactly
        })
    }

    pub(crate) fn draws_in_software(&self, index: usize, renderer: &str) -> bool {
        self.devices[index].is_gpu == Some(false) || is_software(renderer)
    }

    fn caution(&self, index: usize, opening: &Opening) -> Option<String> {
        let is_other_gpu =
            |&other: &usize| other != index && self.devices[other].is_gpu == Some(true);
        let listed = (0..self.devices.len()).find(is_other_gpu);
        let gpu =
            listed.map(|gpu| format!("device {}", self.label(gpu))).or(self.gpu_node.clone())?;
        self.draws_in_software(index, &opening.renderer).then(|| {
            format!(
                "this is a software renderer, though the machine has a GPU: {gpu}. \
                 `gloracle devices` lists them, and --device picks one."
            )
        })
    }
}
