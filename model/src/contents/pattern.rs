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
        self.hashes(at)[channel]
    }

    #[inline]
    fn hashes(&self, at: &Place) -> [u32; 4] {
        let sample = if self.per_sample { at.sample } else { 0 };
        let terms = [
            (at.x as u32, 0x9E37_79B1),
            (at.y as u32, 0x85EB_CA77),
            (at.layer.wrapping_sub(self.first_layer) as u32, 0xC2B2_AE3D),
            (sample as u32, 0x27D4_EB2F),
            (self.seed, 0x7FEB_352D_u32),
        ];
        let mut hash =
            terms.iter().fold(0_u32, |sum, term| sum.wrapping_add(term.0.wrapping_mul(term.1)));
        hash = (hash ^ hash >> 15).wrapping_mul(0x2C1B_3C6D);
        hash = (hash ^ hash >> 12).wrapping_mul(0x297A_2D39);
        hash ^= hash >> 15;
        // One value in 16 is an end of the signed or the unsigned range.
        let end = (hash >> 4 & 1) * 0x7FFF_FFFF + (hash >> 5 << 31);
        let each = [1, 0x1656_67B1, 0x9E37_79B1, 0x85EB_CA77].map(|it| hash.wrapping_mul(it));
        if hash & 15 == 0 { [end; 4] } else { each }
    }

    /// Whether a row of colours or depths that starts at `first` reads as most drivers give it: the
    /// pattern's own values, in four words a sample. If not, it may still be right.
    pub(super) fn is_plainly_in(&self, first: &Place, row: &[u32]) -> bool {
        let channels = self.layout.channels;
        if !self.layout.color {
            let slack = channels[0].slack() as f32;
            let is_depth = |(x, words): (i32, &[u32; 4])| {
                (f32::from_bits(words[0]) - fraction(self.hash(&Place { x, ..*first }, 0)) as f32)
                    .abs()
                    <= slack
            };
            return (first.x..).zip(row.as_chunks().0).all(is_depth);
        }
        let present = channels.iter().take_while(|&&it| it != Encoding::Absent).count();
        let unused = channels.map(|it| (32 - it.bits()) % 32);
        let one = if self.layout.class() == gloracle_spec::gl::FLOAT { 1_f32.to_bits() } else { 1 };
        let fill = [0, 0, 0, one];
        match channels[0] {
            Encoding::Unorm(_) => {
                let steps = channels.map(|it| it.steps() as f32);
                self.each_word(first, row, present, fill, |it, hash, word| {
                    (f32::from_bits(word) * steps[it] - (hash >> unused[it]) as i32 as f32).abs()
                        < 0.125
                })
            }
            Encoding::Int(_) => self.each_word(first, row, present, fill, |it, hash, word| {
                word as i32 == hash as i32 >> unused[it]
            }),
            Encoding::Uint(_) => self
                .each_word(first, row, present, fill, |it, hash, word| word == hash >> unused[it]),
            Encoding::Float(_) => {
                let floats = channels.map(Floats::of);
                self.each_word(first, row, present, fill, |it, hash, word| {
                    word == floats[it].bits(hash)
                })
            }
            _ => false,
        }
    }

    #[inline(always)]
    fn each_word(
        &self,
        first: &Place,
        row: &[u32],
        present: usize,
        fill: [u32; 4],
        fits: impl Fn(usize, u32, u32) -> bool,
    ) -> bool {
        (first.x..).zip(row.as_chunks::<4>().0).all(|(x, words)| {
            let hashes = self.hashes(&Place { x, ..*first });
            (0..4).all(|it| {
                if it < present { fits(it, hashes[it], words[it]) } else { words[it] == fill[it] }
            })
        })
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
            Encoding::Float(_) => f32::from_bits(Floats::of(encoding).bits(hash)).into(),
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

/// The normal numbers of a floating-point channel, with any sign, exponent and mantissa.
#[derive(Clone, Copy)]
struct Floats {
    sign: u32,
    largest_field: u32,
    unused_bits: u32,
}

impl Floats {
    #[inline]
    fn of(encoding: Encoding) -> Self {
        let (exponent, mantissa) = encoding.float_parts();
        let sign = u32::from(encoding.bits() >= 16) << 31;
        Self { sign, largest_field: (1 << exponent) - 2, unused_bits: 23 - mantissa }
    }

    /// The one that a hash picks, as a 32-bit float.
    #[inline]
    fn bits(self, hash: u32) -> u32 {
        let field = (hash >> 23 & (self.largest_field + 1)).min(self.largest_field).max(1);
        let exponent = field + 127 - self.largest_field / 2;
        (hash & self.sign) + (exponent << 23) + (hash << self.unused_bits & 0x7F_FFFF)
    }
}
