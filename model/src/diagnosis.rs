//! Which earlier call is behind an error or an incomplete framebuffer.

use alloc::vec::Vec;

use gloracle_spec::RuleSet;

use crate::knowledge::{No, Yes};
use crate::{Command, Context, Finding};

/// A call that failed, or may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Refusal {
    /// The call.
    pub call: Command,
    /// Its position.
    pub position: u64,
    /// The rules that it broke, or may have.
    pub rules: RuleSet,
    /// Whether it is known to have failed.
    pub certain: bool,
}

impl Context {
    /// The modelled call that would best explain it if `glGetError` now returned `error`.
    #[doc(hidden)]
    pub fn cause_of(&self, error: u32) -> Option<Refusal> {
        self.0.errors.cause_of(&self.0.rules, error)
    }

    /// The storage calls that failed, or may have, and were the last ones on an image that is
    /// attached to the framebuffer bound to `target`.
    #[doc(hidden)]
    pub fn failed_attachments(&self, target: u32) -> Vec<Refusal> {
        let attached =
            self.0.framebuffers.bound(target).into_iter().flat_map(|bound| bound.slots());
        let mut refusals: Vec<_> = attached
            .filter_map(|slot| self.0.objects.record(slot).attempt)
            .filter(|attempt| attempt.succeeded != Yes)
            .map(|attempt| Refusal {
                call: attempt.call.command,
                position: attempt.call.position,
                rules: attempt.suspects,
                certain: attempt.succeeded == No,
            })
            .collect();
        refusals.dedup();
        refusals
    }

    /// Findings that only an unread `GL_OUT_OF_MEMORY` could excuse. Each becomes a violation as
    /// soon as `glGetError` rules that out.
    pub fn unconfirmed(&self) -> Vec<Finding> {
        self.0.errors.excused().cloned().map(Finding::into_warning).collect()
    }
}
