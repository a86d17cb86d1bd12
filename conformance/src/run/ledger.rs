//! Holding each case against the baseline, and grouping the findings by their cause.

use std::collections::BTreeSet;

use super::player::Played;
use crate::report::baseline::{Baseline, Sighting, Tally};
use crate::report::{CaseResult, Finding, Report, Stop};
use crate::script::Device;

pub(super) struct Ledger<'a> {
    device: &'a Device,
    baseline: &'a Baseline,
    tally: Tally,
    report: Report,
}

impl<'a> Ledger<'a> {
    pub(super) fn new(device: &'a Device, baseline: &'a Baseline) -> Self {
        Self { device, baseline, tally: Tally::default(), report: Report::new(device) }
    }

    pub(super) fn record(&mut self, name: &str, played: Played) -> &CaseResult {
        let Played { status, findings, note, seconds, tried } = played;
        let number = self.report.cases.len();
        let sightings = Sighting::in_case(number, name, &findings);
        let (standing, known) = self.baseline.judge((name, status), &sightings, &mut self.tally);
        let is_known = |finding: &Finding| {
            sightings.iter().zip(&known).any(|(it, &known)| known && it.name == finding.name)
        };
        let mut findings: Vec<_> = findings.into_iter().map(|it| (is_known(&it), it)).collect();
        findings.sort_by_key(|(known, _)| *known);
        let worst = findings.iter().min_by_key(|(known, finding)| {
            (!finding.status().is_failure(), *known, finding.harm())
        });
        self.report.cases.push(CaseResult {
            name: name.into(),
            status,
            standing,
            harm: findings.iter().filter(|(known, _)| !known).map(|(_, it)| it.harm()).min(),
            seconds,
            cause: worst.map(|(_, it)| it.name.clone()),
            note: worst.map_or(note, |(_, it)| format!("{}: {}", it.title(), it.headline())),
            printed: worst.map(|(_, it)| it.printed.clone()).unwrap_or_default(),
        });
        let mut counted = BTreeSet::new();
        for (known, finding) in findings {
            let place = self.group(finding, known);
            let group = &mut self.report.findings[place];
            if counted.insert(place) {
                group
                    .cases
                    .insert(if known { group.cases.len() } else { group.unexpected }, name.into());
                group.unexpected += usize::from(!known);
            }
        }
        self.report.sightings.extend(sightings);
        tried.into_iter().for_each(|it| self.report.sample_map.add(it));
        &self.report.cases[number]
    }

    /// The place of the group that a finding belongs to. A group's example is its worst finding that
    /// the baseline does not expect, if there is one.
    fn group(&mut self, finding: Finding, known: bool) -> usize {
        let groups = &mut self.report.findings;
        let place_of = |name: &str| groups.iter().position(|group| group.name == name);
        let twin = || {
            let place = place_of(&finding.groundless_twin()?)?;
            (known || groups[place].unexpected > 0).then_some(place)
        };
        let Some(place) = place_of(&finding.name).or_else(twin) else {
            groups.push(finding.explained(self.device));
            return groups.len() - 1;
        };
        let group = &mut groups[place];
        let is_better = group.unexpected == 0 || finding.harm() < group.harm();
        if !known && is_better && group.name == finding.name {
            let (cases, unexpected) = (std::mem::take(&mut group.cases), group.unexpected);
            *group = Finding { cases, unexpected, ..finding.explained(self.device) };
        }
        place
    }

    /// `unreached` are the cases that a stop left over. Only if the whole suite was run can the
    /// baseline be seen to expect too much.
    pub(super) fn finish(
        self,
        whole_suite: bool,
        stop: Option<Stop>,
        unreached: Vec<String>,
    ) -> Report {
        let whole = whole_suite && unreached.is_empty();
        let cases = self.report.cases.iter().map(|case| case.name.as_str());
        let unmet = if whole { self.baseline.unmet(cases, &self.tally) } else { Vec::new() };
        Report { whole, unmet, stop, unreached, ..self.report }
    }
}
