//! Baselines and results: deqp-runner's CSV, `name,Status[,seconds]`.

use std::collections::{BTreeMap, HashSet};
use std::fs::{File, OpenOptions};
use std::io::Write;
use std::path::{Path, PathBuf};

use super::Status;
use crate::error::{At, Error, Result, excerpt};
use crate::files::{self, words};

/// What starts the names of a campaign's findings, which may share a baseline with the suite.
pub(crate) const FUZZ_PREFIX: &str = "fuzz.";

/// What a baseline expects of a case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Expected {
    Exactly(Status),
    /// `ExpectedFail`, from an earlier run's results.
    AnyFailure,
    /// `Flake` or `KnownFlake`.
    Anything,
}

/// A status beside what was expected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Standing {
    Fine,
    Known,
    New,
    Stale,
}

pub(crate) fn standing(status: Status, expected: Option<Expected>) -> Standing {
    match expected {
        Some(Expected::Exactly(known)) if known == status && status >= Status::Warn => {
            Standing::Known
        }
        Some(Expected::AnyFailure | Expected::Anything) if status >= Status::Warn => {
            Standing::Known
        }
        Some(Expected::Exactly(known)) if known.is_failure() && status <= Status::Fail => {
            Standing::Stale
        }
        Some(Expected::AnyFailure) => Standing::Stale,
        _ if status.is_failure() => Standing::New,
        _ => Standing::Fine,
    }
}

/// The word that deqp-runner writes for it.
pub(crate) fn result_word(status: Status, expected: Option<Expected>) -> String {
    match standing(status, expected) {
        Standing::Known => "ExpectedFail".into(),
        Standing::Stale => format!("UnexpectedImprovement({status})"),
        Standing::Fine | Standing::New => status.to_string(),
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Baseline(BTreeMap<String, Expected>);

impl Baseline {
    pub(crate) fn read(path: &Path) -> Result<Self> {
        Self::parse(&files::read_text(path)?).at(path.display())
    }

    pub(crate) fn parse(text: &str) -> Result<Self> {
        let mut entries = BTreeMap::new();
        for (number, line) in (1..).zip(text.lines()) {
            // Spreadsheets quote fields, add empty ones, and may part them by semicolons or tabs.
            let fields = line.split('#').next().unwrap_or(line).split([',', ';', '\t']);
            let mut fields = fields
                .map(|field| field.trim().trim_matches('"').trim())
                .filter(|field| !field.is_empty());
            let Some(name) =
                fields.next().filter(|name| !name.starts_with("//") && !name.starts_with("sep="))
            else {
                continue;
            };
            let expected = fields.next().ok_or_else(|| {
                Error::new(format!("expected `name,Status`, found `{}`", excerpt(line)))
            });
            let expected = expected.and_then(parse_status).at(format_args!("line {number}"))?;
            if entries
                .insert(name.to_ascii_lowercase(), expected)
                .is_some_and(|earlier| earlier != expected)
            {
                return Err(Error::new(format!(
                    "line {number}: `{}` has another status on an earlier line",
                    excerpt(name)
                )));
            }
        }
        Ok(Self(entries))
    }

    pub(crate) fn get(&self, name: &str) -> Option<Expected> {
        self.0.get(name).copied()
    }

    pub(crate) fn expects_failure(&self, name: &str) -> bool {
        self.get(name)
            .is_some_and(|it| !matches!(it, Expected::Exactly(status) if !status.is_failure()))
    }

    /// The entries for failures of cases that are not among `names`.
    pub(crate) fn unknown<'a>(&self, names: impl Iterator<Item = &'a str>) -> Vec<String> {
        let names: HashSet<_> = names.collect();
        let failures = self
            .0
            .iter()
            .filter(|&(_, &expected)| standing(Status::Pass, Some(expected)) == Standing::Stale);
        failures
            .map(|(name, _)| name)
            .filter(|name| !name.starts_with(FUZZ_PREFIX) && !names.contains(name.as_str()))
            .cloned()
            .collect()
    }
}

fn parse_status(word: &str) -> Result<Expected> {
    let word = words::strip_prefix(word, "UnexpectedImprovement(")
        .map_or(word, |rest| rest.trim_end_matches(')'));
    let plain = Status::ALL.map(|status| (status.to_string(), Expected::Exactly(status)));
    let others = [
        ("ExpectedFail", Expected::AnyFailure),
        ("Missing", Expected::AnyFailure),
        ("Flake", Expected::Anything),
        ("KnownFlake", Expected::Anything),
        ("UnexpectedPass", Expected::Exactly(Status::Pass)),
    ];
    let known = plain.iter().map(|(name, expected)| (name.as_str(), *expected)).chain(others);
    let found = known.clone().find(|(name, _)| name.eq_ignore_ascii_case(word));
    found
        .map(|(_, expected)| expected)
        .ok_or_else(|| Error::unknown("status", word, known.map(|(name, _)| name)))
}

/// A results file that grows by whole lines, so that an interrupted run keeps what it has.
pub(crate) struct ResultsFile {
    path: PathBuf,
    file: File,
}

impl ResultsFile {
    pub(crate) fn create(path: &Path) -> Result<Self> {
        files::write(path, "")?;
        Ok(Self {
            path: path.into(),
            file: OpenOptions::new().append(true).open(path).at(path.display())?,
        })
    }

    pub(crate) fn add(&mut self, line: &str) -> Result<()> {
        self.file
            .write_all(format!("{line}\n").as_bytes())
            .at(format_args!("cannot write {}", self.path.display()))
    }
}
