//! The queries on the context and the device.

mod format_properties;
mod format_query;
mod state_query;
mod strings;

pub(super) use format_query::FormatQueries;
pub(super) use state_query::StateQueries;
pub(super) use strings::{Errors, Strings};
