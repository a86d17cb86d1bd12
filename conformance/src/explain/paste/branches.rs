//! Which conditions a call is under: `if` and `else` with braces, without or by indentation, and `#if`.

use super::tokens::{Class, Token, outermost, written};

const MOST_CONDITIONS: usize = 32;
const DEEPEST: usize = 16;
/// The longest condition, or statement without braces, in tokens.
const LONGEST: usize = 300;

/// What some of a paste's conditions must be. Each is one bit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Guard {
    pub(crate) cares: u32,
    /// Of those, the ones that must be false.
    pub(crate) falses: u32,
}

impl Guard {
    pub(crate) fn and(self, other: Self) -> Self {
        Self { cares: self.cares | other.cares, falses: self.falses | other.falses }
    }

    /// Whether it holds when just these conditions are false.
    pub(crate) fn holds(self, falses: u32) -> bool {
        falses & self.cares == self.falses
    }
}

/// The text of each condition. One that is written twice is the same one.
#[derive(Debug, Default)]
pub(crate) struct Conditions(pub(crate) Vec<String>);

impl Conditions {
    /// `None` if there are too many to tell apart.
    pub(super) fn guard(&mut self, text: &str, holds: bool) -> Option<Guard> {
        let negated = text.strip_prefix('!').filter(|rest| !rest.contains(' '));
        let (text, holds) = negated.map_or((text, holds), |plain| (plain, !holds));
        let index = self.0.iter().position(|it| it == text).unwrap_or(self.0.len());
        if index == self.0.len() {
            (index < MOST_CONDITIONS).then(|| self.0.push(text.into()))?;
        }
        Some(Guard { cares: 1 << index, falses: u32::from(!holds) << index })
    }
}

struct Arm {
    condition: String,
    holds: bool,
    tokens: std::ops::Range<usize>,
}

/// Follows the tokens in order.
#[derive(Default)]
pub(super) struct Branches {
    arms: Vec<Arm>,
    /// For each open `#if`, its conditions so far.
    directives: Vec<Vec<(String, bool)>>,
}

impl Branches {
    /// `indents` is by line, from 0.
    pub(super) fn pass(&mut self, tokens: &[Token<'_>], index: usize, indents: &[usize]) {
        let token = tokens[index];
        let mut ended = None;
        while let Some(arm) = self.arms.pop_if(|arm| arm.tokens.end <= index) {
            ended = ended.or(Some(arm).filter(|arm| arm.holds && arm.tokens.end == index));
        }
        if token.class == Class::Directive {
            return self.pass_directive(&token.text[1..]);
        }
        if self.arms.len() >= DEEPEST {
            return;
        }
        let code = Code { tokens, indents };
        if let (Some(arm), "else" | "elif") = (ended, token.text) {
            self.arms.push(Arm { holds: false, tokens: index..code.end_of_else(index), ..arm });
        }
        if let "if" | "elif" = token.text
            && let Some((condition, body)) = code.head(index)
        {
            let tokens = body..code.end_of_body(index, body);
            self.arms.push(Arm { condition: written(condition), holds: true, tokens });
        }
    }

    fn pass_directive(&mut self, line: &str) {
        let (word, condition) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let condition = crate::error::excerpt(condition.trim());
        match (word, self.directives.last_mut()) {
            ("if" | "ifdef" | "ifndef", _) => {
                self.directives.push(vec![(condition, word != "ifndef")])
            }
            ("else" | "elif", Some(chain)) if chain.len() < DEEPEST => {
                chain.last_mut().into_iter().for_each(|last| last.1 = !last.1);
                chain.extend((word == "elif").then_some((condition, true)));
            }
            ("endif", _) => drop(self.directives.pop()),
            _ => {}
        }
    }

    pub(super) fn guard(&self, index: usize, conditions: &mut Conditions) -> Guard {
        let arms = self.arms.iter().filter(|arm| arm.tokens.contains(&index));
        let directives = self.directives.iter().take(DEEPEST).flatten().map(|it| (&it.0, it.1));
        let all = arms.map(|arm| (&arm.condition, arm.holds)).chain(directives);
        all.filter_map(|(text, holds)| conditions.guard(text, holds))
            .fold(Guard::default(), Guard::and)
    }
}

struct Code<'a, 'b> {
    tokens: &'a [Token<'b>],
    indents: &'a [usize],
}

impl<'a, 'b> Code<'a, 'b> {
    fn text(&self, index: usize) -> &str {
        self.tokens.get(index).map_or("", |token| token.text)
    }

    /// The condition of the `if` at `index`, and where its body starts.
    fn head(&self, index: usize) -> Option<(&'a [Token<'b>], usize)> {
        let rest = &self.tokens[index + 1..];
        let span = rest.first()?.span as usize;
        let goes_on = |next: &str| ["and", "or", "&&", "||", "==", "!=", "&"].contains(&next);
        if rest[0].text == "(" && span > 0 && !goes_on(self.text(index + span + 2)) {
            return Some((&rest[1..span], index + span + 2));
        }
        let on_line = outermost(rest).take(LONGEST).take_while(|&at| rest[at].line == rest[0].line);
        let end = on_line.into_iter().find(|&at| matches!(rest[at].text, "{" | ":"))?;
        Some((&rest[..end], index + 1 + end))
    }

    fn end_of_body(&self, keyword: usize, body: usize) -> usize {
        let Some(rest) = self.tokens.get(body..).filter(|rest| !rest.is_empty()) else {
            return body;
        };
        let indent = |token: &Token<'_>| self.indents[token.line as usize - 1];
        let length = match (rest[0].text, rest[0].span) {
            ("{", 0) => None,
            ("{", span) => Some(span as usize + 1),
            (":", _) => outermost(rest).take(50 * LONGEST).find(|&at| {
                at > 0
                    && rest[at].line > rest[at - 1].line
                    && indent(&rest[at]) <= indent(&self.tokens[keyword])
            }),
            _ => outermost(rest).take(LONGEST).skip(1).find(|&at| {
                rest[at - 1].text == ";"
                    || rest[at].line > rest[at - 1].line && rest[at].text != ";"
            }),
        };
        body + length.unwrap_or(rest.len())
    }

    /// The end of an `else`, with any `if` and `else` that it chains to.
    fn end_of_else(&self, mut index: usize) -> usize {
        for _ in 0..DEEPEST {
            let chained = if self.text(index) == "elif" { index } else { index + 1 };
            let head = matches!(self.text(chained), "if" | "elif").then(|| self.head(chained));
            let Some((_, body)) = head.flatten() else { return self.end_of_body(index, index + 1) };
            index = self.end_of_body(index, body);
            if !matches!(self.text(index), "else" | "elif") {
                break;
            }
        }
        index
    }
}
