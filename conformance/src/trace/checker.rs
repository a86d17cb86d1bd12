//! Takes a trace's calls one by one to the model of the current context.

use std::collections::HashMap;
use std::rc::Rc;

use gloracle_model::{
    Command, Context, Function, ObjectKind, Outside, Reply, Returns, Storage, allowed,
};
use gloracle_spec::{Api, Codes, Dialect, Rulebook, gl, rules};
use rustc_hash::FxHashMap;

use super::catalogue::{self, Action};
use super::contexts::{Contexts, TraceContext};
use super::decode::{Decoded, Decoder, unquote};
use super::diagnosis::{Diagnosis, Place};
use super::group::Group;
use super::identity::Judgement;
use super::syntax::Call;
use super::{TraceCheck, TraceReport};
use crate::error::{Error, Result};

/// Names and objects, over all contexts.
const MAX_OBJECTS: usize = 500_000;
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
}

impl<'a> Checker<'a> {
    pub(super) fn new(check: &'a TraceCheck) -> Self {
        let blank = check.profile.context(check.rulebook.unwrap_or(Rulebook::GL_4_6));
        Self {
            check,
            actions: FxHashMap::default(),
            decoder: Decoder::default(),
            contexts: Contexts::new(blank, check.excerpt),
            rule_tables: HashMap::new(),
            diagnosis: Diagnosis::default(),
            last_number: None,
        }
    }

    pub(super) fn has_calls(&self) -> bool {
        self.diagnosis.report.calls > 0
    }

    pub(super) fn cut_off(&mut self, line: u64) {
        self.diagnosis.report.cut_off = Some(line);
    }

    fn action(&mut self, call: &Call<'_>) -> Result<Action> {
        if let Some(&action) = self.actions.get(call.name) {
            return Ok(action);
        }
        let action = catalogue::action(call.name, call.number.is_some())?;
        if self.actions.len() >= MOST_CACHED {
            return Err(Error::new(format!(
                "more different functions than the limit of {MOST_CACHED}"
            )));
        }
        if call.name.len() < 200 {
            self.actions.insert(call.name.into(), action);
        }
        Ok(action)
    }

    pub(super) fn call(&mut self, line: u64, call: &Call<'_>) -> Result<()> {
        let action = self.action(call)?;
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
                match self.contexts.current(call.thread.unwrap_or(0)) {
                    Some(context) => self.gl_call(&mut context.borrow_mut(), line, action, call),
                    None => {
                        self.diagnosis.report.contextless_calls += 1;
                        Ok(())
                    }
                }
            }
        }
    }

    fn gl_call(
        &mut self,
        context: &mut TraceContext,
        line: u64,
        action: Action,
        call: &Call<'_>,
    ) -> Result<()> {
        let shared = context.group.clone();
        let group = &mut *shared.borrow_mut();
        group.switch_to(context.id);
        if std::mem::take(&mut context.has_unseen_past) {
            group.outside(line, Outside::Everything);
        }
        let object = |kind, index| {
            let name = call.values().nth(index).and_then(crate::files::words::number);
            name.map_or(Outside::Everything, |name| Outside::Object(kind, name))
        };
        let (changes, named): (&[Outside], _) = match action {
            Action::DesktopAlias(_)
                if context.identity.api == Some(Api::Es)
                    || group.model.dialect().rulebook().api() == Api::Es =>
            {
                (&[Outside::BoundRenderbuffer], None)
            }
            Action::Modelled(function, aliased) => {
                return self.modelled(context, group, line, (function, aliased), call);
            }
            Action::DesktopAlias(function) => {
                return self.modelled(context, group, line, (function, true), call);
            }
            Action::IndexedString if self.lists_extension(context, call) => return Ok(()),
            Action::Outside(changes) => (changes, None),
            Action::OnObject(kind, changes) => (changes, Some(object(kind, 0))),
            Action::BindToUnit => {
                (&[Outside::TextureBindings], Some(object(ObjectKind::Texture, 2)))
            }
            _ => (&[], None),
        };
        self.diagnosis.report.outside_calls += 1;
        group.outside(line, Outside::Nothing);
        for &changed in changes.iter().chain(&named) {
            forget(context, group, line, changed);
        }
        match action {
            Action::Begin | Action::End if !context.in_list => {
                context.in_begin = action == Action::Begin
            }
            Action::NewList | Action::EndList => context.in_list = action == Action::NewList,
            // Lists are shared, so one may come from another context.
            Action::CallList => [Outside::TextureBindings, Outside::FramebufferSettings]
                .iter()
                .chain(&context.lists_change)
                .for_each(|&it| group.outside(line, it)),
            _ => {}
        }
        if matches!(action, Action::Draw | Action::Begin | Action::CallList)
            && let Some(judgement) = &context.judgement
        {
            self.diagnosis.draw(&Place { line, group, judgement }, call.name);
        }
        if named.is_some() { check_objects(group, 0) } else { Ok(()) }
    }

    fn lists_extension(&mut self, context: &mut TraceContext, call: &Call<'_>) -> bool {
        let mut arguments = call.values().map(|text| self.decoder.value(text).ok());
        let (Some(Some(gl::EXTENSIONS)), Some(Some(index)), Some(name)) =
            (arguments.next(), arguments.next(), call.result)
        else {
            return false;
        };
        if context.identity.list_extension(index, &unquote(name)) {
            context.judgement = None;
        }
        !super::syntax::is_null(name)
    }

    fn modelled(
        &mut self,
        context: &mut TraceContext,
        group: &mut Group,
        line: u64,
        (function, aliased): (Function, bool),
        call: &Call<'_>,
    ) -> Result<()> {
        let (command, mut reply) = match self.decoder.decode(function, call)? {
            Decoded::Call(command, reply) => (command, reply),
            Decoded::Calls(commands) => {
                return commands
                    .into_iter()
                    .try_for_each(|it| self.step(context, group, line, it, Reply::None));
            }
            Decoded::Unreadable => {
                let changes_nothing =
                    function.returns() != Returns::Nothing || function.name().contains("Parameter");
                self.diagnosis.report.outside_calls += 1;
                forget(
                    context,
                    group,
                    line,
                    if changes_nothing { Outside::Nothing } else { Outside::Everything },
                );
                return Ok(());
            }
        };
        self.diagnosis.report.verbose |= function == Function::GetString && call.number.is_some();
        if matches!(function, Function::GetString | Function::GetIntegerv)
            && context.identity.observe(&command, &reply)
        {
            context.judgement = None;
            // Where the context lacks the query, it raises an error.
            if function == Function::GetIntegerv && context.identity.captured {
                group.outside(line, Outside::Nothing);
            }
            return Ok(());
        }
        // A call that the program died in, or made between `glBegin` and `glEnd`, may or may not act.
        let unsure = call.incomplete || context.in_begin;
        match command {
            Command::GetError if unsure => {
                group.outside(line, Outside::Nothing);
                reply = Reply::None;
            }
            _ if unsure || (context.in_list && is_compiled(&command)) => {
                self.diagnosis.report.outside_calls += 1;
                for changed in changes_of(&command) {
                    forget(context, group, line, changed);
                }
                return Ok(());
            }
            // `EXT_framebuffer_object` binds names that were never generated, and has statuses of its own.
            Command::BindRenderbuffer { renderbuffer: name, .. }
            | Command::BindFramebuffer { framebuffer: name, .. }
                if aliased =>
            {
                let broken = allowed(&group.model, &command).broken;
                for (rule, kind) in [
                    (rules::BIND_RB_GENERATED, ObjectKind::Renderbuffer),
                    (rules::BIND_FB_GENERATED, ObjectKind::Framebuffer),
                ] {
                    if broken.contains(rule) {
                        group.outside(line, Outside::Object(kind, name));
                    }
                }
            }
            Command::CheckFramebufferStatus { .. }
                if aliased
                    && !matches!(reply, Reply::Int(it) if !Codes::of(it as u32).is_empty()) =>
            {
                reply = Reply::None
            }
            _ => {}
        }
        self.step(context, group, line, command, reply)
    }

    #[inline]
    fn step(
        &mut self,
        context: &mut TraceContext,
        group: &mut Group,
        line: u64,
        command: Command,
        reply: Reply,
    ) -> Result<()> {
        if let Reply::Ints(names) = &reply {
            check_objects(group, names.len())?;
        }
        let judgement = match &context.judgement {
            Some(judgement) => judgement,
            None => {
                let judgement = self.choose_rules(context, group);
                context.judgement.insert(judgement)
            }
        };
        self.diagnosis.call(line, group, judgement, command, reply);
        let may_add = matches!(
            command,
            Command::BindTexture { .. }
                | Command::BindRenderbuffer { .. }
                | Command::BindFramebuffer { .. }
                | Command::GetMultisamplefv { .. }
        );
        if may_add { check_objects(group, 0) } else { Ok(()) }
    }

    fn choose_rules(&mut self, context: &TraceContext, group: &mut Group) -> Rc<Judgement> {
        let judgement = context.identity.judgement(self.check);
        if self.rule_tables.len() >= MOST_CACHED {
            self.rule_tables.clear();
        }
        let version = context.identity.major.zip(context.identity.minor).or(self
            .check
            .profile
            .rulebook
            .map(Rulebook::version));
        let table =
            self.rule_tables.entry(judgement.dialects.clone()).or_insert_with_key(|dialects| {
                let mut table = Context::new(dialects[0]);
                table.set_dialect(dialects[0], &dialects[1..]);
                table
            });
        match version.filter(|_| judgement.dialects[0].rulebook() == Rulebook::PAGES) {
            Some(version) => group.model.set_dialect_like(&table.clone().with_version(version)),
            None => group.model.set_dialect_like(table),
        }
        self.diagnosis.report.version_unknown |=
            context.identity.captured && !context.identity.version_is_known();
        Rc::new(judgement)
    }

    /// Looks at the contexts that nothing refers to any more.
    fn retire(&mut self) {
        for context in self.contexts.retired.drain(..).filter_map(Rc::into_inner) {
            self.diagnosis.last_look(&context.borrow());
        }
    }

    pub(super) fn finish(mut self) -> Result<TraceReport> {
        if self.diagnosis.report.gl_calls == 0 {
            return Err(Error::new("there is no GL call in it"));
        }
        let mut contexts: Vec<_> = self.contexts.all().collect();
        contexts.sort_by_key(|context| Rc::as_ptr(context));
        contexts.dedup_by_key(|context| Rc::as_ptr(context));
        contexts.into_iter().for_each(|context| self.diagnosis.last_look(&context.borrow()));
        Ok(self.diagnosis.finish(&self.contexts.hints, self.contexts.window_system_seen))
    }
}

fn forget(context: &mut TraceContext, group: &mut Group, line: u64, changed: Outside) {
    group.outside(line, changed);
    let remembered = match changed {
        Outside::Object(ObjectKind::Texture, _) => return,
        Outside::Object(..) => Outside::Everything,
        other => other,
    };
    if context.in_list && !context.lists_change.contains(&remembered) {
        context.lists_change.push(remembered);
    }
}

/// Whether a display list records the call. The rest take effect at once.
fn is_compiled(command: &Command) -> bool {
    let of_texture =
        Storage::of(command).is_some_and(|storage| storage.target() != gl::RENDERBUFFER);
    of_texture
        || matches!(
            command,
            Command::ActiveTexture { .. }
                | Command::BindTexture { .. }
                | Command::TexParameteri { .. }
                | Command::TextureParameteri { .. }
                | Command::BlitFramebuffer { .. }
        )
}

/// What a call would change that is not known to have taken effect.
fn changes_of(command: &Command) -> Vec<Outside> {
    match *command {
        Command::BindTexture { texture, .. } => {
            vec![Outside::TextureBindings, Outside::Object(ObjectKind::Texture, texture)]
        }
        Command::ActiveTexture { .. } => vec![Outside::TextureBindings],
        Command::TexParameteri { .. }
        | Command::TextureParameteri { .. }
        | Command::BlitFramebuffer { .. } => vec![Outside::Nothing],
        _ if is_compiled(command) => vec![Outside::TextureImages],
        _ if matches!(command.function().returns(), Returns::Nothing | Returns::NewNames(_)) => {
            vec![Outside::Everything]
        }
        _ => vec![Outside::Nothing],
    }
}

fn check_objects(group: &mut Group, coming: usize) -> Result<()> {
    if group.count_objects() + coming > MAX_OBJECTS {
        return Err(Error::new(format!("more live objects than the limit of {MAX_OBJECTS}")));
    }
    Ok(())
}
