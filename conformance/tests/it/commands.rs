//! What each command prints.

use insta::assert_snapshot;

use crate::support::{Folder, gloracle};

fn screens(commands: &[&[&str]]) -> String {
    let screen = |arguments: &&[&str]| {
        format!("$ gloracle {}\n{}\n", arguments.join(" "), gloracle(*arguments).screen())
    };
    commands.iter().map(screen).collect::<Vec<_>>().join("\n")
}

const SIXTEEN: &str = "glRenderbufferStorageMultisample(GL_RENDERBUFFER, 16, GL_RGBA8, 64, 64)";

#[test]
fn explain_under_every_rulebook() {
    assert_snapshot!(screens(&[
        &["explain", SIXTEEN],
        &[
            "explain",
            "glTexImage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, 0, GL_RGBA8, 64, 64, GL_TRUE)"
        ],
    ]));
}

#[test]
fn explain_on_a_device() {
    let at_limit =
        "glTexImage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, 1, GL_RGBA8, 4096, 1, GL_TRUE)";
    assert_snapshot!(screens(&[
        &["explain", SIXTEEN, "--rules", "gl3.3", "--limit", "GL_MAX_SAMPLES=8"],
        &["explain", &SIXTEEN.replace("16", "5"), "--rules", "gl4.6", "--profile", "uneven"],
        &["explain", at_limit, "--rules", "pages", "--limit", "GL_MAX_TEXTURE_SIZE=4096"],
        &["explain", SIXTEEN, "--rules", "es3.0", "--profile", "es3.0-min", "--format", "json"],
    ]));
}

#[test]
fn explain_what_people_paste() {
    let pasted = [
        "0x8D56",
        "OpenGL.error.GLError: GLError(\n\terr = 1282,\n\tbaseOperation = glRenderbufferStorageMultisample,\n\tcArguments = (GL_RENDERBUFFER, 32, GL_RGBA8, 800, 600)\n)",
        "Mesa: User error: GL_INVALID_OPERATION in glTexImage2DMultisample(samples=16)",
        "    glTexImage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, opts.msaa, GL_RGB8, size(0), h * 2, GL_TRUE); // MSAA",
        "gl.renderbufferStorageMultisample(gl.RENDERBUFFER, 4, gl.RGBA8, 1, 1)",
        "glFramebufferTexture2DMultisampleEXT",
    ];
    let commands = pasted.map(|text| ["explain", "--rules", "gl4.6", text]);
    assert_snapshot!(screens(&commands.each_ref().map(|it| &it[..])));
}

#[test]
fn check() {
    assert_snapshot!(screens(&[
        &["check", "examples/black_screen.txt"],
        &["check", "examples/black_screen.txt", "--deny", "mistakes", "--format", "json"],
        &["check", "tests/data/every_kind.txt"],
    ]));
}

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
fn profile() {
    assert_snapshot!(screens(&[
        &["profile", "--profile", "gl3.3-min", "--limit", "GL_MAX_SAMPLES=2"],
        &["profile", "--profile", "tests/data/glxinfo.txt", "--rules", "es3.2"]
    ]));
}

#[test]
fn run_and_fuzz() {
    assert_snapshot!(screens(&[
        &["run", "--list", "--filter", "storage.renderbuffer.width.max"],
        &["run", "--driver", "model", "--filter", "rule.*"],
        &[
            "run",
            "--driver",
            "model",
            "--profile",
            "gl3.3-min",
            "--limit",
            "GL_MAX_SAMPLES=2",
            "--filter",
            "limit.max_samples"
        ],
        &["fuzz", "--driver", "model", "--seed", "3", "--calls", "500", "--rules", "gl3.0"],
    ]));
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
        &["explain", SIXTEEN, "--rules", "webgl2"],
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
