//! What `explain` prints.

use insta::assert_snapshot;

use crate::support::{SIXTEEN, screens};

#[test]
fn explain_under_every_rulebook() {
    assert_snapshot!(screens(&[
        &["explain", SIXTEEN],
        &[
            "explain",
            "glTexImage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, 0, GL_RGBA8, 64, 64, GL_TRUE)"
        ],
    ]));
}

#[test]
fn explain_on_a_device() {
    let at_limit =
        "glTexImage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, 1, GL_RGBA8, 4096, 1, GL_TRUE)";
    assert_snapshot!(screens(&[
        &["explain", SIXTEEN, "--rules", "gl3.3", "--limit", "GL_MAX_SAMPLES=8"],
        &["explain", &SIXTEEN.replace("16", "5"), "--rules", "gl4.6", "--profile", "uneven"],
        &["explain", at_limit, "--rules", "pages", "--limit", "GL_MAX_TEXTURE_SIZE=4096"],
        &["explain", SIXTEEN, "--rules", "es3.0", "--profile", "es3.0-min", "--format", "json"],
    ]));
}

#[test]
fn explain_what_people_paste() {
    let pasted = [
        "0x8D56",
        "OpenGL.error.GLError: GLError(\n\terr = 1282,\n\tbaseOperation = glRenderbufferStorageMultisample,\n\tcArguments = (GL_RENDERBUFFER, 32, GL_RGBA8, 800, 600)\n)",
        "Mesa: User error: GL_INVALID_OPERATION in glTexImage2DMultisample(samples=16)",
        "    glTexImage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, opts.msaa, GL_RGB8, size(0), h * 2, GL_TRUE); // MSAA",
        "gl.renderbufferStorageMultisample(gl.RENDERBUFFER, 4, gl.RGBA8, 1, 1)",
        "glFramebufferTexture2DMultisampleEXT",
    ];
    let commands = pasted.map(|text| ["explain", "--rules", "gl4.6", text]);
    assert_snapshot!(screens(&commands.each_ref().map(|it| &it[..])));
}
