//! A report as text: each finding, worst first, and then a summary of one screen.

use std::fmt;

use super::text::{count, join, wrap};
use super::{Coverage, Finding, Harm, Report, Stop};

/// How many stale baseline entries are named.
const MOST_STALE: usize = 20;
const MOST_TRACE_LINES: usize = 40;
/// Of what the driver printed. A message comes before its backtrace.
const FIRST_WORDS: usize = 4;
const LAST_WORDS: usize = 8;
/// The least that a terminal has, less a line for the prompt.
const SCREEN_LINES: usize = 23;
const SCREEN_COLUMNS: usize = 80;

impl fmt::Display for Report {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "driver: {}", self.driver)?;
        self.device.iter().try_for_each(|device| writeln!(out, "device: {device}"))?;
        writeln!(out, "rules:  {}{}", self.rulebook, self.rulebook_origin)?;
        let (mut new, known): (Vec<_>, Vec<_>) =
            self.ranked().into_iter().partition(|it| it.unexpected > 0);
        new.sort_by_key(|it| it.is_outdated());
        self.write_findings(out, &new)?;
        if !known.is_empty() {
            writeln!(out, "\nIn the baseline:")?;
        }
        for finding in &known {
            writeln!(out, "  {}\n    {}{}", finding.title(), finding.name, extent(finding, false))?;
        }
        self.write_stale(out)?;
        self.compared.iter().try_for_each(|it| write!(out, "\nCompared:\n{it}"))?;
        let ending = self.ending(known.len());
        let room = SCREEN_LINES.saturating_sub(ending.len() + 2);
        if !new.is_empty() {
            writeln!(out, "\nSummary, worst first")?;
            self.overview(&new, room).iter().try_for_each(|line| writeln!(out, "{line}"))?;
        }
        writeln!(out, "\n{}", ending.join("\n"))
    }
}

impl Report {
    fn write_findings(&self, out: &mut fmt::Formatter<'_>, new: &[&Finding]) -> fmt::Result {
        let mut heading = String::new();
        for (number, finding) in (1..).zip(new) {
            if self.heading(finding) != heading {
                heading = self.heading(finding);
                writeln!(out, "\n{heading}:")?;
            }
            writeln!(out, "\n{number}. {}", finding.title())?;
            writeln!(out, "  name:       {}{}", finding.name, extent(finding, true))?;
            write!(out, "{}", finding.block())?;
            let mut printed: Vec<_> = finding.printed.lines().collect();
            if printed.len() > FIRST_WORDS + LAST_WORDS + 1 {
                printed.splice(FIRST_WORDS..printed.len() - LAST_WORDS, ["…"]);
            }
            write_lines(out, "printed", &printed)?;
            if self.coverage.is_some() && finding.is_new() {
                let trace = finding.short_trace();
                write_lines(
                    out,
                    "trace",
                    &trace.lines().take(MOST_TRACE_LINES).collect::<Vec<_>>(),
                )?;
            }
        }
        Ok(())
    }

    fn heading(&self, finding: &Finding) -> String {
        let own = self.own_rulebook.unwrap_or(self.rulebook);
        match self.rulebook {
            _ if !finding.is_outdated() => finding.harm().to_string(),
            gloracle_spec::Rulebook::PAGES => {
                format!("The pages are out of date: the driver's own rulebook, {own}, allows these")
            }
            _ => format!("The rulebooks differ: the driver's own, {own}, allows these"),
        }
    }

    fn write_stale(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let stale = self.stale();
        if !stale.is_empty() {
            let number = stale.len();
            writeln!(out, "\nStale in the baseline ({number}); --update-baseline mends that:")?;
        }
        stale.iter().take(MOST_STALE).try_for_each(|it| writeln!(out, "  {} ({})", it.name, it.why))
    }

    /// Each class with its numbers, and as many titles as there is room for, the worst first.
    fn overview(&self, new: &[&Finding], room: usize) -> Vec<String> {
        let classes: Vec<_> = new.chunk_by(|a, b| self.heading(a) == self.heading(b)).collect();
        let mut titles_left = room.saturating_sub(classes.len());
        let (mut lines, mut number) = (Vec::new(), 0);
        for class in classes {
            let shown = class.len().min(titles_left);
            titles_left -= shown;
            let mut line = format!("{}: {}", self.heading(class[0]), count(class.len(), "finding"));
            if shown < class.len() {
                line +=
                    &format!(" (see {} above)", numbers(number + shown + 1, number + class.len()));
            }
            lines.push(fit(&line));
            let titles = (number + 1..).zip(&class[..shown]);
            lines.extend(titles.map(|(number, it)| fit(&format!("{number:3}. {}", it.title()))));
            number += class.len();
        }
        lines
    }

    /// The last lines: how much was done, and the verdict.
    fn ending(&self, known: usize) -> Vec<String> {
        let mut lines = match &self.coverage {
            Some(coverage) => coverage_lines(coverage),
            None => self.total_lines(),
        };
        lines
            .extend(self.compared.iter().map(|it| format!("since the other run: {}", it.totals())));
        lines.extend(self.caution.iter().map(|it| format!("warning: {}", wrap(it, 9))));
        lines.push(self.verdict(known));
        lines.iter().flat_map(|it| it.lines()).map(String::from).collect()
    }

    fn total_lines(&self) -> Vec<String> {
        let totals = self.totals().into_iter().map(|(status, number)| format!("{number} {status}"));
        let all = count(self.cases.len() + self.unreached.len(), "case");
        let mut lines = vec![format!("{all}: {}", join(totals))];
        lines.extend(self.skips().iter().map(|(why, number)| format!("  {number} skipped: {why}")));
        if self.stop == Some(Stop::AtFirstFailure) {
            lines.push("  --fail-fast stopped it at the first failure".into());
        }
        lines
    }

    fn verdict(&self, known: usize) -> String {
        let failing: Vec<_> = self.failing().collect();
        let stale = Some(self.stale().len()).filter(|_| self.fails_by_stale());
        let milder = self.findings.iter().filter(|it| it.is_new() && it.harm() > self.fail_on);
        match (failing.iter().map(|it| it.harm()).min(), stale, milder.count()) {
            _ if matches!(self.stop, Some(Stop::DriverGone(_))) => {
                format!(
                    "STOPPED: the driver is gone, with {} so far",
                    count(failing.len(), "finding")
                )
            }
            _ if self.no_verdict().is_some() => "NOTHING TESTED: every case was skipped".into(),
            (None, None, 0) if known == 0 => "PASSED: nothing disallowed".into(),
            (None, None, 0) => "PASSED: nothing disallowed outside the baseline".into(),
            (None, None, milder) => format!(
                "PASSED: {}, all milder than --fail-on {}",
                count(milder, "finding"),
                self.fail_on.word()
            ),
            (worst, stale, _) => {
                let mut line = format!("FAILED: {}", count(failing.len(), "finding"));
                line.extend(stale.map(|number| format!(", {number} stale in the baseline")));
                let worst = worst.filter(|_| failing.len() > 1).map(|it: Harm| it.to_string());
                line.extend(worst.map(|it| format!("; the worst: {}", it.to_lowercase())));
                line
            }
        }
    }
}

fn write_lines(out: &mut fmt::Formatter<'_>, label: &str, lines: &[&str]) -> fmt::Result {
    if !lines.is_empty() {
        writeln!(out, "  {label}:")?;
    }
    lines.iter().try_for_each(|line| writeln!(out, "    {line}"))
}

fn fit(line: &str) -> String {
    match line.chars().nth(SCREEN_COLUMNS) {
        Some(_) => line.chars().take(SCREEN_COLUMNS - 1).chain(['…']).collect(),
        None => line.into(),
    }
}

fn numbers(first: usize, last: usize) -> String {
    if first == last { first.to_string() } else { format!("{first} to {last}") }
}

fn extent(finding: &Finding, with_example: bool) -> String {
    let cases = count(finding.cases.len(), "case");
    match finding.cases.as_slice() {
        [] => String::new(),
        _ if !with_example => format!(" ({cases})"),
        [only] => format!("\n  case:       {only}"),
        [first, ..] if finding.unexpected < finding.cases.len() => format!(
            "\n  cases:      {}, of which the baseline lacks {}, such as {first}",
            finding.cases.len(),
            finding.unexpected
        ),
        [first, ..] => format!("\n  cases:      {}, such as {first}", finding.cases.len()),
    }
}

fn coverage_lines(coverage: &Coverage) -> Vec<String> {
    /// With more, the list would push the findings off the screen.
    const MOST_NAMED: usize = 12;
    let missed: Vec<_> =
        coverage.rules.iter().filter(|(_, hits)| **hits == 0).map(|(rule, _)| rule).collect();
    let Coverage { seed, calls, histories, rules } = coverage;
    let all = rules.len();
    let mut lines = vec![
        format!("{} in {histories} histories from seed {seed}", count(*calls, "call")),
        format!("rule coverage: {} of {all} rules put to the test", all - missed.len()),
    ];
    if !missed.is_empty() {
        let mut list = join(missed.iter().take(MOST_NAMED));
        if missed.len() > MOST_NAMED {
            list += &format!(" and {} more, which --format json names", missed.len() - MOST_NAMED);
        }
        lines.push(format!("  not reached: {}", wrap(&list, 15)));
    }
    lines
}
