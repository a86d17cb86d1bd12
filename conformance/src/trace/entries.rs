//! What was found in a trace, with repeats counted in place of listed.

use gloracle_model::{Command, Finding, Function};
use gloracle_spec::{Dialect, Rule, RuleSet, Rulebook};
use rustc_hash::FxHashMap;

/// Past this many entries of one kind, further ones are only counted.
const MOST_ENTRIES: usize = 1000;
const MOST_LINES: usize = 5;

/// What makes two things repeats of each other.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Key {
    /// A cause's name, and the format and sample count if it is about an image.
    Finding(String, Option<(u32, i32)>),
    /// The format, the sample count, the rules that are about neither of the limits, and whether
    /// the size is at fault.
    Storage(Function, u32, i32, RuleSet, bool),
    Other(Function, RuleSet),
}

#[derive(Clone, Debug)]
pub(super) struct Entry {
    /// The first few.
    pub(super) lines: Vec<u64>,
    pub(super) count: u64,
    pub(super) last_line: u64,
    pub(super) call: Command,
    pub(super) rule: Rule,
    pub(super) dialect: Dialect,
    pub(super) outcome: String,
    /// For a mistake: whether the call is known to have failed, and not just the best explanation.
    pub(super) certain: bool,
    pub(super) advice: Option<String>,
    /// What followed from it, and on which line.
    pub(super) effects: Vec<(u64, String)>,
    pub(super) finding: Option<Finding>,
    pub(super) allowed_by: Option<Vec<Rulebook>>,
}

impl Entry {
    pub(super) fn new(call: Command, rule: Rule, dialect: Dialect) -> Self {
        Self {
            lines: Vec::new(),
            count: 0,
            last_line: 0,
            call,
            rule,
            dialect,
            outcome: String::new(),
            certain: false,
            advice: None,
            effects: Vec::new(),
            finding: None,
            allowed_by: None,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Entries {
    entries: FxHashMap<Key, Entry>,
    pub(super) unlisted: u64,
}

impl Entries {
    /// Returns the entry if there is room for it, and whether this line is new to it.
    pub(super) fn add(
        &mut self,
        key: Key,
        line: u64,
        new: impl FnOnce() -> Entry,
    ) -> (Option<&mut Entry>, bool) {
        if self.entries.len() >= MOST_ENTRIES && !self.has(&key) {
            self.unlisted += 1;
            return (None, false);
        }
        let entry = self.entries.entry(key).or_insert_with(new);
        let is_new = line > entry.last_line;
        if is_new {
            entry.lines.extend((entry.lines.len() < MOST_LINES).then_some(line));
            (entry.count, entry.last_line) = (entry.count + 1, line);
        }
        (Some(entry), is_new)
    }

    /// Takes back a line that was added.
    pub(super) fn withdraw(&mut self, key: &Key, line: u64) {
        let Some(entry) = self.entries.get_mut(key) else { return };
        if entry.lines.contains(&line) || entry.last_line == line {
            entry.lines.retain(|&listed| listed != line);
            entry.count -= 1;
        }
        if entry.lines.is_empty() {
            self.entries.remove(key);
        }
    }

    pub(super) fn has(&self, key: &Key) -> bool {
        self.entries.contains_key(key)
    }

    pub(super) fn get(&mut self, key: &Key) -> Option<&mut Entry> {
        self.entries.get_mut(key)
    }

    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    /// In the order of the trace.
    pub(super) fn iter(&self) -> impl Iterator<Item = &Entry> {
        let mut entries: Vec<_> = self.entries.values().collect();
        entries.sort_by_key(|entry| (entry.lines.first().copied(), entry.rule));
        entries.into_iter()
    }

    /// Moves every entry to `other`, with a new reason.
    pub(super) fn move_to(&mut self, other: &mut Self, outcome: &str) {
        other.entries.extend(
            self.entries
                .drain()
                .map(|(key, entry)| (key, Entry { outcome: outcome.into(), ..entry })),
        );
        other.unlisted += std::mem::take(&mut self.unlisted);
    }
}
