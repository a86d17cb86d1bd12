//! A run of many cases, on one executor or on several side by side.
//!
//! The cases are cut into batches that each start in a new context. The cuts depend only on the
//! number of cases, so every case meets the same state however many jobs there are.

use std::collections::BTreeMap;
use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::channel;

use super::Executor;
use super::ledger::Ledger;
use super::player::{Played, Player, StoredCase};
use crate::error::Result;
use crate::report::baseline::Baseline;
use crate::report::{CaseResult, Harm, Report, Stop};
use crate::script::{Device, Skip};

/// More would share the work more evenly, but each costs a context and its shaders.
const BATCHES: usize = 32;
const SMALLEST_BATCH: usize = 8;

pub(crate) struct Plan<'a> {
    pub(crate) device: &'a Device,
    pub(crate) baseline: &'a Baseline,
    pub(crate) cases: &'a [StoredCase],
    /// Whether these are all the cases of the suite.
    pub(crate) whole_suite: bool,
    pub(crate) jobs: usize,
    pub(crate) fail_on: Harm,
    pub(crate) fail_fast: bool,
}

/// Takes a case's number and what became of it.
type Sink<'a> = &'a mut dyn FnMut(usize, Result<Played>) -> ControlFlow<()>;

impl Plan<'_> {
    /// `tell` gets each result in the order of the cases. If the driver cannot go on, that is in the
    /// report; the only errors are those of `tell`.
    pub(crate) fn run(
        &self,
        executor: &mut dyn Executor,
        tell: &mut dyn FnMut(&CaseResult) -> Result<()>,
    ) -> Result<Report> {
        let mut ledger = Ledger::new(self.device, self.baseline);
        let (mut done, mut stop, mut told) = (0, None, Ok(()));
        let mut record = |number: usize, played: Result<Played>| {
            match played {
                Ok(played) => {
                    let result = ledger.record(&self.cases[number].0.name, played);
                    (done, told) = (number + 1, tell(result));
                    let fails = result.fails_on(self.fail_on);
                    stop = (self.fail_fast && fails).then_some(Stop::AtFirstFailure);
                }
                Err(why) => stop = Some(Stop::DriverGone(why.to_string())),
            }
            if stop.is_some() || told.is_err() { Break(()) } else { Continue(()) }
        };
        let jobs = self.jobs.min(self.cases.len().div_ceil(self.batch_size()));
        let crew: Vec<_> =
            (0..jobs).filter(|_| jobs > 1).map_while(|_| executor.another()).collect();
        let _ = match crew.is_empty() {
            true => self.work(executor, &AtomicUsize::new(0), &mut record),
            false => self.work_together(crew, &mut record),
        };
        told?;
        let unreached = self.cases[done..].iter().map(|(case, _)| case.name.clone()).collect();
        Ok(Report { fail_on: self.fail_on, ..ledger.finish(self.is_whole(), stop, unreached) })
    }

    /// Cases that this machine has no room for may be the ones that a baseline's entry is about.
    fn is_whole(&self) -> bool {
        self.whole_suite && self.cases.iter().all(|(case, _)| case.script != Err(Skip::NoRoom))
    }

    fn batch_size(&self) -> usize {
        self.cases.len().div_ceil(BATCHES).max(SMALLEST_BATCH)
    }

    /// Plays batches until none is left.
    fn work(
        &self,
        executor: &mut dyn Executor,
        next: &AtomicUsize,
        sink: Sink<'_>,
    ) -> ControlFlow<()> {
        let mut player = Player::new(executor, self.device);
        loop {
            let first = next.fetch_add(self.batch_size(), Ordering::Relaxed);
            if first >= self.cases.len() {
                return Continue(());
            }
            player.start_afresh();
            for (number, case) in self.cases.iter().enumerate().skip(first).take(self.batch_size())
            {
                let played = player.play(case);
                if self.baseline.is_flaky(&case.0.name) {
                    player.restart();
                }
                let is_gone = played.is_err();
                sink(number, played)?;
                if is_gone {
                    return Break(());
                }
            }
        }
    }

    fn work_together(
        &self,
        crew: Vec<Box<dyn Executor + Send>>,
        sink: Sink<'_>,
    ) -> ControlFlow<()> {
        let next = AtomicUsize::new(0);
        std::thread::scope(|scope| {
            let (sender, receiver) = channel();
            for mut executor in crew {
                let (sender, next) = (sender.clone(), &next);
                let mut send = move |number, played| match sender.send((number, played)) {
                    Ok(()) => Continue(()),
                    Err(_) => Break(()),
                };
                scope.spawn(move || self.work(&mut *executor, next, &mut send));
            }
            drop(sender);
            let (mut early, mut due) = (BTreeMap::new(), 0);
            for (number, played) in receiver {
                early.insert(number, played);
                while let Some(played) = early.remove(&due) {
                    sink(due, played)?;
                    due += 1;
                }
            }
            Continue(())
        })
    }
}
