//! What `glGet*` reads of the state that shapes a write.

use gloracle_spec::{Feature, Limit, gl, rules::*};

use super::{has_index, switches};
use crate::checks::Checks;
use crate::context::State;
use crate::knowledge::{Span, Values, Yes};
use crate::state::Pipeline;
use crate::{Command, Returns};

/// A piece of state, in the type that it has.
pub(crate) enum Piece {
    /// Or an enum, or a boolean.
    Integer(Values),
    Integers([i32; 4]),
    /// The integer forms round it.
    Fraction(f32),
    /// The integer forms scale it, and are not judged.
    Normalized(f32),
    Unknown,
}

/// `None` unless the name, with or without an index, is of state that is followed here.
pub(crate) fn checks(cx: &State, pname: u32, index: Option<u32>) -> Option<Checks> {
    let named = |exists| Checks::new().require(STATE_QUERY_NAME, exists);
    let has = |feature| cx.rules.has(feature);
    Some(match (pname, index) {
        (gl::SAMPLE_MASK_VALUE, Some(word)) => named(has(Feature::MultisampleTextures))
            .require(SAMPLE_MASK_INDEX, has_index(cx, Limit::MaxSampleMaskWords, word)),
        (gl::COLOR_WRITEMASK, Some(buffer)) if has(Feature::IndexedMasks) == Yes => {
            Checks::new().require(COLOR_MASK_INDEX, has_index(cx, Limit::MaxDrawBuffers, buffer))
        }
        (_, Some(_)) => return None,
        (gl::MIN_SAMPLE_SHADING_VALUE, _) => named(has(Feature::SampleShading)),
        _ if Pipeline::follows(pname) => named(switches::exists(cx, pname)),
        _ => return value(&cx.pipeline, pname).map(|_| Checks::new()),
    })
}

/// For a query that is modelled. `None` if the state is not followed here.
pub(crate) fn piece(cx: &State, query: &Command, pname: u32, index: Option<u32>) -> Option<Piece> {
    let state = &cx.pipeline;
    match (pname, index) {
        (gl::SAMPLE_MASK_VALUE, Some(word)) => {
            let mask = state.sample_mask.filter(|_| word == 0);
            Some(mask.map_or(Piece::Unknown, |mask| sample_mask(cx, query, mask)))
        }
        (gl::COLOR_WRITEMASK, Some(buffer)) => Some(color_mask(state, buffer)),
        _ => value(state, pname),
    }
}

fn value(state: &Pipeline, pname: u32) -> Option<Piece> {
    let exactly = |value: u32| Piece::Integer(Values::of_enums([value]));
    // A driver may keep only as many bits as a stencil buffer has.
    let stencil = |value: u32| (value <= 0xFF).then(|| exactly(value));
    let operation = |outcome: usize| state.stencil_operations.map(|all| exactly(all[outcome]));
    let known = match pname {
        gl::SCISSOR_BOX => state.scissor.map(|(rectangle, _)| Piece::Integers(rectangle)),
        gl::COLOR_WRITEMASK => Some(color_mask(state, 0)),
        gl::DEPTH_WRITEMASK => state.depth_mask.map(|on| exactly(on.into())),
        gl::STENCIL_WRITEMASK | gl::STENCIL_BACK_WRITEMASK => state.stencil_mask.and_then(stencil),
        gl::SAMPLE_COVERAGE_VALUE => state.coverage.map(|(value, _)| Piece::Fraction(value)),
        gl::SAMPLE_COVERAGE_INVERT => state.coverage.map(|(_, invert)| exactly(invert.into())),
        gl::MIN_SAMPLE_SHADING_VALUE => state.min_shading.map(Piece::Fraction),
        gl::DEPTH_FUNC => state.depth_function.map(exactly),
        gl::STENCIL_FUNC => state.stencil_function.map(|test| exactly(test.function)),
        gl::STENCIL_VALUE_MASK => state.stencil_function.and_then(|test| stencil(test.mask)),
        gl::STENCIL_FAIL => operation(0),
        gl::STENCIL_PASS_DEPTH_FAIL => operation(1),
        gl::STENCIL_PASS_DEPTH_PASS => operation(2),
        gl::DEPTH_CLEAR_VALUE => state.clear_depth.map(Piece::Normalized),
        gl::STENCIL_CLEAR_VALUE => state.clear_stencil.and_then(|value| stencil(value as u32)),
        _ if Pipeline::follows(pname) => {
            Some(Piece::Integer(Span::from(state.is_on(pname)).into()))
        }
        _ => return None,
    };
    Some(known.unwrap_or(Piece::Unknown))
}

fn color_mask(state: &Pipeline, buffer: u32) -> Piece {
    let bits = state.color_masks.get(buffer as usize).copied().flatten();
    bits.map_or(Piece::Unknown, |bits| {
        Piece::Integers([0, 1, 2, 3].map(|n| (bits >> n & 1).into()))
    })
}

/// A mask with its top bit set is too large for a signed integer, and saturates, except that
/// later editions make it negative for the 32-bit form.
fn sample_mask(cx: &State, query: &Command, mask: u32) -> Piece {
    let signed =
        query.function().returns() == Returns::Output && cx.rules.has(Feature::SignedMasks) == Yes;
    Piece::Integer(Values::of_enums([mask, if signed { mask } else { mask.min(i32::MAX as u32) }]))
}
