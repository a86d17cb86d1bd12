//! What is known of an image while it is open whether a call succeeded, and after calls that are
//! not followed.

use gloracle_model::{Outside, Range, Reply};
use gloracle_spec::{Dialect, Extension, Rulebook, gl, rules::*};

use super::bench::{Bench, MAIN};
use crate::script::command;

/// What the first sample's red may be, in order. Infinity is anything.
fn reds(bench: &Bench, name: u32) -> Vec<f64> {
    let read = bench.clone().read(name, MAIN);
    let mut all = Vec::new();
    bench.samples(&read.command).for_each(|at, ways| {
        all.extend(ways.iter().filter(|_| at == [0; 4]).map(|it| it.channels[0].most));
    });
    all.sort_by(f64::total_cmp);
    all
}

fn clear(value: u32) -> String {
    format!("glClearBufferuiv(COLOR, 0, {{{value}, 0, 0, 0}})")
}

#[test]
fn a_write_that_may_have_failed_counts_once_it_is_confirmed() {
    // Nothing says that a driver can render to these two together.
    let scene = "image 1 RGBA8UI 4; image 2 RGBA8_SNORM 4; to 1";
    let bench = Bench::after(&format!("{scene}; {}; to 1 2; unchecked {}", clear(1), clear(2)));
    assert_eq!(reds(&bench, 1), [1.0, 2.0]);
    let after = |error| {
        let mut bench = bench.clone().then("unchecked glScissor(0, 0, 1, 1)");
        bench.tell("glGetError()", Reply::of_enum(error));
        reds(&bench, 1)
    };
    assert_eq!(after(gl::NO_ERROR), [2.0]);
    assert!(after(gl::INVALID_FRAMEBUFFER_OPERATION).contains(&1.0));
}

#[test]
fn a_wrong_sample_is_found_wherever_the_error_is_read() {
    let calls = [
        "glBindTexture(TEXTURE_2D_MULTISAMPLE, 1)",
        "glTexStorage2DMultisample(TEXTURE_2D_MULTISAMPLE, 4, RGBA8, 2, 2, TRUE)",
        "probePaintSamples(1, TEXTURE_2D_MULTISAMPLE, RGBA8, 0, 2, 2, 1, 4, 0)",
        "probeReadSamples(1, TEXTURE_2D_MULTISAMPLE, RGBA8, TEXTURE, FRAGMENT_SHADER, 0, 2, 2, 1, 4)",
    ];
    let rules = |checked: u32, last_error| {
        let (mut context, mut findings) = (Bench::after("").context, Vec::new());
        for (index, call) in calls.into_iter().enumerate() {
            let reply = if index == 3 { Reply::Samples(vec![0; 64]) } else { Reply::None };
            findings.extend(context.step(&command(call), &reply).findings);
            if checked >> index & 1 == 1 || index == 3 {
                let error = if index == 3 { last_error } else { gl::NO_ERROR };
                findings.extend(
                    context.step(&command("glGetError()"), &Reply::of_enum(error)).findings,
                );
            }
        }
        findings.iter().map(|it| it.rule).collect::<Vec<_>>()
    };
    (0..8).for_each(|checked| {
        assert_eq!(rules(checked, gl::NO_ERROR), [CONTENTS_DRAWN], "{checked}")
    });
    assert!(!rules(0, gl::OUT_OF_MEMORY).contains(&CONTENTS_DRAWN));
}

#[test]
fn new_storage_and_unknown_state_leave_anything() {
    let scene = Bench::after(&format!("renderbuffer 1 RGBA8UI 0; to 1; {}", clear(1)));
    assert_eq!(reds(&scene, 1), [1.0]);
    let unknown_box =
        format!("model glEnable(SCISSOR_TEST); {}; glDisable(SCISSOR_TEST)", clear(2));
    for program in ["renderbuffer 1 RGBA8UI 0", &unknown_box, "glClear(COLOR_BUFFER_BIT)"] {
        assert_eq!(reds(&scene.clone().then(program), 1), [Range::ANY.most], "{program}");
    }
    let mut other_context = scene.clone();
    [1, 0].into_iter().for_each(|id| other_context.context.switch_to(id));
    assert_eq!(reds(&other_context, 1), [Range::ANY.most]);

    let mut outside = scene.clone();
    outside.context.outside(Outside::Nothing);
    outside.gpu.call(&command(&clear(7)));
    assert_eq!(outside.findings(1, MAIN), []);

    let window = "model glBindFramebuffer(FRAMEBUFFER, 0); model glClear(COLOR_BUFFER_BIT)";
    assert_eq!(reds(&scene.then(window), 1), [1.0]);
}

#[test]
fn a_draw_to_a_layer_that_an_attachment_lacks_leaves_anything() {
    let scene =
        Bench::after(&format!("image 1 RGBA8UI 2 3; image 2 RGBA8UI 2 2; to 1 2; {}", clear(1)));
    assert_eq!(reds(&scene.clone().then("draw layer=1"), 1), [1.0]);
    assert_eq!(reds(&scene.then("draw layer=2"), 1), [Range::ANY.most]);
}

#[test]
fn conditional_rendering_is_sure_to_skip_a_blit_only_from_gl_4_4() {
    let program = format!(
        "renderbuffer 1 RGBA8UI 0; renderbuffer 2 RGBA8UI 0; to 2; {}; to 1; {}; from 2
         probeBeginCondition(0, QUERY_WAIT); blit; glEndConditionalRender()",
        clear(2),
        clear(1)
    );
    assert_eq!(reds(&Bench::under("gl4.4", &program), 1), [1.0]);
    assert_eq!(reds(&Bench::under("gl4.3", &program), 1), [1.0, 2.0]);
}

#[test]
fn only_webgl_promises_zeros() {
    for (book, rules) in [("webgl2", vec![CONTENTS_ZEROED]), ("es3.0", vec![])] {
        let mut bench =
            Bench::under(book, &format!("renderbuffer 1 RGBA8UI 0; to 1; driver {}", clear(1)));
        assert_eq!(bench.findings(1, MAIN).iter().map(|it| it.rule).collect::<Vec<_>>(), rules);
    }
}

#[test]
fn a_finding_names_a_rule_that_its_rulebook_has() {
    let mut bench = Bench::under("es3.0", &format!("renderbuffer 1 RGBA8UI 0; to 1; {}", clear(1)));
    assert_eq!(bench.findings(1, MAIN), []);
    assert_eq!(
        bench.then(&format!("driver {}", clear(2))).findings(1, MAIN)[0].rule,
        CONTENTS_CLEARED
    );
}

#[test]
fn a_copy_to_an_image_of_another_size_passes_on_the_blame_of_the_last_write() {
    let mut bench = Bench::after(&format!(
        "image 1 RGBA8UI 0; image 2 RGBA8UI 0 1 9 9; to 1; {}; {}; from 1; to 2; blit; driver {}",
        clear(1),
        clear(2),
        clear(3)
    ));
    assert_eq!(bench.findings(2, MAIN)[0].storage.unwrap().1, command(&clear(2)));
}

#[test]
fn a_finding_says_whether_a_resolve_was_scaled_and_whether_there_was_a_view() {
    let scaled =
        "glBlitFramebuffer(0, 0, 3, 2, 0, 0, 7, 5, COLOR_BUFFER_BIT, SCALED_RESOLVE_FASTEST_EXT)";
    let view = "model glTextureView(3, TEXTURE_2D_MULTISAMPLE, 1, RGBA8, 0, 1, 0, 1)";
    let dialect = Dialect::new(Rulebook::GL_4_6)
        .with(Extension::named("EXT_framebuffer_multisample_blit_scaled").unwrap());
    let damage = |calls: &str| {
        let mut bench = Bench::new(dialect, Default::default()).then(&format!(
            "image 1 RGBA8 4; painted 2 RGBA8 0; to 1; glClear(COLOR_BUFFER_BIT); from 1; to 2; {calls}"
        ));
        let damage = bench.findings(2, MAIN).remove(0).damage.unwrap();
        (damage.operation, damage.with_view)
    };
    assert_eq!(damage(&format!("model {scaled}")), ("scaled_resolve", false));
    assert_eq!(damage(&format!("{view}; model {scaled}")), ("scaled_resolve", true));
}
