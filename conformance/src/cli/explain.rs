//! `gloracle explain`.

use clap::Args;
use gloracle_model::Function;
use serde_json::{Value, json};

use super::arguments::{DeviceFlags, Format, FormatFlag};
use super::{Outcome, print, print_json};
use crate::error::Result;
use crate::explain::{self, Question};
use crate::files;

#[derive(Args)]
pub(super) struct Explain {
    /// A call, a line of source, a PyOpenGL error, a line of Mesa's log, or a code; `-` reads one
    /// from standard input
    #[arg(value_name = "CALL", required = true, allow_negative_numbers = true)]
    calls: Vec<String>,
    #[command(flatten)]
    device: DeviceFlags,
    #[command(flatten)]
    output: FormatFlag,
}

pub(super) fn explain(flags: &Explain) -> Result<Outcome> {
    let (profile, books) = (flags.device.profile()?, flags.device.rulebooks());
    let mut outputs = Vec::new();
    for text in questions(&flags.calls) {
        let text = if text == "-" {
            files::read_text("-".as_ref())?
        } else {
            files::decode(text.as_bytes())?
        };
        outputs.push(explain::explain(&Question::parse(&text)?, &books, &profile));
    }
    match flags.output.format {
        Format::Text => {
            print(&outputs.iter().map(|output| output.text.as_str()).collect::<Vec<_>>().join("\n"))
        }
        Format::Json => print_json(
            json!({"questions": outputs.into_iter().map(|output| output.json).collect::<Value>()}),
        ),
    }?;
    Ok(Outcome::Clean)
}

/// Each argument is a question, unless the shell has split one that was not quoted.
fn questions(arguments: &[String]) -> Vec<String> {
    let is_whole = |text: &String| {
        text.matches('(').count() == text.matches(')').count() && !text.ends_with([':', ','])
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
        _ if !arguments.iter().all(is_whole) && arguments.len() > 1 => vec![arguments.join(" ")],
        _ => arguments.to_vec(),
    }
}
