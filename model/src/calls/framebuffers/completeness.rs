//! Framebuffer completeness, as the set of statuses that a driver may report.

use alloc::vec::Vec;

use gloracle_spec::{Codes, Format, Limit::*, RuleSet, Support, Usage, gl, rules::*};

use crate::calls::family::{Expected, Family, Judge};
use crate::calls::{images, ordinary, targets};
use crate::checks::Checks;
use crate::context::State;
use crate::knowledge::{Maybe, No, Span, Truth, Yes};
use crate::state::{Attached, Attachment, Doubt, Framebuffer, Image, Point};
use crate::{Answer, Command};

/// `glCheckFramebufferStatus`.
pub(crate) struct Status;

impl Family for Status {
    fn checks(&self, _: &State, command: &Command) -> Checks {
        targets::framebuffer_checks(command.words()[0])
    }

    fn expected(&self, cx: &State, command: &Command) -> Expected {
        expected(cx, command.words()[0])
    }

    fn answer(&self, cx: &State, command: &Command) -> (Answer, RuleSet) {
        let Some((statuses, rule)) = self.expected(cx, command) else {
            return (Answer::Anything, RuleSet::EMPTY);
        };
        (Answer::OneOf(statuses), suspects(cx, command.words()[0]) | rule.into())
    }

    fn learn(&self, cx: &mut State, status: i32, agrees: bool, judge: &mut Judge<'_>) {
        learn(cx, judge.call.command.words()[0], status, agrees, judge);
    }
}

const ANY_INCOMPLETE: Codes = Codes::FRAMEBUFFER_UNSUPPORTED
    .or(Codes::FRAMEBUFFER_INCOMPLETE_ATTACHMENT)
    .or(Codes::FRAMEBUFFER_INCOMPLETE_MULTISAMPLE)
    .or(Codes::FRAMEBUFFER_INCOMPLETE_LAYER_TARGETS);

/// One attachment with all that is known of its image.
#[derive(Clone)]
pub(crate) struct Part {
    pub(crate) point: Point,
    pub(crate) attached: Attached,
    pub(crate) target: u32,
    pub(crate) image: Image,
}

impl Part {
    pub(crate) fn format(&self) -> Option<Format> {
        self.image.format.and_then(Format::of)
    }

    fn support(&self, cx: &State) -> Option<Support> {
        let usage =
            if self.target == gl::RENDERBUFFER { Usage::Renderbuffer } else { Usage::Texture };
        self.format().map(|format| cx.rules.support(format, usage))
    }
}

pub(crate) fn parts(cx: &State, framebuffer: &Framebuffer) -> Vec<Part> {
    let part = |(&point, &attached): (&Point, &Attached)| {
        let undefined = cx.objects.record(attached.slot).doubt == Doubt::Hidden;
        let image = match cx.objects.target(attached.slot) {
            Some(_) if undefined => Image::UNKNOWN,
            Some(_) => images::summary(cx, attached.slot),
            None if undefined => Image::SINGLE_SAMPLED,
            None => ordinary::image_at(cx, attached.slot, attached.level),
        };
        Part { point, attached, target: cx.objects.get(attached.slot).target, image }
    };
    framebuffer.images.iter().map(part).collect()
}

/// The position of the last allocation in the framebuffer that may yet turn out to have failed.
pub(crate) fn pending_allocation(cx: &State, target: u32) -> Option<u64> {
    let records = cx.framebuffers.bound(target)?.slots().map(|slot| cx.objects.record(slot));
    let pending = records.filter(|record| record.doubt == Doubt::Pending);
    pending.filter_map(|record| Some(record.attempt?.call.position)).max()
}

fn checks(cx: &State, framebuffer: &Framebuffer) -> Checks {
    checks_of(cx, framebuffer, &parts(cx, framebuffer))
}

/// As if only `parts` were attached, which is how a diagnosis finds the ones at fault.
pub(crate) fn checks_of(cx: &State, framebuffer: &Framebuffer, parts: &[Part]) -> Checks {
    let each = |test: &dyn Fn(&Part) -> Truth| Truth::all(parts.iter().map(test));
    let pairs = |test: &dyn Fn(&Part, &Part) -> Truth| {
        Truth::all(
            parts
                .iter()
                .enumerate()
                .flat_map(|(index, a)| parts[..index].iter().map(move |b| test(a, b))),
        )
    };
    let customised = cx.framebuffers.customised;
    let has_image = |buffer| match Point::of_color(buffer).map(|point| framebuffer.get(point)) {
        Some(Attachment::Image(_)) | None => Yes,
        Some(Attachment::Empty) => No,
        Some(Attachment::Unknown) => Maybe,
    };
    let drawn = framebuffer.draw_buffers.map_or(Maybe, |all| Truth::all(all.map(has_image)));
    let selected = drawn.and(framebuffer.read_buffer.map_or(Maybe, has_image));
    let one_depth_stencil = match (framebuffer.get(Point::Depth), framebuffer.get(Point::Stencil)) {
        (Attachment::Image(depth), Attachment::Image(stencil)) => depth == stencil,
        _ => true,
    };
    // An attachment "is a component of an existing object", which a deleted one may not count as.
    let exists = |part: &Part| Truth::at_least(!cx.objects.get(part.attached.slot).deleted);
    Checks::new()
        .require(
            FB_HAS_ATTACHMENT,
            Maybe.and(customised || framebuffer.others_unknown).or(!parts.is_empty()),
        )
        .require(
            FB_IMAGE_NOT_EMPTY,
            each(&|part| {
                part.image
                    .has_area()
                    .and(exists(part))
                    .and(ordinary::admits_attaching(cx, part.attached.slot))
            }),
        )
        .require(FB_IMAGE_FORMAT, each(&|part| fits_point(cx, part)))
        .require(FB_IMAGE_LAYER, each(&|part| has_layer(part, gl::TEXTURE_2D_MULTISAMPLE_ARRAY)))
        .require(FB_ORDINARY_LAYER, each(&|part| has_layer(part, gl::TEXTURE_2D_ARRAY)))
        .require(FB_IMAGE_WITHIN_LIMITS, each(&|part| within_limits(cx, part)))
        .require(
            FB_SAME_SAMPLES,
            pairs(&|a, b| {
                a.image.samples.equals(b.image.samples).or(a.attached.slot == b.attached.slot)
            }),
        )
        .require(FB_SAME_FIXED_LOCATIONS, pairs(&same_fixed_locations))
        .require(FB_LAYERED_ALIKE, pairs(&layered_alike))
        .require(FB_DRAW_READ_BUFFERS, selected)
        .require(FB_DEPTH_STENCIL_SAME, one_depth_stencil)
        .require(FB_FORMATS_REQUIRED, each(&|part| is_required(cx, part)))
        .unless(!framebuffer.others_unknown, ANY_INCOMPLETE)
        .under(&cx.rules)
}

fn fits_point(cx: &State, part: &Part) -> Truth {
    let Some(format) = part.format() else { return Maybe };
    // The older editions list unsized GL_DEPTH_STENCIL as stencil-renderable only.
    if format.value() == gl::DEPTH_STENCIL && part.point == Point::Depth {
        return Maybe;
    }
    let fits = match part.point {
        Point::Color(_) => format.is_color(),
        Point::Depth => format.has_depth(),
        Point::Stencil => format.has_stencil(),
    };
    Truth::at_least(matches!(part.support(cx), Some(Support::Required | Support::Renderable)))
        .and(fits)
}

/// An image with no storage has no format to be unsupported.
fn is_required(cx: &State, part: &Part) -> Truth {
    (part.support(cx) == Some(Support::Required)
        || part.image.origin == crate::state::Origin::Initial)
        .into()
}

fn has_layer(part: &Part, target: u32) -> Truth {
    let has = part.image.depth.admits(part.attached.layer.saturating_add(1));
    has.or(part.target != target)
}

fn within_limits(cx: &State, part: &Part) -> Truth {
    let at_most = |limit, value| cx.limits.get(limit).admits_all(value);
    at_most(MaxFramebufferWidth, part.image.width)
        .and(at_most(MaxFramebufferHeight, part.image.height))
        .and(at_most(MaxFramebufferSamples, part.image.samples))
        .and(at_most(MaxFramebufferLayers, part.image.depth).or(Maybe).or(!part.attached.layered))
}

fn same_fixed_locations(a: &Part, b: &Part) -> Truth {
    let fixed =
        |part: &Part| Span::from(part.image.fixed_locations.or(part.target == gl::RENDERBUFFER));
    fixed(a).equals(fixed(b)).or(a.attached.slot == b.attached.slot)
}

fn layered_alike(a: &Part, b: &Part) -> Truth {
    let both_color = matches!((a.point, b.point), (Point::Color(_), Point::Color(_)));
    (a.attached.layered == b.attached.layered
        && !(a.attached.layered && both_color && a.target != b.target))
        .into()
}

fn seen_complete(cx: &State, framebuffer: &Framebuffer) -> Option<bool> {
    framebuffer.seen_complete.filter(|seen| seen.0 == cx.objects.revision()).map(|seen| seen.1)
}

pub(crate) fn is_complete(cx: &State, target: u32) -> Truth {
    let Some(framebuffer) = cx.framebuffers.bound(target) else { return Maybe };
    seen_complete(cx, framebuffer).map_or_else(|| checks(cx, framebuffer).passed(), Truth::from)
}

/// `GL_SAMPLES` of a framebuffer object that is known to be complete and to have an image.
pub(crate) fn samples(cx: &State, target: u32) -> Option<Span> {
    let settled = is_complete(cx, target) == Yes && pending_allocation(cx, target).is_none();
    let framebuffer = cx.framebuffers.bound(target).filter(|_| settled)?;
    samples_of(&parts(cx, framebuffer))
}

/// The sample count that the parts have, if the framebuffer is complete.
pub(crate) fn samples_of(parts: &[Part]) -> Option<Span> {
    parts
        .iter()
        .map(|part| part.image.samples)
        .reduce(Span::join)
        .filter(|samples| samples.min >= 0)
}

fn expected(cx: &State, target: u32) -> Expected {
    let Some(framebuffer) = cx.framebuffers.bound(target) else {
        let default = Checks::new()
            .require(FB_DEFAULT_EXISTS, Maybe)
            .outcomes(&cx.rules, Codes::FRAMEBUFFER_COMPLETE);
        return (cx.framebuffers.bound_name(target)? == 0)
            .then(|| (default.into(), FB_DEFAULT_EXISTS));
    };
    let checks = checks(cx, framebuffer);
    let statuses = checks.outcomes(&cx.rules, Codes::FRAMEBUFFER_COMPLETE);
    let statuses = match seen_complete(cx, framebuffer) {
        Some(true) => Codes::FRAMEBUFFER_COMPLETE,
        Some(false) if checks.passed() == Yes => return None,
        Some(false) => statuses - Codes::FRAMEBUFFER_COMPLETE,
        None => statuses,
    };
    Some((statuses.into(), checks.broken.iter().next().unwrap_or(FB_STATUS)))
}

/// The completeness rules that the framebuffer breaks or may break.
fn suspects(cx: &State, target: u32) -> RuleSet {
    cx.framebuffers
        .bound(target)
        .map(|framebuffer| checks(cx, framebuffer).suspects())
        .unwrap_or_default()
}

fn learn(cx: &mut State, target: u32, status: i32, agrees: bool, judge: &mut Judge<'_>) {
    judge.verdict.exercised |= suspects(cx, target);
    if let Some(position) = pending_allocation(cx, target).filter(|_| !agrees)
        && let Some(finding) = judge.verdict.findings.pop()
    {
        cx.errors.excuse(position, finding);
    }
    let revision = cx.objects.revision();
    if let Some(framebuffer) = cx.framebuffers.bound_mut(target) {
        framebuffer.seen_complete = Some((revision, status as u32 == gl::FRAMEBUFFER_COMPLETE));
    }
}
