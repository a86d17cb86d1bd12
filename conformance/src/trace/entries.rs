//! What was found in a trace, with repeats counted in place of listed.

use gloracle_model::{Command, Finding, Function};
use gloracle_spec::{Dialect, Rule, RuleSet, Rulebook};
use rustc_hash::FxHashMap;

/// Past this many entries of one kind, further ones are only counted.
const MOST_ENTRIES: usize = 1000;
const MOST_POSITIONS: usize = 5;
const MOST_EFFECTS: usize = 4;

/// What makes two things repeats of each other.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Key {
    /// A cause's name, and the format and sample count if it is about an image.
    Finding(String, Option<(u32, i32)>),
    /// The format, the sample count, the rules that are about neither of the limits, and whether
    /// the size is at fault.
    Storage(Function, u32, i32, RuleSet, bool),
    /// A rule of framebuffers or of their use, and the point, format and sample count of each image
    /// that it is about.
    Images(Rule, Vec<(u32, Option<u32>, Option<i32>)>),
    Other(Function, RuleSet),
    /// A message that a browser or a driver printed.
    Message(Option<&'static str>, Rule),
}

/// The call that an entry is about.
#[derive(Clone, Debug)]
pub(super) enum Subject {
    Modelled(Command),
    Text(String),
}

/// Why a call went wrong, in terms of the program's own objects.
#[derive(Clone, Debug, Default)]
pub(super) struct Story {
    pub(super) because: Option<String>,
    /// The earlier calls that it is about, with their positions.
    pub(super) cited: Vec<(u64, Command)>,
    pub(super) fix: Option<String>,
}

#[derive(Clone, Debug)]
pub(super) struct Entry {
    /// The first few.
    pub(super) positions: Vec<u64>,
    pub(super) count: u64,
    pub(super) last: u64,
    pub(super) call: Subject,
    pub(super) rule: Rule,
    pub(super) dialect: Dialect,
    pub(super) outcome: String,
    /// Whether the outcome is only the best explanation of what the trace shows.
    pub(super) is_guess: bool,
    pub(super) story: Story,
    /// What followed from it, and where.
    pub(super) effects: Vec<(u64, String)>,
    pub(super) finding: Option<Finding>,
    pub(super) allowed_by: Option<Vec<Rulebook>>,
}

impl Entry {
    pub(super) fn new(call: Subject, rule: Rule, dialect: Dialect, outcome: String) -> Self {
        Self {
            positions: Vec::new(),
            count: 0,
            last: 0,
            call,
            rule,
            dialect,
            outcome,
            is_guess: false,
            story: Story::default(),
            effects: Vec::new(),
            finding: None,
            allowed_by: None,
        }
    }

    pub(super) fn first(&self) -> u64 {
        self.positions.first().copied().unwrap_or(self.last)
    }

    pub(super) fn has(&self, position: u64) -> bool {
        self.last == position || self.positions.contains(&position)
    }

    pub(super) fn add_effect(&mut self, position: u64, effect: impl FnOnce() -> String) {
        if self.effects.len() < MOST_EFFECTS {
            let effect = effect();
            if self.effects.iter().all(|(_, known)| *known != effect) {
                self.effects.push((position, effect));
            }
        }
    }

    /// Every position that the report shows of it.
    pub(super) fn shown(&self) -> impl Iterator<Item = u64> {
        let cited = self.story.cited.iter().map(|it| it.0);
        let storage = self.finding.as_ref().and_then(|it| it.storage).map(|it| it.0);
        cited.chain(storage).chain([self.first()])
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Entries {
    entries: FxHashMap<Key, Entry>,
    pub(super) unlisted: u64,
}

impl Entries {
    /// Returns the entry if there is room for it. A position that it has already is not counted.
    pub(super) fn add(
        &mut self,
        key: &Key,
        position: u64,
        new: impl FnOnce() -> Entry,
    ) -> Option<&mut Entry> {
        if !self.entries.contains_key(key) {
            if self.entries.len() >= MOST_ENTRIES {
                self.unlisted += 1;
                return None;
            }
            let entry = Entry { positions: Vec::new(), count: 0, last: 0, ..new() };
            self.entries.insert(key.clone(), entry);
        }
        let entry = self.entries.get_mut(key)?;
        let has_room = entry.positions.len() < MOST_POSITIONS;
        if position > entry.last || (has_room && !entry.has(position)) {
            entry.positions.extend(has_room.then_some(position));
            (entry.count, entry.last) = (entry.count + 1, entry.last.max(position));
        }
        Some(entry)
    }

    /// Takes back a position that was added.
    pub(super) fn withdraw(&mut self, key: &Key, position: u64) {
        let Some(entry) = self.entries.get_mut(key).filter(|it| it.has(position)) else { return };
        entry.positions.retain(|&listed| listed != position);
        entry.count = entry.count.saturating_sub(1);
        if entry.positions.is_empty() {
            self.entries.remove(key);
        }
    }

    /// Takes back what was first seen at `position` or later.
    pub(super) fn withdraw_since(&mut self, position: u64) {
        self.entries.retain(|_, entry| {
            entry.finding.as_ref().map_or(entry.first(), |it| it.observed_at) < position
        });
    }

    pub(super) fn has(&self, key: &Key) -> bool {
        self.entries.contains_key(key)
    }

    pub(super) fn get(&mut self, key: &Key) -> Option<&mut Entry> {
        self.entries.get_mut(key)
    }

    pub(super) fn remove(&mut self, key: &Key) -> Option<Entry> {
        self.entries.remove(key)
    }

    pub(super) fn put(&mut self, key: Key, entry: Entry) {
        if self.entries.len() < MOST_ENTRIES {
            self.entries.entry(key).or_insert(entry);
        }
    }

    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    /// In the order of the trace.
    pub(super) fn iter(&self) -> impl Iterator<Item = &Entry> {
        let mut entries: Vec<_> = self.entries.values().collect();
        entries.sort_by_key(|entry| (entry.first(), entry.rule));
        entries.into_iter()
    }

    /// The key of the latest entry about a call that is `wanted`.
    pub(super) fn latest(&self, wanted: impl Fn(&Entry) -> bool) -> Option<Key> {
        let found =
            self.entries.iter().filter(|(key, it)| !matches!(key, Key::Message(..)) && wanted(it));
        found.max_by_key(|(_, entry)| (entry.last, entry.rule)).map(|(key, _)| key.clone())
    }

    /// Moves every entry to `other`, with a reason to doubt it.
    pub(super) fn move_to(&mut self, other: &mut Self, doubt: &str) {
        let doubted = |entry| Entry { outcome: doubt.into(), is_guess: false, ..entry };
        other.entries.extend(self.entries.drain().map(|(key, entry)| (key, doubted(entry))));
        other.unlisted += std::mem::take(&mut self.unlisted);
    }
}
