//! The errors of `glGetTexLevelParameter*`, and the answers that no storage call changes.

use gloracle_spec::{Codes, Component::*, Feature, gl, rules::*};

use super::fields::Field;
use crate::ObjectKind;
use crate::calls::family::Expected;
use crate::calls::objects::Texture;
use crate::calls::targets;
use crate::checks::{ANY_ERROR, Checks};
use crate::context::State;
use crate::knowledge::{Maybe, No, Span, Truth, Yes};
use crate::state::{Target, is_ordinary};

pub(super) fn field(pname: u32) -> Option<Field> {
    Some(match pname {
        gl::TEXTURE_WIDTH => Field::Width,
        gl::TEXTURE_HEIGHT => Field::Height,
        gl::TEXTURE_DEPTH => Field::Depth,
        gl::TEXTURE_INTERNAL_FORMAT => Field::Format,
        gl::TEXTURE_SAMPLES => Field::Samples,
        gl::TEXTURE_FIXED_SAMPLE_LOCATIONS => Field::FixedLocations,
        gl::TEXTURE_RED_SIZE => Field::Size(Red),
        gl::TEXTURE_GREEN_SIZE => Field::Size(Green),
        gl::TEXTURE_BLUE_SIZE => Field::Size(Blue),
        gl::TEXTURE_ALPHA_SIZE => Field::Size(Alpha),
        gl::TEXTURE_DEPTH_SIZE => Field::Size(Depth),
        gl::TEXTURE_STENCIL_SIZE => Field::Size(Stencil),
        gl::TEXTURE_SHARED_SIZE => Field::SharedSize,
        gl::TEXTURE_RED_TYPE => Field::Type(Red),
        gl::TEXTURE_GREEN_TYPE => Field::Type(Green),
        gl::TEXTURE_BLUE_TYPE => Field::Type(Blue),
        gl::TEXTURE_ALPHA_TYPE => Field::Type(Alpha),
        gl::TEXTURE_DEPTH_TYPE => Field::Type(Depth),
        _ => return None,
    })
}

fn exists(cx: &State, pname: u32) -> Truth {
    let has = |feature| cx.rules.has(feature);
    match pname {
        gl::TEXTURE_SAMPLES | gl::TEXTURE_FIXED_SAMPLE_LOCATIONS => {
            has(Feature::MultisampleTextures)
        }
        gl::TEXTURE_COMPRESSED => Yes,
        gl::TEXTURE_COMPRESSED_IMAGE_SIZE => has(Feature::DesktopTargets),
        gl::TEXTURE_BUFFER_DATA_STORE_BINDING
        | gl::TEXTURE_BUFFER_OFFSET
        | gl::TEXTURE_BUFFER_SIZE => Maybe.or(has(Feature::BufferRanges)),
        gl::TEXTURE_BORDER
        | gl::TEXTURE_LUMINANCE_SIZE
        | gl::TEXTURE_INTENSITY_SIZE
        | gl::TEXTURE_LUMINANCE_TYPE
        | gl::TEXTURE_INTENSITY_TYPE => Maybe.or(has(Feature::FixedFunction)),
        _ => cx.rules.vendor_meaning(pname).or(field(pname).is_some()),
    }
}

/// Whether the target is multisampled; `None` for one whose images are not followed.
fn is_multisampled(cx: &State, texture: Texture) -> Option<bool> {
    let target = texture.target(cx)?;
    let multisampled = Target::of_texture(target).or(Target::of_proxy(target)).is_some();
    (multisampled || is_ordinary(target) || targets::is_cube_face(target)).then_some(multisampled)
}

pub(super) fn checks(cx: &State, texture: Texture, level: i32, pname: u32) -> Checks {
    let reaches = match texture {
        Texture::Bound(target) => {
            Checks::new().require(LEVEL_QUERY_TARGET, targets::has_images(cx, target))
        }
        Texture::Named(name) => Checks::new()
            .require(TEX_NAMED_EXISTS, cx.objects.name(ObjectKind::Texture, name).is_object()),
    };
    // Without multisample textures, the dialect lacks the rules below.
    let has_rules = cx.rules.has(Feature::MultisampleTextures) == Yes;
    let checks = reaches
        .require(LEVEL_NOT_NEGATIVE, level >= 0)
        .require(LEVEL_QUERY_NAME, exists(cx, pname))
        .unless(has_rules || level == 0, Codes::INVALID_VALUE)
        .unless(has_rules || exists(cx, pname) == Yes, Codes::INVALID_ENUM);
    let compressed_size = pname == gl::TEXTURE_COMPRESSED_IMAGE_SIZE;
    match is_multisampled(cx, texture) {
        Some(true) => checks
            .require(LEVEL_QUERY_LEVEL, level <= 0)
            .require(LEVEL_QUERY_COMPRESSED, !compressed_size)
            .unless(!compressed_size, Codes::INVALID_OPERATION),
        None if reaches.passed() != No => reaches.unless(false, ANY_ERROR),
        _ => checks
            .unless(level <= 0, Codes::INVALID_VALUE)
            .unless(!compressed_size, Codes::INVALID_OPERATION),
    }
}

pub(super) fn constant(cx: &State, texture: Texture, level: i32, pname: u32) -> Expected {
    let (value, rule) = match (is_multisampled(cx, texture).filter(|_| level == 0)?, pname) {
        (false, gl::TEXTURE_SAMPLES) => (0, TEX_SINGLE_SAMPLED),
        (false, gl::TEXTURE_FIXED_SAMPLE_LOCATIONS) => (1, TEX_SINGLE_SAMPLED),
        (
            true,
            gl::TEXTURE_COMPRESSED
            | gl::TEXTURE_BORDER
            | gl::TEXTURE_BUFFER_DATA_STORE_BINDING
            | gl::TEXTURE_BUFFER_OFFSET
            | gl::TEXTURE_BUFFER_SIZE,
        ) => (0, IMAGE_INITIAL),
        _ => return None,
    };
    Some((Span::exactly(value).into(), rule))
}
