//! One image that an object may have.

use crate::knowledge::{Maybe, No, Span, Truth, Yes};

/// How an image came to be, which decides the rule that its state is held against.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Initial,
    Allocated,
    /// A proxy for an image that is not supported.
    Zeroed,
    /// A proxy for an image within the limits, which only lack of memory can have zeroed.
    ZeroedForMemory,
    Unknown,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Image {
    pub(crate) origin: Origin,
    /// The position of the call that made it.
    pub(crate) born: u64,
    pub(crate) width: Span,
    pub(crate) height: Span,
    pub(crate) depth: Span,
    /// Starts at the request. The sample lists narrow it when it is read, as they may be learned
    /// after the image was made.
    pub(crate) samples: Span,
    /// The samples that were asked for, or zero.
    pub(crate) request: i32,
    pub(crate) format: Option<u32>,
    pub(crate) fixed_locations: Truth,
    /// The non-zero value that `fixed_locations` was given as, which a driver may keep as it is.
    pub(crate) raw_truth: u8,
    pub(crate) immutable: Truth,
    /// Whether its samples come from a render-to-texture call, and so are resolved without a blit.
    pub(crate) implicit: Truth,
    /// The size of each component, once it has been seen.
    pub(crate) bits: [Option<u8>; 6],
    /// How many mip levels, from level zero, are known to follow from this size and format.
    pub(crate) levels: u8,
    /// One bit for each face of a cube map that is not known to have this image.
    pub(crate) other_faces: u8,
}

impl Image {
    pub(crate) const UNKNOWN: Self = Self {
        origin: Origin::Unknown,
        born: 0,
        width: Span::ANY,
        height: Span::ANY,
        depth: Span::ANY,
        samples: Span::ANY,
        request: 0,
        format: None,
        fixed_locations: Maybe,
        raw_truth: 1,
        immutable: Maybe,
        implicit: Maybe,
        bits: [None; 6],
        levels: 1,
        other_faces: 0,
    };

    pub(crate) const INITIAL: Self = Self {
        origin: Origin::Initial,
        width: Span::ZERO,
        height: Span::ZERO,
        depth: Span::ZERO,
        samples: Span::ZERO,
        fixed_locations: Yes,
        immutable: No,
        implicit: No,
        ..Self::UNKNOWN
    };

    /// Any image of a texture that is not multisampled.
    pub(crate) const SINGLE_SAMPLED: Self =
        Self { samples: Span::ZERO, fixed_locations: Yes, ..Self::UNKNOWN };

    pub(crate) fn has_area(&self) -> Truth {
        self.width.is_positive().and(self.height.is_positive())
    }

    /// What is known if the image is one of the two.
    pub(crate) fn join(self, other: Self) -> Self {
        Self {
            width: self.width.join(other.width),
            height: self.height.join(other.height),
            depth: self.depth.join(other.depth),
            samples: self.samples.join(other.samples),
            format: self.format.filter(|_| self.format == other.format),
            fixed_locations: self.fixed_locations.join(other.fixed_locations),
            immutable: self.immutable.join(other.immutable),
            implicit: self.implicit.join(other.implicit),
            raw_truth: self.raw_truth.max(other.raw_truth),
            levels: self.levels.min(other.levels),
            other_faces: self.other_faces | other.other_faces,
            ..Self::UNKNOWN
        }
    }
}
