//! A probe's plain calls as a C function, and the check of the samples that it read.

use std::collections::BTreeMap;

use gloracle_model::{Command, Kind, Packing, Range, Samples};

use super::damage::wrong_samples;
use super::text::join;
use crate::driver::plain::{Argument, Op, Program, REGISTERS};

/// How many of the wrong samples a reproducer checks.
const CHECKED_SAMPLES: usize = 32;

/// The functions of a program's probes.
#[derive(Default)]
pub(super) struct Probes {
    programs: Vec<Program>,
    /// The number of the variable for each thing that a context keeps.
    kept: BTreeMap<String, usize>,
    code: String,
}

impl Probes {
    /// The name of a function that runs the program on a subject, and returns 0 if it gives up.
    pub(super) fn function(&mut self, command: &Command, program: Program) -> String {
        let number =
            self.programs.iter().position(|it| *it == program).unwrap_or(self.programs.len());
        let name = format!("probe_{}", number + 1);
        if number == self.programs.len() {
            let [steps, finally] =
                [&program.steps, &program.finally].map(|it| self.statements(it, "    "));
            let label = if steps.contains("goto done") { "done:\n" } else { "" };
            self.code += &format!(
                "\n/* {command} */\nstatic int {name}(GLuint subject) {{\n    GLint r[{REGISTERS}] = {{(GLint)subject}}, finished = 0;\n\
                 {steps}    finished = 1;\n{label}{finally}    return finished;\n}}\n"
            );
            self.programs.push(program);
        }
        name
    }

    /// The variables and the functions.
    pub(super) fn code(&self) -> String {
        match self.programs.iter().map(|it| it.output).max() {
            Some(words) => format!(
                "GLuint words[{}];\nGLint kept[{}];\n{}\n",
                words.max(1),
                self.kept.len().max(1),
                self.code
            ),
            None => String::new(),
        }
    }

    fn statements(&mut self, steps: &[Op], indent: &str) -> String {
        let statement = |step: &Op| match step {
            Op::Require(register, least, most) => format!(
                "{indent}if (r[{register}] < {least} || r[{register}] > {most}) goto done;\n"
            ),
            Op::Kept(key, register, make) => {
                let next = self.kept.len();
                let kept = format!("kept[{}]", self.kept.entry(key.clone()).or_insert(next));
                let make = self.statements(make, &format!("{indent}    "));
                format!(
                    "{indent}if (!{kept}) {{\n{make}{indent}    {kept} = r[{register}];\n{indent}}}\n{indent}r[{register}] = {kept};\n"
                )
            }
            Op::Call(function, arguments, result) => {
                let types = arguments.iter().map(|argument| match argument {
                    Argument::Int(_) if function == "glShaderSource" => "size_t",
                    Argument::Int(_) | Argument::Value(_) | Argument::Sum(..) => "GLint",
                    _ => "const void *",
                });
                let types = if arguments.is_empty() { "void".into() } else { join(types) };
                let (assignment, result) =
                    result.map_or((String::new(), "void"), |it| (format!("r[{it}] = "), "GLint"));
                format!(
                    "{indent}{assignment}GL({result}, \"{function}\", {types})({});\n",
                    join(arguments.iter().map(argument))
                )
            }
        };
        steps.iter().map(statement).collect()
    }
}

fn argument(argument: &Argument) -> String {
    let number =
        |value: i32| if value == i32::MIN { "(-2147483647 - 1)".into() } else { value.to_string() };
    match argument {
        // No size or place in a probe is this large.
        &Argument::Int(value @ 0x0B00..0x10000) if !(value as u32).is_power_of_two() => {
            Kind::Enum.spell(value as u32)
        }
        &Argument::Int(value) => number(value),
        Argument::Value(register) => format!("r[{register}]"),
        Argument::Sum(register, more) => format!("r[{register}] + {more}"),
        Argument::Pointer(register) => format!("&r[{register}]"),
        Argument::List(list) => {
            format!("(const GLint[]){{{}}}", join(list.iter().map(|&it| number(it))))
        }
        Argument::Text(text) => format!("{text:?}"),
        Argument::Source(text) => format!(
            "(const char *[]){{{}}}",
            text.split_inclusive('\n').map(|it| format!("\n        {it:?}")).collect::<String>()
        ),
        Argument::Output(word) => format!("words + {word}"),
    }
}

/// Statements that print each of the first wrong samples that is still wrong, and set `wrong`.
pub(super) fn check_samples(samples: &Samples, words: &[u32]) -> String {
    let packing = samples.packing();
    let (kind, channels) = match packing {
        Packing::Floats(count) => ("float", count),
        Packing::Ints(count) => ("GLint", count),
        Packing::Bytes => ("unsigned char", 4),
        _ => ("GLuint", packing.words()),
    };
    let mut code = format!("    {kind} seen[{channels}];\n");
    for sample in wrong_samples(samples, words, CHECKED_SAMPLES) {
        let judged = |texel: &gloracle_model::Texel| {
            texel.channels.into_iter().enumerate().take(channels).filter(|it| it.1 != Range::ANY)
        };
        let tests = sample.allowed.iter().map(|texel| {
            let within = judged(texel).map(|(channel, it)| {
                format!("seen[{channel}] >= {:?} && seen[{channel}] <= {:?} && ", it.least, it.most)
            });
            format!("({}1)", within.collect::<String>())
        });
        let spell = |it: Range| {
            if it.least == it.most {
                format!("{}", it.least)
            } else {
                format!("{:.6} to {:.6}", it.least, it.most)
            }
        };
        let allowed = sample
            .allowed
            .iter()
            .map(|texel| format!("({})", join(judged(texel).map(|it| spell(it.1)))));
        let [x, y, layer, number] = sample.at;
        code += &format!(
            "    memcpy(seen, words + {}, sizeof seen);\n    if (!({})) {{\n        wrong = 1;\n        \
             printf(\"sample {number} at ({x}, {y}) of layer {layer} is ({}); allowed: %s\\n\", {}, {:?});\n    }}\n",
            sample.word,
            tests.collect::<Vec<_>>().join(" || "),
            join((0..channels).map(|_| "%.10g")),
            join((0..channels).map(|it| format!("(double)seen[{it}]"))),
            allowed.collect::<Vec<_>>().join(" or "),
        );
    }
    code
}
