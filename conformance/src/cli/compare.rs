//! `gloracle compare`.

use std::path::PathBuf;

use clap::Args;

use super::arguments::{Format, FormatFlag};
use super::{Outcome, print, print_json};
use crate::error::Result;
use crate::report::compare::{Comparison, StoredRun};
use crate::{Harm, files};

#[derive(Args)]
pub(super) struct Compare {
    /// The report of one run, from `run --json FILE`
    before: PathBuf,
    /// That of a later run, or of another driver
    after: PathBuf,
    /// Write a self-contained HTML report
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// Exit 1 only for a new finding of this class or a worse one
    #[arg(long, value_name = "CLASS", default_value = "code", ignore_case = true)]
    fail_on: Harm,
    #[command(flatten)]
    output: FormatFlag,
}

pub(super) fn compare(flags: &Compare) -> Result<Outcome> {
    let comparison =
        Comparison::of(StoredRun::read(&flags.before)?, StoredRun::read(&flags.after)?)?;
    flags.html.iter().try_for_each(|path| files::write(path, &comparison.html()))?;
    match flags.output.format {
        Format::Text => print(&comparison.to_string())?,
        Format::Json => print_json(comparison.json())?,
    }
    Ok(Outcome::clean_if(!comparison.has_new(flags.fail_on)))
}
