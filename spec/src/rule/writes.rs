//! What the arguments must be when state is set, and images are cleared, copied and viewed.

use super::clause::*;

rules! {
    from super::objects::END;

    SCISSOR_SIZE_NOT_NEGATIVE(Base, Errors)
        "The width and height of the scissor box are not negative."
        [fails(ALWAYS, VALUE)]
}
