//! Making a finding's script as short as it can be while it still shows the same cause.

use std::time::Instant;

use gloracle_model::{Command, Returns};

use super::{Executor, Status, judge};
use crate::error::Result;
use crate::report::Finding;
use crate::script::{Device, Script, Step};

/// Below this length, every pair of steps is tried too.
const SHORT: usize = 24;

/// How much replaying is left for tracing findings to their causes and shrinking them.
pub(crate) struct Allowance {
    pub(crate) deadline: Option<Instant>,
    pub(crate) calls: u64,
}

impl Allowance {
    pub(crate) const AMPLE: Self = Self { deadline: None, calls: u64::MAX };

    /// Whether the script may be played, which is then counted.
    pub(crate) fn admits(&mut self, script: &Script) -> bool {
        self.calls = self.calls.saturating_sub(script.steps.len() as u64);
        self.calls > 0 && self.deadline.is_none_or(|it| Instant::now() < it)
    }
}

struct Shrinker<'a> {
    allowance: &'a mut Allowance,
    executor: &'a mut dyn Executor,
    device: &'a Device,
    is_wanted: &'a dyn Fn(&Finding) -> bool,
    best: Finding,
    script: Script,
    attempts_left: u32,
}

/// The finding as its shortest script shows it. If that does not hold in a new context, or the
/// finding does not come again at all, it is returned as it is.
pub(crate) fn minimise(
    executor: &mut dyn Executor,
    device: &Device,
    finding: &Finding,
) -> Result<Finding> {
    minimise_within(executor, device, finding, &mut { Allowance::AMPLE }, &|_| true)
}

/// [`minimise`], which keeps the finding one that `is_wanted`, and settles for less once the
/// allowance is spent.
pub(crate) fn minimise_within(
    executor: &mut dyn Executor,
    device: &Device,
    finding: &Finding,
    allowance: &mut Allowance,
    is_wanted: &dyn Fn(&Finding) -> bool,
) -> Result<Finding> {
    let Some(evidence) = &finding.evidence else { return Ok(finding.clone()) };
    let attempts = match finding.status() {
        Status::Timeout => 40,
        Status::Crash => 300,
        _ => 5000,
    };
    // Reusing the context is much faster, but what the fault leaves in it may mislead.
    for fresh_context in
        [false, true].into_iter().filter(|&fresh| fresh || !evidence.0.fresh_context)
    {
        let script = Script { fresh_context, ..evidence.0.clone() };
        let mut shrinker = Shrinker {
            allowance,
            executor,
            device,
            is_wanted,
            best: finding.clone(),
            script,
            attempts_left: attempts,
        };
        shrinker.executor.set_impatient(finding.status() == Status::Timeout);
        let shrunk = shrinker.shrink();
        shrinker.executor.set_impatient(false);
        if shrunk? {
            let Finding { name, cases, unexpected, .. } = finding.clone();
            return Ok(Finding { name, cases, unexpected, ..shrinker.best.explained(device) });
        }
    }
    Ok(finding.clone())
}

impl Shrinker<'_> {
    /// Whether the result shows the finding in a new context.
    fn shrink(&mut self) -> Result<bool> {
        let shown = self.script.steps.iter().take(self.best.observed_at as usize).cloned();
        self.attempt(shown.chain([Command::GetError.into()]).collect())?;
        loop {
            let before = self.script.steps.len();
            self.drop_runs()?;
            self.merge_names()?;
            self.reuse_images()?;
            if self.script.steps.len() == before && !self.drop_a_pair()? {
                break;
            }
        }
        self.script.fresh_context = true;
        self.adopt(self.script.clone())
    }

    fn attempt(&mut self, steps: Vec<Step>) -> Result<bool> {
        let Some(left) = self.attempts_left.checked_sub(1) else { return Ok(false) };
        let script = Script { steps, ..self.script };
        self.attempts_left = if self.allowance.admits(&script) { left } else { 0 };
        if self.attempts_left == 0 { Ok(false) } else { self.adopt(script) }
    }

    /// Takes the script if it shows the same cause. Wrong samples must stay as telling as they
    /// were, as those of an image that was never painted are only noise.
    fn adopt(&mut self, script: Script) -> Result<bool> {
        let is_telling = |it: &Finding| it.damage().is_some_and(|it| it.shape.contains(';'));
        let outcome = self.executor.execute(&script, script.fresh_context)?;
        let same = judge(self.device, &script, outcome).findings.into_iter().find(|found| {
            found.name == self.best.cause()
                && is_telling(found) >= is_telling(&self.best)
                && (self.is_wanted)(found)
        });
        Ok(same.map(|found| (self.best, self.script) = (found, script)).is_some())
    }

    fn attempt_without(&mut self, dropped: impl Fn(usize) -> bool) -> Result<bool> {
        let kept = self.script.steps.iter().enumerate().filter(|&(index, _)| !dropped(index));
        self.attempt(kept.map(|(_, step)| step.clone()).collect())
    }

    fn drop_runs(&mut self) -> Result<()> {
        let mut length = self.script.steps.len();
        while length > 1 {
            length = length.div_ceil(2);
            let mut end = self.script.steps.len();
            while end > 0 && self.attempts_left > 0 {
                let run = end.saturating_sub(length)..end;
                end = run.start;
                self.attempt_without(|index| run.contains(&index))?;
            }
        }
        Ok(())
    }

    fn drop_a_pair(&mut self) -> Result<bool> {
        let length = Some(self.script.steps.len()).filter(|&length| length <= SHORT).unwrap_or(0);
        for (first, second) in
            (0..length).flat_map(|second| (0..second).map(move |first| (first, second)))
        {
            if self.attempt_without(|index| index == first || index == second)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Attaches an earlier image in place of a later one, whose calls can then be dropped.
    fn reuse_images(&mut self) -> Result<()> {
        let attaches = |step: &Step| step.command.function().name().starts_with("glFramebuffer");
        let steps = self.script.steps.iter().enumerate();
        let places: Vec<_> = steps.filter(|(_, step)| attaches(step)).map(|it| it.0).collect();
        let mut changed = false;
        for &later in places.iter().skip(1).take(SHORT) {
            let mut steps = self.script.steps.clone();
            let first = steps[places[0]].command;
            let mut words = first.words();
            words[..2].copy_from_slice(&steps[later].command.words()[..2]);
            steps[later].command = Command::from_words(first.function(), &words).unwrap_or(first);
            changed |= steps != self.script.steps && self.attempt(steps)?;
        }
        if changed { self.drop_runs() } else { Ok(()) }
    }

    /// Two calls that ask for names become one that asks for all of them.
    fn merge_names(&mut self) -> Result<()> {
        for later in (0..self.script.steps.len()).rev() {
            let mut steps = self.script.steps.clone();
            let Step { command, declares } = steps.remove(later);
            let (function, mut words) = (command.function(), command.words());
            let Some(count) = words
                .len()
                .checked_sub(1)
                .filter(|_| matches!(function.returns(), Returns::NewNames(_)))
            else {
                continue;
            };
            let alike = |step: &&mut Step| {
                step.command.function() == function
                    && step.command.words()[..count] == words[..count]
            };
            if let Some(earlier) = steps[..later].iter_mut().find(alike) {
                earlier.declares.extend(declares);
                words[count] = earlier.declares.len() as u32;
                earlier.command = Command::from_words(function, &words).unwrap_or(command);
                self.attempt(steps)?;
            }
        }
        Ok(())
    }
}

/// A finding about samples is named by the state that it needs. So the script is played again
/// without each piece of state that was set, and those that make no difference are left out.
pub(crate) fn narrowed(
    executor: &mut dyn Executor,
    device: &Device,
    mut finding: Finding,
) -> Result<Finding> {
    let (stem, conditions) = (finding.stem(), finding.damage().map(|it| it.conditions.clone()));
    for condition in conditions.unwrap_or_default() {
        let Some(mut script) = finding.evidence.as_ref().map(|it| it.0.clone()) else { break };
        script.steps.retain(|step| !condition.is_set_by(&step.command));
        let outcome = executor.execute(&script, script.fresh_context)?;
        let mut found = judge(device, &script, outcome).findings.into_iter();
        finding = found
            .find(|it| it.stem() == stem && it.status() == finding.status())
            .unwrap_or(finding);
    }
    Ok(finding)
}
