//! `gloracle explain`.

use std::path::Path;

use clap::Args;
use gloracle_model::Function;
use serde_json::json;

use super::arguments::{DeviceFlags, Format, FormatFlag};
use super::{Outcome, print, print_json};
use crate::error::Result;
use crate::explain::{Explanation, Paste};
use crate::{Profile, files};

/// The longest text that is read.
const MAX_BYTES: usize = 4 << 20;

#[derive(Args)]
pub(super) struct Explain {
    /// A call, lines of source or of a log, or a code; or a file of those, with `-` for standard
    /// input
    #[arg(value_name = "CALL", required = true, allow_negative_numbers = true)]
    calls: Vec<String>,
    /// Also give each rule at stake, with its source, in each rulebook
    #[arg(long, short)]
    verbose: bool,
    #[command(flatten)]
    device: DeviceFlags,
    #[command(flatten)]
    output: FormatFlag,
}

pub(super) fn explain(flags: &Explain) -> Result<Outcome> {
    let mut pastes = Vec::new();
    for text in questions(&flags.calls) {
        let path = Path::new(&text);
        let text = if text == "-" || path.is_file() {
            files::read_text_up_to(path, MAX_BYTES)?.0
        } else {
            files::decode(text.as_bytes())?
        };
        pastes.push(Paste::parse(&text)?);
    }
    // Of a report's contexts, the text may point to one.
    let hint = pastes.iter().find_map(|paste| paste.hint).map(|hint| hint.0);
    let profile = flags.device.profile_over(Profile::default(), flags.device.rules.or(hint))?;
    let explanations =
        pastes.into_iter().map(|paste| Explanation::new(paste, flags.device.rules, &profile));
    match flags.output.format {
        Format::Text => {
            print(&explanations.map(|it| it.text(flags.verbose)).collect::<Vec<_>>().join("\n"))
        }
        Format::Json => {
            let mut questions: Vec<_> = explanations.flat_map(|it| it.json()).collect();
            // Programs find a question by its place among those that they asked.
            questions.sort_by_key(|it| it["implied"] == true);
            print_json(json!({"questions": questions}))
        }
    }?;
    Ok(Outcome::Clean)
}

/// Each argument is a question, unless the shell has split one that was not quoted.
fn questions(arguments: &[String]) -> Vec<String> {
    let is_whole = |text: &String| {
        text.matches('(').count() == text.matches(')').count() && !text.ends_with([':', ','])
    };
    let is_prose = |text: &String| {
        text.chars().all(|it| it.is_ascii_lowercase()) && Paste::parse(text).is_err()
    };
    match arguments {
        [first, rest @ ..]
            if Function::named(first).is_some()
                && rest
                    .first()
                    .is_some_and(|next| Function::named(next).is_none() && !next.contains('(')) =>
        {
            vec![format!(
                "{first}({})",
                rest.iter().map(|it| it.trim_end_matches(',')).collect::<Vec<_>>().join(", ")
            )]
        }
        _ if !arguments.iter().all(is_whole)
            || arguments.len() > 2 && arguments.iter().any(is_prose) =>
        {
            vec![arguments.join(" ")]
        }
        _ => arguments.to_vec(),
    }
}
