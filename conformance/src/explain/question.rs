//! What people paste: a call, a line of source, a PyOpenGL error, a line of Mesa's log, or a code.

use std::fmt;

use gloracle_model::{Command, Function, Kind};
use gloracle_spec::{Codes, gl, registry};

use crate::error::{Error, Result, excerpt, nearest};
use crate::files::words;
use crate::report::text::join;
use crate::script::SITES;
use crate::suite::valid_calls;
use crate::trace::catalogue::{self, Action};
use crate::trace::decode::{arrange, inputs};
use crate::trace::syntax::{self, Scan};

pub(crate) enum Question {
    Call(Asked),
    Value(u32),
    NotModelled { subject: String, why: &'static str },
}

/// A call of which some arguments may be unknown.
pub(crate) struct Asked {
    /// With a harmless value for each unknown argument.
    pub(crate) command: Command,
    /// Each unknown argument's place, and what was written there.
    pub(crate) unknowns: Vec<(usize, String)>,
    /// The error that the pasted text says it raised.
    pub(crate) reported: Option<u32>,
}

impl Asked {
    /// Puts an unknown format, as it was written, in place of its stand-in.
    pub(super) fn with_own_format(&self, text: String) -> String {
        let parameters = self.command.function().parameters();
        match self.unknowns.iter().find(|(index, _)| parameters[*index].name == "internalformat") {
            Some((index, name)) => {
                text.replace(&parameters[*index].kind.spell(self.command.words()[*index]), name)
            }
            None => text,
        }
    }
}

impl fmt::Display for Asked {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.unknowns.is_empty() {
            return self.command.fmt(out);
        }
        let (function, words) = (self.command.function(), self.command.words());
        let arguments = function.parameters().iter().enumerate().map(|(index, parameter)| {
            let unknown = self.unknowns.iter().find(|unknown| unknown.0 == index);
            unknown.map_or_else(|| parameter.kind.spell(words[index]), |unknown| unknown.1.clone())
        });
        write!(out, "{}({})", function.name(), join(arguments))
    }
}

const WEBGL: &str = "this is WebGL, which has rules of its own on top of OpenGL ES";
const IMPLICIT: &str = "this is EXT_multisampled_render_to_texture or a vendor's like of it, which has rules of its own";
const OUTSIDE: &str =
    "gloracle knows multisample storage and the calls around it; `gloracle rules` shows which";

impl Question {
    pub(crate) fn parse(text: &str) -> Result<Self> {
        let text = without_comments(text);
        let text = text.trim().trim_end_matches(';').trim_end();
        if text.is_empty() {
            return Err(Error::new("there is nothing to explain; give a call or an error code"));
        }
        if let Some(operation) = field(text, "baseOperation") {
            return python_error(text, operation);
        }
        if let Some((_, message)) = text.to_ascii_lowercase().split_once("user error:") {
            return mesa_error(text[text.len() - message.len()..].trim());
        }
        if text.contains('(') {
            return source_line(text, None);
        }
        if Function::named(text).is_some() || registry::function_name(text).is_some() {
            return with_named_arguments(text, "", None);
        }
        if words::strip_prefix(text, "gl").is_some() && words::strip_prefix(text, "gl_").is_none() {
            return Err(catalogue::unknown_function(
                text.split_whitespace().next().unwrap_or(text),
            ));
        }
        words::value(text).map(Self::Value)
    }
}

fn without_comments(text: &str) -> String {
    let mut plain = String::new();
    let mut rest = text;
    while let Some((before, after)) = rest.split_once("/*") {
        plain += before;
        rest = after.split_once("*/").map_or("", |(_, after)| after);
    }
    plain += rest;
    plain
        .lines()
        .map(|line| line.split("//").next().unwrap_or(line).split('#').next().unwrap_or(line))
        .collect::<Vec<_>>()
        .join("\n")
}

/// The value after `name =` in a PyOpenGL error.
fn field<'a>(text: &'a str, name: &str) -> Option<&'a str> {
    let start = text.to_ascii_lowercase().find(&name.to_ascii_lowercase())? + name.len();
    let value = text[start..].trim_start().strip_prefix('=')?.trim_start();
    match syntax::find_outside_brackets(value, |byte| matches!(byte, b',' | b')')) {
        Ok(Scan::At(end)) => Some(value[..end].trim()),
        _ => Some(value.trim()),
    }
}

fn python_error(text: &str, operation: &str) -> Result<Question> {
    // A traceback has "err" in many words before the field of that name.
    let block = text
        .to_ascii_lowercase()
        .rfind("glerror(")
        .map_or(text, |start| &text[start + "glerror(".len()..]);
    let reported = field(block, "err").and_then(|code| words::value(code).ok());
    match field(block, "cArguments").or_else(|| field(block, "pyArgs")) {
        Some(arguments) => source_line(&format!("{operation}{arguments}"), reported),
        None => with_named_arguments(operation, "", reported),
    }
}

/// `GL_INVALID_OPERATION in glRenderbufferStorageMultisample(samples=16)`
fn mesa_error(message: &str) -> Result<Question> {
    let mut parts = message.splitn(3, ' ');
    let code = words::value(parts.next().unwrap_or_default())?;
    let Some(call) = parts.nth(1) else { return Ok(Question::Value(code)) };
    let (name, details) = call.split_at(call.find(|letter| !is_word(letter)).unwrap_or(call.len()));
    with_named_arguments(name, details, Some(code))
}

fn is_word(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || letter == '_'
}

/// The function that a name in any language's binding stands for, or why there is no answer.
fn resolve(name: &str) -> Result<Result<Function, &'static str>> {
    let plain = name.replace('_', "");
    let action = catalogue::action(name, false).or_else(|error| {
        let spellings = [plain.clone(), format!("gl{plain}")];
        let known = spellings
            .iter()
            .find(|it| Function::named(it).is_some() || registry::function_name(it).is_some());
        known.map_or(Err(error), |name| catalogue::action(name, false))
    })?;
    Ok(match action {
        Action::Modelled(function, _) => Ok(function),
        Action::DesktopAlias(_) => Err(
            "in OpenGL ES this is EXT_multisampled_render_to_texture, which has rules of its own; for desktop GL, ask about glRenderbufferStorageMultisample",
        ),
        _ if plain.contains("Multisample") && plain.contains("FramebufferTexture")
            || plain.ends_with("MultisampleIMG") =>
        {
            Err(IMPLICIT)
        }
        _ => Err(OUTSIDE),
    })
}

/// The first GL call in a line, inside whatever wraps it.
fn source_line(text: &str, reported: Option<u32>) -> Result<Question> {
    let candidates = text.match_indices('(').take(16).filter_map(|(open, _)| {
        let before = text[..open].trim_end();
        let start = before.trim_end_matches(is_word).len();
        (start < before.len()).then(|| (&before[..start], &before[start..], &text[open + 1..]))
    });
    let candidates: Vec<_> = candidates.collect();
    let is_gl = |name: &str| {
        Function::named(name).is_some()
            || [name.replace('_', ""), format!("gl{}", name.replace('_', ""))]
                .iter()
                .any(|it| registry::function_name(it).is_some())
    };
    let likely = candidates
        .iter()
        .find(|it| is_gl(it.1))
        .or(candidates.iter().find(|it| it.1.starts_with("gl")))
        .or(candidates.first());
    let &(receiver, name, inside) =
        likely.ok_or_else(|| Error::new(format!("no call in `{}`", excerpt(text))))?;
    let not_modelled = |why| Ok(Question::NotModelled { subject: excerpt(name), why });
    if receiver.ends_with('.')
        && name.starts_with(char::is_lowercase)
        && !name.starts_with("gl")
        && !name.contains('_')
        && is_gl(name)
    {
        return not_modelled(WEBGL);
    }
    let function = match resolve(name)? {
        Ok(function) => function,
        Err(why) => return not_modelled(why),
    };
    let Scan::At(end) = syntax::find_outside_brackets(inside, |byte| byte == b')')? else {
        return Err(Error::new(format!("the `(` of {} is never closed", function.name())));
    };
    let (values, _) = arrange(function, &inside[..end])?;
    let written = inputs(function).zip(values).map(|((name, kind), text)| {
        argument(kind, text).map(|value| value.ok_or(text)).map_err(|error| error.at(name))
    });
    Ok(asked(function, &written.collect::<Result<Vec<_>>>()?, reported))
}

/// A call of which only some arguments are told, as `name=value` or `name value` in `details`.
fn with_named_arguments(name: &str, details: &str, reported: Option<u32>) -> Result<Question> {
    let function = match resolve(name)? {
        Ok(function) => function,
        Err(why) => return Ok(Question::NotModelled { subject: excerpt(name), why }),
    };
    let tokens: Vec<_> = details
        .split(|letter| !is_word(letter) && !"-<>".contains(letter))
        .filter(|token| !token.is_empty())
        .collect();
    let told = |name: &str| {
        tokens
            .windows(2)
            .filter(|pair| pair[0].eq_ignore_ascii_case(name))
            .find_map(|pair| words::value(pair[1]).ok())
    };
    Ok(asked(
        function,
        &inputs(function).map(|(name, _)| told(name).ok_or(name)).collect::<Vec<_>>(),
        reported,
    ))
}

/// `None` for a variable or an expression.
fn argument(kind: Kind, text: &str) -> Result<Option<u32>> {
    // A cast, or the name of a module or class, may stand before a constant.
    let text = text.split(" as ").next().unwrap_or(text).trim();
    let text = text
        .strip_prefix('(')
        .and_then(|rest| rest.split_once(')'))
        .map_or(text, |(inner, after)| if after.is_empty() { inner } else { after })
        .trim();
    let bare = text.rsplit(['.', ':']).next().unwrap_or(text);
    let is_constant = words::strip_prefix(bare, "GL_").is_some() && bare.chars().all(is_word);
    let in_capitals =
        !bare.contains(char::is_lowercase) && bare.chars().all(is_word) && bare.len() > 4;
    match (
        words::value(text).or_else(|error| {
            words::value(bare).ok().filter(|_| words::number(bare).is_none()).ok_or(error)
        }),
        kind,
    ) {
        (Ok(value), Kind::Enum | Kind::Bits) => Ok(Some(value)),
        (Ok(value), Kind::Boolean) => Ok(Some(value).filter(|&value| value <= 255)),
        // `samples` is a variable here, though GL_SAMPLES is an enum.
        (Ok(value), _) => Ok(Some(value).filter(|_| is_constant || words::number(text).is_some())),
        (Err(error), _)
            if is_constant && !bare.contains(char::is_lowercase)
                || text.is_empty()
                || text.chars().all(|it| it.is_ascii_digit() || it == '-') =>
        {
            Err(error)
        }
        (Err(error), Kind::Enum)
            if is_constant
                || in_capitals
                    && nearest(bare, registry::enums().map(|it| it.0))
                        .is_some_and(|it| it.1 <= 1) =>
        {
            Err(error)
        }
        _ => Ok(None),
    }
}

/// `written` has a value, or else the text that stands for it, for each input.
fn asked(function: Function, written: &[Result<u32, &str>], reported: Option<u32>) -> Question {
    let site = SITES.into_iter().find(|site| site.function == function);
    let storage = site.map(|site| {
        crate::script::Request {
            site,
            subject: site.subject(1),
            samples: 1,
            format: gl::RGBA8,
            width: 1,
            height: 1,
            depth: 1,
            fixed: 1,
        }
        .command()
    });
    let harmless =
        storage.or_else(|| valid_calls().into_iter().find(|call| call.function() == function));
    let mut words = harmless.map_or_else(|| vec![0; written.len()], |call| call.words().to_vec());
    let mut unknowns = Vec::new();
    for (index, (word, value)) in words.iter_mut().zip(written).enumerate() {
        match value {
            Ok(value) => *word = *value,
            Err(text) => unknowns.push((index, excerpt(text))),
        }
    }
    if let [gloracle_model::Parameter { kind: Kind::Names(_), .. }] = function.parameters() {
        words.resize(1 + (words[0] as i32).clamp(0, 8) as usize, 1);
        (words[0], unknowns) = ((words[0] as i32).min(8) as u32, Vec::new());
    }
    match Command::from_words(function, &words)
        .filter(|_| !function.is_probe() && function != Function::GetError)
    {
        Some(command) => Question::Call(Asked {
            command,
            unknowns,
            reported: reported.filter(|&code| !Codes::of(code).is_empty()),
        }),
        None => Question::NotModelled {
            subject: function.name().into(),
            why: "what it gives depends on the calls before it; `gloracle check` judges those",
        },
    }
}
