//! The source of WebGL programs, and what browsers print.

use super::program::Said;
use crate::support::check;

const CONTEXT: &str = "const gl = canvas.getContext('webgl2', { antialias: false });\n";
const HELPERS: &str = "
    function target(format, samples, w, h) {
      const fb = gl.createFramebuffer(), rb = gl.createRenderbuffer()
      gl.bindFramebuffer(gl.FRAMEBUFFER, fb)
      gl.bindRenderbuffer(gl.RENDERBUFFER, rb)
      gl.renderbufferStorageMultisample(gl.RENDERBUFFER, samples, format, w, h)
      gl.framebufferRenderbuffer(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.RENDERBUFFER, rb)
      return fb
    }
    const resolve = (from, to, w, h, toW = w) => {
      gl.bindFramebuffer(gl.READ_FRAMEBUFFER, from);
      gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, to);
      gl.blitFramebuffer(0, 0, w, h, 0, 0, toW, h, gl.COLOR_BUFFER_BIT, gl.LINEAR);
    };
";
const DEPTH: &str = "
    const depth = gl.createRenderbuffer();
    gl.bindRenderbuffer(gl.RENDERBUFFER, depth);
    gl.renderbufferStorageMultisample(gl.RENDERBUFFER, ARGUMENTS);
    gl.framebufferRenderbuffer(gl.FRAMEBUFFER, gl.DEPTH_ATTACHMENT, gl.RENDERBUFFER, depth);
    gl.drawArrays(gl.TRIANGLES, 0, count);
";

fn page(code: &str) -> Said {
    let said = Said::of(&format!("{CONTEXT}{HELPERS}{code}\n"));
    assert_eq!(said.0["rules"], serde_json::json!(["webgl2"]));
    said
}

fn with_depth(color: &str, depth: &str) -> Said {
    page(&format!("target(gl.RGBA8, {color});{}", DEPTH.replace("ARGUMENTS", depth)))
}

#[test]
fn objects_are_followed_through_variables_and_functions() {
    let ways = [
        "const a = target(gl.RGBA8, 4, 8, 8), b = target(FORMAT, 0, 8, 8); resolve(a, b, 8, 8);",
        "var AT = { MS: 0, PLAIN: 1 }; var all = [target(gl.RGBA8, 4, 8, 8), target(FORMAT, 0, 8, 8)];
         resolve(all[AT.MS], all[AT.PLAIN], 8, 8);",
        "class Pass { constructor(f, n) { this.fb = target(f, n, w, h); } to(next) { resolve(this.fb, next.fb, w, h); } }
         const first = new Pass(gl.RGBA8, 4), second = new Pass(FORMAT, 0); first.to(second);",
        "window.onload = init; function render() { resolve(s.a, s.b, 8, 8); }
         function end() { gl.deleteFramebuffer(s.a); }
         function init() { s.a = target(gl.RGBA8, 4, 8, 8); s.b = target(FORMAT, 0, 8, 8); render(); }",
        "(function () { let a: WebGLFramebuffer | null = target(gl.RGBA8, 4, 8, 8)!;
           image.addEventListener('load', () => { resolve(a, target(FORMAT, 0, 8, 8), 8, 8) }) })()",
    ];
    for code in ways {
        page(&code.replace("FORMAT", "gl.RGBA8")).no_mistake();
        page(&code.replace("FORMAT", "gl.RGB8")).mistake("BLIT_SAME_FORMAT", &["is gl.RGB8"]);
    }
}

#[test]
fn an_unknown_value_is_never_the_reason() {
    let agreeing = [
        ("4, canvas.width, canvas.height", "4, gl.DEPTH_COMPONENT16, 640, 480"),
        ("gl.getParameter(gl.MAX_SAMPLES), 8, 8", "2, gl.DEPTH_COMPONENT16, 8, 8"),
        ("msaa ? 4 : 0, w * ratio, h", "options.samples, depthFormat, w, h"),
    ];
    for (color, depth) in agreeing {
        assert!(with_depth(color, depth).no_mistake().rules("risks").is_empty(), "{color}");
    }
    with_depth("4, 640, 480", "4, gl.DEPTH_COMPONENT16, 640 / 2, 240")
        .mistake("FB_SAME_SIZE", &["320 × 240"]);
    with_depth("n, w, h", "0, gl.DEPTH_COMPONENT16, w, h")
        .mistake("FB_SAME_SAMPLES", &["as many samples"]);
    page("resolve(target(gl.RGBA8, 4, w, h), null, 512, 512, canvas.width)").no_mistake();
    page("resolve(target(gl.RGBA8, 4, w, h), null, 512, 512, 256)")
        .mistake("BLIT_SAME_RECTANGLE", &[]);
    page("let fb = null, size = 0; function draw() { resolve(fb, null, size, size); }")
        .no_mistake();
}

#[test]
fn the_canvas_is_what_get_context_asks_for() {
    let resolved = |attributes: &str, format: &str| {
        let code = format!("resolve(target(gl.{format}, 4, w, h), null, w, h);\n");
        Said::of(&format!("const gl = canvas.getContext('webgl2'{attributes});\n{HELPERS}{code}"))
    };
    resolved("", "RGBA8").mistake("BLIT_DRAW_SINGLE_SAMPLED", &["antialias: false"]);
    resolved(", { antialias: false }", "RGBA8").no_mistake();
    resolved(", { antialias: false, alpha: false }", "RGB8").no_mistake();
    resolved(", { antialias: false, alpha: false }", "RGBA8")
        .mistake("BLIT_SAME_FORMAT", &["alpha: false"]);
    resolved(", attributes", "RGBA8").no_mistake();
}

#[test]
fn an_extension_counts_once_it_is_enabled() {
    let float = "target(gl.RGBA16F, 4, 8, 8);";
    page(float).mistake("RB_FORMAT_RENDERABLE", &["EXT_color_buffer_float"]);
    page(&format!("if (!gl.getExtension('EXT_color_buffer_float')) {{ throw 1; }}\n{float}"))
        .no_mistake();
    page(&format!("gl.getExtension('EXT_color_buffer_float') = null\n{float}"))
        .mistake("RB_FORMAT_RENDERABLE", &[]);
}

#[test]
fn results_are_read_from_the_source() {
    let list =
        "gl.getInternalformatParameter(gl.RENDERBUFFER, gl.RGBA8, gl.SAMPLES) = Int32Array([4, 2])";
    page(&format!("{list}\ntarget(gl.RGBA8, 8, 8, 8)")).mistake("RB_SAMPLES_FORMAT", &["(4 here)"]);
    for error in [
        "gl.getError() = 1282",
        "console.log(gl.getError()); // INVALID_OPERATION",
        "glGetError() = 0x502",
    ] {
        page(&format!("target(gl.RGBA8, 16, 8, 8);\n{error}"))
            .mistake("RB_SAMPLES_FORMAT", &["getError returns"]);
    }
    let accepted =
        "gl.renderbufferStorage(gl.RENDERBUFFER, gl.RGBA8, -1, 8)\ngl.getError() = gl.NO_ERROR\n";
    check(accepted, &[]).exits(1);
    // With a guess in the source, the browser is not blamed.
    let guessed = Said::of(&accepted.replace("8)", "height)"));
    guessed.one("warnings", "RB_SIZE_NOT_NEGATIVE", &["unknown values"]);
}

#[test]
fn a_message_confirms_what_the_source_suggests() {
    let messages = [
        "[.WebGL-0x1c04] GL_INVALID_OPERATION: glRenderbufferStorageMultisample: samples too large",
        "main.js:7 WebGL warning: renderbufferStorageMultisample: `samples` is out of the valid range.",
        "[Error] WebGL: INVALID_OPERATION: renderbufferStorageMultisample: samples out of range",
    ];
    let code = format!("{CONTEXT}{HELPERS}target(gl.RGBA8, 16, 8, 8);\n");
    Said::of(&code).no_mistake().one("risks", "RB_SAMPLES_FORMAT", &[]);
    for message in messages {
        for paste in [format!("{code}{message}\n"), format!("{message}\n```js\n{code}```\n")] {
            let said = Said::of(&paste);
            said.mistake("RB_SAMPLES_FORMAT", &["samples, format, w, h)", "\"fails with"]);
            assert!(said.rules("risks").is_empty());
        }
    }
}

#[test]
fn a_message_alone_is_answered() {
    let messages = [
        (
            "WebGL warning: blitFramebuffer: DRAW_FRAMEBUFFER may not have multiple samples.",
            "BLIT_DRAW_SINGLE_SAMPLED",
        ),
        (
            "[.WebGL-0x70] GL_INVALID_FRAMEBUFFER_OPERATION: Framebuffer is incomplete: Attachments are not all the same size.",
            "FB_SAME_SIZE",
        ),
    ];
    for (message, rule) in messages {
        Said::of(&format!("{message}\n{message}\n")).mistake(rule, &["\"count\":2"]);
    }
    let unrelated =
        Said::of("WebGL: INVALID_OPERATION: uniform1i: location not for current program\n");
    assert!(unrelated.no_mistake().0["notes"].to_string().contains("outside the model"));
}

#[test]
fn a_fragment_and_a_minified_line_are_read() {
    let fragment = "> this.ctx.bindRenderbuffer(this.ctx.RENDERBUFFER, this.depth);
> this.ctx.renderbufferStorageMultisample(this.ctx.RENDERBUFFER, 4, this.ctx.FORMAT, w, h);
> this.ctx.framebufferRenderbuffer(this.ctx.FRAMEBUFFER, this.ctx.DEPTH_ATTACHMENT, this.ctx.RENDERBUFFER, this.depth);\n";
    Said::of(&fragment.replace("FORMAT", "DEPTH24_STENCIL8")).no_mistake();
    Said::of(&fragment.replace("FORMAT", "DEPTH_COMPONENT"))
        .mistake("RB_FORMAT_RENDERABLE", &["\"line\":2"]);
    let minified = "var r=t.createRenderbuffer();t.bindRenderbuffer(36161,r),t.renderbufferStorageMultisample(36161,4,36220,1e3,8)";
    Said::of(minified)
        .mistake("RB_INTEGER_SINGLE_SAMPLED", &["t.renderbufferStorageMultisample(36161,4"]);
}

#[test]
fn text_that_is_neither_a_trace_nor_webgl_is_refused_at_its_first_line() {
    let stderr = check("glFlush()\nlet x = f(1);\nglFlush()\n", &[]).exits(2).stderr;
    assert!(stderr.contains("line 2: expected a call"), "{stderr}");
}
