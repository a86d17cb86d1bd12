//! A set of rules that needs no heap.

use core::fmt;
use core::ops::{BitAnd, BitOr, BitOrAssign, Sub};

use super::Rule;

/// A set of rules.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct RuleSet(u128);

impl RuleSet {
    /// The empty set.
    pub const EMPTY: Self = Self(0);

    /// The set of these rules.
    #[inline]
    pub const fn of(mut rules: &[Rule]) -> Self {
        let mut bits = 0;
        while let [rule, rest @ ..] = rules {
            bits |= 1 << rule.0;
            rules = rest;
        }
        Self(bits)
    }

    /// Whether the rule is in the set.
    #[inline]
    pub const fn contains(self, rule: Rule) -> bool {
        self.0 & (1 << rule.0) != 0
    }

    /// Whether the set is empty.
    #[inline]
    pub const fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// How many rules the set has.
    #[inline]
    pub const fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    /// The rules, in the order of the catalogue.
    #[inline]
    pub fn iter(self) -> impl Iterator<Item = Rule> + Clone {
        let mut bits = self.0;
        core::iter::from_fn(move || {
            let rule = Rule(bits.trailing_zeros() as u8);
            bits &= bits.checked_sub(1)?;
            Some(rule)
        })
    }
}

impl From<Rule> for RuleSet {
    #[inline]
    fn from(rule: Rule) -> Self {
        Self(1 << rule.0)
    }
}

impl FromIterator<Rule> for RuleSet {
    fn from_iter<Rules: IntoIterator<Item = Rule>>(rules: Rules) -> Self {
        rules.into_iter().fold(Self::EMPTY, |set, rule| set | rule.into())
    }
}

impl BitOr for RuleSet {
    type Output = Self;
    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for RuleSet {
    #[inline]
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}

impl BitAnd for RuleSet {
    type Output = Self;
    #[inline]
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Sub for RuleSet {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

impl fmt::Debug for RuleSet {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_set().entries(self.iter()).finish()
    }
}
