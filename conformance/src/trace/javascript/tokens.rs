//! JavaScript's tokens, read loosely: people paste fragments, and pages with HTML around them.

use rustc_hash::FxHashMap;

const OPERATORS: [&str; 22] = [
    "===", "!==", "...", ">>>", "=>", "==", "!=", "<=", ">=", "&&", "||", "??", "?.", "++", "--",
    "+=", "-=", "*=", "/=", "|=", "<<", ">>",
];

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    /// A string has its quotes.
    pub(super) text: &'a str,
    pub(super) offset: u32,
    /// Counted from zero.
    pub(super) line: u32,
    /// For a bracket that opens, the index of the token that closes it, or else the number of tokens.
    pub(super) end: u32,
}

pub(super) struct Tokens<'a> {
    pub(super) source: &'a str,
    pub(super) all: Vec<Token<'a>>,
    /// The `//` comment of each line that has code too.
    pub(super) remarks: FxHashMap<u32, &'a str>,
}

pub(super) fn is_name(text: &str) -> bool {
    text.starts_with(|first: char| first.is_alphabetic() || first == '_' || first == '$')
}

impl<'a> Tokens<'a> {
    /// `None` if there are more than `most`.
    pub(super) fn of(source: &'a str, most: usize) -> Option<Self> {
        let mut tokens = Self { source, all: Vec::new(), remarks: FxHashMap::default() };
        let (mut offset, mut line, mut open) = (0, 0, Vec::new());
        while offset < source.len() {
            let text = &source[offset..offset + length_of_token(&source[offset..])];
            let follows_code = tokens.all.last().is_some_and(|last| last.line == line);
            match text.strip_prefix("//") {
                Some(remark) if follows_code => drop(tokens.remarks.insert(line, remark)),
                Some(_) => {}
                None if text.starts_with("/*") || text.starts_with(char::is_whitespace) => {}
                None if tokens.all.len() == most => return None,
                None => {
                    tokens.match_bracket(text, &mut open);
                    tokens.all.push(Token { text, offset: offset as u32, line, end: 0 });
                }
            }
            line += text.bytes().filter(|&byte| byte == b'\n').count() as u32;
            offset += text.len();
        }
        let count = tokens.all.len() as u32;
        open.into_iter().for_each(|index| tokens.all[index].end = count);
        Some(tokens)
    }

    fn match_bracket(&mut self, text: &str, open: &mut Vec<usize>) {
        let opening = match text {
            "(" | "[" | "{" => return open.push(self.all.len()),
            ")" => "(",
            "]" => "[",
            "}" => "{",
            _ => return,
        };
        // A bracket in a regular expression or in prose may have no partner.
        let depth = open.iter().rev().take(4).position(|&index| self.all[index].text == opening);
        if let Some(depth) = depth {
            let end = self.all.len() as u32;
            open.drain(open.len() - 1 - depth..).for_each(|index| self.all[index].end = end);
        }
    }

    /// Empty past the end.
    pub(super) fn text(&self, index: usize) -> &'a str {
        self.all.get(index).map_or("", |token| token.text)
    }

    /// The index of what closes the bracket at `index`.
    pub(super) fn end(&self, index: usize) -> usize {
        self.all.get(index).map_or(index, |token| (token.end as usize).max(index))
    }

    pub(super) fn line(&self, index: usize) -> u32 {
        self.all.get(index).or(self.all.last()).map_or(0, |token| token.line)
    }

    /// The source of these tokens on one line, cut short if it is long.
    pub(super) fn spell(&self, tokens: std::ops::Range<usize>) -> String {
        const LONGEST: usize = 400;
        let all = self.all.get(tokens.start..tokens.end.min(self.all.len())).unwrap_or_default();
        let (Some(first), Some(last)) = (all.first(), all.last()) else { return String::new() };
        let source = &self.source[first.offset as usize..last.offset as usize + last.text.len()];
        let start = source.char_indices().nth(LONGEST).map_or(source, |(end, _)| &source[..end]);
        let lines = start.lines().map(|line| line.split("//").next().unwrap_or(line).trim());
        lines.collect::<Vec<_>>().join(" ").replace("( ", "(").replace(" )", ")")
    }
}

fn length_of_token(text: &str) -> usize {
    let run =
        |is_inside: &dyn Fn(char) -> bool| text.find(|it| !is_inside(it)).unwrap_or(text.len());
    let is_in_name = |letter: char| letter.is_alphanumeric() || letter == '_' || letter == '$';
    match text.chars().next().unwrap_or(' ') {
        '/' if text.starts_with("//") => run(&|letter| letter != '\n'),
        '/' if text.starts_with("/*") => text[2..].find("*/").map_or(text.len(), |end| end + 4),
        quote @ ('"' | '\'' | '`') => length_of_string(text, quote),
        '0'..='9' => run(&|letter| is_in_name(letter) || letter == '.'),
        first if is_in_name(first) => run(&is_in_name),
        first if first.is_whitespace() => run(&char::is_whitespace),
        first => OPERATORS
            .iter()
            .find(|it| text.starts_with(**it))
            .map_or(first.len_utf8(), |it| it.len()),
    }
}

/// Only a template goes on past its line.
fn length_of_string(text: &str, quote: char) -> usize {
    let mut letters = text.char_indices().skip(1);
    while let Some((index, letter)) = letters.next() {
        match letter {
            '\\' => drop(letters.next()),
            '\n' if quote != '`' => return index,
            _ if letter == quote => return index + 1,
            _ => {}
        }
    }
    text.len()
}
