//! From what was found of a call to its answer: what happens, why, and what to change.

use gloracle_model::{Availability, Storage};
use gloracle_spec::{Codes, Limit, Rule, RuleSet, rules::*};

use super::answer::{Answer, Concern};
use super::case::Case;
use super::judged::{Judged, is_status_check, result};
use super::paste::Variable;
use super::replay::{Change, Evidence};
use super::stand_in::Role;
use crate::advice::{self, commonest_first, listed};
use crate::report::text::join;

/// The rules that are worth a mention though they make no call fail.
const REMARKS: RuleSet = RuleSet::of(&[TEX_AT_LIMIT, PROXY_SILENT, PROXY_ZEROED]);
pub(super) const MOST_ALSO: usize = 3;

impl Case<'_> {
    pub(super) fn answer(&self) -> Answer {
        let Evidence { context, command, first, .. } = self.found;
        let plain = |verdict: &str, gist: &str, concern| Answer {
            verdict: verdict.into(),
            gist: gist.into(),
            brief: gist.into(),
            concern,
            ..Answer::default()
        };
        let call_to_use = || Some(advice::call_to_use(context.dialect(), command.function()));
        match first.availability {
            Availability::Modelled => {}
            Availability::Unavailable
                if self
                    .with_extensions()
                    .is_some_and(|it| it.availability == Availability::Modelled) =>
            {
                let gist = "needs an extension that the profile does not rule out";
                return Answer {
                    advice: call_to_use(),
                    ..plain("depends on an extension", gist, Concern::Risky)
                };
            }
            Availability::Unavailable => {
                let verdict = "unavailable: the context has no such call";
                return Answer {
                    advice: call_to_use(),
                    ..plain(verdict, "does not exist", Concern::Fails)
                };
            }
            _ => {
                return plain(
                    "not modelled",
                    "is not modelled with these arguments",
                    Concern::Open,
                );
            }
        }
        let sure = self.sure();
        let is_known =
            self.variables().next().is_none() && self.all().all(|it| it.gives == first.gives);
        let mut answer = Answer {
            errors: self.all().fold(Codes::NONE, |all, it| all | it.errors),
            rules: self
                .at_stake()
                .iter()
                .map(|rule| (rule, self.codes(rule.into()), sure.contains(rule)))
                .collect(),
            remarks: first.because & REMARKS,
            result: is_known.then(|| result(context, command, first)).flatten(),
            ..Answer::default()
        };
        // A rule that no value tried has kept, and that is not sure, may be kept by another.
        if sure.is_empty() && Storage::of(command).is_none() && self.all().all(Judged::fails) {
            answer.errors |= Codes::NO_ERROR;
        }
        answer.verdict = self.verdict(answer.errors);
        if first.fails() {
            self.word_failure(&mut answer, sure);
        } else {
            self.word_doubt(&mut answer);
        }
        if let Some(complaint) = &self.asked.complaint {
            self.word_complaint(&mut answer, complaint, sure);
        }
        answer.images = answer.lead.map(|rule| self.culprits(rule)).unwrap_or_default();
        answer
    }

    fn verdict(&self, errors: Codes) -> String {
        let Evidence { context, command, first, .. } = self.found;
        let queries =
            first.doubtful.iter().filter_map(|rule| advice::query_behind(context, command, rule));
        let mut causes: Vec<_> = queries.map(|query| self.with_own_format(query)).collect();
        causes.extend(
            self.variables_that(true, |it| it.errors != first.errors)
                .iter()
                .map(|it| format!("`{}`", it.text)),
        );
        if self.with_extensions().is_some_and(|it| it.fails() != first.fails()) {
            causes.push(self.extensions().unwrap_or("an extension".into()));
        }
        causes.dedup();
        match (errors == Codes::NO_ERROR, errors.meets(Codes::NO_ERROR), causes.is_empty()) {
            (true, ..) if first.because.contains(PROXY_ZEROED) => "raises no error".into(),
            (true, ..) => "always succeeds".into(),
            (_, false, _) => "always fails".into(),
            (.., false) => format!("depends on {}", join(&causes)),
            _ if Storage::of(command).is_some() => {
                "may succeed or fail: the text leaves it to the driver".into()
            }
            _ => "depends on the state of the objects".into(),
        }
    }

    /// `fails with GL_INVALID_VALUE`, or for a check `gives GL_FRAMEBUFFER_UNSUPPORTED`.
    fn failing(&self, may: bool, rules: RuleSet) -> String {
        let verb = match (
            is_status_check(&self.found.command) && !self.found.first.statuses.is_empty(),
            may,
        ) {
            (true, true) => "may give",
            (true, false) => "gives",
            (false, true) => "may fail with",
            (false, false) => "fails with",
        };
        format!("{verb} {}", self.codes(rules))
    }

    fn word_failure(&self, answer: &mut Answer, sure: RuleSet) {
        let rules = if sure.is_empty() { self.found.first.broken } else { sure };
        let ordered = commonest_first(rules);
        let lead = ordered
            .iter()
            .copied()
            .find(|&it| advice::FORMAT_RULES.contains(it))
            .unwrap_or(ordered[0]);
        let (fails, why) = (self.failing(false, rules), self.why(lead));
        let escapes: Vec<_> = self
            .found
            .others
            .iter()
            .filter(|it| !it.1.broken.contains(lead))
            .map(|it| it.0)
            .collect();
        let by_variables = self.variables_that(true, |it| !it.broken.contains(lead));
        let is_zero = |change: &Change| match *change {
            Change::Sane { variable, value } | Change::Wild { variable, value } => {
                self.paste.variables[variable].role() == Role::Samples && value as i32 <= 0
            }
            _ => true,
        };
        let extensions = self
            .extensions()
            .filter(|_| advice::FORMAT_RULES.contains(lead) && self.reason(lead).is_some());
        let is_web = self.found.context.dialect().rulebook() == gloracle_spec::Rulebook::WEBGL_2;
        (answer.concern, answer.brief) = (Concern::Fails, fails.clone());
        answer.gist = match (extensions, escapes.contains(&Change::Extensions)) {
            (Some(extensions), true) if !is_web => {
                (answer.concern, answer.brief) = (Concern::Risky, "depends on an extension".into());
                format!(
                    "depends on {extensions}, and the profile does not say if the device has that: without it, the call {fails}"
                )
            }
            (Some(extensions), false)
                if self.profile.rulebook.is_some() && self.profile.lists_extensions() =>
            {
                format!("{fails}: its format needs {extensions}, which the device lacks")
            }
            (Some(extensions), _) => {
                answer.brief += " without an extension";
                let has = if is_web { "page has enabled" } else { "context has" };
                format!("{fails} unless the {has} {extensions}, which makes its format renderable")
            }
            _ if !sure.is_empty() || escapes == [Change::Extensions] => format!("{fails}: {why}"),
            _ if !by_variables.is_empty() && escapes.iter().all(is_zero) => {
                format!("{fails} unless {} is 0: {why}", named(&by_variables, "or"))
            }
            _ if by_variables.is_empty() && escapes.contains(&Change::Rounding) => {
                format!("{fails} unless the driver happens to round the counts alike: {why}")
            }
            _ => {
                let is_by_stand_in =
                    by_variables.is_empty() && self.variables().any(Variable::is_selector);
                let concern = if is_by_stand_in { Concern::Open } else { Concern::Risky };
                (answer.concern, answer.brief) = (concern, self.failing(true, rules));
                let on = if by_variables.is_empty() {
                    "the variables".into()
                } else {
                    named(&by_variables, "and")
                };
                format!("{}, depending on {on}: {why}", answer.brief)
            }
        };
        answer.lead = Some(lead);
        let is_news = |&it: &Rule| {
            it != lead && !(advice::FORMAT_RULES.contains(lead) && it.id().contains("FORMAT"))
        };
        answer.also =
            ordered.into_iter().filter(is_news).take(MOST_ALSO).map(|it| ("also", it)).collect();
        answer.advice = self.advice(rules);
    }

    fn word_doubt(&self, answer: &mut Answer) {
        let Evidence { context, command, first, routine, .. } = self.found;
        let is_storage = Storage::of(command).is_some();
        let is_by_limit = |rule: Rule| advice::query_behind(context, command, rule).is_some();
        // A limit that only a stand-in is above is the variable's matter.
        let provoked: Vec<_> = commonest_first(first.doubtful - *routine)
            .into_iter()
            .filter(|&it| !(is_storage && is_by_limit(it) && self.reason(it).is_none()))
            .collect();
        let is_worse = |it: &Judged| {
            it.fails() || first.statuses.is_empty() && !(it.doubtful - first.doubtful).is_empty()
        };
        let variables = self.variables_that(is_storage, |it| {
            is_worse(it) || is_storage && it.doubtful != first.doubtful
        });
        let proviso = Some(provisos(&variables)).filter(|it| !it.is_empty());
        let is_check = !first.statuses.is_empty();
        let success = if is_check { "gives GL_FRAMEBUFFER_COMPLETE" } else { "succeeds" };
        let mut rules = RuleSet::EMPTY;
        if let Some(&lead) = provoked.first() {
            rules = provoked.iter().copied().collect();
            (answer.concern, answer.brief, answer.lead) =
                (Concern::Risky, self.failing(true, rules), Some(lead));
            let is_enum =
                Storage::of(command).is_some_and(|it| Limit::of(it.samples as u32).is_some());
            let note =
                lead.reading(context.dialect()).and_then(|it| it.note.filter(|_| it.optional));
            answer.gist = match (self.reason(lead), note) {
                (Some(reason), _) if is_enum => {
                    answer.concern = Concern::Fails;
                    format!("{} on any real device: {reason}", self.failing(false, lead.into()))
                }
                (Some(reason), _) if is_by_limit(lead) => format!(
                    "depends on the device: it {} if {reason}",
                    self.failing(false, lead.into())
                ),
                (Some(_), _) if advice::FORMAT_RULES.contains(lead) => format!(
                    "{}: the texts do not settle whether it takes this format",
                    answer.brief
                ),
                (_, Some(note)) => format!(
                    "{}, as the driver chooses: {}, but {note}",
                    answer.brief,
                    self.why(lead)
                ),
                _ => format!("{}: {}", answer.brief, self.why(lead)),
            };
            answer.also = provoked[1..]
                .iter()
                .filter(|&&it| !is_by_limit(it) || !is_by_limit(lead))
                .take(MOST_ALSO)
                .map(|&it| ("also", it))
                .collect();
        } else if let Some(proviso) = proviso.filter(|_| is_storage) {
            (answer.concern, answer.brief) =
                (Concern::Open, "succeeds if its variables are in range".into());
            answer.gist = format!("succeeds if {proviso}");
            let counts = self
                .at_stake()
                .iter()
                .filter(|&it| it.id().contains("SAMPLES") && advice::is_limit(it));
            rules =
                counts.filter(|_| variables.iter().any(|it| it.role() == Role::Samples)).collect();
        } else if !variables.is_empty() {
            let broken =
                self.found.others.iter().filter(|it| matches!(it.0, Change::Sane { .. })).fold(
                    RuleSet::EMPTY,
                    |all, it| {
                        all | if it.1.fails() || is_check {
                            it.1.broken
                        } else {
                            it.1.doubtful - first.doubtful
                        }
                    },
                );
            let ordered = commonest_first(broken);
            (answer.concern, answer.brief, answer.lead) =
                (Concern::Open, "depends on variables".into(), Some(ordered[0]));
            answer.gist =
                format!("depends on {}: {}", named(&variables, "and"), self.why(ordered[0]));
            answer.also = ordered[1..].iter().take(MOST_ALSO).map(|&it| ("also", it)).collect();
            rules = ordered[0].into();
        } else if !first.doubtful.is_empty() || first.errors != Codes::NO_ERROR {
            (answer.concern, answer.brief) = (Concern::Open, "depends on the objects".into());
            answer.gist = match is_check {
                true => "finds nothing amiss in what the text shows; the rest depends on the images and the driver".into(),
                false => "has nothing amiss in its arguments; the rest depends on the objects".into(),
            };
            answer.also = commonest_first(first.doubtful)
                .into_iter()
                .take(MOST_ALSO + 1)
                .map(|it| ("needs", it))
                .collect();
        } else {
            answer.brief = success.into();
            answer.gist = match &answer.result {
                Some(result) if first.because.contains(PROXY_ZEROED) => {
                    format!("succeeds: {result}")
                }
                Some(result) if !is_check => format!("succeeds, and {result}"),
                _ if is_check && !self.at_stake().is_empty() => {
                    format!("{success}, unless the driver rounds the formats' counts differently")
                }
                _ => success.into(),
            };
        }
        answer.advice = self.advice(rules);
    }
}

fn named(variables: &[&Variable], conjunction: &str) -> String {
    listed(variables.iter().map(|it| format!("`{}`", it.text)), conjunction)
}

/// What the variables of a storage call must be.
fn provisos(variables: &[&Variable]) -> String {
    let demands =
        ["a renderable format", "a count that the device has", "within the size limit", "valid"];
    let demand_of = |variable: &Variable| match (variable.role(), variable.parameter.name) {
        (Role::Format, _) => 0,
        (Role::Samples, _) => 1,
        (Role::Width | Role::Height, _) | (_, "depth") => 2,
        _ => 3,
    };
    let clauses = demands.iter().enumerate().filter_map(|(index, demand)| {
        let own: Vec<_> = variables.iter().copied().filter(|it| demand_of(it) == index).collect();
        let verb = if own.len() == 1 { "is" } else { "are" };
        (!own.is_empty()).then(|| format!("{} {verb} {demand}", named(&own, "and")))
    });
    let clauses: Vec<_> = clauses.collect();
    listed(&clauses, if clauses.len() > 1 { ", and" } else { "" }).replace(" ,", ",")
}
