//! How one channel stores a number, and the latitude in converting to that (GL 4.6 §2.3.4, §2.3.5).

use libm::{ceil, floor, frexp, ldexp};

use super::Range;

/// What a 32-bit float may be off by after a few operations, relative to its size.
pub(super) const FLOAT_ERROR: f64 = 1.0 / (1 << 22) as f64;
/// What a 16-bit float may be off by after one.
const HALF_ERROR: f64 = 1.0 / (1 << 11) as f64;

/// How one channel stores a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    /// The format lacks the channel.
    Absent,
    /// From 0 to 1, in this many bits.
    Unorm(u8),
    /// From -1 to 1, in this many bits.
    Snorm(u8),
    /// A float of 10, 11, 16 or 32 bits.
    Float(u8),
    /// A signed integer.
    Int(u8),
    /// An unsigned integer.
    Uint(u8),
}

impl Encoding {
    /// The channel's size.
    #[inline]
    pub fn bits(self) -> u32 {
        match self {
            Self::Absent => 0,
            Self::Unorm(bits)
            | Self::Snorm(bits)
            | Self::Float(bits)
            | Self::Int(bits)
            | Self::Uint(bits) => bits.into(),
        }
    }

    /// The bits of a float's exponent and of its mantissa. What is left is its sign.
    #[inline]
    pub fn float_parts(self) -> (u32, u32) {
        match self.bits() {
            32 => (8, 23),
            16 => (5, 10),
            bits => (5, bits.saturating_sub(5)),
        }
    }

    /// How many steps of a normalized channel make one.
    #[inline]
    pub(super) fn steps(self) -> f64 {
        ((1_u64 << (self.bits() - u32::from(matches!(self, Self::Snorm(_))))) - 1) as f64
    }

    /// The least and the greatest size of a normal float.
    pub(super) fn float_span(self) -> (f64, f64) {
        let (exponent, mantissa) = self.float_parts();
        let bias = (1 << (exponent - 1)) - 1;
        (ldexp(1.0, 1 - bias), ldexp(2.0 - ldexp(1.0, -(mantissa as i32)), bias))
    }

    /// What the channel may hold once a number in `value` is written to it. Either neighbour of the
    /// number is right, with dithering or without (GL 4.6 §17.3.8).
    pub(super) fn store(self, value: Range) -> Range {
        let fitting = |least: f64, most: f64| {
            if least <= value.least && value.most <= most { value } else { Range::ANY }
        };
        match self {
            _ if value == Range::ANY => value,
            Self::Absent => Range::ANY,
            Self::Unorm(_) if value.most <= 0.0 || value.least >= 1.0 => value.clamped(0.0, 1.0),
            Self::Unorm(_) => self.neighbours(value.widened(FLOAT_ERROR)).clamped(0.0, 1.0),
            // Before GL 4.2 the formula differs by up to a step.
            Self::Snorm(_) => self
                .neighbours(value.clamped(-1.0, 1.0).widened(1.0 / self.steps()))
                .clamped(-1.0, 1.0),
            Self::Float(_) => self.round_float(value),
            Self::Int(bits) => {
                fitting(-ldexp(1.0, i32::from(bits) - 1), ldexp(1.0, i32::from(bits) - 1) - 1.0)
            }
            Self::Uint(_) => fitting(0.0, self.steps()),
        }
    }

    fn neighbours(self, value: Range) -> Range {
        let steps = self.steps();
        Range { least: floor(value.least * steps) / steps, most: ceil(value.most * steps) / steps }
    }

    fn round_float(self, value: Range) -> Range {
        let (smallest, largest) = self.float_span();
        let value = if self.bits() < 16 { value.clamped(0.0, f64::INFINITY) } else { value };
        let round_up = |number: f64| {
            let step = ldexp(1.0, frexp(number).1 - 1 - self.float_parts().1 as i32);
            match number {
                // A denormal may be flushed.
                _ if number <= 0.0 && number > -smallest => 0.0,
                _ => (ceil(number / step) * step).max(if number > 0.0 { smallest } else { number }),
            }
        };
        let rounded = Range { least: 0.0 - round_up(-value.least), most: round_up(value.most) };
        if rounded.least < -largest || rounded.most > largest { Range::ANY } else { rounded }
    }

    /// How far a read may be from what is stored: storage may have more bits than its format names.
    pub(super) fn slack(self) -> f64 {
        match self {
            Self::Unorm(_) | Self::Snorm(_) => 0.25 / self.steps() + FLOAT_ERROR / 2.0,
            _ => 0.0,
        }
    }

    /// What a filter may lose for each sample, relative to the value. It may add in half precision
    /// if that holds the channel's values.
    pub(super) fn filter_error(self) -> f64 {
        match self {
            Self::Unorm(..=10) | Self::Snorm(..=10) | Self::Float(..=16) => HALF_ERROR,
            _ => FLOAT_ERROR,
        }
    }

    /// The one or two bit patterns that a stored value can have; `None` if there may be more.
    pub(super) fn raw(self, value: Range) -> Option<[u32; 2]> {
        let ends = match self {
            Self::Absent => return Some([0; 2]),
            // Both -1 and zero have two patterns.
            Self::Snorm(_) if value.least <= -1.0 => return None,
            Self::Float(_) => {
                return self.float_bits(value.known().filter(|&it| it != 0.0)?).map(|it| [it; 2]);
            }
            Self::Unorm(_) | Self::Snorm(_) => value.map(|it| floor(it * self.steps() + 0.5)),
            Self::Int(_) | Self::Uint(_) => value,
        };
        let mask = u32::MAX >> (32 - self.bits());
        (ends.most - ends.least <= 1.0)
            .then(|| [ends.least, ends.most].map(|it| it as i64 as u32 & mask))
    }

    fn float_bits(self, value: f64) -> Option<u32> {
        let ((exponent, mantissa), single) = (self.float_parts(), (value as f32).to_bits());
        let field = (single >> 23 & 0xFF).checked_sub(128 - (1 << (exponent - 1)))?;
        Some(
            (single >> 31) << (exponent + mantissa)
                | field << mantissa
                | (single & 0x7F_FFFF) >> (23 - mantissa),
        )
    }

    /// The value of a bit pattern, which is in the top bits of `word`.
    #[inline]
    pub(super) fn value_of(self, word: u32) -> Range {
        let unused = (32 - self.bits()) % 32;
        let (unsigned, signed) = (word >> unused, word as i32 >> unused);
        Range::exactly(match self {
            Self::Absent => return Range::ANY,
            Self::Unorm(_) => f64::from(unsigned) / self.steps(),
            Self::Snorm(_) => return self.store(Range::exactly(f64::from(signed) / self.steps())),
            Self::Int(_) => signed.into(),
            Self::Uint(_) => unsigned.into(),
            Self::Float(_) => return self.float_of(unsigned),
        })
    }

    /// Denormals may be flushed, and infinities and NaN need not survive.
    fn float_of(self, bits: u32) -> Range {
        let (exponent, mantissa) = self.float_parts();
        let field = bits >> mantissa & ((1 << exponent) - 1);
        match field {
            0 => Range::exactly(0.0).widened(self.float_span().0),
            _ if field == (1 << exponent) - 1 => Range::ANY,
            _ => Range::exactly(self.normal_float(bits >> (exponent + mantissa), field, bits)),
        }
    }

    /// The float with this sign and exponent field, and the low bits of `fraction` for its mantissa.
    fn normal_float(self, sign: u32, field: u32, fraction: u32) -> f64 {
        let (exponent, mantissa) = self.float_parts();
        let field = field + 128 - (1 << (exponent - 1));
        f32::from_bits(sign << 31 | field << 23 | fraction << (23 - mantissa) & 0x7F_FFFF).into()
    }
}
