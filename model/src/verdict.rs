//! What a step concludes.

use alloc::string::String;
use alloc::vec::Vec;

use gloracle_spec::{Rule, RuleSet};

use crate::Command;

/// The judgement of one step.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verdict {
    /// The rules that the call's own arguments break. If there are any, the call must fail.
    pub broken: RuleSet,
    /// The rules that the step put to the test: those that the call breaks or may break, and
    /// those that its reply was held against.
    pub exercised: RuleSet,
    /// How many earlier storage calls this step showed the outcome of.
    pub judged: u64,
    /// What the driver did wrong. A finding may be about an earlier call.
    pub findings: Vec<Finding>,
}

impl Verdict {
    /// The findings that are violations.
    pub fn violations(&self) -> impl Iterator<Item = &Finding> {
        self.findings.iter().filter(|finding| finding.severity == Severity::Violation)
    }
}

/// How bad a finding is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// Allowed, but suspicious, such as running out of memory for a small image.
    Warning,
    /// Not allowed.
    Violation,
}

/// Something that a driver did and should not have.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// How bad it is.
    pub severity: Severity,
    /// The rule that decides.
    pub rule: Rule,
    /// The call that went wrong.
    pub call: Command,
    /// That call's position; see [`Context::set_position`](crate::Context::set_position).
    pub position: u64,
    /// The position of the call that showed it, such as a later `glGetError`.
    pub observed_at: u64,
    /// For a finding about an image, the last call that made or wrote it, with its position.
    pub storage: Option<(u64, Command)>,
    /// What was seen.
    pub observed: String,
    /// What the rules allow.
    pub allowed: String,
    /// For a finding about an image's contents, the wrong samples.
    pub damage: Option<alloc::boxed::Box<crate::Damage>>,
}

impl Finding {
    /// A violation that shows in the call's own reply.
    pub(crate) fn new(rule: Rule, call: Call, observed: String, allowed: String) -> Self {
        Self {
            severity: Severity::Violation,
            rule,
            call: call.command,
            position: call.position,
            observed_at: call.position,
            storage: None,
            observed,
            allowed,
            damage: None,
        }
    }

    pub(crate) fn into_warning(self) -> Self {
        Self { severity: Severity::Warning, ..self }
    }
}

/// A command and where it was made.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Call {
    pub(crate) position: u64,
    pub(crate) command: Command,
}
