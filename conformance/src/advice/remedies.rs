//! What to change about a broken rule, whatever the call's arguments were.

use gloracle_spec::{Dialect, Feature, Rule, rules::*};

pub(crate) fn remedy(rule: Rule, dialect: Dialect) -> Option<String> {
    let text = match rule {
        RB_BOUND | STORAGE_NOT_DEFAULT => "generate and bind an object first",
        RB_NAMED_EXISTS | TEX_NAMED_EXISTS | FB_NAMED_EXISTS => {
            "make the object with glCreate*: a name from glGen* is no object until it is bound"
        }
        RB_SAMPLES_FORMAT | TEX_SAMPLES_FORMAT | IMPLICIT_ATTACH_SAMPLES | FB_IMPLICIT_SAMPLES => {
            "clamp samples to the first value of glGetInternalformativ(target, format, GL_SAMPLES)"
        }
        RB_DEPTH_STENCIL_SINGLE_SAMPLED => "use the sized format GL_DEPTH24_STENCIL8",
        RB_SIZE_WITHIN_LIMIT => "clamp the size to glGetIntegerv(GL_MAX_RENDERBUFFER_SIZE)",
        TEX_SIZE_WITHIN_LIMIT => "clamp the size to glGetIntegerv(GL_MAX_TEXTURE_SIZE)",
        IMPLICIT_ATTACH_POINT => {
            "check for GL_EXT_multisampled_render_to_texture2, or use a renderbuffer from glRenderbufferStorageMultisampleEXT for depth and stencil"
        }
        IMPLICIT_ATTACH_TARGET => "attach an ordinary GL_TEXTURE_2D; the driver keeps the samples",
        RB_SAMPLES_MAX | TEX_SAMPLES_MAX | IMPLICIT_SAMPLES_MAX => {
            "clamp samples to glGetIntegerv(GL_MAX_SAMPLES)"
        }
        RB_FORMAT_RENDERABLE | TEX_FORMAT_RENDERABLE | STORAGE_FORMAT_SIZED => {
            "use a sized, renderable format, such as GL_RGBA8 or GL_DEPTH24_STENCIL8"
        }
        RB_INTEGER_SINGLE_SAMPLED | RB_INTEGER_ONE_SAMPLE => {
            "draw integers in a pass of their own with glRenderbufferStorage, or pack them into GL_RGBA8"
        }
        RB_SIZE_NOT_NEGATIVE | TEX_SIZE_NOT_NEGATIVE | STORAGE_SIZE_POSITIVE => {
            "allocate only once the size is known and above zero; a minimised window has none"
        }
        TEX_SAMPLES_NOT_ZERO => {
            "ask for a real count, such as 4 clamped to the device's limit, and use an ordinary \
             GL_TEXTURE_2D when antialiasing is off"
        }
        TEX_MUTABLE => "delete the texture and make a new one",
        BIND_TEX_SAME_TARGET => {
            "make a new texture: the first bind fixes the target, and GL_TEXTURE_2D and \
             GL_TEXTURE_2D_MULTISAMPLE are different ones"
        }
        BIND_TEX_GENERATED | BIND_RB_GENERATED | BIND_FB_GENERATED => {
            "bind a name that glGen* gave in this context and that has not been deleted"
        }
        PARAM_SAMPLER_STATE | PARAM_NAMED_SAMPLER_STATE | PARAM_BASE_LEVEL => {
            "drop the call: a multisample texture is never filtered, wrapped or mipmapped"
        }
        ATTACH_FB_BOUND => "bind a framebuffer object first",
        ATTACH_RB_EXISTS | ATTACH_TEX_EXISTS | ATTACH_WHOLE_TEX_EXISTS => {
            "bind the object once, and give it storage, before attaching it"
        }
        ATTACH_TEX_TARGET => {
            "attach it with the target that it was made for: GL_TEXTURE_2D_MULTISAMPLE for a \
             multisample texture"
        }
        ATTACH_LEVEL | ATTACH_ARRAY_LEVEL => "attach level 0",

        FB_DEFAULT_EXISTS => {
            "make the context current with a surface, or draw to a framebuffer object"
        }
        FB_HAS_ATTACHMENT => "attach an image while this framebuffer is bound",
        FB_IMAGE_NOT_EMPTY => {
            "call glGetError after each storage call: one that failed, or had a size of 0, leaves \
             its image empty"
        }
        FB_IMAGE_FORMAT if !dialect.offers(Feature::FloatBlits) => {
            "attach each image at the point of its kind; a float format is renderable only with GL_EXT_color_buffer_float, and one of three channels mostly not at all"
        }
        FB_IMAGE_FORMAT => {
            "attach renderable color formats at color points, and depth and stencil formats at theirs"
        }
        FB_SAME_SAMPLES => {
            "allocate every attachment, depth and stencil too, with the same sample count, one that \
             all their formats have"
        }
        FB_SAME_FIXED_LOCATIONS => "pass fixedsamplelocations = GL_TRUE for every texture",
        FB_LAYERED_ALIKE => {
            "attach all images with glFramebufferTexture, or all one layer at a time"
        }
        FB_DRAW_READ_BUFFERS => {
            "with no color attachment, call glDrawBuffer(GL_NONE) and glReadBuffer(GL_NONE)"
        }
        FB_SAME_SIZE => "give every attachment the same size, and reallocate them all on a resize",
        FB_COLORS_DISTINCT => "attach a different image at each color point",
        FB_IMAGE_WITHIN_LIMITS => "clamp to GL_MAX_FRAMEBUFFER_WIDTH, _HEIGHT and _SAMPLES too",
        FB_IMAGE_LAYER | FB_ORDINARY_LAYER => "attach a layer below the texture's depth",
        FB_IMPLICIT_ALIKE => {
            "allocate the renderbuffers beside a render-to-texture attachment with glRenderbufferStorageMultisampleEXT, not the core call"
        }
        FB_DEPTH_STENCIL_SAME | FB_SEPARATE_UNPACKED => {
            "use one GL_DEPTH24_STENCIL8 image at GL_DEPTH_STENCIL_ATTACHMENT"
        }
        FB_FORMATS_REQUIRED => "use required formats, such as GL_RGBA8 with GL_DEPTH24_STENCIL8",
        FB_USED_COMPLETE => {
            "call glCheckFramebufferStatus on the draw and the read framebuffer, which says why, \
             and explain that status"
        }

        READ_SINGLE_SAMPLED | COPY_TEX_SINGLE_SAMPLED => {
            "resolve into a single-sampled framebuffer with glBlitFramebuffer, and read that"
        }
        BLIT_MASK => "pass GL_COLOR_BUFFER_BIT, GL_DEPTH_BUFFER_BIT or GL_STENCIL_BUFFER_BIT",
        BLIT_FILTER | BLIT_INTEGER_NEAREST => "pass GL_NEAREST",
        BLIT_DEPTH_NEAREST => {
            "pass GL_NEAREST, which resolves color just as well; to scale color with GL_LINEAR, blit it apart"
        }
        BLIT_FORMAT_CLASS | BLIT_FLOAT_CLASS => {
            "blit into an image of the same kind of format, and convert in a shader"
        }
        BLIT_DEPTH_STENCIL_FORMAT => {
            "give both ends the same depth and stencil format (a window's is mostly GL_DEPTH24_STENCIL8), or leave those bits out of the mask"
        }
        BLIT_DISTINCT_BUFFERS => {
            "bind the source to GL_READ_FRAMEBUFFER and another framebuffer to GL_DRAW_FRAMEBUFFER"
        }
        BLIT_SOURCE_EXISTS | READ_BUFFER_EXISTS => {
            "attach an image to read from, and select it with glReadBuffer"
        }
        BLIT_SCALED_RESOLVES => "pass GL_NEAREST or GL_LINEAR unless the blit resolves",
        READ_FORMAT_CLASS => "read integer buffers with GL_RGBA_INTEGER, and others with GL_RGBA",
        COPY_TEX_TARGET | COPY_TEX_NAMED_TARGET => {
            "attach the texture to a framebuffer and blit to it"
        }
        BLIT_SAME_SAMPLES => {
            "resolve into a single-sampled framebuffer, or give both ends one count"
        }
        BLIT_SAME_SIZE | BLIT_SAME_RECTANGLE => {
            "resolve with the same rectangle at both ends, and scale, move or flip in a second blit"
        }
        BLIT_SAME_FORMAT if dialect.offers(Feature::DesktopTargets) => {
            "give both ends the same internal format"
        }
        BLIT_SAME_FORMAT => {
            "resolve into an image of exactly the same internal format, and convert in a second \
             blit; a window may be GL_RGB8 where the source is GL_RGBA8"
        }
        BLIT_DRAW_SINGLE_SAMPLED if dialect.offers(Feature::Browser) => {
            "blit to a single-sampled framebuffer; for the canvas, pass { antialias: false } to getContext"
        }
        BLIT_DRAW_SINGLE_SAMPLED => {
            "blit to a single-sampled framebuffer (ask for a window without samples), or draw a \
             textured quad"
        }
        _ => return None,
    };
    Some(super::spelled(text, dialect))
}
