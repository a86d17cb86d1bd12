//! Two runs, as their JSON reports hold them: which findings are new, fixed or the same.

use std::collections::{HashMap, HashSet};
use std::fmt;
use std::path::Path;

use clap::ValueEnum;
use serde::Deserialize;
use serde_json::{Value, json};

use super::marks::{Mark, Marks};
use super::text::count;
use super::{Harm, OUTPUT_VERSION, Report};
use crate::error::{At, Error, Result, excerpt, printable};
use crate::files;

/// Hundreds of times the size of a real one. Its lists take many times their text in memory.
const MOST_BYTES: usize = 32 << 20;
const MOST_FINDINGS: usize = 10_000;

/// What `run --format json` and `fuzz --format json` print, of this release or an earlier one.
#[derive(Deserialize)]
#[serde(expecting = "the JSON report of a run")]
pub(crate) struct StoredRun {
    output_version: u32,
    driver: String,
    rules: String,
    findings: Vec<StoredFinding>,
    /// The marks of the cases that ran.
    tested: Option<String>,
}

#[derive(Clone, Debug, Deserialize)]
pub(super) struct StoredFinding {
    pub(super) name: String,
    status: String,
    observed: String,
    allowed: String,
    cases: Vec<Box<str>>,
    title: Option<String>,
    harm: Option<String>,
    call: Option<String>,
    rule: Option<String>,
    source: Option<String>,
}

impl StoredRun {
    pub(crate) fn read(path: &Path) -> Result<Self> {
        Self::parse(&files::read_text_up_to(path, MOST_BYTES)?.0).at(path.display())
    }

    pub(crate) fn parse(text: &str) -> Result<Self> {
        let mut run: Self = serde_json::from_str(text).map_err(|error| {
            let place = format!("line {}, column {}", error.line(), error.column());
            let cause = error.to_string();
            let cause = excerpt(cause.rsplit_once(" at line ").map_or(&cause, |it| it.0));
            Error::new(format!("{place}: {cause}; expected a report that `run --json FILE` wrote"))
        })?;
        files::check_version("report", run.output_version, OUTPUT_VERSION)?;
        if run.findings.len() > MOST_FINDINGS {
            return Err(Error::new(format!("more findings than the limit of {MOST_FINDINGS}")));
        }
        run.tested().at("`tested`")?;
        for it in &mut run.findings {
            let optional = [&mut it.title, &mut it.call, &mut it.rule, &mut it.source];
            let required = [&mut it.name, &mut it.observed, &mut it.allowed];
            required.into_iter().chain(optional.into_iter().flatten()).for_each(shorten);
        }
        [&mut run.driver, &mut run.rules].into_iter().for_each(shorten);
        Ok(run)
    }

    pub(crate) fn of(report: &Report) -> Result<Self> {
        serde_json::from_value(report.json()).map_err(Error::new)
    }

    fn tested(&self) -> Result<Option<Marks>> {
        let Some(text) = &self.tested else { return Ok(None) };
        let mut marks = Vec::new();
        Marks::read_into(text, &mut marks)?;
        Ok(Some(marks.into_iter().collect()))
    }

    fn title(&self) -> String {
        format!("{}, judged by {}", self.driver, self.rules)
    }
}

fn shorten(text: &mut String) {
    const MOST: usize = 500;
    *text = printable(&text.chars().take(MOST).collect::<String>());
}

impl StoredFinding {
    pub(super) fn title(&self) -> &str {
        self.title.as_ref().unwrap_or(&self.name)
    }

    /// A report from before there were classes still shows most of them.
    pub(super) fn harm(&self) -> Harm {
        let named = self.harm.as_ref().and_then(|word| Harm::from_str(word, true).ok());
        let successes = ["GL_NO_ERROR", "GL_FRAMEBUFFER_COMPLETE"];
        named.unwrap_or(match self.status.as_str() {
            "Crash" | "Timeout" => Harm::Crash,
            "Warn" => Harm::Warning,
            _ if self.name.contains("contents_") => Harm::Samples,
            _ if successes.contains(&self.observed.as_str()) => Harm::Accepted,
            _ if successes.iter().any(|word| self.allowed.contains(word)) => Harm::Refused,
            _ => Harm::Code,
        })
    }

    pub(super) fn facts(&self) -> impl Iterator<Item = (&'static str, String)> {
        let facts = [
            ("call", self.call.clone()),
            ("observed", Some(self.observed.clone())),
            ("allowed", Some(self.allowed.clone())),
            ("rule", self.rule.clone()),
            ("source", self.source.clone()),
            ("case", self.cases.first().map(|name| excerpt(name))),
        ];
        facts.into_iter().filter_map(|(label, value)| Some((label, value?)))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Change {
    New,
    Fixed,
    /// It is in both, but now also in cases that ran without it. That may well be another bug.
    Spread,
    Same,
    /// It is in one run, and the other ran none of its cases.
    Untested,
}

impl fmt::Display for Change {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Spread => out.write_str("In new cases"),
            Self::Untested => out.write_str("Tested in one run only"),
            other => fmt::Debug::fmt(other, out),
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Compared {
    pub(super) change: Change,
    pub(super) finding: StoredFinding,
    /// In how many cases it was, before and after.
    cases: [Option<usize>; 2],
    /// How many cases have it now that ran without it before.
    spread: usize,
}

impl Compared {
    pub(super) fn extent(&self) -> String {
        match self.cases {
            [Some(before), Some(after)] if self.spread > 0 => {
                format!("{before} → {}, {} of them new", count(after, "case"), self.spread)
            }
            [Some(before), Some(after)] if before != after => {
                format!("{before} → {}", count(after, "case"))
            }
            [Some(before), None] if self.change == Change::Untested => {
                format!("{} before", count(before, "case"))
            }
            [before, after] => count(after.or(before).unwrap_or(0), "case"),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Comparison {
    pub(super) before: String,
    pub(super) after: String,
    /// By change, and then worst first.
    pub(super) findings: Vec<Compared>,
}

impl Comparison {
    pub(crate) fn of(before: StoredRun, after: StoredRun) -> Result<Self> {
        let (titles, tested) =
            ([before.title(), after.title()], [before.tested()?, after.tested()?]);
        let ran = |run: usize, case: &str| {
            tested[run].as_ref().is_none_or(|marks| marks.contains(Mark::of([case])))
        };
        let could_show = |run: usize, finding: &StoredFinding| {
            finding.cases.is_empty() || finding.cases.iter().any(|case| ran(run, case))
        };
        let mut earlier: HashMap<_, _> =
            before.findings.into_iter().map(|it| (it.name.clone(), it)).collect();
        let mut findings = Vec::new();
        for finding in after.findings {
            let was = earlier.remove(&finding.name);
            let spread = was.as_ref().map_or(0, |was| {
                let had: HashSet<_> = was.cases.iter().collect();
                finding.cases.iter().filter(|case| !had.contains(case) && ran(0, case)).count()
            });
            let change = match was {
                Some(_) if spread > 0 => Change::Spread,
                Some(_) => Change::Same,
                None if could_show(0, &finding) => Change::New,
                None => Change::Untested,
            };
            let cases = [was.map(|it| it.cases.len()), Some(finding.cases.len())];
            findings.push(Compared { change, finding, cases, spread });
        }
        let mut gone: Vec<_> = earlier.into_values().collect();
        gone.sort_by(|a, b| a.name.cmp(&b.name));
        findings.extend(gone.into_iter().map(|finding| Compared {
            change: if could_show(1, &finding) { Change::Fixed } else { Change::Untested },
            cases: [Some(finding.cases.len()), None],
            spread: 0,
            finding,
        }));
        findings.sort_by_key(|it| (it.change, it.finding.harm()));
        let [before, after] = titles;
        Ok(Self { before, after, findings })
    }

    /// Whether a finding is new, or in new cases, that is at least this bad.
    pub(crate) fn has_new(&self, mildest: Harm) -> bool {
        self.findings.iter().any(|it| {
            matches!(it.change, Change::New | Change::Spread) && it.finding.harm() <= mildest
        })
    }

    pub(super) fn by_change(&self) -> impl Iterator<Item = (Change, Vec<&Compared>)> {
        [Change::New, Change::Fixed, Change::Spread, Change::Same, Change::Untested]
            .into_iter()
            .map(|change| (change, self.findings.iter().filter(|it| it.change == change).collect()))
            .filter(|(change, all): &(_, Vec<_>)| {
                !matches!(change, Change::Spread | Change::Untested) || !all.is_empty()
            })
    }

    /// One line.
    pub(crate) fn totals(&self) -> String {
        let totals = self.by_change().map(|(change, all)| format!("{} {change}", all.len()));
        super::text::join(totals).to_lowercase()
    }

    pub(crate) fn json(&self) -> Value {
        let mut report =
            json!({"before": self.before, "after": self.after, "spread": [], "untested": []});
        for (change, findings) in self.by_change() {
            let entry = |Compared { finding, cases, .. }: &Compared| {
                json!({
                    "name": finding.name,
                    "title": finding.title(),
                    "harm": finding.harm().word(),
                    "cases_before": cases[0],
                    "cases_after": cases[1],
                })
            };
            report[format!("{change:?}").to_lowercase()] =
                findings.into_iter().map(entry).collect();
        }
        report
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "before: {}\nafter:  {}", self.before, self.after)?;
        for (change, findings) in self.by_change().filter(|(_, all)| !all.is_empty()) {
            writeln!(out, "\n{change}:")?;
            for it @ Compared { finding, .. } in findings {
                writeln!(out, "  {:9}{}", finding.harm().word(), finding.title())?;
                writeln!(out, "           {} ({})", finding.name, it.extent())?;
            }
        }
        writeln!(out, "\n{}", self.totals())
    }
}
