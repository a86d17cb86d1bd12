//! A set of integers that needs no heap.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::RangeInclusive;

use arrayvec::ArrayVec;
use gloracle_spec::Codes;

use super::Span;
use crate::{Command, Kind};

/// The integers that a query may give.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Values(ArrayVec<Span, 10>);

impl Values {
    /// Whether the value is in the set.
    pub fn contains(&self, value: i32) -> bool {
        self.0.iter().any(|span| span.contains(value))
    }

    /// The set as ranges, in ascending order and apart from each other.
    pub fn ranges(&self) -> impl Iterator<Item = RangeInclusive<i32>> + Clone {
        self.0.iter().map(|span| span.min..=span.max)
    }

    /// The set in words, as replies to `query`.
    pub fn describe(&self, query: &Command) -> String {
        let spell = |value| query.spell_reply(value);
        let mut parts = Vec::new();
        for span in &self.0 {
            match (span.min, span.max) {
                (i32::MIN, i32::MAX) => parts.push("any value".into()),
                (min, i32::MAX) => parts.push(format!("{min} or more")),
                (min, max) if query.reply_kind() != Kind::Enum && min.abs_diff(max) > 1 => {
                    parts.push(format!("{min} to {max}"));
                }
                (min, max) => parts.extend((min..=max).map(spell)),
            }
        }
        parts.join(" or ")
    }

    /// A set with too many gaps loses its last one, so it only ever allows more.
    pub(crate) fn add(&mut self, mut new: Span) {
        let touches = |a: Span, b: Span| a.min <= b.max.saturating_add(1);
        if self.0.is_full() {
            new = self.0.pop().map_or(new, |last| last.join(new));
        }
        self.0.retain(|old| {
            let merges = touches(*old, new) && touches(new, *old);
            if merges {
                new = new.join(*old);
            }
            !merges
        });
        let place = self.0.partition_point(|old| old.min < new.min);
        self.0.insert(place, new);
    }

    pub(crate) fn add_all(&mut self, other: &Self) {
        other.0.iter().for_each(|&span| self.add(span));
    }

    /// The smallest span that holds the set; `None` if it is empty.
    pub(crate) fn hull(&self) -> Option<Span> {
        self.0.iter().copied().reduce(Span::join)
    }

    pub(crate) fn of_enums(values: impl IntoIterator<Item = u32>) -> Self {
        let mut set = Self::default();
        values.into_iter().for_each(|value| set.add(Span::exactly(value as i32)));
        set
    }
}

/// With more than ten ranges that are apart, some are joined.
impl FromIterator<RangeInclusive<i32>> for Values {
    fn from_iter<Ranges: IntoIterator<Item = RangeInclusive<i32>>>(ranges: Ranges) -> Self {
        let mut set = Self::default();
        for range in ranges.into_iter().filter(|range| !range.is_empty()) {
            set.add(Span { min: *range.start(), max: *range.end() });
        }
        set
    }
}

impl From<Span> for Values {
    fn from(span: Span) -> Self {
        Self(ArrayVec::from_iter([span]))
    }
}

impl From<Codes> for Values {
    fn from(codes: Codes) -> Self {
        Self::of_enums(codes.values())
    }
}
