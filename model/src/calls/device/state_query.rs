//! `glGetIntegerv`, `glGetError` and `glGetString`.

use gloracle_spec::{Feature, Limit, RuleSet, gl, rules::*};

use crate::calls::family::{Expected, Family, Judge};
use crate::calls::framebuffers::state_query as framebuffer;
use crate::checks::{ANY_ERROR, Checks};
use crate::context::State;
use crate::knowledge::{Span, Yes};
use crate::outside::forget;
use crate::state::{Binding, Target};
use crate::{Answer, Command, Outside};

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

pub(crate) struct StateQueries;

impl Family for StateQueries {
    fn checks(&self, cx: &State, command: &Command) -> Checks {
        integer_checks(cx, command.words()[0])
    }

    fn expected(&self, cx: &State, command: &Command) -> Expected {
        expected(cx, command.words()[0])
    }

    fn learn(&self, cx: &mut State, value: i32, agrees: bool, judge: &mut Judge<'_>) {
        learn(cx, judge.call.command.words()[0], value, agrees);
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

/// Only the state that the model follows is judged. Any other name may be legal or not.
fn integer_checks(cx: &State, pname: u32) -> Checks {
    let followed = match pname {
        gl::TEXTURE_BINDING_2D_MULTISAMPLE => cx.rules.has(Feature::MultisampleTextures) == Yes,
        gl::TEXTURE_BINDING_2D_MULTISAMPLE_ARRAY => cx.rules.has(Feature::MultisampleArrays) == Yes,
        gl::ACTIVE_TEXTURE
        | gl::RENDERBUFFER_BINDING
        | gl::DRAW_FRAMEBUFFER_BINDING
        | gl::READ_FRAMEBUFFER_BINDING => true,
        _ if framebuffer::is_followed(cx, pname) => true,
        _ => Limit::of(pname).is_some_and(|limit| cx.rules.has_limit(limit)),
    };
    Checks::new().unless(followed, ANY_ERROR)
}

fn expected(cx: &State, pname: u32) -> Expected {
    let name_of = |target| match cx.bindings.get(target) {
        Binding::Zero => Some(0),
        Binding::Object(slot) => Some(cx.objects.get(slot).name),
        Binding::Unknown => None,
    };
    let selected = match pname {
        gl::ACTIVE_TEXTURE => cx.bindings.active_unit.map(|unit| gl::TEXTURE0.wrapping_add(unit)),
        gl::TEXTURE_BINDING_2D_MULTISAMPLE => name_of(Target::Texture),
        gl::TEXTURE_BINDING_2D_MULTISAMPLE_ARRAY => name_of(Target::Array),
        gl::RENDERBUFFER_BINDING => name_of(Target::Renderbuffer),
        gl::DRAW_FRAMEBUFFER_BINDING => cx.framebuffers.draw,
        gl::READ_FRAMEBUFFER_BINDING => cx.framebuffers.read,
        _ if framebuffer::is_followed(cx, pname) => return framebuffer::expected(cx, pname),
        _ => {
            let limit = Limit::of(pname)?;
            let rule =
                if cx.limits.is_bare_minimum(limit) { LIMIT_MINIMUM } else { LIMIT_CONSISTENT };
            return Some((cx.limits.get(limit).into(), rule));
        }
    };
    Some((Span::exactly(selected? as i32).into(), BINDING_STATE))
}

fn learn(cx: &mut State, pname: u32, value: i32, agrees: bool) {
    match (Limit::of(pname), pname) {
        (Some(limit), _) => cx.limits.set(limit, value),
        _ if framebuffer::is_followed(cx, pname) => framebuffer::learn(cx, pname, value, agrees),
        _ if agrees => {}
        _ => forget(cx, Outside::Everything),
    }
}
