//! Judging a recorded or typed trace.
//!
//! `reader` makes calls of lines, by `syntax` or `javascript`. `checker` takes each through
//! `catalogue`, which knows what kind of call it is, and `decode` to the context that `contexts` says
//! is current. `diagnosis` sorts what the model concludes.

mod apitrace;
pub(crate) mod catalogue;
mod checker;
mod contexts;
mod decode;
mod diagnosis;
mod entries;
mod forgotten;
mod group;
mod identity;
mod javascript;
mod messages;
mod overlap;
mod position;
mod reader;
mod report;
mod sources;
mod syntax;

use std::io::Read;

use gloracle_spec::Rulebook;

pub(crate) use apitrace::check_file;
pub use report::TraceReport;

use crate::Profile;
use crate::error::Result;
use checker::Checker;

/// Judges traces: one call a line, as `apitrace dump` prints it or a person types it, or the
/// JavaScript of a WebGL program.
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
        let mut checker = Checker::new(self);
        reader::read(trace, &mut checker)?;
        checker.finish()
    }
}
