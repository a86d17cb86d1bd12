//! The fine points of a finding: when one is made, whom it blames, and how it spells a value.

use gloracle_spec::rules::{CONTENTS_CLEARED, CONTENTS_EVEN, CONTENTS_KEPT};

use super::bench::{Bench, MAIN};
use super::damage::changed;

#[test]
fn the_last_sixteen_calls_that_were_seen_to_be_right_are_not_blamed() {
    let mut bench = Bench::after("image 1 R32F 2 1 1 1; image 2 R32F 2 1 1 1");
    let mut rule_after_checking = |name: u32, times| {
        for _ in 0..times {
            bench.run(&format!("to {name}; glClear(COLOR_BUFFER_BIT)"));
            assert_eq!(bench.findings(name, MAIN), []);
        }
        changed(&bench, MAIN, |_| true, |it| it[0] = 9.0).0.rule
    };
    assert_eq!(rule_after_checking(1, 1), CONTENTS_KEPT);
    assert_eq!(rule_after_checking(2, 15), CONTENTS_KEPT);
    assert_eq!(rule_after_checking(2, 1), CONTENTS_CLEARED);
}

#[test]
fn coverage_may_miss_its_share_by_half_a_sample_and_no_more() {
    // One sample of two is meant, and the driver draws both in some of the 8 columns.
    for (columns, expected) in [(4, None), (5, Some(CONTENTS_EVEN))] {
        let mut bench = Bench::after(&format!(
            "image 1 RGBA32F 2 1 8 4; to 1; glClearBufferfv(COLOR, 0, {{0.5, 0.5, 0.5, 0.5}})
             model glEnable(SAMPLE_COVERAGE); glSampleCoverage(0.5, 0)
             model draw; driver draw mask=1; driver draw edges=0,0,{},64",
            16 * columns
        ));
        assert_eq!(bench.findings(1, MAIN).first().map(|it| it.rule), expected, "{columns}");
    }
}

#[test]
fn a_float_is_spelled_with_the_digits_of_single_precision() {
    let bench =
        Bench::after("image 1 R32F 2; to 1; glClearBufferfv(COLOR, 0, {0.1, 0.0, 0.0, 0.0})");
    let (finding, _) = changed(&bench, MAIN, |_| true, |it| it[0] = 0.3);
    assert_eq!([finding.observed, finding.allowed], ["0.3 in red of sample 0 at (0, 0)", "0.1"]);
}
