//! A program may try a format or a sample count to see whether the device has it. So a refusal for
//! lack of support is held back, and is no mistake if the program looks at it and then does something
//! else.

use gloracle_model::{Command, Context, ObjectKind, Refusal, Storage};
use gloracle_spec::Format;

use super::messages::is_call_of;
use super::refusals::{FORMAT_RULES, SIZE_LIMITS, are_about_support, key};
use super::{Diagnosis, Place};
use crate::trace::entries::{Entry, Key};

/// Beyond this many, the oldest is decided as things stand.
const MOST_OPEN: usize = 32;
const MOST_SEEN: usize = 4;
/// A program that checks this many formats in a row at one size is going through a list of them.
const LEAST_SWEEP: u32 = 5;

type Object = (ObjectKind, u32);

enum Tried {
    Storage(Refusal),
    /// A combination of attachments.
    Framebuffer(Key, Box<Entry>),
}

struct Trial {
    tried: Tried,
    position: u64,
    object: Option<Object>,
    /// The framebuffer whose status showed the refusal.
    framebuffer: Option<u32>,
    /// The errors and statuses that showed it, and where.
    seen: Vec<(u64, u32)>,
    noticed: bool,
    /// Whether its object has been deleted, as a program also does when it gives up.
    dropped: bool,
    /// How many other counts or formats were tried at this size just before.
    series: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Outcome {
    Open,
    Handled,
    Mistake,
}

impl Trial {
    fn new(tried: Tried, position: u64) -> Self {
        Self {
            tried,
            position,
            object: None,
            framebuffer: None,
            seen: Vec::new(),
            noticed: false,
            dropped: false,
            series: 0,
        }
    }

    /// If nothing more happens.
    fn at_end(&self) -> Outcome {
        let is_last_of_series = self.series >= if self.dropped { 1 } else { 2 };
        let is_proxy = self.storage().is_some_and(|it| it.is_proxy());
        if self.noticed && (is_last_of_series || is_proxy) {
            Outcome::Handled
        } else {
            Outcome::Mistake
        }
    }

    fn storage(&self) -> Option<Storage> {
        match &self.tried {
            Tried::Storage(refusal) => Storage::of(&refusal.call),
            Tried::Framebuffer(..) => None,
        }
    }

    fn after_storage(&self, next: &Storage, object: Option<Object>) -> Outcome {
        let (Tried::Storage(refusal), Some(own)) = (&self.tried, self.storage()) else {
            return if self.dropped { Outcome::Handled } else { Outcome::Open };
        };
        let of_format = !(refusal.rules & FORMAT_RULES).is_empty();
        let is_less = next.samples < own.samples
            || (next.format != own.format && (of_format || self.dropped || object == self.object));
        let is_color = |it: &Storage| Format::of(it.format).is_none_or(Format::is_color);
        let replaces = self.dropped || (object.is_some() && object == self.object);
        // Beside a multisampled image, a plain one is more likely its resolve target.
        let stands_in = is_less
            && is_color(next) == is_color(&own)
            && (next.samples > 0 || own.samples == 0)
            && self.framebuffer.is_none();
        let is_too_large = !(refusal.rules & SIZE_LIMITS).is_empty();
        let differs = (next.samples, next.format) != (own.samples, own.format)
            || (is_too_large && (next.width, next.height) != (own.width, own.height));
        match (self.noticed, replaces) {
            (true, true) if differs => Outcome::Handled,
            (true, false) if stands_in => Outcome::Handled,
            (_, true) => Outcome::Mistake,
            (_, false) => Outcome::Open,
        }
    }
}

/// The refusals of one context that are not decided yet.
#[derive(Default)]
pub(super) struct Trials {
    open: Vec<Trial>,
    last: Option<LastStorage>,
    /// The storage call before the last status check, and how many formats in a row were checked so.
    sweep: Option<(Storage, u32)>,
}

#[derive(Clone, Copy)]
struct LastStorage {
    storage: Storage,
    position: u64,
    /// `None` once it is deleted.
    object: Option<Object>,
    series: u32,
}

impl LastStorage {
    /// Whether `next` tries another count or format in its place.
    fn is_varied_by(&self, next: &Storage, object: Option<Object>) -> bool {
        let own = &self.storage;
        (own.format != next.format || (own.samples != next.samples && own.samples > 0))
            && (own.width, own.height) == (next.width, next.height)
            && (self.object.is_none() || self.object == object)
    }
}

impl Trials {
    fn note_check(&mut self) {
        let Some(LastStorage { storage, .. }) = self.last else { return };
        let shape = |it: &Storage| (it.width, it.height, it.samples);
        let count = match self.sweep {
            Some((last, count)) if shape(&last) == shape(&storage) && storage.samples > 0 => {
                count + u32::from(last.format != storage.format)
            }
            _ => 1,
        };
        self.sweep = Some((storage, count));
    }

    /// An error is the refusal of any call that had to fail, whichever is named as its cause.
    pub(super) fn saw_error(&mut self) {
        self.open.iter_mut().for_each(|trial| trial.noticed = true);
    }

    /// Reading an image's state is another way to see that it was refused.
    #[inline]
    pub(super) fn queried(&mut self, model: &Context, query: &Command) {
        if !self.open.is_empty() {
            let object = model.image_object_of(query);
            let asked = self.open.iter_mut().filter(|it| object.is_some() && it.object == object);
            asked.for_each(|trial| trial.noticed = true);
        }
    }
}

impl Diagnosis {
    /// Holds a refusal back if it may be part of a probe, and otherwise reports it. `code` is the error
    /// or status that shows it, and a status comes with its framebuffer and the attached object.
    pub(super) fn suspend(
        &mut self,
        place: &mut Place<'_>,
        refusal: Refusal,
        code: Option<u32>,
        framebuffer: Option<(u32, Object)>,
    ) {
        let (position, seen) = (refusal.position, code.map(|code| (place.position, code)));
        let key = key(&refusal.call, refusal.rules);
        let is_reported = self.report.mistakes.get(&key).is_some_and(|it| it.has(position));
        if is_reported || !are_about_support(refusal.rules) {
            self.blame(place, refusal, seen.as_slice());
            return;
        }
        self.report.risks.withdraw(&key, position);
        let trials = &mut place.watch.trials;
        let last = trials.last.filter(|last| last.position == position);
        let mut trial = match trials.open.iter().position(|it| it.position == position) {
            Some(index) => trials.open.remove(index),
            None => Trial {
                object: last.and_then(|last| last.object),
                series: last.map_or(0, |last| last.series),
                ..Trial::new(Tried::Storage(refusal), position)
            },
        };
        if refusal.certain {
            trial.tried = Tried::Storage(refusal);
        }
        if let Some((framebuffer, object)) = framebuffer {
            (trial.framebuffer, trial.object) = (Some(framebuffer), Some(object));
        }
        trial.noticed |= seen.is_some();
        trial.seen.extend(seen.filter(|_| trial.seen.len() < MOST_SEEN));
        self.open(place, trial);
    }

    /// Holds back the status of a framebuffer whose combination of images may just be on trial.
    pub(super) fn suspend_framebuffer(
        &mut self,
        place: &mut Place<'_>,
        name: u32,
        (key, entry): (Key, Entry),
    ) {
        let mut trial = Trial::new(Tried::Framebuffer(key, Box::new(entry)), place.position);
        trial.object = Some((ObjectKind::Framebuffer, name));
        (trial.framebuffer, trial.noticed) = (Some(name), true);
        trial.series =
            place.watch.trials.sweep.map_or(0, |it| it.1.saturating_sub(LEAST_SWEEP - 2));
        self.open(place, trial);
    }

    fn open(&mut self, place: &mut Place<'_>, trial: Trial) {
        if place.watch.trials.open.len() == MOST_OPEN {
            let oldest = place.watch.trials.open[0].position;
            self.decide(
                place,
                |it| if it.position == oldest { it.at_end() } else { Outcome::Open },
            );
        }
        place.watch.trials.open.push(trial);
    }

    /// Returns whether the call takes the place of one that was refused.
    #[inline]
    pub(super) fn next_storage(
        &mut self,
        place: &mut Place<'_>,
        call: &Command,
        storage: Storage,
    ) -> bool {
        let (trials, object) =
            (&mut place.watch.trials, place.group.model.object_of(call, &storage));
        let varied = trials.last.filter(|last| last.is_varied_by(&storage, object));
        let series = varied.map_or(0, |last| last.series + 1);
        trials.last = Some(LastStorage { storage, position: place.position, object, series });
        !trials.open.is_empty() && self.decide(place, |it| it.after_storage(&storage, object))
    }

    pub(super) fn deleted(&mut self, place: &mut Place<'_>, command: &Command) {
        let Some((kind, names)) = command.deleted() else { return };
        let trials = &mut place.watch.trials;
        for object in names.as_slice().iter().map(|&name| (kind, name)) {
            if let Some(last) = trials.last.as_mut().filter(|last| last.object == Some(object)) {
                last.object = None;
            }
            for trial in &mut trials.open {
                trial.dropped |= trial.object == Some(object)
                    || trial.framebuffer.map(|name| (ObjectKind::Framebuffer, name))
                        == Some(object);
            }
            if kind == ObjectKind::Framebuffer {
                place.watch.standings.forget(object.1);
            }
        }
    }

    /// The program goes on to draw, so it has coped with whatever it has thrown away.
    #[inline]
    pub(super) fn goes_on(&mut self, place: &mut Place<'_>) {
        let has_coped = |trial: &Trial| trial.dropped && trial.noticed;
        if place.watch.trials.open.iter().any(has_coped) {
            self.decide(place, |it| if has_coped(it) { Outcome::Handled } else { Outcome::Open });
        }
    }

    /// A framebuffer is checked again: with `is_complete`, whatever it showed before has been mended.
    pub(super) fn checked_again(&mut self, place: &mut Place<'_>, name: u32, is_complete: bool) {
        place.watch.trials.note_check();
        self.decide(place, |trial| {
            let is_superseded = is_complete || matches!(trial.tried, Tried::Framebuffer(..));
            match trial.framebuffer == Some(name) && is_superseded {
                true => Outcome::Handled,
                false => Outcome::Open,
            }
        });
    }

    /// An incomplete framebuffer is used, so what it showed, and these allocations, were not coped with.
    pub(super) fn used_anyway(&mut self, place: &mut Place<'_>, name: u32, refusals: &[Refusal]) {
        self.decide(place, |trial| {
            let is_cause = refusals.iter().any(|it| it.position == trial.position);
            match is_cause || (trial.framebuffer == Some(name) && !trial.dropped) {
                true => Outcome::Mistake,
                false => Outcome::Open,
            }
        });
    }

    /// A message says that `function` failed. Unless the program looked too, that is no probe.
    pub(super) fn confirm_trial(&mut self, place: &mut Place<'_>, function: Option<&str>) {
        self.decide(place, |trial| match (&trial.tried, function) {
            (Tried::Storage(it), Some(name)) if is_call_of(&it.call, name) => trial.at_end(),
            _ => Outcome::Open,
        });
    }

    pub(super) fn end_trials(&mut self, place: &mut Place<'_>) {
        self.decide(place, Trial::at_end);
    }

    /// Returns whether any was handled.
    fn decide(&mut self, place: &mut Place<'_>, outcome: impl Fn(&Trial) -> Outcome) -> bool {
        let (mut open, mut any_handled) = (std::mem::take(&mut place.watch.trials.open), false);
        for trial in open.extract_if(.., |trial| outcome(trial) != Outcome::Open) {
            match (outcome(&trial), trial.tried) {
                (Outcome::Handled, _) => {
                    self.report.probes.add(trial.position);
                    any_handled = true;
                }
                (_, Tried::Storage(refusal)) => drop(self.blame(place, refusal, &trial.seen)),
                (_, Tried::Framebuffer(key, entry)) => {
                    self.report.mistakes.add(&key, trial.position, || *entry);
                }
            }
        }
        place.watch.trials.open = open;
        any_handled
    }
}
