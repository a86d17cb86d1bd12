//! The probes for one texel: writing its samples, fetching them back, and compiling a sampler.

use gloracle_spec::{Component, Format, Rule, RuleSet, gl, rules::*};

use super::{after_painting, can_paint, can_read, is_settled, report};
use crate::Command::{self, *};
use crate::calls::family::{Family, Judge, one_of};
use crate::calls::targets;
use crate::calls::writes::{PAINT, Surface, Writer};
use crate::contents::{COLOR, Contents, DEPTH, Place, Range, Region, Set, Source, Texel};
use crate::context::State;
use crate::knowledge::{Span, Values, Yes};
use crate::state::{Binding, Target};
use crate::{Answer, Finding, Reply};

/// One word of the sample mask.
const MASK_BITS: i32 = 32;

pub(crate) struct TexelProbes;

impl Family for TexelProbes {
    fn answer(&self, cx: &State, command: &Command) -> (Answer, RuleSet) {
        match *command {
            WriteSamples { .. } => one_of(None),
            CompileSampler { .. } => one_of(compiles(cx, command)),
            _ => match expected(cx, command) {
                Ok((surface, values)) if is_settled(cx, &surface) => {
                    (Answer::OneOf(values), CONTENTS_KEPT.into())
                }
                other => (Answer::Undefined, other.err().unwrap_or(CONTENTS_UNDEFINED).into()),
            },
        }
    }

    fn observe(&self, cx: &mut State, reply: &Reply, judge: &mut Judge<'_>) {
        let (command, &Reply::Int(value)) = (&judge.call.command, reply) else { return };
        if let Some((values, rule)) = compiles(cx, command) {
            judge.value(rule, &values, value);
        } else if let Ok((surface, values)) = expected(cx, command) {
            judge.checked(CONTENTS_KEPT);
            if !values.contains(value) {
                let finding = Finding::new(
                    CONTENTS_KEPT,
                    *judge.call,
                    command.spell_reply(value),
                    values.describe(command),
                );
                report(cx, &surface, finding, judge);
            }
        }
    }

    fn apply(&self, cx: &mut State, command: &Command, sure: bool, reply: &Reply) {
        if let WriteSamples { .. } = command {
            write(cx, command, sure && *reply == Reply::Int(1));
            after_painting(&mut cx.pipeline);
        }
    }
}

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
) -> Result<Surface, Rule> {
    let slot = bound(cx, command).slot().ok_or(CONTENTS_UNDEFINED)?;
    let surface = Surface::of(cx, slot, 0);
    if surface.layout.is_none()
        || Format::of(surface.format).and_then(probe_channel) != Some(channel)
    {
        return Err(CONTENTS_UNDEFINED);
    }
    if surface.part([x, y, layer, 1, 1, 1]).is_empty() {
        Err(FETCH_OUT_OF_RANGE)
    } else {
        Ok(surface)
    }
}

fn compiles(cx: &State, command: &Command) -> Option<(Values, Rule)> {
    let CompileSampler { target, filtered } = *command else { return None };
    (Target::of_texture(target).is_some() && targets::is_bindable(cx, target) == Yes)
        .then(|| (Span::exactly((filtered == 0).into()).into(), NO_STANDARD_SAMPLING))
}

/// What a probe that reads may reply, or the rule that leaves it undefined.
fn expected(cx: &State, command: &Command) -> Result<(Surface, Values), Rule> {
    let (channel, texel @ [x, y, layer]) = match *command {
        FetchSample { channel, x, y, layer, .. } => (channel, [x, y, layer]),
        ResolvePixel { x, y } => (gl::FLOAT, [x, y, 0]),
        _ => return Err(CONTENTS_UNDEFINED),
    };
    let surface = reach(cx, command, channel, texel)?;
    let (contents, object) = (surface.contents(cx), cx.objects.get(surface.object));
    let parameters = &cx.objects.record(surface.object).parameters;
    let red = |sample| {
        let (at, mut values) = (
            Place {
                x,
                y,
                layer: layer.saturating_add(surface.first_layer),
                sample,
                ..Place::default()
            },
            Set::default(),
        );
        contents.values(surface.layout?, 1, &at, &mut values);
        Some(values.hull().firm(0)).filter(|&it| it != Range::ANY && can_read(cx))
    };
    let range = match *command {
        FetchSample { sample, .. } if !(0..surface.samples.min).contains(&sample) => {
            return Err(FETCH_OUT_OF_RANGE);
        }
        FetchSample { sample, .. } => red(sample).filter(|_| {
            !object.tuned
                && parameters.swizzle().is_some_and(|it| it[0] == gl::RED)
                && parameters.stencil_mode() == Some(false)
        }),
        // How samples are resolved is up to the driver, unless they are all alike.
        _ => red(0).filter(|&first| {
            surface.format == gl::RGBA8
                && (1..surface.samples.max.min(MASK_BITS + 1)).all(|it| red(it) == Some(first))
        }),
    };
    let integer = matches!(channel, gl::INT | gl::UNSIGNED_INT);
    let range = range.map(|it| if integer { it } else { it.map(|value| value * 255.0 + 0.5) });
    // A shader's conversion to an integer is only sure to be exact for small numbers above zero.
    let range = range.filter(|it| it.least >= 0.0 && it.most < 1024.0).ok_or(CONTENTS_UNDEFINED)?;
    Ok((surface, Span { min: range.least as i32, max: range.most as i32 }.into()))
}

fn write(cx: &mut State, command: &Command, done: bool) {
    let WriteSamples { channel, x, y, layer, mask, value, .. } = *command else { return };
    // The sample mask does nothing to an image that is not multisampled.
    let target = reach(cx, command, channel, [x, y, layer])
        .ok()
        .filter(|it| it.samples.min > 0 || mask & 1 != 0);
    let Some(surface) = target.filter(|_| done && (0..128).contains(&value) && can_paint(cx))
    else {
        return match bound(cx, command) {
            Binding::Object(slot) => {
                let storage = Surface::of(cx, slot, 0).storage;
                cx.objects.record_mut(storage).contents = Contents::UNDEFINED;
            }
            Binding::Unknown => cx.objects.forget_contents(),
            Binding::Zero => {}
        };
    };
    let exact = Range::exactly(value.into());
    let red = if matches!(channel, gl::INT | gl::UNSIGNED_INT) {
        exact
    } else {
        exact.widened(0.4).map(|it| it / 255.0)
    };
    let channels = if channel == gl::DEPTH_COMPONENT { DEPTH } else { COLOR };
    let region = Region {
        samples: surface.samples_in(mask),
        channels,
        ..surface.part([x, y, layer, 1, 1, 1])
    };
    let source = Source::Constant(Texel::of([red, Range::ANY, Range::ANY, Range::ANY]));
    Writer::new(command, CONTENTS_DRAWN, PAINT, true).write(cx, &surface, region, source);
}
