//! Blits, reads, copies and clears that must fail or did, and a resolve that the scissor cuts short.

use gloracle_model::{AttachedImage, Command, Refusal, Verdict, allowed};
use gloracle_spec::{RuleSet, gl, rules::*};

use super::ends::Ends;
use super::framebuffers::images_key;
use super::messages::is_call_of;
use super::portability::MAY_HAVE_FAILED;
use super::stories::{self, Teller, Topic};
use super::{Diagnosis, Place, codes_of, describe_code, main_rule, named_framebuffers};
use crate::trace::entries::{Entry, Key, Subject};

/// What some drivers let pass.
const LENIENT: RuleSet =
    RuleSet::of(&[BLIT_SAME_FORMAT, BLIT_SAME_SAMPLES, BLIT_DEPTH_STENCIL_FORMAT]);

/// A call that may have failed, until `glGetError` tells.
#[derive(Clone, Copy)]
pub(super) struct Transfer {
    call: Command,
    pub(super) position: u64,
    /// The framebuffers that it reads from and draws to.
    framebuffers: [Option<u32>; 2],
    /// The rules that it breaks, and those that it may.
    broken: RuleSet,
    doubtful: RuleSet,
    /// Whether no call outside the model has come after it.
    pub(super) is_last: bool,
}

impl Diagnosis {
    /// `uses` says whether the call reads from a framebuffer, and whether it draws to one.
    pub(super) fn transfer(
        &mut self,
        place: &mut Place<'_>,
        call: Command,
        uses: [bool; 2],
        verdict: &Verdict,
    ) {
        let mut named = named_framebuffers(&call);
        let framebuffers = [(uses[0], gl::READ_FRAMEBUFFER), (uses[1], gl::DRAW_FRAMEBUFFER)].map(
            |(is_used, target)| {
                let bound = || place.group.model.bound_framebuffer(target);
                is_used.then(|| named.next().or_else(bound)).flatten()
            },
        );
        let mut is_incomplete = false;
        for name in framebuffers.into_iter().flatten() {
            let function = call.function().name();
            is_incomplete |= self.used(place, name, function, || Subject::Modelled(call));
        }
        let of_use = RuleSet::from(FB_USED_COMPLETE);
        let (broken, doubtful) =
            (verdict.broken - of_use, verdict.exercised - verdict.broken - of_use);
        let mut transfer = Transfer {
            call,
            position: place.position,
            framebuffers,
            broken,
            doubtful,
            is_last: true,
        };
        if !broken.is_empty() {
            self.report_transfer(place, &transfer, broken, true);
        } else if is_incomplete || !uses[0] {
            return;
        } else if !doubtful.is_empty() {
            transfer.broken = self.foresee_transfer(place, &transfer);
        }
        if transfer.broken.is_empty() && uses == [true; 2] {
            self.check_scissor(place, &transfer);
        }
        // An earlier one that has to fail is the better explanation of an error.
        let earlier = place.watch.transfer.filter(|it| !it.broken.is_empty());
        place.watch.transfer = earlier.or(Some(transfer));
    }

    /// Reports the rules that the call breaks if its images are as requested, and no extension that
    /// the trace does not list lifts them.
    fn foresee_transfer(&mut self, place: &mut Place<'_>, transfer: &Transfer) -> RuleSet {
        let names: Vec<_> = transfer.framebuffers.into_iter().flatten().collect();
        let listed = place.judgement.without_unlisted.as_ref();
        let broken = |model: &_| allowed(model, &transfer.call).broken & transfer.doubtful;
        let likely = place.group.model.as_requested(&names, listed, broken);
        let mut rules = likely;
        if likely.is_empty() && !(transfer.doubtful & LENIENT).is_empty() {
            let ends = Ends::of(place, &transfer.call, transfer.framebuffers);
            rules =
                (transfer.doubtful & LENIENT).iter().filter(|&it| ends.disagree_in(it)).collect();
        }
        let transfer = &Transfer { broken: likely, ..*transfer };
        if let Some((key, entry)) = self.transfer_entry(place, transfer, rules) {
            let report = &mut self.report;
            if report.mistakes.has(&key) || !(likely.is_empty() || report.risks.has(&key)) {
                report.mistakes.add(&key, transfer.position, || entry);
            } else {
                let risk = || Entry { outcome: MAY_HAVE_FAILED.into(), is_guess: false, ..entry };
                report.risks.add(&key, transfer.position, risk);
            }
            place.watch.await_error(key);
            self.note_rules(place.judgement);
        }
        likely
    }

    /// `glGetError` returned an error that no storage call is a likely cause of.
    pub(super) fn transfer_refused(
        &mut self,
        place: &mut Place<'_>,
        error: u32,
        cause: Option<Refusal>,
    ) {
        let Some(transfer) = place.watch.transfer else { return };
        let [broken, doubtful] =
            [transfer.broken, transfer.doubtful].map(|it| giving(it, error, place));
        let (rules, certain) = match cause {
            _ if !broken.is_empty() => (transfer.broken, true),
            _ if !transfer.broken.is_empty() => return,
            Some(cause) => (cause.rules, cause.certain),
            None => (doubtful, false),
        };
        let ends = Ends::of(place, &transfer.call, transfer.framebuffers);
        let evident = ends.likeliest(rules);
        let rules = if evident.is_empty() && certain { rules } else { evident };
        let is_alone = transfer.is_last && place.watch.previous == transfer.position;
        if !certain && !is_alone && broken.is_empty() {
            return self.suspect_transfer(place, &transfer, rules, error);
        }
        let key = self.report_transfer(place, &transfer, rules, certain);
        let entry = key.and_then(|key| self.report.mistakes.get(&key));
        if let Some(entry) = entry.filter(|entry| entry.first() == transfer.position) {
            entry.add_effect(place.position, || describe_code(error));
        }
    }

    /// A message says that `function`, or some call, gave `error`.
    pub(super) fn transfer_named(
        &mut self,
        place: &mut Place<'_>,
        function: Option<&str>,
        error: u32,
    ) {
        let is_named = |it: &Transfer| function.is_some_and(|name| is_call_of(&it.call, name));
        if let Some(transfer) =
            place.watch.transfer.filter(|it| is_named(it) && it.broken.is_empty())
        {
            let ends = Ends::of(place, &transfer.call, transfer.framebuffers);
            let doubtful = giving(transfer.doubtful, error, place);
            let rules = ends.likeliest(doubtful);
            self.report_transfer(place, &transfer, rules, false);
        }
    }

    /// Other calls came between it and the error, and any of them may be the cause.
    fn suspect_transfer(
        &mut self,
        place: &mut Place<'_>,
        transfer: &Transfer,
        rules: RuleSet,
        error: u32,
    ) {
        let Some((key, entry)) = self.transfer_entry(place, transfer, rules) else { return };
        let outcome =
            format!("may be the call that {}; call glGetError right after it", entry.outcome);
        let warning = self.report.warnings.add(&key, transfer.position, || Entry {
            outcome,
            is_guess: false,
            ..entry
        });
        warning.into_iter().for_each(|it| it.add_effect(place.position, || describe_code(error)));
    }

    fn report_transfer(
        &mut self,
        place: &mut Place<'_>,
        transfer: &Transfer,
        rules: RuleSet,
        certain: bool,
    ) -> Option<Key> {
        let (key, entry) = self.transfer_entry(place, transfer, rules)?;
        self.report.risks.remove(&key);
        self.note_rules(place.judgement);
        self.report.mistakes.add(&key, transfer.position, || entry)?.is_guess &= !certain;
        Some(key)
    }

    fn transfer_entry(
        &mut self,
        place: &mut Place<'_>,
        transfer: &Transfer,
        rules: RuleSet,
    ) -> Option<(Key, Entry)> {
        if rules.is_empty() {
            return None;
        }
        let ends = Ends::of(place, &transfer.call, transfer.framebuffers);
        let holds_anyway = |rule: &_| match stories::topic(*rule) {
            Topic::Sizes => !self.report.sources.guessed(transfer.position).size,
            Topic::Counts => !self.any_guessed_count(ends.images()),
            Topic::Other => true,
        };
        let rules: RuleSet = rules.iter().filter(holds_anyway).collect();
        let (rule, dialect) = (main_rule(rules, place.dialect())?, place.dialect());
        let story = ends.story(
            &Teller::new(place, &self.report),
            rules,
            !(rules - transfer.broken).is_empty(),
        );
        let outcome = format!("fails with {}", codes_of(rules, dialect));
        let entry = Entry::new(Subject::Modelled(transfer.call), rule, dialect, outcome);
        let images: Vec<_> = ends.images().copied().collect();
        Some((images_key(rule, &images), Entry { is_guess: true, story, ..entry }))
    }

    fn any_guessed_count<'a>(&self, mut images: impl Iterator<Item = &'a AttachedImage>) -> bool {
        images.any(|it| it.made_by.is_some_and(|(at, _)| self.report.sources.guessed(at).samples))
    }

    /// The scissor test holds for a blit too, which is easy to forget after drawing a part of a window.
    fn check_scissor(&mut self, place: &mut Place<'_>, transfer: &Transfer) {
        let Some(scissor @ (_, set_at)) = place.group.model.scissor() else { return };
        if [set_at, transfer.position].iter().any(|&at| self.report.sources.guessed(at).size) {
            return;
        }
        let ends = Ends::of(place, &transfer.call, transfer.framebuffers);
        let Some((outcome, story)) = ends.cut_short(scissor) else { return };
        let key = Key::Other(transfer.call.function(), BLIT_SCISSORED.into());
        self.note_rules(place.judgement);
        self.report.warnings.add(&key, transfer.position, || Entry {
            story,
            ..Entry::new(Subject::Modelled(transfer.call), BLIT_SCISSORED, place.dialect(), outcome)
        });
    }
}

/// Those of `rules` that give `error`.
fn giving(rules: RuleSet, error: u32, place: &Place<'_>) -> RuleSet {
    rules.iter().filter(|&rule| codes_of(rule.into(), place.dialect()).contains(error)).collect()
}
