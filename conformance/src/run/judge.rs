//! What the model finds in a script's outcome.

use std::sync::Arc;

use gloracle_spec::RuleSet;

use super::Outcome;
use crate::report::Finding;
use crate::script::{Device, Recording, Script};

pub(crate) struct Judged {
    pub(crate) findings: Vec<Finding>,
    /// The rules that were put to the test.
    pub(crate) exercised: RuleSet,
    pub(crate) recording: Recording,
}

pub(crate) fn judge(device: &Device, script: &Script, outcome: Outcome) -> Judged {
    let answered = outcome.replies.len();
    let recording = Recording::of(script, outcome.replies);
    if let Some(death) = outcome.death {
        let findings = vec![Finding::of_death(death, script, &recording, answered)];
        return Judged { findings, exercised: RuleSet::EMPTY, recording };
    }
    let (found, exercised) = recording.judge(device.start(script));
    let evidence = (!found.is_empty()).then(|| Arc::new((script.clone(), recording.clone())));
    let findings =
        found.into_iter().map(|found| Finding::of_model(device, found, evidence.clone())).collect();
    Judged { findings, exercised, recording }
}
