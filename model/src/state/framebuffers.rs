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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Attached {
    pub(crate) slot: Slot,
    pub(crate) layer: i32,
    pub(crate) layered: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Attachment {
    Empty,
    Image(Attached),
    Unknown,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Framebuffer {
    pub(crate) images: BTreeMap<Point, Attached>,
    /// Whether the points that are not in `images` may hold something.
    pub(crate) others_unknown: bool,
    /// Whether it was seen to be complete, and at which revision of the objects.
    pub(crate) seen_complete: Option<(u64, bool)>,
}

impl Framebuffer {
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
        *self = Self { others_unknown: true, ..Self::default() };
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Framebuffers {
    names: HashMap<u32, Name<Framebuffer>, FxBuildHasher>,
    names_unknown: bool,
    /// The names bound for drawing and for reading, where they are known.
    pub(crate) draw: Option<u32>,
    pub(crate) read: Option<u32>,
    /// Whether some draw buffer, read buffer or default size may not be the initial one.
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

    /// `None` for the default framebuffer and for a binding that is not known.
    pub(crate) fn bound(&self, target: u32) -> Option<&Framebuffer> {
        match self.name(self.bound_name(target)?) {
            Name::Object(framebuffer) => Some(framebuffer),
            _ => None,
        }
    }

    pub(crate) fn bound_mut(&mut self, target: u32) -> Option<&mut Framebuffer> {
        match self.names.get_mut(&self.bound_name(target)?)? {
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
