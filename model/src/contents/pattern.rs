//! Values that differ for every x, y, layer, sample, channel and seed. The probes' shaders compute
//! the same; `docs/samples.md` defines them.

use super::encoding::FLOAT_ERROR;
use super::{Encoding, Layout, Place, Range, Texel};

/// The stencil indices of a pattern. Each takes a draw of its own, so there are only a few.
pub const STENCIL_PATTERN: [u8; 8] = [0x00, 0x01, 0x36, 0x55, 0x7F, 0x80, 0xAA, 0xFF];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pattern {
    /// The format that the values are chosen for.
    pub(crate) layout: Layout,
    pub(crate) seed: u32,
    /// The layer of the storage that is the pattern's layer 0.
    pub(crate) first_layer: i32,
    /// Otherwise every sample of a pixel has the value of sample 0.
    pub(crate) per_sample: bool,
    /// Whether the values pass through the sRGB curve as they are written.
    pub(crate) curved: bool,
}

impl Pattern {
    #[inline]
    pub(super) fn hash(&self, at: &Place, channel: usize) -> u32 {
        let sample = if self.per_sample { at.sample } else { 0 };
        let terms = [
            (at.x as u32, 0x9E37_79B1),
            (at.y as u32, 0x85EB_CA77),
            (at.layer.wrapping_sub(self.first_layer) as u32, 0xC2B2_AE3D),
            (sample as u32, 0x27D4_EB2F),
            (channel as u32, 0x1656_67B1),
            (self.seed, 0x7FEB_352D_u32),
        ];
        let mut hash =
            terms.iter().fold(0_u32, |sum, term| sum.wrapping_add(term.0.wrapping_mul(term.1)));
        hash = (hash ^ hash >> 15).wrapping_mul(0x2C1B_3C6D);
        hash = (hash ^ hash >> 12).wrapping_mul(0x297A_2D39);
        hash ^= hash >> 15;
        // One value in 16 is an end of the signed or the unsigned range.
        let end = (hash >> 4 & 1) * 0x7FFF_FFFF + (hash >> 5 << 31);
        if hash & 15 == 0 { end } else { hash }
    }

    /// What a shader computes for one channel.
    #[inline]
    pub(super) fn value(&self, at: &Place, channel: usize) -> f64 {
        let (hash, encoding) = (self.hash(at, channel), self.layout.channels[channel]);
        let unused = (32 - encoding.bits()) % 32;
        // A quarter step above a value, rounding and truncating both give that value.
        let above = |count: f64| {
            if count == 0.0 { 0.0 } else { ((count + 0.25) / encoding.steps()).clamp(-1.0, 1.0) }
        };
        match encoding {
            Encoding::Absent => 1.0,
            _ if !self.layout.color && channel == 1 => STENCIL_PATTERN[hash as usize >> 29].into(),
            _ if !self.layout.color => fraction(hash),
            Encoding::Unorm(_) => above((hash >> unused).into()),
            Encoding::Snorm(_) => above((hash as i32 >> unused).into()),
            Encoding::Int(_) => (hash as i32 >> unused).into(),
            Encoding::Uint(_) => (hash >> unused).into(),
            Encoding::Float(bits) => {
                let largest = (1 << encoding.float_parts().0) - 2;
                let field = (hash >> 23 & (largest + 1)).clamp(1, largest);
                encoding.normal_float(hash >> 31 & u32::from(bits >= 16), field, hash)
            }
        }
    }

    /// What an image of the pattern's own format then holds. This is [`Layout::store`] of the
    /// values, by a shorter way.
    #[inline]
    pub(super) fn stored(&self, at: &Place) -> Texel {
        if self.curved {
            return self
                .layout
                .store(Texel::exactly(core::array::from_fn(|it| self.value(at, it))), true);
        }
        Texel::of(core::array::from_fn(|channel| match self.layout.channels[channel] {
            Encoding::Absent => Range::ANY,
            encoding @ Encoding::Unorm(bits) if self.layout.color => {
                let (count, step) = (self.hash(at, channel) >> (32 - bits), 1.0 / encoding.steps());
                let least = f64::from(count) * step;
                Range { least, most: if count == 0 { least } else { (least + step).min(1.0) } }
            }
            encoding @ (Encoding::Unorm(_) | Encoding::Snorm(_)) => {
                encoding.store(Range::exactly(self.value(at, channel)))
            }
            _ => Range::exactly(self.value(at, channel)),
        }))
    }
}

/// A depth: from 0 to just below 1, and exact in a float.
pub(super) fn fraction(hash: u32) -> f64 {
    f64::from(hash >> 8) * FLOAT_ERROR / 4.0
}
