//! Framebuffers: attachments, settings, completeness and sample positions.

mod attach;
mod attachment_query;
pub(crate) mod completeness;
mod parameters;
mod positions;
mod selection;
pub(super) mod state_query;
mod status;

pub(super) use attach::Attaching;
pub(super) use attachment_query::AttachmentQueries;
pub(super) use parameters::{ParameterQueries, Parameters};
pub(super) use positions::{Positions, known_positions};
pub(super) use selection::Selecting;
pub(super) use status::Status;
