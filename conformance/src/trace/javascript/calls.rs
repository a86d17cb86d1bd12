//! From a method of a WebGL context to the C call that it stands for.

use gloracle_model::{Function, Kind, ObjectKind, Outside, Returns};
use gloracle_spec::gl;

use super::expressions::Argument;
use super::values::Value;
use super::{Halt, Runner};
use crate::files::{spelling, words};
use crate::trace::decode::inputs;
use crate::trace::sources::Guessed;
use crate::trace::syntax::{self, Call, Parsed};

/// What an expression of unknown value is taken for. Every device has these.
const SOME_SIZE: u32 = 256;
const SOME_SAMPLES: u32 = 4;
/// No command takes it, so the call counts as one whose arguments are not known.
const UNKNOWN: &str = "?";

impl Runner<'_, '_, '_> {
    /// The call's tokens are from `start` to where the runner is.
    pub(super) fn webgl_call(
        &mut self,
        start: usize,
        method: &str,
        arguments: &[Argument],
    ) -> Result<Value, Halt> {
        let tokens = start..self.at;
        let result = self.recorded_result(method)?;
        let first = arguments.first().map(|argument| &argument.0);
        let name = match (method, first) {
            ("getContext", Some(Value::Text(kind))) => {
                self.context(start, kind, arguments.get(1).map(|argument| &argument.0))?;
                return Ok(Value::Unknown);
            }
            ("getExtension", Some(Value::Text(name))) if result != Some(Value::Null) => {
                self.checker.in_browser(|identity| identity.add_extension(name));
                return Ok(Value::Unknown);
            }
            ("getParameter", _) if matches!(result, Some(Value::Text(_))) => "glGetString",
            _ => match spelling::function(method) {
                Some(name) => name,
                None => return Ok(Value::Unknown),
            },
        };
        let Some(function) = Function::named(name) else {
            let texts: Vec<_> =
                arguments.iter().map(|it| plain(&it.0).unwrap_or(UNKNOWN.into())).collect();
            self.emit(tokens, name, &texts.join(", "), None, Guessed::default())?;
            return Ok(Value::Unknown);
        };
        if let Returns::NewNames(kind) = function.returns() {
            return self.create(tokens, kind).map(|name| Value::Object(kind, name));
        }
        if let [deleted] = function.parameters()
            && let Kind::Names(kind) = deleted.kind
        {
            if let Some(&Value::Object(own, object)) = first.filter(|_| !self.is_out_of_turn)
                && own == kind
            {
                self.emit(tokens, name, &format!("1, &{object}"), None, Guessed::default())?;
            }
            return Ok(Value::Unknown);
        }
        let mut arguments = arguments.to_vec();
        // This form takes its size from a picture.
        if function == Function::TexImage2D && arguments.len() == 6 {
            let source = (Value::Unknown, arguments[5].1.clone());
            arguments.splice(3..3, [source.clone(), source, (Value::Number(0.0), 0..0)]);
        }
        let mut guessed = Guessed::default();
        let (texts, strangers) =
            self.arguments(&tokens, function, &arguments, &result, &mut guessed)?;
        let shown =
            result.as_ref().filter(|_| function.returns() != Returns::Nothing).and_then(plain);
        // It answers for many C calls, and for names that none of them takes.
        let is_open_query = method == "getParameter" && shown.is_none();
        let is_known = !is_open_query && !texts.iter().any(|text| text == UNKNOWN);
        match is_known {
            true => self.emit(tokens, name, &texts.join(", "), shown.as_deref(), guessed)?,
            false => self.emit_unknown(tokens, function, method),
        };
        strangers.into_iter().for_each(|it| self.checker.unknown(it));
        Ok(result.unwrap_or_default())
    }

    /// The arguments as a trace has them, and what to forget of objects that were made elsewhere.
    fn arguments(
        &mut self,
        call: &std::ops::Range<usize>,
        function: Function,
        given: &[Argument],
        result: &Option<Value>,
        guessed: &mut Guessed,
    ) -> Result<(Vec<String>, Vec<Outside>), Halt> {
        let (mut texts, mut strangers, mut given) =
            (Vec::new(), Vec::new(), given.iter().peekable());
        let length = |value: Option<&Value>| match value {
            Some(Value::Parts(parts)) => Some(parts.len().to_string()),
            _ => None,
        };
        for (name, kind) in inputs(function) {
            // An array knows its own length.
            let text = match (name, kind) {
                ("n", Kind::Int) => length(given.peek().map(|argument| &argument.0)),
                ("count", _) if function.returns().is_list() => {
                    // The list is whole, which a buffer with room to spare says.
                    Some(super::values::MOST_ELEMENTS.to_string())
                        .filter(|_| length(result.as_ref()).is_some())
                        .or(Some("1".into()))
                }
                _ => match (given.next(), kind) {
                    (None, _) => None,
                    (Some((Value::Object(own, name), _)), Kind::Name(kind)) if *own == kind => {
                        Some(name.to_string())
                    }
                    (Some((Value::Null, _)), Kind::Name(_)) => Some("0".into()),
                    (Some((_, tokens)), Kind::Name(kind)) => {
                        let path = self.tokens.spell(tokens.clone());
                        let object = self.create(call.clone(), kind)?;
                        self.assign(&path, Value::Object(kind, object), true);
                        // Binding makes the object, and then what it holds is forgotten.
                        match function.name().starts_with("glBind") {
                            true => strangers.push(Outside::Object(kind, object)),
                            false => self.checker.unknown(Outside::Object(kind, object)),
                        }
                        Some(object.to_string())
                    }
                    (Some((Value::Unknown, tokens)), _) => {
                        self.stand_in(name, kind, &self.tokens.spell(tokens.clone()), guessed)
                    }
                    (Some((Value::Number(number), _)), Kind::Int | Kind::Enum | Kind::Bits) => {
                        Some((*number as i64 as i32).to_string())
                    }
                    (Some((Value::Number(number), _)), Kind::Boolean) => {
                        Some(u8::from(*number != 0.0).to_string())
                    }
                    (Some((value @ Value::Parts(_), _)), _) if kind.element().is_some() => {
                        plain(value)
                    }
                    (Some((value @ Value::Number(_), _)), Kind::Float | Kind::Unsigned) => {
                        plain(value)
                    }
                    _ => None,
                },
            };
            texts.push(text.unwrap_or(UNKNOWN.into()));
        }
        Ok((texts, strangers))
    }

    fn stand_in(
        &mut self,
        name: &str,
        kind: Kind,
        text: &str,
        guessed: &mut Guessed,
    ) -> Option<String> {
        let is_corner = name.len() == 6 && (name.starts_with("src_") || name.starts_with("dst_"));
        let value = match (kind, name) {
            // A constant of an extension, or one that was imported by itself.
            (Kind::Enum | Kind::Bits, _) => {
                let name = text.rsplit('.').next().filter(|it| !it.contains(char::is_lowercase))?;
                return words::enum_value(name).map(|value| value.to_string());
            }
            (Kind::Int, "samples") => {
                guessed.samples = true;
                SOME_SAMPLES
            }
            (Kind::Int, "levels") => 1,
            (Kind::Int, _)
                if is_corner || matches!(name, "x" | "y" | "width" | "height" | "depth") =>
            {
                guessed.size = true;
                if matches!(name, "x" | "y") || name.ends_with('0') { 0 } else { SOME_SIZE }
            }
            (Kind::Float, _) => 0,
            _ => return None,
        };
        self.checker.reading().note_unknown(text);
        Some(value.to_string())
    }

    /// What the script says that a call returned: `= 1282` after it, or a comment that is just a value.
    fn recorded_result(&mut self, method: &str) -> Result<Option<Value>, Halt> {
        if self.eat("=") || self.eat("=>") {
            let start = self.at;
            let value = self.expression()?;
            let word =
                || words::enum_value(self.tokens.text(start)).filter(|_| value == Value::Unknown);
            return Ok(Some(word().map_or(value, |it| Value::Number(it.into()))));
        }
        let is_query = method.starts_with("get") || method == "checkFramebufferStatus";
        let is_compared = self.peek().starts_with(['=', '!', '<', '>']);
        let remark = self.tokens.remarks.get(&self.tokens.line(self.at - 1));
        let Some(remark) = remark.filter(|_| is_query && !is_compared) else { return Ok(None) };
        let mut parts = remark.split([' ', ':', '=', '>', '(', ')', ',', '→']).filter(|part| {
            !["", "-", "returns", "gives", "prints", "logs"].contains(&part.to_lowercase().as_str())
        });
        let word = parts.next().map(|word| word.trim_start_matches("gl."));
        let is_value = |word: &&str| !word.contains(char::is_lowercase) || word.starts_with("0x");
        let value = word.filter(is_value).and_then(|word| words::value(word).ok());
        self.checker.reading().has_remarks |= value.is_some();
        Ok(value.map(|value| Value::Number(value.into())))
    }

    fn create(&mut self, tokens: std::ops::Range<usize>, kind: ObjectKind) -> Result<u32, Halt> {
        self.objects += 1;
        let function = crate::script::calls::generate(kind, 1).function();
        self.emit(
            tokens,
            function.name(),
            &format!("1, &{}", self.objects),
            None,
            Guessed::default(),
        )?;
        Ok(self.objects)
    }

    fn context(
        &mut self,
        start: usize,
        kind: &str,
        attributes: Option<&Value>,
    ) -> Result<(), Halt> {
        let reading = self.checker.reading();
        match kind {
            "webgl" | "experimental-webgl" => reading.asks_for_version_1 = true,
            "webgl2" if !std::mem::replace(&mut reading.asks_for_version_2, true) => {
                let wish = |name| match attributes {
                    Some(Value::Unknown) => None,
                    _ => attributes.and_then(|it| it.part(name)).map_or(Some(true), Value::truth),
                };
                let (antialias, alpha) = (wish("antialias"), wish("alpha"));
                reading.assumes_antialiasing = antialias == Some(true);
                for (query, wish, amount) in
                    [(gl::SAMPLE_BUFFERS, antialias, 1), (gl::ALPHA_BITS, alpha, 8)]
                {
                    let Some(granted) = wish else { continue };
                    let arguments = format!("{query}, &{}", amount * u8::from(granted));
                    self.emit(
                        start..self.at,
                        "glGetIntegerv",
                        &arguments,
                        None,
                        Guessed::default(),
                    )?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// Takes a line such as `glGetError() = GL_NO_ERROR` among the statements.
    pub(super) fn trace_line(&mut self) -> Result<bool, Halt> {
        let (start, line) = (self.at, self.tokens.line(self.at));
        let is_first = start == 0 || self.tokens.line(start - 1) != line;
        if !is_first
            || !self.peek().starts_with("gl")
            || spelling::c_function(self.peek()).is_none()
        {
            return Ok(false);
        }
        let rest = &self.tokens.source[self.tokens.all[start].offset as usize..];
        let text = rest.lines().next().unwrap_or_default();
        self.spend(text.len())?;
        let Ok(Parsed::Call(call)) = syntax::parse(text) else { return Ok(false) };
        self.advance(start);
        self.checker.call(self.position, &call).map_err(|error| self.halt(start, error))?;
        while self.at < self.end && self.tokens.line(self.at) == line {
            self.at += 1;
        }
        Ok(true)
    }

    fn emit(
        &mut self,
        tokens: std::ops::Range<usize>,
        name: &str,
        arguments: &str,
        result: Option<&str>,
        guessed: Guessed,
    ) -> Result<(), Halt> {
        self.spend(20)?;
        self.advance(tokens.start);
        self.checker.written(self.position, &self.tokens.spell(tokens.clone()), guessed);
        let call = Call { name, arguments, result, ..Call::default() };
        self.checker.call(self.position, &call).map_err(|error| self.halt(tokens.start, error))?;
        Ok(())
    }

    fn emit_unknown(&mut self, tokens: std::ops::Range<usize>, function: Function, method: &str) {
        self.advance(tokens.start);
        self.checker.reading().has_gaps |= function.returns() == Returns::Nothing;
        self.checker.unreadable(self.position, function, method);
    }
}

/// A value as a trace has it.
fn plain(value: &Value) -> Option<String> {
    match value {
        Value::Null => Some("0".into()),
        Value::Number(number) => Some(number.to_string()),
        Value::Object(_, name) => Some(name.to_string()),
        Value::Text(text) => Some(format!("{text:?}")),
        Value::Parts(parts) => {
            let each: Option<Vec<_>> = parts.iter().map(|part| plain(&part.1)).collect();
            Some(format!("{{{}}}", each?.join(", ")))
        }
        Value::Unknown | Value::Instance(_) => None,
    }
}
