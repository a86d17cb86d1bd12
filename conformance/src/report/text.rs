//! The pieces that all text output is made of.

use std::fmt::{self, Display};

use gloracle_spec::{Dialect, Rule, Rulebook};

const WIDTH: usize = 100;
const LABEL_WIDTH: usize = 12;

/// Labelled facts, one under the other.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Block(pub(crate) Vec<(&'static str, String)>);

impl Block {
    pub(crate) fn add(&mut self, label: &'static str, value: impl Display) {
        self.0.push((label, value.to_string()));
    }

    pub(crate) fn add_some(&mut self, label: &'static str, value: Option<impl Display>) {
        self.0.extend(value.map(|value| (label, value.to_string())));
    }

    /// The rule's sentence, its source in the dialect, and any note on how that is read.
    pub(crate) fn add_rule(&mut self, rule: Rule, dialect: Dialect) {
        self.add("rule", format_args!("{rule}: {}", rule.text()));
        self.add_some("source", source(rule, dialect));
        self.add_some("note", rule.reading(dialect).and_then(|reading| reading.note));
    }
}

impl Display for Block {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|(label, value)| {
            // A call stays on one line, so that it can be pasted into a trace.
            let is_call = matches!(*label, "call" | "after");
            let value = if is_call { value.clone() } else { wrap(value, LABEL_WIDTH + 2) };
            writeln!(out, "  {:LABEL_WIDTH$}{value}", format!("{label}:"))
        })
    }
}

pub(crate) fn source(rule: Rule, dialect: Dialect) -> Option<String> {
    let reading = rule.reading(dialect)?;
    Some(format!("{}{}", reading.source, if reading.inferred { " (inferred)" } else { "" }))
}

/// Breaks text that starts in column `indent`, and indents the lines after the first.
pub(crate) fn wrap(text: &str, indent: usize) -> String {
    let mut wrapped = String::with_capacity(text.len());
    let mut column = indent;
    for word in text.split(' ') {
        let length = word.chars().count();
        if column > indent && column + 1 + length > WIDTH {
            wrapped.extend(['\n'].into_iter().chain(std::iter::repeat_n(' ', indent)));
            column = indent;
        } else if column > indent {
            wrapped.push(' ');
            column += 1;
        }
        wrapped.push_str(word);
        column += length;
    }
    wrapped
}

pub(crate) fn join(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

pub(crate) fn other_rulebooks(books: &[Rulebook]) -> String {
    if books.is_empty() { "no other rulebook".into() } else { join(books) }
}

/// Runs of versions as `gl3.0–gl4.1`, for tables.
pub(crate) fn rulebook_ranges(books: &[Rulebook]) -> String {
    let follows = |a: &Rulebook, b: &Rulebook| {
        a.api() == b.api() && Rulebook::all().find(|book| book > a) == Some(*b)
    };
    join(books.chunk_by(follows).map(|run| match run {
        [first, .., last] => format!("{first}–{last}"),
        _ => join(run),
    }))
}

/// `1 case`, `2 cases`.
pub(crate) fn count<N: Display + PartialEq + From<u8>>(number: N, noun: &str) -> String {
    let plural = if number == N::from(1) { "" } else { "s" };
    format!("{number} {noun}{plural}")
}
