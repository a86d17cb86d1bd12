//! What the driver did wrong, and whether the trace shows enough to hold it against the driver.

use gloracle_model::{Finding, Severity, Storage};
use gloracle_spec::rules::*;

use super::{Diagnosis, Place};
use crate::report::cause_name;
use crate::trace::entries::{Entry, Key, Subject};

/// Judging again by every other rulebook is slow, so it is done for this many kinds of violation.
const MOST_EXPLAINED: usize = 100;

impl Diagnosis {
    #[cold]
    pub(super) fn finding(&mut self, place: &Place<'_>, finding: Finding) {
        let judgement = place.judgement;
        let doubt = match finding.rule {
            LIMIT_MINIMUM if !judgement.claimed => {
                Some("the trace does not show that the driver claims this version")
            }
            _ if judgement.maybe_older => {
                Some("the context may be OpenGL ES 2.0, which has no rulebook")
            }
            _ if judgement.is_narrowed && !is_about_core_renderbuffers(&finding) => Some(
                "the trace does not show that the context has the version or extension that the program uses",
            ),
            _ if self.report.script.as_ref().is_some_and(|script| !script.is_exact()) => {
                Some("the source has branches or unknown values, so the real calls may differ")
            }
            _ if finding.severity == Severity::Warning
                && !matches!(finding.rule, OUT_OF_MEMORY | CONTENTS_EVEN) =>
            {
                Some("the image may have run out of memory, and no glGetError rules that out")
            }
            _ => None,
        };
        let is_violation = finding.severity == Severity::Violation && doubt.is_none();
        let about = Storage::of(&finding.storage.map_or(finding.call, |it| it.1));
        let key = Key::Finding(cause_name(&finding), about.map(|it| (it.format, it.samples)));
        let explain = is_violation && self.report.violations.len() < MOST_EXPLAINED;
        let entries =
            if is_violation { &mut self.report.violations } else { &mut self.report.warnings };
        let (call, outcome) = (Subject::Modelled(finding.call), doubt.unwrap_or_default());
        entries.add(&key, finding.position, || Entry {
            allowed_by: explain
                .then(|| place.group.allowed_by(&finding, &judgement.dialects))
                .flatten(),
            finding: Some(finding.clone()),
            ..Entry::new(call, finding.rule, place.dialect(), outcome.into())
        });
    }
}

fn is_about_core_renderbuffers(finding: &Finding) -> bool {
    let name = finding.call.function().name();
    finding.rule != ERROR_NEEDS_CAUSE && name.contains("Renderbuffer") && !name.ends_with("EXT")
}
