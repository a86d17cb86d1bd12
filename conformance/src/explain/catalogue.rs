//! The rule catalogue, for the terminal and for `docs/`.

use gloracle_spec::{Dialect, Extension, Reading, Rule, Rulebook, STATEMENTS};
use serde_json::{Value, json};

use super::{Output, grouped};
use crate::Profile;
use crate::report::text::{self, Block, join, rulebook_ranges, wrap};

/// What a rule gives, and the note on why.
type Behaviour = (String, Option<&'static str>);

/// What a reading makes of breaking the rule.
pub(super) fn consequence(reading: Option<Reading>) -> String {
    match reading {
        None => "no such rule".into(),
        Some(Reading { codes, optional, .. }) => match (codes.is_empty(), optional) {
            (true, false) => "holds".into(),
            (true, true) => "may hold".into(),
            (false, false) => codes.to_string(),
            (false, true) => format!("{codes}, or nothing"),
        },
    }
}

/// The rulebooks that have the rule, by what they make of it.
fn readings(rule: Rule, books: &[Rulebook], profile: &Profile) -> Vec<(Behaviour, Vec<Rulebook>)> {
    let reading = |book| rule.reading(profile.dialect(book));
    let having: Vec<_> = books.iter().copied().filter(|&book| reading(book).is_some()).collect();
    grouped(&having, |book| (consequence(reading(book)), reading(book).and_then(|it| it.note)))
}

/// The extensions that change the rule in some rulebook.
fn changed_by(rule: Rule) -> Vec<&'static str> {
    let changes = |extension, book: Rulebook| {
        rule.consequence(book.into()) != rule.consequence(Dialect::new(book).with(extension))
    };
    Extension::all()
        .filter(|&extension| Rulebook::all().any(|book| changes(extension, book)))
        .map(Extension::name)
        .collect()
}

fn json_of(rule: Rule, books: &[Rulebook], profile: &Profile) -> Value {
    let reading = |book: &Rulebook| {
        let Reading { codes, optional, inferred, note, source, .. } =
            rule.reading(profile.dialect(*book))?;
        let errors: Value = codes.names().collect();
        Some(
            json!({"rulebook": book.name(), "errors": errors, "optional": optional, "inferred": inferred, "note": note, "source": source.to_string()}),
        )
    };
    json!({"id": rule.id(), "text": rule.text(), "readings": books.iter().filter_map(reading).collect::<Value>()})
}

/// Every rule that one of `books` has, a line each.
pub(crate) fn list(books: &[Rulebook], profile: &Profile) -> Output {
    let rules: Vec<_> =
        Rule::all().filter(|&rule| !readings(rule, books, profile).is_empty()).collect();
    let line = |rule: &Rule| match books {
        [book] => {
            let dialect = profile.dialect(*book);
            format!(
                "{} {} ({})",
                rule.text(),
                consequence(rule.reading(dialect)),
                text::source(*rule, dialect).unwrap_or_default()
            )
        }
        _ => rule.text().into(),
    };
    let text = rules.iter().map(|rule| format!("{rule:28}{}\n", wrap(&line(rule), 28))).collect();
    Output {
        text,
        json: json!({"rules": rules.iter().map(|&rule| json_of(rule, books, profile)).collect::<Value>()}),
    }
}

/// One rule, with its source in each rulebook.
pub(crate) fn show(rule: Rule, books: &[Rulebook], profile: &Profile) -> Output {
    let mut text = wrap(&format!("{rule}: {}", rule.text()), 0) + "\n";
    let readings = readings(rule, books, profile);
    for ((consequence, note), members) in &readings {
        let mut block = Block::default();
        block.add("gives", consequence);
        block.add_some("note", *note);
        let mut sources: Vec<_> =
            members.iter().filter_map(|&book| text::source(rule, profile.dialect(book))).collect();
        sources.dedup();
        block.add("source", sources.join("; "));
        text += &format!("\n{}:\n{block}", rulebook_ranges(members));
    }
    let lacking: Vec<_> = books
        .iter()
        .copied()
        .filter(|book| readings.iter().all(|it| !it.1.contains(book)))
        .collect();
    for (label, list) in
        [("not in", rulebook_ranges(&lacking)), ("changed by", join(changed_by(rule)))]
    {
        if !list.is_empty() {
            text += &format!("\n{label}: {}\n", wrap(&list, label.len() + 2));
        }
    }
    Output { text, json: json_of(rule, books, profile) }
}

/// `docs/rule-catalogue.md`.
pub(crate) fn markdown() -> String {
    let (books, profile): (Vec<_>, _) = (Rulebook::all().collect(), Profile::default());
    let escape = |text: &str| text.replace('*', "\\*");
    let mut page = String::from(
        "# Rule catalogue\n\nGenerated from `spec/` by `gloracle rules --markdown`. `gloracle rules ID` gives a rule's section in\n\
         every rulebook; this page gives it for the newest of each group. A rule that *holds* binds the driver.\n\
         Any other gives an error or a framebuffer status when the application breaks it.\n",
    );
    for rule in Rule::all() {
        page += &format!("\n### {rule}\n\n{}\n\n", escape(rule.text()));
        for ((consequence, note), members) in readings(rule, &books, &profile) {
            let newest = members
                .iter()
                .copied()
                .max_by_key(|book| (book.api() == gloracle_spec::Api::Core, book.version()));
            let source =
                newest.and_then(|book| text::source(rule, book.into())).unwrap_or_default();
            let scope = if members.len() == books.len() {
                "every rulebook".into()
            } else {
                rulebook_ranges(&members)
            };
            page += &format!(
                "- {scope}: {consequence} ({source}){}\n",
                note.map(|note| format!("; {note}")).unwrap_or_default()
            );
        }
        if !changed_by(rule).is_empty() {
            page += &format!("- changed by {}\n", join(changed_by(rule)));
        }
    }
    page += "\n## The statements of the reference pages\n\n| page | part | statement | rule | test in `pages.script` |\n|---|---|---|---|---|\n";
    for it in STATEMENTS {
        page += &format!(
            "| {} | {} | {} | {}{} | {} |\n",
            it.page,
            it.part,
            it.gist,
            it.rule,
            if it.inferred { " (inferred)" } else { "" },
            it.test
        );
    }
    page
}
