//! From the flags to a device and a driver.

use std::ffi::OsString;

use gloracle_spec::Rulebook;

use super::arguments::{DeviceFlags, DriverFlags, DriverKind};
use crate::error::{Error, Result};
use crate::run::worker::Isolated;
use crate::run::{Executor, InProcess};
use crate::script::Device;
use crate::{Driver, ModelDriver, Profile};

/// How many of the ways in which two devices differ are named.
const MOST_DIFFERENCES: usize = 6;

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
}

impl DriverFlags {
    pub(super) fn any_given(&self) -> bool {
        self.driver.is_some() || self.context.is_some() || self.egl_library.is_some()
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
        let opened = if self.driver == Some(DriverKind::Model) {
            let profile =
                flags.profile_over(vector_profile.cloned().unwrap_or_default(), self.context)?;
            let own = self
                .context
                .or(profile.rulebook)
                .map(|book| (book, " (from the context's version)"));
            let (rulebook, origin) = named
                .or(own)
                .unwrap_or((Rulebook::PAGES, " (the default for the built-in driver)"));
            let renderer = format!(
                "built-in driver{}",
                Some(&profile.renderer)
                    .filter(|it| !it.is_empty())
                    .map(|it| format!(" as {it}"))
                    .unwrap_or_default()
            );
            let driver = ModelDriver::new(Profile { renderer, ..profile }, rulebook);
            Opened {
                device: Device::new(driver.profile().clone(), rulebook),
                executor: Box::new(InProcess::new(driver)),
                origin,
            }
        } else {
            let expected = flags.profile_over(Profile::default(), self.context)?;
            let mut executor = Isolated::new(self.worker_arguments(), self.timeout);
            let profile = executor.profile()?;
            let (rulebook, origin) = named.unwrap_or((
                profile.rulebook.unwrap_or(Rulebook::PAGES),
                " (from the context's version)",
            ));
            require_alike(
                &expected.trimmed(rulebook),
                &profile,
                rulebook,
                "the driver is not the device that --profile and --limit give",
            )?;
            Opened { device: Device::new(profile, rulebook), executor: Box::new(executor), origin }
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

    fn worker_arguments(&self) -> Vec<OsString> {
        let context = self.context.map(|kind| ["--context".into(), kind.name().into()]);
        let library =
            self.egl_library.clone().map(|path| ["--egl-library".into(), path.into_os_string()]);
        ["worker".into()]
            .into_iter()
            .chain([context, library].into_iter().flatten().flatten())
            .collect()
    }

    #[cfg(feature = "egl")]
    pub(super) fn open_egl(&self) -> Result<Box<dyn Driver>> {
        Ok(Box::new(crate::EglDriver::open(self.egl_library.as_deref(), self.context)?))
    }

    #[cfg(not(feature = "egl"))]
    pub(super) fn open_egl(&self) -> Result<Box<dyn Driver>> {
        Err(Error::new(
            "no driver: this gloracle was built without the `egl` feature; install it with that, or use `--driver model`",
        ))
    }
}

fn require_alike(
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
