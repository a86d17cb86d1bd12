//! The operations between two images: blits, resolves and copies.

use gloracle_model::{Command, Command::*, Float, Function, Layout};
use gloracle_spec::{Feature, gl, rules};

use super::factors::{Class, Kind, Manner, Operation, twin_format};
use super::stage::{Picture, Stage};
use crate::suite::Built;

pub(super) fn corners([x, y, width, height]: [i32; 4]) -> [i32; 4] {
    [x, y, x + width, y + height]
}

pub(super) fn blit(
    [src_x0, src_y0, src_x1, src_y1]: [i32; 4],
    [dst_x0, dst_y0, dst_x1, dst_y1]: [i32; 4],
    mask: u32,
    filter: u32,
) -> Command {
    BlitFramebuffer { src_x0, src_y0, src_x1, src_y1, dst_x0, dst_y0, dst_x1, dst_y1, mask, filter }
}

/// Another format of the same type, whose values this one holds, or with `wider` that holds its.
fn convertible(format: u32, wider: bool) -> u32 {
    match (Layout::of(format).map(Layout::class), wider) {
        (Some(gl::INT), false) => gl::R8I,
        (Some(gl::INT), true) => gl::RGBA32I,
        (Some(gl::UNSIGNED_INT), false) => gl::R8UI,
        (Some(gl::UNSIGNED_INT), true) => gl::RGBA32UI,
        _ if format == gl::RGBA8 => gl::RGB10_A2,
        _ => gl::RGBA8,
    }
}

impl Stage<'_, '_> {
    /// The source's corners and the destination's, for the manner.
    fn rectangles(&mut self) -> [[i32; 4]; 2] {
        let [width, height] = self.subject.size;
        let inner @ [x0, y0, x1, y1] = corners(self.inner_box(self.subject.size));
        let origin = [0, 0, x1 - x0, y1 - y0];
        let mut pair = match self.manner {
            Manner::Part => [inner; 2],
            Manner::Shifted => [inner, origin],
            Manner::FlippedX => [origin, [x1, y0, x0, y1]],
            Manner::FlippedY => [origin, [x0, y1, x1, y0]],
            Manner::Clipped if self.is_free_of(rules::BLIT_SAME_RECTANGLE) => {
                [[0, 0, width, height], [-1, 2, width - 1, height + 2]]
            }
            Manner::Clipped => [[-1, 2, width - 1, height + 2]; 2],
            Manner::SameImage => [[0, 0, width / 2, height], [width - width / 2, 0, width, height]],
            _ => [[0, 0, width, height]; 2],
        };
        if self.manner != Manner::Clipped && self.vary(2) == 0 {
            pair.reverse();
        }
        pair
    }

    /// Often larger than the subject, so that the two ends' strides differ even if rows are padded.
    fn other_size(&mut self) -> [i32; 2] {
        let [width, height] = self.subject.size;
        let is_larger = self.vary(3) == 0 && self.manner != Manner::Clipped;
        if is_larger { [width + 65, height + 2] } else { [width, height] }
    }

    /// The other end of a blit, with a pattern: without samples unless the operation copies them.
    fn other_end(&mut self, operation: Operation, like: &Picture) -> Built<Picture> {
        let converts = self.manner == Manner::Converted && like.class().is_color();
        let format = if converts {
            convertible(like.format, operation == Operation::Resolve)
        } else {
            like.format
        };
        if operation == Operation::Blit {
            let others = [Kind::Renderbuffer, Kind::Texture, Kind::Array];
            let kind = if self.manner == Manner::Layered {
                Kind::Array
            } else {
                others[self.vary(3) as usize]
            };
            let mut other = self
                .painted(kind, format, like.size)
                .or_else(|_| self.painted(Kind::Texture, format, like.size))?;
            other.layer = (other.layer + 1) % other.layers;
            return Ok(other);
        }
        let (target, level) = match self.manner {
            _ if like.format != self.subject.format => (self.readable_target(like), 0),
            Manner::Texture => (gl::TEXTURE_2D, 0),
            Manner::Level => (gl::TEXTURE_2D, 1),
            Manner::Array => (gl::TEXTURE_2D_ARRAY, 0),
            Manner::Cube => (gl::TEXTURE_CUBE_MAP, 0),
            _ => (self.readable_target(&Picture { format, ..*like }), 0),
        };
        let other = self.single(target, format, like.size, level)?;
        let base = (level > 0).then(|| Picture {
            level: 0,
            size: like.size.map(|it| it << level),
            ..other
        });
        for picture in [other].into_iter().chain(base) {
            self.paint(&picture);
            self.watched.push(picture);
        }
        Ok(other)
    }

    pub(super) fn blit(&mut self, operation: Operation) -> Built {
        let moved = matches!(
            self.manner,
            Manner::Shifted | Manner::FlippedX | Manner::FlippedY | Manner::Converted
        );
        self.require(if operation == Operation::Resolve {
            !moved || self.is_free_of(rules::BLIT_SAME_RECTANGLE)
        } else {
            self.is_free_of(rules::BLIT_DRAW_SINGLE_SAMPLED)
        })?;
        let own = self.company(false)?;
        let size = self.other_size();
        let others = match self.manner {
            Manner::SameImage => own.clone(),
            _ => own
                .iter()
                .map(|like| self.other_end(operation, &Picture { size, ..*like }))
                .collect::<Built<_>>()?,
        };
        if operation == Operation::Resolve {
            // On the left the samples of a pixel are alike, and on the right they differ.
            for picture in &own {
                self.paint_samples(picture, picture.samples[1]);
                self.paint_samples(
                    &Picture { size: [(picture.size[0] + 1) * 2 / 3, picture.size[1]], ..*picture },
                    0,
                );
            }
        }
        let (from, to) =
            if operation == Operation::Resolve { (&own, &others) } else { (&others, &own) };
        let [read, draw] = [from, to].map(|pictures| self.framebuffer(gl::FRAMEBUFFER, pictures));
        let ([source, destination], mask) = (self.rectangles(), self.picked_buffers(&own));
        let linear = mask == gl::COLOR_BUFFER_BIT
            && self.subject.class() != Class::Integer
            && self.vary(3) == 0;
        let call = blit(source, destination, mask, if linear { gl::LINEAR } else { gl::NEAREST });
        let by_name = self.b.has(Function::BlitNamedFramebuffer) && self.vary(4) == 0;
        let named = Command::from_words(
            Function::BlitNamedFramebuffer,
            &[&[read, draw], &call.words()[..]].concat(),
        )
        .filter(|_| by_name);
        self.under_states(|stage| {
            if named.is_none() {
                stage.bind(gl::READ_FRAMEBUFFER, read);
                stage.bind(gl::DRAW_FRAMEBUFFER, draw);
            }
            stage.b.call(named.unwrap_or(call));
            Ok(())
        })
    }

    /// The filter is the driver's, so the source is two patches of one colour each.
    pub(super) fn scaled_resolve(&mut self) -> Built {
        self.require(self.b.offers(Feature::ScaledResolve))?;
        let Picture { size: [width, height], format, .. } = self.subject;
        let read = self.framebuffer(gl::FRAMEBUFFER, &[self.subject]);
        self.b.call(Enable { cap: gl::SCISSOR_TEST });
        for (x, y) in [(0, 0), if width > height { (width / 3, 0) } else { (0, height / 3) }] {
            let value = self.color().map(|it| Float::new(it * (1 + x + y) as f32 % 1.0));
            self.b.call(Scissor { x, y, width, height });
            self.b.call(ClearBufferfv { buffer: gl::COLOR, drawbuffer: 0, value });
        }
        self.b.call(Disable { cap: gl::SCISSOR_TEST });
        let size = [width, height]
            .map(|it| if self.manner == Manner::Grown { it * 3 / 2 } else { it * 2 / 3 });
        let target = self.readable_target(&self.subject);
        let resolved = self.single(target, format, size.map(|it| it + 1), 0)?;
        self.paint(&resolved);
        self.watched.push(resolved);
        let draw = self.framebuffer(gl::FRAMEBUFFER, &[resolved]);
        let filter = gl::SCALED_RESOLVE_FASTEST_EXT + self.vary(2) as u32;
        self.under_states(|stage| {
            stage.bind(gl::READ_FRAMEBUFFER, read);
            stage.bind(gl::DRAW_FRAMEBUFFER, draw);
            stage.b.call(blit(
                [0, 0, width, height],
                corners([1, 1, size[0], size[1]]),
                gl::COLOR_BUFFER_BIT,
                filter,
            ));
            Ok(())
        })
    }

    pub(super) fn copy_box(
        &mut self,
        from: &Picture,
        [src_x, src_y, src_z]: [i32; 3],
        to: &Picture,
        [dst_x, dst_y, dst_z]: [i32; 3],
        [width, height, depth]: [i32; 3],
    ) {
        let (src_name, src_target, dst_name, dst_target) =
            (from.name, from.target, to.name, to.target);
        self.b.call(CopyImageSubData {
            src_name,
            src_target,
            src_level: 0,
            src_x,
            src_y,
            src_z,
            dst_name,
            dst_target,
            dst_level: 0,
            dst_x,
            dst_y,
            dst_z,
            width,
            height,
            depth,
        });
        self.b.settle();
    }

    /// To the subject, or as often from it.
    pub(super) fn copy(&mut self) -> Built {
        self.require(self.b.has(Function::CopyImageSubData))?;
        let own = self.subject;
        let format = twin_format(own.format)
            .filter(|_| self.manner == Manner::Converted)
            .unwrap_or(own.format);
        let kind = [Kind::ImmutableArray, Kind::Immutable, Kind::Renderbuffer]
            [if self.manner == Manner::Layered { 0 } else { self.vary(3) as usize }];
        let size = self.other_size();
        let other = match self.manner {
            Manner::SameImage => own,
            _ => self
                .painted(kind, format, size)
                .or_else(|_| self.painted(Kind::Immutable, format, size))?,
        };
        let [source, destination] = self.rectangles();
        let layers = if self.manner == Manner::Layered {
            [1, 0]
        } else {
            [(other.layer + 1) % other.layers, own.layer]
        };
        let mut ends = [
            (other, [source[0], source[1], layers[0]]),
            (own, [destination[0], destination[1], layers[1]]),
        ];
        if self.manner != Manner::Converted && self.vary(2) == 0 {
            ends.reverse();
        }
        let size = [
            source[2] - source[0],
            source[3] - source[1],
            if self.manner == Manner::Layered { 2 } else { 1 },
        ];
        self.under_states(|stage| {
            stage.copy_box(&ends[0].0, ends[0].1, &ends[1].0, ends[1].1, size);
            Ok(())
        })
    }
}
