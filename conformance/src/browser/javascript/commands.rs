//! A script's commands as JavaScript.

use std::collections::{BTreeMap, BTreeSet};

use gloracle_model::{Command, Kind, ObjectKind, Returns};
use gloracle_spec::{Dialect, gl};

use super::{Code, Operand, call, programs};
use crate::driver::plain::Program;
use crate::driver::probes;

/// The widest pixel.
const PIXEL_BYTES: u64 = 16;
/// The most that a page is asked to allocate for one `glReadPixels`.
const MOST_BYTES_READ: u64 = 1 << 28;

/// What `getParameter` answers with an object or with null. For anything else, null is a failure.
const BINDINGS: [u32; 7] = [
    gl::RENDERBUFFER_BINDING,
    gl::DRAW_FRAMEBUFFER_BINDING,
    gl::READ_FRAMEBUFFER_BINDING,
    gl::TEXTURE_BINDING_2D,
    gl::TEXTURE_BINDING_2D_ARRAY,
    gl::TEXTURE_BINDING_3D,
    gl::TEXTURE_BINDING_CUBE_MAP,
];

/// `getParameter` takes other names too, so it cannot stand for a `glGetString` of those.
const STRINGS: [u32; 4] = [gl::VENDOR, gl::RENDERER, gl::VERSION, gl::SHADING_LANGUAGE_VERSION];

/// How enums are written.
pub(crate) enum Spelling {
    Numbers,
    /// With the value of each name that was used.
    Names(BTreeMap<String, u32>),
}

/// Writes the commands of one script, in order.
pub(crate) struct Writer {
    pub(crate) spelling: Spelling,
    generated: BTreeSet<(ObjectKind, u32)>,
}

impl Writer {
    pub(crate) fn new(spelling: Spelling) -> Self {
        Self { spelling, generated: BTreeSet::new() }
    }

    /// The program of a probe, if it has one in the dialect.
    pub(crate) fn program(command: &Command, dialect: Dialect) -> Option<Program> {
        probes::program(command, dialect)
    }

    /// The statement that makes a program `probes[place]`.
    pub(crate) fn definition(place: usize, program: &Program) -> Code {
        let Code { methods, expressions } = programs::function(program);
        Code { methods, expressions: vec![format!("probes[{place}] = {};", expressions.concat())] }
    }

    /// Runs the program that is `probes[place]`.
    pub(crate) fn probe(&mut self, place: usize, command: &Command) -> String {
        let first = self.values(command).into_iter().next().unwrap_or("0".into());
        format!("probes[{place}]({first})")
    }

    /// A call that is no probe; `None` if JavaScript has no way to say it. `names` are for the
    /// objects that it makes.
    pub(crate) fn call(&mut self, command: &Command, names: &[i32]) -> Option<Code> {
        let (function, words) = (command.function(), command.words());
        let (parameters, returns) = (function.parameters(), function.returns());
        let last = parameters.len().saturating_sub(1);
        let ends_with = |test: fn(Kind) -> bool| parameters.last().is_some_and(|it| test(it.kind));
        let counted = ends_with(Kind::is_counted);
        if (counted || returns.is_list() || matches!(returns, Returns::NewNames(_)))
            && (words[last] as i32) < 0
        {
            return None;
        }
        if matches!(*command, Command::GetString { name } if !STRINGS.contains(&name)) {
            return None;
        }
        let mut values = self.values(command);
        let list = ends_with(|kind| kind.element().is_some())
            .then(|| values.split_off(last + usize::from(counted)));
        let mut operands: Vec<_> = values.into_iter().map(Operand::Value).collect();
        operands.extend(list.map(Operand::List));
        match (*command, returns) {
            (Command::InvalidateSubFramebuffer { .. }, _) => operands[1..].rotate_right(2),
            (Command::ReadPixels { width, height, .. }, _) => {
                let [width, height] = [width, height].map(|size| size.max(0) as u64);
                let bytes = (width * height).checked_mul(PIXEL_BYTES)?;
                let bytes = Some(bytes.max(PIXEL_BYTES)).filter(|&it| it <= MOST_BYTES_READ)?;
                operands.push(Operand::Bytes(format!("new ArrayBuffer({bytes})")));
            }
            (_, Returns::Upload) => operands.push(Operand::Value("null".into())),
            (_, Returns::NewNames(kind)) => {
                self.generated.extend(names.iter().map(|&name| (kind, name as u32)));
                let places = names.iter().map(|&name| self.object(kind, name as u32));
                operands.push(Operand::List(places.collect()));
            }
            _ => {}
        }
        let mut code = call(function.name(), operands);
        if let (Some(absent), [expression]) =
            (self.no_object(command), code.expressions.as_mut_slice())
        {
            *expression += &format!(" ?? {absent}");
        }
        Some(code)
    }

    /// For a query that gives an object: what C would have where WebGL gives null.
    fn no_object(&mut self, command: &Command) -> Option<String> {
        match *command {
            // A query that failed gives null too, and then so does that for the type.
            Command::GetFramebufferAttachmentParameteriv {
                target,
                attachment,
                pname: gl::FRAMEBUFFER_ATTACHMENT_OBJECT_NAME,
            } => {
                let pname = gl::FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE;
                let query =
                    Command::GetFramebufferAttachmentParameteriv { target, attachment, pname };
                Some(format!("({} === null ? null : 0)", self.call(&query, &[])?.expressions[0]))
            }
            _ if command.function().returns().is_output() => {
                matches!(*command.words(), [pname] if BINDINGS.contains(&pname)).then(|| "0".into())
            }
            _ => None,
        }
    }

    fn values(&mut self, command: &Command) -> Vec<String> {
        let words = command.words();
        command.word_kinds().zip(words.iter()).map(|(kind, &word)| self.value(kind, word)).collect()
    }

    fn value(&mut self, kind: Kind, word: u32) -> String {
        match (kind, &mut self.spelling) {
            (Kind::Name(kind), _) => self.object(kind, word),
            (Kind::Boolean, _) => (word != 0).to_string(),
            (Kind::Float, _) => kind.spell(word).replace("inf", "Infinity"),
            (Kind::Enum, Spelling::Numbers) => word.to_string(),
            (Kind::Enum, Spelling::Names(used)) => {
                let name = kind.spell(word);
                if name.starts_with("GL_") {
                    used.insert(name.clone(), word);
                }
                name
            }
            _ => kind.spell(word),
        }
    }

    /// WebGL cannot make up a name. The nearest to that is an object of another context.
    fn object(&self, kind: ObjectKind, name: u32) -> String {
        match name {
            0 => "null".into(),
            _ if self.generated.contains(&(kind, name)) => {
                format!("{kind:?}s[{name}]").to_ascii_lowercase()
            }
            _ => format!("foreign().create{kind:?}()"),
        }
    }
}
