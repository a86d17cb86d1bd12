//! What the arguments must be when state is set, and images are cleared, copied and viewed.

use super::clause::*;

crate::source::topics! {
    ScissorBox: "4.1.2 4.1.2 4.1.2 4.1.2 4.1.2 4.1.2 4.1.2 17.3.2 17.3.2 14.9.2 14.9.2 4.1.2 4.1.2 4.1.2 4.1.2 17.3.2 14.9.2 14.9.2 4.1.2 13.6.2 13.8.2",
    SampleMask: "- - 4.1.3 4.1.3 4.1.3 4.1.3 4.1.3 17.3.3 17.3.3 14.9.3 14.9.3 - 4.1.3 4.1.3 4.1.3 17.3.3 14.9.3 14.9.3 - 13.6.3 13.8.3",
    WriteMasks: "4.2.2 4.2.2 4.2.2 4.2.2 4.2.2 4.2.2 4.2.2 17.4.2 17.4.2 17.4.2 17.4.2 4.2.2 4.2.2 4.2.2 4.2.2 17.4.2 17.4.2 17.4.2 4.2.2 15.2.2 15.2.2",
    ConditionalRendering: "2.14 2.14 2.15 2.15 2.16 2.16 2.16 10.10 10.10 10.9 10.9 2.17 2.18 2.18 2.19 10.10 10.9 10.9 - - -",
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
    CONDITION_MODE(ConditionalRender, Errors)
        "Conditional rendering has one of the modes that say whether to wait for the query."
        [fails(ALWAYS, ENUM)]
    PIPELINE_STATE(Base, StateTables)
        "A switch, mask, test, box or clear value keeps its initial value, or the last one set, whatever else is called."
        [holds(ALWAYS)]
}
