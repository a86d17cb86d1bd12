//! A line of a log, whoever printed it: the call, the error and the status that it names.

use gloracle_model::Function;
use gloracle_spec::{Codes, Dialect, Rule, RuleSet, gl, rules::*};

use super::Clues;
use crate::files::{spelling, words};

/// What is past this in a line is data, not a message.
const LONGEST: usize = 2000;

/// What loaders, linkers and interpreters say of a function that is not there.
const MISSING: [&str; 8] = [
    "not a function",
    "undefined function",
    "undefined symbol",
    "undefined reference",
    "not found",
    "not loaded",
    "to load",
    "nullfunction",
];

/// How the IDs start of the rules that words alone may point to. The rest need their call named.
const CENTRAL: [&str; 9] =
    ["RB", "TEX", "STORAGE", "PARAM", "BIND", "ATTACH", "FB", "BLIT", "READ"];

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Complaint {
    pub(crate) error: Option<u32>,
    /// Never `GL_FRAMEBUFFER_COMPLETE`.
    pub(crate) status: Option<u32>,
    /// Whether it says that a framebuffer is incomplete, with or without the status.
    pub(crate) incomplete: bool,
    /// By its C name, and never `glGetError`.
    pub(crate) function: Option<&'static str>,
    /// Whether it says that there is no such function.
    pub(crate) is_missing: bool,
    /// Whether it is a browser's.
    pub(crate) webgl: bool,
    /// What its words are about.
    pub(crate) clues: Clues,
}

/// How sure it is that a word is a code.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Evidence {
    Prose,
    Number,
    Name,
}

impl Complaint {
    /// `None` for a line that names no error or status, and no call as failing.
    pub(crate) fn read(line: &str) -> Option<Self> {
        let line = line.char_indices().nth(LONGEST).map_or(line, |(end, _)| &line[..end]);
        // Firefox has one name for two calls.
        let line = &line.replace("(Multisample)?", "Multisample");
        let is_word = |letter: char| letter.is_ascii_alphanumeric() || letter == '_';
        let all: Vec<_> =
            line.split(|letter| !is_word(letter)).filter(|it| !it.is_empty()).collect();
        let lower = line.to_ascii_lowercase();
        let webgl = lower.contains("webgl")
            || lower.contains("typeerror") && lower.contains("not a function");
        let end_of = |word: &str| word.as_ptr() as usize - line.as_ptr() as usize + word.len();
        let named = all.iter().find_map(|&word| {
            let is_label = webgl && line[end_of(word)..].starts_with(':');
            Some((function(word, is_label).filter(|&it| it != "glGetError")?, end_of(word)))
        });
        let is_about_gl = named.is_some()
            || ["gl", "framebuffer", "frame buffer", "fbo"].iter().any(|it| lower.contains(it));
        let codes: Vec<_> = (0..all.len())
            .filter_map(|index| Some((code(&all, index, is_about_gl)?, end_of(all[index]))))
            .collect();
        let best = |of_status: bool| {
            let fitting = codes.iter().filter(|((code, _), _)| is_status(*code) == of_status);
            fitting
                .min_by_key(|((_, evidence), _)| std::cmp::Reverse(*evidence))
                .map(|it| (it.0.0, it.1))
        };
        let (error, status) = (best(false), best(true));
        let says = |words: &[&str]| words.iter().any(|it| lower.contains(it));
        let incomplete = status.is_some()
            || error.is_some_and(|it| it.0 == gl::INVALID_FRAMEBUFFER_OPERATION)
            || says(&["incomplete", "not complete", "must be complete"])
                && says(&["framebuffer", "frame buffer", "fbo"]);
        let is_missing = error.is_none() && says(&MISSING);
        let fails = named.is_some_and(|(_, end)| {
            is_missing
                || line[end..].starts_with(": ")
                || says(&["error", "fail", "warning", "invalid"])
        });
        (error.is_some() || incomplete || fails).then_some(())?;
        // What comes before the code or the call is the logger's own, such as `Source: API`.
        let start = [error.map(|it| it.1), status.map(|it| it.1), named.map(|it| it.1)];
        let message = &line[start.into_iter().flatten().min().unwrap_or(0)..];
        let plain = message.split(|letter| !is_word(letter) && !"< ".contains(letter));
        let plain = plain.flat_map(|part| part.split(' '));
        let plain: Vec<_> =
            plain.filter(|it| named_code(it).is_none() && function(it, false).is_none()).collect();
        Some(Self {
            error: error.map(|it| it.0),
            status: status.map(|it| it.0),
            incomplete,
            function: named.map(|it| it.0),
            is_missing,
            webgl,
            clues: Clues::of(&plain.join(" ")),
        })
    }

    /// The rules that give its error or its status.
    pub(crate) fn candidates(&self, dialect: Dialect) -> RuleSet {
        let errors = Codes::INVALID_ENUM | Codes::INVALID_VALUE | Codes::INVALID_OPERATION;
        let statuses = codes()
            .filter(|&code| is_status(code))
            .fold(Codes::NONE, |all, it| all | Codes::of(it));
        let codes = match (self.status, self.incomplete, self.error) {
            (Some(status), ..) => Codes::of(status),
            (_, true, _) => statuses,
            (.., Some(error)) => Codes::of(error),
            _ => errors | statuses,
        };
        giving(codes, dialect)
    }

    /// The one or two rules that its words point to, if any.
    pub(crate) fn rules(&self, dialect: Dialect) -> Vec<Rule> {
        let function = self.function.filter(|_| !self.incomplete && !self.clues.is_empty());
        let (clues, least) = match function {
            _ if self.status.is_some() => (self.clues, 3),
            Some(name) if Function::named(name).is_some() => {
                (self.clues.and(Clues::of_function(name)), 4)
            }
            Some(_) => (self.clues, 10),
            None => (self.clues, 5),
        };
        let is_central =
            |rule: &Rule| rule.id().split('_').next().is_some_and(|it| CENTRAL.contains(&it));
        let likely =
            clues.likely(self.candidates(dialect).iter().filter(is_central).collect(), least);
        // ANGLE says no more than that the framebuffer is multisampled.
        let is_bare =
            likely.is_empty() && function.is_none() && self.clues == Clues::of("multisampled");
        let of_bare = [READ_SINGLE_SAMPLED, BLIT_DRAW_SINGLE_SAMPLED].into_iter();
        likely
            .into_iter()
            .chain(of_bare.filter(|&it| is_bare && self.candidates(dialect).contains(it)))
            .collect()
    }

    /// A message that was cut from its code and its call, if its words are about multisampling.
    pub(crate) fn by_words(line: &str) -> Option<Self> {
        let lower = line.get(..LONGEST).unwrap_or(line).to_ascii_lowercase();
        let is_ours = ["sample", "blit", "attachment"].iter().any(|word| lower.contains(word));
        let clues = Clues::of(&lower);
        (is_ours && !clues.likely(Rule::all().collect(), 8).is_empty()).then(|| Self {
            clues,
            webgl: lower.contains("webgl"),
            ..Self::default()
        })
    }
}

/// Whether the code is a framebuffer status, and not an error.
pub(crate) fn is_status(code: u32) -> bool {
    code > gl::CONTEXT_LOST
}

/// `clear` is a function only as a browser's label; `glClear` and `drawArrays` are anywhere.
fn function(word: &str, is_label: bool) -> Option<&'static str> {
    let inner = word.get(1..)?;
    let is_compound = word.contains(char::is_lowercase)
        && inner.contains(|it: char| it.is_uppercase() || it == '_');
    if is_label || is_compound {
        // Chrome's command buffer has its own suffix.
        spelling::function(word).or_else(|| spelling::function(word.strip_suffix("CHROMIUM")?))
    } else {
        spelling::c_function(word).filter(|name| name.len() > 8)
    }
}

fn failing(value: u32) -> Option<u32> {
    const INCOMPLETE_MULTISAMPLE_IMG: u32 = 0x9134;
    match value {
        gl::NO_ERROR | gl::FRAMEBUFFER_COMPLETE => None,
        INCOMPLETE_MULTISAMPLE_IMG => Some(gl::FRAMEBUFFER_INCOMPLETE_MULTISAMPLE),
        _ => (!Codes::of(value).is_empty()).then_some(value),
    }
}

/// Every error and every status of an incomplete framebuffer.
fn codes() -> impl Iterator<Item = u32> {
    let others = [
        gl::FRAMEBUFFER_UNDEFINED,
        gl::FRAMEBUFFER_INCOMPLETE_MULTISAMPLE,
        gl::FRAMEBUFFER_INCOMPLETE_LAYER_TARGETS,
    ];
    let runs = (gl::INVALID_ENUM..=gl::CONTEXT_LOST)
        .chain(gl::FRAMEBUFFER_COMPLETE..=gl::FRAMEBUFFER_UNSUPPORTED);
    runs.chain(others).filter_map(failing)
}

/// The rules that give one of `codes`.
pub(crate) fn giving(codes: Codes, dialect: Dialect) -> RuleSet {
    Rule::all()
        .filter(|rule| rule.consequence(dialect).is_some_and(|it| it.0.meets(codes)))
        .collect()
}

/// `GL_INVALID_VALUE`, `InvalidValue`, `INCOMPLETE_MULTISAMPLE_EXT`.
fn named_code(word: &str) -> Option<u32> {
    let has_start = |start: &&str| words::strip_prefix(word, start).is_some();
    if !["gl", "inv", "inc", "fra", "out", "sta", "con"].iter().any(has_start) || word.len() > 60 {
        return None;
    }
    let plain = word.replace('_', "").to_ascii_uppercase();
    let plain = plain.strip_prefix("GL").unwrap_or(&plain);
    let vendors = ["EXT", "OES", "ARB", "KHR", "IMG", "ANGLE", "APPLE", "NV", "WEBGL", "ERANT"];
    let plain = vendors.iter().find_map(|it| plain.strip_suffix(it)).unwrap_or(plain);
    codes().find(|&value| {
        Codes::of(value).names().any(|name| {
            let short = name.strip_prefix("GL_FRAMEBUFFER_").filter(|it| it.contains('_'));
            [Some(&name[3..]), short].into_iter().flatten().any(|it| spelling::is_alike(it, plain))
        })
    })
}

/// The code that starts at a word of the line.
fn code(all: &[&str], index: usize, is_about_gl: bool) -> Option<(u32, Evidence)> {
    let word = all[index];
    if let Some(code) = named_code(word) {
        return Some((code, Evidence::Name));
    }
    if !word.starts_with(|first: char| first.is_ascii_digit()) {
        let adjoin = |pair: &[&str]| {
            pair[1].as_ptr() as usize - pair[0].as_ptr() as usize == pair[0].len() + 1
        };
        let phrases = (2..=4).rev().filter_map(|length| all.get(index..index + length));
        let phrases = phrases.filter(|phrase| phrase.windows(2).all(adjoin));
        let starts =
            ["invalid", "incomplete", "out"].iter().any(|it| word.eq_ignore_ascii_case(it));
        let found = phrases.filter(|_| starts).find_map(|phrase| named_code(&phrase.concat()));
        return found.filter(|_| is_about_gl || all.len() <= 5).map(|code| (code, Evidence::Prose));
    }
    // 1280 is also a width, and 502 anything at all.
    let announces = |word: &&str| {
        let word = word.to_ascii_lowercase();
        word.contains("err")
            || ["code", "id", "status", "got", "returned", "returns"].contains(&&*word)
    };
    let is_size =
        |word: &&str| ["width", "size", "w", "line"].iter().any(|it| word.eq_ignore_ascii_case(it));
    let before = &all[index.saturating_sub(3)..index];
    let is_paired = all
        .get(index + 1)
        .is_some_and(|next| *next == "x" || next.parse::<u32>().is_ok_and(|it| it >= 480));
    let is_announced =
        before.iter().any(announces) && !before.last().is_some_and(is_size) && !is_paired;
    let ends_an_error = index + 1 == all.len() && all.iter().any(announces) && word != "1280";
    let as_written = words::number(word).and_then(failing).filter(|&code| {
        is_status(code) || word.contains(['x', 'X']) || is_announced || ends_an_error
    });
    let as_hex = u32::from_str_radix(word, 16).ok().and_then(failing);
    let as_hex = as_hex.filter(|&code| {
        is_status(code) && word.contains(char::is_alphabetic)
            || is_about_gl && before.last().is_some_and(announces)
    });
    Some((as_written.or(as_hex)?, Evidence::Number))
}
