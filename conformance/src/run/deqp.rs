//! dEQP's protocol, as far as deqp-runner uses it: a case list in, one status a case out.

use std::ffi::OsString;
use std::path::PathBuf;

use super::Status;
use crate::error::{Error, Result};
use crate::files;
use crate::report::{CaseResult, escape};

const PREFIX: &str = "--deqp-";

/// The `--deqp-*` arguments. Those that are not here mean nothing to this suite.
#[derive(Default)]
pub(crate) struct Options {
    /// Names, or patterns with `*`. With none, every case runs.
    pub(crate) cases: Vec<String>,
    pub(crate) log: Option<PathBuf>,
    pub(crate) only_list: bool,
}

impl Options {
    /// Takes the dEQP arguments out of `arguments`; `None` if there are none.
    pub(crate) fn take(arguments: &mut Vec<OsString>) -> Result<Option<Self>> {
        let is_ours = |argument: &mut OsString| argument.to_string_lossy().starts_with(PREFIX);
        let ours: Vec<_> = arguments.extract_if(.., is_ours).collect();
        let mut options = Self::default();
        for argument in ours.iter().map(|argument| argument.to_string_lossy()) {
            let (name, value) =
                argument[PREFIX.len()..].split_once('=').unwrap_or((&argument[PREFIX.len()..], ""));
            let list = match name {
                "case" => value.replace(',', "\n"),
                "caselist-file" => files::read_text(value.as_ref())?,
                "stdin-caselist" => files::read_text("-".as_ref())?,
                "log-filename" => {
                    options.log = Some(value.into());
                    continue;
                }
                _ => {
                    options.only_list |= name == "runmode" && value.ends_with("caselist");
                    continue;
                }
            };
            let names = list
                .lines()
                .map(|line| line.trim().trim_start_matches("TEST: "))
                .filter(|line| !line.is_empty());
            options.cases.extend(names.map(String::from));
            if options.cases.is_empty() {
                return Err(Error::new(format!("{argument}: no case is named")));
            }
        }
        Ok((!ours.is_empty()).then_some(options))
    }
}

fn word(status: Status) -> &'static str {
    match status {
        Status::Pass => "Pass",
        Status::Skip => "NotSupported",
        Status::Warn => "QualityWarning",
        Status::Fail => "Fail",
        Status::Timeout => "Timeout",
        Status::Crash => "Crash",
    }
}

pub(crate) fn start_line(name: &str) -> String {
    format!("\nTest case '{name}'..")
}

pub(crate) fn status_line(case: &CaseResult) -> String {
    format!("  {} ({})", word(case.status), if case.note.is_empty() { "Pass" } else { &case.note })
}

/// One case in dEQP's log, from which deqp-runner cuts the failures.
pub(crate) fn log_entry(name: &str, status: Status, text: &str) -> String {
    let (word, text) = (word(status), escape(text));
    format!(
        "\n#beginTestCaseResult {name}\n<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <TestCaseResult Version=\"0.3.4\" CasePath=\"{}\" CaseType=\"SelfValidate\">\n\
         <Text>{text}</Text>\n<Result StatusCode=\"{word}\">{word}</Result>\n</TestCaseResult>\n\n#endTestCaseResult\n",
        escape(name)
    )
}

/// The text of one of dEQP's `*.info.*` cases, through which deqp-runner checks the device.
pub(crate) fn information(name: &str, profile: &crate::Profile) -> Option<String> {
    match name.split_once(".info.")?.1 {
        "vendor" => Some(profile.vendor.clone()),
        "renderer" => Some(profile.renderer.clone()),
        "version" => Some(profile.version.clone()),
        _ => None,
    }
}
