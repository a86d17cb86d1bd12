//! Which formats views and image copies may exchange (GL 4.6 table 8.22, ES 3.2 table 16.4).

use gloracle_spec::gl::*;
use gloracle_spec::{Component, Feature, Format};

use crate::context::State;
use crate::knowledge::{Maybe, No, Truth};

/// The class of an uncompressed format that has one.
#[rustfmt::skip]
pub(crate) fn view_class(format: u32) -> Option<u32> {
    Some(match format {
        RGBA32F | RGBA32UI | RGBA32I => VIEW_CLASS_128_BITS,
        RGB32F | RGB32UI | RGB32I => VIEW_CLASS_96_BITS,
        RGBA16 | RGBA16_SNORM | RGBA16F | RGBA16UI | RGBA16I
        | RG32F | RG32UI | RG32I => VIEW_CLASS_64_BITS,
        RGB16 | RGB16_SNORM | RGB16F | RGB16UI | RGB16I => VIEW_CLASS_48_BITS,
        RGBA8 | RGBA8_SNORM | SRGB8_ALPHA8 | RGBA8UI | RGBA8I
        | RG16 | RG16_SNORM | RG16F | RG16UI | RG16I
        | R32F | R32UI | R32I
        | RGB10_A2 | RGB10_A2UI | R11F_G11F_B10F | RGB9_E5 => VIEW_CLASS_32_BITS,
        RGB8 | RGB8_SNORM | SRGB8 | RGB8UI | RGB8I => VIEW_CLASS_24_BITS,
        RG8 | RG8_SNORM | RG8UI | RG8I
        | R16 | R16_SNORM | R16F | R16UI | R16I => VIEW_CLASS_16_BITS,
        R8 | R8_SNORM | R8UI | R8I => VIEW_CLASS_8_BITS,
        _ => return None,
    })
}

/// Whether the bits of an image in one format may be taken as the other.
pub(super) fn are_compatible(cx: &State, formats: [Option<u32>; 2]) -> Truth {
    let [Some(one), Some(other)] = formats else { return Maybe };
    // What the driver stores for an unsized format decides, and extensions add to the classes.
    let is_open = |value| {
        Format::of(value).is_some_and(|it| !it.is_sized()) || cx.rules.vendor_meaning(value) != No
    };
    // ES has these only by an extension, and its table leaves them out.
    let is_listed = |value| {
        let norm16 = Format::of(value).is_some_and(|it| {
            it.bits(Component::Red) == 16
                && matches!(it.component_type(), UNSIGNED_NORMALIZED | SIGNED_NORMALIZED)
        });
        Maybe.or(!norm16).or(cx.rules.has(Feature::DesktopTargets))
    };
    match view_class(one) {
        _ if is_open(one) || is_open(other) => Maybe,
        _ if one == other => true.into(),
        class @ Some(_) if class == view_class(other) => is_listed(one).and(is_listed(other)),
        _ => No,
    }
}
