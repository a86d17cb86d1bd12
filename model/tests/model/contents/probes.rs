//! Which probes are followed, and how their replies are laid out.

use gloracle_model::{Answer, Availability, Packing, Reply, allowed, probe_fits};
use gloracle_spec::rules::*;

use super::bench::{Bench, MAIN};
use crate::script::command;

fn scene() -> Bench {
    Bench::after(
        "painted 1 RGBA8UI 4 3; painted 2 SRGB8_ALPHA8 4; painted 3 DEPTH24_STENCIL8 4; renderbuffer 4 RGBA8 4
         renderbuffer 5 SRGB8_ALPHA8 0; image 6 RGBA8_SNORM 0; image 7 RGB565 4",
    )
}

/// `$` is the array target, `#` the other multisample one, and `~` a stage.
fn call(text: &str) -> gloracle_model::Command {
    command(
        &text
            .replace('$', "#_ARRAY")
            .replace('#', "TEXTURE_2D_MULTISAMPLE")
            .replace('~', "FRAGMENT_SHADER"),
    )
}

#[test]
fn a_probe_is_followed_only_if_it_describes_its_image() {
    let bench = scene();
    for line in "+ ReadSamples(1, $, RGBA8UI, TEXTURE, ~, 0, 7, 5, 3, 4)
        + ReadSamples(1, $, RGBA8UI, SHADER_IMAGE_LOAD, ~, 0, 1, 1, 1, 1)
        - ReadSamples(1, $, RGBA8UI, TEXTURE, ~, 0, 8, 5, 3, 4)
        - ReadSamples(1, $, RGBA8UI, TEXTURE, ~, 0, 7, 6, 3, 4)
        - ReadSamples(1, $, RGBA8UI, TEXTURE, ~, 0, 7, 5, 4, 4)
        - ReadSamples(1, $, RGBA8UI, TEXTURE, ~, 0, 7, 5, 3, 5)
        - ReadSamples(1, $, RGBA8UI, TEXTURE, ~, 0, 0, 5, 3, 4)
        - ReadSamples(1, $, RGBA8UI, TEXTURE, ~, 1, 1, 1, 1, 1)
        - ReadSamples(1, $, RGBA8I, TEXTURE, ~, 0, 7, 5, 3, 4)
        - ReadSamples(1, $, STENCIL_INDEX8, TEXTURE, ~, 0, 7, 5, 3, 4)
        - ReadSamples(1, #, RGBA8UI, TEXTURE, ~, 0, 7, 5, 1, 4)
        - ReadSamples(1, $, RGBA8UI, READ_PIXELS, ~, 0, 7, 5, 1, 1)
        - ReadSamples(1, $, RGBA8UI, NONE, ~, 0, 7, 5, 1, 1)
        - ReadSamples(2, #, SRGB8_ALPHA8, SHADER_IMAGE_LOAD, ~, 0, 7, 5, 1, 4)
        + ReadSamples(3, #, DEPTH24_STENCIL8, TEXTURE, ~, 0, 7, 5, 1, 4)
        - ReadSamples(3, #, STENCIL_INDEX8, TEXTURE, ~, 0, 7, 5, 1, 4)
        - ReadSamples(3, #, DEPTH24_STENCIL8, SHADER_IMAGE_LOAD, ~, 0, 7, 5, 1, 4)
        - ReadSamples(4, RENDERBUFFER, RGBA8, TEXTURE, ~, 0, 7, 5, 1, 4)
        - ReadSamples(4, RENDERBUFFER, RGBA8, SHADER_IMAGE_LOAD, ~, 0, 7, 5, 1, 4)
        + ReadSamples(5, RENDERBUFFER, SRGB8_ALPHA8, READ_PIXELS, ~, 0, 7, 5, 1, 1)
        - ReadSamples(6, TEXTURE_2D, RGBA8_SNORM, READ_PIXELS, ~, 0, 7, 5, 1, 1)
        - ReadSamples(6, TEXTURE_2D, RGBA8_SNORM, SHADER_IMAGE_LOAD, ~, 0, 7, 5, 1, 1)
        - ReadSamples(7, #, RGB565, SHADER_IMAGE_LOAD, ~, 0, 7, 5, 1, 4)
        + PaintSamples(4, RENDERBUFFER, RGBA8, 0, 7, 5, 1, 4, 0)
        - PaintSamples(4, RENDERBUFFER, RG8, 0, 7, 5, 1, 4, 0)
        - PaintSamples(4, RENDERBUFFER, RGBA8, 0, 7, 5, 2, 4, 0)
        - PaintSamples(4, RENDERBUFFER, RGBA8, 0, 7, 5, 1, 33, 0)
        - PaintSamples(5, RENDERBUFFER, SRGB8_ALPHA8, 0, 7, 5, 1, 1, 0)
        + StoreSamples(1, $, RGBA8UI, SHADER_IMAGE_STORE, ~, 2, 0, 0, 7, 5, 1, 4, 1, 0)
        - StoreSamples(1, $, RGBA8UI, SHADER_IMAGE_STORE, ~, 3, 0, 0, 7, 5, 1, 4, 1, 0)
        - StoreSamples(1, $, RGBA8UI, SHADER_IMAGE_STORE, ~, 0, 0, 0, 7, 5, 2, 4, 1, 0)
        - StoreSamples(1, $, RGBA8UI, SHADER_IMAGE_STORE, ~, 0, 0, 0, 7, 5, 1, 0, 1, 0)
        - StoreSamples(1, $, RGBA8UI, SHADER_IMAGE_ATOMIC, ~, 0, 0, 0, 7, 5, 1, 4, 1, 0)
        - StoreSamples(1, $, R32UI, SHADER_IMAGE_STORE, ~, 0, 0, 0, 7, 5, 1, 4, 1, 0)
        - StoreSamples(4, RENDERBUFFER, RGBA8, SHADER_IMAGE_STORE, ~, 0, 0, 0, 7, 5, 1, 4, 1, 0)
        - StoreSamples(6, TEXTURE_2D, RGBA8_SNORM, SHADER_IMAGE_STORE, ~, 0, 0, 0, 7, 5, 1, 1, 1, 0)
        + MeasureTexture(1, $, RGBA8UI, SHADER_IMAGE_LOAD, ~)
        - MeasureTexture(1, $, RGBA8UI, READ_PIXELS, ~)
        - MeasureTexture(2, #, SRGB8_ALPHA8, SHADER_IMAGE_LOAD, ~)
        - MeasureTexture(3, #, STENCIL_INDEX8, TEXTURE, ~)
        - MeasureTexture(4, RENDERBUFFER, RGBA8, SHADER_IMAGE_LOAD, ~)
        - MeasureTexture(6, TEXTURE_2D, RGBA8_SNORM, TEXTURE, ~)
        + BeginCondition(1, QUERY_NO_WAIT)
        - BeginCondition(1, NONE)"
        .lines()
    {
        let (sign, probe) = line.trim().split_at(2);
        let followed = allowed(&bench.context, &call(&format!("probe{probe}"))).availability
            == Availability::Modelled;
        assert_eq!(followed, sign == "+ ", "{line}");
    }
}

#[test]
fn a_probe_asks_for_no_more_than_a_driver_has_room_for() {
    let fits = |size: &str| {
        probe_fits(&call(&format!("probeReadSamples(1, $, RGBA8, TEXTURE, ~, 0, {size})")))
    };
    assert!(["2048, 64, 1, 32", "1, 1, 64, 1", "2048, 1024, 2, 1"].into_iter().all(fits));
    assert!(
        ![
            "2049, 1, 1, 1",
            "1, 1025, 1, 2",
            "1, 1, 65, 1",
            "1, 1, 1, 33",
            "2048, 1025, 2, 1",
            "1, -1, 1, -1"
        ]
        .into_iter()
        .any(fits)
    );
    let fits = |edges: &str| probe_fits(&command(&scene().spell(&format!("draw edges={edges}"))));
    assert!(["-1,-1,0,0", "1,1,32736,2", "-524288,0,-524287,1"].into_iter().all(fits));
    assert!(
        !["1,0,1,1", "0,1,1,1", "0,0,1,32736", "-524289,0,-524287,1", "min,0,max,1"]
            .into_iter()
            .any(fits)
    );
}

#[test]
fn state_in_the_way_of_a_probe_leaves_its_result_open() {
    let read = call("probeReadSamples(1, $, RGBA8UI, TEXTURE, ~, 0, 7, 5, 3, 4)");
    for state in [
        "glEnable(SCISSOR_TEST)",
        "glColorMask(1, 1, 1, 0)",
        "glEnable(BLEND)",
        "probeBeginCondition(0, QUERY_WAIT)",
    ] {
        let mut context = scene().then(state).context;
        assert_eq!(allowed(&context, &read).answer, Answer::Undefined, "{state}");
        assert_eq!(context.step(&read, &Reply::Samples(vec![0; 1680])).findings, []);
    }
    let mut bench = scene()
        .then("glDepthMask(0); model probePaintSamples(4, RENDERBUFFER, RGBA8, 0, 7, 5, 1, 4, 0)");
    assert_eq!(bench.allowed(1, MAIN)[0][0].channels[0], gloracle_model::Range::ANY);
}

#[test]
fn a_fetch_is_swizzled_and_an_image_load_is_not() {
    let bench = Bench::after(
        "image 1 RGBA8I 2; to 1; glClearBufferiv(COLOR, 0, {-5, 6, 7, 8})
         glTextureParameteri(1, TEXTURE_SWIZZLE_R, ALPHA); glTextureParameteri(1, TEXTURE_SWIZZLE_G, ZERO)
         glTextureParameteri(1, TEXTURE_SWIZZLE_B, ONE); glTextureParameteri(1, TEXTURE_SWIZZLE_A, RED)",
    );
    for (way, texel) in [("TEXTURE", [8, 0, 1, -5]), ("SHADER_IMAGE_LOAD", [-5, 6, 7, 8])] {
        let samples = bench
            .samples(&call(&format!("probeReadSamples(1, #, RGBA8I, {way}, ~, 0, 3, 5, 1, 2)")));
        assert_eq!(
            (samples.size(), samples.packing(), samples.words()),
            ([3, 5, 2, 1], Packing::Ints(4), 120)
        );
        assert_eq!(
            samples.reply(|_, ways| ways[0].channels.map(|it| it.least)),
            texel.map(|it: i32| it as u32).repeat(30)
        );
    }
}

#[test]
fn a_reply_is_packed_as_its_read_says() {
    for (format, clear, words) in [
        (
            "RGBA8",
            "glClearBufferfv(COLOR, 0, {1.0, 0.0, 0.0, 1.0})",
            vec![u32::from_ne_bytes([255, 0, 0, 255])],
        ),
        ("R32UI", "glClearBufferuiv(COLOR, 0, {0xFFFFFFFF, 0, 0, 0})", vec![u32::MAX, 0, 0, 1]),
        ("DEPTH32F_STENCIL8", "glClear(DEPTH_BUFFER_BIT)", vec![1_f32.to_bits()]),
    ] {
        let mut bench = Bench::after(&format!("renderbuffer 1 {format} 0; to 1; {clear}"));
        let read = bench.read(1, MAIN);
        assert_eq!(
            bench.samples(&read.command).reply(|_, ways| ways[0].channels.map(|it| it.most)),
            words.repeat(35)
        );
        let short = bench.context.step(&read.command, &Reply::Samples(read.words()[1..].into()));
        assert_eq!(short.findings[0].rule, QUERY_ANSWERS);
    }
}

#[test]
fn a_shader_must_see_the_size_of_its_texture() {
    let (bench, measure) = (scene(), call("probeMeasureTexture(1, $, RGBA8UI, TEXTURE, ~)"));
    assert_eq!(allowed(&bench.context, &measure).answer, Answer::Size([7, 5, 3, 4].map(Some)));
    let rules = |size: [i32; 4]| {
        let verdict =
            bench.context.clone().step(&measure, &Reply::Samples(size.map(|it| it as u32).into()));
        verdict.findings.iter().map(|it| it.rule).collect::<Vec<_>>()
    };
    assert_eq!([rules([7, 5, 3, 4]), rules([7, 5, 3, -1])], [[], []]);
    for size in [[5, 5, 3, 4], [7, 7, 3, 4], [7, 5, -1, 4], [7, 5, 3, 1]] {
        assert_eq!(rules(size), [TEXTURE_SIZE_SEEN]);
    }
}

#[test]
fn a_sample_has_its_own_invocation_only_under_full_sample_shading() {
    let ways = |state: &str| {
        let program = format!("image 1 RGBA32UI 4; to 1; {state}; draw shading=SAMPLE_SHADING");
        Bench::after(&program).allowed(1, MAIN).iter().map(Vec::len).max()
    };
    assert_eq!(ways("glEnable(SAMPLE_SHADING); glMinSampleShading(1.0)"), Some(1));
    // The last of four samples may share an invocation with any of the others.
    assert_eq!(ways("glEnable(SAMPLE_SHADING); glMinSampleShading(0.5)"), Some(4));
    assert_eq!(ways("glMinSampleShading(1.0)"), Some(4));
}

#[test]
fn positions_are_drawn_only_without_discards_or_a_pattern_of_depths() {
    let is_known = |options: &str| {
        let program =
            format!("image 1 RGBA32F 4; to 1; positions; draw shading=SAMPLE_POSITION {options}");
        Bench::after(&program).allowed(1, MAIN)[0][0].channels[0] != gloracle_model::Range::ANY
    };
    assert_eq!(["", "discards=1", "depth=-1.0"].map(is_known), [true, false, false]);
}
