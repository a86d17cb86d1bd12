//! A finding as one HTML file that needs nothing else, for a bug report.

use std::collections::{BTreeMap, BTreeSet};

use gloracle_model::{Answer, Command, Kind, Packing, Reply, Samples, Texel, allowed};
use gloracle_spec::Rulebook;

use super::javascript::{Spelling, Writer, string};
use super::{CONTEXT_SCRIPT, STYLE};
use crate::driver::plain::Program;
use crate::report::damage::{WrongSample, wrong_samples};
use crate::report::text::join;
use crate::report::{Finding, Reproducer, escape};
use crate::script::Device;

const VERDICT_SCRIPT: &str = include_str!("page/reproducer.js");
const CHECKED_SAMPLES: usize = 16;

/// The calls of a finding, as they are written.
struct Listing<'a> {
    device: &'a Device,
    writer: Writer,
    programs: Vec<Program>,
}

impl Listing<'_> {
    fn expressions(&mut self, command: &Command, reply: &Reply) -> Option<Vec<String>> {
        if !command.function().is_probe() {
            let names = if let Reply::Ints(names) = reply { names.as_slice() } else { &[] };
            return Some(self.writer.call(command, names)?.expressions);
        }
        let program = Writer::program(command, self.device.profile.dialect(Rulebook::WEBGL_2))?;
        let place = self.programs.iter().position(|it| *it == program).unwrap_or_else(|| {
            self.programs.push(program);
            self.programs.len() - 1
        });
        Some(vec![format!("/* {command} */ {}", self.writer.probe(place, command))])
    }
}

pub(crate) struct Html;

impl Reproducer for Html {
    fn extension(&self) -> &'static str {
        "html"
    }

    fn program(&self, device: &Device, finding: &Finding) -> String {
        reproducer(device, finding).unwrap_or_default()
    }

    fn instructions(&self, file: &str) -> String {
        format!(
            "Open `{file}` in the browser. It says FAIL (or crashes) if the browser still does \
             this, and PASS if not."
        )
    }
}

/// `None` for a finding that has no calls.
fn reproducer(device: &Device, finding: &Finding) -> Option<String> {
    let (script, recording) = finding.evidence.as_deref()?;
    let writer = Writer::new(Spelling::Names(BTreeMap::new()));
    let mut listing = Listing { device, writer, programs: Vec::new() };
    let extensions = device.profile.extensions.iter().map(|it| string(&it.name()["GL_".len()..]));
    let mut calls = format!("renewContext([{}]);\n", join(extensions));
    let mut verdict = "return { wrong: false, text: \"Every call returned.\" };\n".to_owned();
    let mut model = device.start(script);
    for (position, (command, reply)) in (1..=finding.observed_at).zip(&recording.calls) {
        let made = *reply != Reply::Unavailable || command.function().is_probe();
        let expressions = listing.expressions(command, reply).filter(|_| made).unwrap_or_default();
        if position == finding.observed_at && finding.death.is_none() {
            let value = match expressions.as_slice() {
                [only] if !command.function().name().starts_with("glGen") => only.clone(),
                all => format!("[{}]", join(all)),
            };
            verdict = match finding.samples(device) {
                Some((samples, words)) => samples_verdict(&value, &samples, words),
                None => {
                    let test = wrong_value(command, reply, &allowed(&model, command).answer);
                    format!("return gave({value}, (value) => {test});\n")
                }
            };
        } else {
            calls.extend(expressions.iter().map(|expression| format!("{expression};\n")));
        }
        model.step(command, reply);
    }
    let definitions = (listing.programs.iter().enumerate())
        .map(|(place, program)| Writer::definition(place, program).expressions.concat() + "\n");
    let enums = match &listing.writer.spelling {
        Spelling::Names(used) => {
            used.iter().map(|(name, it)| format!("const {name} = {it:#x};\n")).collect()
        }
        Spelling::Numbers => String::new(),
    };
    let supporting = enums + &definitions.collect::<String>();
    Some(page(device, finding, &(calls + &verdict), &supporting))
}

/// Holds each of the first wrong samples against its ranges.
fn samples_verdict(read: &str, samples: &Samples, words: &[u32]) -> String {
    let (kind, channels) = match samples.packing() {
        Packing::Floats(count) => ("FLOAT", count),
        Packing::Ints(count) => ("INT", count),
        Packing::Bytes => ("UNSIGNED_BYTE", 4),
        other => ("UNSIGNED_INT", other.words()),
    };
    let ranges = |texel: &Texel| {
        let each =
            texel.channels[..channels].iter().map(|it| format!("[{}, {}]", it.least, it.most));
        format!("[{}]", join(each)).replace("inf", "Infinity")
    };
    let rows: String = (wrong_samples(samples, words, CHECKED_SAMPLES).iter())
        .map(|WrongSample { at: [x, y, layer, _], word, allowed }| {
            let (at, allowed) =
                (format!("({x}, {y}) of layer {layer}"), join(allowed.iter().map(ranges)));
            format!("  {{ at: \"{at}\", word: {word}, allowed: [{allowed}] }},\n")
        })
        .collect();
    format!("return wrongSamples({read}, gl.{kind}, [\n{rows}]);\n")
}

/// Holds `value` against what is allowed, or where that is no set against what was seen.
fn wrong_value(command: &Command, reply: &Reply, answer: &Answer) -> String {
    let spell = |&number: &i32| match command.reply_kind() {
        Kind::Enum if number > 0 => format!("{number:#x}"),
        _ => number.to_string(),
    };
    match (answer, reply) {
        (_, &Reply::Int(done)) if command.function().is_probe() => {
            format!("(value !== null) === {}", done != 0)
        }
        (Answer::OneOf(values), &Reply::Int(seen)) if !values.contains(seen) => {
            let outside = values.ranges().map(|it| match it.into_inner() {
                (only @ 0.., most) if only == most => format!("value !== {}", spell(&only)),
                (least, most) => format!("!within(value, {}, {})", spell(&least), spell(&most)),
            });
            outside.reduce(|all, next| format!("{all} && {next}")).unwrap_or("true".into())
        }
        (_, Reply::Int(seen)) => format!("value !== null && (value | 0) === {}", spell(seen)),
        (_, Reply::Float(seen)) => format!("Math.fround(value) === Math.fround({seen:?})"),
        (_, Reply::Text(seen)) => format!("value === {}", string(seen)),
        (_, Reply::Ints(seen)) => {
            format!(
                "String(value?.slice(0, {})) === \"{}\"",
                seen.len(),
                join(seen).replace(' ', "")
            )
        }
        _ => "value === null || value === undefined || value.length === 0".into(),
    }
}

/// The limits that an argument is at or just above, as `reproduce` takes them.
fn limits_reached(device: &Device, finding: &Finding) -> String {
    let calls = finding.evidence.iter().flat_map(|it| &it.1.calls).map(|it| it.0);
    let amounts: BTreeSet<_> = (calls.filter(|call| !call.function().is_probe()))
        .flat_map(|call| call.word_kinds().zip(call.words().to_vec()))
        .filter_map(|(kind, word)| (kind == Kind::Int).then_some(i64::from(word)))
        .collect();
    let reached = (device.profile.limits.iter())
        .filter(|&(_, &value)| amounts.range(i64::from(value)..=i64::from(value) + 1).count() > 0);
    join(reached.map(|(limit, value)| format!("[\"{limit}\", {:#x}, {value}]", limit.pname())))
}

fn page(device: &Device, finding: &Finding, calls: &str, supporting: &str) -> String {
    let (name, seen_on) = (escape(finding.name()), escape(&device.profile.title()));
    let facts: String = (finding.block().0.iter())
        .map(|(label, value)| format!("<dt>{label}</dt><dd>{}</dd>\n", escape(value)))
        .collect();
    let limits = limits_reached(device, finding);
    let (title, shown) = (escape(&finding.title()), escape(calls));
    let calls: String = calls.lines().map(|line| format!("  {line}\n")).collect();
    format!(
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{name}</title>
<script>
"use strict";
function calls() {{
{calls}}}
</script>
<style>
{STYLE}</style>
</head>
<body>
<h1>{title}</h1>
<p id="verdict" class="known">Running. If this stays, the page hangs.</p>
<p>FAIL means that this browser does what was seen on {seen_on}:</p>
<dl>
{facts}</dl>
<pre>{shown}</pre>
<script>
{CONTEXT_SCRIPT}</script>
<script>
{VERDICT_SCRIPT}</script>
<script>
"use strict";
{supporting}reproduce(calls, [{limits}]);
</script>
</body>
</html>
"#
    )
}
