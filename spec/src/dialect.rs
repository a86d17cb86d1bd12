//! A rulebook with its extensions, and the conditions that tables put on one.

use crate::rulebook::Books;
use crate::{Extension, Rulebook};

/// A rulebook and the extensions that are switched on: all that decides which rules hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Dialect {
    rulebook: Rulebook,
    extensions: u128,
}

impl Dialect {
    /// A rulebook with no extension.
    pub const fn new(rulebook: Rulebook) -> Self {
        Self { rulebook, extensions: 0 }
    }

    /// Switches an extension on. One that is not written for this rulebook's API changes nothing,
    /// and none changes `pages`.
    #[must_use]
    pub fn with(mut self, extension: Extension) -> Self {
        if extension.extends(self.rulebook) {
            self.extensions |= 1 << extension as u32;
        }
        self
    }

    /// The rulebook.
    pub const fn rulebook(self) -> Rulebook {
        self.rulebook
    }

    /// Whether the extension is switched on.
    pub const fn has(self, extension: Extension) -> bool {
        self.extensions & (1 << extension as u32) != 0
    }

    /// The extensions that are switched on.
    pub fn extensions(self) -> impl Iterator<Item = Extension> {
        Extension::all().filter(move |&extension| self.has(extension))
    }
}

impl From<Rulebook> for Dialect {
    fn from(rulebook: Rulebook) -> Self {
        Self::new(rulebook)
    }
}

/// Where something holds: in these rulebooks, and in any other with one of these extensions.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scope {
    pub(crate) books: Books,
    pub(crate) extensions: &'static [Extension],
}

impl Books {
    /// These rulebooks, whatever the extensions.
    pub(crate) const fn only(self) -> Scope {
        self.or(&[])
    }

    /// These rulebooks, or any other with one of `extensions`.
    pub(crate) const fn or(self, extensions: &'static [Extension]) -> Scope {
        Scope { books: self, extensions }
    }
}

impl Scope {
    pub(crate) fn covers(self, dialect: Dialect) -> bool {
        self.books.contains(dialect.rulebook) || self.extension_in(dialect).is_some()
    }

    /// The first of the scope's extensions that the dialect has.
    pub(crate) fn extension_in(self, dialect: Dialect) -> Option<Extension> {
        self.extensions.iter().copied().find(|&extension| dialect.has(extension))
    }
}
