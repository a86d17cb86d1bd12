//! A dialect's rules, looked up once so that a step needs only bit operations.

use alloc::vec::Vec;

use gloracle_spec::{
    Codes, Dialect, Feature, Format, Limit, Rule, RuleSet, Support, Usage, registry,
};

use crate::knowledge::{Maybe, No, Truth, Yes};

/// The rules of one dialect, or all that some one of several dialects allows.
#[derive(Clone, Debug)]
pub(crate) struct RuleTable {
    pub(crate) dialects: Vec<Dialect>,
    /// The rules that some dialect has.
    pub(crate) present: RuleSet,
    /// The rules that no dialect lets pass.
    pub(crate) required: RuleSet,
    codes: [Codes; RuleSet::CAPACITY],
    features: [Truth; Feature::COUNT],
    /// By format, for renderbuffers and for textures.
    support: Vec<[Support; 2]>,
}

impl RuleTable {
    pub(crate) fn new(dialects: Vec<Dialect>) -> Self {
        let (mut present, mut lenient) = (RuleSet::EMPTY, RuleSet::EMPTY);
        let mut codes = [Codes::NONE; RuleSet::CAPACITY];
        for rule in Rule::all() {
            // A dialect that lacks the call has no say in how the call is checked.
            for &dialect in dialects.iter().filter(|dialect| dialect.offers(rule.needs())) {
                let consequence = rule.consequence(dialect);
                if let Some((its_codes, _)) = consequence {
                    present |= rule.into();
                    codes[rule.index()] |= its_codes;
                }
                if consequence.is_none_or(|(_, optional)| optional) {
                    lenient |= rule.into();
                }
            }
        }
        let mut features = [No; Feature::COUNT];
        for feature in Feature::all() {
            let offers = dialects.iter().map(|dialect| Truth::from(dialect.offers(feature)));
            features[feature as usize] = offers.reduce(Truth::join).unwrap_or(No);
        }
        let support_of = |format: Format, usage| {
            let each = dialects.iter().map(|&dialect| format.support(dialect, usage));
            each.reduce(weaker).unwrap_or(Support::Disputed)
        };
        let support = Format::all()
            .map(|format| {
                [Usage::Renderbuffer, Usage::Texture].map(|usage| support_of(format, usage))
            })
            .collect();
        Self { dialects, present, required: present - lenient, codes, features, support }
    }

    #[inline]
    pub(crate) fn has(&self, feature: Feature) -> Truth {
        self.features[feature as usize]
    }

    pub(crate) fn withdraw(&mut self, feature: Feature) {
        self.features[feature as usize] = No;
    }

    /// The errors or statuses for breaking any of these rules.
    #[inline]
    pub(crate) fn codes(&self, rules: RuleSet) -> Codes {
        rules.iter().fold(Codes::NONE, |codes, rule| codes | self.codes[rule.index()])
    }

    #[inline]
    pub(crate) fn support(&self, format: Format, usage: Usage) -> Support {
        self.support[format.index()][usize::from(usage == Usage::Texture)]
    }

    #[inline]
    pub(crate) fn renderable(&self, value: u32, usage: Usage) -> Truth {
        match Format::of(value).map(|format| self.support(format, usage)) {
            Some(Support::Required | Support::Renderable) => Yes,
            Some(Support::Refused) => No,
            Some(_) => Maybe,
            None => self.vendor_meaning(value),
        }
    }

    /// Whether an enum that the model has no use for is legal all the same, through an extension
    /// that the model does not know. The pages have no extensions.
    #[inline]
    pub(crate) fn vendor_meaning(&self, value: u32) -> Truth {
        Maybe.and(registry::is_vendor_value(value)).and(!self.has(Feature::PagesOnly))
    }

    pub(crate) fn has_limit(&self, limit: Limit) -> bool {
        self.minimum(limit).is_some()
    }

    /// The least that the limit can be; `None` if some dialect has no such limit.
    pub(crate) fn minimum(&self, limit: Limit) -> Option<i32> {
        self.dialects.iter().map(|&dialect| limit.minimum(dialect)).min().flatten()
    }
}

/// What can be said of a format if either of two dialects may be the one.
fn weaker(one: Support, other: Support) -> Support {
    use Support::{Disputed, Renderable, Required};
    match (one, other) {
        _ if one == other => one,
        (Required | Renderable, Required | Renderable) => Renderable,
        _ => Disputed,
    }
}
