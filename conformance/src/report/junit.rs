//! A report as JUnit XML.

use std::time::Duration;

use quick_junit::{NonSuccessKind, TestCase, TestCaseStatus, TestSuite};

use super::{CaseResult, Report};
use crate::Status;
use crate::error::{Error, Result};
use crate::report::baseline::Standing;

const STALE: &str = "the baseline expects a failure that did not happen; remove the entry";

impl Report {
    pub(crate) fn junit(&self) -> Result<String> {
        let mut suite = TestSuite::new("gloracle");
        suite.add_properties([("driver", self.driver.as_str()), ("rules", self.rulebook.name())]);
        suite.add_test_cases(self.cases.iter().map(test_case));
        suite.add_test_cases(
            self.unknown_entries
                .iter()
                .map(|name| TestCase::new(name, failure(NonSuccessKind::Failure, STALE))),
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

fn test_case(case: &CaseResult) -> TestCase {
    let status = match (case.standing(), case.status) {
        (Standing::Stale, _) => failure(NonSuccessKind::Failure, STALE),
        (Standing::New, Status::Fail) => failure(NonSuccessKind::Failure, &case.note),
        (Standing::New, _) => failure(NonSuccessKind::Error, &case.note),
        (_, Status::Skip) => {
            let mut skipped = TestCaseStatus::skipped();
            skipped.set_message(&case.note);
            skipped
        }
        _ => TestCaseStatus::success(),
    };
    let mut test = TestCase::new(&case.name, status);
    test.set_classname(case.name.split('.').next().unwrap_or_default())
        .set_time(Duration::from_secs_f64(case.seconds));
    if case.status >= Status::Warn && case.standing() != Standing::New {
        test.set_system_out(&case.note);
    }
    test
}
