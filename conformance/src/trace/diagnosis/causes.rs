//! What keeps a framebuffer from being complete: an allocation that failed, or a rule that it breaks.

use gloracle_model::{AttachedImage, Flaw, ObjectKind, Refusal};
use gloracle_spec::{gl, rules::*};

use super::refusals::{asks_much, key};
use super::stories::{self, Topic};
use super::{Diagnosis, Place};

/// Why a framebuffer is incomplete.
#[derive(Clone, Default)]
pub(super) struct Causes {
    /// Storage calls that failed, with their objects.
    pub(super) allocations: Vec<(Refusal, (ObjectKind, u32))>,
    pub(super) flaws: Vec<Flaw>,
}

impl Causes {
    pub(super) fn is_empty(&self) -> bool {
        self.allocations.is_empty() && self.flaws.is_empty()
    }
}

impl Diagnosis {
    /// What must keep a framebuffer from being complete, though the trace has not shown its status.
    pub(super) fn foresee(&mut self, place: &mut Place<'_>, name: u32) -> Causes {
        if is_as_when_complete(place, name) {
            return Causes::default();
        }
        let mut causes = self.broken(place, name);
        // Most devices have the extensions that make a format renderable.
        let is_likely = |it: &Flaw| it.rule != FB_IMAGE_FORMAT || place.judgement.is_webgl();
        causes.flaws.retain(|flaw| flaw.certain || is_likely(flaw));
        causes
    }

    /// The rules that it breaks if its images are as requested. A flaw is not `certain` if an
    /// extension that the trace does not list would lift its rule.
    fn broken(&mut self, place: &mut Place<'_>, name: u32) -> Causes {
        let (model, listed) = (&mut place.group.model, place.judgement.without_unlisted.as_ref());
        let mut flaws = model.as_requested(&[name], listed, |model| model.flaws(name, false));
        if listed.is_some() && !flaws.is_empty() {
            let anyway = model.as_requested(&[name], None, |model| model.flaws(name, false));
            flaws.iter_mut().for_each(|flaw| flaw.certain = anyway.contains(flaw));
        }
        let mut causes = Causes::default();
        for flaw in flaws.into_iter().filter(|flaw| self.is_evident(flaw)) {
            let mut failed = flaw.culprits.iter().filter_map(refusal_of).filter(|it| it.0.certain);
            match failed.next() {
                Some(allocation) if causes.allocations.contains(&allocation) => {}
                Some(allocation) => causes.allocations.push(allocation),
                None if causes.flaws.iter().any(|it| it.rule == flaw.rule) => {}
                None => causes.flaws.push(flaw),
            }
        }
        causes
    }

    /// Why a framebuffer is incomplete that is known to be, with this status if that was seen.
    pub(super) fn explain(
        &mut self,
        place: &mut Place<'_>,
        name: u32,
        status: Option<u32>,
    ) -> Causes {
        let gives_it = |flaw: &Flaw| status.is_none_or(|status| flaw.statuses.contains(status));
        let mut causes = self.broken(place, name);
        causes
            .flaws
            .iter_mut()
            .filter(|it| status.is_some() && gives_it(it))
            .for_each(|it| it.certain = true);
        if !causes.allocations.is_empty() || causes.flaws.iter().any(gives_it) {
            return causes;
        }
        let model = &mut place.group.model;
        let shows_failure = status.is_none_or(|status| status != gl::FRAMEBUFFER_UNSUPPORTED);
        let is_suspect = |(refusal, _): &(Refusal, _)| {
            refusal.certain
                || asks_much(model, refusal)
                || self.report.mistakes.has(&key(&refusal.call, refusal.rules))
        };
        let images = model.attachments(name);
        let allocations = images.iter().filter_map(refusal_of).filter(is_suspect);
        causes.allocations = allocations.filter(|_| shows_failure).collect();
        if !causes.is_empty() {
            return causes;
        }
        let doubtful = model.as_requested(&[name], None, |model| model.flaws(name, true));
        let has_evidence = |flaw: &&Flaw| match flaw.rule {
            FB_SAME_SAMPLES => counts_differ(&flaw.culprits),
            FB_DEPTH_STENCIL_SAME | FB_SEPARATE_UNPACKED | FB_IMAGE_LAYER => true,
            FB_IMPLICIT_SAMPLES => flaw.culprits.iter().any(|image| image.samples > Some(4)),
            FB_IMPLICIT_ALIKE => {
                flaw.culprits.windows(2).any(|it| it[0].is_implicit != it[1].is_implicit)
            }
            FB_IMAGE_FORMAT | FB_FORMATS_REQUIRED => {
                flaw.culprits.iter().any(|image| image.format.is_some())
            }
            _ => false,
        };
        let likeliest = doubtful.iter().filter(|it| gives_it(it)).find(has_evidence);
        match likeliest.filter(|flaw| self.is_evident(flaw)) {
            Some(flaw) => causes.flaws.push(flaw.clone()),
            // Otherwise the status is the driver's fault, and has been reported as that.
            None if model.may_be_incomplete(name, status) => {
                causes.flaws.push(Flaw::unexplained(images))
            }
            None => {}
        }
        causes
    }

    /// Whether a flaw holds whatever the unknown values in a piece of JavaScript are.
    pub(super) fn is_evident(&self, flaw: &Flaw) -> bool {
        let made_at = flaw.culprits.iter().filter_map(|image| Some(image.made_by?.0));
        let is_plain = flaw.culprits.iter().any(|image| image.samples == Some(0));
        let mut guessed = made_at.map(|position| self.report.sources.guessed(position));
        match stories::topic(flaw.rule) {
            Topic::Sizes => !guessed.any(|it| it.size),
            Topic::Counts => is_plain || !guessed.any(|it| it.samples),
            Topic::Other => true,
        }
    }
}

pub(super) fn is_as_when_complete(place: &mut Place<'_>, name: u32) -> bool {
    place.watch.standings.of(name).complete_at.is_some_and(|seen| {
        let images = place.group.model.attachments(name);
        images.iter().all(|image| image.made_by.is_some_and(|(position, _)| position < seen))
    })
}

pub(super) fn counts_differ(images: &[AttachedImage]) -> bool {
    let mut counts = images.iter().filter_map(|image| image.samples);
    counts.next().is_some_and(|first| counts.any(|count| count != first))
}

fn refusal_of(image: &AttachedImage) -> Option<(Refusal, (ObjectKind, u32))> {
    Some((image.refusal.filter(|it| !it.rules.is_empty())?, (image.kind(), image.name)))
}
