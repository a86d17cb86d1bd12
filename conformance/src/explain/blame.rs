//! The answer for a call that is known to have failed: which rule it broke.

use gloracle_model::{Outside, Storage};
use gloracle_spec::{Codes, Rule, RuleSet, gl};

use super::answer::{Answer, Concern};
use super::case::Case;
use super::judged::{Judged, is_status_check};
use super::wording::MOST_ALSO;
use crate::advice::{Clues, Complaint, commonest_first, is_status, where_to_find};

struct Blame {
    named: Vec<Rule>,
    /// The other rules that give the error, likeliest first.
    others: Vec<Rule>,
    is_likely_only: bool,
    /// Whether the named rule has another code than was reported.
    has_other_code: bool,
}

impl Case<'_> {
    pub(super) fn word_complaint(&self, answer: &mut Answer, complaint: &Complaint, sure: RuleSet) {
        let is_check = is_status_check(&self.found.command) && complaint.status.is_some();
        let code = if is_check { complaint.status } else { complaint.error };
        let what = match code.map(Codes::of) {
            Some(status) if is_check => format!("gave {status}"),
            Some(error) => format!("raised {error}"),
            None => "was refused".into(),
        };
        (answer.concern, answer.also, answer.lead) = (Concern::Fails, Vec::new(), None);
        if complaint.is_missing {
            (answer.brief, answer.fit) = (String::new(), 1);
            answer.gist =
                "was not found: the context is too old for it, or its address was never loaded"
                    .into();
            answer.advice = Some(where_to_find(self.found.context.dialect(), self.asked.function));
            return;
        }
        if code == Some(gl::OUT_OF_MEMORY) {
            (answer.brief, answer.fit) = (what.clone(), 1);
            answer.gist =
                format!("{what}, which any call may: the driver had no room for the image");
            answer.advice = Some(super::value::LESS_MEMORY.into());
            return;
        }
        let Blame { named, others, is_likely_only, has_other_code } =
            self.blame(complaint, code, sure);
        let excuse =
            "an earlier call raised it, or no suitable object is bound, or the driver is wrong";
        if named.is_empty() || has_other_code {
            answer.reported = code
                .map(|code| format!("no rule gives {} for this call: {excuse}", Codes::of(code)));
        }
        let Some(&lead) = named.first() else {
            answer.brief = String::new();
            answer.gist = format!(
                "{what}, but no rule that gloracle knows says so for these arguments: {excuse}"
            );
            answer.advice = Some("call glGetError just before it too, or turn on debug output, to find the call at fault".into());
            answer.also = others.into_iter().take(MOST_ALSO).map(|it| ("needs", it)).collect();
            return;
        };
        let why = named.iter().map(|&it| self.why(it)).collect::<Vec<_>>().join(", and ");
        let why = why.replace(", and the rule is that", ", and that");
        answer.gist = match why.strip_prefix("the rule is that") {
            _ if !is_likely_only => format!("{what}: {why}"),
            Some(demand) => format!("{what}, most likely by breaking the rule that{demand}"),
            None => format!("{what}, most likely because {why}"),
        };
        if has_other_code {
            answer.gist += &format!(", though the text names {} for that", self.codes(lead.into()));
        }
        let is_firm = lead.consequence(self.found.context.dialect()).is_some_and(|it| !it.1);
        let fit = 4
            + u32::from(sure.contains(lead))
            + u32::from(is_firm)
            + self.clues(complaint).fit(lead);
        (answer.brief, answer.lead, answer.fit) =
            (why, Some(lead), if has_other_code { fit / 2 } else { fit });
        answer.advice = self.advice(named.iter().copied().collect());
        answer.also = others
            .iter()
            .take(if is_likely_only { MOST_ALSO } else { 0 })
            .map(|&it| ("or", it))
            .collect();
        if !has_other_code {
            // Of a known error, only the rules that give it are of interest.
            answer.rules.retain(|it| named.contains(&it.0) || others.contains(&it.0));
        }
        for &rule in named.iter().filter(|&&it| !self.at_stake().contains(it)) {
            answer.rules.push((rule, self.codes(rule.into()), false));
        }
    }

    /// What a message says beyond the call that it is about.
    fn clues(&self, complaint: &Complaint) -> Clues {
        complaint.clues.without(Clues::of_function(self.asked.function.name()))
    }

    /// What is sure comes first, then what the message says, then what is commonest.
    fn blame(&self, complaint: &Complaint, code: Option<u32>, sure: RuleSet) -> Blame {
        let gives = |rule: &Rule| {
            let codes = self.codes((*rule).into());
            code.map_or(!codes.is_empty(), |code| codes.contains(code))
        };
        let giving = |rules: RuleSet| rules.iter().filter(gives).collect::<RuleSet>();
        let (first, clues) = (&self.found.first, self.clues(complaint));
        // Those that the call's own values are known to put at stake.
        let shown: RuleSet =
            first.suspects().iter().filter(|&it| self.reason(it).is_some()).collect();
        let assumed = [
            shown,
            first.broken,
            first.doubtful - self.found.routine,
            first.doubtful,
            self.at_stake(),
        ];
        let all = self.at_stake() | self.beyond_the_scene();
        // What stand-ins put at stake is no likelier than the rest.
        let is_told = self.variables().all(|it| it.is_written);
        let tiers = assumed.into_iter().enumerate().filter(|it| is_told || !(2..4).contains(&it.0));
        let mut ranked = Vec::new();
        for rule in tiers.map(|it| it.1).chain([all]).map(giving).flat_map(commonest_first) {
            ranked.extend((!ranked.contains(&rule)).then_some(rule));
        }
        let by_words =
            Some(clues.likely(giving(shown | first.broken), 3)).filter(|it| !it.is_empty());
        let by_words = by_words.unwrap_or_else(|| clues.likely(giving(all), 3));
        let is_allowed = code.is_some_and(|it| first.errors.contains(it)) && !ranked.is_empty();
        let is_explained = is_allowed || assumed.into_iter().any(|it| !giving(it).is_empty());
        // Drivers have not all followed where a later version changed an error's code.
        let best_fit = by_words.first().map_or(0, |&it| clues.fit(it));
        let of_other_code = clues
            .likely(all - giving(all), 8)
            .first()
            .copied()
            .filter(|&it| clues.fit(it) * 2 > best_fit * 3);
        let of_other_code = of_other_code.or(commonest_first(shown)
            .first()
            .copied()
            .filter(|_| !is_explained && by_words.is_empty()));
        let (named, is_likely_only, has_other_code) =
            match (commonest_first(giving(sure)).first(), of_other_code) {
                (Some(&rule), _) => (vec![rule], false, false),
                (_, Some(rule)) if code.is_some_and(|it| !is_status(it)) => {
                    (vec![rule], true, true)
                }
                _ if !by_words.is_empty() => (by_words, false, false),
                _ if is_explained => (
                    ranked[..1].to_vec(),
                    ranked.len() > 1 || giving(self.at_stake()).is_empty(),
                    false,
                ),
                _ => (Vec::new(), false, false),
            };
        ranked.retain(|rule| !named.contains(rule));
        Blame { named, others: ranked, is_likely_only, has_other_code }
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
        unsuitable
            | Rule::all()
                .filter(|&it| is_vague && own.contains(&family(it)) && !it.id().contains("NAMED"))
                .collect()
    }
}
