//! What the arguments must be when objects are named, bound, tuned and queried.

use super::clause::*;
use crate::Feature;
use crate::rulebook::{CORE, DESKTOP, ES, GL, GLES, PAGES};

crate::source::topics! {
    ParameterNames: "3.9.4,6.1.3,2.5 3.8.5,6.1.3,2.5 3.8.6,6.1.3,2.5 3.8.8,6.1.3,2.5 3.8.8,6.1.3,2.5 3.8.8,6.1.3,2.5 3.9.8,6.1.3,2.5 8.10,8.11 8.10,8.11.2 8.10,8.11.2 8.10,8.11.2 3.9.5,6.1.3,2.5 3.9.6,6.1.3,2.5 3.9.8,6.1.3,2.5 3.9.8,6.1.3,2.5 8.10,8.11 8.10,8.11.2 8.10,8.11.2 3.8.7,6.1.3,2.5 8.9,8.10.2 8.10,8.11.2",
    ParameterForms: "3.9.4,2.5 3.8.5,2.5 3.8.6,2.5 3.8.8,2.5 3.8.8,2.5 3.8.8,2.5 3.9.8 8.10 8.10 8.10 8.10 3.9.5,2.5 3.9.6,2.5 3.9.8,2.5 3.9.8,2.5 8.10 8.10 8.10 3.8.7,2.5 8.9,2.3.1 8.10",
    ParameterValues: "3.9.4,2.5 3.8.5,2.5 3.8.6,2.5 3.8.8 3.8.8 3.8.8 3.9.8 8.10 8.10 8.10 8.10 3.9.5,2.5 3.9.6,2.5 3.9.8 3.9.8 8.10 8.10 8.10 3.8.7,2.5 8.9 8.10",
    LevelArguments: "- - 6.1.3,4.4.2,3.8.9 6.1.3,4.4.2,3.8.11 6.1.3,4.4.2,3.8.11 6.1.3,4.4.2,3.8.11 6.1.3,4.4.2,3.9.11 8.11,9.2.8,8.14.3 8.11.3,9.2.8,8.10 8.11.3,9.2.8,8.10 8.11.3,9.2.8,8.10 - 6.1.3,4.4.2,3.9.9 6.1.3,4.4.2,3.9.11 6.1.3,4.4.2,3.9.11 8.11,9.2.8,8.14.3 8.11.3,9.2.8,8.10 8.11.3,9.2.8,8.10 - 8.10.3,9.2.8,8.9 8.11.3,9.2.8,8.10",
    StateNames: "6.1.1,2.5 6.1.1,2.5 6.1.1,2.5 6.1.1,2.5 6.1.1,2.5 6.1.1,2.5 6.1.1,2.5 22.1 22.1 22.1 22.1 6.1.1,2.5 6.1.1,2.5 6.1.1,2.5 6.1.1,2.5 22.1 22.1 22.1 6.1.1,2.5 19.1 20.1",
}

rules! {
    from super::storage::END;

    NAME_COUNT_NOT_NEGATIVE(Base, Errors)
        "The number of names to generate, create or delete is not negative."
        [fails(ALWAYS, VALUE)]
    ACTIVE_TEXTURE_UNIT(Base, ActiveTexture)
        "glActiveTexture selects a texture unit that exists."
        [fails(ALWAYS, ENUM)]
    BIND_TEX_TARGET(Base, TextureObjects)
        "A texture is bound to, or created for, a texture target that is not a proxy."
        [fails(ALWAYS, ENUM)]
    BIND_TEX_GENERATED(Base, TextureObjects)
        "A texture name that is bound was generated and has not been deleted."
        [webgl(1, "Texture objects", OPERATION), fails(CORE.since(31).and(PAGES).only(), OPERATION)]
    BIND_TEX_SAME_TARGET(Base, TextureObjects)
        "A texture is bound only to the target that it was made for."
        [fails(ALWAYS, OPERATION)]
    BIND_RB_GENERATED(Base, Renderbuffers)
        "A renderbuffer name that is bound was generated and has not been deleted."
        [webgl(1, "Renderbuffer objects", OPERATION), fails(DESKTOP.only(), OPERATION)]
    BIND_FB_GENERATED(Base, Framebuffers)
        "A framebuffer name that is bound was generated and has not been deleted."
        [webgl(1, "Framebuffer objects", OPERATION), fails(DESKTOP.only(), OPERATION)]
    DELETE_OWN_OBJECT(Browser, TextureObjects)
        "An object that is deleted was made by this context."
        [webgl(1, "Renderbuffer objects", OPERATION)
            .because("the sections on texture and framebuffer objects say the same of those")]

    PARAM_TARGET(Base, TextureParameters)
        "Texture parameters are set and queried on a target that has them: never a proxy, and a multisample target only where immutable multisample storage exists."
        [fails(ALWAYS, ENUM)]
    PARAM_NAME(Base, ParameterNames)
        "A texture parameter that is set or queried is one that the context has."
        [fails(ALWAYS, ENUM)]
    PARAM_SCALAR(Base, ParameterForms)
        "A parameter with four values is set through a pointer."
        [fails(ALWAYS, ENUM)]
    PARAM_VALUE(Base, ParameterValues)
        "A parameter whose type is an enum is set to one of its own values."
        [
            fails(GL.through(42).only(), ENUM.or(OPERATION))
                .because("for a swizzle, ARB_texture_swizzle names GL_INVALID_OPERATION"),
            fails(ALWAYS, ENUM),
        ]
    PARAM_SAMPLER_STATE(TexStorage, TextureParameters)
        "No sampler state is set on a multisample target."
        [
            fails(GL.through(42).only(), ENUM.or(OPERATION))
                .because("the extension names GL_INVALID_OPERATION and GL 4.3 GL_INVALID_ENUM"),
            fails(ALWAYS, ENUM),
        ]
    PARAM_NAMED_SAMPLER_STATE(DirectStateAccess, TextureParameters)
        "No sampler state is set on a multisample texture by name."
        [
            fails(GL.since(46).only(), OPERATION),
            fails(ALWAYS, ENUM.or(OPERATION))
                .because("GL 4.6 corrected GL_INVALID_ENUM to GL_INVALID_OPERATION"),
        ]
    PARAM_BASE_LEVEL(TexStorage, TextureParameters)
        "A multisample texture's base level is zero."
        [fails(ALWAYS, OPERATION)]
    LEVEL_NOT_NEGATIVE(MultisampleTextures, LevelArguments)
        "A level that is queried, attached, or made the base or the highest level is not negative."
        [fails(ALWAYS, VALUE)]

    RB_QUERY_NAME(Base, RenderbufferQueries)
        "A renderbuffer query names renderbuffer state."
        [fails(ALWAYS, ENUM)]
    LEVEL_QUERY_TARGET(LevelQuery, TextureQueries)
        "A texture level query names a target that has images."
        [fails(ALWAYS, ENUM)]
    LEVEL_QUERY_LEVEL(MultisampleTextures, TextureQueries)
        "A level query on a multisample texture asks for level zero, the only one."
        [
            may_fail(DESKTOP.through(43).and(ES.through(31)).only(), VALUE).because(
                "the highest level of each target is given only from GL 4.4 (bug 11136) and ES 3.2"),
            fails(ALWAYS, VALUE),
        ]
    LEVEL_QUERY_NAME(MultisampleTextures, TextureQueries)
        "A texture level query names the state of an image."
        [fails(ALWAYS, ENUM)]
    LEVEL_QUERY_COMPRESSED(TexImage, TextureQueries)
        "The compressed size is not asked of a multisample image, which is never compressed."
        [fails(ALWAYS, OPERATION)]
    STATE_QUERY_NAME(Base, StateNames)
        "A query for multisample state names state that the context has."
        [fails(ALWAYS, ENUM)]
    FORMAT_QUERY_TARGET(FormatQuery, FormatQueries)
        "A format query names a multisample target, or where the query is the wider one any texture target."
        [fails(ALWAYS, ENUM)]
    FORMAT_QUERY_RENDERABLE(FormatQuery, FormatQueries)
        "A format query names a renderable format."
        [absent(Feature::FormatQuery2.scope()), fails(ALWAYS, ENUM)]
    FORMAT_QUERY_SIZED(SizedFormatQuery, FormatQueries)
        "A format query does not name unsized GL_RGB or GL_RGBA."
        [may_fail(GLES.since(32).only(), ENUM).because(
            "ES 3.2 takes only sized formats here, but ES 3.0 and 3.1 take these two, and Khronos's WebGL \
             tests ask for them; so a driver that answers gets only a warning")]
    FORMAT_QUERY_NAME(FormatQuery, FormatQueries)
        "A format query names a property that the query has."
        [fails(ALWAYS, ENUM)]
    FORMAT_QUERY_COUNT(FormatQuery, Errors)
        "The size of a format query's buffer is not negative."
        [fails(ALWAYS, VALUE)]
    STRING_NAME(Base, StringQueries)
        "glGetString names one of the context's strings."
        [fails(ALWAYS, ENUM)]
    POSITION_NAME(MultisampleTextures, SamplePositions)
        "glGetMultisamplefv asks for GL_SAMPLE_POSITION."
        [fails(ALWAYS, ENUM)]
    POSITION_INDEX(MultisampleTextures, SamplePositions)
        "glGetMultisamplefv asks for a sample below the draw framebuffer's GL_SAMPLES."
        [fails(ALWAYS, VALUE)]
}
