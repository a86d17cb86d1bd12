//! What each command prints.

use insta::assert_snapshot;

use crate::support::{Folder, SIXTEEN, gloracle, screens};

#[test]
fn rules() {
    let start = |arguments: &[&str]| {
        gloracle(arguments).exits(0).stdout.lines().take(12).collect::<Vec<_>>().join("\n")
    };
    assert_snapshot!(
        start(&["rules"])
            + "\n\n"
            + &screens(&[
                &["rules", "tex_samples_not_zero"],
                &["rules", "--diff", "gl4.1", "gl4.2"]
            ])
    );
}

#[test]
fn vectors() {
    let folder = Folder::new();
    let mut text = String::new();
    for format in ["json", "ron"] {
        let arguments = [
            "vectors",
            "--out",
            &folder.path("v"),
            "--format",
            format,
            "--limit",
            "GL_MAX_SAMPLES=8",
            "--filter",
            "history.renderbuffer.initial",
        ];
        text += &gloracle(arguments).screen().replace(&folder.path("v"), "DIR");
        text += &format!("\n{}", folder.read(&format!("v/history.{format}")));
    }
    assert_snapshot!(text);
}

#[test]
fn bad_input_names_the_place_the_cause_and_the_nearest_spelling() {
    assert_snapshot!(screens(&[
        &["explain", "glTexImage2DMultisampl(1)"],
        &["explain", &SIXTEEN.replace("RGBA8", "RGBA88")],
        &["explain", "glTexImage2DMultisample(1)"],
        &["explain", SIXTEEN, "--rules", "gl4.7"],
        &["explain", SIXTEEN, "--rules", "webgl1"],
        &["explain", SIXTEEN, "--limit", "GL_MAX_SAMPLE=4"],
        &["explain", SIXTEEN, "--profile", "unevn"],
        &["rules", "RB_TARGETS"],
        &["check", "Cargo.toml"],
        &["run", "--driver", "model", "--filter", "nothing"],
        &["run", "--driver", "model", "--baseline", "tests/data/every_kind.txt"],
    ]));
}

#[test]
fn with_no_driver_it_says_what_to_install() {
    for command in ["run", "profile"] {
        let ran = gloracle([command, "--egl-library", "no/such/libEGL.so"]).exits(2);
        let advice = if cfg!(feature = "egl") { "libegl1" } else { "`egl` feature" };
        assert!(ran.stderr.contains("no driver") && ran.stderr.contains(advice), "{}", ran.stderr);
    }
}

#[test]
fn completions_and_the_man_page_know_the_flags() {
    for arguments in
        [&["completions", "bash"][..], &["completions", "zsh"], &["completions", "fish"], &["man"]]
    {
        assert!(
            gloracle(arguments).exits(0).stdout.replace('\\', "").contains("memory-budget"),
            "{arguments:?}"
        );
    }
}

#[test]
fn a_campaign_is_reproducible_from_its_seed() {
    let fuzz = |seed| {
        gloracle([
            "fuzz", "--driver", "model", "--calls", "5000", "--format", "json", "--seed", seed,
        ])
        .exits(0)
        .json()["coverage"]
            .clone()
    };
    assert!(fuzz("1") == fuzz("1") && fuzz("1") != fuzz("2"));
}
