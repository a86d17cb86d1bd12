//! `glCheckFramebufferStatus`, whose answer is the set of statuses that a driver may report.

use alloc::string::ToString;

use gloracle_spec::{Codes, RuleSet, gl, rules::*};

use super::completeness::{checks, pending_allocation, seen_complete};
use crate::calls::family::{Expected, Family, Judge};
use crate::calls::targets;
use crate::checks::Checks;
use crate::context::State;
use crate::knowledge::{No, Yes};
use crate::state::{Framebuffer, Which};
use crate::{Answer, Command};

pub(crate) struct Status;

fn subject(command: &Command) -> Which {
    match *command {
        Command::CheckNamedFramebufferStatus { framebuffer, .. } => Which::Named(framebuffer),
        _ => Which::Bound(command.words()[0]),
    }
}

fn target(command: &Command) -> u32 {
    command.words().last().copied().unwrap_or_default()
}

impl Family for Status {
    fn checks(&self, cx: &State, command: &Command) -> Checks {
        let known_target = targets::framebuffer_checks(target(command)).passed();
        targets::which_checks(cx, subject(command)).require(FB_TARGET, known_target)
    }

    fn expected(&self, cx: &State, command: &Command) -> Expected {
        expected(cx, subject(command))
    }

    fn answer(&self, cx: &State, command: &Command) -> (Answer, RuleSet) {
        let Some((statuses, rule)) = self.expected(cx, command) else {
            return (Answer::Anything, RuleSet::EMPTY);
        };
        (Answer::OneOf(statuses), suspects(cx, subject(command)) | rule.into())
    }

    fn learn(&self, cx: &mut State, status: i32, agrees: bool, judge: &mut Judge<'_>) {
        let (which, complete) =
            (subject(&judge.call.command), status as u32 == gl::FRAMEBUFFER_COMPLETE);
        let suspects = suspects(cx, which);
        judge.verdict.exercised |= suspects;
        let other_causes = cx.rules.codes(suspects - FB_SAME_REQUEST.into());
        if agrees && (cx.rules.codes(suspects) - other_causes).contains(status as u32) {
            let observed = judge.call.command.spell_reply(status);
            judge.warning(FB_SAME_REQUEST, observed, Codes::FRAMEBUFFER_COMPLETE.to_string());
        }
        if !agrees && may_be_an_extensions(cx, which, status as u32) {
            judge.verdict.findings.pop();
        } else if let Some(position) = pending_allocation(cx, which).filter(|_| !agrees)
            && let Some(finding) = judge.verdict.findings.pop()
        {
            cx.errors.excuse(position, finding);
        }
        let revision = cx.objects.revision();
        if let Some(framebuffer) = cx.framebuffers.get_mut(which) {
            framebuffer.seen_complete = Some((revision, complete));
        } else if cx.framebuffers.name_of(which) == Some(0) {
            cx.framebuffers.window.exists = complete.into();
        }
    }
}

/// Extensions have statuses of their own, for what their calls and parameters have set up.
fn may_be_an_extensions(cx: &State, which: Which, status: u32) -> bool {
    let is_touched =
        |it: &Framebuffer| it.others_unknown || it.slots().any(|slot| cx.objects.get(slot).tuned);
    cx.rules.vendor_meaning(status) != No && cx.framebuffers.get(which).is_some_and(is_touched)
}

fn expected(cx: &State, which: Which) -> Expected {
    let Some(framebuffer) = cx.framebuffers.get(which) else {
        // The window system may take a surface away, or give one, between any two calls.
        let statuses = Codes::FRAMEBUFFER_COMPLETE | cx.rules.codes(FB_DEFAULT_EXISTS.into());
        let rule = if cx.rules.present.contains(FB_DEFAULT_EXISTS) {
            FB_DEFAULT_EXISTS
        } else {
            FB_STATUS
        };
        return (cx.framebuffers.name_of(which)? == 0).then(|| (statuses.into(), rule));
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
fn suspects(cx: &State, which: Which) -> RuleSet {
    cx.framebuffers.get(which).map(|it| checks(cx, it).suspects()).unwrap_or_default()
}
