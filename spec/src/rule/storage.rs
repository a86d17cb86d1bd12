//! What the arguments of a storage call must be.

use super::clause::*;
use crate::Extension::*;
use crate::Feature;
use crate::dialect::Scope;
use crate::rulebook::{DESKTOP, ES, GL, NO_BOOK, PAGES};

/// Where the sample limit is the format's own, not `GL_MAX_SAMPLES`.
const PER_FORMAT: Scope = Feature::FormatQuery.scope();
const MAY: &str = "the text says that the error \"may\" be generated";
const NEGATIVE_PROXY: &str =
    "a proxy may read as zero instead, as for any image that would not be supported";
const GENERIC_ERRORS: &str = "GL 4.5 made it plain that the generic errors of immutable storage \
    bind the multisample calls too (bug 11937)";

crate::source::topics! {
    NamedTextureCalls: "- - - - - - - - - 8.6,8.10,8.11,8.19 8.6,8.10,8.11,8.19 - - - - - 8.6,8.10,8.11,8.19 8.6,8.10,8.11,8.19 - - -",
    TextureImages: "3.9.1 3.8.1 3.8.1 3.8.3 3.8.3 3.8.3 3.9.3,3.9.16 8.5,8.19 8.5,8.19 8.5,8.19 8.5,8.19 3.9.1 3.9.1 3.9.3 3.9.3 8.5,8.19 8.5,8.19 8.5,8.19 3.8.3,3.8.4 8.5,8.17 8.5,8.18",
}

rules! {
    from 0;

    RB_TARGET(Base, Renderbuffers)
        "The target of a renderbuffer call is GL_RENDERBUFFER."
        [fails(ALWAYS, ENUM)]
    RB_BOUND(Base, Renderbuffers)
        "A renderbuffer other than zero is bound when its storage is set or queried."
        [fails(ALWAYS, OPERATION).because("the text promises an error for both, and names it for the query")]
    RB_NAMED_EXISTS(DirectStateAccess, Renderbuffers)
        "A call that takes a renderbuffer's name is given that of an existing renderbuffer."
        [fails(ALWAYS, OPERATION)]
    RB_FORMAT_RENDERABLE(Base, Renderbuffers)
        "A renderbuffer's format is color-, depth- or stencil-renderable."
        [fails(ALWAYS, ENUM)]
    RB_SIZE_NOT_NEGATIVE(Base, Errors)
        "A renderbuffer's width and height are not negative."
        [fails(ALWAYS, VALUE)]
    RB_SIZE_WITHIN_LIMIT(Base, Renderbuffers)
        "A renderbuffer's width and height are at most GL_MAX_RENDERBUFFER_SIZE."
        [fails(ALWAYS, VALUE)]
    RB_SAMPLES_NOT_NEGATIVE(Base, Errors)
        "A renderbuffer's sample count is not negative."
        [fails(ALWAYS, VALUE)]
    RB_SAMPLES_MAX(Base, Renderbuffers)
        "A renderbuffer's sample count is at most GL_MAX_SAMPLES."
        [absent(PER_FORMAT), fails(ALWAYS, VALUE)]
    RB_SAMPLES_INTEGER(Base, Renderbuffers)
        "An integer renderbuffer's sample count is at most GL_MAX_INTEGER_SAMPLES."
        [absent(PER_FORMAT), fails(DESKTOP.since(32).or(&[ARB_texture_multisample]), OPERATION)]
    RB_INTEGER_ONE_SAMPLE(Base, Renderbuffers)
        "An integer renderbuffer has no more than one sample."
        [
            absent(PER_FORMAT),
            absent(NO_BOOK.or(&[ARB_texture_multisample])),
            may_fail(GL.through(31).only(), OPERATION).because(
                "an update of GL 3.1 allows, but does not require, integer renderbuffers with more \
                 than one sample (bug 4396)"),
        ]
    RB_INTEGER_SINGLE_SAMPLED(Base, Renderbuffers)
        "An integer renderbuffer is not multisampled."
        [fails(ES.through(30).only(), OPERATION)]
    RB_SAMPLES_FORMAT(Base, Renderbuffers)
        "A renderbuffer's sample count is at most the largest that its format supports."
        [fails(PER_FORMAT, OPERATION)]
    RB_DEPTH_STENCIL_SINGLE_SAMPLED(Browser, Renderbuffers)
        "A renderbuffer of the unsized format DEPTH_STENCIL is not multisampled."
        [webgl(2, "Renderbuffer objects", OPERATION)]
    IMPLICIT_SAMPLES_MAX(RenderToTexture, Renderbuffers)
        "The sample count of a render-to-texture call is from zero to GL_MAX_SAMPLES."
        [fails(ALWAYS, VALUE)]

    TEX_TARGET(MultisampleTextures, MultisampleTextures)
        "The target of a multisample texture call is the one of its dimension, or on desktop GL that target's proxy."
        [fails(ALWAYS, ENUM)]
    TEX_NAMED_EXISTS(DirectStateAccess, NamedTextureCalls)
        "A call that takes a texture's name is given that of an existing texture."
        [fails(ALWAYS, OPERATION)]
    TEX_NAMED_TARGET(NamedTexStorage, ImmutableTextures)
        "A texture that gets storage by name has the multisample target of the call's dimension."
        [fails(ALWAYS, OPERATION)]
    TEX_FORMAT_RENDERABLE(MultisampleTextures, MultisampleTextures)
        "A multisample texture's format is color-, depth- or stencil-renderable."
        [
            fails(GL.through(43).only(), ENUM.or(VALUE).or(OPERATION))
                .because("no error is named before GL 4.4 (bug 11018)"),
            fails(ALWAYS, ENUM),
        ]
    TEX_SIZE_NOT_NEGATIVE(MultisampleTextures, Errors)
        "A multisample texture's width and height are not negative."
        [fails(DESKTOP.only(), VALUE).because(NEGATIVE_PROXY), fails(ALWAYS, VALUE)]
    TEX_SIZE_WITHIN_LIMIT(MultisampleTextures, MultisampleTextures)
        "A multisample texture's width and height are at most GL_MAX_TEXTURE_SIZE."
        [fails(ALWAYS, VALUE)]
    TEX_LAYERS_NOT_NEGATIVE(MultisampleArrays, Errors)
        "A multisample array texture's depth is not negative."
        [fails(DESKTOP.only(), VALUE).because(NEGATIVE_PROXY), fails(ALWAYS, VALUE)]
    TEX_LAYERS_WITHIN_LIMIT(MultisampleArrays, MultisampleTextures)
        "A multisample array texture's depth is at most GL_MAX_ARRAY_TEXTURE_LAYERS."
        [
            may_fail(GL.through(43).only(), VALUE)
                .because("GL 4.4, and the storage extension in 2015, name this limit as a correction (bug 11135)"),
            fails(ALWAYS, VALUE),
        ]
    TEX_SAMPLES_NOT_NEGATIVE(MultisampleTextures, Errors)
        "A multisample texture's sample count is not negative."
        [fails(ALWAYS, VALUE)]
    TEX_SAMPLES_NOT_ZERO(MultisampleTextures, MultisampleTextures)
        "A multisample texture's sample count is not zero."
        [
            absent(PAGES.only()),
            may_fail(GL.through(41).only(), VALUE)
                .because("GL 4.2 added this error as a correction (bug 6509)"),
            fails(ALWAYS, VALUE),
        ]
    TEX_SAMPLES_MAX(MultisampleTextures, MultisampleTextures)
        "A multisample texture's sample count is at most GL_MAX_SAMPLES."
        [absent(PER_FORMAT), fails(ALWAYS, VALUE)]
    TEX_SAMPLES_COLOR(MultisampleTextures, MultisampleTextures)
        "A color texture's sample count is at most GL_MAX_COLOR_TEXTURE_SAMPLES."
        [absent(PER_FORMAT), fails(PAGES.only(), OPERATION), may_fail(ALWAYS, OPERATION).because(MAY)]
    TEX_SAMPLES_DEPTH(MultisampleTextures, MultisampleTextures)
        "A depth or stencil texture's sample count is at most GL_MAX_DEPTH_TEXTURE_SAMPLES."
        [absent(PER_FORMAT), fails(PAGES.only(), OPERATION), may_fail(ALWAYS, OPERATION).because(MAY)]
    TEX_SAMPLES_INTEGER(MultisampleTextures, MultisampleTextures)
        "An integer texture's sample count is at most GL_MAX_INTEGER_SAMPLES."
        [absent(PER_FORMAT), fails(PAGES.only(), OPERATION), may_fail(ALWAYS, OPERATION).because(MAY)]
    TEX_SAMPLES_FORMAT(MultisampleTextures, MultisampleTextures)
        "A multisample texture's sample count is at most the largest that its target and format support."
        [fails(PER_FORMAT, OPERATION)]
    TEX_MUTABLE(TexStorage, ImmutableTextures)
        "A texture that has immutable storage gets no other."
        [fails(ALWAYS, OPERATION)]

    STORAGE_NOT_DEFAULT(TexStorage, ImmutableTextures)
        "Immutable storage is not given to the default texture."
        [may_fail(GL.between(43, 44).only(), OPERATION).because(GENERIC_ERRORS), fails(ALWAYS, OPERATION)]
    STORAGE_SIZE_POSITIVE(TexStorage, ImmutableTextures)
        "Immutable storage has no width, height or depth of zero."
        [may_fail(GL.between(43, 44).only(), VALUE).because(GENERIC_ERRORS), fails(ALWAYS, VALUE)]
    STORAGE_FORMAT_SIZED(TexStorage, ImmutableTextures)
        "Immutable storage has a sized format."
        [may_fail(GL.between(43, 44).only(), ENUM).because(GENERIC_ERRORS), fails(ALWAYS, ENUM)]

    ORDINARY_TARGET(Base, TextureImages)
        "A multisample target gets its image from a multisample call, never from glTexImage2D, glTexStorage2D or their 3D twins."
        [fails(ALWAYS, ENUM)]
    ORDINARY_NAMED_TARGET(NamedOrdinaryStorage, ImmutableTextures)
        "glTextureStorage2D and glTextureStorage3D are not given a multisample texture."
        [fails(ALWAYS, OPERATION)]
}
