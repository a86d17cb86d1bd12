//! What sets WebGL apart beyond its rules: calls that JavaScript has no form for, and a context
//! that may be lost at any time.

use gloracle_spec::{Feature, gl};

use crate::context::State;
use crate::knowledge::Yes;
use crate::verdict::Call;
use crate::{Command, Kind, Reply, Returns, Verdict};

/// `CONTEXT_LOST_WEBGL`, which is not in the registry of OpenGL.
pub(crate) const CONTEXT_LOST: u32 = 0x9242;

/// Whether the call has a negative count, where WebGL has an array or makes one object at a time.
#[cold]
pub(crate) fn cannot_be_written(command: &Command) -> bool {
    let (function, words) = (command.function(), command.words());
    let parameters = function.parameters();
    let ends_in_count = matches!(function.returns(), Returns::NewNames(_) | Returns::List)
        || parameters.last().is_some_and(|last| Kind::is_counted(last.kind));
    ends_in_count && (words[parameters.len() - 1] as i32) < 0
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
