//! One line of source, in any binding.

use super::{explain, question};

#[test]
fn bindings_are_read_as_the_c_call() {
    let lines = [
        "GL30.glRenderbufferStorageMultisample(GL30.GL_RENDERBUFFER, 4, GL11.GL_RGBA8, 8, 8);",
        "f->glRenderbufferStorageMultisample(GL_RENDERBUFFER, 4, static_cast<GLenum>(GL_RGBA8), 8, 8);",
        "GLU_EXPECT(gl.renderbufferStorageMultisample(GL_RENDERBUFFER, 4, GL_RGBA8, 8u, 8u), \"storage\");",
        "mGL->fRenderbufferStorageMultisample(LOCAL_GL_RENDERBUFFER, 4, LOCAL_GL_RGBA8, 8, 8);",
        "GL_CALL(RenderbufferStorageMultisample(GR_GL_RENDERBUFFER, 4, GR_GL_RGBA8, 8, 8));",
        "_gl.RenderbufferStorageMultisample(GLEnum.Renderbuffer, 4, InternalFormat.Rgba8, (uint)8, 8);",
        "GL.RenderbufferStorageMultisample(RenderbufferTarget.RenderbufferExt, 4, (RenderbufferStorage)All.Rgba8, 8, 8);",
        "unsafe { gl.renderbuffer_storage_multisample(glow::RENDERBUFFER, 4i32, glow::RGBA8, 8 as _, 8) };",
        "gl::RenderbufferStorageMultisample(gl::RENDERBUFFER, 4, gl::RGBA8 as GLenum, 8, 8);",
        "gl.RenderbufferStorageMultisample(gl.RENDERBUFFER, int32(4), gl.RGBA8, 8, 8)",
        "GL.glRenderbufferStorageMultisample(width=8, height=8, samples=4, target=GL.GL_RENDERBUFFER, internalformat=GL.GL_RGBA8)",
        "glRenderbufferStorageMultisample(GLenum(GL_RENDERBUFFER), /* count */ 4, GLenum(GL_RGBA8), 8, 8) // (x",
        "glrenderbufferstoragemultisample(renderbuffer, 4, rgba8, 8, 8)",
        "> 12 glRenderbufferStorageMultisample(0x8D41, 4, 32856,\n>   8, 8)",
    ];
    for line in lines {
        let asked = question(line, &[]);
        assert_eq!(
            asked["call"], "glRenderbufferStorageMultisample(GL_RENDERBUFFER, 4, GL_RGBA8, 8, 8)",
            "{line}"
        );
        assert_eq!(asked["rulebook"], "gl4.6", "{line}");
    }
}

#[test]
fn a_variable_that_spells_an_enum_stays_unknown() {
    for name in [
        "depth",
        "rgba",
        "color",
        "DEPTH",
        "options.RGBA8",
        "Format.Depth",
        "gl_format",
        "formats[RGB8]",
        "pick(GL_RGB9_E5)",
    ] {
        let call = format!("glRenderbufferStorageMultisample(GL_RENDERBUFFER, 4, {name}, 8, 8)");
        let asked = question(&call, &["--rules", "es3.0"]);
        assert_eq!(asked["answers"][0]["verdict"], format!("depends on `{name}`"));
    }
    let counted =
        question("glRenderbufferStorageMultisample(GL_RENDERBUFFER, SAMPLES, GL_RGBA8, 8, 8)", &[]);
    assert!(
        counted["summary"].to_string().contains("succeeds if `SAMPLES` is a count"),
        "{counted}"
    );
}

#[test]
fn both_arms_of_a_conditional_count() {
    let arms = [
        "hdr ? GL_RGB32F : GL_RGBA8",
        "(!hdr ? GL_RGBA8 : (GLenum)GL_RGB32F)",
        "GL_RGB32F if hdr else GL_RGBA8",
        "if hdr { gl::RGB32F } else { gl::RGBA8 }",
        "low ? GL_RGB565 : hdr ? GL_RGB32F : GL_RGBA8",
    ];
    for format in arms {
        let call = format!("glRenderbufferStorageMultisample(GL_RENDERBUFFER, 4, {format}, 8, 8)");
        let asked = question(&call, &["--rules", "es3.2"]);
        assert_eq!(
            asked["answers"][0]["allowed"],
            serde_json::json!(["GL_NO_ERROR", "GL_INVALID_ENUM"])
        );
        assert!(asked["summary"].to_string().contains("with GL_RGB32F it fails"), "{asked}");
    }
}

#[test]
fn a_guess_is_told() {
    let call = "glRenderbufferStorageMultisample(GL_RENDERBUFFER, COUNT, RGBA8, 8, 8);";
    let notes = question(&format!("#define COUNT 16\n{call}"), &[])["notes"].to_string();
    assert!(
        notes.contains("`COUNT` is read as 16") && notes.contains("`RGBA8` is read as GL_RGBA8"),
        "{notes}"
    );
    for changing in ["int COUNT = 16;", "#if A\n#define COUNT 16\n#else\n#define COUNT 2\n#endif"] {
        assert!(
            question(&format!("{changing}\n{call}"), &[])["call"].to_string().contains("COUNT")
        );
    }
}

#[test]
fn javascript_chooses_webgl() {
    let call = "this.gl.renderbufferStorageMultisample(gl.RENDERBUFFER, 0, gl.RGBA16F, 8, 8);";
    assert_eq!(question(call, &[])["answers"][0]["rulebooks"], serde_json::json!(["webgl2"]));
    assert_eq!(question(call, &[])["rule"], "RB_FORMAT_RENDERABLE");
    let enabled = question(&format!("gl.getExtension('EXT_color_buffer_float');\n{call}"), &[]);
    assert_eq!(enabled["answers"][0]["verdict"], "always succeeds");
    let query = question("const most = gl.getParameter(gl.MAX_SAMPLES)", &[]);
    assert_eq!(query["answers"][0]["then"], "it gives 4 or more");
    let list = question("gl.getInternalformatParameter(gl.RENDERBUFFER, gl.R32F, gl.SAMPLES)", &[]);
    assert!(list["fix"].to_string().contains("enable EXT_color_buffer_float"), "{list}");
}

#[test]
fn a_blit_is_judged_by_its_arguments_alone() {
    let rule = |corners: &str, rest: &str| {
        question(&format!("glBlitFramebuffer(0, 0, w, h, {corners}, {rest})"), &[])["rule"].clone()
    };
    assert_eq!(
        rule("0, 0, w, h", "GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT, GL_LINEAR"),
        "BLIT_DEPTH_NEAREST"
    );
    assert_eq!(
        rule("0, 0, window.w, window.h", "GL_COLOR_BUFFER_BIT, GL_NEAREST"),
        "BLIT_SAME_SIZE"
    );
    assert!(rule("0, 0, w, h", "GL_COLOR_BUFFER_BIT, GL_NEAREST").is_null());
}

#[test]
fn a_slip_in_one_call_of_several_does_not_hide_the_rest() {
    let text =
        "glTexImage2DMultisampel(1);\nglBindTexture(GL_TEXTURE_2D_MULTISAMPEL, t);\nglClear(0);";
    let said = explain(text, &[]).exits(0).stdout.split_whitespace().collect::<Vec<_>>().join(" ");
    for hint in ["`glTexImage2DMultisample`?", "`GL_TEXTURE_2D_MULTISAMPLE`?", "glClear("] {
        assert!(said.contains(hint), "{said}");
    }
}
