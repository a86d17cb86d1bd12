//! What attaching, completeness, blitting and reading ask of multisample images.

use super::clause::*;
use crate::Codes;
use crate::Extension::*;
use crate::dialect::Scope;
use crate::rulebook::{DESKTOP, ES, GL, NO_BOOK};

const ATTACHMENT: Codes = Codes::FRAMEBUFFER_INCOMPLETE_ATTACHMENT;
const MULTISAMPLE: Codes = Codes::FRAMEBUFFER_INCOMPLETE_MULTISAMPLE;
const NO_BUFFER_RULES: Scope = GL.since(41).and(ES).or(&[ARB_ES2_compatibility]);
const NV_BLIT: Scope = NO_BOOK.or(&[NV_framebuffer_blit]);
const NV_BLIT_NOTE: &str = "the extension says that its wider rules apply to this call too, but withdraws none of its errors";

crate::source::topics! {
    DrawBuffers: "4.2.1 4.2.1 4.2.1 4.2.1 4.2.1 4.2.1 4.2.1 17.4.1 17.4.1 17.4.1 17.4.1 4.2.1 4.2.1 4.2.1 4.2.1 17.4.1 17.4.1 17.4.1 4.2.1 15.2.1 15.2.1",
    TextureImages: "3.9.1 3.8.1 3.8.1 3.8.3 3.8.3 3.8.3 3.9.3 8.5 8.5 8.5 8.5 3.9.1 3.9.1 3.9.3 3.9.3 8.5 8.5 8.5 3.8.3 8.5 8.5",
}

rules! {
    from super::writes::END;

    FB_TARGET(Base, Framebuffers)
        "The target of a framebuffer call is GL_FRAMEBUFFER, GL_DRAW_FRAMEBUFFER or GL_READ_FRAMEBUFFER."
        [fails(ALWAYS, ENUM)]
    FB_NAMED_EXISTS(DirectStateAccess, Framebuffers)
        "A call that takes a framebuffer's name is given that of an existing framebuffer."
        [fails(ALWAYS, OPERATION)]
    ORDINARY_TARGET(Base, TextureImages)
        "A multisample target gets its image from a multisample call, never from glTexImage2D, glTexStorage2D or their 3D twins."
        [fails(ALWAYS, ENUM)]
    ORDINARY_NAMED_TARGET(NamedOrdinaryStorage, ImmutableTextures)
        "glTextureStorage2D and glTextureStorage3D are not given a multisample texture."
        [fails(ALWAYS, OPERATION.or(ENUM))]
    SELECT_BUFFER_KNOWN(Base, DrawBuffers)
        "A draw or read buffer is GL_NONE, a color attachment or a buffer of the default framebuffer."
        [fails(ALWAYS, ENUM)]
    SELECT_BUFFER_FITS(Base, DrawBuffers)
        "A framebuffer object draws to and reads from color attachments, and the default framebuffer buffers that it has."
        [fails(ALWAYS, OPERATION)]
    SELECT_COLOR_LIMIT(Base, DrawBuffers)
        "A color attachment that is drawn to or read from has a number below GL_MAX_COLOR_ATTACHMENTS."
        [fails(ALWAYS, OPERATION.or(ENUM).or(VALUE))]
    DRAW_BUFFERS_COUNT(Base, DrawBuffers)
        "The number of draw buffers is from zero to GL_MAX_DRAW_BUFFERS."
        [fails(ALWAYS, VALUE)]
    DRAW_BUFFERS_DISTINCT(Base, DrawBuffers)
        "No draw buffer but GL_NONE is listed twice."
        [fails(ALWAYS, OPERATION)]
    DRAW_BUFFERS_IN_ORDER(Base, DrawBuffers)
        "Draw buffer i of a framebuffer object is GL_COLOR_ATTACHMENTi or GL_NONE."
        [fails(ES.only(), OPERATION)]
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
        [
            fails(GL.since(46).only(), OPERATION),
            fails(ALWAYS, OPERATION.or(ENUM))
                .because("the call's own errors say GL_INVALID_OPERATION, the general rule GL_INVALID_ENUM"),
        ]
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

    FB_DEFAULT_EXISTS(Base, Completeness)
        "The default framebuffer is complete only if it exists."
        [fails(ALWAYS, Codes::FRAMEBUFFER_UNDEFINED)]
    FB_HAS_ATTACHMENT(Base, Completeness)
        "A complete framebuffer object has an attachment, or else a default size."
        [fails(ALWAYS, Codes::FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT)]
    FB_IMAGE_NOT_EMPTY(Base, Completeness)
        "Each image in a complete framebuffer has a width and a height."
        [fails(ALWAYS, ATTACHMENT)]
    FB_IMAGE_FORMAT(Base, Completeness)
        "Each image in a complete framebuffer has a format that its attachment point can render to."
        [fails(ALWAYS, ATTACHMENT)]
    FB_IMAGE_LAYER(MultisampleArrays, Completeness)
        "Each layer in a complete framebuffer is one that its texture has."
        [may_fail(ALWAYS, ATTACHMENT).because(
            "the text names two-dimensional array textures, and elsewhere lists multisample ones apart from those")]
    FB_ORDINARY_LAYER(Base, Completeness)
        "Each layer of a 2D array texture in a complete framebuffer is one that the texture has."
        [fails(ALWAYS, ATTACHMENT)]
    FB_IMAGE_WITHIN_LIMITS(Base, Completeness)
        "Each image in a complete framebuffer is within the GL_MAX_FRAMEBUFFER_* limits."
        [fails(GL.since(43).and(ES.since(31)).or(&[ARB_framebuffer_no_attachments]), ATTACHMENT)]
    FB_SAME_SAMPLES(Base, Completeness)
        "All images in a complete framebuffer have the same number of samples."
        [
            may_fail(NO_BOOK.or(&[NV_framebuffer_mixed_samples, AMD_framebuffer_multisample_advanced]), MULTISAMPLE)
                .because("the extension allows some mixtures, which are not modelled"),
            fails(ALWAYS, MULTISAMPLE),
        ]
    FB_SAME_FIXED_LOCATIONS(MultisampleTextures, Completeness)
        "The textures in a complete framebuffer agree on fixed sample locations, and have them if a renderbuffer is attached too."
        [fails(ALWAYS, MULTISAMPLE)]
    FB_LAYERED_ALIKE(LayeredAttachments, Completeness)
        "If one attachment of a complete framebuffer is layered, all are, and its color textures have one target."
        [fails(ALWAYS, Codes::FRAMEBUFFER_INCOMPLETE_LAYER_TARGETS)]
    FB_DRAW_READ_BUFFERS(Base, Completeness)
        "The draw and read buffers of a complete framebuffer have images."
        [
            absent(NO_BUFFER_RULES),
            fails(ALWAYS, Codes::FRAMEBUFFER_INCOMPLETE_DRAW_BUFFER
                .or(Codes::FRAMEBUFFER_INCOMPLETE_READ_BUFFER)),
        ]
    FB_DEPTH_STENCIL_SAME(Base, Completeness)
        "A complete framebuffer that has both a depth and a stencil attachment has one image at both."
        [
            fails(ES.only(), Codes::FRAMEBUFFER_UNSUPPORTED),
            may_fail(ALWAYS, Codes::FRAMEBUFFER_UNSUPPORTED)
                .because("separate images need not be supported, as GL 3.3 spells out"),
        ]
    FB_FORMATS_REQUIRED(Base, Completeness)
        "Only a framebuffer whose formats are all required ones is sure to be supported."
        [may_fail(ALWAYS, Codes::FRAMEBUFFER_UNSUPPORTED)]

    FB_USED_COMPLETE(Base, Completeness)
        "A framebuffer that is read or blitted is complete."
        [fails(ALWAYS, Codes::INVALID_FRAMEBUFFER_OPERATION)]
    READ_SINGLE_SAMPLED(Base, ReadingPixels)
        "glReadPixels does not read a multisampled framebuffer object."
        [fails(ALWAYS, OPERATION)]
    READ_SIZE_NOT_NEGATIVE(Base, Errors)
        "The width and height of glReadPixels are not negative."
        [fails(ALWAYS, VALUE)]
    BLIT_MASK(Base, Blitting)
        "A blit's mask has only the color, depth and stencil bits."
        [fails(ALWAYS, VALUE)]
    BLIT_FILTER(Base, Blitting)
        "A blit's filter is GL_NEAREST or GL_LINEAR."
        [fails(ALWAYS, ENUM)]
    BLIT_SAME_SAMPLES(Base, Blitting)
        "A blit between two multisampled framebuffers has the same number of samples at both ends."
        [fails(DESKTOP.or(&[NV_framebuffer_blit]), OPERATION)]
    BLIT_SAME_SIZE(Base, Blitting)
        "A blit with a multisampled framebuffer at either end has rectangles of one size."
        [fails(DESKTOP.or(&[NV_framebuffer_blit]), OPERATION)]
    BLIT_SAME_RECTANGLE(Base, Blitting)
        "A blit from a multisampled framebuffer has the same rectangle at both ends."
        [may_fail(NV_BLIT, OPERATION).because(NV_BLIT_NOTE), fails(ES.only(), OPERATION)]
    BLIT_SAME_FORMAT(Base, Blitting)
        "A blit that involves a multisampled framebuffer has the same formats at both ends."
        [
            fails(ES.only(), OPERATION),
            may_fail(DESKTOP.through(43).only(), OPERATION)
                .because("GL 4.4 dropped this error, as drivers allowed the conversion already (bug 9692)"),
        ]
    BLIT_DRAW_SINGLE_SAMPLED(Base, Blitting)
        "A blit does not draw to a multisampled framebuffer."
        [may_fail(NV_BLIT, OPERATION).because(NV_BLIT_NOTE), fails(ES.only(), OPERATION)]
}
