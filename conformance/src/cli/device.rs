//! From the flags to a device and a driver.

use gloracle_spec::Rulebook;

use super::arguments::{DeviceFlags, DriverFlags, DriverKind, EglFlags};
use crate::driver::{About, Opening};
use crate::error::{Error, Result};
use crate::report::{Reproducer, Watcher};
use crate::run::worker::{Launch, Request, Workers};
use crate::run::{Executor, InProcess};
use crate::script::Device;
use crate::{ModelDriver, Profile};

/// How many of the ways in which two devices differ are named.
const MOST_DIFFERENCES: usize = 6;
pub(super) const FROM_CONTEXT: &str = " (from the context's version)";

/// The rulebook that the user or the vectors name, and which of them does.
pub(super) type Named = Option<(Rulebook, &'static str)>;

impl DeviceFlags {
    /// `base` is the device if `--profile` gives none.
    pub(super) fn profile_over(&self, base: Profile, wanted: Option<Rulebook>) -> Result<Profile> {
        let api = wanted.or(self.rules).map(Rulebook::api);
        let profile =
            self.profile.as_deref().map_or(Ok(base), |name| Profile::load_for(name, api))?;
        Ok(self
            .limit
            .iter()
            .fold(profile, |profile, &(limit, value)| profile.with_limit(limit, value)))
    }

    pub(super) fn profile(&self) -> Result<Profile> {
        self.profile_over(Profile::default(), None)
    }

    /// The rulebook that was asked for, or all of them.
    pub(super) fn rulebooks(&self) -> Vec<Rulebook> {
        self.rules.map_or_else(|| Rulebook::all().collect(), |book| vec![book])
    }
}

/// A driver that is ready to run.
pub(super) struct Opened {
    pub(super) device: Device,
    pub(super) executor: Box<dyn Executor>,
    /// Why it is judged by its rulebook.
    pub(super) origin: &'static str,
    pub(super) reproducer: Box<dyn Reproducer>,
    pub(super) watcher: Box<dyn Watcher>,
    pub(super) about: About,
    /// Which of the machine's devices it is, and why.
    pub(super) which: Option<String>,
    /// Why that may not be the one that the user means.
    pub(super) caution: Option<String>,
}

impl EglFlags {
    pub(super) fn workers(&self) -> Workers {
        let launch = Launch { arguments: vec!["worker".into()], variable: None };
        Workers { launch, timeout: self.timeout }
    }

    pub(super) fn library(&self) -> Option<std::ffi::OsString> {
        self.egl_library.clone().map(Into::into)
    }
}

impl DriverFlags {
    pub(super) fn any_given(&self) -> bool {
        self.driver.is_some()
            || self.context.is_some()
            || self.device.is_some()
            || self.egl.egl_library.is_some()
            || self.browser.given().is_some()
    }

    /// `made_for` is the device and rulebook of the vectors to be run, if any.
    pub(super) fn open(
        &self,
        flags: &DeviceFlags,
        made_for: Option<(&Profile, Rulebook)>,
    ) -> Result<Opened> {
        let (vector_profile, vector_rules) = made_for.unzip();
        if let Some((asked, stored)) =
            flags.rules.zip(vector_rules).filter(|(asked, stored)| asked != stored)
        {
            return Err(Error::new(format!("--rules {asked}: the vectors were made for {stored}")));
        }
        let named = flags
            .rules
            .map(|book| (book, " (as --rules says)"))
            .or(vector_rules.map(|book| (book, " (from the vectors)")));
        let opened = match self.kind()? {
            DriverKind::Browser => self.open_browser(flags, named)?,
            DriverKind::Model => self.open_model(flags, vector_profile, named)?,
            DriverKind::Egl => self.open_egl(flags, named)?,
        };
        if let Some(profile) = vector_profile {
            require_alike(
                profile,
                &opened.device.profile,
                opened.device.rulebook,
                "the vectors were made for another device",
            )?;
        }
        Ok(opened)
    }

    fn open_model(
        &self,
        flags: &DeviceFlags,
        base: Option<&Profile>,
        named: Named,
    ) -> Result<Opened> {
        if self.device.is_some() {
            return Err(Error::new(
                "--device picks an EGL device; the built-in driver takes --profile",
            ));
        }
        let profile = flags.profile_over(base.cloned().unwrap_or_default(), self.context)?;
        let own = self.context.or(profile.rulebook).map(|book| (book, FROM_CONTEXT));
        let (rulebook, origin) =
            named.or(own).unwrap_or((Rulebook::PAGES, " (the default for the built-in driver)"));
        let renderer = match profile.renderer.as_str() {
            "" => "built-in driver".into(),
            other => format!("built-in driver as {other}"),
        };
        let mut driver = ModelDriver::new(Profile { renderer, ..profile }, rulebook);
        Ok(Opened {
            device: Device::new(driver.profile().clone(), rulebook),
            about: About::of(&mut driver),
            executor: Box::new(InProcess::new(driver)),
            origin,
            reproducer: Box::new(Opening::of_system(rulebook)),
            watcher: Box::new(()),
            which: None,
            caution: None,
        })
    }

    fn open_egl(&self, flags: &DeviceFlags, named: Named) -> Result<Opened> {
        if self.context == Some(Rulebook::WEBGL_2) {
            return Err(Error::new(
                "--context webgl2: EGL makes no WebGL context; only a browser does",
            ));
        }
        let expected = flags.profile_over(Profile::default(), self.context)?;
        let (workers, library) = (self.egl.workers(), self.egl.library());
        let context = self.context.map(|kind| kind.name().to_owned());
        let open = |device| {
            workers.open(Some(Request {
                library: library.clone(),
                device,
                context: context.clone(),
            }))
        };
        let mut chosen =
            workers.catalogue(library.clone())?.choose(self.device.as_deref(), open)?;
        chosen.caution.iter().for_each(|caution| super::warn(caution));
        let (profile, about) = chosen.opened.profile()?;
        let (rulebook, origin) =
            named.unwrap_or((profile.rulebook.unwrap_or(Rulebook::PAGES), FROM_CONTEXT));
        let complaint = "the driver is not the device that --profile and --limit give";
        require_alike(&expected.trimmed(rulebook), &profile, rulebook, complaint)?;
        Ok(Opened {
            device: Device::new(profile, rulebook),
            executor: Box::new(chosen.opened),
            origin,
            reproducer: Box::new(chosen.opening),
            watcher: Box::new(()),
            about,
            which: Some(chosen.which),
            caution: chosen.caution,
        })
    }
}

pub(super) fn require_alike(
    expected: &Profile,
    device: &Profile,
    rulebook: Rulebook,
    complaint: &str,
) -> Result<()> {
    let differences = expected.differences(device, rulebook);
    let listed: String = differences
        .iter()
        .take(MOST_DIFFERENCES)
        .map(|difference| format!("\n  {difference}"))
        .collect();
    match differences.len() {
        0 => Ok(()),
        1..=MOST_DIFFERENCES => Err(Error::new(format!("{complaint}:{listed}"))),
        all => Err(Error::new(format!(
            "{complaint}:{listed}\n  and {} more differences",
            all - MOST_DIFFERENCES
        ))),
    }
}
