//! The commands that need no driver: `explain`, `check` and `rules`.

use gloracle_model::Function;
use serde_json::{Value, json};

use super::arguments::{Check, Denied, Explain, Format, Rules};
use super::{Outcome, print, print_json, show};
use crate::TraceCheck;
use crate::error::{Result, printable};
use crate::explain::{self, Question, catalogue};
use crate::files::{self, words};
use crate::trace::check_file;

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
