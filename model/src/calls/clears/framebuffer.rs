//! The errors of clearing and invalidating a framebuffer.

use gloracle_spec::{Codes, Feature, Format, Limit, gl, rules::*};

use crate::calls::framebuffers::completeness;
use crate::calls::images::Level;
use crate::calls::pipeline::has_index;
use crate::calls::targets;
use crate::checks::Checks;
use crate::context::State;
use crate::knowledge::{Maybe, No, Truth, Yes};
use crate::state::{Attachment, MASKED_BUFFERS, Point};
use crate::{Function, Names};

/// `NV_coverage_sample`'s buffer.
const COVERAGE_BUFFER_BIT: u32 = 0x8000;

fn draw_checks(cx: &State) -> Checks {
    let settled = completeness::pending_allocation(cx, gl::DRAW_FRAMEBUFFER).is_none();
    let dropped =
        cx.pipeline.is_on(gl::RASTERIZER_DISCARD).and(!cx.rules.has(Feature::DiscardedErrors));
    let complete = completeness::is_complete(cx, gl::DRAW_FRAMEBUFFER);
    Checks::new()
        .require(FB_USED_COMPLETE, complete.or(dropped.and(Maybe)))
        .unless(settled, Codes::INVALID_FRAMEBUFFER_OPERATION)
}

pub(super) fn clear_checks(cx: &State, mask: u32) -> Checks {
    let known = match mask & !(gl::COLOR_BUFFER_BIT | gl::DEPTH_BUFFER_BIT | gl::STENCIL_BUFFER_BIT)
    {
        0 => Yes,
        gl::ACCUM_BUFFER_BIT => cx.rules.has(Feature::FixedFunction),
        COVERAGE_BUFFER_BIT => Maybe.and(!cx.rules.has(Feature::DesktopTargets)),
        _ => No,
    };
    let drawn = if mask & gl::COLOR_BUFFER_BIT == 0 { 0..0 } else { 0..MASKED_BUFFERS };
    let floats = Truth::all(drawn.map(|index| takes(cx, index, Function::ClearBufferfv)));
    draw_checks(cx).require(CLEAR_MASK, known).require(CLEAR_COLOR_TYPE, floats)
}

pub(super) fn clear_buffer_checks(cx: &State, form: Function, buffer: u32, index: i32) -> Checks {
    let combined = form == Function::ClearBufferfi;
    let (named, right_form) = match buffer {
        gl::COLOR => (!combined, true),
        gl::DEPTH => (!combined, combined || form == Function::ClearBufferfv),
        gl::STENCIL => (!combined, combined || form == Function::ClearBufferiv),
        gl::DEPTH_STENCIL => (combined, true),
        _ => (false, true),
    };
    let has_buffer = match buffer {
        gl::COLOR => has_index(cx, Limit::MaxDrawBuffers, index as u32),
        _ => (index == 0).into(),
    };
    draw_checks(cx)
        .require(CLEAR_BUFFER_NAME, named)
        .require(CLEAR_BUFFER_FORM, right_form)
        .require(CLEAR_BUFFER_INDEX, has_buffer)
        .require(CLEAR_COLOR_TYPE, takes(cx, index as usize, form).or(buffer != gl::COLOR))
}

/// Whether a draw buffer has no image, or one that is cleared by this form of `glClearBuffer*`.
fn takes(cx: &State, index: usize, form: Function) -> Truth {
    // Only WebGL asks, and the others are spared the search.
    if cx.rules.has(Feature::Browser) == No {
        return Yes;
    }
    let framebuffer = cx.framebuffers.bound(gl::DRAW_FRAMEBUFFER);
    let Some((framebuffer, buffers)) = framebuffer.and_then(|it| Some((it, it.draw_buffers?)))
    else {
        return Truth::at_least(cx.framebuffers.draw == Some(0) && form == Function::ClearBufferfv);
    };
    let point = buffers.get(index).copied().and_then(Point::of_color);
    let stored = match point.map_or(Attachment::Empty, |point| framebuffer.get(point)) {
        Attachment::Empty => return Yes,
        Attachment::Image(attached) => Level::of(cx, attached.slot, attached.level).image.format,
        Attachment::Unknown => None,
    };
    let right_form = stored.and_then(Format::of).map(|format| match format.component_type() {
        gl::INT => Function::ClearBufferiv,
        gl::UNSIGNED_INT => Function::ClearBufferuiv,
        _ => Function::ClearBufferfv,
    });
    // A buffer whose colours are all masked may not count as being cleared.
    let is_masked = cx.pipeline.color_masks[index].is_none_or(|mask| mask == 0);
    Truth::from(right_form.map(|right| right == form)).or(Maybe.and(is_masked))
}

pub(super) fn invalidate_checks(cx: &State, target: u32, list: &Names, size: [i32; 2]) -> Checks {
    let checks = targets::framebuffer_checks(target);
    // A bad target has no binding, though a driver may take it for either.
    let bound = cx.framebuffers.bound_name(target).filter(|_| checks.passed() == Yes);
    let fits = |&name: &u32| match bound {
        Some(0) => is_default_buffer(cx, name),
        Some(_) => is_attachment_point(cx, name),
        None => Maybe.and(is_default_buffer(cx, name).or(is_attachment_point(cx, name))),
    };
    let within_limit = |&name: &u32| match name {
        gl::COLOR_ATTACHMENT0..=gl::COLOR_ATTACHMENT31 => {
            has_index(cx, Limit::MaxColorAttachments, name - gl::COLOR_ATTACHMENT0)
        }
        _ => Yes,
    };
    checks
        .require(INVALIDATE_NOT_NEGATIVE, list.count() >= 0 && size.iter().all(|&it| it >= 0))
        .require(INVALIDATE_ATTACHMENT, Truth::all(list.as_slice().iter().map(fits)))
        .require(INVALIDATE_COLOR_LIMIT, Truth::all(list.as_slice().iter().map(within_limit)))
}

fn is_attachment_point(cx: &State, name: u32) -> Truth {
    match name {
        gl::COLOR_ATTACHMENT0..=gl::COLOR_ATTACHMENT31 => Yes,
        gl::DEPTH_ATTACHMENT | gl::STENCIL_ATTACHMENT => Yes,
        gl::DEPTH_STENCIL_ATTACHMENT => cx.rules.has(Feature::InvalidateDepthStencil).or(Maybe),
        _ => cx.rules.vendor_meaning(name),
    }
}

fn is_default_buffer(cx: &State, name: u32) -> Truth {
    match name {
        gl::COLOR | gl::DEPTH | gl::STENCIL => Yes,
        gl::FRONT_LEFT..=gl::BACK_RIGHT => cx.rules.has(Feature::DesktopTargets),
        gl::ACCUM | gl::AUX0..=gl::AUX3 => Maybe.and(cx.rules.has(Feature::FixedFunction)),
        _ => No,
    }
}
