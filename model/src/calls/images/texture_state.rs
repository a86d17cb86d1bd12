//! What `glGetTexParameter*` reads, other than whether the storage is immutable.

use gloracle_spec::{Codes, Feature, gl, rules::*};

use super::Level;
use crate::calls::family::Expected;
use crate::calls::objects::{Texture, parameter_table};
use crate::checks::{ANY_ERROR, Checks};
use crate::context::State;
use crate::knowledge::{Maybe, No, Span, Truth, Values};
use crate::state::{Doubt, Slot, Target};
use crate::{Answer, Command};

pub(super) fn checks(cx: &State, texture: Texture, pname: u32) -> Checks {
    let reaches = texture.checks(cx);
    if reaches.unmodelled == ANY_ERROR {
        return reaches;
    }
    let with = |feature| Maybe.or(cx.rules.has(feature));
    let settable = parameter_table::find(cx, pname);
    let exists = match pname {
        gl::TEXTURE_IMMUTABLE_FORMAT => {
            with(Feature::OrdinaryStorage).or(with(Feature::TexStorage))
        }
        gl::TEXTURE_VIEW_MIN_LEVEL..=gl::TEXTURE_VIEW_NUM_LAYERS => with(Feature::TextureViews),
        gl::TEXTURE_IMMUTABLE_LEVELS => {
            with(Feature::TextureViews).or(!cx.rules.has(Feature::DesktopTargets))
        }
        gl::TEXTURE_TARGET => with(Feature::DirectStateAccess),
        gl::IMAGE_FORMAT_COMPATIBILITY_TYPE | gl::TEXTURE_RESIDENT => Maybe,
        _ => settable.exists,
    };
    // Khronos's suite does not ask a multisample texture for the state that it cannot be given.
    let multisampled = Truth::from(texture.target(cx).and_then(Target::of_texture).is_some());
    reaches
        .require(PARAM_NAME, exists)
        .unless(multisampled.and(settable.sampler_state) == No, Codes::INVALID_ENUM)
        .unless(settable.is_modelled, ANY_ERROR)
}

/// The texture, unless an allocation that ran out of memory may have left its state undefined.
fn settled(cx: &State, query: &Command) -> Option<Slot> {
    Texture::of(query)
        .object(cx)
        .slot()
        .filter(|&slot| cx.objects.record(slot).doubt == Doubt::None)
}

pub(super) fn expected(cx: &State, query: &Command) -> Expected {
    let (slot, pname) = (settled(cx, query)?, query.words()[1]);
    let value = match pname {
        gl::TEXTURE_VIEW_MIN_LEVEL..=gl::TEXTURE_IMMUTABLE_LEVELS => {
            return Some((extent(cx, slot, pname)?.into(), TEX_VIEW_EXTENT));
        }
        gl::TEXTURE_TARGET => cx.objects.get(slot).target,
        // An immutable texture may keep its levels clamped.
        gl::TEXTURE_BASE_LEVEL | gl::TEXTURE_MAX_LEVEL if cx.objects.target(slot).is_none() => {
            return None;
        }
        gl::TEXTURE_MAX_LEVEL if Level::of(cx, slot, 0).image.immutable != No => {
            let given = cx.objects.record(slot).parameters.get(pname)?;
            return Some((Values::of_enums([0, given]), PARAM_STATE));
        }
        gl::TEXTURE_SWIZZLE_RGBA => cx.objects.record(slot).parameters.swizzle()?[0],
        _ => cx.objects.record(slot).parameters.get(pname)?,
    };
    Some((Values::of_enums([value]), PARAM_STATE))
}

/// The levels and layers of its storage that a multisample texture shows.
fn extent(cx: &State, slot: Slot, pname: u32) -> Option<Span> {
    cx.objects.target(slot)?;
    let Level { image, layers, .. } = Level::of(cx, slot, 0);
    Some(match (image.immutable, pname) {
        (Maybe, _) => return None,
        (No, _) | (_, gl::TEXTURE_VIEW_MIN_LEVEL) => Span::ZERO,
        (_, gl::TEXTURE_VIEW_MIN_LAYER) => {
            Span::exactly(cx.objects.get(slot).view.map_or(0, |(_, first)| first))
        }
        (_, gl::TEXTURE_VIEW_NUM_LAYERS) => layers,
        // The base level is clamped to one less than this (ES 3.1 equation 8.3), and is zero.
        _ => Span::exactly(1),
    })
}

/// The four values of `GL_TEXTURE_SWIZZLE_RGBA`, where the query's form gives them all.
pub(super) fn vector(cx: &State, query: &Command) -> Option<Answer> {
    let all = query.reads_vector() && query.words()[1] == gl::TEXTURE_SWIZZLE_RGBA;
    let swizzle = cx.objects.record(settled(cx, query).filter(|_| all)?).parameters.swizzle()?;
    Some(Answer::Vector(swizzle.map(|source| source as i32)))
}
