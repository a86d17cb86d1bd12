//! Device reports of other programs.

use std::process::Command;

use serde_json::{Value, json};

use crate::explain::capped;
use crate::support::{PROGRAM, Ran, gloracle, read, run};

fn text_of(name: &str) -> String {
    read(&format!("conformance/tests/data/devices/{name}.txt"))
}

fn profile(text: &str, flags: &[&str]) -> Ran {
    let arguments = ["profile", "--profile", "-", "--format", "json"];
    run(Command::new(PROGRAM).args(arguments).args(flags), text.as_bytes())
}

/// Its rulebook, its GL_MAX_SAMPLES, its extensions, and whether those are all.
fn facts(ran: &Ran) -> Value {
    let json = ran.json();
    let is_whole = json.get("absent_extensions").is_none();
    json!([json["rules"], json["limits"]["GL_MAX_SAMPLES"], json["extensions"], is_whole])
}

#[test]
fn each_layout_gives_its_facts_however_it_is_quoted() {
    let (float, norm16, depth32) =
        ("GL_EXT_color_buffer_float", "GL_EXT_texture_norm16", "GL_OES_depth32");
    let (query, multisample) = ("GL_ARB_internalformat_query", "GL_ARB_texture_multisample");
    let reports = [
        ("device_chrome", 0, json!(["es3.0", 16, [float, norm16, depth32], true])),
        ("device_webglreport", 0, json!(["webgl2", 16, [float, norm16], true])),
        ("device_limit_list", 0, json!([null, 16, [], false])),
        ("lost_eglinfo_core", 0, json!(["gl3.3", null, [multisample, query], true])),
        ("lost_colon_limits", 1, json!(["gl3.3", 1, [], false])),
        ("glxinfo_brief", 0, json!(["gl4.5", null, [], false])),
        ("chrome_gpu", 0, json!(["es3.0", 8, [float, depth32], true])),
        (
            "eglinfo",
            0,
            json!(["gl4.6", 32, ["GL_ARB_texture_stencil8", "GL_ARB_texture_float"], true]),
        ),
        ("es2_info", 0, json!(["es3.1", null, [float], true])),
        ("firefox_support", 0, json!(["es3.0", null, [float, depth32], true])),
        ("game_log", 0, json!(["gl4.1", 4, [], false])),
        ("glewinfo", 0, json!(["gl3.1-compat", null, [query, "GL_ARB_texture_float"], false])),
        ("webglreport_by_lines", 1, json!(["webgl2", 2, [float], true])),
    ];
    for (name, status, expected) in reports {
        let text = text_of(name);
        let quoted: String = text.lines().map(|line| format!("> > {line}\r\n")).collect();
        for form in [format!("My card:\n```\n{text}```\nThanks!\n"), quoted, text] {
            assert_eq!(facts(&profile(&form, &[]).exits(status)), expected, "{form}");
        }
    }
}

#[test]
fn it_says_what_it_took_and_what_it_could_not() {
    let ran = profile(&text_of("game_log"), &[]).exits(0);
    let limits = json!({
        "GL_MAX_SAMPLES": 4, "GL_MAX_INTEGER_SAMPLES": 1,
        "GL_MAX_TEXTURE_SIZE": 16384, "GL_MAX_RENDERBUFFER_SIZE": 16384,
    });
    assert_eq!(ran.json()["limits"], limits);
    assert!(ran.stderr.contains("version gl4.1, 4 limits and no extensions"), "{}", ran.stderr);
    assert!(
        ran.stderr.contains("line 6: no value for GL_MAX_COLOR_TEXTURE_SAMPLES"),
        "{}",
        ran.stderr
    );
    let twice = profile("GL_MAX_SAMPLES: 8\nGL_MAX_SAMPLES: 4", &[]).stderr;
    assert!(twice.contains("line 2: GL_MAX_SAMPLES is 4, but was 8"), "{twice}");
    let slip = profile("GL_MAX_SAMPLE = 8", &[]).exits(2).stderr;
    assert!(slip.contains("line 1") && slip.contains("did you mean `GL_MAX_SAMPLES`"), "{slip}");
    assert!(profile("EGL version string: 1.4", &[]).exits(2).stderr.contains("only EGL"));
}

#[test]
fn the_rulebook_picks_among_contexts() {
    let ran = profile(&text_of("eglinfo"), &["--rules", "es3.0"]);
    assert_eq!(facts(&ran), json!(["es3.2", 16, ["GL_EXT_texture_norm16"], true]));
    assert!(ran.stderr.contains("Context 3 of 4"), "{}", ran.stderr);
    let compatible = profile(&text_of("eglinfo"), &["--rules", "gl4.6-compat"]);
    assert_eq!(facts(&compatible), json!(["gl4.6-compat", null, [], false]));
    assert_eq!(profile(&text_of("webglreport_by_lines"), &[]).json()["renderer"], "Example GPU");
}

#[test]
fn a_list_that_was_cut_leaves_the_rest_unknown() {
    let heading = "OpenGL version string: OpenGL ES 3.0 Example\nOpenGL extensions:\n";
    for (list, is_whole) in
        [("GL_OES_depth32", true), ("GL_OES_depth32,", false), ("GL_OES_depth32\n[...]", false)]
    {
        let expected = json!(["es3.0", null, ["GL_OES_depth32"], is_whole]);
        assert_eq!(facts(&profile(&format!("{heading}{list}"), &[])), expected, "{list}");
    }
    assert_eq!(facts(&profile(heading, &[])), json!(["es3.0", null, [], false]));
}

#[test]
fn wflinfo_s_json_is_read_on_one_line_too() {
    let report = json!({"waffle": {"api": "gles3"}, "OpenGL": {
        "vendor string": "Example", "version string": "OpenGL ES 3.2 Example",
        "extensions": ["GL_OES_depth24", "GL_OES_depth32"],
    }});
    for text in [format!("{report}"), format!("{report:#}"), format!("```json\n{report:#}\n```")] {
        assert_eq!(facts(&profile(&text, &[])), json!(["es3.2", null, ["GL_OES_depth32"], true]));
    }
}

#[test]
fn an_unknown_version_is_held_only_to_what_every_version_asks() {
    assert!(
        profile("GL_MAX_TEXTURE_SIZE: 4096", &[]).exits(0).stderr.contains("version is unknown")
    );
    profile("GL_MAX_TEXTURE_SIZE: 4096", &["--rules", "gl4.6"]).exits(1);
    profile("GL_MAX_SAMPLES: 2", &[]).exits(1);
    let old = profile("OpenGL version string: 2.1 Mesa 10.1\nGL_MAX_SAMPLES = 0", &[]).exits(0);
    assert!(old.stderr.contains("older than any rulebook"), "{}", old.stderr);
}

#[test]
fn extensions_that_a_report_never_lists_are_unknown_and_listed_ones_decide() {
    let verdict = |report: &str| {
        let call = "glRenderbufferStorageMultisample(GL_RENDERBUFFER,0,GL_R16,64,64)";
        let path = format!("tests/data/devices/{report}.txt");
        let ran =
            gloracle(["explain", call, "--rules", "es3.2", "--profile", &path, "--format", "json"]);
        ran.exits(0).json()["questions"][0]["answers"][0]["verdict"].clone()
    };
    assert_eq!(verdict("glxinfo_brief"), "depends on GL_EXT_texture_norm16");
    assert_eq!(verdict("es2_info"), "always fails");
    assert_eq!(verdict("eglinfo"), "always succeeds");
}

#[test]
fn oversized_reports_are_read_or_refused_within_a_memory_cap() {
    let profile = |text: &str| capped(&["profile", "--profile", "-"], text);
    let versions: String =
        (0..9000).map(|it| format!("OpenGL version string: 4.5 {it}\n")).collect();
    let long = format!("OpenGL vendor string: {}\n{versions}", "v".repeat(900_000));
    assert!(profile(&long).exits(0).stdout.contains("Context 1 of 9000"));
    assert!(profile(&format!("gloracle profile version: 1\n{long}")).exits(0).stdout.len() < 2000);
    let names: String = (0..200_000).map(|it| format!("GL_EXT_x{it} ")).collect();
    assert!(
        profile(&format!("GL_EXTENSIONS: {names}")).exits(0).stdout.contains("200000 extensions")
    );
    let counts = format!("GL_RENDERBUFFER GL_RGBA8 = {}", "4,".repeat(1 << 20));
    assert!(profile(&counts).exits(2).stderr.contains("more than 256"));
    assert!(profile(&"max ".repeat(1 << 18)).exits(2).stderr.contains("not a profile"));
    assert!(profile(&"{[".repeat(1 << 18)).exits(2).stderr.contains("not a profile"));
    assert!(
        profile(&"GL_MAX_SAMPLES: 4\n".repeat(1 << 19)).exits(2).stderr.contains("limit of 4 MiB")
    );
}

#[test]
fn a_guessed_code_page_is_told() {
    let said = |bytes| run(Command::new(PROGRAM).args(["profile", "--profile", "-"]), bytes).stdout;
    assert!(said(b"GL_RENDERER: GPU\xae\nGL_MAX_SAMPLES: 4").contains("read as Windows-1252"));
    assert!(!said("GL_RENDERER: GPU®\nGL_MAX_SAMPLES: 4".as_bytes()).contains("Warning"));
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let text = "GL_VENDOR: a\x07\x1b]0;b\nGL_VERSION: 2.1 \x1bc\nGL_MAX_SAMPLES: \x08x\nGL_VERSION: 2.0 \u{9b}";
    let ran =
        run(Command::new(PROGRAM).args(["profile", "--profile", "-"]), text.as_bytes()).exits(0);
    assert!(ran.stdout.contains("Not taken"));
    assert!(!ran.screen().contains(|it: char| it.is_control() && it != '\n'), "{:?}", ran.screen());
}
