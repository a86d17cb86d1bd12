//! `--driver browser`: in Chromium, and against a stand-in for the page that misbehaves.

mod chromium;
mod faults;
mod guards;
mod stand_in;

use std::io::{BufRead, BufReader, Read};
use std::process::{Child, ChildStderr, Command, Stdio};
use std::time::{Duration, Instant};

use crate::support::{PROGRAM, Ran};

/// The program at work. It is killed if the test fails first.
struct Started {
    child: Child,
    stderr: BufReader<ChildStderr>,
    said: String,
}

fn program(subcommand: &str, flags: &[&str]) -> Command {
    let mut command = Command::new(PROGRAM);
    command.args([subcommand, "--driver", "browser"]).args(flags);
    // No window opens on the screen of whoever runs the tests.
    command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
    command
}

impl Started {
    fn new(command: &mut Command) -> Self {
        let piped = command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = piped.spawn().unwrap();
        Self { stderr: BufReader::new(child.stderr.take().unwrap()), child, said: String::new() }
    }

    /// Reads standard error up to the next line with `text` in it.
    fn line_with(&mut self, text: &str) -> String {
        loop {
            let mut line = String::new();
            assert!(self.stderr.read_line(&mut line).unwrap() > 0, "no `{text}` in {}", self.said);
            self.said += &line;
            if line.contains(text) {
                return line.trim().into();
            }
        }
    }

    fn finish(mut self) -> Ran {
        let mut stdout = String::new();
        self.child.stdout.take().unwrap().read_to_string(&mut stdout).unwrap();
        self.stderr.read_to_string(&mut self.said).unwrap();
        Ran { status: self.child.wait().unwrap().code(), stdout, stderr: self.said.clone() }
    }
}

impl Drop for Started {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

#[track_caller]
fn wait_until(what: &str, mut holds: impl FnMut() -> bool) {
    let started = Instant::now();
    while !holds() {
        assert!(started.elapsed() < Duration::from_secs(240), "waited in vain until {what}");
        std::thread::sleep(Duration::from_millis(20));
    }
}

/// The names of the cases of a results file that have this status.
fn cases_with<'a>(results: &'a str, status: &str) -> Vec<&'a str> {
    let rows = results.lines().map(|line| line.split(',').collect::<Vec<_>>());
    rows.filter(|row| row.get(1) == Some(&status)).map(|row| row[0]).collect()
}
