//! The checks of `glTexImage*Multisample` and of immutable multisample storage.

use gloracle_spec::{Codes, Feature, Format, Limit::*, RuleSet, Usage, rules::*};

use super::call::{Storage, Subject};
use super::format_limit::within_format_limit;
use super::subject::{has_target, is_bound, reached};
use crate::ObjectKind;
use crate::checks::Checks;
use crate::context::State;
use crate::knowledge::{Maybe, No, Truth, Yes};
use crate::state::{Binding, Target};

/// The minimum of `GL_MAX_3D_TEXTURE_SIZE`, a limit that the model does not follow.
pub(crate) const LEAST_3D_SIZE: i32 = 256;
const SIZE_LIMITS: RuleSet = RuleSet::of(&[TEX_SIZE_WITHIN_LIMIT, TEX_LAYERS_WITHIN_LIMIT]);
const NONSENSE: RuleSet = RuleSet::of(&[
    TEX_SAMPLES_NOT_ZERO,
    TEX_SAMPLES_NOT_NEGATIVE,
    TEX_SIZE_NOT_NEGATIVE,
    TEX_LAYERS_NOT_NEGATIVE,
]);
const SAMPLE_LIMITS: RuleSet = RuleSet::of(&[
    TEX_SAMPLES_MAX,
    TEX_SAMPLES_COLOR,
    TEX_SAMPLES_DEPTH,
    TEX_SAMPLES_INTEGER,
    TEX_SAMPLES_FORMAT,
]);

#[inline]
pub(crate) fn checks(cx: &State, call: &Storage) -> Checks {
    if call.is_proxy() && cx.rules.has(Feature::TexImage) != No {
        proxy_checks(cx, call)
    } else {
        object_checks(cx, call, image_checks(cx, call))
    }
}

/// That the image is one that the device supports.
#[inline]
pub(crate) fn image_checks(cx: &State, call: &Storage) -> Checks {
    let at_most = |limit, value| cx.limits.get(limit).admits(value);
    let is =
        |quality: fn(Format) -> bool| Truth::from(Format::of(call.format).is_some_and(quality));
    let renderable = cx.rules.renderable(call.format, Usage::Texture);
    let color = renderable.and(is(Format::is_color));
    let depth_or_stencil = renderable.and(!is(Format::is_color));
    // An extension's unsized format is in no table of base formats.
    let is_base_format =
        is(|format| !format.is_sized() && !format.is_compressed()).and(renderable.or(Maybe));
    let immutable = Truth::from(call.immutable);
    Checks::new()
        .require(TEX_FORMAT_RENDERABLE, renderable)
        .require(TEX_SIZE_NOT_NEGATIVE, call.width >= 0 && call.height >= 0)
        .require(TEX_SIZE_WITHIN_LIMIT, at_most(MaxTextureSize, call.width.max(call.height)))
        .require(TEX_LAYERS_NOT_NEGATIVE, call.depth >= 0)
        .require(TEX_LAYERS_WITHIN_LIMIT, at_most(MaxArrayTextureLayers, call.depth))
        .require(TEX_SAMPLES_NOT_NEGATIVE, call.samples >= 0)
        .require(TEX_SAMPLES_NOT_ZERO, call.samples != 0)
        .require(TEX_SAMPLES_MAX, at_most(MaxSamples, call.samples))
        .require(TEX_SAMPLES_COLOR, color.implies(at_most(MaxColorTextureSamples, call.samples)))
        .require(
            TEX_SAMPLES_DEPTH,
            depth_or_stencil.implies(at_most(MaxDepthTextureSamples, call.samples)),
        )
        .require(
            TEX_SAMPLES_INTEGER,
            is(Format::is_integer).implies(at_most(MaxIntegerSamples, call.samples)),
        )
        .require(TEX_SAMPLES_FORMAT, within_format_limit(cx, call))
        .require(
            STORAGE_SIZE_POSITIVE,
            immutable.implies(![call.width, call.height, call.depth].contains(&0)),
        )
        .require(STORAGE_FORMAT_SIZED, immutable.implies(!is_base_format))
        .unless(within_3d_limit(cx, call), Codes::INVALID_VALUE)
}

#[inline]
fn within_3d_limit(cx: &State, call: &Storage) -> bool {
    cx.rules.has(Feature::ArraySizeLimit) == Yes
        || call.kind != Target::Array
        || call.width.max(call.height).max(call.depth) <= LEAST_3D_SIZE
}

/// That the call reaches a texture that may take the image.
#[inline]
fn object_checks(cx: &State, call: &Storage, image: Checks) -> Checks {
    let texture = reached(cx, call.subject, call.kind);
    // An extension's parameter, such as the one that makes it sparse, may narrow what it takes.
    let tuned = texture.slot().is_some_and(|slot| cx.objects.get(slot).tuned);
    let image = image.unless(!tuned, Codes::INVALID_VALUE | Codes::INVALID_OPERATION);
    let mutable = match texture {
        Binding::Object(slot) => !cx.objects.record(slot).immutable(),
        Binding::Zero => true.into(),
        Binding::Unknown => Maybe,
    };
    match call.subject {
        Subject::NamedTexture(name) => {
            let name = cx.objects.name(ObjectKind::Texture, name);
            image
                .require(TEX_NAMED_EXISTS, name.is_object())
                .require(TEX_NAMED_TARGET, has_target(cx, name, call.target()))
        }
        subject if subject == Subject::BoundTexture(call.target()) => {
            let bound = is_bound(cx.bindings.get(call.kind));
            image.require(STORAGE_NOT_DEFAULT, bound.or(!call.immutable))
        }
        _ => image.require(TEX_TARGET, false),
    }
    .require(TEX_MUTABLE, mutable)
}

/// A proxy answers "too large" by reading as zero, not by an error.
fn proxy_checks(cx: &State, call: &Storage) -> Checks {
    let image = image_checks(cx, call).under(&cx.rules);
    // "If the image would not be supported, no error is generated" can be read to cover these too.
    let image = image.soften(NONSENSE);
    let limits = SIZE_LIMITS | SAMPLE_LIMITS;
    let mut silenced = SIZE_LIMITS;
    if cx.rules.required.contains(PROXY_SILENT_ON_SAMPLES) {
        silenced |= SAMPLE_LIMITS;
    }
    if !cx.rules.required.contains(PROXY_SILENT) {
        image.soften(image.broken)
    } else if (image.suspects() & limits).is_empty() {
        image
    } else {
        // Beyond a limit it is "not supported", which a driver may notice before any other fault.
        image.without(silenced).soften(image.broken - silenced)
    }
}

pub(crate) fn has_too_many_samples(cx: &State, call: &Storage) -> bool {
    !(image_checks(cx, call).under(&cx.rules).suspects() & SAMPLE_LIMITS).is_empty()
}
