//! Sharing a campaign's calls among the three sources of its histories.

use std::collections::BTreeMap;

use super::dice::Dice;
use super::generator::{Generator, Terrain};
use crate::report::baseline::Baseline;
use crate::script::{Device, Script};
use crate::suite::{self, Improviser};

/// The suite takes a moment to build, which a campaign of fewer calls than this is spared.
const CALLS_BEFORE_CASES: usize = 10_000;
const LONGEST_TURN: usize = 50_000;
/// Most histories are short, so that findings shrink fast, and some are deep.
const LENGTHS: [usize; 8] = [40, 100, 200, 200, 400, 400, 800, 2400];

#[derive(Clone, Copy, PartialEq)]
enum Source {
    Random,
    Contents,
    /// The suite's cases reach corners that chance seldom does.
    Cases,
}

/// In twentieths of the calls.
const SHARES: [(Source, usize); 3] =
    [(Source::Random, 9), (Source::Contents, 6), (Source::Cases, 5)];

pub(super) struct Steering<'a> {
    device: &'a Device,
    baseline: &'a Baseline,
    budget: u64,
    terrain: Terrain<'a>,
    improviser: Improviser<'a>,
    dice: Dice<'static>,
    /// By source.
    calls: [usize; 3],
    /// Whose turn it is, and up to how many calls in all.
    turn: (Source, usize),
    /// The cases that have not been drawn in this round, by family.
    deck: Vec<Vec<Script>>,
    rounds: u32,
}

impl<'a> Steering<'a> {
    pub(super) fn new(device: &'a Device, baseline: &'a Baseline, seed: u64, budget: u64) -> Self {
        Self {
            device,
            baseline,
            budget,
            terrain: Terrain::new(device, budget),
            improviser: Improviser::new(device, budget),
            dice: Dice::Seeded(fastrand::Rng::with_seed(seed)),
            calls: [0; 3],
            turn: (Source::Random, 0),
            deck: Vec::new(),
            rounds: 0,
        }
    }

    pub(super) fn next_script(&mut self) -> Script {
        let source = self.source();
        let script = match source {
            Source::Random => None,
            Source::Contents => self.improviser.script(&mut |bound| self.dice.below(bound)),
            Source::Cases => self.case(),
        };
        let script = script.unwrap_or_else(|| {
            let length = self.dice.pick(&LENGTHS);
            Generator::history(&self.terrain, &mut self.dice, length)
        });
        self.calls[source as usize] += script.steps.len();
        script
    }

    /// The one that is furthest behind its share takes a turn. The turns grow, because many cases
    /// need a new context, in which the driver compiles the shaders of the contents all over again.
    fn source(&mut self) -> Source {
        let made = self.calls.iter().sum::<usize>();
        if made >= self.turn.1 {
            let open =
                SHARES.into_iter().filter(|it| made >= CALLS_BEFORE_CASES || it.0 != Source::Cases);
            let behind = open.min_by_key(|&(source, share)| self.calls[source as usize] / share);
            self.turn =
                (behind.map_or(Source::Random, |it| it.0), made + (made / 8).min(LONGEST_TURN));
        }
        self.turn.0
    }

    /// Each family is as likely as any other, so the small ones are played out first. Once all are,
    /// a random history goes on from the state that each case leaves.
    fn case(&mut self) -> Option<Script> {
        self.deck.retain(|family| !family.is_empty());
        if self.deck.is_empty() {
            (self.deck, self.rounds) =
                (families(self.device, self.baseline, self.budget / 2), self.rounds + 1);
        }
        let number = self.dice.below(self.deck.len());
        let family = self.deck.get_mut(number)?;
        let mut script = family.swap_remove(self.dice.below(family.len()));
        if self.rounds > 1 {
            let sequel = Generator::history(&self.terrain, &mut self.dice, LENGTHS[0]);
            script.steps.extend(sequel.steps);
            script.fresh_context |= sequel.fresh_context;
        }
        Some(script)
    }
}

fn families(device: &Device, baseline: &Baseline, budget: u64) -> Vec<Vec<Script>> {
    let mut families = BTreeMap::<String, Vec<Script>>::new();
    let is_wanted = |name: &str| !name.starts_with("contents.") && !baseline.is_flaky(name);
    for case in suite::generate(device, budget, &is_wanted) {
        if let (Some((family, _)), Ok(script)) = (case.name.split_once('.'), case.script) {
            families.entry(family.into()).or_default().push(script);
        }
    }
    families.into_values().collect()
}
