//! For each rule, a step of the suite that puts it, and if possible no other rule, to the test.

use std::collections::BTreeMap;

use gloracle_spec::{Rule, RuleSet};

use super::Case;
use crate::script::Device;
use crate::vector::expectations;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Witness {
    pub(crate) case: usize,
    /// Whether the step breaks no other rule.
    pub(crate) isolated: bool,
}

pub(crate) fn witnesses(device: &Device, cases: &[Case]) -> BTreeMap<Rule, Witness> {
    let mut found = BTreeMap::<Rule, Witness>::new();
    for (case, script) in cases
        .iter()
        .enumerate()
        .filter_map(|(index, case)| Some((index, case.script.as_ref().ok()?)))
    {
        for expectation in expectations(device, script) {
            let rules: RuleSet = expectation.at_stake | expectation.because;
            for rule in rules.iter() {
                let isolated = (expectation.at_stake - rule.into()).is_empty();
                if found.get(&rule).is_none_or(|old| isolated && !old.isolated) {
                    found.insert(rule, Witness { case, isolated });
                }
            }
        }
    }
    found
}
