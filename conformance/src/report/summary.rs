//! A report as text: failures grouped by cause.

use std::collections::BTreeMap;
use std::fmt;

use super::text::{count, join, wrap};
use super::{Coverage, Finding, Report};
use crate::Status;
use crate::report::baseline::Standing;

/// How many stale baseline entries are named.
const MOST_LISTED: usize = 20;

impl fmt::Display for Report {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            out,
            "driver: {}\nrules:  {}{}",
            self.driver, self.rulebook, self.rulebook_origin
        )?;
        let (rulebook, own) =
            (self.rulebook, self.own_rulebook.filter(|&own| own != self.rulebook));
        let wrong = match own {
            Some(own) => format!("The driver is wrong under both {rulebook} and {own}"),
            None => "Violations".into(),
        };
        let outdated = match (rulebook == gloracle_spec::Rulebook::PAGES, own.unwrap_or(rulebook)) {
            (true, own) => {
                format!("The pages are out of date: the driver's own rulebook, {own}, allows these")
            }
            (false, own) => format!("The rulebooks differ: the driver's own, {own}, allows these"),
        };
        self.section(out, &outdated, |it| it.is_new() && it.is_outdated())?;
        self.section(out, &wrong, |it| it.is_new() && !it.is_outdated())?;
        self.section(out, "Warnings", |it| it.status() == Status::Warn && it.unexpected > 0)?;
        let known: Vec<_> = self.findings.iter().filter(|it| it.unexpected == 0).collect();
        if !known.is_empty() {
            writeln!(out, "\nIn the baseline:")?;
            known.iter().try_for_each(|finding| {
                writeln!(out, "  {}{}", finding.name, extent(finding, false))
            })?;
        }
        let stale: Vec<_> = self.stale().collect();
        if !stale.is_empty() {
            writeln!(
                out,
                "\nStale in the baseline ({}); these no longer fail that way, or do not exist:",
                stale.len()
            )?;
            stale
                .iter()
                .take(MOST_LISTED)
                .try_for_each(|name| writeln!(out, "  {}", crate::error::excerpt(name)))?;
        }
        writeln!(out)?;
        match &self.coverage {
            Some(coverage) => write_coverage(out, coverage)?,
            None => self.write_totals(out)?,
        }
        let new = self.findings.iter().filter(|it| it.is_new()).count();
        match (new, stale.len()) {
            (0, 0) => writeln!(
                out,
                "PASSED: nothing disallowed{}",
                if known.is_empty() { "" } else { " outside the baseline" }
            ),
            (_, 0) => writeln!(out, "FAILED: {}", count(new, "finding")),
            _ => writeln!(
                out,
                "FAILED: {}, {} stale in the baseline",
                count(new, "finding"),
                stale.len()
            ),
        }
    }
}

impl Report {
    fn section(
        &self,
        out: &mut fmt::Formatter<'_>,
        title: &str,
        belongs: impl Fn(&Finding) -> bool,
    ) -> fmt::Result {
        for (index, finding) in self.findings.iter().filter(|it| belongs(it)).enumerate() {
            if index == 0 {
                writeln!(out, "\n{title}:")?;
            }
            write!(out, "\n{}{}\n{}", finding.name, extent(finding, true), finding.block())?;
            if self.coverage.is_some() && finding.is_new() {
                writeln!(out, "  trace:")?;
                finding
                    .trace()
                    .lines()
                    .take(2 * MOST_LISTED)
                    .try_for_each(|line| writeln!(out, "    {line}"))?;
            }
        }
        Ok(())
    }

    pub(super) fn totals(&self) -> Vec<(String, usize)> {
        let tally = |test: &dyn Fn(&super::CaseResult) -> bool| {
            self.cases.iter().filter(|case| test(case)).count()
        };
        let plain = Status::ALL.map(|status| {
            (
                status.to_string(),
                tally(&|case| case.status == status && case.standing() != Standing::Known),
            )
        });
        let known = ("ExpectedFail".to_owned(), tally(&|case| case.standing() == Standing::Known));
        plain.into_iter().chain([known]).filter(|(_, number)| *number > 0).collect()
    }

    fn write_totals(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let totals = self.totals().into_iter().map(|(status, number)| format!("{number} {status}"));
        writeln!(out, "{}: {}", count(self.cases.len(), "case"), join(totals))?;
        let mut reasons = BTreeMap::<&str, usize>::new();
        for case in self.cases.iter().filter(|case| case.status == Status::Skip) {
            *reasons.entry(&case.note).or_default() += 1;
        }
        reasons
            .iter()
            .try_for_each(|(reason, number)| writeln!(out, "  {number} skipped: {reason}"))
    }
}

fn extent(finding: &Finding, with_example: bool) -> String {
    match finding.cases.as_slice() {
        [] => String::new(),
        [only] if with_example => format!(" (case {only})"),
        [first, ..] if with_example => format!(" ({} cases, such as {first})", finding.cases.len()),
        cases => format!(" ({})", count(cases.len(), "case")),
    }
}

fn write_coverage(out: &mut fmt::Formatter<'_>, coverage: &Coverage) -> fmt::Result {
    let missed: Vec<_> =
        coverage.rules.iter().filter(|(_, hits)| **hits == 0).map(|(rule, _)| rule).collect();
    let (all, seed) = (coverage.rules.len(), coverage.seed);
    writeln!(
        out,
        "{} in {} histories from seed {seed}",
        count(coverage.calls, "call"),
        coverage.histories
    )?;
    writeln!(out, "rule coverage: {} of {all} rules put to the test", all - missed.len())?;
    if !missed.is_empty() {
        writeln!(out, "  not reached: {}", wrap(&join(missed), 15))?;
    }
    Ok(())
}
