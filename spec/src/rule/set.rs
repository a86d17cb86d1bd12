//! A set of rules that needs no heap.

use core::fmt;
use core::ops::{BitAnd, BitOr, BitOrAssign, Sub};

use super::Rule;

const WORDS: usize = 6;

/// A set of rules.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct RuleSet([u64; WORDS]);

impl RuleSet {
    /// The empty set.
    pub const EMPTY: Self = Self([0; WORDS]);

    /// How many rules the catalogue may have.
    #[doc(hidden)]
    pub const CAPACITY: usize = WORDS * 64;

    /// The set of these rules.
    #[inline]
    pub const fn of(mut rules: &[Rule]) -> Self {
        let mut set = Self::EMPTY;
        while let [rule, rest @ ..] = rules {
            set.insert(*rule);
            rules = rest;
        }
        set
    }

    /// Adds a rule.
    #[inline]
    pub const fn insert(&mut self, rule: Rule) {
        self.0[rule.index() / 64] |= 1 << (rule.index() % 64);
    }

    /// Whether the rule is in the set.
    #[inline]
    pub const fn contains(self, rule: Rule) -> bool {
        self.0[rule.index() / 64] & (1 << (rule.index() % 64)) != 0
    }

    /// Whether the set is empty.
    #[inline]
    pub const fn is_empty(self) -> bool {
        let [a, b, c, d, e, f] = self.0;
        a | b | c | d | e | f == 0
    }

    /// How many rules the set has.
    #[inline]
    pub const fn len(self) -> usize {
        let (mut count, mut words) = (0, self.0.as_slice());
        while let [word, rest @ ..] = words {
            (count, words) = (count + word.count_ones() as usize, rest);
        }
        count
    }

    /// The rules, in the order of the catalogue.
    #[inline]
    pub fn iter(mut self) -> impl Iterator<Item = Rule> + Clone {
        core::iter::from_fn(move || {
            let (index, word) = self.0.iter_mut().enumerate().find(|(_, word)| **word != 0)?;
            let rule = Rule(index as u16 * 64 + word.trailing_zeros() as u16);
            *word &= *word - 1;
            Some(rule)
        })
    }

    #[inline(always)]
    fn combine(self, other: Self, how: impl Fn(u64, u64) -> u64) -> Self {
        Self(core::array::from_fn(|index| how(self.0[index], other.0[index])))
    }
}

impl From<Rule> for RuleSet {
    #[inline]
    fn from(rule: Rule) -> Self {
        Self::of(&[rule])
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
        self.combine(other, |a, b| a | b)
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
        self.combine(other, |a, b| a & b)
    }
}

impl Sub for RuleSet {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        self.combine(other, |a, b| a & !b)
    }
}

impl fmt::Debug for RuleSet {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_set().entries(self.iter()).finish()
    }
}
