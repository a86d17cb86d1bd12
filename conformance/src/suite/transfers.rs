//! `blit.*`, `read.*` and `position.*`: what is done with a multisampled framebuffer.

use gloracle_model::Command::{self, *};
use gloracle_spec::gl;

use super::builder::Builder;
use super::framebuffers::SHAPES;
use super::{Built, Skip, Suite, label, target_label};
use crate::script::calls::point_for;

const READ: u32 = gl::READ_FRAMEBUFFER;
const DRAW: u32 = gl::DRAW_FRAMEBUFFER;
const COLOR: u32 = gl::COLOR_ATTACHMENT0;

/// Where a blit from (0, 0) to (4, 4) goes.
pub(crate) const DESTINATIONS: [(&str, [i32; 4]); 5] = [
    ("same", [0, 0, 4, 4]),
    ("moved", [1, 1, 5, 5]),
    ("wider", [0, 0, 5, 4]),
    ("lower", [0, 0, 4, 2]),
    ("mirrored", [4, 0, 0, 4]),
];

pub(crate) fn blit([dst_x0, dst_y0, dst_x1, dst_y1]: [i32; 4], mask: u32) -> Command {
    BlitFramebuffer {
        src_x0: 0,
        src_y0: 0,
        src_x1: 4,
        src_y1: 4,
        dst_x0,
        dst_y0,
        dst_x1,
        dst_y1,
        mask,
        filter: gl::NEAREST,
    }
}

pub(crate) const READ_ONE_PIXEL: Command =
    ReadPixels { x: 0, y: 0, width: 1, height: 1, format: gl::RGBA, pixel_type: gl::UNSIGNED_BYTE };

pub(super) fn add(suite: &mut Suite<'_>) {
    let shapes = &SHAPES[..5];
    for (source, destination) in shapes
        .iter()
        .flat_map(|&source| shapes.iter().map(move |&destination| (source, destination)))
    {
        let ends = |b: &mut Builder<'_>, formats: [u32; 2]| -> Built {
            for ((shape, target), format) in
                [(source, READ), (destination, DRAW)].into_iter().zip(formats)
            {
                b.bound_object(target);
                if point_for(format) != COLOR {
                    shape.attach(b, target, COLOR, gl::RGBA8)?;
                }
                shape.attach(b, target, point_for(format), format)?;
                b.status(target);
            }
            Ok(())
        };
        let stem = format!("blit.{}_to_{}", source.name, destination.name);
        for (name, rectangle) in DESTINATIONS {
            suite.case(format_args!("{stem}.{name}"), |b| {
                ends(b, [gl::RGBA8; 2]).map(|()| b.check(blit(rectangle, gl::COLOR_BUFFER_BIT)))
            });
        }
        let conversions = [
            ([gl::RGBA8, gl::RG8], gl::COLOR_BUFFER_BIT),
            ([gl::DEPTH_COMPONENT16; 2], gl::DEPTH_BUFFER_BIT),
            ([gl::DEPTH_COMPONENT16, gl::DEPTH_COMPONENT32F], gl::DEPTH_BUFFER_BIT),
        ];
        for (formats, mask) in conversions {
            let name = format_args!("{stem}.{}_to_{}", label(formats[0]), label(formats[1]));
            suite.case(name, |b| ends(b, formats).map(|()| b.check(blit(DESTINATIONS[0].1, mask))));
        }
    }
    for (name, empty) in [("read", READ), ("draw", DRAW)] {
        suite.case(format_args!("blit.incomplete_{name}"), |b| {
            for target in [READ, DRAW] {
                b.bound_object(target);
                if target != empty {
                    SHAPES[1].attach(b, target, COLOR, gl::RGBA8)?;
                }
            }
            b.check(blit(DESTINATIONS[0].1, gl::COLOR_BUFFER_BIT));
            b.check(READ_ONE_PIXEL);
            Ok(())
        });
    }
    // Only the read framebuffer counts for reading, and only the draw one for positions.
    for (shape, other) in
        SHAPES.into_iter().flat_map(|shape| [(shape, SHAPES[0]), (shape, SHAPES[1])])
    {
        let bound = |b: &mut Builder<'_>, [own, other_target]: [u32; 2]| {
            b.bound_object(other_target);
            other.attach(b, other_target, COLOR, gl::RGBA8)?;
            b.bound_object(own);
            let image = shape.attach(b, own, COLOR, gl::RGBA8)?;
            b.status(own);
            Ok(image.request.samples as u32)
        };
        suite.case(format_args!("read.{}.drawing_to_{}", shape.name, other.name), |b| {
            bound(b, [READ, DRAW]).map(|_| b.check(READ_ONE_PIXEL))
        });
        suite.case(format_args!("position.{}.reading_from_{}", shape.name, other.name), |b| {
            let samples = bound(b, [DRAW, READ])?;
            (0..=samples.min(64) + 1)
                .for_each(|index| b.check(GetMultisamplefv { pname: gl::SAMPLE_POSITION, index }));
            Ok(())
        });
    }
    fixed_positions(suite);
}

fn fixed_positions(suite: &mut Suite<'_>) {
    let others = [
        (gl::RGBA8, [7, 5]),
        (gl::RGBA8, [130, 67]),
        (gl::RGBA8, [1, 1]),
        (gl::R8, [7, 5]),
        (gl::RGBA16F, [7, 5]),
        (gl::RGBA8UI, [7, 5]),
        (gl::DEPTH_COMPONENT24, [7, 5]),
    ];
    for target in [gl::TEXTURE_2D_MULTISAMPLE, gl::TEXTURE_2D_MULTISAMPLE_ARRAY] {
        for (format, size @ [width, height]) in others {
            suite.case(
                format_args!(
                    "position.fixed.{}.{}_{width}x{height}",
                    target_label(target),
                    label(format)
                ),
                |b| {
                    let samples = b
                        .good_samples(gl::TEXTURE_2D_MULTISAMPLE, gl::RGBA8)
                        .min(b.good_samples(target, format));
                    if gloracle_spec::Format::of(format)
                        .is_none_or(|it| b.support(target, it) != gloracle_spec::Support::Required)
                    {
                        return Err(Skip::Unsupported);
                    }
                    for (target, format, [width, height]) in
                        [(gl::TEXTURE_2D_MULTISAMPLE, gl::RGBA8, [8, 8]), (target, format, size)]
                    {
                        let image = b.image(target, format, |it| {
                            (it.samples, it.width, it.height) = (samples, width, height)
                        })?;
                        b.bound_object(gl::FRAMEBUFFER);
                        b.attach(gl::FRAMEBUFFER, point_for(format), &image);
                        b.status(gl::FRAMEBUFFER);
                        for index in 0..samples.min(64) as u32 {
                            b.call(GetMultisamplefv { pname: gl::SAMPLE_POSITION, index });
                            b.call(GetError);
                        }
                    }
                    Ok(())
                },
            );
        }
    }
}
