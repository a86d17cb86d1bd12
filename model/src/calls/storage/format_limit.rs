//! The limit on samples that each format has for itself.

use gloracle_spec::{Format, Limit::MaxSamples, Support};

use super::call::Storage;
use crate::context::State;
use crate::knowledge::{Maybe, No, Truth};

/// Whether the sample count is within the format's own limit.
#[inline(always)]
pub(crate) fn within_format_limit(cx: &State, call: &Storage) -> Truth {
    let own = |format| cx.limits.largest_samples(&cx.rules, call.kind, format).admits(call.samples);
    let general = |format| cx.limits.lowest_sample_limit(call.kind, format).admits(call.samples);
    match Format::of(call.format)
        .map(|format| (format, cx.rules.support(format, call.kind.usage())))
    {
        // A bad format has no limit of its own, so a driver may apply a general one first.
        Some((format, Support::Refused)) => general(format).or(Maybe),
        // The query and the storage call may each read a disputed text their own way.
        Some((format, Support::Disputed)) => own(format).or(general(format).and(Maybe)),
        Some((format, _)) => own(format),
        None if cx.rules.vendor_meaning(call.format) != No => Truth::at_least(call.samples <= 0),
        None => cx.limits.get(MaxSamples).admits(call.samples).or(Maybe),
    }
}
