//! The extensions that change an answer.

use crate::Rulebook;
use crate::rulebook::{ES, GL};

macro_rules! extensions {
    ($($name:ident: $books:expr,)*) => {
        /// An extension that changes an answer, named as in the registry without `GL_`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[allow(non_camel_case_types)]
        #[non_exhaustive]
        pub enum Extension {
            $(#[doc = concat!("`GL_", stringify!($name), "`")] $name,)*
        }

        impl Extension {
            /// Every extension that the rules know.
            pub fn all() -> impl Iterator<Item = Self> + Clone {
                [$(Self::$name),*].into_iter()
            }

            /// The name as a driver lists it, with `GL_`.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$name => concat!("GL_", stringify!($name)),)*
                }
            }

            /// Whether the extension can be added to this rulebook.
            pub fn extends(self, rulebook: Rulebook) -> bool {
                match self {
                    $(Self::$name => const { $books }.contains(rulebook),)*
                }
            }
        }
    };
}

extensions! {
    ARB_texture_multisample: GL,
    ARB_internalformat_query: GL,
    ARB_internalformat_query2: GL,
    ARB_texture_storage_multisample: GL,
    ARB_direct_state_access: GL,
    ARB_texture_stencil8: GL,
    ARB_ES2_compatibility: GL,
    ARB_framebuffer_no_attachments: GL,
    OES_texture_storage_multisample_2d_array: ES.since(31),
    ARB_framebuffer_object: GL,
    ARB_texture_float: GL,
    ARB_texture_rgb10_a2ui: GL,
    EXT_texture_integer: GL,
    EXT_texture_shared_exponent: GL,
    EXT_texture_snorm: GL,
    NV_depth_buffer_float: GL,
    ANGLE_rgbx_internal_format: ES,
    CHROMIUM_color_buffer_float_rgb: ES,
    CHROMIUM_color_buffer_float_rgba: ES,
    EXT_color_buffer_float: ES,
    EXT_color_buffer_half_float: ES,
    EXT_render_snorm: ES,
    EXT_texture_format_BGRA8888: ES,
    EXT_texture_norm16: ES,
    OES_depth32: ES,
    OES_texture_stencil8: ES,
    QCOM_render_shared_exponent: ES,
    NV_framebuffer_blit: ES,
    NV_framebuffer_mixed_samples: GL.and(ES),
    AMD_framebuffer_multisample_advanced: GL.and(ES),
    OES_stencil1: ES,
    OES_stencil4: ES,
    EXT_geometry_shader: ES.since(31),
    OES_geometry_shader: ES.since(31),
}

impl Extension {
    /// The extension of this name, in any letter case, with or without `GL_`.
    pub fn named(name: &str) -> Option<Self> {
        Self::all().find(|extension| {
            let full = extension.name();
            [full, &full["GL_".len()..]].iter().any(|known| known.eq_ignore_ascii_case(name))
        })
    }
}
