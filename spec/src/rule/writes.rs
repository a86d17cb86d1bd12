//! What the arguments must be when state is set, and images are cleared, copied and viewed.

use super::clause::*;
use crate::rulebook::{DESKTOP, GL};

crate::source::topics! {
    ScissorBox: "4.1.2 4.1.2 4.1.2 4.1.2 4.1.2 4.1.2 4.1.2 17.3.2 17.3.2 14.9.2 14.9.2 4.1.2 4.1.2 4.1.2 4.1.2 17.3.2 14.9.2 14.9.2 4.1.2 13.6.2 13.8.2",
    SampleMask: "- - 4.1.3,6.1.1 4.1.3,6.1.1 4.1.3,6.1.1 4.1.3,6.1.1 4.1.3,6.1.1 17.3.3,22.1 17.3.3,22.1 14.9.3,22.1 14.9.3,22.1 - 4.1.3,6.1.1 4.1.3,6.1.1 4.1.3,6.1.1 17.3.3,22.1 14.9.3,22.1 14.9.3,22.1 - 13.6.3,19.1 13.8.3,20.1",
    WriteMasks: "4.2.2,6.1.1 4.2.2,6.1.1 4.2.2,6.1.1 4.2.2,6.1.1 4.2.2,6.1.1 4.2.2,6.1.1 4.2.2,6.1.1 17.4.2,22.1 17.4.2,22.1 17.4.2,22.1 17.4.2,22.1 4.2.2,6.1.1 4.2.2,6.1.1 4.2.2,6.1.1 4.2.2,6.1.1 17.4.2,22.1 17.4.2,22.1 17.4.2,22.1 4.2.2,6.1.1 15.2.2,19.1 15.2.2,20.1",
    ConditionalRendering: "2.14 2.14 2.15 2.15 2.16 2.16 2.16 10.10 10.10 10.9 10.9 2.17 2.18 2.18 2.19 10.10 10.9 10.9 - - -",
    Clearing: "4.2.3 4.2.3 4.2.3 4.2.3 4.2.3 4.2.3 4.2.3 17.4.3 17.4.3 17.4.3 17.4.3 4.2.3 4.2.3 4.2.3 4.2.3 17.4.3 17.4.3 17.4.3 4.2.3 15.2.3 15.2.3",
    ClearingTextures: "- - - - - - - - 8.21 8.21 8.21 - - - - - 8.21 8.21 - - -",
    InvalidatingFramebuffers: "- - - - - - - 17.4.4 17.4.4 17.4.4 17.4.4 - - - - 17.4.4 17.4.4 17.4.4 4.5 15.2.4 15.2.4",
    InvalidatingTextures: "- - - - - - - 8.20 8.20 8.20 8.20 - - - - 8.20 8.20 8.20 - - -",
    CopyingImages: "- - - - - - - 18.3.2 18.3.2 18.3.2 18.3.2 - - - - 18.3.2 18.3.3 18.3.3 - - 16.2.2",
    TextureViews: "- - - - - - - 8.18 8.18 8.18 8.18 - - - - 8.18 8.18 8.18 - - -",
    ConditionModes: "2.5,2.14 2.5,2.14 2.5,2.15 2.5,2.15 2.5,2.16 2.5,2.16 2.5,2.16 2.3.1,10.10 2.3.1,10.10 10.9 10.9 2.5,2.17 2.5,2.18 2.5,2.18 2.5,2.19 2.3.1,10.10 10.9 10.9 - - -",
    ClearedTextureSizes: "- - - - - - - - 2.3.1,8.21 2.3.1,8.21 8.21 - - - - - 2.3.1,8.21 8.21 - - -",
    CompleteCopies: "- - - - - - - 8.17,18.3.2 8.17,18.3.2 8.17,18.3.2 8.17,18.3.2 - - - - 8.17,18.3.2 8.17,18.3.3 8.17,18.3.3 - - 8.17,16.2.2",
}

rules! {
    from super::objects::END;

    SWITCH_NAME(Base, Errors)
        "glEnable, glDisable and glIsEnabled name something that the context can switch."
        [fails(ALWAYS, ENUM)]
    SCISSOR_SIZE_NOT_NEGATIVE(Base, ScissorBox)
        "The width and height of the scissor box are not negative."
        [fails(ALWAYS, VALUE)]
    COLOR_MASK_INDEX(IndexedMasks, WriteMasks)
        "A colour mask is set or queried for a draw buffer below GL_MAX_DRAW_BUFFERS."
        [fails(ALWAYS, VALUE)]
    SAMPLE_MASK_INDEX(MultisampleTextures, SampleMask)
        "A word of the sample mask is set or queried below GL_MAX_SAMPLE_MASK_WORDS."
        [fails(ALWAYS, VALUE)]
    TEST_FUNCTION(Base, Errors)
        "The depth and stencil tests use one of the eight comparisons."
        [fails(ALWAYS, ENUM)]
    STENCIL_OPERATION(Base, Errors)
        "Each outcome of the stencil test has one of the eight stencil operations."
        [fails(ALWAYS, ENUM)]
    CONDITION_NOT_NESTED(ConditionalRender, ConditionalRendering)
        "Conditional rendering is not begun while it is in progress."
        [fails(ALWAYS, OPERATION)]
    CONDITION_BEGUN(ConditionalRender, ConditionalRendering)
        "Conditional rendering is ended only while it is in progress."
        [fails(ALWAYS, OPERATION)]
    CONDITION_QUERY(ConditionalRender, ConditionalRendering)
        "Conditional rendering depends on a query object that exists."
        [fails(ALWAYS, VALUE)]
    CONDITION_MODE(ConditionalRender, ConditionModes)
        "Conditional rendering has one of the modes that say whether to wait for the query."
        [fails(ALWAYS, ENUM)]
    PIPELINE_STATE(Base, StateTables)
        "A switch, mask, test, box or clear value keeps its initial value, or the last one set, whatever else is called."
        [holds(ALWAYS)]

    CLEAR_MASK(Base, Clearing)
        "The mask of glClear has no bits but those of the buffers."
        [fails(ALWAYS, VALUE)]
    CLEAR_BUFFER_NAME(Base, Clearing)
        "glClearBuffer*v clears GL_COLOR, GL_DEPTH or GL_STENCIL, and glClearBufferfi GL_DEPTH_STENCIL."
        [fails(ALWAYS, ENUM)]
    CLEAR_BUFFER_FORM(Base, Clearing)
        "Of the glClearBuffer*v calls, only the float one clears depth and only the signed one stencil."
        [
            may_fail(DESKTOP.through(43).only(), ENUM)
                .because("the error is named only from GL 4.4; before, the result is undefined"),
            fails(ALWAYS, ENUM),
        ]
    CLEAR_BUFFER_INDEX(Base, Clearing)
        "The draw buffer that is cleared is from zero to below GL_MAX_DRAW_BUFFERS, and zero for depth and stencil."
        [fails(ALWAYS, VALUE)]
    CLEAR_COLOR_TYPE(Browser, Clearing)
        "A signed or unsigned integer color buffer is cleared only by the call for its type, and any other only with floats."
        [webgl(2, "Invalid Clears", OPERATION)]
    CLEAR_TEX_EXISTS(ClearTexture, ClearingTextures)
        "A texture that is cleared exists, and is neither a buffer texture nor compressed."
        [fails(ALWAYS, OPERATION)]
    CLEAR_TEX_DEFINED(ClearTexture, ClearingTextures)
        "The level that is cleared has an image."
        [fails(ALWAYS, OPERATION)]
    CLEAR_TEX_FORMAT(ClearTexture, ClearingTextures)
        "A texture is cleared with data of its own kind: depth, stencil, both, integer colour or other colour."
        [fails(ALWAYS, OPERATION)]
    CLEAR_TEX_SIZE_NOT_NEGATIVE(ClearTexture, ClearedTextureSizes)
        "The size of the box that is cleared is not negative."
        [fails(ALWAYS, VALUE.or(OPERATION))
            .because("a negative size is GL_INVALID_VALUE in any call, but such a box may also count as out of bounds")]
    CLEAR_TEX_BOUNDS(ClearTexture, ClearingTextures)
        "The box that is cleared lies within the image."
        [fails(ALWAYS, OPERATION)]

    INVALIDATE_NOT_NEGATIVE(InvalidateFramebuffer, InvalidatingFramebuffers)
        "The number of attachments to invalidate, and the size of the rectangle, are not negative."
        [fails(ALWAYS, VALUE)]
    INVALIDATE_ATTACHMENT(InvalidateFramebuffer, InvalidatingFramebuffers)
        "A framebuffer object is invalidated by attachment point, and the default framebuffer by buffer, such as GL_COLOR."
        [fails(ALWAYS, ENUM)]
    INVALIDATE_COLOR_LIMIT(InvalidateFramebuffer, InvalidatingFramebuffers)
        "The number of a color attachment that is invalidated is below GL_MAX_COLOR_ATTACHMENTS."
        [fails(ALWAYS, ENUM.or(OPERATION))
            .because("the table of attachment points ends at the limit, so the enum is wrong too")]
    INVALIDATE_TEX_EXISTS(InvalidateTexture, InvalidatingTextures)
        "A texture that is invalidated exists."
        [fails(ALWAYS, VALUE.or(OPERATION))
            .because("GL 4.6 names GL_INVALID_OPERATION, and earlier editions GL_INVALID_VALUE")]
    INVALIDATE_TEX_LEVEL(InvalidateTexture, InvalidatingTextures)
        "The level that is invalidated is one that the target can have: only zero, for a multisample texture."
        [fails(ALWAYS, VALUE)]
    INVALIDATE_TEX_SIZE_NOT_NEGATIVE(InvalidateTexture, InvalidatingTextures)
        "The size of the box that is invalidated is not negative."
        [fails(ALWAYS, VALUE)]
    INVALIDATE_TEX_BOUNDS(InvalidateTexture, InvalidatingTextures)
        "The box that is invalidated lies within the image."
        [fails(ALWAYS, VALUE.or(OPERATION))
            .because("GL 4.5 and 4.6 name GL_INVALID_OPERATION, and earlier editions GL_INVALID_VALUE")]

    COPY_TARGET(CopyImage, CopyingImages)
        "Each end of an image copy is a renderbuffer or has a texture target, but not a proxy, a cube face or GL_TEXTURE_BUFFER."
        [fails(ALWAYS, ENUM)]
    COPY_EXISTS(CopyImage, CopyingImages)
        "Each end of an image copy names an existing renderbuffer or texture, as its target says."
        [fails(ALWAYS, VALUE)]
    COPY_SAME_TARGET(CopyImage, CopyingImages)
        "A texture in an image copy is named with its own target."
        [fails(ALWAYS, ENUM.or(VALUE))
            .because("the name is then also no valid object \"according to\" the target")]
    COPY_COMPLETE(CopyImage, CompleteCopies)
        "A texture in an image copy is complete, as a multisample one is unless it is empty."
        [fails(ALWAYS, OPERATION)]
    COPY_LEVEL(CopyImage, CopyingImages)
        "Each end of an image copy is a level that exists: only zero, for a renderbuffer or a multisample texture."
        [fails(ALWAYS, VALUE)]
    COPY_SIZE_NOT_NEGATIVE(CopyImage, CopyingImages)
        "The size of the box that is copied is not negative."
        [fails(ALWAYS, VALUE)]
    COPY_BOUNDS(CopyImage, CopyingImages)
        "The box that is copied lies within both images."
        [fails(ALWAYS, VALUE)]
    COPY_FORMAT(CopyImage, CopyingImages)
        "The images of a copy have the same format or colour formats of one view class, or pair a compressed block with a texel of its size."
        [fails(ALWAYS, OPERATION)]
    COPY_SAME_SAMPLES(CopyImage, CopyingImages)
        "The images of a copy have the same number of samples."
        [fails(ALWAYS, OPERATION)]

    VIEW_NAME_NOT_ZERO(TextureViews, TextureViews)
        "The name of a new view is not zero."
        [fails(ALWAYS, VALUE)]
    VIEW_NAME_FRESH(TextureViews, TextureViews)
        "The name of a new view came from glGenTextures and has never been bound."
        [fails(ALWAYS, OPERATION)]
    VIEW_ORIGINAL_EXISTS(TextureViews, TextureViews)
        "A view is made of an existing texture."
        [fails(ALWAYS, VALUE)]
    VIEW_ORIGINAL_IMMUTABLE(TextureViews, TextureViews)
        "A view is made of a texture with immutable storage."
        [fails(ALWAYS, OPERATION)]
    VIEW_TARGET(TextureViews, TextureViews)
        "A view has a multisample target exactly if its original has one."
        [fails(ALWAYS, OPERATION)]
    VIEW_FORMAT(TextureViews, TextureViews)
        "A view has the format of its original, or a colour format of the same view class."
        [fails(ALWAYS, OPERATION)]
    VIEW_FORMAT_SAMPLES(TextureViews, TextureViews)
        "The format of a multisample view is one that a texture with as many samples can have."
        [may_fail(ALWAYS, OPERATION)
            .because("no error is named, but the device has no such image to show")]
    VIEW_START(TextureViews, TextureViews)
        "The first level and the first layer of a view are among those of its original."
        [fails(ALWAYS, VALUE.or(OPERATION))
            .because("such a view is also empty, for which GL 4.5 names GL_INVALID_OPERATION")]
    VIEW_ONE_LAYER(TextureViews, TextureViews)
        "A view with the target GL_TEXTURE_2D_MULTISAMPLE asks for one layer."
        [fails(ALWAYS, VALUE)]
    VIEW_NOT_EMPTY(TextureViews, TextureViews)
        "A view has at least one level and one layer."
        [
            fails(GL.since(45).only(), OPERATION),
            may_fail(ALWAYS, OPERATION).because("the error is named only from GL 4.5"),
        ]
    VIEW_STATE(TextureViews, TextureViews)
        "A view is immutable, has its own format and layers, and has the size, samples and fixed-locations flag of its original."
        [holds(ALWAYS).because("the size, samples and flag are not listed, but belong to the storage that the two share")]
}
