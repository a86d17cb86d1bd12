//! One worker process, as its parent sees it.

use std::ffi::OsString;
use std::io::{BufReader, Read};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use super::transcript::Transcript;
use super::wire::{self, Answer, Order};
use crate::error::{At, Error, Result, printable};
use crate::report::Death;

/// How often a waiting parent keeps the transcript short, and looks whether the worker lives.
const GLANCE: Duration = Duration::from_millis(100);
/// How many lines of a driver that does not start are shown.
const LAST_WORDS: usize = 6;

/// How the running executable is made a worker.
#[derive(Clone, Debug)]
pub(crate) struct Launch {
    pub(crate) arguments: Vec<OsString>,
    pub(crate) variable: Option<(&'static str, String)>,
}

pub(super) struct Worker {
    child: Child,
    orders: ChildStdin,
    answers: Receiver<Answer>,
    pub(super) transcript: Transcript,
}

impl Worker {
    pub(super) fn spawn(launch: &Launch) -> Result<Self> {
        let (transcript, printed) = Transcript::new();
        let start = |program| {
            let mut command = Command::new(program);
            command.args(&launch.arguments).envs(launch.variable.clone());
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(printed).spawn()
        };
        let mut child =
            std::env::current_exe().and_then(start).at("cannot start a worker process")?;
        let (Some(orders), Some(output)) = (child.stdin.take(), child.stdout.take()) else {
            return Err(Error::new("the worker process has no pipes"));
        };
        Ok(Self { child, orders, answers: listen(output), transcript })
    }

    /// If the worker is dead, waiting for its answer will tell.
    pub(super) fn order(&mut self, order: &Order) {
        let _ = wire::send(&mut self.orders, order);
    }

    pub(super) fn answer(&mut self, timeout: Duration) -> Result<Answer, Death> {
        let (started, mut ended) = (Instant::now(), false);
        loop {
            let left = timeout.saturating_sub(started.elapsed());
            match self.answers.recv_timeout(left.min(GLANCE)) {
                Ok(answer) => return Ok(answer),
                // A process that the driver forked may hold the pipe open after a crash.
                Err(RecvTimeoutError::Timeout) if !ended => {
                    ended = matches!(self.child.try_wait(), Ok(Some(_)));
                    if left.is_zero() && !ended {
                        return Err(Death::Timeout);
                    }
                    let _ = self.transcript.catch_up();
                }
                Err(_) => {
                    let _ = self.child.kill();
                    let status = self.child.wait().map(|status| status.to_string());
                    return Err(Death::Crash(status.unwrap_or_else(|error| error.to_string())));
                }
            }
        }
    }

    /// The answer to an order that comes before any case. The error has the driver's last words.
    pub(super) fn answer_at_start(&mut self, timeout: Duration) -> Result<Answer> {
        let mut message = match self.answer(timeout) {
            Ok(Answer::Failed(message)) => message,
            Ok(answer) => return Ok(answer),
            Err(Death::Crash(how)) => format!("crashed while starting ({how})"),
            Err(_) => "hangs while starting".into(),
        };
        message = message.lines().map(printable).collect::<Vec<_>>().join("\n");
        let printed = self.transcript.take();
        let lines: Vec<_> = printed.lines().collect();
        let last = &lines[lines.len().saturating_sub(LAST_WORDS)..];
        message.extend(last.iter().map(|line| format!("\n    | {line}")));
        Err(Error::new(message))
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// Reads on a thread, so that the caller can wait with a time limit.
fn listen(input: impl Read + Send + 'static) -> Receiver<Answer> {
    let (sender, receiver) = channel();
    std::thread::spawn(move || {
        let mut input = BufReader::with_capacity(1 << 16, input);
        if wire::skip_to_hello(&mut input) {
            while wire::receive(&mut input).is_some_and(|answer| sender.send(answer).is_ok()) {}
        }
    });
    receiver
}
