//! Ways of saying what is not known: a truth that may be open, a range, and a small set.

mod span;
mod truth;
mod values;

pub(crate) use span::Span;
pub(crate) use truth::Truth::{self, Maybe, No, Yes};
pub use values::Values;
