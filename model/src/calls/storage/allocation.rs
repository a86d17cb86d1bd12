//! What a storage call does to its object.

use arrayvec::ArrayVec;
use gloracle_spec::{Limit::*, RuleSet, rules::*};

use super::call::Storage;
use super::subject::reached;
use super::texture;
use crate::checks::Checks;
use crate::context::State;
use crate::knowledge::{Maybe, No, Span, Yes};
use crate::state::{Binding, Image, Origin, Slot, Target};
use crate::verdict::Call;

/// The effect of a storage call. Returns the object that it was made on, if that is known.
#[inline]
pub(crate) fn allocate(
    cx: &mut State,
    call: &Call,
    storage: &Storage,
    checks: &Checks,
    modelled: bool,
) -> Option<Slot> {
    let passed = checks.passed();
    let slot = match reached(cx, storage.subject, storage.kind) {
        Binding::Object(slot) => slot,
        Binding::Unknown if passed != No => {
            cx.objects.forget_images(storage.kind.space());
            return None;
        }
        _ => return None,
    };
    if !modelled {
        cx.objects.forget_image(slot);
        return Some(slot);
    }
    let image = Image {
        origin: Origin::Allocated,
        born: call.position,
        width: Span::exactly(storage.width),
        height: Span::exactly(storage.height),
        // The text leaves open whether a 2D image's depth stays zero or becomes one.
        depth: if storage.kind == Target::Array {
            Span::exactly(storage.depth)
        } else {
            Span { min: 0, max: 1 }
        },
        samples: Span::at_least(storage.samples),
        request: storage.samples,
        format: Some(storage.format),
        fixed_locations: (storage.fixed_locations != 0).into(),
        raw_truth: storage.fixed_locations.max(1),
        immutable: storage.immutable.into(),
        implicit: storage.suffixed.into(),
        ..Image::UNKNOWN
    };
    if storage.is_proxy() {
        let results = proxy_results(cx, storage, image);
        cx.objects.record_mut(slot).attempt(call, passed, checks.suspects(), &results);
    } else {
        cx.objects.record_mut(slot).attempt(call, passed, checks.suspects(), &[image]);
    }
    if passed != No {
        cx.objects.touch();
        cx.current.errors.note_allocation(&cx.objects, call.position, slot, storage.bytes());
    }
    Some(slot)
}

fn proxy_results(cx: &State, storage: &Storage, image: Image) -> ArrayVec<Image, 2> {
    let fits = texture::image_checks(cx, storage).under(&cx.rules).passed();
    let zeroed = Image {
        origin: if fits == Yes { Origin::ZeroedForMemory } else { Origin::Zeroed },
        born: image.born,
        fixed_locations: Maybe,
        ..Image::INITIAL
    };
    let fitting = (fits != No).then_some(Image { immutable: No, ..image });
    fitting.into_iter().chain([zeroed]).collect()
}

/// The rules that bear on a storage call without making it fail.
pub(crate) fn remarks(cx: &State, call: &Storage) -> RuleSet {
    let at = |limit, value| cx.limits.get(limit).known() == Some(value);
    let at_limit = at(MaxTextureSize, call.width.max(call.height)) || at(MaxSamples, call.samples);
    let mut remarks = match call.kind {
        Target::Renderbuffer => {
            RuleSet::of(&[RB_STATE, RB_SAMPLES_ROUNDED, SAMPLES_EXACT, CONTENTS_UNDEFINED])
        }
        _ if !call.is_proxy() => {
            RuleSet::of(&[TEX_STATE, TEX_SAMPLES_ROUNDED, SAMPLES_EXACT, CONTENTS_UNDEFINED])
        }
        _ => match texture::image_checks(cx, call).under(&cx.rules).passed() {
            Yes => PROXY_STATE.into(),
            Maybe => RuleSet::of(&[PROXY_SILENT, PROXY_STATE, PROXY_ZEROED]),
            No => RuleSet::of(&[PROXY_SILENT, PROXY_ZEROED]),
        },
    };
    if remarks.contains(PROXY_SILENT) && texture::has_too_many_samples(cx, call) {
        remarks |= PROXY_SILENT_ON_SAMPLES.into();
    }
    if at_limit && call.kind != Target::Renderbuffer {
        remarks |= TEX_AT_LIMIT.into();
    }
    remarks
}
