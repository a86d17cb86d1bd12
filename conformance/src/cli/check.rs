//! `gloracle check`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use serde_json::{Value, json};

use super::arguments::{DeviceFlags, Format, FormatFlag};
use super::{Outcome, print, print_json};
use crate::TraceCheck;
use crate::error::{Result, printable};
use crate::trace::check_file;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Denied {
    /// Calls that must fail
    Mistakes,
    /// Calls that another device may refuse
    Risks,
}

#[derive(Args)]
pub(super) struct Check {
    /// Text traces or apitrace's .trace files; `-` is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    device: DeviceFlags,
    /// Exit with 1 for these too
    #[arg(long, value_name = "KIND", value_delimiter = ',', ignore_case = true)]
    deny: Vec<Denied>,
    /// The trace starts in the middle of a program, with unknown objects and errors
    #[arg(long)]
    excerpt: bool,
    #[command(flatten)]
    output: FormatFlag,
}

pub(super) fn check(flags: &Check) -> Result<Outcome> {
    let mut check = TraceCheck::new().profile(flags.device.profile()?);
    if let Some(rulebook) = flags.device.rules {
        check = check.rules(rulebook);
    }
    if flags.excerpt {
        check = check.excerpt();
    }
    let (mut clean, mut all) = (true, json!({}));
    for (index, path) in flags.files.iter().enumerate() {
        let (report, name) = (check_file(&check, path)?, printable(&path.to_string_lossy()));
        let denied = |kind: &Denied| {
            if *kind == Denied::Mistakes {
                report.mistakes().count()
            } else {
                report.risks().count()
            }
        };
        clean &= report.violations().count() + flags.deny.iter().map(denied).sum::<usize>() == 0;
        if flags.output.format == Format::Json {
            add_up(&mut all, report.json(&name));
        } else {
            let mut text = String::from(if index > 0 { "\n" } else { "" });
            let _ = report.write(&mut text, if name == "-" { "stdin" } else { &name });
            print(&text)?;
        }
    }
    if flags.output.format == Format::Json {
        print_json(all)?;
    }
    Ok(Outcome::clean_if(clean))
}

/// Several files make one object: counts are summed and lists joined.
fn add_up(all: &mut Value, one: Value) {
    for (key, value) in one.as_object().into_iter().flatten() {
        match (&mut all[key], value) {
            (Value::Array(list), Value::Array(more)) => {
                let new: Vec<_> = more
                    .iter()
                    .filter(|item| !item.is_string() || !list.contains(item))
                    .cloned()
                    .collect();
                list.extend(new);
            }
            (sum @ Value::Number(_), more) => {
                *sum = (sum.as_u64().unwrap_or(0) + more.as_u64().unwrap_or(0)).into()
            }
            (first, value) => *first = value.clone(),
        }
    }
}
