//! What a report calls the strings of a context: `OpenGL core profile version string`, `GL_VERSION`,
//! `WebGL 2 Driver Renderer` and so on.

use gloracle_spec::Api;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Subject {
    Vendor,
    Renderer,
    Version,
    ProfileMask,
    Extensions,
    /// A list of extensions that are not the context's.
    OtherNames,
}

/// How sure it is that a label is about the context. A stronger one replaces a weaker.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Strength {
    #[default]
    Nothing,
    /// `Version`, which may be anything's.
    Weak,
    /// `OpenGL version`.
    Strong,
    /// `Unmasked Renderer`, which a browser gives beside a made-up one.
    Unmasked,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Label {
    pub(super) subject: Subject,
    pub(super) strength: Strength,
    pub(super) api: Option<Api>,
}

/// A label may stand after a log's time, level and source.
const MOST_FIELDS: usize = 10;
const LONGEST_FIELD: usize = 200;

const ANCHORS: [&str; 7] = ["opengl", "gl", "gles", "opengles", "webgl", "webgl2", "unmasked"];
const QUALIFIERS: [&str; 12] = [
    "es",
    "core",
    "compatibility",
    "compat",
    "profile",
    "context",
    "supported",
    "available",
    "driver",
    "1",
    "2",
    "3",
];

impl Label {
    pub(super) fn weak(subject: Subject) -> Self {
        Self { subject, strength: Strength::Weak, api: None }
    }

    /// The line's label, and the value after it.
    pub(super) fn find(line: &str) -> Option<(Self, &str)> {
        let mut rest = line;
        for index in 0..MOST_FIELDS {
            let end = [rest.find([':', '=', '\t', '|']), rest.find("  ")];
            let (field, after) =
                rest.split_at(end.into_iter().flatten().min().unwrap_or(rest.len()));
            rest =
                after.trim_start_matches(|it: char| it.is_whitespace() || ":=|*`\"'".contains(it));
            // After a log's prefix, only a label that names GL counts.
            let least = if index == 0 { Strength::Weak } else { Strength::Strong };
            if let Some(label) = Self::of(field).filter(|label| label.strength >= least) {
                return Some((label, rest.trim_end_matches(['"', '\''])));
            }
            if rest.is_empty() {
                break;
            }
        }
        // `GL_VERSION 4.6`
        let (name, value) = line.split_once(' ').filter(|it| it.0.starts_with("GL_"))?;
        Some((Self::of(name)?, value))
    }

    fn of(field: &str) -> Option<Self> {
        if field.len() > LONGEST_FIELD {
            return None;
        }
        let field = field.to_ascii_lowercase();
        let mut words: Vec<_> = field
            .split(|it: char| !it.is_ascii_alphanumeric())
            .filter(|it| !it.is_empty())
            .collect();
        // `version string`, `extensions (GL_)`, `extensions (212)`
        let is_filler =
            |it: &str| ["string", "gl", "list"].contains(&it) || it.parse::<u32>().is_ok();
        while words.len() > 1 && words.last().is_some_and(|last| is_filler(last)) {
            words.pop();
        }
        let subject = match words.pop()? {
            "vendor" => Subject::Vendor,
            "renderer" => Subject::Renderer,
            "version" => Subject::Version,
            "mask" if words.last() == Some(&"profile") => Subject::ProfileMask,
            "extensions" => Subject::Extensions,
            "opengl" if words.is_empty() => return Some(Self::weak(Subject::Version)),
            _ => return None,
        };
        let fits = |word: &&&str| ANCHORS.contains(word) || QUALIFIERS.contains(word);
        let (before, own) =
            words.split_at(words.len() - words.iter().rev().take_while(fits).count());
        let has = |word| own.contains(&word);
        let is_other = |word: &&str| {
            ["disabled", "unsupported", "missing", "num", "of", "required", "requested", "minimum"]
                .contains(word)
        };
        let strength = match () {
            () if before.last().is_some_and(is_other) => Strength::Nothing,
            () if has("unmasked") => Strength::Unmasked,
            () if ANCHORS.into_iter().any(has) => Strength::Strong,
            () if before.is_empty() && !has("driver") => Strength::Weak,
            // glxinfo's `Max core profile version`.
            () if before == ["max"] && has("core") => Strength::Weak,
            () => Strength::Nothing,
        };
        if strength == Strength::Nothing {
            return (subject == Subject::Extensions).then_some(Self::weak(Subject::OtherNames));
        }
        let api = match () {
            () if has("es") || has("gles") || has("opengles") => Some(Api::Es),
            () if has("core") => Some(Api::Core),
            () if has("compatibility") || has("compat") => Some(Api::Compatibility),
            () => None,
        };
        Some(Self { subject, strength, api })
    }
}
