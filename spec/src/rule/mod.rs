//! The rule catalogue: each rule's ID and sentence, and how each dialect reads it.

mod clause;
mod set;

use core::fmt;

pub use set::RuleSet;

use crate::source::Topic;
use crate::{Codes, Dialect, Feature, Rulebook, Source, pages, sweep};
use clause::{Clause, Force};

/// Declares one file's rules, numbered on from where the file before it ended.
///
/// An entry is `ID(feature that it needs, topic) "sentence" [clauses]`. The first clause that
/// covers a dialect decides; with none, the dialect lacks the rule.
macro_rules! rules {
    (from $first:expr; $($id:ident($feature:ident, $topic:ident) $text:literal [$($clause:expr),+ $(,)?])*) => {
        #[allow(non_camel_case_types)]
        enum Number { $($id,)* }

        $(#[doc = $text] pub const $id: super::Rule = super::Rule($first + Number::$id as u16);)*

        pub(super) const END: u16 = $first + ENTRIES.len() as u16;

        pub(super) const ENTRIES: &[super::Entry] = &[$(super::Entry {
            id: stringify!($id),
            text: $text,
            needs: crate::Feature::$feature,
            topic: crate::source::Topic::$topic,
            clauses: &[$($clause),+],
        }),*];
    };
}

mod behaviour;
mod completeness;
mod contents;
mod framebuffers;
mod objects;
mod settings;
mod storage;
mod transfers;
mod writes;

/// Every rule, as a constant named by its ID.
pub mod rules {
    pub use super::{
        behaviour::*, completeness::*, contents::*, framebuffers::*, objects::*, settings::*,
        storage::*, transfers::*, writes::*,
    };
}

const FILES: &[&[Entry]] = &[
    storage::ENTRIES,
    objects::ENTRIES,
    writes::ENTRIES,
    framebuffers::ENTRIES,
    settings::ENTRIES,
    completeness::ENTRIES,
    transfers::ENTRIES,
    contents::ENTRIES,
    behaviour::ENTRIES,
];
const _: () = assert!(behaviour::END as usize <= RuleSet::CAPACITY, "widen RuleSet");

struct Entry {
    id: &'static str,
    text: &'static str,
    needs: Feature,
    topic: Topic,
    clauses: &'static [Clause],
}

/// One rule of the catalogue. Its ID never changes; its place in the order may.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Rule(u16);

/// How one dialect reads a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reading {
    /// The errors or statuses for breaking the rule. Empty for a rule that binds the driver.
    pub codes: Codes,
    /// Whether a driver may also let a call that breaks the rule pass.
    pub optional: bool,
    /// Whether the reference pages leave this to GL's general rules.
    pub inferred: bool,
    /// Why the document is read this way, where that is not plain.
    pub note: Option<&'static str>,
    /// Where the rule stands.
    pub source: Source,
}

impl Rule {
    /// Every rule, in the order of the catalogue.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        (0..behaviour::END).map(Self)
    }

    /// The rule with this ID, in any letter case.
    pub fn named(id: &str) -> Option<Self> {
        Self::all().find(|rule| rule.id().eq_ignore_ascii_case(id))
    }

    /// The stable ID, such as `RB_TARGET`.
    pub fn id(self) -> &'static str {
        self.entry().id
    }

    /// What must hold, in one sentence.
    pub fn text(self) -> &'static str {
        self.entry().text
    }

    /// A number below [`RuleSet::CAPACITY`], for tables. It changes between releases.
    #[doc(hidden)]
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    /// How the dialect reads the rule, or `None` if it lacks the rule.
    pub fn reading(self, dialect: Dialect) -> Option<Reading> {
        let (entry, book) = (self.entry(), dialect.rulebook());
        let clause = self.clause(dialect)?;
        let by_extension = [clause.scope, entry.needs.scope()]
            .into_iter()
            .filter(|scope| !scope.books.contains(book))
            .find_map(|scope| scope.extension_in(dialect));
        let statement = pages::statement_of(self).filter(|_| book == Rulebook::PAGES);
        let lifter = sweep::lifter(self, dialect);
        let source = match (statement, lifter.or(by_extension)) {
            (Some(statement), _) => Source::Page { page: statement.page, part: statement.part },
            (None, Some(extension)) => Source::Extension(extension),
            (None, None) => clause.source.or_else(|| entry.topic.in_book(book))?,
        };
        Some(Reading {
            codes: clause.codes,
            optional: clause.force == Force::Optional || lifter.is_some(),
            inferred: book == Rulebook::PAGES && statement.is_none_or(|stated| stated.inferred),
            note: lifter.map(|_| sweep::NOTE).or(clause.note),
            source,
        })
    }

    /// The `codes` and `optional` of [`Rule::reading`], without the search for its source.
    #[doc(hidden)]
    pub fn consequence(self, dialect: Dialect) -> Option<(Codes, bool)> {
        let lifted = sweep::lifter(self, dialect).is_some();
        self.clause(dialect).map(|clause| (clause.codes, clause.force == Force::Optional || lifted))
    }

    /// The feature without which there is nothing for the rule to be about.
    #[doc(hidden)]
    pub fn needs(self) -> Feature {
        self.entry().needs
    }

    fn clause(self, dialect: Dialect) -> Option<&'static Clause> {
        let entry = self.entry();
        let clause = entry.clauses.iter().find(|clause| clause.scope.covers(dialect))?;
        (clause.force != Force::Absent && dialect.offers(entry.needs)).then_some(clause)
    }

    fn entry(self) -> &'static Entry {
        let mut index = self.index();
        let file = FILES
            .iter()
            .find(|file| index.checked_sub(file.len()).map(|rest| index = rest).is_none());
        &file.expect("`rules!` numbers every rule by its entry")[index]
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self.id())
    }
}

impl fmt::Debug for Rule {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
