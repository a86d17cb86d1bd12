//! Captures of real programs, made by apitrace.

use std::path::Path;
use std::process::Command;

use gloracle::TraceCheck;

use crate::drivers::LLVMPIPE;
use crate::support::{Folder, gloracle, needs, needs_programs, run};

const APPLICATION: &str = "qopenglwidget.trace";

#[test]
fn a_program_that_asks_for_16_samples_gets_one_diagnosis() {
    let has_headers = Path::new("/usr/include/GL/glcorearb.h").exists();
    if !LLVMPIPE.is_here()
        || !needs_programs(&["cc", "apitrace"])
        || !needs(has_headers, "libgl-dev")
    {
        return;
    }
    let folder = Folder::new();
    let (program, trace) = (folder.path("program"), folder.path("program.trace"));
    let flags =
        ["-Wall", "-Wextra", "-Werror", "-o", &program, "examples/black_screen.c", "-lEGL", "-lGL"];
    run(Command::new("cc").args(flags), b"").exits(0);
    run(LLVMPIPE.program("apitrace").args(["trace", "--api", "egl", "-o", &trace, &program]), b"")
        .exits(0);
    let report =
        gloracle(["check", &trace, "--deny", "mistakes", "--format", "json"]).exits(1).json();
    let count = |kind: &str| report[kind].as_array().unwrap().len();
    assert_eq!(["violations", "mistakes", "risks", "warnings"].map(count), [0, 1, 0, 0]);
    let mistake = &report["mistakes"][0];
    let line = dump(trace.as_ref(), true)
        .lines()
        .nth(mistake["line"].as_u64().unwrap() as usize - 1)
        .unwrap()
        .to_owned();
    assert!(line.contains("glRenderbufferStorageMultisample"), "{line}");
    assert!(
        mistake["rule"] == "RB_SAMPLES_FORMAT"
            && mistake["fix"].as_str().unwrap().contains("clamp samples")
    );
}

fn dump(trace: &Path, verbose: bool) -> String {
    run(Command::new("apitrace").arg("dump").args(verbose.then_some("-v")).arg(trace), b"").stdout
}

/// Each line that shows the outcome of the storage call before it, changed to what is not allowed.
fn spoiled_lines(lines: &[&str]) -> Vec<(usize, String)> {
    let is_storage =
        |line: &str| line.contains("Multisample(") || line.contains("RenderbufferStorage(");
    let spoil = |index: usize| match lines[index].rsplit_once(" = ")? {
        (call, _)
            if call.ends_with("glGetError()")
                && is_storage(lines[index - 1])
                && lines[index - 2].contains("glGetError") =>
        {
            Some((index, format!("{call} = GL_STACK_OVERFLOW")))
        }
        (call, _)
            if call.contains("_RENDERBUFFER_SAMPLES, params")
                && lines[index - 4..index].iter().any(|it| is_storage(it)) =>
        {
            // Fewer than were asked for, and not the zero of a call that failed.
            let asked_for_more =
                lines[index - 4..index].iter().rfind(|it| is_storage(it))?.contains("samples = 4");
            Some((index, format!("{call} = &{})", if asked_for_more { 1 } else { -1 })))
        }
        _ => None,
    };
    (4..lines.len()).filter_map(spoil).collect()
}

#[test]
fn piglit_and_real_applications_raise_no_false_alarm() {
    let folder = std::env::var_os("GLORACLE_TRACES");
    if !needs(folder.is_some(), "GLORACLE_TRACES, the folder that .ci/record-traces fills") {
        return;
    }
    let (mut traces, mut calls, mut judged, mut caught, mut missed) = (0, 0, 0, 0, Vec::new());
    let (mut application_judged, mut mistakes) = (false, 0);
    for trace in std::fs::read_dir(crate::support::repository("").join(folder.unwrap()))
        .unwrap()
        .map(|it| it.unwrap().path())
    {
        let [terse, verbose] = [false, true].map(|verbose| dump(&trace, verbose));
        let judge = |text: &str| {
            TraceCheck::new()
                .run(text.as_bytes())
                .unwrap_or_else(|error| panic!("{trace:?}: {error}"))
        };
        for report in [judge(&terse), judge(&verbose)] {
            assert_eq!(report.violations().count(), 0, "{trace:?}\n{report}");
        }
        let report = judge(&verbose);
        // A real mistake in a test is one that the driver refused too.
        let refused_at = |line: u64| {
            let is_refusal = |text: &str| {
                text.contains("= GL_INVALID_") || text.contains("= GL_FRAMEBUFFER_INCOMPLETE")
            };
            let is_answer = |text: &&str| text.contains(" glGetError(") || is_refusal(text);
            verbose.lines().skip(line as usize - 1).find(is_answer).is_some_and(is_refusal)
        };
        assert!(report.mistakes().all(|(line, _)| refused_at(line)), "{trace:?}\n{report}");
        mistakes += report.mistakes().count();
        (traces, calls, judged) = (traces + 1, calls + report.calls(), judged + report.judged());
        let lines: Vec<_> = verbose.lines().collect();
        let spoiled_lines = spoiled_lines(&lines);
        if trace.ends_with(APPLICATION) {
            application_judged = report.judged() > 0 && !spoiled_lines.is_empty();
        }
        for (index, spoiled) in spoiled_lines.into_iter().take(5) {
            let report =
                judge(&[&lines[..index], &[&spoiled], &lines[index + 1..]].concat().join("\n"));
            // With no `glGetError` after it, a lack of memory could excuse it, so it is a warning.
            if report.violations().count() > 0 || report.to_string().contains("RB_SAMPLES_ROUNDED")
            {
                caught += 1;
            } else {
                missed.push(format!("{trace:?}: {spoiled}"));
            }
        }
    }
    println!(
        "{traces} traces, {calls} calls, {judged} storage calls judged, {mistakes} mistakes, {caught} spoiled lines caught"
    );
    assert!(missed.is_empty() && caught > 20 && judged > 1000 && mistakes > 20, "{missed:#?}");
    assert!(application_judged, "{APPLICATION} is missing, or has no storage call to judge");
}
