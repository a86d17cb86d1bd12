//! What is known of one object's image: a few candidates, and the last attempt to replace it.

use alloc::vec::Vec;

use gloracle_spec::RuleSet;

use super::{Image, Origin, Parameters};
use crate::contents::Contents;
use crate::knowledge::{Maybe, No, Truth, Yes};
use crate::verdict::Call;

/// With more unchecked calls than this in a row, the older candidates are given up.
const MOST_CANDIDATES: usize = 4;

/// Whether a storage call may have run out of memory unseen, which would excuse any state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Doubt {
    None,
    /// `glGetError` has yet to tell.
    Pending,
    /// `glGetError` never will: an earlier error may have hidden this one.
    Hidden,
}

/// A storage call on an object.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Attempt {
    pub(crate) call: Call,
    pub(crate) succeeded: Truth,
    pub(crate) suspects: RuleSet,
    doubt_before: Doubt,
    queried: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Record {
    /// The image is one of these. With none, nothing is known of it.
    candidates: Vec<Image>,
    pub(crate) attempt: Option<Attempt>,
    pub(crate) doubt: Doubt,
    /// They stand here so that whatever forgets the image forgets them too.
    pub(crate) parameters: Parameters,
    /// What the last of the candidates holds.
    pub(crate) contents: Contents,
}

impl Record {
    pub(crate) const UNKNOWN: Self = Self {
        candidates: Vec::new(),
        attempt: None,
        doubt: Doubt::None,
        parameters: Parameters::UNKNOWN,
        contents: Contents::UNDEFINED,
    };

    pub(crate) fn of(image: Image) -> Self {
        let is_new = image.origin == Origin::Initial;
        let parameters = if is_new { Parameters::initial() } else { Parameters::UNKNOWN };
        Self { candidates: [image].into(), parameters, ..Self::UNKNOWN }
    }

    #[inline]
    pub(crate) fn candidates(&self) -> &[Image] {
        if self.candidates.is_empty() { &[Image::UNKNOWN] } else { &self.candidates }
    }

    pub(crate) fn candidates_mut(&mut self) -> &mut Vec<Image> {
        if self.candidates.is_empty() {
            self.candidates.push(Image::UNKNOWN);
        }
        &mut self.candidates
    }

    pub(crate) fn set_candidates(&mut self, candidates: Vec<Image>) {
        if candidates.last().map(|it| it.born) != self.attempt.map(|it| it.call.position)
            && self.attempt.is_some_and(|it| it.succeeded == Maybe)
        {
            self.contents = Contents::UNDEFINED;
        }
        self.candidates = candidates;
    }

    #[inline]
    pub(crate) fn immutable(&self) -> Truth {
        let each = self.candidates().iter().map(|image| image.immutable);
        let immutable = each.reduce(Truth::join).unwrap_or(Maybe);
        immutable.and(Truth::at_least(self.doubt != Doubt::Hidden))
    }

    /// Takes note of a storage call that leaves one of `results` if it succeeds.
    #[inline(always)]
    pub(crate) fn attempt(
        &mut self,
        call: &Call,
        succeeded: Truth,
        suspects: RuleSet,
        results: &[Image],
    ) {
        let doubt_before = self.doubt;
        self.attempt =
            Some(Attempt { call: *call, succeeded, suspects, doubt_before, queried: false });
        match succeeded {
            No => return,
            Yes => {
                self.candidates.clear();
                self.doubt = Doubt::Pending;
            }
            Maybe => {
                if self.candidates_mut().len() > MOST_CANDIDATES {
                    self.candidates = [Image::UNKNOWN].into();
                }
                self.doubt = self.doubt.max(Doubt::Pending);
            }
        }
        self.candidates.extend_from_slice(results);
        self.contents = Contents::NEW;
    }

    /// Takes note of a query. Gives the last attempt's position if no query has shown it before.
    pub(crate) fn note_query(&mut self) -> Option<u64> {
        let attempt = self.attempt.as_mut().filter(|attempt| !attempt.queried)?;
        attempt.queried = true;
        Some(attempt.call.position)
    }

    /// Learns how the attempt at `position` ended, if it is still the last one and was in doubt.
    #[inline]
    pub(crate) fn settle(&mut self, position: u64, succeeded: bool) {
        let Some(attempt) = &mut self.attempt else { return };
        if attempt.call.position == position && attempt.succeeded == Maybe {
            attempt.succeeded = succeeded.into();
            self.doubt = if succeeded { Doubt::None } else { attempt.doubt_before };
            self.candidates.retain(|image| (image.born == position) == succeeded);
            if !succeeded {
                self.contents = Contents::UNDEFINED;
            }
        }
    }
}
