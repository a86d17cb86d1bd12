//! A context's framebuffers, their names and their bindings.

use gloracle_spec::gl;
use hashbrown::HashMap;
use rustc_hash::FxBuildHasher;

use super::{Framebuffer, Name, Objects, Slot, Window};
use crate::knowledge::Maybe;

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

/// The framebuffer that is bound to a target.
impl From<u32> for Which {
    fn from(target: u32) -> Self {
        Self::Bound(target)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Framebuffers {
    names: HashMap<u32, Name<Framebuffer>, FxBuildHasher>,
    names_unknown: bool,
    /// The names bound for drawing and for reading, where they are known.
    pub(crate) draw: Option<u32>,
    pub(crate) read: Option<u32>,
    pub(crate) window: Window,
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
            window: Window::INITIAL,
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
        (self.window.draws, self.window.reads) = (Maybe, Maybe);
        for meaning in self.names.values_mut() {
            if let Name::Object(framebuffer) = meaning {
                framebuffer.forget_settings();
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
        self.names_unknown = true;
        self.forget_settings();
        (self.draw, self.read) = (None, None);
    }
}

const BOTH_TARGETS: [u32; 2] = [gl::DRAW_FRAMEBUFFER, gl::READ_FRAMEBUFFER];
