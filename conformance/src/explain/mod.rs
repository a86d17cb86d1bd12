//! What a call may do, and why, in each rulebook.

mod answer;
pub(crate) mod catalogue;
mod diff;
mod question;
mod value;

use std::fmt::Write;

use gloracle_spec::Rulebook;
use serde_json::{Value, json};

pub(crate) use diff::diff;
pub(crate) use question::Question;

use crate::Profile;
use crate::report::text::{join, wrap};
use answer::Answer;

/// What a command prints, in both formats.
pub(crate) struct Output {
    pub(crate) text: String,
    pub(crate) json: Value,
}

pub(crate) fn explain(question: &Question, books: &[Rulebook], profile: &Profile) -> Output {
    let call = match question {
        Question::Call(call) => call,
        Question::Value(value) => return value::explain(*value, books, profile),
        Question::NotModelled { subject, why } => {
            let json =
                json!({"call": subject, "answers": [{"verdict": "not modelled", "why": why}]});
            return Output {
                text: format!("{subject}\n\nnot modelled: {}\n", wrap(why, 14)),
                json,
            };
        }
    };
    let groups = grouped(books, |book| Answer::new(call, profile, book));
    let mut text = format!("{call}\n");
    if let Some(error) = call.reported {
        let _ = writeln!(text, "reported: {}", gloracle_spec::Codes::of(error));
    }
    let device = match (profile.limits.is_empty(), profile.renderer.is_empty()) {
        (true, true) => "not given, so only each rulebook's minimums are known".into(),
        (_, true) => join(profile.limits.iter().map(|(limit, value)| format!("{limit} = {value}"))),
        _ => profile.title(),
    };
    let _ = writeln!(text, "device: {}", wrap(&device, 8));
    for (answer, members) in &groups {
        let _ = write!(
            text,
            "\n{}\n{}",
            wrap(&format!("{}:", join(members)), 0),
            answer.block(members, profile)
        );
    }
    let answers: Value =
        groups.iter().map(|(answer, members)| answer.json(members, profile)).collect();
    Output { text, json: json!({"call": call.to_string(), "answers": answers}) }
}

/// The rulebooks for which `of` is the same, in the order that they first appear.
fn grouped<T: PartialEq>(
    books: &[Rulebook],
    of: impl Fn(Rulebook) -> T,
) -> Vec<(T, Vec<Rulebook>)> {
    let mut groups: Vec<(T, Vec<Rulebook>)> = Vec::new();
    for &book in books {
        let key = of(book);
        match groups.iter_mut().find(|group| group.0 == key) {
            Some(group) => group.1.push(book),
            None => groups.push((key, vec![book])),
        }
    }
    groups
}
