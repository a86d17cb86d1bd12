//! Which values of the factors go together.

use gloracle_spec::gl;

use super::factors::{
    Class, Count, Kind, Layer, Manner, Operation, Scenario, Size, State, twin_format,
};

/// The contexts that a case can run on. Each has all that the ones before it have.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Tier {
    /// ES 3.0 and WebGL 2.
    Renderbuffers,
    /// ES 3.1.
    Textures,
    Desktop,
}

/// The values of the factors that have been chosen so far.
#[derive(Clone, Copy, Default)]
pub(super) struct Partial {
    pub(super) way: Option<(Operation, Manner)>,
    pub(super) state: Option<State>,
    pub(super) format: Option<(u32, Class)>,
    pub(super) kind: Option<Kind>,
    pub(super) layer: Option<Layer>,
    pub(super) count: Option<Count>,
    pub(super) size: Option<Size>,
}

impl Partial {
    /// `None` while a factor is open.
    pub(super) fn whole(&self) -> Option<Scenario> {
        let ((operation, manner), (format, _)) = self.way.zip(self.format)?;
        let (state, kind, layer) = (self.state?, self.kind?, self.layer?);
        Some(Scenario {
            operation,
            manner,
            format,
            state,
            kind,
            layer,
            count: self.count?,
            size: self.size?,
        })
    }

    /// Whether they make sense together, on the contexts of a tier.
    pub(super) fn is_possible(&self, tier: Tier) -> bool {
        fn both<A, B>(a: Option<A>, b: Option<B>, agree: impl Fn(A, B) -> bool) -> bool {
            a.zip(b).is_none_or(|(a, b)| agree(a, b))
        }
        self.tier() <= tier
            && both(self.way, self.state, way_takes_state)
            && both(self.way, self.format, way_takes_format)
            && both(self.way, self.kind, way_takes_kind)
            && both(self.way, self.size, way_takes_size)
            && both(self.state, self.format, |state, (format, _)| {
                state != State::Srgb || format == gl::SRGB8_ALPHA8
            })
            && both(self.kind, self.format, |kind, (format, _)| {
                kind != Kind::FormatView || twin_format(format).is_some()
            })
            && both(self.kind, self.layer, |kind, layer| {
                layer == Layer::First || kind.is_array() || kind == Kind::LayerView
            })
    }

    fn tier(&self) -> Tier {
        use {Manner::*, Operation as O, Tier::*};
        let way = self.way.map(|way| match way {
            (O::Read, Vertex | Compute | Swizzled) | (O::Draw, Edges) => Textures,
            (O::Draw, Whole | Part | Discard | FragDepth | TwoBuffers)
            | (O::Allocate | O::Respecify, _) => Renderbuffers,
            (O::Clear | O::ClearBuffer | O::Invalidate, manner)
                if manner != Layered && manner != Texture =>
            {
                Renderbuffers
            }
            (
                O::Resolve,
                Whole | Part | Clipped | TwoBuffers | DepthOnly | StencilOnly | Texture | Array
                | Cube | Level,
            ) => Renderbuffers,
            _ => Desktop,
        });
        let state = self.state.map(|state| match state {
            State::SampleMask | State::MaskedCoverage => Textures,
            State::AlphaToOne | State::NoMultisample | State::SampleShading | State::Srgb => {
                Desktop
            }
            _ if state.is_condition() => Desktop,
            _ => Renderbuffers,
        });
        let format = self.format.map(|(format, class)| match format {
            gl::RG16 | gl::RGBA8_SNORM | gl::RGBA32F => Desktop,
            _ if class == Class::Integer => Textures,
            _ => Renderbuffers,
        });
        let kind = self.kind.map(|kind| match kind {
            Kind::Renderbuffer => Renderbuffers,
            Kind::Immutable => Textures,
            _ => Desktop,
        });
        [way, state, format, kind].into_iter().flatten().max().unwrap_or(Renderbuffers)
    }
}

fn way_takes_state((operation, _): (Operation, Manner), state: State) -> bool {
    use Operation::*;
    match operation {
        Read | Store | Atomic | Respecify => state == State::Plain,
        Allocate => matches!(
            state,
            State::Plain
                | State::Scissor
                | State::ColorMask
                | State::DepthMask
                | State::StencilMask
                | State::RasterizerDiscard
        ),
        Invalidate | ScaledResolve => {
            matches!(state, State::Plain | State::Scissor | State::ScissorAway)
        }
        _ => true,
    }
}

fn way_takes_format(
    (operation, manner): (Operation, Manner),
    (format, class): (u32, Class),
) -> bool {
    use {Manner::*, Operation::*};
    let is_image = class.is_color() && !matches!(format, gl::SRGB8_ALPHA8 | gl::RGB565 | gl::RGB8);
    match (operation, manner) {
        (_, DepthOnly | StencilOnly) => class == Class::Stencil && format != gl::STENCIL_INDEX8,
        (Atomic, _) => matches!(format, gl::R32I | gl::R32UI),
        (Store, _) | (_, Load | LoadVertex | LoadCompute) => is_image,
        (ScaledResolve, _) | (_, Positions) => class <= Class::Float,
        (Copy, Converted) => twin_format(format).is_some(),
        (Allocate, Array | Cube) | (_, TwoBuffers | Cube) => {
            class.is_color() && format != gl::RGBA8_SNORM
        }
        (Blit | Replicate | Resolve, Converted) => class.is_color(),
        (_, FragDepth) => !class.is_color() && format != gl::STENCIL_INDEX8,
        _ => true,
    }
}

fn way_takes_kind((operation, manner): (Operation, Manner), kind: Kind) -> bool {
    use {Manner::*, Operation::*};
    match (operation, manner) {
        (_, Layered | OneLayer) => kind.is_array(),
        (Allocate, _) => kind == Kind::Renderbuffer,
        (Respecify, _) => matches!(kind, Kind::Renderbuffer | Kind::Texture | Kind::Array),
        (ClearTexture | Store | Atomic | Read, _) | (Invalidate, Texture) | (_, Positions) => {
            kind != Kind::Renderbuffer
        }
        _ => true,
    }
}

fn way_takes_size((operation, manner): (Operation, Manner), size: Size) -> bool {
    match (operation, manner) {
        (Operation::ScaledResolve, _) => size >= Size::Wide,
        (_, Manner::SameImage | Manner::Shrunk) => size != Size::Pixel,
        _ => true,
    }
}
