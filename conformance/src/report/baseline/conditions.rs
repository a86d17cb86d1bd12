//! What all known sightings of a finding have in common, such as `samples=1 size=0|huge`.

use std::collections::BTreeSet;
use std::fmt;

use crate::error::{Error, Result, excerpt};
use crate::files::words;
use crate::report::traits::{self, Trait};

/// A key that takes more values than this is taken to have nothing to do with the bug.
const MOST_VALUES: usize = 4;

/// For each key, the values of which a finding must have one. A `*` may end a value.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Conditions(Vec<(&'static str, BTreeSet<String>)>);

impl Conditions {
    pub(super) fn parse<'a>(words: impl Iterator<Item = &'a str>) -> Result<Self> {
        let condition = |word: &str| {
            let (key, values) = word.split_once('=').ok_or_else(|| {
                Error::new(format!(
                    "expected a condition such as `size=huge`, found `{}`",
                    excerpt(word)
                ))
            })?;
            let known = traits::keys().find(|known| known.eq_ignore_ascii_case(key));
            let key = known.ok_or_else(|| Error::unknown("condition", key, traits::keys()))?;
            Ok((key, values.split('|').map(crate::error::printable).collect()))
        };
        words.map(condition).collect::<Result<_>>().map(Self)
    }

    /// The narrowest that a first sighting meets.
    pub(super) fn of(traits: &[Trait]) -> Self {
        let mut conditions = Self::default();
        for (key, value) in traits {
            if conditions.0.iter().all(|(earlier, _)| earlier != key) {
                conditions.0.push((key, [value.clone()].into()));
            }
        }
        conditions
    }

    /// Loosens them just enough for these traits.
    pub(super) fn widen(&mut self, traits: &[Trait]) {
        self.0.retain_mut(|(key, values)| {
            is_met(key, values, traits)
                || values_of(key, traits).next().is_some_and(|value| {
                    values.insert(value.into());
                    values.len() <= MOST_VALUES
                })
        });
    }

    /// The keys of those that are not met, if any.
    pub(super) fn misfit(&self, traits: &[Trait]) -> Option<String> {
        let unmet = self.0.iter().filter(|(key, values)| !is_met(key, values, traits));
        Some(unmet.map(|(key, _)| *key).collect::<Vec<_>>().join(" ")).filter(|it| !it.is_empty())
    }
}

fn values_of<'a>(key: &'a str, traits: &'a [Trait]) -> impl Iterator<Item = &'a str> {
    traits.iter().filter(move |(its, _)| *its == key).map(|(_, value)| value.as_str())
}

fn is_met(key: &str, values: &BTreeSet<String>, traits: &[Trait]) -> bool {
    let admits = |listed: &String, value: &str| match listed.strip_suffix('*') {
        Some(start) => words::strip_prefix(value, start).is_some(),
        None => listed.eq_ignore_ascii_case(value),
    };
    values_of(key, traits).any(|value| values.iter().any(|listed| admits(listed, value)))
}

impl fmt::Display for Conditions {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let spell = |(key, values): &(&str, BTreeSet<String>)| {
            format!("{key}={}", values.iter().map(String::as_str).collect::<Vec<_>>().join("|"))
        };
        out.write_str(&self.0.iter().map(spell).collect::<Vec<_>>().join(" "))
    }
}
