//! Wrong samples on a real driver: found, shown, reproduced, and carried by vectors.

use std::process::Command;

use serde_json::Value;

use crate::drivers::LLVMPIPE;
use crate::support::{Folder, gloracle, needs_programs, run, statuses};

fn is_scissored_blit(finding: &&Value) -> bool {
    let name = finding["name"].as_str().unwrap();
    name.contains("contents_blitted.blit.") && name.contains(".scissor")
}

#[test]
fn the_suite_shows_the_damage_of_a_scissored_blit_and_so_does_its_c_program() {
    if !LLVMPIPE.is_here() || !needs_programs(&["cc"]) {
        return;
    }
    let folder = Folder::new();
    let (out, html) = (folder.path("out"), folder.path("report.html"));
    let flags = ["--out", &out, "--html", &html, "--format", "json"];
    let filter = ["run", "--filter", "contents.blit.*.scissor.*"];
    let report = LLVMPIPE.gloracle(&[&filter[..], &flags].concat()).exits(1).json();
    let finding = report["findings"].as_array().unwrap().iter().find(is_scissored_blit).unwrap();
    let damage = finding["damage"].to_string();
    assert!(damage.contains("every sample but 0") && damage.contains("outside the scissor box"));
    assert!(folder.read("report.html").matches("data:image/png").count() >= 3);

    let (source, program) =
        (format!("{out}/{}.c", finding["name"].as_str().unwrap()), folder.path("a"));
    let mut compile = Command::new("cc");
    run(compile.args(["-Wall", "-Wextra", "-Werror", "-o", &program, &source, "-ldl"]), b"")
        .exits(0);
    assert!(run(&mut LLVMPIPE.program(&program), b"").exits(1).stdout.contains("sample 1"));
}

#[test]
fn a_campaign_finds_the_scissored_blit() {
    if !LLVMPIPE.is_here() {
        return;
    }
    // The baseline spares it the shrinking of all that is known.
    let arguments = [
        "fuzz",
        "--seed",
        "1",
        "--calls",
        "30000",
        "--baseline",
        "baselines/llvmpipe.csv",
        "--format",
        "json",
    ];
    let report = LLVMPIPE.gloracle(&arguments).exits(0).json();
    let findings = report["findings"].as_array().unwrap();
    assert!(findings.iter().any(|it| is_scissored_blit(&it)), "{findings:?}");
}

#[test]
fn the_example_runner_judges_samples_as_a_direct_run_does() {
    if !LLVMPIPE.is_here() || !needs_programs(&["python3"]) {
        return;
    }
    let folder = Folder::new();
    let (vectors, results) = (folder.path("v"), folder.path("direct.csv"));
    let filters =
        ["contents.*.scissor.*.renderbuffer.*.7x5", "contents.*.plain.rgba8ui.immutable.*.7x5"];
    let filters = filters.map(|it| ["--filter", it]).concat();
    LLVMPIPE
        .gloracle(&[&["vectors", "--driver", "egl", "--out", &vectors], &filters[..]].concat())
        .exits(0);
    LLVMPIPE.gloracle(&["run", "--vectors", &vectors, "--results", &results]).exits(1);
    let files = std::fs::read_dir(&vectors).unwrap().map(|it| it.unwrap().path());
    let files = files.filter(|it| !it.ends_with("vectors.schema.json"));
    let replayed =
        run(LLVMPIPE.program("python3").arg("examples/runner.py").args(files), b"").exits(1);
    // A runner has no warnings.
    let direct = statuses(&folder.read("direct.csv").replace(",Warn", ",Pass"));
    let replayed = statuses(&replayed.stdout);
    assert_eq!(direct.iter().zip(&replayed).filter(|(a, b)| a != b).collect::<Vec<_>>(), []);
    assert!(direct.len() == replayed.len() && direct.len() > 20);
}

/// Baselines hold these names, and a change to the design's search would rename every case.
#[test]
fn the_covering_design_keeps_its_names() {
    let names = gloracle(["run", "--list", "--filter", "contents.*"]).exits(0).stdout;
    let digest =
        names.bytes().fold(0_u64, |sum, byte| sum.wrapping_mul(257).wrapping_add(byte.into()));
    assert_eq!((names.lines().count(), digest), (1682, 13848405665135991794));
}
