//! Limits in a line of a report: `GL_MAX_SAMPLES = 4`, `Max Render Buffer Size: 16,384`, `maxSamples 8`.

use gloracle_spec::{Limit, registry};

use crate::error::{Error, Result, nearest};
use crate::files::words;

pub(super) enum Amount {
    Is(i32),
    OnNextLine,
    Unreadable,
}

/// What reports call a limit, where that is not its name. Only letters and digits count.
const OTHER_NAMES: [(&str, Limit); 4] = [
    ("MSAASAMPLES", Limit::MaxSamples),
    ("MULTISAMPLES", Limit::MaxSamples),
    ("2DTEXTURESIZE", Limit::MaxTextureSize),
    ("COMBINEDTEXTUREUNITS", Limit::MaxCombinedTextureImageUnits),
];

/// Each limit that the line names, with its amount.
pub(super) fn mentions(line: &str) -> impl Iterator<Item = Result<(Limit, Amount)>> {
    let starts = memchr::memchr2_iter(b'm', b'M', line.as_bytes());
    starts.filter_map(move |start| {
        let after_max = words::strip_prefix(&line[start..], "max")?;
        let before = &line[..start];
        let is_enum = before.ends_with("GL_") || before.ends_with("gl_");
        let word_before = if is_enum { &before[..start - 3] } else { before };
        if word_before.ends_with(|letter: char| letter.is_ascii_alphanumeric() || letter == '_') {
            return None;
        }
        let rest = words::strip_prefix(after_max, "imum").unwrap_or(after_max);
        let named = Limit::all().map(|limit| (&limit.name()["GL_MAX_".len()..], limit));
        match named.chain(OTHER_NAMES).find_map(|(name, it)| Some((it, after_name(rest, name)?))) {
            Some((limit, after)) => Some(Ok((limit, amount_after(limit, after, is_enum)?))),
            None if word_before.is_empty() => misspelling(line).map(Err),
            None => None,
        }
    })
}

/// What follows `name` at the start of `text`, however its words are parted.
fn after_name<'a>(mut text: &'a str, name: &str) -> Option<&'a str> {
    for letter in name.chars().filter(|&letter| letter != '_') {
        let gap = text.bytes().take(2).take_while(|byte| b" _.-".contains(byte)).count();
        text = text[gap..].strip_prefix([letter, letter.to_ascii_lowercase()])?;
    }
    let suffixes = ["_EXT", "_ARB", "_OES", "_ANGLE", "_APPLE", "_NV", "_WEBGL"];
    let text = suffixes.iter().find_map(|it| words::strip_prefix(text, it)).unwrap_or(text);
    (!text.starts_with(|letter: char| letter.is_ascii_alphanumeric() || letter == '_'))
        .then_some(text)
}

/// `None` if the words only happen to be a limit's, as in a sentence.
fn amount_after(limit: Limit, text: &str, is_enum: bool) -> Option<Amount> {
    let is_gap = |letter: char| letter.is_whitespace() || ":=|*`\"'()[]>.,&".contains(letter);
    let mut rest = text.trim_start_matches(is_gap);
    let own_value = format!("{:#06x}", limit.pname());
    for filler in [&own_value, "supported", "is ", "of ", "->"] {
        rest = words::strip_prefix(rest, filler).unwrap_or(rest).trim_start_matches(is_gap);
    }
    match amount(rest) {
        Some(value) => Some(Amount::Is(value)),
        None if rest.is_empty() => Some(Amount::OnNextLine),
        None => {
            (is_enum || text.trim_start().starts_with([':', '='])).then_some(Amount::Unreadable)
        }
    }
}

/// The number that `text` starts with, which may have its thousands parted.
pub(super) fn amount(text: &str) -> Option<i32> {
    let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
    if let Some(hex) = words::strip_prefix(text, "0x") {
        let end = hex.bytes().take_while(u8::is_ascii_hexdigit).count();
        return i32::from_str_radix(&hex[..end], 16).ok();
    }
    let (lead, rest) = text.split_at(digits(text));
    let value: i32 = lead.parse().ok()?;
    match rest.strip_prefix([',', '.', '\'', ' ']) {
        // `4.000` is a float, and `16.384` is not: no limit has a fraction.
        Some(group) if lead.len() <= 3 && digits(group) == 3 && !rest.starts_with(".000") => {
            Some(value * 1000 + group[..3].parse::<i32>().ok()?)
        }
        _ if rest.starts_with(['k', 'K']) => value.checked_mul(1024),
        _ => Some(value),
    }
}

/// A line that starts with what is no enum but nearly a limit would otherwise be lost.
fn misspelling(line: &str) -> Option<Error> {
    let name = line.split_once(['=', ':'])?.0.trim();
    let is_near = || nearest(name, Limit::all().map(Limit::name)).is_some_and(|it| it.1 <= 1);
    (name.contains('_') && registry::enum_value(name).is_none() && is_near())
        .then(|| words::limit(name).err())?
}
