//! Brings a context into a state, for the tests that then ask it what a script cannot.

use gloracle_model::{Context, Reply};
use gloracle_spec::Dialect;

use crate::script::command;

/// Makes the calls, one a line. After one that starts with `ok`, `glGetError` returns no error.
pub fn play(context: &mut Context, calls: &str) {
    for line in calls.lines().map(str::trim) {
        let checked = line.strip_prefix("ok ");
        context.step(&command(checked.unwrap_or(line)), &Reply::None);
        if checked.is_some() {
            assert_eq!(context.step(&command("glGetError()"), &Reply::Int(0)).findings, []);
        }
    }
}

/// A context with the names 1 to 4 of each kind. Renderbuffer 1 and framebuffer 1 are bound.
pub fn session(dialect: impl Into<Dialect>, calls: &str) -> Context {
    let mut context = Context::new(dialect);
    for names in ["glGenTextures(4)", "glGenRenderbuffers(4)", "glGenFramebuffers(4)"] {
        context.step(&command(names), &Reply::Ints(vec![1, 2, 3, 4]));
    }
    play(&mut context, "glBindRenderbuffer(RENDERBUFFER, 1)\nglBindFramebuffer(FRAMEBUFFER, 1)");
    play(&mut context, calls);
    context
}
