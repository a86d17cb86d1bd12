//! The default framebuffer, of which only queries tell.

use crate::knowledge::{Maybe, Span, Truth, Yes};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Window {
    pub(crate) exists: Truth,
    pub(crate) samples: Span,
    /// The size of each component, once it has been seen.
    pub(crate) bits: [Option<u8>; 6],
    /// Whether the surface that is read is the one that is drawn to, which the queries describe.
    pub(crate) one_surface: bool,
    /// Whether a color buffer is selected for drawing, and for reading.
    pub(crate) draws: Truth,
    pub(crate) reads: Truth,
}

impl Window {
    pub(crate) const INITIAL: Self = Self {
        exists: Maybe,
        samples: Span::at_least(0),
        bits: [None; 6],
        one_surface: true,
        draws: Yes,
        reads: Yes,
    };

    /// Takes note that the context has other surfaces now.
    pub(crate) fn replace(&mut self, one_surface: bool) {
        *self = Self { one_surface, draws: self.draws, reads: self.reads, ..Self::INITIAL };
    }

    /// What is known of the surface that is read if `reading`, and else of the one drawn to.
    pub(crate) fn surface(mut self, reading: bool) -> Self {
        if reading && !self.one_surface {
            self.replace(false);
        }
        self
    }
}
