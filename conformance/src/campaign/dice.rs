//! Where the generator's choices come from: a seed, or the bytes of a fuzzer or a property test.

pub(super) enum Dice<'a> {
    Seeded(fastrand::Rng),
    /// A choice takes a byte or two, so that a small change to the bytes is a small change to the
    /// history. Once they run out, every choice is the first.
    Bytes(&'a [u8]),
}

impl Dice<'_> {
    /// A number below `bound`, which is at most 65,536.
    pub(super) fn below(&mut self, bound: usize) -> usize {
        match self {
            _ if bound <= 1 => 0,
            Self::Seeded(random) => random.usize(..bound),
            Self::Bytes(bytes) => {
                let mut next = || bytes.split_off_first().copied().map_or(0, usize::from);
                (if bound <= 256 { next() } else { next() << 8 | next() }) % bound
            }
        }
    }

    /// True once in `times`; with no bytes left, never.
    pub(super) fn one_in(&mut self, times: usize) -> bool {
        self.below(times) == times - 1
    }

    pub(super) fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    pub(super) fn pick_any<T: Copy>(&mut self, items: &[T]) -> Option<T> {
        items.get(self.below(items.len())).copied()
    }

    pub(super) fn is_spent(&self) -> bool {
        matches!(self, Self::Bytes([]))
    }
}
