//! The error flags (GL 4.6 §2.3.1).
//!
//! A context has one flag or several. A call raises at most one error; the first error is never
//! lost, later ones may be, and several flags are returned in any order. So the model keeps no
//! flags, but the calls that may have set one.

mod reading;

use alloc::vec::Vec;

use gloracle_spec::{Codes, RuleSet};

pub(crate) use reading::{SMALL_IMAGE_BYTES, read};

use crate::checks::{ANY_ERROR, Checks};
use crate::knowledge::No;
use crate::rule_table::RuleTable;
use crate::state::{Objects, Slot};
use crate::verdict::Call;
use crate::{Finding, Refusal, Storage};

/// Beyond this many, suspects are lumped together.
const MOST_SUSPECTS: usize = 16;
const MOST_EXCUSES: usize = 64;

/// A call that may have set a flag, or several such calls that are no longer told apart.
#[derive(Clone, Copy, Debug)]
struct Suspect {
    position: u64,
    /// `None` for several calls, or for one outside the model.
    known: Option<KnownCall>,
    codes: Codes,
    /// How many errors may still come from it.
    calls: u64,
    /// Whether an error that was returned may have been this one's, or have hidden it.
    hidden: bool,
}

#[derive(Clone, Copy, Debug)]
struct KnownCall {
    call: Call,
    checks: Checks,
    slot: Option<Slot>,
}

impl Suspect {
    fn absorb(&mut self, other: &Self) {
        (self.known, self.codes) = (None, self.codes | other.codes);
        self.calls += other.calls;
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct ErrorFlags {
    suspects: Vec<Suspect>,
    /// If not empty, the first error is one of these and has yet to be returned.
    owed: Codes,
    /// The position of the last `glGetError`.
    last_read: u64,
    since_read: SinceRead,
    /// The storage calls that may have run out of memory, oldest first.
    allocations: Vec<(u64, Slot)>,
    /// Findings that one of those calls, named by its position, would excuse.
    excuses: Vec<(u64, Finding)>,
    /// The largest image asked for since the flags were last seen clear, in bytes.
    largest_request: u64,
}

/// The calls since the last `glGetError`.
#[derive(Clone, Debug, Default)]
struct SinceRead {
    calls: u64,
    storage_calls: u64,
    /// How many of those a query has shown the outcome of already.
    queried: u64,
    last_position: u64,
    /// The call to blame for an error that nothing explains: the last storage call, or the last.
    blamed: Option<(Call, Option<Slot>)>,
}

impl SinceRead {
    fn unseen(&self) -> u64 {
        self.storage_calls - self.queried
    }
}

impl ErrorFlags {
    /// Whether a query that shows the storage call at `position` comes before its `glGetError`.
    pub(crate) fn note_query(&mut self, position: u64) -> bool {
        let first = position > self.last_read && self.since_read.unseen() > 0;
        self.since_read.queried += u64::from(first);
        first
    }

    #[inline]
    pub(crate) fn note(
        &mut self,
        rules: &RuleTable,
        call: &Call,
        checks: &Checks,
        slot: Option<Slot>,
    ) {
        if self.since_read.storage_calls == 0 {
            self.since_read.blamed = Some((*call, slot));
        }
        self.note_checks(rules, call, checks, slot);
    }

    #[inline]
    pub(crate) fn note_storage(
        &mut self,
        rules: &RuleTable,
        call: &Call,
        checks: &Checks,
        slot: Option<Slot>,
    ) {
        self.since_read.blamed = Some((*call, slot));
        self.since_read.storage_calls += u64::from(checks.unmodelled.is_empty());
        self.note_checks(rules, call, checks, slot);
    }

    /// Takes note of a call that asked for this much memory.
    #[inline]
    pub(crate) fn note_request(&mut self, bytes: u64) {
        self.largest_request = self.largest_request.max(bytes);
    }

    /// Takes note of a storage call that may have made an image.
    #[inline]
    pub(crate) fn note_allocation(
        &mut self,
        objects: &Objects,
        position: u64,
        slot: Slot,
        bytes: u64,
    ) {
        self.note_request(bytes);
        if self.allocations.last().is_some_and(|last| last.1 == slot) {
            self.allocations.pop();
        } else if self.allocations.len() > MOST_SUSPECTS
            && self.allocations.len() > 2 * objects.len()
        {
            // Only an object's last call matters, so memory stays proportional to the objects.
            let mut seen = alloc::collections::BTreeSet::new();
            self.allocations.reverse();
            self.allocations.retain(|&(_, slot)| objects.is_live(slot) && seen.insert(slot));
            self.allocations.reverse();
        }
        self.allocations.push((position, slot));
    }

    #[inline]
    pub(crate) fn note_outside(&mut self, position: u64) {
        self.since_read.calls += 1;
        self.since_read.last_position = position;
        match self.suspects.last_mut() {
            Some(last) if last.known.is_none() && last.codes == ANY_ERROR => last.calls += 1,
            _ => self.push(Suspect {
                position,
                known: None,
                codes: ANY_ERROR,
                calls: 1,
                hidden: false,
            }),
        }
    }

    #[inline(always)]
    fn note_checks(&mut self, rules: &RuleTable, call: &Call, checks: &Checks, slot: Option<Slot>) {
        self.since_read.calls += 1;
        self.since_read.last_position = call.position;
        let codes = checks.failures(rules);
        if codes.is_empty() {
            return;
        }
        let known = Some(KnownCall { call: *call, checks: *checks, slot });
        let suspect = Suspect { position: call.position, known, codes, calls: 1, hidden: false };
        if checks.passed() == No && self.owed.is_empty() {
            // The first error is this call's, unless an earlier suspect did fail.
            self.owed = self.possible() | codes;
            self.suspects.push(suspect);
        } else {
            self.push(suspect);
        }
    }

    #[inline]
    fn push(&mut self, suspect: Suspect) {
        let full = self.suspects.len() >= MOST_SUSPECTS;
        match self.suspects.last_mut() {
            Some(last) if full && last.known.is_none() => last.absorb(&suspect),
            _ if full => self.suspects.push(Suspect { known: None, ..suspect }),
            _ => self.suspects.push(suspect),
        }
    }

    #[inline]
    fn possible(&self) -> Codes {
        self.suspects.iter().fold(Codes::NONE, |codes, suspect| codes | suspect.codes)
    }

    /// What `glGetError` may return, `GL_OUT_OF_MEMORY` aside.
    pub(crate) fn allowed(&self) -> Codes {
        let may_be_clear = self.owed.is_empty() && self.must_have_failed().next().is_none();
        self.possible() | if may_be_clear { Codes::NO_ERROR } else { Codes::NONE }
    }

    /// The calls since the last `glGetError` that broke a rule.
    fn must_have_failed(&self) -> impl Iterator<Item = &KnownCall> {
        let recent = self.suspects.iter().filter(|suspect| suspect.position > self.last_read);
        recent
            .filter_map(|suspect| suspect.known.as_ref())
            .filter(|known| known.checks.passed() == No)
    }

    /// Holds a finding back until `glGetError` shows that the call at `position` had memory.
    pub(crate) fn excuse(&mut self, position: u64, finding: Finding) {
        if self.excuses.len() < MOST_EXCUSES {
            self.excuses.push((position, finding));
        }
    }

    pub(crate) fn excused(&self) -> impl Iterator<Item = &Finding> {
        self.excuses.iter().map(|(_, finding)| finding)
    }

    pub(crate) fn cause_of(&self, rules: &RuleTable, error: u32) -> Option<Refusal> {
        let candidates = self.suspects.iter().filter(|suspect| suspect.codes.contains(error));
        let alone = candidates.clone().count() == 1;
        let refusals =
            candidates.filter(|suspect| suspect.position > self.last_read).filter_map(|suspect| {
                let KnownCall { call, checks, .. } = suspect.known?;
                let broken = rules_giving(rules, checks.broken, error);
                let rules = if broken.is_empty() {
                    rules_giving(rules, checks.suspects(), error)
                } else {
                    broken
                };
                let certain =
                    (alone && !checks.unmodelled.contains(error)) || checks.passed() == No;
                let refusal =
                    Refusal { call: call.command, position: call.position, rules, certain };
                (!rules.is_empty()).then_some(refusal)
            });
        refusals.max_by_key(|refusal| (refusal.certain, Storage::of(&refusal.call).is_some()))
    }
}

fn rules_giving(rules: &RuleTable, among: RuleSet, error: u32) -> RuleSet {
    among.iter().filter(|&rule| rules.codes(rule.into()).contains(error)).collect()
}
