//! Whole runs of the program.

use std::fs::{self, File};
use std::io::Write;
use std::process::{Command, Stdio};
use std::time::Duration;

use crate::{race, row, time};

const PROGRAM: &str = env!("CARGO_BIN_EXE_gloracle");

fn run(program: &str, arguments: &[&str], status: i32) -> Duration {
    let mut command = Command::new(program);
    command.args(arguments).stdout(Stdio::null()).stderr(Stdio::null());
    time(|| assert_eq!(command.status().expect(program).code(), Some(status), "{command:?}"))
}

pub fn gloracle(arguments: &[&str], status: i32) -> Duration {
    run(PROGRAM, arguments, status)
}

/// The time and the peak memory of `check` on `dump`, piped to it this many times.
fn check_piped(dump: &[u8], times: usize) -> (Duration, String) {
    let mut memory = String::new();
    let taken = time(|| {
        let mut child = Command::new(PROGRAM)
            .args(["check", "-"])
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .spawn()
            .unwrap();
        (0..times).for_each(|_| child.stdin.as_mut().unwrap().write_all(dump).unwrap());
        let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
        memory = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap().trim().into();
        assert!(child.wait().unwrap().success());
    });
    (taken, memory)
}

pub fn check() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| format!("{}/{name}", folder.path().display());
    let program = path("frames");
    run("cc", &["-O", "-o", &program, "benches/ratios/frames.c", "-lEGL", "-lGL"], 0);
    for (kind, calls) in
        [("frames", "of an engine"), ("storage", "of which half are storage calls")]
    {
        let (trace, text) = (path(&format!("{kind}.trace")), path(&format!("{kind}.txt")));
        run("apitrace", &["trace", "--api", "egl", "-o", &trace, &program, kind], 0);
        let dump = ["dump", "-v", &trace];
        Command::new("apitrace").args(dump).stdout(File::create(&text).unwrap()).status().unwrap();
        let times = race(5, || gloracle(&["check", &text], 0), || run("apitrace", &dump, 0));
        let work = format!("`check` of a million calls {calls}");
        row(&work, "`apitrace dump -v` prints them", times, "0.3");

        let dump = fs::read(text).unwrap();
        let [(long, its_memory), (short, memory)] = [10, 1].map(|times| check_piped(&dump, times));
        let work = format!("ten million of those, piped ({its_memory})");
        row(&work, &format!("one million ({memory})"), [long, short], "10");
    }
}

pub fn explain() {
    let call =
        "glTexImage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, 16, GL_RGBA8, 1920, 1080, GL_TRUE)";
    let times = race(300, || gloracle(&["explain", call], 0), || gloracle(&["--version"], 0));
    row("`explain` under every rulebook", "`gloracle --version`", times, "2");
}

pub fn suite() {
    let cold = |flags: &[&str]| {
        let cache = tempfile::tempdir().unwrap();
        let mut run = Command::new(env!("CARGO_BIN_EXE_gloracle"));
        run.args(["run", "--baseline", "baselines/llvmpipe.csv"]).args(flags).stdout(Stdio::null());
        run.env("MESA_SHADER_CACHE_DIR", cache.path());
        time(|| assert!(run.status().unwrap().success()))
    };
    let ([usual, one_job], budget) =
        (race(2, || cold(&[]), || cold(&["--jobs", "1"])), Duration::from_secs(30));
    row(
        "the whole suite on llvmpipe, with a cold shader cache",
        "its budget",
        [usual, budget],
        "1",
    );
    row("the same with `--jobs 1`", "its budget", [one_job, budget], "1");
}
