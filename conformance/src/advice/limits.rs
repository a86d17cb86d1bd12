//! Sizes and sample counts above what a device has, and the queries to clamp them to.

use std::ops::RangeInclusive;

use gloracle_model::{Command, Context, Kind, Storage};
use gloracle_spec::{Dialect, Feature, Format, Limit, Limit::*, Rule, Support, gl, rules::*};

use super::listed;
use crate::profile::usage_of;

/// What a rule holds an argument against.
#[derive(Clone, Copy)]
enum Bound {
    /// The argument, and its limit.
    Size(&'static str, Limit),
    Samples(Limit),
    FormatSamples,
}

fn bound(rule: Rule) -> Option<Bound> {
    Some(match rule {
        RB_SIZE_WITHIN_LIMIT => Bound::Size("width and height", MaxRenderbufferSize),
        TEX_SIZE_WITHIN_LIMIT => Bound::Size("width and height", MaxTextureSize),
        TEX_LAYERS_WITHIN_LIMIT => Bound::Size("depth", MaxArrayTextureLayers),
        ACTIVE_TEXTURE_UNIT => Bound::Size("number of units", MaxCombinedTextureImageUnits),
        ATTACH_COLOR_LIMIT => Bound::Size("number of color attachments", MaxColorAttachments),
        RB_SAMPLES_MAX | TEX_SAMPLES_MAX | IMPLICIT_SAMPLES_MAX => Bound::Samples(MaxSamples),
        RB_SAMPLES_INTEGER | TEX_SAMPLES_INTEGER => Bound::Samples(MaxIntegerSamples),
        TEX_SAMPLES_COLOR => Bound::Samples(MaxColorTextureSamples),
        TEX_SAMPLES_DEPTH => Bound::Samples(MaxDepthTextureSamples),
        RB_SAMPLES_FORMAT | TEX_SAMPLES_FORMAT => Bound::FormatSamples,
        _ => return None,
    })
}

/// Whether the rule holds an argument against something that a query gives.
pub(crate) fn is_limit(rule: Rule) -> bool {
    bound(rule).is_some()
}

pub(super) fn is_about_samples(rule: Rule) -> bool {
    matches!(bound(rule), Some(Bound::Samples(_) | Bound::FormatSamples))
}

fn is_exact(known: &RangeInclusive<i32>) -> bool {
    known.start() == known.end()
}

fn limit_query(limit: Limit) -> String {
    format!("glGetIntegerv({limit})")
}

pub(super) fn format_query(storage: &Storage) -> String {
    let [target, format] = [storage.target(), storage.format].map(|value| Kind::Enum.spell(value));
    format!("glGetInternalformativ({target}, {format}, GL_SAMPLES)")
}

/// The query that would settle whether `call` breaks `rule`, if the answer is not known yet.
pub(crate) fn query_behind(context: &Context, call: &Command, rule: Rule) -> Option<String> {
    match (bound(rule)?, Storage::of(call)) {
        (Bound::Size(_, limit) | Bound::Samples(limit), _) => {
            (!is_exact(&context.limit(limit))).then(|| limit_query(limit))
        }
        (Bound::FormatSamples, Some(storage)) => {
            let known = context.max_samples(storage.target(), storage.format)?;
            (!is_exact(&known)).then(|| format_query(&storage))
        }
        _ => None,
    }
}

pub(super) fn reason(context: &Context, storage: &Storage, rule: Rule) -> Option<String> {
    let (asked, most, known) = match bound(rule)? {
        Bound::Size("depth", limit) => (storage.depth, limit.to_string(), context.limit(limit)),
        Bound::Size(_, limit) => {
            (storage.width.max(storage.height), limit.to_string(), context.limit(limit))
        }
        Bound::Samples(limit) => (storage.samples, limit.to_string(), context.limit(limit)),
        Bound::FormatSamples => {
            let most =
                format!("the most that the device has for {}", Kind::Enum.spell(storage.format));
            (storage.samples, most, context.max_samples(storage.target(), storage.format)?)
        }
    };
    if asked <= *known.start() {
        return None;
    }
    if let Some(limit) = Limit::of(asked as u32).filter(|_| is_about_samples(rule)) {
        return Some(format!("{limit} is an enum, {asked}, and not the device's limit"));
    }
    let unit = if is_about_samples(rule) { " samples" } else { "" };
    let value =
        if is_exact(&known) { format!(", which is {}", known.start()) } else { String::new() };
    let unit = if asked == 1 { unit.trim_end_matches('s') } else { unit };
    Some(format!("{asked}{unit} is above {most}{value}"))
}

pub(super) fn advice(context: &Context, call: &Command, rule: Rule) -> Option<String> {
    let (what, query, known) = match (bound(rule)?, Storage::of(call)) {
        (Bound::Size(what, limit), _) => {
            (format!("the {what}"), limit_query(limit), context.limit(limit))
        }
        (_, Some(storage)) if Limit::of(storage.samples as u32).is_some() => {
            let name = Kind::Enum.spell(storage.samples as u32);
            return Some(format!(
                "pass what glGetIntegerv({name}) gives, not the enum {name} itself"
            ));
        }
        (_, Some(storage)) if rule != IMPLICIT_SAMPLES_MAX => {
            let known = context.max_samples(storage.target(), storage.format)?;
            let format = Format::of(storage.format)?;
            if is_exact(&known) && *known.end() <= 1 && format.value() != gl::RGBA8 {
                let other = if format.is_color() { ", such as GL_RGBA8" } else { "" };
                return Some(format!(
                    "this device cannot multisample {format}: use a format that it can{other}"
                ));
            }
            ("samples".into(), sample_query(context.dialect(), &storage, format), known)
        }
        _ => ("samples".into(), limit_query(MaxSamples), context.limit(MaxSamples)),
    };
    let value = match *known.start() {
        exact if is_exact(&known) => format!(" ({exact} here)"),
        0 => ", or use a required format such as GL_RGBA8: no count is guaranteed for this one"
            .into(),
        1 => String::new(),
        least => format!(" ({least} is the largest portable value)"),
    };
    Some(format!("clamp {what} to {query}{value}"))
}

/// What says how many samples an image may have.
fn sample_query(dialect: Dialect, storage: &Storage, format: Format) -> String {
    let of_texture =
        if format.is_color() { MaxColorTextureSamples } else { MaxDepthTextureSamples };
    let limits = [
        format.is_integer().then_some(MaxIntegerSamples),
        (storage.target() != gl::RENDERBUFFER).then_some(of_texture),
        Some(MaxSamples),
    ];
    let mut limits = limits.into_iter().flatten().filter(|limit| limit.minimum(dialect).is_some());
    if !dialect.offers(Feature::FormatQuery) {
        return match limits.collect::<Vec<_>>().as_slice() {
            [only] => limit_query(*only),
            all => format!("the least of {}, from glGetIntegerv", listed(all, "and")),
        };
    }
    // The limit binds only the formats that every device must multisample.
    let is_bound = format.support(dialect, usage_of(storage.target())) == Support::Required
        && !(format.component_type() == gl::FLOAT
            && format.is_color()
            && dialect.offers(Feature::WideFloatsUnsampled));
    let limit = limits.next().filter(|_| is_bound).map(|limit| format!(", or to {limit}"));
    format!("the first value of {}{}", format_query(storage), limit.unwrap_or_default())
}
