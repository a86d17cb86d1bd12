//! Running one case after another on one executor, and judging each.

use std::time::Instant;

use gloracle_model::Reply;

use super::{Executor, Judged, judge, narrowed};
use crate::error::Result;
use crate::report::{Finding, Status, Tried};
use crate::script::{Case, Device, Script};
use crate::suite;
use crate::vector::{self, Expectation};

/// A case, with the sets that a vector file stores for it. They are held against the replies,
/// besides the model.
pub(crate) type StoredCase = (Case, Vec<Expectation>);

/// What became of a case, whatever a baseline may say of it.
pub(super) struct Played {
    pub(super) status: Status,
    pub(super) findings: Vec<Finding>,
    /// Why it was skipped.
    pub(super) note: String,
    pub(super) seconds: f64,
    pub(super) tried: Option<Tried>,
}

impl Played {
    fn skipped(why: &str) -> Self {
        Self {
            status: Status::Skip,
            findings: Vec::new(),
            note: why.into(),
            seconds: 0.0,
            tried: None,
        }
    }
}

pub(super) struct Player<'a> {
    executor: &'a mut dyn Executor,
    device: &'a Device,
    canary: Script,
    /// Whether the context may hold something that cleaning up does not reach.
    tainted: bool,
}

impl<'a> Player<'a> {
    pub(super) fn new(executor: &'a mut dyn Executor, device: &'a Device) -> Self {
        Self { executor, device, canary: suite::canary(device), tainted: false }
    }

    /// Gives the next case a new context.
    pub(super) fn start_afresh(&mut self) {
        self.tainted = true;
    }

    /// Gives the next case a new driver.
    pub(super) fn restart(&mut self) {
        self.executor.restart();
        self.start_afresh();
    }

    pub(super) fn play(&mut self, (case, stored): &StoredCase) -> Result<Played> {
        let started = Instant::now();
        let played = match &case.script {
            Ok(script) => self.execute(&case.name, script, stored)?,
            Err(why) => Played::skipped(&why.to_string()),
        };
        Ok(Played { seconds: started.elapsed().as_secs_f64(), ..played })
    }

    fn execute(&mut self, name: &str, script: &Script, stored: &[Expectation]) -> Result<Played> {
        let outcome = self.executor.execute(script, self.tainted || script.fresh_context)?;
        let Judged { mut findings, recording, .. } = judge(self.device, script, outcome);
        if findings.is_empty() {
            let mismatch = vector::first_mismatch(script, stored, &recording);
            findings
                .extend(mismatch.map(|it| Finding::of_vector(self.device, script, &recording, it)));
        }
        let lacks_a_call = (recording.calls.iter())
            .any(|(call, reply)| call.function().is_optional() && *reply == Reply::Unavailable);
        let status = findings.iter().map(Finding::status).max().unwrap_or(Status::Pass);
        self.tainted = status == Status::Fail && !self.is_unharmed(&findings);
        if status == Status::Pass && lacks_a_call {
            return Ok(Played::skipped("the driver does not implement a call that it needs"));
        }
        let each = findings.into_iter().map(|it| narrowed(self.executor, self.device, it));
        let mut findings = each.collect::<Result<Vec<_>>>()?;
        findings.iter_mut().for_each(|finding| finding.set_apart_if_outdated(self.device));
        let tried = Tried::of(name, &recording, status);
        Ok(Played { status, findings, note: String::new(), seconds: 0.0, tried })
    }

    /// A new context costs as much as a hundred cases. A driver that merely refused a call or
    /// left wrong samples, and still does plain things right, keeps the one that it has.
    fn is_unharmed(&mut self, findings: &[Finding]) -> bool {
        let is_clean = |outcome| judge(self.device, &self.canary, outcome).findings.is_empty();
        findings.iter().all(|finding| finding.is_refusal() || finding.is_about_samples())
            && self.executor.execute(&self.canary, false).is_ok_and(is_clean)
    }
}
