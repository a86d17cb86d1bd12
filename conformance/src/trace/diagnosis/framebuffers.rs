//! A framebuffer that is checked or used while it is incomplete.

use gloracle_model::{AttachedImage, Command, Flaw, ObjectKind};
use gloracle_spec::{Rule, RuleSet, gl, rules::*};

use super::causes::{Causes, counts_differ, is_as_when_complete};
use super::portability::MAY_HAVE_FAILED;
use super::refusals::key;
use super::stories;
use super::{Diagnosis, Place, describe_code, framebuffer_of};
use crate::error::excerpt;
use crate::trace::entries::{Entry, Key, Subject};
use crate::trace::syntax::Call;

/// What only the device can tell, and what a framebuffer lacks while it is still being built.
const ON_TRIAL: RuleSet = RuleSet::of(&[
    FB_STATUS,
    FB_FORMATS_REQUIRED,
    FB_DEPTH_STENCIL_SAME,
    FB_SEPARATE_UNPACKED,
    FB_IMPLICIT_SAMPLES,
    FB_IMAGE_WITHIN_LIMITS,
    FB_HAS_ATTACHMENT,
    FB_IMAGE_NOT_EMPTY,
    FB_DRAW_READ_BUFFERS,
]);

impl Diagnosis {
    pub(super) fn status(&mut self, place: &mut Place<'_>, call: Command, status: Option<u32>) {
        let name = framebuffer_of(&place.group.model, &call).filter(|&name| name != 0);
        let Some(name) = name.filter(|_| status != Some(0)) else { return };
        if status == Some(gl::FRAMEBUFFER_COMPLETE) {
            let known = Some((place.group.changes, Causes::default()));
            let standing = place.watch.standings.of(name);
            (standing.known, standing.complete_at) = (known, Some(place.position));
            return self.checked_again(place, name, true);
        }
        let causes = match status {
            Some(status) => self.explain(place, name, Some(status)),
            None => self.foresee(place, name),
        };
        let standing = place.watch.standings.of(name);
        (standing.known, standing.complete_at) =
            (Some((place.group.changes, causes.clone())), None);
        self.checked_again(place, name, false);
        for (refusal, object) in causes.allocations {
            let shown = status.unwrap_or(gl::FRAMEBUFFER_INCOMPLETE_ATTACHMENT);
            self.suspend(place, refusal, Some(shown), Some((name, object)));
        }
        for flaw in &causes.flaws {
            let (key, entry) =
                (flaw_key(flaw), self.entry(place, Subject::Modelled(call), name, flaw, status));
            if is_on_trial(flaw) && !self.report.mistakes.has(&key) {
                self.suspend_framebuffer(place, name, (key, entry));
            } else {
                self.report.risks.remove(&key);
                self.report.mistakes.add(&key, place.position, || entry);
            }
            self.note_rules(place.judgement);
        }
    }

    /// A call outside the model uses a framebuffer.
    #[inline]
    pub(in crate::trace) fn used_outside(
        &mut self,
        place: &mut Place<'_>,
        name: u32,
        call: &Call<'_>,
    ) {
        let subject = || {
            let values: Vec<_> = call.values().take(8).collect();
            Subject::Text(format!("{}({})", call.name, excerpt(&values.join(", "))))
        };
        if place.judgement.has_rules() {
            self.used(place, name, call.name, subject);
        }
    }

    /// `function` draws to the framebuffer or reads from it. Returns whether it is incomplete.
    #[inline]
    pub(super) fn used(
        &mut self,
        place: &mut Place<'_>,
        name: u32,
        function: &str,
        call: impl Fn() -> Subject,
    ) -> bool {
        self.goes_on(place);
        if name == 0 {
            return false;
        }
        let (changes, standings) = (place.group.changes, &mut place.watch.standings);
        standings.note_use(name);
        let causes = match &standings.of(name).known {
            Some((when, causes)) if *when == changes && causes.is_empty() => return false,
            Some((when, causes)) if *when == changes => causes.clone(),
            _ => {
                let causes = self.foresee(place, name);
                self.unequal_requests(place, name, &causes, &call);
                place.watch.standings.of(name).known = Some((changes, causes.clone()));
                causes
            }
        };
        let effect = || format!("{function} does nothing, as the framebuffer is incomplete");
        self.report_use(place, name, &causes, call, effect);
        !causes.is_empty()
    }

    /// `glGetError` returned `GL_INVALID_FRAMEBUFFER_OPERATION`, so one that was used is incomplete.
    pub(super) fn use_refused(&mut self, place: &mut Place<'_>) {
        let bound = [gl::READ_FRAMEBUFFER, gl::DRAW_FRAMEBUFFER]
            .map(|target| place.group.model.bound_framebuffer(target));
        let mut names = place.watch.standings.used().to_vec();
        if names.is_empty() {
            names.extend(bound.into_iter().flatten().filter(|&name| name != 0));
            names.dedup();
        }
        let all: Vec<_> =
            names.iter().map(|&name| (name, self.explain(place, name, None))).collect();
        let strength = |causes: &Causes| match causes.flaws.first() {
            _ if causes.allocations.iter().any(|it| it.0.certain) => 4,
            Some(flaw) if flaw.certain => 4,
            _ if !causes.allocations.is_empty() => 3,
            Some(flaw) if flaw.rule != FB_STATUS => 2,
            // With nothing to point to, only a framebuffer that is the only one can be named.
            Some(_) => u8::from(names.len() == 1),
            None => 0,
        };
        let best = all.iter().map(|(_, causes)| strength(causes)).max().unwrap_or(0).max(1);
        for (name, causes) in all.iter().filter(|(_, causes)| strength(causes) == best) {
            let effect = || describe_code(gl::INVALID_FRAMEBUFFER_OPERATION);
            self.report_use(place, *name, causes, || Subject::Modelled(Command::GetError), effect);
        }
    }

    fn report_use(
        &mut self,
        place: &mut Place<'_>,
        name: u32,
        causes: &Causes,
        call: impl Fn() -> Subject,
        effect: impl Fn() -> String,
    ) {
        if causes.is_empty() {
            return;
        }
        let refusals: Vec<_> = causes.allocations.iter().map(|it| it.0).collect();
        self.used_anyway(place, name, &refusals);
        self.note_rules(place.judgement);
        for refusal in refusals {
            let known = self.report.mistakes.get(&key(&refusal.call, refusal.rules));
            let entry = match known.filter(|entry| entry.has(refusal.position)) {
                Some(entry) => Some(entry).filter(|entry| entry.first() == refusal.position),
                None => self.blame(place, refusal, &[]),
            };
            entry.into_iter().for_each(|entry| entry.add_effect(place.position, &effect));
        }
        for flaw in &causes.flaws {
            let key = flaw_key(flaw);
            let is_shown = matches!(call(), Subject::Modelled(Command::GetError));
            if !is_shown && !flaw.certain && self.report.risks.has(&key) {
                continue;
            }
            if !self.report.mistakes.has(&key) {
                let entry = self.entry(place, call(), name, flaw, None);
                self.report.risks.remove(&key);
                self.report.mistakes.add(&key, place.position, || entry);
                place.watch.await_error(key.clone());
            }
            if let Some(entry) = self.report.mistakes.get(&key) {
                entry.is_guess &= !(is_shown && flaw.certain);
                if !is_shown || entry.first() != place.position {
                    entry.add_effect(place.position, &effect);
                }
            }
        }
    }

    /// Counts that differ may be rounded up to one, but on few devices.
    fn unequal_requests(
        &mut self,
        place: &mut Place<'_>,
        name: u32,
        causes: &Causes,
        call: &impl Fn() -> Subject,
    ) {
        if !causes.is_empty() || is_as_when_complete(place, name) {
            return;
        }
        let flaws = place.group.model.as_requested(&[name], None, |model| {
            let images = model.attachments(name);
            if counts_differ(&images) { model.flaws(name, true) } else { Vec::new() }
        });
        let unequal = |it: &&Flaw| it.rule == FB_SAME_SAMPLES && counts_differ(&it.culprits);
        if let Some(flaw) = flaws.iter().find(unequal).filter(|flaw| self.is_evident(flaw)) {
            let entry = self.entry(place, call(), name, flaw, None);
            let entry = Entry { outcome: MAY_HAVE_FAILED.into(), is_guess: false, ..entry };
            if !self.report.mistakes.has(&flaw_key(flaw)) {
                self.report.risks.add(&flaw_key(flaw), place.position, || entry);
            }
        }
    }

    fn entry(
        &self,
        place: &Place<'_>,
        call: Subject,
        name: u32,
        flaw: &Flaw,
        status: Option<u32>,
    ) -> Entry {
        let status =
            match status.filter(|&it| flaw.statuses.is_empty() || flaw.statuses.contains(it)) {
                Some(seen) => Command::GetError.spell_reply(seen as i32),
                None if flaw.statuses.is_empty() => "incomplete".into(),
                None => flaw.statuses.to_string(),
            };
        let teller = stories::Teller::new(place, &self.report);
        let outcome = format!("{} is {status}", teller.object(ObjectKind::Framebuffer, name));
        let story = teller.flaw(name, flaw, place.watch.standings.attach_calls(name));
        let is_guess = !flaw.certain && flaw.rule != FB_STATUS;
        Entry { is_guess, story, ..Entry::new(call, flaw.rule, place.dialect(), outcome) }
    }
}

fn is_on_trial(flaw: &Flaw) -> bool {
    match flaw.rule {
        FB_SAME_SAMPLES => flaw.culprits.iter().all(|image| image.samples != Some(0)),
        FB_IMAGE_FORMAT => flaw.culprits.iter().all(|image| stories::proper_point(image).is_none()),
        rule => ON_TRIAL.contains(rule),
    }
}

fn flaw_key(flaw: &Flaw) -> Key {
    images_key(flaw.rule, &flaw.culprits)
}

pub(super) fn images_key(rule: Rule, images: &[AttachedImage]) -> Key {
    Key::Images(rule, images.iter().map(|it| (it.point, it.format, it.samples)).collect())
}
