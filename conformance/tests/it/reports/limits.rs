//! Oversized baselines, case lists and stored runs, with 1 GiB of memory.

use std::process::Command;

use crate::support::{Folder, PROGRAM, needs_programs, run};

const MIB: usize = 1 << 20;
const HUGE: usize = 119 * MIB;

/// `start`, and then `piece` with each number in place of its `@`, up to about `size` bytes.
fn filled(start: &str, piece: &str, size: usize) -> String {
    let mut text = String::from(start);
    let Some((head, tail)) = piece.split_once('@') else {
        return text + &piece.repeat(size / piece.len());
    };
    for number in (0..).take(size / (piece.len() + 5)) {
        text.extend([head, &number.to_string(), tail]);
    }
    text
}

#[test]
fn each_reader_works_or_refuses() {
    if !needs_programs(&["prlimit"]) {
        return;
    }
    let folder = Folder::new();
    let header = "gloracle-baseline,2\n";
    let run_start = r#"{"output_version":1,"driver":"","rules":"","findings":["#;
    let finding = r#"{"name":"@","status":"","observed":"","allowed":"","cases":["#;
    let long_group = format!("{{{}{{", "a".repeat(240));
    let many_findings = || filled(run_start, &format!("{finding}]}},"), MIB) + finding + "]}]}";
    let many_cases =
        || filled(&format!("{run_start}{finding}"), r#""a","#, 31 * MIB) + r#""a"]}]}"#;
    let inputs: [(&str, &dyn Fn() -> String, &str); 13] = [
        ("--baseline", &|| filled("", "a,Fail\n", HUGE), "limit of 32 MiB"),
        ("--baseline", &|| filled("", "a,Fail\n", 7 * MIB), "at most 1000000 lines"),
        ("--baseline", &|| filled("", "a@,Fail\n", 11 * MIB), ""),
        ("--baseline", &|| filled(header, "a@,Fail,1 case,size=0|1\n", MIB), "10000 findings"),
        ("--baseline", &|| filled(&format!("{header}a,Fail,"), "size=0 ", MIB), "1000 bytes each"),
        ("--baseline", &|| filled(&format!("{header}seal,"), "abcde", 31 * MIB), "a seal has at"),
        ("--deqp-caselist-file", &|| filled("{", "a{", HUGE), "limit of 16 MiB"),
        ("--deqp-caselist-file", &|| filled("{", "a{", MIB), "longer than 250 bytes"),
        ("--deqp-caselist-file", &|| filled(&long_group, "@,", 4 * MIB), "500000 names"),
        ("--deqp-caselist-file", &|| filled("", "*a*\n", MIB), "500 patterns"),
        ("--compare", &|| filled(run_start, " ", HUGE), "limit of 32 MiB"),
        ("--compare", &many_cases, ""),
        ("--compare", &many_findings, "limit of 10000"),
    ];
    for (flag, text, refusal) in inputs {
        let mut capped = Command::new("prlimit");
        capped.args([
            "--as=1073741824",
            PROGRAM,
            "run",
            "--driver",
            "model",
            "--filter",
            "rule.renderbuffer.valid",
        ]);
        let ran = run(capped.args([flag, &folder.write("input", text())]), b"")
            .exits(if refusal.is_empty() { 0 } else { 2 });
        assert!(
            ran.stderr.contains(refusal) && ran.screen().len() < 2000,
            "{flag}: {}",
            ran.stderr
        );
    }
}
