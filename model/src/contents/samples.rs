//! What a read of a whole image may give.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use super::{Contents, Encoding, Layout, Place, Points, Range, STENCIL, Set, Source, Texel};

/// How a read's words hold its values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Packing {
    /// This many floats for each sample.
    Floats(usize),
    /// This many signed integers.
    Ints(usize),
    /// This many unsigned integers.
    Uints(usize),
    /// One word of four normalized bytes, in the machine's order.
    Bytes,
}

impl Packing {
    /// How many words a sample takes.
    pub fn words(self) -> usize {
        match self {
            Self::Floats(count) | Self::Ints(count) | Self::Uints(count) => count,
            Self::Bytes => 1,
        }
    }

    /// One sample's values. A byte is a number up to 255.
    #[inline]
    pub fn unpack(self, words: &[u32]) -> [f64; 4] {
        let words: [u32; 4] = core::array::from_fn(|it| words.get(it).copied().unwrap_or(0));
        match self {
            Self::Floats(_) => words.map(|it| f32::from_bits(it).into()),
            Self::Ints(_) => words.map(|it| (it as i32).into()),
            Self::Uints(_) => words.map(f64::from),
            Self::Bytes => words[0].to_ne_bytes().map(f64::from),
        }
    }

    /// The word or the byte for one value.
    pub fn pack(self, value: f64) -> u32 {
        match self {
            Self::Floats(_) => (value as f32).to_bits(),
            Self::Ints(_) => value as i32 as u32,
            Self::Uints(_) => value as u32,
            Self::Bytes => (value as u8).into(),
        }
    }
}

/// How an image is read.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Reading {
    pub(crate) layout: Layout,
    /// [`COLOR`](super::COLOR), [`DEPTH`](super::DEPTH) or [`STENCIL`].
    pub(crate) channels: u8,
    pub(crate) level: i32,
    pub(crate) first_layer: i32,
    pub(crate) decodes_srgb: bool,
    /// For each channel of the result: a channel of the image, or 4 for zero and 5 for one.
    pub(crate) swizzle: [usize; 4],
    pub(crate) packing: Packing,
    /// Width, height, samples and layers, in the order in which they vary in the reply.
    pub(crate) size: [i32; 4],
}

/// What each sample of a read may be. The values are worked out as they are asked for.
#[derive(Clone, Debug, PartialEq)]
pub struct Samples {
    pub(super) contents: Contents,
    pub(super) reading: Reading,
    /// For each channel of the image.
    slack: [f64; 4],
    points: Points,
}

impl Samples {
    pub(crate) fn new(contents: Contents, reading: Reading) -> Self {
        let slack = reading.layout.channels.map(Encoding::slack);
        Self { slack, contents, reading, points: Points::Anywhere }
    }

    /// What is left if coverage falls at the reported positions, as it does in a sound driver.
    pub(crate) fn trusting_positions(&self) -> Self {
        Self { points: Points::Reported, ..self.clone() }
    }

    /// Whether the reply is right if each sample's coverage is taken at some other place, which is
    /// the same in every pixel. A resolve does not show the samples apart, so there any place does.
    pub(crate) fn fits_other_positions(&self, words: &[u32]) -> bool {
        let wrong_samples = |points| {
            let mut wrong = BTreeSet::new();
            Self { points, ..self.clone() }.each_misfit(words, |at, _, allowed| {
                wrong.extend(allowed.iter().all(|it| !it.advisory).then_some(at[3]));
            });
            wrong
        };
        let odd = || (1..16).step_by(2);
        let mut places = odd().flat_map(|x| odd().map(move |y| Points::At([x, y])));
        let mut unexplained = wrong_samples(Points::Reported);
        let explains_the_rest = |place| {
            unexplained = &unexplained & &wrong_samples(place);
            unexplained.is_empty()
        };
        wrong_samples(Points::Anywhere).is_empty()
            && (self.size()[2] == 1 || places.any(explains_the_rest))
    }

    /// Width, height, samples and layers, in the order in which they vary in the reply.
    pub fn size(&self) -> [i32; 4] {
        self.reading.size
    }

    /// How the reply holds its values.
    pub fn packing(&self) -> Packing {
        self.reading.packing
    }

    /// How many words the reply has.
    pub fn words(&self) -> usize {
        self.size().iter().map(|&it| it as usize).product::<usize>() * self.packing().words()
    }

    /// Calls `take` with the x, y, layer and number of each sample, in the order of the reply, and
    /// the ways for it to be right.
    #[inline]
    pub fn for_each(&self, mut take: impl FnMut([i32; 4], &[Texel])) {
        let [width, height, samples, layers] = self.size();
        let mut values = Set::default();
        for (layer, sample) in (0..layers).flat_map(|layer| (0..samples).map(move |it| (layer, it)))
        {
            for y in 0..height {
                for x in 0..width {
                    self.allowed(&self.contents, [x, y, layer, sample], &mut values);
                    take([x, y, layer, sample], &values);
                }
            }
        }
    }

    /// A reply with the values that `choose` picks from the ways for each sample to be right.
    pub fn reply(&self, mut choose: impl FnMut([i32; 4], &[Texel]) -> [f64; 4]) -> Vec<u32> {
        let (packing, mut words) = (self.packing(), Vec::with_capacity(self.words()));
        self.trusting_positions().for_each(|at, allowed| {
            let packed = choose(at, allowed).map(|it| packing.pack(it));
            match packing {
                Packing::Bytes => words.push(u32::from_ne_bytes(packed.map(|it| it as u8))),
                _ => words.extend(&packed[..packing.words()]),
            }
        });
        words
    }

    pub(super) fn place(&self, [x, y, layer, sample]: [i32; 4]) -> Place {
        Place {
            x,
            y,
            layer: layer + self.reading.first_layer,
            level: self.reading.level,
            sample,
            supposed: None,
            points: self.points,
        }
    }

    #[inline]
    pub(super) fn allowed(&self, contents: &Contents, at: [i32; 4], out: &mut Set) {
        self.allowed_after(contents, contents.writes().len(), at, out);
    }

    #[inline]
    fn allowed_after(&self, contents: &Contents, writes: usize, at: [i32; 4], out: &mut Set) {
        let Reading { layout, channels, .. } = self.reading;
        out.clear();
        contents.values_after(
            &contents.writes()[..writes],
            layout,
            channels & layout.present(),
            &self.place(at),
            out,
        );
        out.iter_mut().for_each(|texel| *texel = self.seen(*texel));
    }

    /// A stored texel as the read shows it.
    #[inline]
    fn seen(&self, stored: Texel) -> Texel {
        let Reading { layout, channels, decodes_srgb, swizzle, packing, .. } = self.reading;
        let stored = stored.map(|channel, range| range.widened(self.slack[channel]));
        let [red, green, blue, alpha] = layout.load(stored, decodes_srgb).channels;
        let (any, zero, one) = (Range::ANY, Range::exactly(0.0), Range::exactly(1.0));
        let choices = match channels {
            _ if layout.color => [red, green, blue, alpha, zero, one],
            STENCIL => [green, any, any, any, zero, one],
            _ => [red, any, any, any, zero, one],
        };
        let seen = Texel { channels: swizzle.map(|it| choices[it]), ..stored };
        if packing != Packing::Bytes {
            return seen;
        }
        seen.map(|channel, range| {
            let scaled = range.clamped(0.0, 1.0).map(|it| it * 255.0);
            // Bytes come back as they are, and other sizes as either neighbour.
            let margin =
                if matches!(layout.channels[channel], Encoding::Unorm(8) | Encoding::Absent) {
                    0.0
                } else {
                    0.999_999
                };
            Range {
                least: libm::ceil(scaled.least - margin),
                most: libm::floor(scaled.most + margin),
            }
            .clamped(0.0, 255.0)
        })
    }

    /// If the last write is a draw that coverage thins out: the share of its samples that it is meant
    /// to reach, and the share that it did.
    pub(super) fn shares(&self, words: &[u32]) -> Option<(f32, f32)> {
        let [older @ .., write] = self.contents.writes() else { return None };
        let Source::Fragment(draw, _) = &write.source else { return None };
        let meant = draw.share().filter(|_| write.is_made() == crate::knowledge::Yes)?;
        let (mut reached, mut told, mut before) = (0_u32, 0_u32, Set::default());
        let mut seen = words.chunks(self.packing().words()).map(|it| self.packing().unpack(it));
        self.for_each(|at, allowed| {
            let seen = seen.next().unwrap_or_default();
            self.allowed_after(&self.contents, older.len(), at, &mut before);
            let fitting = allowed.iter().filter(|it| it.contains(&seen)).count();
            if allowed.len() == 2 && before.len() == 1 && fitting == 1 {
                (reached, told) = (reached + u32::from(!before[0].contains(&seen)), told + 1);
            }
        });
        (told >= 64).then(|| (meant, reached as f32 / told as f32))
    }
}
