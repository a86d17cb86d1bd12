//! A judged trace, as text and as JSON.

mod entry;

use std::fmt;

use gloracle_spec::{Rule, Rulebook};
use serde_json::{Value, json};

use super::entries::{Entries, Entry};
use super::forgotten::Forgotten;
use super::identity::Judgement;
use super::javascript::Reading;
use super::position::line_of;
use super::sources::Sources;
use crate::report::text::{Block, count, join, wrap};

/// How many entries of one kind the text shows. The JSON has all.
const MOST_SHOWN: usize = 20;
const MOST_LOSSES_SHOWN: usize = 6;
const THREADS: &str =
    "the dump seems to be of several threads, and does not say which made each call";

/// How many calls something holds of, and the first few of them.
#[derive(Clone, Debug, Default)]
pub(super) struct Tally {
    count: u64,
    positions: Vec<u64>,
}

impl Tally {
    pub(super) fn add(&mut self, position: u64) {
        self.count += 1;
        self.positions.extend((self.positions.len() < 5).then_some(position));
    }

    pub(super) fn withdraw(&mut self, position: u64) {
        if let Some(index) = self.positions.iter().position(|&listed| listed == position) {
            self.positions.remove(index);
            self.count -= 1;
        }
    }

    fn note(&self, what: &str) -> Option<String> {
        (self.count > 0).then(|| format!("{}: {what}", lines(&self.positions, self.count)))
    }
}

/// `line 4`, or `lines 4, 9, …` for the first positions of `count`.
fn lines(positions: &[u64], count: u64) -> String {
    let mut lines: Vec<_> = positions.iter().copied().map(line_of).collect();
    lines.sort_unstable();
    let more = if count > positions.len() as u64 { ", …" } else { "" };
    format!("line{} {}{more}", if count == 1 { "" } else { "s" }, join(lines))
}

/// What [`TraceCheck`](crate::TraceCheck) found. It prints as the command line prints it.
#[derive(Clone, Debug, Default)]
pub struct TraceReport {
    pub(super) calls: u64,
    pub(super) gl_calls: u64,
    pub(super) outside_calls: u64,
    pub(super) contextless_calls: u64,
    pub(super) storage_calls: u64,
    pub(super) judged: u64,
    pub(super) violations: Entries,
    pub(super) warnings: Entries,
    pub(super) mistakes: Entries,
    pub(super) risks: Entries,
    /// The rulebook of each kind of context that was judged, why that one, and any excuse.
    rules: Vec<(Rulebook, &'static str, Option<&'static str>)>,
    /// Refusals that the program looked at and coped with.
    pub(super) probes: Tally,
    /// Calls whose order against another thread's is unknown, and matters.
    races: Tally,
    /// Messages that are about nothing in the model.
    pub(super) other_messages: Tally,
    pub(super) forgotten: Forgotten,
    pub(super) sources: Sources,
    /// If the trace is JavaScript, what had to be assumed to read it.
    pub(super) script: Option<Reading>,
    /// What was taken from a device report.
    pub(super) device: Option<String>,
    pub(super) cut_off: Option<u64>,
    /// Whether `apitrace` said that a binary trace is cut off.
    pub(super) truncated: bool,
    pub(super) captured: bool,
    /// Whether it shows a call that a dump without `-v` leaves out.
    pub(super) verbose: bool,
    pub(super) version_unknown: bool,
    pub(super) maybe_threads: bool,
    threads_mixed: bool,
}

impl TraceReport {
    /// How many calls were read.
    pub fn calls(&self) -> u64 {
        self.calls
    }

    /// How many storage calls had their outcome observed and judged.
    pub fn judged(&self) -> u64 {
        self.judged
    }

    /// What the driver did wrong: the first line and the rule of each kind.
    pub fn violations(&self) -> impl Iterator<Item = (u64, Rule)> {
        lines_and_rules(&self.violations)
    }

    /// The application's calls that must fail, or did.
    pub fn mistakes(&self) -> impl Iterator<Item = (u64, Rule)> {
        lines_and_rules(&self.mistakes)
    }

    /// The application's calls that another conforming device may refuse.
    pub fn risks(&self) -> impl Iterator<Item = (u64, Rule)> {
        lines_and_rules(&self.risks)
    }

    pub(super) fn note_rules(&mut self, judgement: &Judgement) {
        let rules = (judgement.dialects[0].rulebook(), judgement.origin, judgement.excuse);
        if let Err(place) = self.rules.binary_search(&rules) {
            self.rules.insert(place, rules);
        }
    }

    /// The calls at these positions overlapped, so what was found from the first on is not known.
    pub(super) fn note_race(&mut self, first: u64, second: u64) {
        self.races.add(second);
        for entries in [&mut self.violations, &mut self.mistakes, &mut self.warnings] {
            entries.withdraw_since(first);
        }
    }

    /// Keeps the sources from growing with the trace.
    pub(super) fn prune_sources(&mut self) {
        if self.sources.is_full() {
            let all = [&self.violations, &self.mistakes, &self.risks, &self.warnings];
            self.sources.prune(all.into_iter().flat_map(Entries::iter).flat_map(Entry::shown));
        }
    }

    /// Calls may have been put down to the wrong context.
    pub(super) fn doubt_everything(&mut self) {
        self.violations.move_to(&mut self.warnings, THREADS);
        self.mistakes.move_to(&mut self.warnings, THREADS);
        (self.judged, self.threads_mixed) = (0, true);
    }

    fn notes(&self) -> Vec<String> {
        let mut notes: Vec<_> = self
            .rules
            .iter()
            .filter_map(|it| Some(format!("a context was not judged: {}", it.2?)))
            .collect();
        notes.extend(self.cut_off.map(|line| {
            format!("warning: the trace is cut off in line {line}, and is judged up to there")
        }));
        let any_violation = self.violations.len() > 0;
        let terse = !self.verbose
            && (self.version_unknown || (self.captured && self.judged < self.storage_calls));
        let others = [
            (self.truncated, "warning: the trace is cut off, and is judged up to there".to_owned()),
            (terse, "`apitrace dump -v` keeps the version, the extensions and each glGetError that found nothing; without -v little can be judged".into()),
            (self.threads_mixed || (self.maybe_threads && any_violation), "if the program uses several threads, dump with `--thread-ids`, or give gloracle the .trace file itself".into()),
            (any_violation && !self.captured && self.script.is_none() && self.outside_calls > 0, "if the trace starts in the middle of a program, pass --excerpt".into()),
            (self.contextless_calls > 0, format!("{} made with no current context, and not judged", count(self.contextless_calls, "call"))),
        ];
        notes.extend(self.script.iter().flat_map(Reading::notes));
        notes.extend(self.probes.note(
            "refused, but the program looked and did something else, so this is taken for a probe",
        ));
        notes.extend(self.other_messages.note("a message about something outside the model"));
        notes.extend(self.races.note(
            "overlapped another thread's call on the same object, so the objects are unknown from there",
        ));
        notes.extend(others.into_iter().filter(|(applies, _)| *applies).map(|(_, note)| note));
        notes
    }

    fn sections(&self) -> [(&'static str, &'static str, &Entries); 4] {
        [
            ("violations", "driver violation", &self.violations),
            ("mistakes", "application mistake", &self.mistakes),
            ("risks", "portability risk", &self.risks),
            ("warnings", "warning", &self.warnings),
        ]
    }

    pub(crate) fn json(&self, file: &str) -> Value {
        let mut report = json!({
            "calls": self.calls,
            "storage_calls": self.storage_calls,
            "judged": self.judged,
            "unjudged": self.storage_calls.saturating_sub(self.judged),
            "outside_calls": self.outside_calls,
            "rules": self.rules.iter().map(|it| it.0.name()).collect::<Value>(),
            "notes": self.notes(),
            "probes": self.probes.count,
            "forgotten": self.forgotten.losses().into_iter().map(|loss| json!({
                "file": file,
                "line": line_of(loss.position),
                "count": loss.count,
                "function": loss.function,
                "what": loss.what,
            })).collect::<Value>(),
        });
        for (name, _, entries) in self.sections() {
            report[name] = entries.iter().map(|entry| self.entry_json(entry, file)).collect();
        }
        report
    }

    pub(crate) fn write(&self, out: &mut impl fmt::Write, file: &str) -> fmt::Result {
        for (_, kind, entries) in self.sections() {
            for entry in entries.iter().take(MOST_SHOWN) {
                let repeats = match entry.count {
                    0 | 1 => String::new(),
                    times => format!(", {times} times ({})", lines(&entry.positions, times)),
                };
                let line = line_of(entry.first());
                writeln!(out, "{file}:{line}: {kind}{repeats}\n{}", self.entry_block(entry))?;
            }
            let more = entries.len().saturating_sub(MOST_SHOWN) as u64 + entries.unlisted;
            if more > 0 {
                writeln!(out, "… and {more} more of this kind; --format json lists up to 1000\n")?;
            }
        }
        let rules: Vec<_> =
            self.rules.iter().map(|(book, origin, _)| format!("{book} ({origin})")).collect();
        writeln!(
            out,
            "{file}: {}",
            join(self.sections().map(|(_, kind, entries)| count(entries.len(), kind)))
        )?;
        let mut block = Block::default();
        block.add(
            "rules",
            if rules.is_empty() { "none was needed".into() } else { rules.join("; ") },
        );
        block.add_some("device", self.device.as_ref());
        block.add(
            "read",
            format_args!(
                "{}, {} of them outside the model",
                count(self.calls, "call"),
                self.outside_calls
            ),
        );
        let unseen = self.storage_calls.saturating_sub(self.judged);
        let rest = if unseen > 0 {
            format!("; the outcome of {unseen} could not be judged")
        } else {
            String::new()
        };
        block.add(
            "judged",
            format_args!("{} of {}{rest}", self.judged, count(self.storage_calls, "storage call")),
        );
        let losses = self.forgotten.losses();
        for loss in losses.iter().take(MOST_LOSSES_SHOWN) {
            let (what, place) = (loss.what.join("; "), lines(&[loss.position], loss.count));
            block.add("forgot", format_args!("{what}, after {} ({place})", loss.function));
        }
        if let Some(more @ 1..) = losses.len().checked_sub(MOST_LOSSES_SHOWN) {
            let more = count(more, "more function");
            block.add("forgot", format_args!("something after {more}; --format json lists all"));
        }
        write!(out, "{block}")?;
        self.notes().iter().try_for_each(|note| writeln!(out, "  {}", wrap(note, 2)))
    }
}

impl fmt::Display for TraceReport {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(out, "trace")
    }
}

fn lines_and_rules(entries: &Entries) -> impl Iterator<Item = (u64, Rule)> {
    entries.iter().map(|entry| (line_of(entry.first()), entry.rule))
}
