//! The boolean, float and 64-bit forms of a query (GL 4.6 §2.2.2).

use alloc::format;
use alloc::vec::Vec;

use gloracle_spec::Rule;

use super::family::{Expected, Judge};
use crate::knowledge::{Span, Values};
use crate::{Command, Reply, Returns};

/// Beyond it a float does not hold every integer.
const EXACT_FLOATS: f32 = 16_777_216.0;

/// A driver may keep a value from 0 to 1 in as few bits as the smallest depth buffer has.
const FLOAT_TOLERANCE: f32 = 1.0 / 32768.0;

/// What the query may give, if the state is one of `expected`.
pub(super) fn converted(command: &Command, expected: Expected) -> Expected {
    let (values, rule) = expected?;
    if command.function().returns() != Returns::BooleanOutput {
        return Some((values, rule));
    }
    let may_be_true = values.ranges().any(|range| range != (0..=0));
    Some((Span { min: (!values.contains(0)).into(), max: may_be_true.into() }.into(), rule))
}

/// The integer that a reply stands for. A float that is no integer breaks `rule`.
pub(super) fn integer(
    reply: &Reply,
    rule: Rule,
    allowed: &Values,
    judge: &mut Judge<'_>,
) -> Option<i32> {
    match *reply {
        Reply::Int(value) => Some(value),
        Reply::Ints(ref values) => values.first().copied(),
        Reply::Float(value) if value.abs() > EXACT_FLOATS && value.is_finite() => None,
        Reply::Float(value) if value as i32 as f32 == value => Some(value as i32),
        Reply::Float(value) => {
            judge.violation(rule, format!("{value:?}"), allowed.describe(&judge.call.command));
            None
        }
        _ => None,
    }
}

/// Whether as many values of a vector as were seen are right. If not, that breaks `rule`.
pub(super) fn vector(rule: Rule, all: [i32; 4], seen: &[i32], judge: &mut Judge<'_>) -> bool {
    let command = &judge.call.command;
    let spell = |values: &[i32]| {
        let each: Vec<_> = values.iter().map(|&value| command.spell_reply(value)).collect();
        format!("{{{}}}", each.join(", "))
    };
    judge.checked(rule);
    let agrees = all.iter().zip(seen).all(|(right, seen)| right == seen);
    if !agrees {
        judge.violation(rule, spell(seen), spell(&all));
    }
    agrees
}

/// Whether a value from 0 to 1 was read back. If not, that breaks `rule`.
pub(super) fn fraction(rule: Rule, value: f32, seen: f32, judge: &mut Judge<'_>) -> bool {
    judge.checked(rule);
    let agrees = (seen - value).abs() <= FLOAT_TOLERANCE;
    if !agrees {
        judge.violation(rule, format!("{seen:?}"), format!("{value:?}"));
    }
    agrees
}
