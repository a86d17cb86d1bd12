//! The generator, for a driver team's own property tests and fuzz targets.

use gloracle_model::{Command, Reply};
use gloracle_spec::Rulebook;

use super::dice::Dice;
use super::generator::{Generator, Terrain};
use super::triage::Triage;
use crate::error::Result;
use crate::report::baseline::{Baseline, FUZZ_PREFIX};
use crate::run::{Executor, InProcess, judge};
use crate::script::{Device, Recording, Script};
use crate::{Driver, Finding, Profile, suite};

/// The most calls that a history has, give or take one move.
const LONGEST: usize = 400;

/// A random sequence of calls, the same kind that `gloracle fuzz` makes.
///
/// It holds only the choices, and becomes calls for whichever device it is played on. With the
/// features of those names it implements `Arbitrary` of `arbitrary`, `proptest` and `quickcheck`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct History {
    choices: Vec<u8>,
}

impl History {
    /// Any bytes will do. Fewer and smaller ones make a shorter and plainer history.
    pub fn from_bytes(choices: &[u8]) -> Self {
        Self { choices: choices.into() }
    }

    /// Makes the calls on a driver of this profile, and returns each with its reply.
    pub fn record(
        &self,
        driver: &mut dyn Driver,
        profile: &Profile,
        rulebook: Rulebook,
    ) -> Result<Vec<(Command, Reply)>> {
        let script = self.script(&Device::new(profile.clone(), rulebook));
        let outcome = InProcess::new(driver).execute(&script, true)?;
        Ok(Recording::of(&script, outcome.replies).calls)
    }

    /// Makes the calls on a driver of this profile, and returns what it did wrong, under the
    /// names that a campaign gives.
    pub fn check(
        &self,
        driver: &mut dyn Driver,
        profile: &Profile,
        rulebook: Rulebook,
    ) -> Result<Vec<Finding>> {
        let device = Device::new(profile.clone(), rulebook);
        let script = self.script(&device);
        let mut executor = InProcess::new(driver);
        let findings =
            judge(&device, &script, executor.execute(&script, script.fresh_context)?).findings;
        let baseline = Baseline::default();
        let mut triage = Triage::new(&device, &baseline);
        let causes = super::new_causes(&mut executor, &mut triage, script, findings)?;
        let named = |finding: Finding| Finding {
            name: format!("{FUZZ_PREFIX}{}", finding.name),
            unexpected: 1,
            ..finding
        };
        Ok(causes.into_iter().filter(|finding| finding.status().is_failure()).map(named).collect())
    }

    pub(crate) fn script(&self, device: &Device) -> Script {
        let (budget, mut dice) = (suite::DEFAULT_BUDGET, Dice::Bytes(&self.choices));
        let about_samples = dice
            .one_in(4)
            .then(|| suite::Improviser::new(device, budget).script(&mut |bound| dice.below(bound)));
        about_samples.flatten().unwrap_or_else(|| {
            Generator::history(&Terrain::new(device, budget), &mut dice, LONGEST)
        })
    }
}
