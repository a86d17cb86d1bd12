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
        let mut allowed = Set::default();
        self.each_suspect(words, |at, words| {
            let seen = self.packing().unpack(words);
            self.allowed(&self.contents, at, &mut allowed);
            if !allowed.iter().any(|it| it.contains(&seen)) {
                take(at, seen, &allowed);
            }
        });
    }

    /// The samples of the runs that are not plainly right, with their words.
    fn each_suspect(&self, words: &[u32], mut take: impl FnMut([i32; 4], &[u32])) {
        let ([width, height, samples, _], length) = (self.size(), self.packing().words());
        for (row, words) in (0..).zip(words.chunks(width as usize * length)) {
            let plane = row / height;
            let at = |x| [x, row % height, plane / samples, plane % samples];
            let mut start = 0;
            while start < width {
                let (write, end) = self.run_from(&self.place(at(start)));
                let run = &words[start as usize * length..end as usize * length];
                if !write.is_some_and(|it| self.is_plainly_right(it, at(start), run)) {
                    (start..).zip(run.chunks(length)).for_each(|(x, words)| take(at(x), words));
                }
                start = end;
            }
        }
    }

    fn is_plainly_right(&self, write: &Write, first: [i32; 4], run: &[u32]) -> bool {
        self.shows_alone(write)
            && match &write.source {
                Source::Pattern(it) => {
                    self.is_direct() && it.is_plainly_in(&self.place(first), run)
                }
                Source::Constant(_) => self.is_one_right_value(first, run),
                _ => false,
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

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use gloracle_spec::gl;

    use super::super::{COLOR, Contents, DEPTH, Layout, Packing, Pattern, Region};
    use super::*;
    use crate::knowledge::Maybe;

    /// Two rows of 9 pixels, with 2 samples.
    const ALL: usize = 36;

    fn painted(format: u32) -> Write {
        let layout = Layout::of(format).unwrap();
        let pattern = Pattern { layout, seed: 3, first_layer: 0, per_sample: true, curved: false };
        let (channels, stencil_bits) = (layout.present(), u8::MAX);
        let (x, y, layers) = ([0, 9], [0, 2], [0, 1]);
        let region = Region { level: 0, x, y, layers, samples: 3, channels, stencil_bits };
        Write { region, layout, source: Source::Pattern(pattern), made: Yes, unconfirmed: None }
    }

    fn cleared(x: [i32; 2]) -> Write {
        let write = painted(gl::RGBA8UI);
        let source = Source::Constant(Texel::exactly([1.0, 2.0, 3.0, 4.0]));
        Write { region: Region { x, ..write.region }, source, ..write }
    }

    fn read(format: u32, writes: &[Write]) -> Samples {
        let (layout, mut contents) = (Layout::of(format).unwrap(), Contents::UNDEFINED);
        writes.iter().for_each(|it| contents.add(it.clone()));
        let reading = Reading {
            layout,
            channels: if layout.color { COLOR } else { DEPTH },
            level: 0,
            first_layer: 0,
            decodes_srgb: true,
            swizzle: [0, 1, 2, 3],
            packing: crate::packing_of(format, gl::TEXTURE).unwrap(),
            size: [9, 2, 2, 1],
        };
        Samples::new(contents, reading)
    }

    /// What a driver that truncates gives.
    fn reply(samples: &Samples) -> Vec<u32> {
        let slack = samples.reading.layout.channels.map(|it| it.slack());
        samples.reply(|_, allowed| {
            core::array::from_fn(|it| allowed[0].channels[it].least + slack[it] * 1.001)
        })
    }

    fn suspects(samples: &Samples, words: &[u32]) -> usize {
        let mut count = 0;
        samples.each_suspect(words, |_, _| count += 1);
        count
    }

    #[test]
    fn a_plain_pattern_needs_no_closer_look_but_in_a_row_with_a_wrong_word() {
        let formats = [
            gl::RGBA8,
            gl::RGB565,
            gl::RG16I,
            gl::RGBA8UI,
            gl::R32UI,
            gl::RGBA16F,
            gl::R11F_G11F_B10F,
            gl::DEPTH_COMPONENT32F,
        ];
        for format in formats {
            let samples = read(format, &[painted(format)]);
            let right = reply(&samples);
            assert_eq!(suspects(&samples, &right), 0, "{format:#X}");
            for channel in 0..if samples.reading.layout.color { 4 } else { 1 } {
                let mut wrong = right.clone();
                wrong[4 * 13 + channel] ^= 1 << 29;
                assert_eq!(suspects(&samples, &wrong), 9, "{format:#X}, channel {channel}");
            }
        }
    }

    #[test]
    fn a_row_is_cut_where_the_last_write_changes() {
        let samples = read(gl::RGBA8UI, &[painted(gl::RGBA8UI), cleared([2, 5])]);
        let right = reply(&samples);
        assert_eq!(suspects(&samples, &right), 0);
        for (pixels, run) in [(1..2, 2), (2..3, 3), (4..5, 3), (2..5, 3), (5..6, 4)] {
            let mut wrong = right.clone();
            pixels.for_each(|x| wrong[4 * x] ^= 1);
            assert_eq!(suspects(&samples, &wrong), run);
        }
    }

    #[test]
    fn a_write_vouches_for_nothing_that_older_ones_may_show_through() {
        let clear = cleared([0, 9]);
        let words = reply(&read(gl::RGBA8UI, core::slice::from_ref(&clear)));
        let after = |format, write| suspects(&read(format, &[write]), &words);
        assert_eq!(after(gl::RGBA8UI, Write { made: Maybe, ..clear.clone() }), ALL);
        let region = Region { channels: 7, ..clear.region };
        assert_eq!(after(gl::RGBA8UI, Write { region, ..clear.clone() }), ALL);
        assert_eq!(after(gl::RGBA8I, clear), ALL);
    }

    #[test]
    fn a_read_that_changes_the_values_gets_a_closer_look() {
        let plain = read(gl::RGBA8, &[painted(gl::RGBA8)]);
        let with =
            |reading| suspects(&Samples::new(plain.contents.clone(), reading), &reply(&plain));
        assert_eq!(with(Reading { swizzle: [1, 0, 2, 3], ..plain.reading }), ALL);
        let curved = read(gl::SRGB8_ALPHA8, &[painted(gl::SRGB8_ALPHA8)]);
        assert_eq!(suspects(&curved, &reply(&plain)), ALL);
        let depth = read(gl::DEPTH32F_STENCIL8, &[painted(gl::DEPTH32F_STENCIL8)]);
        let with = |reading| Samples::new(depth.contents.clone(), reading);
        assert_eq!(suspects(&depth, &reply(&depth)), 0);
        let stencil = with(Reading { channels: STENCIL, ..depth.reading });
        assert_eq!(suspects(&stencil, &reply(&depth)), ALL);
        let narrow = with(Reading { packing: Packing::Floats(1), ..depth.reading });
        assert_eq!(suspects(&narrow, &[0; ALL]), ALL);
    }
}
