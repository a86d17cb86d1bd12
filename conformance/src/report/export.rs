//! Saving a finding for a bug report.

use std::path::Path;

use gloracle_model::{Command, Reply, Storage};
use gloracle_spec::{Feature, gl};

use super::Finding;
use crate::error::Result;
use crate::files;
use crate::profile::{Version, list_query};
use crate::script::{Device, Recording, Script, Told};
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

impl Finding {
    /// The trace with all that `gloracle check` needs to find the same in it.
    fn standalone_trace(&self, device: &Device) -> String {
        let Some((script, recording)) = self.evidence.as_deref() else { return String::new() };
        let (profile, dialect) = (&device.profile, device.profile.dialect(device.rulebook));
        let say = |name, text: String| (Command::GetString { name }, Reply::Text(text));
        let mut calls = vec![say(gl::VERSION, Version::spell(device.rulebook))];
        for (limit, &value) in profile.limits.iter().filter(|(limit, _)| {
            script.told != Told::Nothing
                && limit.minimum(dialect).is_some_and(|least| profile.limits[limit] >= least)
        }) {
            calls.push((Command::GetIntegerv { pname: limit.pname() }, Reply::Int(value)));
        }
        let is_used = |target, format| {
            let stored = recording
                .calls
                .iter()
                .filter_map(|(call, _)| Storage::of(call))
                .any(|it| (it.target(), it.format) == (target, format));
            stored || recording.calls.iter().any(|(call, _)| matches!(*call, Command::GetInternalformativ { target: t, internalformat: f, .. } if (t, f) == (target, format)))
        };
        for (&(target, format), counts) in profile
            .sample_counts
            .iter()
            .filter(|_| script.told == Told::Everything && dialect.offers(Feature::FormatQuery))
        {
            if is_used(target, format.value()) {
                calls.push((
                    list_query(target, format, gl::SAMPLES, counts.len() as i32 + 1),
                    Reply::Ints(counts.clone()),
                ));
            }
        }
        let mut trace = format!("# {} on {}\n", self.name, profile.title());
        trace.extend(self.block().to_string().lines().map(|line| format!("#{line}\n")));
        trace += "\n# The device\n";
        trace += &Recording { calls }.trace();
        for (index, extension) in dialect.extensions().enumerate() {
            trace += &format!("glGetStringi(GL_EXTENSIONS, {index}) = \"{}\"\n", extension.name());
        }
        format!("{trace}\n# The calls\n{}", self.trace())
    }
}
