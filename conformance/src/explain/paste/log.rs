//! The lines of a paste that are a log's.

use gloracle_model::{Function, Kind};
use gloracle_spec::Format;

use super::calls::asked;
use super::names::{Meaning, meaning, target_of};
use super::reader::Reader;
use super::scope::{Place, Scope};
use super::tokens::{Class, Token, outermost, split, written};
use super::{Argument, Asked, Item, Origin, Question, hints};
use crate::advice::Complaint;
use crate::files::{spelling, words};
use crate::report::text::join;

impl Reader<'_> {
    /// What a line that is not plainly code complains of.
    pub(super) fn complaint(&self, tokens: &[Token<'_>]) -> Option<Complaint> {
        let line = self.lines[tokens[0].line as usize - 1];
        // A call's own arguments are no complaint: `glFoo(error_mask, 0x500)`.
        let last = outermost(tokens).last().filter(|&at| tokens[at].text == "(" && at > 0);
        let is_call = |before: &[Token<'_>]| {
            before.windows(2).all(|it| it[0].class == Class::Mark || it[1].class == Class::Mark)
        };
        match last.filter(|&at| {
            is_call(&tokens[..at]) && spelling::function(tokens[at - 1].text).is_some()
        }) {
            Some(at) => {
                Complaint::read(&written(&tokens[..at])).and_then(|_| Complaint::read(line))
            }
            None => Complaint::read(line),
        }
    }

    /// An error that a comment notes beside a call.
    pub(super) fn read_remark(&mut self, tokens: &[Token<'_>]) {
        let (last, items) = (tokens[tokens.len() - 1], &mut self.scope.paste.items);
        let line = self.lines[last.line as usize - 1];
        let remark =
            &line[last.text.as_ptr() as usize + last.text.len() - line.as_ptr() as usize..];
        if let Some(Item { line, question: Question::Call(asked) }) = items.last_mut()
            && *line == last.line
        {
            asked.complaint = Complaint::read(remark).filter(|it| it.error.or(it.status).is_some());
        }
    }

    pub(super) fn read_log(
        &mut self,
        line: u32,
        complaint: Complaint,
        range: std::ops::Range<usize>,
    ) {
        // A repeat may differ in its time or its addresses, but not in its arguments.
        let is_named = |&at: &usize| {
            self.text(at + 1) == "("
                && complaint.function.is_some()
                && spelling::function(self.text(at)) == complaint.function
        };
        let arguments = range.into_iter().find(is_named).and_then(|at| self.arguments(at + 1));
        let message = (complaint.clone(), written(arguments.unwrap_or_default()));
        if self.messages.contains(&message) {
            return self.scope.paste.note("a message that repeats is answered once".into());
        }
        self.messages.push(message);
        if complaint.webgl {
            hints::webgl(&mut self.scope.paste, "as this is a browser's message");
        }
        let Some(Meaning::Modelled(function, _)) = complaint.function.map(meaning) else {
            return self.push(line, Question::Complaint(complaint));
        };
        let arguments = arguments.filter(|it| is_whole(function, it));
        let whole = arguments.and_then(|it| self.scope.call(function, it, None).ok()?);
        if whole.is_none() {
            let is_it = |asked: &Asked| {
                asked.function == function
                    && asked.origin == Origin::Source
                    && asked.complaint.is_none()
            };
            let mut earlier =
                self.scope.paste.items.iter_mut().rev().map(|item| &mut item.question);
            if let Some(Question::Call(asked)) =
                earlier.find(|it| matches!(it, Question::Call(asked) if is_it(asked)))
            {
                return asked.complaint = Some(complaint);
            }
            if complaint.incomplete {
                return self.push(line, Question::Complaint(complaint));
            }
        }
        let mut asked =
            whole.unwrap_or_else(|| self.scope.told(function, self.lines[line as usize - 1]));
        asked.complaint = Some(complaint);
        self.add_call(line, asked);
    }
}

impl Scope<'_> {
    /// A call of which a log tells some arguments, as `samples=16`, `width 20000` or `16 samples`.
    pub(super) fn told(&mut self, function: Function, line: &str) -> Asked {
        let is_word = |letter: char| letter.is_ascii_alphanumeric() || "_-<>".contains(letter);
        let all: Vec<_> =
            line.split(|letter| !is_word(letter)).filter(|it| !it.is_empty()).take(200).collect();
        let (mut asked, mut shown) = (asked(function, Origin::Log), Vec::new());
        for &parameter in function.parameters() {
            let value = |word: &str| match parameter.kind {
                Kind::Enum => words::number(word)
                    .or(word.starts_with("GL_").then(|| words::enum_value(word)).flatten()),
                _ => words::number(word),
            };
            let is_named = |word| {
                spelling::is_alike(word, parameter.name)
                    || parameter.name == "internalformat" && word == "format"
            };
            let after =
                all.windows(2).filter(|pair| is_named(pair[0])).find_map(|pair| value(pair[1]));
            let anywhere = || match parameter.name {
                "samples" => all
                    .windows(2)
                    .filter(|pair| is_named(pair[1]))
                    .find_map(|pair| value(pair[0]))
                    .filter(|&it| it <= 256),
                "internalformat" => all
                    .iter()
                    .filter(|it| it.len() > 1 && !it.contains(char::is_lowercase))
                    .find_map(|it| Some(Format::of(words::enum_value(it)?)?.value())),
                _ => None,
            };
            let place = Place { function, parameter, target: target_of(function, parameter) };
            let (argument, text) = match (after.or_else(anywhere), parameter.kind) {
                (_, kind) if kind.element().is_some() => {
                    asked
                        .arguments
                        .extend(vec![Argument::Known(0); if kind.is_counted() { 0 } else { 3 }]);
                    (Argument::Known(0), parameter.name.into())
                }
                (_, Kind::Name(kind)) => {
                    let key = format!("{} of {}", parameter.name, function.name());
                    (
                        Argument::Known(self.objects.find(kind, key, place.target)),
                        parameter.name.into(),
                    )
                }
                (Some(value), kind) => (Argument::Known(value), kind.spell(value)),
                (None, _) => (self.unknown(None, place), parameter.name.into()),
            };
            asked.arguments.push(argument);
            shown.push(text);
        }
        asked.text = format!("{}({})", function.name(), join(shown));
        asked
    }
}

/// Whether a line is plainly source, where `GL_INVALID_VALUE` is no news.
pub(super) fn is_code(line: &[Token<'_>]) -> bool {
    const STARTS: [&str; 12] = [
        "if", "elif", "else", "case", "while", "return", "assert", "raise", "throw", "print",
        "const", "}",
    ];
    let compares = line.iter().any(|it| matches!(it.text, "==" | "!="))
        && !line.iter().any(|it| it.text.to_ascii_lowercase().contains("fail"));
    matches!(line[line.len() - 1].text, ";" | "{")
        || STARTS.contains(&line[0].text)
        || line[0].class == Class::Directive
        || compares
}

/// Whether a log's brackets hold the call's arguments, and not words about them.
pub(super) fn is_whole(function: Function, arguments: &[Token<'_>]) -> bool {
    let is_prose = arguments.windows(2).any(|it| {
        it[0].class == Class::Word
            && it[1].class == Class::Word
            && ![it[0].text, it[1].text].contains(&"as")
    });
    !is_prose && split(arguments, ",").len() >= function.parameters().len()
}
