//! Which earlier call is behind an error or an incomplete framebuffer.

mod framebuffers;

use alloc::vec::Vec;

use gloracle_spec::{RuleSet, gl};

pub use framebuffers::{AttachedImage, Flaw};

use crate::knowledge::{No, Yes};
use crate::state::Target;
use crate::{
    Availability, Command, Context, Finding, Kind, Names, ObjectKind, Outside, Storage, allowed,
};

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

impl Refusal {
    /// A call that has to fail, as it breaks these rules.
    pub fn certain(call: Command, position: u64, rules: RuleSet) -> Self {
        Self { call, position, rules, certain: true }
    }
}

impl Context {
    /// The modelled call that would best explain it if `glGetError` now returned `error`.
    #[doc(hidden)]
    pub fn cause_of(&self, error: u32) -> Option<Refusal> {
        self.0.errors.cause_of(&self.0.rules, error)
    }

    /// Whether the context is known to have no such function.
    #[inline]
    #[doc(hidden)]
    pub fn lacks(&self, command: &Command) -> bool {
        self.0.rules.has(command.function().needs()) == No
            && allowed(self, command).availability == Availability::Unavailable
    }

    /// The texture or renderbuffer that a storage call is on.
    #[inline]
    #[doc(hidden)]
    pub fn object_of(&self, call: &Command, storage: &Storage) -> Option<(ObjectKind, u32)> {
        match call.function().parameters()[0].kind {
            Kind::Name(_) => self.image_object_of(call),
            _ if storage.is_proxy() => None,
            _ => self.bound_to(storage.kind),
        }
    }

    #[inline]
    fn bound_to(&self, target: Target) -> Option<(ObjectKind, u32)> {
        Some((target.space(), self.0.objects.get(self.0.bindings.get(target).slot()?).name))
    }

    /// The texture or renderbuffer that a call names, or reaches through its target.
    #[doc(hidden)]
    pub fn image_object_of(&self, command: &Command) -> Option<(ObjectKind, u32)> {
        let (parameters, words) = (command.function().parameters(), command.words());
        let named = parameters.iter().zip(words.iter()).find_map(|(it, &name)| match it.kind {
            Kind::Name(kind) if kind != ObjectKind::Framebuffer => Some((kind, name)),
            _ => None,
        });
        named.or_else(|| {
            self.bound_to(Target::of(*words.first().filter(|_| parameters[0].name == "target")?)?)
        })
    }

    /// The scissor box and the position of the call that set it, if the test is known to be on.
    #[doc(hidden)]
    pub fn scissor(&self) -> Option<([i32; 4], u64)> {
        self.0.pipeline.scissor.filter(|_| self.0.pipeline.is_on(gl::SCISSOR_TEST) == Yes)
    }

    /// Forgets something, with no call that may raise an error.
    #[doc(hidden)]
    pub fn forget(&mut self, changed: Outside) {
        crate::outside::forget(&mut self.0, changed);
    }

    /// Findings that only an unread `GL_OUT_OF_MEMORY` could excuse. Each becomes a violation as
    /// soon as `glGetError` rules that out.
    pub fn unconfirmed(&self) -> Vec<Finding> {
        self.0.errors.excused().cloned().map(Finding::into_warning).collect()
    }
}

impl Command {
    /// What a `glDelete*` call deletes.
    #[inline]
    #[doc(hidden)]
    pub fn deleted(&self) -> Option<(ObjectKind, &Names)> {
        match self {
            Self::DeleteTextures { textures } => Some((ObjectKind::Texture, textures)),
            Self::DeleteRenderbuffers { renderbuffers: it } => Some((ObjectKind::Renderbuffer, it)),
            Self::DeleteFramebuffers { framebuffers: it } => Some((ObjectKind::Framebuffer, it)),
            _ => None,
        }
    }
}
