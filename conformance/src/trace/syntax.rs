//! The shape of a trace's line: `17 @0 glName(argument = value, …) = result // comment`.

use gloracle_spec::{Codes, registry};

use crate::error::{Error, Result, excerpt};
use crate::files::words;

/// How deep brackets may nest. Real dumps reach about four.
const MAX_NESTING: usize = 64;

/// What `apitrace` and drivers print among the calls when both outputs go to one file.
const CHATTER: [&str; 4] = ["apitrace:", "warning:", "Mesa:", "Mesa warning:"];

pub(crate) enum Parsed<'a> {
    Blank,
    Chatter,
    /// The heading of the frames of the call before it.
    Backtrace,
    Call(Call<'a>),
    /// The text ends inside a string.
    InString,
    /// The text ends before the call does.
    Unfinished(Error),
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Call<'a> {
    pub(crate) number: Option<u64>,
    pub(crate) thread: Option<u32>,
    pub(crate) name: &'a str,
    /// All between the parentheses.
    pub(crate) arguments: &'a str,
    pub(crate) result: Option<&'a str>,
    /// Whether the program ended inside the call.
    pub(crate) incomplete: bool,
}

#[inline]
fn is_word(byte: u8) -> bool {
    static WORD: [bool; 256] = {
        let (mut word, mut byte) = ([false; 256], 0);
        while byte < 128_u8 {
            word[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
            byte += 1;
        }
        word
    };
    WORD[usize::from(byte)]
}

#[inline]
fn take_while(text: &str, test: impl Fn(u8) -> bool) -> (&str, &str) {
    text.split_at(text.bytes().position(|byte| !test(byte)).unwrap_or(text.len()))
}

fn is_comment(text: &str) -> bool {
    text.starts_with('#') || text.starts_with("//")
}

/// Whether the line is meant as a call of a trace, however wrong the rest of it is.
pub(super) fn starts_with_gl_call(line: &str) -> bool {
    let call = line.trim_start_matches(|it: char| it.is_ascii_digit() || ":. \t".contains(it));
    let (name, rest) = take_while(call, is_word);
    let is_gl = ["gl", "egl", "wgl", "CGL", "probe"].iter().any(|start| {
        name.strip_prefix(start).is_some_and(|rest| rest.starts_with(char::is_uppercase))
    });
    is_gl && (rest.is_empty() || rest.trim_ascii_start().starts_with('('))
}

/// A line in the very form of most of a dump's, which is worth a path of its own:
/// `17 @0 glName(no strings or parentheses) = WORD`. The checker vets a name when it first meets it.
#[inline]
pub(super) fn parse_dumped(line: &str) -> Option<Call<'_>> {
    let (bytes, mut number, mut start, mut thread) = (line.as_bytes(), 0, 0, None);
    while bytes.get(start)?.is_ascii_digit() {
        (number, start) = (append_digit(number, bytes[start]), start + 1);
    }
    if let [b' ', b'@', digit @ b'0'..=b'9', ..] = bytes[start..] {
        (thread, start) = (Some(u32::from(digit - b'0')), start + 3);
    }
    let rest = line.get(start..).filter(|_| start > 0)?.strip_prefix(' ')?;
    let open = memchr::memchr(b'(', rest.as_bytes()).filter(|_| rest.starts_with("gl"))?;
    let (name, inside) = (&rest[..open], &rest[open + 1..]);
    let close = match inside.as_bytes().first()? {
        b')' => 0,
        _ => memchr::memchr3(b')', b'(', b'"', inside.as_bytes())?,
    };
    let result = match &inside.as_bytes()[close..] {
        b")" => None,
        [b')', b' ', b'=', b' ', word @ ..] if is_all_word(word) => Some(&inside[close + 4..]),
        _ => return None,
    };
    let (number, arguments) = (Some(number), &inside[..close]);
    (!name.ends_with(' ')).then_some(Call {
        number,
        thread,
        name,
        arguments,
        result,
        incomplete: false,
    })
}

#[inline]
pub(super) fn is_all_word(bytes: &[u8]) -> bool {
    !bytes.is_empty() && bytes.iter().all(|&byte| is_word(byte))
}

pub(super) fn parse(line: &str) -> Result<Parsed<'_>> {
    let whole = line.trim_ascii();
    if whole.is_empty() || is_comment(whole) {
        return Ok(Parsed::Blank);
    }
    let (digits, rest) = take_while(whole, |byte| byte.is_ascii_digit());
    let mut rest = if digits.is_empty() {
        rest
    } else {
        rest.trim_start_matches([':', '.']).trim_ascii_start()
    };
    let mut thread = None;
    if let Some(after) = rest.strip_prefix('@') {
        let (id, after) = take_while(after, is_word);
        (thread, rest) = (u32::from_str_radix(id, 16).ok(), after.trim_ascii_start());
    }
    let (name, rest) = take_while(rest, is_word);
    let expected = || {
        Error::new(format!(
            "expected a call such as `glGetError() = GL_NO_ERROR`, found `{}`",
            excerpt(whole)
        ))
    };
    let Some(inside) = rest.trim_ascii_start().strip_prefix('(').filter(|_| !name.is_empty())
    else {
        return match rest {
            "" => Ok(Parsed::Unfinished(expected())),
            ":" if name.eq_ignore_ascii_case("Backtrace") => Ok(Parsed::Backtrace),
            _ if CHATTER.iter().any(|start| whole.starts_with(start)) => Ok(Parsed::Chatter),
            _ => Err(expected()),
        };
    };
    let closing = match memchr::memchr3(b')', b'(', b'"', inside.as_bytes()) {
        Some(end) if inside.as_bytes()[end] == b')' => Scan::At(end),
        _ => find_outside_brackets(inside, |byte| byte == b')')?,
    };
    let end = match closing {
        Scan::At(end) => end,
        Scan::InString => return Ok(Parsed::InString),
        Scan::End => {
            return Ok(Parsed::Unfinished(Error::new(format!(
                "the `(` of {} is never closed",
                excerpt(name)
            ))));
        }
    };
    let mut call = Call {
        number: (!digits.is_empty()).then(|| digits.bytes().fold(0, append_digit)),
        thread,
        name,
        arguments: &inside[..end],
        ..Call::default()
    };
    let mut rest = inside[end + 1..].trim_ascii_start();
    if rest.is_empty() {
        return Ok(Parsed::Call(call));
    }
    if let Some(result) = rest.trim_start_matches(';').trim_ascii_start().strip_prefix('=') {
        let end = match find_outside_brackets(result, |byte| matches!(byte, b';' | b'#' | b'/'))? {
            Scan::At(end) => end,
            Scan::InString => return Ok(Parsed::InString),
            Scan::End => result.len(),
        };
        (call.result, rest) = (Some(result[..end].trim_ascii()), &result[end..]);
    }
    match rest.trim_start_matches(';').trim_ascii_start() {
        _ if call.result == Some("") => {
            Ok(Parsed::Unfinished(Error::new("a result is missing after `=`")))
        }
        "/" => Ok(Parsed::Unfinished(Error::new("unexpected `/` after the call"))),
        rest if rest.is_empty() || is_comment(rest) => {
            Ok(Parsed::Call(Call { incomplete: rest.ends_with("// incomplete"), ..call }))
        }
        rest => Err(Error::new(format!(
            "unexpected `{}` after the call; a trace has one call a line",
            excerpt(rest)
        ))),
    }
}

fn append_digit(number: u64, digit: u8) -> u64 {
    number.wrapping_mul(10).wrapping_add(u64::from(digit - b'0'))
}

pub(crate) enum Scan {
    At(usize),
    InString,
    End,
}

/// The first byte that is `wanted` and is in no string and no bracket.
#[inline]
pub(crate) fn find_outside_brackets(text: &str, wanted: impl Fn(u8) -> bool) -> Result<Scan> {
    const PLAIN: [bool; 256] = {
        let (mut plain, mut special) = ([true; 256], b"\"(){}[],;#/".as_slice());
        while let [byte, rest @ ..] = special {
            (plain[*byte as usize], special) = (false, rest);
        }
        plain
    };
    let (bytes, mut index, mut depth) = (text.as_bytes(), 0, 0_usize);
    while let Some(offset) = bytes[index..].iter().position(|&byte| !PLAIN[usize::from(byte)]) {
        index += offset;
        match bytes[index] {
            byte if depth == 0 && wanted(byte) => return Ok(Scan::At(index)),
            b'"' => match string_end(&bytes[index + 1..]) {
                Some(end) => index += end + 1,
                None => return Ok(Scan::InString),
            },
            b'(' | b'{' | b'[' if depth == MAX_NESTING => {
                return Err(Error::new(format!(
                    "brackets nest deeper than the limit of {MAX_NESTING}"
                )));
            }
            b'(' | b'{' | b'[' => depth += 1,
            b')' | b'}' | b']' => depth = depth.saturating_sub(1),
            _ => {}
        }
        index += 1;
    }
    Ok(Scan::End)
}

/// Where the quote is that ends a string whose inside `bytes` start with.
fn string_end(bytes: &[u8]) -> Option<usize> {
    let mut index = 0;
    loop {
        index += memchr::memchr2(b'"', b'\\', bytes.get(index..)?)?;
        if bytes[index] == b'"' {
            return Some(index);
        }
        index += 2;
    }
}

/// Whether a line that starts inside a string ends inside one.
pub(super) fn stays_in_string(line: &str) -> bool {
    let (mut rest, mut inside) = (line.as_bytes(), true);
    while let Some(quote) = if inside { string_end(rest) } else { memchr::memchr(b'"', rest) } {
        (rest, inside) = (&rest[quote + 1..], !inside);
    }
    inside
}

/// The parts of a list between its commas.
pub(crate) fn split(list: &str) -> impl Iterator<Item = &str> {
    let mut rest = Some(list.trim_ascii()).filter(|list| !list.is_empty());
    std::iter::from_fn(move || {
        let text = rest.take()?;
        let Ok(Scan::At(comma)) = find_outside_brackets(text, |byte| byte == b',') else {
            return Some(text);
        };
        rest = Some(text[comma + 1..].trim_ascii_start()).filter(|rest| !rest.is_empty());
        Some(text[..comma].trim_ascii_end())
    })
}

/// Calls `take` with the name, if there is one, and the value of each argument.
#[inline]
pub(super) fn for_each_argument<'a>(
    arguments: &'a str,
    mut take: impl FnMut(Option<&'a str>, &'a str),
) -> Result<()> {
    let mut rest = arguments.trim_ascii();
    while !rest.is_empty() {
        let (name, value) = named(rest);
        let (word, after) = take_while(value, is_word);
        let end = match after.as_bytes().first() {
            None | Some(b',') => word.len(),
            _ => match find_outside_brackets(value, |byte| byte == b',')? {
                Scan::At(comma) => comma,
                _ => value.len(),
            },
        };
        take(name, value[..end].trim_ascii_end());
        rest = value.get(end + 1..).unwrap_or_default().trim_ascii_start();
    }
    Ok(())
}

/// An argument's name, if it has one, and its value.
#[inline]
pub(crate) fn named(argument: &str) -> (Option<&str>, &str) {
    let (name, rest) = take_while(argument, is_word);
    match rest.trim_ascii_start().strip_prefix('=') {
        Some(value) if !name.is_empty() && !value.starts_with('=') => {
            (Some(name), value.trim_ascii_start())
        }
        _ => (None, argument),
    }
}

/// The values behind `&4`, `{1, 2}` or a bare `4`; `None` for a pointer that was not followed.
pub(crate) fn pointed_to(value: &str) -> Option<impl Iterator<Item = &str>> {
    let value = value.trim_start_matches('&').trim_ascii_start();
    let list = value
        .strip_prefix(['{', '['])
        .map_or(value, |list| list.strip_suffix(['}', ']']).unwrap_or(list));
    (!is_null(value) && value != "?").then(|| split(list))
}

pub(crate) fn is_null(value: &str) -> bool {
    ["NULL", "nullptr"].iter().any(|null| value.eq_ignore_ascii_case(null))
}

impl<'a> Call<'a> {
    pub(crate) fn values(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        split(self.arguments).map(|argument| named(argument).1)
    }

    /// Whether the end of a file may have cut this call's result short.
    pub(super) fn may_be_cut(&self) -> bool {
        let Some(result) = self.result else { return false };
        let gives_code = ["glGetError", "glCheckFramebufferStatus"]
            .iter()
            .any(|name| words::strip_prefix(self.name, name).is_some());
        let is_start_of =
            |name: &str| name.len() > result.len() && words::strip_prefix(name, result).is_some();
        match words::value(result) {
            Ok(value) => {
                gives_code
                    && Codes::of(value).is_empty()
                    && (value < 0x500 || registry::enums().any(|it| is_start_of(it.0)))
            }
            Err(_) => result == "0x" || registry::enums().any(|(name, _)| is_start_of(name)),
        }
    }
}
