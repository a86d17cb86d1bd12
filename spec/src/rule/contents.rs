//! What each call that writes must leave in the samples.

use super::clause::*;
use crate::Codes;
use crate::rulebook::{GL, GLES};
use crate::source::topics;

topics! {
    Fragments: "3.6.6,4.1,4.2.2 3.6.5,4.1,4.2.2 3.6.5,4.1,4.2.2 3.6.5,4.1,4.2.2 3.6.5,4.1,4.2.2 3.6.5,4.1,4.2.2 3.6.5,4.1,4.2.2 14.6.6,17.3,17.4.2 14.6.6,17.3,17.4.2 14.6.6,14.9,17.3,17.4.2 14.6.6,14.9,17.3,17.4.2 3.6.6,4.1,4.2.2 3.6.6,4.1,4.2.2 3.6.6,4.1,4.2.2 3.6.6,4.1,4.2.2 14.6.6,17.3,17.4.2 14.6.6,14.9,17.3,17.4.2 14.6.6,14.9,17.3,17.4.2 3.6.3,4.1,4.2.2 13.5.3,13.6,15.1,15.2.2 13.7.3,13.8,15.1,15.2.2",
    ClearedBuffers: "4.2.3 4.2.3 4.2.3,4.4.7 4.2.3,4.4.7 4.2.3,4.4.7 4.2.3,4.4.7 4.2.3,4.4.7 9.8,17.4.3 9.8,17.4.3 9.8,17.4.3 9.8,17.4.3 4.2.3 4.2.3,4.4.7 4.2.3,4.4.7 4.2.3,4.4.7 9.8,17.4.3 9.8,17.4.3 9.8,17.4.3 4.2.3 15.2.3 9.8,15.2.3",
    ClearedTextures: "- - - - - - - - 8.21 8.21 8.21 - - - - - 8.21 8.21 - - -",
    InvalidatedBuffers: "- - - - - - - 8.20,17.4.4 8.20,17.4.4 8.20,17.4.4 8.20,17.4.4 - - - - 8.20,17.4.4 8.20,17.4.4 8.20,17.4.4 4.5 15.2.4 15.2.4",
    CopiedImages: "- - - - - - - 18.3.2 18.3.2 18.3.2 18.3.2 - - - - 18.3.2 18.3.3 18.3.3 - - 16.2.2",
    StoredImages: "- - - - - - 3.9.20 8.25 8.26 8.26 8.26 - - - - 8.25 8.26 8.26 - - -",
    EvenSamples: "4.1.3,4.3.3 4.1.3,4.3.2 4.1.3,4.3.2 4.1.3,4.3.2 4.1.3,4.3.2 4.1.3,4.3.2 4.1.3,4.3.2 17.3.3,18.3.1 17.3.3,18.3.1 14.9.3,18.3.1 14.9.3,18.3.1 4.1.3,4.3.3 4.1.3,4.3.3 4.1.3,4.3.3 4.1.3,4.3.3 17.3.3,18.3.1 14.9.3,18.3.2 14.9.3,18.3.2 4.1.3,4.3.3 13.6.3,16.2.1 13.8.3,16.2.1",
}

rules! {
    from super::transfers::END;

    CONTENTS_DRAWN(Base, Fragments)
        "A draw writes exactly the samples that its rectangle covers and that the scissor, the coverage state, the tests and the masks let through."
        [holds(ALWAYS)]
    CONTENTS_POSITIONS(MultisampleTextures, SamplePositions)
        "An edge covers the samples whose reported positions it passes."
        [holds(GL.since(45).and(GLES.since(31)).only()).because(
            "earlier editions and Khronos's ES tests demand it, but since GL 4.5 and ES 3.1 the positions say only \
             where shading happens, and coverage may be taken elsewhere; so this is only a warning")]
    CONTENTS_CLEARED(Base, ClearedBuffers)
        "A clear sets every sample of every attached layer inside the scissor box, through the write masks; the sample mask, coverage and the tests do not apply."
        [holds(ALWAYS)]
    CONTENTS_TEXTURE_CLEARED(ClearTexture, ClearedTextures)
        "A texture clear sets every sample of its box, whatever the state."
        [holds(ALWAYS)]
    CONTENTS_INVALIDATED(InvalidateFramebuffer, InvalidatedBuffers)
        "An invalidation affects only the attachments or the texture level, and the box, that it names."
        [
            webgl(2, "Framebuffer contents after invalidation", Codes::NONE)
                .because("there each sample stays as it was or is cleared"),
            holds(ALWAYS),
        ]
    CONTENTS_BLITTED(Base, Blitting)
        "A blit copies each sample, or gives a single sample to all, inside the scissor box; the masks, coverage and the tests do not apply."
        [holds(ALWAYS)]
    CONTENTS_RESOLVED(Base, Blitting)
        "A resolve gives the value of samples that are alike, one sample's integer or stencil value, and a depth between the least and the greatest."
        [holds(ALWAYS).because("the first part is inferred, as no edition fixes how colours combine; the rest is stated, and a violation, only in ES and from GL 4.4")]
    CONTENTS_EVEN(Base, EvenSamples)
        "A colour resolve stays within its samples and gives each some weight, and coverage keeps about the share of samples that its value stands for."
        [holds(ALWAYS).because("the text leaves both to the driver, so this is only a warning")]
    CONTENTS_COPIED(CopyImage, CopiedImages)
        "A copy between images moves the bits of every sample of its box, whatever the state."
        [holds(ALWAYS)]
    CONTENTS_STORED(MultisampleImages, StoredImages)
        "An image store or atomic changes the one sample that it addresses."
        [holds(ALWAYS)]
    CONTENTS_ZEROED(ZeroedStorage, Renderbuffers)
        "New storage holds zero in every sample, and a depth of one."
        [webgl(1, "Resource Restrictions", Codes::NONE)]
    TEXTURE_SIZE_SEEN(MultisampleTextures, TexelFetches)
        "A shader sees the width, height, layers and samples that a multisample texture has."
        [holds(ALWAYS).because("the section has only the size; GL_ARB_shader_texture_image_samples defines the query for the samples")]
}
