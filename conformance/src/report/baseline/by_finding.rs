//! A baseline of findings: `name,Status,N cases,conditions` for each, and a seal that says exactly
//! which cases those are.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use wildmatch::WildMatch;

use super::by_case::{Expected, parse_status};
use super::conditions::Conditions;
use super::{FUZZ_PREFIX, Row, Sighting, Tally, Unmet};
use crate::Status;
use crate::error::{Error, Result, excerpt};
use crate::files;
use crate::report::marks::Marks;
use crate::report::text::count;

pub(super) const HEADER: &str = "gloracle-baseline";
/// A list of cases, which has no header, is version 1.
pub(super) const VERSION: u32 = 2;
pub(super) const SEAL: &str = "seal";
const MOST_ENTRIES: usize = 10_000;
const MOST_ENTRY_BYTES: usize = 1000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Entry {
    /// `None` for a flake, which may come in any case or not at all.
    pub(super) status: Option<Status>,
    pub(super) cases: usize,
    pub(super) conditions: Conditions,
}

#[derive(Clone, Debug, Default)]
pub(super) struct FindingList {
    pub(super) entries: BTreeMap<String, Entry>,
    pub(super) seal: Marks,
}

/// A campaign's finding and the suite's of the same name share an entry.
pub(super) fn entry_name(spelled: &str) -> String {
    spelled.to_ascii_lowercase().trim_start_matches(FUZZ_PREFIX).into()
}

impl FindingList {
    pub(super) fn parse<'a>(rows: impl Iterator<Item = Row<'a>>) -> Result<Self> {
        let (mut list, mut marks) = (Self::default(), Vec::new());
        for row in rows {
            let first = row.rest().next().unwrap_or_default();
            row.blame(match row.name {
                name if name.eq_ignore_ascii_case(HEADER) => check_version(first),
                name if name.eq_ignore_ascii_case(SEAL) => Marks::read_into(first, &mut marks),
                _ => list.add(&row),
            })?;
        }
        list.seal = marks.into_iter().collect();
        Ok(list)
    }

    fn add(&mut self, row: &Row<'_>) -> Result<()> {
        if self.entries.len() == MOST_ENTRIES || row.body.len() > MOST_ENTRY_BYTES {
            return Err(Error::new(format!(
                "a baseline has at most {MOST_ENTRIES} findings, of {MOST_ENTRY_BYTES} bytes each"
            )));
        }
        match self.entries.insert(entry_name(row.name), Entry::parse(row)?) {
            Some(_) => {
                Err(Error::new(format!("`{}` is on an earlier line too", excerpt(row.name))))
            }
            None => Ok(()),
        }
    }

    fn entry_for<'a>(&self, sighting: &'a Sighting) -> Option<(&'a str, &Entry)> {
        sighting.names().find_map(|name| Some((name, self.entries.get(name)?)))
    }

    pub(super) fn is_flaky(&self, case: &str) -> bool {
        self.entries.get(case).is_some_and(|entry| entry.status.is_none())
    }

    /// Which of a case's sightings are listed, in this very case and as they are now.
    pub(super) fn expects(&self, case: &str, seen: &[Sighting], tally: &mut Tally) -> Vec<bool> {
        let is_flaky = |entry: &Entry| entry.status.is_none();
        if self.is_flaky(case) {
            return vec![true; seen.len()];
        }
        let mut counted = BTreeSet::new();
        let is_expected = |sighting: &Sighting| {
            let entry = self.entry_for(sighting);
            let Some((name, entry)) = entry.filter(|(_, it)| it.misfit(sighting).is_none()) else {
                return false;
            };
            if is_flaky(entry) || !sighting.mark.is_some_and(|mark| self.seal.contains(mark)) {
                return is_flaky(entry);
            }
            // Whatever the seal has, no more cases are excused than a reader of the entry sees.
            let so_far = tally.0.entry(name.into()).or_default();
            *so_far += usize::from(counted.insert(name.to_owned()));
            *so_far <= entry.cases
        };
        seen.iter().map(is_expected).collect()
    }

    pub(super) fn unmet(&self, tally: &Tally) -> Vec<Unmet> {
        let failures =
            self.entries.iter().filter(|(_, it)| it.status.is_some_and(Status::is_failure));
        let unmet = |(name, entry): (&String, &Entry)| {
            let seen = tally.0.get(name).copied().unwrap_or(0);
            (seen < entry.cases).then(|| Unmet {
                name: excerpt(name),
                why: format!("in {seen} of its {}", count(entry.cases, "case")),
            })
        };
        failures.filter_map(unmet).collect()
    }

    pub(super) fn novelty(&self, sighting: &Sighting) -> Option<String> {
        let covers = |(pattern, entry): (&String, &Entry)| {
            is_pattern(pattern)
                && WildMatch::new(pattern).matches(&sighting.name)
                && entry.misfit(sighting).is_none()
        };
        let own = self.entry_for(sighting);
        let misfit = own.map_or(Some(String::new()), |(_, entry)| entry.misfit(sighting));
        misfit.filter(|_| !self.entries.iter().any(covers))
    }
}

/// One bug gets ever more names from the states that a campaign combines, and these cover them.
fn is_pattern(name: &str) -> bool {
    name.contains('*')
}

fn check_version(word: &str) -> Result<()> {
    let version = word.parse().ok().filter(|&version| version >= VERSION);
    let version = version.ok_or_else(|| Error::new(format!("expected `{HEADER},{VERSION}`")))?;
    files::check_version("baseline", version, VERSION)
}

impl Entry {
    fn parse(row: &Row<'_>) -> Result<Self> {
        let malformed = || {
            let form = "name,Status,N cases,conditions";
            Error::new(format!("expected `{form}`, found `{}`", excerpt(row.line)))
        };
        let mut fields = row.rest().peekable();
        let status = match parse_status(fields.next().ok_or_else(malformed)?)? {
            Expected::Exactly(status) if status >= Status::Warn => Some(status),
            Expected::Flake => None,
            _ => return Err(Error::new("a finding is Fail, Crash, Timeout, Warn or Flake")),
        };
        let cases = match fields.next_if(|field| !field.contains('=')) {
            Some(field) => {
                let digits = field.trim_end_matches(char::is_alphabetic).trim_end();
                digits.parse().map_err(|_| malformed())?
            }
            None => 0,
        };
        if is_pattern(row.name) && (cases > 0 || status.is_none()) {
            return Err(Error::new("a name with a `*` is only for campaigns, so it has `0 cases`"));
        }
        let conditions = Conditions::parse(fields.flat_map(str::split_whitespace))?;
        Ok(Self { status, cases, conditions })
    }

    /// The conditions that the sighting does not meet, if any.
    fn misfit(&self, sighting: &Sighting) -> Option<String> {
        sighting.occurrences.iter().find_map(|traits| self.conditions.misfit(traits))
    }
}

impl fmt::Display for Entry {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.status {
            Some(status) => write!(out, "{status},{}", count(self.cases, "case"))?,
            None => write!(out, "Flake")?,
        }
        match self.conditions.to_string() {
            none if none.is_empty() => Ok(()),
            conditions => write!(out, ",{conditions}"),
        }
    }
}
