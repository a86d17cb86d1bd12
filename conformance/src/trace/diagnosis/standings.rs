//! What is remembered of each framebuffer of a context, so that a draw costs next to nothing.

use gloracle_model::{Command, Context};
use rustc_hash::FxHashMap;

use super::causes::Causes;
use super::framebuffer_of;

const MOST_REMEMBERED: usize = 4096;
const MOST_LISTED: usize = 16;

/// A call that attached an image: the attachment point, the position and the call.
pub(super) type AttachCall = (u32, u64, Command);

#[derive(Default)]
pub(super) struct Standing {
    /// What a use would find, as long as the group's count of changes is this.
    pub(super) known: Option<(u64, Causes)>,
    /// Where it was last seen complete, if nothing has been attached since.
    pub(super) complete_at: Option<u64>,
    /// The latest last.
    attach_calls: Vec<AttachCall>,
}

#[derive(Default)]
pub(super) struct Standings {
    by_name: FxHashMap<u32, Standing>,
    /// The framebuffers that were used since `glGetError`.
    used: Vec<u32>,
}

impl Standings {
    #[inline]
    pub(super) fn of(&mut self, name: u32) -> &mut Standing {
        if self.by_name.len() >= MOST_REMEMBERED {
            self.by_name.clear();
        }
        self.by_name.entry(name).or_default()
    }

    /// Takes note of a call that attaches an image, or selects one.
    pub(super) fn attached(&mut self, model: &Context, position: u64, call: Command) {
        let Some(name) = framebuffer_of(model, &call) else { return self.by_name.clear() };
        let standing = self.of(name);
        standing.complete_at = None;
        if let Some(index) =
            call.function().parameters().iter().position(|it| it.name == "attachment")
        {
            let point = call.words()[index];
            standing.attach_calls.retain(|earlier| earlier.0 != point);
            standing.attach_calls.push((point, position, call));
        }
    }

    pub(super) fn attach_calls(&self, name: u32) -> &[AttachCall] {
        self.by_name.get(&name).map_or(&[], |standing| &standing.attach_calls)
    }

    pub(super) fn forget(&mut self, name: u32) {
        self.by_name.remove(&name);
    }

    #[inline]
    pub(super) fn note_use(&mut self, name: u32) {
        if self.used.len() < MOST_LISTED && !self.used.contains(&name) {
            self.used.push(name);
        }
    }

    pub(super) fn used(&self) -> &[u32] {
        &self.used
    }

    #[inline]
    pub(super) fn error_read(&mut self) {
        self.used.clear();
    }
}
