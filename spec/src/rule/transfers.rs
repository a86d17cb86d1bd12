//! What blits, reads and copies to textures ask of their arguments and of the framebuffers.

use super::clause::*;
use crate::Extension::*;
use crate::dialect::Scope;
use crate::rulebook::{DESKTOP, ES, GL, GLES, NO_BOOK};
use crate::{Codes, Feature};

const NV_BLIT: Scope = NO_BOOK.or(&[NV_framebuffer_blit]);
const NV_BLIT_NOTE: &str = "the extension says that its wider rules apply to this call too, but withdraws none of its errors";

crate::source::topics! {
    CopyingToTextures: "3.9.2 3.8.2 3.8.2 3.8.4 3.8.4 3.8.4 3.9.4 8.6 8.6 8.6 8.6 3.9.2 3.9.2 3.9.4 3.9.4 8.6 8.6 8.6 3.8.5 8.6 8.6",
    PixelSources: "4.3.2 4.3.1 4.3.1 4.3.1 4.3.1 4.3.1 4.3.1 18.2 18.2 18.2 18.2 4.3.2 4.3.2 4.3.2 4.3.2 18.2 18.2 18.2 4.3.2 16.1 16.1",
    MultisampledCopySources: "4.3.3 3.8.2 3.8.2 3.8.4 3.8.4 3.8.4 3.9.4 8.6 8.6 8.6 8.6 4.3.3 4.3.3 4.3.3 4.3.3 8.6 8.6 8.6 3.8.5 8.6 8.6",
}

rules! {
    from super::completeness::END;

    FB_USED_COMPLETE(Base, Completeness)
        "A framebuffer that is read, drawn to, blitted or cleared is complete."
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
    BLIT_DEPTH_NEAREST(Base, Blitting)
        "A blit whose mask has the depth or the stencil bit has the filter GL_NEAREST."
        [fails(ALWAYS, OPERATION)]
    BLIT_INTEGER_NEAREST(Base, Blitting)
        "A blit from an integer read buffer has the filter GL_NEAREST."
        [may_fail(GL.through(30).only(), OPERATION).because("the error is listed from GL 3.1"), fails(ALWAYS, OPERATION)]
    BLIT_FORMAT_CLASS(Base, Blitting)
        "A blit copies signed integers only to signed integers, unsigned ones only to unsigned ones, and no other color to either."
        [
            may_fail(GL.through(31).only(), OPERATION).because("the list of conversions that fail is whole only from GL 3.2"),
            fails(ALWAYS, OPERATION),
        ]
    BLIT_FLOAT_CLASS(Base, Blitting)
        "A blit does not convert between fixed-point and floating-point color."
        [
            absent(Feature::FloatBlits.scope()),
            may_fail(ALWAYS, OPERATION).because("the text lists this error, which GL 3.2 and ES 3.2 dropped"),
        ]
    BLIT_DEPTH_STENCIL_FORMAT(Base, Blitting)
        "A blit of depth or stencil has matching depth and stencil formats at both ends."
        [fails(ALWAYS, OPERATION).because(
            "two formats that differ only in size may pass, as a driver may store them alike")]
    BLIT_DISTINCT_BUFFERS(Base, Blitting)
        "A blit does not have the same image as its source and its destination."
        [fails(ES.only(), OPERATION)]
    BLIT_SOURCE_EXISTS(Base, Blitting)
        "Each buffer that a blit would write has a buffer to be read from."
        [
            webgl(2, "Framebuffer objects", OPERATION),
            may_fail(GLES.only(), OPERATION).because(
                "a bit is ignored if its buffer \"does not exist in both\" framebuffers; if that means in neither, \
                 the text leaves this case open, and it names no error"),
        ]
    BLIT_SCALED_RESOLVES(ScaledResolve, Blitting)
        "A blit with a scaled-resolve filter reads a multisampled framebuffer and draws to one that is not."
        [fails(ALWAYS, OPERATION)]
    BLIT_SIZE_FITS(Browser, Blitting)
        "The width and height of a blit's rectangles fit in a GLint."
        [webgl(2, "blitFramebuffer rectangle width/height limitations", VALUE)]
    BLIT_SCISSORED(Base, Blitting)
        "A blit writes only the pixels inside the scissor box, if the scissor test is on."
        [holds(ALWAYS)]

    READ_BUFFER_EXISTS(Base, PixelSources)
        "The buffer that glReadPixels reads is selected and has an image."
        [
            may_fail(GLES.since(31).only(), OPERATION).because("ES 3.0 lists this error, and the later editions leave it out"),
            fails(ALWAYS, OPERATION),
        ]
    READ_FORMAT_CLASS(Base, PixelSources)
        "glReadPixels reads an integer buffer with an integer format, and no other buffer with one."
        [fails(ALWAYS, OPERATION)]
    COPY_TEX_SINGLE_SAMPLED(Base, MultisampledCopySources)
        "glCopyTexImage and glCopyTexSubImage do not read a multisampled framebuffer object."
        [
            may_fail(GL.through(30).only(), OPERATION)
                .because("GL 3.0 lists the error only under glCopyPixels, by which it defines these calls"),
            fails(ALWAYS, OPERATION),
        ]
    COPY_TEX_TARGET(Base, CopyingToTextures)
        "glCopyTexImage and glCopyTexSubImage do not write to a multisample target."
        [fails(ALWAYS, ENUM)]
    COPY_TEX_NAMED_TARGET(DirectStateAccess, CopyingToTextures)
        "glCopyTextureSubImage does not write to a multisample texture."
        [fails(ALWAYS, OPERATION)]
}
