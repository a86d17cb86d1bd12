//! Differential campaigns: generated histories, made on a driver and judged by the model.

#[cfg(any(feature = "arbitrary", feature = "proptest", feature = "quickcheck"))]
mod arbitrary;
mod devices;
mod dice;
mod generator;
mod history;
mod steering;
mod triage;

use std::path::PathBuf;
use std::time::{Duration, Instant};

use gloracle_spec::{Rule, Rulebook, rules};

pub use history::History;

use crate::error::Result;
use crate::report::baseline::{Baseline, FUZZ_PREFIX};
use crate::report::{Coverage, Finding, Report};
use crate::run::{Executor, InProcess, Judged, Outcome, device_of, judge, minimise};
use crate::script::{Device, Script};
use crate::{Driver, suite};
use steering::Steering;
use triage::Triage;

/// Rules that say what is undefined or remark on a text, and so are never held against a reply.
const UNTESTABLE: [Rule; 7] = [
    rules::OUT_OF_MEMORY,
    rules::CONTENTS_UNDEFINED,
    rules::FETCH_OUT_OF_RANGE,
    rules::TEX_AT_LIMIT,
    rules::PROXY_SILENT,
    rules::PROXY_SILENT_ON_SAMPLES,
    rules::CALL_AVAILABLE,
];

/// When a campaign ends.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Length {
    Calls(u64),
    Time(Duration),
}

/// A fuzzing campaign against a driver in this process. The same seed makes the same calls.
#[derive(Clone, Debug)]
pub struct Campaign {
    pub(crate) seed: u64,
    pub(crate) length: Length,
    pub(crate) memory_budget: u64,
    rulebook: Option<Rulebook>,
    baseline: Option<PathBuf>,
}

/// What a campaign tells as it goes.
pub(crate) enum Progress<'a> {
    Calls(u64),
    /// A failure of a kind not seen before, under its name in a baseline; shrunk unless it is there.
    Found(&'a Finding),
}

impl Campaign {
    /// A campaign of this many calls.
    pub fn new(seed: u64, calls: u64) -> Self {
        Self {
            seed,
            length: Length::Calls(calls),
            memory_budget: suite::DEFAULT_BUDGET,
            rulebook: None,
            baseline: None,
        }
    }

    /// Judges by another rulebook than that of the driver's version.
    #[must_use]
    pub fn rules(self, rulebook: Rulebook) -> Self {
        Self { rulebook: Some(rulebook), ..self }
    }

    /// Carries on past the findings in this `name,Status` file.
    #[must_use]
    pub fn baseline(self, path: impl Into<PathBuf>) -> Self {
        Self { baseline: Some(path.into()), ..self }
    }

    /// Lets the images of one history take this many bytes.
    #[must_use]
    pub fn memory_budget(self, bytes: u64) -> Self {
        Self { memory_budget: bytes, ..self }
    }

    /// Runs the campaign, and shrinks each distinct finding.
    pub fn run(&self, driver: &mut dyn Driver) -> Result<Report> {
        let baseline =
            self.baseline.as_deref().map(Baseline::read).transpose()?.unwrap_or_default();
        let device = device_of(driver, self.rulebook)?;
        self.run_on(&mut InProcess::new(driver), &device, &baseline, &mut |_| Ok(()))
    }

    pub(crate) fn run_on(
        &self,
        executor: &mut dyn Executor,
        device: &Device,
        baseline: &Baseline,
        tell: &mut dyn FnMut(Progress<'_>) -> Result<()>,
    ) -> Result<Report> {
        let dialect = device.profile.dialect(device.rulebook);
        let testable = Rule::all()
            .filter(|rule| rule.reading(dialect).is_some() && !UNTESTABLE.contains(rule));
        let mut coverage = Coverage {
            seed: self.seed,
            rules: testable.map(|rule| (rule, 0)).collect(),
            ..Coverage::default()
        };
        let mut report = Report::new(device);
        let mut steering = Steering::new(device, self.seed, self.memory_budget);
        let mut triage = Triage::new(device);
        let started = Instant::now();
        let mut next_script = |coverage: &mut Coverage, triage: &Triage<'_>| {
            let room = self.calls_left(coverage.calls, started)?;
            let mut script = triage.prepare(steering.next_script(coverage));
            script.steps.truncate(room);
            (coverage.calls, coverage.histories) =
                (coverage.calls + script.steps.len() as u64, coverage.histories + 1);
            Some(script)
        };
        let mut next = next_script(&mut coverage, &triage);
        let mut finished: Option<(Script, Outcome)> = None;
        let mut renew = false;
        // While the driver runs one history, the one before is judged and the one after is made.
        while next.is_some() || finished.is_some() {
            let running = next.take();
            if let Some(script) = &running {
                executor.submit(script, script.fresh_context || std::mem::take(&mut renew))?;
            }
            let judged =
                finished.take().map(|(script, outcome)| (judge(device, &script, outcome), script));
            next = next_script(&mut coverage, &triage);
            finished = running
                .map(|script| executor.collect().map(|outcome| (script, outcome)))
                .transpose()?;
            let Some((Judged { findings, exercised, .. }, script)) = judged else { continue };
            coverage
                .rules
                .iter_mut()
                .for_each(|(&rule, hits)| *hits += u64::from(exercised.contains(rule)));
            for finding in new_causes(executor, &mut triage, script, findings)? {
                let finding = settle(executor, device, baseline, finding)?;
                if finding.status().is_failure() {
                    tell(Progress::Found(&finding))?;
                }
                report.findings.push(finding);
                renew = true;
            }
            tell(Progress::Calls(coverage.calls))?;
        }
        report.coverage = Some(coverage);
        Ok(report)
    }

    /// `None` once the campaign is over.
    fn calls_left(&self, made: u64, started: Instant) -> Option<usize> {
        match self.length {
            Length::Calls(calls) => {
                Some((calls - made).try_into().unwrap_or(usize::MAX)).filter(|&left| left > 0)
            }
            Length::Time(time) => (started.elapsed() < time).then_some(usize::MAX),
        }
    }
}

/// The causes among, or behind, a history's findings that have not been seen before.
fn new_causes(
    executor: &mut dyn Executor,
    triage: &mut Triage<'_>,
    script: Script,
    findings: Vec<Finding>,
) -> Result<Vec<Finding>> {
    // A crash is at its own call, and so is running out of memory. Other warnings prove nothing.
    let (plain, others): (Vec<_>, Vec<_>) = findings
        .into_iter()
        .partition(|it| it.death.is_some() || it.rule() == Some(rules::OUT_OF_MEMORY));
    let mut causes: Vec<_> = plain.into_iter().filter(|finding| triage.note(finding)).collect();
    if others.iter().any(|finding| triage.is_unknown(finding)) {
        causes.extend(triage.root_causes(executor, script)?);
    }
    Ok(causes)
}

/// Names a finding as a baseline does, and shrinks it unless it is known.
fn settle(
    executor: &mut dyn Executor,
    device: &Device,
    baseline: &Baseline,
    finding: Finding,
) -> Result<Finding> {
    let name = format!("{FUZZ_PREFIX}{}", finding.name);
    let is_listed = |name: &str| baseline.expects_failure(&format!("{FUZZ_PREFIX}{name}"));
    let known =
        is_listed(&finding.name) || finding.groundless_twin().is_some_and(|it| is_listed(&it));
    let finding = if known || !finding.status().is_failure() {
        finding
    } else {
        minimise(executor, device, &finding)?
    };
    Ok(Finding { name, unexpected: usize::from(!known), ..finding })
}
