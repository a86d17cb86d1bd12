//! The state that shapes a write.

pub(super) mod queries;
mod switches;

use gloracle_spec::{Codes, Feature, Limit, gl, rules::*};

use super::family::{Expected, Family, Judge};
use crate::checks::Checks;
use crate::context::State;
use crate::knowledge::{Maybe, No, Span, Truth, Yes};
use crate::state::Pipeline;
use crate::{Command, Float, Reply};

/// `GL_SHADER_PIXEL_LOCAL_STORAGE_EXT`.
const LOCAL_STORAGE: u32 = 0x8F64;

pub(super) struct Settings;

impl Family for Settings {
    fn checks(&self, cx: &State, command: &Command) -> Checks {
        let checks = Checks::new();
        match *command {
            Command::Enable { cap } | Command::Disable { cap } | Command::IsEnabled { cap } => {
                checks.require(SWITCH_NAME, switches::exists(cx, cap))
            }
            Command::Scissor { width, height, .. } => {
                checks.require(SCISSOR_SIZE_NOT_NEGATIVE, width >= 0 && height >= 0)
            }
            Command::ColorMaski { buf, .. } => {
                checks.require(COLOR_MASK_INDEX, has_index(cx, Limit::MaxDrawBuffers, buf))
            }
            Command::SampleMaski { mask_number, .. } => checks
                .require(SAMPLE_MASK_INDEX, has_index(cx, Limit::MaxSampleMaskWords, mask_number)),
            Command::DepthFunc { func } | Command::StencilFunc { func, .. } => {
                checks.require(TEST_FUNCTION, (gl::NEVER..=gl::ALWAYS).contains(&func))
            }
            Command::StencilOp { sfail, dpfail, dppass } => {
                let each = [sfail, dpfail, dppass].map(|it| is_stencil_operation(cx, it));
                checks.require(STENCIL_OPERATION, Truth::all(each))
            }
            // Query objects are not modelled: this one may be missing, running or of the wrong kind.
            Command::BeginConditionalRender { id, mode } => checks
                .require(CONDITION_NOT_NESTED, !cx.pipeline.conditional)
                .require(CONDITION_QUERY, id != 0)
                .require(CONDITION_MODE, is_condition_mode(mode))
                .unless(id == 0, Codes::INVALID_VALUE | Codes::INVALID_OPERATION),
            Command::EndConditionalRender => {
                checks.require(CONDITION_BEGUN, cx.pipeline.conditional)
            }
            _ => checks,
        }
    }

    fn expected(&self, cx: &State, command: &Command) -> Expected {
        let Command::IsEnabled { cap } = *command else { return None };
        Some((Span::from(cx.pipeline.is_on(cap)).into(), PIPELINE_STATE))
    }

    fn learn(&self, cx: &mut State, value: i32, _: bool, judge: &mut Judge<'_>) {
        if let Command::IsEnabled { cap } = judge.call.command {
            cx.pipeline.switch(cap, (value != 0).into());
        }
    }

    fn apply(&self, cx: &mut State, command: &Command, sure: bool, _: &Reply) {
        let position = cx.position;
        if let Command::Enable { cap: LOCAL_STORAGE } | Command::Disable { cap: LOCAL_STORAGE } =
            *command
        {
            cx.pipeline.local_storage = matches!(command, Command::Enable { .. });
        }
        set(&mut cx.pipeline, command, sure, position);
    }
}

/// Whether the index is below the limit.
pub(super) fn has_index(cx: &State, limit: Limit, index: u32) -> Truth {
    let count = i32::try_from(u64::from(index) + 1);
    count.map_or(No, |count| cx.limits.get(limit).admits(count))
}

fn is_stencil_operation(cx: &State, operation: u32) -> Truth {
    match operation {
        gl::KEEP | gl::ZERO | gl::REPLACE | gl::INVERT => Yes,
        gl::INCR | gl::DECR | gl::INCR_WRAP | gl::DECR_WRAP => Yes,
        // `AMD_stencil_operation_extended` takes some of the logical operations.
        gl::AND..=gl::NAND => Maybe.and(cx.rules.has(Feature::DesktopTargets)),
        _ => cx.rules.vendor_meaning(operation),
    }
}

fn is_condition_mode(mode: u32) -> Truth {
    match mode {
        gl::QUERY_WAIT..=gl::QUERY_BY_REGION_NO_WAIT => Yes,
        gl::QUERY_WAIT_INVERTED..=gl::QUERY_BY_REGION_NO_WAIT_INVERTED => Maybe,
        _ => No,
    }
}

fn set(state: &mut Pipeline, command: &Command, sure: bool, position: u64) {
    let clamped = |it: Float| Some(it.get().clamp(0.0, 1.0)).filter(|it| sure && !it.is_nan());
    let bits = |flags: [u8; 4]| flags.iter().rfold(0, |bits, &on| bits * 2 + u8::from(on != 0));
    match *command {
        Command::Enable { cap } => state.switch(cap, Truth::at_least(sure)),
        Command::Disable { cap } if Pipeline::follows(cap) => {
            state.switch(cap, !Truth::at_least(sure));
        }
        Command::Scissor { x, y, width, height } => {
            state.scissor = sure.then_some(([x, y, width, height], position));
        }
        Command::ColorMask { red, green, blue, alpha } => {
            state.color_masks.fill(sure.then_some(bits([red, green, blue, alpha])));
        }
        Command::ColorMaski { buf, red, green, blue, alpha } => {
            if let Some(mask) = state.color_masks.get_mut(buf as usize) {
                *mask = sure.then_some(bits([red, green, blue, alpha]));
            }
        }
        Command::DepthMask { flag } => state.depth_mask = sure.then_some(flag != 0),
        Command::StencilMask { mask } => state.stencil_mask = sure.then_some(mask),
        Command::SampleMaski { mask_number: 0, mask } => state.sample_mask = sure.then_some(mask),
        Command::SampleCoverage { value, invert } => {
            state.coverage = clamped(value).map(|value| (value, invert != 0));
        }
        Command::MinSampleShading { value } => state.min_shading = clamped(value),
        Command::DepthFunc { func } => state.depth_function = sure.then_some(func),
        Command::StencilFunc { func, reference, mask } => {
            state.set_stencil_function(sure.then_some((func, reference, mask)));
        }
        Command::StencilOp { sfail, dpfail, dppass } => {
            state.stencil_operations = sure.then_some([sfail, dpfail, dppass]);
        }
        Command::ClearColor { red, green, blue, alpha } => {
            state.clear_color = sure.then_some([red, green, blue, alpha].map(Float::get));
        }
        Command::ClearDepthf { depth } => state.clear_depth = clamped(depth),
        Command::ClearStencil { s } => state.clear_stencil = sure.then_some(s),
        Command::BeginConditionalRender { .. } => {
            (state.conditional, state.renders) = (Maybe, Maybe)
        }
        // It can fail only if there was nothing to end.
        Command::EndConditionalRender => (state.conditional, state.renders) = (No, Yes),
        _ => {}
    }
}
