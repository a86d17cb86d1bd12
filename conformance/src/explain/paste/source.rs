//! The lines of a paste that are source.

use gloracle_model::{Function, Outside};
use gloracle_spec::gl;

use super::expression::is_gl;
use super::log::is_whole;
use super::names::{Meaning, changes_of, key, meaning};
use super::reader::Reader;
use super::tokens::{Class, Token, outermost, split, tokens};
use super::{Asked, Question, hints};
use crate::error::{Error, nearest};
use crate::files::{spelling, words};
use crate::trace::catalogue::unknown_function;

impl<'a> Reader<'a> {
    /// Reads what starts at a token of source, and returns where the next thing may start.
    pub(super) fn read_source(&mut self, index: usize) -> usize {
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
        let line = self.lines[token.line as usize - 1];
        line.len() < 200
            && line.trim_matches(|it: char| it.is_whitespace() || "`;".contains(it)) == token.text
    }

    /// A function's name and no more.
    fn read_name(&mut self, token: Token<'_>) {
        let c_name = spelling::function(token.text)
            .filter(|_| token.text.len() > 10 || token.text.starts_with("gl"));
        match c_name.map(|name| (name, meaning(name))) {
            Some((_, Meaning::Modelled(function, _))) => {
                let asked = self.scope.told(function, "");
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
            it.line == line && !matches!(it.text, "=" | ";" | "{" | "}" | "(" | ")" | ",")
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
        let is_constant =
            declaration.iter().any(|it| ["const", "constexpr", "final", "val"].contains(&it.text));
        let constant =
            variable.first().filter(|_| is_constant && variable.len() == 1).map(|name| {
                let rest = &self.tokens[index + 1..];
                let ends =
                    |&at: &usize| matches!(rest[at].text, ";" | ",") || rest[at].line > name.line;
                (name.text, &rest[..outermost(rest).take(40).find(ends).unwrap_or(rest.len())])
            });
        self.scope.assign(key(variable), constant.filter(|it| it.1.len() < 40));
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
        let arguments = self.arguments(index + 1);
        let question = match meaning(name) {
            Meaning::Modelled(function, is_twin)
                if is_surely_gl || arguments.is_some_and(|it| look_like_gl(function, it)) =>
            {
                hints::call(
                    &mut self.scope.paste,
                    receiver,
                    token.text,
                    arguments.unwrap_or_default(),
                );
                if is_twin {
                    let note = format!(
                        "{name} is read as {}; its extension may have other rules",
                        function.name()
                    );
                    self.scope.paste.note(note);
                }
                return self.read_modelled(index, function);
            }
            Meaning::Modelled(..) => return index + 1,
            _ if !is_surely_gl => return index + 1,
            Meaning::Outside(changes) => Question::Outside { name, changes },
            Meaning::OnObject(kind) => {
                let first = arguments
                    .and_then(|it| split(it, ",").first().map(|it| key(it)))
                    .unwrap_or_default();
                let object = self.scope.objects.find(kind, first, gl::TEXTURE_2D);
                Question::Outside { name, changes: vec![Outside::Object(kind, object)] }
            }
        };
        self.push(token.line, question);
        index + 1
    }

    fn read_modelled(&mut self, index: usize, function: Function) -> usize {
        let line = self.tokens[index].line;
        let in_statement = |&at: &usize| self.text(at) != ";" && self.tokens[at].line == line;
        let mut before = (index.saturating_sub(8)..index).rev().take_while(in_statement);
        let assigned = before
            .find(|&at| matches!(self.text(at), "=" | ":="))
            .map(|at| key(self.assigned(at).1));
        let unclosed = || Error::new(format!("the `(` of {} is never closed", function.name()));
        let arguments = self.arguments(index + 1).ok_or_else(unclosed);
        let question = match arguments.and_then(|it| self.scope.call(function, it, assigned)) {
            Ok(Some(asked)) => {
                let guard = self.branches.guard(index, &mut self.scope.paste.conditions);
                self.messages.clear();
                self.add_call(line, Asked { guard, ..asked });
                return index + 1 + self.tokens[index + 1].span as usize;
            }
            Ok(None) => Question::Outside { name: function.name(), changes: changes_of(function) },
            Err(error) => Question::Unreadable(error, changes_of(function)),
        };
        self.push(line, question);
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
}

/// Whether a call with no `gl` in its name has the arguments of the GL function that it is named like.
fn look_like_gl(function: Function, arguments: &[Token<'_>]) -> bool {
    let names_an_enum =
        |it: &Token<'_>| it.text.contains("GL_") || is_gl(it.text) || it.text.contains("Target");
    is_whole(function, arguments) && (arguments.len() > 6 || arguments.iter().any(names_an_enum))
}
