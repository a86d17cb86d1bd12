//! Whether one sample is drawn to, is not, or may be: at edges, under coverage and under the tests.

use gloracle_model::Reply;
use gloracle_spec::gl;

use super::bench::{Bench, MAIN};

/// The seeds of the draws that the first sample of image 1 may show. It is painted with seed 1.
fn seeds(bench: &mut Bench) -> Vec<u32> {
    let mut plain = Bench::after("image 1 RGBA32F 0 1 1 1; to 1");
    let ways = bench.first(1);
    let shows = |seed: &u32| {
        plain.run(&format!("draw seed={seed}"));
        ways.contains(&plain.first(1)[0])
    };
    let seeds: Vec<_> = [1, 20, 21, 30].into_iter().filter(shows).collect();
    assert_eq!(seeds.len(), ways.len(), "{ways:?}");
    seeds
}

const PIXEL: &str = "painted 1 RGBA32F 2 1 1 1; to 1";
const HALF: &str = "glEnable(SAMPLE_COVERAGE); glSampleCoverage(0.5, 0)";

const KEPT: &[u32] = &[1];
const DRAWN: &[u32] = &[20];
const EITHER: &[u32] = &[1, 20];

#[test]
fn a_sample_less_than_a_sixteenth_from_an_edge_may_go_either_way() {
    for (x, left, right, expected) in [
        (8.0, 7, 32, DRAWN),
        (8.0, 8, 32, EITHER),
        (8.0, 9, 32, KEPT),
        (8.5, 8, 32, EITHER),
        (8.5, 9, 32, EITHER),
        (8.0, -16, 7, KEPT),
        (8.0, -16, 8, EITHER),
        (8.0, -16, 9, DRAWN),
        (8.5, -16, 8, EITHER),
        (8.5, -16, 9, EITHER),
        // An edge on the pixel's border is exact.
        (15.5, 16, 32, KEPT),
        (0.5, -16, 0, KEPT),
    ] {
        let mut bench = Bench::under("gl4.4", PIXEL);
        let complete = Reply::of_enum(gl::FRAMEBUFFER_COMPLETE);
        bench.tell("glCheckFramebufferStatus(DRAW_FRAMEBUFFER)", complete);
        bench.tell("glGetMultisamplefv(SAMPLE_POSITION, 0)", Reply::Position([x / 16.0, 0.5]));
        bench.tell("glGetMultisamplefv(SAMPLE_POSITION, 1)", Reply::Position([0.0; 2]));
        bench.run(&format!("model draw edges={left},-16,{right},32"));
        assert_eq!(seeds(&mut bench), expected, "{x} in {left} to {right}");
    }
}

#[test]
fn only_a_coverage_value_between_zero_and_one_leaves_a_choice() {
    for (arguments, expected) in [
        ("0.0, 0", KEPT),
        ("0.0, 1", DRAWN),
        ("0.5, 0", EITHER),
        ("1.0, 0", DRAWN),
        ("1.0, 1", KEPT),
    ] {
        let program =
            format!("{PIXEL}; glEnable(SAMPLE_COVERAGE); glSampleCoverage({arguments}); draw");
        assert_eq!(seeds(&mut Bench::after(&program)), expected, "{arguments}");
    }
}

#[test]
fn without_multisampling_any_sample_may_be_tested_for_the_pixel() {
    // The samples of the mask get a stencil of 1, and the draw needs that.
    for (mask, expected) in [(0, KEPT), (1, EITHER), (2, EITHER), (3, DRAWN)] {
        let mut bench = Bench::after(PIXEL).then(&marked(&format!("draw mask={mask}")));
        bench.run("glDisable(MULTISAMPLE); draw");
        assert_eq!(seeds(&mut bench), expected, "mask {mask}");
    }
}

/// Lets later draws pass only at the samples that `draw` reaches.
fn marked(draw: &str) -> String {
    format!(
        "image 2 STENCIL_INDEX8 2 1 1 1; to 1 2; glClear(STENCIL_BUFFER_BIT); glEnable(STENCIL_TEST)
         glColorMask(0, 0, 0, 0); glStencilOp(KEEP, KEEP, INCR); {draw}
         glColorMask(1, 1, 1, 1); glStencilOp(KEEP, KEEP, KEEP); glStencilFunc(EQUAL, 1, 0xFF)"
    )
}

#[test]
fn a_coverage_value_picks_the_same_samples_in_every_buffer_of_a_framebuffer() {
    // The last draw covers the marked samples, so seed 20 shows only if another one was tested.
    for (switch, expected) in [("glEnable", &[1, 30][..]), ("glDisable", &[1, 20, 30])] {
        let mut bench = Bench::after(PIXEL).then(&marked(&format!("{HALF}; draw")));
        bench.run(&format!(
            "glDisable(SAMPLE_COVERAGE); {switch}(MULTISAMPLE); draw
             glEnable(MULTISAMPLE); glDisable(STENCIL_TEST); {HALF}; draw seed=30"
        ));
        assert_eq!(seeds(&mut bench), expected, "{switch}");
    }
}

#[test]
fn a_coverage_value_may_pick_other_samples_in_the_source_of_a_blit() {
    let mut bench = Bench::after(&format!(
        "{PIXEL}; image 2 RGBA32F 2 1 1 1; to 2; draw seed=1; {HALF}; draw
         from 2; to 1; blit; draw seed=30"
    ));
    assert_eq!(seeds(&mut bench), [1, 20, 30]);
}

#[test]
fn an_integer_output_for_a_float_buffer_leaves_alpha_to_coverage_open() {
    // Image 1 is the second colour, whose seed is one more. No share of its samples is expected.
    for (alpha, driver) in [("0.0", "1.0"), ("1.0", "0.0")] {
        let mut bench = Bench::after(&format!(
            "painted 1 RGBA32F 2; painted 2 RGBA32F 2; to 2 1; glEnable(SAMPLE_ALPHA_TO_COVERAGE)
             model draw color0=RGBA32UI alpha={alpha}; driver draw alpha={driver}"
        ));
        assert_eq!(seeds(&mut bench), [1, 21], "{alpha}");
        assert_eq!(bench.findings(1, MAIN), [], "{alpha}");
    }
}
