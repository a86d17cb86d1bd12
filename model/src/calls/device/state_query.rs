//! `glGetIntegerv` and its other forms.

use gloracle_spec::{Feature, Limit, RuleSet, gl, rules::*};

use crate::calls::family::{Expected, Family, Judge, one_of};
use crate::calls::forms;
use crate::calls::framebuffers::state_query as framebuffer;
use crate::calls::pipeline::queries::{self as pipeline, Piece};
use crate::checks::{ANY_ERROR, Checks};
use crate::context::State;
use crate::knowledge::Span;
use crate::outside::forget;
use crate::state::{Binding, Pipeline, Target};
use crate::{Answer, Command, Outside, Reply, Returns};

pub(crate) struct StateQueries;

impl Family for StateQueries {
    fn checks(&self, cx: &State, command: &Command) -> Checks {
        let (pname, index) = name_and_index(command);
        pipeline::checks(cx, pname, index).unwrap_or_else(|| match index {
            None => checks(cx, pname),
            Some(_) => Checks::not_modelled(),
        })
    }

    fn expected(&self, cx: &State, command: &Command) -> Expected {
        let exactly = |value| Some((Span::exactly(value).into(), PIPELINE_STATE));
        let expected = match (piece(cx, command), command.function().returns()) {
            (None, _) => expected(cx, command.words()[0]),
            (Some(Piece::Integer(values)), _) => Some((values, PIPELINE_STATE)),
            (Some(Piece::Integers([first, ..])), _) => exactly(first),
            (Some(Piece::Fraction(value) | Piece::Normalized(value)), Returns::BooleanOutput) => {
                exactly((value != 0.0).into())
            }
            (Some(Piece::Fraction(value)), Returns::Output | Returns::WideOutput) => {
                let nearest = Span { min: (value > 0.5).into(), max: (value >= 0.5).into() };
                Some((nearest.into(), PIPELINE_STATE))
            }
            _ => None,
        };
        forms::converted(command, expected)
    }

    fn answer(&self, cx: &State, command: &Command) -> (Answer, RuleSet) {
        let answer = match (piece(cx, command), command.function().returns()) {
            (Some(Piece::Fraction(value) | Piece::Normalized(value)), Returns::FloatOutput) => {
                Answer::Float(value)
            }
            (Some(Piece::Integers(all)), Returns::BooleanOutput) => {
                Answer::Vector(all.map(|value| (value != 0).into()))
            }
            (Some(Piece::Integers(all)), Returns::Output) => Answer::Vector(all),
            _ => return one_of(self.expected(cx, command)),
        };
        (answer, PIPELINE_STATE.into())
    }

    fn observe(&self, cx: &mut State, reply: &Reply, judge: &mut Judge<'_>) {
        let agrees = match (self.answer(cx, &judge.call.command).0, reply) {
            (Answer::Float(value), &Reply::Float(seen)) => {
                forms::fraction(PIPELINE_STATE, value, seen, judge)
            }
            (Answer::Vector(all), Reply::Ints(seen)) => {
                forms::vector(PIPELINE_STATE, all, seen, judge)
            }
            _ => return observe_integer(cx, reply, judge),
        };
        if !agrees {
            forget(cx, Outside::Pipeline);
        }
    }
}

fn name_and_index(command: &Command) -> (u32, Option<u32>) {
    let words = command.words();
    (words[0], words.get(1).copied())
}

fn piece(cx: &State, command: &Command) -> Option<Piece> {
    let (pname, index) = name_and_index(command);
    pipeline::piece(cx, command, pname, index)
}

fn observe_integer(cx: &mut State, reply: &Reply, judge: &mut Judge<'_>) {
    let command = &judge.call.command;
    let expected = StateQueries.expected(cx, command);
    let value = match (&expected, reply) {
        (Some((values, rule)), _) => forms::integer(reply, *rule, values, judge),
        (None, &Reply::Int(value)) => Some(value),
        (None, _) => None,
    };
    let Some(value) = value else { return };
    let agrees = expected.is_none_or(|(values, rule)| judge.value(rule, &values, value));
    match command.words()[0] {
        switch if Pipeline::follows(switch) => cx.pipeline.switch(switch, (value != 0).into()),
        _ if piece(cx, command).is_some() && !agrees => forget(cx, Outside::Pipeline),
        // A boolean does not tell the value.
        _ if command.function().returns() == Returns::BooleanOutput => {}
        pname => learn(cx, pname, value, agrees),
    }
}

/// Only the state that the model follows is judged. Any other name may be legal or not.
fn checks(cx: &State, pname: u32) -> Checks {
    let named = |feature| Checks::new().require(STATE_QUERY_NAME, cx.rules.has(feature));
    let followed = match pname {
        gl::TEXTURE_BINDING_2D_MULTISAMPLE => return named(Feature::MultisampleTextures),
        gl::TEXTURE_BINDING_2D_MULTISAMPLE_ARRAY => return named(Feature::MultisampleArrays),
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
