//! Text as the tokens that C, C++, C#, Java, JavaScript, Python and Rust have in common.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Class {
    Word,
    Number,
    Text,
    /// A whole line such as `#ifdef GLES`.
    Directive,
    Mark,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub(super) class: Class,
    pub(super) text: &'a str,
    /// From 1.
    pub(super) line: u32,
    /// For an opening bracket, how many tokens on it is closed; 0 if never.
    pub(super) span: u32,
}

const LONG_MARKS: [&str; 11] = ["::", "->", "==", "!=", "<=", ">=", "||", "&&", "??", "?.", ":="];
const DIRECTIVES: [&str; 5] = ["if", "elif", "else", "endif", "define"];

/// Comments are left out. A quote that its line does not close is a mark, as logs have apostrophes.
pub(super) fn tokens(text: &str) -> Vec<Token<'_>> {
    let (mut all, mut open): (Vec<Token<'_>>, Vec<usize>) = (Vec::new(), Vec::new());
    let mut in_comment = false;
    let last_comment_end = text.rfind("*/").map_or(text.as_ptr(), |end| text[end..].as_ptr());
    for (index, line) in text.lines().enumerate() {
        let mut rest = crate::files::words::unquoted(line);
        while !rest.is_empty() {
            if in_comment {
                let after = rest.split_once("*/").map(|it| it.1);
                (in_comment, rest) = (after.is_none(), after.unwrap_or_default().trim_start());
                continue;
            }
            if let Some(after) =
                rest.strip_prefix("/*").filter(|_| rest.as_ptr() < last_comment_end)
            {
                (in_comment, rest) = (true, after);
                continue;
            }
            let Some((class, length)) = next(rest) else { break };
            let text = &rest[..length];
            match text {
                "(" | "[" | "{" => open.push(all.len()),
                ")" | "]" | "}" => close(&mut all, &mut open, text),
                _ => {}
            }
            all.push(Token { class, text, line: index as u32 + 1, span: 0 });
            rest = rest[length..].trim_start();
        }
    }
    all
}

fn close(all: &mut [Token<'_>], open: &mut Vec<usize>, closer: &str) {
    let fits =
        |&start: &usize| matches!((all[start].text, closer), ("(", ")") | ("[", "]") | ("{", "}"));
    // A log may leave a few brackets open.
    if let Some(depth) = open.iter().rev().take(4).position(fits) {
        let start = open[open.len() - 1 - depth];
        open.truncate(open.len() - 1 - depth);
        all[start].span = (all.len() - start) as u32;
    }
}

/// The token that `rest` starts with, and its length; `None` for a comment.
fn next(rest: &str) -> Option<(Class, usize)> {
    const LONGEST_TEXT: usize = 400;
    let is_word = |letter: char| letter.is_ascii_alphanumeric() || "_$".contains(letter);
    let first = rest.chars().next()?;
    let run = |belongs: &dyn Fn(char) -> bool| rest.find(|it| !belongs(it)).unwrap_or(rest.len());
    Some(match first {
        '/' if rest.starts_with("//") => return None,
        '#' if DIRECTIVES.iter().any(|it| rest[1..].starts_with(it)) => {
            (Class::Directive, rest.len())
        }
        '#' if !rest[1..].starts_with(is_word) => return None,
        '0'..='9' => (Class::Number, run(&|it| is_word(it) || it == '.')),
        _ if is_word(first) => (Class::Word, run(&is_word)),
        '"' => match rest.bytes().skip(1).take(LONGEST_TEXT).position(|byte| byte == b'"') {
            Some(inner) => (Class::Text, inner + 2),
            None => (Class::Mark, 1),
        },
        _ if LONG_MARKS.iter().any(|mark| rest.starts_with(mark)) => (Class::Mark, 2),
        _ => (Class::Mark, first.len_utf8()),
    })
}

/// The places of the tokens that are in no bracket.
pub(super) fn outermost<'a>(tokens: &'a [Token<'_>]) -> impl Iterator<Item = usize> + 'a {
    let next = |&index: &usize| Some(index + 1 + tokens.get(index)?.span as usize);
    std::iter::successors(Some(0), next).take_while(|&index| index < tokens.len())
}

/// The parts between the outermost marks of this kind. An empty last part is none.
pub(super) fn split<'a, 'b>(tokens: &'a [Token<'b>], mark: &str) -> Vec<&'a [Token<'b>]> {
    let mut start = 0;
    let mut parts = Vec::new();
    for index in outermost(tokens).filter(|&index| tokens[index].text == mark) {
        parts.push(&tokens[start..index]);
        start = index + 1;
    }
    parts.extend(Some(&tokens[start..]).filter(|last| !last.is_empty()));
    parts
}

/// What is in the bracket that `tokens` starts with, if it is closed.
pub(super) fn inside<'a, 'b>(tokens: &'a [Token<'b>]) -> Option<&'a [Token<'b>]> {
    tokens.get(1..tokens.first()?.span as usize)
}

/// The tokens as they were written, on one line and safe to print.
pub(super) fn written(tokens: &[Token<'_>]) -> String {
    let mut text = String::new();
    let mut end = None;
    for token in tokens.iter().take(80) {
        let range = token.text.as_bytes().as_ptr_range();
        text += if end.is_some_and(|end| end != range.start) { " " } else { "" };
        text += token.text;
        end = Some(range.end);
    }
    crate::error::excerpt(&text)
}
