//! The internal formats, one to a row.

use super::row::{Base, Encoding, Row, Size};
use super::support;
use crate::gl::*;

/// `ANGLE_rgbx_internal_format` is not in Khronos's registry, so this value is from its own text.
const RGBX8_ANGLE: u32 = 0x96BA;

macro_rules! formats {
    (@name $count:literal) => { stringify!($count) };
    (@name $name:ident) => { concat!("GL_", stringify!($name)) };
    (@size unsized) => { Size::Unsized };
    (@size compressed) => { Size::Compressed };
    (@size $bits:tt) => { Size::Bits(&$bits) };
    ($($name:tt, $base:ident, $encoding:ident, $size:tt, $support:ident;)*) => {
        &[$(Row {
            name: formats!(@name $name),
            value: $name,
            base: Base::$base,
            encoding: Encoding::$encoding,
            size: formats!(@size $size),
            support: support::$support,
        }),*]
    };
}

/// The columns: the enum, its base format, its encoding, the bits of each component of the base
/// format in order, and the entry of `support.rs` that says where it is renderable.
#[rustfmt::skip]
pub(super) static ROWS: &[Row] = formats! {
    // Base formats, and other formats without a size.
    RED,                        Red,            Unorm, unsized,           GL_OPTIONAL;
    RG,                         Rg,             Unorm, unsized,           GL_OPTIONAL;
    RGB,                        Rgb,            Unorm, unsized,           GL_OPTIONAL;
    RGBA,                       Rgba,           Unorm, unsized,           GL_OPTIONAL;
    DEPTH_COMPONENT,            Depth,          Unorm, unsized,           GL_OPTIONAL;
    DEPTH_STENCIL,              DepthStencil,   Unorm, unsized,           DEPTH_STENCIL;
    STENCIL_INDEX,              Stencil,        Uint,  unsized,           STENCIL_OTHER;
    SRGB,                       Rgb,            Srgb,  unsized,           NEVER;
    SRGB_ALPHA,                 Rgba,           Srgb,  unsized,           NEVER;
    RED_SNORM,                  Red,            Snorm, unsized,           SNORM_UNSIZED;
    RG_SNORM,                   Rg,             Snorm, unsized,           SNORM_UNSIZED;
    RGB_SNORM,                  Rgb,            Snorm, unsized,           SNORM_UNSIZED;
    RGBA_SNORM,                 Rgba,           Snorm, unsized,           SNORM_UNSIZED;

    // Unsigned normalized colour.
    R8,                         Red,            Unorm, [8],               ALWAYS;
    R16,                        Red,            Unorm, [16],              NORM16;
    RG8,                        Rg,             Unorm, [8, 8],            ALWAYS;
    RG16,                       Rg,             Unorm, [16, 16],          NORM16;
    R3_G3_B2,                   Rgb,            Unorm, [3, 3, 2],         GL_OPTIONAL;
    RGB4,                       Rgb,            Unorm, [4, 4, 4],         GL_OPTIONAL;
    RGB5,                       Rgb,            Unorm, [5, 5, 5],         GL_OPTIONAL;
    RGB565,                     Rgb,            Unorm, [5, 6, 5],         RGB565;
    RGB8,                       Rgb,            Unorm, [8, 8, 8],         RGB8;
    RGB10,                      Rgb,            Unorm, [10, 10, 10],      GL_OPTIONAL;
    RGB12,                      Rgb,            Unorm, [12, 12, 12],      GL_OPTIONAL;
    RGB16,                      Rgb,            Unorm, [16, 16, 16],      RGB16;
    RGBA2,                      Rgba,           Unorm, [2, 2, 2, 2],      GL_OPTIONAL;
    RGBA4,                      Rgba,           Unorm, [4, 4, 4, 4],      SMALL_RGBA;
    RGB5_A1,                    Rgba,           Unorm, [5, 5, 5, 1],      SMALL_RGBA;
    RGBA8,                      Rgba,           Unorm, [8, 8, 8, 8],      ALWAYS;
    RGB10_A2,                   Rgba,           Unorm, [10, 10, 10, 2],   ALWAYS;
    RGBA12,                     Rgba,           Unorm, [12, 12, 12, 12],  GL_OPTIONAL;
    RGBA16,                     Rgba,           Unorm, [16, 16, 16, 16],  NORM16;
    BGRA_EXT,                   Rgba,           Unorm, [8, 8, 8, 8],      BGRA;
    BGRA8_EXT,                  Rgba,           Unorm, [8, 8, 8, 8],      BGRA;
    RGBX8_ANGLE,                Rgb,            Unorm, [8, 8, 8],         RGBX8;

    // sRGB colour.
    SR8_EXT,                    Red,            Srgb,  [8],               NARROW_SRGB;
    SRG8_EXT,                   Rg,             Srgb,  [8, 8],            NARROW_SRGB;
    SRGB8,                      Rgb,            Srgb,  [8, 8, 8],         SRGB8;
    SRGB8_ALPHA8,               Rgba,           Srgb,  [8, 8, 8, 8],      ALWAYS;

    // Signed normalized colour.
    R8_SNORM,                   Red,            Snorm, [8],               SNORM8;
    RG8_SNORM,                  Rg,             Snorm, [8, 8],            SNORM8;
    RGB8_SNORM,                 Rgb,            Snorm, [8, 8, 8],         RGB8_SNORM;
    RGBA8_SNORM,                Rgba,           Snorm, [8, 8, 8, 8],      SNORM8;
    R16_SNORM,                  Red,            Snorm, [16],              SNORM16;
    RG16_SNORM,                 Rg,             Snorm, [16, 16],          SNORM16;
    RGB16_SNORM,                Rgb,            Snorm, [16, 16, 16],      RGB16_SNORM;
    RGBA16_SNORM,               Rgba,           Snorm, [16, 16, 16, 16],  SNORM16;

    // Floating-point colour.
    R16F,                       Red,            Float, [16],              HALF_FLOAT;
    RG16F,                      Rg,             Float, [16, 16],          HALF_FLOAT;
    RGB16F,                     Rgb,            Float, [16, 16, 16],      RGB16F;
    RGBA16F,                    Rgba,           Float, [16, 16, 16, 16],  HALF_FLOAT;
    R32F,                       Red,            Float, [32],              FLOAT;
    RG32F,                      Rg,             Float, [32, 32],          FLOAT;
    RGB32F,                     Rgb,            Float, [32, 32, 32],      RGB32F;
    RGBA32F,                    Rgba,           Float, [32, 32, 32, 32],  RGBA32F;
    R11F_G11F_B10F,             Rgb,            Float, [11, 11, 10],      PACKED_FLOAT;
    RGB9_E5,                    Rgb,            Float, [9, 9, 9],         RGB9_E5;

    // Integer colour.
    R8I,                        Red,            Int,   [8],               ALWAYS;
    R8UI,                       Red,            Uint,  [8],               ALWAYS;
    R16I,                       Red,            Int,   [16],              ALWAYS;
    R16UI,                      Red,            Uint,  [16],              ALWAYS;
    R32I,                       Red,            Int,   [32],              ALWAYS;
    R32UI,                      Red,            Uint,  [32],              ALWAYS;
    RG8I,                       Rg,             Int,   [8, 8],            ALWAYS;
    RG8UI,                      Rg,             Uint,  [8, 8],            ALWAYS;
    RG16I,                      Rg,             Int,   [16, 16],          ALWAYS;
    RG16UI,                     Rg,             Uint,  [16, 16],          ALWAYS;
    RG32I,                      Rg,             Int,   [32, 32],          ALWAYS;
    RG32UI,                     Rg,             Uint,  [32, 32],          ALWAYS;
    RGB8I,                      Rgb,            Int,   [8, 8, 8],         GL_OPTIONAL;
    RGB8UI,                     Rgb,            Uint,  [8, 8, 8],         GL_OPTIONAL;
    RGB16I,                     Rgb,            Int,   [16, 16, 16],      GL_OPTIONAL;
    RGB16UI,                    Rgb,            Uint,  [16, 16, 16],      GL_OPTIONAL;
    RGB32I,                     Rgb,            Int,   [32, 32, 32],      GL_OPTIONAL;
    RGB32UI,                    Rgb,            Uint,  [32, 32, 32],      GL_OPTIONAL;
    RGBA8I,                     Rgba,           Int,   [8, 8, 8, 8],      ALWAYS;
    RGBA8UI,                    Rgba,           Uint,  [8, 8, 8, 8],      ALWAYS;
    RGBA16I,                    Rgba,           Int,   [16, 16, 16, 16],  ALWAYS;
    RGBA16UI,                   Rgba,           Uint,  [16, 16, 16, 16],  ALWAYS;
    RGBA32I,                    Rgba,           Int,   [32, 32, 32, 32],  ALWAYS;
    RGBA32UI,                   Rgba,           Uint,  [32, 32, 32, 32],  ALWAYS;
    RGB10_A2UI,                 Rgba,           Uint,  [10, 10, 10, 2],   RGB10_A2UI;

    // Depth and stencil.
    DEPTH_COMPONENT16,          Depth,          Unorm, [16],              ALWAYS;
    DEPTH_COMPONENT24,          Depth,          Unorm, [24],              ALWAYS;
    DEPTH_COMPONENT32,          Depth,          Unorm, [32],              DEPTH32;
    DEPTH_COMPONENT32F,         Depth,          Float, [32],              ALWAYS;
    DEPTH_COMPONENT32F_NV,      Depth,          Float, [32],              DEPTH_NV;
    DEPTH24_STENCIL8,           DepthStencil,   Unorm, [24, 8],           ALWAYS;
    DEPTH32F_STENCIL8,          DepthStencil,   Float, [32, 8],           ALWAYS;
    DEPTH32F_STENCIL8_NV,       DepthStencil,   Float, [32, 8],           DEPTH_NV;
    STENCIL_INDEX1,             Stencil,        Uint,  [1],               STENCIL1;
    STENCIL_INDEX4,             Stencil,        Uint,  [4],               STENCIL4;
    STENCIL_INDEX8,             Stencil,        Uint,  [8],               STENCIL8;
    STENCIL_INDEX16,            Stencil,        Uint,  [16],              STENCIL_OTHER;

    // The compatibility profile: the component counts of GL 1.0, alpha, luminance and intensity.
    1,                          Luminance,      Unorm, unsized,           COUNT_1_2;
    2,                          LuminanceAlpha, Unorm, unsized,           COUNT_1_2;
    3,                          Rgb,            Unorm, unsized,           COUNT_3_4;
    4,                          Rgba,           Unorm, unsized,           COUNT_3_4;
    ALPHA,                      Alpha,          Unorm, unsized,           ALPHA;
    ALPHA4,                     Alpha,          Unorm, [4],               ALPHA;
    ALPHA8,                     Alpha,          Unorm, [8],               ALPHA8;
    ALPHA12,                    Alpha,          Unorm, [12],              ALPHA;
    ALPHA16,                    Alpha,          Unorm, [16],              ALPHA;
    LUMINANCE,                  Luminance,      Unorm, unsized,           LUMINANCE;
    LUMINANCE4,                 Luminance,      Unorm, [4],               LUMINANCE;
    LUMINANCE8,                 Luminance,      Unorm, [8],               LUMINANCE;
    LUMINANCE12,                Luminance,      Unorm, [12],              LUMINANCE;
    LUMINANCE16,                Luminance,      Unorm, [16],              LUMINANCE;
    LUMINANCE_ALPHA,            LuminanceAlpha, Unorm, unsized,           LUMINANCE;
    LUMINANCE4_ALPHA4,          LuminanceAlpha, Unorm, [4, 4],            LUMINANCE;
    LUMINANCE6_ALPHA2,          LuminanceAlpha, Unorm, [6, 2],            LUMINANCE;
    LUMINANCE8_ALPHA8,          LuminanceAlpha, Unorm, [8, 8],            LUMINANCE;
    LUMINANCE12_ALPHA4,         LuminanceAlpha, Unorm, [12, 4],           LUMINANCE;
    LUMINANCE12_ALPHA12,        LuminanceAlpha, Unorm, [12, 12],          LUMINANCE;
    LUMINANCE16_ALPHA16,        LuminanceAlpha, Unorm, [16, 16],          LUMINANCE;
    INTENSITY,                  Intensity,      Unorm, unsized,           LUMINANCE;
    INTENSITY4,                 Intensity,      Unorm, [4],               LUMINANCE;
    INTENSITY8,                 Intensity,      Unorm, [8],               LUMINANCE;
    INTENSITY12,                Intensity,      Unorm, [12],              LUMINANCE;
    INTENSITY16,                Intensity,      Unorm, [16],              LUMINANCE;
    SLUMINANCE,                 Luminance,      Srgb,  unsized,           LUMINANCE;
    SLUMINANCE8,                Luminance,      Srgb,  [8],               LUMINANCE;
    SLUMINANCE_ALPHA,           LuminanceAlpha, Srgb,  unsized,           LUMINANCE;
    SLUMINANCE8_ALPHA8,         LuminanceAlpha, Srgb,  [8, 8],            LUMINANCE;

    // ARB_texture_float.
    ALPHA16F_ARB,               Alpha,          Float, [16],              ALPHA_FLOAT;
    ALPHA32F_ARB,               Alpha,          Float, [32],              ALPHA_FLOAT;
    LUMINANCE16F_ARB,           Luminance,      Float, [16],              LUMINANCE_FLOAT;
    LUMINANCE32F_ARB,           Luminance,      Float, [32],              LUMINANCE_FLOAT;
    LUMINANCE_ALPHA16F_ARB,     LuminanceAlpha, Float, [16, 16],          LUMINANCE_FLOAT;
    LUMINANCE_ALPHA32F_ARB,     LuminanceAlpha, Float, [32, 32],          LUMINANCE_FLOAT;
    INTENSITY16F_ARB,           Intensity,      Float, [16],              LUMINANCE_FLOAT;
    INTENSITY32F_ARB,           Intensity,      Float, [32],              LUMINANCE_FLOAT;

    // EXT_texture_integer.
    ALPHA8I_EXT,                Alpha,          Int,   [8],               ALPHA_INTEGER;
    ALPHA8UI_EXT,               Alpha,          Uint,  [8],               ALPHA_INTEGER;
    ALPHA16I_EXT,               Alpha,          Int,   [16],              ALPHA_INTEGER;
    ALPHA16UI_EXT,              Alpha,          Uint,  [16],              ALPHA_INTEGER;
    ALPHA32I_EXT,               Alpha,          Int,   [32],              ALPHA_INTEGER;
    ALPHA32UI_EXT,              Alpha,          Uint,  [32],              ALPHA_INTEGER;
    LUMINANCE8I_EXT,            Luminance,      Int,   [8],               LUMINANCE_INTEGER;
    LUMINANCE8UI_EXT,           Luminance,      Uint,  [8],               LUMINANCE_INTEGER;
    LUMINANCE16I_EXT,           Luminance,      Int,   [16],              LUMINANCE_INTEGER;
    LUMINANCE16UI_EXT,          Luminance,      Uint,  [16],              LUMINANCE_INTEGER;
    LUMINANCE32I_EXT,           Luminance,      Int,   [32],              LUMINANCE_INTEGER;
    LUMINANCE32UI_EXT,          Luminance,      Uint,  [32],              LUMINANCE_INTEGER;
    LUMINANCE_ALPHA8I_EXT,      LuminanceAlpha, Int,   [8, 8],            LUMINANCE_INTEGER;
    LUMINANCE_ALPHA8UI_EXT,     LuminanceAlpha, Uint,  [8, 8],            LUMINANCE_INTEGER;
    LUMINANCE_ALPHA16I_EXT,     LuminanceAlpha, Int,   [16, 16],          LUMINANCE_INTEGER;
    LUMINANCE_ALPHA16UI_EXT,    LuminanceAlpha, Uint,  [16, 16],          LUMINANCE_INTEGER;
    LUMINANCE_ALPHA32I_EXT,     LuminanceAlpha, Int,   [32, 32],          LUMINANCE_INTEGER;
    LUMINANCE_ALPHA32UI_EXT,    LuminanceAlpha, Uint,  [32, 32],          LUMINANCE_INTEGER;
    INTENSITY8I_EXT,            Intensity,      Int,   [8],               LUMINANCE_INTEGER;
    INTENSITY8UI_EXT,           Intensity,      Uint,  [8],               LUMINANCE_INTEGER;
    INTENSITY16I_EXT,           Intensity,      Int,   [16],              LUMINANCE_INTEGER;
    INTENSITY16UI_EXT,          Intensity,      Uint,  [16],              LUMINANCE_INTEGER;
    INTENSITY32I_EXT,           Intensity,      Int,   [32],              LUMINANCE_INTEGER;
    INTENSITY32UI_EXT,          Intensity,      Uint,  [32],              LUMINANCE_INTEGER;

    // EXT_texture_snorm.
    ALPHA_SNORM,                Alpha,          Snorm, unsized,           LEGACY_SNORM;
    ALPHA8_SNORM,               Alpha,          Snorm, [8],               LEGACY_SNORM;
    ALPHA16_SNORM,              Alpha,          Snorm, [16],              LEGACY_SNORM;
    LUMINANCE_SNORM,            Luminance,      Snorm, unsized,           LEGACY_SNORM;
    LUMINANCE8_SNORM,           Luminance,      Snorm, [8],               LEGACY_SNORM;
    LUMINANCE16_SNORM,          Luminance,      Snorm, [16],              LEGACY_SNORM;
    LUMINANCE_ALPHA_SNORM,      LuminanceAlpha, Snorm, unsized,           LEGACY_SNORM;
    LUMINANCE8_ALPHA8_SNORM,    LuminanceAlpha, Snorm, [8, 8],            LEGACY_SNORM;
    LUMINANCE16_ALPHA16_SNORM,  LuminanceAlpha, Snorm, [16, 16],          LEGACY_SNORM;
    INTENSITY_SNORM,            Intensity,      Snorm, unsized,           LEGACY_SNORM;
    INTENSITY8_SNORM,           Intensity,      Snorm, [8],               LEGACY_SNORM;
    INTENSITY16_SNORM,          Intensity,      Snorm, [16],              LEGACY_SNORM;

    // Generic compressed formats.
    COMPRESSED_RED,                             Red,            Unorm, compressed,        NEVER;
    COMPRESSED_RG,                              Rg,             Unorm, compressed,        NEVER;
    COMPRESSED_RGB,                             Rgb,            Unorm, compressed,        NEVER;
    COMPRESSED_RGBA,                            Rgba,           Unorm, compressed,        NEVER;
    COMPRESSED_ALPHA,                           Alpha,          Unorm, compressed,        NEVER;
    COMPRESSED_LUMINANCE,                       Luminance,      Unorm, compressed,        NEVER;
    COMPRESSED_LUMINANCE_ALPHA,                 LuminanceAlpha, Unorm, compressed,        NEVER;
    COMPRESSED_INTENSITY,                       Intensity,      Unorm, compressed,        NEVER;
    COMPRESSED_SRGB,                            Rgb,            Srgb,  compressed,        NEVER;
    COMPRESSED_SRGB_ALPHA,                      Rgba,           Srgb,  compressed,        NEVER;
    COMPRESSED_SLUMINANCE,                      Luminance,      Srgb,  compressed,        NEVER;
    COMPRESSED_SLUMINANCE_ALPHA,                LuminanceAlpha, Srgb,  compressed,        NEVER;

    // Specific compressed formats. ASTC has no rows: like any enum without one, it is refused.
    COMPRESSED_RED_RGTC1,                       Red,            Unorm, compressed,        NEVER;
    COMPRESSED_SIGNED_RED_RGTC1,                Red,            Snorm, compressed,        NEVER;
    COMPRESSED_RG_RGTC2,                        Rg,             Unorm, compressed,        NEVER;
    COMPRESSED_SIGNED_RG_RGTC2,                 Rg,             Snorm, compressed,        NEVER;
    COMPRESSED_RGBA_BPTC_UNORM,                 Rgba,           Unorm, compressed,        NEVER;
    COMPRESSED_SRGB_ALPHA_BPTC_UNORM,           Rgba,           Srgb,  compressed,        NEVER;
    COMPRESSED_RGB_BPTC_SIGNED_FLOAT,           Rgb,            Float, compressed,        NEVER;
    COMPRESSED_RGB_BPTC_UNSIGNED_FLOAT,         Rgb,            Float, compressed,        NEVER;
    COMPRESSED_RGB8_ETC2,                       Rgb,            Unorm, compressed,        NEVER;
    COMPRESSED_SRGB8_ETC2,                      Rgb,            Srgb,  compressed,        NEVER;
    COMPRESSED_RGB8_PUNCHTHROUGH_ALPHA1_ETC2,   Rgba,           Unorm, compressed,        NEVER;
    COMPRESSED_SRGB8_PUNCHTHROUGH_ALPHA1_ETC2,  Rgba,           Srgb,  compressed,        NEVER;
    COMPRESSED_RGBA8_ETC2_EAC,                  Rgba,           Unorm, compressed,        NEVER;
    COMPRESSED_SRGB8_ALPHA8_ETC2_EAC,           Rgba,           Srgb,  compressed,        NEVER;
    COMPRESSED_R11_EAC,                         Red,            Unorm, compressed,        NEVER;
    COMPRESSED_SIGNED_R11_EAC,                  Red,            Snorm, compressed,        NEVER;
    COMPRESSED_RG11_EAC,                        Rg,             Unorm, compressed,        NEVER;
    COMPRESSED_SIGNED_RG11_EAC,                 Rg,             Snorm, compressed,        NEVER;
    COMPRESSED_RGB_S3TC_DXT1_EXT,               Rgb,            Unorm, compressed,        NEVER;
    COMPRESSED_RGBA_S3TC_DXT1_EXT,              Rgba,           Unorm, compressed,        NEVER;
    COMPRESSED_RGBA_S3TC_DXT3_EXT,              Rgba,           Unorm, compressed,        NEVER;
    COMPRESSED_RGBA_S3TC_DXT5_EXT,              Rgba,           Unorm, compressed,        NEVER;
};
