//! What is known of where calls come from: apitrace's backtraces, and the text of JavaScript calls.

use std::collections::{BTreeMap, BTreeSet};

use super::position::call_of;
use crate::error::printable;

/// Programs make their images when they start and when they are resized, so the sources of this many
/// first calls and of this many recent ones are kept, besides those that the report cites.
const KEPT: usize = 10_000;
const MOST_FRAMES: usize = 3;
const LONGEST_TEXT: usize = 200;

/// Frames in these are not the program's.
const SYSTEM_MODULES: [&str; 7] =
    ["glxtrace", "egltrace", "libGL", "libEGL", "libOpenGL", "libc.so", "libpthread"];

#[derive(Clone, Debug, Default)]
pub(super) struct Source {
    /// The program's innermost frames, each as `file:line (function)` where that is known.
    pub(super) frames: Vec<String>,
    /// The call as it is written in JavaScript.
    pub(super) text: Option<String>,
    pub(super) guessed: Guessed,
}

/// Which arguments of a call are expressions of unknown value, and were given a stand-in.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Guessed {
    pub(super) size: bool,
    pub(super) samples: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Sources {
    by_position: BTreeMap<u64, Source>,
    /// How many were left by the last pruning.
    pruned_to: usize,
}

impl Sources {
    pub(super) fn of(&self, position: u64) -> Option<&Source> {
        self.by_position.get(&call_of(position))
    }

    pub(super) fn guessed(&self, position: u64) -> Guessed {
        self.of(position).map(|source| source.guessed).unwrap_or_default()
    }

    pub(super) fn add_text(&mut self, position: u64, text: &str, guessed: Guessed) {
        let source = Source { frames: Vec::new(), text: Some(shortened(text)), guessed };
        self.by_position.insert(position, source);
    }

    /// Takes a line of a backtrace: `module: function+0x2b: file:line`, or as much as is known.
    pub(super) fn add_frame(&mut self, position: u64, line: &str) {
        let (module, rest) = line.split_once(": ").unwrap_or((line, ""));
        let module = module.rsplit(['/', '\\']).next().unwrap_or(module);
        if line == "?" || SYSTEM_MODULES.iter().any(|system| module.starts_with(system)) {
            return;
        }
        let frames = &mut self.by_position.entry(position).or_default().frames;
        let is_located = |file: &&str| {
            file.rsplit_once(':').is_some_and(|(_, number)| number.parse::<u32>().is_ok())
        };
        let (function, file) = match rest.rsplit_once(": ") {
            Some((function, file)) if is_located(&file) => (function, Some(file)),
            _ if is_located(&rest) => ("", Some(rest)),
            _ => (rest, None),
        };
        let function = function.rsplit_once("+0x").map_or(function, |(name, _)| name);
        let frame = match (file, function) {
            _ if frames.len() == MOST_FRAMES => return,
            (Some(file), "") => file.into(),
            (Some(file), _) => format!("{file} ({function})"),
            // A bare address helps only where there is nothing better.
            (None, "") if frames.is_empty() => line.into(),
            (None, "") => return,
            (None, _) => format!("{function} in {module}"),
        };
        frames.push(shortened(&frame));
    }

    pub(super) fn is_full(&self) -> bool {
        self.by_position.len() > self.pruned_to.max(2 * KEPT) + KEPT
    }

    pub(super) fn prune(&mut self, cited: impl Iterator<Item = u64>) {
        let cited: BTreeSet<_> = cited.map(call_of).collect();
        let middle = KEPT..self.by_position.len().saturating_sub(KEPT);
        let (mut index, mut room) = (0, KEPT);
        self.by_position.retain(|&position, _| {
            index += 1;
            let is_cited = room > 0 && cited.contains(&position);
            room -= usize::from(is_cited);
            is_cited || !middle.contains(&(index - 1))
        });
        self.pruned_to = self.by_position.len();
    }
}

fn shortened(text: &str) -> String {
    match text.char_indices().nth(LONGEST_TEXT) {
        Some((end, _)) => printable(&text[..end]) + "…",
        None => printable(text),
    }
}
