//! Finds the calls and complaints of a text, in order.

use gloracle_model::Function;
use gloracle_spec::gl;

use super::branches::Branches;
use super::calls::asked;
use super::log::is_code;
use super::names::attaches;
use super::scope::Scope;
use super::tokens::{Class, Token, inside, tokens, written};
use super::{Argument, Asked, Item, Origin, Paste, Question, hints, python};
use crate::advice::Complaint;
use crate::error::{Error, Result, excerpt};
use crate::files::words;

/// The most calls and complaints that are answered, and the most tokens in a call.
const MOST_ITEMS: usize = 300;
const LONGEST_CALL: u32 = 600;

impl Paste {
    pub(crate) fn parse(text: &str) -> Result<Self> {
        let text = python::folded(text);
        let all = tokens(&text);
        if let Some(value) = lone_value(&all) {
            return Ok(Self {
                items: vec![Item { line: 1, question: Question::Value(value) }],
                ..Self::default()
            });
        }
        let lines: Vec<_> = text.lines().map(|line| line.trim_start_matches('>')).collect();
        let indents = lines.iter().map(|line| line.len() - line.trim_start().len()).collect();
        let mut reader = Reader {
            tokens: &all,
            lines,
            indents,
            scope: Scope::default(),
            branches: Branches::default(),
            unchecked: None,
            messages: Vec::new(),
            misspelled: None,
        };
        reader.read();
        reader.finish(&text)
    }
}

fn lone_value(all: &[Token<'_>]) -> Option<u32> {
    if all.len() >= 12 {
        return None;
    }
    let plain: Vec<_> = all.iter().filter(|it| !["`", ";"].contains(&it.text)).copied().collect();
    words::known_value(&written(&plain))
}

pub(super) struct Reader<'a> {
    pub(super) tokens: &'a [Token<'a>],
    pub(super) lines: Vec<&'a str>,
    indents: Vec<usize>,
    pub(super) scope: Scope<'a>,
    pub(super) branches: Branches,
    /// The check of a framebuffer that has been attached to and not checked since.
    unchecked: Option<Item>,
    /// The messages since the last call of source, each with what its brackets hold.
    pub(super) messages: Vec<(Complaint, String)>,
    pub(super) misspelled: Option<Error>,
}

impl<'a> Reader<'a> {
    fn read(&mut self) {
        let (mut start, mut call_end) = (0, 0);
        for tokens in self.tokens.chunk_by(|a, b| a.line == b.line) {
            let (line, range) = (tokens[0].line, start..start + tokens.len());
            start = range.end;
            let is_log = range.start >= call_end && !is_code(tokens);
            if let Some(complaint) = is_log.then(|| self.complaint(tokens)).flatten() {
                self.read_log(line, complaint, range);
            } else {
                for index in range {
                    self.branches.pass(self.tokens, index, &self.indents);
                    if index >= call_end && self.has_room() {
                        call_end = self.read_source(index);
                    }
                }
                self.read_remark(tokens);
            }
            if !self.has_room() {
                let note = format!(
                    "only the first {MOST_ITEMS} calls and errors are read, up to line {line}; `gloracle check` takes a whole trace"
                );
                return self.scope.paste.note(note);
            }
        }
    }

    fn has_room(&self) -> bool {
        self.scope.paste.items.len() < MOST_ITEMS
    }

    pub(super) fn text(&self, index: usize) -> &'a str {
        self.tokens.get(index).map_or("", |token| token.text)
    }

    pub(super) fn push(&mut self, line: u32, question: Question) {
        self.scope.paste.items.push(Item { line, question });
    }

    pub(super) fn arguments(&self, open: usize) -> Option<&'a [Token<'a>]> {
        inside(&self.tokens[open..]).filter(|_| self.tokens[open].span <= LONGEST_CALL)
    }

    pub(super) fn add_call(&mut self, line: u32, call: Asked) {
        let function = call.function;
        if function == Function::GetError || function.is_probe() {
            return self
                .push(line, Question::Outside { name: function.name(), changes: Vec::new() });
        }
        let uses =
            [Function::BindFramebuffer, Function::Clear, Function::ReadPixels].contains(&function);
        if uses || function.name().starts_with("glBlit") {
            self.scope.paste.items.extend(self.unchecked.take());
        } else if function.name().ends_with("FramebufferStatus") {
            self.unchecked = None;
        } else if attaches(function) && call.origin == Origin::Source {
            let mut check = asked(Function::CheckFramebufferStatus, Origin::Implied);
            (check.arguments, check.text) =
                (call.arguments[..1].to_vec(), "the framebuffer".into());
            if function.parameters()[0].name != "target" {
                check.function = Function::CheckNamedFramebufferStatus;
                check.arguments.push(Argument::Known(gl::FRAMEBUFFER));
            }
            self.unchecked = Some(Item { line, question: Question::Call(check) });
        }
        self.push(line, Question::Call(call));
    }

    fn finish(mut self, text: &str) -> Result<Paste> {
        self.scope.paste.items.extend(self.unchecked.take());
        if self.scope.paste.items.is_empty() {
            self.read_anything();
        }
        let mut paste = self.scope.paste;
        paste.objects = self.scope.objects.existing;
        hints::lines(&mut paste, &self.lines);
        let is_unreadable = |item: &Item| matches!(item.question, Question::Unreadable(..));
        match paste.items.first() {
            Some(Item { question: Question::Unreadable(error, _), .. })
                if paste.items.iter().all(is_unreadable) =>
            {
                Err(error.clone())
            }
            Some(_) => Ok(paste),
            None => Err(self.misspelled.unwrap_or_else(|| nothing_in(text, self.tokens))),
        }
    }

    /// With nothing else to go by, a comment or a line like code may hold the message, or its words alone.
    fn read_anything(&mut self) {
        for index in 0..self.lines.len().min(MOST_ITEMS) {
            let line = self.lines[index];
            if let Some(complaint) = Complaint::read(line).or_else(|| Complaint::by_words(line)) {
                self.read_log(index as u32 + 1, complaint, 0..0);
            }
        }
    }
}

fn nothing_in(text: &str, all: &[Token<'_>]) -> Error {
    match all {
        [] => {
            Error::new("there is nothing to explain; give a call, a line of a log or an error code")
        }
        [word] | [_, word] if word.class != Class::Mark => {
            words::value(&written(all)).err().unwrap_or_else(|| nothing_in(text, &[]))
        }
        _ => Error::new(format!(
            "found no GL call, error code or framebuffer status in `{}`",
            excerpt(words::unquoted(text).lines().next().unwrap_or_default())
        )),
    }
}
