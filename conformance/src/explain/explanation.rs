//! The answers to a whole paste under each rulebook, and the choice of the one to lead with.

use std::cmp::Reverse;

use gloracle_spec::{Api, Rulebook};

use super::answer::{Answer, Concern};
use super::paste::{Origin, Paste, Question};
use super::replay::Plan;
use super::{arms, value};
use crate::Profile;
use crate::advice::Complaint;

pub(crate) struct Explanation<'a> {
    pub(super) paste: Paste,
    pub(super) profile: &'a Profile,
    pub(super) books: Vec<Rulebook>,
    /// By rulebook and then by item. An item that is not a question, or never runs, has none.
    answers: Vec<Vec<Option<Answer>>>,
    /// The place in `books` of the one that the summary is for.
    lead: usize,
    /// Why it is that one.
    pub(super) origin: &'static str,
    /// Whether the version is known, so that the other rulebooks are of no interest.
    pub(super) is_settled: bool,
}

impl<'a> Explanation<'a> {
    /// With no rulebook `named`, it answers for all that the text may be about.
    pub(crate) fn new(mut paste: Paste, named: Option<Rulebook>, profile: &'a Profile) -> Self {
        let told = (named.map(|book| (book, "as --rules says")))
            .or(paste.hint.filter(|_| paste.is_webgl()))
            .or(profile.rulebook.map(|book| (book, "from the profile")))
            .or(paste.hint);
        let books = match told {
            Some((book, _)) if named.is_some() || paste.is_webgl() => vec![book],
            _ => Rulebook::all().collect(),
        };
        let (likeliest, origin) =
            told.unwrap_or((Rulebook::GL_4_6, "the default; --rules names another"));
        attach_complaints(&mut paste, profile, likeliest);
        let plan = Plan::new(&paste);
        let answers = books.iter().map(|&book| answers(&plan, profile, book)).collect();
        if let Some(first_left) = paste.items.get(plan.length) {
            let note = format!(
                "there is too much that is unknown to go on from line {}; `gloracle check` takes a whole trace",
                first_left.line
            );
            let length = plan.length;
            paste.items.truncate(length);
            paste.notes.push(note);
        }
        let lead = books.iter().position(|&book| book == likeliest).unwrap_or(0);
        let is_settled = named.is_some() || profile.rulebook.is_some() || paste.states_version;
        let mut whole = Self { paste, profile, books, answers, lead, origin, is_settled };
        if !is_settled {
            whole.follow_the_evidence();
        }
        whole
    }

    /// Leads with another rulebook if that one has the calls, or explains what was reported better.
    fn follow_the_evidence(&mut self) {
        let likeliest = self.book();
        let merit = |index: usize| {
            let (book, all) = (self.books[index], || self.answers[index].iter().flatten());
            let missing = all().filter(|it| it.is_unavailable()).count();
            // The words must fit clearly better.
            let fit = all().filter(|_| book != Rulebook::PAGES).map(|it| it.fit * 8).sum::<u32>()
                * if book == likeliest { 9 } else { 8 };
            let is_native = !matches!(book.api(), Api::WebGl | Api::Pages);
            (
                fit > 0,
                is_native || book == likeliest,
                Reverse(missing),
                fit,
                book == likeliest,
                book.api() == likeliest.api(),
                book.version(),
            )
        };
        let best = (0..self.books.len()).max_by_key(|&index| merit(index)).unwrap_or(0);
        if best != self.lead {
            (self.lead, self.origin) =
                (best, "the newest that fits the text; --rules names another");
        }
    }

    pub(super) fn book(&self) -> Rulebook {
        self.books[self.lead]
    }

    pub(super) fn answer(&self, item: usize) -> Option<&Answer> {
        self.answers[self.lead].get(item)?.as_ref()
    }

    pub(super) fn answer_in(&self, book: Rulebook, item: usize) -> Option<&Answer> {
        self.answers[self.books.iter().position(|&it| it == book)?].get(item)?.as_ref()
    }

    /// The items that get an answer. A check that nobody made is one only if it fails.
    pub(super) fn shown(&self) -> Vec<usize> {
        let is_shown = |&index: &usize| match &self.paste.items[index].question {
            Question::Call(asked) if asked.origin == Origin::Implied => {
                self.answer(index).is_some_and(|it| {
                    // The rest of the framebuffer may be made elsewhere.
                    use gloracle_spec::rules::*;
                    it.concern == Concern::Fails
                        && ![FB_HAS_ATTACHMENT, FB_IMAGE_NOT_EMPTY, FB_DRAW_READ_BUFFERS]
                            .iter()
                            .any(|&rule| it.lead == Some(rule))
                        || asked.complaint.is_some()
                })
            }
            _ => true,
        };
        (0..self.paste.items.len()).filter(is_shown).collect()
    }
}

fn answers(plan: &Plan<'_>, profile: &Profile, book: Rulebook) -> Vec<Option<Answer>> {
    let evidence = plan.play(profile, book);
    let answer = |(item, ways): (&super::paste::Item, &Vec<_>)| match &item.question {
        Question::Call(asked) => arms::answer(plan.paste, asked, ways, profile),
        Question::Value(value) => Some(value::of_value(*value, profile, book)),
        Question::Complaint(complaint) => Some(value::of_complaint(complaint, profile, book)),
        Question::Outside { .. } | Question::Unreadable(..) => None,
    };
    plan.paste.items.iter().zip(&evidence).map(answer).collect()
}

/// Gives an error that names no call to the call of the paste that is likeliest to have raised it.
fn attach_complaints(paste: &mut Paste, profile: &Profile, book: Rulebook) {
    let is_loose = |question: &Question| matches!(question, Question::Complaint(it) if it.function.is_none_or(|name| name.ends_with("Status")));
    if !paste.items.iter().any(|item| is_loose(&item.question)) || paste.calls().next().is_none() {
        return;
    }
    let answers = answers(&Plan::new(paste), profile, book);
    let mut attached = Vec::new();
    for index in 0..paste.items.len() {
        let Question::Complaint(complaint) = &paste.items[index].question else { continue };
        let (complaint, Some(code)) = (complaint.clone(), complaint.code()) else { continue };
        let suspects = paste
            .calls()
            .filter(|it| it.1.complaint.as_ref().is_none_or(|it| it.code().is_none()))
            .filter_map(|(call, _)| {
                let answer = answers.get(call)?.as_ref()?;
                let is_next = call + 1 == index;
                let gives = answer.rules.iter().any(|it| it.1.contains(code));
                gives.then_some(((call < index, answer.concern, is_next, call), call))
            });
        if let Some((_, call)) = suspects.max().filter(|_| is_loose(&paste.items[index].question))
            && let Question::Call(asked) = &mut paste.items[call].question
        {
            let clues = complaint
                .clues
                .and(asked.complaint.as_ref().map(|it| it.clues).unwrap_or_default());
            asked.complaint = Some(Complaint { clues, ..complaint });
            attached.push(index);
        }
    }
    for index in attached.into_iter().rev() {
        paste.items.remove(index);
    }
}
