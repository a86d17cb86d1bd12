//! A real browser. Only the comparison with its baseline depends on its version.

use std::collections::BTreeMap;
use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use super::{Started, cases_with, program, wait_until};
use crate::support::{Folder, needs_programs, read, repository, run};

const BASELINE: &str = "conformance/baselines/chromium.csv";

/// A program for `--browser` that starts Chromium with more flags, and notes its process ID.
pub(super) fn chromium_with(folder: &Folder, flags: &str) -> String {
    let script =
        format!("#!/bin/sh\necho $$ >'{}'\nexec chromium \"$@\" {flags}\n", folder.path("pid"));
    // Another thread's fork may hold a file open that we wrote, which could then not be executed.
    let (source, path) = (folder.write("script", script), folder.path("browser"));
    assert!(Command::new("cp").args([&source, &path]).status().unwrap().success());
    std::fs::set_permissions(&path, PermissionsExt::from_mode(0o755)).unwrap();
    path
}

/// What each reproducer in a folder says, by its name, with `script` run before it.
pub(super) fn verdicts(reproducers: &str, script: &str) -> BTreeMap<String, String> {
    let paths = std::fs::read_dir(reproducers).unwrap().map(|entry| entry.unwrap().path());
    let pages: BTreeMap<_, _> = (paths.filter(|path| path.extension().unwrap() == "html"))
        .map(|path| {
            let page = std::fs::read_to_string(&path).unwrap();
            let script = format!("<head><script>{}</script>", script.replace("</", "<\\/"));
            (
                path.file_stem().unwrap().to_str().unwrap().to_owned(),
                page.replace("<head>", &script),
            )
        })
        // That of a hang hangs.
        .filter(|(name, _)| !name.starts_with("timeout."))
        .collect();
    let (folder, frames) = (Folder::new(), include_str!("frames.js"));
    let json = serde_json::to_string(&pages).unwrap().replace('<', "\\u003c");
    let all =
        folder.write("all.html", format!("<body><script>{frames}showVerdicts({json})</script>"));
    let mut chromium = Command::new("chromium");
    chromium
        .args(flags_for_this_machine())
        .arg(format!("--user-data-dir={}", folder.path("profile")));
    chromium.args([
        "--disable-background-networking",
        "--disable-component-update",
        "--no-first-run",
    ]);
    chromium.args(["--host-resolver-rules=MAP * ~NOTFOUND", "--virtual-time-budget=100000"]);
    let document = run(chromium.args(["--dump-dom", &all]), b"").stdout;
    let lines = document.lines().filter_map(|line| line.strip_prefix("verdict ")?.split_once(' '));
    let verdicts: BTreeMap<_, _> =
        lines.map(|(name, it)| (name.to_owned(), it.to_owned())).collect();
    assert!(verdicts.keys().eq(pages.keys()), "{verdicts:?}");
    verdicts
}

/// Those that the program says that it needs here.
fn flags_for_this_machine() -> Vec<String> {
    let said = run(&mut program("profile", &["--browser", "false"]), b"").stderr;
    let words = said.split([' ', ',']).filter(|word| word.starts_with("--"));
    words.map(String::from).collect()
}

#[test]
fn chromium_passes_a_thousand_cases_and_its_reproducers_show_the_findings() {
    if !needs_programs(&["chromium"]) {
        return;
    }
    let folder = Folder::new();
    let (results, out) = (folder.path("results"), folder.path("out"));
    let flags = ["--browser", "chromium", "--format", "json", "--results", &results, "--out", &out];
    let ran = run(program("run", &flags).arg("--baseline").arg(repository(BASELINE)), b"");
    let (report, results) = (ran.json(), folder.read("results"));
    assert_eq!(report["rules"], "webgl2");
    let passed = cases_with(&results, "Pass");
    let failed = ["Fail", "ExpectedFail"].map(|status| cases_with(&results, status)).concat();
    assert!(
        passed.len() >= 1000.max(5 * failed.len()),
        "{} pass, {} fail",
        passed.len(),
        failed.len()
    );
    assert!(passed.iter().filter(|name| name.starts_with("contents.")).count() >= 100);

    if read(BASELINE).contains(&format!("# {}\n", report["driver"].as_str().unwrap())) {
        assert_eq!(ran.status, Some(0), "{:#}\n{}", report["findings"], report["stale"]);
    }
    if !failed.is_empty() {
        let verdicts = verdicts(&out, "");
        assert!(!verdicts.is_empty() && verdicts.values().all(|it| it == "FAIL"), "{verdicts:?}");
    }
}

#[test]
fn a_browser_without_webgl_2_ends_the_run() {
    if !needs_programs(&["chromium"]) {
        return;
    }
    let folder = Folder::new();
    let browser = chromium_with(&folder, "--disable-3d-apis");
    let ran = run(&mut program("run", &["--browser", &browser]), b"").exits(2);
    assert!(ran.stderr.contains("no driver: the browser gives no WebGL 2"), "{}", ran.stderr);
}

/// Starts a run whose browser keeps its files in `folder`, and waits for the first result.
fn under_way(folder: &Folder) -> Started {
    let (browser, results) = (chromium_with(folder, ""), folder.path("results"));
    let flags = ["--browser", &browser, "--filter", "format.renderbuffer", "--results", &results];
    std::fs::create_dir(folder.path("tmp")).unwrap();
    let started = Started::new(program("run", &flags).env("TMPDIR", folder.path("tmp")));
    wait_until("a case passed", || {
        std::fs::read_to_string(&results).is_ok_and(|it| it.contains("Pass"))
    });
    started
}

fn leaves_nothing(folder: &Folder) -> bool {
    let stat = std::fs::read_to_string(format!("/proc/{}/stat", folder.read("pid").trim()));
    !stat.is_ok_and(|it| !it.contains(") Z "))
        && std::fs::read_dir(folder.path("tmp")).unwrap().count() == 0
}

#[test]
fn a_killed_browser_costs_one_case() {
    if !needs_programs(&["chromium"]) {
        return;
    }
    let folder = Folder::new();
    let started = under_way(&folder);
    let kill = format!("kill -KILL -{}", folder.read("pid"));
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    let ran = started.finish().exits(1);
    assert!(ran.stdout.contains("the browser ended, signal: 9"), "{}", ran.stdout);
    let results = folder.read("results");
    assert_eq!(cases_with(&results, "Crash").len(), 1);
    assert!(cases_with(results.split_once("Crash").unwrap().1, "Pass").len() > 20);
    assert!(leaves_nothing(&folder));
}

#[test]
fn the_browser_ends_when_gloracle_is_killed() {
    if !needs_programs(&["chromium"]) {
        return;
    }
    let folder = Folder::new();
    let started = under_way(&folder);
    assert!(!leaves_nothing(&folder));
    drop(started);
    wait_until("the browser and its profile are gone", || leaves_nothing(&folder));
}
