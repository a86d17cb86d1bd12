//! The commands that work with a device: `run` and `fuzz`.

use std::collections::{BTreeMap, HashSet};

use indicatif::{ProgressBar, ProgressStyle};

use super::arguments::{Format, Fuzz, Run, Session};
use super::device::Opened;
use super::{Outcome, print, print_json};
use crate::campaign::{Length, Progress};
use crate::error::Result;
use crate::report::baseline::{Baseline, ResultsFile};
use crate::report::text::count;
use crate::report::{self, Report};
use crate::run::{Filter, Runner, deqp, minimise};
use crate::script::{Case, Skip};
use crate::suite;
use crate::vector::{self, Expectation};
use crate::{Campaign, Status, files};

/// Drawn on standard error, and only if that is a terminal.
fn progress_bar(length: u64, template: &str) -> ProgressBar {
    ProgressBar::new(length).with_style(
        ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar()),
    )
}

impl Session {
    fn baseline(&self) -> Result<Baseline> {
        Ok(self.baseline.as_deref().map(Baseline::read).transpose()?.unwrap_or_default())
    }

    fn results(&self) -> Result<Option<ResultsFile>> {
        self.results.as_deref().map(ResultsFile::create).transpose()
    }

    fn show(&self, report: &Report) -> Result<()> {
        match self.output.format {
            Format::Text => print(&report.to_string()),
            Format::Json => print_json(report.json()),
        }
    }
}

type StoredCase = (Case, Vec<Expectation>);

/// The driver, and the cases to run on it with their stored sets.
fn prepare(flags: &Run, wanted: &dyn Fn(&str) -> bool) -> Result<(Opened, Vec<StoredCase>)> {
    let Session { device, driver, budget, .. } = &flags.session;
    let Some(path) = &flags.vectors else {
        let opened = driver.open(device, None)?;
        let cases = suite::generate(&opened.device, budget.memory_budget, wanted);
        return Ok((opened, cases.into_iter().map(|case| (case, Vec::new())).collect()));
    };
    let mut vectors = vector::read(path)?;
    let opened = driver.open(device, Some((&vectors.profile, vectors.rulebook)))?;
    vectors.cases.retain(|(case, _)| wanted(&case.name));
    for (case, _) in &mut vectors.cases {
        if case.script.as_ref().is_ok_and(|script| {
            script.bytes(&opened.device, budget.memory_budget) > budget.memory_budget
        }) {
            case.script = Err(Skip::OverBudget);
        }
    }
    Ok((opened, vectors.cases))
}

fn names(flags: &Run, wanted: &dyn Fn(&str) -> bool) -> Result<Vec<String>> {
    let Some(path) = &flags.vectors else { return Ok(suite::names(wanted)) };
    Ok(vector::read(path)?
        .cases
        .into_iter()
        .map(|(case, _)| case.name)
        .filter(|name| wanted(name))
        .collect())
}

pub(super) fn run(flags: &Run) -> Result<Outcome> {
    let filter = Filter(flags.filter.filter.clone());
    if flags.list {
        let names = filter.require(names(flags, &|name| filter.matches(name))?)?;
        return match flags.session.output.format {
            Format::Text => print(&(names.join("\n") + "\n")),
            Format::Json => print_json(serde_json::json!({"cases": names})),
        }
        .map(|()| Outcome::Clean);
    }
    let baseline = flags.session.baseline()?;
    let (Opened { device, mut executor, origin }, cases) =
        prepare(flags, &|name| filter.matches(name))?;
    let cases = filter.require(cases)?;
    let mut results = flags.session.results()?;
    let mut runner = Runner::new(&mut *executor, &device, &baseline);
    if flags.html.is_some() {
        runner.keep_sample_map();
    }
    let bar = progress_bar(cases.len() as u64, "{wide_bar} {pos}/{len} cases, {msg}");
    let mut failures = 0_usize;
    for (case, stored) in &cases {
        let result = runner.run(case, stored)?;
        results.iter_mut().try_for_each(|file| file.add(&result.csv()))?;
        if result.status.is_failure() || bar.position() == 0 {
            failures += usize::from(result.status.is_failure());
            bar.set_message(format!("{failures} failed"));
        }
        bar.inc(1);
    }
    bar.finish_and_clear();
    let mut report = Report {
        rulebook_origin: origin,
        ..runner.finish(filter.0.is_empty() && flags.vectors.is_none())
    };
    flags.junit.iter().try_for_each(|path| files::write(path, &report.junit()?))?;
    if flags.html.is_some() || flags.out.is_some() {
        for finding in report.findings.iter_mut().filter(|finding| finding.status().is_failure()) {
            *finding = minimise(&mut *executor, &device, finding)?;
            flags.out.iter().try_for_each(|folder| report::export(folder, &device, finding))?;
        }
    }
    flags.html.iter().try_for_each(|path| files::write(path, &report.html()))?;
    flags.session.show(&report)?;
    Ok(Outcome::clean_if(report.passed()))
}

/// deqp-runner keeps the baseline and reads the statuses, so the exit status is 0 for any of them.
pub(super) fn run_for_deqp(flags: &Run, options: &deqp::Options) -> Result<Outcome> {
    let (patterns, exact): (Vec<_>, Vec<_>) = options
        .cases
        .iter()
        .map(|name| name.to_ascii_lowercase())
        .partition(|name| name.contains('*'));
    let (patterns, listed): (_, HashSet<_>) =
        (Filter(patterns), exact.iter().map(String::as_str).collect());
    let wanted = |name: &str| {
        listed.contains(name)
            || options.cases.is_empty()
            || (!patterns.0.is_empty() && patterns.matches(name))
    };
    if options.only_list {
        return print(
            &names(flags, &wanted)?
                .iter()
                .map(|name| format!("TEST: {name}\n"))
                .collect::<String>(),
        )
        .map(|()| Outcome::Clean);
    }
    let (Opened { device, mut executor, .. }, mut cases) = prepare(flags, &wanted)?;
    let order: BTreeMap<_, _> = exact.iter().zip(0_usize..).collect();
    cases.sort_by_key(|(case, _)| order.get(&case.name).copied());
    let baseline = Baseline::default();
    let mut runner = Runner::new(&mut *executor, &device, &baseline);
    let mut log =
        format!("#sessionInfo releaseName gloracle-{}\n#beginSession\n", env!("CARGO_PKG_VERSION"));
    print(&format!("dEQP Core gloracle-{} starting..\n", env!("CARGO_PKG_VERSION")))?;
    for name in &options.cases {
        if let Some(text) = deqp::information(name, &device.profile) {
            log += &deqp::log_entry(name, Status::Pass, &text);
            print(&format!("{}\n  Pass (Pass)\n", deqp::start_line(name)))?;
        }
    }
    for (case, stored) in &cases {
        print(&(deqp::start_line(&case.name) + "\n"))?;
        let result = runner.run(case, stored)?;
        log += &deqp::log_entry(&case.name, result.status, &result.note);
        print(&(deqp::status_line(result) + "\n"))?;
    }
    options.log.iter().try_for_each(|path| files::write(path, &format!("{log}\n#endSession\n")))?;
    print("\nDONE!\n").map(|()| Outcome::Clean)
}

pub(super) fn fuzz(flags: &Fuzz) -> Result<Outcome> {
    let session = &flags.session;
    let baseline = session.baseline()?;
    let Opened { device, mut executor, origin } = session.driver.open(&session.device, None)?;
    let mut results = session.results()?;
    let mut campaign = Campaign::new(flags.seed, flags.calls.unwrap_or(0))
        .memory_budget(session.budget.memory_budget);
    let bar = match flags.seconds {
        Some(time) => {
            campaign.length = Length::Time(time);
            progress_bar(u64::MAX, "{spinner} {human_pos} calls in {elapsed} {msg}")
        }
        None => {
            progress_bar(flags.calls.unwrap_or(0), "{wide_bar} {human_pos}/{human_len} calls {msg}")
        }
    };
    let mut saved = 0_usize;
    let report = campaign.run_on(&mut *executor, &device, &baseline, &mut |progress| {
        match progress {
            Progress::Calls(calls) => bar.set_position(calls),
            Progress::Found(finding) => {
                if finding.is_new() {
                    report::export(&flags.out, &device, finding)?;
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
    let report = Report { rulebook_origin: origin, ..report };
    session.show(&report)?;
    if saved > 0 && session.output.format == Format::Text {
        print(&format!(
            "Each new finding is in {} as a trace, a vector and a C program.\n",
            flags.out.display()
        ))?;
    }
    Ok(Outcome::clean_if(report.passed()))
}
