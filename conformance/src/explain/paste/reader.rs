//! Finds the calls and complaints of a text, in order.

use gloracle_model::{Function, Outside};

use super::branches::Branches;
use super::calls::{Scope, asked};
use super::expression::is_gl;
use super::names::{Meaning, attaches, changes_of, key, meaning};
use super::tokens::{Class, Token, inside, outermost, split, tokens, written};
use super::{Asked, Item, Origin, Paste, Question, hints, python};
use crate::advice::Complaint;
use crate::error::{Error, Result, excerpt, nearest};
use crate::files::{spelling, words};
use crate::trace::catalogue::unknown_function;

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
            misspelled: None,
        };
        reader.read();
        reader.finish(&text)
    }
}

fn lone_value(all: &[Token<'_>]) -> Option<u32> {
    let plain: Vec<_> =
        all.iter().take(12).filter(|it| !["`", ";"].contains(&it.text)).copied().collect();
    words::value(&written(&plain)).ok().filter(|_| all.len() < 12)
}

struct Reader<'a> {
    tokens: &'a [Token<'a>],
    lines: Vec<&'a str>,
    indents: Vec<usize>,
    scope: Scope<'a>,
    branches: Branches,
    /// The check of a framebuffer that has been attached to and not checked since.
    unchecked: Option<Item>,
    misspelled: Option<Error>,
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

    fn text(&self, index: usize) -> &'a str {
        self.tokens.get(index).map_or("", |token| token.text)
    }

    fn push(&mut self, line: u32, question: Question) {
        self.scope.paste.items.push(Item { line, question });
    }

    /// What a line that is not plainly code complains of.
    fn complaint(&self, tokens: &[Token<'_>]) -> Option<Complaint> {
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
    fn read_remark(&mut self, tokens: &[Token<'_>]) {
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

    fn read_log(&mut self, line: u32, complaint: Complaint, range: std::ops::Range<usize>) {
        let is_repeat = |item: &Item| self.lines_say_the_same(item, &complaint, line);
        if self.scope.paste.items.iter().any(is_repeat) {
            return self.scope.paste.note("a message that repeats is answered once".into());
        }
        if complaint.webgl {
            hints::webgl(&mut self.scope.paste, "as this is a browser's message");
        }
        let Some(Meaning::Modelled { function, in_es, .. }) = complaint.function.map(meaning)
        else {
            return self.push(line, Question::Complaint(complaint));
        };
        let name = range.into_iter().find(|&at| {
            self.text(at + 1) == "(" && spelling::function(self.text(at)) == complaint.function
        });
        let arguments =
            name.and_then(|at| self.arguments(at + 1)).filter(|it| is_whole(function, it));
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
        (asked.in_es, asked.complaint) = (in_es, Some(complaint));
        self.add_call(line, asked);
    }

    /// Whether an earlier line of the log differs only in its time or its addresses.
    fn lines_say_the_same(&self, earlier: &Item, complaint: &Complaint, line: u32) -> bool {
        let tail = |line: u32| self.lines[line as usize - 1].rsplit_once("(").map(|it| it.1);
        match &earlier.question {
            Question::Complaint(other) => {
                other == complaint && complaint.function.is_some()
                    || other == complaint && self.scope.paste.calls().next().is_none()
            }
            Question::Call(asked) => {
                asked.complaint.as_ref() == Some(complaint)
                    && tail(earlier.line) == tail(line)
                    && (asked.origin == Origin::Log
                        || self.lines[earlier.line as usize - 1] != self.lines[line as usize - 1])
            }
            _ => false,
        }
    }

    fn arguments(&self, open: usize) -> Option<&'a [Token<'a>]> {
        inside(&self.tokens[open..]).filter(|_| self.tokens[open].span <= LONGEST_CALL)
    }

    /// Reads what starts at a token of source, and returns where the next thing may start.
    fn read_source(&mut self, index: usize) -> usize {
        let token = self.tokens[index];
        match (token.class, self.text(index + 1)) {
            (Class::Directive, _) => self.read_definition(token),
            (Class::Mark, _) if matches!(token.text, "=" | ":=") => self.read_assignment(index),
            (Class::Word, "(") => return self.read_call(index),
            (Class::Word, _) if self.is_alone(index) => self.read_name(token),
            _ => {}
        }
        index + 1
    }

    fn is_alone(&self, index: usize) -> bool {
        let token = self.tokens[index];
        self.lines[token.line as usize - 1]
            .trim_matches(|it: char| it.is_whitespace() || "`;".contains(it))
            == token.text
    }

    /// A function's name and no more.
    fn read_name(&mut self, token: Token<'_>) {
        let c_name = spelling::function(token.text)
            .filter(|_| token.text.len() > 10 || token.text.starts_with("gl"));
        match c_name.map(|name| (name, meaning(name))) {
            Some((_, Meaning::Modelled { function, in_es, .. })) => {
                let asked = Asked { in_es, ..self.scope.told(function, "") };
                self.add_call(token.line, asked);
            }
            Some((name, _)) => {
                self.push(token.line, Question::Outside { name, changes: Vec::new() })
            }
            None => self.note_misspelling(token),
        }
    }

    fn read_definition(&mut self, directive: Token<'a>) {
        if let [word, name, value @ ..] = &tokens(&directive.text[1..])[..]
            && word.text == "define"
        {
            self.scope.assign(name.text.into(), Some((name.text, value)));
        }
    }

    /// The variable that the `=` at `index` assigns to, with the words that declare it.
    fn assigned(&self, index: usize) -> (&'a [Token<'a>], &'a [Token<'a>]) {
        let line = self.tokens[index].line;
        let belongs = |it: &&Token<'_>| {
            it.line == line && !matches!(it.text, ";" | "{" | "}" | "(" | ")" | ",")
        };
        let left = &self.tokens
            [index - self.tokens[..index].iter().rev().take(20).take_while(belongs).count()..index];
        let left = split(left, ":").first().copied().unwrap_or(left);
        let is_declaration =
            |pair: &[Token<'_>]| pair[0].class == Class::Word && pair[1].class == Class::Word;
        left.split_at(left.windows(2).rposition(is_declaration).map_or(0, |at| at + 1))
    }

    fn read_assignment(&mut self, index: usize) {
        let (declaration, variable) = self.assigned(index);
        let rest = &self.tokens[index + 1..];
        let ends = |&at: &usize| {
            matches!(rest[at].text, ";" | ",") || rest[at].line > self.tokens[index].line
        };
        let value = &rest[..outermost(rest).take(40).find(ends).unwrap_or(rest.len())];
        let is_constant =
            declaration.iter().any(|it| ["const", "constexpr", "final", "val"].contains(&it.text));
        let name =
            variable.first().filter(|_| is_constant && variable.len() == 1 && value.len() < 40);
        self.scope.assign(key(variable), name.map(|name| (name.text, value)));
    }

    fn read_call(&mut self, index: usize) -> usize {
        let token = self.tokens[index];
        let is_method = index >= 2 && matches!(self.text(index - 1), "." | "->" | "::" | "?.");
        let receiver = if is_method { self.text(index - 2) } else { "" };
        if token.text == "getExtension" || token.text == "getContext" {
            let arguments = self.arguments(index + 1).unwrap_or_default();
            hints::script(&mut self.scope.paste, arguments);
        }
        let Some(name) = spelling::function(token.text) else {
            self.note_misspelling(token);
            return index + 1;
        };
        // A program's own `clear()` or `bindTexture(texture)` is not GL's.
        let is_surely_gl = is_gl(receiver)
            || token.text.to_ascii_lowercase().contains("gl")
            || name.contains("Multisample");
        let guard = self.branches.guard(index, &mut self.scope.paste.conditions);
        let arguments = self.arguments(index + 1);
        let question = match meaning(name) {
            Meaning::Modelled { function, in_es, is_twin } => {
                let equals = (index.saturating_sub(8)..index)
                    .rev()
                    .take_while(|&at| self.text(at) != ";" && self.tokens[at].line == token.line)
                    .find(|&at| matches!(self.text(at), "=" | ":="));
                let assigned = equals.map(|at| key(self.assigned(at).1));
                let unclosed = || Error::new(format!("the `(` of {name} is never closed"));
                let names_an_enum = |it: &[Token<'_>]| {
                    it.iter().any(|it| {
                        it.text.starts_with("GL_") || is_gl(it.text) || it.text.contains("Target")
                    })
                };
                if !is_surely_gl
                    && !arguments.is_some_and(|it| {
                        names_an_enum(it) || is_whole(function, it) && it.len() > 6
                    })
                {
                    return index + 1;
                }
                hints::call(
                    &mut self.scope.paste,
                    receiver,
                    token.text,
                    arguments.unwrap_or_default(),
                );
                if is_twin {
                    self.scope.paste.note(format!(
                        "{name} is read as {}; its extension may have other rules",
                        function.name()
                    ));
                }
                match arguments
                    .ok_or_else(unclosed)
                    .and_then(|it| self.scope.call(function, it, assigned))
                {
                    Ok(None) => Question::Outside { name, changes: changes_of(function) },
                    Ok(Some(asked)) => {
                        self.add_call(token.line, Asked { guard, in_es, ..asked });
                        return index + 1 + self.tokens[index + 1].span as usize;
                    }
                    Err(error) => Question::Unreadable(error, changes_of(function)),
                }
            }
            _ if !is_surely_gl => return index + 1,
            Meaning::Outside(changes) => Question::Outside { name, changes },
            Meaning::OnObject(kind) => {
                let first = arguments
                    .and_then(|it| split(it, ",").first().map(|it| key(it)))
                    .unwrap_or_default();
                let object = self.scope.objects.find(kind, first, gloracle_spec::gl::TEXTURE_2D);
                Question::Outside { name, changes: vec![Outside::Object(kind, object)] }
            }
        };
        self.push(token.line, question);
        index + 1
    }

    /// A name that is nearly a modelled call's would otherwise be lost among the program's own.
    fn note_misspelling(&mut self, token: Token<'_>) {
        let name = token.text;
        if words::strip_prefix(name, "gl").is_none()
            || words::strip_prefix(name, "gl_").is_some()
            || self.misspelled.is_some()
        {
            return;
        }
        let is_near =
            nearest(name, Function::ALL.iter().map(|it| it.name())).is_some_and(|it| it.1 <= 2);
        if is_near && name.len() > 12 {
            self.push(token.line, Question::Unreadable(unknown_function(name), Vec::new()));
        } else if name[2..].starts_with(char::is_uppercase) {
            self.misspelled = Some(unknown_function(name));
        }
    }

    fn add_call(&mut self, line: u32, mut call: Asked) {
        let function = call.function;
        call.text = call.text.replacen(function.name(), call.name(), 1);
        if function == Function::GetError || function.is_probe() {
            return self
                .push(line, Question::Outside { name: function.name(), changes: Vec::new() });
        }
        if function == Function::BindFramebuffer {
            self.scope.paste.items.extend(self.unchecked.take());
        } else if function.name().ends_with("FramebufferStatus") {
            self.unchecked = None;
        } else if attaches(function)
            && call.origin == Origin::Source
            && function.parameters()[0].name == "target"
        {
            let (arguments, text) = (call.arguments[..1].to_vec(), "the framebuffer".into());
            let check = Asked {
                arguments,
                text,
                ..asked(Function::CheckFramebufferStatus, Origin::Implied)
            };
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

/// Whether a line is plainly source, where `GL_INVALID_VALUE` is no news.
fn is_code(line: &[Token<'_>]) -> bool {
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
fn is_whole(function: Function, arguments: &[Token<'_>]) -> bool {
    let is_prose = arguments.windows(2).any(|it| {
        it[0].class == Class::Word
            && it[1].class == Class::Word
            && ![it[0].text, it[1].text].contains(&"as")
    });
    !is_prose && split(arguments, ",").len() >= function.parameters().len()
}
