//! `gloracle rules`.

use clap::Args;
use gloracle_spec::Rulebook;

use super::arguments::{DeviceFlags, FormatFlag};
use super::{Outcome, print, show};
use crate::error::Result;
use crate::explain::{self, catalogue};
use crate::files::words;

#[derive(Args)]
pub(super) struct Rules {
    /// A rule's ID, such as RB_SAMPLES_MAX
    id: Option<String>,
    /// List where two rulebooks differ
    #[arg(long, num_args = 2, value_names = ["A", "B"], value_parser = words::rulebook, conflicts_with_all = ["id", "rules"], action = clap::ArgAction::Set)]
    diff: Vec<Rulebook>,
    /// Print the whole catalogue as Markdown
    #[arg(long, exclusive = true)]
    markdown: bool,
    #[command(flatten)]
    device: DeviceFlags,
    #[command(flatten)]
    output: FormatFlag,
}

pub(super) fn rules(flags: &Rules) -> Result<Outcome> {
    let (profile, books) = (flags.device.profile()?, flags.device.rulebooks());
    let output = match (&flags.id, flags.diff.as_slice()) {
        _ if flags.markdown => return print(&catalogue::markdown()).map(|()| Outcome::Clean),
        (_, &[first, second]) => explain::diff([first, second], &profile),
        (Some(id), _) => catalogue::show(words::rule(id)?, &books, &profile),
        (None, _) => catalogue::list(&books, &profile),
    };
    show(output, flags.output.format).map(|()| Outcome::Clean)
}
