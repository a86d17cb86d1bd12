//! What sets WebGL apart beyond its rules: calls that JavaScript has no form for, and a context
//! that may be lost at any time.

use gloracle_spec::{Feature, RuleSet, gl, rules::CONTEXT_MAY_BE_LOST};

use crate::context::State;
use crate::knowledge::Yes;
use crate::verdict::Call;
use crate::{Availability, Command, Reply, Returns, Verdict};

/// `CONTEXT_LOST_WEBGL`, which is not in the registry of OpenGL.
pub(crate) const CONTEXT_LOST: u32 = 0x9242;

/// Why the model has nothing to say of a call that JavaScript has no form for.
#[cold]
pub(crate) fn lacks(command: &Command) -> Option<Availability> {
    let lacking = match *command {
        // A trace may list the enabled extensions this way, as Emscripten's programs do.
        Command::GetString { name: gl::EXTENSIONS } => return Some(Availability::NotModelled),
        Command::GetString { name } => {
            !matches!(name, gl::VENDOR | gl::RENDERER | gl::VERSION | gl::SHADING_LANGUAGE_VERSION)
        }
        Command::TexParameteriv { .. } | Command::TexParameterfv { .. } => true,
        _ => has_negative_count(command),
    };
    lacking.then_some(Availability::Unavailable)
}

/// In place of a count WebGL has an array, or makes one object at a time.
fn has_negative_count(command: &Command) -> bool {
    let parameters = command.function().parameters();
    let ends_in_count =
        matches!(command.function().returns(), Returns::NewNames(_) | Returns::List)
            || parameters.last().is_some_and(|last| last.kind.is_counted());
    ends_in_count && (command.words()[parameters.len() - 1] as i32) < 0
}

/// The rules that bear on the call in WebGL alone.
pub(crate) fn remarks(command: &Command) -> RuleSet {
    if *command == Command::GetError { CONTEXT_MAY_BE_LOST.into() } else { RuleSet::EMPTY }
}

/// Holds back the findings on a reply that a lost context gives, until `glGetError` has told.
pub(crate) fn allow_for_loss(cx: &mut State, call: &Call, reply: &Reply, verdict: &mut Verdict) {
    let when_lost = match (call.command, reply) {
        (Command::CheckFramebufferStatus { .. }, _) => {
            *reply == Reply::of_enum(gl::FRAMEBUFFER_UNSUPPORTED)
        }
        (_, Reply::Int(0)) => call.command.function().name().starts_with("glIs"),
        _ => *reply == Reply::Untouched,
    };
    if when_lost && cx.rules.has(Feature::Browser) == Yes {
        for finding in verdict.findings.drain(..) {
            cx.errors.excuse(call.position, finding);
        }
    }
}
