//! The built-in profiles, and filling a profile's gaps to make a whole device.

use std::collections::BTreeSet;

use gloracle_spec::{Feature, Format, Limit, Limit::*, Rulebook, gl};

use super::{Profile, Version, sample_lists};

const MINIMUM_SUFFIX: &str = "-min";

/// Synthetic devices. No two of their size or sample limits are equal, so that a check against the
/// wrong limit shows.
#[rustfmt::skip]
const SYNTHETIC: [(&str, [(Limit, i32); 7]); 2] = [
    ("uneven", [
        (MaxTextureSize, 16384), (MaxRenderbufferSize, 20000), (MaxArrayTextureLayers, 2048),
        (MaxSamples, 16), (MaxColorTextureSamples, 8), (MaxDepthTextureSamples, 6), (MaxIntegerSamples, 4),
    ]),
    ("lopsided", [
        (MaxTextureSize, 32768), (MaxRenderbufferSize, 16384), (MaxArrayTextureLayers, 3000),
        (MaxSamples, 8), (MaxColorTextureSamples, 16), (MaxDepthTextureSamples, 2), (MaxIntegerSamples, 1),
    ]),
];

/// The sample counts that a made-up list is drawn from.
const COUNTS: [i32; 7] = [64, 32, 16, 8, 6, 4, 2];

pub(crate) fn built_in_names() -> Vec<String> {
    let minimums = Rulebook::all().map(|book| format!("{book}{MINIMUM_SUFFIX}"));
    SYNTHETIC.iter().map(|(name, _)| (*name).to_owned()).chain(minimums).collect()
}

pub(super) fn named(name: &str) -> Option<Profile> {
    let name = name.to_ascii_lowercase();
    if let Some((_, limits)) = SYNTHETIC.iter().find(|(known, _)| *known == name) {
        let mut profile =
            Profile { renderer: format!("synthetic device \"{name}\""), ..Profile::default() };
        profile.limits.extend(*limits);
        profile.fill_sample_counts(Rulebook::all());
        return Some(profile);
    }
    let rulebook = Rulebook::named(name.strip_suffix(MINIMUM_SUFFIX).unwrap_or(&name))?;
    let mut profile = Profile {
        renderer: format!("the least that {rulebook} allows"),
        version: Version::spell(rulebook),
        rulebook: Some(rulebook),
        limits: Limit::all()
            .filter_map(|limit| Some((limit, limit.minimum(rulebook.into())?)))
            .collect(),
        ..Profile::default()
    };
    profile.fill_sample_counts([rulebook].into_iter());
    Some(profile)
}

impl Profile {
    /// A whole device of this rulebook: what the profile leaves open is taken from `uneven`.
    pub(crate) fn completed(mut self, rulebook: Rulebook) -> Self {
        self.only_absent = None;
        let dialect = self.dialect(rulebook);
        let most_samples = self.limits.get(&MaxSamples).copied().unwrap_or(i32::MAX);
        for (limit, value) in SYNTHETIC[0].1 {
            let value =
                if limit.name().ends_with("_SAMPLES") { value.min(most_samples) } else { value };
            self.limits.entry(limit).or_insert(value);
        }
        let largest =
            |limits: &[Limit]| limits.iter().map(|limit| self.limits[limit]).fold(0, i32::max);
        let size = largest(&[MaxTextureSize, MaxRenderbufferSize]);
        let others = [
            (MaxCombinedTextureImageUnits, 112),
            (MaxColorAttachments, 8),
            (MaxDrawBuffers, 8),
            (MaxSampleMaskWords, 1),
            (MaxFramebufferWidth, size),
            (MaxFramebufferHeight, size),
            (MaxFramebufferLayers, largest(&[MaxArrayTextureLayers])),
            (
                MaxFramebufferSamples,
                largest(&[MaxSamples, MaxColorTextureSamples, MaxDepthTextureSamples]),
            ),
        ];
        for (limit, value) in others {
            self.limits.entry(limit).or_insert(value);
        }
        self.fill_sample_counts([rulebook].into_iter());
        if rulebook.api() == gloracle_spec::Api::Es && MaxIntegerSamples.minimum(dialect).is_none()
        {
            self.sample_counts
                .iter_mut()
                .filter(|((_, format), _)| format.is_integer())
                .for_each(|(_, it)| it.clear());
        }
        if self.rulebook.is_none() {
            (self.rulebook, self.version) = (Some(rulebook), Version::spell(rulebook));
        }
        self.trimmed(rulebook)
    }

    /// Only the limits and sample lists that the rulebook has.
    pub(crate) fn trimmed(mut self, rulebook: Rulebook) -> Self {
        let dialect = self.dialect(rulebook);
        let lists: BTreeSet<_> =
            sample_lists(dialect).filter(|_| dialect.offers(Feature::FormatQuery)).collect();
        self.sample_counts.retain(|key, _| lists.contains(key));
        self.limits.retain(|limit, _| limit.minimum(dialect).is_some());
        self
    }

    fn fill_sample_counts(&mut self, rulebooks: impl Iterator<Item = Rulebook>) {
        for rulebook in rulebooks {
            for (target, format) in sample_lists(self.dialect(rulebook)) {
                if !self.sample_counts.contains_key(&(target, format)) {
                    self.sample_counts
                        .insert((target, format), self.made_up_counts(target, format));
                }
            }
        }
    }

    /// A list that reaches just the limit for the format's kind.
    fn made_up_counts(&self, target: u32, format: Format) -> Vec<i32> {
        let of_kind = match target {
            gl::RENDERBUFFER => MaxSamples,
            _ if format.is_color() => MaxColorTextureSamples,
            _ => MaxDepthTextureSamples,
        };
        let limit = |limit| self.limits.get(&limit).copied().unwrap_or(0);
        let largest = if format.is_integer() {
            limit(of_kind).min(limit(MaxIntegerSamples))
        } else {
            limit(of_kind)
        };
        let smaller = COUNTS.into_iter().filter(|&count| count < largest);
        [largest].into_iter().filter(|&count| count > 0).chain(smaller).collect()
    }
}
