//! The calls that the model knows, with raw GL values so that every illegal call can be written.

mod display;
mod reply;
mod signature;

use gloracle_spec::Feature;

pub use reply::Reply;
use signature::Argument;
pub use signature::{Kind, Names, ObjectKind, Parameter, Returns, Words};

/// The Rust type and the [`Kind`] of each word in the table below.
#[rustfmt::skip]
macro_rules! kind {
    (type Int) => { i32 };
    (type Boolean) => { u8 };
    (type Textures) => { Names };
    (type Renderbuffers) => { Names };
    (type Framebuffers) => { Names };
    (type $other:ident) => { u32 };
    (Texture) => { Kind::Name(ObjectKind::Texture) };
    (Renderbuffer) => { Kind::Name(ObjectKind::Renderbuffer) };
    (Framebuffer) => { Kind::Name(ObjectKind::Framebuffer) };
    (Textures) => { Kind::Names(ObjectKind::Texture) };
    (Renderbuffers) => { Kind::Names(ObjectKind::Renderbuffer) };
    (Framebuffers) => { Kind::Names(ObjectKind::Framebuffer) };
    ($other:ident) => { Kind::$other };
}

macro_rules! commands {
    ($($(#[$doc:meta])* $prefix:ident $name:ident $({ $($field:ident: $kind:ident),* })? in $feature:ident -> $returns:expr;)*) => {
        /// One call with its arguments, named as in the specifications. Output buffers are left
        /// out: what a call writes to them is its [`Reply`].
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Command {
            $(
                #[doc = concat!("`", stringify!($prefix), stringify!($name), "`")]
                $(#[$doc])*
                $name $({ $(#[doc = concat!("`", stringify!($field), "`")] $field: kind!(type $kind)),* })?,
            )*
        }

        /// A [`Command`] without its arguments.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[non_exhaustive]
        pub enum Function {
            $(#[doc = concat!("`", stringify!($prefix), stringify!($name), "`")] $name,)*
        }

        impl Function {
            /// Every function.
            pub const ALL: &[Self] = &[$(Self::$name),*];

            /// The name in C and in traces.
            pub const fn name(self) -> &'static str {
                match self { $(Self::$name => concat!(stringify!($prefix), stringify!($name)),)* }
            }

            /// The input parameters, in order.
            #[doc(hidden)]
            pub const fn parameters(self) -> &'static [Parameter] {
                match self {
                    $(Self::$name => &[$($(Parameter { name: stringify!($field), kind: kind!($kind) }),*)?],)*
                }
            }

            /// What the function gives back, and how.
            #[doc(hidden)]
            pub const fn returns(self) -> Returns {
                use {ObjectKind::*, Returns::*};
                match self { $(Self::$name => $returns,)* }
            }

            /// What a dialect must have for the function to exist.
            #[inline]
            #[doc(hidden)]
            pub const fn needs(self) -> Feature {
                match self { $(Self::$name => Feature::$feature,)* }
            }
        }

        impl Command {
            /// The function that is called.
            #[inline]
            pub const fn function(&self) -> Function {
                match self { $(Self::$name { .. } => Function::$name,)* }
            }

            /// The arguments as 32-bit words. A list of names is its count and then the names.
            #[doc(hidden)]
            pub fn words(&self) -> Words {
                let mut words = Words::default();
                match self {
                    $(Self::$name $({ $($field),* })? => { $($($field.write(&mut words);)*)? })*
                }
                words
            }

            /// The reverse of [`Command::words`]; `None` if there are too few or too many.
            #[doc(hidden)]
            pub fn from_words(function: Function, mut words: &[u32]) -> Option<Self> {
                let command = match function {
                    $(Function::$name => Self::$name $({ $($field: Argument::read(&mut words)?),* })?,)*
                };
                words.is_empty().then_some(command)
            }
        }
    };
}

commands! {
    gl RenderbufferStorageMultisample { target: Enum, samples: Int, internalformat: Enum, width: Int, height: Int } in Base -> Nothing;
    gl RenderbufferStorage { target: Enum, internalformat: Enum, width: Int, height: Int } in Base -> Nothing;
    gl NamedRenderbufferStorageMultisample { renderbuffer: Renderbuffer, samples: Int, internalformat: Enum, width: Int, height: Int } in DirectStateAccess -> Nothing;
    gl NamedRenderbufferStorage { renderbuffer: Renderbuffer, internalformat: Enum, width: Int, height: Int } in DirectStateAccess -> Nothing;
    gl TexImage2DMultisample { target: Enum, samples: Int, internalformat: Enum, width: Int, height: Int, fixedsamplelocations: Boolean } in TexImage -> Nothing;
    gl TexImage3DMultisample { target: Enum, samples: Int, internalformat: Enum, width: Int, height: Int, depth: Int, fixedsamplelocations: Boolean } in TexImage -> Nothing;
    gl TexStorage2DMultisample { target: Enum, samples: Int, internalformat: Enum, width: Int, height: Int, fixedsamplelocations: Boolean } in TexStorage -> Nothing;
    gl TexStorage3DMultisample { target: Enum, samples: Int, internalformat: Enum, width: Int, height: Int, depth: Int, fixedsamplelocations: Boolean } in TexStorage3D -> Nothing;
    gl TextureStorage2DMultisample { texture: Texture, samples: Int, internalformat: Enum, width: Int, height: Int, fixedsamplelocations: Boolean } in NamedTexStorage -> Nothing;
    gl TextureStorage3DMultisample { texture: Texture, samples: Int, internalformat: Enum, width: Int, height: Int, depth: Int, fixedsamplelocations: Boolean } in NamedTexStorage -> Nothing;

    gl GenTextures { n: Int } in Base -> NewNames(Texture);
    gl GenRenderbuffers { n: Int } in Base -> NewNames(Renderbuffer);
    gl GenFramebuffers { n: Int } in Base -> NewNames(Framebuffer);
    gl CreateTextures { target: Enum, n: Int } in DirectStateAccess -> NewNames(Texture);
    gl CreateRenderbuffers { n: Int } in DirectStateAccess -> NewNames(Renderbuffer);
    gl CreateFramebuffers { n: Int } in DirectStateAccess -> NewNames(Framebuffer);
    gl DeleteTextures { textures: Textures } in Base -> Nothing;
    gl DeleteRenderbuffers { renderbuffers: Renderbuffers } in Base -> Nothing;
    gl DeleteFramebuffers { framebuffers: Framebuffers } in Base -> Nothing;
    gl IsTexture { texture: Texture } in Base -> Value;
    gl IsRenderbuffer { renderbuffer: Renderbuffer } in Base -> Value;
    gl IsFramebuffer { framebuffer: Framebuffer } in Base -> Value;
    gl ActiveTexture { texture: Enum } in Base -> Nothing;
    gl BindTexture { target: Enum, texture: Texture } in Base -> Nothing;
    gl BindRenderbuffer { target: Enum, renderbuffer: Renderbuffer } in Base -> Nothing;
    gl BindFramebuffer { target: Enum, framebuffer: Framebuffer } in Base -> Nothing;
    gl TexParameteri { target: Enum, pname: Enum, param: Int } in Base -> Nothing;
    gl TextureParameteri { texture: Texture, pname: Enum, param: Int } in DirectStateAccess -> Nothing;

    gl GetError in Base -> Value;
    gl GetString { name: Enum } in Base -> Text;
    gl GetIntegerv { pname: Enum } in Base -> Output;
    gl GetRenderbufferParameteriv { target: Enum, pname: Enum } in Base -> Output;
    gl GetNamedRenderbufferParameteriv { renderbuffer: Renderbuffer, pname: Enum } in DirectStateAccess -> Output;
    gl GetTexLevelParameteriv { target: Enum, level: Int, pname: Enum } in LevelQuery -> Output;
    gl GetTextureLevelParameteriv { texture: Texture, level: Int, pname: Enum } in DirectStateAccess -> Output;
    gl GetTexParameteriv { target: Enum, pname: Enum } in Base -> Output;
    gl GetTextureParameteriv { texture: Texture, pname: Enum } in DirectStateAccess -> Output;
    gl GetInternalformativ { target: Enum, internalformat: Enum, pname: Enum, count: Int } in FormatQuery -> List;
    gl GetMultisamplefv { pname: Enum, index: Unsigned } in MultisampleTextures -> Position;

    gl FramebufferRenderbuffer { target: Enum, attachment: Enum, renderbuffertarget: Enum, renderbuffer: Renderbuffer } in Base -> Nothing;
    gl FramebufferTexture2D { target: Enum, attachment: Enum, textarget: Enum, texture: Texture, level: Int } in Base -> Nothing;
    gl FramebufferTextureLayer { target: Enum, attachment: Enum, texture: Texture, level: Int, layer: Int } in Base -> Nothing;
    gl FramebufferTexture { target: Enum, attachment: Enum, texture: Texture, level: Int } in LayeredAttachments -> Nothing;
    gl GetFramebufferAttachmentParameteriv { target: Enum, attachment: Enum, pname: Enum } in Base -> Output;
    gl CheckFramebufferStatus { target: Enum } in Base -> Value;
    gl BlitFramebuffer { src_x0: Int, src_y0: Int, src_x1: Int, src_y1: Int, dst_x0: Int, dst_y0: Int, dst_x1: Int, dst_y1: Int, mask: Bits, filter: Enum } in Base -> Nothing;
    gl ReadPixels { x: Int, y: Int, width: Int, height: Int, format: Enum, pixel_type: Enum } in Base -> Pixels;

    ///
    /// A probe: draws `value` (0 to 127) into the samples in `mask` of one texel of the image bound
    /// to `target`, and replies 1, or 0 if it cannot draw there. `channel` is the format's
    /// [`probe_channel`](crate::probe_channel). Like every probe it leaves all other state and the
    /// error flags as they were.
    probe WriteSamples { target: Enum, channel: Enum, x: Int, y: Int, layer: Int, mask: Bits, value: Int } in MultisampleTextures -> Value;
    ///
    /// A probe: replies what a shader's `texelFetch` reads from the texture bound to `target`.
    probe FetchSample { target: Enum, channel: Enum, x: Int, y: Int, layer: Int, sample: Int } in MultisampleTextures -> Value;
    ///
    /// A probe: replies what one pixel of the bound `GL_RGBA8` renderbuffer resolves to.
    probe ResolvePixel { x: Int, y: Int } in MultisampleTextures -> Value;
    ///
    /// A probe: replies whether a shader compiles that reads a sampler for `target` with
    /// `texture()` if `filtered` is true, and otherwise with `texelFetch`.
    probe CompileSampler { target: Enum, filtered: Boolean } in MultisampleTextures -> Value;
}

impl Function {
    /// The function of this name, in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|function| function.name().eq_ignore_ascii_case(name))
    }

    /// Whether this is one of the probes, which stand for many GL calls and a shader.
    pub fn is_probe(self) -> bool {
        self.name().starts_with("probe")
    }
}
