//! Which samples a draw reaches.

use gloracle_model::Range;
use gloracle_model::Severity::{Violation, Warning};
use gloracle_spec::Rulebook;
use gloracle_spec::rules::{CONTENTS_DRAWN, CONTENTS_POSITIONS};

use super::agreement::*;
use super::bench::{Bench, MAIN};

#[test]
fn the_tests_compare_and_operate_on_each_sample() {
    let functions = each(&["NEVER LESS EQUAL LEQUAL GREATER NOTEQUAL GEQUAL ALWAYS"]);
    let operations = each(&["KEEP ZERO REPLACE INCR DECR INVERT INCR_WRAP DECR_WRAP"]);
    for (index, function) in functions.iter().enumerate() {
        let [fail, deep, pass] = [0, 3, 5].map(|it| operations[(index + it) % 8]);
        let scene =
            "painted 1 RGBA8UI 2; painted 2 DEPTH32F_STENCIL8 2; to 1 2; glEnable(DEPTH_TEST)";
        is_fixed(&format!("{scene}; glDepthFunc({function}); draw depth=-1.0 shading=SAMPLES"));
        is_fixed(&format!(
            "{scene}; glDepthFunc(ALWAYS); draw depth=-1.0; glClearBufferuiv(COLOR, 0, {{1, 2, 3, 4}}); glDepthFunc({function}); draw depth=-1.0"
        ));
        is_fixed(&format!(
            "{scene}; glEnable(STENCIL_TEST); glStencilFunc({function}, 0x55, 0x7F); glStencilOp({fail}, {deep}, {pass}); draw depth=0.4"
        ));
        is_fixed(&format!(
            "painted 1 STENCIL_INDEX8 2; to 1; glEnable(STENCIL_TEST); glStencilFunc(ALWAYS, 300, 0); glStencilOp(KEEP, KEEP, {pass}); draw"
        ));
    }
}

#[test]
fn a_draw_reaches_the_samples_that_lie_in_its_rectangle() {
    for draw in [
        "draw edges=16,32,64,48 mask=6 discards=1",
        "draw shading=SAMPLES discards=1",
        "glDisable(MULTISAMPLE); draw edges=23,9,73,39 mask=1",
        "glEnable(SAMPLE_SHADING); glMinSampleShading(1.0); draw shading=SAMPLE_SHADING",
        "draw alpha=0.25; glEnable(SAMPLE_ALPHA_TO_COVERAGE); draw alpha=0.0 seed=30",
        "glEnable(SAMPLE_ALPHA_TO_COVERAGE); draw alpha=1.0",
        "glEnable(SAMPLE_ALPHA_TO_ONE); draw alpha=0.25",
        "glEnable(SAMPLE_ALPHA_TO_ONE); glDisable(MULTISAMPLE); draw alpha=0.25",
    ] {
        is_fixed(&format!("painted 1 RGBA8 4; to 1; {draw}"));
    }
    is_fixed(
        "painted 1 RGBA8 0; to 1; glEnable(SAMPLE_MASK); glSampleMaski(0, 0); draw edges=23,9,73,39",
    );
    is_fixed(
        "painted 1 RGBA8UI 4; to 1; glEnable(SAMPLE_ALPHA_TO_COVERAGE); glEnable(SAMPLE_ALPHA_TO_ONE); draw alpha=0.0",
    );
    is_fixed(
        "painted 1 RGBA8 2 3; painted 2 DEPTH24_STENCIL8 2 3; to 1 2; glEnable(DEPTH_TEST); draw layer=2 depth=0.4; draw edges=0,0,32,32 depth=0.3",
    );
    is_fixed("painted 1 RGBA8 2 3; to 1.1; draw layer=2");
    is_fixed("painted 1 RGBA8 8; to 1; draw edges=16,16,48,48");
    is_fixed("painted 1 RGBA8 8; to 1; positions; draw edges=16,16,48,48");
}

#[test]
fn coverage_off_the_reported_positions_is_only_a_warning_since_gl_4_5() {
    for draw in ["draw edges=17,-5,75,39", "draw edges=19,21,29,27 shading=SAMPLES"] {
        let program = format!("painted 1 RGBA8 4; to 1; positions; {draw}");
        is_fixed_in("gl4.4", &program);
        is_open(&program);
    }
    let found = |book, drawn: &str| {
        let mut bench = Bench::under(book, "painted 1 RGBA8 4; to 1; positions");
        bench.gpu.odd.mirrored = true;
        bench.run(&format!("model draw edges=24,24,72,56; driver draw edges={drawn}"));
        let read = bench.read(1, MAIN);
        let findings = bench.judge(&read).findings;
        findings.iter().map(|it| (it.rule, it.severity)).collect::<Vec<_>>()
    };
    assert_eq!(found("gl4.4", "24,24,72,56"), [(CONTENTS_DRAWN, Violation)]);
    assert_eq!(found("gl4.5", "24,24,72,56"), [(CONTENTS_POSITIONS, Warning)]);
    assert_eq!(found("gl4.5", "24,24,96,56"), [(CONTENTS_DRAWN, Violation)]);
    // No place in a pixel is on the inner side of both its left and its right edge.
    assert_eq!(found("gl4.5", "16,16,80,64"), [(CONTENTS_DRAWN, Violation)]);
}

#[test]
fn what_a_draw_leaves_to_the_driver_is_open() {
    for draw in [
        "draw edges=17,-5,75,39",
        "positions; draw edges=18,0,64,64",
        "glDisable(MULTISAMPLE); draw edges=24,0,64,64",
        "positions; draw shading=SAMPLE_POSITION",
        "draw shading=SAMPLE_SHADING",
        "glMinSampleShading(1.0); draw shading=SAMPLE_SHADING",
        "glEnable(SAMPLE_SHADING); glMinSampleShading(0.5); draw shading=SAMPLE_SHADING",
        "glEnable(SAMPLE_SHADING); glMinSampleShading(1.0); glDisable(MULTISAMPLE); draw shading=SAMPLE_SHADING",
        "glDisable(MULTISAMPLE); draw shading=SAMPLES",
        "glEnable(SAMPLE_COVERAGE); glSampleCoverage(0.25, 0); draw",
        "glEnable(SAMPLE_COVERAGE); glSampleCoverage(0.25, 1); draw",
        "glEnable(SAMPLE_COVERAGE); glSampleCoverage(0.25, 0); draw; glSampleCoverage(0.75, 1); draw seed=30",
        "glEnable(SAMPLE_ALPHA_TO_COVERAGE); draw alpha=0.7",
        "glEnable(SAMPLE_ALPHA_TO_COVERAGE); draw",
        "glDisable(MULTISAMPLE); glEnable(DEPTH_TEST); draw",
        "glDisable(MULTISAMPLE); glEnable(STENCIL_TEST); glStencilOp(KEEP, KEEP, INCR); draw",
        "glEnable(DEPTH_TEST); glEnable(SAMPLE_COVERAGE); glSampleCoverage(0.5, 0); draw depth=0.2
         glDisable(MULTISAMPLE); draw depth=0.3 seed=30; glEnable(MULTISAMPLE); glDisable(DEPTH_TEST); draw seed=40",
        "glEnable(SAMPLE_ALPHA_TO_ONE); painted 3 RGBA8 4; to 1 3; draw",
        "probeBeginCondition(0, QUERY_NO_WAIT); draw",
    ] {
        is_open(&format!("painted 1 RGBA8 4; painted 2 DEPTH24_STENCIL8 4; to 1 2; {draw}"));
    }
}

#[test]
fn a_sample_on_the_border_of_its_pixel_may_go_to_either_side() {
    let open = |asks: &str| {
        let program = format!("painted 1 RGBA32UI 16; to 1; {asks}; draw edges=16,16,48,64");
        open_samples(&mut passes(Rulebook::named("gl4.4").unwrap(), &program))
    };
    // One sample lies on each of the two upright edges in three rows, and one on each level edge in two columns.
    assert_eq!(open("positions"), 2 * 3 + 2 * 2);
    // Of the 4 by 5 pixels that touch the rectangle, every one touches an edge.
    assert_eq!(open(""), 4 * 5 * 16);
}

#[test]
fn coverage_and_its_inverse_leave_no_sample_out() {
    let program =
        "painted 1 RGBA32UI 4; to 1; glEnable(SAMPLE_COVERAGE); glSampleCoverage(0.25, 0); draw
                   glSampleCoverage(0.25, 1); draw";
    is_fixed(program);
}

#[test]
fn rendering_is_defined_only_where_every_attachment_is() {
    for call in ["glClear(COLOR_BUFFER_BIT)", "draw", "from 3; blit"] {
        let program = format!(
            "painted 1 RGBA8 2; painted 2 RGBA8 2 1 4 3; painted 3 RGBA8 2; to 1 2; {call}"
        );
        let open = passes(Rulebook::GL_4_6, &program)
            .allowed(1, MAIN)
            .iter()
            .filter(|it| it[0].channels[0] == Range::ANY)
            .count();
        assert_eq!(open, (7 * 5 - 4 * 3) * 2, "{call}");
    }
    let program = "painted 1 RGBA32UI 2 3; painted 2 RGBA32UI 2 2; to 1 2; glClearBufferuiv(COLOR, 0, {1, 2, 3, 4})";
    assert_eq!(open_samples(&mut passes(Rulebook::GL_4_6, program)), 70);
}

#[test]
fn a_wrong_second_color_is_put_down_to_the_draw_though_the_first_was_right() {
    let mut bench = Bench::after("painted 1 RGBA8 4; painted 2 RGBA8 4; to 1 2; draw");
    bench.run("driver glClearTexImage(2, 0, RGBA, UNSIGNED_BYTE, {0, 0, 0, 0})");
    let rules = [1, 2].map(|name| {
        let read = bench.read(name, MAIN);
        bench.judge(&read).findings.first().map(|it| it.rule)
    });
    assert_eq!(rules, [None, Some(CONTENTS_DRAWN)]);
}

#[test]
fn the_depth_test_reads_the_level_and_layer_that_are_attached() {
    for (level, layer) in [(0, 1), (1, 0)] {
        // Only the attached image is far enough for the draw to pass.
        let mut bench = Bench::after(&format!(
            "painted 1 R32UI 0 1 1 1; to 1; glEnable(DEPTH_TEST)
             glBindTexture(TEXTURE_2D_ARRAY, 2); glTexStorage3D(TEXTURE_2D_ARRAY, 2, DEPTH_COMPONENT32F, 2, 2, 2)
             model glClearTexImage(2, 0, DEPTH_COMPONENT, FLOAT, {{0.0, 0.0, 0.0, 0.0}})
             model glFramebufferTextureLayer(DRAW_FRAMEBUFFER, DEPTH_ATTACHMENT, 2, {level}, {layer})
             model glClear(DEPTH_BUFFER_BIT); model draw"
        ));
        let drawn = Bench::after("image 1 R32UI 0 1 1 1; to 1; draw").first(1);
        assert_eq!(bench.first(1), drawn, "level {level}, layer {layer}");
    }
}
