//! The commands that work with a device: `run` and `fuzz`.

use indicatif::{ProgressBar, ProgressStyle};

use super::arguments::{DriverKind, Format, Fuzz, Run, Session};
use super::device::Opened;
use super::{Outcome, print, print_json, warn};
use crate::campaign::Progress;
use crate::error::{At, Error, Result};
use crate::report::baseline::Baseline;
use crate::report::compare::{Comparison, StoredRun};
use crate::report::text::count;
use crate::report::{self, CaseResult, Finding, Report, ResultsFile, Stop};
use crate::run::{Filter, Plan, StoredCase, minimise};
use crate::script::Skip;
use crate::{Campaign, files, suite, vector};

/// Drawn on standard error, and only if that is a terminal.
fn progress_bar(length: u64, template: &str) -> ProgressBar {
    ProgressBar::new(length).with_style(
        ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar()),
    )
}

impl Session {
    pub(super) fn baseline(&self) -> Result<Baseline> {
        let baseline = Baseline::of_run(self.baseline.as_deref(), self.update_baseline)?;
        for path in self.baseline.iter().filter(|_| !self.update_baseline) {
            baseline.remarks().iter().for_each(|it| warn(&format!("{}: {it}", path.display())));
        }
        Ok(baseline)
    }

    fn results(&self) -> Result<Option<ResultsFile>> {
        self.results.as_deref().map(ResultsFile::create).transpose()
    }

    fn store(&self, report: &Report) -> Result<()> {
        self.json.iter().try_for_each(|path| files::write(path, &format!("{:#}\n", report.json())))
    }

    /// Prints the report, with `more` lines after its text, and updates the baseline if asked to.
    fn conclude(&self, report: &Report, baseline: &Baseline, more: &str) -> Result<Outcome> {
        let path = self
            .baseline
            .as_ref()
            .filter(|_| self.update_baseline && report.no_verdict().is_none());
        let update = path.map(|path| baseline.updated(report).at(path.display())).transpose()?;
        let mut text = format!("{report}{more}");
        if let Some((path, update)) = path.zip(update) {
            files::write(path, &update.text)?;
            text = update.changes.iter().map(|change| format!("{change}\n")).collect();
            text += &format!("{}: {}\n", path.display(), count(update.changes.len(), "change"));
        }
        match self.output.format {
            Format::Text => print(&text)?,
            Format::Json => print_json(report.json())?,
        }
        let outcome = Outcome::clean_if(report.passed() || self.update_baseline);
        report.no_verdict().map_or(Ok(outcome), |why| Err(Error::new(why)))
    }
}

impl Opened {
    /// A software renderer spends the suite compiling shaders on one core, and has no GPU that one
    /// worker could reset under the other.
    fn has_room_for_two(&self) -> bool {
        crate::driver::is_software(&self.device.profile.title())
            && std::thread::available_parallelism().is_ok_and(|cores| cores.get() > 1)
            && suite::Budget::of_machine(2) == suite::Budget::of_machine(1)
    }

    fn sign(&self, report: Report) -> Report {
        let (device, caution) = (self.which.clone(), self.caution.clone());
        Report { rulebook_origin: self.origin, device, caution, ..report }
    }
}

impl Run {
    /// The driver, and the cases to run on it.
    pub(super) fn prepare(
        &self,
        wanted: &dyn Fn(&str) -> bool,
    ) -> Result<(Opened, Vec<StoredCase>)> {
        let Session { device, driver, budget, .. } = &self.session;
        let Some(path) = &self.vectors else {
            let opened = driver.open(device, None)?;
            let budget = match (budget.memory_budget, driver.driver) {
                (Some(bytes), _) => bytes.into(),
                // Neither keeps its images in memory that is known to be this machine's.
                (None, Some(DriverKind::Model | DriverKind::Browser)) => {
                    suite::DEFAULT_BUDGET.into()
                }
                (None, _) => suite::Budget::of_machine(self.jobs.map_or(1, Into::into)),
            };
            let cases = suite::generate(&opened.device, budget, wanted);
            return Ok((opened, cases.into_iter().map(|case| (case, Vec::new())).collect()));
        };
        let budget = budget.bytes();
        let mut vectors = vector::read(path)?;
        let opened = driver.open(device, Some((&vectors.profile, vectors.rulebook)))?;
        vectors.cases.retain(|(case, _)| wanted(&case.name));
        for (case, _) in &mut vectors.cases {
            if case.script.as_ref().is_ok_and(|it| it.bytes(&opened.device, budget) > budget) {
                case.script = Err(Skip::OverBudget);
            }
        }
        Ok((opened, vectors.cases))
    }

    pub(super) fn names(&self, wanted: &dyn Fn(&str) -> bool) -> Result<Vec<String>> {
        let Some(path) = &self.vectors else { return Ok(suite::names(wanted)) };
        let names = vector::read(path)?.cases.into_iter().map(|(case, _)| case.name);
        Ok(names.filter(|name| wanted(name)).collect())
    }

    /// Runs the cases, and keeps the results file up to date. `all` is whether none was left out.
    pub(super) fn play(
        &self,
        opened: &mut Opened,
        (cases, all): (&[StoredCase], bool),
        baseline: &Baseline,
        tell: &mut dyn FnMut(&CaseResult) -> Result<()>,
    ) -> Result<Report> {
        let mut results = self.session.results()?;
        let mut add = |line: &str| results.iter_mut().try_for_each(|file| file.add(line));
        let whole_suite = all && self.vectors.is_none();
        let usual_jobs = || if whole_suite && opened.has_room_for_two() { 2 } else { 1 };
        let plan = Plan {
            device: &opened.device,
            baseline,
            cases,
            whole_suite,
            jobs: self.jobs.map_or_else(usual_jobs, Into::into),
            fail_on: self.session.fail_on,
            fail_fast: self.fail_fast,
        };
        let mut done = 0;
        let report = plan.run(&mut *opened.executor, &mut |result| {
            done += 1;
            opened.watcher.progress(done, Some(cases.len() as u64), "case");
            opened.watcher.case(result);
            add(&result.csv()).and_then(|()| tell(result))
        })?;
        if let Some(Stop::DriverGone(_)) = report.stop {
            report.unreached.iter().try_for_each(|name| add(&format!("{name},Missing,0")))?;
        }
        Ok(opened.sign(report))
    }

    /// Writes the files that were asked for.
    pub(super) fn write_reports(
        &self,
        opened: &mut Opened,
        report: &mut Report,
        earlier: Option<StoredRun>,
    ) -> Result<()> {
        self.junit.iter().try_for_each(|path| files::write(path, &report.junit()?))?;
        report.compared =
            earlier.map(|it| Comparison::of(it, StoredRun::of(report)?)).transpose()?;
        self.session.store(report)?;
        let mut can_shrink = report.no_verdict().is_none();
        let is_shown = |it: &&mut Finding| {
            (self.html.is_some() || self.out.is_some())
                && (it.status().is_failure() || it.harm() <= self.session.fail_on)
        };
        let Opened { device, executor, reproducer, which, .. } = opened;
        for finding in report.findings.iter_mut().filter(is_shown) {
            // A driver that is gone by now must not cost the reports.
            match can_shrink.then(|| minimise(&mut **executor, device, finding)) {
                Some(Ok(shrunk)) => *finding = shrunk,
                _ => can_shrink = false,
            }
            if let Some(folder) = &self.out {
                report::export(folder, (device, which.as_deref()), finding, &**reproducer)?;
            }
        }
        self.html.iter().try_for_each(|path| files::write(path, &report.html()))
    }
}

pub(super) fn run(flags: &Run) -> Result<Outcome> {
    let filter = Filter(flags.filter.filter.clone());
    if flags.list {
        let names = filter.require(flags.names(&|name| filter.matches(name))?)?;
        return match flags.session.output.format {
            Format::Text => print(&(names.join("\n") + "\n")),
            Format::Json => print_json(serde_json::json!({"cases": names})),
        }
        .map(|()| Outcome::Clean);
    }
    let baseline = flags.session.baseline()?;
    let earlier = flags.compare.as_deref().map(StoredRun::read).transpose()?;
    let (mut opened, cases) = flags.prepare(&|name| filter.matches(name))?;
    let cases = filter.require(cases)?;
    let bar = progress_bar(cases.len() as u64, "{wide_bar} {pos}/{len} cases, {msg}");
    let mut failures = 0_usize;
    let mut report =
        flags.play(&mut opened, (&cases, filter.0.is_empty()), &baseline, &mut |result| {
            if result.status.is_failure() || bar.position() == 0 {
                failures += usize::from(result.status.is_failure());
                bar.set_message(format!("{failures} failed"));
            }
            bar.inc(1);
            Ok(())
        })?;
    bar.finish_and_clear();
    flags.write_reports(&mut opened, &mut report, earlier)?;
    opened.watcher.finish(&report);
    flags.session.conclude(&report, &baseline, "")
}

pub(super) fn fuzz(flags: &Fuzz) -> Result<Outcome> {
    let session = &flags.session;
    let baseline = session.baseline()?;
    let mut opened = session.driver.open(&session.device, None)?;
    let mut results = session.results()?;
    let mut campaign =
        Campaign::new(flags.seed, flags.calls.unwrap_or(0)).memory_budget(session.budget.bytes());
    let bar = match flags.seconds {
        Some(time) => {
            campaign = campaign.lasting(time);
            progress_bar(u64::MAX, "{spinner} {human_pos} calls in {elapsed} {msg}")
        }
        None => {
            progress_bar(flags.calls.unwrap_or(0), "{wide_bar} {human_pos}/{human_len} calls {msg}")
        }
    };
    let mut saved = 0_usize;
    let Opened { device, executor, reproducer, watcher, which, .. } = &mut opened;
    let report = campaign.run_on(&mut **executor, device, &baseline, &mut |progress| {
        match progress {
            Progress::Calls(calls) => {
                bar.set_position(calls);
                watcher.progress(calls, flags.calls, "call");
            }
            Progress::Found(finding) => {
                watcher.found(finding);
                if finding.is_new() {
                    report::export(&flags.out, (device, which.as_deref()), finding, &**reproducer)?;
                    saved += 1;
                    bar.set_message(count(saved, "new finding"));
                }
                results
                    .iter_mut()
                    .try_for_each(|file| file.add(&format!("{},Fail", finding.name())))?;
            }
        }
        Ok(())
    })?;
    bar.finish_and_clear();
    let report = Report { fail_on: session.fail_on, ..opened.sign(report) };
    session.store(&report)?;
    opened.watcher.finish(&report);
    let out = flags.out.display();
    let more = format!("Each new finding is in {out}, with a bug report and a reproducer.\n");
    session.conclude(&report, &baseline, if saved > 0 { &more } else { "" })
}
