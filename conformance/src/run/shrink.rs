//! Making a finding's script as short as it can be while it still shows the same cause.

use gloracle_model::{Command, Returns};

use super::{Executor, Status, judge};
use crate::error::Result;
use crate::report::Finding;
use crate::script::{Device, Script, Step};

/// Below this length, every pair of steps is tried too.
const SHORT: usize = 24;

struct Shrinker<'a> {
    executor: &'a mut dyn Executor,
    device: &'a Device,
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
        let mut shrinker =
            Shrinker { executor, device, best: finding.clone(), script, attempts_left: attempts };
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
        (self.script.fresh_context, self.attempts_left) = (true, 1);
        self.attempt(self.script.steps.clone())
    }

    fn attempt(&mut self, steps: Vec<Step>) -> Result<bool> {
        let Some(left) = self.attempts_left.checked_sub(1) else { return Ok(false) };
        self.attempts_left = left;
        let script = Script { steps, ..self.script };
        let outcome = self.executor.execute(&script, script.fresh_context)?;
        let same = judge(self.device, &script, outcome)
            .findings
            .into_iter()
            .find(|found| found.name == self.best.cause());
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
            while end > 0 {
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
