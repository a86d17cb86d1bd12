//! Who is at fault: sorts what the model concludes into violations, mistakes, risks and warnings.

mod causes;
mod ends;
mod findings;
mod framebuffers;
mod messages;
mod portability;
mod probing;
mod refusals;
mod standings;
mod stories;
mod transfers;

use std::rc::Rc;

use gloracle_model::{Command, Function, Kind, ObjectKind, Reply, Returns, Storage, Verdict};
use gloracle_spec::{Codes, Dialect, Rule, RuleSet, gl, rules::*};

use super::contexts::{ThreadHints, TraceContext};
use super::entries::Key;
use super::group::Group;
use super::identity::{Judgement, TOO_OLD};
use super::report::TraceReport;
use portability::Portability;
use probing::Trials;
use standings::Standings;
use transfers::Transfer;

const MOST_UNCONFIRMED: usize = 16;

/// A call's place in the trace, and the context that it is made on.
pub(super) struct Place<'a> {
    pub(super) position: u64,
    pub(super) group: &'a mut Group,
    pub(super) judgement: &'a Rc<Judgement>,
    pub(super) watch: &'a mut Watch,
}

impl Place<'_> {
    fn dialect(&self) -> Dialect {
        self.judgement.dialects[0]
    }
}

/// What is remembered of one context until later calls show what it comes to.
#[derive(Default)]
pub(super) struct Watch {
    trials: Trials,
    standings: Standings,
    /// The last blit or read since `glGetError` that may have failed.
    transfer: Option<Transfer>,
    /// The risks since `glGetError`, and the mistakes that an unlisted extension would excuse.
    unconfirmed: Vec<Key>,
    /// Those of the last modelled call, and of the one before it.
    last_position: u64,
    previous: u64,
}

impl Watch {
    pub(super) fn last_position(&self) -> u64 {
        self.last_position
    }

    fn await_error(&mut self, key: Key) {
        if self.unconfirmed.len() < MOST_UNCONFIRMED && !self.unconfirmed.contains(&key) {
            self.unconfirmed.push(key);
        }
    }

    /// Takes note of a call outside the model, which may be behind any error.
    #[inline]
    pub(super) fn note_other_call(&mut self) {
        if let Some(transfer) = &mut self.transfer {
            transfer.is_last = false;
        }
    }
}

/// What a function is to the diagnosis.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Status,
    /// It reads from a framebuffer, draws to one, or both.
    Transfer {
        reads: bool,
        draws: bool,
    },
    /// It may change which images a framebuffer has, or uses.
    Attaching,
    /// It may change an image, or delete an object.
    Changing,
    Query,
    Other,
}

impl Role {
    /// By the name, so that a new command needs no entry here.
    fn of(function: Function) -> Self {
        let has = |parts: &[&str]| parts.iter().any(|part| function.name().contains(part));
        let (reads, draws) = (
            has(&["Blit", "ReadPixels", "CopyTex"]),
            has(&["Blit", "ClearBuffer", "ClearNamed"]) || function.name() == "glClear",
        );
        match function.returns() {
            _ if has(&["FramebufferStatus"]) => Self::Status,
            _ if reads || draws => Self::Transfer { reads, draws },
            Returns::NewNames(_) => Self::Changing,
            _ if has(&["glGet"]) => Self::Query,
            _ if has(&["Bind", "Invalidate", "ClearTex"]) => Self::Other,
            _ if has(&["Delete", "Storage", "TexImage", "TextureView"]) => Self::Changing,
            _ if has(&["Framebuffer", "DrawBuffer", "ReadBuffer"]) => Self::Attaching,
            _ => Self::Other,
        }
    }
}

pub(super) struct Diagnosis {
    pub(super) report: TraceReport,
    /// By function.
    roles: Vec<Role>,
    last_judgement: Option<Rc<Judgement>>,
    portability: Portability,
}

impl Default for Diagnosis {
    fn default() -> Self {
        Self {
            report: TraceReport::default(),
            roles: Function::ALL.iter().copied().map(Role::of).collect(),
            last_judgement: None,
            portability: Portability::default(),
        }
    }
}

impl Diagnosis {
    #[inline]
    pub(super) fn call(&mut self, place: &mut Place<'_>, command: Command, reply: Reply) {
        place.watch.previous = std::mem::replace(&mut place.watch.last_position, place.position);
        let code = if let Reply::Int(value) = reply { Some(value as u32) } else { None };
        if let Command::GetError = command {
            return self.error_read(place, code);
        }
        let storage = Storage::of(&command);
        let lacking = storage.is_some() && place.group.model.lacks(&command);
        let Some(verdict) = self.step(place, command, reply) else { return };
        let role = self.roles[command.function() as usize];
        let only_reads = role == Role::Transfer { reads: true, draws: false };
        // A copy may make an image too.
        place.group.changes +=
            u64::from(matches!(role, Role::Changing | Role::Attaching) || only_reads);
        match (role, storage) {
            (_, Some(storage)) => {
                self.report.storage_calls += 1;
                self.note_rules(place.judgement);
                let broken = if lacking { CALL_AVAILABLE.into() } else { verdict.broken };
                self.storage(place, command, storage, broken, verdict.exercised);
            }
            (Role::Transfer { reads, draws }, _) => {
                self.transfer(place, command, [reads, draws], &verdict)
            }
            _ if !verdict.broken.is_empty() => {
                self.refused(place, command, place.position, verdict.broken, true);
            }
            (Role::Status, _) => self.status(place, command, code),
            (Role::Attaching, _) => {
                place.watch.standings.attached(&place.group.model, place.position, command)
            }
            (Role::Changing, _) => self.deleted(place, &command),
            (Role::Query, _) => place.watch.trials.queried(&place.group.model, &command),
            (Role::Other, _) => {}
        }
    }

    /// `None` if the context is not one that can be judged.
    #[inline]
    fn step(&mut self, place: &mut Place<'_>, command: Command, reply: Reply) -> Option<Verdict> {
        let mut verdict = place.group.call(command, reply);
        match place.judgement.excuse {
            None => {
                self.report.judged += verdict.judged;
                if !verdict.findings.is_empty() {
                    verdict.findings.drain(..).for_each(|finding| self.finding(place, finding));
                }
            }
            Some(TOO_OLD) => {
                self.report.storage_calls += u64::from(Storage::of(&command).is_some());
                return None;
            }
            Some(_) => {}
        }
        Some(verdict)
    }

    #[inline]
    fn error_read(&mut self, place: &mut Place<'_>, code: Option<u32>) {
        self.report.verbose |= code == Some(gl::NO_ERROR);
        // What a no-error context's `glGetError` returns says nothing.
        let code = code.filter(|_| place.judgement.excuse.is_none());
        let error = code.filter(|&code| code != gl::NO_ERROR);
        let cause = error.and_then(|error| place.group.model.cause_of(error));
        self.step(place, Command::GetError, code.map_or(Reply::None, Reply::of_enum));
        if let Some(error) = error {
            place.group.changes += 1;
            self.error(place, error, cause);
        }
        if !place.watch.unconfirmed.is_empty() {
            self.confirm(place, code);
        }
        place.watch.transfer = None;
        place.watch.standings.error_read();
    }

    /// With no error, what only an unlisted extension could excuse was excused.
    fn confirm(&mut self, place: &mut Place<'_>, code: Option<u32>) {
        for key in place.watch.unconfirmed.drain(..).filter(|_| code == Some(gl::NO_ERROR)) {
            if self.report.mistakes.get(&key).is_some_and(|entry| entry.is_guess)
                && let Some(mut entry) = self.report.mistakes.remove(&key)
            {
                entry.effects.clear();
                self.report.risks.put(key.clone(), entry);
            }
            if let Some(risk) = self.report.risks.get(&key) {
                (risk.outcome, risk.is_guess) = (portability::WORKS_HERE.into(), false);
            }
        }
    }

    #[inline]
    fn note_rules(&mut self, judgement: &Rc<Judgement>) {
        if self.last_judgement.as_ref().is_none_or(|last| !Rc::ptr_eq(last, judgement)) {
            self.report.note_rules(judgement);
            self.last_judgement = Some(judgement.clone());
        }
    }

    pub(super) fn last_look(&mut self, context: &mut TraceContext) {
        let Some(judgement) = &context.judgement else { return };
        let group = &mut *context.group.borrow_mut();
        group.switch_to(context.id);
        if self.last_judgement.is_none() {
            self.report.note_rules(judgement);
        }
        let watch = &mut context.watch;
        let place = &mut Place { position: watch.last_position, group, judgement, watch };
        self.end_trials(place);
        if judgement.excuse.is_none() {
            for finding in place.group.model.unconfirmed() {
                self.finding(place, finding);
            }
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

/// The framebuffers that a call names, in order.
fn named_framebuffers(command: &Command) -> impl Iterator<Item = u32> + use<> {
    let (parameters, words) = (command.function().parameters(), command.words());
    let named = parameters.iter().enumerate();
    named
        .filter(|(_, it)| it.kind == Kind::Name(ObjectKind::Framebuffer))
        .map(move |(at, _)| words[at])
}

/// The framebuffer that a call names, or else the one that is bound to its target.
fn framebuffer_of(model: &gloracle_model::Context, command: &Command) -> Option<u32> {
    let target = || match command {
        Command::ReadBuffer { .. } => gl::READ_FRAMEBUFFER,
        _ => command.words().first().copied().unwrap_or(gl::FRAMEBUFFER),
    };
    named_framebuffers(command).next().or_else(|| model.bound_framebuffer(target()))
}

fn codes_of(rules: RuleSet, dialect: Dialect) -> Codes {
    let each = rules.iter().filter_map(|rule| rule.consequence(dialect));
    each.fold(Codes::NONE, |codes, it| codes | it.0)
}

fn main_rule(rules: RuleSet, dialect: Dialect) -> Option<Rule> {
    rules.iter().find(|rule| rule.consequence(dialect).is_some()).or(rules.iter().next())
}

/// What an error or a status that the program was given shows.
fn describe_code(code: u32) -> String {
    let name = Command::GetError.spell_reply(code as i32);
    if code < gl::FRAMEBUFFER_UNDEFINED {
        format!("glGetError returns {name}")
    } else {
        format!("the framebuffer is {name}")
    }
}
