//! What the arguments must be when images are attached to a framebuffer.

use super::clause::*;
use crate::Extension::*;
use crate::rulebook::{DESKTOP, ES, GL, NO_BOOK, WEBGL};

crate::source::topics! {
    NamedFramebufferCalls: "- - - - - - - - - 9.2,9.4.2,18.3.1 9.2,9.4.2,18.3.1 - - - - - 9.2,9.4.2,18.3.2 9.2,9.4.2,18.3.2 - - -",
}

rules! {
    from super::writes::END;

    FB_TARGET(Base, Framebuffers)
        "The target of a framebuffer call is GL_FRAMEBUFFER, GL_DRAW_FRAMEBUFFER or GL_READ_FRAMEBUFFER."
        [fails(ALWAYS, ENUM)]
    FB_NAMED_EXISTS(DirectStateAccess, NamedFramebufferCalls)
        "A call that takes a framebuffer's name is given zero or that of an existing framebuffer."
        [fails(ALWAYS, OPERATION)]
    ATTACH_FB_BOUND(Base, AttachingRenderbuffers)
        "Images are attached to a framebuffer object, not to the default framebuffer."
        [fails(ALWAYS, OPERATION)]
    ATTACH_POINT(Base, AttachingRenderbuffers)
        "An image is attached at a color, depth, stencil or depth-stencil attachment point."
        [fails(ALWAYS, ENUM)]
    ATTACH_COLOR_LIMIT(Base, AttachingRenderbuffers)
        "A color attachment's number is below GL_MAX_COLOR_ATTACHMENTS."
        [
            fails(DESKTOP.through(42).only(), ENUM.or(VALUE).or(OPERATION))
                .because("no error is named before GL 4.3"),
            fails(GL.through(44).only(), ENUM.or(OPERATION))
                .because("GL 4.5 corrected GL_INVALID_ENUM to GL_INVALID_OPERATION (bug 13858)"),
            fails(GL.and(ES.since(32)).only(), OPERATION),
            fails(WEBGL.only(), ENUM.or(OPERATION))
                .because("ES 3.0 names GL_INVALID_OPERATION, and Khronos's WebGL tests demand GL_INVALID_ENUM"),
            fails(NO_BOOK.or(&[OES_geometry_shader, EXT_geometry_shader]), ENUM.or(OPERATION))
                .because("the extension gives its own attaching call GL_INVALID_ENUM"),
            fails(ALWAYS, OPERATION),
        ]
    ATTACH_RB_TARGET(Base, AttachingRenderbuffers)
        "A renderbuffer is attached with the renderbuffer target GL_RENDERBUFFER."
        [fails(ALWAYS, ENUM)]
    ATTACH_RB_EXISTS(Base, AttachingRenderbuffers)
        "A renderbuffer that is attached exists."
        [fails(ALWAYS, OPERATION)]
    ATTACH_TEX_EXISTS(Base, AttachingTextures)
        "A texture of which one image or layer is attached exists."
        [fails(ALWAYS, OPERATION)]
    ATTACH_WHOLE_TEX_EXISTS(LayeredAttachments, AttachingTextures)
        "A texture that glFramebufferTexture attaches exists."
        [fails(ALWAYS, VALUE).because("glFramebufferTextureLayer inherits this error beside its own")]
    ATTACH_TEX_TARGET(Base, AttachingTextures)
        "A texture is attached by a call, and with a texture target, that fits its own target."
        [fails(ALWAYS, OPERATION)]
    ATTACH_TEX_TARGET_KNOWN(Base, AttachingTextures)
        "The texture target of glFramebufferTexture2D is one that the call takes."
        [fails(ALWAYS, OPERATION.or(ENUM))
            .because("the call's own errors say GL_INVALID_OPERATION, the general rule GL_INVALID_ENUM")]
    ATTACH_LEVEL(MultisampleTextures, AttachingTextures)
        "A two-dimensional multisample texture is attached at level zero."
        [fails(ALWAYS, VALUE)]
    ATTACH_ARRAY_LEVEL(MultisampleArrays, AttachingTextures)
        "A multisample array texture is attached at level zero."
        [
            may_fail(GL.between(42, 44).only(), VALUE)
                .because("GL 4.5 restored this constraint as a correction (bug 14189)"),
            fails(ALWAYS, VALUE),
        ]
    ATTACH_LAYER_NOT_NEGATIVE(MultisampleArrays, AttachingTextures)
        "An attached layer is not negative."
        [fails(ALWAYS, VALUE)]
    ATTACH_LAYER_WITHIN_LIMIT(MultisampleArrays, AttachingTextures)
        "An attached layer is below GL_MAX_ARRAY_TEXTURE_LAYERS."
        [
            may_fail(DESKTOP.through(41).only(), VALUE)
                .because("the limit is GL_MAX_3D_TEXTURE_SIZE until GL 4.2 corrected it (bug 7895)"),
            fails(ALWAYS, VALUE),
        ]

    IMPLICIT_ATTACH_POINT(RenderToTexture, AttachingTextures)
        "glFramebufferTexture2DMultisampleEXT attaches at GL_COLOR_ATTACHMENT0."
        [absent(NO_BOOK.or(&[EXT_multisampled_render_to_texture2])), fails(ALWAYS, ENUM)]
    IMPLICIT_ATTACH_TARGET(RenderToTexture, AttachingTextures)
        "glFramebufferTexture2DMultisampleEXT attaches a 2D texture or a face of a cube map."
        [fails(ALWAYS, ENUM)]
    IMPLICIT_ATTACH_SAMPLES(RenderToTexture, AttachingTextures)
        "glFramebufferTexture2DMultisampleEXT asks for no more samples than the texture's format supports."
        [fails(ALWAYS, OPERATION)]
}
