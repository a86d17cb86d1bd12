//! Naming, binding and tuning objects.

mod bind;
mod names;
pub(super) mod parameter_table;
mod parameters;

pub(super) use bind::Binds;
pub(super) use names::{Naming, create};
pub(super) use parameters::{Parameters, Texture};
