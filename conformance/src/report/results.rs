//! Each case's result, and the file of them in deqp-runner's CSV.

use std::fs::{File, OpenOptions};
use std::io::Write;
use std::path::{Path, PathBuf};

use super::baseline::Standing;
use super::{Harm, Status};
use crate::error::{At, Result};
use crate::files;

#[derive(Clone, Debug)]
pub(crate) struct CaseResult {
    pub(crate) name: String,
    pub(crate) status: Status,
    pub(crate) standing: Standing,
    /// The worst among its findings that the baseline does not expect.
    pub(crate) harm: Option<Harm>,
    pub(crate) seconds: f64,
    /// The name of the finding that `note` is about.
    #[cfg_attr(not(feature = "browser"), expect(dead_code))]
    pub(crate) cause: Option<String>,
    /// Why it failed or was skipped, on one line.
    pub(crate) note: String,
    /// What the driver printed, unless the case passed.
    pub(crate) printed: String,
}

impl CaseResult {
    pub(crate) fn fails_on(&self, mildest: Harm) -> bool {
        self.harm.is_some_and(|harm| harm <= mildest)
    }

    /// Its line in a results file.
    pub(crate) fn csv(&self) -> String {
        let word = match self.standing {
            Standing::Known => "ExpectedFail".into(),
            Standing::Stale => format!("UnexpectedImprovement({})", self.status),
            Standing::Fine | Standing::New => self.status.to_string(),
        };
        format!("{},{word},{:.6}", self.name, self.seconds)
    }
}

/// A results file that grows by whole lines, so that an interrupted run keeps what it has.
pub(crate) struct ResultsFile {
    path: PathBuf,
    file: File,
}

impl ResultsFile {
    pub(crate) fn create(path: &Path) -> Result<Self> {
        files::write(path, "")?;
        Ok(Self {
            path: path.into(),
            file: OpenOptions::new().append(true).open(path).at(path.display())?,
        })
    }

    pub(crate) fn add(&mut self, line: &str) -> Result<()> {
        self.file
            .write_all(format!("{line}\n").as_bytes())
            .at(format_args!("cannot write {}", self.path.display()))
    }
}
