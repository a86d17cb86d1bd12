//! What is bound to `GL_RENDERBUFFER` and to the followed targets of each texture unit.

use alloc::collections::BTreeMap;

use gloracle_spec::gl;

use super::{Image, Objects, Slot, Target};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Binding {
    /// No renderbuffer, or the default texture.
    Zero,
    Object(Slot),
    Unknown,
}

impl Binding {
    #[inline]
    pub(crate) fn slot(self) -> Option<Slot> {
        if let Self::Object(slot) = self { Some(slot) } else { None }
    }

    pub(crate) fn replace(&mut self, objects: &mut Objects, new: Self) {
        if let Some(slot) = new.slot() {
            objects.retain(slot);
        }
        if let Some(slot) = core::mem::replace(self, new).slot() {
            objects.release(slot);
        }
    }
}

/// The texture targets whose bindings are followed, starting with the two [`Target`]s.
const FOLLOWED: [u32; 5] = [
    gl::TEXTURE_2D_MULTISAMPLE,
    gl::TEXTURE_2D_MULTISAMPLE_ARRAY,
    gl::TEXTURE_2D,
    gl::TEXTURE_2D_ARRAY,
    gl::TEXTURE_CUBE_MAP,
];

type Unit = [Binding; FOLLOWED.len()];

#[derive(Clone, Debug)]
pub(crate) struct Bindings {
    pub(crate) renderbuffer: Binding,
    pub(crate) active_unit: Option<u32>,
    active: Unit,
    inactive: BTreeMap<u32, Unit>,
    /// What every unit that is not listed has bound.
    unlisted: Unit,
    defaults: [Slot; 2],
    proxies: [Slot; 2],
}

impl Bindings {
    pub(crate) fn new(objects: &mut Objects) -> Self {
        let mut create = |target| objects.create(target, 0, Image::INITIAL);
        Self {
            renderbuffer: Binding::Zero,
            active_unit: Some(0),
            active: [Binding::Zero; _],
            inactive: BTreeMap::new(),
            unlisted: [Binding::Zero; _],
            defaults: [gl::TEXTURE_2D_MULTISAMPLE, gl::TEXTURE_2D_MULTISAMPLE_ARRAY]
                .map(&mut create),
            proxies: [gl::PROXY_TEXTURE_2D_MULTISAMPLE, gl::PROXY_TEXTURE_2D_MULTISAMPLE_ARRAY]
                .map(&mut create),
        }
    }

    #[inline]
    pub(crate) fn get(&self, target: Target) -> Binding {
        if target == Target::Renderbuffer {
            self.renderbuffer
        } else {
            self.active[target as usize]
        }
    }

    /// What the active unit has bound to a texture target; `None` for one that is not followed.
    pub(crate) fn texture(&self, target: u32) -> Option<Binding> {
        Some(self.active[FOLLOWED.iter().position(|&followed| followed == target)?])
    }

    pub(crate) fn texture_mut(&mut self, target: u32) -> Option<&mut Binding> {
        Some(&mut self.active[FOLLOWED.iter().position(|&followed| followed == target)?])
    }

    /// The object that a call on `target` reaches: with zero bound, a texture target's default.
    #[inline]
    pub(crate) fn reached(&self, target: Target) -> Binding {
        match (self.get(target), self.defaults.get(target as usize)) {
            (Binding::Zero, Some(&default)) => Binding::Object(default),
            (binding, _) => binding,
        }
    }

    #[inline]
    pub(crate) fn proxy(&self, target: Target) -> Slot {
        self.proxies[usize::from(target == Target::Array)]
    }

    /// Selects a unit, or with `None` one that is not known.
    pub(crate) fn activate(&mut self, objects: &mut Objects, unit: Option<u32>) {
        match (self.active_unit, unit) {
            (Some(old), Some(new)) => {
                if self.active != self.unlisted {
                    self.inactive.insert(old, self.active);
                }
                self.active = self.inactive.remove(&new).unwrap_or(self.unlisted);
            }
            _ => self.forget_textures(objects),
        }
        self.active_unit = unit;
    }

    /// Reverts to zero every binding of an object that is being deleted.
    pub(crate) fn unbind(&mut self, objects: &mut Objects, slot: Slot) {
        let textures = self.inactive.values_mut().chain([&mut self.active]).flatten();
        for binding in textures.chain([&mut self.renderbuffer]) {
            if binding.slot() == Some(slot) {
                binding.replace(objects, Binding::Zero);
            }
        }
    }

    pub(crate) fn units_in_use(&self) -> usize {
        self.inactive.len()
    }

    pub(crate) fn slots(&self) -> impl Iterator<Item = Slot> {
        let textures = self.inactive.values().chain([&self.active]).flatten();
        textures.chain([&self.renderbuffer]).filter_map(|binding| binding.slot())
    }

    pub(crate) fn forget_textures(&mut self, objects: &mut Objects) {
        for binding in self.inactive.values_mut().chain([&mut self.active]).flatten() {
            binding.replace(objects, Binding::Unknown);
        }
        self.inactive.clear();
        (self.active_unit, self.unlisted) = (None, [Binding::Unknown; _]);
    }

    /// Lets go of every object, as the context is destroyed.
    pub(crate) fn release(&mut self, objects: &mut Objects) {
        self.slots()
            .chain(self.defaults)
            .chain(self.proxies)
            .for_each(|slot| objects.release(slot));
    }
}
