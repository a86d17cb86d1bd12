//! The answer for a call that is known to have failed: which rule it broke.

use gloracle_model::{Outside, Storage};
use gloracle_spec::{Codes, Rule, RuleSet, gl};

use super::answer::{Answer, Concern};
use super::judged::{Judged, is_status_check};
use super::wording::{Case, MOST_ALSO};
use crate::advice::{Complaint, commonest_first};

impl Case<'_> {
    pub(super) fn word_complaint(&self, answer: &mut Answer, complaint: &Complaint, sure: RuleSet) {
        let is_check = is_status_check(&self.found.command) && complaint.status.is_some();
        let code = if is_check { complaint.status } else { complaint.error };
        let what = match code.map(Codes::of) {
            Some(status) if is_check => format!("gave {status}"),
            Some(error) => format!("raised {error}"),
            None => "was refused".into(),
        };
        let gives = |rule: &Rule| {
            let codes = self.codes((*rule).into());
            code.map_or(!codes.is_empty(), |code| codes.contains(code))
        };
        let giving = |rules: RuleSet| rules.iter().filter(gives).collect::<RuleSet>();
        let (sure, first) = (giving(sure), &self.found.first);
        // In the order of their likelihood, where the words do not decide.
        let tiers = [
            first.broken,
            first.doubtful - self.found.routine,
            first.doubtful,
            self.at_stake(),
            self.beyond_the_scene(),
        ]
        .map(giving);
        let mut ranked = commonest_first(sure);
        let candidates = tiers.iter().fold(RuleSet::EMPTY, |all, &it| all | it);
        let by_words =
            if sure.is_empty() { complaint.clues.likely(candidates, 1) } else { Vec::new() };
        for rule in by_words.iter().copied().chain(tiers.into_iter().flat_map(commonest_first)) {
            ranked.extend((!ranked.contains(&rule)).then_some(rule));
        }
        (answer.concern, answer.also) = (Concern::Fails, Vec::new());
        if code == Some(gl::OUT_OF_MEMORY) {
            (answer.brief, answer.lead, answer.fit) = (what.clone(), None, 1);
            answer.gist =
                format!("{what}, which any call may: the driver had no room for the image");
            answer.advice = Some(super::value::LESS_MEMORY.into());
            return;
        }
        // What is left of the scene's assumptions is a cause only if the words say so.
        let is_explained = !(tiers[..4].iter().all(|it| it.is_empty()) && by_words.is_empty());
        let Some(&lead) = ranked.first().filter(|_| is_explained) else {
            let why =
                "an earlier call raised it, or no suitable object is bound, or the driver is wrong";
            answer.reported =
                code.map(|code| format!("no rule gives {} for this call: {why}", Codes::of(code)));
            (answer.brief, answer.lead) = (String::new(), None);
            answer.gist = format!(
                "{what}, but no rule that gloracle knows says so for these arguments: {why}"
            );
            answer.advice = Some("call glGetError just before it too, or turn on debug output, to find the call at fault".into());
            answer.also = ranked.into_iter().take(MOST_ALSO).map(|it| ("needs", it)).collect();
            return;
        };
        let is_certain = sure.contains(lead) || candidates.len() == 1;
        let named = by_words.len().max(1);
        let whys: Vec<_> = ranked[..named].iter().map(|&it| self.why(it)).collect();
        let why = whys.join(", and ").replace(", and the rule is that", ", and that");
        answer.gist = match is_certain || !by_words.is_empty() {
            true => format!("{what}: {why}"),
            false if self.reason(lead).is_some() => format!("{what}, most likely because {why}"),
            false => format!("{what}, most likely as {why}"),
        };
        (answer.brief, answer.lead) = (why, Some(lead));
        answer.fit = 1 + u32::from(sure.contains(lead)) + complaint.clues.fit(lead);
        answer.advice = self.advice(ranked[..named].iter().copied().collect());
        if by_words.is_empty() && sure.is_empty() {
            answer.also = ranked[1..].iter().take(MOST_ALSO).map(|&it| ("or", it)).collect();
        }
        // Of a known error, only the rules that give it are of interest.
        answer.rules.retain(|it| candidates.contains(it.0));
        for &rule in ranked[..named].iter().filter(|&&it| !self.at_stake().contains(it)) {
            answer.rules.push((rule, self.codes(rule.into()), false));
        }
    }

    /// The rules that the call may break if the objects are not as suitable as was assumed, or if
    /// several of its unknown arguments are amiss at once.
    fn beyond_the_scene(&self) -> RuleSet {
        let mut context = self.found.context.clone();
        context.outside(Outside::Everything);
        let unsuitable = Judged::new(&context, &self.found.command).suspects();
        let family = |rule: Rule| rule.id().split('_').next();
        let own: Vec<_> =
            self.at_stake().iter().map(family).filter(|&it| it != Some("FB")).collect();
        let is_vague =
            Storage::of(&self.found.command).is_none() && self.variables().nth(1).is_some();
        unsuitable | Rule::all().filter(|&it| is_vague && own.contains(&family(it))).collect()
    }
}
