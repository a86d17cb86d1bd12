//! What is known of the sample counts of one format on one target.

use alloc::vec::Vec;

use crate::knowledge::{Span, Truth, Values};

/// Counts above this are followed only as far as the largest one goes.
const TRACKED: i32 = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct SampleCounts {
    /// The largest count, or zero for an empty list.
    pub(crate) largest: Span,
    pub(crate) length: Option<i32>,
    /// Bit `n - 1` stands for `n` samples.
    supported: u64,
    unsupported: u64,
}

fn bit(count: i32) -> u64 {
    if (1..=TRACKED).contains(&count) { 1 << (count - 1) } else { 0 }
}

fn bits(counts: &[i32]) -> u64 {
    counts.iter().fold(0, |bits, &count| bits | bit(count))
}

/// The bits of `count` and of every count above it.
fn bits_from(count: i32) -> u64 {
    if count > TRACKED { 0 } else { u64::MAX << (count.max(1) - 1) }
}

impl SampleCounts {
    pub(crate) const UNKNOWN: Self =
        Self { largest: Span::at_least(0), length: None, supported: 0, unsupported: 0 };

    pub(crate) const EMPTY: Self =
        Self { largest: Span::ZERO, length: Some(0), supported: 0, unsupported: u64::MAX };

    /// Takes the whole list, in place of all that was known.
    pub(crate) fn set(&mut self, counts: &[i32]) {
        *self = Self {
            largest: Span::exactly(counts.iter().copied().fold(0, i32::max)),
            length: Some(counts.len() as i32),
            supported: bits(counts),
            unsupported: !bits(counts),
        };
    }

    /// Learns that the list starts with `sure`, and that it has no count from `lowest` up that is
    /// not in `possible`.
    pub(crate) fn learn_start(&mut self, sure: &[i32], possible: &[i32], lowest: i32) {
        if let Some(&largest) = sure.first() {
            self.largest = Span::exactly(largest);
        }
        self.supported |= bits(sure);
        self.unsupported |= bits_from(lowest) & !bits(possible) & !self.supported;
    }

    /// Learns that an image has this many samples.
    pub(crate) fn learn_supported(&mut self, count: i32) {
        self.supported |= bit(count) & !self.unsupported;
    }

    /// How many counts are known to be in the list.
    pub(crate) fn supported_count(&self) -> i32 {
        self.supported.count_ones() as i32
    }

    pub(crate) fn supports(&self, count: i32) -> Truth {
        let possible = self.unsupported & bit(count) == 0 && count <= self.largest.max;
        Truth::at_least(self.supported & bit(count) != 0).and(possible)
    }

    /// Whether what is known rules out a list that starts with `start`, or if `whole` is just that.
    pub(crate) fn contradicts(&self, start: &[i32], whole: bool) -> bool {
        let lowest = if whole { 0 } else { start.last().copied().unwrap_or(i32::MAX) };
        let length = start.len() as i32;
        let largest = start.first().copied().or(whole.then_some(0));
        largest.is_some_and(|largest| !self.largest.contains(largest))
            || bits(start) & self.unsupported != 0
            || bits_from(lowest) & self.supported & !bits(start) != 0
            || self.length.is_some_and(|known| known < length || (whole && known != length))
    }

    /// The whole list, if it is known.
    pub(crate) fn list(&self) -> Option<Vec<i32>> {
        let counts: Vec<_> =
            (1..=TRACKED).rev().filter(|&count| self.supported & bit(count) != 0).collect();
        (self.length == Some(counts.len() as i32)).then_some(counts)
    }

    /// The counts from `request` up to the next larger one that is supported, and at most `most`.
    pub(crate) fn roundings(&self, request: i32, most: i32) -> Span {
        let larger = self.supported & bits_from(request.saturating_add(1));
        let next = if larger == 0 { i32::MAX } else { larger.trailing_zeros() as i32 + 1 };
        Span { min: request, max: next.min(most).min(self.largest.max).max(request) }
    }

    /// The counts in `span` that are not known to be unsupported.
    pub(crate) fn possible_in(&self, span: Span) -> Values {
        let mut values = Values::default();
        let mut left =
            bits_from(span.min) & !bits_from(span.max.saturating_add(1)) & !self.unsupported;
        while left != 0 {
            let below = left.trailing_zeros();
            let run = (left >> below).trailing_ones();
            values.add(Span { min: below as i32 + 1, max: (below + run) as i32 });
            left &= bits_from((below + run) as i32 + 1);
        }
        if span.max > TRACKED {
            values.add(Span { min: span.min.max(TRACKED + 1), max: span.max });
        }
        values
    }
}
