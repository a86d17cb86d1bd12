//! A report as JUnit XML.

use std::time::Duration;

use quick_junit::{NonSuccessKind, TestCase, TestCaseStatus, TestSuite};

use super::{CaseResult, Harm, Report};
use crate::Status;
use crate::error::{Error, Result};
use crate::report::baseline::Standing;

const STALE: &str = "the baseline expects a failure that did not happen; remove the entry";

impl Report {
    pub(crate) fn junit(&self) -> Result<String> {
        let mut suite = TestSuite::new("gloracle");
        suite.add_properties([("driver", self.driver.as_str()), ("rules", self.rulebook.name())]);
        suite.add_properties(self.device.as_deref().map(|device| ("device", device)));
        if let Some(why) = self.no_verdict() {
            suite.add_test_case(TestCase::new("the run", failure(NonSuccessKind::Error, &why)));
        }
        let mut cases: Vec<_> = self.cases.iter().collect();
        cases.sort_by_key(|case| (case.harm.is_none(), case.harm));
        suite.add_test_cases(cases.into_iter().map(|case| test_case(case, self.fail_on)));
        let unmet = self.unmet.iter().filter(|_| self.fails_by_stale());
        suite.add_test_cases(
            unmet.map(|it| TestCase::new(&it.name, failure(NonSuccessKind::Failure, STALE))),
        );
        suite.add_test_cases(
            self.unreached
                .iter()
                .map(|name| TestCase::new(name, skipped("the run stopped before it"))),
        );
        let mut report = quick_junit::Report::new("gloracle");
        report.add_test_suite(suite);
        report.to_string().map_err(Error::new)
    }
}

fn failure(kind: NonSuccessKind, message: &str) -> TestCaseStatus {
    let mut status = TestCaseStatus::non_success(kind);
    status.set_message(message);
    status
}

fn skipped(message: &str) -> TestCaseStatus {
    let mut status = TestCaseStatus::skipped();
    status.set_message(message);
    status
}

fn test_case(case: &CaseResult, fail_on: Harm) -> TestCase {
    let failing = case.harm.filter(|&harm| harm <= fail_on);
    let status = match (failing, case.standing) {
        (_, Standing::Stale) if fail_on >= Harm::Code => failure(NonSuccessKind::Failure, STALE),
        (Some(harm), _) => {
            let kind =
                if harm == Harm::Crash { NonSuccessKind::Error } else { NonSuccessKind::Failure };
            let mut status = failure(kind, &case.note);
            status.set_type(harm.word());
            status
        }
        _ if case.status == Status::Skip => skipped(&case.note),
        _ => TestCaseStatus::success(),
    };
    let mut test = TestCase::new(&case.name, status);
    test.set_classname(case.name.split('.').next().unwrap_or_default())
        .set_time(Duration::from_secs_f64(case.seconds));
    if case.status >= Status::Warn && failing.is_none() {
        test.set_system_out(&case.note);
    }
    if !case.printed.is_empty() {
        test.set_system_err(&case.printed);
    }
    test
}
