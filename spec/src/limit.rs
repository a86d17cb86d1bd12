//! The implementation-dependent limits, and the least that each version allows them to be.

use core::fmt;

use crate::Extension::{self, *};
use crate::rulebook::{Books, DESKTOP, ES, EVERY_BOOK, GL};
use crate::{Dialect, gl};

/// A limit's minimum in some rulebooks, given an extension if one is named.
struct Minimum(Books, Option<Extension>, i32);

macro_rules! limits {
    (@extension) => { None };
    (@extension $extension:ident) => { Some($extension) };
    ($($limit:ident = $pname:ident { $($books:expr $(, $extension:ident)? => $minimum:literal;)* })*) => {
        /// An implementation-dependent limit that `glGetIntegerv` reports.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[non_exhaustive]
        pub enum Limit {
            $(#[doc = concat!("`GL_", stringify!($pname), "`")] $limit,)*
        }

        impl Limit {
            /// Every limit that the rules know.
            pub fn all() -> impl Iterator<Item = Self> + Clone {
                [$(Self::$limit),*].into_iter()
            }

            /// The limit that this `pname` queries.
            pub const fn of(pname: u32) -> Option<Self> {
                match pname {
                    $(gl::$pname => Some(Self::$limit),)*
                    _ => None,
                }
            }

            /// The `pname` that queries it.
            pub const fn pname(self) -> u32 {
                match self {
                    $(Self::$limit => gl::$pname,)*
                }
            }

            /// The name, with `GL_`.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$limit => concat!("GL_", stringify!($pname)),)*
                }
            }

            const fn minimums(self) -> &'static [Minimum] {
                match self {
                    $(Self::$limit => const {
                        &[$(Minimum($books, limits!(@extension $($extension)?), $minimum)),*]
                    },)*
                }
            }
        }
    };
}

// The first line that applies decides. If none does, the dialect has no such limit.
limits! {
    MaxTextureSize = MAX_TEXTURE_SIZE {
        GL.since(41) => 16384;
        DESKTOP => 1024;
        ES => 2048;
    }
    MaxArrayTextureLayers = MAX_ARRAY_TEXTURE_LAYERS {
        GL.since(41) => 2048;
        EVERY_BOOK => 256;
    }
    MaxRenderbufferSize = MAX_RENDERBUFFER_SIZE {
        GL.since(41) => 16384;
        DESKTOP => 1024;
        ES => 2048;
    }
    MaxSamples = MAX_SAMPLES {
        EVERY_BOOK => 4;
    }
    MaxColorTextureSamples = MAX_COLOR_TEXTURE_SAMPLES {
        DESKTOP.since(32).and(ES.since(31)) => 1;
        GL, ARB_texture_multisample => 1;
    }
    MaxDepthTextureSamples = MAX_DEPTH_TEXTURE_SAMPLES {
        DESKTOP.since(32).and(ES.since(31)) => 1;
        GL, ARB_texture_multisample => 1;
    }
    MaxIntegerSamples = MAX_INTEGER_SAMPLES {
        DESKTOP.since(32).and(ES.since(31)) => 1;
        GL, ARB_texture_multisample => 1;
    }
    MaxCombinedTextureImageUnits = MAX_COMBINED_TEXTURE_IMAGE_UNITS {
        GL.between(43, 43) => 96;
        GL.since(40) => 80;
        DESKTOP.since(32) => 48;
        GL.since(31) => 32;
        GL => 16;
        ES.since(32) => 96;
        ES, EXT_geometry_shader => 64;
        ES, OES_geometry_shader => 64;
        ES.since(31) => 48;
        ES => 32;
    }
    MaxColorAttachments = MAX_COLOR_ATTACHMENTS {
        DESKTOP => 8;
        ES => 4;
    }
    // The state tables of GL 4.3 leave these four out; its values are those of the extension.
    MaxFramebufferWidth = MAX_FRAMEBUFFER_WIDTH {
        GL.since(43) => 16384;
        GL.since(41), ARB_framebuffer_no_attachments => 16384;
        GL, ARB_framebuffer_no_attachments => 1024;
        ES.since(31) => 2048;
    }
    MaxFramebufferHeight = MAX_FRAMEBUFFER_HEIGHT {
        GL.since(43) => 16384;
        GL.since(41), ARB_framebuffer_no_attachments => 16384;
        GL, ARB_framebuffer_no_attachments => 1024;
        ES.since(31) => 2048;
    }
    MaxFramebufferLayers = MAX_FRAMEBUFFER_LAYERS {
        GL.since(43) => 2048;
        GL.since(41), ARB_framebuffer_no_attachments => 2048;
        GL, ARB_framebuffer_no_attachments => 256;
        ES.since(32) => 256;
        ES, EXT_geometry_shader => 256;
        ES, OES_geometry_shader => 256;
    }
    MaxFramebufferSamples = MAX_FRAMEBUFFER_SAMPLES {
        GL.since(43).and(ES.since(31)) => 4;
        GL, ARB_framebuffer_no_attachments => 4;
    }
    MaxDrawBuffers = MAX_DRAW_BUFFERS {
        DESKTOP => 8;
        ES => 4;
    }
    MaxSampleMaskWords = MAX_SAMPLE_MASK_WORDS {
        DESKTOP.since(32).and(ES.since(31)) => 1;
        GL, ARB_texture_multisample => 1;
    }
}

impl Limit {
    /// The limit of this name, in any letter case, with or without `GL_`.
    pub fn named(name: &str) -> Option<Self> {
        crate::registry::enum_value(name).and_then(Self::of)
    }

    /// The least value that a device may report, or `None` if the dialect has no such limit.
    pub fn minimum(self, dialect: Dialect) -> Option<i32> {
        self.minimums().iter().find_map(|&Minimum(books, extension, value)| {
            let applies = books.contains(dialect.rulebook())
                && extension.is_none_or(|extension| dialect.has(extension));
            applies.then_some(value)
        })
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self.name())
    }
}
