//! One level of an object, as the calls that take a box of texels see it.

use gloracle_spec::gl;

use super::summary;
use crate::calls::ordinary;
use crate::context::State;
use crate::knowledge::{Maybe, No, Span, Truth, Yes};
use crate::state::{Doubt, Image, Origin, Record, Slot, Target};

/// A box of texels. Its third dimension counts layers or cube faces.
#[derive(Clone, Copy)]
pub(crate) struct Extent {
    pub(crate) offset: [i32; 3],
    pub(crate) size: [i32; 3],
}

impl Extent {
    pub(crate) fn is_negative(self) -> bool {
        self.size.iter().any(|&size| size < 0)
    }
}

pub(crate) struct Level {
    /// Whether a call has given it an image, if only an empty one.
    pub(crate) defined: Truth,
    pub(crate) image: Image,
    pub(crate) layers: Span,
    /// Whether its allocation cannot turn out to have run out of memory.
    pub(crate) settled: bool,
}

impl Level {
    pub(crate) const UNKNOWN: Self =
        Self { defined: Maybe, image: Image::UNKNOWN, layers: Span::ANY, settled: true };

    pub(crate) fn of(cx: &State, slot: Slot, level: i32) -> Self {
        let record = cx.objects.record(slot);
        let image = match cx.objects.target(slot) {
            _ if level < 0 => return Self { defined: No, ..Self::UNKNOWN },
            Some(_) if level > 0 => return Self { defined: No, ..Self::UNKNOWN },
            _ if record.doubt == Doubt::Hidden => return Self::UNKNOWN,
            None if record.immutable() == Yes && lacks(record, level) => {
                return Self { defined: No, ..Self::UNKNOWN };
            }
            Some(_) => summary(cx, slot),
            None => ordinary::image_at(cx, slot, level),
        };
        let layers = match cx.objects.get(slot).target {
            gl::TEXTURE_CUBE_MAP => Span::exactly(6),
            gl::TEXTURE_2D => Span::exactly(1),
            target if matches!(Target::of(target), Some(Target::Array) | None) => image.depth,
            _ => Span::exactly(1),
        };
        let defined = Maybe.and(image.origin != Origin::Initial).or(image.has_area());
        Self { defined, image, layers, settled: record.doubt == Doubt::None }
    }

    pub(crate) fn has_texels(&self) -> Truth {
        self.image.has_area().and(self.layers.is_positive())
    }

    /// Whether the box lies within the image. A negative size is left to a rule of its own.
    pub(crate) fn contains(&self, extent: Extent) -> Truth {
        let sizes = [self.image.width, self.image.height, self.layers];
        Truth::all((0..3).map(|axis| {
            let (offset, size) = (extent.offset[axis], extent.size[axis].max(0));
            // An image that is not followed may have a border.
            let border = Maybe.and(offset == -1 && sizes[axis] == Span::ANY);
            let fits = offset.checked_add(size).map_or(No, |end| sizes[axis].admits(end));
            fits.and(border.or(offset >= 0))
        }))
    }
}

/// Whether the level is past those that the storage call made.
fn lacks(record: &Record, level: i32) -> bool {
    record.candidates().iter().all(|image| level >= image.levels.into())
}
