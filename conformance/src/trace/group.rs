//! The model of one group of sharing contexts, with its recent past.

use std::cell::Cell;
use std::rc::Rc;

use gloracle_model::{Command, Context, Finding, Outside, Reply, Verdict};
use gloracle_spec::{Dialect, Rulebook};

use super::overlap::Overlaps;
use crate::script::{Event, allowed_by};

/// How much of the past is kept to be judged again by other rulebooks, in calls and listed values.
const WINDOW: usize = 1024;
/// With more objects than this, a second copy of the state would cost too much.
const MOST_OBJECTS_COPIED: usize = 20_000;

pub(super) struct Group {
    pub(super) model: Context,
    /// The model as it was before `events`.
    checkpoint: Option<Context>,
    events: Vec<Event>,
    weight: usize,
    /// The position of the last step of the model.
    position: u64,
    /// Counted up by whatever may change the status of a framebuffer.
    pub(super) changes: u64,
    pub(super) overlaps: Overlaps,
    current: u32,
    members: u32,
    /// A context that was destroyed while it was the model's current one.
    doomed: Option<u32>,
    objects: usize,
    /// The objects of every group.
    all_objects: Rc<Cell<usize>>,
}

impl Drop for Group {
    fn drop(&mut self) {
        self.all_objects.set(self.all_objects.get() - self.objects);
    }
}

impl Group {
    pub(super) fn new(model: Context, all_objects: Rc<Cell<usize>>) -> Self {
        let checkpoint = Some(model.clone());
        Self {
            model,
            checkpoint,
            events: Vec::new(),
            weight: 0,
            position: 0,
            changes: 0,
            overlaps: Overlaps::default(),
            current: 0,
            members: 0,
            doomed: None,
            objects: 0,
            all_objects,
        }
    }

    /// The number of a new context in the group.
    pub(super) fn join(&mut self) -> u32 {
        self.members += 1;
        self.members - 1
    }

    pub(super) fn is_shared(&self) -> bool {
        self.members > 1
    }

    /// Moves on to the model's next step, for the call at `position`.
    #[inline]
    pub(super) fn advance(&mut self, position: u64) -> u64 {
        self.position = position.max(self.position + 1);
        self.position
    }

    #[inline]
    pub(super) fn switch_to(&mut self, id: u32) {
        if id != self.current {
            (self.current, self.changes) = (id, self.changes + 1);
            self.happen(Event::SwitchTo(id));
            if let Some(doomed) = self.doomed.take() {
                self.happen(Event::Destroy(doomed));
            }
        }
    }

    pub(super) fn leave(&mut self, id: u32) {
        if id == self.current {
            self.doomed = Some(id);
        } else {
            self.happen(Event::Destroy(id));
        }
    }

    /// Takes the step that [`Self::advance`] moved on to.
    #[inline]
    pub(super) fn call(&mut self, command: Command, reply: Reply) -> Verdict {
        self.happen(Event::Call(self.position, command, reply))
    }

    #[inline]
    pub(super) fn outside(&mut self, position: u64, changed: Outside) {
        let position = self.advance(position);
        self.note_change(changed);
        // A second call of this kind in a row tells another rulebook nothing new.
        if changed == Outside::Nothing && matches!(self.events.last(), Some(Event::Outside(..))) {
            self.model.set_position(position);
            self.model.outside(changed);
        } else {
            self.happen(Event::Outside(position, changed));
        }
    }

    pub(super) fn forget(&mut self, changed: Outside) {
        self.note_change(changed);
        self.happen(Event::Forget(changed));
    }

    #[inline]
    fn note_change(&mut self, changed: Outside) {
        use Outside::*;
        let is_harmless = matches!(
            changed,
            Nothing | TextureBindings | Pipeline | TestsAndMasks | PixelTransfer | Surfaces { .. }
        );
        self.changes += u64::from(!is_harmless);
    }

    #[inline]
    fn happen(&mut self, event: Event) -> Verdict {
        // It is cut after `glGetError` where it can be, so that a call and its error stay together.
        let settled = matches!(self.events.last(), Some(Event::Call(_, Command::GetError, _)));
        let window = WINDOW + 4 * self.objects.min(MOST_OBJECTS_COPIED);
        if self.weight > if settled { window } else { 2 * window } {
            self.checkpoint = (self.objects <= MOST_OBJECTS_COPIED).then(|| self.model.clone());
            self.events.clear();
            self.weight = 0;
        }
        let verdict = event.apply(&mut self.model);
        self.weight += match &event {
            Event::Call(.., Reply::Ints(values) | Reply::Buffer(values)) => 1 + values.len(),
            Event::Call(.., Reply::Samples(samples)) => 1 + samples.len() / 16,
            Event::Call(.., Reply::Text(text)) => 1 + text.len() / 64,
            _ => 1,
        };
        self.events.push(event);
        verdict
    }

    /// Brings the count of all groups' objects up to date, and returns it.
    pub(super) fn count_objects(&mut self) -> usize {
        let before = std::mem::replace(&mut self.objects, self.model.object_count());
        self.all_objects.set(self.all_objects.get() - before + self.objects);
        self.all_objects.get()
    }

    /// `None` if the finding reaches back further than what is kept.
    pub(super) fn allowed_by(
        &self,
        finding: &Finding,
        extensions_of: &[Dialect],
    ) -> Option<Vec<Rulebook>> {
        self.events
            .iter()
            .find(|event| matches!(event, Event::Call(at, ..) if *at == finding.position))?;
        let own = extensions_of.first()?;
        let others = Rulebook::all()
            .filter(|&book| book != own.rulebook())
            .map(|book| own.extensions().fold(book.into(), Dialect::with));
        Some(allowed_by(self.checkpoint.as_ref()?, &self.events, finding, others))
    }
}
