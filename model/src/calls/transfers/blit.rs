//! `glBlitFramebuffer` and `glBlitNamedFramebuffer`.

use gloracle_spec::{Codes, Component, Feature, Format, RuleSet, Support, Usage, gl, rules::*};

use super::end::{Buffer, End, Place, Role};
use super::is_modest;
use crate::calls::family::Family;
use crate::calls::writes;
use crate::checks::Checks;
use crate::context::State;
use crate::knowledge::{Maybe, No, Span, Truth, Yes};
use crate::state::Which;
use crate::{Answer, Command, Reply};

const COLOR: u32 = gl::COLOR_BUFFER_BIT;
const DEPTH_STENCIL: u32 = gl::DEPTH_BUFFER_BIT | gl::STENCIL_BUFFER_BIT;

pub(crate) struct Blits;

impl Family for Blits {
    fn checks(&self, cx: &State, command: &Command) -> Checks {
        checks(cx, &Blit::of(command))
    }

    fn answer(&self, cx: &State, _: &Command) -> (Answer, RuleSet) {
        let scissored = cx.pipeline.is_on(gl::SCISSOR_TEST) == Yes;
        (Answer::Anything, if scissored { BLIT_SCISSORED.into() } else { RuleSet::EMPTY })
    }

    fn apply(&self, cx: &mut State, command: &Command, sure: bool, _: &Reply) {
        let Blit { read, draw, source, destination, mask, .. } = Blit::of(command);
        writes::blit(cx, command, [read, draw], [source, destination], mask, sure);
    }
}

/// The two calls in one shape. A rectangle is x0, y0, x1, y1.
pub(crate) struct Blit {
    pub(crate) read: Which,
    pub(crate) draw: Which,
    pub(crate) source: [i32; 4],
    pub(crate) destination: [i32; 4],
    pub(crate) mask: u32,
    pub(crate) filter: u32,
}

impl Blit {
    fn of(command: &Command) -> Self {
        let words = command.words();
        let (read, draw, rest) = match *command {
            Command::BlitNamedFramebuffer { read_framebuffer, draw_framebuffer, .. } => {
                (Which::Named(read_framebuffer), Which::Named(draw_framebuffer), &words[2..])
            }
            _ => (Which::READ, Which::DRAW, &words[..]),
        };
        let [source, destination] =
            [0, 4].map(|first| core::array::from_fn(|it| rest[first + it] as i32));
        Self { read, draw, source, destination, mask: rest[8], filter: rest[9] }
    }
}

fn checks(cx: &State, blit: &Blit) -> Checks {
    let &Blit { source, destination, mask, filter, .. } = blit;
    let (read, draw) = (End::of(cx, blit.read, Role::Read), End::of(cx, blit.draw, Role::Draw));
    // The render-to-texture extension does not say whether its samples count as such in a blit.
    let [from_samples, to_samples] =
        [&read, &draw].map(|end| end.samples.is_positive().and((!end.implicit).or(Maybe)));
    let either = from_samples.or(to_samples);
    let scaling = matches!(filter, gl::SCALED_RESOLVE_FASTEST_EXT | gl::SCALED_RESOLVE_NICEST_EXT);
    let scaled =
        cx.rules.has(Feature::ScaledResolve).and(scaling).or(cx.rules.vendor_meaning(filter));
    let sizes = [source, destination].map(size);
    let exists = |which| match which {
        Which::Named(name) => cx.framebuffers.name(name).is_object().or(name == 0),
        Which::Bound(_) => Yes,
    };
    let checks = Checks::new()
        .require(FB_NAMED_EXISTS, exists(blit.read).and(exists(blit.draw)))
        .require(FB_USED_COMPLETE, read.complete.and(draw.complete))
        .require(BLIT_MASK, mask & !(COLOR | DEPTH_STENCIL) == 0)
        .require(BLIT_FILTER, scaled.or(matches!(filter, gl::NEAREST | gl::LINEAR)))
        .require(
            BLIT_SAME_SAMPLES,
            from_samples.and(to_samples).implies(same_samples(cx, blit, &read, &draw)),
        )
        .require(BLIT_SAME_SIZE, either.implies(sizes[0] == sizes[1]).or(scaled))
        .require(BLIT_SAME_RECTANGLE, from_samples.implies(source == destination).or(scaled))
        .require(BLIT_DRAW_SINGLE_SAMPLED, !to_samples)
        .require(BLIT_DEPTH_NEAREST, mask & DEPTH_STENCIL == 0 || filter == gl::NEAREST)
        .require(BLIT_SCALED_RESOLVES, from_samples.and(!to_samples).or(!scaling))
        .require(BLIT_SIZE_FITS, sizes.as_flattened().iter().all(|&it| it <= i32::MAX as u32))
        .unless(scaled != Maybe, Codes::INVALID_OPERATION)
        .unless(
            is_modest(&source) && is_modest(&destination),
            Codes::INVALID_VALUE | Codes::INVALID_OPERATION,
        );
    // A framebuffer may be called identical to itself, whatever is selected in it.
    let name = cx.framebuffers.name_of(blit.read);
    let is_one = name.is_some() && name == cx.framebuffers.name_of(blit.draw);
    let checks = checks.require(BLIT_DISTINCT_BUFFERS, Maybe.or(!is_one));
    let colors = draw.colors.iter().map(|to| (COLOR, &read.colors[0], to));
    let others = [
        (gl::DEPTH_BUFFER_BIT, &read.depth, &draw.depth),
        (gl::STENCIL_BUFFER_BIT, &read.stencil, &draw.stencil),
    ];
    let checks = colors.chain(others).fold(checks, |checks, (bit, from, to)| {
        Pair { bit, from, to, in_mask: mask & bit != 0 }.checks(cx, blit, either, checks)
    });
    let checks = Checks { doubtful: checks.doubtful - checks.broken, ..checks };
    draw.allow_for_doubt(read.allow_for_doubt(checks))
}

/// A mirrored rectangle has the size of the plain one.
fn size([x0, y0, x1, y1]: [i32; 4]) -> [u32; 2] {
    [x0.abs_diff(x1), y0.abs_diff(y1)]
}

fn same_samples(cx: &State, blit: &Blit, read: &End, draw: &End) -> Truth {
    let name = cx.framebuffers.name_of(blit.read).filter(|&name| name != 0);
    read.samples
        .equals(draw.samples)
        .or(name.is_some() && name == cx.framebuffers.name_of(blit.draw))
}

/// A buffer of the read framebuffer, and one of the draw framebuffer that it would be copied to.
struct Pair<'a> {
    bit: u32,
    in_mask: bool,
    from: &'a Buffer,
    to: &'a Buffer,
}

impl Pair<'_> {
    fn checks(&self, cx: &State, blit: &Blit, multisampled: Truth, checks: Checks) -> Checks {
        let Self { from, to, .. } = self;
        let both = from.present.and(to.present);
        let copied = both.and(self.in_mask);
        // Some errors are stated without a word on the mask, so a driver may raise them regardless.
        let concerned = copied.or(both.and(Maybe));
        let checks = checks
            .require(
                BLIT_SAME_FORMAT,
                multisampled.and(concerned).implies(self.identical_formats()),
            )
            .require(BLIT_DISTINCT_BUFFERS, concerned.implies(!self.same_image(cx)))
            .require(BLIT_SOURCE_EXISTS, to.present.and(self.in_mask).implies(from.present));
        if self.bit != COLOR {
            let concerned = concerned.and(blit.mask & DEPTH_STENCIL != 0);
            return checks
                .require(BLIT_DEPTH_STENCIL_FORMAT, concerned.implies(self.matching_formats(cx)));
        }
        let alike = |kind| Span::from(from.has_type(kind)).equals(to.has_type(kind).into());
        let filtered = from.present.and(from.is_integer()).and(blit.filter != gl::NEAREST);
        let same_class = alike(gl::INT).and(alike(gl::UNSIGNED_INT));
        // The editions with no floating-point buffers name no error for reading from one.
        let unlisted = from.has_type(gl::FLOAT).and(!cx.rules.has(Feature::FloatBlits)).and(Maybe);
        checks
            .require(BLIT_INTEGER_NEAREST, !filtered.and(copied.or(Maybe)))
            .require(BLIT_FORMAT_CLASS, copied.implies(same_class.or(unlisted)))
            .require(BLIT_FLOAT_CLASS, copied.implies(alike(gl::FLOAT)))
    }

    fn same_image(&self, cx: &State) -> Truth {
        match (self.from.place, self.to.place) {
            (Place::Attached(from), Place::Attached(to)) => from.is_same_image(&to).into(),
            (Place::Window, Place::Window) => cx.rules.has(Feature::Browser).or(Maybe),
            (Place::Unknown, _) | (_, Place::Unknown) => Maybe,
            _ => No,
        }
    }

    /// The components that the pair is for.
    fn components(&self) -> &'static [Component] {
        match self.bit {
            COLOR => &Component::ALL[..4],
            gl::DEPTH_BUFFER_BIT => &[Component::Depth],
            _ => &[Component::Stencil],
        }
    }

    /// Formats that differ only in what is not copied, or that leave the size open, may count or not.
    fn identical_formats(&self) -> Truth {
        let sized = |buffer: &Buffer| buffer.format.filter(|format| format.is_sized());
        let of_depth = |format: Format| (format.bits(Component::Depth), format.component_type());
        match (sized(self.from), sized(self.to)) {
            _ if self.from.format.is_some() && self.from.format == self.to.format => Yes,
            (Some(_), Some(_)) if self.bit == COLOR => No,
            (Some(from), Some(to)) => {
                Maybe.and(self.bit != gl::DEPTH_BUFFER_BIT || of_depth(from) == of_depth(to))
            }
            (Some(format), None) => Maybe.and(self.suits_window(format, self.to)),
            (None, Some(format)) => Maybe.and(self.suits_window(format, self.from)),
            (None, None) => Maybe,
        }
    }

    /// Whether the buffer, if it is a window's, can have this format by the sizes that were seen.
    fn suits_window(&self, format: Format, buffer: &Buffer) -> bool {
        let suits =
            |&it: &Component| buffer.bits[it as usize].is_none_or(|bits| bits == format.bits(it));
        !matches!(buffer.place, Place::Window) || self.components().iter().all(suits)
    }

    /// For depth and stencil, where it may be the formats asked for or the stored ones that count.
    fn matching_formats(&self, cx: &State) -> Truth {
        let Self { from, to, .. } = self;
        let component = self.components()[0] as usize;
        let sizes_differ =
            from.bits[component].zip(to.bits[component]).is_some_and(|(a, b)| a != b);
        let stored_type = |buffer: &Buffer| {
            let is_required =
                |&it: &Format| cx.rules.support(it, Usage::Renderbuffer) == Support::Required;
            buffer.format.filter(is_required).map(Format::component_type)
        };
        let types_differ = self.bit == gl::DEPTH_BUFFER_BIT
            && stored_type(from).zip(stored_type(to)).is_some_and(|(a, b)| a != b);
        let same = from.format.is_some_and(Format::is_sized) && from.format == to.format;
        Maybe.and(!sizes_differ && !types_differ).or(same)
    }
}
