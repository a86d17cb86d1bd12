//! A report as JSON.

use serde_json::{Value, json};

use super::marks::{Mark, Marks};
use super::{Finding, Report, Status, Stop, text};

pub(crate) const OUTPUT_VERSION: u32 = 1;

impl Report {
    pub(crate) fn json(&self) -> Value {
        let totals: serde_json::Map<_, _> = self
            .totals()
            .into_iter()
            .map(|(status, number)| (status.into(), number.into()))
            .collect();
        let mut report = json!({
            "output_version": OUTPUT_VERSION,
            "driver": self.driver,
            "device": self.device,
            "caution": self.caution,
            "fail_on": self.fail_on.word(),
            "error": self.no_verdict(),
            "rules": self.rulebook.name(),
            "passed": self.passed(),
            "findings": self.ranked().into_iter().map(finding).collect::<Value>(),
        });
        if let Some(comparison) = &self.compared {
            report["comparison"] = comparison.json();
        }
        match &self.coverage {
            Some(coverage) => {
                let rules =
                    coverage.rules.iter().map(|(rule, &hits)| (rule.id().to_owned(), hits.into()));
                (report["seed"], report["calls"]) = (coverage.seed.into(), coverage.calls.into());
                report["coverage"] = Value::Object(rules.collect());
            }
            None => {
                (report["cases"], report["totals"]) =
                    ((self.cases.len() + self.unreached.len()).into(), totals.into());
                report["stale"] = self.stale().into_iter().map(|it| it.name).collect();
                report["stopped_at_first_failure"] =
                    (self.stop == Some(Stop::AtFirstFailure)).into();
                let tested = self.cases.iter().filter(|case| case.status != Status::Skip);
                let tested: Marks = tested.map(|case| Mark::of([case.name.as_str()])).collect();
                report["tested"] = tested.to_string().into();
            }
        }
        report
    }
}

fn finding(finding: &Finding) -> Value {
    json!({
        "name": finding.name,
        "title": finding.title(),
        "harm": finding.harm().word(),
        "printed": finding.printed.lines().collect::<Value>(),
        "status": finding.status().to_string(),
        "new": finding.is_new(),
        "outdated": finding.is_outdated(),
        "rule": finding.rule.map(|rule| rule.id()),
        "source": finding.rule.zip(finding.dialect).and_then(|(rule, dialect)| text::source(rule, dialect)),
        "call": finding.call.map(|call| call.to_string()),
        "observed": finding.observed,
        "allowed": finding.allowed,
        "damage": finding.damage().map(|it| {
            let [x, y, layer, sample, channel] = it.first;
            let first = json!({"x": x, "y": y, "layer": layer, "sample": sample, "channel": channel});
            json!({"first": first, "wrong": it.wrong, "read": it.read, "shape": it.shape})
        }),
        "allowed_by": finding.allowed_by.as_ref().map(|books| books.iter().map(|book| book.name()).collect::<Value>()),
        "cases": finding.cases,
        "trace": finding.short_trace().lines().collect::<Value>(),
    })
}
