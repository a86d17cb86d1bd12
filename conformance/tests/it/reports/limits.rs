//! Oversized baselines, case lists and stored runs, with 1 GiB of memory.

use std::process::Command;

use crate::support::{Folder, PROGRAM, needs_programs, run};

const SIZE: usize = 119 << 20;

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
    let inputs: [(&str, &dyn Fn() -> String, &str); 11] = [
        ("--baseline", &|| filled("", "a,Fail\n", SIZE), "at most 1000000 lines"),
        ("--baseline", &|| filled("", "a@,Fail\n", 12 << 20), ""),
        (
            "--baseline",
            &|| filled(header, "a@,Fail,1 case,size=0|1\n", 20 << 20),
            "at most 10000 findings",
        ),
        ("--baseline", &|| filled(&format!("{header}a,Fail,"), "size=0 ", SIZE), "1000 bytes each"),
        ("--baseline", &|| filled(&format!("{header}seal,"), "abcde", SIZE), "a seal has at most"),
        ("--deqp-caselist-file", &|| filled("{", "a{", SIZE), "longer than 250 bytes"),
        (
            "--deqp-caselist-file",
            &|| filled(&format!("{{{}{{", "a".repeat(240)), "@,", 20 << 20),
            "at most 500000 names",
        ),
        ("--deqp-caselist-file", &|| filled("", "*a*\n", SIZE), "500 patterns"),
        ("--compare", &|| filled(run_start, " ", SIZE), "limit of 32 MiB"),
        (
            "--compare",
            &|| filled(&format!("{run_start}{finding}"), r#""a","#, 31 << 20) + r#""a"]}]}"#,
            "",
        ),
        (
            "--compare",
            &|| filled(run_start, &format!("{finding}]}},"), 31 << 20) + finding + "]}]}",
            "limit of 10000",
        ),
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
