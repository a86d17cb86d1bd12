//! The queries on a renderbuffer's or a texture's image.

mod fields;
mod level;

use gloracle_spec::{Codes, Component::*, Feature, Format, Rule, Support, gl, rules::*};

pub(super) use fields::{latest, summary};
pub(super) use level::{Extent, Level};

use super::family::{Expected, Family, Judge};
use super::storage::Subject::{self, *};
use super::storage::{self, reached};
use super::{objects, targets};
use crate::checks::{ANY_ERROR, Checks};
use crate::context::State;
use crate::errors::SMALL_IMAGE_BYTES;
use crate::knowledge::{Maybe, No, Truth, Values, Yes};
use crate::state::{Doubt, Origin, Slot, Target};
use crate::{Command, Finding, ObjectKind, Reply, Storage};
use fields::Field;

pub(super) struct ImageQueries;

impl Family for ImageQueries {
    fn checks(&self, cx: &State, command: &Command) -> Checks {
        ImageQuery::of(command).map_or_else(Checks::new, |query| checks(cx, &query))
    }

    fn expected(&self, cx: &State, command: &Command) -> Expected {
        expected(cx, &ImageQuery::of(command)?)
    }

    fn observe(&self, cx: &mut State, reply: &Reply, judge: &mut Judge<'_>) {
        if let (Some(query), &Reply::Int(value)) = (ImageQuery::of(&judge.call.command), reply) {
            observe(cx, &query, value, judge);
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
    fn of(command: &Command) -> Option<Self> {
        use Command::*;
        let (subject, level, pname) = match *command {
            GetRenderbufferParameteriv { target, pname } => {
                (BoundRenderbuffer(target), None, pname)
            }
            GetNamedRenderbufferParameteriv { renderbuffer, pname } => {
                (NamedRenderbuffer(renderbuffer), None, pname)
            }
            GetTexLevelParameteriv { target, level, pname } => {
                (BoundTexture(target), Some(level), pname)
            }
            GetTextureLevelParameteriv { texture, level, pname } => {
                (NamedTexture(texture), Some(level), pname)
            }
            GetTexParameteriv { target, pname } => (BoundTexture(target), None, pname),
            GetTextureParameteriv { texture, pname } => (NamedTexture(texture), None, pname),
            _ => return None,
        };
        Some(Self { subject, level, pname })
    }

    fn field(&self) -> Option<Field> {
        match (self.subject, self.level) {
            (BoundRenderbuffer(_) | NamedRenderbuffer(_), _) => renderbuffer_field(self.pname),
            (_, Some(_)) => level_field(self.pname),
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

fn level_field(pname: u32) -> Option<Field> {
    Some(match pname {
        gl::TEXTURE_WIDTH => Field::Width,
        gl::TEXTURE_HEIGHT => Field::Height,
        gl::TEXTURE_DEPTH => Field::Depth,
        gl::TEXTURE_INTERNAL_FORMAT => Field::Format,
        gl::TEXTURE_SAMPLES => Field::Samples,
        gl::TEXTURE_FIXED_SAMPLE_LOCATIONS => Field::FixedLocations,
        gl::TEXTURE_RED_SIZE => Field::Size(Red),
        gl::TEXTURE_GREEN_SIZE => Field::Size(Green),
        gl::TEXTURE_BLUE_SIZE => Field::Size(Blue),
        gl::TEXTURE_ALPHA_SIZE => Field::Size(Alpha),
        gl::TEXTURE_DEPTH_SIZE => Field::Size(Depth),
        gl::TEXTURE_STENCIL_SIZE => Field::Size(Stencil),
        gl::TEXTURE_RED_TYPE => Field::Type(Red),
        gl::TEXTURE_GREEN_TYPE => Field::Type(Green),
        gl::TEXTURE_BLUE_TYPE => Field::Type(Blue),
        gl::TEXTURE_ALPHA_TYPE => Field::Type(Alpha),
        gl::TEXTURE_DEPTH_TYPE => Field::Type(Depth),
        _ => return None,
    })
}

/// State that an image has in some edition, and that the model does not follow.
fn is_other_level_state(pname: u32) -> bool {
    matches!(
        pname,
        gl::TEXTURE_SHARED_SIZE
            | gl::TEXTURE_COMPRESSED
            | gl::TEXTURE_COMPRESSED_IMAGE_SIZE
            | gl::TEXTURE_BUFFER_DATA_STORE_BINDING
            | gl::TEXTURE_BUFFER_OFFSET
            | gl::TEXTURE_BUFFER_SIZE
            | gl::TEXTURE_BORDER
            | gl::TEXTURE_LUMINANCE_SIZE
            | gl::TEXTURE_INTENSITY_SIZE
            | gl::TEXTURE_LUMINANCE_TYPE
            | gl::TEXTURE_INTENSITY_TYPE
    )
}

fn checks(cx: &State, query: &ImageQuery) -> Checks {
    let known_name = Truth::from(query.field().is_some()).or(cx.rules.vendor_meaning(query.pname));
    let reaches = match (query.subject, query.level) {
        (BoundRenderbuffer(_) | NamedRenderbuffer(_), _) => {
            return storage::renderbuffer_checks(cx, query.subject)
                .require(RB_QUERY_NAME, known_name);
        }
        (NamedTexture(name), _) => Checks::new()
            .require(TEX_NAMED_EXISTS, cx.objects.name(ObjectKind::Texture, name).is_object()),
        (BoundTexture(target), Some(_)) => {
            Checks::new().require(LEVEL_QUERY_TARGET, targets::has_images(cx, target))
        }
        (BoundTexture(target), None) => objects::parameter_target_checks(cx, target),
    };
    let multisampled = query.target(cx).is_some() || reaches.passed() == No;
    match query.level {
        Some(level) if multisampled && !is_other_level_state(query.pname) => reaches
            .require(LEVEL_NOT_NEGATIVE, level >= 0)
            .require(
                LEVEL_QUERY_LEVEL,
                Truth::from(level <= 0).or(Maybe.and(query.target(cx).is_none())),
            )
            .require(LEVEL_QUERY_NAME, known_name)
            .unless(
                level == 0 || cx.rules.has(Feature::MultisampleTextures) == Yes,
                Codes::INVALID_VALUE,
            ),
        _ => {
            let has_parameters = cx.rules.has(Feature::TexStorage) == Yes || reaches.passed() == No;
            reaches.unless(multisampled && has_parameters && query.field().is_some(), ANY_ERROR)
        }
    }
}

fn expected(cx: &State, query: &ImageQuery) -> Expected {
    let (slot, target, field) = query.locate(cx)?;
    Some(expected_of(cx, slot, target, field))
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

fn observe(cx: &mut State, query: &ImageQuery, value: i32, judge: &mut Judge<'_>) {
    let Some((slot, target, field)) = query.locate(cx) else { return };
    let (values, rule) = expected_of(cx, slot, target, field);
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
