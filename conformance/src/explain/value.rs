//! What is asked without a call: an error code, a framebuffer status, a format or a limit, or a
//! message about one.

use gloracle_model::Kind;
use gloracle_spec::{Codes, Format, Limit, Rule, RuleSet, Rulebook, Support, Usage, gl, rules::*};
use serde_json::{Value, json};

use super::answer::{Answer, Concern};
use super::case::demand;
use super::grouped;
use super::wording::MOST_ALSO;
use crate::Profile;
use crate::advice::{Complaint, commonest_first, giving, is_status, remedy};
use crate::report::text::{rulebook_ranges, wrap};

pub(super) const LESS_MEMORY: &str =
    "ask for a smaller size or fewer samples, and delete images that are no longer used";

/// What a code means apart from any rule, and the next step.
fn meaning(code: u32) -> Option<(&'static str, Option<&'static str>)> {
    let find = Some(
        "find the call, with glGetError after each or with debug output, and explain that line",
    );
    Some(match code {
        gl::NO_ERROR => ("no call has failed since the last glGetError", None),
        gl::INVALID_ENUM => ("a call was given an enum that it does not take", find),
        gl::INVALID_VALUE => ("a call was given a number that is out of range", find),
        gl::INVALID_OPERATION => {
            ("a call does not fit the device or the state of its objects", find)
        }
        gl::OUT_OF_MEMORY => (
            "the driver ran out of memory, as any call may, and images are undefined afterwards",
            Some(LESS_MEMORY),
        ),
        gl::CONTEXT_LOST => (
            "the GPU was reset and the context's objects are gone",
            Some("make a new context and all its objects again"),
        ),
        gl::STACK_OVERFLOW | gl::STACK_UNDERFLOW => {
            ("pushes and pops are not paired, which is no matter of multisampling", None)
        }
        gl::FRAMEBUFFER_COMPLETE => ("the framebuffer breaks no completeness rule", None),
        gl::FRAMEBUFFER_INCOMPLETE_MULTISAMPLE => (
            "the attachments differ in their number of samples, or in fixed sample locations",
            None,
        ),
        gl::FRAMEBUFFER_INCOMPLETE_ATTACHMENT => (
            "an attached image is empty, often because its storage call failed, or has a format that cannot be rendered to there",
            None,
        ),
        gl::FRAMEBUFFER_UNSUPPORTED => (
            "the driver does not support this combination of images, such as separate depth and stencil, or a format that is not required",
            None,
        ),
        _ => return None,
    })
}

impl Complaint {
    /// The code that says most.
    pub(super) fn code(&self) -> Option<u32> {
        let of_use = self.incomplete.then_some(gl::INVALID_FRAMEBUFFER_OPERATION);
        self.status.or(self.error).or(of_use)
    }

    pub(super) fn of_code(code: u32) -> Self {
        let (error, status) = if is_status(code) { (None, Some(code)) } else { (Some(code), None) };
        let incomplete = status.is_some() || code == gl::INVALID_FRAMEBUFFER_OPERATION;
        Self { error, status, incomplete, ..Self::default() }
    }
}

pub(super) fn name(value: u32) -> String {
    if value == 0 { "GL_NO_ERROR".into() } else { Kind::Enum.spell(value) }
}

/// The gist follows the name of the complaint's code.
pub(super) fn of_complaint(complaint: &Complaint, profile: &Profile, book: Rulebook) -> Answer {
    let (dialect, code) = (profile.dialect(book), complaint.code());
    let (candidates, likely) = (complaint.candidates(dialect), complaint.rules(dialect));
    let ordered = commonest_first(candidates);
    let named = match (likely.is_empty(), complaint.status) {
        (true, Some(_)) => &ordered[..ordered.len().min(2)],
        _ => &likely[..],
    };
    let demands = named.iter().map(|&it| demand(it)).collect::<Vec<_>>().join(", and that ");
    let mut fixes: Vec<_> = named.iter().filter_map(|&it| remedy(it, dialect)).collect();
    fixes.dedup();
    let mut answer = Answer {
        concern: Concern::Fails,
        lead: named.first().copied(),
        fit: likely
            .first()
            .map_or(u32::from(!candidates.is_empty()), |&it| 1 + complaint.clues.fit(it)),
        rules: named.iter().map(|&it| (it, Codes::NONE, false)).collect(),
        brief: if likely.is_empty() {
            String::new()
        } else {
            format!("the rule is that {demands}")
        },
        advice: (!fixes.is_empty()).then(|| fixes.join("; ")),
        ..Answer::default()
    };
    let others = |word| {
        ordered
            .iter()
            .filter(|it| !named.contains(it))
            .take(MOST_ALSO)
            .map(|&it| (word, it))
            .collect()
    };
    answer.gist = match (named.is_empty(), complaint.incomplete, code.and_then(meaning)) {
        (false, true, _) => {
            answer.also = if likely.is_empty() { others("or") } else { Vec::new() };
            match complaint.status.and_then(meaning).filter(|_| likely.is_empty()) {
                Some((meaning, _)) => format!("means that {meaning}"),
                None => {
                    format!("means that the framebuffer is incomplete: the rule is that {demands}")
                }
            }
        }
        (false, ..) => {
            let with = if code.is_some() { "with this message " } else { "" };
            format!("{with}means that a call broke the rule that {demands}")
        }
        (_, true, _) if complaint.status.is_some() => {
            "is a status that no rule of this version gives".into()
        }
        (_, true, _) => {
            (answer.lead, answer.advice, answer.also) =
                (Some(FB_USED_COMPLETE), remedy(FB_USED_COMPLETE, dialect), others("often"));
            "means that a draw, a clear, a blit or a read used a framebuffer that is incomplete"
                .into()
        }
        (.., Some((meaning, next))) => match complaint.function {
            Some(function) if !candidates.is_empty() => {
                format!("means that {meaning}; gloracle does not model {function}, which raised it")
            }
            _ => {
                (answer.advice, answer.also) = (next.map(String::from), others("often"));
                format!("means that {meaning}")
            }
        },
        _ => format!(
            "is about {}, which gloracle does not model",
            complaint.function.unwrap_or("a call")
        ),
    };
    answer
}

/// The gist follows the value's name.
pub(super) fn of_value(value: u32, profile: &Profile, book: Rulebook) -> Answer {
    if !Codes::of(value).is_empty() && value != gl::NO_ERROR && value != gl::FRAMEBUFFER_COMPLETE {
        return of_complaint(&Complaint::of_code(value), profile, book);
    }
    let brief = fact(value, profile, book).unwrap_or_default();
    let gist = match (meaning(value), Format::of(value), Limit::of(value)) {
        (Some((meaning, _)), ..) => format!("means that {meaning}"),
        (_, Some(_), _) => format!("is an internal format; {brief}"),
        (.., Some(_)) => format!("is a limit; {brief}"),
        _ => "is neither an error code, a framebuffer status, an internal format nor a limit that the rules know".into(),
    };
    Answer { gist, brief, ..Answer::default() }
}

fn fact(value: u32, profile: &Profile, book: Rulebook) -> Option<String> {
    let dialect = profile.dialect(book);
    if let Some(format) = Format::of(value) {
        let [renderbuffer, texture] = [Usage::Renderbuffer, Usage::Texture]
            .map(|usage| support_name(format.support(dialect, usage)));
        return Some(format!("renderbuffer: {renderbuffer}; multisample texture: {texture}"));
    }
    Some(
        Limit::of(value)?
            .minimum(dialect)
            .map_or("no such limit".into(), |least| format!("at least {least}")),
    )
}

/// All that the rulebooks say of a value: each rule that gives a code, or each fact.
pub(super) struct Facts {
    value: u32,
    rules: Vec<Rule>,
    facts: Vec<(String, Vec<Rulebook>)>,
}

impl Facts {
    pub(super) fn new(value: u32, books: &[Rulebook], profile: &Profile) -> Self {
        let each: Vec<_> =
            books.iter().map(|&book| giving(Codes::of(value), profile.dialect(book))).collect();
        let rules: Vec<_> = each.iter().fold(RuleSet::EMPTY, |all, &it| all | it).iter().collect();
        let of_rule = |&rule: &Rule| {
            let having = books.iter().zip(&each).filter(|it| it.1.contains(rule));
            (format!("{rule}: {}", rule.text()), having.map(|it| *it.0).collect())
        };
        let others = grouped(books, |book| fact(value, profile, book))
            .into_iter()
            .filter_map(|it| Some((it.0?, it.1)));
        Self { value, facts: rules.iter().map(of_rule).chain(others).collect(), rules }
    }

    pub(super) fn text(&self, books: &[Rulebook]) -> String {
        let line = |(fact, members): &(String, Vec<Rulebook>)| {
            let scope = if members.len() == books.len() {
                String::new()
            } else {
                format!(" [{}]", rulebook_ranges(members))
            };
            format!("  {}\n", wrap(&format!("{fact}{scope}"), 6))
        };
        self.facts.iter().map(line).collect()
    }

    pub(super) fn json(&self) -> Value {
        let names = |books: &[Rulebook]| books.iter().map(|it| it.name()).collect::<Value>();
        let facts =
            self.facts.iter().map(|(fact, books)| json!({"fact": fact, "rulebooks": names(books)}));
        let rules: Value = self.rules.iter().map(|it| it.id()).collect();
        json!({"value": self.value, "name": name(self.value), "rules": rules, "facts": facts.collect::<Value>()})
    }
}

pub(super) fn support_name(support: Support) -> &'static str {
    match support {
        Support::Required => "required",
        Support::Renderable => "accepted",
        Support::Refused => "refused",
        _ => "accepted or refused",
    }
}
