//! The parts of the interface that the scripts do not reach.

use gloracle_model::{
    Command, Context, Function, Kind, Names, ObjectKind, Outside, Reply, Severity, Storage, Values,
    probe_channel, step,
};
use gloracle_spec::{Format, Rulebook, gl, rules};

use crate::script::command;

fn with_renderbuffer() -> Context {
    let mut context = Context::new(Rulebook::GL_4_6);
    context.step(&command("glGenRenderbuffers(1)"), &Reply::Ints(vec![1]));
    context.step(&command("glBindRenderbuffer(RENDERBUFFER, 1)"), &Reply::None);
    context
}

#[test]
fn calls_print_as_a_trace_has_them() {
    let text = |text: &str| Reply::Text(text.into());
    #[rustfmt::skip]
    let lines = [
        ("glTexImage2DMultisample(0x9100, -1, 0x8058, 1, 2, 1)", Reply::None, "glTexImage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, -1, GL_RGBA8, 1, 2, GL_TRUE)"),
        ("glTexImage2DMultisample(0, 1, 4, 1, 2, 2)", Reply::None, "glTexImage2DMultisample(GL_NONE, 1, 0x4, 1, 2, 2)"),
        ("glGetError()", Reply::Int(0), "glGetError() = GL_NO_ERROR"),
        ("glGetError()", Reply::Int(0x502), "glGetError() = GL_INVALID_OPERATION"),
        ("glIsTexture(0xFFFFFFFF)", Reply::Int(0), "glIsTexture(4294967295) = GL_FALSE"),
        ("glGenTextures(2)", Reply::Ints(vec![1, -1]), "glGenTextures(2, {1, 4294967295})"),
        ("glDeleteTextures(1, 7)", Reply::None, "glDeleteTextures(1, &7)"),
        ("glDeleteTextures(-1)", Reply::Unavailable, "glDeleteTextures(-1, {}) = UNAVAILABLE"),
        ("glActiveTexture(0x84DF)", Reply::None, "glActiveTexture(GL_TEXTURE31)"),
        ("glActiveTexture(0x84E0)", Reply::None, "glActiveTexture(0x84e0)"),
        ("glGetIntegerv(MAX_SAMPLES)", Reply::Int(4), "glGetIntegerv(GL_MAX_SAMPLES, &4)"),
        ("glGetIntegerv(MAX_SAMPLES)", Reply::Untouched, "glGetIntegerv(GL_MAX_SAMPLES, UNTOUCHED)"),
        ("glGetIntegerv(ACTIVE_TEXTURE)", Reply::Int(0x84C1), "glGetIntegerv(GL_ACTIVE_TEXTURE, &GL_TEXTURE1)"),
        ("glGetTextureParameteriv(1, TEXTURE_IMMUTABLE_FORMAT)", Reply::Int(1), "glGetTextureParameteriv(1, GL_TEXTURE_IMMUTABLE_FORMAT, &GL_TRUE)"),
        ("glGetInternalformativ(0x8D41, RGBA8, SAMPLES, 2)", Reply::Buffer(vec![8, 4]), "glGetInternalformativ(GL_RENDERBUFFER, GL_RGBA8, GL_SAMPLES, 2, {8, 4})"),
        ("glGetMultisamplefv(SAMPLE_POSITION, 0)", Reply::Position([0.5, 1.0]), "glGetMultisamplefv(GL_SAMPLE_POSITION, 0, {0.5, 1.0})"),
        ("glGetString(VENDOR)", text("a \"b\""), r#"glGetString(GL_VENDOR) = "a \"b\"""#),
        ("glGetString(VENDOR)", Reply::Untouched, "glGetString(GL_VENDOR) = NULL"),
        ("probeWriteSamples(0x8D41, FLOAT, 0, 0, 0, 15, 1)", Reply::Int(1), "probeWriteSamples(GL_RENDERBUFFER, GL_FLOAT, 0, 0, 0, 0xf, 1) = GL_TRUE"),
    ];
    for (call, reply, line) in lines {
        assert_eq!(command(call).trace_line(&reply), line);
    }
    assert_eq!(Command::GetError.to_string(), "glGetError()");
}

#[test]
fn a_binding_query_gives_a_name() {
    let bindings = [
        (gl::TEXTURE_BINDING_2D_MULTISAMPLE, ObjectKind::Texture),
        (gl::RENDERBUFFER_BINDING, ObjectKind::Renderbuffer),
        (gl::READ_FRAMEBUFFER_BINDING, ObjectKind::Framebuffer),
    ];
    for (pname, kind) in bindings {
        assert_eq!(Command::GetIntegerv { pname }.reply_kind(), Kind::Name(kind));
    }
}

#[test]
fn commands_and_words_convert_both_ways() {
    for &function in Function::ALL {
        let mut words: Vec<u32> = (1..).take(function.zeroed().words().len()).collect();
        if function.parameters().last().is_some_and(|it| it.kind.is_counted()) {
            words.splice(words.len() - 1.., [1, 9]);
        }
        let command = Command::from_words(function, &words).unwrap();
        assert_eq!((command.function(), &command.words()[..]), (function, &words[..]));
        assert_eq!(Command::from_words(function, &[&words[..], &[0]].concat()), None);
        assert_eq!(function.is_probe(), !function.name().starts_with("gl"));
    }
    let mut words = command("glIsTexture(1)").words();
    words[0] = 2;
    assert_eq!(
        Command::from_words(Function::IsTexture, &words),
        Some(Command::IsTexture { texture: 2 })
    );
    assert_eq!(Some(Names::one(7)), Names::new(1, &[7]));
    assert_eq!(Names::new(9, &[1; 9]), None);
}

#[test]
fn a_storage_call_tells_its_target_and_size() {
    let array = Storage::of(&command(
        "glTexImage3DMultisample(PROXY_TEXTURE_2D_MULTISAMPLE_ARRAY, 2, RGBA16F, 3, 5, 7, 1)",
    ))
    .unwrap();
    assert_eq!(
        (array.target(), array.is_proxy(), array.bytes()),
        (gl::TEXTURE_2D_MULTISAMPLE_ARRAY, true, 2 * 8 * 3 * 5 * 7)
    );
    let single = Storage::of(&command("glRenderbufferStorage(RENDERBUFFER, 0, 3, 5)")).unwrap();
    assert_eq!((single.is_proxy(), single.bytes()), (false, 16 * 3 * 5));
    assert_eq!(
        Storage::of(&command("glRenderbufferStorage(RENDERBUFFER, RGBA8, -3, 5)")).unwrap().bytes(),
        0
    );
}

#[test]
fn probes_reach_the_formats_that_hold_their_values_exactly() {
    let channel = |format| probe_channel(Format::of(format).unwrap());
    assert_eq!([gl::R8, gl::RGB10_A2, gl::R16F].map(channel), [Some(gl::FLOAT); 3]);
    assert_eq!(
        [gl::R8I, gl::RG16UI, gl::DEPTH24_STENCIL8].map(channel),
        [gl::INT, gl::UNSIGNED_INT, gl::DEPTH_COMPONENT].map(Some)
    );
    assert_eq!(
        [
            gl::RGBA4,
            gl::SRGB8_ALPHA8,
            gl::R8_SNORM,
            gl::R11F_G11F_B10F,
            gl::STENCIL_INDEX8,
            gl::RGBA,
            gl::LUMINANCE8
        ]
        .map(channel),
        [None; 7]
    );
}

#[test]
fn sets_of_values_merge_and_read_well() {
    let (count, code) = (command("glGetIntegerv(MAX_SAMPLES)"), Command::GetError);
    let set =
        |ranges: &[(i32, i32)]| ranges.iter().map(|&(min, max)| min..=max).collect::<Values>();
    assert_eq!(set(&[(9, 9), (1, 2), (4, 6), (3, 2)]).describe(&count), "1 or 2 or 4 to 6 or 9");
    assert_eq!(set(&[(5, 6), (1, 2), (3, 4)]).ranges().collect::<Vec<_>>(), [1..=6]);
    assert_eq!(set(&[(4, i32::MAX)]).describe(&count), "4 or more");
    assert_eq!(set(&[(i32::MIN, i32::MAX)]).describe(&count), "any value");
    assert_eq!(
        set(&[(0x500, 0x502)]).describe(&code),
        "GL_INVALID_ENUM or GL_INVALID_VALUE or GL_INVALID_OPERATION"
    );
    let many: Values = (0..30).map(|step| 3 * step..=3 * step).collect();
    assert!((0..30).all(|step| many.contains(3 * step)) && !many.contains(1));
}

#[test]
fn a_finding_says_where_and_what() {
    let storage = command("glRenderbufferStorage(RENDERBUFFER, RGBA8, 7, 5)");
    let mut context = with_renderbuffer();
    context.set_position(10);
    context.step(&storage, &Reply::None);
    context.step(&command("glIsTexture(0)"), &Reply::None);
    context.set_position(3);
    let found = context
        .clone()
        .step(&Command::GetError, &Reply::of_enum(gl::INVALID_VALUE))
        .findings
        .remove(0);
    assert_eq!((found.call, found.position, found.observed_at), (storage, 10, 12));
    assert_eq!(
        (found.observed.as_str(), found.allowed.as_str()),
        ("GL_INVALID_VALUE", "GL_NO_ERROR")
    );

    context.outside(Outside::Nothing);
    let (context, _) = step(context, &Command::GetError, &Reply::Int(0));
    let (_, verdict) = step(
        context,
        &command("glGetRenderbufferParameteriv(RENDERBUFFER, RENDERBUFFER_WIDTH)"),
        &Reply::Int(1),
    );
    let found = verdict.violations().next().unwrap();
    assert_eq!(
        (found.position, found.storage, found.observed.as_str(), found.allowed.as_str()),
        (14, Some((10, storage)), "1", "7")
    );
    assert!(
        verdict.exercised.contains(rules::RB_STATE)
            && verdict.exercised.contains(rules::QUERY_ANSWERS)
    );
}

#[test]
fn a_lost_first_error_is_put_down_to_its_call() {
    let first = command("glRenderbufferStorage(RENDERBUFFER, 0, 1, 1)");
    let mut context = with_renderbuffer();
    assert!(context.step(&first, &Reply::None).exercised.contains(rules::RB_FORMAT_RENDERABLE));
    context.step(&command("glGenTextures(-1)"), &Reply::None);
    assert!(
        context
            .step(&Command::GetError, &Reply::of_enum(gl::INVALID_VALUE))
            .exercised
            .contains(rules::ERROR_FIRST_KEPT)
    );
    assert_eq!(context.step(&Command::GetError, &Reply::Int(0)).findings[0].call, first);
}

#[test]
fn a_warning_is_no_violation() {
    let verdict = with_renderbuffer().step(&Command::GetError, &Reply::of_enum(gl::OUT_OF_MEMORY));
    assert_eq!(
        (verdict.findings[0].severity, verdict.violations().count()),
        (Severity::Warning, 0)
    );
}

#[test]
fn a_wrong_list_is_quoted() {
    let mut context =
        Context::new(Rulebook::GL_4_6).with_sample_counts(gl::RENDERBUFFER, gl::RGBA8, &[8, 4]);
    let found = context
        .step(
            &command("glGetInternalformativ(RENDERBUFFER, RGBA8, SAMPLES, 9)"),
            &Reply::Ints(vec![8]),
        )
        .findings
        .remove(0);
    assert_eq!((found.observed.as_str(), found.allowed.as_str()), ("{8}", "{8, 4}"));
}

#[test]
fn contents_cost_only_what_is_written() {
    let mut context = with_renderbuffer().with_sample_counts(gl::RENDERBUFFER, gl::RGBA8, &[4]);
    context.step(
        &command("glRenderbufferStorageMultisample(RENDERBUFFER, 4, RGBA8, 16384, 16384)"),
        &Reply::None,
    );
    context.step(&Command::GetError, &Reply::Int(0));
    let write = |x| Command::WriteSamples {
        target: gl::RENDERBUFFER,
        channel: gl::FLOAT,
        x,
        y: 16383,
        layer: 0,
        mask: 15,
        value: 9,
    };
    let is_kept = |context: &Context, x| {
        !context
            .clone()
            .step(&Command::ResolvePixel { x, y: 16383 }, &Reply::Int(1))
            .findings
            .is_empty()
    };
    (0..1000).for_each(|x| drop(context.step(&write(x), &Reply::Int(1))));
    assert!(is_kept(&context, 0));
    (1000..2000).for_each(|x| drop(context.step(&write(x), &Reply::Int(1))));
    assert!(!is_kept(&context, 0) && is_kept(&context, 1999));
}

#[test]
fn only_a_second_error_puts_keeping_the_first_to_the_test() {
    let exercised = |calls: usize| {
        let mut context = Context::new(Rulebook::GL_4_6);
        (0..calls).for_each(|_| drop(context.step(&command("glGenTextures(-1)"), &Reply::None)));
        let verdict = context.step(&Command::GetError, &Reply::of_enum(gl::INVALID_VALUE));
        verdict.exercised.contains(rules::ERROR_FIRST_KEPT)
    };
    assert_eq!([exercised(1), exercised(2)], [false, true]);
}

#[test]
fn a_small_proxy_that_is_zeroed_is_put_down_to_its_call() {
    let proxy =
        command("glTexImage2DMultisample(PROXY_TEXTURE_2D_MULTISAMPLE, 1, RGBA8, 8, 8, TRUE)");
    let width = command("glGetTexLevelParameteriv(PROXY_TEXTURE_2D_MULTISAMPLE, 0, TEXTURE_WIDTH)");
    let (context, _) = step(Context::new(Rulebook::GL_4_6), &proxy, &Reply::None);
    assert_eq!(step(context, &width, &Reply::Int(0)).1.findings[0].storage, Some((1, proxy)));
}
