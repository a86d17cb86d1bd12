//! A real driver in a process of its own, so that a crash, a hang or a lost device costs one script.
//!
//! The worker only makes calls; its parent judges.

mod process;
mod serve;
mod streams;
mod transcript;
mod wire;

use std::collections::VecDeque;
use std::ffi::OsString;
use std::time::{Duration, Instant};

use gloracle_model::Reply;

use super::executor::{Executor, Outcome};
use crate::Profile;
use crate::driver::{About, Catalogue, Offer, Opening};
use crate::error::{Error, Result};
use crate::profile::ProfileFile;
use crate::report::Death;
use crate::script::Script;
pub(crate) use process::Launch;
use process::Worker;
pub(crate) use serve::serve;
pub(crate) use wire::Request;
use wire::{Answer, Order};

pub(crate) const DEFAULT_TIMEOUT: Duration = Duration::from_secs(10);
/// Loading a driver may be slow however short the time for a case is.
const LEAST_START_TIME: Duration = Duration::from_secs(20);
/// A GPU that is being reset needs a moment. These are the waits before each try to open it again.
const RESTART_WAITS: [u64; 6] = [0, 50, 250, 1000, 2000, 4000];
/// One to find the fatal call in, and one to go on in.
const SPARES: usize = 2;
/// Fatal scripts come in runs. This many after one are played stepwise at once, which is slower but
/// spares a second worker if they die.
const WARY_SCRIPTS: u32 = 16;
const IMPATIENT_TIME: Duration = Duration::from_secs(1);

fn out_of_turn() -> Error {
    Error::new("the worker answered out of turn")
}

/// Starts workers, and asks them what needs no context that lasts.
#[derive(Clone, Debug)]
pub(crate) struct Workers {
    pub(crate) launch: Launch,
    /// For one script.
    pub(crate) timeout: Duration,
}

impl Workers {
    pub(crate) fn catalogue(&self, library: Option<OsString>) -> Result<Catalogue> {
        match self.ask(&Order::Catalogue(library)) {
            Ok((_, Answer::Catalogue(catalogue))) => Ok(catalogue),
            Ok(_) => Err(out_of_turn()),
            Err(error) if error.to_string().starts_with("no driver") => Err(error),
            Err(error) => Err(Error::new(format!("no driver: it {error}"))),
        }
    }

    pub(crate) fn offer(&self, request: Request) -> Result<Offer> {
        match self.ask(&Order::Offer(request))?.1 {
            Answer::Offer(offer) => Ok(offer),
            _ => Err(out_of_turn()),
        }
    }

    pub(crate) fn open(&self, request: Option<Request>) -> Result<(Isolated, Opening)> {
        let (worker, Answer::Opened(opening)) = self.ask(&Order::Open(request.clone()))? else {
            return Err(out_of_turn());
        };
        Ok((Isolated::new(self.clone(), request, opening.renderer.clone(), Some(worker)), opening))
    }

    fn ask(&self, order: &Order) -> Result<(Worker, Answer)> {
        let mut worker = self.start(order)?;
        let answer = worker.answer_at_start(self.start_time())?;
        Ok((worker, answer))
    }

    fn start(&self, order: &Order) -> Result<Worker> {
        let mut worker = Worker::spawn(&self.launch)?;
        worker.order(order);
        Ok(worker)
    }

    fn start_time(&self) -> Duration {
        self.timeout.max(LEAST_START_TIME)
    }
}

/// The parent's side.
pub(crate) struct Isolated {
    workers: Workers,
    request: Option<Request>,
    /// Every worker must find this one. The devices' numbers shift when one of them is gone.
    renderer: String,
    impatient: bool,
    worker: Option<Worker>,
    /// Started once a worker has died, as more will, and loading a driver takes long.
    spares: VecDeque<Worker>,
    /// The script under way, and whether it is played stepwise.
    submitted: Option<(Vec<u32>, bool)>,
    /// Whether the worker has yet to say that it has replaced its context.
    renewing: bool,
    wary_scripts: u32,
}

impl Isolated {
    fn new(
        workers: Workers,
        request: Option<Request>,
        renderer: String,
        worker: Option<Worker>,
    ) -> Self {
        let spares = VecDeque::new();
        Self {
            workers,
            request,
            renderer,
            impatient: false,
            worker,
            spares,
            submitted: None,
            renewing: false,
            wary_scripts: 0,
        }
    }

    /// A driver that dies of a format query is still run, with its sample lists unknown.
    pub(crate) fn profile(&mut self) -> Result<(Profile, About)> {
        let mut ask = |with_lists| {
            let mut worker = self.ready_worker()?;
            worker.order(&Order::Profile { with_lists });
            let Answer::Profile(json, about) = worker.answer_at_start(self.workers.start_time())?
            else {
                return Err(out_of_turn());
            };
            self.worker = Some(worker);
            let file: ProfileFile = serde_json::from_str(&json).map_err(Error::new)?;
            Ok((Profile::try_from(&file)?, about))
        };
        ask(true).or_else(|_| ask(false)).map_err(|error| error.at("no driver"))
    }

    fn start_spare(&self) -> Result<Worker> {
        self.workers.start(&Order::Open(self.request.clone()))
    }

    /// A new worker first shows that it is ready, so that its start is not held against a script.
    fn ready_worker(&mut self) -> Result<Worker> {
        let mut last = out_of_turn();
        if let Some(worker) = self.worker.take() {
            return Ok(worker);
        }
        for wait in RESTART_WAITS {
            std::thread::sleep(Duration::from_millis(wait));
            let mut worker = self.spares.pop_front().map_or_else(|| self.start_spare(), Ok)?;
            last = match worker.answer_at_start(self.workers.start_time()) {
                Ok(Answer::Opened(it)) if it.renderer == self.renderer => {
                    worker.transcript.take();
                    return Ok(worker);
                }
                Ok(Answer::Opened(it)) => Error::new(format!("is now {}", it.renderer)),
                Ok(_) => out_of_turn(),
                Err(error) => error,
            };
            self.spares.clear();
        }
        Err(Error::new(format!("the driver does not start again: the device {last}")))
    }

    fn play(&mut self, steps: Vec<u32>, renew: bool, stepwise: bool) -> Result<()> {
        self.renewing = renew && self.worker.is_some();
        let mut worker = self.ready_worker()?;
        worker.order(&Order::Play { steps, renew: self.renewing, stepwise });
        self.worker = Some(worker);
        Ok(())
    }

    /// The replies to a script, whether they come one by one or together. The inner error is why
    /// the script could not begin.
    fn outcome(&mut self, timeout: Duration) -> Result<Result<Outcome>> {
        let mut worker = self.worker.take().ok_or_else(|| Error::new("no script was submitted"))?;
        let (started, mut replies) = (Instant::now(), Vec::new());
        let outcome = loop {
            match worker.answer(timeout.saturating_sub(started.elapsed())) {
                Ok(Answer::Renewed) => self.renewing = false,
                Ok(Answer::Reply(reply)) => replies.push(reply.into()),
                Ok(Answer::Done(rest, ending)) => {
                    replies.extend(rest.into_iter().map(Reply::from));
                    break ending.outcome(replies);
                }
                Ok(Answer::Failed(why)) => return Ok(Err(Error::new(why))),
                Ok(_) => return Err(out_of_turn()),
                Err(death) => break Outcome { replies, death: Some(death), ..Outcome::default() },
            }
        };
        let printed = worker.transcript.take();
        self.worker = outcome.death.is_none().then_some(worker);
        Ok(Ok(Outcome { printed, ..outcome }))
    }

    /// Runs a fatal script again, one reply at a time, to find the call that it dies in.
    fn replies_before_death(&mut self, steps: Vec<u32>, death: &Death) -> Option<Vec<Reply>> {
        let timeout = self.timeout(*death == Death::Timeout);
        let (mut worker, mut replies) = (self.ready_worker().ok()?, Vec::new());
        worker.order(&Order::Play { steps, renew: false, stepwise: true });
        while let Ok(Answer::Reply(reply)) = worker.answer(timeout) {
            replies.push(reply.into());
        }
        Some(replies)
    }

    fn timeout(&self, impatient: bool) -> Duration {
        self.workers.timeout.min(if impatient { IMPATIENT_TIME } else { Duration::MAX })
    }
}

impl Executor for Isolated {
    fn submit(&mut self, script: &Script, renew: bool) -> Result<()> {
        let (steps, stepwise) = (wire::pack(&script.steps), self.wary_scripts > 0);
        self.wary_scripts = self.wary_scripts.saturating_sub(1);
        self.submitted = Some((steps.clone(), stepwise));
        self.play(steps, renew, stepwise)
    }

    fn collect(&mut self) -> Result<Outcome> {
        let (steps, stepwise) = self.submitted.take().unwrap_or_default();
        let timeout = self.timeout(self.impatient);
        let mut outcome = match self.outcome(timeout)? {
            Ok(outcome) if !self.renewing => outcome,
            // A process that makes no further context, or dies of that, is replaced. None of the
            // script's calls has been made, so they are not to blame.
            failed => {
                self.play(steps.clone(), false, stepwise)?;
                let death_before = failed.ok().and_then(|it| Some((it.death?, it.printed)));
                Outcome { death_before, ..self.outcome(timeout)?? }
            }
        };
        match &outcome.death {
            None => return Ok(outcome),
            // The loss of a device takes the spares' contexts too.
            Some(Death::Lost) => {
                self.spares.clear();
                return Ok(outcome);
            }
            Some(_) if stepwise => {}
            Some(death) => {
                let replies = self.replies_before_death(steps, death);
                (outcome.unplaced, outcome.replies) =
                    (replies.is_none(), replies.unwrap_or_default());
            }
        }
        self.wary_scripts = WARY_SCRIPTS;
        while self.spares.len() < SPARES {
            self.spares.push_back(self.start_spare()?);
        }
        Ok(outcome)
    }

    fn restart(&mut self) {
        self.worker = None;
    }

    fn set_impatient(&mut self, impatient: bool) {
        self.impatient = impatient;
    }

    fn another(&mut self) -> Option<Box<dyn Executor + Send>> {
        let (workers, request) = (self.workers.clone(), self.request.clone());
        Some(Box::new(Self::new(workers, request, self.renderer.clone(), self.worker.take())))
    }
}
