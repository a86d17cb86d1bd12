//! The parts of a context's state. No rule is checked here; that is `calls`.

mod bindings;
mod framebuffer;
mod framebuffers;
mod image;
mod limits;
mod objects;
mod parameters;
mod pipeline;
mod record;
mod sample_counts;
mod window;

use gloracle_spec::{Usage, gl};

use crate::ObjectKind;

pub(crate) use bindings::{Binding, Bindings};
pub(crate) use framebuffer::{Attached, Attachment, Framebuffer, Parameter, Point};
pub(crate) use framebuffers::{Framebuffers, Which};
pub(crate) use image::{Image, Origin};
pub(crate) use limits::Limits;
pub(crate) use objects::{Name, Objects, Slot};
pub(crate) use parameters::Parameters;
pub(crate) use pipeline::{MASKED_BUFFERS, Pipeline};
pub(crate) use record::{Doubt, Record};
pub(crate) use sample_counts::SampleCounts;
pub(crate) use window::Window;

/// Whether it is a texture target without multisampling whose images are followed, as they are
/// attached beside multisample images and resolved into.
pub(crate) fn is_ordinary(target: u32) -> bool {
    matches!(target, gl::TEXTURE_2D | gl::TEXTURE_2D_ARRAY | gl::TEXTURE_CUBE_MAP)
}

/// A target that has multisample storage.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Target {
    Texture,
    Array,
    Renderbuffer,
}

impl Target {
    #[inline]
    pub(crate) fn of(target: u32) -> Option<Self> {
        match target {
            gl::TEXTURE_2D_MULTISAMPLE => Some(Self::Texture),
            gl::TEXTURE_2D_MULTISAMPLE_ARRAY => Some(Self::Array),
            gl::RENDERBUFFER => Some(Self::Renderbuffer),
            _ => None,
        }
    }

    /// The multisample texture target of this value.
    #[inline]
    pub(crate) fn of_texture(target: u32) -> Option<Self> {
        Self::of(target).filter(|&target| target != Self::Renderbuffer)
    }

    /// The target that this value is the proxy of.
    #[inline]
    pub(crate) fn of_proxy(target: u32) -> Option<Self> {
        match target {
            gl::PROXY_TEXTURE_2D_MULTISAMPLE => Some(Self::Texture),
            gl::PROXY_TEXTURE_2D_MULTISAMPLE_ARRAY => Some(Self::Array),
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn value(self) -> u32 {
        match self {
            Self::Texture => gl::TEXTURE_2D_MULTISAMPLE,
            Self::Array => gl::TEXTURE_2D_MULTISAMPLE_ARRAY,
            Self::Renderbuffer => gl::RENDERBUFFER,
        }
    }

    #[inline]
    pub(crate) fn space(self) -> ObjectKind {
        if self == Self::Renderbuffer { ObjectKind::Renderbuffer } else { ObjectKind::Texture }
    }

    #[inline]
    pub(crate) fn usage(self) -> Usage {
        if self == Self::Renderbuffer { Usage::Renderbuffer } else { Usage::Texture }
    }
}
