//! Formats as packed bits, and the probes' patterns.

use gloracle_spec::gl;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Unorm,
    Snorm,
    Float,
    Int,
    Uint,
}
use Kind::*;

/// Which neighbour a number goes to when it cannot be stored.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Rounding {
    #[default]
    Nearest,
    Down,
    Up,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Format {
    pub name: u32,
    pub kind: Kind,
    /// Red, green, blue and alpha; or depth and stencil.
    pub bits: [u32; 4],
    pub color: bool,
}

impl Format {
    pub fn of(name: u32) -> Self {
        let (kind, bits, color) = match name {
            gl::RGBA8 | gl::SRGB8_ALPHA8 => (Unorm, [8; 4], true),
            gl::RG8 => (Unorm, [8, 8, 0, 0], true),
            gl::RGBA4 => (Unorm, [4; 4], true),
            gl::RGB565 => (Unorm, [5, 6, 5, 0], true),
            gl::RGB10_A2 => (Unorm, [10, 10, 10, 2], true),
            gl::RG16 => (Unorm, [16, 16, 0, 0], true),
            gl::RGBA8_SNORM => (Snorm, [8; 4], true),
            gl::R11F_G11F_B10F => (Float, [11, 11, 10, 0], true),
            gl::RG16F => (Float, [16, 16, 0, 0], true),
            gl::RGBA16F => (Float, [16; 4], true),
            gl::R32F => (Float, [32, 0, 0, 0], true),
            gl::RGBA32F => (Float, [32; 4], true),
            gl::RGBA8I => (Int, [8; 4], true),
            gl::RG16I => (Int, [16, 16, 0, 0], true),
            gl::R32I => (Int, [32, 0, 0, 0], true),
            gl::RGBA8UI => (Uint, [8; 4], true),
            gl::RGB10_A2UI => (Uint, [10, 10, 10, 2], true),
            gl::R32UI => (Uint, [32, 0, 0, 0], true),
            gl::RGBA32UI => (Uint, [32; 4], true),
            gl::DEPTH_COMPONENT16 => (Unorm, [16, 0, 0, 0], false),
            gl::DEPTH_COMPONENT24 => (Unorm, [24, 0, 0, 0], false),
            gl::DEPTH24_STENCIL8 => (Unorm, [24, 8, 0, 0], false),
            gl::DEPTH32F_STENCIL8 => (Float, [32, 8, 0, 0], false),
            gl::STENCIL_INDEX8 => (Uint, [0, 8, 0, 0], false),
            _ => panic!("no format {name:#x}"),
        };
        Self { name, kind, bits, color }
    }

    /// What a GPU that lacks the format keeps it in.
    pub fn widened(self) -> Self {
        match self.name {
            gl::RGBA4 | gl::RGB565 => Self { bits: self.bits.map(|it| it.min(1) * 8), ..self },
            gl::DEPTH_COMPONENT16 => Self::of(gl::DEPTH_COMPONENT24),
            gl::DEPTH24_STENCIL8 => Self::of(gl::DEPTH32F_STENCIL8),
            _ => self,
        }
    }

    pub fn kind_of(self, channel: usize) -> Kind {
        if !self.color && channel == 1 { Uint } else { self.kind }
    }

    pub fn is_integer(self, channel: usize) -> bool {
        matches!(self.kind_of(channel), Int | Uint)
    }

    fn steps(self, channel: usize) -> f64 {
        2_f64.powi(self.bits[channel] as i32 - i32::from(self.kind == Snorm)) - 1.0
    }

    /// A float's exponent bias and mantissa bits.
    fn float(self, channel: usize) -> (i32, i32) {
        match self.bits[channel] {
            32 => (127, 23),
            bits => (15, bits.min(15) as i32 - 5),
        }
    }

    /// The distance from a value to the next that can be stored.
    pub fn step(self, channel: usize, value: f64) -> f64 {
        match self.kind_of(channel) {
            _ if self.bits[channel] == 0 => 0.0,
            Unorm | Snorm => 1.0 / self.steps(channel),
            Float => {
                let (bias, mantissa) = self.float(channel);
                2_f64.powi(exponent(value).max(1 - bias) - mantissa)
            }
            Int | Uint => 0.0,
        }
    }

    pub fn field(self, channel: usize) -> (u32, u128) {
        (self.bits[..channel].iter().sum(), (1 << self.bits[channel]) - 1)
    }

    pub fn decode(self, texel: u128) -> [f64; 4] {
        std::array::from_fn(|channel| {
            let ((shift, mask), bits) = (self.field(channel), self.bits[channel]);
            let raw = (texel >> shift & mask) as i64;
            let signed = if raw > (mask / 2) as i64 { raw - (1 << bits) } else { raw } as f64;
            match self.kind_of(channel) {
                _ if bits == 0 => f64::from(channel == 3),
                Unorm => raw as f64 / self.steps(channel),
                Snorm => (signed / self.steps(channel)).max(-1.0),
                Int => signed,
                Uint => raw as f64,
                Float => {
                    let (bias, mantissa) = self.float(channel);
                    let field = (raw >> mantissa) as i32 & (2 * bias + 1);
                    let count = (raw & ((1 << mantissa) - 1)) + (i64::from(field > 0) << mantissa);
                    let size = count as f64 * 2_f64.powi(field.max(1) - bias - mantissa);
                    let size = if field == 2 * bias + 1 { f64::INFINITY } else { size };
                    if bits >= 16 && signed < 0.0 { -size } else { size }
                }
            }
        })
    }

    pub fn encode(self, values: [f64; 4], rounding: Rounding) -> u128 {
        let round = |it: f64| match rounding {
            Rounding::Nearest => it.round(),
            Rounding::Down => it.floor(),
            Rounding::Up => it.ceil(),
        } as i64;
        let raw = |channel: usize, value: f64| match self.kind_of(channel) {
            Unorm => round(value.clamp(0.0, 1.0) * self.steps(channel)),
            Snorm => round(value.clamp(-1.0, 1.0) * self.steps(channel)),
            Int | Uint => value as i64,
            Float => {
                let ((bias, mantissa), bits) = (self.float(channel), self.bits[channel]);
                let size = if bits < 16 { value.max(0.0) } else { value.abs() }.min(1e39);
                let field = i64::from(exponent(size).max(1 - bias) + bias - 1);
                let finite = (field << mantissa) + round(size / self.step(channel, size));
                let sign = i64::from(bits >= 16 && value < 0.0) << (bits - 1);
                finite.min((i64::from(2 * bias + 1) << mantissa) - 1) | sign
            }
        };
        (0..4).filter(|&it| self.bits[it] > 0).fold(0, |texel, channel| {
            let (shift, mask) = self.field(channel);
            texel | (raw(channel, values[channel]) as u128 & mask) << shift
        })
    }

    /// What the probes' shaders compute for this format.
    pub fn pattern(self, at: [i32; 4], seed: u32) -> [f64; 4] {
        let hashes = hashes(at, seed);
        std::array::from_fn(|channel| {
            let (hash, bits) = (hashes[channel], self.bits[channel]);
            if bits == 0 {
                return 1.0;
            }
            let count = match self.kind {
                Snorm | Int => f64::from(hash as i32 >> (32 - bits)),
                _ => f64::from(hash >> (32 - bits)),
            };
            match self.kind {
                _ if !self.color && channel == 0 => depth_pattern(hash),
                _ if !self.color => {
                    [0, 1, 0x36, 0x55, 0x7F, 0x80, 0xAA, 0xFF][hash as usize >> 29].into()
                }
                Unorm | Snorm if count != 0.0 => {
                    ((count as f32 + 0.25) / self.steps(channel) as f32).clamp(-1.0, 1.0).into()
                }
                Float => {
                    let (bias, mantissa) = self.float(channel);
                    let field = (hash as i32 >> 23 & (2 * bias + 1)).clamp(1, 2 * bias);
                    let fraction = f64::from(hash % (1 << mantissa)) / f64::from(1 << mantissa);
                    let sign = if bits >= 16 && hash >> 31 == 1 { -1.0 } else { 1.0 };
                    sign * (1.0 + fraction) * 2_f64.powi(field - bias)
                }
                _ => count,
            }
        })
    }
}

fn exponent(value: f64) -> i32 {
    (value.to_bits() >> 52 & 0x7FF) as i32 - 1023
}

/// For each channel of the sample at x, y, layer and number.
pub fn hashes(at: [i32; 4], seed: u32) -> [u32; 4] {
    let mut hash = seed.wrapping_mul(0x7FEB_352D);
    for (term, factor) in at.into_iter().zip([0x9E37_79B1, 0x85EB_CA77, 0xC2B2_AE3D, 0x27D4_EB2F]) {
        hash = hash.wrapping_add((term as u32).wrapping_mul(factor));
    }
    hash = (hash ^ hash >> 15).wrapping_mul(0x2C1B_3C6D);
    hash = (hash ^ hash >> 12).wrapping_mul(0x297A_2D39);
    hash ^= hash >> 15;
    match hash % 16 {
        0 => [[0, 0x7FFF_FFFF, 0x8000_0000, u32::MAX][hash as usize / 16 % 4]; 4],
        _ => [1, 0x1656_67B1, 0x9E37_79B1, 0x85EB_CA77].map(|it| hash.wrapping_mul(it)),
    }
}

pub fn depth_pattern(hash: u32) -> f64 {
    f64::from(hash >> 8) / 16_777_216.0
}

pub fn to_srgb(color: [f64; 4]) -> [f64; 4] {
    curve(color, |it| if it < 0.003_130_8 { it * 12.92 } else { 1.055 * it.powf(0.41666) - 0.055 })
}

pub fn from_srgb(color: [f64; 4]) -> [f64; 4] {
    curve(color, |it| if it <= 0.040_45 { it / 12.92 } else { ((it + 0.055) / 1.055).powf(2.4) })
}

fn curve([red, green, blue, alpha]: [f64; 4], curve: fn(f64) -> f64) -> [f64; 4] {
    [curve(red), curve(green), curve(blue), alpha]
}
