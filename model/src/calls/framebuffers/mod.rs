//! Framebuffer objects: attachments, completeness and sample positions.

mod attach;
pub(crate) mod completeness;
mod positions;
mod selection;

pub(super) use attach::{Attaching, AttachmentQueries};
pub(super) use completeness::Status;
pub(super) use positions::Positions;
pub(super) use selection::Selecting;
