//! Judging a recorded or typed trace.
//!
//! A line goes from `syntax` through `catalogue`, which knows what kind of call it is, and `decode`
//! to the context that `contexts` says is current. `diagnosis` sorts what the model concludes.

mod apitrace;
pub(crate) mod catalogue;
mod checker;
mod contexts;
pub(crate) mod decode;
mod diagnosis;
mod entries;
mod group;
mod identity;
mod report;
pub(crate) mod syntax;

use std::io::Read;

use gloracle_spec::Rulebook;

pub(crate) use apitrace::check_file;
pub use report::TraceReport;

use crate::Profile;
use crate::error::{Error, Result};
use crate::files::{Lines, MAX_LINE_BYTES};
use checker::Checker;
use syntax::Parsed;

/// Judges traces: one call a line, as `apitrace dump` prints it or a person types it.
#[derive(Clone, Debug, Default)]
pub struct TraceCheck {
    rulebook: Option<Rulebook>,
    profile: Profile,
    excerpt: bool,
}

impl TraceCheck {
    /// Learns the version, extensions and limits from the trace itself.
    pub fn new() -> Self {
        Self::default()
    }

    /// Judges by this rulebook, whatever version the trace shows.
    #[must_use]
    pub fn rules(self, rulebook: Rulebook) -> Self {
        Self { rulebook: Some(rulebook), ..self }
    }

    /// Gives the device that the trace was made on.
    #[must_use]
    pub fn profile(self, profile: Profile) -> Self {
        Self { profile, ..self }
    }

    /// Takes the trace to start in the middle of a program, with anything bound and any error set.
    #[must_use]
    pub fn excerpt(self) -> Self {
        Self { excerpt: true, ..self }
    }

    /// Reads the trace to its end, in memory that does not grow with its length.
    pub fn run(&self, trace: impl Read) -> Result<TraceReport> {
        let mut lines = Lines::new(trace, MAX_LINE_BYTES)?;
        let mut checker = Checker::new(self);
        // The start of a call whose string goes on over several lines.
        let mut open: Option<(u64, String)> = None;
        while let Some(line) = lines.next_line()? {
            let (number, text) = match &mut open {
                None => (line.number, line.text),
                Some((number, text)) => {
                    text.extend(["\n", line.text]);
                    if text.len() > MAX_LINE_BYTES {
                        let limit = MAX_LINE_BYTES >> 20;
                        return Err(Error::new(format!(
                            "line {number}: a string runs on past the limit of {limit} MiB"
                        )));
                    }
                    if syntax::stays_in_string(line.text) {
                        continue;
                    }
                    (*number, text.as_str())
                }
            };
            let outcome = match syntax::parse(text) {
                Ok(Parsed::Blank) => Ok(()),
                Ok(Parsed::Call(call))
                    if !line.ended && checker.has_calls() && call.may_be_cut() =>
                {
                    checker.cut_off(number);
                    Ok(())
                }
                Ok(Parsed::Call(call)) => checker.call(number, &call),
                Ok(Parsed::InString) => {
                    open = Some((number, text.into()));
                    continue;
                }
                Ok(Parsed::Unfinished(_)) if !line.ended && checker.has_calls() => {
                    checker.cut_off(number);
                    Ok(())
                }
                Ok(Parsed::Unfinished(error)) | Err(error) => Err(error),
            };
            outcome.map_err(|error| error.at(format_args!("line {number}")))?;
            open = None;
        }
        match open {
            Some((number, _)) if checker.has_calls() => checker.cut_off(number),
            Some((number, _)) => {
                return Err(Error::new(format!("line {number}: a string is never closed")));
            }
            None => {}
        }
        checker.finish()
    }
}
