//! The rules of each call. A folder holds related families, and the table of commands names the
//! family of each command.

mod clears;
mod copies;
mod device;
mod family;
mod forms;
mod framebuffers;
mod images;
mod objects;
mod ordinary;
mod pipeline;
mod probes;
mod storage;
mod targets;
mod transfers;
pub(crate) mod writes;

use gloracle_spec::Codes;
use gloracle_spec::rules::QUERY_ANSWERS;

pub(crate) use framebuffers::completeness;
pub(crate) use ordinary::allocate as allocate_ordinary;
pub use probes::{packing_of, probe_channel, probe_fits};
pub use storage::Storage;
pub(crate) use storage::allocate;

use crate::checks::Checks;
use crate::context::State;
use crate::verdict::Call;
use crate::{Command, Reply, Returns, Verdict};
use family::{Family, Judge};

macro_rules! dispatch {
    ($($(#[$doc:meta])* $prefix:ident $name:ident $({ $($fields:tt)* })? in $feature:ident -> $returns:expr, $family:path;)*) => {
        pub(crate) fn family_of(command: &Command) -> &'static dyn Family {
            match command { $(Command::$name { .. } => &$family,)* }
        }
    };
}

crate::with_commands!(dispatch);

#[inline(always)]
pub(crate) fn checks(cx: &State, command: &Command) -> Checks {
    let checks = match Storage::of(command) {
        Some(call) => storage::checks(cx, &call),
        None => family_of(command).checks(cx, command),
    };
    checks.unless(!cx.pipeline.local_storage, Codes::INVALID_OPERATION)
}

/// Judges the reply of a call that succeeded, and learns from it.
pub(crate) fn observe(cx: &mut State, call: &Call, reply: &Reply, verdict: &mut Verdict) {
    if matches!(reply, Reply::None) {
        return;
    }
    let mut judge = Judge { call, verdict };
    judge.checked(QUERY_ANSWERS);
    match (call.command.function().returns(), reply) {
        (returns, Reply::Untouched)
            if returns.is_output() || matches!(returns, Returns::Text | Returns::Position) =>
        {
            judge.violation(QUERY_ANSWERS, "no answer".into(), "an answer".into());
        }
        _ => family_of(&call.command).observe(cx, reply, &mut judge),
    }
}
