//! Which pixels in client memory go with which internal format (ES 3.0 tables 3.2, 3.3 and 3.12).

use gloracle_spec::{Component::*, Feature, Format, gl};

use crate::context::State;
use crate::knowledge::{No, Yes};

/// The sized format that ES gives an unsized one for pixels of this format and type.
pub(super) fn effective_format(asked: Format, pixels: (u32, u32)) -> Option<Format> {
    let sized = match pixels {
        _ if asked.value() != pixels.0 => return None,
        (gl::RGBA, gl::UNSIGNED_BYTE) => gl::RGBA8,
        (gl::RGBA, gl::UNSIGNED_SHORT_4_4_4_4) => gl::RGBA4,
        (gl::RGBA, gl::UNSIGNED_SHORT_5_5_5_1) => gl::RGB5_A1,
        (gl::RGB, gl::UNSIGNED_BYTE) => gl::RGB8,
        (gl::RGB, gl::UNSIGNED_SHORT_5_6_5) => gl::RGB565,
        _ => return None,
    };
    Format::of(sized)
}

/// The format that an upload leaves, if that is known.
pub(super) fn stored_format(cx: &State, asked: u32, pixels: (u32, u32)) -> Option<u32> {
    let format = Format::of(asked)?;
    match cx.rules.has(Feature::PixelConversion) {
        No if !format.is_sized() => effective_format(format, pixels).map(Format::value),
        converts => (converts == Yes || format.is_sized()).then_some(asked),
    }
}

/// Whether every device of the dialect takes such pixels for a texture of this format.
pub(crate) fn suit(
    cx: &State,
    internal: Format,
    pixels @ (format, pixel_type): (u32, u32),
) -> bool {
    let listed = effective_format(internal, pixels).is_some()
        || (internal.is_sized()
            && format == pixel_format(internal)
            && pixel_types(internal).contains(&pixel_type));
    listed || (cx.rules.has(Feature::PixelConversion) == Yes && converts(internal, pixels))
}

/// Desktop GL converts any plain pixels of the format's class.
fn converts(internal: Format, (format, pixel_type): (u32, u32)) -> bool {
    let is_base = internal.is_sized() || internal.value() == pixel_format(internal);
    let is_whole = matches!(pixel_type, gl::BYTE..=gl::UNSIGNED_INT);
    let is_real = is_whole || matches!(pixel_type, gl::FLOAT | gl::HALF_FLOAT);
    is_base
        && match pixel_format(internal) {
            gl::DEPTH_STENCIL => (format, pixel_type) == (gl::DEPTH_STENCIL, gl::UNSIGNED_INT_24_8),
            gl::DEPTH_COMPONENT => format == gl::DEPTH_COMPONENT && is_real,
            gl::STENCIL_INDEX => false,
            own if internal.is_integer() => format == own && is_whole,
            _ => matches!(format, gl::RED | gl::RG | gl::RGB | gl::RGBA | gl::BGRA) && is_real,
        }
}

fn pixel_format(internal: Format) -> u32 {
    let colors = [Green, Blue, Alpha].into_iter().filter(|&color| internal.has(color)).count();
    match (internal.has_depth(), internal.has_stencil()) {
        (true, true) => gl::DEPTH_STENCIL,
        (true, false) => gl::DEPTH_COMPONENT,
        (false, true) => gl::STENCIL_INDEX,
        _ if internal.is_integer() => {
            [gl::RED_INTEGER, gl::RG_INTEGER, gl::RGB_INTEGER, gl::RGBA_INTEGER][colors]
        }
        _ => [gl::RED, gl::RG, gl::RGB, gl::RGBA][colors],
    }
}

fn pixel_types(internal: Format) -> &'static [u32] {
    let signed = matches!(internal.component_type(), gl::INT | gl::SIGNED_NORMALIZED);
    match (internal.value(), internal.bits(Red)) {
        (gl::RGB565, _) => &[gl::UNSIGNED_BYTE, gl::UNSIGNED_SHORT_5_6_5],
        (gl::RGBA4, _) => &[gl::UNSIGNED_BYTE, gl::UNSIGNED_SHORT_4_4_4_4],
        (gl::RGB5_A1, _) => &[gl::UNSIGNED_BYTE, gl::UNSIGNED_SHORT_5_5_5_1],
        (gl::RGB10_A2 | gl::RGB10_A2UI, _) => &[gl::UNSIGNED_INT_2_10_10_10_REV],
        (gl::R11F_G11F_B10F, _) => &[gl::UNSIGNED_INT_10F_11F_11F_REV, gl::HALF_FLOAT, gl::FLOAT],
        (gl::DEPTH_COMPONENT16, _) => &[gl::UNSIGNED_SHORT, gl::UNSIGNED_INT],
        (gl::DEPTH_COMPONENT24, _) => &[gl::UNSIGNED_INT],
        (gl::DEPTH24_STENCIL8, _) => &[gl::UNSIGNED_INT_24_8],
        (gl::DEPTH32F_STENCIL8, _) => &[gl::FLOAT_32_UNSIGNED_INT_24_8_REV],
        (gl::STENCIL_INDEX8, _) => &[gl::UNSIGNED_BYTE],
        (_, 16) if internal.component_type() == gl::FLOAT => &[gl::HALF_FLOAT, gl::FLOAT],
        _ if internal.component_type() == gl::FLOAT => &[gl::FLOAT],
        (_, 8) if signed => &[gl::BYTE],
        (_, 16) if signed => &[gl::SHORT],
        (_, 32) if signed => &[gl::INT],
        (_, 8) => &[gl::UNSIGNED_BYTE],
        (_, 16) => &[gl::UNSIGNED_SHORT],
        (_, 32) => &[gl::UNSIGNED_INT],
        _ => &[],
    }
}
