//! A judged trace, as text and as JSON.

use std::fmt;

use gloracle_spec::{Rule, Rulebook};
use serde_json::{Value, json};

use super::entries::{Entries, Entry};
use super::identity::Judgement;
use crate::report::text::{self, Block, count, join, wrap};

/// How many entries of one kind the text shows. The JSON has all.
const MOST_SHOWN: usize = 20;
const THREADS: &str =
    "the dump seems to be of several threads, and does not say which made each call";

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
            (any_violation && !self.captured && self.outside_calls > 0, "if the trace starts in the middle of a program, pass --excerpt".into()),
            (self.contextless_calls > 0, format!("{} made with no current context, and not judged", count(self.contextless_calls, "call"))),
        ];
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
        });
        for (name, _, entries) in self.sections() {
            report[name] = entries.iter().map(|entry| entry.json(file)).collect();
        }
        report
    }

    pub(crate) fn write(&self, out: &mut impl fmt::Write, file: &str) -> fmt::Result {
        for (_, kind, entries) in self.sections() {
            for entry in entries.iter().take(MOST_SHOWN) {
                writeln!(
                    out,
                    "{file}:{}: {kind}{}\n{}",
                    entry.lines[0],
                    entry.repeats(),
                    entry.block()
                )?;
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
    entries.iter().map(|entry| (entry.lines[0], entry.rule))
}

impl Entry {
    fn repeats(&self) -> String {
        match self.count {
            0 | 1 => String::new(),
            times => format!(
                ", {times} times (lines {}{})",
                join(&self.lines),
                if times > self.lines.len() as u64 { ", …" } else { "" }
            ),
        }
    }

    fn outcome(&self) -> Option<String> {
        let guess = self.finding.is_none() && !self.certain && self.outcome.starts_with("fails");
        Some(format!("{}{}", if guess { "most likely " } else { "" }, self.outcome))
            .filter(|it| !it.is_empty())
    }

    fn block(&self) -> Block {
        let mut block = Block::default();
        let finding = self.finding.as_ref();
        block.add_some(
            "after",
            finding.and_then(|it| it.storage).map(|(line, call)| format!("{call}  # line {line}")),
        );
        block.add("call", self.call);
        if let Some(finding) = finding {
            let place = if finding.observed_at == finding.position {
                String::new()
            } else {
                format!(" (line {})", finding.observed_at)
            };
            block.add("observed", format_args!("{}{place}", finding.observed));
            block.add("allowed", &finding.allowed);
        }
        block.add_some(if finding.is_some() { "but" } else { "outcome" }, self.outcome());
        block.add_rule(self.rule, self.dialect);
        block.add_some("allowed by", self.allowed_by.as_deref().map(text::other_rulebooks));
        self.effects
            .iter()
            .for_each(|(line, effect)| block.add("so", format_args!("line {line}: {effect}")));
        block.add_some("fix", self.advice.as_ref());
        block
    }

    fn json(&self, file: &str) -> Value {
        let finding = self.finding.as_ref();
        json!({
            "file": file,
            "line": self.lines[0],
            "lines": self.lines,
            "count": self.count,
            "call": self.call.to_string(),
            "rule": self.rule.id(),
            "source": text::source(self.rule, self.dialect),
            "observed": finding.map(|it| &it.observed),
            "observed_line": finding.map(|it| it.observed_at),
            "allowed": finding.map(|it| &it.allowed),
            "allowed_by": self.allowed_by.as_ref().map(|books| books.iter().map(|book| book.name()).collect::<Value>()),
            "outcome": self.outcome(),
            "effects": self.effects.iter().map(|(line, effect)| json!({"line": line, "effect": effect})).collect::<Value>(),
            "fix": self.advice,
        })
    }
}
