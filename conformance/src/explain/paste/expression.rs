//! One argument of a call. What is not plainly a constant stays unknown.

use gloracle_model::{Kind, Parameter};
use gloracle_spec::{Format, gl, registry};

use super::tokens::{Class, Token, inside, outermost, split};
use crate::error::{Error, Result, nearest};
use crate::files::{spelling, words};

type Tokens<'a, 'b> = &'a [Token<'b>];

/// Functions and types that hand on their one argument.
const CASTS: [&str; 14] = [
    "int", "int32", "uint", "uint32", "unsigned", "u32", "i32", "Some", "UInt32", "Int32", "c_int",
    "c_uint", "bool", "intCast",
];

/// What the enums of OpenTK and Silk.NET end in, where a program's own classes rarely do.
const TYPE_ENDINGS: [&str; 19] = [
    "Target",
    "Target2d",
    "Target3d",
    "Multisample",
    "Multisample2d",
    "Multisample3d",
    "Format",
    "Storage",
    "GLEnum",
    "All",
    "Mask",
    "Filter",
    "Attachment",
    "Name",
    "Type",
    "Unit",
    "Parameter",
    "Mode",
    "Cap",
];

/// An expression without its brackets and casts.
pub(super) fn bare<'a, 'b>(mut tokens: Tokens<'a, 'b>) -> Tokens<'a, 'b> {
    let is_cast = |name: &str| {
        CASTS.contains(&name)
            || name.starts_with("GL") && name.contains(char::is_lowercase) && !name.contains('_')
    };
    loop {
        let last_bracket = outermost(tokens).last().filter(|&at| tokens[at].text == "(");
        let wrapped = last_bracket.and_then(|at| Some((&tokens[..at], inside(&tokens[at..])?)));
        let is_type = |inner: Tokens<'_, '_>| {
            inner.iter().all(|it| it.class == Class::Word || matches!(it.text, "." | "::"))
        };
        tokens = match (tokens, wrapped) {
            (_, Some(([], inner))) => inner,
            (_, Some(([name], inner))) if is_cast(name.text) => inner,
            (_, Some(([name, ..], inner))) if name.text.ends_with("_cast") => inner,
            ([rest @ .., word, _], _) if word.text == "as" => rest,
            ([rest @ .., dot, word, _, _], Some((_, [])))
                if dot.text == "."
                    && ["into", "unwrap", "try_into", "toInt", "as_ref"].contains(&word.text) =>
            {
                rest
            }
            ([first, ..], _) if first.text == "(" && inside(tokens).is_some_and(is_type) => {
                let after = tokens.get(first.span as usize + 1..).unwrap_or_default();
                match after.first() {
                    Some(next) if next.class != Class::Mark || next.text == "(" => after,
                    _ => return tokens,
                }
            }
            _ => return tokens,
        };
    }
}

/// The condition and the two arms of `c ? a : b`, `a if c else b` or `if c { a } else { b }`.
pub(super) fn conditional<'a, 'b>(tokens: Tokens<'a, 'b>) -> Option<[Tokens<'a, 'b>; 3]> {
    let find = |text: &str| outermost(tokens).find(|&at| tokens[at].text == text);
    if let Some(question) = find("?") {
        let mut depth = 0;
        let colon = outermost(tokens).filter(|&at| at >= question).find(|&at| {
            depth += i32::from(tokens[at].text == "?") - i32::from(tokens[at].text == ":");
            depth == 0
        })?;
        return Some([&tokens[..question], &tokens[question + 1..colon], &tokens[colon + 1..]]);
    }
    let (start, other) = (find("if")?, find("else")?);
    let otherwise = &tokens[other + 1..];
    if start > 0 {
        return Some([tokens.get(start + 1..other)?, &tokens[..start], otherwise]);
    }
    let Some(brace) = find("{") else {
        // Kotlin's `if (c) a else b`.
        let condition = inside(&tokens[1..])?;
        return Some([condition, tokens.get(condition.len() + 3..other)?, otherwise]);
    };
    Some([&tokens[1..brace], inside(&tokens[brace..])?, inside(otherwise).unwrap_or(otherwise)])
}

/// A constant's value.
pub(super) struct Constant {
    pub(super) value: u32,
    /// Whether it might have been a variable instead.
    pub(super) is_guess: bool,
}

/// `None` for a variable or anything else that is not known; an error for a misspelled constant.
pub(super) fn constant(tokens: Tokens<'_, '_>, parameter: Parameter) -> Result<Option<Constant>> {
    if tokens.is_empty() {
        return Err(Error::new("the argument is missing"));
    }
    let mut whole = Constant { value: 0, is_guess: false };
    for part in split(tokens, "|") {
        let Some(part) = single(bare(part), parameter)? else { return Ok(None) };
        whole =
            Constant { value: whole.value | part.value, is_guess: whole.is_guess || part.is_guess };
    }
    Ok(Some(whole).filter(|it| parameter.kind != Kind::Boolean || it.value <= 255))
}

fn single(tokens: Tokens<'_, '_>, parameter: Parameter) -> Result<Option<Constant>> {
    let sure = |value| Some(Constant { value, is_guess: false });
    match tokens {
        [.., digits] if digits.class == Class::Number && parameter.kind == Kind::Float => {
            let text = super::tokens::written(tokens);
            Ok(text.trim_end_matches('f').parse::<f32>().ok().and_then(|it| sure(it.to_bits())))
        }
        [_, ..] if parameter.kind == Kind::Float => {
            let mut as_enum = parameter;
            as_enum.kind = Kind::Enum;
            Ok(single(tokens, as_enum)?.and_then(|it| sure((it.value as f32).to_bits())))
        }
        [digits] if digits.class == Class::Number => {
            number("", digits.text).map(|it| it.and_then(sure))
        }
        [sign, digits] if digits.class == Class::Number && matches!(sign.text, "-" | "+") => {
            number(sign.text, digits.text).map(|it| it.and_then(sure))
        }
        // PyOpenGL prints `GL_RGBA8 (32856)`.
        [name, open, digits, _]
            if name.text.starts_with("GL_")
                && open.text == "("
                && digits.class == Class::Number =>
        {
            named(&[], name.text, parameter)
        }
        [path @ .., name] if name.class == Class::Word && is_path(path) => {
            named(path, name.text, parameter)
        }
        _ => Ok(None),
    }
}

fn is_path(tokens: Tokens<'_, '_>) -> bool {
    tokens.chunks(2).all(|pair| {
        matches!(pair, [word, mark] if word.class == Class::Word && matches!(mark.text, "." | "::" | "->" | "?."))
    })
}

fn number(sign: &str, text: &str) -> Result<Option<u32>> {
    let plain = text.replace('_', "");
    let plain =
        ["i32", "u32", ".0f", ".0"].iter().find_map(|it| plain.strip_suffix(it)).unwrap_or(&plain);
    match plain.contains('.') {
        true => Ok(None),
        false => words::value(&format!("{sign}{plain}")).map(Some),
    }
}

/// Whether a receiver or a module is GL's: `gl`, `GLES30`, `glow`, `this._gl`, `ctx`.
pub(super) fn is_gl(qualifier: &str) -> bool {
    let lower = qualifier.to_ascii_lowercase();
    let plain = lower.trim_matches(|letter: char| !letter.is_ascii_alphabetic());
    ["glow", "gles", "ctx", "context", "glenum"].contains(&plain)
        || plain.ends_with("gl")
        || plain.ends_with("context")
        || qualifier.starts_with("GL") && qualifier.contains(|it: char| it.is_ascii_digit())
}

fn named(path: Tokens<'_, '_>, name: &str, parameter: Parameter) -> Result<Option<Constant>> {
    let sure = |value| Some(Constant { value, is_guess: false });
    let in_capitals = !name.contains(char::is_lowercase);
    let is_enum = matches!(parameter.kind, Kind::Enum | Kind::Bits);
    let qualifier = path.len().checked_sub(2).map(|at| path[at].text);
    let prefixed = ["", "LOCAL_", "GR_"]
        .iter()
        .find_map(|it| words::strip_prefix(name.strip_prefix(it)?, "GL_"));
    match (name.to_ascii_lowercase().as_str(), qualifier) {
        ("true", _) => return Ok(sure(1)),
        ("false", _) | ("null" | "nullptr" | "none" | "nil", None) => return Ok(sure(0)),
        _ => {}
    }
    match (prefixed, qualifier) {
        // `gl_format` and `gl_samples` are variables.
        (Some(rest), _) if !in_capitals => {
            let fitting = words::enum_value(rest).filter(|&value| fits(parameter, value, rest));
            Ok(fitting.and_then(sure))
        }
        (Some(rest), _) => match words::enum_value(rest) {
            None if is_enum && is_misspelled(rest, 2) => {
                words::value(&format!("GL_{rest}")).map(sure)
            }
            value => Ok(value.and_then(sure)),
        },
        (_, Some(module)) if is_gl(module) && in_capitals => match words::enum_value(name) {
            None if is_enum && is_misspelled(name, 1) => words::value(name).map(sure),
            value => Ok(value.and_then(sure)),
        },
        (_, Some(class)) => {
            let is_type = class.starts_with(char::is_uppercase)
                && TYPE_ENDINGS.iter().any(|it| class.ends_with(it));
            let member =
                (is_type && name.starts_with(char::is_uppercase)).then(|| spelling::member(name));
            // `Format.Depth` is the program's own: GL_DEPTH is no format.
            let is_format =
                |&value: &u32| parameter.name != "internalformat" || Format::of(value).is_some();
            let is_size = |_: &u32| !is_enum && parameter.name != "param";
            let value = member.flatten().filter(is_format).filter(|it| !is_size(it));
            Ok(value.map(|value| Constant { value, is_guess: true }))
        }
        (_, None) => match words::enum_value(name).filter(|&value| fits(parameter, value, name)) {
            None if is_enum
                && in_capitals
                && name.len() > 4
                && words::enum_value(name).is_none()
                && is_misspelled(name, 1) =>
            {
                words::value(name).map(sure)
            }
            value => Ok(value.map(|value| Constant { value, is_guess: true })),
        },
    }
}

fn is_misspelled(name: &str, most_edits: usize) -> bool {
    // Comparing with every enum is slow, and a slip leaves one end of a name as it was.
    let is_akin = |full: &&str| {
        full.get(3..6) == name.get(..3)
            || name.get(name.len().saturating_sub(3)..).is_some_and(|end| full.ends_with(end))
    };
    let akin = registry::enums()
        .map(|it| it.0)
        .filter(|it| it.len().abs_diff(name.len() + 3) <= most_edits)
        .filter(is_akin);
    nearest(name, akin).is_some_and(|it| it.1 <= most_edits)
}

/// Whether a name that may be a variable's makes sense here as the enum that it spells.
fn fits(parameter: Parameter, value: u32, name: &str) -> bool {
    let in_capitals = !name.contains(char::is_lowercase);
    match (parameter.name, parameter.kind) {
        ("internalformat", _) => Format::of(value).is_some_and(|it| in_capitals || it.is_sized()),
        (_, Kind::Boolean) => ["true", "false"].iter().any(|it| name.eq_ignore_ascii_case(it)),
        ("pname", _) => in_capitals || name.contains('_') || value == gl::SAMPLES,
        ("param", _) => in_capitals,
        (_, Kind::Enum | Kind::Bits) => {
            name.contains('_')
                || [gl::RENDERBUFFER, gl::FRAMEBUFFER, gl::NEAREST, gl::LINEAR].contains(&value)
        }
        _ => false,
    }
}
