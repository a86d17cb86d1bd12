//! dEQP's protocol, and the real deqp-runner.

use std::process::Command;

use crate::drivers::LLVMPIPE;
use crate::isolation::vendor::{TRIGGER, Vendor, WIDTHS};
use crate::support::{Folder, PROGRAM, gloracle, needs_programs, run, statuses};

fn listed(flags: &[&str]) -> Vec<String> {
    let all = [&["--deqp-runmode=stdout-caselist"], flags].concat();
    gloracle(all).exits(0).stdout.lines().map(|line| line["TEST: ".len()..].to_owned()).collect()
}

#[test]
fn every_form_of_case_list_names_the_same_cases() {
    let plain = listed(&[
        "--deqp-case=limit.max_samples,rule.renderbuffer.valid,rule.tex_image_2d.negative_*",
    ]);
    assert!(plain.len() > 3 && plain.contains(&"limit.max_samples".into()));
    let trie = "{limit{max_samples},\n rule{renderbuffer.valid,tex_image_2d{negative_*}}}\n";
    let lines = "GROUP: limit\nTEST: limit.max_samples\n\nrule.renderbuffer.valid\r\nrule.tex_image_2d.negative_*";
    let folder = Folder::new();
    for list in [trie, lines] {
        assert_eq!(listed(&[&format!("--deqp-caselist={list}")]), plain);
        assert_eq!(listed(&["--deqp-caselist-file", &folder.write("list", list)]), plain);
    }
    assert_eq!(
        listed(&["--deqp-caselist", trie, "--deqp-exclude-case=rule.*"]),
        ["limit.max_samples"]
    );
    for (bad, why) in [
        ("{a{b}", "ends inside"),
        ("{a,,b}", "column 4"),
        ("{a{b}c}", "after a group"),
        ("{a}{b}", "column 4"),
    ] {
        let error = gloracle([format!("--deqp-caselist={bad}")]).exits(2).stderr;
        assert!(error.contains(why), "{bad}: {error}");
    }
    assert!(
        gloracle(["--deqp-case=no.such", "--driver", "model"])
            .exits(2)
            .stderr
            .contains("names no case")
    );
}

#[test]
fn a_pattern_asks_for_every_info_case() {
    let ran = gloracle(["--deqp-case=dEQP-GLES31.info.*", "--driver", "model"]).exits(0);
    for name in ["vendor", "renderer", "version", "shading_language_version", "extensions"] {
        assert!(
            ran.stdout.contains(&format!("'dEQP-GLES31.info.{name}'..\n  Pass")),
            "{}",
            ran.stdout
        );
    }
}

fn deqp_runner(folder: &Folder, flags: &[&str]) -> Command {
    let mut runner = LLVMPIPE.program("deqp-runner");
    runner.current_dir(folder.path(""));
    runner
        .args(["run", "--deqp", PROGRAM, "--caselist", "cases.txt", "--output", "runner"])
        .args(flags);
    runner
}

#[test]
fn under_deqp_runner_relative_paths_reports_and_device_checks_work() {
    let Some(vendor) = Vendor::with("chatter aborts").filter(|_| needs_programs(&["deqp-runner"]))
    else {
        return;
    };
    let folder = &vendor.folder;
    folder.write("cases.txt", gloracle(["run", "--list", "--filter", WIDTHS]).stdout);
    let ours =
        ["--", "--egl-library", "libEGL.so", "--junit", "reports/junit.xml", "--out", "found"];
    let checks =
        ["--renderer-check", "llvmpipe", "--version-check", "Mesa", "--tests-per-group", "8"];
    run(&mut deqp_runner(folder, &[&checks[..], &ours].concat()), b"").exits(1);
    let direct = statuses(&{
        vendor.run(&[], 1);
        folder.read("results.csv")
    });
    assert_eq!(statuses(&folder.read("runner/results.csv")), direct);
    assert!(folder.read(&format!("runner/{TRIGGER}.qpa")).contains("is stuck"));
    assert!(folder.read("found/crash.renderbuffer.md").contains("## Reproducer"));
    let shards = std::fs::read_dir(folder.path("reports")).unwrap();
    let junit: String =
        shards.map(|it| std::fs::read_to_string(it.unwrap().path()).unwrap()).collect();
    assert!(
        direct.iter().all(|it| junit.contains(&format!("\"{}\"", it.split(',').next().unwrap())))
    );

    // It compares the whole list, not only the extensions that the model knows.
    folder.write("extensions.txt", "GL_ARB_texture_multisample\n");
    let suite = format!(
        "[[deqp]]\ndeqp = {PROGRAM:?}\ncaselists = [\"cases.txt\"]\nextensions_check = \"extensions.txt\"\n"
    );
    let mut runner = LLVMPIPE.program("deqp-runner");
    runner.current_dir(folder.path("")).args([
        "suite",
        "--output",
        "runner",
        "--suite",
        &folder.write("suite.toml", suite),
    ]);
    let said = run(&mut runner, b"").exits(1).screen();
    assert!(
        said.contains("Unexpected: GL_ARB_vertex_array_object") && !said.contains("Missing: "),
        "{said}"
    );
}

#[test]
fn every_word_that_deqp_runner_writes_means_in_a_baseline_what_it_means_there() {
    let Some(vendor) = Vendor::with("devices aborts").filter(|_| needs_programs(&["deqp-runner"]))
    else {
        return;
    };
    let folder = &vendor.folder;
    let ours = ["--device", "3", "--filter", WIDTHS];
    let fails =
        vendor.run(&ours[..2], 1).others.into_iter().find(|it| it.ends_with(",Fail")).unwrap();
    let skips = "storage.renderbuffer.largest.max_by_max";
    let cases = [TRIGGER, fails.trim_end_matches(",Fail"), "storage.renderbuffer.width.1", skips];
    folder.write("cases.txt", cases.join("\n"));
    let words = "Pass Fail Skip Crash Flake KnownFlake Warn Missing ExpectedFail Timeout UnexpectedImprovement(Fail)";
    for word in words.split(' ') {
        let baseline = folder
            .write("baseline.csv", cases.map(|case| format!("{case},{word},0.01\n")).concat());
        let flags =
            ["--baseline", "baseline.csv", "--", "--egl-library", &vendor.library, "--device", "3"];
        run(&mut deqp_runner(folder, &flags), b"");
        let direct = [
            "run",
            "--baseline",
            &baseline,
            "--results",
            &folder.path("results.csv"),
            "--filter",
            skips,
        ];
        vendor.gloracle(&[&direct[..], &ours].concat());
        let mut direct = statuses(&folder.read("results.csv"));
        direct.retain(|line| cases.contains(&line.split(',').next().unwrap()));
        assert_eq!(
            (statuses(&folder.read("runner/results.csv")), direct.len()),
            (direct, 4),
            "{word}"
        );
    }
}

#[test]
fn what_deqp_runner_would_read_otherwise_is_taken_with_a_warning() {
    let folder = Folder::new();
    for (line, why) in [
        ("limit.max_samples,Fail # too few", "refuses a comment"),
        ("limit.max_samples,Fail\nlimit.max_samples,Fail", "listed twice"),
        ("limit.max_samples,KnownFlake", "--flakes"),
        ("# too few\nlimit.max_samples,Fail,# as it says", ""),
    ] {
        let said =
            super::run(&["--filter", "limit.*", "--baseline", &folder.write("baseline.csv", line)])
                .exits(0)
                .stderr;
        assert!(said.contains(why) && said.is_empty() == why.is_empty(), "{line}: {said}");
    }
}
