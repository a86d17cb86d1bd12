//! What a resolve must give, what it is only advised to give, and which samples it reads.

use gloracle_model::{Range, Texel};
use gloracle_spec::{Dialect, Extension, Limit, Rulebook};

use super::bench::{Bench, MAIN, STENCIL};
use super::latitude::{clear, ends, resolved};
use super::naive::Oddities;

const INVALIDATE: &str = "glInvalidateFramebuffer(FRAMEBUFFER, 1, COLOR_ATTACHMENT0)";

pub fn with_scaled_resolves() -> Dialect {
    Dialect::new(Rulebook::GL_4_6)
        .with(Extension::named("EXT_framebuffer_multisample_blit_scaled").unwrap())
}

/// Whether the one way for a sample to be right is only advice, and the ends of its first channel.
fn only(ways: Vec<Texel>) -> (bool, [f64; 2]) {
    let [only] = ways[..] else { panic!("{ways:?}") };
    (only.advisory, ends(only.channels[0]))
}

#[test]
fn equal_samples_resolve_to_their_value_but_for_rounding() {
    let power = |exponent| 2_f64.powi(exponent);
    for (format, value, range) in [
        // The samples hold 25 or 26, and the filter may round either way.
        ("RGBA8", "0.1", [24.0, 27.0]),
        // The curve may cost one more step as it is undone, and one as it is applied.
        ("SRGB8_ALPHA8", "0.1", [22.0, 29.0]),
        // Four of these make the largest half, and each may cost one part in 2048.
        ("RGBA16F", "16376.0", [16344.0, 16416.0]),
        // An eighth of this is the least normal half, so no weighed sample is flushed.
        ("RGBA16F", "0.00048828125", [power(-11) - power(-20), power(-11) + power(-20)]),
    ] {
        let ways = resolved("gl4.6", format, "", &clear(value), MAIN);
        assert_eq!(only(ways), (false, range), "{format} {value}");
    }
}

#[test]
fn a_lone_red_channel_resolves_as_a_color_and_not_as_a_depth() {
    assert!(only(resolved("gl4.6", "R32F", "draw", &clear("0.0"), MAIN)).0);
}

#[test]
fn advice_allows_for_rounding_in_the_weights_and_in_the_sum() {
    // Of 64, 0, 0 and 0 the advice is 4 to 52. Each sample may cost 2^-22 of 64, and then of 52.
    let ways = resolved("gl4.6", "RGBA32F", "draw alpha=64.0", &clear("0.0"), MAIN);
    let error = 4.0 * (64.0 + 52.0) * 2_f64.powi(-22);
    assert!((ways[0].channels[3].least - (4.0 - error)).abs() < 1e-6, "{ways:?}");
}

#[test]
fn before_gl_4_4_an_integer_resolve_is_advised_to_stay_between_its_samples() {
    let mut bench =
        Bench::under("gl4.3", "image 1 R32UI 0 1 1 1; painted 2 R32UI 2 1 1 1; from 2; to 1; blit");
    let [one, other] = [0, 1].map(|sample| bench.allowed(2, MAIN)[sample][0].channels[0].least);
    assert_eq!(only(bench.first(1)), (true, [one.min(other), one.max(other)]));
}

#[test]
fn in_webgl_invalidated_samples_must_resolve_between_zero_and_what_they_held() {
    let resolve = |book, change: &str| {
        let bench = Bench::under(book, "renderbuffer 1 RGBA8 0; renderbuffer 2 RGBA8 4; to 2");
        only(bench.then(&format!("{}; {change}; from 2; to 1; blit", clear("0.1"))).first(1))
    };
    assert_eq!(resolve("webgl2", INVALIDATE), (false, [0.0, 27.0]));
    // Samples that differ, and any outside WebGL, get only advice.
    assert!(resolve("webgl2", "draw mask=1").0);
    assert!(resolve("es3.0", "glEnable(SAMPLE_COVERAGE); glSampleCoverage(0.5, 0); draw").0);
}

#[test]
fn advice_stays_advice_under_a_masked_clear() {
    let mut bench = Bench::after(
        "image 1 RGBA8 0; painted 2 RGBA8 4; from 2; to 1; blit; glColorMask(0, 1, 0, 0); glClear(0x4000)",
    );
    assert!(only(bench.first(1)).0);
}

#[test]
fn a_depth_that_is_only_advised_decides_no_test_and_leaves_the_stencil_alone() {
    let mut bench = Bench::under(
        "gl4.3",
        "painted 1 R32UI 0; image 2 DEPTH32F_STENCIL8 0; painted 3 DEPTH32F_STENCIL8 4
         to 3; glClear(DEPTH_BUFFER_BIT); glEnable(DEPTH_TEST); draw depth=0.75 mask=1
         from 3; to 2; glClearBufferfi(DEPTH_STENCIL, 0, 1.0, 5); blit DEPTH_BUFFER_BIT",
    );
    assert_eq!(only(bench.allowed(2, STENCIL).swap_remove(0)), (false, [5.0; 2]));
    // The draw passes against the clear, which may be skipped, and against any advised depth.
    bench.run(
        "probeBeginCondition(0, QUERY_NO_WAIT); glClear(DEPTH_BUFFER_BIT); glEndConditionalRender()
         to 1 2; draw depth=0.25",
    );
    assert_eq!(bench.first(1).len(), 2);
}

#[test]
fn a_resolve_may_select_a_sample_beyond_the_first_32() {
    let mut bench = Bench::after("");
    for limit in ["MAX_SAMPLES", "MAX_INTEGER_SAMPLES"] {
        bench.context = bench.context.with_limit(Limit::named(limit).unwrap(), 64);
    }
    // The two draws reach samples 0 to 31.
    bench.run(
        "image 1 R32UI 0 1 1 1; renderbuffer 2 R32UI 64 1 1 1; to 2
         model glClearBufferuiv(COLOR, 0, {7, 0, 0, 0}); model draw mask=1; model draw mask=-2
         from 2; to 1; model blit",
    );
    let [_drawn, cleared] = bench.first(1)[..] else { panic!() };
    assert_eq!(ends(cleared.channels[0]), [7.0; 2]);
}

#[test]
fn a_scaled_resolve_reaches_two_pixels_below_the_centre_of_its_neighbour() {
    for (source, destination, odd) in
        [("16, 1", "8, 1", "edges=-16,-16,56,32"), ("1, 16", "1, 8", "edges=-16,-16,32,56")]
    {
        let [from, to] = [source, destination].map(|it| it.replace(',', ""));
        let mut bench = Bench::new(with_scaled_resolves(), Oddities::default()).then(&format!(
            "image 1 RGBA8 0 1 {to}; image 2 RGBA8 2 1 {from}; to 2; glClear(0x4000); draw {odd}; from 2; to 1
             glBlitFramebuffer(0, 0, {source}, 0, 0, {destination}, 0x4000, SCALED_RESOLVE_NICEST_EXT)"
        ));
        let known: Vec<_> =
            bench.allowed(1, MAIN).iter().map(|it| it[0].channels[0] != Range::ANY).collect();
        // The draw ends in pixel 3, and the centre of pixel 2 of the result is at 5.
        assert_eq!(known, [false, false, false, false, true, true, true, true], "{source}");
    }
}
