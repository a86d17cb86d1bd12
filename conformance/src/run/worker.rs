//! A real driver in a process of its own, so that a crash or a hang costs one script.
//!
//! The worker only makes calls; its parent judges. They exchange frames over the worker's standard
//! input and output. Each frame starts with a mark, as a driver may print to the same output.

use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, Command as Process, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use gloracle_model::{Command, Function, Reply};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::executor::{Executor, Outcome, play};
use crate::error::{At, Error, Result};
use crate::profile::ProfileFile;
use crate::report::Death;
use crate::script::{Script, Step};
use crate::{Driver, Profile};

const MARK: &[u8; 8] = b"\xF7glorcl\n";
/// Loading a driver may be slow however short the time for a case is.
const LEAST_START_TIME: Duration = Duration::from_secs(20);
/// One to find the fatal call in, and one to go on in.
const SPARES: usize = 2;
/// Fatal scripts come in runs. This many after one are played stepwise at once, which is slower but
/// spares a second worker if they die.
const WARY_SCRIPTS: u32 = 16;
const IMPATIENT_TIME: Duration = Duration::from_secs(1);

#[derive(Serialize, Deserialize)]
enum Order {
    Profile {
        with_lists: bool,
    },
    /// `steps` holds for each call its function, and its words and declared names, each with a count.
    Play {
        steps: Vec<u32>,
        renew: bool,
        stepwise: bool,
    },
}

#[derive(Serialize, Deserialize)]
enum Answer {
    Profile(ProfileFile),
    /// One call's reply, in a stepwise run.
    Reply(WireReply),
    Done(Vec<WireReply>),
    Failed(String),
}

#[derive(Serialize, Deserialize)]
enum WireReply {
    None,
    Int(i32),
    Ints(Vec<i32>),
    Position([f32; 2]),
    Text(String),
    Untouched,
    Unavailable,
}

/// The same variants, from one of the two enums to the other.
macro_rules! convert {
    ($from:ident => $to:ident) => {
        impl From<$from> for $to {
            fn from(reply: $from) -> Self {
                match reply {
                    $from::Int(value) => Self::Int(value),
                    $from::Ints(values) => Self::Ints(values),
                    $from::Position(position) => Self::Position(position),
                    $from::Text(text) => Self::Text(text),
                    $from::Untouched => Self::Untouched,
                    $from::Unavailable => Self::Unavailable,
                    _ => Self::None,
                }
            }
        }
    };
}

convert!(Reply => WireReply);
convert!(WireReply => Reply);

fn pack(steps: &[Step]) -> Vec<u32> {
    let mut packed = Vec::with_capacity(steps.len() * 6);
    for step in steps {
        packed.push(step.command.function() as u32);
        for list in [&step.command.words()[..], &step.declares] {
            packed.push(list.len() as u32);
            packed.extend_from_slice(list);
        }
    }
    packed
}

fn unpack(mut packed: &[u32]) -> Option<Vec<Step>> {
    let mut steps = Vec::new();
    while let Some(&function) = packed.split_off_first() {
        let mut list =
            || packed.split_off_first().and_then(|&length| packed.split_off(..length as usize));
        let command = Command::from_words(*Function::ALL.get(function as usize)?, list()?)?;
        steps.push(Step { command, declares: list()?.to_vec() });
    }
    Some(steps)
}

fn send(out: &mut impl Write, message: &impl Serialize) -> io::Result<()> {
    let body = postcard::to_stdvec(message).map_err(io::Error::other)?;
    out.write_all(&[MARK, &(body.len() as u32).to_le_bytes()[..], &body].concat())?;
    out.flush()
}

fn receive<T: DeserializeOwned>(input: &mut impl BufRead) -> Option<T> {
    let mut line = Vec::new();
    while !line.ends_with(MARK) {
        line.clear();
        input.read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
    }
    let mut length = [0; 4];
    input.read_exact(&mut length).ok()?;
    let mut body = Vec::new();
    input.take(u32::from_le_bytes(length).into()).read_to_end(&mut body).ok()?;
    postcard::from_bytes(&body).ok()
}

/// Reads on a thread, so that the caller can wait with a time limit.
fn listen(input: impl Read + Send + 'static) -> Receiver<Answer> {
    let (sender, receiver) = channel();
    std::thread::spawn(move || {
        let mut input = BufReader::with_capacity(1 << 16, input);
        while receive(&mut input).is_some_and(|message| sender.send(message).is_ok()) {}
    });
    receiver
}

/// A worker whose driver hangs never sees its input end, and must not outlive its parent.
#[cfg(unix)]
fn end_with_parent() {
    use std::os::unix::process::parent_id;
    let parent = parent_id();
    while parent_id() == parent {
        std::thread::sleep(Duration::from_millis(200));
    }
    std::process::exit(0);
}

/// The worker's side.
pub(crate) fn serve(mut driver: Result<Box<dyn Driver>>) {
    #[cfg(unix)]
    std::thread::spawn(end_with_parent);
    let answer = |answer: &Answer| drop(send(&mut io::stdout().lock(), answer));
    let mut input = BufReader::with_capacity(1 << 16, io::stdin());
    while let Some(order) = receive(&mut input) {
        let done = driver.as_mut().map_err(|error| error.clone()).and_then(|driver| match order {
            Order::Profile { with_lists } => {
                Ok(Answer::Profile((&Profile::ask(driver, with_lists)?).into()))
            }
            Order::Play { steps, renew, stepwise } => {
                let steps = unpack(&steps)
                    .ok_or_else(|| Error::new("the worker got a script that it cannot read"))?;
                let mut replies = Vec::with_capacity(steps.len());
                let keep = |reply: Reply| {
                    if stepwise {
                        answer(&Answer::Reply(reply.into()))
                    } else {
                        replies.push(reply.into())
                    }
                };
                play(driver, &steps, renew, keep)?;
                Ok(Answer::Done(replies))
            }
        });
        answer(&done.unwrap_or_else(|error| Answer::Failed(error.to_string())));
    }
}

struct Worker {
    child: Child,
    orders: ChildStdin,
    answers: Receiver<Answer>,
}

impl Drop for Worker {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// The parent's side.
pub(crate) struct Isolated {
    arguments: Vec<std::ffi::OsString>,
    timeout: Duration,
    impatient: bool,
    worker: Option<Worker>,
    /// Started once a worker has died, as more will, and loading a driver takes long.
    spares: VecDeque<Worker>,
    /// The script under way, unless it is played stepwise and so need not be run again.
    submitted: Option<Vec<u32>>,
    wary_scripts: u32,
}

impl Isolated {
    /// Workers are this program, run with `arguments`.
    pub(crate) fn new(arguments: Vec<std::ffi::OsString>, timeout: Duration) -> Self {
        Self {
            arguments,
            timeout,
            impatient: false,
            worker: None,
            spares: VecDeque::new(),
            submitted: None,
            wary_scripts: 0,
        }
    }

    /// A driver that dies of a format query is still run, with its sample lists unknown.
    pub(crate) fn profile(&mut self) -> Result<Profile> {
        let mut last = Death::Timeout;
        for with_lists in [true, false] {
            self.order(&Order::Profile { with_lists })?;
            match self.answer(self.timeout.max(LEAST_START_TIME))? {
                Ok(Answer::Profile(file)) => return Profile::try_from(&file),
                Ok(_) => {}
                Err(death) => last = death,
            }
        }
        Err(Error::new(match last {
            Death::Crash(how) => format!("no driver: it crashed while starting ({how})"),
            Death::Timeout => "no driver: it hangs while starting".into(),
        }))
    }

    fn order(&mut self, order: &Order) -> Result<()> {
        let worker = match &mut self.worker {
            Some(worker) => worker,
            None => self
                .worker
                .insert(self.spares.pop_front().map_or_else(|| spawn(&self.arguments), Ok)?),
        };
        // If the worker is dead, waiting for its answer will tell.
        let _ = send(&mut worker.orders, order);
        Ok(())
    }

    fn answer(&mut self, timeout: Duration) -> Result<Result<Answer, Death>> {
        let mut worker = self.worker.take().ok_or_else(|| Error::new("no script was submitted"))?;
        Ok(match worker.answers.recv_timeout(timeout) {
            Ok(Answer::Failed(message)) => return Err(Error::new(message)),
            Ok(answer) => {
                self.worker = Some(worker);
                Ok(answer)
            }
            Err(RecvTimeoutError::Timeout) => Err(Death::Timeout),
            Err(RecvTimeoutError::Disconnected) => {
                let _ = worker.child.kill();
                Err(Death::Crash(
                    worker
                        .child
                        .wait()
                        .map_or_else(|error| error.to_string(), |status| status.to_string()),
                ))
            }
        })
    }

    /// A new worker first shows that it is ready, so that its start is not held against a script.
    fn ready(&mut self) -> Result<()> {
        if self.worker.is_none() {
            self.order(&Order::Play { steps: Vec::new(), renew: false, stepwise: false })?;
            self.answer(self.timeout.max(LEAST_START_TIME))?
                .map_err(|_| Error::new("the driver does not start again"))?;
        }
        Ok(())
    }

    /// The replies to a script, whether they come one by one or together.
    fn outcome(&mut self, timeout: Duration) -> Result<Outcome> {
        let (started, mut replies) = (Instant::now(), Vec::new());
        loop {
            match self.answer(timeout.saturating_sub(started.elapsed()))? {
                Ok(Answer::Reply(reply)) => replies.push(reply.into()),
                Ok(Answer::Done(rest)) => {
                    replies.extend(rest.into_iter().map(Reply::from));
                    return Ok(Outcome { replies, death: None });
                }
                Ok(_) => return Err(Error::new("the worker answered out of turn")),
                Err(death) => return Ok(Outcome { replies, death: Some(death) }),
            }
        }
    }

    /// Runs a fatal script again, one reply at a time, to find the call that it dies in.
    fn replies_before_death(&mut self, steps: Vec<u32>, death: &Death) -> Result<Vec<Reply>> {
        self.ready()?;
        self.order(&Order::Play { steps, renew: false, stepwise: true })?;
        let timeout =
            if *death == Death::Timeout { self.timeout.min(IMPATIENT_TIME) } else { self.timeout };
        let mut replies = Vec::new();
        while let Ok(Answer::Reply(reply)) = self.answer(timeout)? {
            replies.push(reply.into());
        }
        self.worker = None;
        Ok(replies)
    }
}

fn spawn(arguments: &[std::ffi::OsString]) -> Result<Worker> {
    let start = |program| {
        Process::new(program).args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()
    };
    let mut child = std::env::current_exe().and_then(start).at("cannot start a worker process")?;
    let (Some(orders), Some(output)) = (child.stdin.take(), child.stdout.take()) else {
        return Err(Error::new("the worker process has no pipes"));
    };
    Ok(Worker { child, orders, answers: listen(output) })
}

impl Executor for Isolated {
    fn submit(&mut self, script: &Script, renew: bool) -> Result<()> {
        let used = self.worker.is_some();
        self.ready()?;
        let (steps, stepwise) = (pack(&script.steps), self.wary_scripts > 0);
        self.wary_scripts = self.wary_scripts.saturating_sub(1);
        self.submitted = (!stepwise).then(|| steps.clone());
        self.order(&Order::Play { steps, renew: renew && used, stepwise })
    }

    fn collect(&mut self) -> Result<Outcome> {
        let timeout = if self.impatient { self.timeout.min(IMPATIENT_TIME) } else { self.timeout };
        let mut outcome = self.outcome(timeout)?;
        let Some(death) = &outcome.death else { return Ok(outcome) };
        if let Some(steps) = self.submitted.take() {
            outcome.replies = self.replies_before_death(steps, death)?;
        }
        self.wary_scripts = WARY_SCRIPTS;
        while self.spares.len() < SPARES {
            self.spares.push_back(spawn(&self.arguments)?);
        }
        Ok(outcome)
    }

    fn set_impatient(&mut self, impatient: bool) {
        self.impatient = impatient;
    }
}
