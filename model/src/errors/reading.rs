//! `glGetError`: judging it, and settling what it says about earlier calls.

use alloc::string::ToString;

use gloracle_spec::{Codes, Rule, gl, rules::*};

use super::{ErrorFlags, KnownCall, MOST_SUSPECTS, SinceRead, Suspect, rules_giving};
use crate::context::State;
use crate::knowledge::No;
use crate::outside::{Outside, forget};
use crate::state::{Doubt, Slot};
use crate::verdict::Call;
use crate::{Command, Finding, Reply, Returns, Storage, Verdict, browser, calls};

/// Running out of memory for less than this is a warning.
pub(crate) const SMALL_IMAGE_BYTES: u64 = 16 << 20;

#[inline]
pub(crate) fn read(cx: &mut State, observed: &Reply, verdict: &mut Verdict) {
    match *observed {
        _ if cx.lost => {}
        Reply::Int(0) => {
            verdict.judged = cx.errors.since_read.unseen();
            verdict.exercised = ERROR_NEEDS_CAUSE.into();
            all_clear(cx, verdict);
        }
        Reply::Int(error) => {
            verdict.judged = cx.errors.since_read.unseen().min(1);
            match error as u32 {
                gl::OUT_OF_MEMORY | gl::CONTEXT_LOST => state_undefined(cx, error as u32, verdict),
                browser::CONTEXT_LOST if cx.rules.present.contains(CONTEXT_MAY_BE_LOST) => {
                    verdict.exercised = CONTEXT_MAY_BE_LOST.into();
                    cx.errors.excuses.clear();
                    cx.lost = true;
                }
                error if cx.errors.possible().contains(error) => expected(cx, error, verdict),
                error => unexpected(cx, error, verdict),
            }
        }
        // Unseen, it may have returned any one error.
        _ => {
            cx.errors.owed = Codes::NONE;
            hide_from(cx, 0, verdict);
        }
    }
    let errors = &mut cx.current.errors;
    errors.last_read = cx.position;
    let since = &mut errors.since_read;
    (since.calls, since.storage_calls, since.queried) = (0, 0, 0);
    since.blamed = None;
}

/// `GL_NO_ERROR`: every call whose error cannot have been hidden succeeded.
#[inline]
fn all_clear(cx: &mut State, verdict: &mut Verdict) {
    if !cx.errors.suspects.is_empty() || !cx.errors.owed.is_empty() {
        suspects_passed(cx, verdict);
    }
    let State { current, objects, .. } = cx;
    for &(position, slot) in &current.errors.allocations {
        let record = objects.record_mut(slot);
        record.settle(position, true);
        if record.doubt == Doubt::Pending {
            record.doubt = Doubt::None;
        }
    }
    current.errors.allocations.clear();
    current.errors.largest_request = 0;
    if !current.errors.excuses.is_empty() {
        verdict.findings.extend(current.errors.excuses.drain(..).map(|(_, finding)| finding));
    }
}

fn suspects_passed(cx: &mut State, verdict: &mut Verdict) {
    let mut suspects = core::mem::take(&mut cx.errors.suspects);
    let owed = core::mem::take(&mut cx.errors.owed);
    let mut lost = None;
    for suspect in suspects.drain(..) {
        let Some(known) = suspect.known else { continue };
        let recent = suspect.position > cx.errors.last_read;
        match known.checks.broken.iter().next() {
            Some(rule) if recent => {
                verdict.findings.push(wrong_error(
                    cx,
                    rule,
                    known.call,
                    gl::NO_ERROR,
                    suspect.codes,
                ));
                follow_success(cx, &known);
            }
            Some(_) => lost = lost.or(Some(known.call)),
            None if suspect.hidden && !recent => {}
            None => {
                if known.checks.doubtful.contains(FORMAT_QUERY_SIZED) {
                    let (rule, codes) = (FORMAT_QUERY_SIZED, Codes::INVALID_ENUM);
                    let disputed = wrong_error(cx, rule, known.call, gl::NO_ERROR, codes);
                    verdict.findings.push(disputed.into_warning());
                }
                calls::family_of(&known.call.command).learn_rules(
                    cx,
                    &known.call.command,
                    known.checks.doubtful & cx.rules.required,
                    true,
                );
                let wrote = calls::writes::confirm(cx, known.call.position);
                if !wrote && is_last_call(cx, &known.call) && known.checks.unmodelled.is_empty() {
                    calls::family_of(&known.call.command).apply(
                        cx,
                        &known.call.command,
                        true,
                        &Reply::None,
                    );
                }
            }
        }
    }
    if !owed.is_empty() && verdict.violations().next().is_none() {
        let call = lost.unwrap_or(this_call(cx));
        verdict.findings.push(wrong_error(cx, ERROR_FIRST_KEPT, call, gl::NO_ERROR, owed));
    }
    cx.errors.suspects = suspects;
}

/// An error that some suspect may have raised.
#[inline]
fn expected(cx: &mut State, error: u32, verdict: &mut Verdict) {
    if cx.errors.suspects.len() > 1 {
        verdict.exercised = ERROR_FIRST_KEPT.into();
    }
    let Some(culprit) = cx.errors.take_culprit(error) else { return };
    match culprit.known {
        Some(KnownCall { call, checks, slot }) => {
            hide_from(cx, call.position + 1, verdict);
            if checks.passed() == No {
                return;
            }
            if let Some(slot) = slot {
                cx.objects.record_mut(slot).settle(call.position, false);
                // Samples that were read since are of the image before.
                cx.errors.excuses.retain(|(made_at, it)| {
                    *made_at != call.position || !it.call.function().is_probe()
                });
            }
            let reasons = rules_giving(&cx.rules, checks.doubtful, error);
            if reasons.len() == 1 && !checks.unmodelled.contains(error) {
                calls::family_of(&call.command).learn_rules(cx, &call.command, reasons, false);
            }
        }
        None => hide_from(cx, culprit.position, verdict),
    }
}

impl ErrorFlags {
    /// Takes one error from the suspects that can have raised it. If there are several, they are
    /// no longer told apart.
    #[inline]
    fn take_culprit(&mut self, error: u32) -> Option<Suspect> {
        if self.owed.contains(error) {
            self.owed = Codes::NONE;
        }
        let first = self.suspects.iter().position(|suspect| suspect.codes.contains(error))?;
        if self.suspects.len() == 1 && self.suspects[0].calls == 1 {
            return self.suspects.pop();
        }
        let mut culprit = self.suspects.remove(first);
        self.suspects.retain(|other| {
            if other.codes.contains(error) {
                culprit.absorb(other);
            }
            !other.codes.contains(error)
        });
        if culprit.calls > 1 {
            self.suspects.insert(first, Suspect { calls: culprit.calls - 1, ..culprit });
        }
        // A program that never drains the flags must not make the list grow.
        while self.suspects.len() > MOST_SUSPECTS {
            let second = self.suspects.remove(1);
            self.suspects[0].absorb(&second);
        }
        Some(culprit)
    }
}

/// An error that no call had cause for.
#[cold]
fn unexpected(cx: &mut State, error: u32, verdict: &mut Verdict) {
    let wrong_code = cx.errors.must_have_failed().next().copied();
    if let Some(KnownCall { call, checks, .. }) = wrong_code {
        let allowed = checks.failures(&cx.rules);
        let rule = checks.broken.iter().next().unwrap_or(ERROR_NEEDS_CAUSE);
        verdict.findings.push(wrong_error(cx, rule, call, error, allowed));
        cx.errors.suspects.retain(|suspect| suspect.position != call.position);
    } else {
        let SinceRead { calls, blamed, .. } = cx.errors.since_read;
        let (call, slot) = blamed.unwrap_or((this_call(cx), None));
        let doubts = cx.errors.suspects.iter().filter_map(|suspect| suspect.known);
        let doubted = doubts
            .filter(|known| known.call.position == call.position)
            .map(|known| known.checks.doubtful);
        let rule = doubted.flat_map(|rules| rules.iter()).next().unwrap_or(ERROR_NEEDS_CAUSE);
        verdict.findings.push(wrong_error(cx, rule, call, error, cx.errors.allowed()));
        match calls {
            0 => {}
            1 => lose_track(cx, &call, slot),
            _ => forget(cx, Outside::Everything),
        }
    }
    cx.errors.owed = Codes::NONE;
    hide_from(cx, 0, verdict);
}

#[cold]
fn state_undefined(cx: &mut State, error: u32, verdict: &mut Verdict) {
    verdict.exercised = OUT_OF_MEMORY.into();
    cx.lost = error == gl::CONTEXT_LOST;
    if cx.lost || cx.errors.largest_request < SMALL_IMAGE_BYTES {
        let call = cx.errors.since_read.blamed.map_or(this_call(cx), |(call, _)| call);
        let finding = wrong_error(cx, OUT_OF_MEMORY, call, error, cx.errors.allowed());
        // A call outside the model may have asked for any amount.
        if !cx.outside_calls {
            verdict.findings.push(finding.into_warning());
        }
    }
    cx.errors.owed = Codes::NONE;
    cx.errors.excuses.clear();
    hide_from(cx, 0, verdict);
    cx.objects.forget_all_images();
}

/// An error was returned, so those of the calls from `position` on may have been lost behind it.
#[inline]
fn hide_from(cx: &mut State, position: u64, verdict: &mut Verdict) {
    let errors = &mut cx.current.errors;
    for suspect in &mut errors.suspects {
        suspect.hidden |= suspect.position >= position;
    }
    while let Some((_, slot)) = errors.allocations.pop_if(|(made_at, _)| *made_at >= position) {
        cx.objects.record_mut(slot).doubt = Doubt::Hidden;
    }
    if !errors.excuses.is_empty() {
        let unprovable = errors.excuses.extract_if(.., |(made_at, _)| *made_at >= position);
        verdict.findings.extend(unprovable.map(|(_, finding)| finding.into_warning()));
    }
}

/// A call that had to fail went through.
fn follow_success(cx: &mut State, known: &KnownCall) {
    let allocates = known.slot.is_some() || Storage::of(&known.call.command).is_some();
    if !allocates && is_last_call(cx, &known.call) {
        calls::family_of(&known.call.command).apply(cx, &known.call.command, true, &Reply::None);
        cx.objects.forget_contents();
    } else {
        lose_track(cx, &known.call, known.slot);
    }
}

/// Forgets what a call would change, as it is no longer known whether it did.
fn lose_track(cx: &mut State, call: &Call, slot: Option<Slot>) {
    match (slot, call.command.function().returns()) {
        (Some(slot), _) => cx.objects.forget_image(slot),
        _ if Storage::of(&call.command).is_some() => cx.objects.forget_all_images(),
        (None, Returns::Nothing | Returns::Upload | Returns::NewNames(_)) => {
            forget(cx, Outside::Everything)
        }
        _ => {}
    }
}

fn is_last_call(cx: &State, call: &Call) -> bool {
    cx.errors.since_read.last_position == call.position
}

fn this_call(cx: &State) -> Call {
    Call { position: cx.position, command: Command::GetError }
}

fn wrong_error(cx: &State, rule: Rule, call: Call, error: u32, allowed: Codes) -> Finding {
    let observed = Command::GetError.spell_reply(error as i32);
    Finding { observed_at: cx.position, ..Finding::new(rule, call, observed, allowed.to_string()) }
}
