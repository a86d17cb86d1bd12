//! Takes a trace's calls one by one to the model of the current context.

mod modelled;
mod unmodelled;

use std::collections::HashMap;
use std::rc::Rc;

use gloracle_model::{Context, Function, Outside};
use gloracle_spec::{Api, Dialect, Rulebook};
use rustc_hash::FxHashMap;

use super::catalogue::{self, Action};
use super::contexts::{Contexts, TraceContext};
use super::decode::Decoder;
use super::diagnosis::{Diagnosis, Place};
use super::group::Group;
use super::identity::{Identity, Judgement};
use super::javascript::Reading;
use super::sources::Guessed;
use super::syntax::{self, Call};
use super::{TraceCheck, TraceReport, messages};
use crate::advice::Complaint;
use crate::error::{Error, Result};

/// Names and objects, over all contexts.
const MAX_OBJECTS: usize = 500_000;
const LONGEST_NAME: usize = 200;
const MOST_CACHED: usize = 8192;

pub(super) struct Checker<'a> {
    check: &'a TraceCheck,
    actions: FxHashMap<Box<str>, Action>,
    decoder: Decoder,
    contexts: Contexts,
    /// A context for each set of dialects that was needed, whose looked-up rules are reused.
    rule_tables: HashMap<Vec<Dialect>, Context>,
    diagnosis: Diagnosis,
    last_number: Option<u64>,
    messages: usize,
    /// That of the last call.
    position: u64,
}

/// The context that a call is made on, and its group.
struct Current<'a> {
    context: &'a mut TraceContext,
    group: &'a mut Group,
}

impl<'a> Checker<'a> {
    pub(super) fn new(check: &'a TraceCheck) -> Self {
        let blank = check.profile.context(check.rulebook.unwrap_or(Rulebook::GL_4_6));
        let mut diagnosis = Diagnosis::default();
        diagnosis.report.device = check.profile.taken();
        Self {
            check,
            actions: FxHashMap::default(),
            decoder: Decoder::default(),
            contexts: Contexts::new(blank, check.excerpt),
            rule_tables: HashMap::new(),
            diagnosis,
            last_number: None,
            messages: 0,
            position: 0,
        }
    }

    pub(super) fn has_calls(&self) -> bool {
        self.diagnosis.report.calls > 0
    }

    /// Whether the calls are numbered, as those of a dump are.
    pub(super) fn is_recorded(&self) -> bool {
        self.last_number.is_some()
    }

    pub(super) fn cut_off(&mut self, line: u64) {
        self.diagnosis.report.cut_off = Some(line);
    }

    /// Takes a line of the last call's backtrace.
    pub(super) fn frame(&mut self, line: &str) {
        self.diagnosis.report.prune_sources();
        self.diagnosis.report.sources.add_frame(self.position, line);
    }

    /// Gives the JavaScript that the call at `position` is made from.
    pub(super) fn written(&mut self, position: u64, text: &str, guessed: Guessed) {
        self.diagnosis.report.prune_sources();
        self.diagnosis.report.sources.add_text(position, text, guessed);
    }

    /// What had to be assumed to read a script.
    pub(super) fn reading(&mut self) -> &mut Reading {
        self.diagnosis.report.script.get_or_insert_default()
    }

    /// Changes what is known of the context of a script or of a browser's messages.
    pub(super) fn in_browser(&mut self, change: impl FnOnce(&mut Identity)) {
        self.with_current(None, |_, on| {
            on.context.identity.api.get_or_insert(Api::WebGl);
            change(&mut on.context.identity);
            on.context.judgement = None;
        });
    }

    /// Forgets something that a script does with values that are not known.
    pub(super) fn unknown(&mut self, changed: Outside) {
        self.with_current(None, |_, on| on.group.forget(changed));
    }

    /// Takes a call of a script whose arguments are not known.
    pub(super) fn unreadable(&mut self, position: u64, function: Function, name: &str) {
        self.position = position;
        self.diagnosis.report.calls += 1;
        self.diagnosis.report.gl_calls += 1;
        let changes = modelled::changes_of(&function.zeroed());
        self.with_current(None, |checker, on| checker.forget(on, name, changes));
    }

    /// Takes a line that a browser or a driver printed. Returns whether it is such a line.
    pub(super) fn message(&mut self, position: u64, text: &str) -> bool {
        let is_of_browser = messages::is_from_console(text);
        if is_of_browser && self.messages > messages::MOST_READ {
            return true;
        }
        let has_code = |said: &Complaint| said.error.or(said.status).is_some() && self.has_calls();
        let Some(said) = Complaint::read(text).filter(|said| is_of_browser || has_code(said))
        else {
            return is_of_browser;
        };
        if is_of_browser && !self.has_calls() {
            self.in_browser(|_| ());
            self.reading();
        }
        self.messages += 1;
        if self.messages > messages::MOST_READ {
            return true;
        }
        self.with_current(None, |checker, on| {
            checker.ensure_rules(on);
            if let Some(judgement) = &on.context.judgement {
                let mut place =
                    Place { position, group: on.group, judgement, watch: &mut on.context.watch };
                checker.diagnosis.message(&mut place, text, &said);
            }
        });
        true
    }

    #[inline]
    fn action(&mut self, call: &Call<'_>) -> Result<Action> {
        self.actions.get(call.name).copied().map_or_else(|| self.new_action(call), Ok)
    }

    #[cold]
    fn new_action(&mut self, call: &Call<'_>) -> Result<Action> {
        if call.name.len() > LONGEST_NAME || !syntax::is_all_word(call.name.as_bytes()) {
            return Err(catalogue::unknown_function(call.name));
        }
        let action = catalogue::action(call.name, call.number.is_some())?;
        if self.actions.len() >= MOST_CACHED {
            return Err(Error::new(format!(
                "more different functions than the limit of {MOST_CACHED}"
            )));
        }
        self.actions.insert(call.name.into(), action);
        Ok(action)
    }

    #[inline]
    pub(super) fn call(&mut self, position: u64, call: &Call<'_>) -> Result<()> {
        let action = self.action(call)?;
        self.position = position;
        self.diagnosis.report.calls += 1;
        // A dump lists calls as they return, so only threads put its numbers out of order.
        self.contexts.hints.evidence |=
            call.thread.is_none() && call.number.is_some() && call.number < self.last_number;
        self.last_number = call.number;
        match action {
            Action::Inert => Ok(()),
            Action::Window(window) => {
                self.contexts.handle(window, call)?;
                self.retire();
                Ok(())
            }
            _ => {
                self.diagnosis.report.gl_calls += 1;
                self.with_current(call.thread, |checker, on| checker.gl_call(on, action, call))
                    .unwrap_or_else(|| {
                        self.diagnosis.report.contextless_calls += 1;
                        Ok(())
                    })
            }
        }
    }

    /// `None` if the thread has no current context.
    #[inline]
    fn with_current<T>(
        &mut self,
        thread: Option<u32>,
        work: impl FnOnce(&mut Self, &mut Current<'_>) -> T,
    ) -> Option<T> {
        let context = self.contexts.current(thread.unwrap_or(0))?;
        let context = &mut *context.borrow_mut();
        let group = context.group.clone();
        let group = &mut *group.borrow_mut();
        group.switch_to(context.id);
        if std::mem::take(&mut context.has_unseen_past) {
            group.outside(self.position, Outside::Everything);
        }
        if let Some(one) = context.new_surfaces.take() {
            group.forget(Outside::Surfaces { one });
        }
        Some(work(self, &mut Current { context, group }))
    }

    #[inline]
    fn gl_call(&mut self, on: &mut Current<'_>, action: Action, call: &Call<'_>) -> Result<()> {
        if on.group.is_shared() {
            on.group.overlaps.start(self.position, call.thread, call.number);
        }
        match action {
            Action::Modelled(function, aliased) => self.modelled(on, function, aliased, call),
            _ => self.unmodelled(on, action, call),
        }
    }

    #[inline]
    fn ensure_rules(&mut self, on: &mut Current<'_>) {
        if on.context.judgement.is_none() {
            on.context.judgement = Some(self.choose_rules(on));
        }
    }

    #[cold]
    fn choose_rules(&mut self, on: &mut Current<'_>) -> Rc<Judgement> {
        let identity = &on.context.identity;
        let mut judgement = identity.judgement(self.check);
        let own_version = self.check.profile.rulebook.map(Rulebook::version);
        let version = identity.major.zip(identity.minor).or(own_version);
        let table = self.rule_table(&judgement.dialects);
        match version.filter(|_| judgement.dialects[0].rulebook() == Rulebook::PAGES) {
            Some(version) => on.group.model.set_dialect_like(&table.clone().with_version(version)),
            None => on.group.model.set_dialect_like(table),
        }
        if judgement.listed < judgement.dialects.len() {
            let listed = self.rule_table(&judgement.dialects[..judgement.listed]);
            judgement.without_unlisted = Some(listed.clone());
        }
        on.group.changes += 1;
        self.diagnosis.report.version_unknown |= identity.captured && !identity.version_is_known();
        Rc::new(judgement)
    }

    fn rule_table(&mut self, dialects: &[Dialect]) -> &Context {
        if self.rule_tables.len() >= MOST_CACHED {
            self.rule_tables.clear();
        }
        self.rule_tables.entry(dialects.into()).or_insert_with(|| {
            let mut table = Context::new(dialects[0]);
            table.set_dialect(dialects[0], &dialects[1..]);
            table
        })
    }

    /// Looks at the contexts that nothing refers to any more.
    fn retire(&mut self) {
        for context in self.contexts.retired.drain(..).filter_map(Rc::into_inner) {
            self.diagnosis.last_look(&mut context.borrow_mut());
        }
    }

    pub(super) fn finish(mut self) -> Result<TraceReport> {
        if self.diagnosis.report.gl_calls == 0 && self.messages == 0 {
            return Err(Error::new("there is no GL call in it"));
        }
        let mut contexts: Vec<_> = self.contexts.all().collect();
        contexts
            .sort_by_key(|context| (context.borrow().watch.last_position(), Rc::as_ptr(context)));
        contexts.dedup_by_key(|context| Rc::as_ptr(context));
        for context in contexts {
            self.diagnosis.last_look(&mut context.borrow_mut());
        }
        Ok(self.diagnosis.finish(&self.contexts.hints, self.contexts.window_system_seen))
    }
}

fn check_objects(group: &mut Group, coming: usize) -> Result<()> {
    if group.count_objects() + coming > MAX_OBJECTS {
        return Err(Error::new(format!("more live objects than the limit of {MAX_OBJECTS}")));
    }
    Ok(())
}
