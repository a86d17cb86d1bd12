//! One framebuffer object and what is attached to it.

use alloc::collections::BTreeMap;

use gloracle_spec::gl;

use super::{Objects, Slot};
use crate::knowledge::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Point {
    Color(u32),
    Depth,
    Stencil,
}

impl Point {
    /// The point that a draw buffer or the read buffer selects.
    pub(crate) fn of_color(buffer: u32) -> Option<Self> {
        let is_color = (gl::COLOR_ATTACHMENT0..=gl::COLOR_ATTACHMENT31).contains(&buffer);
        is_color.then(|| Self::Color(buffer - gl::COLOR_ATTACHMENT0))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Attached {
    pub(crate) slot: Slot,
    pub(crate) level: i32,
    /// The layer of an array, or the face of a cube map.
    pub(crate) layer: i32,
    pub(crate) layered: bool,
    /// The samples that an ordinary texture is rendered to with, from the request upwards.
    pub(crate) implicit_samples: Span,
}

impl Attached {
    pub(crate) fn is_same_image(&self, other: &Self) -> bool {
        Self { implicit_samples: other.implicit_samples, ..*self } == *other
    }
}

/// What stands in for the images of a framebuffer that has none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Parameter {
    Width,
    Height,
    Layers,
    Samples,
    FixedLocations,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Attachment {
    Empty,
    Image(Attached),
    Unknown,
}

#[derive(Clone, Debug)]
pub(crate) struct Framebuffer {
    pub(crate) images: BTreeMap<Point, Attached>,
    /// Whether the points that are not in `images` may hold something.
    pub(crate) others_unknown: bool,
    /// Whether it was seen to be complete, and at which revision of the objects.
    pub(crate) seen_complete: Option<(u64, bool)>,
    /// `GL_NONE` or a color attachment for each output; `None` if they are not known.
    pub(crate) draw_buffers: Option<[u32; 8]>,
    pub(crate) read_buffer: Option<u32>,
    /// By [`Parameter`].
    pub(crate) parameters: [Span; 5],
}

impl Framebuffer {
    pub(crate) const UNKNOWN: Self = Self {
        images: BTreeMap::new(),
        others_unknown: true,
        seen_complete: None,
        draw_buffers: None,
        read_buffer: None,
        parameters: [Span::at_least(0); 5],
    };

    pub(crate) const INITIAL: Self = Self {
        images: BTreeMap::new(),
        others_unknown: false,
        seen_complete: None,
        draw_buffers: Some([gl::COLOR_ATTACHMENT0, 0, 0, 0, 0, 0, 0, 0]),
        read_buffer: Some(gl::COLOR_ATTACHMENT0),
        parameters: [Span::ZERO; 5],
    };

    pub(crate) fn get(&self, point: Point) -> Attachment {
        let unlisted = if self.others_unknown { Attachment::Unknown } else { Attachment::Empty };
        self.images.get(&point).copied().map_or(unlisted, Attachment::Image)
    }

    pub(crate) fn set(&mut self, objects: &mut Objects, point: Point, new: Attachment) {
        self.others_unknown |= new == Attachment::Unknown;
        let old = if let Attachment::Image(attached) = new {
            objects.retain(attached.slot);
            self.images.insert(point, attached)
        } else {
            self.images.remove(&point)
        };
        if let Some(old) = old {
            objects.release(old.slot);
        }
        objects.touch();
    }

    pub(crate) fn parameter(&self, parameter: Parameter) -> Span {
        self.parameters[parameter as usize]
    }

    pub(super) fn forget_settings(&mut self) {
        (self.draw_buffers, self.read_buffer) = (None, None);
        self.parameters = Self::UNKNOWN.parameters;
    }

    pub(crate) fn slots(&self) -> impl Iterator<Item = Slot> {
        self.images.values().map(|attached| attached.slot)
    }

    pub(super) fn detach(&mut self, objects: &mut Objects, slot: Slot) {
        self.images.retain(|_, attached| {
            if attached.slot == slot {
                objects.release(slot);
            }
            attached.slot != slot
        });
    }

    pub(super) fn forget(&mut self, objects: &mut Objects) {
        self.slots().for_each(|slot| objects.release(slot));
        self.images.clear();
        (self.others_unknown, self.seen_complete) = (true, None);
    }
}
