//! Framebuffer completeness.

use alloc::vec::Vec;

use gloracle_spec::{Codes, Feature, Format, Limit::*, Support, Usage, gl, rules::*};

use crate::calls::{images, ordinary};
use crate::checks::Checks;
use crate::context::State;
use crate::knowledge::{Maybe, No, Span, Truth, Yes};
use crate::state::{
    Attached, Attachment, Doubt, Framebuffer, Image, Origin, Parameter, Point, Target, Which,
    is_ordinary,
};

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
    framebuffer.images.iter().map(|(&point, &attached)| part(cx, point, attached)).collect()
}

pub(super) fn part(cx: &State, point: Point, attached: Attached) -> Part {
    let undefined = cx.objects.record(attached.slot).doubt == Doubt::Hidden;
    let mut image = match cx.objects.target(attached.slot) {
        Some(_) if undefined => Image::UNKNOWN,
        Some(_) => images::summary(cx, attached.slot),
        None if undefined => rendered_to(cx, Image::SINGLE_SAMPLED, attached),
        None => rendered_to(cx, ordinary::image_at(cx, attached.slot, attached.level), attached),
    };
    image.implicit = image.implicit.and(cx.rules.has(Feature::RenderToTexture));
    if image.format == Some(gl::DEPTH_STENCIL) && cx.rules.has(Feature::Browser) == Yes {
        image.format = Some(gl::DEPTH24_STENCIL8);
    }
    Part { point, attached, target: cx.objects.get(attached.slot).target, image }
}

/// An ordinary texture's image, with the samples that it was attached with.
fn rendered_to(cx: &State, image: Image, attached: Attached) -> Image {
    let asked = attached.implicit_samples;
    let samples = match image.format.and_then(Format::of) {
        Some(format) => {
            cx.limits.counts(Target::Renderbuffer, format).roundings(asked.min, asked.max)
        }
        None => asked,
    };
    Image { samples, implicit: asked.is_positive(), ..image }
}

/// Whether a texture of this format can be rendered to with so many samples.
pub(super) fn within_implicit_limit(cx: &State, format: Option<Format>, samples: i32) -> Truth {
    let largest = format.map(|it| cx.limits.largest_samples(&cx.rules, Target::Renderbuffer, it));
    largest.unwrap_or(Span::at_least(0)).admits(samples)
}

/// The position of the last allocation in the framebuffer that may yet turn out to have failed.
pub(crate) fn pending_allocation(cx: &State, which: impl Into<Which>) -> Option<u64> {
    let records = cx.framebuffers.get(which.into())?.slots().map(|slot| cx.objects.record(slot));
    let pending = records.filter(|record| record.doubt == Doubt::Pending);
    pending.filter_map(|record| Some(record.attempt?.call.position)).max()
}

pub(super) fn checks(cx: &State, framebuffer: &Framebuffer) -> Checks {
    checks_of(cx, framebuffer, &parts(cx, framebuffer))
}

/// As if only `parts` were attached, which is how a diagnosis finds the ones at fault.
pub(crate) fn checks_of(cx: &State, framebuffer: &Framebuffer, parts: &[Part]) -> Checks {
    let each = |test: &dyn Fn(&Part) -> Truth| Truth::all(parts.iter().map(test));
    let pairs = |test: &dyn Fn(&Part, &Part) -> Truth| {
        let earlier = parts.iter().enumerate().map(|(index, a)| (a, &parts[..index]));
        Truth::all(earlier.flat_map(|(a, before)| before.iter().map(move |b| test(a, b))))
    };
    let sized =
        [Parameter::Width, Parameter::Height].map(|it| framebuffer.parameter(it).is_positive());
    let sized = Truth::all(sized).and(cx.rules.has(Feature::NoAttachments));
    let implicit_fits =
        |part: &Part| within_implicit_limit(cx, part.format(), part.attached.implicit_samples.min);
    let checks = Checks::new()
        .require(
            FB_HAS_ATTACHMENT,
            Maybe.and(framebuffer.others_unknown).or(sized).or(!parts.is_empty()),
        )
        .require(FB_IMAGE_NOT_EMPTY, each(&|part| has_image(cx, part)))
        .require(FB_IMAGE_FORMAT, each(&|part| fits_point(cx, part)))
        .require(FB_IMAGE_LAYER, each(&|part| has_layer(part, gl::TEXTURE_2D_MULTISAMPLE_ARRAY)))
        .require(FB_ORDINARY_LAYER, each(&|part| has_layer(part, gl::TEXTURE_2D_ARRAY)))
        .require(FB_IMAGE_WITHIN_LIMITS, each(&|part| within_limits(cx, part)))
        .require(FB_SAME_SAMPLES, pairs(&same_samples))
        .require(FB_SAME_REQUEST, pairs(&same_request))
        .require(FB_SAME_FIXED_LOCATIONS, pairs(&same_fixed_locations))
        .require(FB_LAYERED_ALIKE, pairs(&layered_alike))
        .require(
            FB_DRAW_READ_BUFFERS,
            has_selected(framebuffer).or(sized.and(Maybe).and(parts.is_empty())),
        )
        .require(FB_DEPTH_STENCIL_SAME, pairs(&|a, b| (!are_separate(a, b)).into()))
        .require(FB_FORMATS_REQUIRED, each(&|part| is_required(cx, part)))
        .require(FB_SEPARATE_UNPACKED, pairs(&unpacked_if_separate))
        .require(FB_IMPLICIT_SAMPLES, each(&implicit_fits))
        .require(FB_IMPLICIT_ALIKE, pairs(&implicit_alike))
        .require(FB_SAME_SIZE, pairs(&same_size))
        .require(FB_COLORS_DISTINCT, pairs(&colors_distinct));
    let any_status = ANY_INCOMPLETE | cx.rules.codes(FB_SAME_SIZE.into());
    checks.unless(!framebuffer.others_unknown, any_status).under(&cx.rules)
}

fn has_image(cx: &State, part: &Part) -> Truth {
    // An attachment "is a component of an existing object", which a deleted one may not count as.
    let exists = Truth::at_least(!cx.objects.get(part.attached.slot).deleted);
    part.image.has_area().and(exists).and(ordinary::admits_attaching(cx, part.attached.slot))
}

fn has_selected(framebuffer: &Framebuffer) -> Truth {
    let has_image = |buffer| match Point::of_color(buffer).map(|point| framebuffer.get(point)) {
        Some(Attachment::Image(_)) | None => Yes,
        Some(Attachment::Empty) => No,
        Some(Attachment::Unknown) => Maybe,
    };
    let drawn = framebuffer.draw_buffers.map_or(Maybe, |all| Truth::all(all.map(has_image)));
    drawn.and(framebuffer.read_buffer.map_or(Maybe, has_image))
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
    // A texture may have a format that nothing renders to, where a multisample image cannot.
    let unrenderable = is_ordinary(part.target)
        && format.is_sized()
        && [Usage::Renderbuffer, Usage::Texture]
            .iter()
            .all(|&usage| cx.rules.support(format, usage) == Support::Refused);
    Truth::at_least(matches!(part.support(cx), Some(Support::Required | Support::Renderable)))
        .and(fits && !unrenderable)
}

/// An image with no storage has no format to be unsupported.
fn is_required(cx: &State, part: &Part) -> Truth {
    (part.support(cx) == Some(Support::Required) || part.image.origin == Origin::Initial).into()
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

fn same_samples(a: &Part, b: &Part) -> Truth {
    let made_as_one = |part: &Part| (part.attached.slot, part.attached.implicit_samples);
    a.image.samples.equals(b.image.samples).or(made_as_one(a) == made_as_one(b))
}

/// It only matters where two requests were rounded to one count.
fn same_request(a: &Part, b: &Part) -> Truth {
    let asked = |part: &Part| Some(part.image.request).filter(|_| part.target == gl::RENDERBUFFER);
    let differ = asked(a).zip(asked(b)).is_some_and(|(a, b)| a != b && a.min(b) > 0);
    (!differ || same_samples(a, b) != Yes).into()
}

fn same_fixed_locations(a: &Part, b: &Part) -> Truth {
    let fixed =
        |part: &Part| Span::from(part.image.fixed_locations.or(part.target == gl::RENDERBUFFER));
    let given_alike = Truth::at_least(a.image.raw_truth == b.image.raw_truth);
    fixed(a).equals(fixed(b)).and(given_alike).or(a.attached.slot == b.attached.slot)
}

fn are_colors(a: &Part, b: &Part) -> bool {
    matches!((a.point, b.point), (Point::Color(_), Point::Color(_)))
}

fn layered_alike(a: &Part, b: &Part) -> Truth {
    (a.attached.layered == b.attached.layered
        && !(a.attached.layered && are_colors(a, b) && a.target != b.target))
        .into()
}

/// Whether they are the depth and the stencil attachment, and two images.
fn are_separate(a: &Part, b: &Part) -> bool {
    (a.point.min(b.point), a.point.max(b.point)) == (Point::Depth, Point::Stencil)
        && !a.attached.is_same_image(&b.attached)
}

fn unpacked_if_separate(a: &Part, b: &Part) -> Truth {
    let is_packed =
        |part: &Part| Truth::from(part.format().map(|it| it.has_depth() && it.has_stencil()));
    Truth::from(are_separate(a, b)).implies(!is_packed(a).or(is_packed(b)))
}

fn implicit_alike(a: &Part, b: &Part) -> Truth {
    let multisampled = a.image.samples.is_positive().and(b.image.samples.is_positive());
    let alike = Span::from(a.image.implicit).equals(b.image.implicit.into());
    let of_two_kinds = (a.target == gl::RENDERBUFFER) != (b.target == gl::RENDERBUFFER);
    multisampled.implies(alike.or(Maybe.and(of_two_kinds)))
}

/// One passage of WebGL 2.0 asks for equal numbers of layers too, and another does not.
fn same_size(a: &Part, b: &Part) -> Truth {
    let layers = |part: &Part| {
        if part.target == gl::TEXTURE_2D_ARRAY { part.image.depth } else { Span::exactly(1) }
    };
    let same = a.image.width.equals(b.image.width).and(a.image.height.equals(b.image.height));
    same.and(layers(a).equals(layers(b)).or(Maybe)).or(a.attached.is_same_image(&b.attached))
}

fn colors_distinct(a: &Part, b: &Part) -> Truth {
    (!(are_colors(a, b) && a.attached.is_same_image(&b.attached))).into()
}

pub(super) fn seen_complete(cx: &State, framebuffer: &Framebuffer) -> Option<bool> {
    framebuffer.seen_complete.filter(|seen| seen.0 == cx.objects.revision()).map(|seen| seen.1)
}

pub(crate) fn is_complete(cx: &State, which: impl Into<Which>) -> Truth {
    let which = which.into();
    match (cx.framebuffers.get(which), cx.framebuffers.name_of(which)) {
        (Some(object), _) => {
            seen_complete(cx, object).map_or_else(|| checks(cx, object).passed(), Truth::from)
        }
        // A window that was seen to be missing may have come since, but one in use does not go.
        (_, Some(0)) => cx.framebuffers.window.exists.or(cx.rules.has(Feature::Browser)).or(Maybe),
        _ => Maybe,
    }
}

/// `GL_SAMPLES` of a framebuffer object that is known to be complete.
pub(crate) fn samples(cx: &State, which: impl Into<Which>) -> Option<Span> {
    let which = which.into();
    let settled = is_complete(cx, which) == Yes && pending_allocation(cx, which).is_none();
    let framebuffer = cx.framebuffers.get(which).filter(|_| settled)?;
    samples_of(framebuffer, &parts(cx, framebuffer))
}

/// The sample count that the framebuffer has if it is complete.
pub(crate) fn samples_of(framebuffer: &Framebuffer, parts: &[Part]) -> Option<Span> {
    let of_images = parts.iter().map(|part| part.image.samples).reduce(Span::join);
    let of_none = (!framebuffer.others_unknown).then(|| framebuffer.parameter(Parameter::Samples));
    let samples = of_images.or(of_none).filter(|samples| samples.min >= 0)?;
    // `GL_SAMPLES` is also defined as that of the attached objects, and here those may have none.
    let borrowed =
        parts.is_empty() || parts.iter().any(|part| part.attached.implicit_samples.min > 0);
    Some(if borrowed { samples.join(Span::ZERO) } else { samples })
}
