//! Evaluates an expression as far as it is known, and makes the calls in it.

use std::ops::Range;

use super::tokens::is_name;
use super::values::{MOST_ELEMENTS, Value};
use super::{Halt, MOST_NESTING, Runner};
use crate::files::words;

/// From the loosest to the tightest.
const BINARY: [&[&str]; 8] = [
    &["||", "??"],
    &["&&"],
    &["|", "^", "&"],
    &["==", "===", "!=", "!=="],
    &["<", ">", "<=", ">=", "instanceof"],
    &["<<", ">>", ">>>"],
    &["+", "-"],
    &["*", "/", "%"],
];
const LONGEST_TEXT: usize = 120;

/// An argument of a call, and its tokens.
pub(super) type Argument = (Value, Range<usize>);

impl<'a> Runner<'a, '_, '_> {
    /// Empty at the end of the tokens in hand.
    pub(super) fn peek(&self) -> &'a str {
        if self.at < self.end { self.tokens.text(self.at) } else { "" }
    }

    pub(super) fn eat(&mut self, text: &str) -> bool {
        let found = self.peek() == text;
        self.at += usize::from(found);
        found
    }

    pub(super) fn expression(&mut self) -> Result<Value, Halt> {
        let condition = self.binary(0)?;
        if !self.eat("?") {
            return Ok(condition);
        }
        let first = self.deeper(Self::expression)?;
        let second = if self.eat(":") { self.deeper(Self::expression)? } else { Value::Unknown };
        Ok(match condition.truth() {
            Some(true) => first,
            Some(false) => second,
            None => Value::Unknown,
        })
    }

    fn deeper(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<Value, Halt>,
    ) -> Result<Value, Halt> {
        if self.nesting == MOST_NESTING {
            return Ok(Value::Unknown);
        }
        self.nesting += 1;
        let value = read(self)?;
        self.nesting -= 1;
        Ok(value)
    }

    fn binary(&mut self, loosest: usize) -> Result<Value, Halt> {
        let mut left = self.deeper(Self::operand)?;
        loop {
            let operator = self.peek();
            let level = BINARY.iter().position(|level| level.contains(&operator));
            let Some(level) = level.filter(|&level| level >= loosest) else { return Ok(left) };
            self.at += 1;
            left = left.combine(operator, self.binary(level + 1)?);
        }
    }

    fn operand(&mut self) -> Result<Value, Halt> {
        self.spend(1)?;
        let (start, first) = (self.at, self.peek());
        if let Some(&after) = self.outline.definitions.get(&start) {
            self.at = after;
            return Ok(Value::Unknown);
        }
        let value = match first {
            "" | "," | ";" | ")" | "]" | "}" | ":" => return Ok(Value::Unknown),
            "new" if self.outline.by_name.contains_key(self.tokens.text(start + 1)) => {
                return self.construct();
            }
            "!" | "-" | "+" | "new" | "await" | "async" | "..." => {
                self.at += 1;
                let value = self.deeper(Self::operand)?;
                return Ok(match first {
                    "!" => value.truth().map_or(Value::Unknown, |it| Value::of_truth(!it)),
                    "-" => Value::Number(0.0).combine("-", value),
                    _ => value,
                });
            }
            "function" => {
                self.at += 1 + usize::from(self.tokens.text(start + 1) != "(");
                self.at = self.tokens.end(self.at) + 1;
                return self.anonymous_function();
            }
            "(" => self.parenthesized()?,
            "[" | "{" => self.literal(first == "{")?,
            _ if is_name(first) => return self.chain(),
            _ => {
                self.at += 1;
                constant(first)
            }
        };
        if self.eat("=>") { self.anonymous_function() } else { Ok(value) }
    }

    fn construct(&mut self) -> Result<Value, Halt> {
        let function = self.outline.by_name[self.tokens.text(self.at + 1)];
        self.at += 2;
        let arguments = if self.peek() == "(" { self.items()? } else { Vec::new() };
        let instance = Value::Instance(format!("this#{}", self.steps));
        self.invoke_on(instance.clone(), function, arguments)?;
        // The methods that nothing calls are run on the last instance.
        if self.running.is_empty() {
            self.variables.set("this", instance.clone());
        }
        Ok(instance)
    }

    fn invoke_on(
        &mut self,
        this: Value,
        function: usize,
        arguments: Vec<Argument>,
    ) -> Result<Value, Halt> {
        let outer = self.variables.swap("this", Some(this));
        let value = self.invoke(function, arguments.into_iter().map(|it| it.0).collect());
        self.variables.swap("this", outer);
        value
    }

    /// It is run where it stands.
    fn anonymous_function(&mut self) -> Result<Value, Halt> {
        if self.peek() != "{" {
            return self.expression().map(|_| Value::Unknown);
        }
        let end = self.tokens.end(self.at);
        self.block(self.at + 1..end)?;
        self.at = end + 1;
        Ok(Value::Unknown)
    }

    pub(super) fn parenthesized(&mut self) -> Result<Value, Halt> {
        Ok(self.items()?.pop().map(|item| item.0).unwrap_or_default())
    }

    /// What stands between the commas in the brackets at hand. Of `key: value`, that is the value.
    fn items(&mut self) -> Result<Vec<Argument>, Halt> {
        let (outer, end, mut items) = (self.end, self.tokens.end(self.at), Vec::new());
        (self.at, self.end) = (self.at + 1, end.min(outer));
        while self.at < self.end {
            let start = self.at;
            self.at += if self.tokens.text(start + 1) == ":" { 2 } else { 0 };
            let mut value = self.expression()?;
            while !matches!(self.peek(), "," | "") {
                let rest = self.at;
                self.expression()?;
                // TypeScript's `x!` and `x as T` leave the value as it is.
                if !matches!(self.tokens.text(rest), "!" | "as")
                    && self.tokens.text(rest - 1) != "as"
                {
                    value = Value::Unknown;
                }
                self.at = self.at.max(rest + 1);
            }
            items.extend((items.len() < MOST_ELEMENTS).then_some((value, start..self.at)));
            self.at += 1;
        }
        (self.at, self.end) = (end + 1, outer);
        Ok(items)
    }

    fn literal(&mut self, has_keys: bool) -> Result<Value, Halt> {
        let parts = self.items()?.into_iter().enumerate().map(|(index, (value, tokens))| {
            let key = self.tokens.text(tokens.start).trim_matches(['"', '\'']);
            (
                if has_keys { key.chars().take(LONGEST_TEXT).collect() } else { index.to_string() },
                value,
            )
        });
        Ok(Value::Parts(parts.collect()))
    }

    /// A name, with the members, indices and calls after it, and any assignment to it.
    fn chain(&mut self) -> Result<Value, Halt> {
        let (start, first) = (self.at, self.peek());
        // The path of a variable, until a call makes it a mere value.
        let (mut path, mut value) =
            (Some(first).filter(|it| it.len() < LONGEST_TEXT).map(String::from), Value::Unknown);
        let (mut receiver, mut member, mut owner) = ("", first, None);
        self.at += 1;
        loop {
            self.spend(1)?;
            let key = match self.peek() {
                "." | "?." if is_name(self.tokens.text(self.at + 1)) => {
                    (receiver, member) = (member, self.tokens.text(self.at + 1));
                    self.at += 2;
                    member.chars().take(LONGEST_TEXT).collect()
                }
                "[" => {
                    let open = self.at;
                    (receiver, member) = ("", "");
                    match self.parenthesized()? {
                        Value::Number(index) => index.to_string(),
                        Value::Text(key) => key,
                        _ => self.tokens.spell(open..self.at),
                    }
                }
                "(" => {
                    let arguments = self.items()?;
                    (path, value) =
                        (None, self.call(start, (receiver, owner.take()), member, arguments)?);
                    (receiver, member) = ("", "");
                    continue;
                }
                _ => break,
            };
            value = value.part(&key).cloned().unwrap_or_default();
            owner = path.filter(|it| it.len() < LONGEST_TEXT).map(|it| self.variables.resolve(it));
            path = owner.as_ref().map(|owner| format!("{owner}.{key}"));
        }
        let Some(path) = path else { return Ok(value) };
        match self.peek() {
            "=>" => {
                self.at += 1;
                self.anonymous_function()
            }
            operator @ ("=" | "+=" | "-=" | "*=" | "/=" | "|=" | "++" | "--") => {
                self.at += 1;
                let right = if matches!(operator, "++" | "--") {
                    Value::Unknown
                } else {
                    self.expression()?
                };
                let value = if operator == "=" { right } else { Value::Unknown };
                self.assign(&path, value.clone(), false);
                Ok(value)
            }
            _ => self.look_up(&path, receiver, member),
        }
    }

    fn look_up(&mut self, path: &str, receiver: &str, member: &str) -> Result<Value, Halt> {
        let is_enum = (self.outline.contexts.contains(receiver)
            && !member.starts_with(char::is_lowercase))
            || member.starts_with("GL_");
        let value = match path {
            "null" | "undefined" => Value::Null,
            "true" | "false" => Value::of_truth(path == "true"),
            _ if is_enum => {
                words::enum_value(member).map_or(Value::Unknown, |it| Value::Number(it.into()))
            }
            _ => self.variables.get(path),
        };
        // Copying a value with parts is as much work as writing it out.
        self.spend(if let Value::Parts(parts) = &value { 4 * parts.len() } else { 0 })?;
        Ok(value)
    }

    fn call(
        &mut self,
        start: usize,
        (receiver, owner): (&str, Option<String>),
        name: &str,
        arguments: Vec<Argument>,
    ) -> Result<Value, Halt> {
        if self.outline.contexts.contains(receiver) || name == "getContext" {
            return self.webgl_call(start, name, &arguments);
        }
        match (self.outline.by_name.get(name), owner) {
            (Some(&method), Some(owner)) => {
                return self.invoke_on(Value::Instance(owner), method, arguments);
            }
            (Some(&function), None) => {
                return self.invoke(function, arguments.into_iter().map(|it| it.0).collect());
            }
            (None, _) => {}
        }
        let mut values = arguments.into_iter().map(|argument| argument.0);
        if name.ends_with("Array") {
            return Ok(values
                .next()
                .filter(|it| matches!(it, Value::Parts(_)))
                .unwrap_or_default());
        }
        let numbers: Option<Vec<_>> = values.map(|value| value.number()).collect();
        let number = match (receiver, name, numbers.as_deref()) {
            ("Math", "min", Some(&[a, b])) => a.min(b),
            ("Math", "max", Some(&[a, b])) => a.max(b),
            ("Math", "floor", Some(&[a])) => a.floor(),
            ("Math", "round", Some(&[a])) => a.round(),
            _ => return Ok(Value::Unknown),
        };
        Ok(Value::Number(number))
    }
}

fn constant(token: &str) -> Value {
    match token.strip_prefix(['"', '\'', '`']) {
        Some(_) if token.len() > LONGEST_TEXT => Value::Unknown,
        Some(text) => Value::Text(text.trim_end_matches(['"', '\'', '`']).into()),
        None => {
            let number = token.parse().ok().or_else(|| words::number(token).map(f64::from));
            number.map_or(Value::Unknown, Value::Number)
        }
    }
}
