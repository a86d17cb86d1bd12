//! Calls that must fail or did, and which of them is behind an error.

use gloracle_model::{Command, Context, Refusal, Storage, allowed};
use gloracle_spec::{Limit, RuleSet, gl, rules::*};

use super::{Diagnosis, Place, codes_of, describe_code, main_rule};
use crate::advice::{advice, call_to_use, reason};
use crate::trace::entries::{Entry, Key, Subject};

pub(super) const SIZE_LIMITS: RuleSet =
    RuleSet::of(&[RB_SIZE_WITHIN_LIMIT, TEX_SIZE_WITHIN_LIMIT, TEX_LAYERS_WITHIN_LIMIT]);
const SIGNS: RuleSet = RuleSet::of(&[RB_SIZE_NOT_NEGATIVE, TEX_SIZE_NOT_NEGATIVE]);
const SAMPLE_LIMITS: RuleSet = RuleSet::of(&[
    RB_SAMPLES_MAX,
    RB_SAMPLES_INTEGER,
    RB_SAMPLES_FORMAT,
    RB_INTEGER_ONE_SAMPLE,
    TEX_SAMPLES_MAX,
    TEX_SAMPLES_COLOR,
    TEX_SAMPLES_DEPTH,
    TEX_SAMPLES_INTEGER,
    TEX_SAMPLES_FORMAT,
]);
pub(super) const FORMAT_RULES: RuleSet =
    RuleSet::of(&[RB_FORMAT_RENDERABLE, TEX_FORMAT_RENDERABLE, RB_INTEGER_SINGLE_SAMPLED]);

/// Whether only the device can say that these rules are broken, so that a program may try it.
pub(super) fn are_about_support(rules: RuleSet) -> bool {
    (rules - SAMPLE_LIMITS - SIZE_LIMITS - FORMAT_RULES).is_empty()
}

/// Calls that are wrong in the same way are one entry, though a window is resized between them.
pub(super) fn key(call: &Command, rules: RuleSet) -> Key {
    let (function, of_size) = (call.function(), SIZE_LIMITS | SIGNS);
    match Storage::of(call) {
        Some(storage) => Key::Storage(
            function,
            storage.format,
            storage.samples,
            rules - SAMPLE_LIMITS - of_size,
            !(rules & of_size).is_empty(),
        ),
        None => Key::Other(function, rules),
    }
}

/// Whether a call that only may have failed asks for more than the device is known to have. One
/// that is in doubt merely for its format is too weak a lead to be blamed.
pub(super) fn asks_much(model: &Context, refusal: &Refusal) -> bool {
    let known = *model.limit(Limit::MaxSamples).start();
    Storage::of(&refusal.call)
        .is_some_and(|it| it.samples > known || !(refusal.rules - SAMPLE_LIMITS).is_empty())
}

impl Diagnosis {
    #[inline]
    pub(super) fn storage(
        &mut self,
        place: &mut Place<'_>,
        call: Command,
        storage: Storage,
        broken: RuleSet,
        doubted: RuleSet,
    ) {
        let is_fallback = self.next_storage(place, &call, storage);
        if !broken.is_empty() {
            self.suspend(place, Refusal::certain(call, place.position, broken), None, None);
        } else if !storage.is_proxy() && !is_fallback && !self.needs_enabling(place, call, doubted)
        {
            self.risk(place, call, &storage, doubted);
        }
    }

    /// In WebGL an extension counts only once the page enables it, which its source would show.
    #[inline]
    fn needs_enabling(&mut self, place: &mut Place<'_>, call: Command, doubted: RuleSet) -> bool {
        if doubted.is_empty() || !place.judgement.is_webgl() {
            return false;
        }
        let listed = place.judgement.without_unlisted.as_ref();
        let broken = place.group.model.as_requested(&[], listed, |it| allowed(it, &call).broken);
        if self.refused(place, call, place.position, broken, false).is_some() {
            place.watch.await_error(key(&call, broken));
        }
        !broken.is_empty()
    }

    /// `glGetError` returned `error`, of which `cause` is the model's best explanation.
    #[cold]
    pub(super) fn error(&mut self, place: &mut Place<'_>, error: u32, cause: Option<Refusal>) {
        if error == gl::INVALID_FRAMEBUFFER_OPERATION {
            return self.use_refused(place);
        }
        let of_transfer = place.watch.transfer.as_ref().map(|transfer| transfer.position);
        let cause = cause.filter(|it| it.certain || asks_much(&place.group.model, it));
        match cause {
            Some(cause) if Some(cause.position) != of_transfer => {
                self.suspend(place, cause, Some(error), None)
            }
            _ => self.transfer_refused(place, error, cause),
        }
        place.watch.trials.saw_error();
    }

    /// Reports a call that failed, or most likely did.
    pub(super) fn refused(
        &mut self,
        place: &Place<'_>,
        call: Command,
        position: u64,
        rules: RuleSet,
        certain: bool,
    ) -> Option<&mut Entry> {
        let (dialect, key) = (place.dialect(), key(&call, rules));
        let rule = main_rule(rules, dialect)?;
        self.note_rules(place.judgement);
        self.report.risks.withdraw(&key, position);
        self.report.probes.withdraw(position);
        let entry = self.report.mistakes.add(&key, position, || {
            let outcome = match codes_of(rules, dialect) {
                codes if codes.is_empty() => "the context has no such call".into(),
                codes => format!("fails with {codes}"),
            };
            Entry { is_guess: true, ..Entry::new(Subject::Modelled(call), rule, dialect, outcome) }
        })?;
        entry.is_guess &= !certain;
        // The limits may have been queried since the call.
        if entry.first() == position {
            entry.story.because = reason(&place.group.model, &call, rule);
            entry.story.fix = match rule {
                CALL_AVAILABLE => Some(call_to_use(dialect, call.function())),
                _ => advice(&place.group.model, &call, rules),
            };
        }
        Some(entry)
    }

    /// Reports a refusal, with the errors and statuses that showed it.
    pub(super) fn blame(
        &mut self,
        place: &Place<'_>,
        Refusal { call, position, rules, certain, .. }: Refusal,
        seen: &[(u64, u32)],
    ) -> Option<&mut Entry> {
        let entry = self.refused(place, call, position, rules, certain);
        let entry = entry.filter(|entry| entry.first() == position)?;
        seen.iter().for_each(|&(at, code)| entry.add_effect(at, || describe_code(code)));
        Some(entry)
    }
}
