//! Baselines of findings: a known one never hides a new one.

use gloracle::{Campaign, Report, Suite};

use super::faults::Bug::{self, *};
use super::faults::buggy;
use super::run;
use crate::drivers::LLVMPIPE;
use crate::support::{Folder, read};

const REFUSED: &str = "error_needs_cause.renderbuffer.invalid_value";

struct Known(Folder);

impl Known {
    fn of(bugs: &[Bug]) -> Self {
        let known = Self(Folder::new());
        assert!(!known.suite().update_baseline(true).run(&mut buggy(bugs)).unwrap().passed());
        assert!(known.run(bugs).passed(), "{}{}", known.0.read("baseline.csv"), known.run(bugs));
        known
    }

    fn suite(&self) -> Suite {
        let suite =
            Suite::new().filter("storage.renderbuffer.*").filter("format.renderbuffer.stencil*");
        suite.baseline(self.0.path("baseline.csv"))
    }

    fn run(&self, bugs: &[Bug]) -> Report {
        self.suite().run(&mut buggy(bugs)).unwrap()
    }
}

fn new(report: &Report) -> Vec<&str> {
    report.findings().iter().filter(|it| it.is_new()).map(|it| it.name()).collect()
}

#[test]
fn a_new_finding_in_a_known_case_is_new() {
    let known = Known::of(&[HeightOff(1)]);
    let report = known.run(&[HeightOff(1), AcceptsNegativeWidth]);
    assert!(report.statuses().eq(known.run(&[HeightOff(1)]).statuses()));
    assert_eq!(new(&report), ["rb_size_not_negative.renderbuffer.no_error"]);
}

#[test]
fn a_known_loss_of_the_context_hides_nothing_that_came_before_it() {
    let suite = |folder: &Folder| {
        Suite::new().filter("storage.renderbuffer.width.257").baseline(folder.path("baseline.csv"))
    };
    let folder = Folder::new();
    suite(&folder).update_baseline(true).run(&mut buggy(&[LosesContextAtDelete])).unwrap();
    let report =
        suite(&folder).run(&mut buggy(&[LosesContextAtDelete, RefusesWidthAbove(1)])).unwrap();
    assert!(report.statuses().all(|(_, status)| status != gloracle::Status::Fail));
    assert!(new(&report).contains(&REFUSED), "{report}");
}

#[test]
fn a_known_name_in_another_case_is_new_even_if_as_many_cases_are_mended() {
    let known = Known::of(&[RefusesWidthAbove(4096)]);
    assert_eq!(new(&known.run(&[RefusesWidthAbove(256)])), [REFUSED]);
    let report = known.run(&[RefusesStencil]);
    assert!(
        new(&report) == [REFUSED] && report.findings()[0].trace().contains("GL_STENCIL_INDEX8")
    );
}

#[test]
fn another_wrong_answer_under_a_known_name_in_a_known_case_is_new() {
    let report = Known::of(&[HeightOff(1)]).run(&[HeightOff(2)]);
    assert!(new(&report).contains(&"rb_state.renderbuffer.renderbuffer_height"), "{report}");
}

#[test]
fn a_reader_can_trust_the_count_and_the_conditions() {
    let bugs = [RefusesStencil];
    let known = Known::of(&bugs);
    let text = known.0.read("baseline.csv");
    let entry = text.lines().find(|line| line.starts_with(REFUSED)).unwrap();
    let cases = entry.split(',').nth(2).unwrap();
    for (from, to) in [(cases, "1 case"), ("format=stencil", "format=depth")] {
        known.0.write("baseline.csv", text.replace(from, to));
        assert!(new(&known.run(&bugs)).contains(&REFUSED), "{text}");
    }
    // A flake is bound to no case.
    known.0.write("baseline.csv", format!("gloracle-baseline,2\n{REFUSED},Flake,format=stencil\n"));
    assert!(known.run(&bugs).passed() && !known.run(&[RefusesWidthAbove(256)]).passed());
}

#[test]
fn a_campaign_finds_a_new_bug_under_the_name_of_a_known_one() {
    let known = Known::of(&[RefusesStencil]);
    let campaign = Campaign::new(1, 60_000).baseline(known.0.path("baseline.csv"));
    let refusals = |bugs: &[Bug]| {
        let report = campaign.run(&mut buggy(bugs)).unwrap();
        let refusals = report.findings().iter().filter(|it| it.name() == format!("fuzz.{REFUSED}"));
        refusals.map(|it| it.is_new()).collect::<std::collections::BTreeSet<_>>()
    };
    assert_eq!(refusals(&[RefusesStencil]), [false].into());
    assert_eq!(refusals(&[RefusesStencil, RefusesWidthAbove(4096)]), [false, true].into());
}

#[test]
fn a_name_with_a_star_covers_only_the_findings_of_campaigns_that_meet_its_conditions() {
    let known = Known(Folder::new());
    let list = |entry| known.0.write("baseline.csv", format!("gloracle-baseline,2\n{entry}\n"));
    let path = list("*.renderbuffer.invalid_value,Fail,0 cases,format=stencil");
    let passes = |bugs: &[Bug]| {
        Campaign::new(1, 30_000).baseline(&path).run(&mut buggy(bugs)).unwrap().passed()
    };
    assert!(passes(&[RefusesStencil]) && !passes(&[RefusesStencil, RefusesWidthAbove(4096)]));
    assert!(!known.run(&[RefusesStencil]).passed());
    let ran = run(&["--baseline", &list("error_*,Fail,3 cases")]).exits(2);
    assert!(
        ran.stderr.contains("line 2") && ran.stderr.contains("only for campaigns"),
        "{}",
        ran.stderr
    );
}

#[test]
fn an_update_keeps_comments_and_order_and_drops_what_is_mended() {
    let folder = Folder::new();
    let old = "# Café\nlimit.max_samples,Fail # of this case\nodd.one,KnownFlake\nfuzz.crash.proxy,Fail # rare\n";
    let path = folder.write("baseline.csv", old);
    let update = ["--baseline", &path, "--update-baseline"];
    assert!(
        run(&[&update[..], &["--filter", "limit.*"]].concat())
            .exits(2)
            .stderr
            .contains("whole suite")
    );
    assert_eq!(folder.read("baseline.csv"), old);
    run(&update).exits(0);
    let kept = "gloracle-baseline,2\n# Café\n# of this case\nodd.one,Flake\ncrash.proxy,Fail,0 cases  # rare\n";
    let text = folder.read("baseline.csv");
    assert!(
        text.starts_with(&format!("{kept}limit_minimum.glgetintegerv.max_samples,Fail,1 case,")),
        "{text}"
    );

    let stale = text.replace("\nseal,", "\nrb_state.gone,Fail,3 cases  # mended\nseal,");
    folder.write("baseline.csv", stale);
    assert!(run(&update[..2]).exits(1).stdout.contains("rb_state.gone (in 0 of its 3 cases)"));
    assert!(run(&update).exits(0).stdout.starts_with("removed  rb_state.gone\n"));
    assert_eq!(folder.read("baseline.csv"), text);
}

#[test]
fn a_bad_baseline_is_refused_with_its_line() {
    let folder = Folder::new();
    for (text, why) in [
        ("gloracle-baseline,3", "line 1: baseline format version 3 is unknown"),
        ("gloracle-baseline,2\na,Pass", "line 2: a finding is Fail"),
        ("gloracle-baseline,2\na,Fail,some", "line 2: expected `name,Status,N cases"),
        ("gloracle-baseline,2\na,Fail,1 case,sise=huge", "did you mean `size`"),
        ("gloracle-baseline,2\na\x07,Fail\n\na\x07,Warn", "line 4: `a\u{fffd}` is on an earlier"),
        ("gloracle-baseline,2\nseal,abcdefg", "line 2: the seal is damaged"),
    ] {
        let error = run(&["--baseline", &folder.write("baseline.csv", text)]).exits(2).stderr;
        assert!(error.contains(why), "{error}");
    }
}

#[test]
fn the_baseline_of_release_0_1_still_expects_its_cases() {
    if !LLVMPIPE.is_here() {
        return;
    }
    let (path, folder) = ("tests/it/reports/released-baseline.csv", Folder::new());
    let text = read(&format!("conformance/{path}"));
    let cases: Vec<_> = text
        .lines()
        .filter(|it| !it.starts_with('#'))
        .filter_map(|it| it.split(',').next())
        .collect();
    let filters: Vec<_> = cases.iter().flat_map(|case| ["--filter", case]).collect();
    let flags =
        ["run", "--context", "es3.2", "--baseline", path, "--results", &folder.path("results.csv")];
    assert_eq!(LLVMPIPE.gloracle(&[&flags[..], &filters].concat()).stderr, "");
    let results = folder.read("results.csv");
    let is_read = |case: &&str| {
        ["ExpectedFail", "UnexpectedImprovement"]
            .iter()
            .any(|it| results.contains(&format!("{case},{it}")))
    };
    assert!(cases.iter().all(is_read) && results.contains("ExpectedFail"), "{results}");
}
