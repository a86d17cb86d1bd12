//! `glGen*`, `glCreate*`, `glDelete*` and `glIs*`.

use alloc::collections::BTreeSet;
use alloc::format;

use gloracle_spec::{Feature, RuleSet, gl, rules::*};

use crate::Command::{self, *};
use crate::calls::family::{Expected, Family, Judge, one_of};
use crate::calls::targets;
use crate::checks::Checks;
use crate::context::State;
use crate::knowledge::{Span, Truth, Yes};
use crate::outside::forget;
use crate::state::{Framebuffer, Image, Name, Target, is_ordinary};
use crate::{Answer, Kind, Names, ObjectKind, Outside, Reply, Returns};

pub(crate) struct Naming;

impl Family for Naming {
    fn checks(&self, cx: &State, command: &Command) -> Checks {
        match (*command, command.function().returns()) {
            (CreateTextures { target, n }, _) => {
                count_checks(n).require(BIND_TEX_TARGET, targets::is_bindable(cx, target))
            }
            (_, Returns::Value) => Checks::new(),
            (_, Returns::Nothing) => {
                let words = command.words();
                let mut names = command.word_kinds().zip(words.iter().copied());
                // Such a name is an object that is deleted already, or one of another context.
                let strange = |(kind, name)| matches!(kind, Kind::Name(kind) if name != 0 && status(cx, kind, name).1 != Yes);
                count_checks(command.words()[0] as i32)
                    .require(DELETE_OWN_OBJECT, Truth::at_least(!names.any(strange)))
            }
            _ => count_checks(command.words()[0] as i32),
        }
    }

    fn expected(&self, cx: &State, command: &Command) -> Expected {
        asked_about(command).and_then(|(kind, name)| existence(cx, kind, name))
    }

    fn answer(&self, cx: &State, command: &Command) -> (Answer, RuleSet) {
        match command.function().returns() {
            Returns::NewNames(_) => (Answer::FreshNames(requested(command)), NAME_FRESH.into()),
            _ => one_of(self.expected(cx, command)),
        }
    }

    fn observe(&self, cx: &mut State, reply: &Reply, judge: &mut Judge<'_>) {
        let command = &judge.call.command;
        match (command.function().returns(), reply, asked_about(command)) {
            (Returns::NewNames(kind), Reply::Ints(new), _) => observe(cx, kind, new, judge),
            (_, &Reply::Int(value), Some((kind, name))) => {
                let expected = existence(cx, kind, name);
                if expected.is_some_and(|(values, rule)| !judge.value(rule, &values, value)) {
                    doubt(cx, kind, name);
                }
            }
            _ => {}
        }
    }

    fn apply(&self, cx: &mut State, command: &Command, sure: bool, reply: &Reply) {
        match (*command, command.function().returns()) {
            (_, Returns::NewNames(kind)) => generate(cx, command, kind, sure, reply),
            (DeleteTextures { textures }, _) => delete(cx, ObjectKind::Texture, &textures, sure),
            (DeleteRenderbuffers { renderbuffers }, _) => {
                delete(cx, ObjectKind::Renderbuffer, &renderbuffers, sure);
            }
            (DeleteFramebuffers { framebuffers }, _) => {
                delete(cx, ObjectKind::Framebuffer, &framebuffers, sure);
            }
            _ => {}
        }
    }
}

/// The name that a `glIs*` call asks about.
fn asked_about(command: &Command) -> Option<(ObjectKind, u32)> {
    match *command {
        IsTexture { texture } => Some((ObjectKind::Texture, texture)),
        IsRenderbuffer { renderbuffer } => Some((ObjectKind::Renderbuffer, renderbuffer)),
        IsFramebuffer { framebuffer } => Some((ObjectKind::Framebuffer, framebuffer)),
        _ => None,
    }
}

fn count_checks(count: i32) -> Checks {
    Checks::new().require(NAME_COUNT_NOT_NEGATIVE, count >= 0)
}

/// How many names a `glGen*` or `glCreate*` call asks for: its last argument.
fn requested(command: &Command) -> usize {
    command.words().last().map_or(0, |&count| (count as i32).max(0) as usize)
}

/// Whether the name is that of an object, and whether it is in use at all.
fn status(cx: &State, kind: ObjectKind, name: u32) -> (Truth, Truth) {
    if kind == ObjectKind::Framebuffer {
        let name = cx.framebuffers.name(name);
        (name.is_object(), name.is_generated())
    } else {
        let name = cx.objects.name(kind, name);
        (name.is_object(), name.is_generated())
    }
}

fn existence(cx: &State, kind: ObjectKind, name: u32) -> Expected {
    Some((Span::from(status(cx, kind, name).0).into(), NAME_IS_OBJECT))
}

fn observe(cx: &State, kind: ObjectKind, new: &[i32], judge: &mut Judge<'_>) {
    judge.checked(NAME_FRESH);
    let wanted = requested(&judge.call.command);
    let mut seen = BTreeSet::new();
    let stale = new.iter().map(|&name| name as u32).find(|&name| {
        name == 0 || status(cx, kind, name).1 == Yes || (new.len() > 1 && !seen.insert(name))
    });
    if let Some(name) = stale {
        judge.violation(
            NAME_FRESH,
            format!("the name {name}"),
            "a name that is not zero or in use".into(),
        );
    } else if new.len() != wanted {
        judge.violation(NAME_FRESH, format!("{} names", new.len()), format!("{wanted} names"));
    }
}

fn generate(cx: &mut State, command: &Command, kind: ObjectKind, sure: bool, reply: &Reply) {
    let Reply::Ints(new) = reply else {
        match kind {
            _ if requested(command) == 0 => {}
            ObjectKind::Framebuffer => cx.framebuffers.forget_names(),
            _ => cx.objects.allow_unseen_names(),
        }
        return;
    };
    for name in new.iter().map(|&name| name as u32).filter(|&name| name != 0) {
        if !sure || status(cx, kind, name).1 == Yes {
            doubt(cx, kind, name);
            continue;
        }
        let State { objects, current, .. } = cx;
        match *command {
            CreateTextures { target, .. } => drop(create(cx, kind, target, name, true)),
            CreateRenderbuffers { .. } => drop(create(cx, kind, gl::RENDERBUFFER, name, true)),
            CreateFramebuffers { .. } => {
                current.framebuffers.set_name(objects, name, Name::Object(Framebuffer::INITIAL));
            }
            GenFramebuffers { .. } => current.framebuffers.set_name(objects, name, Name::Reserved),
            _ => objects.set_name(kind, name, Name::Reserved),
        }
    }
}

/// Makes a texture or a renderbuffer, whose image is unknown unless it is known to be `new`.
pub(crate) fn create(
    cx: &mut State,
    kind: ObjectKind,
    target: u32,
    name: u32,
    new: bool,
) -> crate::state::Slot {
    let followed = new && (Target::of(target).is_some() || is_ordinary(target));
    let slot =
        cx.objects.create(target, name, if followed { Image::INITIAL } else { Image::UNKNOWN });
    cx.objects.set_name(kind, name, Name::Object(slot));
    slot
}

fn delete(cx: &mut State, kind: ObjectKind, names: &Names, sure: bool) {
    // WebGL deletes each object by a call of its own.
    let sure = sure || cx.rules.has(Feature::Browser) == Yes;
    for &name in names.as_slice().iter().filter(|&&name| name != 0) {
        if !sure {
            doubt(cx, kind, name);
            continue;
        }
        let State { objects, current, .. } = cx;
        if kind == ObjectKind::Framebuffer {
            let framebuffers = &mut current.framebuffers;
            for bound in [&mut framebuffers.draw, &mut framebuffers.read] {
                *bound = bound.map(|bound| if bound == name { 0 } else { bound });
            }
            framebuffers.set_name(objects, name, Name::Unused);
            continue;
        }
        match objects.name(kind, name) {
            Name::Object(slot) => {
                current.bindings.unbind(objects, slot);
                current.framebuffers.detach(objects, slot);
            }
            Name::Unsure | Name::Unused | Name::Reserved => {}
        }
        objects.set_name(kind, name, Name::Unused);
        objects.touch();
    }
}

/// Gives up what is known of a name, and of the places where its object may be in use.
fn doubt(cx: &mut State, kind: ObjectKind, name: u32) {
    match status(cx, kind, name) {
        (Yes, _) => forget(cx, Outside::Everything),
        _ => forget(cx, Outside::Object(kind, name)),
    }
}
