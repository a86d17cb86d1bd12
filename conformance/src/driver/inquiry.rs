//! Asking a driver for its profile.

use gloracle_model::{Command, Reply};
use gloracle_spec::{Api, Feature, Limit, Rulebook, gl};
use serde::{Deserialize, Serialize};

use super::Driver;
use crate::error::{Error, Result, printable};
use crate::profile::{LIST_ROOM, Profile, Version, list_query, sample_lists};

/// A driver with several error flags has no more than this many.
pub(crate) const MOST_FLAGS: usize = 16;

/// What a driver says of itself beyond what the model uses.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct About {
    /// All of them, sorted.
    pub(crate) extensions: Vec<String>,
    pub(crate) shading_language: String,
}

impl About {
    pub(crate) fn of(driver: &mut dyn Driver) -> Self {
        let mut extensions: Vec<_> = driver.extensions().iter().map(|it| printable(it)).collect();
        extensions.sort();
        Self { extensions, shading_language: string(driver, gl::SHADING_LANGUAGE_VERSION) }
    }
}

fn string(driver: &mut (impl Driver + ?Sized), name: u32) -> String {
    match driver.call(&Command::GetString { name }) {
        Reply::Text(text) => printable(&text),
        _ => String::new(),
    }
}

fn drain_errors(driver: &mut (impl Driver + ?Sized)) {
    (0..MOST_FLAGS).find(|_| driver.call(&Command::GetError) == Reply::Int(0));
}

impl Profile {
    /// Asks a driver.
    pub fn of_driver(driver: &mut (impl Driver + ?Sized)) -> Result<Self> {
        Self::ask(driver, true)
    }

    pub(crate) fn ask(driver: &mut (impl Driver + ?Sized), with_lists: bool) -> Result<Self> {
        let [vendor, renderer, version] =
            [gl::VENDOR, gl::RENDERER, gl::VERSION].map(|name| string(driver, name));
        let listed = driver.extensions();
        let mut profile = Self { vendor, renderer, version, ..Self::default() };
        profile.set_extensions(listed.iter().map(String::as_str));
        let rulebook = driver_rulebook(driver, &profile.version, &listed)?;
        profile.rulebook = Some(rulebook);
        let dialect = profile.dialect(rulebook);
        for limit in Limit::all().filter(|limit| limit.minimum(dialect).is_some()) {
            if let Reply::Int(value) = driver.call(&Command::GetIntegerv { pname: limit.pname() }) {
                profile.limits.insert(limit, value);
            }
        }
        for (target, format) in
            sample_lists(dialect).filter(|_| with_lists && dialect.offers(Feature::FormatQuery))
        {
            driver.call(&Command::GetError);
            let counts = match driver.call(&list_query(target, format, gl::SAMPLES, LIST_ROOM)) {
                Reply::Ints(counts) => counts,
                Reply::Untouched => Vec::new(),
                _ => continue,
            };
            if driver.call(&Command::GetError) == Reply::Int(0) {
                profile.sample_counts.insert((target, format), counts);
            }
        }
        if driver.can_reset() {
            driver.reset()?;
        } else {
            drain_errors(driver);
        }
        Ok(profile)
    }
}

fn driver_rulebook(
    driver: &mut (impl Driver + ?Sized),
    version: &str,
    extensions: &[String],
) -> Result<Rulebook> {
    let unusable = || {
        Error::new(format!(
            "the driver's version is `{version}`; gloracle needs OpenGL 3.0 or OpenGL ES 3.0"
        ))
    };
    let mut parsed = Version::parse(version).ok_or_else(unusable)?;
    if parsed.api.is_none() {
        let compatible = match parsed.number {
            number if number < (3, 2) => {
                extensions.iter().any(|name| name == "GL_ARB_compatibility")
            }
            _ => matches!(
                driver.call(&Command::GetIntegerv { pname: gl::CONTEXT_PROFILE_MASK }),
                Reply::Int(mask) if mask as u32 & gl::CONTEXT_COMPATIBILITY_PROFILE_BIT != 0
            ),
        };
        parsed.api = Some(if compatible { Api::Compatibility } else { Api::Core });
    }
    parsed.rulebook().ok_or_else(unusable)
}
