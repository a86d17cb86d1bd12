//! Saving a finding for a bug report.

use std::path::Path;

use super::Finding;
use crate::error::Result;
use crate::files;
use crate::script::{Device, Script};
use crate::vector::{self, Syntax};

/// Writes findings as programs that show them with no gloracle installed.
pub(crate) trait Reproducer {
    /// Of the file's name, and of its language in Markdown.
    fn extension(&self) -> &'static str;

    /// For a finding that has evidence.
    fn program(&self, device: &Device, finding: &Finding) -> String;

    /// How to run the file of this name, and what it then does, in Markdown.
    fn instructions(&self, file: &str) -> String;
}

/// Saves a finding under its name as a bug report, a trace, a vector and a program. `which` says
/// which of the machine's devices it was seen on.
pub(crate) fn export(
    folder: &Path,
    (device, which): (&Device, Option<&str>),
    finding: &Finding,
    reproducer: &dyn Reproducer,
) -> Result<()> {
    let name = finding.name();
    let Some(evidence) = &finding.evidence else { return Ok(()) };
    let script = Script { told: evidence.0.told, ..evidence.1.script() };
    let vector = vector::render(device, [(name, &script)].into_iter(), Syntax::Json)?;
    let program = reproducer.program(device, finding);
    let forms = [
        ("md", finding.bug_report((device, which), reproducer, &program)),
        ("trace", finding.standalone_trace(device)),
        ("json", vector),
        (reproducer.extension(), program),
    ];
    forms.iter().try_for_each(|(extension, text)| {
        files::write(&folder.join(format!("{name}.{extension}")), text)
    })
}
