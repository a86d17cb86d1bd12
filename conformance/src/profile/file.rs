//! A profile as JSON, alone or inside a vector file.

use std::collections::BTreeMap;

use gloracle_model::Kind;
use gloracle_spec::{Extension, Format};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Profile, TARGETS};
use crate::error::{Error, Result, shortened};
use crate::files::{self, words};

pub(super) const FORMAT_VERSION: u32 = 2;

/// Far more than any driver lists.
const MOST_COUNTS: usize = 256;

impl Profile {
    /// The oldest format that can hold it. Version 2 added extensions that are unknown.
    pub(super) fn format_version(&self) -> u32 {
        if self.lists_extensions() { 1 } else { 2 }
    }

    /// Sets the sample counts of a format on a target, both by name.
    pub(super) fn set_list(&mut self, target: &str, format: &str, counts: &[i32]) -> Result<()> {
        if counts.len() > MOST_COUNTS {
            return Err(Error::new(format!("a list has more than {MOST_COUNTS} sample counts")));
        }
        self.sample_counts.insert(list_key(target, format)?, counts.to_vec());
        Ok(())
    }
}

/// A device. What is left out is unknown.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct ProfileFile {
    /// The version of this format.
    profile_version: u32,
    /// `GL_VENDOR`.
    vendor: String,
    /// `GL_RENDERER`.
    renderer: String,
    /// `GL_VERSION`.
    version: String,
    /// The rulebook of the device's own version, such as `gl4.5`.
    rules: Option<String>,
    /// The device's extensions, of those that change an answer.
    extensions: Vec<String>,
    /// Present if `extensions` is not the whole list: only these are known to be absent.
    #[serde(skip_serializing_if = "Option::is_none")]
    absent_extensions: Option<Vec<String>>,
    /// Limits by name.
    limits: BTreeMap<String, i32>,
    /// What `GL_SAMPLES` lists, by target and then by format.
    sample_counts: BTreeMap<String, BTreeMap<String, Vec<i32>>>,
}

impl From<&Profile> for ProfileFile {
    fn from(profile: &Profile) -> Self {
        let mut sample_counts = BTreeMap::<_, BTreeMap<_, _>>::new();
        for (&(target, format), counts) in &profile.sample_counts {
            sample_counts
                .entry(Kind::Enum.spell(target))
                .or_default()
                .insert(format.to_string(), counts.clone());
        }
        let names = |list: &[Extension]| list.iter().map(|it| it.name().to_owned()).collect();
        Self {
            profile_version: profile.format_version(),
            vendor: profile.vendor.clone(),
            renderer: profile.renderer.clone(),
            version: profile.version.clone(),
            rules: profile.rulebook.map(|book| book.to_string()),
            extensions: names(&profile.extensions),
            absent_extensions: profile.only_absent.as_deref().map(names),
            limits: profile
                .limits
                .iter()
                .map(|(limit, &value)| (limit.to_string(), value))
                .collect(),
            sample_counts,
        }
    }
}

impl TryFrom<&ProfileFile> for Profile {
    type Error = Error;

    fn try_from(file: &ProfileFile) -> Result<Self> {
        files::check_version("profile", file.profile_version, FORMAT_VERSION)?;
        let mut profile = Self {
            vendor: shortened(&file.vendor),
            renderer: shortened(&file.renderer),
            version: shortened(&file.version),
            rulebook: file.rules.as_deref().map(words::rulebook).transpose()?,
            only_absent: (file.absent_extensions.as_ref())
                .map(|names| names.iter().filter_map(|it| Extension::named(it)).collect()),
            ..Self::default()
        };
        profile.set_extensions(file.extensions.iter().map(String::as_str));
        for (name, &value) in &file.limits {
            profile.limits.insert(words::limit(name)?, value);
        }
        for (target, lists) in &file.sample_counts {
            for (format, counts) in lists {
                profile.set_list(target, format, counts)?;
            }
        }
        Ok(profile)
    }
}

fn list_key(target: &str, format: &str) -> Result<(u32, Format)> {
    let value = words::value(target)?;
    if !TARGETS.contains(&value) {
        return Err(Error::new(format!("{} has no multisample storage", Kind::Enum.spell(value))));
    }
    let unknown = || Error::unknown("format", format, Format::all().map(Format::name));
    Ok((value, words::value(format).ok().and_then(Format::of).ok_or_else(unknown)?))
}

pub(super) fn from_json(text: &str) -> Result<Profile> {
    // The version comes first, so that a newer file is not refused for a field that is new.
    let whole: serde_json::Value = serde_json::from_str(text).map_err(Error::new)?;
    let version = whole["profile_version"]
        .as_u64()
        .ok_or_else(|| Error::new("not a profile: it has no integer `profile_version`"))?;
    files::check_version("profile", version.try_into().unwrap_or(u32::MAX), FORMAT_VERSION)?;
    Profile::try_from(&serde_json::from_str::<ProfileFile>(text).map_err(Error::new)?)
}
