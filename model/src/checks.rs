//! The checks of one call. They are collected, never ordered: any that fails may give its error.

use gloracle_spec::{Codes, Rule, RuleSet};

use crate::knowledge::{Maybe, No, Truth, Yes};
use crate::rule_table::RuleTable;

/// What a call outside the model may raise.
pub(crate) const ANY_ERROR: Codes = Codes::INVALID_ENUM
    .or(Codes::INVALID_VALUE)
    .or(Codes::INVALID_OPERATION)
    .or(Codes::INVALID_FRAMEBUFFER_OPERATION)
    .or(Codes::STACK_OVERFLOW)
    .or(Codes::STACK_UNDERFLOW);

#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub(crate) struct Checks {
    /// The rules that the call breaks.
    pub(crate) broken: RuleSet,
    /// The rules that it may break, or breaks where a driver may let that pass.
    pub(crate) doubtful: RuleSet,
    /// The errors that it may raise for reasons outside the model.
    pub(crate) unmodelled: Codes,
}

impl Checks {
    #[inline]
    pub(crate) fn new() -> Self {
        Self::default()
    }

    pub(crate) fn not_modelled() -> Self {
        Self::new().unless(false, ANY_ERROR)
    }

    #[inline(always)]
    pub(crate) fn require(mut self, rule: Rule, holds: impl Into<Truth>) -> Self {
        match holds.into() {
            Yes => {}
            Maybe => self.doubtful.insert(rule),
            No => self.broken.insert(rule),
        }
        self
    }

    /// Allows `errors` unless the call is of a plain kind that the model can vouch for.
    #[inline]
    pub(crate) fn unless(mut self, plain: bool, errors: Codes) -> Self {
        if !plain {
            self.unmodelled |= errors;
        }
        self
    }

    /// Skips the rules that the rulebook lacks, and softens those that it leaves to the driver.
    #[inline]
    pub(crate) fn under(self, rules: &RuleTable) -> Self {
        self.without(self.suspects() - rules.present).soften(rules.present - rules.required)
    }

    #[inline]
    pub(crate) fn without(self, rules: RuleSet) -> Self {
        Self { broken: self.broken - rules, doubtful: self.doubtful - rules, ..self }
    }

    #[inline]
    pub(crate) fn soften(self, rules: RuleSet) -> Self {
        Self {
            broken: self.broken - rules,
            doubtful: self.doubtful | (self.broken & rules),
            ..self
        }
    }

    #[inline]
    pub(crate) fn suspects(&self) -> RuleSet {
        self.broken | self.doubtful
    }

    #[inline]
    pub(crate) fn passed(&self) -> Truth {
        let in_doubt = !self.doubtful.is_empty() || !self.unmodelled.is_empty();
        Truth::at_least(!in_doubt).and(self.broken.is_empty())
    }

    /// The codes that a failure may give.
    #[inline]
    pub(crate) fn failures(&self, rules: &RuleTable) -> Codes {
        rules.codes(self.suspects()) | self.unmodelled
    }

    /// Every code that may come out, with `success` among them unless a rule is broken.
    pub(crate) fn outcomes(&self, rules: &RuleTable, success: Codes) -> Codes {
        self.failures(rules) | if self.broken.is_empty() { success } else { Codes::NONE }
    }
}
