//! What a contents case can vary.

use std::fmt;

use gloracle_model::{Encoding, Layout};
use gloracle_spec::{Format, gl};

use crate::suite::formats::format_label;

macro_rules! factors {
    ($($(#[$doc:meta])* $factor:ident { $($(#[$note:meta])* $value:ident $name:literal,)* })*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub(super) enum $factor { $($(#[$note])* $value,)* }

        #[allow(dead_code, reason = "a factor that follows from others is in no name")]
        impl $factor {
            pub(super) const ALL: &[Self] = &[$(Self::$value),*];

            fn name(self) -> &'static str {
                match self { $(Self::$value => $name,)* }
            }
        }
    )*};
}

factors! {
    Operation {
        Draw "draw", Clear "clear", ClearBuffer "clear_buffer", ClearTexture "clear_texture",
        Invalidate "invalidate", Respecify "respecify", Allocate "allocate", Blit "blit",
        Replicate "replicate", Resolve "resolve", ScaledResolve "scaled_resolve", Copy "copy",
        Store "store", Atomic "atomic", Read "read",
    }
    /// How an operation is done.
    Manner {
        Whole "whole", Part "part", TwoBuffers "two_buffers", Layered "layered",
        DepthOnly "depth_only", StencilOnly "stencil_only",
        Edges "edges", SampleId "sample_id", MaskIn "mask_in", Positions "positions",
        ShaderMask "shader_mask", Discard "discard", FragDepth "frag_depth",
        Shifted "shifted", FlippedX "flipped_x", FlippedY "flipped_y", Clipped "clipped",
        Converted "converted", SameImage "same_image",
        Texture "texture", Array "array", Cube "cube", Level "level",
        Grown "grown", Shrunk "shrunk", OneLayer "one_layer", Swizzled "swizzled",
        Vertex "vertex", Geometry "geometry", TessControl "tess_control",
        TessEvaluation "tess_evaluation", Compute "compute",
        Load "load", LoadVertex "load_vertex", LoadCompute "load_compute",
    }
    /// The conditions come first, as they must be begun before any other state is set.
    State {
        Plain "plain", ConditionFailed "condition_failed", ConditionPassed "condition_passed",
        /// The box is beside the image.
        ScissorAway "scissor_away", Scissor "scissor", ColorMask "color_mask", DepthMask "depth_mask", StencilMask "stencil_mask",
        SampleMask "sample_mask", NoCoverage "no_coverage", HalfCoverage "half_coverage",
        MaskedCoverage "masked_coverage", AlphaToCoverage "alpha_to_coverage", AlphaToOne "alpha_to_one",
        NoMultisample "no_multisample", SampleShading "sample_shading", DepthTest "depth_test",
        StencilTest "stencil_test", Srgb "srgb", RasterizerDiscard "rasterizer_discard",
        /// Every value is set, and no switch is on.
        Dormant "dormant",
    }
    Kind {
        Renderbuffer "renderbuffer", Texture "texture", Immutable "immutable", Array "array",
        ImmutableArray "immutable_array", LayerView "layer_view", ArrayView "array_view",
        FormatView "format_view",
    }
    Layer { First "first", Middle "middle", Last "last", }
    /// The samples that are asked for.
    Count { Most "most", Two "2", Three "3", One "1", }
    /// The cheapest come first. The larger ones cross a tile of 64 pixels, or cover one.
    Size { Odd "7x5", Even "8x8", Pixel "1x1", Wide "67x5", Tall "5x66", Tile "70x67", }
    Class { Fixed "fixed", Float "float", Integer "integer", Depth "depth", Stencil "stencil", }
}

/// One format for each class, and then one for each size of sample and each way to store it.
pub(super) const FORMATS: [u32; 21] = [
    gl::RGBA8,
    gl::RGBA16F,
    gl::RGBA8UI,
    gl::DEPTH_COMPONENT16,
    gl::DEPTH24_STENCIL8,
    gl::SRGB8_ALPHA8,
    gl::R8,
    gl::RG16,
    gl::RGB565,
    gl::RGB8,
    gl::RGB10_A2,
    gl::RGBA8_SNORM,
    gl::RGBA32F,
    gl::R11F_G11F_B10F,
    gl::R32I,
    gl::R32UI,
    gl::RG16I,
    gl::DEPTH_COMPONENT24,
    gl::DEPTH_COMPONENT32F,
    gl::DEPTH32F_STENCIL8,
    gl::STENCIL_INDEX8,
];

impl Class {
    pub(super) fn of(format: u32) -> Self {
        match Layout::of(format).map(|it| (it.color, it.channels)) {
            Some((false, [_, Encoding::Absent, ..])) => Self::Depth,
            Some((false, _)) => Self::Stencil,
            Some((_, [Encoding::Float(_), ..])) => Self::Float,
            Some((_, [Encoding::Int(_) | Encoding::Uint(_), ..])) => Self::Integer,
            _ => Self::Fixed,
        }
    }

    pub(super) fn is_color(self) -> bool {
        self <= Self::Integer
    }
}

impl Operation {
    pub(super) fn manners(self) -> &'static [Manner] {
        use Manner::*;
        match self {
            Self::Draw => &[
                Whole, Part, Edges, SampleId, MaskIn, Positions, ShaderMask, Discard, FragDepth,
                TwoBuffers, Layered,
            ],
            Self::Clear | Self::ClearBuffer => {
                &[Whole, TwoBuffers, Layered, DepthOnly, StencilOnly]
            }
            Self::ClearTexture => &[Whole, Part, OneLayer],
            Self::Invalidate => &[Whole, Part, DepthOnly, StencilOnly, Texture],
            Self::Respecify => &[Whole, Grown, Shrunk, Converted],
            Self::Allocate => &[Whole, Part, Grown, Texture, Array, Cube],
            Self::Blit => &[
                Whole,
                Part,
                Shifted,
                FlippedX,
                FlippedY,
                Clipped,
                Converted,
                TwoBuffers,
                Layered,
                DepthOnly,
                StencilOnly,
                SameImage,
            ],
            Self::Replicate => &[
                Whole,
                Shifted,
                FlippedX,
                FlippedY,
                Converted,
                TwoBuffers,
                DepthOnly,
                StencilOnly,
                Array,
                Level,
            ],
            Self::Resolve => &[
                Whole,
                Part,
                Shifted,
                FlippedX,
                FlippedY,
                Clipped,
                Converted,
                TwoBuffers,
                Layered,
                DepthOnly,
                StencilOnly,
                Texture,
                Array,
                Cube,
                Level,
            ],
            Self::ScaledResolve => &[Grown, Shrunk],
            Self::Copy => &[Whole, Shifted, Converted, SameImage, Layered],
            Self::Store => &[Whole, Part, OneLayer, Vertex, Compute],
            Self::Atomic => &[Whole, OneLayer, Compute],
            Self::Read => &[
                Vertex,
                Geometry,
                TessControl,
                TessEvaluation,
                Compute,
                Swizzled,
                Load,
                LoadVertex,
                LoadCompute,
            ],
        }
    }
}

impl State {
    pub(super) fn is_condition(self) -> bool {
        matches!(self, Self::ConditionFailed | Self::ConditionPassed)
    }

    pub(super) fn needs_depth_stencil(self) -> bool {
        matches!(self, Self::DepthMask | Self::StencilMask | Self::DepthTest | Self::StencilTest)
    }
}

impl Kind {
    pub(super) fn is_array(self) -> bool {
        matches!(self, Self::Array | Self::ImmutableArray | Self::ArrayView)
    }
}

/// An integer format of the same size of texel, which views and copies can take for this one.
pub(super) fn twin_format(format: u32) -> Option<u32> {
    let bits: u32 =
        Layout::of(format).filter(|it| it.color)?.channels.iter().map(|it| it.bits()).sum();
    Some(match (format, bits) {
        (gl::R32UI, _) => gl::RGBA8UI,
        (_, 8) => gl::R8UI,
        (_, 32) => gl::R32UI,
        (_, 64) => gl::RG32UI,
        (_, 128) => gl::RGBA32UI,
        _ => return None,
    })
}

/// One value of each factor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Scenario {
    pub(super) operation: Operation,
    pub(super) manner: Manner,
    pub(super) state: State,
    pub(super) format: u32,
    pub(super) kind: Kind,
    pub(super) layer: Layer,
    pub(super) count: Count,
    pub(super) size: Size,
}

impl Scenario {
    /// A number that follows from the factors, for the details that are none: boxes and values.
    pub(super) fn salt(&self) -> u32 {
        let values = [
            self.manner as u32,
            self.state as u32,
            self.format,
            self.kind as u32,
            self.count as u32,
            self.size as u32,
        ];
        values
            .iter()
            .fold(self.operation as u32, |salt, value| salt.wrapping_mul(31).wrapping_add(*value))
            % 65_521
    }
}

impl fmt::Display for Scenario {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let format = Format::of(self.format).map(format_label).unwrap_or_default();
        write!(
            out,
            "{}.{}.{}.{format}.{}",
            self.operation.name(),
            self.manner.name(),
            self.state.name(),
            self.kind.name()
        )?;
        if self.kind.is_array() || self.kind == Kind::LayerView {
            write!(out, "_{}", self.layer.name())?;
        }
        write!(out, ".{}_samples.{}", self.count.name(), self.size.name())
    }
}
