//! PyOpenGL's `GLError`, which spreads one complaint over many lines.

use std::borrow::Cow;

use crate::files::{spelling, words};

/// How far from `baseOperation` the rest of its block may be.
const REACH: usize = 4000;

/// `text` with each block, and the traceback before it, made one line of a log.
pub(super) fn folded(text: &str) -> Cow<'_, str> {
    let lower = text.to_ascii_lowercase();
    let (mut plain, mut done) = (String::new(), 0);
    for (middle, _) in lower.match_indices("baseoperation").take(100) {
        if let Some((start, end, line)) =
            (middle >= done).then(|| block(text, &lower, done, middle)).flatten()
        {
            let breaks = "\n".repeat(text[start..end].matches('\n').count());
            plain += &format!("{}{line}{breaks}", &text[done..start]);
            done = end;
        }
    }
    if done == 0 { text.into() } else { (plain + &text[done..]).into() }
}

/// Where the block around `middle` starts and ends, and what it says.
fn block(
    text: &str,
    lower: &str,
    earliest: usize,
    middle: usize,
) -> Option<(usize, usize, String)> {
    let (operation, after_operation) = value(text, middle + "baseoperation".len())?;
    let mut names = operation.split(|letter: char| !letter.is_ascii_alphanumeric());
    let function = names.find(|name| spelling::c_function(name).is_some()).unwrap_or(operation);
    let before = &lower[earliest..middle];
    let error = before.rmatch_indices("err").take(50).find_map(|(at, _)| {
        Some((earliest + at, words::known_value(value(text, earliest + at + 3)?.0)?))
    });
    let tuples = ["carguments", "pyargs"].iter().filter_map(|name| {
        let at = lower[middle..].find(name).filter(|&at| at < REACH)?;
        value(text, middle + at + name.len())
    });
    let tuples: Vec<_> = tuples.collect();
    let arguments: Vec<_> =
        tuples.first().map_or("", |it| it.0).lines().map(words::unquoted).collect();
    let start = before.rfind("traceback").or(before.rfind("glerror(")).map(|at| earliest + at);
    let error_text = error.map(|it| format!("{:#x}", it.1)).unwrap_or_default();
    Some((
        start.or(error.map(|it| it.0)).unwrap_or(middle),
        tuples.iter().map(|it| it.1).max().unwrap_or(after_operation),
        format!("error {error_text} in {function}{}", arguments.join(" ")),
    ))
}

/// The value after the `=` at `start`, and where it ends.
fn value(text: &str, start: usize) -> Option<(&str, usize)> {
    let rest = text[start..].trim_start_matches(' ').strip_prefix('=')?;
    let mut depth = 0;
    let ends = |byte: u8| {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        depth < 0 || depth == 0 && matches!(byte, b',' | b'\n')
    };
    let length = rest.bytes().take(REACH).chain([b'\n']).position(ends).filter(|&it| it < REACH)?;
    Some((rest[..length].trim(), text.len() - rest.len() + length))
}
