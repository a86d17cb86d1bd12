//! Each speed target beside its baseline, measured in one run. It needs llvmpipe, apitrace and cc.
//! An argument picks the parts whose names contain it.

mod campaign;
mod deadline;
mod jobs;
mod processes;
mod samples;
mod steps;

use std::alloc::System;
use std::time::{Duration, Instant};

use stats_alloc::{INSTRUMENTED_SYSTEM, StatsAlloc};

#[global_allocator]
static HEAP: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

fn time(work: impl FnOnce()) -> Duration {
    let start = Instant::now();
    work();
    start.elapsed()
}

/// The least time of each, over rounds that take turns so that both meet the same noise.
fn race(
    rounds: u32,
    mut ours: impl FnMut() -> Duration,
    mut baseline: impl FnMut() -> Duration,
) -> [Duration; 2] {
    (0..rounds).fold([Duration::MAX; 2], |[a, b], _| [a.min(ours()), b.min(baseline())])
}

fn row(work: &str, baseline: &str, [ours, theirs]: [Duration; 2], target: &str) {
    let ratio = ours.as_secs_f64() / theirs.as_secs_f64();
    println!("| {work} | {ours:.2?} | {baseline} | {theirs:.2?} | {ratio:.2} | {target} |");
}

fn main() {
    let wanted = std::env::args().skip(1).find(|it| !it.starts_with('-')).unwrap_or_default();
    println!("| work | time | baseline | time | ratio | target |\n|---|---|---|---|---|---|");
    let parts: [(&str, fn()); 10] = [
        ("step", steps::against_the_driver),
        ("objects", steps::with_many_objects),
        ("samples", samples::against_the_driver),
        ("memory", samples::memory),
        ("check", processes::check),
        ("fuzz", campaign::against_the_bare_calls),
        ("deadline", deadline::against_each_faulty_driver),
        ("explain", processes::explain),
        ("suite", processes::suite),
        ("jobs", jobs::two_against_one),
    ];
    parts.into_iter().filter(|(name, _)| name.contains(&wanted)).for_each(|(_, part)| part());
}
