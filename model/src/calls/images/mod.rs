//! The queries on a renderbuffer's or a texture's image.

mod fields;
mod level;
mod level_state;
mod texture_state;

use gloracle_spec::{Component::*, Format, Rule, RuleSet, Support, gl, rules::*};

pub(super) use fields::{latest, summary};
pub(super) use level::{Extent, Level};

use super::family::{Expected, Family, Judge, one_of};
use super::forms;
use super::objects::Texture;
use super::storage::Subject::{self, *};
use super::storage::{self, reached};
use crate::checks::Checks;
use crate::context::State;
use crate::errors::SMALL_IMAGE_BYTES;
use crate::knowledge::{Maybe, No, Values};
use crate::state::{Doubt, Origin, Slot, Target};
use crate::{Answer, Command, Finding, ObjectKind, Reply, Storage};
use fields::Field;

pub(super) struct ImageQueries;

impl Family for ImageQueries {
    fn checks(&self, cx: &State, command: &Command) -> Checks {
        let query = ImageQuery::of(command);
        match (query.subject, query.level) {
            (BoundRenderbuffer(_) | NamedRenderbuffer(_), _) => {
                let known = cx.rules.vendor_meaning(query.pname).or(query.field().is_some());
                storage::renderbuffer_checks(cx, query.subject).require(RB_QUERY_NAME, known)
            }
            (_, Some(level)) => level_state::checks(cx, Texture::of(command), level, query.pname),
            (_, None) => texture_state::checks(cx, Texture::of(command), query.pname),
        }
    }

    fn expected(&self, cx: &State, command: &Command) -> Expected {
        let query = ImageQuery::of(command);
        match (query.locate(cx), query.subject, query.level) {
            (Some((slot, target, field)), ..) => Some(expected_of(cx, slot, target, field)),
            (_, BoundRenderbuffer(_) | NamedRenderbuffer(_), _) => None,
            (.., Some(level)) => {
                level_state::constant(cx, Texture::of(command), level, query.pname)
            }
            (.., None) => texture_state::expected(cx, command),
        }
    }

    fn answer(&self, cx: &State, command: &Command) -> (Answer, RuleSet) {
        let (answer, rules) = one_of(self.expected(cx, command));
        (texture_state::vector(cx, command).unwrap_or(answer), rules)
    }

    fn observe(&self, cx: &mut State, reply: &Reply, judge: &mut Judge<'_>) {
        let command = &judge.call.command;
        let query = ImageQuery::of(command);
        let Some((values, rule)) = self.expected(cx, command) else { return };
        let agrees = match (texture_state::vector(cx, command), reply) {
            (Some(Answer::Vector(all)), Reply::Ints(seen)) => forms::vector(rule, all, seen, judge),
            _ => match (forms::integer(reply, rule, &values, judge), query.locate(cx)) {
                (Some(value), Some(place)) => {
                    return observe(cx, place, (values, rule), value, judge);
                }
                (value, _) => value.is_none_or(|value| judge.value(rule, &values, value)),
            },
        };
        if let (false, Some(slot)) = (agrees, Texture::of(command).object(cx).slot()) {
            cx.objects.forget_image(slot);
        }
    }
}

#[derive(Clone, Copy)]
struct ImageQuery {
    subject: Subject,
    /// `None` for a query on a whole object.
    level: Option<i32>,
    pname: u32,
}

impl ImageQuery {
    #[inline]
    fn of(command: &Command) -> Self {
        let words = command.words();
        let subject = match (*command, Texture::of(command)) {
            (Command::GetRenderbufferParameteriv { target, .. }, _) => BoundRenderbuffer(target),
            (Command::GetNamedRenderbufferParameteriv { renderbuffer, .. }, _) => {
                NamedRenderbuffer(renderbuffer)
            }
            (_, Texture::Bound(target)) => BoundTexture(target),
            (_, Texture::Named(name)) => NamedTexture(name),
        };
        let level = (words.len() == 3).then(|| words[1] as i32);
        Self { subject, level, pname: words[words.len() - 1] }
    }

    fn field(&self) -> Option<Field> {
        match (self.subject, self.level) {
            (BoundRenderbuffer(_) | NamedRenderbuffer(_), _) => renderbuffer_field(self.pname),
            (_, Some(_)) => level_state::field(self.pname),
            (_, None) => (self.pname == gl::TEXTURE_IMMUTABLE_FORMAT).then_some(Field::Immutable),
        }
    }

    /// `None` unless the query is known to be on something with multisample storage.
    fn target(&self, cx: &State) -> Option<Target> {
        match self.subject {
            BoundRenderbuffer(_) | NamedRenderbuffer(_) => Some(Target::Renderbuffer),
            BoundTexture(target) => Target::of_texture(target).or(Target::of_proxy(target)),
            NamedTexture(name) => {
                cx.objects.target(cx.objects.name(ObjectKind::Texture, name).slot()?)
            }
        }
    }

    fn locate(&self, cx: &State) -> Option<(Slot, Target, Field)> {
        let target = self.target(cx).filter(|_| self.level.is_none_or(|level| level == 0))?;
        let (slot, field) = (reached(cx, self.subject, target).slot()?, self.field()?);
        // A view has whatever count its storage was rounded to.
        let slot = if field == Field::Samples { cx.objects.storage_of(slot) } else { slot };
        Some((slot, cx.objects.target(slot)?, field))
    }
}

fn renderbuffer_field(pname: u32) -> Option<Field> {
    Some(match pname {
        gl::RENDERBUFFER_WIDTH => Field::Width,
        gl::RENDERBUFFER_HEIGHT => Field::Height,
        gl::RENDERBUFFER_INTERNAL_FORMAT => Field::Format,
        gl::RENDERBUFFER_SAMPLES => Field::Samples,
        gl::RENDERBUFFER_RED_SIZE => Field::Size(Red),
        gl::RENDERBUFFER_GREEN_SIZE => Field::Size(Green),
        gl::RENDERBUFFER_BLUE_SIZE => Field::Size(Blue),
        gl::RENDERBUFFER_ALPHA_SIZE => Field::Size(Alpha),
        gl::RENDERBUFFER_DEPTH_SIZE => Field::Size(Depth),
        gl::RENDERBUFFER_STENCIL_SIZE => Field::Size(Stencil),
        _ => return None,
    })
}

fn expected_of(cx: &State, slot: Slot, target: Target, field: Field) -> (Values, Rule) {
    let record = cx.objects.record(slot);
    let mut values = Values::default();
    let mut rule = FAILED_CALL_NO_EFFECT;
    for image in record.candidates() {
        values.add_all(&fields::values(cx, target, image, field));
        if image.origin != Origin::ZeroedForMemory || record.candidates().len() == 1 {
            rule = fields::rule(cx, slot, target, image, field);
        }
    }
    let just_failed = record.attempt.is_some_and(|attempt| attempt.succeeded == No);
    (values, if just_failed { FAILED_CALL_NO_EFFECT } else { rule })
}

fn observe(
    cx: &mut State,
    (slot, target, field): (Slot, Target, Field),
    (values, rule): (Values, Rule),
    value: i32,
    judge: &mut Judge<'_>,
) {
    if let Some(position) = cx.objects.record_mut(slot).note_query() {
        judge.verdict.judged = cx.errors.note_query(position).into();
    }
    let record = cx.objects.record(slot);
    let (attempt, doubt) = (record.attempt.map(|attempt| attempt.call), record.doubt);
    let storage = attempt.map(|call| (call.position, call.command));
    if judge.value(rule, &values, value) {
        let could_fit = record.candidates().len() > 1;
        narrow(cx, slot, target, field, value);
        let small = attempt
            .and_then(|call| Storage::of(&call.command))
            .is_some_and(|it| (1..SMALL_IMAGE_BYTES).contains(&it.bytes()));
        if could_fit
            && small
            && cx
                .objects
                .record(slot)
                .candidates()
                .iter()
                .all(|it| it.origin == Origin::ZeroedForMemory)
        {
            let refusal = Finding::new(
                PROXY_STATE,
                *judge.call,
                "a zeroed proxy".into(),
                "a proxy that fits".into(),
            );
            judge.verdict.findings.push(Finding { storage, ..refusal.into_warning() });
        }
        return;
    }
    cx.objects.forget_image(slot);
    let Some(finding) = judge.verdict.findings.pop().map(|finding| Finding { storage, ..finding })
    else {
        return;
    };
    match (doubt, attempt) {
        (Doubt::Pending, Some(attempt)) => cx.errors.excuse(attempt.position, finding),
        (Doubt::Hidden, Some(_)) => judge.verdict.findings.push(finding.into_warning()),
        _ => judge.verdict.findings.push(finding),
    }
}

/// Keeps the candidates that can read as `value`, and pins that field in them.
fn narrow(cx: &mut State, slot: Slot, target: Target, field: Field, value: i32) {
    let mut candidates = core::mem::take(cx.objects.record_mut(slot).candidates_mut());
    if candidates.len() > 1 {
        candidates.retain(|image| fields::values(cx, target, image, field).contains(value));
    }
    candidates.iter_mut().for_each(|image| fields::narrow(image, field, value));
    let real = cx.objects.get(slot).target == target.value()
        && cx.objects.record(slot).doubt == Doubt::None;
    if let ([image], Field::Samples, true) = (candidates.as_slice(), field, real)
        && let (Origin::Allocated, Some(format)) = (image.origin, image.format.and_then(Format::of))
        && fields::has_texels(target, image)
        && cx.rules.support(format, target.usage()) != Support::Disputed
        && cx.limits.counts(target, format).supports(value) == Maybe
    {
        cx.limits.counts_mut(target, format).learn_supported(value);
    }
    cx.objects.record_mut(slot).set_candidates(candidates);
}
