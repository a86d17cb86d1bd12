//! Naming, binding and tuning objects.

mod bind;
mod names;
mod parameters;

pub(super) use bind::Binds;
pub(super) use names::{Naming, create};
pub(super) use parameters::{Parameters, target_checks as parameter_target_checks};
