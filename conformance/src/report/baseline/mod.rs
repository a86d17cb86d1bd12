//! Baselines: the failures that a run is expected to have. A file lists either findings, or cases
//! as deqp-runner's do.

mod by_case;
mod by_finding;
mod conditions;
mod sighting;
mod update;

use std::collections::BTreeMap;
use std::path::Path;

use super::{Finding, Status};
use crate::error::{At, Error, Result};
use crate::files;
use by_case::CaseList;
use by_finding::FindingList;
pub(crate) use sighting::Sighting;

/// What starts the names of a campaign's findings, which may share a baseline with the suite.
pub(crate) const FUZZ_PREFIX: &str = "fuzz.";
/// Many times the cases of the suite. They keep the time and memory for a file small.
const MOST_LINES: usize = 1_000_000;
const MOST_BYTES: usize = 32 << 20;

/// A case's status beside what was expected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Standing {
    Fine,
    Known,
    New,
    Stale,
}

#[derive(Clone, Debug)]
enum List {
    Cases(CaseList),
    Findings(FindingList),
}

#[derive(Clone, Debug)]
pub(crate) struct Baseline {
    list: List,
    /// As it was read, for its comments.
    text: String,
}

impl Default for Baseline {
    fn default() -> Self {
        Self { list: List::Cases(CaseList::default()), text: String::new() }
    }
}

/// In how many cases of a run each listed finding has come so far.
#[derive(Default)]
pub(crate) struct Tally(BTreeMap<String, usize>);

impl Baseline {
    pub(crate) fn read(path: &Path) -> Result<Self> {
        Self::of_text(files::read_text_up_to(path, MOST_BYTES)?.0).at(path.display())
    }

    /// One that is to be updated need not exist yet.
    pub(crate) fn of_run(path: Option<&Path>, to_update: bool) -> Result<Self> {
        let path = path.filter(|path| !to_update || path.exists());
        Ok(path.map(Self::read).transpose()?.unwrap_or_default())
    }

    #[cfg(fuzzing)]
    pub(crate) fn parse(text: &str) -> Result<Self> {
        Self::of_text(text.into())
    }

    fn of_text(text: String) -> Result<Self> {
        if text.lines().nth(MOST_LINES).is_some() {
            let limit = format!("a baseline has at most {MOST_LINES} lines");
            return Err(Error::new(limit).at(format_args!("line {}", MOST_LINES + 1)));
        }
        let list = match rows(&text).next() {
            Some(first) if first.name.eq_ignore_ascii_case(by_finding::HEADER) => {
                List::Findings(FindingList::parse(rows(&text))?)
            }
            _ => List::Cases(CaseList::parse(rows(&text))?),
        };
        Ok(Self { list, text })
    }

    /// What its author may not expect of it.
    pub(crate) fn remarks(&self) -> Vec<String> {
        match &self.list {
            List::Cases(list) => list.remarks(),
            List::Findings(_) => Vec::new(),
        }
    }

    /// The standing of a case, and for each of its sightings whether that is expected.
    pub(crate) fn judge(
        &self,
        (case, status): (&str, Status),
        sightings: &[Sighting],
        tally: &mut Tally,
    ) -> (Standing, Vec<bool>) {
        match &self.list {
            List::Cases(list) => {
                let standing = list.standing(case, status);
                (standing, vec![standing == Standing::Known; sightings.len()])
            }
            List::Findings(list) => {
                let known = list.expects(case, sightings, tally);
                let unknown = sightings.iter().zip(&known).filter(|(_, known)| !**known);
                let standing = match unknown.map(|(it, _)| it.status).max() {
                    Some(worst) if worst.is_failure() => Standing::New,
                    Some(worst) if worst == status => Standing::Fine,
                    _ if sightings.is_empty() => Standing::Fine,
                    _ => Standing::Known,
                };
                (standing, known)
            }
        }
    }

    /// Whether a case may do anything. Such a one often damages the driver's memory.
    pub(crate) fn is_flaky(&self, case: &str) -> bool {
        match &self.list {
            List::Cases(list) => matches!(list.entries.get(case), Some(by_case::Expected::Flake)),
            List::Findings(list) => list.is_flaky(case),
        }
    }

    /// After the whole suite: the entries that no case bears out.
    pub(crate) fn unmet<'a>(
        &self,
        cases: impl Iterator<Item = &'a str>,
        tally: &Tally,
    ) -> Vec<Unmet> {
        match &self.list {
            List::Cases(list) => list.unknown(cases),
            List::Findings(list) => list.unmet(tally),
        }
    }

    /// Whether a campaign's finding of this name is listed, whatever its conditions.
    pub(crate) fn expects_failure(&self, name: &str) -> bool {
        match &self.list {
            List::Cases(list) => list.expects_failure(name),
            List::Findings(list) => list.entries.contains_key(name.trim_start_matches(FUZZ_PREFIX)),
        }
    }

    /// `None` if a campaign's finding is a known one. Otherwise a text that is the same for the
    /// findings of one name that differ from the baseline in the same way.
    pub(crate) fn novelty(&self, finding: &Finding) -> Option<String> {
        let sighting = Sighting::outside_the_suite(finding);
        match &self.list {
            List::Findings(list) => list.novelty(&sighting),
            List::Cases(_) => {
                let is_listed = |name: &str| self.expects_failure(&format!("{FUZZ_PREFIX}{name}"));
                (!sighting.names().any(is_listed)).then(String::new)
            }
        }
    }
}

/// An entry that expects more than happened.
#[derive(Clone, Debug)]
pub(crate) struct Unmet {
    pub(crate) name: String,
    pub(crate) why: String,
}

/// A line that is more than a comment.
struct Row<'a> {
    number: usize,
    line: &'a str,
    name: &'a str,
    /// The line up to its comment.
    body: &'a str,
}

impl<'a> Row<'a> {
    fn of(number: usize, line: &'a str) -> Option<Self> {
        let comment = [line.find('#'), line.find("//")].into_iter().flatten().min();
        let body = &line[..comment.unwrap_or(line.len())];
        let name = fields(body).next().filter(|name| !name.starts_with("sep="))?;
        Some(Self { number, line, name, body })
    }

    /// The fields after the name.
    fn rest(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        fields(self.body).skip(1)
    }

    fn comment(&self) -> &'a str {
        &self.line[self.body.len()..]
    }

    fn blame<T>(&self, result: Result<T>) -> Result<T> {
        result.at(format_args!("line {}", self.number))
    }
}

fn rows(text: &str) -> impl Iterator<Item = Row<'_>> {
    (1..).zip(text.lines()).filter_map(|(number, line)| Row::of(number, line))
}

/// Spreadsheets quote fields, add empty ones, and may part them by semicolons or tabs.
fn fields(body: &str) -> impl Iterator<Item = &str> {
    body.split([',', ';', '\t'])
        .map(|field| field.trim().trim_matches('"').trim())
        .filter(|field| !field.is_empty())
}
