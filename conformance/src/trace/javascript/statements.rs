//! Follows one path through a script: each function where it is called, each loop once, and one arm
//! of each `if`.

use std::ops::Range;

use super::outline::Mark;
use super::tokens::is_name;
use super::values::Value;
use super::{Halt, MOST_NESTING, Runner};

impl Runner<'_, '_, '_> {
    /// Runs the script, and then the functions that nothing in it calls.
    pub(super) fn run(&mut self) -> Result<(), Halt> {
        self.block(0..self.tokens.all.len())?;
        let mut rest: Vec<_> = (0..self.outline.functions.len()).collect();
        let lacks =
            |mark, index: usize| !self.outline.has(mark, &self.outline.functions[index].body);
        let is_called = self.names_called();
        rest.sort_by_cached_key(|&index| {
            let is_called = is_called.contains(self.outline.functions[index].name);
            (is_called, lacks(Mark::Creation, index), lacks(Mark::Storage, index))
        });
        // A handler sets things up before they are drawn to, and tears them down only after.
        self.is_out_of_turn = true;
        for index in rest {
            if !self.was_run[index] {
                self.invoke(index, Vec::new())?;
            }
        }
        Ok(())
    }

    fn names_called(&self) -> rustc_hash::FxHashSet<&str> {
        let heads: rustc_hash::FxHashSet<_> =
            self.outline.functions.iter().map(|function| function.parameters).collect();
        let calls = (1..self.tokens.all.len())
            .filter(|at| self.tokens.text(*at) == "(" && !heads.contains(at));
        calls.map(|at| self.tokens.text(at - 1)).collect()
    }

    /// Gives what a `return` in it returned.
    pub(super) fn block(&mut self, tokens: Range<usize>) -> Result<Option<Value>, Halt> {
        if self.nesting == MOST_NESTING {
            return Ok(None);
        }
        let outer = (self.at, self.end);
        (self.at, self.end, self.nesting) = (tokens.start, tokens.end, self.nesting + 1);
        let mut returned = None;
        while self.at < self.end && returned.is_none() {
            let start = self.at;
            returned = self.statement()?;
            self.at = self.at.max(start + 1);
        }
        (self.at, self.end) = outer;
        self.nesting -= 1;
        Ok(returned)
    }

    fn statement(&mut self) -> Result<Option<Value>, Halt> {
        self.spend(1)?;
        if let Some(&after) = self.outline.definitions.get(&self.at) {
            self.at = after;
            return Ok(None);
        }
        match self.peek() {
            "if" => return self.branch(),
            "for" | "while" | "switch" => self.checker.reading().has_branches = true,
            "catch" => {
                self.at += 1;
                self.skip_brackets("(");
                self.skip_brackets("{");
            }
            "return" if !self.running.is_empty() => {
                self.at += 1;
                let has_value = self.tokens.line(self.at) == self.tokens.line(self.at - 1);
                return Ok(Some(if has_value { self.expression()? } else { Value::Unknown }));
            }
            word @ ("const" | "let" | "var") => self.declaration(word == "const")?,
            "{" | "}" | ";" | "function" | "else" | "try" => {}
            _ if self.trace_line()? => {}
            _ => drop(self.expression()?),
        }
        Ok(None)
    }

    fn skip_brackets(&mut self, opening: &str) {
        if self.peek() == opening {
            self.at = self.tokens.end(self.at) + 1;
        }
    }

    fn declaration(&mut self, is_constant: bool) -> Result<(), Halt> {
        loop {
            self.at += 1;
            let name = self.peek();
            if !is_name(name) {
                return Ok(());
            }
            self.at += 1;
            // TypeScript's type.
            if self.peek() == ":" {
                let line = self.tokens.line(self.at);
                while !matches!(self.peek(), "=" | ";" | "") && self.tokens.line(self.at) == line {
                    self.spend(1)?;
                    self.at += 1;
                }
            }
            let value = if self.eat("=") { self.expression()? } else { Value::Unknown };
            self.shadow(name);
            self.assign(name, value, is_constant);
            if self.peek() != "," {
                return Ok(());
            }
        }
    }

    pub(super) fn assign(&mut self, path: &str, value: Value, is_constant: bool) {
        self.checker.reading().name_objects(path, &value, self.running.len());
        // A variable often starts at nothing, and gets its real value in a handler.
        let is_placeholder = !is_constant && value.truth() == Some(false);
        self.variables.set(path, if is_placeholder { Value::Unknown } else { value });
    }

    /// Keeps the outer value of a name, to put it back when the function returns.
    fn shadow(&mut self, name: &str) {
        let outer = self.variables.get(name);
        if let Some((_, shadowed)) = self.running.last_mut().filter(|_| outer != Value::Unknown) {
            shadowed.push((name.into(), outer));
        }
    }

    pub(super) fn invoke(&mut self, index: usize, arguments: Vec<Value>) -> Result<Value, Halt> {
        if self.running.iter().any(|frame| frame.0 == index) {
            return Ok(Value::Unknown);
        }
        let (function, outer) = (&self.outline.functions[index], (self.at, self.end));
        self.was_run[index] = true;
        self.running.push((index, Vec::new()));
        let mut arguments = arguments.into_iter();
        (self.at, self.end) = (function.parameters + 1, self.tokens.end(function.parameters));
        while self.at < self.end {
            let (name, mut value) = (self.peek(), arguments.next());
            while !matches!(self.peek(), "," | "") {
                self.spend(1)?;
                match self.peek() {
                    "=" if value.is_none() && !self.is_out_of_turn => {
                        self.at += 1;
                        value = Some(self.expression()?);
                    }
                    _ => self.at = self.tokens.end(self.at) + 1,
                }
            }
            self.at += 1;
            self.shadow(name);
            self.variables.set(name, value.unwrap_or_default());
        }
        (self.at, self.end) = outer;
        let returned = self.block(function.body.clone())?;
        for (name, value) in self.running.pop().into_iter().flat_map(|it| it.1).rev() {
            self.variables.set(&name, value);
        }
        Ok(returned.unwrap_or_default())
    }

    fn branch(&mut self) -> Result<Option<Value>, Halt> {
        self.at += 1;
        if self.peek() != "(" {
            return Ok(None);
        }
        let condition = self.parenthesized()?.truth();
        let then = self.arm()?;
        let otherwise = if self.eat("else") { self.arm()? } else { 0..0 };
        let has = |mark, arm| self.outline.has(mark, arm);
        // An arm that leaves the function is most often one that gives up.
        let takes_first = condition.unwrap_or_else(|| {
            has(Mark::Multisample, &then)
                || !(has(Mark::Multisample, &otherwise) || has(Mark::Exit, &then))
        });
        self.checker.reading().has_branches |= condition.is_none();
        self.block(if takes_first { then } else { otherwise })
    }

    /// Passes over one statement, and gives its tokens.
    fn arm(&mut self) -> Result<Range<usize>, Halt> {
        let start = self.at;
        while self.at < self.end {
            self.spend(1)?;
            let (first, last) = (self.peek(), self.tokens.end(self.at));
            let is_head = self.at > start && matches!(self.tokens.text(self.at - 1), "if" | "for");
            self.at = last + 1;
            let ends_line = self.tokens.line(self.at) > self.tokens.line(last)
                && !is_head
                && !matches!(first, "else" | "=" | "," | "+" | "&&" | "||");
            let is_chain = self.tokens.text(start) == "if" && self.peek() == "else";
            if (matches!(first, ";" | "{") || ends_line) && !is_chain {
                self.eat(";");
                break;
            }
        }
        Ok(start..self.at.min(self.end))
    }
}
