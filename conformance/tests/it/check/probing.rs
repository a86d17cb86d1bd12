//! A program that tries a count or a format, and copes with the refusal, has made no mistake.

use super::program::*;

const DELETE: &str = "glDeleteRenderbuffers(1, &1)";
const BAD_ENUM: &str = "glGetError() = GL_INVALID_ENUM";

fn sixteen() -> Program {
    Program::on(GL).framebuffer(1).attach("COLOR0", 1, 16, "RGBA8")
}

#[test]
fn a_refusal_that_is_coped_with_is_a_probe() {
    let refused = || sixteen().then(REFUSED);
    let incomplete = || sixteen().status("INCOMPLETE_ATTACHMENT");
    let known =
        Program::on(GL).then("glGetInternalformativ(GL_RENDERBUFFER, GL_RGBA8, GL_SAMPLES, 1, &4)");
    let rising = [2, 4, 8].iter().fold(
        Program::on(GL).renderbuffer(1, 1, "RGBA8").then(NO_ERROR),
        |it, &samples| {
            it.storage(samples, "RGBA8").then(if samples == 8 { REFUSED } else { NO_ERROR })
        },
    );
    let width = "glGetRenderbufferParameteriv(GL_RENDERBUFFER, GL_RENDERBUFFER_WIDTH, &0)";
    let unsupported = Program::on(GL)
        .framebuffer(1)
        .attach("COLOR0", 1, 0, "RGB16F")
        .then(NO_ERROR)
        .status("UNSUPPORTED");
    let probes = [
        (
            refused()
                .storage(8, "RGBA8")
                .then(REFUSED)
                .storage(4, "RGBA8")
                .then(NO_ERROR)
                .then(DRAW),
            2,
        ),
        (refused().storage(0, "RGBA8").then(DRAW), 1),
        (refused().then(DELETE).then("glBindFramebuffer(GL_FRAMEBUFFER, 0)").then(DRAW), 1),
        (refused().renderbuffer(2, 4, "RGBA8"), 1),
        (incomplete().storage(4, "RGBA8").status("COMPLETE").then(DRAW), 1),
        (incomplete().attach("COLOR0", 2, 4, "RGBA8").status("COMPLETE").then(DRAW), 1),
        (known.renderbuffer(1, 16, "RGBA8").then(width).storage(4, "RGBA8"), 1),
        (rising, 1),
        (Program::on(ES).renderbuffer(1, 4, "RGBA16F").then(BAD_ENUM).storage(4, "RGBA8"), 1),
        (
            Program::on(ES)
                .renderbuffer(1, 0, "RGBA8")
                .then(NO_ERROR)
                .storage(0, "RGB32F")
                .then(BAD_ENUM)
                .then(DELETE),
            1,
        ),
        (unsupported.clone().storage(0, "RGBA8").status("COMPLETE").then(DRAW), 1),
        (unsupported.then("glDeleteFramebuffers(1, &1)").then(DRAW), 1),
    ];
    for (index, (program, count)) in probes.into_iter().enumerate() {
        let said = program.judged();
        assert_eq!(said.no_mistake().0["probes"], count, "program {index}");
        assert!(said.rules("risks").is_empty(), "program {index}: {:#}", said.0);
    }
}

#[test]
fn a_refusal_that_is_ignored_or_given_up_on_is_a_mistake() {
    let refused = || sixteen().then(REFUSED);
    let known =
        Program::on(GL).then("glGetInternalformativ(GL_RENDERBUFFER, GL_RGBA8, GL_SAMPLES, 1, &4)");
    let mistakes = [
        refused(),
        refused().then(DRAW).storage(4, "RGBA8"),
        refused().storage(16, "RGBA8").then(REFUSED),
        refused().then(DELETE),
        // The next image is the target of the resolve, or the depth buffer.
        refused().renderbuffer(2, 0, "RGBA8"),
        refused().renderbuffer(2, 4, "DEPTH_COMPONENT24"),
        // The other image does not take its place in the framebuffer.
        refused().renderbuffer(2, 4, "RGBA8").then(DRAW),
        // It never looks.
        known.renderbuffer(1, 16, "RGBA8").storage(4, "RGBA8"),
    ];
    for (index, program) in mistakes.into_iter().enumerate() {
        let said = program.judged();
        assert_eq!(said.mistake("RB_SAMPLES_FORMAT", &[]).0["probes"], 0, "program {index}");
    }
}

#[test]
fn what_no_device_allows_is_never_a_probe() {
    let negative =
        Program::on(GL).renderbuffer(1, -1, "RGBA8").then("glGetError() = GL_INVALID_VALUE");
    negative.storage(4, "RGBA8").judged().mistake("RB_SAMPLES_NOT_NEGATIVE", &[]);
    // Falling back here gives up antialiasing on every device.
    let program = Program::on(GL).framebuffer(1).attach("DEPTH", 2, 0, "DEPTH_COMPONENT24");
    let program = program.attach("COLOR0", 1, 4, "RGBA8").status("INCOMPLETE_MULTISAMPLE");
    program.storage(0, "RGBA8").status("COMPLETE").judged().mistake("FB_SAME_SAMPLES", &[]);
}

#[test]
fn the_last_of_a_list_of_formats_is_a_probe_and_of_a_few_a_mistake() {
    let mistakes = |formats: &[&str]| {
        let tried = (1..).zip(formats).fold(Program::on(GL), |program, (name, format)| {
            let status = if *format == "RGB16F" { "UNSUPPORTED" } else { "COMPLETE" };
            program
                .framebuffer(name)
                .attach("COLOR0", name, 4, format)
                .then(NO_ERROR)
                .status(status)
        });
        tried.judged().rules("mistakes").len()
    };
    assert_eq!(mistakes(&["R8", "RG8", "RGBA8", "RGBA16F", "RGB16F"]), 0);
    assert_eq!(mistakes(&["RGBA8", "RGBA16F", "RGB16F"]), 1);
}
