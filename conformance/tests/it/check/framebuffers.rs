//! Framebuffers that are checked or used while they are incomplete.

use super::program::*;

fn mismatched(version: &str, samples: i32) -> Program {
    let program = Program::on(version).framebuffer(1).attach("COLOR0", 1, samples, "RGBA8");
    program.attach("DEPTH", 2, 0, "DEPTH_COMPONENT24")
}

fn texture(name: u32, format: &str, fixed: bool, point: &str) -> String {
    format!(
        "glGenTextures(1, &{name})\nglBindTexture(GL_TEXTURE_2D_MULTISAMPLE, {name})
        glTexImage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, 4, GL_{format}, 64, 64, {fixed})
        glFramebufferTexture2D(GL_FRAMEBUFFER, GL_{point}, GL_TEXTURE_2D_MULTISAMPLE, {name}, 0)"
    )
}

#[test]
fn each_kind_of_use_shows_the_mistake_with_no_check_at_all() {
    let uses = [
        DRAW,
        "glMultiDrawElementsIndirect(GL_TRIANGLES, GL_UNSIGNED_INT, NULL, 1, 0)",
        "glClear(GL_COLOR_BUFFER_BIT)",
        "glClearBufferfv(GL_COLOR, 0, {0, 0, 0, 1})",
        "glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, 0x7ffd12345678)",
        "glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 0, 0, 1, 1, 0)",
        "glBindFramebuffer(GL_FRAMEBUFFER, 0)\nglClearNamedFramebufferfv(1, GL_COLOR, 0, {0, 0, 0, 1})",
        "glBindFramebuffer(GL_FRAMEBUFFER, 0)\nglBlitNamedFramebuffer(1, 0, 0, 0, 8, 8, 0, 0, 8, 8, GL_COLOR_BUFFER_BIT, GL_NEAREST)",
        "glCheckFramebufferStatus(GL_FRAMEBUFFER)",
    ];
    for call in uses {
        let said = mismatched(GL, 4).then(call).judged();
        assert_eq!(said.mistake("FB_SAME_SAMPLES", &["has 4 samples"]).cited(), [6, 10], "{call}");
    }
    mismatched(GL, 4).judged().no_mistake();
    mismatched(GL, 4)
        .then("glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0)")
        .then(DRAW)
        .judged()
        .no_mistake();
}

#[test]
fn a_count_that_may_have_been_refused_does_not_hide_the_mismatch() {
    let status = mismatched(GL, 8).status("INCOMPLETE_MULTISAMPLE");
    for program in [mismatched(GL, 8).then(DRAW), status] {
        program.judged().mistake("FB_SAME_SAMPLES", &["has 8 samples", "and 8 samples"]);
    }
}

#[test]
fn a_framebuffer_is_looked_at_again_when_an_image_changes() {
    let sound = Program::on(GL).framebuffer(1).attach("COLOR0", 1, 4, "RGBA8");
    let sound = sound.attach("DEPTH", 2, 4, "DEPTH_COMPONENT24").status("COMPLETE").then(DRAW);
    sound.judged().no_mistake();
    let resized =
        sound.then("glRenderbufferStorage(GL_RENDERBUFFER, GL_DEPTH_COMPONENT24, 32, 32)");
    let effect = "glGetError returns GL_INVALID_FRAMEBUFFER_OPERATION";
    let said = resized.then(DRAW).then(DRAW).then("glGetError() = 0x506").judged();
    assert_eq!(said.mistake("FB_SAME_SAMPLES", &["in line 14,", effect]).cited(), [6, 14]);
}

#[test]
fn the_two_that_disagree_are_picked_from_many() {
    let program = Program::on(GL).framebuffer(1).attach("COLOR0", 1, 4, "RGBA8");
    let program = program.attach("COLOR1", 2, 4, "RGBA16F").attach("COLOR2", 3, 2, "R8");
    let program = program.attach("DEPTH_STENCIL", 4, 4, "DEPTH24_STENCIL8").then(NO_ERROR);
    let parts = ["renderbuffer 3 at GL_COLOR_ATTACHMENT2 has 2 samples", "in line 14, ask for 4"];
    program.clone().status("INCOMPLETE_MULTISAMPLE").judged().mistake("FB_SAME_SAMPLES", &parts);
    // The device may round both up to one count.
    program.clone().then(DRAW).judged().no_mistake().one("risks", "FB_SAME_SAMPLES", &parts);
    assert!(program.status("COMPLETE").then(DRAW).judged().no_mistake().rules("risks").is_empty());
}

#[test]
fn other_flaws_have_their_own_words() {
    let empty = |version| Program::on(version).framebuffer(1);
    let blank = "glGenRenderbuffers(1, &1)\nglBindRenderbuffer(GL_RENDERBUFFER, 1)
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, 1)";
    let no_width = "glRenderbufferStorageMultisample(GL_RENDERBUFFER, 4, GL_RGBA8, 0, 600)";
    let free = texture(1, "RGBA8", false, "COLOR_ATTACHMENT0");
    let cases = [
        (empty(GL), "FB_HAS_ATTACHMENT", "nothing is attached to framebuffer 1"),
        (empty(GL).then(blank), "FB_IMAGE_NOT_EMPTY", "was never given storage"),
        (empty(GL).then(blank).then(no_width), "FB_IMAGE_NOT_EMPTY", "is 0 × 600"),
        (
            empty(GL).attach("DEPTH", 1, 4, "RGBA8"),
            "FB_IMAGE_FORMAT",
            "belongs at GL_COLOR_ATTACHMENT0",
        ),
        (
            empty(GL).attach("DEPTH_STENCIL", 1, 4, "DEPTH_COMPONENT24"),
            "FB_IMAGE_FORMAT",
            "GL_DEPTH24_STENCIL8",
        ),
        (
            empty(GL).then(&free).attach("DEPTH", 1, 4, "DEPTH_COMPONENT24"),
            "FB_SAME_FIXED_LOCATIONS",
            "in line 6, pass fixedsamplelocations = GL_TRUE",
        ),
        (
            empty(ES).attach("DEPTH", 1, 4, "DEPTH_COMPONENT16").attach(
                "STENCIL",
                2,
                4,
                "STENCIL_INDEX8",
            ),
            "FB_DEPTH_STENCIL_SAME",
            "are separate images",
        ),
    ];
    for (program, rule, words) in cases {
        program.then(DRAW).judged().mistake(rule, &[words]);
    }
}

#[test]
fn render_to_texture_is_known_though_no_extension_is_listed() {
    let attach = "glGenTextures(1, &1)\nglBindTexture(GL_TEXTURE_2D, 1)
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 64, 64, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL)
        glFramebufferTexture2DMultisampleEXT(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 1, 0, 4)";
    let with_depth = |samples| {
        let program = Program::on(ES_3_2).framebuffer(1).then(attach);
        program
            .attach("DEPTH", 1, samples, "DEPTH_COMPONENT16")
            .status("INCOMPLETE_MULTISAMPLE")
            .judged()
    };
    with_depth(0).mistake("FB_SAME_SAMPLES", &["glRenderbufferStorageMultisampleEXT"]);
    with_depth(4).mistake("FB_IMPLICIT_ALIKE", &["glRenderbufferStorageMultisampleEXT"]);
}

#[test]
fn a_dump_with_no_version_is_diagnosed_too() {
    let start = "glXCreateContext(0x9, 0x9, NULL, True) = 0x1\nglXMakeCurrent(0x9, 1, 0x1) = True";
    let program = Program::on("").then(start).framebuffer(1);
    let program = program.then(&texture(1, "RGBA8", true, "COLOR_ATTACHMENT0"));
    let said = program
        .attach("DEPTH", 1, 0, "DEPTH_COMPONENT24")
        .status("INCOMPLETE_MULTISAMPLE")
        .judged();
    said.mistake("FB_SAME_SAMPLES", &["texture 1 at GL_COLOR_ATTACHMENT0 has 4 samples"]);
}

#[test]
fn what_an_unlisted_extension_allows_is_no_mistake_once_it_works() {
    let separate = Program::on(ES).framebuffer(1).attach("DEPTH", 1, 4, "DEPTH_COMPONENT16");
    let separate = separate.attach("STENCIL", 2, 4, "STENCIL_INDEX8").then(DRAW).then(NO_ERROR);
    separate.then(DRAW).judged().no_mistake().one(
        "risks",
        "FB_DEPTH_STENCIL_SAME",
        &["works here"],
    );
    let float = "glGenTextures(1, &1)\nglBindTexture(GL_TEXTURE_2D, 1)
        glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA32F, 64, 64)
        glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 1, 0)";
    let float = Program::on(ES).framebuffer(1).then(float);
    float.clone().then(DRAW).judged().no_mistake();
    let said = float.status("INCOMPLETE_ATTACHMENT").then(DRAW).judged();
    said.mistake("FB_IMAGE_FORMAT", &["enable GL_EXT_color_buffer_float"]);
}

#[test]
fn a_status_that_nothing_explains_is_still_reported() {
    let program = Program::on(GL).framebuffer(1);
    let program = program.then(
        "glFramebufferTexture3D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_3D, 1, 0, 0)",
    );
    let said = program.status("INCOMPLETE_ATTACHMENT").judged();
    said.mistake("FB_STATUS", &["the trace does not show why"]);
    assert_eq!(said.0["forgotten"][0]["function"], "glFramebufferTexture3D");
}
