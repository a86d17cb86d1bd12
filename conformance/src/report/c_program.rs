//! A finding as one C file that needs only EGL, for a bug report.

use std::collections::BTreeSet;

use gloracle_model::{Answer, Command, Function, Kind, ObjectKind, Reply, Returns, allowed};
use gloracle_spec::{Dialect, registry};

use super::Finding;
use super::c_probe::{Probes, check_samples};
use super::finding::Evidence;
use super::text::join;
use crate::driver::{Opening, entry_point_name, probes};
use crate::script::Device;

/// Fills the output buffer before each query.
const UNWRITTEN: &str = "-1";

struct Program {
    dialect: Dialect,
    probes: Probes,
    /// The names that some call has given so far.
    variables: BTreeSet<(ObjectKind, u32)>,
}

pub(super) fn render(
    opening: &Opening,
    device: &Device,
    finding: &Finding,
    evidence: &Evidence,
) -> String {
    let own = device.profile.rulebook.unwrap_or(device.rulebook);
    let mut program = Program {
        dialect: device.profile.dialect(own),
        probes: Probes::default(),
        variables: BTreeSet::new(),
    };
    let (script, recording) = &**evidence;
    let mut model = device.start(script);
    let mut body = String::new();
    for (position, (command, reply)) in (1..).zip(&recording.calls) {
        body += &program.statement(command, reply);
        if position == finding.observed_at && finding.death.is_none() {
            body += &match (allowed(&model, command).answer, reply) {
                (Answer::Samples(samples), Reply::Samples(words))
                    if finding.damage().is_some_and(|it| it.wrong > 0) =>
                {
                    check_samples(&samples, words)
                }
                (answer, _) => program.verdict(command, reply, &answer, finding),
            };
        }
        model.step(command, reply);
    }
    if finding.death == Some(super::Death::Lost) {
        body += "    wrong = context_is_lost(out);\n";
    }
    let functions: BTreeSet<_> =
        recording.calls.iter().map(|(command, _)| command.function()).collect();
    let mut code = program.probes.code();
    code.extend(
        functions
            .iter()
            .filter(|function| !function.is_probe())
            .map(|&function| declaration(device.profile.dialect(own), function)),
    );
    let variables: String = program
        .variables
        .iter()
        .map(|&(kind, name)| format!("GLuint {};\n", variable(kind, name)))
        .collect();
    code += &format!(
        "\n{variables}GLuint names[65536];\nGLint out[16384];\nlong long wide[64];\nfloat position[4];\n\nint main(void) {{\n    int wrong = 0;\n    \
         make_context();\n\n{body}\n    \
         puts(wrong ? \"FAIL\" : \"PASS\");\n    return wrong;\n}}\n"
    );
    let context = super::c_opening::source(opening, device);
    format!("{}\n{context}\n{}\n{code}", heading(device, finding), enum_definitions(&code))
}

fn heading(device: &Device, finding: &Finding) -> String {
    let text = format!(
        "{}, seen on {}\n\n{}\nBuild and run: cc -o reproducer THIS_FILE.c -ldl && ./reproducer\n\
         It exits with 1 if the driver still does this, 0 if not, and 2 if it cannot run.",
        finding.name,
        device.profile.title(),
        finding.block()
    );
    // A driver's strings must not end the comment, nor open another, nor spell a trigraph.
    let text = text.replace("*/", "* /").replace("/*", "/ *").replace("??", "? ?");
    let lines: String = text
        .lines()
        .map(|line| format!(" * {line}").trim_end().trim_end_matches('\\').to_owned() + "\n")
        .collect();
    format!("/*\n{lines} */\n")
}

fn enum_definitions(code: &str) -> String {
    let words = code.split(|letter: char| !(letter.is_ascii_alphanumeric() || letter == '_'));
    let names: BTreeSet<_> = words.filter(|word| word.starts_with("GL_")).collect();
    let value = |name| registry::enum_value(name).or_else(|| crate::files::words::enum_value(name));
    names
        .into_iter()
        .filter_map(|name| Some(format!("#define {name} {:#06X}\n", value(name)?)))
        .collect()
}

fn variable(kind: ObjectKind, name: u32) -> String {
    format!("{kind:?}_{name}").to_ascii_lowercase()
}

fn declaration(dialect: Dialect, function: Function) -> String {
    let inputs = function.parameters().iter().map(|parameter| match parameter.kind {
        Kind::Enum => "GLenum",
        Kind::Int => "GLint",
        Kind::Boolean => "GLboolean",
        Kind::Bits => "GLbitfield",
        Kind::Float => "float",
        kind if kind.is_counted() => "GLint, const GLuint *",
        kind if kind.element().is_some() => "const void *",
        _ => "GLuint",
    });
    let mut inputs: Vec<_> = inputs.collect();
    if function == Function::InvalidateSubFramebuffer {
        inputs[1..].rotate_right(1);
    }
    let (result, output) = match function.returns() {
        Returns::Nothing => ("void", None),
        Returns::Value if function.name().starts_with("glIs") => ("GLboolean", None),
        Returns::Value => ("GLenum", None),
        Returns::Text => ("const char *", None),
        _ => ("void", Some("void *")),
    };
    let parameters = Some(join(inputs.into_iter().chain(output)))
        .filter(|list| !list.is_empty())
        .unwrap_or("void".into());
    format!(
        "#define {} GL({result}, \"{}\", {parameters})\n",
        function.name(),
        entry_point_name(dialect, function)
    )
}

impl Program {
    fn value(&self, kind: Kind, word: u32) -> String {
        match kind {
            Kind::Name(kind) if self.variables.contains(&(kind, word)) => variable(kind, word),
            Kind::Int | Kind::Names(_) if word == 1 << 31 => "(-2147483647 - 1)".into(),
            Kind::Name(_) | Kind::Unsigned => format!("{word}u"),
            Kind::Float if !f32::from_bits(word).is_finite() => {
                format!("((union {{ GLuint bits; float value; }}){{{word}u}}).value")
            }
            _ => kind.spell(word),
        }
    }

    fn statement(&mut self, command: &Command, reply: &Reply) -> String {
        let function = command.function();
        if function.is_probe() {
            return self.probe(command, reply);
        }
        let list = |kind, items: Vec<String>| {
            let element = match kind {
                Kind::Float => "float",
                Kind::Int => "GLint",
                _ => "GLuint",
            };
            format!("(const {element}[]){{{}}}", join(items.into_iter().chain(["0".into()])))
        };
        let arguments = command.spell_arguments(|kind, word| self.value(kind, word), list);
        let call = |output: Option<&str>| {
            format!(
                "{}({})",
                function.name(),
                join(arguments.iter().map(String::as_str).chain(output))
            )
        };
        match (function.returns(), reply) {
            (Returns::NewNames(kind), Reply::Ints(given)) => {
                self.variables.extend(given.iter().map(|&name| (kind, name as u32)));
                let keep = given.iter().enumerate().map(|(index, &name)| {
                    format!(" {} = names[{index}];", variable(kind, name as u32))
                });
                format!("    {};{}\n", call(Some("names")), keep.collect::<String>())
            }
            (Returns::NewNames(_), _) => format!("    {};\n", call(Some("names"))),
            (Returns::Value, _) => format!("    out[0] = {};\n", call(None)),
            (Returns::Text, _) => format!("    out[0] = {} ? 1 : {UNWRITTEN};\n", call(None)),
            (Returns::FloatOutput, _) => format!(
                "    position[0] = {UNWRITTEN}; {}; out[0] = position[0];\n",
                call(Some("position"))
            ),
            (Returns::BooleanOutput, Reply::Ints(_)) => {
                format!(
                    "    {};\n    for (int i = 0; i < 4; i++) out[i] = ((GLboolean *)wide)[i];\n    out[4] = {UNWRITTEN};\n",
                    call(Some("wide"))
                )
            }
            (Returns::Output, Reply::Ints(_)) => {
                format!("    memset(out, {UNWRITTEN}, sizeof out); {};\n", call(Some("out")))
            }
            (Returns::Output, _) => format!("    out[0] = {UNWRITTEN}; {};\n", call(Some("out"))),
            (Returns::BooleanOutput, _) => {
                format!("    out[0] = 0; {}; out[0] = *(GLboolean *)out;\n", call(Some("out")))
            }
            (Returns::WideOutput | Returns::WideList, _) => format!(
                "    memset(wide, {UNWRITTEN}, sizeof wide); {};\n    for (int i = 0; i < 64; i++) out[i] = wide[i];\n",
                call(Some("wide"))
            ),
            (Returns::Upload, _) => format!("    {};\n", call(Some("NULL"))),
            (Returns::List, _) => {
                format!("    memset(out, {UNWRITTEN}, sizeof out); {};\n", call(Some("out")))
            }
            (Returns::Position, _) => format!("    {};\n", call(Some("position"))),
            (Returns::Pixels, _) => format!("    {};\n", call(Some("calloc(1 << 22, 16)"))),
            _ => format!("    {};\n", call(None)),
        }
    }

    fn probe(&mut self, command: &Command, reply: &Reply) -> String {
        let Some(program) =
            probes::program(command, self.dialect).filter(|_| *reply != Reply::Unavailable)
        else {
            return String::new();
        };
        let subject = command.word_kinds().next().map(|kind| self.value(kind, command.words()[0]));
        let subject = subject
            .filter(|_| matches!(command.word_kinds().next(), Some(Kind::Name(_))))
            .unwrap_or("0".into());
        let result = match command {
            Command::FetchSample { .. } => " out[0] = words[0];",
            Command::ResolvePixel { .. } => " out[0] = *(unsigned char *)words;",
            _ => "",
        };
        format!("    out[0] = {}({subject});{result}\n", self.probes.function(command, program))
    }

    /// Holds the reply against what is allowed, or where that is no set against what was seen.
    fn verdict(
        &self,
        command: &Command,
        reply: &Reply,
        answer: &Answer,
        finding: &Finding,
    ) -> String {
        let spell = |value: i32| match command.reply_kind() {
            kind @ (Kind::Name(_) | Kind::Int) => {
                format!("(GLint){}", self.value(kind, value as u32))
            }
            _ => format!("(GLint){}", command.spell_reply(value)),
        };
        let any = |tests: Vec<String>| format!("!({})", tests.join(" || "));
        let all = |list: &str, values: &[i32]| {
            values
                .iter()
                .enumerate()
                .map(|(index, &value)| format!("(GLint){list}[{index}] == {value} && "))
                .collect::<String>()
        };
        let wrong = match (answer, reply) {
            (Answer::OneOf(values), &Reply::Int(seen)) if !values.contains(seen) => any(values
                .ranges()
                .map(|range| match range.into_inner() {
                    (min, max) if min == max => format!("out[0] == {}", spell(min)),
                    (min, i32::MAX) => format!("out[0] >= {}", spell(min)),
                    (min, max) => format!("(out[0] >= {} && out[0] <= {})", spell(min), spell(max)),
                })
                .collect()),
            (_, &Reply::Int(seen)) => format!("out[0] == {}", spell(seen)),
            (Answer::FreshNames(_), Reply::Ints(given)) => format!("{}1", all("names", given)),
            (_, Reply::Ints(seen)) => {
                format!("{}out[{}] == {UNWRITTEN}", all("out", seen), seen.len())
            }
            (_, Reply::Samples(seen)) => format!(
                "{}1",
                all("words", &seen.iter().take(256).map(|&it| it as i32).collect::<Vec<_>>())
            ),
            (_, Reply::Float(seen)) => format!("position[0] == (float){seen:?}"),
            (_, Reply::Position(seen)) => format!(
                "!memcmp(position, (const GLuint[]){{{}}}, 2 * sizeof(float))",
                join(seen.map(|it| format!("{}u", it.to_bits())))
            ),
            _ => format!("out[0] == {UNWRITTEN}"),
        };
        if let Reply::Samples(_) | Reply::Float(_) = reply {
            return format!(
                "    wrong = {wrong};\n    if (wrong) puts({:?});\n",
                format!("observed {}; allowed: {}", finding.observed, finding.allowed)
            );
        }
        let shown = match reply {
            Reply::Position(_) => "(%g, %g); allowed: %s\\n\", position[0], position[1]",
            _ if command.reply_kind() == Kind::Enum => "%#x; allowed: %s\\n\", (unsigned)out[0]",
            _ => "%d; allowed: %s\\n\", out[0]",
        };
        format!(
            "    wrong = {wrong};\n    printf(\"{} gave {shown}, {:?});\n",
            command.function().name(),
            finding.allowed
        )
    }
}
