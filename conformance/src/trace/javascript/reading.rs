//! What had to be assumed to read a script, and its own names for the report.

use rustc_hash::FxHashMap;

use super::values::Value;
use crate::error::excerpt;
use crate::report::text::join;

const MOST_UNKNOWNS: usize = 8;

/// The C names whose methods are not just the same name without `gl`.
const METHODS: [(&str, &str); 6] = [
    ("glGetIntegerv", "getParameter"),
    ("glGetInternalformativ", "getInternalformatParameter"),
    ("glGenRenderbuffers", "createRenderbuffer"),
    ("glGenFramebuffers", "createFramebuffer"),
    ("glGenTextures", "createTexture"),
    ("glGen", "create"),
];

#[derive(Clone, Debug, Default)]
pub(in crate::trace) struct Reading {
    /// By object: its variable, and in how many nested functions that is.
    variables: FxHashMap<u32, (String, usize)>,
    unknowns: Vec<String>,
    pub(super) has_branches: bool,
    /// Whether a call was left out, as its arguments are not known.
    pub(super) has_gaps: bool,
    /// Whether a comment was taken for a call's result.
    pub(super) has_remarks: bool,
    pub(super) asks_for_version_1: bool,
    pub(super) asks_for_version_2: bool,
    pub(super) assumes_antialiasing: bool,
}

impl Reading {
    /// Whether the calls are known to be the ones that the page makes.
    pub(in crate::trace) fn is_exact(&self) -> bool {
        self.unknowns.is_empty()
            && !self.has_branches
            && !self.has_gaps
            && !self.has_remarks
            && !self.assumes_antialiasing
    }

    pub(in crate::trace) fn variable_of(&self, object: u32) -> Option<&str> {
        self.variables.get(&object).map(|variable| variable.0.as_str())
    }

    /// The outermost variable names an object best.
    pub(super) fn name_objects(&mut self, path: &str, value: &Value, depth: usize) {
        match value {
            Value::Object(_, name) if self.variables.get(name).is_none_or(|it| depth < it.1) => {
                let member = path.strip_prefix("this#").and_then(|rest| rest.split_once('.'));
                let path = member.map_or(excerpt(path), |it| format!("this.{}", excerpt(it.1)));
                self.variables.insert(*name, (path, depth));
            }
            Value::Parts(parts) => {
                for (key, part) in parts.iter().filter(|it| matches!(it.1, Value::Object(..))) {
                    let path = match key.parse::<u32>() {
                        Ok(index) => format!("{path}[{index}]"),
                        Err(_) => format!("{path}.{key}"),
                    };
                    self.name_objects(&path, part, depth);
                }
            }
            _ => {}
        }
    }

    pub(super) fn note_unknown(&mut self, expression: &str) {
        let quoted = format!("`{}`", excerpt(expression));
        if self.unknowns.len() <= MOST_UNKNOWNS && !self.unknowns.contains(&quoted) {
            self.unknowns.push(if self.unknowns.len() == MOST_UNKNOWNS {
                "…".into()
            } else {
                quoted
            });
        }
    }

    pub(in crate::trace) fn notes(&self) -> impl Iterator<Item = String> + use<> {
        let unknowns = format!(
            "not known, and taken to be values that agree and that the device has: {}",
            join(&self.unknowns)
        );
        let notes = [
            (
                self.has_branches,
                "one path through the source was followed: each loop once, and of each `if` the arm that multisamples, or else the first that does not return",
            ),
            (!self.unknowns.is_empty(), &unknowns),
            (
                self.has_remarks,
                "a comment that starts with a value was taken for the result of the query in its line",
            ),
            (
                self.assumes_antialiasing,
                "the canvas is taken to be multisampled, as getContext is not given { antialias: false }",
            ),
            (
                self.asks_for_version_1 && !self.asks_for_version_2,
                "warning: getContext asks for WebGL 1, which has no multisample storage and no blits; ask for \"webgl2\", by whose rules this was judged",
            ),
        ];
        let applying: Vec<_> =
            notes.into_iter().filter(|it| it.0).map(|it| it.1.to_owned()).collect();
        applying.into_iter()
    }
}

/// A sentence with `gl.RGBA8` for `GL_RGBA8`, and `gl.clear` for `glClear`.
pub(in crate::trace) fn respell(text: &str) -> String {
    let is_in_name = |letter: char| letter.is_ascii_alphanumeric() || letter == '_';
    let respelled = |part: &str| {
        let (word, after) = part.split_at(part.trim_end_matches(|it| !is_in_name(it)).len());
        let method = METHODS.iter().find(|it| it.0 == word).map(|it| it.1);
        let name = match (word.strip_prefix("GL_"), word.strip_prefix("gl")) {
            (Some(extension), _) if extension.contains(char::is_lowercase) => extension.into(),
            (Some(constant), _) => format!("gl.{constant}"),
            (_, Some(rest)) if rest.starts_with(|first: char| first.is_ascii_uppercase()) => {
                let plain = rest[..1].to_ascii_lowercase() + &rest[1..];
                format!("gl.{}", method.unwrap_or(&plain))
            }
            _ => word.to_owned(),
        };
        name + after
    };
    // What is in backquotes is the program's own.
    let parts = text.split_inclusive('`').enumerate();
    parts
        .map(|(index, part)| match index % 2 {
            0 => part.split_inclusive(|letter| !is_in_name(letter)).map(respelled).collect(),
            _ => part.to_owned(),
        })
        .collect()
}
