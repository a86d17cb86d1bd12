//! Vector files with one huge case, with 1 GiB of memory.

use std::process::Command;

use crate::support::{Folder, PROGRAM, needs_programs, read, run};

const SIZE: usize = 120 << 20;
const STEP: &str = r#"{"call":"glGetError"}"#;

#[test]
fn one_huge_case_works_or_is_refused() {
    if !needs_programs(&["prlimit"]) {
        return;
    }
    let folder = Folder::new();
    let stored = read("conformance/tests/data/v1/rule.json");
    let (start, _) = stored.split_once(r#""cases""#).unwrap();
    let padded = |steps: usize| format!("{STEP:width$},", width = SIZE / steps).repeat(steps - 1);
    let listing = |values: String| format!(r#"{{"call":"glGetError","one_of":[{values}0]}},"#);
    let inputs: [(&dyn Fn() -> String, &str); 6] = [
        (&|| padded(5_000_000), "at most 750000 steps"),
        (&|| padded(700_000), "a case has at most 100000 steps"),
        (&|| padded(100_000), ""),
        (&|| listing("0,".repeat(SIZE / 2)), "6000000 values"),
        (&|| listing(r#""GL_NO_ERROR",       "#.repeat(5_900_000)), ""),
        (&|| format!(r#"{{"call":"{}"}},"#, "a".repeat(SIZE)), "case huge, step 1"),
    ];
    for (steps, refusal) in inputs {
        let text = format!(r#"{start}"cases":[{{"name":"huge","steps":[{}{STEP}]}}]}}"#, steps());
        let mut capped = Command::new("prlimit");
        capped.args(["--as=1073741824", PROGRAM, "run", "--driver", "model", "--vectors"]);
        let ran = run(capped.arg(folder.write("huge.json", text)), b"")
            .exits(if refusal.is_empty() { 0 } else { 2 });
        assert!(ran.stderr.contains(refusal) && ran.screen().len() < 2000, "{}", ran.stderr);
    }
}
