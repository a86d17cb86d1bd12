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
use crate::report::{Coverage, Finding, Report, Stop};
use crate::run::{
    Allowance, Executor, InProcess, Judged, Outcome, device_of, judge, minimise_within,
};
use crate::script::{Device, Script};
use crate::{Driver, suite};
use steering::Steering;
use triage::Triage;

/// Rules that say what is undefined or remark on a text, and so are never held against a reply.
const UNTESTABLE: [Rule; 8] = [
    rules::OUT_OF_MEMORY,
    rules::CONTENTS_UNDEFINED,
    rules::FETCH_OUT_OF_RANGE,
    rules::TEX_AT_LIMIT,
    rules::PROXY_SILENT,
    rules::PROXY_SILENT_ON_SAMPLES,
    rules::CALL_AVAILABLE,
    rules::BLIT_SCISSORED,
];

/// Tracing and shrinking may replay this many calls, and this many for each call of the campaign.
const LEAST_REPLAYED: u64 = 1_000_000;
const REPLAYS: u64 = 4;
/// How long after the end of a timed campaign its last finding may still be traced.
const GRACE: Duration = Duration::from_secs(2);

/// When a campaign ends.
#[derive(Clone, Copy, Debug)]
enum Length {
    Calls(u64),
    Time(Duration),
}

/// A fuzzing campaign against a driver in this process. The same seed makes the same calls.
#[derive(Clone, Debug)]
pub struct Campaign {
    seed: u64,
    length: Length,
    memory_budget: u64,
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

    /// Ends after this time in place of a number of calls, as `--seconds` does.
    #[must_use]
    pub fn lasting(self, time: Duration) -> Self {
        Self { length: Length::Time(time), ..self }
    }

    /// Judges by another rulebook than that of the driver's version.
    #[must_use]
    pub fn rules(self, rulebook: Rulebook) -> Self {
        Self { rulebook: Some(rulebook), ..self }
    }

    /// Carries on past the findings in this file.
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
        let mut steering = Steering::new(device, baseline, self.seed, self.memory_budget);
        let mut triage = Triage::new(device, baseline);
        let started = Instant::now();
        triage.allowance = match self.length {
            Length::Calls(calls) => Allowance {
                deadline: None,
                calls: calls.saturating_mul(REPLAYS).saturating_add(LEAST_REPLAYED),
            },
            Length::Time(time) => {
                Allowance { deadline: Some(started + time + GRACE), calls: u64::MAX }
            }
        };
        let mut next_script = |coverage: &mut Coverage, triage: &Triage<'_>| {
            let room = self.calls_left(coverage.calls, started)?;
            let mut script = triage.prepare(steering.next_script());
            script.steps.truncate(room);
            (coverage.calls, coverage.histories) =
                (coverage.calls + script.steps.len() as u64, coverage.histories + 1);
            Some(script)
        };
        let mut next = next_script(&mut coverage, &triage);
        let mut finished: Option<(Script, Outcome)> = None;
        let mut renew = false;
        let mut told = Ok(());
        let mut play = || -> Result<()> {
            // While the driver runs one history, the one before is judged and the one after is made.
            while next.is_some() || finished.is_some() {
                let running = next.take();
                if let Some(script) = &running {
                    executor.submit(script, script.fresh_context || std::mem::take(&mut renew))?;
                }
                let judged = finished
                    .take()
                    .map(|(script, outcome)| (judge(device, &script, outcome), script));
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
                    let finding =
                        settle(executor, device, baseline, finding, &mut triage.allowance)?;
                    if finding.status().is_failure() {
                        told = tell(Progress::Found(&finding));
                        told.clone()?;
                    }
                    report.findings.push(finding);
                    renew = true;
                }
                told = tell(Progress::Calls(coverage.calls));
                told.clone()?;
            }
            Ok(())
        };
        // A driver that is gone must not cost what was found.
        report.stop = play().err().map(|why| Stop::DriverGone(why.to_string()));
        told?;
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
    let mut causes = Vec::new();
    for finding in plain {
        let finding = triage.confirmed(executor, finding)?;
        causes.extend(triage.note(&finding).then_some(finding));
    }
    let (damaged, others): (Vec<_>, Vec<_>) =
        others.into_iter().partition(|it| it.damage().is_some());
    for finding in damaged {
        causes.extend(triage.note_damage(executor, finding)?);
    }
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
    allowance: &mut Allowance,
) -> Result<Finding> {
    let name = format!("{FUZZ_PREFIX}{}", finding.name);
    let known = baseline.novelty(&finding).is_none();
    let finding = if known || !finding.repeats || !finding.status().is_failure() {
        finding
    } else {
        // Half of what is left, so that later findings are traced and shrunk too.
        let now = Instant::now();
        let deadline = allowance.deadline.map(|end| now + end.saturating_duration_since(now) / 2);
        let mut share = Allowance { deadline, calls: allowance.calls / 2 };
        // Shrinking must not slide from a new bug to a known one of the same name.
        let is_new = |it: &Finding| baseline.novelty(it).is_some();
        let shrunk = minimise_within(executor, device, &finding, &mut share, &is_new)?;
        allowance.calls -= allowance.calls / 2 - share.calls;
        shrunk
    };
    Ok(Finding { name, unexpected: usize::from(!known), ..finding })
}
