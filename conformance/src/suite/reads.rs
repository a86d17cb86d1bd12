//! `read.format.*` and `copy_tex.*`: taking pixels out of a framebuffer without a blit.

use gloracle_model::Command::{self, *};
use gloracle_spec::gl;

use super::blits::end;
use super::framebuffers::SHAPES;
use super::ordinary::Ordinary;
use super::transfers::READ_ONE_PIXEL;
use super::{Suite, label};

const READ: u32 = gl::READ_FRAMEBUFFER;

pub(crate) const PIXELS: [(u32, u32); 7] = [
    (gl::RGBA, gl::UNSIGNED_BYTE),
    (gl::RGBA, gl::FLOAT),
    (gl::RGBA_INTEGER, gl::INT),
    (gl::RGBA_INTEGER, gl::UNSIGNED_INT),
    (gl::DEPTH_COMPONENT, gl::FLOAT),
    (gl::STENCIL_INDEX, gl::UNSIGNED_BYTE),
    (gl::DEPTH_STENCIL, gl::UNSIGNED_INT_24_8),
];

pub(crate) fn read_pixel((format, pixel_type): (u32, u32)) -> Command {
    ReadPixels { x: 0, y: 0, width: 1, height: 1, format, pixel_type }
}

/// Each call that copies to a texture, with the kind of texture that it is valid on.
pub(crate) fn texture_copies(texture: u32) -> [(Ordinary, Command); 5] {
    let (target, level, internalformat) = (gl::TEXTURE_2D, 0, gl::RGBA8);
    let (x, y, width, height, xoffset, yoffset, zoffset) = (0, 0, 4, 4, 3, 1, 2);
    [
        (
            Ordinary::Uploaded,
            CopyTexImage2D { target, level, internalformat, x, y, width, height, border: 0 },
        ),
        (
            Ordinary::Uploaded,
            CopyTexSubImage2D { target, level, xoffset, yoffset, x, y, width, height },
        ),
        (
            Ordinary::Layer,
            CopyTexSubImage3D {
                target: gl::TEXTURE_2D_ARRAY,
                level,
                xoffset,
                yoffset,
                zoffset,
                x,
                y,
                width,
                height,
            },
        ),
        (
            Ordinary::Storage,
            CopyTextureSubImage2D { texture, level, xoffset, yoffset, x, y, width, height },
        ),
        (
            Ordinary::Layer,
            CopyTextureSubImage3D {
                texture,
                level,
                xoffset,
                yoffset,
                zoffset,
                x,
                y,
                width,
                height,
            },
        ),
    ]
}

pub(super) fn add(suite: &mut Suite<'_>) {
    let contents: [&[u32]; 6] = [
        &[gl::RGBA8],
        &[gl::RGBA16F],
        &[gl::RGBA8I],
        &[gl::RGBA8UI],
        &[gl::RGBA8, gl::DEPTH_COMPONENT24],
        &[gl::RGBA8, gl::DEPTH24_STENCIL8],
    ];
    for (shape, formats) in SHAPES[..2].iter().flat_map(|&shape| contents.map(|it| (shape, it))) {
        suite.case(
            format_args!("read.format.{}.{}", shape.name, label(formats[formats.len() - 1])),
            |b| {
                end(b, READ, shape, formats)?;
                PIXELS.into_iter().for_each(|pixels| b.check(read_pixel(pixels)));
                Ok(())
            },
        );
    }
    for src in [gl::NONE, gl::COLOR_ATTACHMENT1, gl::COLOR_ATTACHMENT2] {
        suite.case(format_args!("read.selected.{}", label(src)), |b| {
            end(b, READ, SHAPES[1], &[gl::RGBA8UI, gl::RGBA8])?;
            b.call(ReadBuffer { src });
            b.check(READ_ONE_PIXEL);
            Ok(())
        });
    }
    for (kind, copy) in texture_copies(1) {
        for shape in SHAPES[..5].iter().map(Some).chain([None]) {
            let source = shape.map_or("incomplete", |shape| shape.name);
            suite.case(format_args!("copy_tex.{}.{source}", copy.function().name()), |b| {
                kind.make(b, gl::RGBA8);
                // Only the read framebuffer counts.
                end(b, gl::DRAW_FRAMEBUFFER, SHAPES[0], &[gl::RGBA8])?;
                end(b, READ, *shape.unwrap_or(&SHAPES[1]), &[gl::RGBA8][..shape.iter().len()])?;
                b.check(copy);
                Ok(())
            });
        }
    }
}
