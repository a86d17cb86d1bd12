//! Three-valued logic.

use core::ops::Not;

/// Yes, no, or not known. The order makes `and` a minimum and `or` a maximum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Truth {
    No,
    Maybe,
    Yes,
}

impl Truth {
    #[inline]
    pub(crate) fn and(self, other: impl Into<Self>) -> Self {
        self.min(other.into())
    }

    #[inline]
    pub(crate) fn or(self, other: impl Into<Self>) -> Self {
        self.max(other.into())
    }

    #[inline]
    pub(crate) fn implies(self, other: impl Into<Self>) -> Self {
        (!self).or(other)
    }

    /// `Yes` where the model can vouch for it, and otherwise open.
    #[inline]
    pub(crate) fn at_least(sure: bool) -> Self {
        Self::Maybe.or(sure)
    }

    /// What is known if either `self` or `other` is the case.
    pub(crate) fn join(self, other: Self) -> Self {
        if self == other { self } else { Self::Maybe }
    }

    pub(crate) fn all(truths: impl IntoIterator<Item = Self>) -> Self {
        truths.into_iter().fold(Self::Yes, Self::and)
    }

    pub(crate) fn any(truths: impl IntoIterator<Item = Self>) -> Self {
        truths.into_iter().fold(Self::No, Self::or)
    }
}

impl From<bool> for Truth {
    #[inline]
    fn from(value: bool) -> Self {
        if value { Self::Yes } else { Self::No }
    }
}

impl From<Option<bool>> for Truth {
    #[inline]
    fn from(value: Option<bool>) -> Self {
        value.map_or(Self::Maybe, Self::from)
    }
}

impl Not for Truth {
    type Output = Self;
    #[inline]
    fn not(self) -> Self {
        match self {
            Self::No => Self::Yes,
            Self::Maybe => Self::Maybe,
            Self::Yes => Self::No,
        }
    }
}
