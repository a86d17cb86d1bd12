//! What a driver must do, whatever the application asked.

use super::clause::*;
use crate::rulebook::{ES, GL, PAGES};

crate::source::topics! {
    Objects: "3.9.12,4.4.2,4.4.1 3.8.13,4.4.2,4.4.1 3.8.14,4.4.2,4.4.1 3.8.1,4.4.2,4.4.1 3.8.1,4.4.2,4.4.1 3.8.1,4.4.2,4.4.1 3.9.1,4.4.2,4.4.1 8.1,9.2.4,9.2 8.1,9.2.4,9.2 8.1,9.2.4,9.2 8.1,9.2.4,9.2 3.9.13,4.4.2,4.4.1 3.9.14,4.4.2,4.4.1 3.9.1,4.4.2,4.4.1 3.9.1,4.4.2,4.4.1 8.1,9.2.4,9.2 8.1,9.2.4,9.2 8.1,9.2.4,9.2 3.8.1,4.4.2,4.4.1 8.1,9.2.4,9.2 8.1,9.2.4,9.2",
    ObjectQueries: "3.9.12,6.1.4,4.4.2,6.1.17,4.4.1,6.1.16 3.8.13,6.1.4,4.4.2,6.1.11,4.4.1,6.1.10 3.8.14,6.1.4,4.4.2,6.1.12,4.4.1,6.1.11 3.8.1,6.1.4,4.4.2,6.1.13,4.4.1,6.1.12 3.8.1,6.1.4,4.4.2,6.1.14,4.4.1,6.1.13 3.8.1,6.1.4,4.4.2,6.1.14,4.4.1,6.1.13 3.9.1,6.1.4,4.4.2,6.1.14,4.4.1,6.1.13 8.1,8.18,9.2.4,9.2 8.1,8.18,9.2.4,9.2 8.1,8.18,9.2.4,9.2 8.1,8.18,9.2.4,9.2 3.9.13,6.1.4,4.4.2,6.1.17,4.4.1,6.1.16 3.9.14,6.1.4,4.4.2,6.1.18,4.4.1,6.1.17 3.9.1,6.1.4,4.4.2,6.1.19,4.4.1,6.1.18 3.9.1,6.1.4,4.4.2,6.1.20,4.4.1,6.1.19 8.1,8.18,9.2.4,9.2 8.1,8.18,9.2.4,9.2 8.1,8.18,9.2.4,9.2 3.8.1,6.1.4,4.4.2,6.1.14,4.4.1,6.1.13 8.1,9.2.4,9.2 8.1,9.2.4,9.2",
    BindingsAndUnits: "2.12.2,3.9.12,4.4.2,4.4.1 3.8,3.8.13,4.4.2,4.4.1 3.8,3.8.14,4.4.2,4.4.1 3.8,3.8.1,4.4.2,4.4.1 3.8,3.8.1,4.4.2,4.4.1 3.8,3.8.1,4.4.2,4.4.1 3.9,3.9.1,4.4.2,4.4.1 8,8.1,9.2.4,9.2 8,8.1,9.2.4,9.2 8,8.1,9.2.4,9.2 8,8.1,9.2.4,9.2 3.9,3.9.13,4.4.2,4.4.1 3.9,3.9.14,4.4.2,4.4.1 3.9,3.9.1,4.4.2,4.4.1 3.9,3.9.1,4.4.2,4.4.1 8,8.1,9.2.4,9.2 8,8.1,9.2.4,9.2 8,8.1,9.2.4,9.2 3.8,3.8.1,4.4.2,4.4.1 8,8.1,9.2.4,9.2 8,8.1,9.2.4,9.2",
    ImmutableExtent: "- - - - - - - 8.18,8.19,8.21 8.18,8.19,8.22 8.18,8.19,8.22 8.18,8.19,8.22 - - - - 8.18,8.19,8.21 8.18,8.19,8.22 8.18,8.19,8.22 - 8.17,8.18 8.18,8.19",
    SingleSampledState: "- - 6.2 6.2 6.2 6.2 6.2 23 8.11.3,23 8.11.3,23 8.11.3,23 - 6.2 6.2 6.2 23 8.11.3,23 8.11.3,23 - 8.10.3,20 8.11.3,21",
    ParameterState: "3.9.12,3.9.4,3.9.11 3.8.13,3.8.5,3.8.12 3.8.14,3.8.6,3.8.13 3.8.1,3.8.8,3.8.15 3.8.1,3.8.8,3.8.15 3.8.1,3.8.8,3.8.15 3.9.1,3.9.8,3.9.15 8.1,8.10,8.21 8.1,8.10,8.22 8.1,8.10,8.22 8.1,8.10,8.22 3.9.13,3.9.5,3.9.12 3.9.14,3.9.6,3.9.13 3.9.1,3.9.8,3.9.15 3.9.1,3.9.8,3.9.15 8.1,8.10,8.21 8.1,8.10,8.22 8.1,8.10,8.22 3.8.1,3.8.7,3.8.14 8.1,8.9,8.18 8.1,8.10,8.19",
}

const BY_KIND: &str = "the sections are those of textures, renderbuffers and framebuffers";
const NEXT_LARGER: &str = "\"the next larger\" count may be read as the first above the request, \
    even where the request itself is supported; both readings are allowed";

rules! {
    from super::contents::END;

    ERROR_NEEDS_CAUSE(Base, Errors)
        "An error is reported only for a call that broke a rule, and only once."
        [holds(ALWAYS)]
    ERROR_FIRST_KEPT(Base, Errors)
        "Later errors never displace the first one before glGetError has returned it."
        [holds(ALWAYS)]
    OUT_OF_MEMORY(Base, Errors)
        "Any call may fail with GL_OUT_OF_MEMORY, after which images are undefined."
        [holds(ALWAYS)]
    CONTEXT_MAY_BE_LOST(Browser, Errors)
        "The context may be lost at any time, after which most queries give null and glGetError gives CONTEXT_LOST_WEBGL once."
        [webgl(1, "The WebGL context", crate::Codes::NONE)]
    FAILED_CALL_NO_EFFECT(Base, Errors)
        "A call that fails with any other error leaves the image as it was."
        [holds(ALWAYS)]

    IMAGE_INITIAL(Base, StateTables)
        "An object that was never given storage has an empty image in the initial format."
        [
            holds(ES.only()).because(
                "a renderbuffer's component sizes may be those of GL_RGBA4, as Khronos's tests accept"),
            holds(ALWAYS),
        ]
    RB_STATE(Base, Renderbuffers)
        "A renderbuffer has the width, height and format of its last successful storage call."
        [holds(ALWAYS)]
    TEX_STATE(MultisampleTextures, MultisampleTextures)
        "A multisample texture has the size, format and fixed-locations flag of its last successful storage call."
        [holds(ALWAYS).because(
            "a flag that is neither GL_TRUE nor GL_FALSE may read as GL_TRUE, or as it was given")]
    TEX_AT_LIMIT(TexImage, MultisampleTextures)
        "A texture whose size or sample count is exactly the limit is legal."
        [holds(PAGES.only()).because(
            "the page contradicts itself: its description stops one below the limit, its errors \
             start one above; the errors decide")]
    SAMPLES_EXACT(Base, Renderbuffers)
        "An image has exactly the number of samples that was asked for."
        [holds(PAGES.only())]
    RB_SAMPLES_ROUNDED(Base, Renderbuffers)
        "A renderbuffer has zero samples if zero were asked for, and otherwise a supported count from the request up to the next larger one."
        [absent(PAGES.only()), holds(ALWAYS).because(NEXT_LARGER)]
    TEX_SAMPLES_ROUNDED(MultisampleTextures, MultisampleTextures)
        "A multisample texture has a supported sample count from the request up to the next larger one."
        [
            absent(PAGES.only()),
            holds(GL.through(41).only())
                .because("GL 4.2 added the rounding as a correction (bug 6509)"),
            holds(ALWAYS).because(NEXT_LARGER),
        ]
    TEX_IMMUTABLE_STATE(TexStorage, ImmutableState)
        "GL_TEXTURE_IMMUTABLE_FORMAT is true exactly when the texture got immutable storage."
        [holds(ALWAYS)]
    TEX_VIEW_EXTENT(TexStorage, ImmutableExtent)
        "A multisample texture counts no levels or layers until it is immutable, and then one level and the layers that it shows."
        [holds(ALWAYS).because(
            "the text takes the level count from an argument that the multisample calls lack; Khronos's ES tests demand a count of 1")]
    TEX_SINGLE_SAMPLED(MultisampleTextures, SingleSampledState)
        "A texture that is not multisampled reads as having zero samples at fixed locations."
        [holds(ALWAYS)]
    PARAM_STATE(Base, ParameterState)
        "A texture keeps its target, and each parameter keeps its initial value or the last one set."
        [holds(ALWAYS)]
    IMAGE_COMPONENTS(Base, RequiredFormats)
        "An image has the components of its format and no others, and for a required format at least their sizes and exactly their type."
        [holds(ALWAYS)]

    PROXY_SILENT(TexImage, TextureState)
        "A proxy image that is too large or has too many samples raises no error."
        [
            may_fail(PAGES.only(), crate::Codes::NONE).because(
                "nothing on the page exempts proxies from its errors, so for an image that would \
                 fail either the error or a zeroed proxy is right"),
            holds(ALWAYS),
        ]
    PROXY_SILENT_ON_SAMPLES(TexImage, TextureState)
        "An unsupported sample count is among the things that a proxy refuses without an error."
        [
            may_fail(GL.through(43).and(PAGES).only(), crate::Codes::NONE)
                .because("GL 4.4 spelled this out as a correction (bug 10171)"),
            holds(ALWAYS),
        ]
    PROXY_ZEROED(TexImage, TextureState)
        "A proxy image that is not supported reads as zero."
        [holds(ALWAYS)]
    PROXY_STATE(TexImage, TextureState)
        "A proxy image that is supported reads exactly as the real image would."
        [holds(ALWAYS)]

    LIMIT_MINIMUM(Base, StateTables)
        "Each limit is at least the minimum in the state tables."
        [holds(ALWAYS)]
    LIMIT_CONSISTENT(Base, SimpleQueries)
        "A limit never changes, and agrees with what calls have been accepted and refused."
        [holds(ALWAYS)]
    SAMPLE_LIST_ORDER(FormatQuery, FormatQueries)
        "A format's sample counts are positive, descending and no more than the buffer holds."
        [holds(ALWAYS)]
    SAMPLE_LIST_FLOOR(FormatQuery, FormatQueries)
        "A supported format's largest sample count is at least the lowest GL_MAX_*_SAMPLES limit that applies to it."
        [holds(ALWAYS)]
    SAMPLE_LIST_CONSISTENT(FormatQuery, FormatQueries)
        "A format's sample counts never change, number GL_NUM_SAMPLE_COUNTS, and agree with what storage calls have done."
        [holds(ALWAYS)]
    FORMAT_PROPERTIES(FormatQuery2, FormatQueries)
        "The format query describes a required format as storage calls treat it: its components, its dimensions and their limits, renderable, and without mipmaps."
        [holds(ALWAYS)]
    QUERY_ANSWERS(Base, SimpleQueries)
        "A query that succeeds gives its answer."
        [holds(ALWAYS)]

    NAME_FRESH(Base, Objects)
        "As many names are generated as were asked for, none of them zero or in use."
        [holds(ALWAYS).because(BY_KIND)]
    NAME_IS_OBJECT(Base, ObjectQueries)
        "glIsTexture, glIsRenderbuffer and glIsFramebuffer are true from when a name gets its object, by a first binding, glCreate* or glTextureView, until the name is deleted; glGen* alone makes no object."
        [holds(ALWAYS).because(BY_KIND)]
    BINDING_STATE(Base, BindingsAndUnits)
        "A binding or the active texture unit is what was last selected, and a deleted object's bindings revert to zero."
        [holds(ALWAYS).because("the sections are those of texture units, textures, renderbuffers and framebuffers")]
    ATTACHMENT_STATE(Base, AttachingRenderbuffers)
        "An attachment is what was last attached, and a deleted object leaves the bound framebuffers."
        [holds(ALWAYS)]
    FB_STATUS(Base, Completeness)
        "A framebuffer that breaks no completeness rule is complete, and its status holds until something changes."
        [holds(ALWAYS)]
    FB_SAMPLES(Base, FramebufferSamples)
        "A complete framebuffer's GL_SAMPLES is that of its images, and GL_SAMPLE_BUFFERS is one if that is above zero."
        [holds(ALWAYS).because(
            "zero is allowed too where the samples are a framebuffer parameter or a render-to-texture \
             attachment's, as no attached object has them")]

    POSITION_IN_PIXEL(MultisampleTextures, SamplePositions)
        "Both coordinates of a sample position are between 0 and 1."
        [holds(ALWAYS)]
    POSITION_FIXED(MultisampleTextures, MultisampleTextures)
        "With fixed sample locations, the positions for one sample count are the same for every format and size."
        [holds(ALWAYS).because(
            "the attachments decide the sample count, but nothing is shaded where no image is drawn to; so there \
             another position gets only a warning")]
    CONTENTS_UNDEFINED(Base, Renderbuffers)
        "The contents of new storage are undefined."
        [holds(ALWAYS)]
    CONTENTS_KEPT(MultisampleTextures, MultisampleTextures)
        "A sample keeps the value written to it, and a shader fetches that value by the integers of its texel, layer and sample."
        [holds(ALWAYS)]
    FETCH_OUT_OF_RANGE(MultisampleTextures, TexelFetches)
        "Fetching a texel or a sample that the image lacks gives an undefined value."
        [holds(ALWAYS)]
    NO_STANDARD_SAMPLING(MultisampleTextures, MultisampleTextures)
        "A shader may read a multisample sampler with texelFetch, and does not compile if it uses texture()."
        [holds(ALWAYS)]
    CALL_AVAILABLE(Base, Renderbuffers)
        "A call exists only from the version, or with the extension, that brought it; a context that has it provides it."
        [holds(ALWAYS).because("each call stands in the section that defines it; this is the first of them")]
}
