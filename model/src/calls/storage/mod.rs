//! The calls that give a renderbuffer or a multisample texture its image.

mod allocation;
mod call;
mod format_limit;
mod learning;
mod renderbuffer;
mod subject;
mod texture;

use gloracle_spec::RuleSet;

pub(crate) use allocation::allocate;
pub use call::Storage;
pub(super) use call::Subject;
pub(super) use renderbuffer::subject_checks as renderbuffer_checks;
pub(super) use subject::{has_target, reached};
pub(super) use texture::LEAST_3D_SIZE;

use super::family::Family;
use crate::checks::Checks;
use crate::context::State;
use crate::{Answer, Command};

/// Their effect is [`allocate`], which a step calls directly as it is the hot path.
pub(super) struct Allocations;

impl Family for Allocations {
    fn checks(&self, cx: &State, command: &Command) -> Checks {
        Storage::of(command).map_or_else(Checks::new, |call| checks(cx, &call))
    }

    fn answer(&self, cx: &State, command: &Command) -> (Answer, RuleSet) {
        let remarks = Storage::of(command).map(|call| allocation::remarks(cx, &call));
        (Answer::Anything, remarks.unwrap_or_default())
    }

    fn learn_rules(&self, cx: &mut State, command: &Command, rules: RuleSet, held: bool) {
        learning::learn(cx, command, rules, held);
    }
}

#[inline(always)]
pub(super) fn checks(cx: &State, call: &Storage) -> Checks {
    match call.subject {
        Subject::BoundRenderbuffer(_) | Subject::NamedRenderbuffer(_) => {
            renderbuffer::checks(cx, call)
        }
        Subject::BoundTexture(_) | Subject::NamedTexture(_) => texture::checks(cx, call),
    }
}
