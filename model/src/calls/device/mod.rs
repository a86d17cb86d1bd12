//! The queries on the context and the device.

mod format_query;
mod state_query;

pub(super) use format_query::FormatQueries;
pub(super) use state_query::{Errors, StateQueries, Strings};
