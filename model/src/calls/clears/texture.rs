//! The errors of clearing and invalidating a texture.

use gloracle_spec::{Codes, Feature, Format, Limit, gl, rules::*};

use crate::ObjectKind;
use crate::calls::images::{Extent, Level};
use crate::calls::ordinary::pixels;
use crate::checks::Checks;
use crate::context::State;
use crate::knowledge::{Maybe, No, Truth, Yes};
use crate::state::{Name, Target};

/// Whether the texture exists, its target if that is known, and the level.
fn find(cx: &State, texture: u32, level: i32) -> (Truth, Option<u32>, Level) {
    match cx.objects.name(ObjectKind::Texture, texture) {
        Name::Object(slot) => (Yes, Some(cx.objects.get(slot).target), Level::of(cx, slot, level)),
        name => (name.is_object(), None, Level::UNKNOWN),
    }
}

pub(super) fn clear_checks(
    cx: &State,
    texture: u32,
    number: i32,
    extent: Option<Extent>,
    format: u32,
    pixel_type: u32,
) -> Checks {
    let (exists, target, level) = find(cx, texture, number);
    let stored = level.image.format.and_then(Format::of);
    let writable = target != Some(gl::TEXTURE_BUFFER) && !stored.is_some_and(Format::is_compressed);
    // In ES a table lists the pixels that each format takes.
    let converts = cx.rules.has(Feature::PixelConversion) == Yes
        || stored.is_some_and(|stored| pixels::suit(cx, stored, (format, pixel_type)));
    let checks = Checks::new()
        .require(CLEAR_TEX_EXISTS, exists.and(writable))
        .require(CLEAR_TEX_SIZE_NOT_NEGATIVE, !extent.is_some_and(Extent::is_negative))
        .unless(is_plain_texel(format, pixel_type), Codes::INVALID_ENUM | Codes::INVALID_OPERATION)
        .unless(has_level_number(cx, target, number) == Yes, Codes::INVALID_VALUE)
        .unless(level.settled && converts, Codes::INVALID_OPERATION);
    // The error for a level with no image is listed for the whole image only.
    let empty_box = extent.is_some_and(|it| it.size.contains(&0));
    match level.defined {
        _ if exists == No => checks,
        No => checks.require(CLEAR_TEX_DEFINED, Maybe.and(empty_box)),
        defined => {
            let kinds = stored.map(stored_kind).zip(data_kind(format));
            checks
                .require(CLEAR_TEX_DEFINED, defined)
                .require(CLEAR_TEX_FORMAT, kinds.map(|(stored, data)| stored == data))
                .require(CLEAR_TEX_BOUNDS, extent.map_or(Yes, |extent| level.contains(extent)))
        }
    }
}

pub(super) fn invalidate_checks(
    cx: &State,
    texture: u32,
    number: i32,
    extent: Option<Extent>,
) -> Checks {
    let (exists, target, level) = find(cx, texture, number);
    let has_level = has_level_number(cx, target, number);
    // A level with no image has no bounds to speak of.
    let inside = extent
        .filter(|_| exists != No && has_level != No)
        .map_or(Yes, |extent| level.contains(extent).or(Maybe.and(!level.defined)));
    // "The name of a texture" may be read to include one that was only generated.
    let reserved = cx.objects.name(ObjectKind::Texture, texture) == Name::Reserved;
    Checks::new()
        .require(INVALIDATE_TEX_EXISTS, exists.or(Maybe.and(reserved)))
        .require(INVALIDATE_TEX_LEVEL, has_level)
        .require(INVALIDATE_TEX_SIZE_NOT_NEGATIVE, !extent.is_some_and(Extent::is_negative))
        .require(INVALIDATE_TEX_BOUNDS, inside)
        .unless(level.settled || extent.is_none(), Codes::INVALID_VALUE | Codes::INVALID_OPERATION)
}

/// Whether a texture of the target can have a level of this number.
fn has_level_number(cx: &State, target: Option<u32>, level: i32) -> Truth {
    match (target, level) {
        (_, 0) => Yes,
        (_, ..0 | 31..) | (Some(gl::TEXTURE_RECTANGLE | gl::TEXTURE_BUFFER), _) => No,
        (Some(gl::TEXTURE_2D | gl::TEXTURE_2D_ARRAY), _) => {
            cx.limits.get(Limit::MaxTextureSize).admits(1 << level)
        }
        // A cube map may be 1024 wide in every edition.
        (Some(gl::TEXTURE_CUBE_MAP), ..=10) => Yes,
        _ => Maybe.and(target.and_then(Target::of).is_none()),
    }
}

/// The `format` argument that stands for all those that a texture of this format takes.
fn stored_kind(format: Format) -> u32 {
    match (format.has_depth(), format.has_stencil()) {
        (true, true) => gl::DEPTH_STENCIL,
        (true, false) => gl::DEPTH_COMPONENT,
        (false, true) => gl::STENCIL_INDEX,
        _ if format.is_integer() => gl::RGBA_INTEGER,
        _ => gl::RGBA,
    }
}

fn data_kind(format: u32) -> Option<u32> {
    match format {
        gl::RED | gl::RG | gl::RGB | gl::RGBA | gl::BGR | gl::BGRA => Some(gl::RGBA),
        gl::RED_INTEGER | gl::RG_INTEGER | gl::RGB_INTEGER..=gl::BGRA_INTEGER => {
            Some(gl::RGBA_INTEGER)
        }
        gl::DEPTH_COMPONENT | gl::STENCIL_INDEX | gl::DEPTH_STENCIL => Some(format),
        _ => None,
    }
}

/// Whether the format and the type are sure to be legal together (GL 4.6 §8.4.4).
fn is_plain_texel(format: u32, pixel_type: u32) -> bool {
    let kind = data_kind(format);
    match pixel_type {
        gl::BYTE..=gl::UNSIGNED_INT => kind.is_some_and(|kind| kind != gl::DEPTH_STENCIL),
        gl::FLOAT => matches!(kind, Some(gl::RGBA | gl::DEPTH_COMPONENT)),
        gl::HALF_FLOAT => kind == Some(gl::RGBA),
        gl::UNSIGNED_INT_24_8 | gl::FLOAT_32_UNSIGNED_INT_24_8_REV => format == gl::DEPTH_STENCIL,
        gl::UNSIGNED_SHORT_5_6_5
        | gl::UNSIGNED_INT_10F_11F_11F_REV
        | gl::UNSIGNED_INT_5_9_9_9_REV => format == gl::RGB,
        gl::UNSIGNED_SHORT_4_4_4_4..=gl::UNSIGNED_INT_10_10_10_2
        | gl::UNSIGNED_SHORT_4_4_4_4_REV..=gl::UNSIGNED_INT_2_10_10_10_REV => {
            matches!(format, gl::RGBA | gl::BGRA | gl::RGBA_INTEGER | gl::BGRA_INTEGER)
        }
        _ => false,
    }
}
