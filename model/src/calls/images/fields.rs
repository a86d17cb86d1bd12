//! What each query may read from one image.

use gloracle_spec::{Component, Feature, Format, Limit, Rule, Support, gl, rules::*};

use crate::context::State;
use crate::knowledge::{No, Span, Values, Yes};
use crate::state::{Image, Origin, Slot, Target};

/// One piece of an image's state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Field {
    Width,
    Height,
    Depth,
    Format,
    Samples,
    FixedLocations,
    Immutable,
    Size(Component),
    /// The bits of an exponent that the colours share.
    SharedSize,
    Type(Component),
}

pub(crate) fn values(cx: &State, target: Target, image: &Image, field: Field) -> Values {
    match field {
        Field::Width => image.width.into(),
        Field::Height => image.height.into(),
        Field::Depth => image.depth.into(),
        Field::Format => format(cx, target, image),
        Field::Samples => samples(cx, target, image),
        // A boolean in a buffer that nothing is known of may read as anything.
        Field::FixedLocations | Field::Immutable if image.origin == Origin::Unknown => {
            Span::ANY.into()
        }
        Field::FixedLocations if image.raw_truth > 1 => {
            Values::of_enums([1, image.raw_truth.into()])
        }
        Field::FixedLocations => Span::from(image.fixed_locations).into(),
        Field::Immutable => Span::from(image.immutable).into(),
        Field::Size(component)
            if (image.origin, target, image.bits[component as usize])
                == (Origin::Initial, Target::Renderbuffer, None)
                && cx.rules.has(Feature::InitialRgba4) != No
                && component <= Component::Alpha =>
        {
            Values::of_enums([0, 4])
        }
        Field::Size(component) => match image.bits[component as usize] {
            Some(seen) => Span::exactly(seen.into()).into(),
            None => of_component(cx, target, image, component, |format| {
                Span::at_least(format.bits(component).into())
            }),
        },
        Field::SharedSize => match (image.origin, image.format) {
            (Origin::Unknown, _) | (_, Some(gl::RGB9_E5)) => Span::ANY.into(),
            _ => Span::ZERO.into(),
        },
        Field::Type(component) => of_component(cx, target, image, component, |format| {
            Span::exactly(format.component_type() as i32)
        }),
    }
}

/// Learns that a field reads `value`, which [`values`] allowed.
pub(crate) fn narrow(image: &mut Image, field: Field, value: i32) {
    match field {
        Field::Width => image.width = Span::exactly(value),
        Field::Height => image.height = Span::exactly(value),
        Field::Depth => image.depth = Span::exactly(value),
        Field::Format => image.format = Some(value as u32),
        Field::Samples => image.samples = Span::exactly(value),
        Field::FixedLocations => image.fixed_locations = (value != 0).into(),
        Field::Immutable => image.immutable = (value != 0).into(),
        Field::Size(component) => image.bits[component as usize] = value.try_into().ok(),
        Field::SharedSize | Field::Type(_) => {}
    }
}

/// The rule that a field of this image is held against.
pub(crate) fn rule(cx: &State, slot: Slot, target: Target, image: &Image, field: Field) -> Rule {
    match (image.origin, field, target) {
        _ if cx.objects.get(slot).view.is_some() => VIEW_STATE,
        (_, Field::Immutable, _) => TEX_IMMUTABLE_STATE,
        (Origin::Initial, ..) => IMAGE_INITIAL,
        (Origin::Zeroed, ..) => PROXY_ZEROED,
        _ if cx.objects.get(slot).target != target.value() => PROXY_STATE,
        (_, Field::Size(_) | Field::SharedSize | Field::Type(_), _) => IMAGE_COMPONENTS,
        (_, Field::Samples, _) if cx.rules.present.contains(SAMPLES_EXACT) => SAMPLES_EXACT,
        (_, Field::Samples, Target::Renderbuffer) => RB_SAMPLES_ROUNDED,
        (_, Field::Samples, _) => TEX_SAMPLES_ROUNDED,
        (.., Target::Renderbuffer) => RB_STATE,
        _ => TEX_STATE,
    }
}

/// All that is known of an object's image, whichever candidate it is.
pub(crate) fn summary(cx: &State, slot: Slot) -> Image {
    let Some(target) = cx.objects.target(slot) else { return Image::SINGLE_SAMPLED };
    candidates(cx, slot, target).reduce(Image::join).unwrap_or(Image::UNKNOWN)
}

/// The image that an object has if its last storage call succeeded.
pub(crate) fn latest(cx: &State, slot: Slot, target: Target) -> Image {
    candidates(cx, slot, target).last().unwrap_or(Image::UNKNOWN)
}

fn candidates(cx: &State, slot: Slot, target: Target) -> impl Iterator<Item = Image> {
    let shared = cx.objects.get(slot).view.map(|(owner, _)| summary(cx, owner).samples);
    cx.objects.record(slot).candidates().iter().map(move |image| Image {
        samples: shared.or_else(|| samples(cx, target, image).hull()).unwrap_or(Span::ANY),
        ..*image
    })
}

/// Only an array's depth counts: a 2D image's may read as zero.
pub(crate) fn has_texels(target: Target, image: &Image) -> bool {
    image.has_area() == Yes && (target != Target::Array || image.depth.min > 0)
}

fn format(cx: &State, target: Target, image: &Image) -> Values {
    match (image.format, image.origin) {
        // WebGL maps this format to a sized one, and does not say which of the two is reported.
        (Some(gl::DEPTH_STENCIL), _) if cx.rules.has(Feature::Browser) != No => {
            Values::of_enums([gl::DEPTH_STENCIL, gl::DEPTH24_STENCIL8])
        }
        (Some(format), _) => Values::of_enums([format]),
        (None, Origin::Initial) if target == Target::Renderbuffer => {
            let rgba4 = cx.rules.has(Feature::InitialRgba4);
            Values::of_enums(
                [(gl::RGBA4, rgba4), (gl::RGBA, !rgba4)]
                    .iter()
                    .filter(|it| it.1 != No)
                    .map(|it| it.0),
            )
        }
        // The compatibility profile keeps the number 1 of GL 1.0, which GL 3.0 deprecates for RGBA.
        (None, Origin::Initial) => {
            let others = [(1, Feature::FixedFunction), (gl::R8, Feature::InitialR8)];
            let others = others.into_iter().filter(|it| cx.rules.has(it.1) != No).map(|it| it.0);
            Values::of_enums(others.chain([gl::RGBA]))
        }
        (None, _) => Span::ANY.into(),
    }
}

fn samples(cx: &State, target: Target, image: &Image) -> Values {
    let request = image.samples.min;
    match image.origin {
        // The sample count is listed among a proxy's zeroed state only from GL 4.4.
        Origin::Zeroed | Origin::ZeroedForMemory
            if !cx.rules.required.contains(PROXY_SILENT_ON_SAMPLES)
                && cx.rules.has(Feature::PagesOnly) == No =>
        {
            return Span::at_least(0).into();
        }
        Origin::Allocated if image.samples.known().is_none() => {}
        _ => return image.samples.into(),
    }
    if cx.rules.present.contains(SAMPLES_EXACT) || (request == 0 && target == Target::Renderbuffer)
    {
        return Span::exactly(request).into();
    }
    let Some(format) = image.format.and_then(Format::of) else { return image.samples.into() };
    let counts = cx.limits.counts(target, format);
    let by_format = cx.rules.has(Feature::FormatQuery) != No;
    let most = if by_format { i32::MAX } else { cx.limits.get(Limit::MaxSamples).max };
    let roundings = counts.roundings(request, most);
    let supported = counts.possible_in(roundings);
    // Where nothing is allocated, nothing says that the request is rounded to a supported count.
    let allocated = request > 0 && has_texels(target, image);
    let disputed = cx.rules.support(format, target.usage()) == Support::Disputed;
    match supported.hull() {
        Some(_) if allocated && !disputed => supported,
        Some(_) => roundings.into(),
        None => Span { min: request, max: most.max(request) }.into(),
    }
}

/// Zero for a component that the image lacks, and `present` for one that a required format has.
fn of_component(
    cx: &State,
    target: Target,
    image: &Image,
    component: Component,
    present: impl Fn(Format) -> Span,
) -> Values {
    let required = |format: &Format| {
        format.is_stored_as_named(cx.rules.support(*format, target.usage()), target.usage())
    };
    let format =
        image.format.and_then(Format::of).filter(required).filter(|format| !format.is_legacy());
    match (image.origin, format) {
        (Origin::Initial | Origin::Zeroed | Origin::ZeroedForMemory, _) => Span::ZERO,
        (Origin::Allocated, Some(format)) if !format.has(component) => Span::ZERO,
        (Origin::Allocated, Some(format)) if has_texels(target, image) => present(format),
        _ => Span::ANY,
    }
    .into()
}
