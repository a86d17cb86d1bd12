//! `glCopyImageSubData` and texture views.

use super::family::Family;
use crate::Command;
use crate::checks::Checks;
use crate::context::State;

pub(super) struct Copies;

impl Family for Copies {
    fn checks(&self, _: &State, _: &Command) -> Checks {
        Checks::not_modelled()
    }
}
