//! The probes: what needs a shader to write a sample or to read one.

mod draw;
mod paint;
mod read;
mod texel;

use gloracle_spec::gl;

pub(super) use draw::{Conditions, Draws};
pub(super) use paint::{Paints, Stores};
pub use read::packing_of;
pub(super) use read::{Measures, Reads};
pub(super) use texel::TexelProbes;
pub use texel::probe_channel;

use super::family::Judge;
use super::writes::Surface;
use crate::checks::{ANY_ERROR, Checks};
use crate::context::State;
use crate::knowledge::{Maybe, No, Yes};
use crate::state::{Doubt, Pipeline};
use crate::{Command, Finding};

/// The most samples that one probe reads, and its greatest width or height.
const MOST_SAMPLES: i64 = 1 << 22;
const LARGEST: i32 = 2048;

/// Whether the arguments of a probe ask for no more than a driver is sure to have room for.
#[doc(hidden)]
pub fn probe_fits(command: &Command) -> bool {
    let (width, height, layers, samples) = match *command {
        Command::ReadSamples { width, height, layers, samples, .. }
        | Command::StoreSamples { width, height, layers, samples, .. } => {
            (width, height.saturating_mul(samples), layers, samples)
        }
        Command::PaintSamples { width, height, layers, samples, .. } => {
            (width, height, layers, if samples == 0 { 1 } else { samples })
        }
        Command::DrawPattern { left, bottom, right, top, .. } => {
            let near = [left, bottom, right, top].iter().all(|edge| edge.unsigned_abs() <= 1 << 19);
            return near
                && [right - left, top - bottom]
                    .iter()
                    .all(|it| (1..16 * LARGEST - 32).contains(it));
        }
        _ => return true,
    };
    [(width, LARGEST), (height, LARGEST), (layers, 64), (samples, 32)]
        .iter()
        .all(|&(it, most)| (1..=most).contains(&it))
        && i64::from(width) * i64::from(height) * i64::from(layers) <= MOST_SAMPLES
}

/// A probe raises no error if it is given what it asks for, and otherwise any.
fn valid_if(valid: bool) -> Checks {
    Checks::new().unless(valid, ANY_ERROR)
}

/// Whether a probe can draw to a canvas of its own.
fn can_read(cx: &State) -> bool {
    let state = &cx.pipeline;
    [gl::SCISSOR_TEST, gl::RASTERIZER_DISCARD].iter().all(|&it| state.is_on(it) == No)
        && (state.color_masks[0], state.others_enabled, state.renders) == (Some(0xF), false, Yes)
}

/// Whether a probe can draw to an image with nothing in its way. It enables what it needs.
fn can_paint(cx: &State) -> bool {
    crate::contents::Condition::all_in(&cx.pipeline, &Pipeline::initial(&cx.rules)).is_empty()
        && !cx.pipeline.others_enabled
}

/// A probe that paints may put what it used back as it was, or as it is in a new context.
fn after_painting(state: &mut Pipeline) {
    let initial = &Pipeline::INITIAL;
    for switch in [gl::SAMPLE_MASK, gl::DEPTH_TEST, gl::STENCIL_TEST, gl::DITHER] {
        state.switch(switch, state.is_on(switch).join(initial.is_on(switch)));
    }
    state.sample_mask.take_if(|it| Some(*it) != initial.sample_mask);
    state.depth_function.take_if(|it| Some(*it) != initial.depth_function);
    state.stencil_function.take_if(|it| Some(*it) != initial.stencil_function);
    state.stencil_operations.take_if(|it| Some(*it) != initial.stencil_operations);
}

/// Whether it is known which image a surface's contents are of.
fn is_settled(cx: &State, surface: &Surface) -> bool {
    cx.objects.record(surface.storage).candidates().len() == 1
}

/// Reports a wrong sample, or holds it back while its storage call may yet turn out to have failed.
fn report(cx: &mut State, surface: &Surface, finding: Finding, judge: &mut Judge<'_>) {
    let record = cx.objects.record(surface.storage);
    match record.attempt {
        Some(attempt)
            if record.doubt == Doubt::Pending
                && (attempt.succeeded == Maybe || is_settled(cx, surface)) =>
        {
            cx.errors.excuse(attempt.call.position, finding);
        }
        _ if is_settled(cx, surface) => judge.verdict.findings.push(finding),
        _ => {}
    }
    cx.objects.record_mut(surface.storage).contents = crate::contents::Contents::UNDEFINED;
}
