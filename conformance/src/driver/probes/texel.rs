//! The probes for one texel of the bound image. They need only GLSL 1.30.

use std::ops::RangeInclusive;

use gloracle_model::Command;
use gloracle_spec::{Api, Feature, gl};

use super::builder::{Builder, op};
use super::texel_shaders as shaders;
use crate::driver::plain::{Argument::*, Register};
use crate::script::calls::binding_of;

pub(super) fn build(b: &mut Builder, command: &Command) -> Option<()> {
    let es = b.dialect.rulebook().api() == Api::Es;
    match *command {
        Command::CompileSampler { target, filtered } => {
            b.link(stages(b, &shaders::fetch(target, gl::FLOAT, filtered != 0, es)));
        }
        Command::WriteSamples { target, channel, x, y, layer, mask, value } => {
            let point = if channel == gl::DEPTH_COMPONENT {
                gl::DEPTH_ATTACHMENT
            } else {
                gl::COLOR_ATTACHMENT0
            };
            let (image, layers) = (bound(b, target), b.integer(gl::MAX_ARRAY_TEXTURE_LAYERS));
            b.require(layers, if layer < 0 { NEVER } else { layer.saturating_add(1)..=i32::MAX });
            b.framebuffer();
            b.attach(point, (image, target), 0, layer);
            let pname = gl::FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE;
            b.require_answer(
                |it| {
                    op!(glGetFramebufferAttachmentParameteriv(
                        gl::FRAMEBUFFER,
                        point,
                        pname,
                        Pointer(it)
                    ))
                },
                types(channel),
            );
            for (switch, on) in
                [(gl::SAMPLE_MASK, true), (gl::DEPTH_TEST, true), (gl::DITHER, false)]
            {
                b.switch(switch, on);
            }
            b.add(op!(glSampleMaski(0, mask)));
            b.finally(op!(glSampleMaski(0, -1)));
            b.add(op!(glDepthFunc(gl::ALWAYS)));
            b.finally(op!(glDepthFunc(gl::LESS)));
            draw_pixel(b, &shaders::write(channel), [x, y], [value; 4]);
        }
        Command::FetchSample { target, channel, x, y, layer, sample } => {
            bound(b, if target == gl::RENDERBUFFER { gl::NONE } else { target });
            let pname = if channel == gl::DEPTH_COMPONENT {
                gl::TEXTURE_DEPTH_TYPE
            } else {
                gl::TEXTURE_RED_TYPE
            };
            b.require_answer(
                |it| op!(glGetTexLevelParameteriv(target, 0, pname, Pointer(it))),
                types(channel),
            );
            b.canvas(gl::RGBA32I, [Int(1), Int(1)]);
            draw_pixel(
                b,
                &shaders::fetch(target, channel, false, es),
                [0, 0],
                [x, y, layer, sample],
            );
            b.read_pixels([0, 0, 1, 1], gl::RGBA_INTEGER, gl::INT, 4);
        }
        Command::ResolvePixel { x, y } => resolve(b, x, y),
        _ => return None,
    }
    Some(())
}

/// A range that makes a probe give up.
const NEVER: RangeInclusive<i32> = -1..=-1;

fn resolve(b: &mut Builder, x: i32, y: i32) {
    let (image, format) = (bound(b, gl::RENDERBUFFER), gl::RGBA8 as i32);
    let [right, top] = [x, y].map(|it| it.saturating_add(1));
    let beyond = |end: i32| if end > 0 { end..=i32::MAX } else { NEVER };
    for (pname, allowed) in [
        (gl::RENDERBUFFER_WIDTH, beyond(right)),
        (gl::RENDERBUFFER_HEIGHT, beyond(top)),
        (gl::RENDERBUFFER_INTERNAL_FORMAT, format..=format),
    ] {
        b.require_answer(
            |it| op!(glGetRenderbufferParameteriv(gl::RENDERBUFFER, pname, Pointer(it))),
            allowed,
        );
    }
    let canvas = b.canvas(gl::RGBA8, [Int(right), Int(top)]);
    b.framebuffer();
    b.attach(gl::COLOR_ATTACHMENT0, (image, gl::RENDERBUFFER), 0, 0);
    b.add(op!(glBindFramebuffer(gl::DRAW_FRAMEBUFFER, Value(canvas))));
    b.add(op!(glBlitFramebuffer(
        x,
        y,
        right,
        top,
        x,
        y,
        right,
        top,
        gl::COLOR_BUFFER_BIT,
        gl::NEAREST
    )));
    b.add(op!(glBindFramebuffer(gl::READ_FRAMEBUFFER, Value(canvas))));
    b.read_pixels([x, y, 1, 1], gl::RGBA, gl::UNSIGNED_BYTE, 1);
}

/// What is bound to a target. The probe gives up if nothing is, or can be.
fn bound(b: &mut Builder, target: u32) -> Register {
    let exists = match target {
        gl::TEXTURE_2D_MULTISAMPLE_ARRAY => b.dialect.offers(Feature::MultisampleArrays),
        _ => matches!(target, gl::RENDERBUFFER | gl::TEXTURE_2D_MULTISAMPLE),
    };
    let image = if exists { b.integer(binding_of(target)) } else { b.register() };
    b.require(image, 1..=i32::MAX);
    image
}

/// The component types that a channel reaches. No other type's enum lies between the two of a float.
fn types(channel: u32) -> RangeInclusive<i32> {
    match channel {
        gl::FLOAT | gl::DEPTH_COMPONENT => gl::FLOAT as i32..=gl::UNSIGNED_NORMALIZED as i32,
        gl::INT | gl::UNSIGNED_INT => channel as i32..=channel as i32,
        _ => NEVER,
    }
}

fn stages(b: &Builder, fragment: &str) -> Vec<(u32, String)> {
    let header = shaders::header(b.dialect.rulebook());
    [(gl::VERTEX_SHADER, shaders::VERTEX), (gl::FRAGMENT_SHADER, fragment)]
        .map(|(stage, body)| (stage, format!("{header}{body}")))
        .into()
}

fn draw_pixel(b: &mut Builder, fragment: &str, [x, y]: [i32; 2], at: [i32; 4]) {
    let (program, location) = b.use_program(stages(b, fragment), "at");
    b.add(op!(glUniform4iv(Value(location), 1, List(at.into()))));
    b.sample_active_unit(program);
    b.add(op!(glViewport(x, y, 1, 1)));
    b.add(op!(glDrawArrays(gl::TRIANGLES, 0, 3)));
}
