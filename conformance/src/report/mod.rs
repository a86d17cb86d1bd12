//! What a run or a campaign found, and the forms that it is reported in.

pub(crate) mod baseline;
mod c_opening;
mod c_probe;
mod c_program;
pub(crate) mod compare;
pub(crate) mod damage;
mod export;
mod finding;
mod harm;
mod html;
mod json;
mod junit;
mod markdown;
mod marks;
mod pictures;
mod results;
mod sample_map;
mod status;
mod summary;
pub(crate) mod text;
mod title;
mod traits;
mod watcher;

use std::cmp::Reverse;
use std::collections::BTreeMap;

use gloracle_spec::{Rule, Rulebook};

pub(crate) use export::{Reproducer, export};
pub use finding::Finding;
pub(crate) use finding::cause_name;
pub use harm::Harm;
pub(crate) use html::escape;
pub(crate) use json::OUTPUT_VERSION;
pub(crate) use results::{CaseResult, ResultsFile};
pub(crate) use sample_map::{SampleMap, Tried};
pub(crate) use status::Death;
pub use status::Status;
pub(crate) use watcher::Watcher;

use crate::report::baseline::{Sighting, Standing, Unmet};
use crate::report::compare::Comparison;
use crate::script::Device;

/// What a campaign did besides finding things.
#[derive(Clone, Debug, Default)]
pub(crate) struct Coverage {
    pub(crate) seed: u64,
    pub(crate) calls: u64,
    pub(crate) histories: u64,
    /// For each rule that the rulebook has, in how many histories it was put to the test.
    pub(crate) rules: BTreeMap<Rule, u64>,
}

/// Why a run ended before its last case.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    /// As it was asked to.
    AtFirstFailure,
    /// With the reason that the driver cannot go on.
    DriverGone(String),
}

/// The result of a [`Suite`](crate::Suite) or a [`Campaign`](crate::Campaign). It prints as the
/// command line prints it.
#[derive(Clone, Debug)]
pub struct Report {
    pub(crate) rulebook: Rulebook,
    /// Why that rulebook, if there is more to say than that it was asked for.
    pub(crate) rulebook_origin: &'static str,
    pub(crate) own_rulebook: Option<Rulebook>,
    pub(crate) driver: String,
    /// Which of the machine's devices it is.
    pub(crate) device: Option<String>,
    /// Why that may not be the one that the user means.
    pub(crate) caution: Option<String>,
    pub(crate) cases: Vec<CaseResult>,
    pub(crate) findings: Vec<Finding>,
    pub(crate) sightings: Vec<Sighting>,
    /// Whether every case of the suite had its turn.
    pub(crate) whole: bool,
    pub(crate) stop: Option<Stop>,
    /// The cases that a stop left over.
    pub(crate) unreached: Vec<String>,
    /// Baseline entries that are stale, but not for one case of this run.
    pub(crate) unmet: Vec<Unmet>,
    /// The mildest class that fails the run.
    pub(crate) fail_on: Harm,
    /// With an earlier run.
    pub(crate) compared: Option<Comparison>,
    pub(crate) sample_map: SampleMap,
    pub(crate) coverage: Option<Coverage>,
}

impl Report {
    pub(crate) fn new(device: &Device) -> Self {
        Self {
            rulebook: device.rulebook,
            rulebook_origin: "",
            own_rulebook: device.profile.rulebook,
            driver: device.profile.title(),
            device: None,
            caution: None,
            cases: Vec::new(),
            findings: Vec::new(),
            sightings: Vec::new(),
            whole: false,
            stop: None,
            unreached: Vec::new(),
            unmet: Vec::new(),
            fail_on: Harm::Code,
            compared: None,
            sample_map: SampleMap::default(),
            coverage: None,
        }
    }

    /// Whether the driver broke no rule outside the baseline, and no baseline entry is stale.
    pub fn passed(&self) -> bool {
        self.failing().next().is_none() && !self.fails_by_stale() && self.no_verdict().is_none()
    }

    /// One finding for each cause, with those that the baseline expects and mere warnings.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// Each case's name and status. A campaign has no cases.
    pub fn statuses(&self) -> impl Iterator<Item = (&str, Status)> {
        self.cases.iter().map(|case| (case.name.as_str(), case.status))
    }

    /// The findings, worst first.
    pub(crate) fn ranked(&self) -> Vec<&Finding> {
        let mut findings: Vec<_> = self.findings.iter().collect();
        findings.sort_by_key(|it| {
            (it.harm(), it.unexpected == 0, it.is_about_a_proxy(), Reverse(it.cases.len()))
        });
        findings
    }

    fn failing(&self) -> impl Iterator<Item = &Finding> {
        self.findings.iter().filter(|it| it.unexpected > 0 && it.harm() <= self.fail_on)
    }

    /// A stale entry hurts nobody, so it fails a run only if every violation does.
    fn fails_by_stale(&self) -> bool {
        self.fail_on >= Harm::Code && !self.stale().is_empty()
    }

    pub(crate) fn stale(&self) -> Vec<Unmet> {
        let improved = self.cases.iter().filter(|case| case.standing == Standing::Stale);
        improved
            .map(|case| Unmet { name: case.name.clone(), why: format!("now {}", case.status) })
            .chain(self.unmet.iter().cloned())
            .collect()
    }

    /// Why the run says nothing of whether the driver conforms, if so.
    pub(crate) fn no_verdict(&self) -> Option<String> {
        if let Some(Stop::DriverGone(why)) = &self.stop {
            return Some(format!("the run cannot go on: {why}"));
        }
        let all_skipped = self.cases.iter().all(|case| case.status == Status::Skip);
        (all_skipped && self.coverage.is_none()).then(|| {
            let reasons =
                self.skips().into_iter().map(|(why, number)| format!("{number} as {why}"));
            format!("nothing was tested; every case was skipped: {}", text::join(reasons))
        })
    }

    /// How many cases were skipped, by the reason.
    fn skips(&self) -> BTreeMap<&str, usize> {
        let mut reasons = BTreeMap::<&str, usize>::new();
        for case in self.cases.iter().filter(|case| case.status == Status::Skip) {
            *reasons.entry(&case.note).or_default() += 1;
        }
        reasons
    }

    /// How many cases have each of deqp-runner's statuses.
    fn totals(&self) -> Vec<(&'static str, usize)> {
        let (known, others): (Vec<_>, Vec<_>) =
            self.cases.iter().partition(|case| case.standing == Standing::Known);
        let plain = Status::ALL
            .map(|status| (status.word(), others.iter().filter(|it| it.status == status).count()));
        let rest = [("ExpectedFail", known.len()), ("Missing", self.unreached.len())];
        plain.into_iter().chain(rest).filter(|(_, number)| *number > 0).collect()
    }
}
