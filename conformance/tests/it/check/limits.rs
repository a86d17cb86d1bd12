//! Input that is too large, or made to upset a terminal.

use std::io::Read;
use std::process::Command;

use gloracle::TraceCheck;

use crate::support::{PROGRAM, Ran, check, run};

/// Lines without end.
struct Endless<F>(F, u64, std::io::Cursor<String>);

impl<F: Fn(u64) -> String> Read for Endless<F> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        if self.2.position() == self.2.get_ref().len() as u64 {
            self.1 += 1;
            self.2 = std::io::Cursor::new(self.0(self.1));
        }
        self.2.read(buffer)
    }
}

#[test]
fn endless_input_is_refused_at_a_limit() {
    let refusal = |part: &dyn Fn(u64) -> String| {
        TraceCheck::new().run(Endless(part, 0, Default::default())).unwrap_err().to_string()
    };
    assert!(refusal(&|_| "x".repeat(4096)).contains("limit of 16 MiB"));
    assert!(
        refusal(&|n| if n == 1 { "glShaderSource(\"\n".into() } else { "x".repeat(4096) + "\n" })
            .contains("limit of 16 MiB")
    );
    assert!(
        refusal(&|_| format!("glGenTextures(1, {})\n", "{".repeat(1000))).contains("limit of 64")
    );
    assert!(refusal(&|n| format!("glGenTextures(1, &{n})\n")).contains("limit of 500000"));
    assert!(refusal(&|n| format!("wglCreateContext(0x9) = {n:#x}\n")).contains("limit of 1024"));
}

/// With 1 GiB of address space.
fn capped(input: impl AsRef<[u8]>) -> Ran {
    let script = "ulimit -v 1048576; exec \"$0\" check -";
    run(Command::new("sh").args(["-c", script, PROGRAM]), input.as_ref())
}

const WEBGL: &str = "gl.bindRenderbuffer(gl.RENDERBUFFER, null);\n";

#[test]
fn an_oversized_script_is_refused_at_a_limit() {
    let doubling: String =
        (0..40).map(|n| format!("function f{n}() {{ f{0}(); f{0}(); }}\n", n + 1)).collect();
    let scripts = [
        (
            format!("{WEBGL}{}", format!("// {}\n", "x".repeat(4000)).repeat(5000)),
            "limit of 16 MiB",
        ),
        (format!("{WEBGL}{}\n", "(".repeat(3_000_000)), "limit of 2000000"),
        (format!("{WEBGL}{doubling}f0();\n"), "more steps than the limit"),
    ];
    for (script, limit) in scripts {
        let stderr = capped(script).exits(2).stderr;
        assert!(stderr.contains(limit), "{stderr}");
    }
}

#[test]
fn a_deeply_nested_script_is_read_as_far_as_it_can_be() {
    for part in ["(", "[", "{", "f(", "if (a) ", "!", "a = ", "a ? b : ", "() => ", "new f(", "a.b"]
    {
        capped(format!("{WEBGL}function f() {{}}\n{}\n", part.repeat(20_000))).exits(0);
    }
    // Each line doubles what the variable would hold.
    capped(format!("{WEBGL}const a = [1];\n{}", "a = [a, a];\n".repeat(2000))).exits(0);
}

#[test]
fn the_source_of_an_early_call_outlasts_many_backtraces() {
    let call = |text: &str, line: u32| format!("1 {text}\nBacktrace:\n./game: f+0x1: a.c:{line}\n");
    let many = call("glFlush()", 1).repeat(25_000);
    let trace = format!("{many}{}{many}", call("glGenTextures(-1, NULL)", 77));
    assert!(capped(trace).exits(0).stdout.contains("a.c:77"));
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let inputs = [
        "WebGL: INVALID_OPERATION: renderbufferStorageMultisample: \u{1b}]0;samples\u{7} out of range\n",
        "gl.renderbufferStorage(gl.RENDERBUFFER, gl.RGBA8, -1, size['\u{1b}]0;\u{9b}']);\n",
        "gl.bindFramebuffer(gl.FRAMEBUFFER, all['\u{7}'] = gl.createFramebuffer()); gl.drawArrays(0, '\u{7}');\n",
        "glGenFramebuffers(1, &1)\nglBindFramebuffer(GL_FRAMEBUFFER, 1)\nglDrawArrays(\u{7}\u{8})\n",
        "1 glGenTextures(-1, NULL)\nBacktrace:\n\u{1b}]0;./game+0x1\n",
    ];
    for input in inputs {
        let screen = check(input, &[]).exits(0).screen();
        assert!(screen.contains('\u{fffd}'), "{screen}");
        assert!(screen.chars().all(|it| it == '\n' || !it.is_control()), "{screen:?}");
    }
}
