//! Running cases on a driver.

pub(crate) mod deqp;
mod executor;
mod judge;
mod ledger;
mod own_worker;
mod plan;
mod player;
mod shrink;
pub(crate) mod worker;

use std::path::PathBuf;
use std::time::Duration;

use gloracle_spec::Rulebook;

#[cfg(feature = "browser")]
pub(crate) use executor::play;
pub(crate) use executor::{Executor, InProcess, Outcome};
pub(crate) use judge::{Judged, judge};
pub(crate) use plan::Plan;
pub(crate) use player::StoredCase;
pub(crate) use shrink::{Allowance, minimise, minimise_within, narrowed};

use crate::error::{Error, Result};
use crate::report::baseline::Baseline;
use crate::report::{Harm, Report, Status};
use crate::script::Device;
use crate::{Driver, Profile, files, suite};
use worker::Workers;

/// The conformance suite.
#[derive(Clone, Debug, Default)]
pub struct Suite {
    rulebook: Option<Rulebook>,
    filter: Filter,
    baseline: Option<PathBuf>,
    update_baseline: bool,
    memory_budget: Option<u64>,
    fail_on: Option<Harm>,
    jobs: usize,
    timeout: Option<Duration>,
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

    /// Expects the findings, or the failing cases, that this file lists.
    #[must_use]
    pub fn baseline(self, path: impl Into<PathBuf>) -> Self {
        Self { baseline: Some(path.into()), ..self }
    }

    /// Lets a case's images take this many bytes. The default is 64 MiB, and for the `large.*` cases
    /// just over 4 GiB if the machine has room.
    #[must_use]
    pub fn memory_budget(self, bytes: u64) -> Self {
        Self { memory_budget: Some(bytes), ..self }
    }

    /// If `update`, also writes what the run finds to the baseline, as `--update-baseline` does.
    /// The report is still against the baseline as it was.
    #[must_use]
    pub fn update_baseline(self, update: bool) -> Self {
        Self { update_baseline: update, ..self }
    }

    /// Fails only for findings of this class or a worse one. The default is [`Harm::Code`].
    #[must_use]
    pub fn fail_on(self, mildest: Harm) -> Self {
        Self { fail_on: Some(mildest), ..self }
    }

    /// Lets [`Suite::run_isolated`] run this many workers side by side.
    #[must_use]
    pub fn jobs(self, jobs: usize) -> Self {
        Self { jobs, ..self }
    }

    /// Lets [`Suite::run_isolated`] wait this long for one case. The default is ten seconds.
    #[must_use]
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout), ..self }
    }

    /// Runs the cases in this process, which a driver that crashes takes with it.
    pub fn run(&self, driver: &mut dyn Driver) -> Result<Report> {
        let device = device_of(driver, self.rulebook)?;
        self.run_on(&mut InProcess::new(driver), &device)
    }

    /// Runs the cases in child processes, so that a crash or a hang is a finding like any other.
    ///
    /// A child is the running test, or else the running program, started again. There this function
    /// calls `open`, works for its parent and never returns; in the parent `open` is not called. So
    /// call it once in a test, before anything that must not happen twice.
    #[track_caller]
    pub fn run_isolated<D: Driver>(&self, open: impl FnOnce() -> Result<D>) -> Result<Report> {
        let launch = own_worker::launch_or_serve(std::panic::Location::caller(), open)?;
        let workers = Workers { launch, timeout: self.timeout.unwrap_or(worker::DEFAULT_TIMEOUT) };
        let (mut executor, _) = workers.open(None).map_err(|error| error.at("no driver"))?;
        let device = judged_by(executor.profile()?.0, self.rulebook);
        self.run_on(&mut executor, &device)
    }

    fn run_on(&self, executor: &mut dyn Executor, device: &Device) -> Result<Report> {
        let baseline = Baseline::of_run(self.baseline.as_deref(), self.update_baseline)?;
        let budget =
            self.memory_budget.map_or_else(|| suite::Budget::of_machine(self.jobs), Into::into);
        let cases = suite::generate(device, budget, &|name| self.filter.matches(name));
        let cases: Vec<_> =
            self.filter.require(cases)?.into_iter().map(|it| (it, vec![])).collect();
        let plan = Plan {
            device,
            baseline: &baseline,
            cases: &cases,
            whole_suite: self.filter.0.is_empty(),
            jobs: self.jobs,
            fail_on: self.fail_on.unwrap_or(Harm::Code),
            fail_fast: false,
        };
        let report = plan.run(executor, &mut |_| Ok(()))?;
        if let Some(why) = report.no_verdict() {
            return Err(Error::new(why));
        }
        if let Some(path) = self.baseline.as_ref().filter(|_| self.update_baseline) {
            files::write(path, &baseline.updated(&report)?.text)?;
        }
        Ok(report)
    }
}

fn judged_by(profile: Profile, rulebook: Option<Rulebook>) -> Device {
    let rulebook = rulebook.or(profile.rulebook).unwrap_or(Rulebook::PAGES);
    Device::new(profile, rulebook)
}

pub(crate) fn device_of(driver: &mut dyn Driver, rulebook: Option<Rulebook>) -> Result<Device> {
    Ok(judged_by(Profile::of_driver(driver)?, rulebook))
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
