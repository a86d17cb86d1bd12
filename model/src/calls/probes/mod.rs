//! The probes: writing samples, fetching them back, and compiling a shader that samples.

use alloc::vec::Vec;

use gloracle_spec::{Component, Format, Rule, RuleSet, gl, rules::*};

use super::family::{Expected, Family, Judge, one_of};
use super::{images, targets};
use crate::Command::{self, *};
use crate::context::State;
use crate::knowledge::{Span, Values, Yes};
use crate::state::{Binding, Doubt, Image, Slot, Target};
use crate::{Answer, Reply};

pub(super) struct TexelProbes;

impl Family for TexelProbes {
    fn expected(&self, cx: &State, command: &Command) -> Expected {
        expected(cx, command).ok()
    }

    fn answer(&self, cx: &State, command: &Command) -> (Answer, RuleSet) {
        match (expected(cx, command), command) {
            (Err(rule), FetchSample { .. } | ResolvePixel { .. }) => {
                (Answer::Undefined, rule.into())
            }
            (expected, _) => one_of(expected.ok()),
        }
    }

    fn learn(&self, cx: &mut State, _: i32, agrees: bool, judge: &mut Judge<'_>) {
        if !agrees && matches!(judge.call.command, FetchSample { .. } | ResolvePixel { .. }) {
            forget(cx, &judge.call.command);
        }
    }

    fn apply(&self, cx: &mut State, command: &Command, sure: bool, reply: &Reply) {
        write(cx, command, sure && *reply == Reply::Int(1));
    }
}

/// One word of the sample mask.
const MASK_BITS: i32 = 32;
/// Of one image. Past it the older samples are forgotten.
const MOST_SAMPLES_KEPT: usize = 4096;

/// How the probes reach a format: `GL_FLOAT`, `GL_INT` or `GL_UNSIGNED_INT` for its red component,
/// or `GL_DEPTH_COMPONENT`. `None` if the format does not hold every value from 0 to 127 exactly.
///
/// A value that is not an integer is stored as `value / 255`.
pub fn probe_channel(format: Format) -> Option<u32> {
    let exact_red = format.bits(Component::Red) >= 8 && !format.is_srgb() && !format.is_legacy();
    match format.component_type() {
        _ if format.bits(Component::Depth) > 0 => Some(gl::DEPTH_COMPONENT),
        gl::UNSIGNED_NORMALIZED if exact_red => Some(gl::FLOAT),
        gl::FLOAT if format.bits(Component::Red) >= 16 => Some(gl::FLOAT),
        integer @ (gl::INT | gl::UNSIGNED_INT) if exact_red => Some(integer),
        _ => None,
    }
}

fn bound(cx: &State, command: &Command) -> Binding {
    let target = match *command {
        WriteSamples { target, .. } => Target::of(target),
        FetchSample { target, .. } => Target::of_texture(target),
        _ => Some(Target::Renderbuffer),
    };
    target.map_or(Binding::Zero, |target| cx.bindings.get(target))
}

/// The bound image, if the probe's channel is the one for it and the texel lies within it.
fn reach(
    cx: &State,
    command: &Command,
    channel: u32,
    [x, y, layer]: [i32; 3],
) -> Result<(Slot, Image), Rule> {
    let slot = bound(cx, command).slot().ok_or(CONTENTS_UNDEFINED)?;
    let image = images::summary(cx, slot);
    let undisturbed = !cx.outside_calls
        && !cx.objects.get(slot).tuned
        && cx.objects.record(slot).doubt == Doubt::None;
    if !undisturbed || image.format.and_then(Format::of).and_then(probe_channel) != Some(channel) {
        return Err(CONTENTS_UNDEFINED);
    }
    let layers = if cx.objects.target(slot) == Some(Target::Array) { image.depth.min } else { 1 };
    let inside = [(x, image.width.min), (y, image.height.min), (layer, layers)];
    if inside.iter().all(|&(index, size)| (0..size).contains(&index)) {
        Ok((slot, image))
    } else {
        Err(FETCH_OUT_OF_RANGE)
    }
}

/// The value that a probe must reply, or the rule that leaves it undefined.
fn expected(cx: &State, command: &Command) -> Result<(Values, Rule), Rule> {
    let exactly = |value, rule| (Span::exactly(value).into(), rule);
    match *command {
        FetchSample { channel, x, y, layer, sample, .. } => {
            let (slot, image) = reach(cx, command, channel, [x, y, layer])?;
            if !(0..image.samples.min).contains(&sample) {
                return Err(FETCH_OUT_OF_RANGE);
            }
            let value = cx.objects.record(slot).contents.get(&[x, y, layer, sample]);
            value.map(|&value| exactly(value, CONTENTS_KEPT)).ok_or(CONTENTS_UNDEFINED)
        }
        // How samples are resolved is up to the driver, unless they are all alike.
        ResolvePixel { x, y } => {
            let (slot, image) = reach(cx, command, gl::FLOAT, [x, y, 0])?;
            if image.format != Some(gl::RGBA8) {
                return Err(CONTENTS_UNDEFINED);
            }
            let sample = |index| cx.objects.record(slot).contents.get(&[x, y, 0, index]);
            let alike = image.samples.max <= MASK_BITS
                && (1..image.samples.max).all(|index| sample(index) == sample(0));
            sample(0)
                .filter(|_| alike)
                .map(|&value| exactly(value, CONTENTS_KEPT))
                .ok_or(CONTENTS_UNDEFINED)
        }
        CompileSampler { target, filtered }
            if Target::of_texture(target).is_some() && targets::is_bindable(cx, target) == Yes =>
        {
            Ok(exactly(i32::from(filtered == 0), NO_STANDARD_SAMPLING))
        }
        _ => Err(CONTENTS_UNDEFINED),
    }
}

fn write(cx: &mut State, command: &Command, done: bool) {
    let WriteSamples { channel, x, y, layer, mask, value, .. } = *command else { return };
    let target = reach(cx, command, channel, [x, y, layer]).ok();
    let Some((slot, image)) = target.filter(|_| done && (0..128).contains(&value)) else {
        return forget(cx, command);
    };
    // The sample mask does nothing to an image that is not multisampled.
    if image.samples.min <= 0 && mask & 1 == 0 {
        return forget(cx, command);
    }
    let contents = &mut cx.objects.record_mut(slot).contents;
    if contents.len() >= MOST_SAMPLES_KEPT {
        contents.clear();
    }
    for sample in
        (0..image.samples.max.clamp(1, MASK_BITS)).filter(|sample| mask & (1 << sample) != 0)
    {
        contents.insert([x, y, layer, sample], value);
    }
}

fn forget(cx: &mut State, command: &Command) {
    match bound(cx, command) {
        Binding::Object(slot) => cx.objects.record_mut(slot).contents.clear(),
        Binding::Unknown => cx.outside_calls = true,
        Binding::Zero => {}
    }
}

/// A blit draws, and the model does not follow what.
pub(crate) fn overwrite_attached(cx: &mut State) {
    let framebuffer = cx.framebuffers.bound(gl::DRAW_FRAMEBUFFER);
    let slots: Vec<_> = framebuffer.into_iter().flat_map(|bound| bound.slots()).collect();
    let default = cx.framebuffers.draw == Some(0);
    cx.outside_calls |= !default && framebuffer.is_none_or(|bound| bound.others_unknown);
    slots.into_iter().for_each(|slot| cx.objects.record_mut(slot).contents.clear());
}
