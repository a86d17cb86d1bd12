//! Framebuffer objects and what is attached to them.

use alloc::collections::BTreeMap;

use gloracle_spec::gl;
use hashbrown::HashMap;
use rustc_hash::FxBuildHasher;

use super::{Name, Objects, Slot};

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
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Attachment {
    Empty,
    Image(Attached),
    Unknown,
}

/// How a call names its framebuffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Which {
    Bound(u32),
    Named(u32),
}

impl Which {
    pub(crate) const DRAW: Self = Self::Bound(gl::DRAW_FRAMEBUFFER);
    pub(crate) const READ: Self = Self::Bound(gl::READ_FRAMEBUFFER);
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
}

impl Framebuffer {
    pub(crate) const UNKNOWN: Self = Self {
        images: BTreeMap::new(),
        others_unknown: true,
        seen_complete: None,
        draw_buffers: None,
        read_buffer: None,
    };

    pub(crate) const INITIAL: Self = Self {
        images: BTreeMap::new(),
        others_unknown: false,
        seen_complete: None,
        draw_buffers: Some([gl::COLOR_ATTACHMENT0, 0, 0, 0, 0, 0, 0, 0]),
        read_buffer: Some(gl::COLOR_ATTACHMENT0),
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

    pub(crate) fn slots(&self) -> impl Iterator<Item = Slot> {
        self.images.values().map(|attached| attached.slot)
    }

    fn detach(&mut self, objects: &mut Objects, slot: Slot) {
        self.images.retain(|_, attached| {
            if attached.slot == slot {
                objects.release(slot);
            }
            attached.slot != slot
        });
    }

    fn forget(&mut self, objects: &mut Objects) {
        self.slots().for_each(|slot| objects.release(slot));
        self.images.clear();
        (self.others_unknown, self.seen_complete) = (true, None);
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Framebuffers {
    names: HashMap<u32, Name<Framebuffer>, FxBuildHasher>,
    names_unknown: bool,
    /// The names bound for drawing and for reading, where they are known.
    pub(crate) draw: Option<u32>,
    pub(crate) read: Option<u32>,
    /// Whether some default size may not be the initial one.
    pub(crate) customised: bool,
    /// Whether an extension may have moved the sample positions.
    pub(crate) movable_samples: bool,
}

impl Default for Framebuffers {
    fn default() -> Self {
        Self {
            names: HashMap::default(),
            names_unknown: false,
            draw: Some(0),
            read: Some(0),
            customised: false,
            movable_samples: false,
        }
    }
}

impl Framebuffers {
    pub(crate) fn len(&self) -> usize {
        self.names.len()
    }

    pub(crate) fn name(&self, name: u32) -> &Name<Framebuffer> {
        let unlisted = if self.names_unknown && name != 0 { &Name::Unsure } else { &Name::Unused };
        self.names.get(&name).unwrap_or(unlisted)
    }

    pub(crate) fn set_name(
        &mut self,
        objects: &mut Objects,
        name: u32,
        meaning: Name<Framebuffer>,
    ) {
        let old = match meaning {
            Name::Unused => self.names.remove(&name),
            meaning => self.names.insert(name, meaning),
        };
        if let Some(Name::Object(mut framebuffer)) = old {
            framebuffer.forget(objects);
        }
    }

    pub(crate) fn bound_name(&self, target: u32) -> Option<u32> {
        if target == gl::READ_FRAMEBUFFER { self.read } else { self.draw }
    }

    /// Zero for the default framebuffer, and `None` for a binding that is not known.
    pub(crate) fn name_of(&self, which: Which) -> Option<u32> {
        match which {
            Which::Bound(target) => self.bound_name(target),
            Which::Named(name) => Some(name),
        }
    }

    /// `None` for the default framebuffer and for a binding that is not known.
    pub(crate) fn bound(&self, target: u32) -> Option<&Framebuffer> {
        self.get(Which::Bound(target))
    }

    /// `None` unless it is known to be a framebuffer object.
    pub(crate) fn get(&self, which: Which) -> Option<&Framebuffer> {
        match self.name(self.name_of(which)?) {
            Name::Object(framebuffer) => Some(framebuffer),
            _ => None,
        }
    }

    pub(crate) fn bound_mut(&mut self, target: u32) -> Option<&mut Framebuffer> {
        self.get_mut(Which::Bound(target))
    }

    pub(crate) fn get_mut(&mut self, which: Which) -> Option<&mut Framebuffer> {
        match self.names.get_mut(&self.name_of(which)?)? {
            Name::Object(framebuffer) => Some(framebuffer),
            _ => None,
        }
    }

    pub(crate) fn bound_slots(&self) -> impl Iterator<Item = Slot> {
        let bound = BOTH_TARGETS.into_iter().filter_map(|target| self.bound(target));
        bound.flat_map(Framebuffer::slots)
    }

    /// Takes an object that is being deleted out of the bound framebuffers.
    pub(crate) fn detach(&mut self, objects: &mut Objects, slot: Slot) {
        if self.draw.is_none() || self.read.is_none() {
            self.forget_attachments(objects);
        }
        for target in BOTH_TARGETS {
            if let Some(framebuffer) = self.bound_mut(target) {
                framebuffer.detach(objects, slot);
            }
        }
    }

    pub(crate) fn forget_one(&mut self, objects: &mut Objects, name: u32) {
        match self.names.get_mut(&name) {
            Some(Name::Object(framebuffer)) => framebuffer.forget(objects),
            _ if name == 0 => {}
            _ => self.set_name(objects, name, Name::Unsure),
        }
    }

    pub(crate) fn forget_bound(&mut self, objects: &mut Objects) {
        for bound in [self.draw, self.read] {
            match bound {
                Some(name) => self.forget_one(objects, name),
                None => self.forget_attachments(objects),
            }
        }
    }

    pub(crate) fn forget_attachments(&mut self, objects: &mut Objects) {
        for meaning in self.names.values_mut() {
            if let Name::Object(framebuffer) = meaning {
                framebuffer.forget(objects);
            }
        }
    }

    pub(crate) fn forget_settings(&mut self) {
        self.customised = true;
        for meaning in self.names.values_mut() {
            if let Name::Object(framebuffer) = meaning {
                (framebuffer.draw_buffers, framebuffer.read_buffer) = (None, None);
            }
        }
    }

    /// From now on a name that is not listed may be in use.
    pub(crate) fn forget_names(&mut self) {
        self.names_unknown = true;
    }

    pub(crate) fn forget(&mut self, objects: &mut Objects) {
        self.forget_attachments(objects);
        self.names.clear();
        (self.names_unknown, self.customised) = (true, true);
        (self.draw, self.read) = (None, None);
    }
}

const BOTH_TARGETS: [u32; 2] = [gl::DRAW_FRAMEBUFFER, gl::READ_FRAMEBUFFER];
