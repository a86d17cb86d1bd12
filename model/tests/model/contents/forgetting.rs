//! The exact points at which an image's older writes are forgotten, as `docs/samples.md` gives them.

use gloracle_model::{Command, Range, Reply};

use super::bench::Bench;
use super::bounds::copy;
use super::naive::Oddities;
use super::resolves::with_scaled_resolves;
use crate::script::command;

/// Draws that leave pixel 0 alone. With 16 samples, the second has 16 invocations to choose from.
const BESIDE: &str = "draw edges=244,4,252,12";
const SHADED: &str = "draw edges=244,4,252,12 shading=SAMPLE_SHADING";

fn repeat(bench: &mut Bench, line: &str, times: usize) {
    let call = command(&bench.spell(line));
    for _ in 0..times {
        bench.context.step(&call, &Reply::None);
        assert_eq!(bench.context.step(&Command::GetError, &Reply::Int(0)).findings, []);
    }
}

fn is_known(bench: &mut Bench, name: u32) -> bool {
    bench.first(name).iter().all(|it| it.channels[0] != Range::ANY)
}

/// Whether the first sample of image 1 is known, before and after one more draw beside it.
fn known_around_a_draw(mut bench: Bench) -> [bool; 2] {
    [is_known(&mut bench, 1), is_known(&mut bench.then(BESIDE), 1)]
}

#[test]
fn an_image_keeps_1024_writes() {
    let mut bench = Bench::after("painted 1 R32UI 0 1 16 1; to 1");
    repeat(&mut bench, BESIDE, 1023);
    assert_eq!(known_around_a_draw(bench), [true, false]);
}

#[test]
fn a_sample_may_rest_on_4096_values() {
    let mut bench = Bench::after("painted 1 R32UI 16 1 16 1; to 1");
    // With the new image and the paint: 2 + 255 * 16 + 14.
    repeat(&mut bench, SHADED, 255);
    repeat(&mut bench, BESIDE, 14);
    assert_eq!(known_around_a_draw(bench), [true, false]);
}

#[test]
fn a_resolve_rests_on_each_sample_that_it_may_read() {
    // A source of 2 + 15 * 16 + 14 values for 16 samples, and one of 2 + 2 for 16 samples of 64 pixels.
    for (shaded, plain, width, filter) in
        [(15, 14, 16, "NEAREST"), (0, 2, 8, "SCALED_RESOLVE_NICEST_EXT")]
    {
        let known = [plain, plain + 1].map(|plain| {
            let mut bench = Bench::new(with_scaled_resolves(), Oddities::default())
                .then("image 1 RGBA8 0 1 16 1; image 2 RGBA8 16 1 16 1; to 2; glClear(0x4000)");
            repeat(&mut bench, SHADED, shaded);
            repeat(&mut bench, BESIDE, plain);
            bench.run(&format!(
                "from 2; to 1; model glBlitFramebuffer(0, 0, 16, 1, 0, 0, {width}, 1, 0x4000, {filter})"
            ));
            is_known(&mut bench, 1)
        });
        assert_eq!(known, [true, false], "{filter}");
    }
}

#[test]
fn a_depth_test_is_one_of_the_64_writes_that_may_rest_on_each_other() {
    let mut bench = Bench::after(
        "painted 1 R32UI 2 1 1 1; painted 2 DEPTH_COMPONENT16 2 1 1 1; painted 3 DEPTH_COMPONENT16 2 1 1 1
         glEnable(DEPTH_TEST)",
    )
    .then(&format!("{}; {};", copy(2, 3), copy(3, 2)).repeat(32));
    // Image 3 is 63 copies deep, and image 2 is 64.
    let known = [3, 2].map(|depth| {
        bench.run(&format!("to 1 {depth}; draw"));
        is_known(&mut bench, 1)
    });
    assert_eq!(known, [true, false]);
}

#[test]
fn the_format_of_an_images_writes_may_change_64_times() {
    let mut bench = Bench::after(
        "painted 1 R32UI 2 1 66 1; glTextureView(2, TEXTURE_2D_MULTISAMPLE, 1, RGBA8UI, 0, 1, 0, 1)",
    );
    let clear = |x: u32| {
        format!(
            "glClearTexSubImage({}, 0, {x}, 0, 0, 1, 1, 1, RGBA_INTEGER, UNSIGNED_INT, {{1, 2, 3, 4}})",
            1 + x % 2
        )
    };
    (1..=64).for_each(|x| bench.run(&clear(x)));
    assert!(is_known(&mut bench, 1));
    assert!(!is_known(&mut bench.then(&clear(65)), 1));
}

#[test]
fn a_draw_that_writes_nothing_does_not_count() {
    let mut bench = Bench::after("painted 1 RGBA8 2 1 1 1; to 1");
    let painted = bench.first(1);
    bench.run("glColorMask(0, 0, 0, 0)");
    repeat(&mut bench, "draw", 65);
    assert_eq!(bench.first(1), painted);
}
