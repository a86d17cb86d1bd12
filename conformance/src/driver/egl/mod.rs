//! The real driver, on a headless EGL context.

#![allow(unsafe_code)]

mod display;
mod library;
mod platforms;

use std::path::Path;

use gloracle_model::{Command, Reply};
use gloracle_spec::{Api, Rulebook, gl};

use super::devices::{Catalogue, Offer, Opening, Platform};
use super::native::Native;
use crate::error::Result;
use crate::{Driver, Error};
use display::{Context, Display};
use library::Library;

/// The kinds of context, in the order in which one is looked for.
const APIS: [Api; 3] = [Api::Core, Api::Es, Api::Compatibility];

/// A system's GL driver, on a context that needs no window and no display.
///
/// The context is current on the thread that opened it. Keep one such driver a thread.
pub struct EglDriver {
    native: Native,
    context: Context,
}

impl EglDriver {
    /// Loads `library`, by default the system's, and makes a context of at least the version of
    /// `context` on the first device that can. The default is the highest core context, or failing
    /// that ES.
    pub fn open(library: Option<&Path>, context: Option<Rulebook>) -> Result<Self, Error> {
        Egl::load(library)?.choose(None, context)
    }

    /// The same on the device that has this number or name in `gloracle devices`.
    pub fn open_device(
        library: Option<&Path>,
        device: &str,
        context: Option<Rulebook>,
    ) -> Result<Self, Error> {
        Egl::load(library)?.choose(Some(device), context)
    }
}

impl Driver for EglDriver {
    fn call(&mut self, command: &Command) -> Reply {
        self.context.keep_current();
        // SAFETY: the context that the functions were loaded for is current.
        unsafe { self.native.call(command) }
    }

    fn reset(&mut self) -> Result<(), Error> {
        self.native.forget_context();
        self.context.renew()
    }

    fn extensions(&mut self) -> Vec<String> {
        self.native.extensions()
    }
}

/// A loaded EGL library.
pub(crate) struct Egl(&'static Library);

impl Egl {
    pub(crate) fn load(library: Option<&Path>) -> Result<Self> {
        Library::load(library).map(Self)
    }

    pub(crate) fn catalogue(&self) -> Catalogue {
        self.0.catalogue()
    }

    fn choose(&self, device: Option<&str>, context: Option<Rulebook>) -> Result<EglDriver> {
        Ok(self.catalogue().choose(device, |index| self.open(index, context))?.opened)
    }

    fn display(&self, index: usize) -> Result<(Display, Platform)> {
        let (_, platform) =
            self.0.platforms().into_iter().nth(index).ok_or(Error::new("is gone"))?;
        Ok((Display::open(self.0, &platform)?, platform))
    }

    pub(crate) fn offer(&self, index: usize) -> Result<Offer> {
        let (display, _) = self.display(index)?;
        let egl_version = format!("{}.{}", display.version.0, display.version.1);
        let mut offer = Offer { egl_version, ..Offer::default() };
        for (api, context) in
            APIS.into_iter().filter_map(|it| Some((it, display.highest_context(it)?)))
        {
            offer.renderer = context.string(gl::RENDERER);
            let version = context.version().map(|mut version| {
                let is_legacy = context.recipe.attributes.is_empty();
                version.api.get_or_insert(if is_legacy { Api::Compatibility } else { api });
                version
            });
            let name = version.and_then(|it| it.rulebook()).map(|book| book.name().to_owned());
            offer.contexts.extend(name.filter(|name| !offer.contexts.contains(name)));
        }
        if offer.contexts.is_empty() { Err(no_context(None)) } else { Ok(offer) }
    }

    pub(crate) fn open(
        &self,
        index: usize,
        wanted: Option<Rulebook>,
    ) -> Result<(EglDriver, Opening)> {
        let (display, platform) = self.display(index)?;
        let context = match wanted {
            Some(kind) => display.context(kind),
            None => APIS.into_iter().find_map(|api| display.highest_context(api)),
        };
        let context = context.ok_or_else(|| no_context(wanted))?;
        let opening = Opening {
            renderer: context.string(gl::RENDERER),
            library: self.0.path.display().to_string(),
            gl_libraries: context
                .gl_libraries()
                .iter()
                .map(|it| it.0.display().to_string())
                .collect(),
            environment: platforms::environment(),
            platform,
            context: context.recipe.clone(),
        };
        // SAFETY: the context is current, and the addresses are those that its EGL gives.
        let native = unsafe { Native::load(|name| context.address(name)) }?;
        Ok((EglDriver { native, context }, opening))
    }
}

fn no_context(wanted: Option<Rulebook>) -> Error {
    Error::new(match wanted {
        Some(kind) => format!("makes no such context as --context {kind}"),
        None => "makes no OpenGL 3.0 or OpenGL ES 3.0 context".into(),
    })
}
