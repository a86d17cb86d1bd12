//! Internal formats: what each one stores, and where it is renderable.

mod row;
mod support;
mod table;

use core::fmt;

use crate::{Dialect, gl};
use row::{Base, Encoding, Row, Size};
pub use support::{Support, Usage};
use table::ROWS;

/// An internal format of some version of GL or ES, or of an extension.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Format(u8);

/// A component whose size can be queried. Luminance and intensity are none of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Component {
    /// Red.
    Red,
    /// Green.
    Green,
    /// Blue.
    Blue,
    /// Alpha.
    Alpha,
    /// Depth.
    Depth,
    /// The stencil index.
    Stencil,
}

impl Component {
    /// Every component, in the order of the specifications' tables.
    pub const ALL: [Self; 6] =
        [Self::Red, Self::Green, Self::Blue, Self::Alpha, Self::Depth, Self::Stencil];
}

const NO_ROW: u8 = u8::MAX;

/// The row of each enum value. A value beyond its end, or one with two rows, does not compile.
static ROW_OF_VALUE: [u8; 0x9700] = {
    assert!(ROWS.len() <= NO_ROW as usize, "too many formats for a u8");
    let mut rows = [NO_ROW; 0x9700];
    let mut index = 0;
    while index < ROWS.len() {
        let value = ROWS[index].value as usize;
        assert!(rows[value] == NO_ROW, "two formats have the same value");
        rows[value] = index as u8;
        index += 1;
    }
    rows
};

impl Format {
    /// Every format, renderable or not.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        (0..ROWS.len() as u8).map(Self)
    }

    /// The format with this enum value.
    #[inline]
    pub fn of(value: u32) -> Option<Self> {
        ROW_OF_VALUE.get(value as usize).copied().filter(|&row| row != NO_ROW).map(Self)
    }

    /// The format's position in [`Format::all`].
    #[doc(hidden)]
    #[inline]
    pub fn index(self) -> usize {
        usize::from(self.0)
    }

    #[inline]
    fn row(self) -> &'static Row {
        &ROWS[self.index()]
    }

    /// The enum value.
    #[inline]
    pub fn value(self) -> u32 {
        self.row().value
    }

    /// The name, such as `GL_RGBA8`. The component counts of GL 1.0 are named `1` to `4`.
    pub fn name(self) -> &'static str {
        self.row().name
    }

    /// Whether the format names the size of each component. No compressed format does.
    #[inline]
    pub fn is_sized(self) -> bool {
        matches!(self.row().size, Size::Bits(_))
    }

    /// Whether it is a generic or a specific compressed format.
    #[inline]
    pub fn is_compressed(self) -> bool {
        matches!(self.row().size, Size::Compressed)
    }

    /// Whether it stores colour, and so neither depth nor stencil.
    #[inline]
    pub fn is_color(self) -> bool {
        !self.has_depth() && !self.has_stencil()
    }

    /// Whether it stores depth.
    #[inline]
    pub fn has_depth(self) -> bool {
        self.has(Component::Depth)
    }

    /// Whether it stores a stencil index.
    #[inline]
    pub fn has_stencil(self) -> bool {
        self.has(Component::Stencil)
    }

    /// Whether it is a signed or unsigned integer colour format.
    #[inline]
    pub fn is_integer(self) -> bool {
        self.is_color() && matches!(self.row().encoding, Encoding::Int | Encoding::Uint)
    }

    /// Whether its colour is sRGB-encoded.
    #[inline]
    pub fn is_srgb(self) -> bool {
        matches!(self.row().encoding, Encoding::Srgb)
    }

    /// Whether its base format is `ALPHA`, `LUMINANCE`, `LUMINANCE_ALPHA` or `INTENSITY`.
    #[inline]
    #[doc(hidden)]
    pub fn is_legacy(self) -> bool {
        use Base::{Alpha, Intensity, Luminance, LuminanceAlpha};
        matches!(self.row().base, Alpha | Luminance | LuminanceAlpha | Intensity)
    }

    /// The type of its colour or depth, as a GL enum; `GL_UNSIGNED_INT` for stencil alone.
    #[inline]
    pub fn component_type(self) -> u32 {
        match self.row().encoding {
            Encoding::Unorm | Encoding::Srgb => gl::UNSIGNED_NORMALIZED,
            Encoding::Snorm => gl::SIGNED_NORMALIZED,
            Encoding::Float => gl::FLOAT,
            Encoding::Int => gl::INT,
            Encoding::Uint => gl::UNSIGNED_INT,
        }
    }

    /// Whether its base format has the component.
    #[inline]
    pub fn has(self, component: Component) -> bool {
        self.row().base.position(component).is_some()
    }

    /// The nominal size of a component; 0 if it is absent or the format is not sized.
    #[inline]
    pub fn bits(self, component: Component) -> u8 {
        match (self.row().size, self.row().base.position(component)) {
            (Size::Bits(bits), Some(position)) => bits[position],
            _ => 0,
        }
    }

    /// A generous estimate for memory budgets: a power of two, and at least 4.
    #[doc(hidden)]
    pub fn bytes_per_sample(self) -> u32 {
        let bits = match self.row().size {
            Size::Bits(bits) => bits.iter().copied().map(u32::from).sum(),
            Size::Unsized | Size::Compressed => 64,
        };
        bits.div_ceil(8).next_power_of_two().max(4)
    }

    /// Whether a storage call takes the format, and what it then promises.
    #[inline]
    pub fn support(self, dialect: Dialect, usage: Usage) -> Support {
        support::decide(self.row().support, dialect, usage)
    }
}

impl Format {
    /// Whether the image must have at least the nominal bits and exactly the type. That holds for
    /// the required formats, and on desktop GL for textures of the "texture-only" ones too.
    #[doc(hidden)]
    pub fn is_stored_as_named(self, support: Support, usage: Usage) -> bool {
        let texture_only =
            matches!(self.bits(Component::Red), 8 | 16 | 32) && usage == Usage::Texture;
        support == Support::Required || (support == Support::Renderable && texture_only)
    }
}

impl fmt::Display for Format {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self.name())
    }
}

impl fmt::Debug for Format {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
