//! A report as JSON.

use std::io;

use serde::Serialize;
use serde_json::ser::Formatter;
use serde_json::{Value, json};

use super::{Finding, Report, text};

pub(crate) const OUTPUT_VERSION: u32 = 1;

impl Report {
    pub(crate) fn json(&self) -> Value {
        let totals: serde_json::Map<_, _> =
            self.totals().into_iter().map(|(status, number)| (status, number.into())).collect();
        let mut report = json!({
            "output_version": OUTPUT_VERSION,
            "driver": self.driver,
            "rules": self.rulebook.name(),
            "passed": self.passed(),
            "findings": self.findings.iter().map(finding).collect::<Value>(),
        });
        match &self.coverage {
            Some(coverage) => {
                let rules =
                    coverage.rules.iter().map(|(rule, &hits)| (rule.id().to_owned(), hits.into()));
                (report["seed"], report["calls"]) = (coverage.seed.into(), coverage.calls.into());
                report["coverage"] = Value::Object(rules.collect());
            }
            None => {
                (report["cases"], report["totals"]) = (self.cases.len().into(), totals.into());
                report["stale"] = self.stale().collect();
            }
        }
        report
    }
}

fn finding(finding: &Finding) -> Value {
    json!({
        "name": finding.name,
        "status": finding.status().to_string(),
        "new": finding.is_new(),
        "outdated": finding.is_outdated(),
        "rule": finding.rule.map(|rule| rule.id()),
        "source": finding.rule.zip(finding.dialect).and_then(|(rule, dialect)| text::source(rule, dialect)),
        "call": finding.call.map(|call| call.to_string()),
        "observed": finding.observed,
        "allowed": finding.allowed,
        "allowed_by": finding.allowed_by.as_ref().map(|books| books.iter().map(|book| book.name()).collect::<Value>()),
        "cases": finding.cases,
        "trace": finding.trace().lines().collect::<Value>(),
    })
}

/// JSON with a line for each member down to `depth`, and what is deeper on its parent's line.
pub(crate) fn json_to_depth(value: &impl Serialize, depth: usize) -> String {
    let mut serializer = serde_json::Serializer::with_formatter(
        Vec::new(),
        Shallow { limit: depth, depth: 0, filled: false },
    );
    value
        .serialize(&mut serializer)
        .expect("our types have string keys, and a vector takes any write");
    String::from_utf8_lossy(&serializer.into_inner()).into_owned() + "\n"
}

struct Shallow {
    limit: usize,
    depth: usize,
    filled: bool,
}

impl Shallow {
    fn open<W: io::Write + ?Sized>(&mut self, out: &mut W, bracket: &[u8]) -> io::Result<()> {
        (self.depth, self.filled) = (self.depth + 1, false);
        out.write_all(bracket)
    }

    fn member<W: io::Write + ?Sized>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        out.write_all(if first { b"" } else { b"," })?;
        self.filled = true;
        if self.depth <= self.limit { write!(out, "\n{:1$}", "", self.depth) } else { Ok(()) }
    }

    fn close<W: io::Write + ?Sized>(&mut self, out: &mut W, bracket: &[u8]) -> io::Result<()> {
        self.depth -= 1;
        if std::mem::replace(&mut self.filled, true) && self.depth < self.limit {
            write!(out, "\n{:1$}", "", self.depth)?;
        }
        out.write_all(bracket)
    }
}

impl Formatter for Shallow {
    fn begin_array<W: io::Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(out, b"[")
    }

    fn begin_array_value<W: io::Write + ?Sized>(
        &mut self,
        out: &mut W,
        first: bool,
    ) -> io::Result<()> {
        self.member(out, first)
    }

    fn end_array<W: io::Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, b"]")
    }

    fn begin_object<W: io::Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(out, b"{")
    }

    fn begin_object_key<W: io::Write + ?Sized>(
        &mut self,
        out: &mut W,
        first: bool,
    ) -> io::Result<()> {
        self.member(out, first)
    }

    fn begin_object_value<W: io::Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(if self.depth <= self.limit { b": " } else { b":" })
    }

    fn end_object<W: io::Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, b"}")
    }
}
