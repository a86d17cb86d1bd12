//! Calls of two threads that may have run at the same time.
//!
//! apitrace numbers calls as they start, and lists them as they return. So a call may have taken
//! effect before one that is listed ahead of it, unless its own thread's previous call returned
//! after that one, or that one's thread had started another call before it.

use std::collections::VecDeque;

use gloracle_model::{Command, Context, ObjectKind, Reply, Returns};
use rustc_hash::FxHashMap;

/// How many calls on shared objects one slow call is held against.
const WINDOW: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Effect {
    Generates,
    Deletes,
    Changes,
    Uses,
}

/// What a call does to a texture or a renderbuffer.
#[derive(Clone, Copy, Debug)]
struct Access {
    effect: Effect,
    object: (ObjectKind, u32),
}

/// An earlier call on a shared object.
#[derive(Clone, Copy, Debug)]
pub(super) struct Earlier {
    pub(super) position: u64,
    /// The context's number in its group.
    pub(super) context: u32,
    thread: u32,
    access: Access,
    /// The number of its thread's next call.
    next_number: Option<u64>,
}

#[derive(Default)]
pub(super) struct Overlaps {
    recent: VecDeque<Earlier>,
    /// For each thread, the position of its last call, and whether that is in `recent`.
    last_calls: FxHashMap<u32, (u64, bool)>,
    /// The call in hand: its thread, its number, and the position of its thread's previous call.
    current: Option<(u32, u64, u64)>,
}

impl Overlaps {
    /// Takes note of any call.
    #[inline]
    pub(super) fn start(&mut self, position: u64, thread: Option<u32>, number: Option<u64>) {
        self.current = None;
        let (Some(thread), Some(number)) = (thread, number) else { return };
        let (previous, listed) =
            self.last_calls.insert(thread, (position, false)).unwrap_or_default();
        if listed {
            let own = self.recent.iter_mut().rev().skip_while(|it| it.thread != thread);
            own.take_while(|it| it.position == previous)
                .for_each(|it| it.next_number = Some(number));
        }
        self.current = Some((thread, number, previous));
    }

    /// The first call of another thread whose order against this one is unknown and matters.
    pub(super) fn rival(
        &mut self,
        model: &Context,
        (position, context): (u64, u32),
        command: &Command,
        reply: &Reply,
    ) -> Option<Earlier> {
        let (thread, number, previous) = self.current?;
        let accesses = accesses(model, command, reply);
        let since = self.recent.partition_point(|it| it.position <= previous);
        let rival = self.recent.range(since..).copied().find(|earlier| {
            earlier.thread != thread
                && earlier.next_number.is_none_or(|next| next > number)
                && accesses.iter().any(|&access| order_matters(earlier.access, access))
        });
        for access in accesses {
            if self.recent.len() == WINDOW {
                self.recent.pop_front();
            }
            self.recent.push_back(Earlier { position, context, thread, access, next_number: None });
            self.last_calls.insert(thread, (position, true));
        }
        rival
    }
}

fn order_matters(earlier: Access, later: Access) -> bool {
    use Effect::*;
    earlier.object == later.object
        && match (earlier.effect, later.effect) {
            (Generates, Deletes) => true,
            // A name is handed out only after it was freed, and used only after it was handed out.
            (Generates, _) | (_, Generates) | (Uses, Uses) => false,
            _ => true,
        }
}

fn accesses(model: &Context, command: &Command, reply: &Reply) -> Vec<Access> {
    let all = |effect, kind, names: &mut dyn Iterator<Item = u32>| {
        names.take(WINDOW).map(|name| Access { effect, object: (kind, name) }).collect()
    };
    let mut accesses: Vec<_> = match (command.function().returns(), reply, command.deleted()) {
        (Returns::NewNames(kind), Reply::Ints(names), _) => {
            all(Effect::Generates, kind, &mut names.iter().map(|&name| name as u32))
        }
        (.., Some((kind, names))) => {
            all(Effect::Deletes, kind, &mut names.as_slice().iter().copied())
        }
        _ => {
            let name = command.function().name();
            let only_looks = ["glGet", "glIs", "glBind"].iter().any(|it| name.starts_with(it));
            let effect = if only_looks || name.contains("Framebuffer") {
                Effect::Uses
            } else {
                Effect::Changes
            };
            model
                .image_object_of(command)
                .map(|object| Access { effect, object })
                .into_iter()
                .collect()
        }
    };
    accesses.retain(|access| access.object.0 != ObjectKind::Framebuffer && access.object.1 != 0);
    accesses
}
