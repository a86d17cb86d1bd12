//! A driver that crashes, hangs or has markup in its name, and a run that is interrupted.

mod devices;
mod own_context;
mod survival;
pub mod vendor;

use std::process::{Command, Stdio};

use crate::drivers::LLVMPIPE;
use crate::support::{Folder, PROGRAM, needs_programs, run, statuses};

/// The flags that load `tests/data/unruly_egl.c`.
fn unruly(folder: &Folder) -> Option<[String; 2]> {
    (LLVMPIPE.is_here() && needs_programs(&["cc"])).then(|| {
        let library = folder.path("libEGL.so");
        let flags = [
            "-shared",
            "-fPIC",
            "-o",
            &library,
            "tests/data/unruly_egl.c",
            "-Wl,--no-as-needed",
            "-l:libEGL.so.1",
        ];
        run(Command::new("cc").args(flags), b"").exits(0);
        ["--egl-library".into(), library]
    })
}

#[test]
fn a_crash_or_a_hang_costs_one_case() {
    let folder = Folder::new();
    let Some([flag, library]) = unruly(&folder) else { return };
    let results = folder.path("results.csv");
    LLVMPIPE
        .gloracle(&[
            "run",
            &flag,
            &library,
            "--filter",
            "storage.renderbuffer.width.*",
            "--timeout",
            "3",
            "--results",
            &results,
        ])
        .exits(1);
    let (passed, others): (Vec<_>, Vec<_>) =
        statuses(&folder.read("results.csv")).into_iter().partition(|it| it.ends_with(",Pass"));
    assert_eq!(
        others,
        ["storage.renderbuffer.width.257,Crash", "storage.renderbuffer.width.65537,Timeout"]
    );
    assert!(passed.len() > 10);
}

#[test]
fn an_interrupted_run_keeps_its_results() {
    let folder = Folder::new();
    let Some(flags) = unruly(&folder) else { return };
    let results = folder.write("results.csv", "");
    let mut command = LLVMPIPE.program(PROGRAM);
    command.args([
        "run",
        "--filter",
        "storage.renderbuffer.width.*",
        "--timeout",
        "600",
        "--results",
        &results,
    ]);
    let mut child =
        command.args(flags).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    // The case after this one hangs.
    while !folder.read("results.csv").contains("257,Crash") {
        assert_eq!(child.try_wait().unwrap(), None);
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
    child.kill().and_then(|()| child.wait()).unwrap();
    assert_eq!(statuses(&folder.read("results.csv")).len(), 6);
}

#[test]
fn driver_strings_stay_text() {
    let folder = Folder::new();
    let Some([flag, library]) = unruly(&folder) else { return };
    let [html, junit, out] = ["report.html", "junit.xml", "out"].map(|it| folder.path(it));
    let ran = LLVMPIPE
        .gloracle(&[
            "run",
            &flag,
            &library,
            "--filter",
            "rule.proxy_storage_2d.valid",
            "--html",
            &html,
            "--junit",
            &junit,
            "--out",
            &out,
        ])
        .exits(1);
    assert!(
        ran.stdout.contains("<script>")
            && !ran.stdout.contains('\x1b')
            && !ran.stdout.contains("\nx,Fail")
    );
    for report in ["report.html", "junit.xml"].map(|it| folder.read(it)) {
        assert!(
            report.contains("&lt;script&gt;")
                && !report.contains("<script>")
                && !report.contains('\x1b')
        );
    }
    let source = format!("{out}/error_needs_cause.proxy.invalid_operation.c");
    run(Command::new("cc").args(["-E", "-fpreprocessed", "-P", &source]), b"")
        .exits(0)
        .stdout
        .lines()
        .for_each(|line| assert!(!line.contains("x,Fail"), "{line}"));
}
