//! How a framebuffer's images are described, and which of them are blamed if it is incomplete.

use gloracle_model::{Context, ObjectKind, Outside};
use gloracle_spec::gl::{
    self, COLOR_ATTACHMENT0 as COLOR0, COLOR_ATTACHMENT1 as COLOR1, COLOR_ATTACHMENT2 as COLOR2,
};
use gloracle_spec::{Codes, Dialect, Extension, Rule, Rulebook, rules::*};

use crate::script::command;
use crate::session::{play, session};

/// Framebuffer 1 has a renderbuffer for each of `(attachment, samples, format, width)`.
fn with_renderbuffers(images: &[(&str, i32, &str, i32)]) -> Context {
    let mut context =
        session(Rulebook::GL_4_6, "").with_sample_counts(gl::RENDERBUFFER, gl::RGBA8, &[4]);
    for (name, (point, samples, format, width)) in (1..).zip(images) {
        let calls = format!(
            "glBindRenderbuffer(RENDERBUFFER, {name})
             ok glRenderbufferStorageMultisample(RENDERBUFFER, {samples}, {format}, {width}, 5)
             ok glFramebufferRenderbuffer(FRAMEBUFFER, {point}, RENDERBUFFER, {name})"
        );
        play(&mut context, &calls);
    }
    context
}

/// Each flaw's rule, whether it is certain, and the attachment points of its culprits.
fn flaws(context: &Context, doubtful_too: bool) -> Vec<(Rule, bool, Vec<u32>)> {
    let all = context.flaws(1, doubtful_too).into_iter();
    all.map(|it| (it.rule, it.certain, it.culprits.iter().map(|it| it.point).collect())).collect()
}

#[test]
fn an_image_is_described_as_its_call_made_it() {
    let storage = "glTexImage2DMultisample(TEXTURE_2D_MULTISAMPLE, 1, RGBA8, 7, 5, FALSE)";
    let mut context = session(Rulebook::GL_4_6, "glBindTexture(TEXTURE_2D_MULTISAMPLE, 3)");
    context.set_position(20);
    play(&mut context, &format!("ok {storage}"));
    play(&mut context, "glFramebufferTexture(FRAMEBUFFER, COLOR_ATTACHMENT2, 3, 0)");
    let image = context.attachments(1)[0];
    assert_eq!((image.point, image.kind(), image.name), (COLOR2, ObjectKind::Texture, 3));
    assert_eq!((image.format, image.samples, image.size), (Some(gl::RGBA8), Some(1), Some([7, 5])));
    assert_eq!(image.fixed_locations, Some(false));
    assert!(!image.is_implicit && !image.is_blank);
    assert_eq!((image.made_by, image.refusal), (Some((20, command(storage))), None));
}

#[test]
fn a_refused_call_leaves_an_image_blank() {
    let context = session(
        Rulebook::GL_4_6,
        "glRenderbufferStorage(RENDERBUFFER, RGBA8, -1, 5)
         glFramebufferRenderbuffer(FRAMEBUFFER, COLOR_ATTACHMENT0, RENDERBUFFER, 1)",
    );
    let image = context.attachments(1)[0];
    assert_eq!((image.kind(), image.is_blank), (ObjectKind::Renderbuffer, true));
    assert_eq!((image.samples, image.size, image.made_by), (Some(0), Some([0, 0]), None));
    assert_eq!(image.refusal.unwrap().rules, RB_SIZE_NOT_NEGATIVE.into());
}

#[test]
fn one_image_for_depth_and_stencil_is_listed_once() {
    let points = |images: &[_]| {
        with_renderbuffers(images).attachments(1).iter().map(|it| it.point).collect::<Vec<_>>()
    };
    let at = |point| (point, 0, "DEPTH24_STENCIL8", 7);
    assert_eq!(points(&[at("DEPTH_STENCIL_ATTACHMENT")]), [gl::DEPTH_STENCIL_ATTACHMENT]);
    assert_eq!(
        points(&[at("DEPTH_ATTACHMENT"), at("STENCIL_ATTACHMENT")]),
        [gl::DEPTH_ATTACHMENT, gl::STENCIL_ATTACHMENT]
    );
}

#[test]
fn only_colour_images_are_selected_for_reading_and_drawing() {
    let mut context = with_renderbuffers(&[
        ("COLOR_ATTACHMENT0", 0, "RGBA8", 7),
        ("COLOR_ATTACHMENT1", 0, "RGBA8", 7),
        ("DEPTH_ATTACHMENT", 0, "DEPTH_COMPONENT16", 7),
    ]);
    play(&mut context, "ok glReadBuffer(COLOR_ATTACHMENT1)");
    let selected =
        |point| context.attachments(1).iter().find(|it| it.point == point).unwrap().selected;
    assert_eq!(
        [COLOR0, COLOR1, gl::DEPTH_ATTACHMENT].map(selected),
        [[false, true], [true, false], [true, true]]
    );
}

#[test]
fn a_framebuffer_may_have_only_the_statuses_of_its_flaws() {
    let statuses = [
        None,
        Some(gl::FRAMEBUFFER_INCOMPLETE_ATTACHMENT),
        Some(gl::FRAMEBUFFER_INCOMPLETE_MULTISAMPLE),
    ];
    let may = |width, framebuffer| {
        let context = with_renderbuffers(&[("COLOR_ATTACHMENT0", 0, "RGBA8", width)]);
        statuses.map(|status| context.may_be_incomplete(framebuffer, status))
    };
    assert_eq!(may(7, 1), [false; 3]);
    assert_eq!(may(0, 1), [true, true, false]);
    assert_eq!(may(7, 9), [true; 3]);
}

#[test]
fn each_pair_that_disagrees_is_one_flaw() {
    let context = with_renderbuffers(&[
        ("COLOR_ATTACHMENT0", 0, "RGBA8", 7),
        ("COLOR_ATTACHMENT1", 4, "RGBA8", 7),
        ("COLOR_ATTACHMENT2", 0, "RGBA8", 7),
    ]);
    let pairs = [vec![COLOR0, COLOR1], vec![COLOR1, COLOR2]];
    assert_eq!(flaws(&context, false), pairs.map(|pair| (FB_SAME_SAMPLES, true, pair)));
    let flaw = context.flaws(1, false).remove(0);
    assert_eq!(
        (flaw.statuses, flaw.is_of_whole),
        (Codes::FRAMEBUFFER_INCOMPLETE_MULTISAMPLE, false)
    );
}

#[test]
fn an_image_that_is_wrong_in_itself_is_blamed_once_and_not_compared() {
    let context = with_renderbuffers(&[
        ("COLOR_ATTACHMENT0", 4, "RGBA8", 7),
        ("DEPTH_STENCIL_ATTACHMENT", 0, "DEPTH24_STENCIL8", 0),
    ]);
    let culprit = vec![gl::DEPTH_STENCIL_ATTACHMENT];
    assert_eq!(flaws(&context, false), [(FB_IMAGE_NOT_EMPTY, true, culprit)]);
}

#[test]
fn an_image_that_webgl_has_at_two_points_clashes_only_as_a_pair() {
    let context = session(
        Rulebook::named("webgl2").unwrap(),
        "ok glRenderbufferStorage(RENDERBUFFER, RGBA8, 7, 5)
         glFramebufferRenderbuffer(FRAMEBUFFER, COLOR_ATTACHMENT0, RENDERBUFFER, 1)
         glFramebufferRenderbuffer(FRAMEBUFFER, COLOR_ATTACHMENT1, RENDERBUFFER, 1)",
    );
    assert_eq!(flaws(&context, false), [(FB_COLORS_DISTINCT, true, vec![COLOR0, COLOR1])]);
}

#[test]
fn an_empty_framebuffer_is_flawed_as_a_whole() {
    let context = with_renderbuffers(&[]);
    assert_eq!(flaws(&context, false), [(FB_HAS_ATTACHMENT, true, vec![])]);
    assert!(context.flaws(1, false)[0].is_of_whole);
}

#[test]
fn a_doubtful_flaw_is_given_only_on_request() {
    // RGB4 is renderable, but no device has to support it.
    let context = with_renderbuffers(&[
        ("COLOR_ATTACHMENT0", 0, "RGBA8", 7),
        ("COLOR_ATTACHMENT1", 0, "RGB4", 7),
    ]);
    assert_eq!(flaws(&context, false), []);
    assert_eq!(flaws(&context, true), [(FB_FORMATS_REQUIRED, false, vec![COLOR1])]);
}

#[test]
fn an_image_in_doubt_can_be_seen_as_it_was_requested() {
    let mut context = with_renderbuffers(&[("COLOR_ATTACHMENT0", 0, "RGBA8", 7)]);
    play(&mut context, "glRenderbufferStorageMultisample(RENDERBUFFER, 4, RGBA8, 20000, 5)");
    let look = |context: &Context| context.attachments(1).first().map(|it| (it.samples, it.size));
    assert_eq!(context.as_requested(&[1], None, look), Some((Some(4), Some([20000, 5]))));
    assert_eq!(look(&context), Some((None, None)));
}

#[test]
fn an_image_is_implicit_if_both_that_it_may_be_are() {
    let es = Dialect::new(Rulebook::named("es3.0").unwrap());
    let context = session(
        es.with(Extension::EXT_multisampled_render_to_texture),
        "ok glRenderbufferStorageMultisampleEXT(RENDERBUFFER, 4, RGBA8, 7, 5)
         glRenderbufferStorageMultisampleEXT(RENDERBUFFER, 4, RGBA8, 20000, 5)
         glFramebufferRenderbuffer(FRAMEBUFFER, COLOR_ATTACHMENT0, RENDERBUFFER, 1)",
    );
    let image = context.attachments(1)[0];
    assert_eq!((image.size, image.is_implicit), (None, true));
}

#[test]
fn a_level_keeps_its_size_when_its_storage_call_is_repeated() {
    let context = session(
        Rulebook::GL_4_6,
        "glBindTexture(TEXTURE_2D, 1)
         ok glTexStorage2D(TEXTURE_2D, 2, RGBA8, 16, 12)
         ok glFramebufferTexture2D(FRAMEBUFFER, COLOR_ATTACHMENT0, TEXTURE_2D, 1, 1)
         glTexStorage2D(TEXTURE_2D, 2, RGBA8, 16, 12)",
    );
    assert_eq!(context.attachments(1)[0].size, Some([8, 6]));
}

#[test]
fn a_cube_face_gets_no_size_from_calls_on_another() {
    let face = "glTexImage2D(TEXTURE_CUBE_MAP_POSITIVE_X, 0, RGBA8, 8, 8, 0, RGBA, UNSIGNED_BYTE)";
    let mut context = session(
        Rulebook::GL_4_6,
        "glBindTexture(TEXTURE_CUBE_MAP, 1)
         ok glFramebufferTexture2D(FRAMEBUFFER, COLOR_ATTACHMENT0, TEXTURE_CUBE_MAP_NEGATIVE_X, 1, 0)",
    );
    play(&mut context, face);
    // With a pixel buffer bound, the second call may fail.
    context.forget(Outside::PixelTransfer);
    play(&mut context, face);
    assert_eq!(context.attachments(1)[0].size, None);
}

#[test]
fn two_spellings_of_true_may_disagree_whichever_call_succeeded() {
    let context = session(
        Rulebook::GL_4_6,
        "glBindTexture(TEXTURE_2D_MULTISAMPLE, 1)
         ok glTexImage2DMultisample(TEXTURE_2D_MULTISAMPLE, 1, RGBA8, 7, 5, TRUE)
         glFramebufferTexture(FRAMEBUFFER, COLOR_ATTACHMENT0, 1, 0)
         glBindTexture(TEXTURE_2D_MULTISAMPLE, 2)
         ok glTexImage2DMultisample(TEXTURE_2D_MULTISAMPLE, 1, RGBA8, 7, 5, 2)
         glFramebufferTexture(FRAMEBUFFER, COLOR_ATTACHMENT1, 2, 0)
         glTexImage2DMultisample(TEXTURE_2D_MULTISAMPLE, 1, RGBA8, 20000, 5, 2)",
    );
    let flaws = flaws(&context, true);
    assert!(flaws.contains(&(FB_SAME_FIXED_LOCATIONS, false, vec![COLOR0, COLOR1])), "{flaws:?}");
}
