//! The operations on a bound framebuffer: draws, clears, invalidation, and new storage under it.

use gloracle_model::{Command, Command::*, Float, Function, Layout, Names};
use gloracle_spec::{Feature, Format, gl};

use super::factors::{Class, Kind, Manner, Operation, State};
use super::stage::{Picture, Stage};
use crate::script::calls::{delete, kind_of, point_for};
use crate::suite::Built;

/// What a first and a second clear write. The first stencil index has a bit too many.
const DEPTHS: [f32; 2] = [0.375, 0.625];
const STENCILS: [i32; 2] = [0x1C9, 0xD2];

/// The arguments of a draw.
#[derive(Clone, Copy)]
struct Rectangle {
    /// In sixteenths of a pixel.
    edges: [i32; 4],
    layer: i32,
    colors: [u32; 2],
    depth: f32,
    alpha: f32,
    shading: u32,
    mask: u32,
    discards: bool,
}

impl Rectangle {
    fn over([x, y, width, height]: [i32; 4], colors: [u32; 2]) -> Self {
        let edges = [x, y, x + width, y + height].map(|it| it * 16);
        Self {
            edges,
            layer: -1,
            colors,
            depth: 0.5,
            alpha: -1.0,
            shading: gl::NONE,
            mask: u32::MAX,
            discards: false,
        }
    }

    fn command(self, seed: u32) -> Command {
        let Self {
            edges: [left, bottom, right, top],
            layer,
            colors: [color0, color1],
            shading,
            mask,
            ..
        } = self;
        let (depth, alpha, discards) =
            (Float::new(self.depth), Float::new(self.alpha), self.discards.into());
        DrawPattern {
            left,
            bottom,
            right,
            top,
            layer,
            seed,
            color0,
            color1,
            depth,
            alpha,
            shading,
            mask,
            discards,
        }
    }
}

impl Stage<'_, '_> {
    fn draw_rectangle(&mut self, rectangle: Rectangle) {
        let seed = self.next_seed();
        self.b.call(rectangle.command(seed));
    }

    /// A plain draw to a framebuffer with one colour.
    pub(super) fn draw_box(&mut self, area: [i32; 4], format: u32) {
        // Sample shading shows only in what a shader sees of its coverage.
        let shaded =
            self.states.contains(&State::SampleShading) && self.b.offers(Feature::SampleShading);
        self.draw_rectangle(Rectangle {
            shading: if shaded { gl::SAMPLE_SHADING } else { gl::NONE },
            alpha: self.alpha(0),
            ..Rectangle::over(area, [format, gl::NONE])
        });
    }

    /// Alpha-to-coverage has a sure result only for an alpha of zero or one.
    fn alpha(&self, turn: usize) -> f32 {
        let by_alpha = self
            .states
            .iter()
            .any(|it| matches!(it, State::AlphaToCoverage | State::NoMultisample));
        if by_alpha { [0.0, 1.0, 0.5][turn] } else { -1.0 }
    }

    /// The subject, and what the manner and the states need beside it.
    pub(super) fn company(&mut self, with_color: bool) -> Built<Vec<Picture>> {
        let (Picture { size, format, .. }, is_color) =
            (self.subject, self.subject.class().is_color());
        let kind = match self.kind {
            Kind::LayerView | Kind::FormatView => Kind::Immutable,
            Kind::ArrayView => Kind::ImmutableArray,
            kind => kind,
        };
        let second =
            if self.subject.class() == Class::Integer || !with_color { format } else { gl::RGBA8 };
        let tested = self.states.iter().any(|it| it.needs_depth_stencil());
        let is_for_each_buffer = with_color && self.states.contains(&State::AlphaToOne);
        let wanted = [
            (second, self.manner == Manner::TwoBuffers || is_for_each_buffer),
            (gl::RGBA8, with_color && !is_color),
            (gl::DEPTH24_STENCIL8, tested && is_color),
        ];
        let others = wanted
            .into_iter()
            .filter(|it| it.1)
            .map(|(format, _)| self.painted(kind, format, size));
        let others: Vec<_> = others.collect::<Built<_>>()?;
        Ok([self.subject].into_iter().chain(others).collect())
    }

    /// Three draws: under the states, under other values of them, and with them off again.
    pub(super) fn draw(&mut self) -> Built {
        let per_sample = matches!(
            self.manner,
            Manner::SampleId | Manner::MaskIn | Manner::Positions | Manner::ShaderMask
        );
        self.require(!per_sample || self.b.offers(Feature::SampleShading))?;
        let pictures = self.company(true)?;
        self.paint_bystander()?;
        self.framebuffer(gl::FRAMEBUFFER, &pictures);
        if matches!(self.manner, Manner::Edges | Manner::Positions)
            && self.b.offers(Feature::MultisampleTextures)
        {
            (0..self.subject.samples[0] as u32).for_each(|index| {
                self.b.call(GetMultisamplefv { pname: gl::SAMPLE_POSITION, index })
            });
        }
        let mut colors = pictures.iter().filter(|it| it.class().is_color()).map(|it| it.format);
        let colors = [(); 2].map(|()| colors.next().unwrap_or(gl::NONE));
        self.with_states(|stage| {
            // Depth and stencil are only written through their tests.
            if !stage.subject.class().is_color()
                && !stage.states.iter().any(|it| it.needs_depth_stencil() || *it == State::Dormant)
            {
                let replace = StencilOp { sfail: gl::KEEP, dpfail: gl::KEEP, dppass: gl::REPLACE };
                let reference = StencilFunc { func: gl::ALWAYS, reference: 0xC3, mask: 0xFF };
                for call in [
                    Enable { cap: gl::DEPTH_TEST },
                    DepthFunc { func: gl::ALWAYS },
                    Enable { cap: gl::STENCIL_TEST },
                    replace,
                    reference,
                ] {
                    stage.b.call(call);
                }
            }
            let first = stage.rectangle(0, colors);
            stage.draw_rectangle(first);
            stage.states.clone().into_iter().for_each(|state| stage.set_values(state, true));
            let second = stage.rectangle(1, colors);
            stage.draw_rectangle(second);
            if stage.states.contains(&State::AlphaToCoverage) && stage.manner == Manner::Whole {
                stage.draw_rectangle(Rectangle {
                    alpha: stage.alpha(2),
                    ..Rectangle::over(
                        [0, 0, stage.subject.size[0], stage.subject.size[1] - 1],
                        colors,
                    )
                });
            }
            Ok(())
        })?;
        // The share of half coverage is judged only if its draw is the last.
        if !self.states.is_empty()
            && !self
                .states
                .iter()
                .any(|it| matches!(it, State::HalfCoverage | State::AlphaToCoverage))
        {
            self.draw_rectangle(Rectangle::over([0, 0, 1, 1], colors));
        }
        Ok(())
    }

    fn rectangle(&mut self, turn: usize, colors: [u32; 2]) -> Rectangle {
        let [width, height] = self.subject.size;
        let [x, y, inner_width, inner_height] = self.inner_box(self.subject.size);
        let area = match (self.manner, turn) {
            // One of the two triangles then covers whole tiles.
            (Manner::Whole, 0) => [-1, -1, 3 * width + 1, 3 * height + 1],
            (_, 0) => [0, y, width - x + 1, inner_height],
            _ if self.states == [State::HalfCoverage] && self.vary(2) == 0 => [0, 0, width, height],
            _ => [x + inner_width / 2, 0, width, height - y + 1],
        };
        let plain = Rectangle {
            depth: [0.5, 0.25][turn],
            alpha: self.alpha(turn),
            ..Rectangle::over(area, colors)
        };
        match self.manner {
            Manner::Edges => {
                Rectangle { edges: plain.edges.map(|it| it + 4 + 4 * self.vary(3)), ..plain }
            }
            Manner::SampleId => Rectangle { shading: gl::SAMPLES, ..plain },
            Manner::MaskIn => Rectangle { shading: gl::SAMPLE_SHADING, ..plain },
            Manner::Positions => Rectangle { shading: gl::SAMPLE_POSITION, ..plain },
            Manner::ShaderMask => Rectangle { mask: [0x6666_6666, 0xBBBB_BBBD][turn], ..plain },
            Manner::Discard => Rectangle { discards: true, ..plain },
            Manner::FragDepth => Rectangle { depth: -1.0, ..plain },
            Manner::Layered => Rectangle {
                layer: [self.subject.layer, (self.subject.layer + 1) % self.subject.layers][turn],
                ..plain
            },
            _ => plain,
        }
    }

    fn paint_bystander(&mut self) -> Built {
        let kind = if self.kind == Kind::Renderbuffer { self.kind } else { Kind::Immutable };
        let kind = if self.b.has(Function::TexImage2DMultisample) { Kind::Texture } else { kind };
        self.painted(kind, gl::RGBA8, [7, 5]).map(drop)
    }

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
        self.under_states(|stage| {
            stage.bind(gl::DRAW_FRAMEBUFFER, framebuffer);
            stage.clear_once(operation, &pictures, buffers, 0);
            // A driver draws a scissored clear, and must then keep the other state out of that draw.
            if stage.states.iter().all(|it| !matches!(it, State::Scissor | State::ScissorAway)) {
                let [x, y, width, height] = stage.inner_box(stage.subject.size);
                stage.b.call(Scissor { x, y, width, height });
                stage.b.call(Enable { cap: gl::SCISSOR_TEST });
                stage.clear_once(operation, &pictures, buffers, 1);
                stage.b.call(Disable { cap: gl::SCISSOR_TEST });
            }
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
    fn clear_each(&mut self, pictures: &[Picture], buffers: u32, turn: usize) {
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

    /// What is not named must stay, and what is drawn afterwards must hold.
    pub(super) fn invalidate(&mut self) -> Built {
        let pictures = self.company(true)?;
        let framebuffer = self.framebuffer(gl::FRAMEBUFFER, &pictures);
        let (Picture { name: texture, size, layer: zoffset, .. }, target) =
            (self.subject, gl::DRAW_FRAMEBUFFER);
        let [x, y, width, height] = self.inner_box(size);
        let attachments = Names::one(match self.manner {
            Manner::DepthOnly => gl::DEPTH_ATTACHMENT,
            Manner::StencilOnly => gl::STENCIL_ATTACHMENT,
            _ => point_for(self.subject.format),
        });
        let call = match self.manner {
            Manner::Part => InvalidateSubFramebuffer { target, x, y, width, height, attachments },
            Manner::Texture if self.subject.layers == 1 && x == 1 => {
                InvalidateTexImage { texture, level: 0 }
            }
            Manner::Texture => InvalidateTexSubImage {
                texture,
                level: 0,
                xoffset: x,
                yoffset: y,
                zoffset,
                width,
                height,
                depth: 1,
            },
            _ => InvalidateFramebuffer { target, attachments },
        };
        let color =
            pictures.iter().find(|it| it.class().is_color()).map_or(gl::NONE, |it| it.format);
        self.under_states(|stage| {
            stage.bind(target, framebuffer);
            stage.b.call(call);
            stage.draw_box([0, 0, 2, 2], color);
            Ok(())
        })
    }

    /// New storage for an image that is attached and bound. Draws must reach the new one.
    pub(super) fn respecify(&mut self) -> Built {
        let old = self.subject;
        self.paint_bystander()?;
        let framebuffer = self.framebuffer(gl::FRAMEBUFFER, &[old]);
        let [width, height] = old.size;
        let blank = match (self.manner, old.class()) {
            (Manner::Grown, _) => Picture { size: [width + 3, height + 2], ..old },
            (Manner::Shrunk, _) => Picture { size: [width / 2, height / 2], ..old },
            (Manner::Converted, Class::Depth) => Picture { format: gl::DEPTH_COMPONENT32F, ..old },
            (Manner::Converted, Class::Stencil) if old.has(Format::has_depth) => {
                Picture { format: gl::DEPTH32F_STENCIL8, ..old }
            }
            (Manner::Converted, class) if class.is_color() => {
                Picture { format: if old.format == gl::RGBA8 { gl::R8 } else { gl::RGBA8 }, ..old }
            }
            _ => old,
        };
        self.read_everything()?;
        self.bind(gl::FRAMEBUFFER, framebuffer);
        self.clear_each(&[old], old.buffers(), 1);
        self.bind(old.target, old.name);
        self.subject = self.give_storage(self.b.site(old.target)?.function, blank)?;
        self.watched
            .iter_mut()
            .filter(|it| (it.name, it.target) == (old.name, old.target))
            .for_each(|it| *it = self.subject);
        self.b.status(gl::FRAMEBUFFER);
        if !self.b.offers(Feature::ZeroedStorage) {
            self.clear_each(&[blank], blank.buffers(), 1);
        }
        if blank.class().is_color() {
            self.draw_box([1, 1, blank.size[0], blank.size[1]], blank.format);
        }
        Ok(())
    }

    /// WebGL's promise: storage made where other images have just been filled and freed is zero. A
    /// browser may put the clear off until the first use, where the state must not get in its way.
    pub(super) fn allocate(&mut self) -> Built {
        self.require(self.b.offers(Feature::ZeroedStorage))?;
        let Picture { format, size, .. } = self.subject;
        let target = match self.manner {
            Manner::Texture => gl::TEXTURE_2D,
            Manner::Array => gl::TEXTURE_2D_ARRAY,
            Manner::Cube => gl::TEXTURE_CUBE_MAP,
            _ => gl::RENDERBUFFER,
        };
        let make = |stage: &mut Self| match target {
            gl::RENDERBUFFER => Ok(stage.multisampled(Kind::Renderbuffer, format, size)?.0),
            _ => stage.single(target, format, size, 0),
        };
        let used: Vec<_> = (0..4).map(|_| make(self)).collect::<Built<_>>()?;
        used.iter().for_each(|it| self.paint(it));
        self.framebuffer(gl::FRAMEBUFFER, &used[..1]);
        self.bind(gl::FRAMEBUFFER, 0);
        let kept = usize::from(self.manner == Manner::Grown);
        used[kept..]
            .iter()
            .for_each(|it| self.b.call(delete(kind_of(target), Names::one(it.name))));
        self.under_states(|stage| {
            let new = if kept == 1 {
                stage.bind(target, used[0].name);
                stage.give_storage(
                    Function::RenderbufferStorageMultisample,
                    Picture { size: size.map(|it| it + 1), ..used[0] },
                )?
            } else {
                make(stage)?
            };
            stage.watched.push(new);
            stage.framebuffer(gl::FRAMEBUFFER, &[new]);
            match stage.manner {
                Manner::Part if new.class().is_color() => stage.draw_box([1, 1, 2, 2], format),
                Manner::Part | Manner::Array => {
                    stage.clear_each(&[new], new.buffers() & !gl::STENCIL_BUFFER_BIT, 1)
                }
                _ => {}
            }
            Ok(())
        })
    }
}
