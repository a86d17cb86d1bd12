//! One entry of a report, as text and as JSON.

use gloracle_model::Command;
use serde_json::{Value, json};

use super::TraceReport;
use crate::report::damage::extent;
use crate::report::text::{self, Block};
use crate::trace::entries::{Entry, Subject};
use crate::trace::javascript;
use crate::trace::position::line_of;

impl TraceReport {
    /// A call as the program has it.
    fn spell(&self, position: u64, call: &Subject) -> String {
        match (self.sources.of(position).and_then(|source| source.text.as_ref()), call) {
            (Some(text), _) | (None, Subject::Text(text)) => text.clone(),
            (None, Subject::Modelled(command)) => command.to_string(),
        }
    }

    /// A sentence with the names of the program's language.
    fn translate(&self, text: &str) -> String {
        if self.script.is_some() { javascript::respell(text) } else { text.into() }
    }

    fn frames(&self, position: u64) -> &[String] {
        self.sources.of(position).map_or(&[], |source| &source.frames)
    }

    fn outcome(&self, entry: &Entry) -> Option<String> {
        let outcome = match entry.outcome.split_once(" is ") {
            _ if !entry.is_guess => entry.outcome.clone(),
            Some((subject, status)) => format!("{subject} is most likely {status}"),
            None => format!("most likely {}", entry.outcome),
        };
        (!outcome.is_empty()).then(|| self.translate(&outcome))
    }

    pub(super) fn entry_block(&self, entry: &Entry) -> Block {
        let (mut block, finding) = (Block::default(), entry.finding.as_ref());
        for (position, call) in cited(entry) {
            let spelled = self.spell(position, &Subject::Modelled(call));
            let frame = self.frames(position).first().map(|it| format!(", {it}"));
            let (line, frame) = (line_of(position), frame.unwrap_or_default());
            block.add("after", format_args!("{spelled}  # line {line}{frame}"));
        }
        block.add("call", self.spell(entry.first(), &entry.call));
        for (index, frame) in self.frames(entry.first()).iter().enumerate() {
            block.add(if index == 0 { "at" } else { "from" }, frame);
        }
        if let Some(finding) = finding {
            let place = match line_of(finding.observed_at) {
                line if line == line_of(finding.position) => String::new(),
                line => format!(" (line {line})"),
            };
            block.add("observed", format_args!("{}{place}", finding.observed));
            block.add("allowed", &finding.allowed);
            block.add_some("damage", finding.damage.as_deref().map(extent));
        }
        block.add_some(if finding.is_some() { "but" } else { "outcome" }, self.outcome(entry));
        block.add_some("because", entry.story.because.as_deref().map(|it| self.translate(it)));
        block.add_rule(entry.rule, entry.dialect);
        block.add_some("allowed by", entry.allowed_by.as_deref().map(text::other_rulebooks));
        for (position, effect) in &entry.effects {
            block
                .add("so", format_args!("line {}: {}", line_of(*position), self.translate(effect)));
        }
        block.add_some("fix", entry.story.fix.as_deref().map(|it| self.translate(it)));
        block
    }

    pub(super) fn entry_json(&self, entry: &Entry, file: &str) -> Value {
        let finding = entry.finding.as_ref();
        let after = cited(entry).map(|(position, call)| {
            json!({
                "line": line_of(position),
                "call": self.spell(position, &Subject::Modelled(call)),
                "backtrace": self.frames(position),
            })
        });
        let effects = entry.effects.iter().map(|(position, effect)| {
            json!({"line": line_of(*position), "effect": self.translate(effect)})
        });
        let allowed_by = entry.allowed_by.as_ref().map(|books| books.iter().map(|it| it.name()));
        json!({
            "file": file,
            "line": line_of(entry.first()),
            "lines": entry.positions.iter().copied().map(line_of).collect::<Value>(),
            "count": entry.count,
            "call": self.spell(entry.first(), &entry.call),
            "backtrace": self.frames(entry.first()),
            "after": after.collect::<Value>(),
            "rule": entry.rule.id(),
            "source": text::source(entry.rule, entry.dialect),
            "observed": finding.map(|it| &it.observed),
            "observed_line": finding.map(|it| line_of(it.observed_at)),
            "allowed": finding.map(|it| &it.allowed),
            "damage": finding.and_then(|it| it.damage.as_deref()).map(extent),
            "allowed_by": allowed_by.map(Value::from_iter),
            "outcome": self.outcome(entry),
            "because": entry.story.because.as_deref().map(|it| self.translate(it)),
            "effects": effects.collect::<Value>(),
            "fix": entry.story.fix.as_deref().map(|it| self.translate(it)),
        })
    }
}

fn cited(entry: &Entry) -> impl Iterator<Item = (u64, Command)> {
    let storage = entry.finding.as_ref().and_then(|finding| finding.storage);
    storage.into_iter().chain(entry.story.cited.iter().copied())
}
