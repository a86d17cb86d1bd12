//! The checks of `glRenderbufferStorageMultisample` and its relatives.

use gloracle_spec::{Feature, Format, Limit::*, RuleSet, Usage, gl, rules::*};

use super::call::{Storage, Subject};
use super::format_limit::within_format_limit;
use super::subject::is_bound;
use crate::ObjectKind;
use crate::checks::Checks;
use crate::context::State;
use crate::knowledge::{No, Truth};

#[inline(always)]
pub(crate) fn checks(cx: &State, call: &Storage) -> Checks {
    let at_most = |limit, value| cx.limits.get(limit).admits(value);
    let integer = Truth::from(Format::of(call.format).is_some_and(Format::is_integer));
    let checks = subject_checks(cx, call.subject)
        .require(RB_FORMAT_RENDERABLE, cx.rules.renderable(call.format, Usage::Renderbuffer))
        .require(RB_SIZE_NOT_NEGATIVE, call.width >= 0 && call.height >= 0)
        .require(RB_SIZE_WITHIN_LIMIT, at_most(MaxRenderbufferSize, call.width.max(call.height)))
        .require(RB_SAMPLES_NOT_NEGATIVE, call.samples >= 0)
        .require(RB_SAMPLES_MAX, at_most(MaxSamples, call.samples))
        .require(RB_SAMPLES_INTEGER, integer.implies(at_most(MaxIntegerSamples, call.samples)))
        .require(RB_INTEGER_ONE_SAMPLE, integer.implies(call.samples <= 1))
        .require(RB_INTEGER_SINGLE_SAMPLED, integer.implies(call.samples <= 0))
        .require(RB_SAMPLES_FORMAT, within_format_limit(cx, call))
        .require(
            RB_DEPTH_STENCIL_SINGLE_SAMPLED,
            call.format != gl::DEPTH_STENCIL || call.samples <= 0,
        );
    if call.suffixed { implicit_checks(cx, call, checks) } else { checks }
}

/// The render-to-texture extension has `GL_MAX_SAMPLES` for its limit, and leaves open whether the
/// lower limits of some formats in ES 3 bind its call.
#[cold]
fn implicit_checks(cx: &State, call: &Storage, core: Checks) -> Checks {
    let by_format = RuleSet::of(&[RB_SAMPLES_FORMAT, RB_INTEGER_SINGLE_SAMPLED]);
    match cx.limits.get(MaxSamples).admits(call.samples) {
        _ if cx.rules.has(Feature::RenderToTexture) == No => core,
        No => core.without(by_format).require(IMPLICIT_SAMPLES_MAX, false),
        within => core.soften(by_format).require(IMPLICIT_SAMPLES_MAX, within),
    }
}

/// That a storage call or a query reaches a renderbuffer.
#[inline]
pub(crate) fn subject_checks(cx: &State, subject: Subject) -> Checks {
    match subject {
        Subject::NamedRenderbuffer(name) => Checks::new()
            .require(RB_NAMED_EXISTS, cx.objects.name(ObjectKind::Renderbuffer, name).is_object()),
        _ => Checks::new()
            .require(RB_TARGET, subject == Subject::BoundRenderbuffer(gl::RENDERBUFFER))
            .require(RB_BOUND, is_bound(cx.bindings.renderbuffer)),
    }
}
