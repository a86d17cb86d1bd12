//! The calls, targets and queries that only some dialects have.

use crate::Dialect;
use crate::Extension::*;
use crate::dialect::Scope;
use crate::rulebook::{COMPAT, CORE, DESKTOP, ES, EVERY_BOOK, GL, GLES, NO_BOOK, PAGES, WEBGL};

macro_rules! features {
    ($($(#[$doc:meta])* $name:ident: $scope:expr,)*) => {
        /// Something that a dialect has or lacks. The model asks for these, never for a version.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Feature {
            $($(#[$doc])* $name,)*
        }

        impl Feature {
            /// How many there are.
            pub const COUNT: usize = [$(Self::$name),*].len();

            /// Every feature.
            pub fn all() -> impl Iterator<Item = Self> {
                [$(Self::$name),*].into_iter()
            }

            pub(crate) const fn scope(self) -> Scope {
                match self {
                    $(Self::$name => const { $scope },)*
                }
            }
        }
    };
}

features! {
    /// What every rulebook has.
    Base: EVERY_BOOK.only(),
    /// The targets for one-dimensional textures and their arrays.
    DesktopTargets: DESKTOP.only(),
    /// `GL_TEXTURE_RECTANGLE`.
    RectangleTextures: DESKTOP.since(31).only(),
    /// `GL_TEXTURE_BUFFER`.
    BufferTextures: DESKTOP.since(31).and(ES.since(32)).only(),
    /// `GL_TEXTURE_CUBE_MAP_ARRAY`.
    CubeMapArrays: GL.since(40).and(ES.since(32)).only(),
    /// `GL_TEXTURE_2D_MULTISAMPLE`, its samplers and `glGetMultisamplefv`.
    MultisampleTextures: DESKTOP.since(32).and(ES.since(31)).or(&[ARB_texture_multisample]),
    /// `GL_TEXTURE_2D_MULTISAMPLE_ARRAY`.
    MultisampleArrays: DESKTOP
        .since(32)
        .and(ES.since(32))
        .or(&[ARB_texture_multisample, OES_texture_storage_multisample_2d_array]),
    /// `glTexImage2DMultisample`, `glTexImage3DMultisample` and the proxy targets.
    TexImage: DESKTOP.since(32).or(&[ARB_texture_multisample]),
    /// `glTexStorage2DMultisample`, and multisample targets for `glTexParameter*`.
    TexStorage: GL.since(43).and(ES.since(31)).or(&[ARB_texture_storage_multisample]),
    /// `glTexStorage3DMultisample`.
    TexStorage3D: GL
        .since(43)
        .and(ES.since(32))
        .or(&[ARB_texture_storage_multisample, OES_texture_storage_multisample_2d_array]),
    /// The calls that take an object's name in place of a target.
    DirectStateAccess: GL.since(45).or(&[ARB_direct_state_access]),
    /// `glTextureStorage2DMultisample` and its 3D twin, which need [`Feature::TexStorage`] too.
    NamedTexStorage: GL.since(45).or(&[ARB_direct_state_access]),
    /// `glGetTexLevelParameteriv`.
    LevelQuery: DESKTOP.and(ES.since(31)).only(),
    /// `glGetInternalformativ`, and with it a sample limit for each format.
    FormatQuery: GL.since(42).and(ES).or(&[ARB_internalformat_query, ARB_internalformat_query2]),
    /// `glGetInternalformativ` on any format and texture target, where a format may be unsupported.
    FormatQuery2: GL.since(43).or(&[ARB_internalformat_query2]),
    /// `glFramebufferTexture`.
    LayeredAttachments: DESKTOP.since(32).and(ES.since(32)).or(&[OES_geometry_shader, EXT_geometry_shader]),
    /// `glGetString(GL_EXTENSIONS)`.
    ExtensionString: COMPAT.and(CORE.through(30)).and(ES).only(),
    /// Texture coordinate sets, which may outnumber the image units, and legacy texture queries.
    FixedFunction: COMPAT.and(CORE.through(30)).only(),
    /// A renderbuffer starts as `GL_RGBA4`, not `GL_RGBA`.
    InitialRgba4: ES.only(),
    /// The wider floating-point formats, such as `GL_RGBA16F`, need not reach the sample limits.
    WideFloatsUnsampled: ES.only(),
    /// A blit converts between fixed-point and floating-point formats.
    FloatBlits: DESKTOP.since(32).and(ES.since(32)).or(&[EXT_color_buffer_float]),
    /// An attached layer is held against the array limit alone, not `GL_MAX_3D_TEXTURE_SIZE`.
    LayerLimit: GL.since(42).and(ES).only(),
    /// A multisample array's size is not held against `GL_MAX_3D_TEXTURE_SIZE`, as it is by
    /// `ARB_texture_multisample`.
    ArraySizeLimit: DESKTOP.since(32).and(ES).only(),
    /// The type of an empty attachment may be queried; ES 3.0 refuses that by a slip (bug 16198).
    EmptyAttachmentQuery: DESKTOP.and(ES.since(31)).only(),
    /// `glGetInternalformativ` may refuse unsized `GL_RGB` and `GL_RGBA` if storage calls do.
    SizedFormatQuery: DESKTOP.and(ES.since(32)).only(),
    /// `glColorMaski`.
    IndexedMasks: GL.and(ES.since(32)).or(&[OES_draw_buffers_indexed, EXT_draw_buffers_indexed]),
    /// `glMinSampleShading`, and the shader variables of a sample.
    SampleShading: GL.since(40).and(ES.since(32)).or(&[ARB_sample_shading, OES_sample_shading]),
    /// `glClearDepthf`.
    FloatDepth: GL.since(41).and(ES).or(&[ARB_ES2_compatibility]),
    /// `glBeginConditionalRender`.
    ConditionalRender: GL.only(),
    /// `glClearTexImage` and `glClearTexSubImage`.
    ClearTexture: GL.since(44).or(&[ARB_clear_texture, EXT_clear_texture]),
    /// `glInvalidateFramebuffer` and `glInvalidateSubFramebuffer`.
    InvalidateFramebuffer: GL.since(43).and(ES).or(&[ARB_invalidate_subdata]),
    /// `glInvalidateTexImage` and `glInvalidateTexSubImage`.
    InvalidateTexture: GL.since(43).or(&[ARB_invalidate_subdata]),
    /// `glCopyImageSubData`.
    CopyImage: GL.since(43).and(ES.since(32)).or(&[ARB_copy_image, OES_copy_image, EXT_copy_image]),
    /// `glTextureView`.
    TextureViews: GL.since(43).or(&[ARB_texture_view, OES_texture_view, EXT_texture_view]),
    /// A shader loads from and stores to multisample images.
    MultisampleImages: GL.since(42).or(&[ARB_shader_image_load_store]),
    /// `glTexStorage2D` and `glTexStorage3D`.
    OrdinaryStorage: GL.since(42).and(ES).or(&[ARB_texture_storage]),
    /// `glTextureStorage2D` and its 3D twin, which need [`Feature::OrdinaryStorage`] too.
    NamedOrdinaryStorage: GL.since(45).or(&[ARB_direct_state_access]),
    /// Pixels are converted to and from any format of their class, and the driver picks the size
    /// of an unsized format. In ES a table lists the pairs, and the pixels' type gives that size.
    PixelConversion: DESKTOP.only(),
    /// `glDrawBuffer`, and the front, left and right buffers of the default framebuffer.
    DesktopBuffers: DESKTOP.only(),
    /// `glGetInteger64v` and `glGetInteger64i_v`.
    WideQueries: DESKTOP.since(32).and(ES).only(),
    /// `glGetBooleani_v`.
    IndexedBooleans: DESKTOP.and(ES.since(31)).only(),
    /// `glTexParameterIiv`, `glTexParameterIuiv` and their queries.
    IntegerParameters: DESKTOP.and(ES.since(32)).only(),
    /// The filters that resolve and scale in one blit.
    ScaledResolve: NO_BOOK.or(&[EXT_framebuffer_multisample_blit_scaled]),
    /// `glFramebufferParameteri`, and with it framebuffers that have a size but no attachment.
    NoAttachments: GL.since(43).and(ES.since(31)).or(&[ARB_framebuffer_no_attachments]),
    /// `glNamedFramebufferParameteri` and its query, which need [`Feature::NoAttachments`] too.
    NamedParameters: GL.since(45).or(&[ARB_direct_state_access]),
    /// `glNamedFramebufferTexture`, which needs [`Feature::LayeredAttachments`] too.
    NamedLayeredAttachments: GL.since(45).or(&[ARB_direct_state_access]),
    /// `glFramebufferTexture2DMultisampleEXT`, and samples that are resolved without a blit.
    RenderToTexture: NO_BOOK.or(&[EXT_multisampled_render_to_texture, EXT_multisampled_render_to_texture2]),
    /// `glRenderbufferStorageMultisampleEXT`. On desktop GL it is an older name of the core call.
    SuffixedStorage: GL.or(&[EXT_multisampled_render_to_texture, EXT_multisampled_render_to_texture2]),
    /// `GL_RED_BITS` and the like, which tell the format of the default framebuffer.
    BufferBits: COMPAT.and(CORE.through(30)).and(ES).only(),
    /// The calls are JavaScript's, with objects for names and arrays for counts, on a canvas that
    /// always exists, in a context that may be lost at any time.
    Browser: WEBGL.only(),
    /// New and invalidated storage never shows what the memory held before.
    ZeroedStorage: WEBGL.only(),
    /// `GL_FRAMEBUFFER_SRGB`. Without it, colours are always encoded.
    SrgbSwitch: DESKTOP.only(),
    /// The text fixes how integers, depth and stencil resolve, and when sRGB conversion and
    /// conditional rendering apply to blits and clears. The editions before GL 4.4 are silent or differ.
    SettledTransfers: GL.since(44).and(ES).only(),
    /// `GL_MULTISAMPLE` and `GL_SAMPLE_ALPHA_TO_ONE` can be switched.
    MultisampleSwitch: DESKTOP.or(&[EXT_multisample_compatibility]),
    /// `GL_TEXTURE_SWIZZLE_R` and its kin.
    TextureSwizzle: GL.since(33).and(GLES).or(&[ARB_texture_swizzle, EXT_texture_swizzle]),
    /// `GL_DEPTH_STENCIL_TEXTURE_MODE`.
    StencilTextures: GL.since(43).and(ES.since(31)).or(&[ARB_stencil_texturing, ANGLE_stencil_texturing]),
    /// `glGetIntegerv` gives a mask whose top bit is set as a negative number.
    SignedMasks: GL.since(42).and(ES.since(31)).only(),
    /// The state tables start a texture as "`GL_RGBA` or `GL_R8`". The text keeps the second for
    /// buffer textures, but Khronos's suite takes either of any texture.
    InitialR8: GL.since(31).and(ES.since(31)).only(),
    /// An incomplete framebuffer is an error even while `GL_RASTERIZER_DISCARD` drops the call.
    DiscardedErrors: GL.since(44).and(ES).only(),
    /// The level queries on the range of a buffer texture.
    BufferRanges: GL.since(43).and(ES.since(32)).only(),
    /// `glGetInternalformativ` takes the targets that can be sparse, and any format for them.
    SparseTargets: NO_BOOK.or(&[EXT_sparse_texture]),
    /// `glInvalidateFramebuffer` takes `GL_DEPTH_STENCIL_ATTACHMENT`, which `ARB_invalidate_subdata` omits.
    InvalidateDepthStencil: GL.since(43).and(ES).only(),
    /// A multisample texture is complete for a copy though its format cannot be filtered (bug 16224).
    UnfilteredCopies: GL.since(46).and(ES.since(32)).only(),
    /// The text says that a blit ignores the write masks (bug 7969).
    UnmaskedBlits: GL.since(42).and(ES).only(),
    /// Only what the reference pages say is known, so a call that they lack is not modelled.
    PagesOnly: PAGES.only(),
}

impl Dialect {
    /// Whether the rulebook or one of the extensions has the feature.
    #[doc(hidden)]
    pub fn offers(self, feature: Feature) -> bool {
        let prerequisite = match feature {
            Feature::NamedTexStorage => self.offers(Feature::TexStorage),
            Feature::NamedOrdinaryStorage => self.offers(Feature::OrdinaryStorage),
            Feature::NamedParameters => self.offers(Feature::NoAttachments),
            Feature::NamedLayeredAttachments => self.offers(Feature::LayeredAttachments),
            _ => true,
        };
        prerequisite && feature.scope().covers(self)
    }
}
