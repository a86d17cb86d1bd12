//! What `glGetIntegerv` tells of the bound framebuffers.

use gloracle_spec::{Component, Feature, gl, rules::*};

use super::completeness;
use crate::calls::family::Expected;
use crate::context::State;
use crate::knowledge::{Span, Values, Yes};
use crate::outside::forget;
use crate::state::Which;
use crate::{ObjectKind, Outside};

/// Whether `pname` is such state, and sure to be legal.
pub(crate) fn is_followed(cx: &State, pname: u32) -> bool {
    match pname {
        gl::SAMPLES
        | gl::SAMPLE_BUFFERS
        | gl::READ_BUFFER
        | gl::DRAW_BUFFER0..=gl::DRAW_BUFFER3 => true,
        gl::DRAW_BUFFER4..=gl::DRAW_BUFFER7 => cx.rules.has(Feature::DesktopBuffers) == Yes,
        _ => {
            component(pname).is_some()
                && cx.rules.has(Feature::BufferBits) == Yes
                && cx.framebuffers.draw == Some(0)
        }
    }
}

fn component(pname: u32) -> Option<Component> {
    Component::ALL.get(pname.checked_sub(gl::RED_BITS)? as usize).copied()
}

pub(crate) fn expected(cx: &State, pname: u32) -> Expected {
    let selected = match pname {
        gl::READ_BUFFER => cx.framebuffers.get(Which::READ)?.read_buffer?,
        gl::DRAW_BUFFER0..=gl::DRAW_BUFFER7 => {
            cx.framebuffers.get(Which::DRAW)?.draw_buffers?[(pname - gl::DRAW_BUFFER0) as usize]
        }
        _ => return samples(cx, Which::DRAW, pname),
    };
    Some((Values::of_enums([selected]), SELECTION_STATE))
}

/// `GL_SAMPLES` or `GL_SAMPLE_BUFFERS` of a framebuffer object.
pub(super) fn samples(cx: &State, which: Which, pname: u32) -> Expected {
    let samples = completeness::samples(cx, which)?;
    match pname {
        gl::SAMPLES => Some((samples.into(), FB_SAMPLES)),
        gl::SAMPLE_BUFFERS => Some((Span::from(samples.is_positive()).into(), FB_SAMPLES)),
        _ => None,
    }
}

pub(crate) fn learn(cx: &mut State, pname: u32, value: i32, agrees: bool) {
    match (pname, component(pname)) {
        (gl::SAMPLES | gl::SAMPLE_BUFFERS, _) => {
            learn_samples(cx, Which::DRAW, pname, value, agrees)
        }
        (_, Some(component)) => {
            cx.framebuffers.window.bits[component as usize] = value.try_into().ok()
        }
        _ if agrees => {}
        _ => forget(cx, Outside::FramebufferSettings),
    }
}

/// The window system may change the default framebuffer, so its last answer is taken on trust.
pub(super) fn learn_samples(cx: &mut State, which: Which, pname: u32, value: i32, agrees: bool) {
    let is_described = which != Which::READ || cx.framebuffers.window.one_surface;
    match (cx.framebuffers.name_of(which), which) {
        (Some(0), _) if is_described => {
            let samples = &mut cx.framebuffers.window.samples;
            *samples = match (pname, value) {
                (_, ..=0) => Span::ZERO,
                (gl::SAMPLES, 2..) => Span::exactly(value),
                _ if samples.is_positive() == Yes => *samples,
                // Some window systems count a plain buffer as one sample.
                (gl::SAMPLES, _) => Span { min: 0, max: 1 },
                _ => Span::at_least(1),
            };
        }
        _ if agrees => {}
        (_, Which::Named(name)) => forget(cx, Outside::Object(ObjectKind::Framebuffer, name)),
        _ => forget(cx, Outside::BoundAttachments),
    }
}
