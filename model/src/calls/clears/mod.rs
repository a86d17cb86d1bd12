//! Clearing and invalidating images.

use super::family::Family;
use crate::Command;
use crate::checks::Checks;
use crate::context::State;

pub(super) struct Clears;

impl Family for Clears {
    fn checks(&self, _: &State, _: &Command) -> Checks {
        Checks::not_modelled()
    }
}
