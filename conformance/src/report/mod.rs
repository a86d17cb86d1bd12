//! What a run or a campaign found, and the forms that it is reported in.

pub(crate) mod baseline;
mod c_program;
mod finding;
mod html;
mod json;
mod junit;
mod sample_map;
mod status;
mod summary;
pub(crate) mod text;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use gloracle_spec::{Rule, Rulebook};

pub use finding::Finding;
pub(crate) use finding::cause_name;
pub(crate) use html::escape;
pub(crate) use json::OUTPUT_VERSION;
pub(crate) use sample_map::SampleMap;
pub(crate) use status::Death;
pub use status::Status;

use crate::error::Result;
use crate::files;
use crate::report::baseline::{Expected, Standing, result_word, standing};
use crate::script::Device;
use crate::vector::{self, Syntax};

#[derive(Clone, Debug)]
pub(crate) struct CaseResult {
    pub(crate) name: String,
    pub(crate) status: Status,
    pub(crate) expected: Option<Expected>,
    pub(crate) seconds: f64,
    /// Why it failed or was skipped, on one line.
    pub(crate) note: String,
}

impl CaseResult {
    pub(crate) fn standing(&self) -> Standing {
        standing(self.status, self.expected)
    }

    /// Its line in a results file.
    pub(crate) fn csv(&self) -> String {
        format!("{},{},{:.6}", self.name, result_word(self.status, self.expected), self.seconds)
    }
}

/// What a campaign did besides finding things.
#[derive(Clone, Debug, Default)]
pub(crate) struct Coverage {
    pub(crate) seed: u64,
    pub(crate) calls: u64,
    pub(crate) histories: u64,
    /// For each rule that the rulebook has, in how many histories it was put to the test.
    pub(crate) rules: BTreeMap<Rule, u64>,
}

/// The result of a [`Suite`](crate::Suite) or a [`Campaign`](crate::Campaign). It prints as the
/// command line prints it.
#[derive(Clone, Debug)]
pub struct Report {
    pub(crate) rulebook: Rulebook,
    /// Why that rulebook, if there is more to say than that it was asked for.
    pub(crate) rulebook_origin: &'static str,
    pub(crate) own_rulebook: Option<Rulebook>,
    pub(crate) driver: String,
    pub(crate) cases: Vec<CaseResult>,
    pub(crate) findings: Vec<Finding>,
    /// Baseline entries that name no case.
    pub(crate) unknown_entries: Vec<String>,
    pub(crate) sample_map: Option<SampleMap>,
    pub(crate) coverage: Option<Coverage>,
}

impl Report {
    pub(crate) fn new(device: &Device) -> Self {
        Self {
            rulebook: device.rulebook,
            rulebook_origin: "",
            own_rulebook: device.profile.rulebook,
            driver: device.profile.title(),
            cases: Vec::new(),
            findings: Vec::new(),
            unknown_entries: Vec::new(),
            sample_map: None,
            coverage: None,
        }
    }

    /// Whether the driver broke no rule outside the baseline, and no baseline entry is stale.
    pub fn passed(&self) -> bool {
        self.findings.iter().all(|finding| !finding.is_new()) && self.stale().next().is_none()
    }

    /// One finding for each cause, with those that the baseline expects and mere warnings.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// Each case's name and status. A campaign has no cases.
    pub fn statuses(&self) -> impl Iterator<Item = (&str, Status)> {
        self.cases.iter().map(|case| (case.name.as_str(), case.status))
    }

    pub(crate) fn stale(&self) -> impl Iterator<Item = &str> {
        let improved = self.cases.iter().filter(|case| case.standing() == Standing::Stale);
        improved
            .map(|case| case.name.as_str())
            .chain(self.unknown_entries.iter().map(String::as_str))
    }

    pub(crate) fn record(
        &mut self,
        device: &Device,
        case: CaseResult,
        findings: Vec<Finding>,
    ) -> &CaseResult {
        let known = case.standing() == Standing::Known;
        let mut counted = BTreeSet::new();
        for mut finding in findings {
            finding.set_apart_if_outdated(device);
            let place_of =
                |name: &str| self.findings.iter().position(|earlier| earlier.name == name);
            let earlier = place_of(&finding.name)
                .or_else(|| finding.groundless_twin().and_then(|name| place_of(&name)));
            let place = earlier.unwrap_or(self.findings.len());
            match self.findings.get_mut(place) {
                None => self.findings.push(finding.explained(device)),
                // The example is of a case that the baseline does not have, if there is one.
                Some(group) if !known && group.unexpected == 0 && group.name == finding.name => {
                    *group = Finding {
                        cases: std::mem::take(&mut group.cases),
                        ..finding.explained(device)
                    };
                }
                Some(_) => {}
            }
            let group = &mut self.findings[place];
            if !counted.insert(place) {
                continue;
            }
            group.cases.insert(
                if known { group.cases.len() } else { group.unexpected },
                case.name.clone(),
            );
            group.unexpected += usize::from(!known);
        }
        self.cases.push(case);
        &self.cases[self.cases.len() - 1]
    }
}

/// Saves a finding as a trace, a vector and a C program, under its name.
pub(crate) fn export(folder: &Path, device: &Device, finding: &Finding) -> Result<()> {
    let name = finding.name();
    let Some(evidence) = &finding.evidence else { return Ok(()) };
    let script = crate::script::Script { told: evidence.0.told, ..evidence.1.script() };
    let vector = vector::render(device, [(name, &script)].into_iter(), Syntax::Json)?;
    let forms = [
        ("trace", finding.standalone_trace(device)),
        ("json", vector),
        ("c", c_program::render(device, finding, evidence)),
    ];
    forms.iter().try_for_each(|(extension, text)| {
        files::write(&folder.join(format!("{name}.{extension}")), text)
    })
}
