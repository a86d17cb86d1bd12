//! Running the program, scratch files, and skipping.

use std::ffi::OsStr;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_gloracle");

/// A path in the repository.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

pub fn read(path: &str) -> String {
    std::fs::read_to_string(repository(path)).unwrap_or_else(|error| panic!("{path}: {error}"))
}

pub struct Ran {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        let start: String = self.stdout.chars().take(6000).collect();
        assert_eq!(self.status, Some(status), "{start}{}", self.stderr);
        self
    }

    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout)
            .unwrap_or_else(|error| panic!("{error}: {}", self.stderr))
    }

    /// All that a person sees.
    pub fn screen(&self) -> String {
        format!("{}{}[exit {}]", self.stdout, self.stderr, self.status.unwrap())
    }
}

/// Runs it in the package's folder.
pub fn run(command: &mut Command, input: &[u8]) -> Ran {
    let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = piped.spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // A program that refuses its input need not read all of it.
        scope.spawn(move || stdin.write_all(input).ok());
        child.wait_with_output().unwrap()
    });
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|it| String::from_utf8_lossy(&it).into());
    Ran { status: output.status.code(), stdout, stderr }
}

pub fn gloracle(arguments: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Ran {
    run(Command::new(PROGRAM).args(arguments), b"")
}

pub fn check(trace: impl AsRef<[u8]>, flags: &[&str]) -> Ran {
    run(Command::new(PROGRAM).args(["check", "-"]).args(flags), trace.as_ref())
}

pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> String {
        self.0.path().join(name).to_str().unwrap().into()
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> String {
        std::fs::write(self.path(name), contents).unwrap();
        self.path(name)
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }
}

/// Returns `present`. If it is false the test is skipped aloud, or with `GLORACLE_NO_SKIP` fails.
pub fn needs(present: bool, what: &str) -> bool {
    if !present {
        assert!(std::env::var_os("GLORACLE_NO_SKIP").is_none(), "this test needs {what}");
        let test = std::thread::current().name().unwrap_or("a test").to_owned();
        // The test harness would swallow `eprintln!`.
        std::io::stderr()
            .write_all(format!("SKIPPED {test}: it needs {what}\n").as_bytes())
            .unwrap();
    }
    present
}

pub fn needs_programs(programs: &[&str]) -> bool {
    let path = std::env::var_os("PATH").unwrap_or_default();
    programs
        .iter()
        .all(|name| needs(std::env::split_paths(&path).any(|it| it.join(name).is_file()), name))
}

/// The `name,Status` of a results file, sorted.
pub fn statuses(results: &str) -> Vec<String> {
    let mut lines: Vec<_> =
        results.lines().map(|line| line.split(',').take(2).collect::<Vec<_>>().join(",")).collect();
    lines.sort();
    lines
}

pub fn screens(commands: &[&[&str]]) -> String {
    let screen = |arguments: &&[&str]| {
        format!("$ gloracle {}\n{}\n", arguments.join(" "), gloracle(*arguments).screen())
    };
    commands.iter().map(screen).collect::<Vec<_>>().join("\n")
}
pub const SIXTEEN: &str = "glRenderbufferStorageMultisample(GL_RENDERBUFFER, 16, GL_RGBA8, 64, 64)";
