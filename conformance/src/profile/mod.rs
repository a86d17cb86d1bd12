//! Profiles: what is known of a device.

mod audit;
mod built_in;
mod file;
mod report;
mod text;
mod version;

use std::collections::BTreeMap;
use std::path::Path;

use gloracle_model::{Command, Context};
use gloracle_spec::{
    Api, Dialect, Extension, Feature, Format, Limit, Rulebook, Support, Usage, gl,
};

pub(crate) use built_in::built_in_names;
pub(crate) use file::ProfileFile;
pub(crate) use version::Version;

use crate::error::{At, Error, Result};
use crate::files;

const LAST_OF_FIRST_RELEASE: Extension = Extension::OES_geometry_shader;

/// The targets that have multisample storage.
pub(crate) const TARGETS: [u32; 3] =
    [gl::RENDERBUFFER, gl::TEXTURE_2D_MULTISAMPLE, gl::TEXTURE_2D_MULTISAMPLE_ARRAY];

/// Room for any real driver's list of sample counts.
pub(crate) const LIST_ROOM: i32 = 32;

/// The largest profile or device report that is read. `glxinfo -v` prints about 0.6 MiB.
const MAX_BYTES: usize = 4 << 20;

/// A device: its version, extensions, limits and sample counts. What it does not give is unknown.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Profile {
    pub(crate) vendor: String,
    pub(crate) renderer: String,
    pub(crate) version: String,
    /// The device's own rulebook.
    pub(crate) rulebook: Option<Rulebook>,
    pub(crate) extensions: Vec<Extension>,
    /// If `extensions` is not the whole list: those known to be absent. The rest are unknown.
    pub(crate) only_absent: Option<Vec<Extension>>,
    pub(crate) limits: BTreeMap<Limit, i32>,
    pub(crate) sample_counts: BTreeMap<(u32, Format), Vec<i32>>,
    /// What was taken from another program's report, and what was not.
    pub(crate) notes: Vec<String>,
}

impl Profile {
    /// A built-in profile by name, or else a file: the output of `gloracle profile`, or a device
    /// report such as that of `glxinfo`, `eglinfo` or chrome://gpu.
    pub fn load(name_or_path: &str) -> Result<Self> {
        Self::load_for(name_or_path, None)
    }

    /// A report may describe several contexts; this takes the one for `api`.
    pub(crate) fn load_for(name_or_path: &str, api: Option<Api>) -> Result<Self> {
        let path = Path::new(name_or_path);
        if let Some(profile) = built_in::named(name_or_path).filter(|_| !path.is_file()) {
            return Ok(profile);
        }
        if !path.exists() && name_or_path != "-" {
            let names = built_in_names();
            return Err(Error::unknown(
                "profile or file",
                name_or_path,
                names.iter().map(String::as_str),
            ));
        }
        let (text, is_guessed) = files::read_text_up_to(path, MAX_BYTES)?;
        let mut profile = Self::parse(&text, api).at(path.display())?;
        if is_guessed && !(profile.vendor.is_ascii() && profile.title().is_ascii()) {
            let warning =
                "Warning: the file is not UTF-8, so the device's names are read as Windows-1252";
            profile.notes.push(warning.into());
        }
        Ok(profile)
    }

    pub(crate) fn parse(text: &str, api: Option<Api>) -> Result<Self> {
        if text.trim_start().starts_with('{') && text.contains("\"profile_version\"") {
            file::from_json(text)
        } else if text::has_heading(text) {
            text::parse(text)
        } else {
            report::read(text, api)
        }
    }

    /// Sets a limit. Sample counts that were made up for the old value are dropped.
    #[must_use]
    pub fn with_limit(mut self, limit: Limit, value: i32) -> Self {
        let old = self.limits.insert(limit, value);
        if old.is_some_and(|old| old != value)
            && limit.name().ends_with("_SAMPLES")
            && limit != Limit::MaxFramebufferSamples
        {
            self.sample_counts.clear();
        }
        self
    }

    /// The device's own rulebook, if the profile tells.
    pub fn rulebook(&self) -> Option<Rulebook> {
        self.rulebook
    }

    /// A new context on this device, judged by `rulebook` and the device's extensions.
    pub fn context(&self, rulebook: Rulebook) -> Context {
        self.with_limits(self.bare_context(rulebook))
    }

    /// A new context on this device, if it had just this dialect.
    pub(crate) fn context_of(&self, dialect: Dialect) -> Context {
        self.with_limits(self.with_version(Context::new(dialect)))
    }

    fn with_limits(&self, mut context: Context) -> Context {
        for (&limit, &value) in &self.limits {
            context = context.with_limit(limit, value);
        }
        for (&(target, format), counts) in &self.sample_counts {
            context = context.with_sample_counts(target, format.value(), counts);
        }
        context
    }

    /// A new context that has yet to learn the limits, and so holds them against the minimums.
    pub(crate) fn bare_context(&self, rulebook: Rulebook) -> Context {
        let dialects = self.dialects(rulebook);
        let mut context = Context::new(dialects[0]);
        if dialects.len() > 1 {
            context.set_dialect(dialects[0], &dialects[1..]);
        }
        self.with_version(context)
    }

    fn with_version(&self, context: Context) -> Context {
        match self.rulebook {
            // ES has neither of the texture calls of the pages.
            Some(own) if matches!(own.api(), Api::Es | Api::WebGl) => context.with_version((0, 0)),
            Some(own) => context.with_version(own.version()),
            None => context,
        }
    }

    /// The rulebook with the extensions that the device is known to have.
    pub(crate) fn dialect(&self, rulebook: Rulebook) -> Dialect {
        self.extensions.iter().copied().fold(rulebook.into(), Dialect::with)
    }

    /// [`Self::dialect`], and then, if that is another, the one with all that the device may have.
    pub(crate) fn dialects(&self, rulebook: Rulebook) -> Vec<Dialect> {
        let least = self.dialect(rulebook);
        if self.lists_extensions() {
            return vec![least];
        }
        let most = Extension::all().filter(|&it| self.leaves_open(it)).fold(least, Dialect::with);
        if most == least { vec![least] } else { vec![least, most] }
    }

    /// Whether an extension that the profile does not have is absent, and not just unknown.
    pub(crate) fn lists_extensions(&self) -> bool {
        self.only_absent.is_none()
    }

    /// Whether it is unknown if the device has the extension.
    pub(crate) fn leaves_open(&self, extension: Extension) -> bool {
        self.only_absent.as_ref().is_some_and(|absent| !absent.contains(&extension))
            && !self.extensions.contains(&extension)
    }

    /// Whether the profile is of a device that is known not to have the extension.
    pub(crate) fn lacks(&self, extension: Extension) -> bool {
        self.rulebook.is_some()
            && !self.extensions.contains(&extension)
            && !self.leaves_open(extension)
    }

    /// What was taken from a device report, for any command that was given one to print.
    pub(crate) fn taken(&self) -> Option<String> {
        (!self.notes.is_empty()).then(|| self.notes.join("; "))
    }

    /// Keeps the extensions that change an answer.
    pub(crate) fn set_extensions<'a>(&mut self, names: impl Iterator<Item = &'a str>) {
        self.extensions = names.filter_map(Extension::named).collect();
        self.extensions.sort();
        self.extensions.dedup();
    }

    /// The renderer and its version, for headings.
    pub(crate) fn title(&self) -> String {
        let parts: Vec<_> = [&self.renderer, &self.version]
            .into_iter()
            .filter(|it| !it.is_empty())
            .cloned()
            .collect();
        if parts.is_empty() { "an unnamed device".into() } else { parts.join(", ") }
    }

    /// Each thing that this profile states and `device` does not have, under `rulebook`.
    pub(crate) fn differences(&self, device: &Self, rulebook: Rulebook) -> Vec<String> {
        let mut differences = Vec::new();
        let mut compare = |what: String, ours: String, theirs: Option<String>| {
            if theirs.as_ref() != Some(&ours) {
                let theirs = theirs.unwrap_or_else(|| "not reported".into());
                differences.push(format!("{what} is {theirs} on this device, not {ours}"));
            }
        };
        if let Some(own) = self.rulebook {
            compare(
                "the version".into(),
                own.to_string(),
                device.rulebook.map(|it| it.to_string()),
            );
        }
        for (limit, value) in &self.limits {
            compare(
                limit.to_string(),
                value.to_string(),
                device.limits.get(limit).map(i32::to_string),
            );
        }
        let presence = |profile: &Self, it| {
            if profile.dialect(rulebook).has(it) { "present" } else { "absent" }.to_owned()
        };
        // A stored profile lists only the extensions that its release knew.
        let is_stated = |&it: &Extension| {
            let may_be_newer = it > LAST_OF_FIRST_RELEASE && !self.extensions.contains(&it);
            self.rulebook.is_some() && !self.leaves_open(it) && !may_be_newer
        };
        for extension in Extension::all().filter(is_stated) {
            compare(
                extension.name().into(),
                presence(self, extension),
                Some(presence(device, extension)),
            );
        }
        for (key @ (target, format), counts) in &self.sample_counts {
            let what = format!(
                "the sample list of {format} on {}",
                gloracle_model::Kind::Enum.spell(*target)
            );
            compare(
                what,
                format!("{counts:?}"),
                device.sample_counts.get(key).map(|it| format!("{it:?}")),
            );
        }
        differences
    }
}

pub(crate) fn usage_of(target: u32) -> Usage {
    if target == gl::RENDERBUFFER { Usage::Renderbuffer } else { Usage::Texture }
}

/// The targets that the dialect has, each with the formats that it may take.
pub(crate) fn sample_lists(dialect: Dialect) -> impl Iterator<Item = (u32, Format)> {
    let features = [Feature::Base, Feature::MultisampleTextures, Feature::MultisampleArrays];
    let targets =
        TARGETS.into_iter().zip(features).filter(move |&(_, feature)| dialect.offers(feature));
    targets.flat_map(move |(target, _)| {
        let taken =
            move |format: &Format| format.support(dialect, usage_of(target)) != Support::Refused;
        Format::all().filter(taken).map(move |format| (target, format))
    })
}

pub(crate) fn list_query(target: u32, format: Format, pname: u32, count: i32) -> Command {
    Command::GetInternalformativ { target, internalformat: format.value(), pname, count }
}
