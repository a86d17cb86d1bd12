//! The probes that read every sample of an image, and its size.

use alloc::boxed::Box;
use alloc::format;

use gloracle_spec::{Feature, Rule, RuleSet, gl, rules::*};

use super::paint::is_image_format;
use super::{can_read, is_settled, probe_fits, report, valid_if};
use crate::calls::family::{Family, Judge};
use crate::calls::writes::Surface;
use crate::checks::Checks;
use crate::contents::{COLOR, DEPTH, Encoding, Layout, Packing, Reading, STENCIL, Samples};
use crate::context::State;
use crate::knowledge::{No, Yes};
use crate::{Answer, Command, Finding, Reply};

/// How the reply to a probe that reads `format` in this way holds its values.
#[doc(hidden)]
pub fn packing_of(format: u32, way: u32) -> Option<Packing> {
    let layout = Layout::of(format)?;
    let count = if way == gl::READ_PIXELS && !layout.color { 1 } else { 4 };
    Some(match (layout.class(), layout.channels[0]) {
        (gl::INT, _) => Packing::Ints(count),
        (gl::UNSIGNED_INT, _) => Packing::Uints(count),
        (_, Encoding::Unorm(_)) if way == gl::READ_PIXELS && layout.color => Packing::Bytes,
        _ => Packing::Floats(count),
    })
}

/// The image, and the channels that a probe for `format` reads of it.
fn described(
    cx: &State,
    name: u32,
    target: u32,
    format: u32,
    level: i32,
) -> Option<(Surface, Layout, u8)> {
    let surface = Surface::named(cx, name, target, level)?;
    let layout = surface.layout?;
    let channels = match format {
        gl::STENCIL_INDEX8 if !layout.color && layout.present() & STENCIL != 0 => STENCIL,
        _ if format != surface.format => return None,
        _ if layout.color => COLOR,
        _ => DEPTH,
    };
    Some((surface, layout, channels))
}

/// Whether a sampler for these channels suits the texture.
fn can_sample(cx: &State, surface: &Surface, channels: u8) -> bool {
    let object = cx.objects.get(surface.object);
    let has_both = surface.layout.is_some_and(|it| !it.color && it.present() == DEPTH | STENCIL);
    !matches!(object.target, gl::RENDERBUFFER | gl::TEXTURE_CUBE_MAP)
        && !object.tuned
        && (!has_both
            || cx.objects.record(surface.object).parameters.stencil_mode()
                == Some(channels == STENCIL))
}

/// `None` if the probe's arguments do not describe an image that can be read in that way.
fn reading(cx: &State, command: &Command) -> Option<(Surface, Reading)> {
    let Command::ReadSamples {
        name,
        target,
        format,
        way,
        level,
        width,
        height,
        layers,
        samples,
        ..
    } = *command
    else {
        return None;
    };
    let (surface, layout, channels) = described(cx, name, target, format, level)?;
    let possible = match way {
        gl::TEXTURE => can_sample(cx, &surface, channels),
        gl::SHADER_IMAGE_LOAD => {
            is_image_format(&surface) && surface.samples.min > 0 && target != gl::RENDERBUFFER
        }
        // Whether a signed colour is clamped, and an sRGB one decoded, depends on the edition.
        gl::READ_PIXELS => {
            surface.samples.max == 0
                && !matches!(layout.channels[0], Encoding::Snorm(_))
                && (!layout.srgb
                    || cx.rules.has(Feature::SrgbSwitch) == No
                    || cx.pipeline.is_on(gl::FRAMEBUFFER_SRGB) == No)
        }
        _ => false,
    };
    let inside = width <= surface.size[0]
        && height <= surface.size[1]
        && layers <= surface.layers
        && samples <= surface.samples.min.max(1);
    let swizzle = if way == gl::TEXTURE {
        cx.objects.record(surface.object).parameters.swizzle()?
    } else {
        [gl::RED, gl::GREEN, gl::BLUE, gl::ALPHA]
    };
    let reading = Reading {
        layout,
        channels,
        level,
        first_layer: surface.first_layer,
        decodes_srgb: way == gl::TEXTURE,
        swizzle: swizzle.map(
            |it| if it <= gl::ONE { 4 + it } else { it.wrapping_sub(gl::RED).min(3) } as usize,
        ),
        packing: packing_of(format, way)?,
        size: [width, height, samples, layers],
    };
    (possible && inside && probe_fits(command)).then_some((surface, reading))
}

/// The rule that a read is held against: that of the last write, until its result has been seen.
fn rule_of(
    cx: &State,
    surface: &Surface,
    channels: u8,
) -> (Rule, Option<alloc::sync::Arc<crate::contents::Blame>>) {
    let contents = &cx.objects.record(surface.storage).contents;
    let untouched = contents.blame.is_none() && surface.contents(cx).zeroed;
    // A rulebook without multisample textures has no rule of its own for keeping a value.
    let can_pass = cx.rules.present.contains(CONTENTS_KEPT);
    let blame = contents.blame.clone().filter(|it| !can_pass || cx.ledger.suspects(it, channels));
    (
        blame
            .as_ref()
            .map_or(if untouched { CONTENTS_ZEROED } else { CONTENTS_KEPT }, |it| it.rule),
        blame,
    )
}

/// The rules that only warn, for a read that is held against `rule`.
fn advice_with(cx: &State, rule: Rule) -> RuleSet {
    match rule {
        CONTENTS_RESOLVED => CONTENTS_EVEN.into(),
        CONTENTS_DRAWN if !cx.sample_positions.is_empty() => {
            cx.rules.present & CONTENTS_POSITIONS.into()
        }
        _ => RuleSet::EMPTY,
    }
}

pub(crate) struct Reads;

impl Family for Reads {
    fn checks(&self, cx: &State, command: &Command) -> Checks {
        valid_if(reading(cx, command).is_some())
    }

    fn answer(&self, cx: &State, command: &Command) -> (Answer, RuleSet) {
        match reading(cx, command).filter(|it| can_read(cx) && is_settled(cx, &it.0)) {
            Some((surface, reading)) => {
                let rule = rule_of(cx, &surface, reading.channels).0;
                (
                    Answer::Samples(Box::new(Samples::new(surface.contents(cx), reading))),
                    advice_with(cx, rule) | rule.into(),
                )
            }
            None => (Answer::Undefined, CONTENTS_UNDEFINED.into()),
        }
    }

    fn observe(&self, cx: &mut State, reply: &Reply, judge: &mut Judge<'_>) {
        let (Reply::Samples(words), Some((surface, reading)), true) =
            (reply, reading(cx, &judge.call.command), can_read(cx))
        else {
            return;
        };
        let channels = reading.channels;
        let ((rule, blame), samples) =
            (rule_of(cx, &surface, channels), Samples::new(surface.contents(cx), reading));
        judge.checked(rule);
        judge.verdict.exercised |= advice_with(cx, rule);
        if words.len() != samples.words() {
            return judge.violation(
                QUERY_ANSWERS,
                format!("{} words", words.len()),
                format!("{} words", samples.words()),
            );
        }
        // Coverage may favour the first samples, so a share means nothing unless all are read.
        let all_read = surface.samples.known() == Some(samples.size()[2]);
        let flaw = (samples.trusting_positions().judge(words, blame.as_deref()))
            .or_else(|| all_read.then(|| samples.judge_share(words, blame.as_deref()))?);
        let Some(flaw) = flaw else {
            return blame.iter().for_each(|it| cx.ledger.clear(it, channels));
        };
        let is_excused_by_positions =
            || !cx.sample_positions.is_empty() && samples.fits_other_positions(words);
        let advice = match flaw.advisory {
            true => Some(CONTENTS_EVEN),
            false => is_excused_by_positions().then_some(CONTENTS_POSITIONS),
        };
        let finding = Finding {
            storage: flaw.blame.map(|it| (it.call.position, it.call.command)),
            damage: Some(Box::new(crate::Damage {
                with_view: cx.objects.has_view(),
                ..flaw.damage
            })),
            ..Finding::new(
                advice.or(flaw.blame.map(|it| it.rule)).unwrap_or(rule),
                *judge.call,
                flaw.observed,
                flaw.allowed,
            )
        };
        if advice.is_some() {
            judge.verdict.findings.push(finding.into_warning());
        } else {
            report(cx, &surface, finding, judge);
            // What it was copied from, or to, is as wrong.
            let position = blame.map(|it| it.call.position);
            cx.objects.forget_contents_if(|it| {
                it.blame.as_ref().is_some_and(|it| Some(it.call.position) == position)
            });
        }
    }
}

pub(crate) struct Measures;

/// The width, height, layers and samples that a shader sees, where each is known.
fn measured(cx: &State, command: &Command) -> Option<[Option<i32>; 4]> {
    let Command::MeasureTexture { texture, target, format, way, .. } = *command else {
        return None;
    };
    let (surface, _, channels) = described(cx, texture, target, format, 0)?;
    let possible = if way == gl::SHADER_IMAGE_LOAD {
        is_image_format(&surface)
    } else {
        way == gl::TEXTURE && can_sample(cx, &surface, channels)
    };
    (possible
        && surface.samples.is_positive() == Yes
        && target != gl::RENDERBUFFER
        && is_settled(cx, &surface))
    .then_some([
        Some(surface.size[0]),
        Some(surface.size[1]),
        Some(surface.layers),
        surface.samples.known(),
    ])
}

impl Family for Measures {
    fn checks(&self, cx: &State, command: &Command) -> Checks {
        valid_if(measured(cx, command).is_some())
    }

    fn answer(&self, cx: &State, command: &Command) -> (Answer, RuleSet) {
        match measured(cx, command).filter(|_| can_read(cx)) {
            Some(size) => (Answer::Size(size), TEXTURE_SIZE_SEEN.into()),
            None => (Answer::Undefined, CONTENTS_UNDEFINED.into()),
        }
    }

    fn observe(&self, cx: &mut State, reply: &Reply, judge: &mut Judge<'_>) {
        let (Reply::Samples(words), (Answer::Size(size), _)) =
            (reply, self.answer(cx, &judge.call.command))
        else {
            return;
        };
        judge.checked(TEXTURE_SIZE_SEEN);
        let seen: [i32; 4] =
            core::array::from_fn(|it| words.get(it).map_or(0, |&word| word as i32));
        // A shader with no way to ask for the samples gives -1 for them.
        let right = core::array::from_fn(|it| {
            size[it].filter(|_| it < 3 || seen[it] != -1).unwrap_or(seen[it])
        });
        if seen != right {
            let spell = |[width, height, layers, samples]: [i32; 4]| {
                format!("{width} by {height}, {layers} layers, {samples} samples")
            };
            judge.violation(TEXTURE_SIZE_SEEN, spell(seen), spell(right));
        }
    }
}
