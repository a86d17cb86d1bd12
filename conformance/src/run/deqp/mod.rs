//! dEQP's protocol, as far as deqp-runner uses it: a case list in, one status a case out.

mod case_list;

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use wildmatch::WildMatch;

use super::Status;
use crate::Profile;
use crate::driver::About;
use crate::error::{Error, Result, excerpt, printable};
use crate::files;
use crate::report::{CaseResult, escape};
pub(crate) use case_list::CaseList;

const PREFIX: &str = "--deqp-";
const MOST_LIST_BYTES: usize = 16 << 20;
/// The one option of dEQP's that has no value.
const FROM_INPUT: &str = "stdin-caselist";

/// The `--deqp-*` arguments. Those that are not here mean nothing to this suite.
#[derive(Default)]
pub(crate) struct Options {
    /// With none, every case runs.
    pub(crate) cases: CaseList,
    excluded: CaseList,
    pub(crate) case_file: Option<PathBuf>,
    pub(crate) log: Option<PathBuf>,
    pub(crate) only_list: bool,
}

impl Options {
    /// Takes the dEQP arguments out of `arguments`; `None` if there are none.
    pub(crate) fn take(arguments: &mut Vec<OsString>) -> Result<Option<Self>> {
        let mut options = None;
        let mut rest = std::mem::take(arguments).into_iter().peekable();
        while let Some(argument) = rest.next() {
            let text = argument.to_string_lossy().into_owned();
            let Some(option) = text.strip_prefix(PREFIX) else {
                arguments.push(argument);
                continue;
            };
            let (name, value) = match option.split_once('=') {
                Some((name, value)) => (name, value.into()),
                None => {
                    let is_value = |it: &OsString| !it.to_string_lossy().starts_with('-');
                    let next = rest.next_if(|it| option != FROM_INPUT && is_value(it));
                    (option, next.unwrap_or_default().to_string_lossy().into_owned())
                }
            };
            let taken = options.get_or_insert_with(Self::default).set(name, &value);
            taken.map_err(|error| error.at(format_args!("{PREFIX}{}", excerpt(name))))?;
        }
        Ok(options)
    }

    fn set(&mut self, name: &str, value: &str) -> Result<()> {
        let read = |path: &Path| files::read_text_up_to(path, MOST_LIST_BYTES).map(|it| it.0);
        let list = match name {
            "case" | "exclude-case" => value.replace(',', "\n"),
            "caselist" => value.into(),
            "caselist-file" => read(self.case_file.insert(value.into()))?,
            "exclude-caselist-file" => read(value.as_ref())?,
            FROM_INPUT => read("-".as_ref())?,
            "log-filename" => {
                self.log = Some(value.into());
                return Ok(());
            }
            _ => {
                self.only_list |= name == "runmode" && value.ends_with("caselist");
                return Ok(());
            }
        };
        if name.starts_with("exclude") {
            return self.excluded.add(&list);
        }
        self.cases.add(&list)?;
        if self.cases.is_empty() { Err(Error::new("no case is named")) } else { Ok(()) }
    }

    pub(crate) fn wants(&self, name: &str) -> bool {
        (self.cases.is_empty() || self.cases.has(name)) && !self.excluded.has(name)
    }

    /// The `PREFIX.info.*` cases that are asked for, each with its text. Through them deqp-runner
    /// checks the device.
    pub(crate) fn information(&self, profile: &Profile, about: &About) -> Vec<(String, String)> {
        let all = [
            ("vendor", profile.vendor.clone()),
            ("renderer", profile.renderer.clone()),
            ("version", profile.version.clone()),
            ("shading_language_version", about.shading_language.clone()),
            ("extensions", about.extensions.join("\n")),
            ("render_target", "The cases draw only to framebuffer objects.".into()),
        ];
        let mut cases = Vec::new();
        for (prefix, wanted) in self.cases.info.iter().filter_map(|it| it.split_once(".info.")) {
            let matching = all.iter().filter(|(name, _)| WildMatch::new(wanted).matches(name));
            let named = |(name, text): &(_, String)| {
                (printable(&format!("{prefix}.info.{name}")), text.clone())
            };
            cases.extend(matching.map(named));
        }
        cases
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
