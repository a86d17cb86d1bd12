//! Selecting the draw buffers and the read buffer.

use gloracle_spec::{Codes, Feature, Limit, gl, rules::*};

use super::attach::within_color_limit;
use super::completeness;
use crate::Command::{self, *};
use crate::calls::family::Family;
use crate::calls::targets;
use crate::checks::Checks;
use crate::context::State;
use crate::knowledge::{Maybe, No, Truth, Yes};
use crate::state::{Point, Which};
use crate::{Names, Reply};

pub(crate) struct Selecting;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    DrawOne,
    DrawList,
    Read,
}

fn request(command: &Command) -> Option<(Which, Role, Names)> {
    Some(match *command {
        DrawBuffer { buf } => (Which::DRAW, Role::DrawOne, Names::one(buf)),
        DrawBuffers { bufs } => (Which::DRAW, Role::DrawList, bufs),
        ReadBuffer { src } => (Which::READ, Role::Read, Names::one(src)),
        NamedFramebufferDrawBuffer { framebuffer, buf } => {
            (Which::Named(framebuffer), Role::DrawOne, Names::one(buf))
        }
        NamedFramebufferDrawBuffers { framebuffer, bufs } => {
            (Which::Named(framebuffer), Role::DrawList, bufs)
        }
        NamedFramebufferReadBuffer { framebuffer, src } => {
            (Which::Named(framebuffer), Role::Read, Names::one(src))
        }
        _ => return None,
    })
}

impl Family for Selecting {
    fn checks(&self, cx: &State, command: &Command) -> Checks {
        request(command)
            .map_or_else(Checks::new, |(which, role, list)| checks(cx, which, role, list))
    }

    fn apply(&self, cx: &mut State, command: &Command, sure: bool, _: &Reply) {
        let Some((which, role, list)) = request(command) else { return };
        cx.objects.touch();
        let buffers = list.as_slice();
        let selected = core::array::from_fn(|output| buffers.get(output).copied().unwrap_or(0));
        if cx.framebuffers.name_of(which) == Some(0) {
            let window = &mut cx.framebuffers.window;
            let kept = if role == Role::Read { &mut window.reads } else { &mut window.draws };
            let new = Truth::from(selected != [gl::NONE; 8]);
            *kept = if sure { new } else { kept.join(new) };
        }
        match cx.framebuffers.get_mut(which) {
            Some(it) if role == Role::Read => it.read_buffer = sure.then_some(selected[0]),
            Some(it) => it.draw_buffers = sure.then_some(selected),
            None => {
                if cx.framebuffers.name_of(which).is_none() {
                    cx.framebuffers.forget_settings();
                }
            }
        }
    }
}

fn checks(cx: &State, which: Which, role: Role, list: Names) -> Checks {
    let buffers = list.as_slice();
    let each = |test: &dyn Fn(u32) -> Truth| Truth::all(buffers.iter().map(|&buffer| test(buffer)));
    let is_object = Truth::from(cx.framebuffers.name_of(which).map(|name| name != 0));
    let desktop = cx.rules.has(Feature::DesktopBuffers);
    let is_color = |buffer| Point::of_color(buffer).is_some();
    let known = |buffer| match buffer {
        gl::NONE | gl::BACK => Yes,
        gl::FRONT_LEFT..=gl::FRONT_AND_BACK => desktop,
        gl::AUX0..=gl::AUX3 => desktop.and(Maybe),
        _ => cx.rules.vendor_meaning(buffer).or(is_color(buffer)),
    };
    let fits = |buffer| match buffer {
        gl::NONE => Yes,
        // Only `glDrawBuffers` has an error for whatever is not a color attachment.
        _ if role != Role::DrawList && known(buffer) == No => Yes,
        _ if is_color(buffer) => is_object,
        // Which buffers a window has is not known, but in ES the one that it has is `GL_BACK`.
        gl::BACK if desktop == No => {
            (!is_object).and(completeness::is_complete(cx, which).or(Maybe))
        }
        _ => (!is_object).and(Maybe),
    };
    let mut outputs = buffers.iter().zip(gl::COLOR_ATTACHMENT0..);
    let in_order = outputs.all(|(&buffer, own)| buffer == own || buffer == gl::NONE);
    let repeats =
        |(index, buffer): (usize, &u32)| *buffer != gl::NONE && buffers[..index].contains(buffer);
    let names_several = |buffer: &u32| (gl::FRONT..=gl::FRONT_AND_BACK).contains(buffer);
    let listed = role == Role::DrawList;
    targets::which_checks(cx, which)
        .require(SELECT_BUFFER_KNOWN, each(&known))
        .require(SELECT_BUFFER_FITS, each(&fits))
        .require(SELECT_COLOR_LIMIT, each(&|buffer| within_color_limit(cx, buffer)))
        .require(
            DRAW_BUFFERS_COUNT,
            cx.limits.get(Limit::MaxDrawBuffers).admits(list.count()).and(list.count() >= 0),
        )
        .require(DRAW_BUFFERS_DISTINCT, !buffers.iter().enumerate().any(repeats))
        .require(DRAW_BUFFERS_IN_ORDER, is_object.and(listed).implies(in_order))
        .unless(
            !(listed && buffers.iter().any(names_several)) || desktop == No,
            Codes::INVALID_ENUM,
        )
        .unless(is_object == Yes || list.count() == 1, Codes::INVALID_OPERATION)
}
