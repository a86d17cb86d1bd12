//! Files that the first release wrote. They are never edited or written again.

use crate::drivers::LLVMPIPE;
use crate::support::{gloracle, read};

fn stored(name: &str) -> String {
    format!("tests/data/v1/{name}")
}

#[test]
fn vectors_open_whole() {
    for (name, cases) in [("rule.json", 2), ("rule.ron", 2), ("too_narrow.json", 3)] {
        let run = ["run", "--driver", "model", "--vectors", &stored(name), "--format", "json"];
        assert_eq!(gloracle(run).exits(0).json()["totals"]["Pass"], cases);
    }
}

#[test]
fn profiles_open_whole() {
    let profiles =
        ["profile.txt", "profile.json"].map(|name| gloracle::Profile::load(&stored(name)).unwrap());
    assert_eq!(profiles[0], profiles[1]);
    let (printed, text) = (profiles[0].to_string(), read("conformance/tests/data/v1/profile.txt"));
    let mut lines = text.lines().skip(1).filter(|line| !line.starts_with('#'));
    assert!(lines.all(|line| printed.contains(line)));
}

#[test]
fn the_trace_of_a_finding_still_shows_it() {
    let report = gloracle(["check", &stored("finding.trace"), "--format", "json"]).exits(1).json();
    assert_eq!(report["violations"][0]["rule"], "PROXY_STATE");
}

#[test]
fn the_vector_of_a_finding_still_fits_the_device_that_it_was_found_on() {
    if !LLVMPIPE.is_here() {
        return;
    }
    let finding = stored("finding.json");
    let report = LLVMPIPE.gloracle(&["run", "--vectors", &finding, "--format", "json"]).exits(1);
    assert_eq!(report.json()["findings"][0]["name"], "proxy_state.proxy.texture_samples");
}
