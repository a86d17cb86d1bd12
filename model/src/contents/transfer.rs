//! A sample that comes from another image: copied, replicated or resolved (GL 4.6 §18.3).

use super::encoding::FLOAT_ERROR;
use super::{Contents, DEPTH, Encoding, Layout, Place, Range, STENCIL, Set, Texel};
use crate::knowledge::{Span, Truth};

/// A resolve of more samples than this, or of an unknown number, takes the next one for the rest.
const FOLLOWED_SAMPLES: i32 = 32;
/// How many pixels beyond its own a scaled resolve's filter may reach.
const FILTER_REACH: i64 = 2;
const MOST_FILTERED_PIXELS: u32 = 64;

/// How one coordinate maps: the ends of the source's range, and of the destination's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Axis {
    pub(crate) source: [i32; 2],
    pub(crate) destination: [i32; 2],
    /// The source image's size.
    pub(crate) size: i32,
}

impl Axis {
    pub(crate) fn shifted(source: i32, destination: i32, size: i32) -> Self {
        let unit = |start: i32| [start, start.saturating_add(1)];
        Self { source: unit(source), destination: unit(destination), size }
    }

    fn lengths(&self) -> [i64; 2] {
        [self.source, self.destination].map(|[start, end]| i64::from(end) - i64::from(start))
    }

    pub(crate) fn is_scaled(&self) -> bool {
        self.lengths()[0].abs() != self.lengths()[1].abs()
    }

    /// The source pixel under the centre of a destination pixel.
    #[inline]
    fn map(&self, pixel: i32) -> i64 {
        let [source, destination] = self.lengths();
        let halves = 2 * (i64::from(pixel) - i64::from(self.destination[0])) + 1;
        let offset = halves.saturating_mul(source * destination.signum());
        i64::from(self.source[0]) + offset.checked_div_euclid(2 * destination.abs()).unwrap_or(0)
    }

    /// The source pixels that a filter may read for a destination pixel.
    fn window(&self, pixel: i32) -> core::ops::RangeInclusive<i32> {
        let ends = [pixel.saturating_sub(1), pixel.saturating_add(1)].map(|it| self.map(it));
        let inside = |it: i64| it.clamp(0, i64::from(self.size.max(1)) - 1) as i32;
        inside(ends[0].min(ends[1]) - FILTER_REACH)..=inside(ends[0].max(ends[1]) + FILTER_REACH)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Sampling {
    /// Each sample's bits go to the sample of the same number.
    Bits,
    /// Each sample's value does.
    Each,
    /// The one sample goes to all.
    Replicate,
    /// With `selects`, the text fixes how integers, depth and stencil resolve.
    Resolve { samples: Span, selects: bool },
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Transfer {
    pub(crate) from: Contents,
    pub(crate) layout: Layout,
    pub(crate) level: i32,
    /// What to add to a layer of the destination for that of the source.
    pub(crate) layer_offset: i32,
    pub(crate) axes: [Axis; 2],
    pub(crate) sampling: Sampling,
    /// Whether sRGB is decoded when read and encoded when written.
    pub(crate) srgb: Truth,
    /// Only in WebGL: what the destination held, which stays where the source is outside its image.
    pub(crate) before: Option<Contents>,
}

impl Transfer {
    pub(super) fn work(&self) -> u32 {
        let reads = match self.sampling {
            Sampling::Resolve { samples, .. } => samples.max.clamp(1, FOLLOWED_SAMPLES) as u32,
            _ => 1,
        };
        let pixels = if self.is_scaled() { MOST_FILTERED_PIXELS } else { 1 };
        self.from
            .work()
            .saturating_mul(reads * pixels)
            .saturating_add(self.before.as_ref().map_or(0, Contents::work))
    }

    pub(super) fn sources(&self) -> impl Iterator<Item = &Contents> {
        self.before.iter().chain([&self.from])
    }

    fn is_scaled(&self) -> bool {
        self.axes.iter().any(Axis::is_scaled)
    }

    pub(super) fn values(&self, layout: Layout, wanted: u8, at: &Place, out: &mut Set) {
        let inside = |axis: &Axis, pixel| {
            i32::try_from(axis.map(pixel)).ok().filter(|it| (0..axis.size).contains(it))
        };
        let Some((x, y)) = inside(&self.axes[0], at.x).zip(inside(&self.axes[1], at.y)) else {
            return match self.before.as_ref().filter(|_| !self.is_scaled()) {
                Some(before) => before.values(layout, wanted, at, out),
                None => out.add(Texel::ANY),
            };
        };
        let layer = at.layer.saturating_add(self.layer_offset);
        let source = Place { x, y, layer, level: self.level, supposed: None, ..*at };
        let read = if layout.color { self.layout.present() } else { wanted };
        let mut values = Set::default();
        match self.sampling {
            Sampling::Bits => return self.from.values(layout, wanted, &source, out),
            Sampling::Resolve { samples, .. } if self.is_scaled() => {
                values.add(self.scaled(samples, at, &source))
            }
            _ if self.is_scaled() => values.add(Texel::ANY),
            Sampling::Each => self.from.values(self.layout, read, &source, &mut values),
            Sampling::Replicate => {
                self.from.values(self.layout, read, &Place { sample: 0, ..source }, &mut values)
            }
            Sampling::Resolve { samples, selects } => {
                self.resolve(samples, selects, read, &source, &mut values)
            }
        }
        values.iter().for_each(|&texel| self.convert(texel, layout, out));
    }

    fn convert(&self, texel: Texel, layout: Layout, out: &mut Set) {
        let curved = self.layout.srgb || layout.srgb;
        if !layout.color {
            // A shader may move a depth as a float, whose conversion may then round down.
            let is_moved = matches!(self.sampling, Sampling::Each | Sampling::Replicate);
            return out.add(texel.map(|channel, range| match layout.channels[channel] {
                depth @ Encoding::Unorm(_) if is_moved => depth.store(range),
                _ => range,
            }));
        }
        if self.layout == layout && !curved {
            return out.add(texel);
        }
        // A shader may read the source, and a finer format then shows how well (GL 4.6 §2.3.4.1).
        let texel = texel.map(|channel, range| match self.layout.channels[channel] {
            own if own == layout.channels[channel] => range,
            own => range.computed(own.slack()),
        });
        // Where the text is open, each end may go either way.
        let srgb = self.srgb.and(curved);
        let options = || [false, true].into_iter().filter(|&on| srgb != (!on).into());
        for decode in options() {
            let color = self.layout.load(texel, decode);
            options().for_each(|encode| out.add(layout.store(color, encode)));
        }
    }

    fn each_sample(&self, samples: Span, wanted: u8, pixel: &Place, mut take: impl FnMut(&Set)) {
        let mut values = Set::default();
        for sample in 0..samples.max.clamp(1, FOLLOWED_SAMPLES + 1) {
            values.clear();
            self.from.values(self.layout, wanted, &Place { sample, ..*pixel }, &mut values);
            take(&values);
        }
    }

    fn resolve(&self, samples: Span, selects: bool, wanted: u8, pixel: &Place, out: &mut Set) {
        let integer = if self.layout.color {
            self.layout.class() != gloracle_spec::gl::FLOAT
        } else {
            wanted == STENCIL
        };
        if integer && selects {
            return self.each_sample(samples, wanted, pixel, |values| {
                values.iter().for_each(|&it| out.add(it))
            });
        }
        let mut spread = Spread::default();
        self.each_sample(samples, wanted, pixel, |values| spread.add(values));
        let hull = spread.hull.unwrap_or(Texel::ANY);
        let is_depth = !self.layout.color && wanted == DEPTH;
        let mixed = match spread.alike {
            _ if integer => Texel { advisory: hull.advisory || !spread.alike, ..hull },
            true => self.filtered(hull, spread.count),
            false if is_depth && selects => self.filtered(hull, spread.count),
            // Invalidated samples are each old or cleared there, and anything else is a leak.
            false if self.before.is_some() && spread.same_range => {
                self.filtered(hull, spread.count)
            }
            false => {
                let weighed = self.layout.color && !self.layout.srgb && samples.known().is_some();
                Texel {
                    advisory: true,
                    ..self.filtered(if weighed { spread.inner() } else { hull }, spread.count)
                }
            }
        };
        out.add(mixed);
    }

    /// A value within `range`, after the rounding of a filter over `count` samples.
    fn filtered(&self, range: Texel, count: f64) -> Texel {
        range.map(|channel, range| {
            let (encoding, size) =
                (self.layout.channels[channel], range.least.abs().max(range.most.abs()));
            let (smallest, largest) = encoding.float_span();
            let error = size * encoding.filter_error() * count;
            match encoding {
                // A sum may overflow, and a weighed sample be flushed.
                Encoding::Float(_) if size * count > largest => Range::ANY,
                Encoding::Float(_) => {
                    let flushed = if size < smallest * count * 2.0 { size } else { 0.0 };
                    encoding.store(range.widened(error + flushed))
                }
                Encoding::Unorm(_) if self.layout.srgb => {
                    encoding.store(range.widened(error.max(1.0 / encoding.steps())))
                }
                Encoding::Unorm(_) | Encoding::Snorm(_) => {
                    encoding.store(range.widened(error.max(FLOAT_ERROR)))
                }
                _ => range,
            }
        })
    }

    /// The filter is up to the driver, so only a patch of one colour has a known result.
    fn scaled(&self, samples: Span, at: &Place, pixel: &Place) -> Texel {
        let (columns, rows) = (self.axes[0].window(at.x), self.axes[1].window(at.y));
        let mut window = rows.flat_map(|y| columns.clone().map(move |x| Place { x, y, ..*pixel }));
        let mut spread = Spread::default();
        for pixel in window.by_ref().take(MOST_FILTERED_PIXELS as usize) {
            self.each_sample(samples, self.layout.present(), &pixel, |values| spread.add(values));
            if !spread.alike {
                return Texel::ANY;
            }
        }
        spread
            .hull
            .filter(|_| window.next().is_none())
            .map_or(Texel::ANY, |it| self.filtered(it, spread.count))
    }
}

/// The values of some samples, taken together.
#[derive(Default)]
struct Spread {
    hull: Option<Texel>,
    /// Whether all have one and the same value.
    alike: bool,
    /// Whether all have the same least and the same greatest value.
    same_range: bool,
    count: f64,
    /// For each channel, the sums of the least and of the greatest values.
    sums: [[f64; 2]; 4],
}

impl Spread {
    fn add(&mut self, values: &Set) {
        let texel = values.hull();
        self.alike = values.len() == 1 && self.hull.is_none_or(|hull| self.alike && hull == texel);
        self.same_range = self.hull.is_none_or(|hull| self.same_range && hull == texel);
        self.hull = Some(self.hull.map_or(texel, |hull| hull.join(texel)));
        self.count += 1.0;
        for (sums, range) in self.sums.iter_mut().zip(texel.channels) {
            *sums = [sums[0] + range.least, sums[1] + range.most];
        }
    }

    /// Where a filter lands that gives each sample at least a quarter of an even share.
    fn inner(&self) -> Texel {
        self.hull.unwrap_or(Texel::ANY).map(|channel, Range { least, most }| {
            let [low, high] = self.sums[channel].map(|sum| sum / self.count);
            let error = least.abs().max(most.abs()) * FLOAT_ERROR * self.count;
            Range { least: 0.75 * least + 0.25 * low, most: 0.75 * most + 0.25 * high }
                .widened(error)
        })
    }
}
