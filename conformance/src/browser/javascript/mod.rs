//! The one adapter from C-style calls to WebGL 2. It writes JavaScript, which the page runs and a
//! reproducer holds, so that the two cannot differ. `page/context.js` has all that it refers to.

mod commands;
mod programs;

pub(super) use commands::{Spelling, Writer};

/// An argument as C has it.
#[derive(Clone)]
enum Operand {
    /// A number, a string or an object.
    Value(String),
    /// A pointer to these.
    List(Vec<String>),
    /// A pointer to an `ArrayBuffer`, and perhaps a byte in it.
    Bytes(String),
}

impl Operand {
    fn expression(&self) -> String {
        match self {
            Self::Value(text) | Self::Bytes(text) => text.clone(),
            Self::List(items) => format!("[{}]", items.join(", ")),
        }
    }
}

/// What stands for one C call.
#[derive(Clone, Default)]
pub(super) struct Code {
    /// The context's methods that it calls.
    pub(super) methods: Vec<String>,
    /// One, unless the call makes or deletes a list of objects.
    pub(super) expressions: Vec<String>,
}

/// The functions that `OES_draw_buffers_indexed` has, with its suffix.
const INDEXED: [&str; 3] = ["ColorMaski", "Enablei", "Disablei"];

/// `operands` lack the pointer that a query writes to: the value is the expression's.
fn call(function: &str, mut operands: Vec<Operand>) -> Code {
    let name = function.trim_start_matches("gl").trim_end_matches("OES");
    if let Some((verb, kind)) = lifetime(name)
        && let Some(Operand::List(objects)) = operands.last()
    {
        let each = |object: &String| match verb {
            "create" => format!("{object} = gl.create{kind}()"),
            _ => format!("gl.delete{kind}({})", or_null(object)),
        };
        let expressions = objects.iter().map(each).collect();
        return Code { methods: vec![format!("{verb}{kind}")], expressions };
    }
    if let Some(Operand::Value(object)) = object_place(name).and_then(|at| operands.get_mut(at)) {
        *object = or_null(object);
    }
    adapt_pointers(name, &mut operands);
    let arguments = operands.iter().map(Operand::expression).collect::<Vec<_>>().join(", ");
    let method = method(name);
    if INDEXED.contains(&name) {
        let call =
            format!("gl.getExtension(\"OES_draw_buffers_indexed\").{method}OES({arguments})");
        return Code { methods: vec![format!("{method}OES")], expressions: vec![call] };
    }
    Code { expressions: vec![format!("gl.{method}({arguments})")], methods: vec![method] }
}

/// The methods that an extension's object has, which [`Code::methods`] may name too.
pub(super) fn methods_of_extension(extension: &str) -> impl Iterator<Item = String> {
    let has = extension == "OES_draw_buffers_indexed";
    INDEXED.iter().filter(move |_| has).map(|name| method(name) + "OES")
}

/// For a function that makes or deletes a list of objects: the verb, and the kind of one.
fn lifetime(name: &str) -> Option<(&'static str, String)> {
    let (verb, kinds) = match name.strip_prefix("Gen") {
        Some(kinds) => ("create", kinds),
        None => ("delete", name.strip_prefix("Delete")?),
    };
    Some((verb, kinds.strip_suffix('s')?.replace("Querie", "Query")))
}

/// Which argument is an object that may be absent.
fn object_place(name: &str) -> Option<usize> {
    match name {
        "UseProgram" | "BindVertexArray" | "DeleteProgram" | "DeleteShader" => Some(0),
        "BindBufferBase" | "FramebufferTextureLayer" => Some(2),
        "FramebufferRenderbuffer" | "FramebufferTexture2D" => Some(3),
        _ => name.starts_with("Bind").then_some(1),
    }
}

/// A probe's register is zero until it holds an object.
fn or_null(object: &str) -> String {
    match object {
        "0" => "null".into(),
        _ if object.starts_with("r[") => format!("{object} || null"),
        _ => object.into(),
    }
}

/// An array knows its length, and its type must be that of the pixels in it.
fn adapt_pointers(name: &str, operands: &mut Vec<Operand>) {
    let is_list = |operand: &Operand| matches!(operand, Operand::List(_));
    match (name, operands.as_mut_slice()) {
        ("ShaderSource", [shader, _, source, _]) => {
            *operands = vec![shader.clone(), source.clone()];
        }
        ("GetInternalformativ" | "GetInternalformati64v", _) => operands.truncate(3),
        (_, [.., pixel_type, Operand::Bytes(bytes)]) => {
            *bytes = format!("pixels({}, {bytes})", pixel_type.expression());
        }
        (_, [.., Operand::Value(data)]) if name.starts_with("TexImage") => *data = or_null(data),
        (_, all) if !name.starts_with("ClearBuffer") => {
            if let Some(list @ 1..) = all.iter().position(is_list) {
                operands.remove(list - 1);
            }
        }
        _ => {}
    }
}

fn method(name: &str) -> String {
    let name = match name {
        "GetIntegerv" | "GetInteger64v" | "GetFloatv" | "GetBooleanv" | "GetString" => {
            "GetParameter"
        }
        "GetIntegeri_v" | "GetInteger64i_v" | "GetBooleani_v" => "GetIndexedParameter",
        "GetInternalformativ" | "GetInternalformati64v" => "GetInternalformatParameter",
        "GetShaderiv" => "GetShaderParameter",
        "GetProgramiv" => "GetProgramParameter",
        "ClearDepthf" => "ClearDepth",
        "DepthRangef" => "DepthRange",
        _ if name.starts_with("Get") => name.trim_end_matches("iv").trim_end_matches("fv"),
        _ => name,
    };
    let (first, rest) = name.split_at(name.len().min(1));
    first.to_ascii_lowercase() + rest
}

/// A string literal that may stand inside a `<script>`.
pub(super) fn string(text: &str) -> String {
    serde_json::Value::from(text).to_string().replace('<', "\\u003c")
}
