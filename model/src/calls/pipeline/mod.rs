//! The state that shapes a write.

use super::family::Family;
use crate::Command;
use crate::checks::Checks;
use crate::context::State;

pub(super) struct Settings;

impl Family for Settings {
    fn checks(&self, _: &State, _: &Command) -> Checks {
        Checks::not_modelled()
    }
}
