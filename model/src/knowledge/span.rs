//! An integer that is known to lie in a range.

use super::{Maybe, No, Truth, Yes};

/// Both ends are included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Span {
    pub(crate) min: i32,
    pub(crate) max: i32,
}

impl Span {
    pub(crate) const ANY: Self = Self::at_least(i32::MIN);
    pub(crate) const ZERO: Self = Self::exactly(0);

    pub(crate) const fn exactly(value: i32) -> Self {
        Self { min: value, max: value }
    }

    pub(crate) const fn at_least(min: i32) -> Self {
        Self { min, max: i32::MAX }
    }

    pub(crate) fn known(self) -> Option<i32> {
        (self.min == self.max).then_some(self.min)
    }

    pub(crate) fn contains(self, value: i32) -> bool {
        (self.min..=self.max).contains(&value)
    }

    /// Whether `value` is at most this limit.
    #[inline]
    pub(crate) fn admits(self, value: i32) -> Truth {
        if value <= self.min {
            Yes
        } else if value > self.max {
            No
        } else {
            Maybe
        }
    }

    /// Whether the other integer, wherever it lies, is at most this limit.
    pub(crate) fn admits_all(self, other: Self) -> Truth {
        self.admits(other.min).join(self.admits(other.max))
    }

    pub(crate) fn equals(self, other: Self) -> Truth {
        self.admits_all(other).and(other.admits_all(self))
    }

    pub(crate) fn is_positive(self) -> Truth {
        self.admits(1)
    }

    /// The smallest span that holds both.
    pub(crate) fn join(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    /// Where the lower of the two integers lies.
    #[inline]
    pub(crate) fn lower(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.min(other.max) }
    }

    /// Learns whether this limit admitted `value`. What contradicts the span is ignored.
    pub(crate) fn learn(&mut self, value: i32, admitted: bool) {
        match (self.admits(value), admitted) {
            (Maybe, true) => self.min = value,
            (Maybe, false) => self.max = value - 1,
            _ => {}
        }
    }
}

impl From<Truth> for Span {
    fn from(truth: Truth) -> Self {
        Self { min: i32::from(truth == Yes), max: i32::from(truth != No) }
    }
}
