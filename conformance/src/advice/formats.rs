//! Formats that a storage call refuses: the extension that adds one, and the nearest that is there.

use gloracle_model::{Context, Kind, Storage};
use gloracle_spec::{
    Api, Component, Dialect, Extension, Feature, Format, Rule, Support, Usage, gl, rules::*,
};

use super::limits::format_query;
use super::listed;
use crate::profile::usage_of;

fn is_accepted(format: Format, dialect: Dialect, usage: Usage) -> bool {
    matches!(format.support(dialect, usage), Support::Required | Support::Renderable)
}

/// The extensions that make the dialect accept the call's format, in words.
pub(crate) fn extensions_for(dialect: Dialect, storage: &Storage) -> Option<String> {
    let (format, usage) = (Format::of(storage.format)?, usage_of(storage.target()));
    let accepts = |dialect| is_accepted(format, dialect, usage);
    let all_but = |left_out| {
        Extension::all().filter(move |&it| Some(it) != left_out).fold(dialect, Dialect::with)
    };
    if accepts(dialect) || !accepts(all_but(None)) {
        return None;
    }
    let alone: Vec<_> =
        Extension::all().filter(|&it| accepts(dialect.with(it))).map(Extension::name).collect();
    if !alone.is_empty() {
        return Some(listed(alone, "or"));
    }
    Some(listed(
        Extension::all().filter(|&it| !accepts(all_but(Some(it)))).map(Extension::name),
        "with",
    ))
}

pub(super) fn reason(dialect: Dialect, storage: &Storage, rule: Rule) -> String {
    let name = Kind::Enum.spell(storage.format);
    let Some(format) = Format::of(storage.format) else {
        return format!("{name} is not an internal format");
    };
    let is_unsized = !format.is_sized() && !format.is_compressed();
    match extensions_for(dialect, storage) {
        _ if is_unsized && rule == STORAGE_FORMAT_SIZED => {
            format!("{name} is unsized, and immutable storage takes only sized formats")
        }
        // ES calls GL_RGB and GL_RGBA renderable, as ordinary textures.
        _ if is_unsized && !dialect.offers(Feature::DesktopTargets) => {
            format!("{name} is unsized, and OpenGL ES takes only sized formats here")
        }
        Some(extensions) => format!("{name} is renderable only with {extensions}"),
        None => format!("{name} is not a renderable format"),
    }
}

pub(super) fn advice(context: &Context, storage: &Storage) -> String {
    let (dialect, usage) = (context.dialect(), usage_of(storage.target()));
    let Some(format) = Format::of(storage.format) else {
        return "use a sized, renderable format, such as GL_RGBA8 or GL_DEPTH24_STENCIL8".into();
    };
    let other = nearest(format, dialect, usage);
    if !format.is_sized() {
        return format!("use the sized format {other}");
    }
    if let Some(extensions) = extensions_for(dialect, storage) {
        let count = match storage.samples > 0 && dialect.offers(Feature::FormatQuery) {
            true => {
                format!(", and then clamp samples to the first value of {}", format_query(storage))
            }
            false => String::new(),
        };
        let how = match dialect.rulebook().api() {
            Api::WebGl => format!("enable {extensions} with glGetExtension"),
            _ => format!("check for {extensions}"),
        };
        return format!("{how}{count}; without it, use {other}");
    }
    let mut wider = *storage;
    wider.format = nearest(format, Extension::all().fold(dialect, Dialect::with), usage).value();
    match extensions_for(dialect, &wider) {
        Some(extensions) => {
            format!("use {} with {extensions}, or else {other}", Kind::Enum.spell(wider.format))
        }
        None => format!("use {other}"),
    }
}

/// The required format that loses least of `wanted`.
fn nearest(wanted: Format, dialect: Dialect, usage: Usage) -> Format {
    let bits = |component| match (wanted.is_sized(), component) {
        (true, _) => wanted.bits(component),
        (false, _) if !wanted.has(component) && !wanted.is_legacy() => 0,
        (false, Component::Depth) => 24 * u8::from(wanted.has_depth()),
        (false, Component::Stencil) => 8 * u8::from(wanted.has_stencil()),
        (false, _) => 8,
    };
    let distance = |other: &Format| {
        let other_type = other.component_type() != wanted.component_type();
        let sum = |each: &dyn Fn(Component) -> u8| {
            Component::ALL.map(|it| u32::from(each(it))).iter().sum::<u32>()
        };
        (
            (other.is_color() != wanted.is_color(), other.is_integer() != wanted.is_integer()),
            sum(&|it| u8::from(wanted.has(it) && !other.has(it))),
            (
                other_type && (other.component_type() != gl::FLOAT || !wanted.is_sized()),
                other.is_srgb() != wanted.is_srgb(),
            ),
            sum(&|it| bits(it).min(8).saturating_sub(other.bits(it))),
            sum(&|it| bits(it).saturating_sub(other.bits(it))),
            other_type,
            sum(&|it| other.bits(it)) + u32::from(other.value() != gl::RGBA8),
        )
    };
    let required =
        Format::all().filter(|it| it.is_sized() && it.support(dialect, usage) == Support::Required);
    required.min_by_key(distance).unwrap_or(wanted)
}
