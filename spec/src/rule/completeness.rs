//! What makes a framebuffer complete.

use super::clause::*;
use crate::Codes;
use crate::Extension::*;
use crate::dialect::Scope;
use crate::rulebook::{ES, GL, NO_BOOK, WEBGL};

const ATTACHMENT: Codes = Codes::FRAMEBUFFER_INCOMPLETE_ATTACHMENT;
const MULTISAMPLE: Codes = Codes::FRAMEBUFFER_INCOMPLETE_MULTISAMPLE;
const UNSUPPORTED: Codes = Codes::FRAMEBUFFER_UNSUPPORTED;
const NO_BUFFER_RULES: Scope = GL.since(41).and(ES).or(&[ARB_ES2_compatibility]);
const SEPARATE: Scope = NO_BOOK.or(&[EXT_separate_depth_stencil]);

rules! {
    from super::settings::END;

    FB_DEFAULT_EXISTS(Base, Completeness)
        "The default framebuffer is complete only if it exists."
        [absent(WEBGL.only()), fails(ALWAYS, Codes::FRAMEBUFFER_UNDEFINED)]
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
    FB_SAME_REQUEST(Base, Completeness)
        "The renderbuffers in a complete framebuffer were asked for the same number of samples."
        [may_fail(ES.only(), MULTISAMPLE).because(
            "the text compares the counts that the images got, but Khronos's tests also accept a driver that \
             compares the requests; so one that does gets only a warning")]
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
            absent(SEPARATE),
            webgl(2, "Framebuffer objects", UNSUPPORTED),
            fails(ES.only(), UNSUPPORTED),
            may_fail(ALWAYS, UNSUPPORTED)
                .because("separate images need not be supported, as GL 3.3 spells out"),
        ]
    FB_FORMATS_REQUIRED(Base, Completeness)
        "Only a framebuffer whose formats are all required ones is sure to be supported."
        [may_fail(ALWAYS, UNSUPPORTED)]
    FB_SEPARATE_UNPACKED(Base, Completeness)
        "Separate depth and stencil images are sure to be supported only if neither has a depth-stencil format."
        [may_fail(SEPARATE, UNSUPPORTED)]
    FB_IMPLICIT_SAMPLES(RenderToTexture, Completeness)
        "A texture in a complete framebuffer is rendered to with no more samples than its format supports."
        [fails(ALWAYS, ATTACHMENT)]
    FB_IMPLICIT_ALIKE(RenderToTexture, Completeness)
        "Either all multisampled images in a complete framebuffer come from the render-to-texture calls, or none does."
        [fails(ALWAYS, MULTISAMPLE).because(
            "a texture of one kind beside a renderbuffer of the other may pass, as the prose forbids it and the clause does not")]
    FB_SAME_SIZE(Browser, Completeness)
        "All images in a complete framebuffer have the same width and height."
        [webgl(2, "Framebuffer objects", Codes::FRAMEBUFFER_INCOMPLETE_DIMENSIONS).because(
            "a difference in layers alone may count or not, as the section on this status names only width and height")]
    FB_COLORS_DISTINCT(Browser, Completeness)
        "No image is at two color attachments of a complete framebuffer."
        [webgl(2, "Framebuffer color attachments", UNSUPPORTED)]
}
