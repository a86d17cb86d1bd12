//! A probe's program as a JavaScript function.

use std::collections::BTreeSet;

use super::{Code, Operand, call, string};
use crate::driver::plain::{Argument, Op, Program, REGISTERS};

#[derive(Default)]
struct Body {
    text: String,
    methods: BTreeSet<String>,
}

/// A function of the probe's first argument. It returns the output, or null if it gives up.
pub(super) fn function(program: &Program) -> Code {
    let mut body = Body::default();
    body.line(1, &format!("const r = Array({REGISTERS}).fill(0).fill(first, 0, 1);"));
    body.line(1, &format!("const output = new Uint32Array({});", program.output));
    body.line(1, "try {");
    body.ops(2, &program.steps);
    body.line(2, "return output;");
    body.line(1, "} finally {");
    body.ops(2, &program.finally);
    body.line(1, "}");
    Code {
        methods: body.methods.into_iter().collect(),
        expressions: vec![format!("(first) => {{\n{}}}", body.text)],
    }
}

impl Body {
    fn line(&mut self, depth: usize, line: &str) {
        self.text += &format!("{}{line}\n", "  ".repeat(depth));
    }

    fn ops(&mut self, depth: usize, ops: &[Op]) {
        for op in ops {
            match op {
                Op::Call(function, arguments, result) => {
                    self.call(depth, function, arguments, result.map(register));
                }
                Op::Require(index, least, most) => {
                    let test = format!("within({}, {least}, {most})", register(*index));
                    self.line(depth, &format!("if (!{test}) return null;"));
                }
                Op::Kept(key, index, steps) => {
                    let (key, register) = (string(key), register(*index));
                    self.line(depth, &format!("if (!kept.has({key})) {{"));
                    self.ops(depth + 1, steps);
                    self.line(depth + 1, &format!("kept.set({key}, {register});"));
                    self.line(depth, "}");
                    self.line(depth, &format!("{register} = kept.get({key});"));
                }
            }
        }
    }

    fn call(&mut self, depth: usize, function: &str, all: &[Argument], result: Option<String>) {
        let (arguments, result) = match all {
            [inputs @ .., Argument::Pointer(index)] if function.starts_with("glGet") => {
                (inputs, Some(register(*index)))
            }
            [inputs @ .., Argument::Output(word)] if function.starts_with("glGet") => {
                (inputs, Some(format!("output[{word}]")))
            }
            _ => (all, result),
        };
        let code = call(function, arguments.iter().map(operand).collect());
        self.methods.extend(code.methods);
        let keep = result.map(|place| format!("{place} = ")).unwrap_or_default();
        for expression in code.expressions {
            self.line(depth, &format!("{keep}{expression};"));
        }
    }
}

fn register(index: u8) -> String {
    format!("r[{index}]")
}

/// Most large numbers are enums or masks.
fn number(value: i32) -> String {
    if value < 0x200 { value.to_string() } else { format!("{value:#x}") }
}

fn operand(argument: &Argument) -> Operand {
    match argument {
        Argument::Int(value) => Operand::Value(number(*value)),
        Argument::Value(index) => Operand::Value(register(*index)),
        Argument::Sum(index, value) => {
            Operand::Value(format!("{} + {}", register(*index), number(*value)))
        }
        Argument::Pointer(index) => Operand::List(vec![register(*index)]),
        Argument::List(values) => Operand::List(values.iter().copied().map(number).collect()),
        Argument::Text(text) | Argument::Source(text) => Operand::Value(string(text)),
        Argument::Output(word) => Operand::Bytes(format!("output.buffer, {}", word * 4)),
    }
}
