//! An explanation in print: the answer first, then the few facts that it rests on.

use std::fmt::Write;

use gloracle_model::Kind;
use gloracle_spec::{Api, Rulebook, rules};
use serde_json::{Value, json};

use super::answer::{Answer, Concern, source};
use super::explanation::Explanation;
use super::grouped;
use super::paste::{Item, Origin, Question};
use super::value::{self, Facts};
use crate::advice::spelled;
use crate::report::text::{Block, count, join, rulebook_ranges, wrap};

const OUTSIDE: &str =
    "gloracle knows multisample storage and the calls around it; `gloracle rules` shows which";
const HISTORY: &str = "what it gives depends on the calls before it; `gloracle check` judges those";

impl Explanation<'_> {
    /// With `verbose`, each rule and its source in each rulebook follow.
    pub(crate) fn text(&self, verbose: bool) -> String {
        let shown = self.shown();
        let concern = |&index: &usize| self.answer(index).map(|it| it.concern);
        // Why a framebuffer is incomplete says more than that it was used so.
        let is_cause = |&index: &usize| {
            self.answer(index).is_some_and(|it| it.lead != Some(rules::FB_USED_COMPLETE))
        };
        let worst =
            shown.iter().copied().rev().max_by_key(|it| (concern(it), is_cause(it))).unwrap_or(0);
        let is_troubled = concern(&worst) >= Some(Concern::Risky);
        let (mut text, mut block) = (String::new(), Block::default());
        if shown.len() == 1 || is_troubled {
            let place = if shown.len() > 1 {
                format!("Line {}: ", self.paste.items[worst].line)
            } else {
                String::new()
            };
            for sentence in
                [Some(place + &self.sentence(worst)), self.fix(worst)].into_iter().flatten()
            {
                let _ = writeln!(text, "{}", wrap(&sentence, 0));
            }
            self.add_details(&mut block, worst);
        } else {
            let calls =
                count(shown.iter().filter(|&&it| self.answer(it).is_some()).count(), "call");
            let open = if concern(&worst) == Some(Concern::Open) {
                ", though some depend on what the text does not show"
            } else {
                ""
            };
            let _ = writeln!(
                text,
                "{}",
                wrap(
                    &format!(
                        "No mistake is found in the {calls} that gloracle can judge here{open}."
                    ),
                    0
                )
            );
            let fix = shown.iter().find_map(|&it| Some((self.paste.items[it].line, self.fix(it)?)));
            if let Some((line, fix)) = fix {
                let _ = writeln!(text, "{}", wrap(&format!("Line {line}: {fix}"), 0));
            }
        }
        self.add_setting(&mut block);
        if shown.iter().rev().skip(1).any(|it| concern(it) == Some(Concern::Risky)) {
            block.add("note", "after a call that may fail, the rest is answered as if it did not");
        }
        if !block.0.is_empty() {
            let _ = write!(text, "\n{block}");
        }
        if shown.len() > 1 {
            text += "\nIn order:\n";
            shown.iter().for_each(|&index| text += &self.row(index, is_troubled && index == worst));
        }
        for &index in shown.iter().filter(|_| verbose) {
            text += &self.in_full(index);
        }
        text
    }

    /// One for each question.
    pub(crate) fn json(&self) -> Vec<Value> {
        let marked = |index: usize| {
            let (mut json, question) = (self.json_of(index), &self.paste.items[index].question);
            json["implied"] =
                matches!(question, Question::Call(it) if it.origin == Origin::Implied).into();
            json
        };
        self.shown().into_iter().map(marked).collect()
    }

    fn subject(&self, index: usize) -> String {
        match &self.paste.items[index].question {
            Question::Call(asked) if asked.origin == Origin::Implied => {
                "glCheckFramebufferStatus, if it were called here,".into()
            }
            Question::Call(asked) => spelled(asked.function.name(), self.book().into()),
            Question::Value(value) => format!("{} ({value}, {value:#06x})", value::name(*value)),
            Question::Complaint(it) => {
                it.status.or(it.error).map_or("The message".into(), |code| {
                    format!("{} ({code:#06x})", value::name(code))
                })
            }
            Question::Outside { name, .. } => (*name).into(),
            Question::Unreadable(..) => "This call".into(),
        }
    }

    /// What happens and why, with its source.
    fn gist(&self, index: usize) -> String {
        match (&self.paste.items[index].question, self.answer(index)) {
            (_, Some(answer)) if answer.is_unavailable() => {
                format!("{} in {}", answer.gist, self.book())
            }
            (_, Some(answer)) => {
                let source = answer.lead.and_then(|rule| source(rule, self.book(), self.profile));
                let source = source.map(|it| format!(" ({it})")).unwrap_or_default();
                format!("{}{source}{}", answer.gist, answer.otherwise)
            }
            (Question::Outside { name, .. }, _) => {
                format!("is not modelled: {}", why_outside(name))
            }
            (Question::Unreadable(error, _), _) => format!("could not be read: {error}"),
            _ => "is never reached".into(),
        }
    }

    fn sentence(&self, index: usize) -> String {
        let sentence = format!("{} {}", self.subject(index), self.gist(index));
        if sentence.ends_with('?') { sentence } else { sentence + "." }
    }

    fn fix(&self, index: usize) -> Option<String> {
        let advice = self.answer(index)?.advice.as_ref()?;
        let (first, rest) = advice.split_at(if advice.starts_with("gl") { 0 } else { 1 });
        Some(format!("{}{rest}.", first.to_uppercase()))
    }

    fn add_details(&self, block: &mut Block, index: usize) {
        if let Question::Call(asked) = &self.paste.items[index].question {
            block.add_some("call", Some(&asked.text).filter(|_| asked.origin != Origin::Implied));
        }
        for &(point, item) in self.answer(index).iter().flat_map(|answer| &answer.images) {
            if let Some(Item { line, question: Question::Call(made_by) }) =
                self.paste.items.get(item)
            {
                block.add(
                    "image",
                    format_args!("{}, from line {line}: {}", Kind::Enum.spell(point), made_by.text),
                );
            }
        }
        for &(word, rule) in self.answer(index).iter().flat_map(|answer| &answer.also) {
            block.add(word, format_args!("{} [{rule}]", rule.text()));
        }
        for (position, difference) in self.differences(index).into_iter().enumerate() {
            block.add(if position == 0 { "differs" } else { "and" }, difference);
        }
    }

    /// What the other rulebooks make of an item, where that is something else.
    fn differences(&self, index: usize) -> Vec<String> {
        let Some(own) = self.answer(index).filter(|_| !self.is_settled) else {
            return Vec::new();
        };
        let brief = |book| {
            self.answer_in(book, index)
                .map(|it| it.brief.as_str())
                .filter(|it| !it.is_empty() && *it != own.brief)
        };
        let is_call = matches!(self.paste.items[index].question, Question::Call(_));
        let lacks = |book| {
            self.first_lacking(book)
                .filter(|_| is_call && self.first_lacking(self.book()).is_none())
        };
        let difference = |book| {
            lacks(book).map(|it| format!("there is no {it}")).or(brief(book).map(String::from))
        };
        let groups = grouped(&self.other_books(), difference).into_iter();
        groups
            .filter_map(|(brief, books)| Some(format!("{}: {}", versions(&books), brief?)))
            .collect()
    }

    /// The reference pages are for those who ask for them.
    fn other_books(&self) -> Vec<Rulebook> {
        self.books
            .iter()
            .copied()
            .filter(|&it| it != Rulebook::PAGES && it != self.book())
            .collect()
    }

    /// The first function of the paste that a rulebook lacks.
    fn first_lacking(&self, book: Rulebook) -> Option<&'static str> {
        let lacks = |index| self.answer_in(book, index).is_some_and(Answer::is_unavailable);
        let mut calls = self.paste.calls().filter(|it| it.1.origin != Origin::Implied);
        calls.find(|it| lacks(it.0)).map(|it| it.1.function.name())
    }

    fn add_setting(&self, block: &mut Block) {
        if self.paste.items.iter().enumerate().any(|(index, _)| self.answer(index).is_some()) {
            block.add("rules", format_args!("{} ({})", self.book(), self.origin));
        }
        let profile = self.profile;
        let limits =
            || join(profile.limits.iter().map(|(limit, value)| format!("{limit} = {value}")));
        let device = if profile.renderer.is_empty() && profile.version.is_empty() {
            limits()
        } else {
            profile.title()
        };
        block.add_some("device", Some(device).filter(|it| !it.is_empty()));
        block.add_some("profile", profile.taken());
        self.paste.notes.iter().for_each(|note| block.add("note", note));
    }

    fn row(&self, index: usize, is_answered: bool) -> String {
        let Item { line, question } = &self.paste.items[index];
        let what = match question {
            Question::Call(asked) if asked.origin != Origin::Implied => asked.text.clone(),
            Question::Call(_) => "the framebuffer, if it were checked here".into(),
            _ => self.subject(index),
        };
        let Some(answer) = self.answer(index) else {
            let why = if matches!(question, Question::Outside { .. }) {
                "not modelled".into()
            } else {
                self.gist(index)
            };
            return format!("{line:4}  {}\n", wrap(&format!("{what}: {why}"), 6));
        };
        let outcome = match answer {
            _ if is_answered => vec!["see above".into()],
            Answer { concern: Concern::Fine | Concern::Open, lead: None, brief, .. }
                if !brief.is_empty() =>
            {
                vec![brief.clone()]
            }
            _ => [Some(self.gist(index) + "."), self.fix(index)].into_iter().flatten().collect(),
        };
        let fails_elsewhere = |book: &Rulebook| {
            self.first_lacking(*book).is_none()
                && self.answer_in(*book, index).is_some_and(|it| it.concern == Concern::Fails)
        };
        let failing: Vec<_> = self.other_books().into_iter().filter(fails_elsewhere).collect();
        let is_news = answer.concern < Concern::Fails
            && !is_answered
            && !failing.is_empty()
            && !self.is_settled;
        let elsewhere =
            if is_news { format!(" (it fails in {})", versions(&failing)) } else { String::new() };
        match outcome.join(" ") + &elsewhere {
            short if what.len() + short.len() < 92 => format!("{line:4}  {what}: {short}\n"),
            long => format!("{line:4}  {what}\n        {}\n", wrap(&long, 8)),
        }
    }

    fn groups(&self, index: usize) -> impl Iterator<Item = (&Answer, Vec<Rulebook>)> {
        grouped(&self.books, |book| self.answer_in(book, index))
            .into_iter()
            .filter_map(|it| Some((it.0?, it.1)))
    }

    fn facts(&self, index: usize) -> Option<Facts> {
        let value = match &self.paste.items[index].question {
            Question::Value(value) => *value,
            Question::Complaint(complaint) => complaint.code()?,
            _ => return None,
        };
        Some(Facts::new(value, &self.books, self.profile))
    }

    fn in_full(&self, index: usize) -> String {
        let Question::Call(asked) = &self.paste.items[index].question else {
            let facts =
                self.facts(index).map(|it| it.text(&self.books)).filter(|it| !it.is_empty());
            return facts.map(|it| format!("\n{}:\n{it}", self.subject(index))).unwrap_or_default();
        };
        let block = |(answer, books): (&Answer, Vec<_>)| {
            format!(
                "\n{}\n{}",
                wrap(&format!("{}:", join(&books)), 0),
                answer.block(&books, self.profile)
            )
        };
        format!("\n{}\n{}", asked.text, self.groups(index).map(block).collect::<String>())
    }

    fn json_of(&self, index: usize) -> Value {
        let Item { line, question } = &self.paste.items[index];
        let unanswered = |verdict, why: String| json!({"call": self.subject(index), "answers": [{"verdict": verdict, "why": why}]});
        let mut json = match question {
            Question::Call(asked) => {
                let answers: Value = self
                    .groups(index)
                    .map(|(answer, books)| answer.json(&books, self.profile))
                    .collect();
                json!({"call": asked.text, "answers": answers})
            }
            Question::Outside { name, .. } => unanswered("not modelled", why_outside(name).into()),
            Question::Unreadable(error, _) => unanswered("not read", error.to_string()),
            _ => self.facts(index).map_or(json!({}), |facts| facts.json()),
        };
        let answer = self.answer(index);
        json["line"] = json!(line);
        json["summary"] = json!(self.sentence(index));
        json["rulebook"] = json!(self.book().name());
        json["rule"] = json!(answer.and_then(|it| it.lead).map(|it| it.id()));
        json["fix"] = json!(answer.and_then(|it| it.advice.as_ref()));
        json["notes"] = json!(self.paste.notes);
        json
    }
}

fn why_outside(function: &str) -> &'static str {
    if function == "glGetError" || function.starts_with("probe") { HISTORY } else { OUTSIDE }
}

/// Ranges of rulebooks, where `gl3.3` stands for its compatibility profile too if that is among them.
fn versions(books: &[Rulebook]) -> String {
    let has_core_twin = |book: &Rulebook| {
        book.api() == Api::Compatibility
            && Rulebook::of(Api::Core, book.version()).is_some_and(|it| books.contains(&it))
    };
    rulebook_ranges(&books.iter().copied().filter(|it| !has_core_twin(it)).collect::<Vec<_>>())
}
