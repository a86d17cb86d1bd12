//! What the page shows of a run.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use serde::Serialize;

use crate::report::baseline::Standing;
use crate::report::text::count;
use crate::report::{CaseResult, Finding, Harm, Report, Status, Watcher};

/// The page lists no more findings than this. The terminal has them all.
const MOST_FINDINGS: usize = 200;

/// A handle that the command writes to, and the server reads.
#[derive(Clone)]
pub(crate) struct Board(Arc<Mutex<Shown>>);

#[derive(Clone, Default, Serialize)]
pub(super) struct Shown {
    device: String,
    badge: Badge,
    progress: String,
    fraction: Option<f64>,
    totals: BTreeMap<&'static str, usize>,
    findings: Vec<Entry>,
}

#[derive(Clone, Serialize)]
struct Entry {
    name: String,
    title: String,
    badge: Badge,
    cases: usize,
    facts: Vec<(&'static str, String)>,
}

/// A word, and the style sheet's class for it.
type Badge = (&'static str, &'static str);

const RUNNING: Badge = ("Running", "known");

impl Board {
    pub(super) fn new() -> Self {
        Self(Arc::new(Mutex::new(Shown { badge: RUNNING, ..Shown::default() })))
    }

    fn lock(&self) -> MutexGuard<'_, Shown> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn shown(&self) -> Shown {
        self.lock().clone()
    }

    /// The last that the page shows. A command that gave no verdict is merely over.
    pub(super) fn last_shown(&self) -> Shown {
        let shown = self.shown();
        let badge = if shown.badge == RUNNING { ("Ended", "known") } else { shown.badge };
        Shown { badge, fraction: shown.fraction.or(Some(1.0)), ..shown }
    }

    pub(super) fn set_device(&self, title: String) {
        self.lock().device = title;
    }

    /// Adds an entry, or changes the one of its name.
    fn list(&self, new: Entry, change: impl FnOnce(&mut Entry, Entry)) {
        let findings = &mut self.lock().findings;
        match findings.iter().position(|it| it.name == new.name) {
            Some(place) => change(&mut findings[place], new),
            None if findings.len() < MOST_FINDINGS => findings.push(new),
            None => {}
        }
    }
}

/// `harm` is that of a finding that the baseline does not expect.
fn badge(status: Status, harm: Option<Harm>) -> Badge {
    match harm {
        None => ("in the baseline", "known"),
        Some(Harm::Warning) => ("warning", "warn"),
        Some(_) => (status.word(), "bad"),
    }
}

impl Watcher for Board {
    fn progress(&self, done: u64, all: Option<u64>, noun: &str) {
        let mut shown = self.lock();
        shown.fraction = all.map(|all| done as f64 / all.max(1) as f64);
        shown.progress =
            all.map_or_else(|| count(done, noun), |all| format!("{done} of {}", count(all, noun)));
    }

    fn case(&self, result: &CaseResult) {
        let is_known = result.standing == Standing::Known;
        let word = if is_known { "ExpectedFail" } else { result.status.word() };
        *self.lock().totals.entry(word).or_default() += 1;
        let Some(name) = result.cause.clone() else { return };
        let (title, details) = result.note.split_once(": ").unwrap_or_default();
        let facts = vec![("case", result.name.clone()), ("call", details.into())];
        let (title, badge) = (title.into(), badge(result.status, result.harm));
        self.list(Entry { name, title, badge, cases: 1, facts }, |entry, _| entry.cases += 1);
    }

    fn found(&self, finding: &Finding) {
        let entry = Entry {
            name: finding.name().into(),
            title: finding.title(),
            badge: badge(finding.status(), (finding.unexpected > 0).then(|| finding.harm())),
            cases: finding.cases.len(),
            facts: finding.block().0,
        };
        self.list(entry, |old, new| *old = new);
    }

    fn finish(&self, report: &Report) {
        self.lock().findings.clear();
        report.ranked().into_iter().for_each(|finding| self.found(finding));
        self.lock().badge = match report.passed() {
            true => ("Passed", "good"),
            false if report.no_verdict().is_some() => ("No verdict", "warn"),
            false => ("Failed", "bad"),
        };
    }
}
