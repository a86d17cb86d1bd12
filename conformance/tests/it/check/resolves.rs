//! Blits and reads that must fail, or did.

use super::program::*;

/// Framebuffer 1 is read and has 4 samples; framebuffer 2 is drawn to.
fn ends(version: &str, point: &str, from: &str, (samples, to): (i32, &str)) -> Program {
    let source = Program::on(version).framebuffer(1).attach(point, 1, 4, from);
    source
        .framebuffer(2)
        .attach(point, 2, samples, to)
        .then("glBindFramebuffer(GL_READ_FRAMEBUFFER, 1)")
}

fn plain(version: &str) -> Program {
    ends(version, "COLOR0", "RGBA8", (0, "RGBA8"))
}

fn blit(destination: &str, buffer: &str, filter: &str) -> String {
    format!("glBlitFramebuffer(0, 0, 64, 64, {destination}, GL_{buffer}_BUFFER_BIT, GL_{filter})")
}

const WHOLE: &str = "0, 0, 64, 64";
const TO_WINDOW: &str = "glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0)";

fn resolve() -> String {
    blit(WHOLE, "COLOR", "NEAREST")
}

#[test]
fn what_must_fail_is_a_mistake_with_or_without_the_error() {
    let color = |version, from, to| ends(version, "COLOR0", from, to);
    let depths = ends(GL, "DEPTH", "DEPTH_COMPONENT32F", (0, "DEPTH_COMPONENT24"));
    let read = "glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, NULL)";
    let cases = [
        (plain(GL), blit("0, 0, 32, 32", "COLOR", "LINEAR"), "BLIT_SAME_SIZE", "rectangle 32 × 32"),
        (
            plain(ES),
            blit("0, 64, 64, 0", "COLOR", "NEAREST"),
            "BLIT_SAME_RECTANGLE",
            "(0, 64) to (64, 0)",
        ),
        (
            color(ES, "RGBA8", (0, "SRGB8_ALPHA8")),
            resolve(),
            "BLIT_SAME_FORMAT",
            "make renderbuffer 2 GL_RGBA8",
        ),
        (
            color(ES, "RGBA8", (4, "RGBA8")),
            resolve(),
            "BLIT_DRAW_SINGLE_SAMPLED",
            "renderbuffer 2, has 4",
        ),
        (color(GL, "RGBA8", (0, "RGBA8UI")), resolve(), "BLIT_FORMAT_CLASS", "is GL_RGBA8UI"),
        (
            color(GL, "R32I", (0, "R32I")),
            blit(WHOLE, "COLOR", "LINEAR"),
            "BLIT_INTEGER_NEAREST",
            "is GL_R32I",
        ),
        (
            depths,
            blit(WHOLE, "DEPTH", "NEAREST"),
            "BLIT_DEPTH_STENCIL_FORMAT",
            "is GL_DEPTH_COMPONENT32F",
        ),
        (plain(GL), read.into(), "READ_SINGLE_SAMPLED", "renderbuffer 1, has 4 samples"),
        (
            plain(ES),
            "glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 1, 1)".into(),
            "COPY_TEX_SINGLE_SAMPLED",
            "glBlitFramebuffer",
        ),
    ];
    for (program, call, rule, words) in cases {
        let program = program.then(&call);
        program.judged().mistake(rule, &[words]);
        let said = program.then(REFUSED).judged();
        said.mistake(rule, &[words, "\"fails with", "glGetError returns GL_INVALID_OPERATION"]);
    }
    for version in [GL, ES] {
        plain(version).then(&resolve()).then(NO_ERROR).judged().no_mistake();
    }
}

#[test]
fn the_formats_that_count_are_those_of_the_selected_buffers() {
    let program = Program::on(ES).framebuffer(1).attach("COLOR0", 1, 4, "RGBA8");
    let program =
        program.attach("COLOR1", 3, 4, "RG8").framebuffer(2).attach("COLOR0", 2, 0, "RGBA8");
    let program = program.then("glBindFramebuffer(GL_READ_FRAMEBUFFER, 1)");
    program.clone().then(&resolve()).judged().no_mistake();
    let said = program.then("glReadBuffer(GL_COLOR_ATTACHMENT1)").then(&resolve()).judged();
    said.mistake("BLIT_SAME_FORMAT", &["renderbuffer 3 at GL_COLOR_ATTACHMENT1, is GL_RG8"]);
}

#[test]
fn what_some_drivers_let_pass_is_a_risk_until_it_fails() {
    let depths = ends(GL, "DEPTH", "DEPTH_COMPONENT24", (0, "DEPTH_COMPONENT16"));
    let counts = ends(GL, "COLOR0", "RGBA8", (2, "RGBA8"));
    let cases = [
        (depths.then(&blit(WHOLE, "DEPTH", "NEAREST")), "BLIT_DEPTH_STENCIL_FORMAT"),
        (counts.then(&resolve()), "BLIT_SAME_SAMPLES"),
    ];
    for (program, rule) in cases {
        program.judged().no_mistake().one("risks", rule, &["may have failed"]);
        program.clone().then(NO_ERROR).judged().no_mistake().one("risks", rule, &["works here"]);
        assert!(program.then(REFUSED).judged().mistake(rule, &[]).rules("risks").is_empty());
    }
}

#[test]
fn a_resolve_to_the_window_is_blamed_only_when_it_fails() {
    let program = plain(ES).then(NO_ERROR).then(TO_WINDOW).then(&resolve());
    program.judged().no_mistake();
    let parts = ["most likely", "another format; or", "a window without samples"];
    program.clone().then(REFUSED).judged().mistake("BLIT_SAME_FORMAT", &parts);
    // Any call in between may be the cause.
    let said = program.then("glUseProgram(7)").then(REFUSED).judged();
    said.no_mistake().one("warnings", "BLIT_SAME_FORMAT", &["call glGetError right after it"]);
    let known = plain(ES).then(TO_WINDOW).then("glGetIntegerv(GL_SAMPLES, &4)").then(&resolve());
    known
        .judged()
        .mistake("BLIT_DRAW_SINGLE_SAMPLED", &["the default framebuffer, is multisampled"]);
}

#[test]
fn the_scissor_is_mentioned_only_when_it_cuts_a_resolve() {
    let warnings = |state: &str| {
        let said = plain(GL).then(state).then(&resolve()).judged();
        said.no_mistake().0["warnings"]
            .as_array()
            .unwrap()
            .iter()
            .map(|it| it["outcome"].to_string())
            .collect::<String>()
    };
    let on = |box_: &str| format!("glScissor({box_})\nglEnable(GL_SCISSOR_TEST)");
    assert!(warnings(&on("32, 0, 100, 16")).contains("only 32 × 16 of 64 × 64"));
    assert!(warnings(&on("64, 0, 8, 8")).contains("resolves nothing"));
    let other_state =
        "\nglClearDepth(1)\nglEnablei(GL_BLEND, 1)\nglStencilMaskSeparate(GL_BACK, 1)";
    assert!(warnings(&(on("0, 0, 8, 8") + other_state)).contains("only 8 × 8"));
    let harmless = [
        on("-5, -5, 100, 100"),
        "glScissor(0, 0, 8, 8)".into(),
        on("0, 0, 8, 8") + "\nglDisable(GL_SCISSOR_TEST)",
        on("0, 0, 8, 8") + "\nglDisablei(GL_SCISSOR_TEST, 0)",
        on("0, 0, 8, 8") + "\nglPopAttrib()",
        on("0, 0, 8, 8") + "\nglBindFramebuffer(GL_READ_FRAMEBUFFER, 0)",
    ];
    harmless.iter().for_each(|state| assert_eq!(warnings(state), "", "{state}"));
}
