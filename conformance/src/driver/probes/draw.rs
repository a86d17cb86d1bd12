//! The probes that draw.

use gloracle_model::{Command, Encoding, Layout, STENCIL_PATTERN};
use gloracle_spec::{Feature, gl};

use super::builder::{Builder, QUERY, SUBJECT, op};
use super::shaders::{Drawing, Numbers};
use crate::driver::plain::{Argument::*, Register};
use crate::script::calls::point_for;

fn draw_rectangle(b: &mut Builder, numbers: &Numbers, location: Register) {
    numbers.send(b, location);
    b.add(op!(glDrawArrays(gl::TRIANGLE_STRIP, 0, 4)));
}

pub(super) fn draw(b: &mut Builder, command: &Command) -> Option<()> {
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
    let drawing = Drawing {
        colors: [color0, color1].map(|format| Layout::of(format).filter(|it| it.color)),
        shading,
        writes_depth: depth.get() < 0.0,
        writes_mask: mask != u32::MAX,
        discards: discards != 0,
        layered: layer >= 0,
    };
    let (_, location) = b.use_program(drawing.shaders(b.dialect)?, "u");
    let numbers = Numbers {
        depth: depth.get().max(0.0),
        layer: layer.max(0),
        seeds: [seed, seed.wrapping_add(2)],
        alpha: alpha.get(),
        mask,
        keep: [31, 0],
        origin: [left, bottom].map(|edge| edge.div_euclid(16)),
        ..Numbers::frame(b, [left, bottom, right, top])
    };
    draw_rectangle(b, &numbers, location);
    Some(())
}

/// One draw for each layer and sample, through the sample mask, and for each stencil index.
pub(super) fn paint(b: &mut Builder, command: &Command) -> Option<()> {
    let Command::PaintSamples {
        target, format, level, width, height, layers, samples, seed, ..
    } = *command
    else {
        return None;
    };
    let layout = Layout::of(format)
        .filter(|_| samples == 0 || b.dialect.offers(Feature::MultisampleTextures))?;
    let [depth, stencil] =
        [0, 1].map(|it| !layout.color && layout.channels[it] != Encoding::Absent);
    let colors = [layout.color.then_some(layout), None];
    let drawing = Drawing { colors, writes_depth: depth, discards: stencil, ..Drawing::default() };
    let (_, location) = b.use_program(drawing.shaders(b.dialect)?, "u");
    let frame = Numbers::frame(b, [0, 0, 16 * width, 16 * height]);
    b.framebuffer();
    if depth {
        b.switch(gl::DEPTH_TEST, true);
        b.add(op!(glDepthFunc(gl::ALWAYS)));
        b.finally(op!(glDepthFunc(gl::LESS)));
    }
    if stencil {
        b.switch(gl::STENCIL_TEST, true);
        b.add(op!(glStencilOp(gl::KEEP, gl::KEEP, gl::REPLACE)));
        b.finally(op!(glStencilOp(gl::KEEP, gl::KEEP, gl::KEEP)));
        b.finally(op!(glStencilFunc(gl::ALWAYS, 0, -1)));
    }
    if samples > 0 {
        b.switch(gl::SAMPLE_MASK, true);
        b.finally(op!(glSampleMaski(0, -1)));
    }
    for layer in 0..layers {
        b.attach(point_for(format), (SUBJECT, target), level, layer);
        for number in 0..samples.max(1) {
            if samples > 0 {
                b.add(op!(glSampleMaski(0, 1_u32 << number)));
            }
            for (index, reference) in
                (0..).zip(STENCIL_PATTERN).take(if stencil { usize::MAX } else { 1 })
            {
                if stencil {
                    b.add(op!(glStencilFunc(gl::ALWAYS, i32::from(reference), -1)));
                }
                draw_rectangle(
                    b,
                    &Numbers { layer, number, seeds: [seed; 2], keep: [29, index], ..frame },
                    location,
                );
            }
        }
    }
    Some(())
}

pub(super) fn begin_condition(b: &mut Builder, passes: bool, mode: u32) -> Option<()> {
    let colors = [Layout::of(gl::RGBA8), None];
    let (_, location) =
        b.use_program(Drawing { colors, ..Drawing::default() }.shaders(b.dialect)?, "u");
    let query = b.kept("query", QUERY, |b, query| b.add(op!(glGenQueries(1, Pointer(query)))));
    let numbers = Numbers::frame(b, [0, 0, 16, 16]);
    b.canvas(gl::RGBA8, [Int(1), Int(1)]);
    b.add(op!(glBeginQuery(gl::SAMPLES_PASSED, Value(query))));
    if passes {
        draw_rectangle(b, &numbers, location);
    }
    b.add(op!(glEndQuery(gl::SAMPLES_PASSED)));
    b.add(op!(glBeginConditionalRender(Value(query), mode)));
    Some(())
}
