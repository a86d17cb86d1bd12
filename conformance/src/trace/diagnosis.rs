//! Who is at fault: sorts what the model concludes into violations, mistakes and risks.

use std::rc::Rc;

use gloracle_model::{
    Answer, Availability, Command, Context, Finding, Refusal, Reply, Severity, Storage, allowed,
};
use gloracle_spec::{Codes, Dialect, Limit, Rule, RuleSet, gl, rules::*};
use rustc_hash::FxHashMap;

use super::contexts::{ThreadHints, TraceContext};
use super::entries::{Entry, Key};
use super::group::Group;
use super::identity::{Judgement, TOO_OLD};
use super::report::TraceReport;
use crate::advice::{advice, call_to_use, scene};
use crate::report::cause_name;

const MOST_CACHED: usize = 4096;
/// Judging again by every other rulebook is slow, so it is done for this many kinds of violation.
const MOST_EXPLAINED: usize = 100;

pub(super) struct Place<'a> {
    pub(super) line: u64,
    pub(super) group: &'a Group,
    pub(super) judgement: &'a Judgement,
}

#[derive(Default)]
pub(super) struct Diagnosis {
    pub(super) report: TraceReport,
    /// Whether any storage call may have failed, which is when draws are worth a look.
    has_suspects: bool,
    last_judgement: Option<Rc<Judgement>>,
    /// The rules that a storage call may break on the least device of a dialect.
    portability: FxHashMap<(Dialect, Command), RuleSet>,
    least_devices: FxHashMap<Dialect, Context>,
}

impl Diagnosis {
    #[inline]
    pub(super) fn call(
        &mut self,
        line: u64,
        group: &mut Group,
        judgement: &Rc<Judgement>,
        command: Command,
        reply: Reply,
    ) {
        let storage = Storage::of(&command);
        let code = if let Reply::Int(value) = reply { value as u32 } else { 0 };
        let is_read = command == Command::GetError;
        self.report.verbose |= is_read && reply == Reply::Int(0);
        self.report.storage_calls += u64::from(storage.is_some());
        if storage.is_some()
            && self.last_judgement.as_ref().is_none_or(|last| !Rc::ptr_eq(last, judgement))
        {
            self.report.note_rules(judgement);
            self.last_judgement = Some(judgement.clone());
        }
        let cause = (is_read && code != 0).then(|| group.model.cause_of(code)).flatten();
        let lacking = storage.is_some()
            && allowed(&group.model, &command).availability == Availability::Unavailable;
        // What a no-error context's `glGetError` returns says nothing.
        let verdict = group.call(
            line,
            command,
            if is_read && judgement.excuse.is_some() { Reply::None } else { reply },
        );
        let place = Place { line, group, judgement };
        if judgement.excuse == Some(TOO_OLD) {
            return;
        }
        if judgement.excuse.is_none() {
            self.report.judged += verdict.judged;
            verdict.findings.into_iter().for_each(|finding| self.finding(&place, finding));
        }
        let refused_use = verdict.broken.contains(FB_USED_COMPLETE)
            && self.blame_allocations(
                &place,
                BOTH,
                true,
                &format!("{} fails", command.function().name()),
            );
        match command {
            _ if lacking => self.mistake(&place, command, line, CALL_AVAILABLE.into(), true),
            _ if !verdict.broken.is_empty() && !refused_use => {
                self.mistake(&place, command, line, verdict.broken, true)
            }
            Command::GetError if code == gl::INVALID_FRAMEBUFFER_OPERATION => {
                self.blame_allocations(
                    &place,
                    BOTH,
                    true,
                    "glGetError returns GL_INVALID_FRAMEBUFFER_OPERATION",
                );
            }
            Command::CheckFramebufferStatus { target }
                if code != 0 && code != gl::FRAMEBUFFER_COMPLETE && self.has_suspects =>
            {
                let shows_failure = matches!(
                    code,
                    gl::FRAMEBUFFER_INCOMPLETE_ATTACHMENT | gl::FRAMEBUFFER_INCOMPLETE_MULTISAMPLE
                );
                self.blame_allocations(
                    &place,
                    &[target],
                    shows_failure,
                    &format!("the framebuffer is {}", command.spell_reply(code as i32)),
                );
            }
            _ if storage.is_some_and(|it| !it.is_proxy()) => {
                self.risk(&place, command, verdict.exercised)
            }
            _ => {}
        }
        self.has_suspects |= storage.is_some() && !verdict.exercised.is_empty();
        if let Some(Refusal { call, position, rules, certain, .. }) =
            cause.filter(|it| it.certain || asks_much(&group.model, it))
            && !rules.contains(FB_USED_COMPLETE)
        {
            self.mistake(&place, call, position, rules, certain);
            self.follow(
                &call,
                rules,
                position,
                line,
                format!("glGetError returns {}", command.spell_reply(code as i32)),
            );
        }
    }

    /// A draw into a framebuffer that a failed allocation left incomplete draws nothing.
    #[inline]
    pub(super) fn draw(&mut self, place: &Place<'_>, function: &str) {
        if self.has_suspects
            && !place.group.model.failed_attachments(gl::DRAW_FRAMEBUFFER).is_empty()
        {
            let status = allowed(
                &place.group.model,
                &Command::CheckFramebufferStatus { target: gl::DRAW_FRAMEBUFFER },
            )
            .answer;
            if matches!(status, Answer::OneOf(statuses) if !statuses.contains(gl::FRAMEBUFFER_COMPLETE as i32))
            {
                self.blame_allocations(
                    place,
                    &[gl::DRAW_FRAMEBUFFER],
                    false,
                    &format!("{function} draws nothing, as the framebuffer is incomplete"),
                );
            }
        }
    }

    /// Ties `effect` to the failed allocations behind it, and returns whether there are any. If it
    /// `shows_failure`, an allocation that only may have failed is taken to have.
    fn blame_allocations(
        &mut self,
        place: &Place<'_>,
        targets: &[u32],
        shows_failure: bool,
        effect: &str,
    ) -> bool {
        let mut refusals: Vec<_> = targets
            .iter()
            .flat_map(|&target| place.group.model.failed_attachments(target))
            .collect();
        let any_certain = refusals.iter().any(|refusal| refusal.certain);
        refusals.retain(|it| {
            it.certain
                || (shows_failure && !any_certain && asks_much(&place.group.model, it))
                || self.report.mistakes.has(&key(&it.call, it.rules))
        });
        for Refusal { call, position, rules, certain, .. } in
            refusals.iter().copied().filter(|it| !it.rules.is_empty())
        {
            self.mistake(place, call, position, rules, certain);
            self.follow(&call, rules, position, place.line, effect.into());
        }
        !refusals.is_empty()
    }

    fn follow(&mut self, call: &Command, rules: RuleSet, position: u64, line: u64, effect: String) {
        let entry =
            self.report.mistakes.get(&key(call, rules)).filter(|entry| entry.lines[0] == position);
        if let Some(entry) = entry.filter(|it| {
            it.effects.len() < 4 && it.effects.iter().all(|(_, known)| *known != effect)
        }) {
            entry.effects.push((line, effect));
        }
    }

    fn mistake(
        &mut self,
        place: &Place<'_>,
        call: Command,
        line: u64,
        rules: RuleSet,
        certain: bool,
    ) {
        let (model, dialect) = (&place.group.model, place.judgement.dialects[0]);
        let Some(rule) = main_rule(rules, dialect) else { return };
        let key = key(&call, rules);
        let (entry, counted) = self.report.mistakes.add(key.clone(), line, || {
            let codes = rules
                .iter()
                .filter_map(|rule| rule.consequence(dialect))
                .fold(Codes::NONE, |codes, it| codes | it.0);
            let outcome = if codes.is_empty() {
                "the context has no such call".into()
            } else {
                format!("fails with {codes}")
            };
            Entry { outcome, ..Entry::new(call, rule, dialect) }
        });
        let Some(entry) = entry else { return };
        entry.certain |= certain;
        // The limits may have been queried since the call.
        if entry.lines[0] == line {
            entry.advice = if rule == CALL_AVAILABLE {
                Some(call_to_use(dialect, call.function()))
            } else {
                advice(model, &call, rules)
            };
        }
        if counted {
            self.report.risks.withdraw(&key, line);
        }
    }

    /// `doubted` are the rules that the call may break on this device.
    fn risk(&mut self, place: &Place<'_>, call: Command, doubted: RuleSet) {
        let own = place.judgement.dialects[0];
        let bare = Dialect::new(own.rulebook());
        let dialect = if bare.offers(call.function().needs()) { bare } else { own };
        if self.portability.len() >= MOST_CACHED {
            self.portability.clear();
        }
        let least = self.least_devices.entry(dialect).or_insert_with(|| Context::new(dialect));
        let rules = *self.portability.entry((dialect, call)).or_insert_with(|| {
            let may = allowed(&scene(least.clone(), &call), &call);
            may.broken | may.doubtful
        });
        let Some(rule) = main_rule(rules, dialect) else { return };
        let outcome = if (doubted & rules).is_empty() {
            "works here, but is not guaranteed"
        } else {
            "is not guaranteed, and may have failed here"
        };
        let new = || Entry {
            outcome: outcome.into(),
            advice: advice(least, &call, rules),
            ..Entry::new(call, rule, dialect)
        };
        self.report.risks.add(key(&call, rules), place.line, new);
    }

    fn finding(&mut self, place: &Place<'_>, finding: Finding) {
        let judgement = place.judgement;
        let doubt = match finding.rule {
            LIMIT_MINIMUM if !judgement.claimed => {
                Some("the trace does not show that the driver claims this version")
            }
            _ if judgement.maybe_older => {
                Some("the context may be OpenGL ES 2.0, which has no rulebook")
            }
            _ if finding.severity == Severity::Warning && finding.rule != OUT_OF_MEMORY => {
                Some("the image may have run out of memory, and no glGetError rules that out")
            }
            _ => None,
        };
        let is_violation = finding.severity == Severity::Violation && doubt.is_none();
        let about = Storage::of(&finding.storage.map_or(finding.call, |it| it.1));
        let key = Key::Finding(cause_name(&finding), about.map(|it| (it.format, it.samples)));
        let explain = is_violation && self.report.violations.len() < MOST_EXPLAINED;
        let entries =
            if is_violation { &mut self.report.violations } else { &mut self.report.warnings };
        entries.add(key, finding.position, || Entry {
            allowed_by: explain
                .then(|| place.group.allowed_by(&finding, &judgement.dialects))
                .flatten(),
            outcome: doubt.unwrap_or_default().into(),
            finding: Some(finding.clone()),
            ..Entry::new(finding.call, finding.rule, judgement.dialects[0])
        });
    }

    pub(super) fn last_look(&mut self, context: &TraceContext) {
        let Some(judgement) = &context.judgement else { return };
        let group = &mut *context.group.borrow_mut();
        group.switch_to(context.id);
        if self.last_judgement.is_none() {
            self.report.note_rules(judgement);
        }
        for finding in group.model.unconfirmed().into_iter().filter(|_| judgement.excuse.is_none())
        {
            self.finding(&Place { line: finding.position, group, judgement }, finding);
        }
    }

    pub(super) fn finish(mut self, hints: &ThreadHints, captured: bool) -> TraceReport {
        let names_clash = self.report.violations.iter().any(|entry| entry.rule == NAME_FRESH);
        self.report.captured = captured;
        self.report.maybe_threads = hints.displaced;
        if hints.displaced && (hints.evidence || names_clash) {
            self.report.doubt_everything();
        }
        self.report
    }
}

const BOTH: &[u32] = &[gl::DRAW_FRAMEBUFFER, gl::READ_FRAMEBUFFER];
const SIZE_RULES: RuleSet = RuleSet::of(&[
    RB_SIZE_WITHIN_LIMIT,
    TEX_SIZE_WITHIN_LIMIT,
    TEX_LAYERS_WITHIN_LIMIT,
    RB_SIZE_NOT_NEGATIVE,
    TEX_SIZE_NOT_NEGATIVE,
]);
const SAMPLE_LIMITS: RuleSet = RuleSet::of(&[
    RB_SAMPLES_MAX,
    RB_SAMPLES_INTEGER,
    RB_SAMPLES_FORMAT,
    RB_INTEGER_ONE_SAMPLE,
    TEX_SAMPLES_MAX,
    TEX_SAMPLES_COLOR,
    TEX_SAMPLES_DEPTH,
    TEX_SAMPLES_INTEGER,
    TEX_SAMPLES_FORMAT,
]);

/// Calls that are wrong in the same way are one entry, though a window is resized between them.
fn key(call: &Command, rules: RuleSet) -> Key {
    let function = call.function();
    match Storage::of(call) {
        Some(storage) => Key::Storage(
            function,
            storage.format,
            storage.samples,
            rules - SAMPLE_LIMITS - SIZE_RULES,
            !(rules & SIZE_RULES).is_empty(),
        ),
        None => Key::Other(function, rules),
    }
}

/// Whether a call that only may have failed asks for more than the device is known to have. One
/// that is in doubt merely for its format is too weak a lead to be blamed.
fn asks_much(model: &Context, refusal: &Refusal) -> bool {
    let known = *model.limit(Limit::MaxSamples).start();
    Storage::of(&refusal.call)
        .is_some_and(|it| it.samples > known || !(refusal.rules - SAMPLE_LIMITS).is_empty())
}

fn main_rule(rules: RuleSet, dialect: Dialect) -> Option<Rule> {
    rules.iter().find(|rule| rule.consequence(dialect).is_some()).or(rules.iter().next())
}
