//! The draws of a contents case.

use gloracle_model::{Command, Command::*, Float, Function};
use gloracle_spec::{Feature, gl};

use super::factors::{Class, Kind, Manner, State};
use super::stage::{Picture, Stage};
use crate::suite::Built;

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
            // Shading more than was asked for is legal, so only a rise shows a change that is missed.
            if stage.states.contains(&State::SampleShading) {
                stage.b.call(MinSampleShading { value: Float::new(0.0) });
                stage.draw_rectangle(Rectangle { edges: [0, 0, 16, 16], ..first });
                stage.set_values(State::SampleShading, false);
            }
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

    pub(super) fn paint_bystander(&mut self) -> Built {
        let kind = if self.kind == Kind::Renderbuffer { self.kind } else { Kind::Immutable };
        let kind = if self.b.has(Function::TexImage2DMultisample) { Kind::Texture } else { kind };
        self.painted(kind, gl::RGBA8, [7, 5]).map(drop)
    }
}
