//! deqp-runner's baseline: `name,Status[,seconds]` for each case.

use std::collections::{BTreeMap, HashSet};

use super::{FUZZ_PREFIX, Row, Standing, Unmet};
use crate::Status;
use crate::error::{Error, Result, excerpt};
use crate::files::words;

/// What a line says of its case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Expected {
    Exactly(Status),
    /// `ExpectedFail`, from an earlier run's results.
    FailOrCrash,
    Missing,
    /// Any status will do.
    Flake,
    /// What deqp-runner writes of a run and then reads as no entry: an `UnexpectedImprovement(…)`,
    /// or a flake with its seconds.
    Nothing,
}

/// Where deqp-runner reads a file otherwise than its author may think.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Pitfall {
    Comment,
    Repeat,
    Flake,
}

#[derive(Clone, Debug, Default)]
pub(super) struct CaseList {
    pub(super) entries: BTreeMap<String, Expected>,
    /// Each with the first line that has it.
    pitfalls: BTreeMap<Pitfall, usize>,
}

impl CaseList {
    pub(super) fn parse<'a>(rows: impl Iterator<Item = Row<'a>>) -> Result<Self> {
        let mut list = Self::default();
        for row in rows {
            let status = row.rest().next().ok_or_else(|| {
                Error::new(format!("expected `name,Status`, found `{}`", excerpt(row.line)))
            });
            let is_timed = row.rest().nth(1).is_some_and(|it| it.parse::<f64>().is_ok());
            let expected = match row.blame(status.and_then(parse_status))? {
                Expected::Flake if is_timed => Expected::Nothing,
                other => other,
            };
            let earlier = list.entries.insert(row.name.to_ascii_lowercase(), expected);
            if earlier.is_some_and(|earlier| earlier != expected) {
                let name = excerpt(row.name);
                let clash = format!("`{name}` has another status on an earlier line");
                return row.blame(Err(Error::new(clash)));
            }
            let pitfalls = [
                (Pitfall::Comment, !row.comment().is_empty() && row.body.matches(',').count() < 2),
                (Pitfall::Repeat, earlier.is_some()),
                (Pitfall::Flake, expected == Expected::Flake),
            ];
            for (pitfall, _) in pitfalls.into_iter().filter(|(_, present)| *present) {
                list.pitfalls.entry(pitfall).or_insert(row.number);
            }
        }
        Ok(list)
    }

    pub(super) fn remarks(&self) -> Vec<String> {
        let remark = |(pitfall, line): (&Pitfall, _)| {
            let text = match pitfall {
                Pitfall::Comment => {
                    "deqp-runner refuses a comment after a status; give it a line of its own"
                }
                Pitfall::Repeat => "deqp-runner refuses a case that is listed twice",
                Pitfall::Flake => {
                    "deqp-runner excuses no flake that a baseline lists; give it --flakes"
                }
            };
            format!("line {line}: {text}")
        };
        self.pitfalls.iter().map(remark).collect()
    }

    pub(super) fn standing(&self, case: &str, status: Status) -> Standing {
        standing(status, self.entries.get(case).copied())
    }

    pub(super) fn expects_failure(&self, name: &str) -> bool {
        self.entries.get(name).is_some_and(|expected| match expected {
            Expected::Exactly(status) => status.is_failure(),
            other => *other != Expected::Nothing,
        })
    }

    /// The entries for failures of cases that are not among `names`.
    pub(super) fn unknown<'a>(&self, names: impl Iterator<Item = &'a str>) -> Vec<Unmet> {
        let names: HashSet<_> = names.collect();
        let is_unknown = |name: &&String| {
            self.standing(name, Status::Pass) == Standing::Stale
                && !name.starts_with(FUZZ_PREFIX)
                && !names.contains(name.as_str())
        };
        let unmet = |name: &String| Unmet { name: excerpt(name), why: "no such case".into() };
        self.entries.keys().filter(is_unknown).map(unmet).collect()
    }
}

/// As deqp-runner 0.24 decides it, but for the flakes that a person lists.
fn standing(status: Status, expected: Option<Expected>) -> Standing {
    use {Expected::*, Status::*};
    match (status, expected) {
        (_, Some(Exactly(known))) if known == status && status >= Warn => Standing::Known,
        (Fail | Crash, Some(FailOrCrash)) | (Warn | Fail | Crash | Timeout, Some(Flake)) => {
            Standing::Known
        }
        (Pass | Skip, Some(Exactly(Fail | Crash | Timeout) | Missing))
        | (Warn, Some(Exactly(Fail | Crash)))
        | (Fail, Some(Exactly(Crash | Timeout))) => Standing::Stale,
        _ if status.is_failure() => Standing::New,
        _ => Standing::Fine,
    }
}

pub(super) fn parse_status(word: &str) -> Result<Expected> {
    const OTHERS: [(&str, Expected); 5] = [
        ("ExpectedFail", Expected::FailOrCrash),
        ("Missing", Expected::Missing),
        ("Flake", Expected::Flake),
        ("KnownFlake", Expected::Flake),
        ("UnexpectedPass", Expected::Nothing),
    ];
    let improved = words::strip_prefix(word, "UnexpectedImprovement(");
    let word = improved.map_or(word, |rest| rest.trim_end_matches(')'));
    let plain = Status::ALL.map(|status| (status.word(), Expected::Exactly(status)));
    let known = plain.into_iter().chain(OTHERS);
    let found = known.clone().find(|(name, _)| name.eq_ignore_ascii_case(word));
    found
        .map(|(_, expected)| if improved.is_some() { Expected::Nothing } else { expected })
        .ok_or_else(|| Error::unknown("status", word, known.map(|(name, _)| name)))
}
