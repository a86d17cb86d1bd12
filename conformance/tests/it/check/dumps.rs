//! Traces as real programs leave them.

use gloracle::TraceCheck;
use gloracle::spec::{Rule, rules::*};

use crate::support::check;

fn violations(trace: &str) -> Vec<Rule> {
    TraceCheck::new().run(trace.as_bytes()).unwrap().violations().map(|it| it.1).collect()
}

const TEXTURE: &str = r#"glGetString(GL_VERSION) = "4.5 (Compatibility Profile)"
    glGenTextures(1, &1)
    glBindTexture(GL_TEXTURE_2D_MULTISAMPLE, 1)
    glTexImage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, 1, GL_RGBA8, 8, 8, GL_TRUE)
    glGetError() = GL_NO_ERROR
"#;
const OTHER_WIDTH: &str =
    "\nglGetTexLevelParameteriv(GL_TEXTURE_2D_MULTISAMPLE, 0, GL_TEXTURE_WIDTH, &4)\n";
const ACCEPTS_NEGATIVE: &str =
    "glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, -1, 1)\nglGetError() = GL_NO_ERROR\n";
const RENDERBUFFER: &str = "glGenRenderbuffers(1, &1)\nglBindRenderbuffer(GL_RENDERBUFFER, 1)\n";

#[test]
fn what_a_call_outside_the_model_may_change_is_forgotten() {
    let changing = [
        "glBindTextures(0, 1, &2)",
        "glBindTextureUnit(0, 2)",
        "glPopAttrib()",
        "glCallList(1)",
        "glGetTextureHandleARB(1) = 7",
        "glBindMultiTextureEXT(GL_TEXTURE0, GL_TEXTURE_2D_MULTISAMPLE, 2)",
        "glTextureStorage2DMultisampleEXT(1, GL_TEXTURE_2D_MULTISAMPLE, 1, GL_RGBA8, 4, 4, GL_TRUE)",
        "glNewList(1, GL_COMPILE_AND_EXECUTE)\nglBindTexture(GL_TEXTURE_2D_MULTISAMPLE, 2)\nglEndList()",
    ];
    for call in changing {
        assert_eq!(violations(&format!("{TEXTURE}{call}{OTHER_WIDTH}")), [], "{call}");
    }
    for call in [
        "glClearColor(red, green, blue, 1)",
        "glDrawArrays(GL_TRIANGLES, 0, 3)",
        "glUniform1i(0, 1)\nglGetError() = GL_INVALID_OPERATION",
    ] {
        assert_eq!(violations(&format!("{TEXTURE}{call}{OTHER_WIDTH}")), [TEX_STATE], "{call}");
    }
}

#[test]
fn popping_attributes_may_put_back_a_texture_s_parameters() {
    let trace = |pop| {
        format!(
            "{TEXTURE}glPushAttrib(GL_TEXTURE_BIT)
            glTexParameteri(GL_TEXTURE_2D_MULTISAMPLE, GL_TEXTURE_SWIZZLE_R, GL_ONE)
            {pop}\nglBindTexture(GL_TEXTURE_2D_MULTISAMPLE, 1)
            glGetTexParameteriv(GL_TEXTURE_2D_MULTISAMPLE, GL_TEXTURE_SWIZZLE_RGBA, {{GL_RED, GL_GREEN, GL_BLUE, GL_ALPHA}})
            glGetError() = GL_NO_ERROR\n"
        )
    };
    assert_eq!(["glPopAttrib()", ""].map(|pop| violations(&trace(pop)).len()), [0, 1]);
}

#[test]
fn a_dump_is_judged_as_its_typed_form_is() {
    let dumped = crate::support::read("conformance/examples/black_screen.txt");
    // Neither short cut for a dump's lines takes these.
    let typed = dumped.replace(" = ", "=").replace('\n', ";\n");
    assert_eq!(check(dumped, &[]).screen(), check(typed, &[]).screen());
}

#[test]
fn an_image_from_outside_the_model_makes_no_false_status() {
    let trace = "glGenTextures(1, &1)
        glBindTexture(GL_TEXTURE_2D, 1)
        glGenFramebuffers(1, &1)
        glBindFramebuffer(GL_FRAMEBUFFER, 1)
        glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 1, 0)
        glCheckFramebufferStatus(GL_FRAMEBUFFER) = GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 4, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL)
        glCheckFramebufferStatus(GL_FRAMEBUFFER) = GL_FRAMEBUFFER_COMPLETE
        glGetError() = GL_NO_ERROR\n";
    assert_eq!(violations(trace), []);
}

#[test]
fn the_oddities_of_a_dump_are_read() {
    let trace = r#"// process.name = "game"
1 glShaderSource(shader = 1, count = 1, string = &"void main() {
    // glRenderbufferStorage(\"a\", )
}", length = NULL)
2 glViewport(x = 0, y = 0, width = 1, height = 1) // fake
3 glDeleteTextures(n = 0, textures = {})
4 glGetInternalformativ(target = GL_RENDERBUFFER, internalformat = GL_RGBA8, pname = GL_NUM_SAMPLE_COUNTS, count = 1, params = &2)
5 glGetInternalformativ(target = GL_RENDERBUFFER, internalformat = GL_RGBA8, pname = GL_SAMPLES, count = 4, params = {8, 4, 32765, -7})
6 glGenRenderbuffersEXT(n = 1, renderbuffers = &1)
7 glBindRenderbufferEXT(target = 36161, renderbuffer = 1)
8 glRenderbufferStorageMultisampleEXT(target = GL_RENDERBUFFER, samples = 16, internalformat = 0x8058, width = 1, height = 1)
9 glGetError() = GL_NO_ERROR
"#;
    let report = TraceCheck::new().run(trace.as_bytes()).unwrap();
    assert_eq!(
        (report.calls(), report.violations().collect::<Vec<_>>()),
        (9, vec![(11, RB_SAMPLES_FORMAT)])
    );
}

#[test]
fn contexts_share_only_when_they_are_made_to() {
    let systems = [
        (
            "glXCreateNewContext(0x9, 0x9, GLX_RGBA_TYPE, SHARE, True) = NEW",
            "glXMakeCurrent(0x9, 1, NEW) = True",
        ),
        (
            "eglCreateContext(0x9, 0x9, SHARE, {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_NONE}) = NEW",
            "eglMakeCurrent(0x9, 0x9, 0x9, NEW) = EGL_TRUE",
        ),
        ("wglCreateContextAttribsARB(0x9, SHARE, {0}) = NEW", "wglMakeCurrent(0x9, NEW) = TRUE"),
        (
            "CGLCreateContext(0x9, SHARE, &NEW) = kCGLNoError",
            "CGLSetCurrentContext(NEW) = kCGLNoError",
        ),
    ];
    for (create, make_current) in systems {
        let start = |new, share| {
            format!("{create}\n{make_current}\nglGetString(GL_VERSION) = \"4.5 (Core Profile)\"\n")
                .replace("NEW", new)
                .replace("SHARE", share)
        };
        let trace = |share| {
            format!(
                "{}{RENDERBUFFER}{}glIsRenderbuffer(1) = GL_FALSE\n",
                start("0x1", "NULL"),
                start("0x2", share)
            )
        };
        assert_eq!(
            ["NULL", "0x1"].map(|share| violations(&trace(share)).len()),
            [0, 1],
            "{create}"
        );
    }
}

#[test]
fn each_thread_has_its_own_context() {
    let start = |thread| {
        format!(
            "1 @{thread} glXCreateContext(0x9, 0x9, NULL, True) = 0x{thread}\n2 @{thread} glXMakeCurrent(0x9, 1, 0x{thread}) = True\n"
        )
    };
    let trace = |reader| {
        format!(
            "{}{}3 @1 glGenTextures(-1, NULL)\n4 @{reader} glGetError() = GL_NO_ERROR\n",
            start(1),
            start(2)
        )
    };
    assert_eq!(
        [violations(&trace(2)), violations(&trace(1))],
        [vec![], vec![NAME_COUNT_NOT_NEGATIVE]]
    );
}

#[test]
fn a_no_error_context_promises_nothing() {
    let trace = |no_error| {
        format!(
        "glXCreateContextAttribsARB(0x9, 0x9, NULL, True, {{GLX_CONTEXT_MAJOR_VERSION_ARB, 4, GLX_CONTEXT_OPENGL_NO_ERROR_ARB, {no_error}, 0}}) = 0x1
        glXMakeCurrent(0x9, 1, 0x1) = True\n{RENDERBUFFER}{ACCEPTS_NEGATIVE}")
    };
    assert_eq!(
        [violations(&trace(1)), violations(&trace(0))],
        [vec![], vec![RB_SIZE_NOT_NEGATIVE]]
    );
}

#[test]
fn a_dump_without_v_stays_sound_and_says_so() {
    let whole = crate::support::read("conformance/examples/black_screen.txt");
    let terse: String = whole
        .lines()
        .filter(|line| !line.contains("glGetString"))
        .map(|line| format!("{line}\n"))
        .collect();
    assert!(check(terse, &[]).exits(0).stdout.contains("apitrace dump -v"));
    assert!(!check(whole, &[]).exits(0).stdout.contains("apitrace dump -v"));
}

#[test]
fn a_doubtful_allocation_is_not_blamed_for_another_call_s_error() {
    let trace = |samples| {
        format!(
            "{RENDERBUFFER}glRenderbufferStorageMultisample(GL_RENDERBUFFER, {samples}, GL_RGBA, 1, 1)\nglCopyPixels(0, 0, 1, 1, GL_COLOR)\nglGetError() = GL_INVALID_OPERATION\n"
        )
    };
    let mistakes =
        |samples| TraceCheck::new().run(trace(samples).as_bytes()).unwrap().mistakes().count();
    assert_eq!([mistakes(4), mistakes(32)], [0, 1]);
}

#[test]
fn a_trace_that_is_cut_anywhere_is_judged_up_to_the_cut() {
    let whole = format!("{RENDERBUFFER}{ACCEPTS_NEGATIVE}");
    let rest = "glShaderSource(1, 1, &\"a\nb\", NULL)\nglGetRenderbufferParameteriv(GL_RENDERBUFFER, GL_RENDERBUFFER_SAMPLES, &0)\nglGetError() = GL_NO_ERROR";
    for cut in 0..rest.len() {
        assert_eq!(
            violations(&format!("{whole}{}", &rest[..cut])),
            [RB_SIZE_NOT_NEGATIVE],
            "{}",
            &rest[..cut]
        );
    }
    assert!(check(format!("{whole}glBindRend"), &[]).exits(1).stdout.contains("cut off in line 5"));
}

#[test]
fn a_file_with_no_gl_call_is_an_error() {
    for empty in ["", "# nothing\n", "glXSwapBuffers(0x9, 1)\n"] {
        assert!(check(empty, &[]).exits(2).stderr.contains("no GL call"));
    }
}

#[test]
fn the_report_names_the_calls_that_made_it_forget() {
    let trace = format!(
        "{TEXTURE}glPopAttrib()\nglFlush()\nglBindTextureUnit(0, 1)\nglBindTextureUnit(0, 1)\n"
    );
    let text = check(&trace, &[]).exits(0).stdout;
    assert!(text.contains("the texture bindings, after glBindTextureUnit (lines 8, …)"), "{text}");
    let forgotten = check(&trace, &["--format", "json"]).json()["forgotten"].clone();
    let each = forgotten
        .as_array()
        .unwrap()
        .iter()
        .map(|it| format!("{} {} {}", it["function"], it["line"], it["count"]));
    assert_eq!(each.collect::<Vec<_>>(), [r#""glPopAttrib" 6 1"#, r#""glBindTextureUnit" 8 2"#]);
}

#[test]
fn a_call_that_forgets_much_does_not_shift_the_lines_after_it() {
    let trace = format!("{RENDERBUFFER}glPopAttrib()\n{ACCEPTS_NEGATIVE}");
    let report = TraceCheck::new().run(trace.as_bytes()).unwrap();
    assert_eq!(report.violations().collect::<Vec<_>>(), [(4, RB_SIZE_NOT_NEGATIVE)]);
}

#[test]
fn every_command_is_read_as_it_is_printed() {
    use gloracle::model::Function;
    for function in Function::ALL {
        let line = function.zeroed().to_string() + "\n";
        let report = check(&line, &["--format", "json"]).json();
        assert_eq!((&report["calls"], &report["outside_calls"]), (&1.into(), &0.into()), "{line}");
    }
}

#[test]
fn lists_floats_and_wide_values_are_judged() {
    let judged = |calls: &str| {
        let bound = "glGenFramebuffers(1, &1)\nglBindFramebuffer(GL_FRAMEBUFFER, 1)";
        violations(&format!("{TEXTURE}{bound}\n{calls}\nglGetError() = GL_NO_ERROR\n"))
    };
    let right_and_wrong = [
        ("glDrawBuffers(n = 2, bufs = {GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT#})", "1", "0"),
        (
            "glInvalidateSubFramebuffer(GL_FRAMEBUFFER, 1, &GL_COLOR_ATTACHMENT0, 0, 0, #, 4)",
            "4",
            "-4",
        ),
        ("glScissor(1, 2, 3, 4)\nglGetIntegerv(GL_SCISSOR_BOX, {1, 2, 3, #})", "4", "5"),
        ("glClearBufferfv(GL_DEPTH, #, &0.5)", "0", "1"),
        (
            "glGetTexLevelParameterfv(GL_TEXTURE_2D_MULTISAMPLE, 0, GL_TEXTURE_WIDTH, &#)",
            "8.0",
            "4.0",
        ),
        ("glGetInteger64v(GL_TEXTURE_BINDING_2D_MULTISAMPLE, &#)", "1", "4294967297"),
    ];
    for (call, right, wrong) in right_and_wrong {
        let [right, wrong] = [right, wrong].map(|it| call.replace('#', it));
        let prepared = "glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, 1, 0)\n";
        assert_eq!(
            [&right, &wrong].map(|it| judged(&format!("{prepared}{it}")).len()),
            [0, 1],
            "{call}"
        );
    }
}

#[test]
fn extensions_are_unknown_until_they_are_listed() {
    let trace = |list: &str| {
        format!(
            "glGetString(GL_VERSION) = \"OpenGL ES 3.1\"\n{list}\n{RENDERBUFFER}\
             glRenderbufferStorage(GL_RENDERBUFFER, GL_R16, 8, 8)\nglGetError() = GL_NO_ERROR\n"
        )
    };
    let lists = [
        ("", 0),
        ("glGetString(GL_EXTENSIONS) = \"GL_EXT_texture_norm16\"", 0),
        ("glGetString(GL_EXTENSIONS) = \"GL_OES_depth32\"", 1),
        ("glGetStringi(GL_EXTENSIONS, 0) = \"GL_OES_depth32\"", 1),
        (
            "glGetIntegerv(GL_NUM_EXTENSIONS, &9)\nglGetStringi(GL_EXTENSIONS, 0) = \"GL_OES_depth32\"",
            0,
        ),
    ];
    for (list, expected) in lists {
        assert_eq!(violations(&trace(list)).len(), expected, "{list}");
    }
    // A rulebook that is named has only what is listed.
    check(trace(""), &["--rules", "es3.1"]).exits(1);
}

#[test]
fn a_window_s_samples_are_learned_again_for_each_surface() {
    let trace = |between: &str| {
        format!(
            "eglCreateContext(0x9, 0x9, NULL, {{EGL_CONTEXT_MAJOR_VERSION, 3, EGL_NONE}}) = 0x1
            eglMakeCurrent(0x9, 0xa, 0xa, 0x1) = EGL_TRUE
            glGetIntegerv(GL_SAMPLES, &4)\n{between}\nglBlitFramebuffer(0, 0, 8, 8, 0, 0, 4, 4, GL_COLOR_BUFFER_BIT, GL_NEAREST)\n"
        )
    };
    let other_surface = "eglMakeCurrent(0x9, 0xb, 0xb, 0x1) = EGL_TRUE";
    let mistakes =
        |between| TraceCheck::new().run(trace(between).as_bytes()).unwrap().mistakes().count();
    assert_eq!(["", other_surface].map(mistakes), [1, 0]);
}

#[test]
fn backtraces_name_the_source_of_each_cited_call() {
    let frames = |place: &str| {
        format!(
            "Backtrace:\n/usr/lib/apitrace/glxtrace.so: glRenderbufferStorage+0x11\n\
             ./game: gfx::Target::make(int, bool)+0x2b: {place}\n./game+0x29f9\n?\n\
             ./game: main+0x10: src/main.cpp:7\n/lib/libc.so.6: __libc_start_main+0x84: ../csu/libc-start.c:360\n"
        )
    };
    let trace = format!(
        "1 glGenRenderbuffers(n = 1, renderbuffers = &1)\n2 glBindRenderbuffer(GL_RENDERBUFFER, 1)\n\
         3 glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 8, 8)\n{}4 glGetError() = GL_NO_ERROR\n\
         5 glGetRenderbufferParameteriv(GL_RENDERBUFFER, GL_RENDERBUFFER_WIDTH, &9)\n{}",
        frames("src/target.cpp:41"),
        frames("C:\\game\\query.cpp:9\u{7}:9")
    );
    let violation = check(&trace, &["--format", "json"]).exits(1).json()["violations"][0].clone();
    assert_eq!(
        violation["after"][0]["backtrace"][0],
        "src/target.cpp:41 (gfx::Target::make(int, bool))"
    );
    assert_eq!(violation["backtrace"][1], "src/main.cpp:7 (main)");
    assert_eq!(violation["backtrace"].as_array().unwrap().len(), 2);
    let text = check(&trace, &[]).stdout;
    assert!(
        text.contains("# line 3, src/target.cpp:41") && text.contains("query.cpp:9\u{fffd}"),
        "{text}"
    );
    // A broken call after the frames is still an error.
    check(trace + "6 glBindRenderbuffer(GL_RENDERBUFFER\n7 glFlush()\n", &[]).exits(2);
}
