//! The allowed values of a read of samples, as numbers that a runner only has to compare.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use gloracle_model::{Packing, Range, Samples};
use miniz_oxide::{deflate, inflate};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// More than the ranges of the largest read in the suite.
const MOST_BYTES: usize = 256 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
enum Number {
    F32,
    I32,
    U32,
    U8,
}

/// What each sample in a probe's output may be.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct SampleSets {
    /// The type of the values in the output.
    number: Number,
    /// How many values a sample has.
    channels: u8,
    /// Base64 of zlib of little-endian 32-bit words. For each sample in turn there is a count, and
    /// then that many ways to be right: the least and the greatest value of each channel. They have
    /// the type of the values, with `u32` for `u8`. From minus to plus infinity also allows NaN.
    ranges: String,
}

impl SampleSets {
    pub(super) fn of(samples: &Samples) -> Self {
        let mut words = Vec::new();
        let packing = samples.packing();
        samples.for_each(|_, allowed| {
            let ways = allowed.iter().map(|texel| std::array::from_fn(|it| texel.firm(it)));
            push(&mut words, packing, &ways.collect::<Vec<_>>());
        });
        Self::pack(packing, &words)
    }

    /// For a texture's size, where the samples may also be -1.
    pub(super) fn of_size(size: [Option<i32>; 4]) -> Self {
        let ranges = |size: [Option<i32>; 4]| {
            size.map(|it| it.map_or(Range::ANY, |it| Range { least: it.into(), most: it.into() }))
        };
        let mut words = Vec::new();
        push(
            &mut words,
            Packing::Ints(4),
            &[ranges(size), ranges([size[0], size[1], size[2], Some(-1)])],
        );
        Self::pack(Packing::Ints(4), &words)
    }

    fn pack(packing: Packing, words: &[u32]) -> Self {
        let bytes: Vec<_> = words.iter().flat_map(|it| it.to_le_bytes()).collect();
        let number = match packing {
            Packing::Floats(_) => Number::F32,
            Packing::Ints(_) => Number::I32,
            Packing::Bytes => Number::U8,
            _ => Number::U32,
        };
        Self {
            number,
            channels: channels(packing) as u8,
            ranges: BASE64_STANDARD.encode(deflate::compress_to_vec_zlib(&bytes, 1)),
        }
    }

    /// What is allowed, if the output is not.
    pub(super) fn mismatch(&self, output: &[u32]) -> Option<String> {
        let count = usize::from(self.channels.clamp(1, 4));
        let (packing, of_ends) = match self.number {
            Number::F32 => (Packing::Floats(count), Packing::Floats(2)),
            Number::I32 => (Packing::Ints(count), Packing::Ints(2)),
            Number::U32 => (Packing::Uints(count), Packing::Uints(2)),
            Number::U8 => (Packing::Bytes, Packing::Uints(2)),
        };
        let packed = BASE64_STANDARD.decode(&self.ranges).ok();
        let Some(bytes) =
            packed.and_then(|it| inflate::decompress_to_vec_zlib_with_limit(&it, MOST_BYTES).ok())
        else {
            return Some("ranges that are not base64 of zlib".into());
        };
        let words: Vec<_> = bytes.as_chunks().0.iter().map(|it| u32::from_le_bytes(*it)).collect();
        let mut rest = words.as_slice();
        for (index, sample) in output.chunks(packing.words()).enumerate() {
            let length =
                rest.split_off_first().and_then(|&ways| (ways as usize).checked_mul(2 * count));
            let Some(ways) = length.and_then(|it| rest.split_off(..it)) else {
                return Some(format!("{index} samples"));
            };
            let fits = |(ends, value): (&[u32], f64)| {
                let [least, most, ..] = of_ends.unpack(ends);
                Range { least, most }.contains(value)
            };
            if !ways
                .chunks(2 * count)
                .any(|way| way.chunks(2).zip(packing.unpack(sample)).all(fits))
            {
                return Some(format!("another value for sample {index} of the output"));
            }
        }
        (!rest.is_empty()).then(|| "more samples".into())
    }
}

fn channels(packing: Packing) -> usize {
    if packing == Packing::Bytes { 4 } else { packing.words() }
}

fn push(words: &mut Vec<u32>, packing: Packing, ways: &[[Range; 4]]) {
    words.push(ways.len() as u32);
    let ranges = ways.iter().flat_map(|way| &way[..channels(packing)]);
    // Rounding an end to a float can only let more through, as what is read is a float too.
    words.extend(ranges.flat_map(|it| [it.least, it.most]).map(|it| packing.pack(it)));
}
