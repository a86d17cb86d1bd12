//! The multisample errors of `glBlitFramebuffer` and `glReadPixels`. Their other errors are allowed
//! wherever the model cannot rule them out.

use alloc::vec::Vec;

use gloracle_spec::{Codes, Component, Feature, Format, gl, rules::*};

use super::family::Family;
use super::framebuffers::completeness::{self, Part};
use super::probes;
use crate::checks::Checks;
use crate::context::State;
use crate::knowledge::{Maybe, No, Span, Truth, Yes};
use crate::state::Point;
use crate::{Command, Reply};

pub(super) struct Blits;

impl Family for Blits {
    fn checks(&self, cx: &State, command: &Command) -> Checks {
        let words = command.words();
        let rectangles = [0, 4].map(|first| core::array::from_fn(|it| words[first + it] as i32));
        blit_checks(cx, rectangles, words[8], words[9])
    }

    fn apply(&self, cx: &mut State, _: &Command, _: bool, _: &Reply) {
        probes::overwrite_attached(cx);
    }
}

pub(super) struct Reads;

impl Family for Reads {
    fn checks(&self, cx: &State, command: &Command) -> Checks {
        let Command::ReadPixels { x, y, width, height, format, pixel_type } = *command else {
            return Checks::new();
        };
        read_checks(cx, [x, y, width, height], format, pixel_type)
    }
}

const BUFFERS: u32 = gl::COLOR_BUFFER_BIT | gl::DEPTH_BUFFER_BIT | gl::STENCIL_BUFFER_BIT;

const UNSETTLED: Codes = Codes::INVALID_OPERATION.or(Codes::INVALID_FRAMEBUFFER_OPERATION);

/// One end of a transfer.
struct End {
    complete: Truth,
    samples: Span,
    multisampled: Truth,
    parts: Vec<Part>,
    /// Whether `parts` is all that is attached, and the first color attachment is the one in use.
    known: bool,
    /// Whether no allocation in it can still turn out to have run out of memory.
    settled: bool,
}

impl End {
    fn of(cx: &State, target: u32) -> Self {
        let framebuffer = cx.framebuffers.bound(target);
        let parts = framebuffer.map(|bound| completeness::parts(cx, bound)).unwrap_or_default();
        let complete = completeness::is_complete(cx, target);
        let samples = completeness::samples_of(&parts).unwrap_or(Span::at_least(0));
        // The sample count of an incomplete framebuffer is undefined.
        let samples = if complete == No { Span::at_least(0) } else { samples };
        let known = framebuffer.is_some_and(|bound| {
            let initial = crate::state::Framebuffer::INITIAL;
            !bound.others_unknown
                && (bound.draw_buffers, bound.read_buffer)
                    == (initial.draw_buffers, initial.read_buffer)
        });
        let settled = completeness::pending_allocation(cx, target).is_none();
        Self { complete, samples, multisampled: samples.is_positive(), parts, known, settled }
    }

    /// If it may be incomplete, any check of its sample count may fail.
    fn is_decided(&self) -> bool {
        self.complete != Maybe
    }

    fn part(&self, point: Point) -> Option<&Part> {
        self.parts.iter().find(|part| part.point == point)
    }
}

fn blit_checks(cx: &State, [source, destination]: [[i32; 4]; 2], mask: u32, filter: u32) -> Checks {
    let (read, draw) = (End::of(cx, gl::READ_FRAMEBUFFER), End::of(cx, gl::DRAW_FRAMEBUFFER));
    let either = read.multisampled.or(draw.multisampled);
    let known_filter = matches!(filter, gl::NEAREST | gl::LINEAR);
    let scaled = cx.rules.vendor_meaning(filter);
    let plain = filter == gl::NEAREST
        && is_plain_copy(cx, &read, &draw)
        && [source, destination].iter().all(is_modest);
    Checks::new()
        .require(FB_USED_COMPLETE, read.complete.and(draw.complete))
        .require(BLIT_MASK, mask & !BUFFERS == 0)
        .require(BLIT_FILTER, scaled.or(known_filter))
        .require(
            BLIT_SAME_SAMPLES,
            read.multisampled.and(draw.multisampled).implies(read.samples.equals(draw.samples)),
        )
        .require(BLIT_SAME_SIZE, either.implies(same_size(source, destination)).or(scaled))
        .require(BLIT_SAME_RECTANGLE, read.multisampled.implies(source == destination).or(scaled))
        .require(BLIT_SAME_FORMAT, either.implies(same_formats(&read, &draw, mask)))
        .require(BLIT_DRAW_SINGLE_SAMPLED, !draw.multisampled)
        .unless(read.settled && draw.settled, UNSETTLED)
        .unless(plain && read.is_decided() && draw.is_decided(), Codes::INVALID_OPERATION)
        .unless([source, destination].iter().all(is_modest), Codes::INVALID_VALUE)
}

/// Whether the rectangle is far from where its corners would overflow, on which the text is silent.
fn is_modest(rectangle: &[i32; 4]) -> bool {
    rectangle.iter().all(|corner| corner.unsigned_abs() < 1 << 24)
}

/// Whether a mirrored rectangle has "identical dimensions" can be read either way.
fn same_size(a: [i32; 4], b: [i32; 4]) -> Truth {
    let size =
        |[x0, y0, x1, y1]: [i32; 4]| [i64::from(x1) - i64::from(x0), i64::from(y1) - i64::from(y0)];
    Truth::at_least(size(a) == size(b)).and(size(a).map(i64::abs) == size(b).map(i64::abs))
}

/// "The formats of the framebuffers" may mean those of the buffers in the mask, or all of them.
fn same_formats(read: &End, draw: &End, mask: u32) -> Truth {
    let formats = |point| [read, draw].map(|end| end.part(point).map(|part| part.image.format));
    let alike = |point| {
        matches!(formats(point), [None, None])
            || matches!(formats(point), [Some(Some(a)), Some(Some(b))] if a == b)
    };
    let sized = |format| Format::of(format).is_some_and(Format::is_sized);
    let colors_differ = matches!(formats(Point::Color(0)), [Some(Some(a)), Some(Some(b))] if a != b && sized(a) && sized(b));
    let depth_of =
        |format| Format::of(format).map(|it| (it.bits(Component::Depth), it.component_type()));
    let depths_differ = matches!(formats(Point::Depth), [Some(Some(a)), Some(Some(b))] if depth_of(a) != depth_of(b) && sized(a) && sized(b));
    match read.known && draw.known {
        true if depths_differ && mask & gl::DEPTH_BUFFER_BIT != 0 => No,
        true if colors_differ && mask & gl::COLOR_BUFFER_BIT != 0 => No,
        true => {
            Truth::at_least([Point::Color(0), Point::Depth, Point::Stencil].into_iter().all(alike))
        }
        false => Maybe,
    }
}

/// Whether the two ends are different images, and no conversion between them can be refused.
fn is_plain_copy(cx: &State, read: &End, draw: &End) -> bool {
    let converts = |a: Format, b: Format| {
        let same_class =
            a.component_type() == b.component_type() || cx.rules.has(Feature::FloatBlits) == Yes;
        same_class && !a.is_integer() && !b.is_integer()
    };
    let convertible = |a: &Part, b: &Part| match (a.format(), b.format(), a.point) {
        _ if a.attached.slot == b.attached.slot => false,
        (Some(a), Some(b), Point::Color(_)) => a == b || converts(a, b),
        (Some(a), Some(b), _) => a == b && a.is_sized(),
        _ => false,
    };
    let agree = |point| match (read.part(point), draw.part(point)) {
        (Some(a), Some(b)) => convertible(a, b),
        _ => true,
    };
    let distinct = cx.framebuffers.read != cx.framebuffers.draw;
    distinct
        && read.known
        && draw.known
        && [Point::Color(0), Point::Depth, Point::Stencil].into_iter().all(agree)
}

fn read_checks(
    cx: &State,
    area @ [_, _, width, height]: [i32; 4],
    format: u32,
    pixel_type: u32,
) -> Checks {
    let read = End::of(cx, gl::READ_FRAMEBUFFER);
    let color = read.part(Point::Color(0)).and_then(Part::format);
    let always_readable = (format, pixel_type) == (gl::RGBA, gl::UNSIGNED_BYTE);
    let matches = color.is_some_and(|color| {
        color.component_type() == gl::UNSIGNED_NORMALIZED && color.bytes_per_sample() <= 4
    });
    // A call outside the model may have bound a pixel buffer that is too small.
    let plain = always_readable && matches && read.known && !cx.outside_calls;
    Checks::new()
        .require(FB_USED_COMPLETE, read.complete)
        .require(READ_SINGLE_SAMPLED, !read.multisampled)
        .require(READ_SIZE_NOT_NEGATIVE, width >= 0 && height >= 0)
        .unless(
            width < 0 || height < 0 || is_modest(&area),
            Codes::INVALID_OPERATION | Codes::INVALID_VALUE,
        )
        .unless(plain && read.is_decided(), Codes::INVALID_OPERATION)
        .unless(read.settled, UNSETTLED)
        .unless(always_readable, Codes::INVALID_ENUM)
}
