//! The extensions that change an answer.

use crate::Rulebook;
use crate::rulebook::{ES, GL, GLES, WEBGL};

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
    OES_texture_storage_multisample_2d_array: GLES.since(31),
    ARB_framebuffer_object: GL,
    ARB_texture_float: GL,
    ARB_texture_rgb10_a2ui: GL,
    EXT_texture_integer: GL,
    EXT_texture_shared_exponent: GL,
    EXT_texture_snorm: GL,
    NV_depth_buffer_float: GL,
    ANGLE_rgbx_internal_format: GLES,
    CHROMIUM_color_buffer_float_rgb: GLES,
    CHROMIUM_color_buffer_float_rgba: GLES,
    EXT_color_buffer_float: ES,
    EXT_color_buffer_half_float: ES,
    EXT_render_snorm: ES,
    EXT_texture_format_BGRA8888: GLES,
    EXT_texture_norm16: ES,
    OES_depth32: GLES,
    OES_texture_stencil8: GLES,
    QCOM_render_shared_exponent: GLES,
    NV_framebuffer_blit: GLES,
    NV_framebuffer_mixed_samples: GL.and(GLES),
    AMD_framebuffer_multisample_advanced: GL.and(GLES),
    OES_stencil1: GLES,
    OES_stencil4: GLES,
    EXT_geometry_shader: GLES.since(31),
    OES_geometry_shader: GLES.since(31),
    ARB_clear_texture: GL,
    EXT_clear_texture: GLES.since(31),
    ARB_copy_image: GL,
    OES_copy_image: GLES,
    EXT_copy_image: GLES,
    ARB_texture_view: GL,
    OES_texture_view: GLES.since(31),
    EXT_texture_view: GLES.since(31),
    ARB_invalidate_subdata: GL,
    ARB_sample_shading: GL,
    OES_sample_shading: GLES,
    ARB_shader_image_load_store: GL,
    OES_draw_buffers_indexed: ES,
    EXT_draw_buffers_indexed: GLES,
    ARB_texture_storage: GL,
    WEBGL_render_shared_exponent: WEBGL,
    EXT_framebuffer_multisample_blit_scaled: GL,
    EXT_separate_depth_stencil: GLES,
    EXT_multisampled_render_to_texture: GLES,
    EXT_multisampled_render_to_texture2: GLES,
    EXT_multisample_compatibility: GLES,
    ARB_texture_swizzle: GL,
    EXT_texture_swizzle: GL,
    ARB_stencil_texturing: GL,
    ANGLE_stencil_texturing: GLES,
    EXT_sparse_texture: GLES.since(31),
    ANGLE_texture_multisample: GLES.through(30),
    NV_explicit_multisample: GL.through(31),
    NV_framebuffer_multisample: GLES,
    NV_read_buffer_front: GLES,
    APPLE_color_buffer_packed_float: GLES,
    NV_sRGB_formats: GLES,
    QCOM_render_sRGB_R8_RG8: GLES,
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
