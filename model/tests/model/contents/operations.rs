//! Clears, stores and invalidations, and every operation under every state.

use gloracle_spec::Rulebook;

use super::agreement::*;
use super::bench::{Bench, MAIN};

#[test]
fn every_format_is_painted_cleared_drawn_blitted_and_copied() {
    for format in each(&[FLOATS, INTEGERS, DEPTHS]) {
        let clear = clear_of(format);
        is_fixed(&format!(
            "painted 1 {format} 4; painted 2 {format} 4 2; painted 3 {format} 0; from 1; to 2.1
             glBlitFramebuffer(0, 0, 3, 2, 4, 3, 7, 5, 0x4500, NEAREST)
             glCopyImageSubData(1, TEXTURE_2D_MULTISAMPLE, 0, 2, 1, 0, 2, TEXTURE_2D_MULTISAMPLE_ARRAY, 0, 1, 2, 0, 3, 2, 1)
             glScissor(0, 0, 2, 2); glEnable(SCISSOR_TEST); {clear}; glDisable(SCISSOR_TEST)
             glEnable(DEPTH_TEST); glDepthFunc(ALWAYS); draw edges=48,0,80,32 shading=SAMPLES depth=-1.0
             from 3; to 1; glBlitFramebuffer(0, 0, 3, 2, 0, 0, 3, 2, 0x4500, NEAREST)"
        ));
    }
}

#[test]
fn each_state_applies_to_the_operations_that_it_should() {
    let scene = "painted 1 SRGB8_ALPHA8 4; painted 2 RGBA16F 4; painted 3 DEPTH24_STENCIL8 4
                 painted 4 RGBA8 4; painted 5 DEPTH24_STENCIL8 4; to 1 2 3; from 4 5
                 glClearColor(0.2, 0.4, 0.6, 0.8); glClearDepthf(0.75); glClearStencil(0x5A)";
    let operations = [
        "glClear(0x4500)",
        "draw depth=0.4",
        "glDrawBuffers(1, COLOR_ATTACHMENT0); blit",
        "glClearTexSubImage(2, 0, 1, 1, 0, 5, 3, 1, RGBA, FLOAT, {0.5, -2.0, 3.0, 0.0})
         glCopyImageSubData(5, TEXTURE_2D_MULTISAMPLE, 0, 0, 0, 0, 3, TEXTURE_2D_MULTISAMPLE, 0, 0, 0, 0, 7, 5, 1)",
    ];
    for state in STATES {
        operations.iter().for_each(|it| is_fixed(&format!("{scene}; {state}; {it}")));
    }
}

#[test]
fn a_clear_reaches_only_the_buffers_that_it_names() {
    let scene = "painted 1 RGBA8 2 3; painted 2 RGBA8 2 3; painted 3 DEPTH32F_STENCIL8 2 3";
    for clear in [
        "to 1 2 3; glClear(COLOR_BUFFER_BIT)",
        "to 1.1 2.2 3.0; glClear(DEPTH_BUFFER_BIT)",
        "to 1 2 3; glClear(STENCIL_BUFFER_BIT)",
        "to 1 2 3; glClearBufferfv(COLOR, 1, {2.0, -1.0, 0.5, 1.0})",
        "to 1 2 3; glDrawBuffers(2, NONE, COLOR_ATTACHMENT0); glClearBufferfv(COLOR, 1, {0.1, 0.2, 0.3, 0.4})",
        "to 1 3; glClearBufferfv(DEPTH, 0, {0.25, 0.0, 0.0, 0.0})",
        "to 1 3; glClearBufferiv(STENCIL, 0, {-2, 0, 0, 0})",
        "to 3; glStencilMask(0x0F); glClearStencil(0x33); glClear(0x500); glStencilMask(0x30); glClearStencil(0); glClear(0x400)",
    ] {
        is_fixed(&format!("{scene}; {clear}"));
    }
}

#[test]
fn a_texture_is_cleared_from_each_type_of_data() {
    for (format, data) in [
        ("RGBA8", "RGBA, UNSIGNED_BYTE, {0x80FF0033, 0, 0, 0}"),
        ("SRGB8_ALPHA8", "RGBA, FLOAT, {0.2, 0.4, 0.6, 0.8}"),
        ("RG16I", "RGBA_INTEGER, INT, {-32768, 32767, 0, 0}"),
        ("RGBA32UI", "RGBA_INTEGER, UNSIGNED_INT, {0xFFFFFFFF, 1, 2, 3}"),
        ("DEPTH_COMPONENT16", "DEPTH_COMPONENT, FLOAT, {0.3, 0, 0, 0}"),
        ("DEPTH32F_STENCIL8", "DEPTH_STENCIL, FLOAT_32_UNSIGNED_INT_24_8_REV, {0.3, 0x1A5, 0, 0}"),
        ("STENCIL_INDEX8", "STENCIL_INDEX, UNSIGNED_BYTE, {0x77777777, 0, 0, 0}"),
    ] {
        is_fixed(&format!(
            "painted 1 {format} 2 3; painted 2 {format} 2 2; glEnable(FRAMEBUFFER_SRGB)
             glClearTexSubImage(1, 0, 1, 2, 1, 4, 2, 1, {data}); glClearTexImage(2, 0, {data})"
        ));
    }
}

#[test]
fn images_are_stored_to_and_added_to() {
    let store = |format, way, stage, layer, layers, mask| {
        format!(
            "probeStoreSamples(1, TEXTURE_2D_MULTISAMPLE_ARRAY, {format}, SHADER_IMAGE_{way}, {stage}_SHADER, {layer}, 1, 2, 4, 2, {layers}, 3, {mask}, 9)"
        )
    };
    for format in ["RGBA8", "RGB10_A2", "R11F_G11F_B10F", "RG16I"] {
        is_fixed(&format!(
            "painted 1 {format} 4 3; {}",
            store(format, "STORE", "VERTEX", -1, 2, 13)
        ));
    }
    for (format, stage) in [("R32I", "FRAGMENT"), ("R32UI", "COMPUTE")] {
        let add = store(format, "ATOMIC", stage, 2, 1, -1);
        is_fixed(&format!("painted 1 {format} 4 3; {add}; {add}"));
    }
    is_open(&format!("painted 1 R32UI 4 3; {}", store("R32UI", "ATOMIC", "VERTEX", 0, 1, 1)));
    is_open(&format!(
        "painted 1 R32UI 4 3; glEnable(RASTERIZER_DISCARD); {}",
        store("R32UI", "STORE", "FRAGMENT", 0, 1, 1)
    ));
    is_open(&format!("image 1 R32UI 4 3; {}", store("R32UI", "ATOMIC", "FRAGMENT", 0, 1, 1)));
}

#[test]
fn a_paint_reaches_only_what_it_names() {
    is_fixed(
        "painted 1 RGBA8 4 3; probePaintSamples(1, TEXTURE_2D_MULTISAMPLE_ARRAY, RGBA8, 0, 5, 3, 2, 3, 9)",
    );
    is_fixed(
        "painted 1 RGBA8 4; probePaintSamples(1, TEXTURE_2D_MULTISAMPLE, RGBA8, 0, 7, 5, 1, 0, 9)",
    );
    is_fixed_in("es3.2", "painted 1 SRGB8_ALPHA8 4");
}

#[test]
fn an_invalidation_opens_only_what_it_names() {
    let open = |call: &str| {
        let scene =
            "painted 1 RGBA8 2; painted 2 RGBA8 2 3; painted 3 DEPTH24_STENCIL8 2; to 1 2.1 3";
        open_samples(&mut passes(Rulebook::GL_4_6, &format!("{scene}; {call}")))
    };
    for (points, buffers) in [
        ("1, COLOR_ATTACHMENT1", 1),
        ("1, DEPTH_ATTACHMENT", 1),
        ("2, STENCIL_ATTACHMENT, COLOR_ATTACHMENT0", 2),
        ("1, DEPTH_STENCIL_ATTACHMENT", 2),
        ("1, COLOR_ATTACHMENT2", 0),
    ] {
        assert_eq!(open(&format!("glInvalidateFramebuffer(FRAMEBUFFER, {points})")), buffers * 70);
        assert_eq!(
            open(&format!("glInvalidateSubFramebuffer(FRAMEBUFFER, 5, 1, 9, 3, {points})")),
            buffers * 12
        );
    }
    assert_eq!(open("glInvalidateTexImage(2, 0)"), 3 * 70);
    assert_eq!(open("glInvalidateTexSubImage(2, 0, 1, 1, 1, 3, 2, 2)"), 24);
}

#[test]
fn webgl_starts_with_zeros_and_leaves_them_or_the_old_value() {
    let scene = "renderbuffer 1 RGBA8 4; renderbuffer 2 RGBA8 0; image 3 RGBA8UI 0 2; renderbuffer 4 DEPTH24_STENCIL8 0";
    is_fixed_in("webgl2", &format!("{scene}; from 1; to 2; draw; blit"));
    let outside = "painted 5 RGBA8 0; painted 6 RGBA8 0; from 5; to 6; glBlitFramebuffer(-2, 1, 5, 6, 0, 0, 7, 5, 0x4000, NEAREST)";
    is_fixed_in("webgl2", outside);
    let program = "image 1 RGBA8UI 0; to 1; glClearBufferuiv(COLOR, 0, {1, 2, 3, 4}); glInvalidateFramebuffer(FRAMEBUFFER, 1, COLOR_ATTACHMENT0)";
    let ways = |book| {
        let all = passes(book, program).allowed(1, MAIN).swap_remove(0);
        all.iter().map(|it| it.channels[3].most).collect::<Vec<_>>()
    };
    assert_eq!(ways(Rulebook::WEBGL_2), [0.0, 4.0]);
    assert!(ways(Rulebook::GL_4_6).contains(&f64::INFINITY));
}

#[test]
fn long_mixed_histories_raise_no_finding() {
    let calls = [
        "draw edges=7,9,70,50 shading=SAMPLES depth=-1.0 seed=$",
        "draw alpha=0.5 mask=13 discards=1 seed=$",
        "glClearColor(0.$, 0.5, 0.0, 1.0); glClearStencil($); glClear(0x4500)",
        "glBlitFramebuffer(0, 0, 4, 4, 3, 1, 7, 5, 0x4500, NEAREST)",
        "from 1 2; to 5 6; blit; from 3 4; to 1 2",
        "from 5 6; glBlitFramebuffer(0, 0, 3, 3, 0, 0, 3, 3, 0x4500, NEAREST); from 3 4",
        "glCopyImageSubData(1, TEXTURE_2D_MULTISAMPLE, 0, 0, 0, 0, 3, TEXTURE_2D_MULTISAMPLE, 0, 1, 1, 0, 5, 3, 1)",
        "glInvalidateSubFramebuffer(FRAMEBUFFER, 0, 0, 2, 2, 1, DEPTH_ATTACHMENT)",
        "glEnable(SAMPLE_COVERAGE); glSampleCoverage(0.5, 0)",
        "glEnable(SAMPLE_ALPHA_TO_COVERAGE)",
        "glEnable(MULTISAMPLE); glDisable(SAMPLE_MASK); glDisable(SCISSOR_TEST); glColorMask(1, 1, 1, 1)",
    ];
    let states: Vec<_> = STATES
        .into_iter()
        .filter(|it| !it.contains("Condition") && !it.contains("DISCARD"))
        .collect();
    for (seed, format) in (0..).zip(each(&[FLOATS, FLOATS])) {
        let mut program = String::new();
        for (name, samples) in [(1, 4), (3, 4), (5, 0)] {
            program += &format!(
                "painted {name} {format} {samples}; painted {} DEPTH24_STENCIL8 {samples};",
                name + 1
            );
        }
        program += "to 1 2; from 3 4; positions;";
        for step in 0..10 {
            let [call, state, ..] =
                super::naive::format::hashes([step, 0, 0, 0], seed).map(|it| it as usize >> 8);
            let call = calls[call % calls.len()].replace('$', &step.to_string());
            program += &format!("{}; {call};", states[state % states.len()]);
        }
        for odd in drivers() {
            let mut bench = Bench::new(Rulebook::GL_4_6, odd).then(&program);
            for (name, aspect) in bench.readable() {
                let read = bench.read(name, aspect);
                bench.samples(&read.command);
                let verdict = bench.judge(&read);
                assert_eq!(
                    verdict.violations().next(),
                    None,
                    "image {name} on {odd:?} after {program}"
                );
            }
        }
    }
}
