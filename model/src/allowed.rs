//! What a command may do.

use gloracle_spec::{Codes, Feature, RuleSet, rules};

use crate::checks::{ANY_ERROR, Checks};
use crate::context::State;
use crate::knowledge::{No, Yes};
use crate::{Command, Context, Values, browser, calls};

/// Every outcome that the rules allow for one command in one context.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Allowed {
    /// Whether the model has anything to say.
    pub availability: Availability,
    /// The errors that the call may raise, with `GL_NO_ERROR` if it may succeed.
    /// `GL_OUT_OF_MEMORY` is always allowed and never listed.
    pub errors: Codes,
    /// The rules that the call breaks. If there are any, it must fail.
    pub broken: RuleSet,
    /// The rules that it may break: a limit is unknown, or the text leaves the error to the driver.
    pub doubtful: RuleSet,
    /// What it may reply if it succeeds.
    pub answer: Answer,
    /// The rules behind `answer`, or that bear on the call without making it fail.
    pub because: RuleSet,
}

/// Whether a command exists in a context, as far as the model knows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Availability {
    /// The rules decide.
    Modelled,
    /// The context has no such function. That is not an error code.
    Unavailable,
    /// The rulebook or the model is silent on this call, so anything is accepted.
    NotModelled,
}

/// What a successful call may reply.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Answer {
    /// There is no reply, or it is not judged.
    Anything,
    /// The documents call the value undefined.
    Undefined,
    /// One of these integers.
    OneOf(Values),
    /// This float, give or take its last bits.
    Float(f32),
    /// These four integers.
    Vector([i32; 4]),
    /// This many names that are not in use.
    FreshNames(usize),
    /// A descending list of sample counts: this one, if it is known.
    SampleCounts(Option<alloc::vec::Vec<i32>>),
    /// A position within the pixel: this one, if it is known.
    Position(Option<[f32; 2]>),
    /// A string.
    Text,
    /// The samples of an image.
    Samples(alloc::boxed::Box<crate::Samples>),
    /// The width, height, layers and samples of a texture, where each is known.
    Size([Option<i32>; 4]),
}

/// What `command` may do in `context`.
pub fn allowed(context: &Context, command: &Command) -> Allowed {
    let cx = &*context.0;
    let (availability, checks) = checks_of(cx, command);
    let (answer, because) = match availability {
        Availability::Unavailable => (Answer::Anything, rules::CALL_AVAILABLE.into()),
        Availability::Modelled if checks.passed() != No => {
            calls::family_of(command).answer(cx, command)
        }
        _ => (Answer::Anything, RuleSet::EMPTY),
    };
    Allowed {
        availability,
        errors: checks.outcomes(&cx.rules, Codes::NO_ERROR),
        broken: checks.broken,
        doubtful: checks.doubtful,
        answer,
        because: (because | browser::remarks(command)) & cx.rules.present,
    }
}

#[inline]
pub(crate) fn checks_of(cx: &State, command: &Command) -> (Availability, Checks) {
    let needs = command.function().needs();
    if cx.lost {
        return (Availability::NotModelled, Checks::not_modelled());
    }
    if cx.rules.has(needs) == No {
        let page_is_silent = cx.rules.has(Feature::PagesOnly) == Yes && needs != Feature::TexImage;
        let why =
            if page_is_silent { Availability::NotModelled } else { Availability::Unavailable };
        return (why, Checks::not_modelled());
    }
    if cx.rules.has(Feature::Browser) == Yes
        && let Some(why) = browser::lacks(command)
    {
        return (why, Checks::not_modelled());
    }
    let checks = calls::checks(cx, command).under(&cx.rules);
    let silent = checks.unmodelled == ANY_ERROR && checks.broken.is_empty();
    (if silent { Availability::NotModelled } else { Availability::Modelled }, checks)
}
