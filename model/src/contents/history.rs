//! The writes that reached an image, and the values that they leave in one sample.

use alloc::sync::Arc;
use alloc::vec::Vec;

use super::{
    Blame, DEPTH, Draw, Encoding, Layout, Output, Pattern, Place, Range, STENCIL, Set, Texel,
    Transfer,
};
use crate::knowledge::{Maybe, No, Truth, Yes};

/// The most writes that one sample's value may depend on, through sources too. Past it the older
/// ones are forgotten, which bounds both memory and time.
const MOST_WORK: u32 = 4096;
/// The most that an image keeps itself, since each new one is held against them all.
const MOST_WRITES: usize = 1024;
/// The most writes that may wait on each other's values, which bounds the stack in the same way.
const MOST_NESTING: usize = 64;

/// The samples that a write is aimed at. Each pair is a start and an end that is not included.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Region {
    pub(crate) level: i32,
    pub(crate) x: [i32; 2],
    pub(crate) y: [i32; 2],
    pub(crate) layers: [i32; 2],
    /// Samples from 32 on are in it only if all the others are.
    pub(crate) samples: u32,
    pub(crate) channels: u8,
    pub(crate) stencil_bits: u8,
}

impl Region {
    #[inline]
    pub(super) fn contains(&self, at: &Place) -> bool {
        let within = |[start, end]: [i32; 2], value| start <= value && value < end;
        within(self.x, at.x)
            && within(self.y, at.y)
            && within(self.layers, at.layer)
            && self.level == at.level
            && has_sample(self.samples, at.sample)
    }

    fn covers(&self, other: &Self) -> bool {
        let around =
            |outer: [i32; 2], inner: [i32; 2]| outer[0] <= inner[0] && inner[1] <= outer[1];
        around(self.x, other.x)
            && around(self.y, other.y)
            && around(self.layers, other.layers)
            && self.level == other.level
            && other.samples & !self.samples == 0
    }

    /// The part within a box of x, y, width and height.
    pub(crate) fn within(self, [x, y, width, height]: [i32; 4]) -> Self {
        let clip = |own: [i32; 2], start: i32, size| {
            [own[0].max(start), own[1].min(start.saturating_add(size))]
        };
        Self { x: clip(self.x, x, width), y: clip(self.y, y, height), ..self }
    }

    pub(crate) fn is_empty(&self) -> bool {
        [self.x, self.y, self.layers].iter().any(|[start, end]| start >= end)
            || self.samples == 0
            || self.channels == 0
    }
}

#[inline]
pub(super) fn has_sample(mask: u32, sample: i32) -> bool {
    mask.checked_shr(sample as u32).map_or(mask == u32::MAX, |rest| rest & 1 != 0)
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Source {
    Constant(Texel),
    Pattern(Pattern),
    /// A pattern added to the 32-bit integer that is there.
    Sum(Pattern),
    Image(Arc<Transfer>),
    Fragment(Arc<Draw>, Output),
}

impl Source {
    pub(crate) const UNDEFINED: Self = Self::Constant(Texel::ANY);

    fn work(&self) -> u32 {
        match self {
            Self::Image(transfer) => transfer.work(),
            Self::Fragment(draw, _) => draw.work(),
            _ => 1,
        }
    }

    fn nesting(&self) -> usize {
        let deepest = match self {
            Self::Image(transfer) => transfer.sources().map(Contents::nesting).max(),
            Self::Fragment(draw, _) => draw.sources().map(Contents::nesting).max(),
            _ => None,
        };
        deepest.map_or(0, |it| it + 1)
    }

    /// The sample coverage value, if the driver chooses which samples it keeps.
    #[inline]
    fn partial_coverage(&self) -> Option<f32> {
        if let Self::Fragment(draw, _) = self { draw.partial_coverage() } else { None }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Write {
    pub(crate) region: Region,
    /// The format that it is made in, which through a view is not that of the storage.
    pub(crate) layout: Layout,
    pub(crate) source: Source,
    /// `Maybe` if the rules leave it open whether it is made.
    pub(crate) made: Truth,
    /// The position of its call, while that may yet turn out to have failed.
    pub(crate) unconfirmed: Option<u64>,
}

impl Write {
    /// Whether it sets all of `channels` without regard to what was there.
    #[inline]
    pub(super) fn replaces(&self, channels: u8) -> bool {
        let keeps_bits = self.region.stencil_bits != u8::MAX && channels & STENCIL != 0;
        channels & !self.region.channels == 0
            && !keeps_bits
            && !matches!(self.source, Source::Sum(_))
    }

    #[inline]
    pub(super) fn is_made(&self) -> Truth {
        self.made.and(Truth::at_least(self.unconfirmed.is_none()))
    }

    /// A driver may load and store whole tiles to render. In a format with several patterns for one
    /// value, such as NaN, the samples beside those written then need not keep their bits.
    fn may_rewrite_others(&self) -> bool {
        matches!(self.layout.channels[0], Encoding::Float(_) | Encoding::Snorm(_))
    }

    /// Where formats are `mixed`, an atomic may have carried a channel's value into the next.
    fn hides(&self, older: &Self, mixed: bool) -> bool {
        let channels = self.layout.present() & if mixed { u8::MAX } else { older.region.channels };
        self.is_made() == Yes
            && !matches!(self.source, Source::Fragment(..))
            && self.replaces(channels)
            && self.region.covers(&older.region)
    }

    /// Adds the values that it may bring to a sample, and says whether it reaches that sample.
    #[inline]
    fn produce(&self, wanted: u8, at: &Place, out: &mut Set) -> Truth {
        match &self.source {
            Source::Constant(texel) => out.add(*texel),
            Source::Pattern(pattern) | Source::Sum(pattern) => out.add(pattern.stored(at)),
            Source::Image(transfer) => transfer.values(self.layout, wanted, at, out),
            Source::Fragment(draw, output) => {
                return draw.values(*output, self.layout, at, out).and(self.is_made());
            }
        }
        self.is_made()
    }

    fn merge(&self, old: Texel, new: Texel) -> Texel {
        let bits = |range: Range| range.known().map(|it| it as i64 as u32);
        let merged = old.map(|channel, kept| {
            let (brought, mask) = (new.channels[channel], u32::from(self.region.stencil_bits));
            match (bits(kept).zip(bits(brought)), &self.source) {
                _ if self.region.channels >> channel & 1 == 0 => kept,
                _ if self.replaces(1 << channel) => brought,
                (Some((kept, brought)), Source::Sum(_)) => {
                    self.layout.channels[channel].value_of(kept.wrapping_add(brought))
                }
                (Some((kept, brought)), _) => {
                    Range::exactly((kept & !mask | brought & mask).into())
                }
                (None, _) => Range::ANY,
            }
        });
        Texel { advisory: old.advisory || new.advisory, ..merged }
    }
}

/// An image's contents at one time. A copy shares its writes.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Contents {
    /// Oldest first.
    writes: Option<Arc<Vec<Write>>>,
    /// Whether a sample that no write reached holds zero, if the rulebook promises that.
    pub(crate) zeroed: bool,
    /// The last call that was aimed at it.
    pub(crate) blame: Option<Arc<Blame>>,
}

impl Contents {
    pub(crate) const UNDEFINED: Self = Self { writes: None, zeroed: false, blame: None };

    pub(crate) const NEW: Self = Self { writes: None, zeroed: true, blame: None };

    pub(super) fn writes(&self) -> &[Write] {
        self.writes.as_deref().map_or(&[], Vec::as_slice)
    }

    /// The values alone, to be another write's source.
    pub(crate) fn snapshot(&self) -> Self {
        Self { blame: None, ..self.clone() }
    }

    pub(crate) fn work(&self) -> u32 {
        let sources = || self.writes().iter().map(|write| &write.source);
        let passes = if sources().any(|it| it.partial_coverage().is_some()) { 2 } else { 1 };
        sources().map(Source::work).fold(1, u32::saturating_add).saturating_mul(passes)
    }

    fn nesting(&self) -> usize {
        let writes = self.writes();
        let merged = writes.iter().filter(|it| !it.replaces(it.layout.present())).count();
        let converted = writes.windows(2).filter(|it| it[0].layout != it[1].layout).count();
        merged + converted + writes.iter().map(|it| it.source.nesting()).max().unwrap_or(0)
    }

    pub(crate) fn add(&mut self, mut write: Write) {
        if write.region.is_empty() || write.made == No {
            return;
        }
        if write.source.work() > MOST_WORK || write.source.nesting() > MOST_NESTING {
            write.source = Source::UNDEFINED;
        }
        let writes = Arc::make_mut(self.writes.get_or_insert_default());
        let mixed = writes.iter().any(|it| it.layout != write.layout);
        writes.retain(|older| !write.hides(older, mixed));
        writes.push(write.clone());
        if writes.len() > MOST_WRITES || self.work() > MOST_WORK || self.nesting() > MOST_NESTING {
            (self.writes, self.zeroed) = (Some(Arc::new([write].into())), false);
        }
    }

    /// Learns that the call at `position` succeeded.
    pub(crate) fn confirm(&mut self, position: u64) {
        for write in self.writes.iter_mut().flat_map(Arc::make_mut) {
            write.unconfirmed.take_if(|made_at| *made_at == position);
        }
    }

    /// Adds what the `wanted` channels of a sample may hold, read in the format of `layout`.
    #[inline]
    pub(crate) fn values(&self, layout: Layout, wanted: u8, at: &Place, out: &mut Set) {
        self.values_after(self.writes(), layout, wanted, at, out);
    }

    pub(super) fn values_after(
        &self,
        mut writes: &[Write],
        layout: Layout,
        wanted: u8,
        at: &Place,
        out: &mut Set,
    ) {
        while let [older @ .., write] = writes {
            let is_aimed = write.region.contains(at);
            let is_felt = match write.layout == layout {
                true => is_aimed && write.region.channels & wanted != 0,
                false => is_aimed || write.may_rewrite_others(),
            };
            if !is_felt {
                writes = older;
                continue;
            }
            let mut new = Set::default();
            if write.layout != layout {
                self.values_after(writes, write.layout, write.layout.present(), at, &mut new);
                return new.iter().for_each(|&texel| write.layout.reinterpret(texel, layout, out));
            }
            // One coverage value always gives a pixel the same mask, and inverted the opposite one.
            if let (Some(value), None) = (write.source.partial_coverage(), at.supposed) {
                for within in [false, true] {
                    self.values_after(
                        writes,
                        layout,
                        wanted,
                        &Place { supposed: Some((value, within)), ..*at },
                        out,
                    );
                }
                return;
            }
            let lands = write.produce(wanted, at, &mut new);
            if lands != No && write.replaces(wanted) {
                new.iter().for_each(|&texel| out.add(texel));
                if lands == Yes {
                    return;
                }
            } else if lands != No {
                let mut old = Set::default();
                self.values_after(older, layout, wanted, at, &mut old);
                for &kept in old.iter() {
                    new.iter().for_each(|&brought| out.add(write.merge(kept, brought)));
                    if lands == Maybe {
                        out.add(kept);
                    }
                }
                return;
            }
            writes = older;
        }
        out.add(if self.zeroed { Self::zero(layout) } else { Texel::ANY });
    }

    /// What WebGL clears storage to: zero, and a depth of one.
    pub(crate) fn zero(layout: Layout) -> Texel {
        Texel::ANY.map(|channel, any| match layout.channels[channel] {
            Encoding::Absent => any,
            _ => Range::exactly((!layout.color && 1 << channel == DEPTH).into()),
        })
    }
}
