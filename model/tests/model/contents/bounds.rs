//! Memory, time and the stack stay bounded, and no argument makes a step panic.

use gloracle_model::{Answer, Command, Context, Reply, allowed};

use super::bench::{Bench, MAIN};
use super::naive::format::hashes;
use crate::script::command;

const ATOMIC: &str = "probeStoreSamples(1, TEXTURE_2D_MULTISAMPLE, R32UI, SHADER_IMAGE_ATOMIC, FRAGMENT_SHADER, -1, 0, 0, 7, 5, 1, 2, -1, 9)";

pub fn copy(from: u32, to: u32) -> String {
    format!(
        "glCopyImageSubData({from}, TEXTURE_2D_MULTISAMPLE, 0, 0, 0, 0, {to}, TEXTURE_2D_MULTISAMPLE, 0, 0, 0, 0, 1, 1, 1)"
    )
}

/// The number of values in the context.
fn size(context: &Context) -> usize {
    format!("{context:?}").matches(',').count()
}

#[test]
fn a_huge_image_costs_what_a_small_one_does() {
    let size_for = |width: i32, height: i32| {
        let mut bench = Bench::after("");
        for name in [1, 2] {
            bench.run(&format!(
                "glBindRenderbuffer(RENDERBUFFER, {name})
                 glRenderbufferStorageMultisample(RENDERBUFFER, {}, RGBA8, {width}, {height})
                 model glBindFramebuffer(DRAW_FRAMEBUFFER, {name})
                 model glFramebufferRenderbuffer(DRAW_FRAMEBUFFER, COLOR_ATTACHMENT0, RENDERBUFFER, {name})
                 model glClear(COLOR_BUFFER_BIT); model draw color0=RGBA8 edges=0,0,32,32",
                8 - 4 * name
            ));
        }
        bench.run(&format!(
            "glBindFramebuffer(READ_FRAMEBUFFER, 1)
             model glBlitFramebuffer(0, 0, {width}, {height}, 0, 0, {width}, {height}, 0x4000, NEAREST)"
        ));
        let read =
            command("probeReadSamples(2, RENDERBUFFER, RGBA8, READ_PIXELS, NONE, 0, 7, 5, 1, 1)");
        assert_eq!(
            bench.context.clone().step(&read, &Reply::Samples(vec![!0; 35])).violations().count(),
            1
        );
        size(&bench.context)
    };
    assert_eq!(size_for(16384, 16384), size_for(7, 5));
}

#[test]
fn writes_that_later_ones_cover_are_dropped() {
    let round = "glColorMask(1, 1, 1, 1); draw; glClear(0x4500); glColorMask(1, 0, 0, 0); glClear(0x4000)
                 glScissor(1, 1, 2, 2); glEnable(SCISSOR_TEST); glClear(0x100); glDisable(SCISSOR_TEST);";
    let after = |rounds| {
        size(
            &Bench::after("image 1 RGBA8 2; image 2 DEPTH24_STENCIL8 2; to 1 2")
                .then(&round.repeat(rounds))
                .context,
        )
    };
    assert_eq!(after(5), after(40));
}

/// Unbounded, each of these would take stack or time without limit for one sample.
#[test]
fn a_long_history_is_forgotten_and_then_followed_again() {
    let (there, back) = (copy(1, 2), copy(2, 1));
    let half =
        "glEnable(SAMPLE_COVERAGE); glSampleCoverage(0.5, 0); draw; glDisable(SAMPLE_COVERAGE)";
    let tested = "glEnable(DEPTH_TEST); glEnable(STENCIL_TEST); glStencilOp(INCR, DECR, INVERT); draw shading=SAMPLE_SHADING depth=-1.0";
    let viewed = "glClearTexSubImage(4, 0, 0, 0, 0, 1, 1, 1, RGBA_INTEGER, INT, {1, 2, 3, 4}); draw edges=1,1,15,15";
    for round in
        [ATOMIC, &format!("{there}; {back}"), &format!("{half}; {there}; {back}"), tested, viewed]
    {
        let mut bench = Bench::after(
            "painted 1 R32UI 2 1 1 1; painted 2 R32UI 2 1 1 1; painted 3 DEPTH24_STENCIL8 2 1 1 1; to 1 3
             glTextureView(4, TEXTURE_2D_MULTISAMPLE, 1, RGBA8I, 0, 1, 0, 1)",
        );
        for _ in 0..100 {
            bench.run(round);
            assert_eq!(bench.findings(1, MAIN), [], "{round}");
        }
        assert_eq!(bench.allowed(1, MAIN).len(), 2);
        bench.run("model glClearBufferuiv(COLOR, 0, {1, 0, 0, 0}); driver glClearBufferuiv(COLOR, 0, {2, 0, 0, 0})");
        assert_eq!(bench.findings(1, MAIN).len(), 1, "{round}");
    }
}

#[test]
fn sixty_four_writes_may_rest_on_each_other() {
    for (round, most) in
        [(format!("{ATOMIC};"), 64), (format!("{}; {};", copy(1, 2), copy(2, 1)), 32)]
    {
        let is_known = |rounds| {
            let mut bench = Bench::after("painted 1 R32UI 2 1 1 1; painted 2 R32UI 2 1 1 1")
                .then(&round.repeat(rounds));
            bench.allowed(1, MAIN)[0][0].channels[0].most.is_finite()
        };
        assert_eq!([is_known(most), is_known(most + 1)], [true, false], "{round}");
    }
}

#[test]
fn no_argument_or_reply_makes_a_step_panic() {
    let scene = Bench::after(
        "painted 1 R32UI 4 3; painted 2 RGBA8 4 3; painted 3 DEPTH24_STENCIL8 4 3; painted 4 RGBA8 0; to 2 3; from 2.1 3.1",
    );
    let calls = [
        "probePaintSamples(1, $, R32UI, 0, 7, 5, 3, 4, 0)",
        "probeStoreSamples(1, $, R32UI, SHADER_IMAGE_ATOMIC, FRAGMENT_SHADER, -1, 0, 0, 7, 5, 1, 4, -1, 0)",
        "probeDrawPattern(1, 1, 60, 60, 1, 0, RGBA8, NONE, -1.0, 0.5, SAMPLES, -1, 1)",
        "probeWriteSamples($, DEPTH_COMPONENT, 0, 0, 0, 1, 5)",
        "probeFetchSample($, DEPTH_COMPONENT, 0, 0, 0, 0)",
        "glBlitFramebuffer(0, 0, 7, 5, 0, 0, 7, 5, 0x4500, NEAREST)",
        "glCopyImageSubData(1, $, 0, 0, 0, 0, 2, $, 0, 1, 1, 1, 2, 2, 2)",
        "glClearTexSubImage(2, 0, 0, 0, 0, 2, 2, 2, RGBA, FLOAT, {0.5, 0.5, 0.5, 0.5})",
        "glClearBufferfi(DEPTH_STENCIL, 0, 0.5, 1)",
        "glClearBufferfv(COLOR, 0, {0.5, 0.5, 0.5, 0.5})",
        "glInvalidateSubFramebuffer(FRAMEBUFFER, 0, 0, 2, 2, 1, DEPTH_ATTACHMENT)",
        "glTextureView(5, $, 2, R32UI, 0, 1, 1, 2)",
        "glClearTexImage(5, 0, RGBA_INTEGER, INT, {1, 1, 1, 1})",
        "glFramebufferTextureLayer(READ_FRAMEBUFFER, COLOR_ATTACHMENT0, 2, 0, 1)",
        "glTextureParameteri(2, TEXTURE_SWIZZLE_R, ONE)",
        "glScissor(0, 0, 3, 3)",
        "glEnable(SCISSOR_TEST)",
        "glEnable(DEPTH_TEST)",
    ]
    .map(|it| command(&it.replace('$', "TEXTURE_2D_MULTISAMPLE_ARRAY")));
    let reads = [1, 2, 3].map(|name| scene.clone().read(name, MAIN).command);
    let extremes = [0, 2, 5, 33, !0, 1 << 31, !0 >> 1, 1 << 23, 0x7F80_0000, 0xFF7F_FFFF];
    let mut judged = 0;
    for seed in 0..400 {
        let mut context = scene.context.clone();
        for step in 0..8 {
            let [pick, place, value, more] =
                hashes([step, 1, 2, 3], seed).map(|it| it as usize >> 7);
            let call = calls[pick % calls.len()];
            let mut words = call.words().to_vec();
            for (place, value) in [(place, value), (more, pick >> 8)].into_iter().take(more % 3) {
                let count = words.len();
                words[place % count] = extremes[value % extremes.len()];
            }
            let call = Command::from_words(call.function(), &words).unwrap_or(call);
            context.step(&call, &Reply::Int(1));
            context.step(&Command::GetError, &Reply::Int(0));
        }
        context.step(&command("glDisable(SCISSOR_TEST)"), &Reply::None);
        let read = reads[seed as usize % 3];
        judged += u32::from(matches!(allowed(&context, &read).answer, Answer::Samples(_)));
        context.step(&read, &Reply::Samples(extremes.repeat(168)));
    }
    assert!(judged > 100, "{judged}");
}
