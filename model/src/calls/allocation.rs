//! What a storage call does to its object, and what its outcome says about the limits.

use arrayvec::ArrayVec;
use gloracle_spec::{Format, Limit, Limit::*, Rule, RuleSet, Support, gl, rules::*};

use super::storage::{Storage, Subject};
use super::texture;
use crate::checks::Checks;
use crate::context::State;
use crate::knowledge::{Maybe, No, Span, Truth, Yes};
use crate::state::{Binding, Image, Name, Origin, Slot, Target};
use crate::verdict::Call;
use crate::{Command, ObjectKind};

/// The object that a call for `kind` reaches; `Zero` if there is none.
#[inline]
pub(super) fn reached(cx: &State, subject: Subject, kind: Target) -> Binding {
    let named = |space, name| match cx.objects.name(space, name) {
        Name::Object(slot) if cx.objects.get(slot).target == kind.value() => Binding::Object(slot),
        Name::Unsure => Binding::Unknown,
        _ => Binding::Zero,
    };
    match subject {
        Subject::NamedRenderbuffer(name) => named(ObjectKind::Renderbuffer, name),
        Subject::NamedTexture(name) => named(ObjectKind::Texture, name),
        Subject::BoundRenderbuffer(target) | Subject::BoundTexture(target)
            if target == kind.value() =>
        {
            cx.bindings.reached(kind)
        }
        Subject::BoundTexture(target) if Target::of_proxy(target) == Some(kind) => {
            Binding::Object(cx.bindings.proxy(kind))
        }
        _ => Binding::Zero,
    }
}

/// Whether the sample count is within the format's own limit.
#[inline(always)]
pub(super) fn within_format_limit(cx: &State, call: &Storage) -> Truth {
    let own = |format| cx.limits.largest_samples(&cx.rules, call.kind, format).admits(call.samples);
    let general = |format| cx.limits.lowest_sample_limit(call.kind, format).admits(call.samples);
    match Format::of(call.format)
        .map(|format| (format, cx.rules.support(format, call.kind.usage())))
    {
        // A bad format has no limit of its own, so a driver may apply a general one first.
        Some((format, Support::Refused)) => general(format).or(Maybe),
        // The query and the storage call may each read a disputed text their own way.
        Some((format, Support::Disputed)) => own(format).or(general(format).and(Maybe)),
        Some((format, _)) => own(format),
        None if cx.rules.vendor_meaning(call.format) != No => Truth::at_least(call.samples <= 0),
        None => cx.limits.get(MaxSamples).admits(call.samples).or(Maybe),
    }
}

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
        format: Some(storage.format),
        fixed_locations: storage.fixed_locations.into(),
        immutable: storage.immutable.into(),
        bits: [None; 6],
    };
    if storage.is_proxy() {
        let results = proxy_results(cx, storage, image);
        cx.objects.record_mut(slot).attempt(call, passed, checks.suspects(), &results);
    } else {
        cx.objects.record_mut(slot).attempt(call, passed, checks.suspects(), &[image]);
    }
    if passed != No {
        cx.objects.touch();
        cx.current.errors.note_allocation(&cx.objects, call.position, slot, storage);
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
pub(super) fn remarks(cx: &State, call: &Storage) -> RuleSet {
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

/// Learns that `rules`, which were in doubt for `command`, held or did not.
pub(crate) fn learn(cx: &mut State, command: &Command, rules: RuleSet, held: bool) {
    if let (Command::ActiveTexture { texture }, true) =
        (*command, rules.contains(ACTIVE_TEXTURE_UNIT))
    {
        // With texture coordinate sets, a unit may exist beyond the limit.
        if !held || cx.rules.has(gloracle_spec::Feature::FixedFunction) == No {
            let units = texture.wrapping_sub(gl::TEXTURE0).wrapping_add(1) as i32;
            cx.limits.learn(MaxCombinedTextureImageUnits, units, held);
        }
    }
    // A proxy raises no error whether or not it fits.
    let Some(call) = Storage::of(command).filter(|call| !(held && call.is_proxy())) else { return };
    for rule in rules.iter() {
        if let Some((limit, value)) = limit_behind(rule, &call) {
            cx.limits.learn(limit, value, held);
        } else if let (RB_SAMPLES_FORMAT | TEX_SAMPLES_FORMAT, Some(format)) =
            (rule, Format::of(call.format))
        {
            let local = &mut cx.current;
            if held {
                local.limits.counts_mut(call.kind, format).largest.learn(call.samples, true);
            } else {
                local.limits.learn_largest_below(&local.rules, call.kind, format, call.samples);
            }
        }
    }
}

fn limit_behind(rule: Rule, call: &Storage) -> Option<(Limit, i32)> {
    let size = call.width.max(call.height);
    Some(match rule {
        RB_SIZE_WITHIN_LIMIT => (MaxRenderbufferSize, size),
        TEX_SIZE_WITHIN_LIMIT => (MaxTextureSize, size),
        TEX_LAYERS_WITHIN_LIMIT => (MaxArrayTextureLayers, call.depth),
        RB_SAMPLES_MAX | TEX_SAMPLES_MAX => (MaxSamples, call.samples),
        RB_SAMPLES_INTEGER | TEX_SAMPLES_INTEGER => (MaxIntegerSamples, call.samples),
        TEX_SAMPLES_COLOR => (MaxColorTextureSamples, call.samples),
        TEX_SAMPLES_DEPTH => (MaxDepthTextureSamples, call.samples),
        _ => return None,
    })
}
