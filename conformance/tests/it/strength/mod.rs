//! The suite and the campaign find faulty drivers, and leave legal ones alone.

mod contents;
mod faulty;
mod legal;
mod wrapper;

use std::sync::atomic::{AtomicBool, Ordering};

use gloracle::model::Function;
use gloracle::spec::Rulebook;
use gloracle::{Campaign, Choices, ModelDriver, Profile, Status, Suite};
use wrapper::{Wrapper, uneven};

const CALLS: u64 = 200_000;

/// A campaign takes seconds for each driver, so only every third is tried unless all are asked for.
fn stride() -> usize {
    if std::env::var_os("GLORACLE_ALL_FAULTS").is_some() { 1 } else { 3 }
}

fn faulty_drivers() -> impl Iterator<Item = (&'static str, Wrapper)> {
    assert!(faulty::ALL.concat().len() >= 60);
    faulty::ALL.into_iter().flatten().map(|&(name, quirk)| (name, Wrapper::new(uneven(), quirk)))
}

#[test]
fn the_suite_catches_every_faulty_driver() {
    // The families in turn, the small ones first, as one failure settles it.
    let parts = [
        &[
            "rule.*",
            "errors.*",
            "limit.*",
            "object.*",
            "parameter.*",
            "call.*",
            "position.*",
            "shader.*",
        ][..],
        &["storage.*", "contents.tex*", "contents.renderbuffer*", "framebuffer.*", "blit.*"],
        &["format.*", "history.*", "list.*", "odd.*", "read.*"],
        &["*"],
    ];
    let parts =
        parts.map(|patterns| patterns.iter().fold(Suite::new(), |suite, it| suite.filter(it)));
    let missed = faulty_drivers().filter_map(|(name, mut driver)| {
        parts.iter().all(|part| part.run(&mut driver).unwrap().passed()).then_some(name)
    });
    assert_eq!(missed.collect::<Vec<_>>(), [""; 0]);
}

fn corrupting_drivers() -> impl Iterator<Item = (&'static str, Wrapper)> {
    let all = [contents::DRAWS, contents::CLEARS, contents::TRANSFERS, contents::SHADERS].concat();
    assert!(all.len() >= 60);
    all.into_iter().map(|(name, quirk)| (name, Wrapper::new(uneven(), quirk)))
}

/// Each must be caught by a wrong sample, not by an error or a query that the wrapper upsets.
fn shows_wrong_samples(report: &gloracle::Report) -> bool {
    let rules = report.findings().iter().filter(|it| it.is_new()).filter_map(|it| it.rule());
    rules.map(|it| it.id()).any(|id| id.starts_with("CONTENTS_") || id == "TEXTURE_SIZE_SEEN")
}

#[test]
fn the_suite_catches_every_driver_that_corrupts_contents() {
    // A few formats first, as one failure settles it.
    let parts = [
        "contents.*.rgba8.*.7x5",
        "contents.*.depth24_stencil8.*.7x5",
        "contents.*.7x5",
        "contents.*",
    ];
    let missed = corrupting_drivers().filter_map(|(name, mut driver)| {
        let mut reports = parts.iter().map(|it| Suite::new().filter(it).run(&mut driver).unwrap());
        (!reports.any(|it| shows_wrong_samples(&it))).then_some(name)
    });
    assert_eq!(missed.collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn a_campaign_catches_nearly_every_driver_that_corrupts_contents() {
    let drivers = || corrupting_drivers().step_by(stride());
    let missed = drivers().filter_map(|(name, mut driver)| {
        let mut reports = [CALLS / 25, CALLS / 5, CALLS]
            .into_iter()
            .map(|it| Campaign::new(1, it).run(&mut driver).unwrap());
        (!reports.any(|it| shows_wrong_samples(&it))).then_some(name)
    });
    let missed: Vec<_> = missed.collect();
    println!("{} drivers; missed: {missed:?}", drivers().count());
    assert!(missed.len() * 7 <= drivers().count(), "{missed:#?}");
}

#[test]
fn a_campaign_catches_nearly_every_faulty_driver_with_a_short_trace() {
    let (mut all, mut missed, mut long, mut longest) = (0, Vec::new(), Vec::new(), 0);
    for (name, mut driver) in faulty_drivers().step_by(stride()) {
        // A shorter campaign is the start of a longer one.
        let mut reports = [CALLS / 10, CALLS]
            .into_iter()
            .map(|calls| Campaign::new(1, calls).run(&mut driver).unwrap());
        all += 1;
        let Some(report) = reports.find(|report| !report.passed()) else {
            missed.push(name);
            continue;
        };
        // Shrinking is bounded, so of a driver's many findings the later ones may stay long.
        let new = report.findings().iter().filter(|it| it.is_new());
        let calls = new.map(|it| it.trace().lines().count()).min().unwrap();
        longest = longest.max(calls);
        long.extend((calls > 24).then(|| format!("{name}: {calls} calls")));
    }
    println!(
        "{all} faulty drivers; each has a finding of at most {longest} calls; missed: {missed:?}"
    );
    assert!(missed.len() * 20 <= all, "{missed:#?}");
    assert!(long.is_empty(), "{}", long.join("\n"));
}

/// The contents take most of the time, so successive turns take the images of different sizes.
fn suite_with_some_contents(turn: usize) -> Suite {
    let size = ["8x8", "1x1", "67x5", "5x66", "70x67", "rgba8.*.7x5", "depth*.7x5"][turn % 7];
    let others = ('a'..='z').filter(|&it| it != 'c').map(|it| format!("{it}*"));
    let patterns =
        others.chain(["call.*".into(), "copy_tex.*".into(), format!("contents.*.{size}")]);
    patterns.fold(Suite::new(), |suite, it| suite.filter(&it))
}

#[test]
fn no_legal_driver_is_flagged() {
    assert!(legal::all().len() >= 8);
    let mut flagged = String::new();
    for (turn, (name, mut driver)) in legal::all().into_iter().enumerate() {
        let suite =
            if turn % stride() == 0 { Suite::new() } else { suite_with_some_contents(turn) };
        for report in [suite.run(&mut driver), Campaign::new(1, CALLS / 4).run(&mut driver)] {
            let report = report.unwrap();
            flagged.extend((!report.passed()).then(|| format!("== {name}\n{report}")));
        }
    }
    assert!(flagged.is_empty(), "{flagged}");
}

#[test]
fn the_built_in_driver_passes_under_every_rulebook() {
    for (seed, rulebook) in (0..).zip(Rulebook::all()) {
        let profile = Profile::load(["uneven", "lopsided"][seed as usize % 2]).unwrap();
        let mut driver = ModelDriver::new(profile, rulebook).with_choices(Choices::Seeded(seed));
        let report =
            suite_with_some_contents(seed as usize).rules(rulebook).run(&mut driver).unwrap();
        let passes = report.statuses().filter(|(_, status)| *status == Status::Pass).count();
        assert!(report.passed() && passes > 1000, "{report}");
    }
}

#[test]
fn a_driver_that_refuses_everything_gets_warnings() {
    let report = Suite::new().filter("rule.*.valid").run(&mut uneven().with_memory(0)).unwrap();
    assert!(report.statuses().any(|(_, status)| status == Status::Warn), "{report}");
}

#[test]
#[should_panic = "RB_SIZE_NOT_NEGATIVE"]
fn the_one_line_test_panics_with_the_rule() {
    gloracle::assert_conforms(Wrapper::new(uneven(), |d, c| {
        d.pass(c.renderbuffer()?.map("height", |it| it.max(0))?)
    }));
}

#[test]
fn a_campaign_says_when_wrong_samples_do_not_come_again() {
    static SPOILED: AtomicBool = AtomicBool::new(false);
    let mut driver = Wrapper::new(uneven(), |d, c| {
        let once = |_: &_| !SPOILED.swap(true, Ordering::Relaxed);
        d.pass(c.is(Function::PaintSamples).filter(once)?.with("seed", 999)?)
    });
    let report = Campaign::new(1, 2000).run(&mut driver).unwrap();
    assert!(!report.passed() && report.to_string().contains("not on a new driver"), "{report}");
}
