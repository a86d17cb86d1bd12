//! One end of a transfer: a framebuffer's samples, and the buffers that the transfer may use.

use alloc::vec::Vec;

use gloracle_spec::{Codes, Component, Feature, Format, gl};

use crate::calls::framebuffers::completeness::{self, Part};
use crate::checks::Checks;
use crate::context::State;
use crate::knowledge::{Maybe, No, Span, Truth, Yes};
use crate::state::{Attached, Framebuffer, Point, Which, Window};

/// A color, depth or stencil buffer that may be there.
#[derive(Clone, Copy)]
pub(super) struct Buffer {
    pub(super) present: Truth,
    pub(super) format: Option<Format>,
    /// The sizes of its components, where they have been seen.
    pub(super) bits: [Option<u8>; 6],
    pub(super) place: Place,
}

#[derive(Clone, Copy)]
pub(super) enum Place {
    Attached(Attached),
    Window,
    Unknown,
}

impl Buffer {
    const UNKNOWN: Self =
        Self { present: Maybe, format: None, bits: [None; 6], place: Place::Unknown };
    const ABSENT: Self = Self { present: No, ..Self::UNKNOWN };

    fn of(framebuffer: &Framebuffer, parts: &[Part], point: Option<Point>) -> Self {
        match parts.iter().find(|part| Some(part.point) == point) {
            Some(part) => Self {
                present: Yes,
                format: part.format(),
                bits: part.image.bits,
                place: Place::Attached(part.attached),
            },
            None if framebuffer.others_unknown && point.is_some() => Self::UNKNOWN,
            None => Self::ABSENT,
        }
    }

    /// Whether it holds components of this type. A window never holds integers.
    pub(super) fn has_type(&self, component_type: u32) -> Truth {
        match (self.format, self.place) {
            (Some(format), _) => (format.component_type() == component_type).into(),
            (None, Place::Window) => {
                Maybe.and(!matches!(component_type, gl::INT | gl::UNSIGNED_INT))
            }
            _ => Maybe,
        }
    }

    pub(super) fn is_integer(&self) -> Truth {
        self.has_type(gl::INT).or(self.has_type(gl::UNSIGNED_INT))
    }
}

pub(super) struct End {
    pub(super) complete: Truth,
    pub(super) is_object: Truth,
    pub(super) samples: Span,
    /// Whether its samples, if it has any, are resolved without a blit.
    pub(super) implicit: Truth,
    /// The read buffer, or each draw buffer.
    pub(super) colors: Vec<Buffer>,
    pub(super) depth: Buffer,
    pub(super) stencil: Buffer,
    /// Whether no allocation in it can still turn out to have run out of memory.
    settled: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Read,
    Draw,
}

impl End {
    pub(super) fn of(cx: &State, which: Which, role: Role) -> Self {
        let name = cx.framebuffers.name_of(which);
        let unknown = Self {
            complete: completeness::is_complete(cx, which),
            is_object: name.map(|name| name != 0).into(),
            samples: Span::at_least(0),
            implicit: Maybe.and(cx.rules.has(Feature::RenderToTexture)),
            colors: [Buffer::UNKNOWN].into(),
            depth: Buffer::UNKNOWN,
            stencil: Buffer::UNKNOWN,
            settled: completeness::pending_allocation(cx, which).is_none(),
        };
        match cx.framebuffers.get(which) {
            Some(framebuffer) => unknown.with_object(cx, framebuffer, role),
            None if name == Some(0) => {
                unknown.with_window(cx, cx.framebuffers.window.surface(role == Role::Read), role)
            }
            None => unknown,
        }
    }

    fn with_object(self, cx: &State, framebuffer: &Framebuffer, role: Role) -> Self {
        let parts = completeness::parts(cx, framebuffer);
        let at = |point| Buffer::of(framebuffer, &parts, point);
        let selected = |buffer| at(Point::of_color(buffer));
        let colors = match role {
            Role::Read => framebuffer.read_buffer.map(|buffer| [selected(buffer)].into()),
            Role::Draw => framebuffer.draw_buffers.map(|buffers| buffers.map(selected).into()),
        };
        // The sample count of an incomplete framebuffer is undefined.
        let samples = completeness::samples_of(framebuffer, &parts).filter(|_| self.complete != No);
        let implicit = parts.iter().map(|part| part.image.implicit).reduce(Truth::join);
        Self {
            samples: samples.unwrap_or(self.samples),
            implicit: implicit.unwrap_or(self.implicit),
            colors: colors.unwrap_or(self.colors),
            depth: at(Some(Point::Depth)),
            stencil: at(Some(Point::Stencil)),
            ..self
        }
    }

    fn with_window(self, cx: &State, window: Window, role: Role) -> Self {
        let buffer = Buffer { bits: window.bits, place: Place::Window, ..Buffer::UNKNOWN };
        let with = |component: Component| Buffer {
            present: window.bits[component as usize].map(|bits| bits > 0).into(),
            ..buffer
        };
        // WebGL names the format of a canvas. No other text does that for a window.
        let format = match window.bits[Component::Alpha as usize] {
            _ if cx.rules.has(Feature::Browser) != Yes => None,
            Some(0) => Format::of(gl::RGB8),
            Some(8) => Format::of(gl::RGBA8),
            _ => None,
        };
        let present = if role == Role::Read { window.reads } else { window.draws };
        Self {
            samples: window.samples,
            implicit: No,
            colors: [Buffer { present, format, ..buffer }].into(),
            depth: with(Component::Depth),
            stencil: with(Component::Stencil),
            ..self
        }
    }

    /// Whether it is a framebuffer object whose samples only a blit resolves.
    pub(super) fn needs_resolving(&self) -> Truth {
        self.is_object.and(self.samples.is_positive()).and(!self.implicit)
    }

    /// Allows the errors that come of not knowing the state of the framebuffer.
    pub(super) fn allow_for_doubt(&self, checks: Checks) -> Checks {
        checks
            .unless(self.settled, Codes::INVALID_OPERATION | Codes::INVALID_FRAMEBUFFER_OPERATION)
            // If it may be incomplete, any check of its sample count or its buffers may fail.
            .unless(self.complete != Maybe, Codes::INVALID_OPERATION)
    }
}
