//! The contexts that a report describes, and the choice of one.

use gloracle_spec::{Api, Extension};
use rustc_hash::FxHashSet;

use super::label::{Label, Strength, Subject};
use crate::error::{excerpt, shortened};
use crate::files::words;
use crate::profile::{Profile, Version};

/// A table of yes and no with this many rows is a tool's whole output, not a pick from it.
const WHOLE_TABLE: usize = 200;
const MOST_NAMED: usize = 6;

/// One context, as far as it has been read.
#[derive(Default)]
pub(super) struct Described {
    pub(super) profile: Profile,
    /// Whether its extensions were given as a list under a heading.
    pub(super) has_list: bool,
    pub(super) list_ends_open: bool,
    pub(super) list_is_cut: bool,
    /// Of the vendor, the renderer and the version.
    strengths: [Strength; 3],
    api: Option<Api>,
    listed: FxHashSet<String>,
    absent: Vec<Extension>,
    rows: usize,
}

impl Described {
    pub(super) fn add_extension(&mut self, name: &str) {
        self.listed.insert(words::strip_prefix(name, "GL_").unwrap_or(name).to_ascii_lowercase());
    }

    pub(super) fn add_row(&mut self, name: &str, present: bool) {
        self.rows += 1;
        if present {
            self.add_extension(name);
        } else {
            self.absent.extend(Extension::named(name).filter(|it| !self.absent.contains(it)));
        }
    }

    fn version(&self) -> Option<Version> {
        let version = Version::parse(&self.profile.version)?;
        // A context that names no profile is the one that old programs get, except on macOS.
        let on_mac = ["Metal", "APPLE-", "INTEL-", "ATI-", "NVIDIA-"];
        let is_core = on_mac.iter().any(|mark| self.profile.version.contains(mark));
        let unnamed = if is_core { Api::Core } else { Api::Compatibility };
        Some(Version { api: version.api.or(self.api).or(Some(unnamed)), ..version })
    }

    fn name(&self) -> String {
        self.profile.rulebook.map_or_else(|| excerpt(&self.profile.version), |it| it.to_string())
    }

    fn into_profile(self) -> Profile {
        let mut profile = self.profile;
        profile.set_extensions(self.listed.iter().map(String::as_str));
        let whole =
            self.has_list && !self.list_ends_open && !self.list_is_cut || self.rows >= WHOLE_TABLE;
        profile.only_absent = (!whole).then_some(self.absent);
        let version = match (profile.rulebook, profile.version.is_empty()) {
            (Some(book), _) => format!("version {book}"),
            (None, true) => "no version (it is unknown)".into(),
            (None, false) => {
                format!("version {}, which has no rulebook", excerpt(&profile.version))
            }
        };
        let plural = |count: usize| if count == 1 { "" } else { "s" };
        let (limits, listed) = (profile.limits.len(), self.listed.len());
        let extensions = match (listed, whole) {
            (0, _) => "no extensions (they are unknown)".into(),
            (_, whole) => format!(
                "{listed} extension{} ({} that the rules know{})",
                plural(listed),
                profile.extensions.len(),
                if whole { "" } else { "; the list is partial, so others are unknown" }
            ),
        };
        let taken = format!("Taken: {version}, {limits} limit{} and {extensions}", plural(limits));
        profile.notes.push(taken);
        profile
    }
}

/// Only the best context so far is kept, so that any number of them costs little.
pub(super) struct Contexts {
    pub(super) current: Described,
    wanted: Option<Api>,
    /// With its number, from 1.
    best: Option<(usize, Described)>,
    count: usize,
    names: Vec<String>,
}

impl Contexts {
    pub(super) fn new(wanted: Option<Api>) -> Self {
        Self { current: Described::default(), wanted, best: None, count: 0, names: Vec::new() }
    }

    /// Takes a context's string. One that it has already, with another value, starts the next.
    pub(super) fn take(&mut self, label: Label, value: &str) {
        let (slot, value) = match label.subject {
            Subject::Vendor => (0, value),
            Subject::Renderer => (1, value),
            Subject::Version if label.strength == Strength::Weak && label.api.is_none() => {
                let Some(version) = Version::find(value) else { return };
                (2, version)
            }
            Subject::Version if Version::parse(value).is_some() => (2, value),
            Subject::ProfileMask if value.to_ascii_lowercase().starts_with("core") => {
                return self.current.api = Some(Api::Core);
            }
            _ => return,
        };
        let value = shortened(value);
        let old = &mut self.current;
        let differs = *string(&mut old.profile, slot) != value || slot == 2 && old.api != label.api;
        let repeats = label.strength >= Strength::Strong && old.strengths[slot] >= label.strength;
        if repeats && differs && old.strengths[2] >= Strength::Strong {
            self.start_next();
        }
        let context = &mut self.current;
        if label.strength > context.strengths[slot] {
            *string(&mut context.profile, slot) = value;
            context.strengths[slot] = label.strength;
            context.api = if slot == 2 { label.api } else { context.api };
        }
    }

    fn start_next(&mut self) {
        let Profile { vendor, renderer, .. } = &self.current.profile;
        // glxinfo gives these once for all its contexts.
        let profile =
            Profile { vendor: vendor.clone(), renderer: renderer.clone(), ..Profile::default() };
        let mut done =
            std::mem::replace(&mut self.current, Described { profile, ..Described::default() });
        done.profile.rulebook =
            done.profile.rulebook.or(done.version().and_then(Version::rulebook));
        let Profile { version, limits, sample_counts, rulebook, .. } = &done.profile;
        let has_facts = !limits.is_empty() || !sample_counts.is_empty() || rulebook.is_some();
        if version.is_empty() && !has_facts && done.listed.is_empty() && done.rows == 0 {
            return;
        }
        self.count += 1;
        if self.names.len() < MOST_NAMED {
            self.names.push(done.name());
        }
        if self.best.as_ref().is_none_or(|best| self.merit(&done) > self.merit(&best.1)) {
            self.best = Some((self.count, done));
        }
    }

    fn merit(&self, context: &Described) -> (bool, bool, bool) {
        let api = context.profile.rulebook.map(|book| book.api());
        let is_desktop = |api| matches!(api, Api::Core | Api::Compatibility | Api::Pages);
        let akin =
            api.zip(self.wanted).is_some_and(|(own, wanted)| is_desktop(own) == is_desktop(wanted));
        (api.is_some(), akin, api.is_some() && api == self.wanted)
    }

    /// The first context of the wanted API, or else the first that has a rulebook.
    pub(super) fn choose(mut self) -> Option<Profile> {
        self.start_next();
        let (number, best) = self.best?;
        let name = best.name();
        let mut profile = best.into_profile();
        if self.count > 1 {
            let more = if self.count > self.names.len() { ", …" } else { "" };
            profile.notes.push(format!(
                "Context {number} of {} was taken: {name}, out of {}{more} (--rules picks another)",
                self.count,
                self.names.join(", ")
            ));
        }
        Some(profile)
    }
}

fn string(profile: &mut Profile, slot: usize) -> &mut String {
    match slot {
        0 => &mut profile.vendor,
        1 => &mut profile.renderer,
        _ => &mut profile.version,
    }
}
