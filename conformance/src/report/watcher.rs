//! Showing a run somewhere else than in the terminal.

use super::{CaseResult, Finding, Report};

/// Is told what happens while a suite or a campaign runs. `()` shows nothing.
pub(crate) trait Watcher {
    /// `done` of `all` cases or calls.
    fn progress(&self, _done: u64, _all: Option<u64>, _noun: &str) {}

    fn case(&self, _result: &CaseResult) {}

    /// A campaign's finding.
    fn found(&self, _finding: &Finding) {}

    fn finish(&self, _report: &Report) {}
}

impl Watcher for () {}
