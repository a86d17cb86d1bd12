//! What `explain` reads and answers.

mod logs;
mod pastes;
mod robustness;
mod source;

use std::process::Command;

use insta::assert_snapshot;
use serde_json::Value;

use crate::support::{PROGRAM, Ran, SIXTEEN, gloracle, read, run, screens};

fn explain(text: &str, flags: &[&str]) -> Ran {
    run(Command::new(PROGRAM).args(["explain", "-"]).args(flags), text.as_bytes())
}

/// The questions that a text is read as.
#[track_caller]
fn questions(text: &str, flags: &[&str]) -> Vec<Value> {
    let json = explain(text, &[flags, &["--format", "json"]].concat()).exits(0).json();
    json["questions"].as_array().unwrap().clone()
}

#[track_caller]
fn question(text: &str, flags: &[&str]) -> Value {
    let mut all = questions(text, flags);
    assert_eq!(all.len(), 1, "{text}: {all:#?}");
    all.remove(0)
}

fn paste(name: &str) -> String {
    read(&format!("conformance/tests/data/pastes/{name}.txt"))
}

/// The program with 1 GiB of address space.
pub fn capped(arguments: &[&str], input: &str) -> Ran {
    let script = "ulimit -v 1048576 && exec \"$0\" \"$@\"";
    run(Command::new("sh").args(["-c", script, PROGRAM]).args(arguments), input.as_bytes())
}

#[test]
fn the_answer_comes_first_and_the_rest_on_request() {
    let zero = "glTexImage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, 0, GL_RGBA8, 64, 64, GL_TRUE)";
    assert_snapshot!(screens(&[
        &["explain", SIXTEEN],
        &["explain", zero],
        &["explain", SIXTEEN, "--verbose"],
        &["explain", "0x8D56"],
        &["explain", "tests/data/pastes/plain_depth.txt"],
    ]));
}

#[test]
fn explain_on_a_device() {
    let at_limit =
        "glTexImage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, 1, GL_RGBA8, 4096, 1, GL_TRUE)";
    assert_snapshot!(screens(&[
        &["explain", SIXTEEN, "--rules", "gl3.3", "--limit", "GL_MAX_SAMPLES=8"],
        &["explain", &SIXTEEN.replace("16", "5"), "--rules", "gl4.6", "--profile", "uneven"],
        &["explain", at_limit, "--rules", "pages", "--limit", "GL_MAX_TEXTURE_SIZE=4096", "-v"],
        &["explain", SIXTEEN, "--rules", "es3.0", "--profile", "es3.0-min", "--format", "json"],
    ]));
}

/// Each input, its flags, and what the opening sentences must say.
#[test]
fn inputs_from_bug_reports_get_the_right_opening() {
    #[rustfmt::skip]
    let inputs: [(&str, &str, &[&str]); 15] = [
        ("log_nvidia_blit", "--rules gl4.6", &["rectangles of one size", "§18.3.1"]),
        ("log_chrome_blit", "--rules es3.0", &["same rectangle", "same formats", "§4.3.3"]),
        ("log_callback_mesa", "--rules gl4.6", &["16 samples is above the most", "§8.8", "glGetInternalformativ"]),
        ("log_fbo_status", "", &["GL_FRAMEBUFFER_INCOMPLETE_MULTISAMPLE", "number of samples", "fixed sample locations"]),
        ("paste_two_storage", "--rules gl4.6", &["Line 2", "fails with GL_INVALID_VALUE", "not zero"]),
        ("paste_bind_first", "--rules es3.0", &["Line 3", "fails with GL_INVALID_OPERATION", "integer"]),
        ("advice_es_half_float", "--rules es3.0", &["unless", "GL_EXT_color_buffer_float or GL_EXT_color_buffer_half_float", "GL_SAMPLES"]),
        ("advice_0x506", "", &["a draw, a clear", "glCheckFramebufferStatus"]),
        ("source_cts_style", "--rules es3.1", &["fails with GL_INVALID_VALUE", "OpenGL ES 3.1 §8.8"]),
        ("source_opentk_format", "--rules gl4.6", &["succeeds, and the sample count is 4 or more"]),
        ("source_ternary", "--rules es3.2", &["with GL_RGB32F it fails with GL_INVALID_ENUM", "with GL_RGBA8 it succeeds"]),
        ("source_variable_depth", "--rules gl4.6", &["succeeds if `depth` is a renderable format"]),
        ("browser_depth_stencil", "", &["fails with GL_INVALID_OPERATION", "WebGL", "gl.DEPTH24_STENCIL8"]),
        ("browser_console", "", &["largest that its format supports", "gl.getInternalformatParameter"]),
        ("msrtt_too_many", "--rules es3.0 --limit GL_MAX_SAMPLES=4", &["fails with GL_INVALID_VALUE", "above GL_MAX_SAMPLES", "EXT_multisampled_render_to_texture"]),
    ];
    for (name, flags, phrases) in inputs {
        let text =
            explain(&paste(name), &flags.split_whitespace().collect::<Vec<_>>()).exits(0).stdout;
        let opening = text.split("\n\n").next().unwrap().replace('\n', " ");
        assert!(phrases.iter().all(|phrase| opening.contains(phrase)), "{name}: {opening}");
    }
}

#[test]
fn advice_is_the_query_the_extension_or_the_nearest_format() {
    let texture = |samples, format| {
        format!(
            "glTexStorage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, {samples}, {format}, 8, 8, 1)"
        )
    };
    let renderbuffer = |samples, format| {
        format!("glRenderbufferStorageMultisample(GL_RENDERBUFFER, {samples}, {format}, 8, 8)")
    };
    let cases = [
        (
            texture("16", "GL_RGBA16F"),
            "gl4.6",
            "GL_RGBA16F, GL_SAMPLES), or to GL_MAX_COLOR_TEXTURE_SAMPLES",
        ),
        (texture("16", "GL_DEPTH_COMPONENT24"), "es3.1", "GL_MAX_DEPTH_TEXTURE_SAMPLES"),
        (
            renderbuffer("8", "GL_R32UI"),
            "gl3.3",
            "the least of GL_MAX_INTEGER_SAMPLES and GL_MAX_SAMPLES",
        ),
        (renderbuffer("GL_MAX_SAMPLES", "GL_RGBA8"), "gl4.6", "not the enum GL_MAX_SAMPLES itself"),
        (
            renderbuffer("4", "GL_R16_SNORM"),
            "es3.2",
            "GL_EXT_render_snorm with GL_EXT_texture_norm16",
        ),
        (renderbuffer("4", "GL_RGB32F"), "es3.0", "GL_RGBA32F with GL_EXT_color_buffer_float"),
        (renderbuffer("4", "GL_SRGB8"), "es3.0", "use GL_SRGB8_ALPHA8"),
        (renderbuffer("4", "GL_DEPTH_COMPONENT"), "es3.0", "sized format GL_DEPTH_COMPONENT24"),
        (renderbuffer("4", "GL_RGBA16F"), "webgl2", "with gl.getExtension"),
    ];
    for (call, rules, advice) in cases {
        let fix = question(&call, &["--rules", rules])["fix"].to_string();
        assert!(fix.contains(advice) && !fix.contains("samples = 1"), "{call}: {fix}");
    }
}

/// ES 3.0 §4.4.4 calls GL_RGBA color-renderable; §4.4.2.1 refuses it for being unsized.
#[test]
fn es_refuses_an_unsized_format_for_being_unsized() {
    let summary =
        question(&SIXTEEN.replace("RGBA8", "RGBA"), &["--rules", "es3.0"])["summary"].to_string();
    assert!(summary.contains("GL_RGBA is unsized") && !summary.contains("renderable"), "{summary}");
}

#[test]
fn json_has_every_rulebook_with_the_pages_first() {
    let asked = question(SIXTEEN, &[]);
    let books = asked["answers"]
        .as_array()
        .unwrap()
        .iter()
        .flat_map(|it| it["rulebooks"].as_array().unwrap());
    assert_eq!(books.count(), gloracle::spec::Rulebook::all().count());
    assert_eq!(asked["answers"][0]["rulebooks"][0], "pages");
    assert_eq!(question("1286", &[])["rules"][0], "FB_USED_COMPLETE");
}

#[test]
fn a_question_that_the_shell_split_is_put_together() {
    let whole = gloracle(["explain", SIXTEEN]).stdout;
    let words = [
        "explain",
        "glRenderbufferStorageMultisample",
        "GL_RENDERBUFFER",
        "16",
        "GL_RGBA8",
        "64",
        "64",
    ];
    assert_eq!(gloracle(words).stdout, whole);
    assert_eq!(gloracle(["explain"].into_iter().chain(SIXTEEN.split(' '))).stdout, whole);
    let sentence =
        gloracle(["explain", "GL_INVALID_VALUE", "in", "glTexImage2DMultisample"]).stdout;
    assert!(sentence.starts_with("glTexImage2DMultisample raised GL_INVALID_VALUE"), "{sentence}");
}
