//! A driver that prints, dies, or loses its context or its device.

use super::vendor::{TRIGGER, Vendor, Whole};
use crate::drivers::LLVMPIPE;
use crate::support::{Folder, gloracle, statuses};

#[track_caller]
fn costs_one_case(vendor: &Vendor, flags: &[&str], status: &str, name: &str) -> Whole {
    let whole = vendor.run(flags, 1);
    assert_eq!(whole.others, [format!("{TRIGGER},{status}")]);
    let findings = whole.report["findings"].as_array().unwrap();
    assert_eq!(findings.iter().map(|it| &it["name"]).collect::<Vec<_>>(), [name]);
    assert_eq!(findings[0]["harm"], "crash");
    whole
}

#[test]
fn a_driver_may_print_from_any_thread_and_a_passing_run_stays_quiet() {
    let Some(vendor) = Vendor::with("chatter") else { return };
    let ran = vendor.passes(&["--jobs", "2"]).ran;
    assert!(
        !ran.screen().contains("acme") && !ran.screen().contains("noise") && ran.stderr.is_empty()
    );
}

#[test]
fn a_crash_shows_the_last_words_of_its_own_case() {
    let Some(vendor) = Vendor::with("aborts") else { return };
    let whole = costs_one_case(&vendor, &[], "Crash", "crash.renderbuffer");
    let files =
        ["junit.xml", "report.html", "out/crash.renderbuffer.md"].map(|it| vendor.folder.read(it));
    for text in files.iter().chain([&whole.ran.stdout]) {
        assert!(text.contains("acme: ring \u{fffd}0 is stuck"), "{text}");
    }
    let Some(vendor) = Vendor::with("chatter aborts") else { return };
    let printed = costs_one_case(&vendor, &[], "Crash", "crash.renderbuffer").report["findings"][0]
        ["printed"]
        .to_string();
    assert!(
        printed.contains("storage 257 wide") && !printed.contains("vendor driver"),
        "{printed}"
    );
    assert!(!printed.contains("storage 256 wide"), "{printed}");
}

#[test]
fn a_hang_that_prints_without_end_shows_the_end() {
    let Some(vendor) = Vendor::with("floods") else { return };
    let ran = vendor.gloracle(&["run", "--filter", TRIGGER, "--timeout", "1"]).exits(1);
    assert!(ran.stdout.contains("hangs") && ran.stdout.contains("acme: waiting for a fence"));
    assert!(ran.stdout.len() < 2000, "{}", ran.stdout);
}

#[test]
fn a_child_of_the_driver_does_not_make_a_crash_look_like_a_hang() {
    let Some(vendor) = Vendor::with("forks") else { return };
    let report =
        vendor.gloracle(&["run", "--filter", TRIGGER, "--timeout", "5", "--format", "json"]).json();
    assert_eq!(report["findings"][0]["name"], "crash.renderbuffer");
}

#[test]
fn a_lost_context_costs_the_case_that_lost_it() {
    for (quirk, name) in [("loses", "lost.renderbuffer"), ("fades", "lost.elsewhere")] {
        let Some(vendor) = Vendor::with(quirk) else { return };
        assert!(costs_one_case(&vendor, &[], "Crash", name).ran.stdout.contains("acme: GPU reset"));
    }
}

#[test]
fn the_reproducer_of_a_lost_context_fails() {
    let Some(vendor) = Vendor::with("loses") else { return };
    vendor.gloracle(&["run", "--filter", TRIGGER, "--out", &vendor.folder.path("out")]).exits(1);
    crate::support::run(&mut vendor.reproducer("lost.renderbuffer"), b"").exits(1);
}

#[test]
fn a_process_that_makes_no_more_contexts_is_replaced_at_no_cost() {
    let Some(vendor) = Vendor::with("tires") else { return };
    vendor.passes(&[]);
}

#[test]
fn a_crash_between_contexts_is_a_warning_and_no_fault_of_the_next_case() {
    let Some(vendor) = Vendor::with("clings") else { return };
    let whole = vendor.run(&["--fail-on", "warning"], 1);
    assert!(whole.others.iter().all(|it| it.ends_with(",Warn")), "{:?}", whole.others);
    let [finding] = &whole.report["findings"].as_array().unwrap()[..] else { panic!() };
    assert_eq!(finding["name"], "crash.between_contexts.warning");
    assert!(finding["printed"].to_string().contains("acme: the heap is corrupt"), "{finding}");
    vendor.run(&[], 0);
}

#[test]
fn a_flaky_case_does_not_damage_the_driver_of_the_next() {
    let Some(vendor) = Vendor::with("scribbles") else { return };
    assert!(vendor.run(&[], 1).others[0].ends_with(",Crash"));
    let baseline = format!("gloracle-baseline,2\n{TRIGGER},Flake\n");
    vendor.passes(&["--baseline", &vendor.folder.write("flaky.csv", baseline)]);
}

#[test]
fn a_device_that_is_gone_for_good_leaves_whole_results_and_no_verdict() {
    let Some(vendor) = Vendor::with("vanishes") else { return };
    let whole = vendor.run(&[], 2);
    assert_eq!(whole.others[0], format!("{TRIGGER},Crash"));
    assert!(whole.others.len() > 5 && whole.others[1..].iter().all(|it| it.ends_with(",Missing")));
    assert!(
        whole.ran.stderr.contains("does not start again")
            && whole.ran.stderr.contains("no firmware")
    );
    assert!(whole.report["passed"] == false && whole.ran.stdout.contains("STOPPED"));
    assert!(vendor.folder.read("out/lost.renderbuffer.md").contains("loses the context"));
}

#[test]
fn a_run_in_which_every_case_is_skipped_says_why_and_exits_2() {
    let ran = gloracle([
        "run",
        "--driver",
        "model",
        "--rules",
        "gl3.0",
        "--filter",
        "rule.tex_storage_2d.*",
    ])
    .exits(2);
    assert!(
        ran.stderr.contains("the rulebook lacks a call") && !ran.stdout.contains("PASSED"),
        "{}",
        ran.screen()
    );
}

/// Passes, failures, skips and crashes, in several batches.
const MIXED: [&str; 6] =
    ["--filter", "rule.*", "--filter", "history.*", "--filter", "*proxy_image_2d.width*"];

#[test]
fn jobs_change_nothing_in_the_results() {
    if !LLVMPIPE.is_here() {
        return;
    }
    let folder = Folder::new();
    for more in [&[][..], &["--fail-fast"]] {
        let [one, three] = ["1", "3"].map(|jobs| {
            let flags = [
                "run",
                "--jobs",
                jobs,
                "--format",
                "json",
                "--results",
                &folder.path("results.csv"),
            ];
            let report = LLVMPIPE.gloracle(&[&flags[..], &MIXED, more].concat()).exits(1).stdout;
            let results = folder.read("results.csv");
            (
                report,
                results
                    .lines()
                    .map(|it| it.rsplit_once(',').unwrap().0.to_owned())
                    .collect::<Vec<_>>(),
            )
        });
        assert_eq!(one, three);
        assert!(one.1.iter().any(|it| it.ends_with(",Crash")) || !more.is_empty());
    }
}

#[test]
fn fail_fast_stops_at_the_first_failure_outside_the_baseline_and_writes_its_results() {
    let Some(vendor) = Vendor::with("devices aborts") else { return };
    let [baseline, results, junit] =
        ["baseline.csv", "results.csv", "junit.xml"].map(|it| vendor.folder.path(it));
    let run = |flags: &[&str]| {
        vendor.gloracle(
            &[&["run", "--device", "3", "--filter", super::vendor::WIDTHS], flags].concat(),
        )
    };
    let last = |flags: &[&str]| {
        let ran =
            run(&[&["--fail-fast", "--results", &results, "--junit", &junit], flags].concat())
                .exits(1);
        assert!(
            ran.stdout.contains("--fail-fast stopped it")
                && vendor.folder.read("junit.xml").contains("stopped before")
        );
        statuses(vendor.folder.read("results.csv").lines().last().unwrap()).remove(0)
    };
    let first = last(&[]);
    assert!(first.ends_with(",Fail"), "{first}");
    assert_eq!(last(&["--fail-on", "crash"]), format!("{TRIGGER},Crash"));
    run(&["--baseline", &baseline, "--update-baseline"]).exits(0);
    vendor.folder.write(
        "baseline.csv",
        vendor.folder.read("baseline.csv").replace("crash.renderbuffer", "# "),
    );
    assert_eq!(last(&["--baseline", &baseline]), format!("{TRIGGER},Crash"));
}
