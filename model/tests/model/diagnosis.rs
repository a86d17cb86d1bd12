//! What a report may ask about a call and the state that it meets.

use gloracle_model::ObjectKind::{Framebuffer, Renderbuffer, Texture};
use gloracle_model::{Command, Context, Names, Outside, Reply, Storage};
use gloracle_spec::{Rulebook, gl, rules};

use crate::script::command;
use crate::session::{play, session};

#[test]
fn a_context_lacks_a_function_only_if_its_rulebook_says_so() {
    let storage = command("glTexStorage2DMultisample(TEXTURE_2D_MULTISAMPLE, 1, RGBA8, 1, 1, 1)");
    let lacks = |book| Context::new(Rulebook::named(book).unwrap()).lacks(&storage);
    // The pages are silent on it.
    assert_eq!(["gl4.2", "gl4.3", "es3.0", "pages"].map(lacks), [true, false, true, false]);
}

#[test]
fn a_storage_call_is_on_the_named_or_the_bound_object() {
    let context = session(Rulebook::GL_4_6, "glBindTexture(TEXTURE_2D_MULTISAMPLE, 2)");
    #[rustfmt::skip]
    let objects = [
        ("glRenderbufferStorage(RENDERBUFFER, RGBA8, 1, 1)", Some((Renderbuffer, 1))),
        ("glNamedRenderbufferStorage(3, RGBA8, 1, 1)", Some((Renderbuffer, 3))),
        ("glTexImage2DMultisample(TEXTURE_2D_MULTISAMPLE, 1, RGBA8, 1, 1, 1)", Some((Texture, 2))),
        ("glTexImage2DMultisample(PROXY_TEXTURE_2D_MULTISAMPLE, 1, RGBA8, 1, 1, 1)", None),
    ];
    for (call, object) in objects {
        let call = command(call);
        assert_eq!(context.object_of(&call, &Storage::of(&call).unwrap()), object, "{call}");
    }
}

#[test]
fn any_call_reaches_the_image_that_it_names_or_that_its_target_has() {
    let context = session(Rulebook::GL_4_6, "glBindTexture(TEXTURE_2D_MULTISAMPLE, 2)");
    let objects = [
        ("glNamedFramebufferTexture(1, COLOR_ATTACHMENT0, 3, 0)", Some((Texture, 3))),
        ("glTexParameteri(TEXTURE_2D_MULTISAMPLE, TEXTURE_BASE_LEVEL, 0)", Some((Texture, 2))),
        ("glEnable(TEXTURE_2D_MULTISAMPLE)", None),
        ("glGetError()", None),
    ];
    for (call, object) in objects {
        assert_eq!(context.image_object_of(&command(call)), object, "{call}");
    }
}

#[test]
fn a_delete_call_tells_its_names() {
    let seven = Names::one(7);
    let kinds =
        [("Textures", Texture), ("Renderbuffers", Renderbuffer), ("Framebuffers", Framebuffer)];
    for (name, kind) in kinds {
        assert_eq!(command(&format!("glDelete{name}(1, 7)")).deleted(), Some((kind, &seven)));
    }
    assert_eq!(command("glDrawBuffers(1, 7)").deleted(), None);
}

#[test]
fn the_scissor_box_counts_while_the_test_is_on() {
    let mut context = Context::new(Rulebook::GL_4_6);
    context.set_position(10);
    play(&mut context, "glScissor(1, 2, 3, 4)");
    assert_eq!(context.scissor(), None);
    play(&mut context, "glEnable(SCISSOR_TEST)");
    assert_eq!(context.scissor(), Some(([1, 2, 3, 4], 10)));
    context.outside(Outside::TestsAndMasks);
    assert_eq!(context.scissor(), Some(([1, 2, 3, 4], 10)));
}

#[test]
fn forgetting_allows_no_error() {
    let mut context = session(Rulebook::GL_4_6, "glScissor(1, 2, 3, 4)\nglEnable(SCISSOR_TEST)");
    context.forget(Outside::Pipeline);
    assert_eq!(context.scissor(), None);
    let verdict = context.step(&Command::GetError, &Reply::of_enum(gl::INVALID_VALUE));
    assert_eq!(verdict.findings[0].rule, rules::ERROR_NEEDS_CAUSE);
}

#[test]
fn wrong_samples_tell_whether_a_view_exists() {
    let with_view = |last_call| {
        let mut context = session(
            Rulebook::GL_4_6,
            "glBindTexture(TEXTURE_2D_MULTISAMPLE, 1)
             ok glTexStorage2DMultisample(TEXTURE_2D_MULTISAMPLE, 4, RGBA8, 1, 1, TRUE)
             ok glClearTexImage(1, 0, RGBA, UNSIGNED_BYTE, {0, 0, 0, 0})",
        );
        play(&mut context, last_call);
        let read = command(
            "probeReadSamples(1, TEXTURE_2D_MULTISAMPLE, RGBA8, TEXTURE, FRAGMENT_SHADER, 0, 1, 1, 1, 1)",
        );
        let found =
            context.step(&read, &Reply::Samples(vec![1f32.to_bits(); 4])).findings.remove(0);
        found.damage.unwrap().with_view
    };
    assert!(!with_view(""));
    assert!(with_view("ok glTextureView(2, TEXTURE_2D_MULTISAMPLE, 1, RGBA8, 0, 1, 0, 1)"));
}
