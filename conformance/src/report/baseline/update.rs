//! Writing a baseline of findings from a report, with the comments and the order that it had.

use std::collections::{BTreeMap, BTreeSet};

use super::by_case::Expected;
use super::by_finding::{Entry, FindingList, HEADER, SEAL, VERSION, entry_name};
use super::conditions::Conditions;
use super::{Baseline, FUZZ_PREFIX, List, Row, Sighting, Tally};
use crate::error::{Error, Result};
use crate::{Report, Status};

/// A baseline's new text, and a line for each entry that changed.
pub(crate) struct Update {
    pub(crate) text: String,
    pub(crate) changes: Vec<String>,
}

impl Baseline {
    /// The whole suite replaces what the entries say of cases. Anything less only adds to them.
    pub(crate) fn updated(&self, report: &Report) -> Result<Update> {
        let old = self.as_findings(report.whole)?;
        let mut new = old.clone();
        let of_campaign: Vec<_>;
        let sightings = if report.coverage.is_some() {
            let failures = report.findings.iter().filter(|it| it.is_new());
            of_campaign = failures.map(Sighting::outside_the_suite).collect();
            &of_campaign
        } else {
            &report.sightings
        };
        if report.whole {
            new.seal = Default::default();
            new.entries.values_mut().for_each(|entry| entry.cases = 0);
        }
        new.take_in(sightings, report);
        let had_cases = |name: &String| old.entries.get(name).is_some_and(|it| it.cases > 0);
        new.entries.retain(|name, entry| entry.cases > 0 || !had_cases(name));
        Ok(Update { text: self.rewritten(&new, report), changes: changes(&old, &new) })
    }

    /// Of a list of cases, what no run of the suite would bring back: flakes, and campaigns' findings.
    fn as_findings(&self, whole: bool) -> Result<FindingList> {
        let cases = match &self.list {
            List::Findings(list) => return Ok(list.clone()),
            List::Cases(cases) => cases,
        };
        let mut list = FindingList::default();
        for (name, expected) in cases.entries.iter().filter(|(name, _)| cases.expects_failure(name))
        {
            let status = match expected {
                Expected::Flake => None,
                _ if name.starts_with(FUZZ_PREFIX) => Some(Status::Fail),
                _ if whole => continue,
                _ => {
                    return Err(Error::new(
                        "it lists cases, and only a `run` of the whole suite can turn them into findings",
                    ));
                }
            };
            let entry = Entry { status, cases: 0, conditions: Conditions::default() };
            list.entries.insert(entry_name(name), entry);
        }
        Ok(list)
    }

    fn rewritten(&self, list: &FindingList, report: &Report) -> String {
        let mut text = format!("{HEADER},{VERSION}\n");
        if self.text.trim().is_empty() {
            text += &format!("# {}\n", report.driver);
        }
        let mut unwritten: BTreeMap<_, _> = list.entries.iter().collect();
        for line in self.text.lines() {
            let Some(row) = Row::of(0, line) else {
                text += &format!("{line}\n");
                continue;
            };
            let (entry, comment) = (unwritten.remove_entry(&entry_name(row.name)), row.comment());
            match entry {
                Some((name, entry)) => text += format!("{name},{entry}  {comment}").trim_end(),
                // What was said of a case may hold for its finding.
                None if !comment.is_empty() && !self.has_entry(row.name) => text += comment,
                None => continue,
            }
            text.push('\n');
        }
        for finding in report.ranked() {
            if let Some((name, entry)) = unwritten.remove_entry(&entry_name(&finding.name)) {
                text += &format!("{name},{entry}  # {}\n", finding.title());
            }
        }
        text.extend(unwritten.iter().map(|(name, entry)| format!("{name},{entry}\n")));
        if !list.seal.is_empty() {
            text += &format!("{SEAL},{}\n", list.seal);
        }
        text
    }

    fn has_entry(&self, name: &str) -> bool {
        matches!(&self.list, List::Findings(list) if list.entries.contains_key(&entry_name(name)))
    }
}

impl FindingList {
    fn take_in(&mut self, sightings: &[Sighting], report: &Report) {
        let seen: BTreeSet<_> = sightings.iter().map(|it| it.name.as_str()).collect();
        let (mut counted, mut marks) = (BTreeSet::new(), Vec::new());
        let mut tally = Tally::default();
        for sighting in sightings {
            let case = sighting.case.map(|number| report.cases[number].name.as_str());
            let alone = std::slice::from_ref(sighting);
            if case.is_some_and(|case| self.expects(case, alone, &mut tally) == [true]) {
                continue;
            }
            let twin = sighting.twin.as_deref().filter(|twin| seen.contains(twin));
            let listed = sighting.names().find(|name| self.entries.contains_key(*name));
            let name = listed.or(twin).unwrap_or(&sighting.name);
            let entry = self.entries.entry(name.into()).or_insert_with(|| Entry {
                status: Some(sighting.status),
                cases: 0,
                conditions: Conditions::of(&sighting.occurrences[0]),
            });
            sighting.occurrences.iter().for_each(|traits| entry.conditions.widen(traits));
            if let Some(mark) = sighting.mark.filter(|_| entry.status.is_some()) {
                entry.status = Some(sighting.status);
                entry.cases += usize::from(counted.insert((name, case)));
                marks.push(mark);
            }
        }
        self.seal = self.seal.iter().chain(marks).collect();
    }
}

fn changes(old: &FindingList, new: &FindingList) -> Vec<String> {
    let names: BTreeSet<_> = old.entries.keys().chain(new.entries.keys()).collect();
    let change = |name: &String| {
        let shown = crate::error::excerpt(name);
        match (old.entries.get(name), new.entries.get(name)) {
            (None, Some(entry)) => Some(format!("added    {shown},{entry}")),
            (Some(_), None) => Some(format!("removed  {shown}")),
            (Some(was), Some(is)) if was != is => {
                Some(format!("changed  {shown},{is} (was {was})"))
            }
            _ => None,
        }
    };
    let mut changes: Vec<_> = names.into_iter().filter_map(change).collect();
    if changes.is_empty() && old.seal != new.seal {
        changes.push(
            "changed  the seal: the same findings come in other cases, or look different".into(),
        );
    }
    changes
}
