//! What people paste in bug reports, from `inputs/`. The answers are model-labelled.

use insta::assert_snapshot;

use super::program::Said;
use crate::support::{check, read, screens};

fn input(name: &str) -> String {
    read(&format!("conformance/tests/it/check/inputs/{name}"))
}

#[test]
fn each_mistake_is_named_with_its_lines_and_its_fix() {
    #[rustfmt::skip]
    let answers: [(&str, &str, &[u64], &[&str]); 13] = [
        ("fbo_plain_depth.txt", "FB_SAME_SAMPLES", &[4, 8], &["has 4 samples", "has 0 samples", "in line 8, allocate"]),
        ("fbo_es_ordinary_texture.txt", "FB_SAME_SAMPLES", &[4, 7], &["texture 1 at GL_COLOR_ATTACHMENT0 has 0", "ES 3.0 §4.4.4"]),
        ("fbo_depth_as_colour.txt", "FB_IMAGE_FORMAT", &[4, 8], &["attach it at GL_DEPTH_ATTACHMENT"]),
        ("msrtt_plain_depth.txt", "FB_SAME_SAMPLES", &[5, 8, 11], &["glRenderbufferStorageMultisampleEXT and 4 samples"]),
        ("resolve_es_texture_format.txt", "BLIT_SAME_FORMAT", &[4, 11], &["is GL_RGB8", "make texture 1 GL_RGBA8"]),
        ("resolve_depth_linear.txt", "BLIT_DEPTH_NEAREST", &[], &["the filter is GL_LINEAR", "pass GL_NEAREST"]),
        ("resolve_named_size.txt", "BLIT_SAME_SIZE", &[4], &["800 × 600", "400 × 300"]),
        ("advice_one_sample.txt", "TEX_SAMPLES_FORMAT", &[], &["glGetInternalformativ", "GL_MAX_COLOR_TEXTURE_SAMPLES"]),
        ("backtrace.txt", "RB_SIZE_NOT_NEGATIVE", &[], &["src/target.c:41"]),
        ("browser_sizes_differ.txt", "FB_SAME_SIZE", &[4, 8], &["INCOMPLETE_DIMENSIONS", "400 × 300", "WebGL 2.0"]),
        ("browser_depth_stencil.txt", "RB_DEPTH_STENCIL_SINGLE_SAMPLED", &[], &["INVALID_OPERATION"]),
        ("browser_console.txt", "RB_SAMPLES_FORMAT", &[], &["getInternalformatParameter"]),
        ("page.html", "FB_SAME_SAMPLES", &[35, 39], &["`this.depth` at gl.DEPTH_ATTACHMENT has 0"]),
    ];
    for (name, rule, lines, parts) in answers {
        let said = Said::of(&input(name));
        assert_eq!(said.mistake(rule, parts).cited(), lines, "{name}");
        assert!(!said.0["mistakes"][0]["outcome"].to_string().contains("likely"), "{name}");
    }
}

#[test]
fn a_correct_trace_blames_nobody() {
    for name in ["threads_race.txt", "separate_depth_stencil.txt", "advice_blames_driver.txt"] {
        assert!(Said::of(&input(name)).no_mistake().rules("warnings").is_empty(), "{name}");
    }
    let parts = ["works here", "GL_EXT_color_buffer_float"];
    Said::of(&input("advice_blames_driver.txt")).one("risks", "RB_FORMAT_RENDERABLE", &parts);
}

#[test]
fn a_resolve_that_the_scissor_cuts_short_is_a_warning() {
    let said = Said::of(&input("contents_partial_resolve.txt"));
    said.no_mistake().one("warnings", "BLIT_SCISSORED", &["only 200 × 90", "line 10"]);
}

#[test]
fn wrong_samples_are_a_violation_wherever_the_error_is_read() {
    for (name, line) in [("contents_resolve_lost.txt", 8), ("contents_samples_swapped.txt", 8)] {
        let report = check(input(name), &["--format", "json"]).exits(1).json();
        assert_eq!(report["violations"][0]["line"], line, "{name}");
    }
}

#[test]
fn what_a_person_sees() {
    assert_snapshot!(screens(&[
        &["check", "tests/it/check/inputs/fbo_plain_depth.txt"],
        &["check", "tests/it/check/inputs/resolve_es_texture_format.txt"],
        &["check", "tests/it/check/inputs/backtrace.txt"],
        &["check", "tests/it/check/inputs/page.html"],
    ]));
}
