//! The words that the catalogue is written in.

use crate::dialect::Scope;
use crate::rulebook::{EVERY_BOOK, WEBGL};
use crate::{Codes, Source};

pub(super) const ENUM: Codes = Codes::INVALID_ENUM;
pub(super) const VALUE: Codes = Codes::INVALID_VALUE;
pub(super) const OPERATION: Codes = Codes::INVALID_OPERATION;
pub(super) const ALWAYS: Scope = EVERY_BOOK.only();

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Force {
    Required,
    Optional,
    Absent,
}

/// What a rule means in the dialects of one scope.
pub(super) struct Clause {
    pub(super) scope: Scope,
    pub(super) force: Force,
    pub(super) codes: Codes,
    pub(super) note: Option<&'static str>,
    /// Where it stands, if not at the rule's topic.
    pub(super) source: Option<Source>,
}

/// Breaking the rule must give one of `codes`.
pub(super) const fn fails(scope: Scope, codes: Codes) -> Clause {
    Clause { scope, force: Force::Required, codes, note: None, source: None }
}

/// Breaking the rule may give one of `codes`, or pass.
pub(super) const fn may_fail(scope: Scope, codes: Codes) -> Clause {
    Clause { scope, force: Force::Optional, codes, note: None, source: None }
}

/// The rule binds the driver, so there is no code for breaking it.
pub(super) const fn holds(scope: Scope) -> Clause {
    fails(scope, Codes::NONE)
}

/// [`fails`] in WebGL, by the section with this heading in that version's specification.
pub(super) const fn webgl(version: u8, heading: &'static str, codes: Codes) -> Clause {
    Clause { source: Some(Source::WebGl { version, heading }), ..fails(WEBGL.only(), codes) }
}

/// The rule is dropped here, whatever a later clause says.
pub(super) const fn absent(scope: Scope) -> Clause {
    Clause { scope, force: Force::Absent, codes: Codes::NONE, note: None, source: None }
}

impl Clause {
    pub(super) const fn because(mut self, note: &'static str) -> Self {
        self.note = Some(note);
        self
    }
}
