//! As much of a finding in one case as a baseline needs to know it again.

use super::by_finding::entry_name;
use crate::report::marks::Mark;
use crate::report::traits::Trait;
use crate::{Finding, Status};

#[derive(Clone, Debug)]
pub(crate) struct Sighting {
    pub(crate) name: String,
    /// The finding that this one is a symptom of, if the driver has that.
    pub(super) twin: Option<String>,
    pub(super) status: Status,
    /// The traits of each finding of this name in the case.
    pub(super) occurrences: Vec<Vec<Trait>>,
    /// The case's number in its run, and its mark; neither for a campaign's finding.
    pub(super) case: Option<usize>,
    pub(super) mark: Option<Mark>,
}

impl Sighting {
    pub(super) fn outside_the_suite(finding: &Finding) -> Self {
        Self {
            name: entry_name(&finding.name),
            twin: finding.groundless_twin(),
            status: finding.status(),
            occurrences: vec![finding.traits()],
            case: None,
            mark: None,
        }
    }

    /// One for each name among the findings of a case. A second call that goes wrong under the
    /// same name, or another wrong answer, makes another mark.
    pub(crate) fn in_case(number: usize, case: &str, findings: &[Finding]) -> Vec<Self> {
        let mut sightings: Vec<Self> = Vec::new();
        for first in findings {
            if sightings.iter().any(|earlier| earlier.name == first.name) {
                continue;
            }
            let alike = || findings.iter().filter(|it| it.name == first.name);
            let facts = alike().filter(|it| it.status().is_failure()).flat_map(|it| {
                let function = it.culprit().map(|(_, call)| call.function().name());
                [function, it.symptom()].map(Option::unwrap_or_default)
            });
            sightings.push(Self {
                occurrences: alike().map(Finding::traits).collect(),
                case: Some(number),
                mark: Some(Mark::of([case, &first.name].into_iter().chain(facts))),
                ..Self::outside_the_suite(first)
            });
        }
        sightings
    }

    /// The names that it may be listed under, best first.
    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        [self.name.as_str()].into_iter().chain(self.twin.as_deref())
    }
}
