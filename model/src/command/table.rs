//! The table of commands.

/// Hands the table to a macro. A row is a command, the feature that brings it, what it gives back,
/// and the family in `calls` that has its rules. New rows go at the end.
#[doc(hidden)]
#[macro_export]
macro_rules! with_commands { ($consumer:ident) => { $consumer! {
    gl RenderbufferStorageMultisample { target: Enum, samples: Int, internalformat: Enum, width: Int, height: Int } in Base -> Nothing, storage::Allocations;
    gl RenderbufferStorage { target: Enum, internalformat: Enum, width: Int, height: Int } in Base -> Nothing, storage::Allocations;
    gl NamedRenderbufferStorageMultisample { renderbuffer: Renderbuffer, samples: Int, internalformat: Enum, width: Int, height: Int } in DirectStateAccess -> Nothing, storage::Allocations;
    gl NamedRenderbufferStorage { renderbuffer: Renderbuffer, internalformat: Enum, width: Int, height: Int } in DirectStateAccess -> Nothing, storage::Allocations;
    gl TexImage2DMultisample { target: Enum, samples: Int, internalformat: Enum, width: Int, height: Int, fixedsamplelocations: Boolean } in TexImage -> Nothing, storage::Allocations;
    gl TexImage3DMultisample { target: Enum, samples: Int, internalformat: Enum, width: Int, height: Int, depth: Int, fixedsamplelocations: Boolean } in TexImage -> Nothing, storage::Allocations;
    gl TexStorage2DMultisample { target: Enum, samples: Int, internalformat: Enum, width: Int, height: Int, fixedsamplelocations: Boolean } in TexStorage -> Nothing, storage::Allocations;
    gl TexStorage3DMultisample { target: Enum, samples: Int, internalformat: Enum, width: Int, height: Int, depth: Int, fixedsamplelocations: Boolean } in TexStorage3D -> Nothing, storage::Allocations;
    gl TextureStorage2DMultisample { texture: Texture, samples: Int, internalformat: Enum, width: Int, height: Int, fixedsamplelocations: Boolean } in NamedTexStorage -> Nothing, storage::Allocations;
    gl TextureStorage3DMultisample { texture: Texture, samples: Int, internalformat: Enum, width: Int, height: Int, depth: Int, fixedsamplelocations: Boolean } in NamedTexStorage -> Nothing, storage::Allocations;

    gl GenTextures { n: Int } in Base -> NewNames(Texture), objects::Naming;
    gl GenRenderbuffers { n: Int } in Base -> NewNames(Renderbuffer), objects::Naming;
    gl GenFramebuffers { n: Int } in Base -> NewNames(Framebuffer), objects::Naming;
    gl CreateTextures { target: Enum, n: Int } in DirectStateAccess -> NewNames(Texture), objects::Naming;
    gl CreateRenderbuffers { n: Int } in DirectStateAccess -> NewNames(Renderbuffer), objects::Naming;
    gl CreateFramebuffers { n: Int } in DirectStateAccess -> NewNames(Framebuffer), objects::Naming;
    gl DeleteTextures { textures: Textures } in Base -> Nothing, objects::Naming;
    gl DeleteRenderbuffers { renderbuffers: Renderbuffers } in Base -> Nothing, objects::Naming;
    gl DeleteFramebuffers { framebuffers: Framebuffers } in Base -> Nothing, objects::Naming;
    gl IsTexture { texture: Texture } in Base -> Value, objects::Naming;
    gl IsRenderbuffer { renderbuffer: Renderbuffer } in Base -> Value, objects::Naming;
    gl IsFramebuffer { framebuffer: Framebuffer } in Base -> Value, objects::Naming;
    gl ActiveTexture { texture: Enum } in Base -> Nothing, objects::Binds;
    gl BindTexture { target: Enum, texture: Texture } in Base -> Nothing, objects::Binds;
    gl BindRenderbuffer { target: Enum, renderbuffer: Renderbuffer } in Base -> Nothing, objects::Binds;
    gl BindFramebuffer { target: Enum, framebuffer: Framebuffer } in Base -> Nothing, objects::Binds;
    gl TexParameteri { target: Enum, pname: Enum, param: Int } in Base -> Nothing, objects::Parameters;
    gl TextureParameteri { texture: Texture, pname: Enum, param: Int } in DirectStateAccess -> Nothing, objects::Parameters;

    gl GetError in Base -> Value, device::Errors;
    gl GetString { name: Enum } in Base -> Text, device::Strings;
    gl GetIntegerv { pname: Enum } in Base -> Output, device::StateQueries;
    gl GetRenderbufferParameteriv { target: Enum, pname: Enum } in Base -> Output, images::ImageQueries;
    gl GetNamedRenderbufferParameteriv { renderbuffer: Renderbuffer, pname: Enum } in DirectStateAccess -> Output, images::ImageQueries;
    gl GetTexLevelParameteriv { target: Enum, level: Int, pname: Enum } in LevelQuery -> Output, images::ImageQueries;
    gl GetTextureLevelParameteriv { texture: Texture, level: Int, pname: Enum } in DirectStateAccess -> Output, images::ImageQueries;
    gl GetTexParameteriv { target: Enum, pname: Enum } in Base -> Output, images::ImageQueries;
    gl GetTextureParameteriv { texture: Texture, pname: Enum } in DirectStateAccess -> Output, images::ImageQueries;
    gl GetInternalformativ { target: Enum, internalformat: Enum, pname: Enum, count: Int } in FormatQuery -> List, device::FormatQueries;
    gl GetMultisamplefv { pname: Enum, index: Unsigned } in MultisampleTextures -> Position, framebuffers::Positions;

    gl FramebufferRenderbuffer { target: Enum, attachment: Enum, renderbuffertarget: Enum, renderbuffer: Renderbuffer } in Base -> Nothing, framebuffers::Attaching;
    gl FramebufferTexture2D { target: Enum, attachment: Enum, textarget: Enum, texture: Texture, level: Int } in Base -> Nothing, framebuffers::Attaching;
    gl FramebufferTextureLayer { target: Enum, attachment: Enum, texture: Texture, level: Int, layer: Int } in Base -> Nothing, framebuffers::Attaching;
    gl FramebufferTexture { target: Enum, attachment: Enum, texture: Texture, level: Int } in LayeredAttachments -> Nothing, framebuffers::Attaching;
    gl GetFramebufferAttachmentParameteriv { target: Enum, attachment: Enum, pname: Enum } in Base -> Output, framebuffers::AttachmentQueries;
    gl CheckFramebufferStatus { target: Enum } in Base -> Value, framebuffers::Status;
    gl BlitFramebuffer { src_x0: Int, src_y0: Int, src_x1: Int, src_y1: Int, dst_x0: Int, dst_y0: Int, dst_x1: Int, dst_y1: Int, mask: Bits, filter: Enum } in Base -> Nothing, transfers::Blits;
    gl ReadPixels { x: Int, y: Int, width: Int, height: Int, format: Enum, pixel_type: Enum } in Base -> Pixels, transfers::Reads;

    ///
    /// A probe: draws `value` (0 to 127) into the samples in `mask` of one texel of the image bound
    /// to `target`, and replies 1, or 0 if it cannot draw there. `channel` is the format's
    /// [`probe_channel`](crate::probe_channel). Like every probe it leaves all other state and the
    /// error flags as they were.
    probe WriteSamples { target: Enum, channel: Enum, x: Int, y: Int, layer: Int, mask: Bits, value: Int } in MultisampleTextures -> Value, probes::TexelProbes;
    ///
    /// A probe: replies what a shader's `texelFetch` reads from the texture bound to `target`.
    probe FetchSample { target: Enum, channel: Enum, x: Int, y: Int, layer: Int, sample: Int } in MultisampleTextures -> Value, probes::TexelProbes;
    ///
    /// A probe: replies what one pixel of the bound `GL_RGBA8` renderbuffer resolves to.
    probe ResolvePixel { x: Int, y: Int } in MultisampleTextures -> Value, probes::TexelProbes;
    ///
    /// A probe: replies whether a shader compiles that reads a sampler for `target` with
    /// `texture()` if `filtered` is true, and otherwise with `texelFetch`.
    probe CompileSampler { target: Enum, filtered: Boolean } in MultisampleTextures -> Value, probes::TexelProbes;
    gl Enable { cap: Enum } in Base -> Nothing, pipeline::Settings;
    gl Disable { cap: Enum } in Base -> Nothing, pipeline::Settings;
    gl Scissor { x: Int, y: Int, width: Int, height: Int } in Base -> Nothing, pipeline::Settings;
    gl ColorMask { red: Boolean, green: Boolean, blue: Boolean, alpha: Boolean } in Base -> Nothing, pipeline::Settings;
    gl ColorMaski { buf: Unsigned, red: Boolean, green: Boolean, blue: Boolean, alpha: Boolean } in IndexedMasks -> Nothing, pipeline::Settings;
    gl DepthMask { flag: Boolean } in Base -> Nothing, pipeline::Settings;
    gl StencilMask { mask: Bits } in Base -> Nothing, pipeline::Settings;
    gl SampleMaski { mask_number: Unsigned, mask: Bits } in MultisampleTextures -> Nothing, pipeline::Settings;
    gl SampleCoverage { value: Float, invert: Boolean } in Base -> Nothing, pipeline::Settings;
    gl MinSampleShading { value: Float } in SampleShading -> Nothing, pipeline::Settings;
    gl DepthFunc { func: Enum } in Base -> Nothing, pipeline::Settings;
    gl StencilFunc { func: Enum, reference: Int, mask: Bits } in Base -> Nothing, pipeline::Settings;
    gl StencilOp { sfail: Enum, dpfail: Enum, dppass: Enum } in Base -> Nothing, pipeline::Settings;
    gl ClearColor { red: Float, green: Float, blue: Float, alpha: Float } in Base -> Nothing, pipeline::Settings;
    gl ClearDepthf { depth: Float } in FloatDepth -> Nothing, pipeline::Settings;
    gl ClearStencil { s: Int } in Base -> Nothing, pipeline::Settings;
    gl BeginConditionalRender { id: Unsigned, mode: Enum } in ConditionalRender -> Nothing, pipeline::Settings;
    gl EndConditionalRender in ConditionalRender -> Nothing, pipeline::Settings;
    gl IsEnabled { cap: Enum } in Base -> Value, pipeline::Settings;
    gl Clear { mask: Bits } in Base -> Nothing, clears::Clears;
    gl ClearBufferfv { buffer: Enum, drawbuffer: Int, value: Floats } in Base -> Nothing, clears::Clears;
    gl ClearBufferiv { buffer: Enum, drawbuffer: Int, value: Ints } in Base -> Nothing, clears::Clears;
    gl ClearBufferuiv { buffer: Enum, drawbuffer: Int, value: Unsigneds } in Base -> Nothing, clears::Clears;
    gl ClearBufferfi { buffer: Enum, drawbuffer: Int, depth: Float, stencil: Int } in Base -> Nothing, clears::Clears;
    ///
    /// `data` is the bytes of one texel. If they are all zero, a driver may be passed null.
    gl ClearTexImage { texture: Texture, level: Int, format: Enum, pixel_type: Enum, data: Unsigneds } in ClearTexture -> Nothing, clears::Clears;
    gl ClearTexSubImage { texture: Texture, level: Int, xoffset: Int, yoffset: Int, zoffset: Int, width: Int, height: Int, depth: Int, format: Enum, pixel_type: Enum, data: Unsigneds } in ClearTexture -> Nothing, clears::Clears;
    gl InvalidateFramebuffer { target: Enum, attachments: Enums } in InvalidateFramebuffer -> Nothing, clears::Clears;
    ///
    /// In C the rectangle comes after the attachments.
    gl InvalidateSubFramebuffer { target: Enum, x: Int, y: Int, width: Int, height: Int, attachments: Enums } in InvalidateFramebuffer -> Nothing, clears::Clears;
    gl InvalidateTexImage { texture: Texture, level: Int } in InvalidateTexture -> Nothing, clears::Clears;
    gl InvalidateTexSubImage { texture: Texture, level: Int, xoffset: Int, yoffset: Int, zoffset: Int, width: Int, height: Int, depth: Int } in InvalidateTexture -> Nothing, clears::Clears;
    gl CopyImageSubData { src_name: Image, src_target: Enum, src_level: Int, src_x: Int, src_y: Int, src_z: Int, dst_name: Image, dst_target: Enum, dst_level: Int, dst_x: Int, dst_y: Int, dst_z: Int, width: Int, height: Int, depth: Int } in CopyImage -> Nothing, copies::Copies;
    gl TextureView { texture: Texture, target: Enum, origtexture: Texture, internalformat: Enum, minlevel: Unsigned, numlevels: Unsigned, minlayer: Unsigned, numlayers: Unsigned } in TextureViews -> Nothing, copies::Copies;

    gl TexStorage2D { target: Enum, levels: Int, internalformat: Enum, width: Int, height: Int } in OrdinaryStorage -> Nothing, ordinary::Allocations;
    gl TexStorage3D { target: Enum, levels: Int, internalformat: Enum, width: Int, height: Int, depth: Int } in OrdinaryStorage -> Nothing, ordinary::Allocations;
    gl TextureStorage2D { texture: Texture, levels: Int, internalformat: Enum, width: Int, height: Int } in NamedOrdinaryStorage -> Nothing, ordinary::Allocations;
    gl TextureStorage3D { texture: Texture, levels: Int, internalformat: Enum, width: Int, height: Int, depth: Int } in NamedOrdinaryStorage -> Nothing, ordinary::Allocations;
    gl TexImage2D { target: Enum, level: Int, internalformat: Enum, width: Int, height: Int, border: Int, format: Enum, pixel_type: Enum } in Base -> Upload, ordinary::Allocations;
    gl TexImage3D { target: Enum, level: Int, internalformat: Enum, width: Int, height: Int, depth: Int, border: Int, format: Enum, pixel_type: Enum } in Base -> Upload, ordinary::Allocations;
    gl DrawBuffer { buf: Enum } in DesktopBuffers -> Nothing, framebuffers::Selecting;
    gl DrawBuffers { bufs: Enums } in Base -> Nothing, framebuffers::Selecting;
    gl ReadBuffer { src: Enum } in Base -> Nothing, framebuffers::Selecting;
    gl NamedFramebufferDrawBuffer { framebuffer: Framebuffer, buf: Enum } in DirectStateAccess -> Nothing, framebuffers::Selecting;
    gl NamedFramebufferDrawBuffers { framebuffer: Framebuffer, bufs: Enums } in DirectStateAccess -> Nothing, framebuffers::Selecting;
    gl NamedFramebufferReadBuffer { framebuffer: Framebuffer, src: Enum } in DirectStateAccess -> Nothing, framebuffers::Selecting;
    gl NamedFramebufferRenderbuffer { framebuffer: Framebuffer, attachment: Enum, renderbuffertarget: Enum, renderbuffer: Renderbuffer } in DirectStateAccess -> Nothing, framebuffers::Attaching;
    gl NamedFramebufferTexture { framebuffer: Framebuffer, attachment: Enum, texture: Texture, level: Int } in NamedLayeredAttachments -> Nothing, framebuffers::Attaching;
    gl NamedFramebufferTextureLayer { framebuffer: Framebuffer, attachment: Enum, texture: Texture, level: Int, layer: Int } in DirectStateAccess -> Nothing, framebuffers::Attaching;
    gl GetNamedFramebufferAttachmentParameteriv { framebuffer: Framebuffer, attachment: Enum, pname: Enum } in DirectStateAccess -> Output, framebuffers::AttachmentQueries;
    gl CheckNamedFramebufferStatus { framebuffer: Framebuffer, target: Enum } in DirectStateAccess -> Value, framebuffers::Status;
    gl FramebufferParameteri { target: Enum, pname: Enum, param: Int } in NoAttachments -> Nothing, framebuffers::Parameters;
    gl NamedFramebufferParameteri { framebuffer: Framebuffer, pname: Enum, param: Int } in NamedParameters -> Nothing, framebuffers::Parameters;
    gl GetFramebufferParameteriv { target: Enum, pname: Enum } in NoAttachments -> Output, framebuffers::ParameterQueries;
    gl GetNamedFramebufferParameteriv { framebuffer: Framebuffer, pname: Enum } in NamedParameters -> Output, framebuffers::ParameterQueries;
    gl BlitNamedFramebuffer { read_framebuffer: Framebuffer, draw_framebuffer: Framebuffer, src_x0: Int, src_y0: Int, src_x1: Int, src_y1: Int, dst_x0: Int, dst_y0: Int, dst_x1: Int, dst_y1: Int, mask: Bits, filter: Enum } in DirectStateAccess -> Nothing, transfers::Blits;
    gl CopyTexImage2D { target: Enum, level: Int, internalformat: Enum, x: Int, y: Int, width: Int, height: Int, border: Int } in Base -> Nothing, transfers::TextureCopies;
    gl CopyTexSubImage2D { target: Enum, level: Int, xoffset: Int, yoffset: Int, x: Int, y: Int, width: Int, height: Int } in Base -> Nothing, transfers::TextureCopies;
    gl CopyTexSubImage3D { target: Enum, level: Int, xoffset: Int, yoffset: Int, zoffset: Int, x: Int, y: Int, width: Int, height: Int } in Base -> Nothing, transfers::TextureCopies;
    gl CopyTextureSubImage2D { texture: Texture, level: Int, xoffset: Int, yoffset: Int, x: Int, y: Int, width: Int, height: Int } in DirectStateAccess -> Nothing, transfers::TextureCopies;
    gl CopyTextureSubImage3D { texture: Texture, level: Int, xoffset: Int, yoffset: Int, zoffset: Int, x: Int, y: Int, width: Int, height: Int } in DirectStateAccess -> Nothing, transfers::TextureCopies;
    ///
    /// In ES it makes samples that are resolved without a blit. On desktop GL it is the core call.
    gl RenderbufferStorageMultisampleEXT { target: Enum, samples: Int, internalformat: Enum, width: Int, height: Int } in SuffixedStorage -> Nothing, storage::Allocations;
    gl FramebufferTexture2DMultisampleEXT { target: Enum, attachment: Enum, textarget: Enum, texture: Texture, level: Int, samples: Int } in RenderToTexture -> Nothing, framebuffers::Attaching;

    gl GetFloatv { pname: Enum } in Base -> FloatOutput, device::StateQueries;
    gl GetBooleanv { pname: Enum } in Base -> BooleanOutput, device::StateQueries;
    gl GetInteger64v { pname: Enum } in WideQueries -> WideOutput, device::StateQueries;
    gl GetIntegeri_v { target: Enum, index: Unsigned } in Base -> Output, device::StateQueries;
    gl GetBooleani_v { target: Enum, index: Unsigned } in IndexedBooleans -> BooleanOutput, device::StateQueries;
    gl GetInteger64i_v { target: Enum, index: Unsigned } in WideQueries -> WideOutput, device::StateQueries;
    gl GetInternalformati64v { target: Enum, internalformat: Enum, pname: Enum, count: Int } in FormatQuery2 -> WideList, device::FormatQueries;
    gl GetTexLevelParameterfv { target: Enum, level: Int, pname: Enum } in LevelQuery -> FloatOutput, images::ImageQueries;
    gl GetTextureLevelParameterfv { texture: Texture, level: Int, pname: Enum } in DirectStateAccess -> FloatOutput, images::ImageQueries;
    gl GetTexParameterfv { target: Enum, pname: Enum } in Base -> FloatOutput, images::ImageQueries;
    gl GetTexParameterIiv { target: Enum, pname: Enum } in IntegerParameters -> Output, images::ImageQueries;
    gl GetTexParameterIuiv { target: Enum, pname: Enum } in IntegerParameters -> Output, images::ImageQueries;
    gl GetTextureParameterfv { texture: Texture, pname: Enum } in DirectStateAccess -> FloatOutput, images::ImageQueries;
    gl GetTextureParameterIiv { texture: Texture, pname: Enum } in DirectStateAccess -> Output, images::ImageQueries;
    gl GetTextureParameterIuiv { texture: Texture, pname: Enum } in DirectStateAccess -> Output, images::ImageQueries;
    gl TexParameterf { target: Enum, pname: Enum, param: Float } in Base -> Nothing, objects::Parameters;
    gl TexParameteriv { target: Enum, pname: Enum, params: Ints } in Base -> Nothing, objects::Parameters;
    gl TexParameterfv { target: Enum, pname: Enum, params: Floats } in Base -> Nothing, objects::Parameters;
    gl TexParameterIiv { target: Enum, pname: Enum, params: Ints } in IntegerParameters -> Nothing, objects::Parameters;
    gl TexParameterIuiv { target: Enum, pname: Enum, params: Unsigneds } in IntegerParameters -> Nothing, objects::Parameters;
    gl TextureParameterf { texture: Texture, pname: Enum, param: Float } in DirectStateAccess -> Nothing, objects::Parameters;
    gl TextureParameteriv { texture: Texture, pname: Enum, params: Ints } in DirectStateAccess -> Nothing, objects::Parameters;
    gl TextureParameterfv { texture: Texture, pname: Enum, params: Floats } in DirectStateAccess -> Nothing, objects::Parameters;
    gl TextureParameterIiv { texture: Texture, pname: Enum, params: Ints } in DirectStateAccess -> Nothing, objects::Parameters;
    gl TextureParameterIuiv { texture: Texture, pname: Enum, params: Unsigneds } in DirectStateAccess -> Nothing, objects::Parameters;
    ///
    /// A probe: draws a pattern into the first `layers` layers of an image, from its origin. Each of
    /// the first `samples` samples gets its own value, or with zero all of a pixel's get one.
    /// `docs/samples.md` defines the patterns and what the probes ask of the context.
    probe PaintSamples { name: Image, target: Enum, format: Enum, level: Int, width: Int, height: Int, layers: Int, samples: Int, seed: Unsigned } in Base -> Nothing, probes::Paints;
    ///
    /// A probe: replies every sample of an image. `way` is `GL_TEXTURE` for `texelFetch` or
    /// `GL_SHADER_IMAGE_LOAD`, in the shader `stage`, or `GL_READ_PIXELS`. The `format`
    /// `GL_STENCIL_INDEX8` reads the stencil of any image that has one.
    probe ReadSamples { name: Image, target: Enum, format: Enum, way: Enum, stage: Enum, level: Int, width: Int, height: Int, layers: Int, samples: Int } in Base -> Samples, probes::Reads;
    ///
    /// A probe: replies the width, height, layers and samples that a shader sees of a texture.
    probe MeasureTexture { texture: Texture, target: Enum, format: Enum, way: Enum, stage: Enum } in MultisampleTextures -> Samples, probes::Measures;
    ///
    /// A probe: draws one rectangle, with edges in sixteenths of a pixel, to the bound framebuffer
    /// under the current state. `color0` and `color1` are the formats that the outputs' patterns are
    /// for. A negative `layer` is none, and a negative `depth` or `alpha` is a pattern. `shading` is
    /// `GL_NONE`, `GL_SAMPLES` to use `gl_SampleID`, `GL_SAMPLE_SHADING` to use `gl_SampleMaskIn`,
    /// or `GL_SAMPLE_POSITION` to draw that. `mask` is `gl_SampleMask` unless it has every bit.
    probe DrawPattern { left: Int, bottom: Int, right: Int, top: Int, layer: Int, seed: Unsigned, color0: Enum, color1: Enum, depth: Float, alpha: Float, shading: Enum, mask: Bits, discards: Boolean } in Base -> Nothing, probes::Draws;
    ///
    /// A probe: stores a pattern to the samples in `mask`, or with `GL_SHADER_IMAGE_ATOMIC` for
    /// `way` adds one. The image unit is given one `layer`, or if that is negative all of them.
    probe StoreSamples { texture: Texture, target: Enum, format: Enum, way: Enum, stage: Enum, layer: Int, x: Int, y: Int, width: Int, height: Int, layers: Int, samples: Int, mask: Bits, seed: Unsigned } in MultisampleImages -> Nothing, probes::Stores;
    ///
    /// A probe: begins conditional rendering on an occlusion query that `passes` or does not.
    probe BeginCondition { passes: Boolean, mode: Enum } in ConditionalRender -> Nothing, probes::Conditions;
} }; }
