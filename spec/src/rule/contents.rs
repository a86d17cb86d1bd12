//! What each call that writes must leave in the samples.

use super::clause::*;
use crate::Codes;
use crate::source::topics;

topics! {
    Fragments: "4.1 4.1 4.1 4.1 4.1 4.1 4.1 17.3 17.3 14.9,17.3 14.9,17.3 4.1 4.1 4.1 4.1 17.3 14.9,17.3 14.9,17.3 4.1 13.6,15.1 13.8,15.1",
    ClearedBuffers: "4.2.3 4.2.3 4.2.3 4.2.3 4.2.3 4.2.3 4.2.3 17.4.3 17.4.3 17.4.3 17.4.3 4.2.3 4.2.3 4.2.3 4.2.3 17.4.3 17.4.3 17.4.3 4.2.3 15.2.3 15.2.3",
    ClearedTextures: "- - - - - - - - 8.21 8.21 8.21 - - - - - 8.21 8.21 - - -",
    InvalidatedBuffers: "- - - - - - - 17.4.4 17.4.4 17.4.4 17.4.4 - - - - 17.4.4 17.4.4 17.4.4 4.5 15.2.4 15.2.4",
    CopiedImages: "- - - - - - - 18.3.2 18.3.2 18.3.2 18.3.2 - - - - 18.3.2 18.3.3 18.3.3 - - 16.2.2",
    StoredImages: "- - - - - - 3.9.20 8.25 8.26 8.26 8.26 - - - - 8.25 8.26 8.26 - - -",
}

rules! {
    from super::transfers::END;

    CONTENTS_DRAWN(Base, Fragments)
        "A draw writes exactly the samples that its rectangle covers and that the scissor, the coverage state, the tests and the masks let through."
        [holds(ALWAYS)]
    CONTENTS_CLEARED(Base, ClearedBuffers)
        "A clear sets every sample of every attached layer inside the scissor box, through the write masks; the sample mask, coverage and the tests do not apply."
        [holds(ALWAYS)]
    CONTENTS_TEXTURE_CLEARED(ClearTexture, ClearedTextures)
        "A texture clear sets every sample of its box, whatever the state."
        [holds(ALWAYS)]
    CONTENTS_INVALIDATED(InvalidateFramebuffer, InvalidatedBuffers)
        "An invalidation affects only the attachments and the box that it names."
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
        [holds(ALWAYS).because("before GL 4.4 the text only says that the samples become one, so there only the first part is a violation")]
    CONTENTS_EVEN(Base, Blitting)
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
        [holds(ALWAYS)]
}
