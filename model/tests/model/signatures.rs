//! What the arguments and the reply of a function mean, and how they are spelled.

use gloracle_model::{Float, Function, Kind, ObjectKind, Reply};

use crate::script::command;

#[test]
fn floats_lists_and_samples_print_as_a_trace_has_them() {
    #[rustfmt::skip]
    let lines = [
        ("glClearDepthf(0.5)", Reply::None, "glClearDepthf(0.5)"),
        ("glClearBufferiv(COLOR, 0, {1, -2, 3, 4})", Reply::None, "glClearBufferiv(GL_COLOR, 0, {1, -2, 3, 4})"),
        ("glDrawBuffers(2, {0, 0x8CE1})", Reply::None, "glDrawBuffers(2, {GL_NONE, GL_COLOR_ATTACHMENT1})"),
        ("glGetBooleanv(DEPTH_WRITEMASK)", Reply::Int(1), "glGetBooleanv(GL_DEPTH_WRITEMASK, &GL_TRUE)"),
        ("probeMeasureTexture(1, 0, 0, 0, 0)", Reply::Samples(vec![26, 255, 255, 255, 1]), r#"probeMeasureTexture(1, GL_NONE, GL_NONE, GL_NONE, GL_NONE) = "1a 3*ff 1""#),
    ];
    for (call, reply, line) in lines {
        assert_eq!(command(call).trace_line(&reply), line);
    }
    assert_eq!(format!("{:?}", Float::new(0.5)), "0.5");
}

#[test]
fn a_query_is_known_by_its_name_wherever_that_stands() {
    let kinds = [
        ("glGetInternalformativ(RENDERBUFFER, RGBA8, COLOR_ENCODING, 1)", Kind::Enum),
        ("glGetIntegeri_v(TEXTURE_BINDING_2D_MULTISAMPLE, 0)", Kind::Name(ObjectKind::Texture)),
        // Its last argument names state, but it is no query.
        ("glEnable(DEPTH_FUNC)", Kind::Int),
    ];
    for (call, kind) in kinds {
        assert_eq!(command(call).reply_kind(), kind, "{call}");
    }
    assert!(command("glGetBooleani_v(COLOR_WRITEMASK, 1)").reads_vector());
    assert!(!command("glGetIntegeri_v(SAMPLE_MASK_VALUE, 0)").reads_vector());
}

#[test]
fn the_target_after_an_image_gives_its_name_space() {
    let copy = command(
        "glCopyImageSubData(1, RENDERBUFFER, 0, 0, 0, 0, 2, TEXTURE_2D, 0, 0, 0, 0, 1, 1, 1)",
    );
    let kinds: Vec<_> = copy.word_kinds().collect();
    assert_eq!(kinds[..3], [Kind::Name(ObjectKind::Renderbuffer), Kind::Enum, Kind::Int]);
    assert_eq!((kinds[6], kinds.len()), (Kind::Name(ObjectKind::Texture), 15));
}

#[test]
fn only_the_format_queries_give_lists() {
    let lists: Vec<_> = Function::ALL.iter().copied().filter(|it| it.returns().is_list()).collect();
    assert_eq!(lists, [Function::GetInternalformativ, Function::GetInternalformati64v]);
}

#[test]
fn a_driver_may_lack_the_probes_and_the_later_functions() {
    assert!(Function::ALL.iter().filter(|it| it.is_probe()).all(|it| it.is_optional()));
    assert!(Function::Enable.is_optional() && !Function::ReadPixels.is_optional());
}
