//! The columns of the format table.

use super::Component;
use super::support::Clause;

pub(super) struct Row {
    pub(super) name: &'static str,
    pub(super) value: u32,
    pub(super) base: Base,
    pub(super) encoding: Encoding,
    pub(super) size: Size,
    pub(super) support: &'static [Clause],
}

/// A base internal format.
#[derive(Clone, Copy)]
pub(super) enum Base {
    Red,
    Rg,
    Rgb,
    Rgba,
    Alpha,
    Luminance,
    LuminanceAlpha,
    Intensity,
    Depth,
    DepthStencil,
    Stencil,
}

/// How the colour or the depth is stored; the stencil index, where there is nothing else.
#[derive(Clone, Copy)]
pub(super) enum Encoding {
    Unorm,
    Srgb,
    Snorm,
    Float,
    Int,
    Uint,
}

#[derive(Clone, Copy)]
pub(super) enum Size {
    Unsized,
    Compressed,
    /// The bits of each component of the base format, in order.
    Bits(&'static [u8]),
}

impl Base {
    /// Where a component comes among this base format's own.
    pub(super) const fn position(self, component: Component) -> Option<usize> {
        match (component, self) {
            (Component::Red, Self::Red | Self::Rg | Self::Rgb | Self::Rgba)
            | (Component::Alpha, Self::Alpha)
            | (Component::Depth, Self::Depth | Self::DepthStencil)
            | (Component::Stencil, Self::Stencil) => Some(0),
            (Component::Green, Self::Rg | Self::Rgb | Self::Rgba)
            | (Component::Alpha, Self::LuminanceAlpha)
            | (Component::Stencil, Self::DepthStencil) => Some(1),
            (Component::Blue, Self::Rgb | Self::Rgba) => Some(2),
            (Component::Alpha, Self::Rgba) => Some(3),
            _ => None,
        }
    }
}
