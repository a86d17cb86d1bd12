//! What is known of a device's limits.

use alloc::sync::Arc;
use alloc::vec::Vec;

use gloracle_spec::{Feature, Format, Limit, Support, gl};

use super::{SampleCounts, Target};
use crate::knowledge::{No, Span, Yes};
use crate::rule_table::RuleTable;

const ROOM: usize = 16;

#[derive(Clone, Debug)]
pub(crate) struct Limits {
    /// What has been observed, without the rulebook's minimums, as the rulebook may change.
    observed: [Span; ROOM],
    minimums: [i32; ROOM],
    /// `observed` raised to `minimums`, kept ready for the checks.
    known: [Span; ROOM],
    /// By format and target. Copies of a context share it until one of them learns more.
    counts: Arc<Vec<[SampleCounts; 3]>>,
}

impl Limits {
    pub(crate) fn new(rules: &RuleTable) -> Self {
        let unknown = [Span::at_least(0); ROOM];
        let counts = Arc::default();
        let mut limits = Self { observed: unknown, minimums: [0; ROOM], known: unknown, counts };
        limits.apply_minimums(rules);
        limits
    }

    pub(crate) fn apply_minimums(&mut self, rules: &RuleTable) {
        for limit in Limit::all() {
            self.minimums[limit as usize] = rules.minimum(limit).unwrap_or(0);
            self.update(limit, self.observed[limit as usize]);
        }
    }

    fn update(&mut self, limit: Limit, observed: Span) {
        let mut known = observed;
        known.learn(self.minimums[limit as usize], true);
        (self.observed[limit as usize], self.known[limit as usize]) = (observed, known);
    }

    #[inline]
    pub(crate) fn get(&self, limit: Limit) -> Span {
        self.known[limit as usize]
    }

    /// Whether the rulebook's minimum is all that is known.
    pub(crate) fn is_bare_minimum(&self, limit: Limit) -> bool {
        self.get(limit) == Span::at_least(self.minimums[limit as usize])
    }

    pub(crate) fn set(&mut self, limit: Limit, value: i32) {
        self.update(limit, Span::exactly(value));
    }

    /// Learns whether the limit admitted `value`.
    pub(crate) fn learn(&mut self, limit: Limit, value: i32, admitted: bool) {
        let mut observed = self.observed[limit as usize];
        observed.learn(value, admitted);
        self.update(limit, observed);
    }

    #[inline]
    pub(crate) fn counts(&self, target: Target, format: Format) -> &SampleCounts {
        self.counts.get(format.index()).map_or(&SampleCounts::UNKNOWN, |row| &row[target as usize])
    }

    pub(crate) fn counts_mut(&mut self, target: Target, format: Format) -> &mut SampleCounts {
        let rows = Arc::make_mut(&mut self.counts);
        if rows.len() <= format.index() {
            rows.resize(format.index() + 1, [SampleCounts::UNKNOWN; 3]);
        }
        &mut rows[format.index()][target as usize]
    }

    /// The lowest of the `GL_MAX_*_SAMPLES` limits that apply.
    #[inline]
    pub(crate) fn lowest_sample_limit(&self, target: Target, format: Format) -> Span {
        sample_limits(target, format)
            .fold(Span::exactly(i32::MAX), |lowest, limit| lowest.lower(self.get(limit)))
    }

    /// What a format's largest sample count must reach if the format is supported at all.
    #[inline]
    pub(crate) fn sample_floor(&self, rules: &RuleTable, target: Target, format: Format) -> i32 {
        if is_exempt(rules, format) { 0 } else { self.lowest_sample_limit(target, format).min }
    }

    /// The largest sample count of a format.
    #[inline]
    pub(crate) fn largest_samples(
        &self,
        rules: &RuleTable,
        target: Target,
        format: Format,
    ) -> Span {
        let mut largest = self.counts(target, format).largest;
        if largest.known().is_none() && must_be_supported(rules, target, format) {
            largest.learn(self.sample_floor(rules, target, format), true);
        }
        largest
    }

    /// Learns that a format's largest sample count is below `count`, and so a limit is too.
    pub(crate) fn learn_largest_below(
        &mut self,
        rules: &RuleTable,
        target: Target,
        format: Format,
        count: i32,
    ) {
        self.counts_mut(target, format).largest.learn(count, false);
        if must_be_supported(rules, target, format) && !is_exempt(rules, format) {
            let mut low =
                sample_limits(target, format).filter(|&limit| self.get(limit).admits(count) != Yes);
            if let (Some(limit), None) = (low.next(), low.next()) {
                self.learn(limit, count, false);
            }
        }
    }

    /// The most samples that no rule refuses.
    pub(crate) fn accepted_samples(
        &self,
        rules: &RuleTable,
        target: Target,
        format: Format,
    ) -> Span {
        let by_format = self.largest_samples(rules, target, format);
        let by_limits = self.lowest_sample_limit(target, format);
        match rules.has(Feature::FormatQuery) {
            Yes => by_format,
            No => by_limits,
            _ => by_format.join(by_limits),
        }
    }
}

#[inline]
fn sample_limits(target: Target, format: Format) -> impl Iterator<Item = Limit> {
    let of_texture = if format.is_color() {
        Limit::MaxColorTextureSamples
    } else {
        Limit::MaxDepthTextureSamples
    };
    let of_texture = (target != Target::Renderbuffer).then_some(of_texture);
    let of_integers = format.is_integer().then_some(Limit::MaxIntegerSamples);
    [Some(Limit::MaxSamples), of_texture, of_integers].into_iter().flatten()
}

#[inline]
fn is_exempt(rules: &RuleTable, format: Format) -> bool {
    matches!(
        format.value(),
        gl::RGBA16F | gl::R32F | gl::RG32F | gl::RGBA32F | gl::RGB16F | gl::RGB32F | gl::RGB9_E5
    ) && rules.has(Feature::WideFloatsUnsampled) != No
}

/// A format that is not required may be unsupported where the wider query can say so (GL 4.6 §9.4.3),
/// and in ES, where such formats come from extensions that promise no multisampling.
#[inline]
fn must_be_supported(rules: &RuleTable, target: Target, format: Format) -> bool {
    match rules.support(format, target.usage()) {
        Support::Required => true,
        Support::Renderable => {
            rules.has(Feature::FormatQuery2).or(rules.has(Feature::WideFloatsUnsampled)) == No
        }
        _ => false,
    }
}
