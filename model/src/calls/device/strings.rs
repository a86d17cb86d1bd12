//! `glGetError` and `glGetString`.

use gloracle_spec::{Feature, RuleSet, gl, rules::*};

use crate::calls::family::{Expected, Family};
use crate::checks::Checks;
use crate::context::State;
use crate::knowledge::Yes;
use crate::{Answer, Command};

/// A step reads the flags itself, in `errors`.
pub(crate) struct Errors;

impl Family for Errors {
    fn expected(&self, cx: &State, _: &Command) -> Expected {
        Some((cx.errors.allowed().into(), ERROR_NEEDS_CAUSE))
    }
}

pub(crate) struct Strings;

impl Family for Strings {
    fn checks(&self, cx: &State, command: &Command) -> Checks {
        string_checks(cx, command.words()[0])
    }

    fn answer(&self, _: &State, _: &Command) -> (Answer, RuleSet) {
        (Answer::Text, QUERY_ANSWERS.into())
    }
}

fn string_checks(cx: &State, name: u32) -> Checks {
    let known = match name {
        gl::VENDOR | gl::RENDERER | gl::VERSION | gl::SHADING_LANGUAGE_VERSION => Yes,
        gl::EXTENSIONS => cx.rules.has(Feature::ExtensionString),
        _ => cx.rules.vendor_meaning(name),
    };
    Checks::new().require(STRING_NAME, known)
}
