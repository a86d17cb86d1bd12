//! Steering a campaign toward the rules that it has not reached.

use std::collections::BTreeMap;

use gloracle_spec::Rule;

use super::dice::Dice;
use super::generator::{Generator, Terrain};
use crate::report::Coverage;
use crate::script::{Device, Script};
use crate::suite::{self, Improviser};

/// Histories go unsteered for this long, which reaches most rules.
const FREE_HISTORIES: u64 = 120;
/// Most histories are short, so that findings shrink fast, and some are deep.
const LENGTHS: [usize; 8] = [40, 100, 200, 200, 400, 400, 800, 2400];

pub(super) struct Steering<'a> {
    device: &'a Device,
    budget: u64,
    terrain: Terrain<'a>,
    improviser: Improviser<'a>,
    dice: Dice<'static>,
    /// For each rule that random histories had missed, a case of the suite that reaches it.
    leads: Option<BTreeMap<Rule, Script>>,
}

impl<'a> Steering<'a> {
    pub(super) fn new(device: &'a Device, seed: u64, budget: u64) -> Self {
        Self {
            device,
            budget,
            terrain: Terrain::new(device, budget),
            improviser: Improviser::new(device, budget),
            dice: Dice::Seeded(fastrand::Rng::with_seed(seed)),
            leads: None,
        }
    }

    pub(super) fn next_script(&mut self, coverage: &Coverage) -> Script {
        // These are short, so they come to about a third of the calls.
        if !self.dice.one_in(3)
            && let Some(script) = self.improviser.script(&mut |bound| self.dice.below(bound))
        {
            return script;
        }
        let length = self.dice.pick(&LENGTHS);
        let mut script = Generator::history(&self.terrain, &mut self.dice, length);
        if coverage.histories >= FREE_HISTORIES && self.dice.one_in(4) {
            let leads =
                self.leads.get_or_insert_with(|| leads(self.device, self.budget / 2, coverage));
            let drawn = [(); 4].map(|()| leads.iter().nth(self.dice.below(leads.len())));
            // The history goes on from the lead's state, though its own names then hide the lead's.
            if let Some((_, lead)) =
                drawn.into_iter().flatten().min_by_key(|(rule, _)| coverage.rules.get(rule))
            {
                script.steps.splice(..0, lead.steps.iter().cloned());
                (script.fresh_context, script.told) =
                    (script.fresh_context || lead.fresh_context, lead.told);
            }
        }
        script
    }
}

fn leads(device: &Device, budget: u64, coverage: &Coverage) -> BTreeMap<Rule, Script> {
    // These families reach every rule, and are a small part of the suite.
    let families = [
        "rule.",
        "limit.",
        "call.",
        "object.",
        "parameter.",
        "framebuffer.",
        "blit.",
        "position.",
        "shader.",
    ];
    let cases = suite::generate(device, budget, &|name| {
        families.iter().any(|family| name.starts_with(family))
    });
    let missed = suite::witnesses(device, &cases)
        .into_iter()
        .filter(|(rule, _)| coverage.rules.get(rule) == Some(&0));
    missed
        .filter_map(|(rule, witness)| Some((rule, cases[witness.case].script.clone().ok()?)))
        .collect()
}
