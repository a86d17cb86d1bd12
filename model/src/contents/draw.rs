//! Which samples an upright rectangle reaches, and with what (GL 4.6 §14.3.1, §14.9, §17.3).

use alloc::vec::Vec;

use gloracle_spec::gl;

use super::encoding::FLOAT_ERROR;
use super::history::has_sample;
use super::pattern::fraction;
use super::{
    Contents, DEPTH, Encoding, Layout, Pattern, Place, Points, Range, STENCIL, Set, Texel,
};
use crate::knowledge::{Maybe, No, Truth, Yes};

/// Edges are in sixteenths of a pixel, the least precision that a rasteriser has.
const SUBPIXELS: i64 = 16;
/// How exact the arithmetic between a vertex and a fragment has to be (GL 4.6 §2.3.4.1).
const INTERPOLATION_ERROR: f64 = 1e-5;

/// What differs between the samples of a pixel.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Shading {
    Nothing,
    /// The pattern, by the sample's own number.
    Number,
    /// The pattern, by the number of the first sample that shares its shader invocation. There are
    /// at most this many to choose from.
    Invocation(u32),
    /// The colour is the sample's position, twice.
    Position,
}

/// Which of a fragment's values a write takes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Output {
    Color(usize),
    Depth,
    Stencil,
}

/// The state that takes samples away from a fragment. All of it is off without multisampling.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Coverage {
    /// The sample mask and the shader's, together.
    pub(crate) mask: u32,
    /// The sample coverage value, and whether it is inverted.
    pub(crate) value: Option<(f32, bool)>,
    pub(crate) from_alpha: bool,
    pub(crate) alpha_to_one: bool,
    /// By sample, where they are known.
    pub(crate) positions: Vec<Option<[f32; 2]>>,
    /// Whether the text has coverage fall at those.
    pub(crate) positions_bind: bool,
    /// Whether a sample may lie on its pixel's border. A polygon whose edge runs along that border
    /// may then take the sample or leave it to its neighbour (GL 4.6 §14.6.1).
    pub(crate) on_borders: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct DepthTest {
    pub(crate) function: u32,
    pub(crate) buffer: Buffer,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct StencilTest {
    pub(crate) function: u32,
    pub(crate) reference: u8,
    pub(crate) mask: u8,
    pub(crate) operations: [u32; 3],
    pub(crate) buffer: Buffer,
}

/// What a test reads: the contents, their format, the level and the layer.
pub(crate) type Buffer = (Contents, Layout, i32, i32);

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Draw {
    /// Left, bottom, right and top.
    pub(crate) edges: [i32; 4],
    pub(crate) seed: u32,
    /// The layer of the patterns.
    pub(crate) layer: i32,
    /// The format that each colour's pattern is for.
    pub(crate) colors: [Option<Layout>; 2],
    /// In place of the pattern's, for the first colour.
    pub(crate) alpha: Option<f32>,
    /// `None` if the shader writes a pattern.
    pub(crate) depth: Option<f32>,
    pub(crate) shading: Shading,
    pub(crate) discards: bool,
    pub(crate) coverage: Option<Coverage>,
    /// How many samples a test may take for the whole pixel, with multisampling disabled.
    pub(crate) shared_samples: i32,
    pub(crate) encodes_srgb: bool,
    pub(crate) depth_test: Option<DepthTest>,
    pub(crate) stencil_test: Option<StencilTest>,
}

impl Draw {
    /// What the tests read.
    pub(super) fn sources(&self) -> impl Iterator<Item = &Contents> {
        let depth = self.depth_test.iter().map(|it| &it.buffer.0);
        depth.chain(self.stencil_test.iter().map(|it| &it.buffer.0))
    }

    pub(super) fn work(&self) -> u32 {
        let invocations = if let Shading::Invocation(most) = self.shading { most } else { 1 };
        let tests = self.sources().map(Contents::work).fold(1, u32::saturating_add);
        tests.saturating_mul(invocations).saturating_mul(self.shared_samples.max(1) as u32)
    }

    /// The sample coverage value, if the driver chooses which samples it keeps.
    pub(super) fn partial_coverage(&self) -> Option<f32> {
        self.coverage.as_ref()?.value.map(|it| it.0).filter(|&value| 0.0 < value && value < 1.0)
    }

    /// The share of the samples that coverage is meant to keep, if that is neither none nor all.
    pub(super) fn share(&self) -> Option<f32> {
        let coverage = self.coverage.as_ref()?;
        let share = match (coverage.value, coverage.from_alpha) {
            (Some((value, inverted)), false) => {
                if inverted {
                    1.0 - value
                } else {
                    value
                }
            }
            (None, true) => self.alpha?,
            _ => return None,
        };
        let alone = coverage.mask == u32::MAX
            && !coverage.on_borders
            && !self.discards
            && self.depth_test.is_none()
            && self.stencil_test.is_none();
        let whole_pixels = self.edges.iter().all(|&edge| i64::from(edge) % SUBPIXELS == 0);
        (alone && whole_pixels && 0.0 < share && share < 1.0).then_some(share)
    }

    /// Adds the values that the fragment may bring to a sample, and says whether it does.
    pub(super) fn values(
        &self,
        output: Output,
        layout: Layout,
        at: &Place,
        out: &mut Set,
    ) -> Truth {
        let covered = self.covers(at);
        if covered == No {
            return No;
        }
        let (mut brings, mut leaves) = (false, covered == Maybe);
        let first = if let Shading::Invocation(_) = self.shading { 0 } else { at.sample };
        for number in first..=at.sample {
            let number = if self.shading == Shading::Nothing { 0 } else { number };
            let shaded = Place { sample: number, layer: self.layer, ..*at };
            let kept = self.survives(&shaded);
            leaves |= kept != Yes;
            let tested = if self.shared_samples > 0 {
                0..self.shared_samples
            } else {
                at.sample..at.sample + 1
            };
            for sample in tested.filter(|_| kept != No) {
                let supposed = at.supposed.filter(|_| sample == at.sample);
                let lands =
                    self.test(output, layout, &shaded, &Place { sample, supposed, ..*at }, out);
                (brings, leaves) = (brings || lands != No, leaves || lands != Yes);
            }
        }
        Truth::at_least(!leaves).and(brings)
    }

    fn covers(&self, at: &Place) -> Truth {
        let position = match &self.coverage {
            Some(coverage) => {
                let reported = coverage.positions.get(at.sample as usize).copied().flatten();
                match if coverage.positions_bind { Points::Reported } else { at.points } {
                    Points::Reported => reported,
                    Points::At(point) => reported.map(|_| point.map(|it| f32::from(it) / 16.0)),
                    Points::Anywhere => None,
                }
            }
            None => Some([0.5; 2]),
        };
        let on_borders = self.coverage.as_ref().is_some_and(|it| it.on_borders);
        let inside = |axis: usize, pixel: i32| {
            let [start, end] = [axis, axis + 2]
                .map(|it| (i64::from(self.edges[it]) - i64::from(pixel) * SUBPIXELS) as f32);
            let (whole, none) = (start <= 0.0 && end >= 16.0, start >= 16.0 || end <= 0.0);
            let on_edge = |place: f32| place == start || place == end;
            // A sample on an edge, or within the rasteriser's precision of one, is open.
            match position.map(|it| it[axis] * 16.0) {
                Some(place) if on_edge(place) => Maybe,
                None if on_borders && (on_edge(0.0) || on_edge(16.0)) => Maybe,
                _ if whole || none => whole.into(),
                Some(place) if place >= start + 1.0 && place <= end - 1.0 => Yes,
                Some(place) if place <= start - 1.0 || place >= end + 1.0 => No,
                _ => Maybe,
            }
        };
        let rasterised = inside(0, at.x).and(inside(1, at.y));
        let Some(coverage) = &self.coverage else { return rasterised };
        let by_value = coverage.value.map_or(Yes, |(value, inverted)| {
            let supposed = at.supposed.filter(|it| it.0 == value);
            let within = supposed.map_or_else(|| proportion(value.into()), |it| it.1.into());
            if inverted { !within } else { within }
        });
        rasterised.and(has_sample(coverage.mask, at.sample)).and(by_value)
    }

    fn pattern(&self, layout: Layout, index: usize) -> Pattern {
        Pattern {
            layout,
            seed: self.seed.wrapping_add(index as u32),
            first_layer: 0,
            per_sample: true,
            curved: false,
        }
    }

    /// The hash behind the depth (channel 0) and the discarding (channel 1).
    fn hash(&self, shaded: &Place, channel: usize) -> u32 {
        let layout = Layout { channels: [Encoding::Absent; 4], color: false, srgb: false };
        self.pattern(layout, self.colors.len()).hash(shaded, channel)
    }

    /// Whether the shader and alpha-to-coverage keep the fragment.
    fn survives(&self, shaded: &Place) -> Truth {
        let by_alpha = match self.coverage.as_ref().filter(|it| it.from_alpha) {
            Some(_) if self.colors[0].is_some_and(|it| it.class() != gl::FLOAT) => Maybe,
            Some(_) => self.color(0, shaded).channels[3].known().map_or(Maybe, proportion),
            None => Yes,
        };
        by_alpha.and(!self.discards || self.hash(shaded, 1) >> 31 == 0)
    }

    fn color(&self, index: usize, shaded: &Place) -> Texel {
        let Some(layout) = self.colors.get(index).copied().flatten() else { return Texel::ANY };
        let mut color = match (self.shading, &self.coverage) {
            (Shading::Position, _) if layout.class() != gl::FLOAT => Texel::ANY,
            (Shading::Position, coverage) => {
                let position = coverage
                    .as_ref()
                    .and_then(|it| it.positions.get(shaded.sample as usize).copied()?);
                Texel::ANY.map(|channel, any| {
                    position.map_or(any, |it| {
                        Range::exactly(it[channel % 2].into()).widened(1.0 / 16.0)
                    })
                })
            }
            _ => Texel::exactly(core::array::from_fn(|it| {
                self.pattern(layout, index).value(shaded, it)
            })),
        };
        if let (Some(alpha), 0, gl::FLOAT) = (self.alpha, index, layout.class()) {
            color.channels[3] = Range::exactly(alpha.into());
        }
        color
    }

    fn depth(&self, layout: Layout, shaded: &Place) -> Range {
        let drawn = |depth: f32| Range::exactly(depth.into()).widened(INTERPOLATION_ERROR);
        layout.channels[0]
            .store(self.depth.map_or_else(|| Range::exactly(fraction(self.hash(shaded, 0))), drawn))
    }

    /// The stencil test and the depth test on one sample.
    fn test(
        &self,
        output: Output,
        layout: Layout,
        shaded: &Place,
        tested: &Place,
        out: &mut Set,
    ) -> Truth {
        let depth = self.depth_test.as_ref().map_or(Yes, |test| {
            compare(
                test.function,
                self.depth(test.buffer.1, shaded),
                read(&test.buffer, DEPTH, tested).firm(0),
            )
        });
        let mut stencil = Yes;
        if let Some(test) = &self.stencil_test {
            let held = read(&test.buffer, STENCIL, tested).firm(1).known().map(|it| it as u8);
            let masked = |value: u8| Range::exactly((value & test.mask).into());
            stencil =
                compare(test.function, masked(test.reference), held.map_or(Range::ANY, masked));
            if output == Output::Stencil {
                let outcomes = [!stencil, stencil.and(!depth), stencil.and(depth)];
                for (operation, _) in
                    test.operations.into_iter().zip(outcomes).filter(|it| it.1 != No)
                {
                    let new = operate(operation, held, test.reference);
                    out.add(Texel::of([new.map_or(Range::ANY, |it| Range::exactly(it.into())); 4]));
                }
                return Yes;
            }
        }
        out.add(match output {
            Output::Color(index) => self.stored_color(index, layout, shaded),
            _ => Texel::of([self.depth(layout, shaded); 4]),
        });
        stencil.and(depth)
    }

    fn stored_color(&self, index: usize, layout: Layout, shaded: &Place) -> Texel {
        let meant_for = self.colors.get(index).copied().flatten();
        let Some(meant_for) = meant_for.filter(|it| it.class() == layout.class()) else {
            return Texel::ANY;
        };
        // A normalized pattern is a quotient, whose last bits show in a buffer of floats.
        let mut color = self.color(index, shaded).map(|channel, value| {
            match (meant_for.channels[channel], layout.channels[channel]) {
                (Encoding::Unorm(_) | Encoding::Snorm(_), Encoding::Float(_)) => {
                    value.computed(2.0 * FLOAT_ERROR)
                }
                _ => value,
            }
        });
        if self.coverage.as_ref().is_some_and(|it| it.alpha_to_one) {
            // The text says both that each alpha is replaced, and that it means only the first.
            color.channels[3] = if index == 0 { Range::exactly(1.0) } else { Range::ANY };
        }
        layout.store(color, self.encodes_srgb)
    }
}

/// Whether a sample is in the mask for a coverage value.
fn proportion(value: f64) -> Truth {
    Truth::at_least(value >= 1.0).and(value > 0.0)
}

fn read((contents, layout, level, layer): &Buffer, channel: u8, at: &Place) -> Texel {
    let mut values = Set::default();
    contents.values(*layout, channel, &Place { level: *level, layer: *layer, ..*at }, &mut values);
    values.hull()
}

/// The low three bits of a comparison's enum say whether less, equal and greater pass.
fn compare(function: u32, incoming: Range, held: Range) -> Truth {
    let meet = incoming.least <= held.most && held.least <= incoming.most;
    let possible = [incoming.least < held.most, meet, incoming.most > held.least];
    let outcomes = (0..3).filter(|&it| possible[it]).map(|it| Truth::from(function >> it & 1 != 0));
    outcomes.reduce(Truth::join).unwrap_or(Maybe)
}

fn operate(operation: u32, held: Option<u8>, reference: u8) -> Option<u8> {
    Some(match operation {
        gl::ZERO => 0,
        gl::REPLACE => reference,
        gl::KEEP => held?,
        gl::INCR => held?.saturating_add(1),
        gl::DECR => held?.saturating_sub(1),
        gl::INCR_WRAP => held?.wrapping_add(1),
        gl::DECR_WRAP => held?.wrapping_sub(1),
        gl::INVERT => !held?,
        _ => return None,
    })
}
