//! Calls that the model knows, and when one of them must be taken as unknown all the same.

use gloracle_model::{Command, Function, ObjectKind, Outside, Reply, Returns, allowed};
use gloracle_spec::{Codes, rules};

use super::{Checker, Current, check_objects};
use crate::error::Result;
use crate::trace::decode::Decoded;
use crate::trace::diagnosis::Place;
use crate::trace::syntax::Call;

impl Checker<'_> {
    /// `aliased` says that the call has an extension's suffix.
    #[inline]
    pub(super) fn modelled(
        &mut self,
        on: &mut Current<'_>,
        function: Function,
        aliased: bool,
        call: &Call<'_>,
    ) -> Result<()> {
        let (command, mut reply) = match self.decoder.decode(function, call)? {
            Decoded::Call(command, reply) => (command, reply),
            Decoded::Calls(commands) => {
                return commands.into_iter().try_for_each(|it| self.step(on, it, Reply::None));
            }
            Decoded::Unreadable => {
                self.forget(on, call.name, changes_of(&function.zeroed()));
                return Ok(());
            }
        };
        if matches!(function, Function::GetString | Function::GetIntegerv) {
            self.diagnosis.report.verbose |=
                function == Function::GetString && call.number.is_some();
            if on.context.identity.observe(&command, &reply) {
                on.context.judgement = None;
                // Where the context lacks the query, it raises an error.
                if function == Function::GetIntegerv && on.context.identity.captured {
                    on.group.outside(self.position, Outside::Nothing);
                }
                return Ok(());
            }
        }
        if let (1.., tuned) = &mut on.context.pushed {
            *tuned |= ["glTexParameter", "glTextureParameter"]
                .iter()
                .any(|it| function.name().starts_with(it));
        }
        // A call that the program died in, or made between `glBegin` and `glEnd`, may or may not act.
        let unsure = call.incomplete || on.context.in_begin;
        match command {
            Command::GetError if unsure => {
                on.group.outside(self.position, Outside::Nothing);
                reply = Reply::None;
            }
            _ if unsure || (on.context.in_list && is_compiled(&command)) => {
                self.forget(on, call.name, changes_of(&command));
                return Ok(());
            }
            _ if on.context.identity.rely_on(&command) => on.context.judgement = None,
            // `EXT_framebuffer_object` binds names that were never generated, and has statuses of its own.
            Command::BindRenderbuffer { renderbuffer: name, .. }
            | Command::BindFramebuffer { framebuffer: name, .. }
                if aliased =>
            {
                let may = allowed(&on.group.model, &command);
                for (rule, kind) in [
                    (rules::BIND_RB_GENERATED, ObjectKind::Renderbuffer),
                    (rules::BIND_FB_GENERATED, ObjectKind::Framebuffer),
                ] {
                    if may.broken.contains(rule) {
                        on.group.outside(self.position, Outside::Object(kind, name));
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
        self.step(on, command, reply)
    }

    #[inline]
    fn step(&mut self, on: &mut Current<'_>, command: Command, reply: Reply) -> Result<()> {
        if let Reply::Ints(names) = &reply {
            check_objects(on.group, names.len())?;
        }
        self.ensure_rules(on);
        if on.group.is_shared() && self.races(on, &command, &reply) {
            return Ok(());
        }
        if let Some(judgement) = &on.context.judgement {
            let (position, watch) = (on.group.advance(self.position), &mut on.context.watch);
            let mut place = Place { position, group: on.group, judgement, watch };
            self.diagnosis.call(&mut place, command, reply);
        }
        let may_add = matches!(
            command,
            Command::BindTexture { .. }
                | Command::BindRenderbuffer { .. }
                | Command::BindFramebuffer { .. }
                | Command::GetMultisamplefv { .. }
        );
        if may_add { check_objects(on.group, 0) } else { Ok(()) }
    }

    /// Whether another thread's call on the same object overlapped this one. Then what was concluded
    /// from the order in which they are listed is taken back, and neither context's state is known.
    fn races(&mut self, on: &mut Current<'_>, command: &Command, reply: &Reply) -> bool {
        let (group, id) = (&mut *on.group, on.context.id);
        let Some(rival) = group.overlaps.rival(&group.model, (self.position, id), command, reply)
        else {
            return false;
        };
        self.diagnosis.report.note_race(rival.position, self.position);
        for context in [rival.context, id] {
            group.switch_to(context);
            group.outside(self.position, Outside::Everything);
        }
        true
    }
}

/// Whether a display list records the call. The rest take effect at once.
fn is_compiled(command: &Command) -> bool {
    let (function, name) = (command.function(), command.function().name());
    let on_objects = ["Delete", "Renderbuffer", "Framebuffer"].iter().any(|it| name.contains(it));
    matches!(function.returns(), Returns::Nothing | Returns::Upload)
        && (!on_objects || name.contains("Blit"))
}

/// What a call would change that is not known to have taken effect, or whose arguments are not known.
/// By the name, so that a new command needs no entry here.
pub(super) fn changes_of(command: &Command) -> Vec<Outside> {
    let function = command.function();
    let has = |parts: &[&str]| parts.iter().any(|part| function.name().contains(part));
    let only_writes = function == Function::Clear
        || has(&[
            "Blit",
            "ClearBuffer",
            "ClearNamed",
            "ClearTex",
            "Invalidate",
            "SubImage",
            "SubData",
        ]);
    let changed = match (*command, function.returns()) {
        (Command::BindTexture { texture, .. }, _) => {
            return vec![Outside::TextureBindings, Outside::Object(ObjectKind::Texture, texture)];
        }
        (Command::ActiveTexture { .. }, _) => Outside::TextureBindings,
        (_, Returns::NewNames(_)) => Outside::Everything,
        (_, returns) if !matches!(returns, Returns::Nothing | Returns::Upload) => return vec![],
        _ if only_writes || has(&["TexParameter", "TextureParameter"]) => return vec![],
        _ if has(&["TexImage", "TexStorage", "TextureStorage", "Mipmap"]) => Outside::TextureImages,
        _ if has(&["DrawBuffer", "ReadBuffer", "FramebufferParam"]) => Outside::FramebufferSettings,
        _ if has(&["buffer", "Texture"]) => Outside::Everything,
        _ if has(&["able", "Scissor", "Conditional"]) => Outside::Pipeline,
        _ => Outside::TestsAndMasks,
    };
    vec![changed]
}
