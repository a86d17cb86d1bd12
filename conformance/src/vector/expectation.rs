//! What each step of a script may reply, worked out before any driver has answered.

use std::ops::RangeInclusive;
use std::sync::Arc;

use gloracle_model::{Answer, Command, Context, Kind, ObjectKind, Reply, Returns, Values, allowed};
use gloracle_spec::{Codes, Rule, RuleSet, gl, rules};

use super::samples::SampleSets;
use crate::script::{Device, NameMap, Recording, Script};

/// The sets assume that no call runs out of memory and that each write probe succeeds, so a runner
/// ends a case where either turns out false.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Expectation {
    /// If not empty, the reply is in one of these ranges.
    pub(crate) one_of: Vec<RangeInclusive<i32>>,
    /// The kind of object that `one_of` names, if it holds names.
    pub(crate) names: Option<ObjectKind>,
    /// The call writes exactly these values.
    pub(crate) list: Option<Vec<i32>>,
    pub(crate) within_pixel: bool,
    pub(crate) samples: Option<Arc<SampleSets>>,
    /// The reply that the later sets take for granted, of several that are allowed.
    pub(crate) assumes: Option<i32>,
    /// If not empty, one of these has been returned since `glGetError` last returned `GL_NO_ERROR`.
    pub(crate) first_error: Codes,
    /// The rules that the call breaks or may break; for `glGetError`, those of the calls before it.
    pub(crate) at_stake: RuleSet,
    /// The rules behind the reply.
    pub(crate) because: RuleSet,
}

/// The calls since the flags were last known to be clear.
#[derive(Default)]
struct Pending {
    rules: RuleSet,
    /// How many errors may be waiting.
    errors: usize,
    /// What the first error may be, and whether there surely is one.
    first: (Codes, bool),
    several: bool,
    reads: usize,
    /// Whether a call that may fail came after a read, and so may have found the flags full.
    interleaved: bool,
}

pub(crate) fn expectations(device: &Device, script: &Script) -> Vec<Expectation> {
    let mut context = device.start(script);
    let dialect = context.dialect();
    let mut pending = Pending::default();
    let reads_samples =
        script.steps.iter().any(|it| it.command.function().returns() == Returns::Samples);
    let mut expectations = Vec::with_capacity(script.steps.len());
    for step in &script.steps {
        let may = allowed(&context, &step.command);
        let mut expectation = Expectation {
            at_stake: may.broken | may.doubtful,
            because: may.because,
            ..Expectation::default()
        };
        let mut reply = step.assumed_reply();
        match (step.command, may.answer) {
            (Command::GetError, Answer::OneOf(errors)) => {
                expectation.one_of =
                    if pending.errors == 0 { vec![0..=0] } else { errors.ranges().collect() };
                expectation.at_stake = pending.rules;
                // With one call behind it, every error that it may return leaves the same state.
                let lowest = *expectation.one_of[0].start();
                if expectation.one_of == [lowest..=lowest]
                    || (lowest != 0 && !pending.several && pending.first.1)
                {
                    reply = Reply::Int(lowest);
                }
                pending.read(&mut expectation);
            }
            (Command::WriteSamples { .. }, _) => reply = Reply::Int(1),
            (_, _) if may.errors != Codes::NO_ERROR => {}
            (_, Answer::OneOf(values)) if values.ranges().ne([i32::MIN..=i32::MAX]) => {
                expectation.one_of = values.ranges().collect();
                expectation.names = named_kind(&context, &step.command);
                let gives_status =
                    |rule: &Rule| rule.consequence(dialect).is_some_and(|it| !it.0.is_empty());
                expectation.at_stake |= may.because.iter().filter(gives_status).collect();
            }
            (_, Answer::SampleCounts(list)) => expectation.list = list,
            (_, Answer::Vector(all)) => expectation.list = Some(all.into()),
            (_, Answer::Samples(samples)) => {
                expectation.samples = Some(SampleSets::of(&samples).into())
            }
            (_, Answer::Size(size)) => expectation.samples = Some(SampleSets::of_size(size).into()),
            (_, Answer::Position(_)) => expectation.within_pixel = true,
            _ => {}
        }
        if reads_samples && reply == Reply::None {
            expectation.assumes = usual_reply(&step.command, &expectation.one_of);
            reply = expectation.assumes.map_or(reply, Reply::Int);
        }
        if step.command != Command::GetError {
            pending.note(may.errors, may.broken | may.doubtful);
        }
        context.step(&step.command, &reply);
        expectations.push(expectation);
    }
    expectations
}

/// Samples can only be worked out once it is known that each call succeeded, and on how many.
fn usual_reply(command: &Command, allowed: &[RangeInclusive<i32>]) -> Option<i32> {
    let lowest = *allowed.first()?.start();
    let usual = match *command {
        Command::GetError => 0,
        Command::CheckFramebufferStatus { .. } => gl::FRAMEBUFFER_COMPLETE as i32,
        _ if matches!(
            command.words().last(),
            Some(&(gl::TEXTURE_SAMPLES | gl::RENDERBUFFER_SAMPLES))
        ) =>
        {
            lowest
        }
        _ => return None,
    };
    (allowed != [lowest..=lowest] && allowed.iter().any(|it| it.contains(&usual))).then_some(usual)
}

/// The kind of object whose name a query returns.
fn named_kind(context: &Context, query: &Command) -> Option<ObjectKind> {
    match (*query, query.reply_kind()) {
        (_, Kind::Name(kind)) => Some(kind),
        (
            Command::GetFramebufferAttachmentParameteriv { pname, .. }
            | Command::GetNamedFramebufferAttachmentParameteriv { pname, .. },
            _,
        ) if pname == gl::FRAMEBUFFER_ATTACHMENT_OBJECT_NAME => {
            let words = query.words();
            let words = [words[0], words[1], gl::FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE];
            let of_type = Command::from_words(query.function(), &words)?;
            let is_texture = matches!(allowed(context, &of_type).answer, Answer::OneOf(types) if types.contains(gl::TEXTURE as i32));
            Some(if is_texture { ObjectKind::Texture } else { ObjectKind::Renderbuffer })
        }
        _ => None,
    }
}

impl Pending {
    fn note(&mut self, outcomes: Codes, rules: RuleSet) {
        if outcomes != Codes::NO_ERROR {
            self.rules |= rules;
            (self.several, self.interleaved) = (self.errors > 0, self.reads > 0);
            self.errors += 1;
            if !self.first.1 {
                self.first =
                    (self.first.0 | (outcomes - Codes::NO_ERROR), !outcomes.meets(Codes::NO_ERROR));
            }
        }
    }

    fn read(&mut self, expectation: &mut Expectation) {
        self.errors = self.errors.saturating_sub(1);
        if self.errors > 0 {
            self.reads += 1;
            return;
        }
        // After two reads, `GL_NO_ERROR` may have come between the first error and this one.
        if self.several && self.first.1 && self.reads == 1 && !self.interleaved {
            expectation.first_error = self.first.0;
            expectation.because |= rules::ERROR_FIRST_KEPT.into();
        }
        *self = Self::default();
    }
}

/// A reply that is outside its stored set.
pub(crate) struct Mismatch {
    pub(crate) step: usize,
    pub(crate) rule: Option<Rule>,
    pub(crate) allowed: String,
}

/// What the first release's vectors wrongly forbid for a call that breaks these rules.
const WIDENED: [(Rule, u32); 4] = [
    (rules::TEX_SIZE_NOT_NEGATIVE, gl::NO_ERROR),
    (rules::TEX_LAYERS_NOT_NEGATIVE, gl::NO_ERROR),
    (rules::ATTACH_TEX_TARGET, gl::INVALID_ENUM),
    (rules::ATTACH_TEX_TARGET_KNOWN, gl::INVALID_ENUM),
];

/// For replies in which the model has found nothing wrong.
pub(crate) fn first_mismatch(
    script: &Script,
    stored: &[Expectation],
    recording: &Recording,
) -> Option<Mismatch> {
    let mut names = NameMap::default();
    let mut returned = Codes::NONE;
    for (index, ((step, expectation), (command, reply))) in
        script.steps.iter().zip(stored).zip(&recording.calls).enumerate()
    {
        names.learn(step, reply);
        let is_write = matches!(command, Command::WriteSamples { .. });
        match (command, reply) {
            (Command::GetError, &Reply::Int(error)) if error as u32 == gl::OUT_OF_MEMORY => {
                return None;
            }
            (Command::GetError, &Reply::Int(error)) => returned |= Codes::of(error as u32),
            (_, Reply::Unavailable) => return None,
            (_, reply) if is_write && *reply != Reply::Int(1) => return None,
            _ => {}
        }
        // An allocation may have run out of memory, which only the next `glGetError` tells.
        let mut later_errors =
            recording.calls[index..].iter().filter(|(call, _)| *call == Command::GetError);
        if let Some(allowed) = mismatch(command, reply, expectation, &names, returned)
            && later_errors.all(|(_, error)| *error != Reply::of_enum(gl::OUT_OF_MEMORY))
        {
            let rule = expectation.at_stake.iter().chain(expectation.because.iter()).next();
            let is_outdated = WIDENED.iter().any(|&(rule, error)| {
                (expectation.at_stake | expectation.because).contains(rule)
                    && *reply == Reply::of_enum(error)
            });
            return (!is_outdated).then_some(Mismatch { step: index, rule, allowed });
        }
        if expectation.assumes.is_some_and(|usual| *reply != Reply::Int(usual)) {
            return None;
        }
        if *reply == Reply::Int(0) && *command == Command::GetError {
            returned = Codes::NONE;
        }
    }
    None
}

/// What is allowed, if the reply is not.
fn mismatch(
    command: &Command,
    reply: &Reply,
    expectation: &Expectation,
    names: &NameMap,
    returned: Codes,
) -> Option<String> {
    let actual = |value: i32| {
        expectation.names.map_or(value, |kind| names.actual(kind, value as u32) as i32)
    };
    let admits = |value: &i32| {
        expectation
            .one_of
            .iter()
            .any(|range| (actual(*range.start())..=actual(*range.end())).contains(value))
    };
    let whole;
    let written: &[i32] = match reply {
        &Reply::Float(value) if value as i32 as f32 == value => {
            whole = [value as i32];
            &whole
        }
        Reply::Int(value) => std::slice::from_ref(value),
        Reply::Ints(values) => values,
        Reply::Untouched => &[],
        Reply::Samples(output) => return expectation.samples.as_ref()?.mismatch(output),
        Reply::Position(position)
            if expectation.within_pixel && !position.iter().all(|it| (0.0..=1.0).contains(it)) =>
        {
            return Some("coordinates from 0 to 1".into());
        }
        _ => return None,
    };
    if !expectation.one_of.is_empty() && !written.first().is_some_and(admits) {
        return Some(Values::from_iter(expectation.one_of.iter().cloned()).describe(command));
    }
    if !expectation.first_error.is_empty() && !expectation.first_error.meets(returned) {
        return Some(format!("{} among the errors returned", expectation.first_error));
    }
    expectation
        .list
        .as_ref()
        .filter(|list| {
            (command.function().returns().is_list() || written.len() > 1) && *list != written
        })
        .map(|list| format!("{list:?}"))
}
