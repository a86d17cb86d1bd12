//! Finding the wrong samples of a read. Most of a row usually shows one pattern or one constant, and
//! such a run is checked without working out the allowed values of each sample.

use super::{Place, Reading, STENCIL, Samples, Set, Source, Texel, Write};
use crate::knowledge::Yes;

impl Samples {
    /// Calls `take` with the x, y, layer and number of each sample that is not as allowed, what was
    /// read there, and the ways for it to be right.
    pub(super) fn each_misfit(
        &self,
        words: &[u32],
        mut take: impl FnMut([i32; 4], [f64; 4], &[Texel]),
    ) {
        let ([width, height, samples, _], packing) = (self.size(), self.packing());
        let (length, mut allowed) = (packing.words(), Set::default());
        for (row, mut words) in (0..).zip(words.chunks(width as usize * length)) {
            let plane = row / height;
            let at = |x| [x, row % height, plane / samples, plane % samples];
            let mut start = 0;
            while start < width {
                let first = self.place(at(start));
                let (write, end) = self.run_from(&first);
                let run;
                (run, words) = words.split_at((end - start) as usize * length);
                let sole_source = write.filter(|it| self.shows_alone(it)).map(|it| &it.source);
                let to_check = match sole_source {
                    Some(Source::Pattern(it))
                        if self.is_direct() && it.is_plainly_in(&first, run) =>
                    {
                        0
                    }
                    Some(Source::Constant(_)) if self.is_one_right_value(at(start), run) => 0,
                    _ => run.len(),
                };
                for (x, words) in (start..).zip(run[..to_check].chunks(length)) {
                    let seen = packing.unpack(words);
                    self.allowed(&self.contents, at(x), &mut allowed);
                    if !allowed.iter().any(|it| it.contains(&seen)) {
                        take(at(x), seen, &allowed);
                    }
                }
                start = end;
            }
        }
    }

    /// The last write that was aimed at a sample, and how far along the row it stays the last.
    fn run_from(&self, first: &Place) -> (Option<&Write>, i32) {
        let mut end = self.size()[0];
        for write in self.contents.writes().iter().rev() {
            let x = first.x.max(write.region.x[0]);
            match write.region.contains(&Place { x, ..*first }) {
                true if x == first.x => return (Some(write), end.min(write.region.x[1])),
                true => end = end.min(x),
                false => {}
            }
        }
        (None, end)
    }

    /// Whether nothing that was there before the write can show in this read.
    fn shows_alone(&self, write: &Write) -> bool {
        let Reading { layout, channels, .. } = self.reading;
        write.layout == layout
            && write.is_made() == Yes
            && write.replaces(channels & layout.present())
    }

    /// Whether the reply has the stored colours or depths as they are, in four words a sample.
    fn is_direct(&self) -> bool {
        let Reading { layout, channels, swizzle, packing, .. } = self.reading;
        channels != STENCIL && !layout.srgb && swizzle == [0, 1, 2, 3] && packing.words() == 4
    }

    fn is_one_right_value(&self, first: [i32; 4], run: &[u32]) -> bool {
        let (length, mut allowed) = (self.packing().words(), Set::default());
        self.allowed(&self.contents, first, &mut allowed);
        let seen = self.packing().unpack(&run[..length]);
        allowed.iter().any(|it| it.contains(&seen)) && run[length..] == run[..run.len() - length]
    }
}
