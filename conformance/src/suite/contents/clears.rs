//! `glClear` and `glClearBuffer*`.

use gloracle_model::{Command::*, Float, Layout};
use gloracle_spec::gl;

use super::factors::{Class, Manner, Operation, State};
use super::stage::{Picture, Stage};
use crate::suite::Built;

/// What a first and a second clear write. The first stencil index has a bit too many.
const DEPTHS: [f32; 2] = [0.375, 0.625];
const STENCILS: [i32; 2] = [0x1C9, 0xD2];

impl Stage<'_, '_> {
    /// The buffers that the manner picks of these.
    pub(super) fn picked_buffers(&self, pictures: &[Picture]) -> u32 {
        match self.manner {
            Manner::DepthOnly => gl::DEPTH_BUFFER_BIT,
            Manner::StencilOnly => gl::STENCIL_BUFFER_BIT,
            _ => pictures.iter().fold(0, |buffers, it| buffers | it.buffers()),
        }
    }

    /// A colour that lies between the values of any format, with one channel beyond 0 to 1.
    pub(super) fn color(&mut self) -> [f32; 4] {
        let mut color = [0.1302, 0.4519, 0.7727, 1.5];
        color.rotate_left(self.next_seed() as usize / 4 % 4);
        color
    }

    pub(super) fn integers(&mut self, format: u32) -> [u32; 4] {
        let layout = Layout::of(format).filter(|it| it.color);
        let unused = 32 - layout.map_or(8, |it| it.channels[0].bits());
        let values = [0x9234_5678_u32, 0x7FFF_FFFF, 0xFFFF_FFFF, 0x0102_0304]
            .map(|it| it - self.vary(2) as u32 * 0x0100_0000);
        values.map(|it| {
            if layout.is_some_and(|it| it.class() == gl::INT) {
                (it as i32 >> unused) as u32
            } else {
                it >> unused
            }
        })
    }

    pub(super) fn clear(&mut self, operation: Operation) -> Built {
        let pictures = self
            .company(self.manner != Manner::TwoBuffers || self.subject.class() != Class::Integer)?;
        let (framebuffer, buffers) =
            (self.framebuffer(gl::FRAMEBUFFER, &pictures), self.picked_buffers(&pictures));
        // Binding a framebuffer makes a driver set all state again, which hides what a clear lost.
        let draws_around = !self.states.is_empty()
            && self.manner == Manner::Whole
            && self.subject.class() == Class::Fixed
            && pictures.iter().filter(|it| it.class().is_color()).count() == 1;
        let draw_column = |stage: &mut Self, x| {
            if draws_around && !stage.states.contains(&State::Scissor) {
                stage.draw_box([x, 0, 1, stage.subject.size[1]], stage.subject.format);
            }
        };
        self.under_states(|stage| {
            stage.bind(gl::DRAW_FRAMEBUFFER, framebuffer);
            draw_column(stage, 0);
            stage.clear_once(operation, &pictures, buffers, 0);
            // A driver draws a scissored clear, and must then keep the other state out of that draw.
            if stage.states.iter().all(|it| !matches!(it, State::Scissor | State::ScissorAway)) {
                let [x, y, width, height] = stage.inner_box(stage.subject.size);
                stage.b.call(Scissor { x, y, width, height });
                stage.b.call(Enable { cap: gl::SCISSOR_TEST });
                stage.clear_once(operation, &pictures, buffers, 1);
                stage.b.call(Disable { cap: gl::SCISSOR_TEST });
            }
            draw_column(stage, stage.subject.size[0] / 2 + 1);
            Ok(())
        })
    }

    /// Each `turn` has other values.
    fn clear_once(
        &mut self,
        operation: Operation,
        pictures: &[Picture],
        buffers: u32,
        turn: usize,
    ) {
        // `glClear` leaves an integer buffer undefined.
        if operation != Operation::Clear || self.subject.class() == Class::Integer {
            return self.clear_each(pictures, buffers, turn);
        }
        let [red, green, blue, alpha] = self.color().map(Float::new);
        let values = [
            ClearColor { red, green, blue, alpha },
            ClearDepthf { depth: Float::new(DEPTHS[turn]) },
            ClearStencil { s: STENCILS[turn] },
        ];
        for call in values.into_iter().chain([Clear { mask: buffers }]) {
            if self.b.has(call.function()) {
                self.b.call(call);
            }
        }
    }

    /// Of two colours only the second is cleared, so that the first must stay.
    pub(super) fn clear_each(&mut self, pictures: &[Picture], buffers: u32, turn: usize) {
        let colors: Vec<_> = pictures.iter().filter(|it| it.class().is_color()).collect();
        if let Some(picture) = colors.last().filter(|_| buffers & gl::COLOR_BUFFER_BIT != 0) {
            let (buffer, drawbuffer, integers) =
                (gl::COLOR, colors.len() as i32 - 1, self.integers(picture.format));
            let call = match Layout::of(picture.format).map(Layout::class) {
                Some(gl::INT) => {
                    ClearBufferiv { buffer, drawbuffer, value: integers.map(|it| it as i32) }
                }
                Some(gl::UNSIGNED_INT) => ClearBufferuiv { buffer, drawbuffer, value: integers },
                _ => ClearBufferfv { buffer, drawbuffer, value: self.color().map(Float::new) },
            };
            self.b.call(call);
        }
        let (drawbuffer, depth, stencil) = (0, Float::new(DEPTHS[turn]), STENCILS[turn] & 0xFF);
        match (buffers & gl::DEPTH_BUFFER_BIT != 0, buffers & gl::STENCIL_BUFFER_BIT != 0) {
            (true, true) => {
                self.b.call(ClearBufferfi { buffer: gl::DEPTH_STENCIL, drawbuffer, depth, stencil })
            }
            (true, false) => {
                self.b.call(ClearBufferfv { buffer: gl::DEPTH, drawbuffer, value: [depth; 4] })
            }
            (false, true) => {
                self.b.call(ClearBufferiv { buffer: gl::STENCIL, drawbuffer, value: [stencil; 4] })
            }
            (false, false) => {}
        }
    }
}
