//! A message of a browser or a driver among the calls: it confirms what was suspected, or else is
//! all that is known of a mistake.

use gloracle_model::Command;
use gloracle_spec::Codes;

use super::{Diagnosis, Place, codes_of};
use crate::advice::{Complaint, is_status, remedy};
use crate::error::printable;
use crate::trace::entries::{Entry, Key, Story, Subject};

const LONGEST: usize = 300;

impl Diagnosis {
    pub(in crate::trace) fn message(
        &mut self,
        place: &mut Place<'_>,
        text: &str,
        said: &Complaint,
    ) {
        let text = printable(&text.trim().chars().take(LONGEST).collect::<String>());
        if let Some(error) = said.error.filter(|_| !said.incomplete) {
            self.confirm_trial(place, said.function);
            self.transfer_named(place, said.function, error);
        }
        let fits = |entry: &Entry| {
            let codes = codes_of(entry.rule.into(), entry.dialect);
            let is_of_framebuffer = codes.values().any(is_status);
            let is_same_call = match (&entry.call, said.function) {
                (Subject::Modelled(call), Some(function)) => is_call_of(call, function),
                (Subject::Modelled(_), None) => said.clues.fit(entry.rule) > 0,
                (Subject::Text(_), _) => false,
            };
            match said.incomplete {
                true => {
                    is_of_framebuffer
                        || entry.effects.iter().any(|it| it.1.contains("framebuffer is"))
                }
                false => is_same_call && said.error.is_none_or(|error| codes.contains(error)),
            }
        };
        let report = &mut self.report;
        let mut key = report.mistakes.latest(fits);
        if key.is_none() {
            // What was only a risk has come true. A refused allocation leaves its framebuffer incomplete.
            let leads_to_it =
                |it: &Entry| said.incomplete && it.outcome == super::portability::MAY_HAVE_FAILED;
            key = report.risks.latest(fits).or_else(|| report.risks.latest(leads_to_it));
            if let Some((key, mut entry)) =
                key.clone().and_then(|it| Some((it.clone(), report.risks.remove(&it)?)))
            {
                entry.outcome =
                    format!("fails with {}", codes_of(entry.rule.into(), entry.dialect));
                entry.is_guess = true;
                report.mistakes.put(key, entry);
            }
        }
        match key.and_then(|key| report.mistakes.get(&key)) {
            Some(entry) => {
                entry.is_guess &= !fits(entry);
                entry.add_effect(place.position, || format!("`{}`", text.replace('`', "'")));
            }
            None => self.lone_message(place, text, said),
        }
    }

    fn lone_message(&mut self, place: &mut Place<'_>, text: String, said: &Complaint) {
        let (dialect, rules) = (place.dialect(), said.rules(place.dialect()));
        let Some(&rule) = rules.first() else {
            return self.report.other_messages.add(place.position);
        };
        let own = codes_of(rule.into(), dialect);
        let outcome = match own.values().any(is_status) {
            true => format!("a framebuffer is {}", said.status.map_or(own, Codes::of)),
            false => {
                let function = said.function.unwrap_or("a call");
                format!("{function} fails with {}", said.error.map_or(own, Codes::of))
            }
        };
        let fixes: Vec<_> = rules.iter().filter_map(|&rule| remedy(rule, dialect)).collect();
        let story = Story {
            because: Some(
                "the message says so; the rule is the one that its words fit best".into(),
            ),
            fix: (!fixes.is_empty()).then(|| fixes.join("; ")),
            ..Story::default()
        };
        self.note_rules(place.judgement);
        self.report.mistakes.add(&Key::Message(said.function, rule), place.position, || Entry {
            story,
            ..Entry::new(Subject::Text(text), rule, dialect, outcome)
        });
    }
}

/// Browsers name `glRenderbufferStorage` and its multisample form alike.
pub(super) fn is_call_of(call: &Command, function: &str) -> bool {
    call.function().name().starts_with(function)
}
