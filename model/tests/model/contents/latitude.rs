//! The exact ends of what conversions and resolves may give.

use gloracle_model::{Range, Texel};

use super::bench::{Bench, MAIN, STENCIL};

pub const ANY: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

pub fn ends(range: Range) -> [f64; 2] {
    [range.least, range.most]
}

/// The ways for the first sample of image 1 to be right.
fn ways(book: &str, program: &str, aspect: usize) -> Vec<Texel> {
    Bench::under(book, program).allowed(1, aspect).swap_remove(0)
}

fn red(program: &str) -> [f64; 2] {
    let [only] = ways("gl4.6", program, MAIN)[..] else { panic!("{program}") };
    ends(only.channels[0])
}

pub fn clear(value: &str) -> String {
    format!("glClearBufferfv(COLOR, 0, {{{value}, 0.0, 0.0, 0.0}})")
}

fn cleared(format: &str, value: &str) -> [f64; 2] {
    red(&format!("image 1 {format} 2; to 1; {}", clear(value)))
}

/// The ends are these counts of steps, with a quarter of a step for storage that has more bits.
#[track_caller]
pub fn assert_counts(seen: [f64; 2], steps: f64, [least, most]: [f64; 2]) {
    let off = [seen[0] * steps - (least - 0.25), seen[1] * steps - (most + 0.25)];
    assert!(
        off[0] < 0.0 && off[1] > 0.0 && off.iter().all(|it| it.abs() < 0.01),
        "{:?}",
        seen.map(|it| it * steps)
    );
}

#[test]
fn a_normalized_value_goes_to_either_neighbour() {
    for (value, counts) in [
        ("0.5", [127.0, 128.0]),
        ("0.0", [0.0; 2]),
        ("-3.0", [0.0; 2]),
        ("1.0", [255.0; 2]),
        ("inf", [255.0; 2]),
        ("0.0001", [0.0, 1.0]),
    ] {
        assert_counts(cleared("RGBA8", value), 255.0, counts);
    }
    assert_counts(cleared("RG16", "0.3"), 65535.0, [19660.0, 19661.0]);
    for (value, counts) in [("0.5", [62.0, 65.0]), ("-7.0", [-127.0, -126.0])] {
        assert_counts(cleared("RGBA8_SNORM", value), 127.0, counts);
    }
    assert_eq!(cleared("RGBA8", "NaN"), ANY);
}

#[test]
fn a_float_goes_to_either_neighbour_and_a_denormal_may_be_flushed() {
    let smallest = 2_f64.powi(-14);
    for (format, value, range) in [
        ("RG16F", "1.0001", [1.0, 1.0 + 1.0 / 1024.0]),
        ("RG16F", "-2049.0", [-2050.0, -2048.0]),
        ("RG16F", "65504.0", [65504.0; 2]),
        ("RG16F", "-65504.0", [-65504.0; 2]),
        ("RG16F", "65505.0", ANY),
        ("RG16F", "-65505.0", ANY),
        ("RG16F", "0.00001", [0.0, smallest]),
        ("RG16F", "-0.00001", [-smallest, 0.0]),
        ("RG16F", "0.00006103515625", [smallest; 2]),
        ("RG16F", "0.0", [0.0; 2]),
        ("R11F_G11F_B10F", "65.5", [65.0, 66.0]),
        ("R11F_G11F_B10F", "-1.0", [0.0; 2]),
        ("R32F", "0.1", [0.1_f32.into(); 2]),
        ("R32F", "inf", ANY),
    ] {
        assert_eq!(cleared(format, value), range, "{format} {value}");
    }
}

#[test]
fn an_integer_that_does_not_fit_is_undefined() {
    for (format, kind, value, fits) in [
        ("RGBA8I", "i", 127, true),
        ("RGBA8I", "i", 128, false),
        ("RGBA8I", "i", -128, true),
        ("RGBA8I", "i", -129, false),
        ("RGBA8UI", "ui", 255, true),
        ("RGBA8UI", "ui", 256, false),
        ("RGBA8UI", "i", 1, false),
        ("RGBA8", "ui", 1, false),
    ] {
        let seen = red(&format!(
            "image 1 {format} 2; to 1; glClearBuffer{kind}v(COLOR, 0, {{{value}, 0, 0, 0}})"
        ));
        assert_eq!(seen, if fits { [value.into(); 2] } else { ANY }, "{format} {value}");
    }
}

#[test]
fn a_depth_has_the_error_of_its_way_there() {
    let scene = "image 1 DEPTH32F_STENCIL8 2; to 1";
    assert_eq!(red(&format!("{scene}; glClearBufferfi(DEPTH_STENCIL, 0, 1.5, 0)")), [1.0, 1.5]);
    let [least, most] = red(&format!("{scene}; glEnable(DEPTH_TEST); glDepthFunc(ALWAYS); draw"));
    assert!((least - 0.49999).abs() < 1e-7 && (most - 0.50001).abs() < 1e-7);
}

#[test]
fn the_srgb_curve_applies_where_the_edition_says() {
    // As a byte, 0.2 is 51, and through the curve 123.6.
    let bytes = |book, program: &str| {
        let program = format!(
            "renderbuffer 1 SRGB8_ALPHA8 0; renderbuffer 2 RGBA8 0; to 2; {}; from 2; to 1; {program}",
            clear("0.2")
        );
        let all = ways(book, &program, MAIN);
        [
            all.iter().map(|it| it.channels[0].least).fold(255.0, f64::min),
            all.iter().map(|it| it.channels[0].most).fold(0.0, f64::max),
        ]
    };
    let on =
        |call: &str| format!("glEnable(FRAMEBUFFER_SRGB); {call}; glDisable(FRAMEBUFFER_SRGB)");
    assert_eq!(bytes("gl4.6", &on(&clear("0.2"))), [122.0, 125.0]);
    assert_eq!(bytes("gl4.6", &on(&clear("0.002"))), [5.0, 8.0]);
    assert_eq!(bytes("es3.0", &clear("0.2")), [122.0, 125.0]);
    assert_eq!(bytes("gl3.3", &on(&clear("0.2"))), [50.0, 125.0]);
    assert_eq!(bytes("gl3.3", &clear("0.2")), [50.0, 52.0]);
    assert_eq!(bytes("gl4.6", "blit"), [49.0, 53.0]);
    assert_eq!(bytes("gl4.6", &on("blit")), [121.0, 126.0]);
    assert_eq!(bytes("gl3.3", "blit"), [49.0, 126.0]);
    // The source holds 0 or 1, and the curve takes 1 to 12.7.
    let darkest = format!("to 2; {}; to 1; {}", clear("0.0001"), on("blit"));
    assert_eq!(bytes("gl4.6", &darkest), [0.0, 14.0]);
}

/// Image 1 is the resolve of four samples, of which the first holds another value.
pub fn resolved(book: &str, format: &str, first: &str, others: &str, aspect: usize) -> Vec<Texel> {
    let program = format!(
        "renderbuffer 1 {format} 0; renderbuffer 2 {format} 4; to 2; {others}; glEnable(SAMPLE_MASK); glSampleMaski(0, 1); {first}; from 2; to 1; blit"
    );
    ways(book, &program, aspect)
}

#[test]
fn a_color_resolve_is_advised_to_weigh_each_sample() {
    let [alike] = resolved("gl4.6", "RGBA16F", "", &clear("1024.0"), MAIN)[..] else { panic!() };
    assert_eq!(
        (alike.advisory, ends(alike.channels[0]), ends(alike.channels[1])),
        (false, [1022.0, 1026.0], [0.0; 2])
    );
    for (value, range) in [
        ("30000.0", ANY),
        ("0.0001220703125", [-(2_f64.powi(-14)), 2.0_f64.powi(-12) + 2_f64.powi(-22)]),
    ] {
        assert_eq!(
            ends(resolved("gl4.6", "RGBA16F", "", &clear(value), MAIN)[0].channels[0]),
            range
        );
    }
    // The mean of 64, 0, 0 and 0 is 16, and a quarter of the way to it from each end is 4 and 52.
    let [mixed] = resolved("gl4.6", "RGBA32F", "draw alpha=64.0", &clear("0.0"), MAIN)[..] else {
        panic!()
    };
    let [least, most] = ends(mixed.channels[3]);
    assert!(
        mixed.advisory && (3.999..4.0).contains(&least) && (52.0..52.001).contains(&most),
        "{mixed:?}"
    );
    assert_eq!(mixed.firm(3), Range::ANY);
}

#[test]
fn stencil_is_selected_and_depth_is_bounded_from_gl_4_4() {
    let first = "glEnable(DEPTH_TEST); glEnable(STENCIL_TEST); glStencilOp(KEEP, KEEP, INVERT); draw depth=0.25";
    let resolve = |book, first, aspect| {
        let all = resolved(
            book,
            "DEPTH32F_STENCIL8",
            first,
            "glClearBufferfi(DEPTH_STENCIL, 0, 0.75, 5)",
            aspect,
        );
        all.iter()
            .map(|it| (it.advisory, ends(it.channels[0]).map(|end| (end * 1e4).round() / 1e4)))
            .collect::<Vec<_>>()
    };
    assert_eq!(resolve("gl4.4", first, STENCIL), [(false, [250.0; 2]), (false, [5.0; 2])]);
    assert_eq!(resolve("gl4.3", first, STENCIL), [(true, [5.0, 250.0])]);
    assert_eq!(resolve("gl4.3", "", STENCIL), [(false, [5.0; 2])]);
    assert_eq!(resolve("gl4.4", first, MAIN), [(false, [0.25, 0.75])]);
    assert_eq!(resolve("gl4.3", first, MAIN), [(true, [0.25, 0.75])]);
}

#[test]
fn a_buffer_of_floats_shows_the_error_of_a_conversion() {
    let blitted = |value| {
        red(&format!("image 1 R32F 2; image 2 RGBA8 2; to 2; {}; from 2; to 1; blit", clear(value)))
    };
    assert_counts(blitted("0.5"), 255.0, [127.0, 128.0]);
    assert_eq!([blitted("0.0"), blitted("1.0")], [[0.0; 2], [1.0; 2]]);
    let [least, most] = red("image 1 R32F 2; to 1; draw color0=RGBA8");
    assert!((9e-7..1.2e-6).contains(&(most - least)), "{least} {most}");
}

#[test]
fn a_shader_sees_its_sample_within_a_sixteenth_of_where_it_is_reported() {
    let program = "image 1 RGBA32F 4; to 1; positions; draw shading=SAMPLE_POSITION";
    let sixteenths =
        ways("gl4.6", program, MAIN)[0].channels.map(|it| ends(it).map(|end| end * 16.0));
    assert_eq!(sixteenths, [[1.0, 3.0], [5.0, 7.0], [1.0, 3.0], [5.0, 7.0]]);
}

#[test]
fn what_the_text_leaves_undefined_may_be_anything() {
    let overlap = "from 2; glBlitFramebuffer(1, 0, 5, 5, 0, 0, 4, 5, 0x4000, NEAREST)";
    let huge =
        "from 2; to 1; model glBlitFramebuffer(0, 0, 7, 5, min, min, max, max, 0x4000, NEAREST)";
    for program in [
        "to 1 1; draw",
        &format!("to 2 1; {overlap}"),
        huge,
        "to 1; draw color0=RGBA8I",
        "to 1; model draw color0=NONE",
        "to 1; draw depth=1.0",
        "to 1; draw alpha=NaN",
        "to 1; glEnable(BLEND); draw; glDisable(BLEND)",
    ] {
        let mut bench = Bench::after("painted 1 RGBA8 0; painted 2 RGBA8 0").then(program);
        let read = bench.read(1, MAIN);
        if let gloracle_model::Answer::Samples(_) =
            gloracle_model::allowed(&bench.context, &read.command).answer
        {
            assert!(
                bench.allowed(1, MAIN)[0].iter().any(|it| it.channels[0] == Range::ANY),
                "{program}"
            );
        } else {
            assert!(program.contains("BLEND"), "{program}");
        }
    }
    for program in [
        "painted 1 RGBA8_SNORM 2",
        "image 1 RGBA8_SNORM 2; to 1; draw",
        "image 1 RGBA8_SNORM 2; image 2 RGBA8 2; to 2; draw; from 2; to 1; blit",
    ] {
        let is_open = |book| ways(book, program, MAIN)[0].channels[0] == Range::ANY;
        assert_eq!([is_open("gl4.6"), is_open("gl4.6-compat")], [false, true], "{program}");
    }
}

#[test]
fn a_channel_of_another_size_is_read_as_either_neighbouring_byte() {
    // 511 and 512 of 1023 are 127.4 and 127.6 of 255.
    assert_eq!(red(&format!("renderbuffer 1 RGB10_A2 0; to 1; {}", clear("0.5"))), [127.0, 128.0]);
}

#[test]
fn a_sample_position_in_an_integer_buffer_is_undefined() {
    assert_eq!(red("image 1 R32I 4; to 1; positions; draw shading=SAMPLE_POSITION"), ANY);
}

#[test]
fn invalidating_zeros_in_webgl_leaves_only_zeros() {
    let program = format!(
        "renderbuffer 1 RG8 0; to 1; {}; glInvalidateFramebuffer(FRAMEBUFFER, 1, COLOR_ATTACHMENT0)",
        clear("0.0")
    );
    let [only] = ways("webgl2", &program, MAIN)[..] else { panic!() };
    assert_eq!(only.channels.map(ends), [[0.0; 2], [0.0; 2], [0.0; 2], [255.0; 2]]);
}
