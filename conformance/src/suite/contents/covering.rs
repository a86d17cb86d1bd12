//! Choosing few scenarios that have every combination that matters.
//!
//! The choice gives the cases their names, so it must never change: add new factors and values in a
//! later round, after the released ones.

use std::sync::LazyLock;

use super::factors::{
    Class, Count, FORMATS, Kind, Layer, Manner, Operation, Scenario, Size, State,
};
use super::fit::{Partial, Tier};

/// The factors, in the order in which a scenario is filled.
const WAY: usize = 0;
const STATE: usize = 1;
const FORMAT: usize = 2;
const KIND: usize = 3;
const LAYER: usize = 4;
const COUNT: usize = 5;
const SIZE: usize = 6;

static WAYS: LazyLock<Vec<(Operation, Manner)>> = LazyLock::new(|| {
    Operation::ALL
        .iter()
        .flat_map(|&it| it.manners().iter().map(move |&manner| (it, manner)))
        .collect()
});
static CLASSES: LazyLock<[Class; FORMATS.len()]> = LazyLock::new(|| FORMATS.map(Class::of));

fn values_of(factor: usize) -> usize {
    [
        WAYS.len(),
        State::ALL.len(),
        FORMATS.len(),
        Kind::ALL.len(),
        Layer::ALL.len(),
        Count::ALL.len(),
        Size::ALL.len(),
    ][factor]
}

/// For each factor, the number of its value.
type Row = [Option<usize>; 7];

fn partial(row: &Row) -> Partial {
    Partial {
        way: row[WAY].map(|it| WAYS[it]),
        state: row[STATE].map(|it| State::ALL[it]),
        format: row[FORMAT].map(|it| (FORMATS[it], CLASSES[it])),
        kind: row[KIND].map(|it| Kind::ALL[it]),
        layer: row[LAYER].map(|it| Layer::ALL[it]),
        count: row[COUNT].map(|it| Count::ALL[it]),
        size: row[SIZE].map(|it| Size::ALL[it]),
    }
}

/// A factor, or a coarser view of one.
#[derive(Clone, Copy, PartialEq)]
enum Axis {
    Operation,
    Class,
    Each(usize),
}

impl Axis {
    fn factor(self) -> usize {
        match self {
            Self::Operation => WAY,
            Self::Class => FORMAT,
            Self::Each(factor) => factor,
        }
    }

    fn value(self, row: &Row) -> Option<usize> {
        let value = row[self.factor()]?;
        Some(match self {
            Self::Operation => WAYS[value].0 as usize,
            Self::Class => CLASSES[value] as usize,
            Self::Each(_) => value,
        })
    }
}

/// Some axes whose combinations are all to be had, or those of them that `matters` picks.
struct Demand {
    axes: Vec<Axis>,
    matters: fn(&Partial) -> bool,
    met: Vec<bool>,
}

impl Demand {
    fn new(axes: &[Axis], matters: fn(&Partial) -> bool) -> Self {
        Self {
            axes: axes.into(),
            matters,
            met: vec![false; axes.iter().map(|it| values_of(it.factor())).product()],
        }
    }

    fn place(&self, row: &Row) -> Option<usize> {
        self.axes
            .iter()
            .try_fold(0, |place, axis| Some(place * values_of(axis.factor()) + axis.value(row)?))
    }

    fn wants(&self, row: &Row, values: &Partial) -> bool {
        self.place(row).is_some_and(|place| !self.met[place] && (self.matters)(values))
    }

    /// Every way to give values to its factors.
    fn rows(&self) -> impl Iterator<Item = Row> + use<> {
        let factors: Vec<_> = self.axes.iter().map(|it| it.factor()).collect();
        (0..self.met.len()).map(move |mut number| {
            let mut row = Row::default();
            for &factor in &factors {
                (row[factor], number) =
                    (Some(number % values_of(factor)), number / values_of(factor));
            }
            row
        })
    }
}

/// The triples where drivers branch, the pairs of a manner or a format, and all the plain pairs.
fn demands() -> Vec<Demand> {
    use Axis::{Class, Each, Operation};
    let all = |_: &Partial| true;
    let mut demands = vec![
        Demand::new(&[Each(WAY), Each(STATE)], |it| {
            it.way.zip(it.state).is_some_and(|(way, state)| shapes(state, way))
        }),
        Demand::new(&[Operation, Each(STATE), Class], all),
        Demand::new(&[Operation, Class, Each(KIND)], all),
        Demand::new(&[Operation, Class, Each(SIZE)], |it| it.size == Some(Size::Tile)),
        Demand::new(&[Each(WAY), Class], all),
        Demand::new(&[Each(WAY), Each(KIND)], all),
        Demand::new(&[Operation, Each(FORMAT)], all),
    ];
    let plain = [Operation, Each(STATE), Class, Each(KIND), Each(LAYER), Each(COUNT), Each(SIZE)];
    for (index, &first) in plain.iter().enumerate() {
        demands.extend(plain[index + 1..].iter().map(|&second| Demand::new(&[first, second], all)));
    }
    demands
}

/// Whether a driver takes another path for the manner under the state.
fn shapes(state: State, (operation, manner): (Operation, Manner)) -> bool {
    use {Manner::*, State::*};
    match state {
        Plain | Scissor => true,
        SampleMask => matches!(manner, Edges | SampleId | MaskIn | ShaderMask),
        NoMultisample => matches!(manner, Edges | ShaderMask),
        SampleShading => matches!(manner, MaskIn | Edges | FragDepth),
        DepthTest => matches!(manner, FragDepth | Discard | ShaderMask | SampleId | Edges),
        StencilTest => matches!(manner, Discard | ShaderMask | Edges),
        AlphaToCoverage => {
            operation == Operation::Draw && matches!(manner, Whole | TwoBuffers | ShaderMask)
        }
        ScissorAway => matches!(manner, Whole | FlippedY | Layered),
        ColorMask | Srgb => matches!(manner, TwoBuffers | Layered | Converted),
        DepthMask | StencilMask => matches!(manner, DepthOnly | StencilOnly | FragDepth | Layered),
        _ => false,
    }
}

/// A driver compiles a shader for each format with each way to draw or read and each state, which
/// is most of the suite's time. So only the plainest ways get more than one format of a class.
fn is_thrifty(values: &Partial) -> bool {
    use {Manner::*, Operation::*};
    let (Some(way), Some((format, class))) = (values.way, values.format) else { return true };
    let state = values.state.unwrap_or(State::Plain);
    let tests = !class.is_color() && matches!(state, State::DepthTest | State::StencilTest);
    FORMATS[..Class::ALL.len()].contains(&format)
        || state == State::Srgb
        || match way {
            (Draw, Whole | Part) => state <= State::Scissor || tests,
            (Store, Whole) | (Read, Load | Swizzled) => true,
            (Draw | Store | Read, _) => false,
            (Clear | ClearBuffer, _) => state != State::ColorMask || way.1 == Whole,
            _ => true,
        }
}

/// Greedy: each scenario starts from a combination that is missing, and takes for each other factor
/// the value that brings the most. The lesser contexts are served first, so that they miss nothing.
pub(super) fn design() -> Vec<Scenario> {
    let (mut demands, mut scenarios) = (demands(), Vec::new());
    for tier in [Tier::Renderbuffers, Tier::Textures, Tier::Desktop] {
        for index in 0..demands.len() {
            for start in demands[index].rows() {
                let values = partial(&start);
                if !values.is_possible(tier) || !demands[index].wants(&start, &values) {
                    continue;
                }
                let gain = |row: &Row, values: &Partial, factor| {
                    let concerned = demands
                        .iter()
                        .filter(|it| it.axes.iter().any(|axis| axis.factor() == factor));
                    concerned.filter(|it| it.wants(row, values)).count()
                };
                let mut score = |row: &Row, values: &Partial, factor| {
                    is_thrifty(values).then(|| gain(row, values, factor))
                };
                let Some(row) =
                    complete(start, tier, &mut score).filter(|it| is_thrifty(&partial(it)))
                else {
                    continue;
                };
                for demand in &mut demands {
                    demand.place(&row).into_iter().for_each(|place| demand.met[place] = true);
                }
                scenarios.extend(partial(&row).whole());
            }
        }
    }
    // Cases that use the same shaders then run together.
    scenarios.sort_by_key(|it| (it.format, it.operation, it.state));
    scenarios
}

/// Fills the open factors with the possible values of the highest `score`, the first among equals.
/// A value with no score is passed over.
fn complete(
    mut row: Row,
    tier: Tier,
    score: &mut dyn FnMut(&Row, &Partial, usize) -> Option<usize>,
) -> Option<Row> {
    let Some(factor) = row.iter().position(Option::is_none) else { return Some(row) };
    let mut candidates = Vec::new();
    for value in 0..values_of(factor) {
        row[factor] = Some(value);
        let values = partial(&row);
        if values.is_possible(tier) {
            candidates.extend(score(&row, &values, factor).map(|it| (std::cmp::Reverse(it), row)));
        }
    }
    candidates.sort();
    candidates.into_iter().find_map(|(_, row)| complete(row, tier, score))
}

/// Any possible scenario, on the image of `like` if that is given. Large sizes are rare.
pub(super) fn random(
    like: Option<&Scenario>,
    below: &mut dyn FnMut(usize) -> usize,
) -> Option<Scenario> {
    let mut row = Row::default();
    match like {
        Some(like) => {
            row[FORMAT] = FORMATS.iter().position(|&it| it == like.format);
            row[KIND..].copy_from_slice(
                &[like.kind as usize, like.layer as usize, like.count as usize, like.size as usize]
                    .map(Some),
            );
        }
        None => row[SIZE] = Some(if below(4) == 3 { below(Size::ALL.len()) } else { below(2) }),
    }
    let tier = [Tier::Desktop, Tier::Desktop, Tier::Textures, Tier::Renderbuffers][below(4)]
        .max(if like.is_some() { Tier::Desktop } else { Tier::Renderbuffers });
    // Draws and blits have the most ways to go wrong, and the most manners.
    let way = below(WAYS.len());
    row[WAY] = Some(way);
    let picks = [(); 7].map(|()| below(256));
    let mut score = |row: &Row, _: &Partial, factor: usize| {
        Some((row[factor].unwrap_or(0) * 97 + 1) * (picks[factor] + 1) % 257)
    };
    Some(row)
        .filter(|it| partial(it).is_possible(tier))
        .and_then(|row| complete(row, tier, &mut score))
        .and_then(|it| partial(&it).whole())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Tries every scenario there is, which the greedy search does not.
    #[test]
    fn every_combination_that_can_occur_is_in_the_design() {
        let mut demands = demands();
        let number = |scenario: &Scenario| -> Row {
            let way = WAYS.iter().position(|&it| it == (scenario.operation, scenario.manner));
            let format = FORMATS.iter().position(|&it| it == scenario.format);
            let [state, kind, layer, count, size] = [
                scenario.state as usize,
                scenario.kind as usize,
                scenario.layer as usize,
                scenario.count as usize,
                scenario.size as usize,
            ]
            .map(Some);
            [way, state, format, kind, layer, count, size]
        };
        for row in design().iter().map(number) {
            assert!(partial(&row).is_possible(Tier::Desktop));
            demands.iter_mut().for_each(|it| {
                let place = it.place(&row).unwrap();
                it.met[place] = true;
            });
        }
        for demand in &demands {
            for start in demand.rows().filter(|it| {
                demand.wants(it, &partial(it)) && partial(it).is_possible(Tier::Desktop)
            }) {
                assert_eq!(
                    complete(start, Tier::Desktop, &mut |_, _, _| Some(0)),
                    None,
                    "{start:?} is missing"
                );
            }
        }
    }
}
