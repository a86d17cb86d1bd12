//! One rulebook's answer to a call, and its full forms.

use gloracle_spec::{Codes, Dialect, Extension, Rule, RuleSet, Rulebook};
use serde_json::{Value, json};

use crate::Profile;
use crate::report::text::{self, Block};

/// How much a call deserves the reader's eye.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Concern {
    #[default]
    Fine,
    /// It depends on what the text does not show, but nothing in the text is amiss.
    Open,
    /// Something in the text may make it fail.
    Risky,
    Fails,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Answer {
    pub(super) verdict: String,
    /// With `GL_NO_ERROR` if it may succeed.
    pub(super) errors: Codes,
    /// Each rule at stake, with the errors that it gives and whether it is sure to be broken.
    pub(super) rules: Vec<(Rule, Codes, bool)>,
    pub(super) remarks: RuleSet,
    pub(super) result: Option<String>,
    pub(super) advice: Option<String>,
    /// Why the error that was reported is not this call's.
    pub(super) reported: Option<String>,
    pub(super) concern: Concern,
    /// What happens and why, to follow the function's name.
    pub(super) gist: String,
    /// What happens on the other ways through its conditions, to follow the gist and its source.
    pub(super) otherwise: String,
    /// What happens, in a few words.
    pub(super) brief: String,
    /// The rule that the gist rests on.
    pub(super) lead: Option<Rule>,
    /// Other rules to think of, and the word that they go under.
    pub(super) also: Vec<(&'static str, Rule)>,
    /// The images at fault: each one's attachment point, and the item that made it.
    pub(super) images: Vec<(u32, usize)>,
    /// How well it explains what was reported; 0 if it does not.
    pub(super) fit: u32,
}

/// Where a rule stands, be that in an extension which the paste took for granted.
pub(super) fn source(rule: Rule, book: Rulebook, profile: &Profile) -> Option<String> {
    let dialect = profile.dialect(book);
    text::source(rule, dialect)
        .or_else(|| text::source(rule, Extension::all().fold(dialect, Dialect::with)))
}

impl Answer {
    pub(super) fn is_unavailable(&self) -> bool {
        self.verdict.starts_with("unavailable")
    }

    /// The sources of a rule in the first and the last of the rulebooks.
    fn sources(rule: Rule, books: &[Rulebook], profile: &Profile) -> Vec<String> {
        let newest = books
            .iter()
            .rev()
            .max_by_key(|book| (book.api() == gloracle_spec::Api::Core, book.version()));
        let pages = books.first().filter(|&&book| book == Rulebook::PAGES);
        let mut sources: Vec<_> = pages
            .into_iter()
            .chain(newest)
            .filter_map(|&book| source(rule, book, profile))
            .collect();
        sources.dedup();
        sources
    }

    pub(super) fn block(&self, books: &[Rulebook], profile: &Profile) -> Block {
        let mut block = Block::default();
        block.add("answer", &self.verdict);
        block.add_some("allowed", Some(self.errors).filter(|errors| !errors.is_empty()));
        let remarks = self.remarks.iter().map(|rule| (rule, Codes::NONE, false));
        for (rule, codes, sure) in self.rules.iter().copied().chain(remarks) {
            let (label, error) = match (codes.is_empty(), sure) {
                (true, _) => ("because", String::new()),
                (_, true) => ("breaks", format!(" → {codes}")),
                _ => ("may break", format!(" → {codes}")),
            };
            block.add(
                label,
                format_args!(
                    "{rule}{error}: {} ({})",
                    rule.text(),
                    Self::sources(rule, books, profile).join("; ")
                ),
            );
            block.add_some(
                "note",
                books.iter().find_map(|&book| rule.reading(profile.dialect(book))?.note),
            );
        }
        block.add_some("then", self.result.as_ref());
        block.add_some("reported", self.reported.as_ref());
        block.add_some("fix", self.advice.as_ref());
        block
    }

    pub(super) fn json(&self, books: &[Rulebook], profile: &Profile) -> Value {
        let names = |codes: Codes| codes.names().collect::<Value>();
        let rule = |&(rule, codes, sure): &(Rule, Codes, bool)| json!({"id": rule.id(), "errors": names(codes), "certain": sure, "sources": Self::sources(rule, books, profile)});
        json!({
            "rulebooks": books.iter().map(|book| book.name()).collect::<Value>(),
            "verdict": self.verdict,
            "allowed": names(self.errors),
            "rules": self.rules.iter().map(rule).collect::<Value>(),
            "remarks": self.remarks.iter().map(Rule::id).collect::<Value>(),
            "then": self.result,
            "fix": self.advice,
        })
    }
}
