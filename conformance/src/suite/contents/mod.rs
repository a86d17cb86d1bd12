//! `contents.*`: what each operation leaves in every sample.

mod clears;
mod covering;
mod draws;
mod factors;
mod fit;
mod reading;
mod renewal;
mod stage;
mod states;
mod texels;
mod textures;
mod transfers;

use std::sync::LazyLock;

use factors::{Operation, Scenario, State};
use stage::Stage;

use super::builder::{Builder, Facts};
use super::{Built, Suite};
use crate::script::{Device, Script};

static DESIGN: LazyLock<Vec<Scenario>> = LazyLock::new(covering::design);

pub(super) fn add(suite: &mut Suite<'_>) {
    texels::add(suite);
    for scenario in DESIGN.iter() {
        suite
            .case(format_args!("contents.{scenario}"), |b| play(b, scenario, &[], scenario.salt()));
    }
}

/// Makes random scenarios for a campaign: any values of the factors, with several states at once
/// and several operations in a row.
pub(crate) struct Improviser<'a>(Facts<'a>);

impl<'a> Improviser<'a> {
    pub(crate) fn new(device: &'a Device, budget: u64) -> Self {
        Self(Facts::new(device, budget))
    }

    /// `below` gives a number below its argument. `None` if the device has none of those tried.
    pub(crate) fn script(&self, below: &mut dyn FnMut(usize) -> usize) -> Option<Script> {
        (0..16).find_map(|_| {
            let first = covering::random(None, below)?;
            let others: Vec<_> =
                (0..below(4)).filter_map(|_| covering::random(Some(&first), below)).collect();
            let salt = below(1 << 16) as u32;
            Builder::build(&self.0, |b| play(b, &first, &others, salt)).ok()
        })
    }
}

/// Paints an image, does the operation to it under the state, and reads everything back. Each of
/// `others` adds its state to the first, and then its operation.
fn play(b: &mut Builder<'_>, first: &Scenario, others: &[Scenario], salt: u32) -> Built {
    let mut states: Vec<_> = [first]
        .into_iter()
        .chain(others)
        .map(|it| it.state)
        .filter(|&it| it != State::Plain)
        .collect();
    states.sort();
    states.dedup_by_key(|it| if it.is_condition() { State::ConditionFailed } else { *it });
    let mut stage = Stage::new(b, first, states, salt)?;
    for scenario in [first].into_iter().chain(others) {
        stage.manner = scenario.manner;
        match scenario.operation {
            Operation::Draw => stage.draw(),
            Operation::Clear | Operation::ClearBuffer => stage.clear(scenario.operation),
            Operation::Invalidate => stage.invalidate(),
            Operation::Respecify => stage.respecify(),
            Operation::Allocate => stage.allocate(),
            Operation::Blit | Operation::Replicate | Operation::Resolve => {
                stage.blit(scenario.operation)
            }
            Operation::ScaledResolve => stage.scaled_resolve(),
            Operation::Copy => stage.copy(),
            Operation::ClearTexture => stage.clear_texture(),
            Operation::Store | Operation::Atomic => stage.store(scenario.operation),
            Operation::Read => stage.fetch(),
        }?;
        stage.read_everything()?;
    }
    Ok(())
}
