//! `glReadPixels`. A format and a type that the model cannot vouch for may be refused.

use gloracle_spec::{Codes, Feature, gl, rules::*};

use super::end::{Buffer, End, Role};
use super::is_modest;
use crate::Command;
use crate::calls::family::Family;
use crate::checks::Checks;
use crate::context::State;
use crate::knowledge::Yes;
use crate::state::Which;

pub(crate) struct Reads;

impl Family for Reads {
    fn checks(&self, cx: &State, command: &Command) -> Checks {
        let Command::ReadPixels { x, y, width, height, format, pixel_type } = *command else {
            return Checks::new();
        };
        let read = End::of(cx, Which::READ, Role::Read);
        let color = &read.colors[0];
        let (source, class) = match format {
            gl::DEPTH_COMPONENT => (read.depth.present, Yes),
            gl::STENCIL_INDEX => (read.stencil.present, Yes),
            gl::DEPTH_STENCIL => (read.depth.present.and(read.stencil.present), Yes),
            gl::RED_INTEGER..=gl::BGRA_INTEGER | gl::RG_INTEGER => {
                (color.present, color.is_integer())
            }
            _ => (color.present, !color.is_integer()),
        };
        let pixels = (format, pixel_type);
        let negative = width < 0 || height < 0;
        read.allow_for_doubt(Checks::new())
            .require(FB_USED_COMPLETE, read.complete)
            .require(READ_SINGLE_SAMPLED, !read.needs_resolving())
            .require(READ_SIZE_NOT_NEGATIVE, !negative)
            .require(READ_BUFFER_EXISTS, source)
            .require(READ_FORMAT_CLASS, color.present.implies(class))
            .unless(
                negative || is_modest(&[x, y, width, height]),
                Codes::INVALID_OPERATION | Codes::INVALID_VALUE,
            )
            .unless(
                is_readable(cx, color, pixels) && !cx.pixel_transfer_set,
                Codes::INVALID_OPERATION,
            )
            .unless(converts(cx, pixels) || own_type(pixels).is_some(), Codes::INVALID_ENUM)
    }
}

/// The type of color buffer that ES is sure to read as such pixels.
fn own_type(pixels: (u32, u32)) -> Option<u32> {
    match pixels {
        (gl::RGBA, gl::UNSIGNED_BYTE) => Some(gl::UNSIGNED_NORMALIZED),
        (gl::RGBA, gl::FLOAT) => Some(gl::FLOAT),
        (gl::RGBA_INTEGER, integer @ (gl::INT | gl::UNSIGNED_INT)) => Some(integer),
        _ => None,
    }
}

/// Whether desktop GL converts any buffer of their class to such pixels.
fn converts(cx: &State, pixels: (u32, u32)) -> bool {
    let plain = matches!(
        pixels,
        (gl::RED | gl::RG | gl::RGB | gl::RGBA | gl::BGRA, gl::BYTE..=gl::FLOAT)
            | (gl::DEPTH_COMPONENT | gl::STENCIL_INDEX, gl::BYTE..=gl::FLOAT)
            | (gl::RED_INTEGER | gl::RG_INTEGER | gl::RGBA_INTEGER, gl::BYTE..=gl::UNSIGNED_INT)
            | (gl::DEPTH_STENCIL, gl::UNSIGNED_INT_24_8 | gl::FLOAT_32_UNSIGNED_INT_24_8_REV)
    );
    plain && cx.rules.has(Feature::PixelConversion) == Yes
}

fn is_readable(cx: &State, color: &Buffer, pixels: (u32, u32)) -> bool {
    // The extensions that bring the wider formats say for themselves how those are read.
    let is_core = |own| match own {
        gl::UNSIGNED_NORMALIZED => color.format.is_some_and(|it| it.bytes_per_sample() <= 4).into(),
        gl::FLOAT => cx
            .rules
            .has(Feature::FloatBlits)
            .and(color.format.is_some_and(|it| it.value() != gl::RGB9_E5)),
        _ => Yes,
    };
    converts(cx, pixels)
        || own_type(pixels).is_some_and(|own| color.has_type(own).and(is_core(own)) == Yes)
}
