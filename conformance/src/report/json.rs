//! A report as JSON.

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
