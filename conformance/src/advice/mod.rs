//! Why a call fails, and what to change so that it succeeds.

mod clues;
mod complaint;
mod formats;
mod functions;
mod limits;
mod remedies;
mod scene;

use gloracle_model::{Command, Context, Kind, Storage};
use gloracle_spec::{Api, Dialect, Rule, RuleSet, gl, rules::*};

pub(crate) use clues::{Clues, commonest_first};
pub(crate) use complaint::{Complaint, giving, is_status};
pub(crate) use formats::extensions_for;
pub(crate) use functions::{call_to_use, where_to_find};
pub(crate) use limits::{is_limit, query_behind};
pub(crate) use remedies::remedy;
pub(crate) use scene::scene;

pub(crate) const FORMAT_RULES: RuleSet =
    RuleSet::of(&[RB_FORMAT_RENDERABLE, TEX_FORMAT_RENDERABLE, STORAGE_FORMAT_SIZED]);

/// How to keep `call` from breaking `rules`, as far as `context` knows the device.
pub(crate) fn advice(context: &Context, call: &Command, rules: RuleSet) -> Option<String> {
    let storage = Storage::of(call);
    let bad_format = !(rules & FORMAT_RULES).is_empty();
    let mut hints: Vec<String> = Vec::new();
    let rules =
        if rules.contains(IMPLICIT_SAMPLES_MAX) { rules - RB_SAMPLES_FORMAT.into() } else { rules };
    for rule in rules.iter() {
        let hint = match (storage, rule) {
            // The sample count is another matter once the format is another.
            _ if bad_format && limits::is_about_samples(rule) => None,
            (Some(storage), _) if FORMAT_RULES.contains(rule) => {
                Some(formats::advice(context, &storage))
            }
            (Some(storage), RB_TARGET | TEX_TARGET) => {
                Some(format!("use the target {}", Kind::Enum.spell(storage.target())))
            }
            (None, FORMAT_QUERY_RENDERABLE) => {
                let internalformat = call.words()[1];
                let stored = Command::RenderbufferStorage {
                    target: gl::RENDERBUFFER,
                    internalformat,
                    width: 1,
                    height: 1,
                };
                Storage::of(&stored).map(|storage| formats::advice(context, &storage))
            }
            _ => limits::advice(context, call, rule).or_else(|| remedy(rule, context.dialect())),
        };
        hints.extend(hint.filter(|hint| !hints.contains(hint)));
    }
    (!hints.is_empty()).then(|| spelled(&hints.join("; "), context.dialect()))
}

/// Why `call` breaks `rule`, where its arguments say that better than the rule's own sentence.
pub(crate) fn reason(context: &Context, call: &Command, rule: Rule) -> Option<String> {
    let storage = Storage::of(call)?;
    if FORMAT_RULES.contains(rule) {
        return Some(formats::reason(context.dialect(), &storage, rule));
    }
    limits::reason(context, &storage, rule)
}

/// `text` with its calls and enums as the dialect's programs spell them: for WebGL, in JavaScript.
pub(crate) fn spelled(text: &str, dialect: Dialect) -> String {
    if dialect.rulebook().api() != Api::WebGl {
        return text.into();
    }
    let is_word = |letter: char| letter.is_ascii_alphanumeric() || letter == '_';
    let spell = |piece: &str| {
        let (word, after) = piece.split_at(piece.trim_end_matches(|it| !is_word(it)).len());
        let word = match (word, word.strip_prefix("GL_"), word.strip_prefix("gl")) {
            ("glGetIntegerv", ..) => "gl.getParameter".into(),
            ("glGetInternalformativ", ..) => "gl.getInternalformatParameter".into(),
            ("glGen", ..) => "gl.create".into(),
            ("glGenRenderbuffers" | "glGenFramebuffers" | "glGenTextures", ..) => {
                format!("gl.create{}", &word[5..word.len() - 1])
            }
            (_, Some(extension), _) if extension.contains(char::is_lowercase) => extension.into(),
            (_, Some(name), _) => format!("gl.{name}"),
            (.., Some(name)) if name.starts_with(char::is_uppercase) => {
                format!("gl.{}{}", name[..1].to_lowercase(), &name[1..])
            }
            _ => word.into(),
        };
        word + after
    };
    text.split_inclusive(|letter| !is_word(letter)).map(spell).collect()
}

/// `a`, `a or b`, `a, b or c`.
pub(crate) fn listed(items: impl IntoIterator<Item = impl ToString>, conjunction: &str) -> String {
    let items: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    match items.split_last() {
        Some((last, others @ [_, ..])) => format!("{} {conjunction} {last}", others.join(", ")),
        _ => items.concat(),
    }
}
