//! Where each kind of format is renderable. `docs/internal-formats.md` gives the sources.

use crate::rulebook::{Books, COMPAT, CORE, DESKTOP, ES, EVERY_BOOK, GL, GLES, PAGES, WEBGL};
use crate::{Dialect, Extension};

/// The kind of image that a storage call makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Usage {
    /// A renderbuffer, multisample or not.
    Renderbuffer,
    /// A multisample texture.
    Texture,
}

/// What the documents say about a format as the `internalformat` of a storage call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Support {
    /// Not colour-, depth- or stencil-renderable: the call must fail.
    Refused,
    /// The texts have two readings: accepting and refusing are both right.
    Disputed,
    /// The call must accept the enum, but the format is not a required one.
    Renderable,
    /// A required format: framebuffer-complete, with at least its nominal bits and exactly its type.
    Required,
}

/// The support in some rulebooks, given all of some extensions.
pub(super) struct Clause {
    books: Books,
    extensions: &'static [Extension],
    renderbuffer: Support,
    texture: Support,
}

/// The first clause that applies decides. If none does, the format is refused.
pub(super) fn decide(clauses: &[Clause], dialect: Dialect, usage: Usage) -> Support {
    let applies = |clause: &&Clause| {
        clause.books.contains(dialect.rulebook())
            && clause.extensions.iter().all(|&extension| dialect.has(extension))
    };
    clauses.iter().find(applies).map_or(Support::Refused, |clause| match usage {
        Usage::Renderbuffer => clause.renderbuffer,
        Usage::Texture => clause.texture,
    })
}

/// The rulebooks with the deprecated features, which GL 3.0 marks but still has.
const LEGACY: Books = COMPAT.and(CORE.through(30));

macro_rules! clauses {
    ($($name:ident {
        $($books:expr, [$($extension:ident),*] => $renderbuffer:ident, $texture:ident;)*
    })*) => {
        $(pub(super) const $name: &[Clause] = &[$(Clause {
            books: $books,
            extensions: &[$(Extension::$extension),*],
            renderbuffer: Support::$renderbuffer,
            texture: Support::$texture,
        }),*];)*
    };
}

// Each line reads: rulebooks, [extensions] => as a renderbuffer, as a multisample texture.
clauses! {
    NEVER {}
    ALWAYS {
        EVERY_BOOK, [] => Required, Required;
    }
    GL_OPTIONAL {
        DESKTOP, [] => Renderable, Renderable;
    }

    // Unsigned normalized colour.
    RGB8 {
        DESKTOP, [] => Renderable, Renderable;
        ES, [] => Required, Required;
    }
    SMALL_RGBA {
        GL.since(42).and(ES), [] => Required, Required;
        DESKTOP, [] => Renderable, Renderable;
    }
    RGB565 {
        GL.since(42).and(ES), [] => Required, Required;
        // The extension got the format only in its revision of 2012, under the same name.
        GL, [ARB_ES2_compatibility] => Disputed, Disputed;
        // GL 4.1 lacks the format, which the extension calls an oversight.
        GL.since(41), [] => Disputed, Disputed;
    }
    NORM16 {
        DESKTOP, [] => Required, Required;
        ES, [EXT_texture_norm16] => Required, Required;
    }
    RGB16 {
        DESKTOP, [] => Renderable, Renderable;
        // The extension gives it to TexStorage2DMultisample, yet does not mark it colour-renderable.
        ES, [EXT_texture_norm16] => Refused, Disputed;
    }
    BGRA {
        // Renderable only from revisions 1.3 (BGRA_EXT) and 1.4 (BGRA8_EXT), under the same name.
        ES, [EXT_texture_format_BGRA8888] => Disputed, Disputed;
    }
    RGBX8 {
        // The extension blits and reads such framebuffers, but names no call that makes the image.
        ES, [ANGLE_rgbx_internal_format] => Disputed, Disputed;
    }

    // Signed normalized colour. EXT_texture_snorm gives its formats base formats of their own, which
    // no list calls colour-renderable, and leaves rendering to the implementation.
    SNORM8 {
        DESKTOP.since(31), [] => Renderable, Renderable;
        GL, [EXT_texture_snorm] => Disputed, Disputed;
        ES, [EXT_render_snorm] => Required, Required;
    }
    RGB8_SNORM {
        DESKTOP.since(31), [] => Renderable, Renderable;
        GL, [EXT_texture_snorm] => Disputed, Disputed;
    }
    SNORM16 {
        DESKTOP.since(31), [] => Renderable, Renderable;
        GL, [EXT_texture_snorm] => Disputed, Disputed;
        ES, [EXT_texture_norm16, EXT_render_snorm] => Required, Required;
        // As for RGB16.
        ES, [EXT_texture_norm16] => Refused, Disputed;
    }
    RGB16_SNORM {
        DESKTOP.since(31), [] => Renderable, Renderable;
        GL, [EXT_texture_snorm] => Disputed, Disputed;
        // As for RGB16.
        ES, [EXT_texture_norm16] => Refused, Disputed;
    }
    SNORM_UNSIZED {
        GL, [EXT_texture_snorm] => Disputed, Disputed;
    }

    // Floating-point and integer colour.
    FLOAT {
        DESKTOP.and(ES.since(32)), [] => Required, Required;
        ES, [EXT_color_buffer_float] => Required, Required;
    }
    HALF_FLOAT {
        DESKTOP.and(ES.since(32)), [] => Required, Required;
        ES, [EXT_color_buffer_float] => Required, Required;
        // Written for ES 2.0, it makes them colour-renderable in a table of renderbuffer formats.
        ES, [EXT_color_buffer_half_float] => Renderable, Disputed;
    }
    RGB16F {
        DESKTOP, [] => Renderable, Renderable;
        // As for HALF_FLOAT. WebGL 2 leaves this format out of the extension.
        GLES, [EXT_color_buffer_half_float] => Renderable, Disputed;
    }
    RGBA32F {
        DESKTOP.and(ES.since(32)), [] => Required, Required;
        ES, [EXT_color_buffer_float] => Required, Required;
        // The extension calls it colour-renderable, but gives it only to TexImage2D.
        ES, [CHROMIUM_color_buffer_float_rgba] => Disputed, Disputed;
    }
    RGB32F {
        DESKTOP, [] => Renderable, Renderable;
        // As for RGBA32F.
        ES, [CHROMIUM_color_buffer_float_rgb] => Disputed, Disputed;
    }
    PACKED_FLOAT {
        DESKTOP.and(ES.since(32)), [] => Required, Required;
        ES, [EXT_color_buffer_float] => Required, Required;
        ES, [APPLE_color_buffer_packed_float] => Disputed, Refused;
    }
    SRGB8 {
        DESKTOP, [] => Renderable, Renderable;
        ES, [NV_sRGB_formats] => Disputed, Refused;
    }
    NARROW_SRGB {
        ES, [QCOM_render_sRGB_R8_RG8] => Disputed, Disputed;
    }
    RGB9_E5 {
        // Colour-renderable by its base format, which the change log of GL 4.3 calls an error.
        DESKTOP.through(42), [] => Disputed, Disputed;
        // The extension gives it to RenderbufferStorageEXT; the specification's table refuses it.
        GL, [EXT_texture_shared_exponent] => Disputed, Disputed;
        ES, [QCOM_render_shared_exponent] => Required, Required;
        ES, [WEBGL_render_shared_exponent] => Required, Required;
        ES, [APPLE_color_buffer_packed_float] => Disputed, Refused;
    }
    RGB10_A2UI {
        GL.since(33).and(ES), [] => Required, Required;
        GL, [ARB_texture_rgb10_a2ui] => Required, Required;
    }

    // Depth and stencil.
    DEPTH_STENCIL {
        DESKTOP, [] => Renderable, Renderable;
        // Kept from WebGL 1, for renderbuffers without samples.
        WEBGL, [] => Renderable, Refused;
    }
    DEPTH32 {
        DESKTOP, [] => Renderable, Renderable;
        // The extension is older than multisample textures and speaks only of renderbuffers.
        ES, [OES_depth32] => Renderable, Disputed;
    }
    DEPTH_NV {
        GL, [NV_depth_buffer_float] => Renderable, Renderable;
    }
    STENCIL8 {
        GL.since(44).and(ES.since(32)), [] => Required, Required;
        GL.since(43), [ARB_texture_stencil8] => Required, Required;
        // Before GL 4.3 no framebuffer with a stencil-only attachment has to be complete.
        GL, [ARB_texture_stencil8] => Renderable, Renderable;
        ES, [OES_texture_stencil8] => Required, Required;
        // Multisample textures take any stencil-renderable format, yet the two extensions list this
        // one as new to those very calls.
        GL.since(43).and(ES), [] => Required, Disputed;
        GL, [] => Renderable, Disputed;
        PAGES, [] => Renderable, Renderable;
    }
    STENCIL_OTHER {
        GL.since(44).and(PAGES), [] => Renderable, Renderable;
        // As for STENCIL8: stencil-renderable, but there are no stencil textures before GL 4.4.
        GL, [] => Renderable, Disputed;
    }
    STENCIL1 {
        GL.since(44).and(PAGES), [] => Renderable, Renderable;
        GL, [] => Renderable, Disputed;
        ES, [OES_stencil1] => Renderable, Disputed;
    }
    STENCIL4 {
        GL.since(44).and(PAGES), [] => Renderable, Renderable;
        GL, [] => Renderable, Disputed;
        ES, [OES_stencil4] => Renderable, Disputed;
    }

    // The compatibility profile.
    ALPHA {
        LEGACY, [] => Renderable, Renderable;
    }
    ALPHA8 {
        LEGACY, [] => Required, Required;
    }
    LUMINANCE {
        // Colour-renderable in version 1.1 of the extension, but not in 1.0 or any specification.
        LEGACY, [ARB_framebuffer_object] => Disputed, Disputed;
    }
    // TexImage3D takes 1 to 4 as equal to base formats; the renderable formats do not list them.
    // The change log of GL 4.4 says that the multisample calls never take them (bug 10496).
    COUNT_1_2 {
        LEGACY.through(43), [ARB_framebuffer_object] => Refused, Disputed;
    }
    COUNT_3_4 {
        LEGACY.through(43), [] => Refused, Disputed;
    }

    // Legacy formats from extensions. Up to GL 4.2 the base format decides. From 4.3 a format needs
    // a tick in a column that these extensions are too old to fill in.
    ALPHA_FLOAT {
        LEGACY.through(42), [ARB_texture_float] => Renderable, Renderable;
        LEGACY, [ARB_texture_float] => Disputed, Disputed;
    }
    ALPHA_INTEGER {
        LEGACY.through(42), [EXT_texture_integer] => Renderable, Renderable;
        LEGACY, [EXT_texture_integer] => Disputed, Disputed;
    }
    LUMINANCE_FLOAT {
        LEGACY, [ARB_texture_float, ARB_framebuffer_object] => Disputed, Disputed;
    }
    LUMINANCE_INTEGER {
        LEGACY, [EXT_texture_integer, ARB_framebuffer_object] => Disputed, Disputed;
    }
    LEGACY_SNORM {
        // As for the other formats of this extension, which makes no exception for the core profile.
        GL, [EXT_texture_snorm] => Disputed, Disputed;
    }
}
