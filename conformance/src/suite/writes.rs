//! `write.*`: the errors of clears, invalidations, image copies and views, one argument at a time.

use gloracle_model::{Command, Command::*, Float, Kind, Names, ObjectKind, Parameter};
use gloracle_spec::{Limit, gl};

use super::builder::{Builder, NEVER_GENERATED};
use super::{Built, Skip, Suite, label};
use crate::script::{Request, SITES};

pub(super) const TEXTURE: u32 = gl::TEXTURE_2D_MULTISAMPLE;
pub(super) const ARRAY: u32 = gl::TEXTURE_2D_MULTISAMPLE_ARRAY;

/// Valid in the [`Scene`].
#[rustfmt::skip]
pub(crate) fn valid_writes() -> [Command; 13] {
    let (buffer, drawbuffer, target) = (gl::COLOR, 0, gl::FRAMEBUFFER);
    let (format, pixel_type, data) = (gl::RGBA, gl::UNSIGNED_BYTE, [0x4030_2010, 0, 0, 0]);
    let attachments = Names::one(gl::COLOR_ATTACHMENT0);
    [
        Clear { mask: gl::COLOR_BUFFER_BIT | gl::DEPTH_BUFFER_BIT | gl::STENCIL_BUFFER_BIT },
        ClearBufferfv { buffer, drawbuffer, value: [Float::new(1.0); 4] },
        ClearBufferiv { buffer: gl::STENCIL, drawbuffer, value: [1; 4] },
        ClearBufferuiv { buffer, drawbuffer: 1, value: [1; 4] },
        ClearBufferfi { buffer: gl::DEPTH_STENCIL, drawbuffer, depth: Float::new(0.5), stencil: 1 },
        ClearTexImage { texture: 1, level: 0, format, pixel_type, data },
        ClearTexSubImage { texture: 2, level: 0, xoffset: 1, yoffset: 1, zoffset: 1, width: 6, height: 4, depth: 2, format, pixel_type, data },
        InvalidateFramebuffer { target, attachments },
        InvalidateSubFramebuffer { target, x: 1, y: 1, width: 6, height: 4, attachments },
        InvalidateTexImage { texture: 1, level: 0 },
        InvalidateTexSubImage { texture: 2, level: 0, xoffset: 1, yoffset: 1, zoffset: 1, width: 6, height: 4, depth: 2 },
        CopyImageSubData {
            src_name: 1, src_target: TEXTURE, src_level: 0, src_x: 1, src_y: 1, src_z: 0,
            dst_name: 2, dst_target: ARRAY, dst_level: 0, dst_x: 1, dst_y: 1, dst_z: 2,
            width: 6, height: 4, depth: 1,
        },
        TextureView { texture: 3, target: TEXTURE, origtexture: 2, internalformat: gl::RGBA8, minlevel: 0, numlevels: 1, minlayer: 2, numlayers: 1 },
    ]
}

/// Framebuffer 1 is bound, with a colour and a depth and stencil renderbuffer. For a call that takes
/// textures, 1 is multisampled, 2 an array of three layers and 3 only generated. All are 7 by 5.
pub(super) struct Scene;

impl Scene {
    #[rustfmt::skip]
    pub(super) const RESOLVE: Command = BlitFramebuffer {
        src_x0: 0, src_y0: 0, src_x1: 7, src_y1: 5, dst_x0: 0, dst_y0: 0, dst_x1: 7, dst_y1: 5,
        mask: gl::COLOR_BUFFER_BIT, filter: gl::NEAREST,
    };

    pub(super) fn set(b: &mut Builder<'_>, call: &Command) -> Built {
        let formats = [gl::RGBA8, gl::DEPTH24_STENCIL8];
        let samples =
            formats.map(|it| b.good_samples(gl::RENDERBUFFER, it)).into_iter().fold(4, i32::min);
        b.bound_object(gl::FRAMEBUFFER);
        for (format, point) in
            formats.into_iter().zip([gl::COLOR_ATTACHMENT0, gl::DEPTH_STENCIL_ATTACHMENT])
        {
            let image = b.image(gl::RENDERBUFFER, format, |it| it.samples = samples)?;
            b.attach(gl::FRAMEBUFFER, point, &image);
        }
        b.status(gl::FRAMEBUFFER);
        if call.word_kinds().any(|kind| kind == Kind::Name(ObjectKind::Texture)) {
            for target in [TEXTURE, ARRAY] {
                immutable(b, target, gl::RGBA8)?;
            }
            b.generate(ObjectKind::Texture);
        }
        Ok(())
    }

    /// Binds a framebuffer that is not multisampled to `target`.
    pub(super) fn add_plain(b: &mut Builder<'_>, target: u32) -> Built {
        let image = b.image(gl::RENDERBUFFER, gl::RGBA8, |it| it.samples = 0)?;
        b.bound_object(target);
        b.attach(target, gl::COLOR_ATTACHMENT0, &image);
        b.status(target);
        Ok(())
    }
}

/// A bound texture with immutable storage.
pub(super) fn immutable(b: &mut Builder<'_>, target: u32, format: u32) -> Built<(u32, Request)> {
    let site = SITES.into_iter().find(|it| it.target == target && it.is_immutable() && !it.proxy);
    let image = b.object(site.ok_or(Skip::Unavailable)?)?;
    let request = b.with_format(image.request, format);
    b.check(request.command());
    b.read(&request);
    Ok((image.name, request))
}

/// The values to try for an argument whose valid value is `usual`.
pub(crate) fn variants(parameter: &Parameter, usual: u32) -> Vec<(String, u32)> {
    let enums = |values: &[u32]| values.iter().map(|&value| (label(value), value)).collect();
    let named = |values: &[(&str, u32)]| values.iter().map(|it| (it.0.into(), it.1)).collect();
    let others: Vec<(String, u32)> = match (parameter.kind, parameter.name) {
        (Kind::Name(_) | Kind::Image, _) => named(&[
            ("zero", 0),
            ("multisample", 1),
            ("array", 2),
            ("never_bound", 3),
            ("never_generated", NEVER_GENERATED),
        ]),
        (Kind::Enum, "buffer") => {
            enums(&[gl::COLOR, gl::DEPTH, gl::STENCIL, gl::DEPTH_STENCIL, gl::COLOR_ATTACHMENT0])
        }
        (Kind::Enum, "format") => {
            enums(&[gl::RED, gl::RGBA_INTEGER, gl::DEPTH_COMPONENT, gl::STENCIL_INDEX])
        }
        (Kind::Enum, "internalformat") => enums(&[
            gl::SRGB8_ALPHA8,
            gl::R32F,
            gl::RGB10_A2,
            gl::RGBA8UI,
            gl::RG8,
            gl::RGBA16F,
            gl::DEPTH24_STENCIL8,
            gl::NONE,
        ]),
        (Kind::Enum, "pixel_type") => enums(&[gl::BYTE]),
        (Kind::Enum, _) => enums(&[
            TEXTURE,
            ARRAY,
            gl::TEXTURE_2D,
            gl::TEXTURE_BUFFER,
            gl::TEXTURE_CUBE_MAP_POSITIVE_X,
            gl::PROXY_TEXTURE_2D_MULTISAMPLE,
            gl::READ_FRAMEBUFFER,
        ]),
        (Kind::Bits, _) => named(&[("0", 0), ("0x1", 1), ("0x80004000", 0x8000_4000)]),
        (Kind::Int | Kind::Unsigned, name) => {
            // A driver whose offset and size overflow would go out of bounds, and spoil later cases.
            let is_index = name.contains("level") || name.contains("layer") || name == "drawbuffer";
            let far = if is_index { ("int_max", i32::MAX as u32) } else { ("65536", 1 << 16) };
            named(&[("minus_1", u32::MAX), ("0", 0), ("one_more", usual.wrapping_add(1)), far])
        }
        _ => Vec::new(),
    };
    others.into_iter().filter(|&(_, value)| value != usual).collect()
}

pub(super) fn add(suite: &mut Suite<'_>) {
    for valid in valid_writes() {
        let function = valid.function();
        let mut case = |name: &str, call: Option<Command>| {
            suite.case(format_args!("write.{}.{name}", function.name()), |b| {
                Scene::set(b, &valid)?;
                attempt(b, call.ok_or(Skip::Unsupported)?)
            });
        };
        case("valid", Some(valid));
        for (index, parameter) in function.parameters().iter().enumerate() {
            let mut words = valid.words();
            for (name, value) in variants(parameter, words[index]) {
                words[index] = value;
                case(&format!("{}.{name}", parameter.name), Command::from_words(function, &words));
            }
        }
    }
    framebuffers(suite);
}

pub(super) fn attempt(b: &mut Builder<'_>, call: Command) -> Built {
    b.check(call);
    if let TextureView { texture, .. } = call {
        b.call(IsTexture { texture });
    }
    Ok(())
}

fn framebuffers(suite: &mut Suite<'_>) {
    for (name, discard) in [("incomplete", false), ("incomplete_and_discarded", true)] {
        for clear in &valid_writes()[..5] {
            suite.case(format_args!("write.{}.{name}", clear.function().name()), |b| {
                Scene::set(b, clear)?;
                let plain = b.image(gl::RENDERBUFFER, gl::RGBA8, |it| it.samples = 0)?;
                b.attach(gl::FRAMEBUFFER, gl::COLOR_ATTACHMENT0, &plain);
                if discard {
                    b.call(Enable { cap: gl::RASTERIZER_DISCARD });
                }
                attempt(b, *clear)
            });
        }
    }
    for (name, past) in [("last", 0), ("past_the_last", 1)] {
        suite.case(format_args!("write.glClearBufferfv.drawbuffer.{name}"), |b| {
            let drawbuffer = b.limit(Limit::MaxDrawBuffers)?.saturating_sub(1 - past);
            Scene::set(b, &GetError)?;
            attempt(b, ClearBufferfv { buffer: gl::COLOR, drawbuffer, value: [Float::new(0.0); 4] })
        });
    }
    let target = gl::FRAMEBUFFER;
    let points = [gl::COLOR, gl::DEPTH_STENCIL_ATTACHMENT, gl::COLOR_ATTACHMENT31, gl::BACK_LEFT];
    for (point, bound) in points.into_iter().flat_map(|it| [(it, "object"), (it, "default")]) {
        suite.case(format_args!("write.glInvalidateFramebuffer.{bound}.{}", label(point)), |b| {
            if bound == "object" {
                Scene::set(b, &GetError)?;
            }
            attempt(b, InvalidateFramebuffer { target, attachments: Names::one(point) })
        });
    }
    suite.case(format_args!("write.glInvalidateFramebuffer.count.minus_1"), |b| {
        let attachments = Names::new(-1, &[]).ok_or(Skip::Unsupported)?;
        attempt(b, InvalidateFramebuffer { target, attachments })
    });
}

/// `layers` is the first and how many.
pub(crate) fn view(texture: u32, target: u32, of: u32, format: u32, layers: (u32, u32)) -> Command {
    TextureView {
        texture,
        target,
        origtexture: of,
        internalformat: format,
        minlevel: 0,
        numlevels: 1,
        minlayer: layers.0,
        numlayers: layers.1,
    }
}
