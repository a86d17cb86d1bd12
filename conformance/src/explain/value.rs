//! A bare number or enum: an error code, a framebuffer status, a format or a limit.

use gloracle_model::Kind;
use gloracle_spec::{Codes, Format, Limit, Rule, Rulebook, Support, Usage, gl};
use serde_json::{Value, json};

use super::{Output, grouped};
use crate::Profile;
use crate::report::text::{rulebook_ranges, wrap};

pub(super) fn explain(value: u32, books: &[Rulebook], profile: &Profile) -> Output {
    let name = if value == 0 { "GL_NO_ERROR".into() } else { Kind::Enum.spell(value) };
    let mut rules = Vec::new();
    let (heading, facts): (&str, Vec<(String, Vec<Rulebook>)>) = match (
        Format::of(value),
        Limit::of(value),
    ) {
        _ if value == gl::NO_ERROR => ("no call has failed since the last glGetError", Vec::new()),
        _ if value == gl::OUT_OF_MEMORY => {
            ("any call may fail so, and images are undefined afterwards", Vec::new())
        }
        _ if value == gl::FRAMEBUFFER_COMPLETE => {
            ("the framebuffer breaks no completeness rule", Vec::new())
        }
        _ if !Codes::of(value).is_empty() => {
            let giving = |rule: Rule| {
                let gives = |book: &&Rulebook| {
                    rule.consequence(profile.dialect(**book)).is_some_and(|it| it.0.contains(value))
                };
                (rule, books.iter().filter(gives).copied().collect::<Vec<_>>())
            };
            let found: Vec<_> = Rule::all().map(giving).filter(|it| !it.1.is_empty()).collect();
            rules = found.iter().map(|it| it.0.id()).collect();
            let heading = if found.is_empty() {
                "no rule of multisample storage gives it"
            } else {
                "it comes of breaking one of these rules"
            };
            (
                heading,
                found
                    .into_iter()
                    .map(|(rule, books)| (format!("{rule}: {}", rule.text()), books))
                    .collect(),
            )
        }
        (Some(format), _) => (
            "an internal format",
            grouped(books, |book| {
                let [renderbuffer, texture] = [Usage::Renderbuffer, Usage::Texture]
                    .map(|usage| support_name(format.support(profile.dialect(book), usage)));
                format!("renderbuffer: {renderbuffer}; multisample texture: {texture}")
            }),
        ),
        (_, Some(limit)) => (
            "a limit",
            grouped(books, |book| {
                limit
                    .minimum(profile.dialect(book))
                    .map_or("no such limit".into(), |least| format!("at least {least}"))
            }),
        ),
        _ => (
            "neither an error code, a framebuffer status, an internal format nor a limit that the rules know",
            Vec::new(),
        ),
    };
    let mut text = wrap(&format!("{name} ({value}, {value:#06x}): {heading}"), 0) + "\n";
    for (fact, members) in &facts {
        let scope = if members.len() == books.len() {
            String::new()
        } else {
            format!(" [{}]", rulebook_ranges(members))
        };
        text += &format!("  {}\n", wrap(&format!("{fact}{scope}"), 6));
    }
    let facts: Value = facts.iter().map(|(fact, books)| json!({"fact": fact, "rulebooks": books.iter().map(|it| it.name()).collect::<Value>()})).collect();
    Output { text, json: json!({"value": value, "name": name, "rules": rules, "facts": facts}) }
}

pub(super) fn support_name(support: Support) -> &'static str {
    match support {
        Support::Required => "required",
        Support::Renderable => "accepted",
        Support::Refused => "refused",
        _ => "accepted or refused",
    }
}
