//! The probes that draw to the bound framebuffer, and that begin conditional rendering.

use alloc::sync::Arc;

use gloracle_spec::{Codes, gl, rules::*};

use super::{can_read, probe_fits, valid_if};
use crate::calls::family::Family;
use crate::calls::framebuffers::{completeness, known_positions};
use crate::calls::writes::{Attachments, Surface, Writer, may_clamp};
use crate::checks::Checks;
use crate::contents::{
    COLOR, Contents, Coverage, DEPTH, DepthTest, Draw, Layout, Output, Region, STENCIL, Shading,
    Source, StencilTest,
};
use crate::context::State;
use crate::knowledge::{Maybe, No, Span, Truth, Yes};
use crate::state::{Point, Which};
use crate::{Command, Reply};

pub(crate) struct Draws;

impl Family for Draws {
    fn checks(&self, cx: &State, command: &Command) -> Checks {
        let Command::DrawPattern { color0, color1, .. } = *command else { return Checks::new() };
        // WebGL refuses a draw unless each draw buffer has an output of its own type.
        let suits = |(index, surface): (usize, Surface)| {
            let output = [color0, color1].get(index).copied().and_then(Layout::of);
            output.is_some_and(|it| Some(it.class()) == surface.layout.map(Layout::class))
        };
        valid_if(
            probe_fits(command)
                && cx.framebuffers.draw.is_some()
                && completeness::pending_allocation(cx, gl::DRAW_FRAMEBUFFER).is_none(),
        )
        .require(FB_USED_COMPLETE, completeness::is_complete(cx, gl::DRAW_FRAMEBUFFER))
        .unless(
            Attachments::of(cx, Which::DRAW)
                .is_some_and(|it| !it.is_default && it.drawn().all(suits)),
            Codes::INVALID_OPERATION,
        )
    }

    fn apply(&self, cx: &mut State, command: &Command, sure: bool, _: &Reply) {
        let Command::DrawPattern { left, bottom, right, top, layer, .. } = *command else { return };
        let mut writer = Writer::new(command, CONTENTS_DRAWN, "draw", sure).rasterised(cx);
        let Some(mut attachments) = writer.begin(cx, Which::DRAW) else { return };
        let layered = cx
            .framebuffers
            .get(Which::DRAW)
            .is_some_and(|it| it.images.values().any(|it| it.layered));
        // A layer that some attachment lacks leaves all of them undefined (GL 4.6 §9.8).
        if layered && attachments.all.iter().any(|it| layer >= it.1.layers) || !probe_fits(command)
        {
            return cx.objects.forget_contents();
        }
        attachments
            .all
            .iter_mut()
            .for_each(|it| it.1 = it.1.layer(if layered { layer.max(0) } else { 0 }));

        let (draw, state) =
            (describe(cx, command, &attachments).map(Arc::new), cx.pipeline.clone());
        let reach = i32::from(on_borders(cx, &attachments));
        let [x, y] = [left, bottom].map(|edge| (edge - reach).div_euclid(16));
        let [right, top] = [right, top].map(|edge| (edge + reach + 15).div_euclid(16));
        let area = [x, y, right - x, top - y];
        let tested = |switch, point| attachments.at(point).filter(|_| state.is_on(switch) != No);
        let colors = attachments.drawn().map(|(index, it)| {
            (it, Output::Color(index), COLOR, state.color_masks[index].map(|mask| (mask, u8::MAX)))
        });
        let depth = tested(gl::DEPTH_TEST, Point::Depth)
            .map(|it| (it, Output::Depth, DEPTH, state.depth_mask.map(|on| (on.into(), u8::MAX))));
        let stencil = tested(gl::STENCIL_TEST, Point::Stencil).map(|it| {
            (it, Output::Stencil, STENCIL, state.stencil_mask.map(|mask| (STENCIL, mask as u8)))
        });
        let others_known = writer.known && !attachments.draws_twice();
        for (surface, output, all, masks) in colors.chain(depth).chain(stencil) {
            let (channels, stencil_bits) = masks.unwrap_or((all, u8::MAX));
            writer.known = others_known && masks.is_some() && !may_clamp(cx, &surface);
            let source =
                draw.clone().map_or(Source::UNDEFINED, |draw| Source::Fragment(draw, output));
            writer.write(
                cx,
                &surface,
                Region { channels, stencil_bits, ..surface.whole().within(area) },
                source,
            );
        }
    }
}

/// Whether a sample may lie on its pixel's border, as some do in the usual pattern for 16.
fn on_borders(cx: &State, attachments: &Attachments) -> bool {
    let crowded = attachments.all.iter().any(|it| it.1.samples.min > 8);
    let positions = known_positions(cx);
    let on_border = |position: [f32; 2]| position.iter().any(|&it| it == 0.0 || it == 1.0);
    (crowded && positions.is_empty()) || positions.iter().any(|it| it.map_or(crowded, on_border))
}

/// `None` if some state that shapes the draw is not known.
fn describe(cx: &State, command: &Command, attachments: &Attachments) -> Option<Draw> {
    let Command::DrawPattern {
        left,
        bottom,
        right,
        top,
        layer,
        seed,
        color0,
        color1,
        depth,
        alpha,
        shading,
        mask,
        discards,
    } = *command
    else {
        return None;
    };
    let state = Some(&cx.pipeline).filter(|it| !it.others_enabled)?;
    let is_on = |switch| known(state.is_on(switch));
    let samples = attachments.all.iter().map(|it| it.1.samples).reduce(Span::join)?;
    let multisampled = known(samples.is_positive())?;
    let rasterises_samples = multisampled && is_on(gl::MULTISAMPLE)?;
    let first = attachments.drawn().find(|it| it.0 == 0);
    let has_alpha = first.map_or(Some(true), |it| Some(it.1.layout?.class() == gl::FLOAT))?;
    let coverage = Coverage {
        mask: mask & if is_on(gl::SAMPLE_MASK)? { state.sample_mask? } else { u32::MAX },
        value: if is_on(gl::SAMPLE_COVERAGE)? { Some(state.coverage?) } else { None },
        from_alpha: has_alpha && is_on(gl::SAMPLE_ALPHA_TO_COVERAGE)?,
        alpha_to_one: has_alpha && is_on(gl::SAMPLE_ALPHA_TO_ONE)?,
        positions: known_positions(cx),
        positions_bind: !cx.rules.present.contains(CONTENTS_POSITIONS),
        on_borders: on_borders(cx, attachments),
    };
    let each_sample = is_on(gl::SAMPLE_SHADING)? && state.min_shading == Some(1.0);
    let shading = match shading {
        gl::NONE => Shading::Nothing,
        gl::SAMPLE_POSITION if discards == 0 && depth.get() >= 0.0 => Shading::Position,
        gl::SAMPLES if rasterises_samples => Shading::Number,
        gl::SAMPLE_SHADING if rasterises_samples && each_sample => Shading::Number,
        gl::SAMPLES | gl::SAMPLE_SHADING => Shading::Invocation(samples.max.clamp(1, 33) as u32),
        _ => return None,
    };
    // A test that always passes reads nothing, and so costs nothing to judge.
    let buffer = |surface: Surface, reads: bool| {
        Some((
            if reads { surface.contents(cx) } else { Contents::UNDEFINED },
            surface.layout?,
            surface.level,
            surface.first_layer,
        ))
    };
    let depth_test = match (attachments.at(Point::Depth), is_on(gl::DEPTH_TEST)?) {
        (Some(surface), true) => {
            let function = state.depth_function?;
            Some(DepthTest { function, buffer: buffer(surface, function != gl::ALWAYS)? })
        }
        _ => None,
    };
    let stencil_test = match (attachments.at(Point::Stencil), is_on(gl::STENCIL_TEST)?) {
        (Some(surface), true) => {
            let test = state.stencil_function?;
            Some(StencilTest {
                function: test.function,
                reference: test.reference.clamp(0, 0xFF) as u8,
                mask: test.mask as u8,
                operations: state.stencil_operations?,
                buffer: buffer(surface, true)?,
            })
        }
        _ => None,
    };
    // With multisampling disabled, one sample may be tested for all (GL 4.6 §17.3.10).
    let shares =
        multisampled && !rasterises_samples && (depth_test.is_some() || stencil_test.is_some());
    Some(Draw {
        edges: [left, bottom, right, top],
        seed,
        layer: layer.max(0),
        colors: [color0, color1].map(|format| Layout::of(format).filter(|it| it.color)),
        alpha: Some(alpha.get()).filter(|&it| it >= 0.0),
        depth: Some(depth.get()).filter(|&it| it >= 0.0),
        shading,
        discards: discards != 0,
        coverage: rasterises_samples.then_some(coverage),
        shared_samples: if shares { samples.known()? } else { 0 },
        encodes_srgb: is_on(gl::FRAMEBUFFER_SRGB)?,
        depth_test,
        stencil_test,
    })
    .filter(|_| depth.get() < 1.0 && !alpha.get().is_nan())
}

fn known(truth: Truth) -> Option<bool> {
    (truth != Maybe).then_some(truth == Yes)
}

pub(crate) struct Conditions;

impl Family for Conditions {
    fn checks(&self, cx: &State, command: &Command) -> Checks {
        valid_if(
            cx.pipeline.conditional == No
                && matches!(command.words()[1], gl::QUERY_WAIT | gl::QUERY_NO_WAIT),
        )
    }

    fn apply(&self, cx: &mut State, command: &Command, sure: bool, _: &Reply) {
        let Command::BeginCondition { passes, mode } = *command else { return };
        let renders = match (passes != 0, mode) {
            _ if !sure => Maybe,
            (true, _) => Truth::at_least(can_read(cx)),
            (false, mode) => Maybe.and(mode != gl::QUERY_WAIT),
        };
        (cx.pipeline.conditional, cx.pipeline.renders) = (Truth::at_least(sure), renders);
    }
}
