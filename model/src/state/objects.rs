//! Textures and renderbuffers, and their names.

use alloc::vec::Vec;

use gloracle_spec::gl;
use hashbrown::HashMap;
use rustc_hash::FxBuildHasher;

use super::{Image, Record, Target, is_ordinary};
use crate::ObjectKind;
use crate::contents::Contents;
use crate::knowledge::{Maybe, No, Truth, Yes};

/// Where an object is kept. Bindings and attachments hold this, so an object outlives its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Slot(u32);

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Name<Object = Slot> {
    Unused,
    /// Generated, and never bound.
    Reserved,
    Object(Object),
    /// Any of the above.
    Unsure,
}

impl<Object> Name<Object> {
    pub(crate) fn is_object(&self) -> Truth {
        match self {
            Self::Object(_) => Yes,
            Self::Unsure => Maybe,
            Self::Unused | Self::Reserved => No,
        }
    }

    pub(crate) fn is_generated(&self) -> Truth {
        self.is_object().or(matches!(self, Self::Reserved))
    }
}

impl Name {
    pub(crate) fn slot(self) -> Option<Slot> {
        if let Self::Object(slot) = self { Some(slot) } else { None }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Object {
    pub(crate) target: u32,
    pub(crate) name: u32,
    pub(crate) deleted: bool,
    /// Whether a parameter outside the model, such as a swizzle, may change what a fetch reads.
    pub(crate) tuned: bool,
    /// For a view: the texture that owns the storage, which it retains, and its first layer there.
    pub(crate) view: Option<(Slot, i32)>,
    users: u32,
    space: u8,
    /// The record is stale unless this is the epoch of the object's kind.
    epoch: u64,
    record: Record,
}

impl Object {
    /// Which of the epochs it belongs to.
    #[inline]
    fn space(&self) -> usize {
        usize::from(self.space)
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Objects {
    slots: Vec<Object>,
    free: Vec<Slot>,
    /// Textures, then renderbuffers.
    names: [HashMap<u32, Name, FxBuildHasher>; 2],
    /// Counted up to forget every image of a kind in constant time: the other textures',
    /// renderbuffers', then ordinary textures'.
    epochs: [u64; 3],
    names_unknown: bool,
    /// Counted up whenever a framebuffer's status may change.
    revision: u64,
}

const ORDINARY: usize = 2;

fn space(kind: ObjectKind) -> usize {
    usize::from(kind == ObjectKind::Renderbuffer)
}

impl Objects {
    pub(crate) fn len(&self) -> usize {
        let names: usize = self.names.iter().map(HashMap::len).sum();
        names.max(self.slots.len() - self.free.len())
    }

    pub(crate) fn has_view(&self) -> bool {
        self.slots.iter().any(|object| object.view.is_some())
    }

    pub(crate) fn revision(&self) -> u64 {
        self.revision
    }

    #[inline]
    pub(crate) fn touch(&mut self) {
        self.revision += 1;
    }

    #[inline]
    pub(crate) fn name(&self, kind: ObjectKind, name: u32) -> Name {
        let unlisted = if self.names_unknown && name != 0 { Name::Unsure } else { Name::Unused };
        self.names[space(kind)].get(&name).copied().unwrap_or(unlisted)
    }

    /// An object that loses its name this way lives on while it is bound or attached.
    pub(crate) fn set_name(&mut self, kind: ObjectKind, name: u32, meaning: Name) {
        let names = &mut self.names[space(kind)];
        let old =
            if meaning == Name::Unused { names.remove(&name) } else { names.insert(name, meaning) };
        if let Some(Name::Object(slot)) = old {
            self.get_mut(slot).deleted = true;
            self.release(slot);
        }
    }

    /// A new object with one user: its name, or the context whose default it is.
    pub(crate) fn create(&mut self, target: u32, name: u32, image: Image) -> Slot {
        let record = Record::of(image);
        let space =
            if is_ordinary(target) { ORDINARY as u8 } else { (target == gl::RENDERBUFFER).into() };
        let mut object = Object {
            target,
            name,
            deleted: false,
            tuned: false,
            view: None,
            users: 1,
            space,
            epoch: 0,
            record,
        };
        object.epoch = self.epochs[object.space()];
        if let Some(slot) = self.free.pop() {
            *self.get_mut(slot) = object;
            return slot;
        }
        self.slots.push(object);
        Slot(self.slots.len() as u32 - 1)
    }

    pub(crate) fn is_live(&self, slot: Slot) -> bool {
        self.get(slot).users > 0
    }

    pub(crate) fn retain(&mut self, slot: Slot) {
        self.get_mut(slot).users += 1;
    }

    pub(crate) fn release(&mut self, slot: Slot) {
        let object = self.get_mut(slot);
        object.users -= 1;
        if object.users == 0 {
            object.record = Record::UNKNOWN;
            let view = object.view.take();
            self.free.push(slot);
            if let Some((owner, _)) = view {
                self.release(owner);
            }
        }
    }

    /// The object that owns the storage: itself, unless it is a view.
    pub(crate) fn storage_of(&self, slot: Slot) -> Slot {
        self.get(slot).view.map_or(slot, |(owner, _)| owner)
    }

    #[inline]
    pub(crate) fn get(&self, slot: Slot) -> &Object {
        &self.slots[slot.0 as usize]
    }

    #[inline]
    pub(crate) fn get_mut(&mut self, slot: Slot) -> &mut Object {
        &mut self.slots[slot.0 as usize]
    }

    /// `None` for a texture that is not multisampled.
    #[inline]
    pub(crate) fn target(&self, slot: Slot) -> Option<Target> {
        let target = self.get(slot).target;
        Target::of(target).or(Target::of_proxy(target))
    }

    #[inline]
    pub(crate) fn record(&self, slot: Slot) -> &Record {
        static UNKNOWN: Record = Record::UNKNOWN;
        let object = self.get(slot);
        if object.epoch == self.epochs[object.space()] { &object.record } else { &UNKNOWN }
    }

    #[inline]
    pub(crate) fn record_mut(&mut self, slot: Slot) -> &mut Record {
        let epoch = self.epochs[self.get(slot).space()];
        let object = self.get_mut(slot);
        if object.epoch != epoch {
            (object.epoch, object.record) = (epoch, Record::UNKNOWN);
        }
        &mut object.record
    }

    pub(crate) fn forget_image(&mut self, slot: Slot) {
        *self.record_mut(slot) = Record::UNKNOWN;
        self.touch();
    }

    pub(crate) fn forget_if_changed_after(&mut self, slot: Slot, position: u64) {
        if self.record(slot).attempt.is_some_and(|attempt| attempt.call.position > position) {
            self.forget_image(slot);
        }
    }

    pub(crate) fn forget_images(&mut self, kind: ObjectKind) {
        self.epochs[space(kind)] += 1;
        self.epochs[ORDINARY] += u64::from(kind == ObjectKind::Texture);
        self.touch();
    }

    pub(crate) fn forget_ordinary_images(&mut self) {
        self.epochs[ORDINARY] += 1;
        self.touch();
    }

    pub(crate) fn forget_contents(&mut self) {
        self.forget_contents_if(|_| true);
    }

    pub(crate) fn forget_contents_if(&mut self, test: impl Fn(&Contents) -> bool) {
        let all = self.slots.iter_mut().map(|it| &mut it.record.contents);
        all.filter(|it| test(it)).for_each(|it| *it = Contents::UNDEFINED);
    }

    pub(crate) fn forget_all_images(&mut self) {
        self.forget_images(ObjectKind::Texture);
        self.forget_images(ObjectKind::Renderbuffer);
    }

    /// From now on a name that is not listed may be in use.
    pub(crate) fn allow_unseen_names(&mut self) {
        self.names_unknown = true;
    }

    pub(crate) fn forget_names(&mut self) {
        self.allow_unseen_names();
        for meaning in core::mem::take(&mut self.names).into_iter().flat_map(HashMap::into_values) {
            if let Name::Object(slot) = meaning {
                self.release(slot);
            }
        }
    }
}
