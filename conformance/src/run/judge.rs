//! What the model finds in a script's outcome.

use std::sync::Arc;

use gloracle_model::{Command, Reply, Returns, Severity};
use gloracle_spec::{RuleSet, gl};

use super::Outcome;
use crate::report::{Death, Finding};
use crate::script::{Device, Recording, Script};

pub(crate) struct Judged {
    pub(crate) findings: Vec<Finding>,
    /// The rules that were put to the test.
    pub(crate) exercised: RuleSet,
    pub(crate) recording: Recording,
}

pub(crate) fn judge(device: &Device, script: &Script, outcome: Outcome) -> Judged {
    let Outcome { replies, death, death_before, unplaced, reused, printed } = outcome;
    let start = || match reused {
        true => device.start(script).reused(),
        false => device.start(script),
    };
    let of_model = |found: Vec<_>, recording: &Recording| -> Vec<Finding> {
        let evidence = (!found.is_empty()).then(|| Arc::new((script.clone(), recording.clone())));
        found.into_iter().map(|found| Finding::of_model(device, found, evidence.clone())).collect()
    };
    let answered = replies.len();
    let recording = Recording::of(script, replies);
    let (mut findings, exercised) = match death {
        None => {
            let (found, exercised) = recording.judge(start());
            (of_model(found, &recording), exercised)
        }
        Some(death) => {
            let (sound, fatal) = match death {
                _ if unplaced => (0, recording.calls.len()),
                Death::Lost if answered == script.steps.len() => place_of_loss(&recording.calls),
                _ => (answered, answered),
            };
            // A known crash must not hide what went wrong before it. A warning there may only be
            // for want of the calls that were to follow.
            let before = Recording { calls: recording.calls[..sound].to_vec() };
            let (mut found, _) = before.judge(start());
            found.retain(|found| found.severity == Severity::Violation);
            let mut findings = of_model(found, &before);
            findings.push(Finding::of_death(death, script, &recording, fatal));
            (findings, RuleSet::EMPTY)
        }
    };
    for finding in &mut findings {
        finding.printed.clone_from(&printed);
        finding.note_scene(device);
    }
    findings.extend(death_before.map(Finding::of_death_between_contexts));
    Judged { findings, exercised, recording }
}

/// How many calls were surely made on a living context, and the one most likely to have lost it.
fn place_of_loss(calls: &[(Command, Reply)]) -> (usize, usize) {
    let lost = (Command::GetError, Reply::of_enum(gl::CONTEXT_LOST));
    let told = calls.iter().position(|call| *call == lost).unwrap_or(calls.len());
    let sound =
        calls[..told].iter().rposition(|it| it.0 == Command::GetError).map_or(0, |it| it + 1);
    if told == calls.len() {
        return (sound, told);
    }
    let acts = |it: &(Command, Reply)| it.0.function().returns() == Returns::Nothing;
    let last_act = calls[sound..told].iter().rposition(acts).map(|it| sound + it);
    (sound, last_act.unwrap_or(told.saturating_sub(1).max(sound)))
}
