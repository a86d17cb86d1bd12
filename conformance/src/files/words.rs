//! Numbers and names as people write them, for every format and flag.

use gloracle_model::Function;
use gloracle_spec::{Format, Limit, Rule, Rulebook, registry};

use crate::error::{Error, Result, excerpt};

/// A decimal or hexadecimal integer that fits 32 bits, signed or not, with an optional C suffix.
pub(crate) fn number(text: &str) -> Option<u32> {
    let (negative, digits) = match text.strip_prefix('-') {
        Some(digits) => (true, digits),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    };
    if !digits.starts_with(|first: char| first.is_ascii_digit()) {
        return None;
    }
    let digits = digits.trim_end_matches(['u', 'U', 'l', 'L']);
    let magnitude = match digits.strip_prefix("0x").or_else(|| digits.strip_prefix("0X")) {
        Some(hex) => u32::from_str_radix(hex, 16),
        None => digits.parse(),
    };
    match magnitude.ok()? {
        magnitude if !negative => Some(magnitude),
        magnitude => (magnitude <= 1 << 31).then(|| magnitude.wrapping_neg()),
    }
}

/// An enum in any letter case, with or without `GL_`.
pub(crate) fn enum_value(name: &str) -> Option<u32> {
    registry::enum_value(name).or_else(|| {
        // A few formats are newer than the registry.
        let is_named = |format: &Format| {
            without_prefix(format.name()).eq_ignore_ascii_case(without_prefix(name))
        };
        Format::all().find(is_named).map(Format::value)
    })
}

fn without_prefix(name: &str) -> &str {
    strip_prefix(name, "GL_").unwrap_or(name)
}

/// [`str::strip_prefix`] in any letter case.
pub(crate) fn strip_prefix<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    text.split_at_checked(prefix.len())
        .filter(|(start, _)| start.eq_ignore_ascii_case(prefix))
        .map(|(_, rest)| rest)
}

/// A line without the `>` marks of a quotation.
pub(crate) fn unquoted(line: &str) -> &str {
    line.trim_start_matches(|letter: char| letter == '>' || letter.is_whitespace()).trim_end()
}

/// A number or an enum, or several joined by `|`.
pub(crate) fn value(text: &str) -> Result<u32> {
    text.split('|').map(str::trim).try_fold(0, |bits, part| {
        let value = number(part).or_else(|| enum_value(part));
        Ok(bits | value.ok_or_else(|| bad_value(part))?)
    })
}

/// [`value`] without the search for what was meant, which is slow.
pub(crate) fn known_value(text: &str) -> Option<u32> {
    text.split('|')
        .map(str::trim)
        .try_fold(0, |bits, part| Some(bits | number(part).or_else(|| enum_value(part))?))
}

fn bad_value(text: &str) -> Error {
    if text.starts_with(|first: char| first.is_ascii_alphabetic()) {
        return Error::unknown("enum", text, registry::enums().map(|(name, _)| name));
    }
    Error::new(format!("`{}` is neither a 32-bit integer nor an enum", excerpt(text)))
}

pub(crate) fn rulebook(name: &str) -> Result<Rulebook> {
    // The nearest spelling would send these to rules that are not theirs.
    let lower = name.trim().to_ascii_lowercase();
    if ["webgl1", "gl1.", "gl2.", "es1.", "es2."].iter().any(|start| lower.starts_with(start)) {
        return Err(Error::new(format!(
            "`{}` is not modelled; the rulebooks are `pages`, `gl3.0` to `gl4.6`, `es3.0` to `es3.2` and `webgl2`",
            excerpt(name)
        )));
    }
    Rulebook::named(name.trim())
        .ok_or_else(|| Error::unknown("rulebook", name, Rulebook::all().map(Rulebook::name)))
}

pub(crate) fn rule(id: &str) -> Result<Rule> {
    Rule::named(&id.replace(['-', '.'], "_"))
        .ok_or_else(|| Error::unknown("rule", id, Rule::all().map(Rule::id)))
}

pub(crate) fn limit(name: &str) -> Result<Limit> {
    let found = number(name).map_or_else(|| Limit::named(name), Limit::of);
    found.ok_or_else(|| Error::unknown("limit", name, Limit::all().map(Limit::name)))
}

pub(crate) fn function(name: &str) -> Result<Function> {
    Function::named(name)
        .ok_or_else(|| Error::unknown("function", name, Function::ALL.iter().map(|it| it.name())))
}

/// `GL_MAX_SAMPLES=8`.
pub(crate) fn limit_setting(text: &str) -> Result<(Limit, i32)> {
    let (name, amount) = text
        .split_once('=')
        .ok_or_else(|| Error::new("expected NAME=VALUE, such as GL_MAX_SAMPLES=8"))?;
    let limit = limit(name.trim())?;
    let value = number(amount.trim()).and_then(|value| i32::try_from(value).ok());
    let bad = || {
        Error::new(format!(
            "{limit} must be an integer from 0 to {}, not `{}`",
            i32::MAX,
            excerpt(amount.trim())
        ))
    };
    Ok((limit, value.ok_or_else(bad)?))
}

/// A size such as `64M`, `2GiB` or `512`, which is in MiB.
pub(crate) fn bytes(text: &str) -> Result<u64> {
    let digits = text.trim_end_matches(|letter: char| letter.is_ascii_alphabetic());
    let unit = match text[digits.len()..].to_ascii_uppercase().as_str() {
        "B" => Some(1),
        "K" | "KB" | "KIB" => Some(1 << 10),
        "" | "M" | "MB" | "MIB" => Some(1 << 20),
        "G" | "GB" | "GIB" => Some(1 << 30),
        _ => None,
    };
    let size = digits
        .trim()
        .parse::<u64>()
        .ok()
        .zip(unit)
        .and_then(|(count, unit)| count.checked_mul(unit));
    size.ok_or_else(|| Error::new("expected a size such as 64M or 8G"))
}
