//! What each sample of an image may hold.
//!
//! An image keeps the writes that reached it, and a sample's values are worked out when they are
//! asked for, so memory does not depend on the image's size. Nothing here knows a context.

mod blame;
mod damage;
mod draw;
mod encoding;
mod history;
mod layout;
mod pattern;
mod runs;
mod samples;
mod texel;
mod transfer;

pub use blame::Condition;
pub(crate) use blame::{Blame, Ledger};
pub use damage::Damage;
pub(crate) use draw::{Coverage, DepthTest, Draw, Output, Shading, StencilTest};
pub use encoding::Encoding;
pub(crate) use history::{Contents, Region, Source, Write};
pub use layout::Layout;
pub(crate) use layout::{COLOR, DEPTH, STENCIL};
pub(crate) use pattern::Pattern;
pub use pattern::STENCIL_PATTERN;
pub(crate) use samples::Reading;
pub use samples::{Packing, Samples};
pub(crate) use texel::{Place, Points, Set};
pub use texel::{Range, Texel};
pub(crate) use transfer::{Axis, Sampling, Transfer};
