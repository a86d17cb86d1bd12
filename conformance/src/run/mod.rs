//! Running cases on a driver.

pub(crate) mod deqp;
mod executor;
mod judge;
mod shrink;
pub(crate) mod worker;

use std::path::PathBuf;
use std::time::Instant;

use gloracle_model::Reply;
use gloracle_spec::Rulebook;

pub(crate) use executor::{Executor, InProcess, Outcome};
pub(crate) use judge::{Judged, judge};
pub(crate) use shrink::minimise;

use crate::error::{Error, Result};
use crate::report::baseline::Baseline;
use crate::report::{CaseResult, Finding, Report, SampleMap, Status};
use crate::script::{Case, Device, Script};
use crate::suite;
use crate::vector::Expectation;
use crate::{Driver, Profile};

/// The conformance suite, for a driver in this process.
///
/// A driver that crashes takes the process with it; only the command line isolates it.
#[derive(Clone, Debug, Default)]
pub struct Suite {
    rulebook: Option<Rulebook>,
    filter: Filter,
    baseline: Option<PathBuf>,
    memory_budget: Option<u64>,
}

impl Suite {
    /// Every case, judged by the rulebook of the driver's own version.
    pub fn new() -> Self {
        Self::default()
    }

    /// Judges by another rulebook.
    #[must_use]
    pub fn rules(self, rulebook: Rulebook) -> Self {
        Self { rulebook: Some(rulebook), ..self }
    }

    /// Runs only the cases whose names contain `pattern`, or match it if it has a `*`. Several
    /// filters add up.
    #[must_use]
    pub fn filter(mut self, pattern: &str) -> Self {
        self.filter.0.push(pattern.into());
        self
    }

    /// Expects the failures in this `name,Status` file.
    #[must_use]
    pub fn baseline(self, path: impl Into<PathBuf>) -> Self {
        Self { baseline: Some(path.into()), ..self }
    }

    /// Lets a case's images take this many bytes.
    #[must_use]
    pub fn memory_budget(self, bytes: u64) -> Self {
        Self { memory_budget: Some(bytes), ..self }
    }

    /// Runs the cases.
    pub fn run(&self, driver: &mut dyn Driver) -> Result<Report> {
        let baseline =
            self.baseline.as_deref().map(Baseline::read).transpose()?.unwrap_or_default();
        let device = device_of(driver, self.rulebook)?;
        let budget = self.memory_budget.unwrap_or(suite::DEFAULT_BUDGET);
        let cases = self
            .filter
            .require(suite::generate(&device, budget, &|name| self.filter.matches(name)))?;
        let mut executor = InProcess::new(driver);
        let mut runner = Runner::new(&mut executor, &device, &baseline);
        for case in &cases {
            runner.run(case, &[])?;
        }
        Ok(runner.finish(self.filter.0.is_empty()))
    }
}

pub(crate) fn device_of(driver: &mut dyn Driver, rulebook: Option<Rulebook>) -> Result<Device> {
    let profile = Profile::of_driver(driver)?;
    let rulebook = rulebook.or(profile.rulebook).unwrap_or(Rulebook::PAGES);
    Ok(Device::new(profile, rulebook))
}

/// Runs the whole suite on a driver, for use in a `#[test]`.
///
/// # Panics
///
/// With the findings, if the driver breaks a rule or cannot be run.
#[track_caller]
pub fn assert_conforms(mut driver: impl Driver) {
    match Suite::new().run(&mut driver) {
        Ok(report) => assert!(report.passed(), "\n{report}"),
        Err(error) => panic!("{error}"),
    }
}

/// Patterns for case names. With none, every name matches.
#[derive(Clone, Debug, Default)]
pub(crate) struct Filter(pub(crate) Vec<String>);

impl Filter {
    pub(crate) fn matches(&self, name: &str) -> bool {
        let matches = |pattern: &String| match pattern.contains(['*', '?']) {
            true => wildmatch::WildMatch::new_case_insensitive(pattern).matches(name),
            false => name.contains(&pattern.to_ascii_lowercase()),
        };
        self.0.is_empty() || self.0.iter().any(matches)
    }

    /// A run of nothing must not look like a pass.
    pub(crate) fn require<T>(&self, cases: Vec<T>) -> Result<Vec<T>> {
        if cases.is_empty() {
            return Err(Error::new(format!(
                "no case matches `{}`; `gloracle run --list` names them",
                self.0.join("` or `")
            )));
        }
        Ok(cases)
    }
}

pub(crate) struct Runner<'a> {
    executor: &'a mut dyn Executor,
    device: &'a Device,
    baseline: &'a Baseline,
    report: Report,
    canary: Script,
    /// Whether the last case may have left something behind that cleaning up does not reach.
    tainted: bool,
}

impl<'a> Runner<'a> {
    pub(crate) fn new(
        executor: &'a mut dyn Executor,
        device: &'a Device,
        baseline: &'a Baseline,
    ) -> Self {
        Self {
            executor,
            device,
            baseline,
            report: Report::new(device),
            canary: suite::canary(device),
            tainted: false,
        }
    }

    pub(crate) fn keep_sample_map(&mut self) {
        self.report.sample_map = Some(SampleMap::default());
    }

    /// Runs one case. A vector's `stored` sets are held against the replies, besides the model.
    pub(crate) fn run(&mut self, case: &Case, stored: &[Expectation]) -> Result<&CaseResult> {
        let started = Instant::now();
        let (status, findings, note) = match &case.script {
            Ok(script) => self.execute(&case.name, script, stored)?,
            Err(why) => (Status::Skip, Vec::new(), why.to_string()),
        };
        let expected = self.baseline.get(&case.name);
        let seconds = started.elapsed().as_secs_f64();
        let result = CaseResult { name: case.name.clone(), status, expected, seconds, note };
        Ok(self.report.record(self.device, result, findings))
    }

    fn execute(
        &mut self,
        name: &str,
        script: &Script,
        stored: &[Expectation],
    ) -> Result<(Status, Vec<Finding>, String)> {
        let outcome = self.executor.execute(script, self.tainted || script.fresh_context)?;
        let Judged { mut findings, recording, .. } = judge(self.device, script, outcome);
        if findings.is_empty() {
            let mismatch = crate::vector::first_mismatch(script, stored, &recording);
            findings
                .extend(mismatch.map(|it| Finding::of_vector(self.device, script, &recording, it)));
        }
        let unprobed = recording
            .calls
            .iter()
            .any(|(call, reply)| call.function().is_optional() && *reply == Reply::Unavailable);
        let worst = findings.iter().max_by_key(|finding| finding.status());
        let (status, note) = match worst {
            Some(finding) => (finding.status(), finding.headline()),
            None if unprobed => {
                (Status::Skip, "the driver does not implement a call that it needs".into())
            }
            None => (Status::Pass, String::new()),
        };
        if let Some(map) = &mut self.report.sample_map {
            map.record(name, &recording, status);
        }
        self.tainted = status == Status::Fail && !self.is_unharmed(&findings)?;
        Ok((status, findings, note))
    }

    /// A new context costs as much as a hundred cases. A driver that merely refused a call, and
    /// still does plain things right, keeps the one that it has.
    fn is_unharmed(&mut self, findings: &[Finding]) -> Result<bool> {
        if !findings.iter().all(Finding::is_refusal) {
            return Ok(false);
        }
        let outcome = self.executor.execute(&self.canary, false)?;
        Ok(judge(self.device, &self.canary, outcome).findings.is_empty())
    }

    /// In a `whole` run, a baseline entry for a case that does not exist is stale too.
    pub(crate) fn finish(mut self, whole: bool) -> Report {
        if whole {
            self.report.unknown_entries =
                self.baseline.unknown(self.report.cases.iter().map(|case| case.name.as_str()));
        }
        self.report
    }
}
