//! `blit.*` beyond the sample counts and the rectangles: formats, filters, selected buffers, named
//! framebuffers and the default one.

use gloracle_model::Command::{self, *};
use gloracle_model::{Function, Names};
use gloracle_spec::{Feature, Format, Support, gl};

use super::builder::Builder;
use super::framebuffers::{SHAPES, Shape};
use super::transfers::{DESTINATIONS, READ_ONE_PIXEL, blit};
use super::{Built, Skip, Suite, label};
use crate::script::calls::{bind, point_for};

const READ: u32 = gl::READ_FRAMEBUFFER;
const DRAW: u32 = gl::DRAW_FRAMEBUFFER;
const COLOR: u32 = gl::COLOR_ATTACHMENT0;
const SAME: [i32; 4] = DESTINATIONS[0].1;
const MANY: Shape = SHAPES[0];
const SINGLE: Shape = SHAPES[1];

pub(crate) const MASKS: [(&str, u32); 4] = [
    ("color", gl::COLOR_BUFFER_BIT),
    ("depth", gl::DEPTH_BUFFER_BIT),
    ("stencil", gl::STENCIL_BUFFER_BIT),
    ("all", gl::COLOR_BUFFER_BIT | gl::DEPTH_BUFFER_BIT | gl::STENCIL_BUFFER_BIT),
];

pub(crate) const FILTERS: [(&str, u32); 4] = [
    ("nearest", gl::NEAREST),
    ("linear", gl::LINEAR),
    ("scaled_fastest", gl::SCALED_RESOLVE_FASTEST_EXT),
    ("scaled_nicest", gl::SCALED_RESOLVE_NICEST_EXT),
];

/// The bound blit with another filter, and if `names` are given between those framebuffers.
pub(crate) fn varied(bound: Command, filter: u32, names: Option<[u32; 2]>) -> Command {
    let mut words: Vec<_> =
        names.into_iter().flatten().chain(bound.words().iter().copied()).collect();
    words.pop();
    words.push(filter);
    let function = if names.is_some() { Function::BlitNamedFramebuffer } else { bound.function() };
    Command::from_words(function, &words).unwrap_or(bound)
}

/// A new framebuffer on `target` with an image of each format, colours at successive points.
pub(super) fn end(b: &mut Builder<'_>, target: u32, shape: Shape, formats: &[u32]) -> Built<u32> {
    let framebuffer = b.bound_object(target);
    let mut colors = COLOR..;
    for &format in formats {
        let support = Format::of(format).map(|it| b.support(gl::RENDERBUFFER, it));
        if !matches!(support, Some(Support::Required | Support::Renderable)) {
            return Err(Skip::Unsupported);
        }
        let point =
            Some(point_for(format)).filter(|&point| point != COLOR).or_else(|| colors.next());
        shape.attach(b, target, point.unwrap_or(COLOR), format)?;
    }
    b.status(target);
    Ok(framebuffer)
}

fn ends(b: &mut Builder<'_>, source: Shape, from: &[u32], to: &[u32]) -> Built<[u32; 2]> {
    Ok([end(b, READ, source, from)?, end(b, DRAW, SINGLE, to)?])
}

pub(super) fn add(suite: &mut Suite<'_>) {
    formats(suite);
    filters(suite);
    selections(suite);
    named(suite);
    default_framebuffer(suite);
    for (name, mask) in MASKS {
        for (sharing, twice) in [("one_framebuffer", false), ("two_framebuffers", true)] {
            suite.case(format_args!("blit.onto_itself.{sharing}.{name}"), |b| {
                b.bound_object(gl::FRAMEBUFFER);
                let points = [COLOR, gl::DEPTH_STENCIL_ATTACHMENT];
                let color = SINGLE.attach(b, READ, points[0], gl::RGBA8)?;
                let packed = SINGLE.attach(b, READ, points[1], gl::DEPTH24_STENCIL8)?;
                if twice {
                    b.bound_object(DRAW);
                    points
                        .into_iter()
                        .zip([color, packed])
                        .for_each(|(at, it)| b.attach(DRAW, at, &it));
                }
                b.check(blit([4, 0, 7, 4], mask));
                Ok(())
            });
        }
    }
    suite.case(format_args!("blit.scissored"), |b| {
        ends(b, MANY, &[gl::RGBA8], &[gl::RGBA8])?;
        b.call(Enable { cap: gl::SCISSOR_TEST });
        b.check(blit(SAME, gl::COLOR_BUFFER_BIT));
        b.call(Disable { cap: gl::SCISSOR_TEST });
        Ok(())
    });
    suite.case(format_args!("blit.wider_than_an_int"), |b| {
        ends(b, SINGLE, &[gl::RGBA8], &[gl::RGBA8])?;
        b.offers(Feature::Browser).then_some(()).ok_or(Skip::Unavailable)?;
        b.check(blit([-1, 0, i32::MAX, 4], gl::COLOR_BUFFER_BIT));
        Ok(())
    });
}

fn formats(suite: &mut Suite<'_>) {
    let colors =
        [gl::RGBA8, gl::RGB8, gl::SRGB8_ALPHA8, gl::RGBA16F, gl::RGBA8I, gl::RGBA8UI, gl::R32UI];
    let depths = [
        gl::DEPTH_COMPONENT24,
        gl::DEPTH_COMPONENT32F,
        gl::DEPTH24_STENCIL8,
        gl::DEPTH32F_STENCIL8,
        gl::STENCIL_INDEX8,
        gl::NONE,
    ];
    for source in [MANY, SINGLE] {
        for (from, to) in colors.into_iter().flat_map(|from| colors.map(|to| (from, to))) {
            suite.case(
                format_args!("blit.color.{}.{}_to_{}", source.name, label(from), label(to)),
                |b| {
                    ends(b, source, &[from], &[to])?;
                    for filter in [gl::NEAREST, gl::LINEAR] {
                        b.check(varied(blit(SAME, gl::COLOR_BUFFER_BIT), filter, None));
                    }
                    Ok(())
                },
            );
        }
        for (from, to) in depths.into_iter().flat_map(|from| depths.map(|to| (from, to))) {
            suite.case(
                format_args!("blit.depth.{}.{}_to_{}", source.name, label(from), label(to)),
                |b| {
                    let [from, to] = [from, to].map(|it| {
                        [gl::RGBA8, it].into_iter().filter(|&it| it != gl::NONE).collect::<Vec<_>>()
                    });
                    ends(b, source, &from, &to)?;
                    MASKS.into_iter().for_each(|(_, mask)| b.check(blit(SAME, mask)));
                    Ok(())
                },
            );
        }
    }
}

fn filters(suite: &mut Suite<'_>) {
    let formats = [gl::RGBA8, gl::DEPTH24_STENCIL8];
    for (name, filter) in &FILTERS[1..] {
        for (source, destination) in
            [(MANY, SINGLE), (SINGLE, SINGLE), (MANY, MANY), (SINGLE, MANY)]
        {
            suite.case(
                format_args!("blit.filter.{name}.{}_to_{}", source.name, destination.name),
                |b| {
                    end(b, READ, source, &formats)?;
                    end(b, DRAW, destination, &formats)?;
                    MASKS
                        .into_iter()
                        .for_each(|(_, mask)| b.check(varied(blit(SAME, mask), *filter, None)));
                    b.check(varied(blit(DESTINATIONS[2].1, gl::COLOR_BUFFER_BIT), *filter, None));
                    Ok(())
                },
            );
        }
    }
}

/// Only the selected buffers count, and every one of those does.
fn selections(suite: &mut Suite<'_>) {
    let draws: [(&str, &[u32]); 5] = [
        ("none", &[gl::NONE]),
        ("first", &[COLOR]),
        ("two", &[COLOR, COLOR + 1]),
        ("third", &[gl::NONE, gl::NONE, COLOR + 2]),
        ("three", &[COLOR, COLOR + 1, COLOR + 2]),
    ];
    for (read_name, src) in
        [("none", gl::NONE), ("first", COLOR), ("second", COLOR + 1), ("empty", COLOR + 2)]
    {
        for (draw_name, list) in draws {
            suite.case(format_args!("blit.selected.{read_name}_to_{draw_name}"), |b| {
                ends(b, MANY, &[gl::RGBA8, gl::RG8], &[gl::RGBA8, gl::RGBA8, gl::RGBA8UI])?;
                b.call(ReadBuffer { src });
                b.call(DrawBuffers {
                    bufs: Names::new(list.len() as i32, list).ok_or(Skip::Unsupported)?,
                });
                [READ, DRAW].into_iter().for_each(|target| b.status(target));
                b.check(blit(SAME, gl::COLOR_BUFFER_BIT));
                Ok(())
            });
        }
    }
}

/// The bound framebuffers would give another answer than the named ones.
fn named(suite: &mut Suite<'_>) {
    for (source, bound) in [(MANY, SINGLE), (SINGLE, MANY)] {
        for (name, rectangle) in DESTINATIONS {
            suite.case(format_args!("blit.named.{}.{name}", source.name), |b| {
                let names = ends(b, source, &[gl::RGBA8], &[gl::RGBA8])?;
                end(b, gl::FRAMEBUFFER, bound, &[gl::RGBA8])?;
                b.check(varied(blit(rectangle, gl::COLOR_BUFFER_BIT), gl::NEAREST, Some(names)));
                Ok(())
            });
        }
    }
}

fn default_framebuffer(suite: &mut Suite<'_>) {
    let describe = |b: &mut Builder<'_>| {
        // No call is sure to undo what an earlier case selected there.
        b.script.fresh_context = true;
        b.status(gl::FRAMEBUFFER);
        let bits = (gl::RED_BITS..=gl::STENCIL_BITS).filter(|_| b.offers(Feature::BufferBits));
        let names: Vec<_> = [gl::SAMPLE_BUFFERS, gl::SAMPLES].into_iter().chain(bits).collect();
        names.into_iter().for_each(|pname| b.call(GetIntegerv { pname }));
    };
    for format in [gl::RGBA8, gl::RGB8, gl::RGBA8UI] {
        for (shape, target) in [(MANY, READ), (SINGLE, READ), (MANY, DRAW)] {
            let way = if target == READ { "from" } else { "to" };
            suite.case(format_args!("blit.default.{way}_{}.{}", shape.name, label(format)), |b| {
                describe(b);
                end(b, target, shape, &[format])?;
                DESTINATIONS[..3].iter().for_each(|it| b.check(blit(it.1, gl::COLOR_BUFFER_BIT)));
                b.call(bind(READ, 0));
                b.check(READ_ONE_PIXEL);
                Ok(())
            });
        }
    }
}
