//! What the arguments must be when a framebuffer's buffers are selected and its parameters set.

use super::clause::*;
use crate::rulebook::{DESKTOP, ES, GL};

crate::source::topics! {
    DrawBuffers: "4.2.1 4.2.1 4.2.1 4.2.1 4.2.1 4.2.1 4.2.1 17.4.1 17.4.1 17.4.1 17.4.1 4.2.1 4.2.1 4.2.1 4.2.1 17.4.1 17.4.1 17.4.1 4.2.1 15.2.1 15.2.1",
    FramebufferParameters: "- - - - - - - 9.2.1 9.2.1 9.2.1 9.2.1 - - - - 9.2.1 9.2.1 9.2.1 - 9.2.1 9.2.1",
    SelectedBuffers: "4.2.1,4.3.2 4.2.1,4.3.1 4.2.1,4.3.1 4.2.1,4.3.1 4.2.1,4.3.1 4.2.1,4.3.1 4.2.1,4.3.1 17.4.1,18.2.1 17.4.1,18.2.1 17.4.1,18.2.1 17.4.1,18.2.1 4.2.1,4.3.2 4.2.1,4.3.2 4.2.1,4.3.2 4.2.1,4.3.2 17.4.1,18.2.1 17.4.1,18.2.1 17.4.1,18.2.1 4.2.1,4.3.1 15.2.1,16.1.1 15.2.1,16.1.1",
    DrawBufferCounts: "2.5,4.2.1 2.5,4.2.1 2.5,4.2.1 2.5,4.2.1 2.5,4.2.1 2.5,4.2.1 2.5,4.2.1 17.4.1 17.4.1 17.4.1 17.4.1 2.5,4.2.1 2.5,4.2.1 2.5,4.2.1 2.5,4.2.1 17.4.1 17.4.1 17.4.1 4.2.1 15.2.1 15.2.1",
    QueriedFramebufferParameters: "- - - - - - - 9.2.1,9.2.3 9.2.1,9.2.3 9.2.1,9.2.3 9.2.1,9.2.3 - - - - 9.2.1,9.2.3 9.2.1,9.2.3 9.2.1,9.2.3 - 9.2.1,9.2.3 9.2.1,9.2.3",
}

rules! {
    from super::framebuffers::END;

    SELECT_BUFFER_KNOWN(Base, SelectedBuffers)
        "A draw or read buffer is GL_NONE, a color attachment or a buffer of the default framebuffer."
        [fails(ALWAYS, ENUM)]
    SELECT_BUFFER_FITS(Base, SelectedBuffers)
        "A draw or read buffer other than GL_NONE is a color attachment in a framebuffer object, and a buffer that exists in the default framebuffer."
        [
            fails(DESKTOP.through(43).only(), OPERATION.or(ENUM))
                .because("glReadBuffer names its error for a framebuffer object only from GL 4.4"),
            fails(ALWAYS, OPERATION),
        ]
    SELECT_COLOR_LIMIT(Base, SelectedBuffers)
        "A color attachment that is drawn to or read from has a number below GL_MAX_COLOR_ATTACHMENTS."
        [
            fails(DESKTOP.through(42).only(), VALUE.or(OPERATION).or(ENUM))
                .because("glDrawBuffer, glDrawBuffers and glReadBuffer each name another error"),
            fails(ALWAYS, OPERATION.or(ENUM))
                .because("such an attachment is also missing from the table of legal values"),
        ]
    DRAW_BUFFERS_COUNT(Base, DrawBufferCounts)
        "The number of draw buffers is from zero to GL_MAX_DRAW_BUFFERS."
        [fails(ALWAYS, VALUE)]
    DRAW_BUFFERS_DISTINCT(Base, DrawBuffers)
        "No draw buffer but GL_NONE is listed twice."
        [fails(ALWAYS, OPERATION).because("ES has no error for this alone, but there a repeat is also out of order")]
    DRAW_BUFFERS_IN_ORDER(Base, DrawBuffers)
        "Draw buffer i of a framebuffer object is GL_COLOR_ATTACHMENTi or GL_NONE."
        [
            fails(ES.only(), OPERATION),
            may_fail(GL.since(45).only(), OPERATION)
                .because("the list of errors has the wording of ES, and the description allows any order"),
        ]

    FB_PARAM_OBJECT(NoAttachments, QueriedFramebufferParameters)
        "A default size or sample count belongs to a framebuffer object, not to the default framebuffer."
        [fails(ALWAYS, OPERATION)]
    FB_PARAM_NAME(NoAttachments, QueriedFramebufferParameters)
        "A framebuffer parameter is one that the context has."
        [fails(ALWAYS, ENUM)]
    FB_PARAM_WITHIN_LIMIT(NoAttachments, FramebufferParameters)
        "A framebuffer's default width, height, layers and samples are from zero to their GL_MAX_FRAMEBUFFER_* limits."
        [fails(ALWAYS, VALUE)]
    FB_PARAM_STATE(NoAttachments, QueriedFramebufferParameters)
        "A framebuffer parameter is what it was last set to, though a sample count may be rounded up."
        [holds(ALWAYS).because("the text rounds only the framebuffer's own samples, but Khronos's suite lets the parameter read higher too")]
    SELECTION_STATE(Base, SelectedBuffers)
        "Each framebuffer object keeps the draw buffers and the read buffer that were last selected for it."
        [holds(ALWAYS)]
}
