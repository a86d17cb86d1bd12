//! The channels of a format, and converting a texel between two formats.

use gloracle_spec::{Component, Format, gl};
use libm::pow;

use super::{Encoding, Range, Set, Texel};

/// Sets of channels. Depth is kept where red is, and stencil where green is.
pub(crate) const COLOR: u8 = 0xF;
pub(crate) const DEPTH: u8 = 1;
pub(crate) const STENCIL: u8 = 2;

/// What a channel that a colour format lacks reads as.
pub(super) const FILL: [f64; 4] = [0.0, 0.0, 0.0, 1.0];

/// The channels of a format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Layout {
    /// Red, green, blue and alpha; or depth and stencil.
    pub channels: [Encoding; 4],
    /// Whether the channels are colour.
    pub color: bool,
    /// Whether red, green and blue are sRGB-encoded.
    pub srgb: bool,
}

impl Layout {
    /// `None` for a format whose values the model does not follow.
    pub fn of(format: u32) -> Option<Self> {
        let format = Format::of(format)
            .filter(|it| it.is_sized() && !it.is_legacy() && it.value() != gl::RGB9_E5)?;
        let channel = |component| match (format.bits(component), format.component_type()) {
            (0, _) => Encoding::Absent,
            (bits, _) if component == Component::Stencil => Encoding::Uint(bits),
            (bits, gl::UNSIGNED_NORMALIZED) => Encoding::Unorm(bits),
            (bits, gl::SIGNED_NORMALIZED) => Encoding::Snorm(bits),
            (bits, gl::FLOAT) => Encoding::Float(bits),
            (bits, gl::INT) => Encoding::Int(bits),
            (bits, _) => Encoding::Uint(bits),
        };
        let [red, green, blue, alpha, depth, stencil] = Component::ALL.map(channel);
        let channels = if format.is_color() {
            [red, green, blue, alpha]
        } else {
            [depth, stencil, Encoding::Absent, Encoding::Absent]
        };
        (stencil.bits() % 8 == 0 && stencil.bits() <= 8).then_some(Self {
            channels,
            color: format.is_color(),
            srgb: format.is_srgb(),
        })
    }

    /// The type of a shader's colour for it: `GL_FLOAT`, `GL_INT` or `GL_UNSIGNED_INT`.
    pub fn class(self) -> u32 {
        match self.channels[0] {
            Encoding::Int(_) => gl::INT,
            Encoding::Uint(_) | Encoding::Absent => gl::UNSIGNED_INT,
            _ => gl::FLOAT,
        }
    }

    /// The set of the channels that it has.
    pub(crate) fn present(self) -> u8 {
        (0..4).filter(|&it| self.channels[it] != Encoding::Absent).map(|it| 1 << it).sum()
    }

    /// What may be held once `texel` is written, through the sRGB curve if `encode`.
    pub(crate) fn store(self, texel: Texel, encode: bool) -> Texel {
        texel.map(|channel, value| {
            let curved = encode && self.srgb && channel < 3;
            let value = if curved { value.map(to_srgb).widened(SRGB_ERROR) } else { value };
            self.channels[channel].store(value)
        })
    }

    /// The colour that a stored texel stands for, back through the sRGB curve if `decode`.
    #[inline]
    pub(crate) fn load(self, texel: Texel, decode: bool) -> Texel {
        texel.map(|channel, value| match self.channels[channel] {
            Encoding::Absent => Range::exactly(FILL[channel]),
            _ if decode && self.srgb && channel < 3 => value.widened(SRGB_ERROR).map(from_srgb),
            _ => value,
        })
    }

    /// The same bits as another format reads them, with the first channel in the lowest bits.
    pub(super) fn reinterpret(self, texel: Texel, other: Self, out: &mut Set) {
        if self.channels == other.channels {
            return out.add(texel);
        }
        let size = |layout: Self| layout.channels.iter().map(|it| it.bits()).sum::<u32>();
        let raw: [_; 4] = core::array::from_fn(|it| self.channels[it].raw(texel.firm(it)));
        let ([Some(red), Some(green), Some(blue), Some(alpha)], true) =
            (raw, size(self) == size(other))
        else {
            return out.add(Texel::ANY);
        };
        let raw = [red, green, blue, alpha];
        let open: usize = (0..4).map(|it| usize::from(raw[it][0] != raw[it][1]) << it).sum();
        for choice in (0..16).filter(|choice| choice & !open == 0) {
            let mut bits = (0..4).rev().fold(0_u128, |bits, it| {
                bits << self.channels[it].bits() | u128::from(raw[it][choice >> it & 1])
            });
            out.add(Texel::of(other.channels.map(|encoding| {
                let word = (bits << (32 - encoding.bits())) as u32;
                bits >>= encoding.bits();
                encoding.value_of(word)
            })));
        }
    }
}

/// Hardware follows the curve by tables and fits, so it gets most of a step.
const SRGB_ERROR: f64 = 0.75 / 255.0;

/// GL 4.6 equation 17.1.
fn to_srgb(linear: f64) -> f64 {
    let linear = linear.clamp(0.0, 1.0);
    if linear < 0.003_130_8 { 12.92 * linear } else { 1.055 * pow(linear, 1.0 / 2.4) - 0.055 }
}

/// GL 4.6 equation 8.17.
fn from_srgb(encoded: f64) -> f64 {
    if encoded <= 0.040_45 { encoded / 12.92 } else { pow((encoded + 0.055) / 1.055, 2.4) }
}
