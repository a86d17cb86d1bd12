//! Sets of values for one sample.

use arrayvec::ArrayVec;

/// The numbers from `least` to `most`. Every 32-bit integer and float is exact in one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Range {
    /// The lower end, which is included.
    pub least: f64,
    /// The upper end, which is included.
    pub most: f64,
}

impl Range {
    /// Any value at all, NaN too.
    pub const ANY: Self = Self { least: f64::NEG_INFINITY, most: f64::INFINITY };

    #[inline]
    pub(crate) const fn exactly(value: f64) -> Self {
        Self { least: value, most: value }
    }

    /// Whether the value is in the range.
    #[inline]
    pub fn contains(self, value: f64) -> bool {
        (self.least <= value && value <= self.most) || self == Self::ANY
    }

    pub(crate) fn known(self) -> Option<f64> {
        (self.least == self.most).then_some(self.least)
    }

    pub(crate) fn join(self, other: Self) -> Self {
        Self { least: self.least.min(other.least), most: self.most.max(other.most) }
    }

    #[inline]
    pub(crate) fn widened(self, margin: f64) -> Self {
        Self { least: self.least - margin, most: self.most + margin }
    }

    /// After arithmetic that is exact only for zero and one.
    pub(crate) fn computed(self, error: f64) -> Self {
        if matches!(self.known(), Some(0.0 | 1.0)) { self } else { self.widened(error) }
    }

    /// Through a function that never falls.
    pub(crate) fn map(self, rising: impl Fn(f64) -> f64) -> Self {
        if self == Self::ANY {
            self
        } else {
            Self { least: rising(self.least), most: rising(self.most) }
        }
    }

    pub(crate) fn clamped(self, least: f64, most: f64) -> Self {
        self.map(|value| value.clamp(least, most))
    }
}

/// One way for a sample to be right: each channel is in its range.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Texel {
    /// Red, green, blue and alpha.
    pub channels: [Range; 4],
    /// Whether any value is allowed, and the ranges are only what a sound resolve gives.
    pub advisory: bool,
}

impl Texel {
    pub(crate) const ANY: Self = Self::of([Range::ANY; 4]);

    #[inline]
    pub(crate) const fn of(channels: [Range; 4]) -> Self {
        Self { channels, advisory: false }
    }

    pub(crate) fn exactly(values: [f64; 4]) -> Self {
        Self::of(values.map(|it| if it.is_nan() { Range::ANY } else { Range::exactly(it) }))
    }

    /// Whether each value is in its channel's range.
    #[inline]
    pub fn contains(&self, values: &[f64; 4]) -> bool {
        self.channels.iter().zip(values).all(|(range, &value)| range.contains(value))
    }

    /// What a channel is sure to be within.
    pub fn firm(&self, channel: usize) -> Range {
        if self.advisory { Range::ANY } else { self.channels[channel] }
    }

    #[inline]
    pub(crate) fn map(self, change: impl Fn(usize, Range) -> Range) -> Self {
        Self { channels: core::array::from_fn(|it| change(it, self.channels[it])), ..self }
    }

    pub(crate) fn join(self, other: Self) -> Self {
        let joined = self.map(|channel, range| range.join(other.channels[channel]));
        Self { advisory: self.advisory || other.advisory, ..joined }
    }
}

/// The ways for a sample to be right. There is room for one from each of 16 samples.
#[derive(Debug, Default)]
pub(crate) struct Set(ArrayVec<Texel, 17>);

impl Set {
    /// A full set widens its last member, so it only ever allows more.
    #[inline]
    pub(crate) fn add(&mut self, texel: Texel) {
        if !self.0.contains(&texel) && self.0.try_push(texel).is_err() {
            self.0.last_mut().into_iter().for_each(|last| *last = last.join(texel));
        }
    }

    pub(crate) fn hull(&self) -> Texel {
        self.0.iter().copied().reduce(Texel::join).unwrap_or(Texel::ANY)
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        self.0.clear();
    }
}

impl core::ops::Deref for Set {
    type Target = [Texel];

    #[inline]
    fn deref(&self) -> &[Texel] {
        &self.0
    }
}

impl core::ops::DerefMut for Set {
    #[inline]
    fn deref_mut(&mut self) -> &mut [Texel] {
        &mut self.0
    }
}

/// One sample of an object's storage.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Place {
    pub(crate) x: i32,
    pub(crate) y: i32,
    pub(crate) layer: i32,
    pub(crate) level: i32,
    pub(crate) sample: i32,
    /// A sample coverage value, and whether the sample is supposed to be in its mask.
    pub(crate) supposed: Option<(f32, bool)>,
    pub(crate) points: Points,
}

/// Where coverage is supposed to be taken, if the text does not tie that to the reported positions.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Points {
    #[default]
    Anywhere,
    Reported,
    /// At this place in each pixel, in sixteenths.
    At([u8; 2]),
}
