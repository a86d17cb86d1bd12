//! Copying between images, and viewing one as another.

mod classes;
mod copy;
mod view;

use super::family::Family;
use crate::checks::Checks;
use crate::context::State;
use crate::{Command, Reply};
pub(super) use classes::view_class;
use view::View;

pub(super) struct Copies;

impl Family for Copies {
    fn checks(&self, cx: &State, command: &Command) -> Checks {
        View::of(command).map_or_else(|| copy::checks(cx, command), |view| view.checks(cx))
    }

    fn apply(&self, cx: &mut State, command: &Command, sure: bool, _: &Reply) {
        if let Some(view) = View::of(command) {
            view.create(cx, sure);
        }
        super::writes::copy(cx, command, sure);
    }
}
