//! `framebuffer.*`: completeness, and images that change while they are attached.

use gloracle_model::{Command::*, Names};
use gloracle_spec::{Limit, gl};

use super::arguments::FORMAT_KINDS;
use super::builder::{Builder, Image};
use super::{Built, Skip, Suite, label, target_label};
use crate::profile::TARGETS;
use crate::script::Request;
use crate::script::calls::{bind, delete, kind_of};

const FB: u32 = gl::FRAMEBUFFER;
const COLOR: u32 = gl::COLOR_ATTACHMENT0;
const TEXTURE: u32 = gl::TEXTURE_2D_MULTISAMPLE;
const ARRAY: u32 = gl::TEXTURE_2D_MULTISAMPLE_ARRAY;

/// A kind of image to attach.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub(super) name: &'static str,
    target: u32,
    /// `None` for the most that the device has.
    samples: Option<i32>,
    fixed: u8,
    layered: bool,
}

const fn shape(
    name: &'static str,
    target: u32,
    samples: Option<i32>,
    fixed: u8,
    layered: bool,
) -> Shape {
    Shape { name, target, samples, fixed, layered }
}

pub(super) const SHAPES: [Shape; 10] = [
    shape("renderbuffer", gl::RENDERBUFFER, None, 1, false),
    shape("renderbuffer_0", gl::RENDERBUFFER, Some(0), 1, false),
    shape("renderbuffer_1", gl::RENDERBUFFER, Some(1), 1, false),
    shape("texture", TEXTURE, None, 1, false),
    shape("layer", ARRAY, None, 1, false),
    shape("texture_1", TEXTURE, Some(1), 1, false),
    shape("texture_unfixed", TEXTURE, None, 0, false),
    shape("layer_unfixed", ARRAY, None, 0, false),
    shape("layered", ARRAY, None, 1, true),
    shape("layered_unfixed", ARRAY, None, 0, true),
];

impl Shape {
    /// Makes such an image and attaches it.
    pub(super) fn attach(
        self,
        b: &mut Builder<'_>,
        target: u32,
        attachment: u32,
        format: u32,
    ) -> Built<Image> {
        // The most that both colour and depth images of every kind may have, so that they can match.
        let each = TARGETS.into_iter().filter(|&it| b.site(it).is_ok()).flat_map(|it| {
            [gl::RGBA8, gl::DEPTH_COMPONENT24, format].map(|of| b.good_samples(it, of))
        });
        let samples = self.samples.or(each.min()).unwrap_or(1);
        let image =
            b.image(self.target, format, |it| (it.samples, it.fixed) = (samples, self.fixed))?;
        if self.layered {
            b.call(FramebufferTexture { target, attachment, texture: image.name, level: 0 });
        } else {
            b.attach(target, attachment, &image);
        }
        Ok(image)
    }
}

pub(super) fn add(suite: &mut Suite<'_>) {
    suite.case(format_args!("framebuffer.default"), |b| {
        b.status(FB);
        let image = b.image(gl::RENDERBUFFER, gl::RGBA8, |_| {})?;
        b.settle();
        b.attach(FB, COLOR, &image);
        (0..2).for_each(|_| b.call(GetError));
        Ok(())
    });
    pairs(suite);
    for target in TARGETS {
        let stem = target_label(target);
        for (format, point) in FORMAT_KINDS.into_iter().flat_map(|format| {
            [COLOR, gl::DEPTH_ATTACHMENT, gl::STENCIL_ATTACHMENT, gl::DEPTH_STENCIL_ATTACHMENT]
                .map(|point| (format, point))
        }) {
            suite.case(
                format_args!("framebuffer.point.{stem}.{}.{}", label(format), label(point)),
                |b| {
                    let image = b.image(target, format, |_| {})?;
                    b.bound_object(FB);
                    if point != COLOR {
                        let color =
                            b.image(target, gl::RGBA8, |it| it.samples = image.request.samples)?;
                        b.attach(FB, COLOR, &color);
                    }
                    b.attach(FB, point, &image);
                    b.call(GetError);
                    observe(b);
                    Ok(())
                },
            );
        }
        for (name, change) in CHANGES {
            suite.case(format_args!("framebuffer.attached.{stem}.{name}"), |b| {
                let (framebuffer, image) = complete_pair(b, target)?;
                observe(b);
                change(b, framebuffer, &image)?;
                observe(b);
                b.call(GetFramebufferAttachmentParameteriv {
                    target: FB,
                    attachment: gl::COLOR_ATTACHMENT1,
                    pname: gl::FRAMEBUFFER_ATTACHMENT_OBJECT_NAME,
                });
                Ok(())
            });
        }
        suite.case(format_args!("framebuffer.storage_after_attaching.{stem}"), |b| {
            let image = b.object(b.site(target)?)?;
            b.bound_object(FB);
            observe(b);
            b.attach(FB, COLOR, &image);
            observe(b);
            b.check(image.request.command());
            observe(b);
            Ok(())
        });
        for (side, limit) in
            [("width", Limit::MaxFramebufferWidth), ("height", Limit::MaxFramebufferHeight)]
        {
            suite.case(format_args!("framebuffer.limit.{stem}.{side}.max_plus_1"), |b| {
                let size = b.limit(limit)?.checked_add(1).ok_or(Skip::Unsupported)?;
                let image = b.image(target, gl::R8, |it| {
                    (it.width, it.height) = if side == "width" { (size, 1) } else { (1, size) }
                })?;
                b.bound_object(FB);
                b.attach(FB, COLOR, &image);
                observe(b);
                Ok(())
            });
        }
    }
    for (name, width, height) in [("wider", 8, 5), ("lower", 7, 4)] {
        suite.case(format_args!("framebuffer.sizes.{name}"), |b| {
            let (_, image) = complete_pair(b, gl::RENDERBUFFER)?;
            respecify(b, Request { width, height, ..image.request })?;
            observe(b);
            Ok(())
        });
    }
    suite.case(format_args!("framebuffer.one_image_twice"), |b| {
        let (_, image) = complete_pair(b, gl::RENDERBUFFER)?;
        b.attach(FB, COLOR, &image);
        observe(b);
        Ok(())
    });
    for (shape, stencil) in [
        (SHAPES[0], gl::STENCIL_INDEX8),
        (SHAPES[1], gl::STENCIL_INDEX8),
        (SHAPES[1], gl::DEPTH24_STENCIL8),
    ] {
        suite.case(format_args!("framebuffer.separate.{}.{}", shape.name, label(stencil)), |b| {
            b.bound_object(FB);
            shape.attach(b, FB, COLOR, gl::RGBA8)?;
            shape.attach(b, FB, gl::DEPTH_ATTACHMENT, gl::DEPTH_COMPONENT24)?;
            shape.attach(b, FB, gl::STENCIL_ATTACHMENT, stencil)?;
            observe(b);
            Ok(())
        });
    }
    suite.case(format_args!("framebuffer.separate_depth_and_stencil"), |b| {
        b.bound_object(FB);
        for (point, format) in [
            (COLOR, gl::RGBA8),
            (gl::DEPTH_ATTACHMENT, gl::DEPTH24_STENCIL8),
            (gl::STENCIL_ATTACHMENT, gl::DEPTH24_STENCIL8),
        ] {
            SHAPES[0].attach(b, FB, point, format)?;
        }
        observe(b);
        Ok(())
    });
}

pub(super) fn observe(b: &mut Builder<'_>) {
    b.status(FB);
    b.call(GetIntegerv { pname: gl::SAMPLES });
    b.call(GetIntegerv { pname: gl::SAMPLE_BUFFERS });
}

fn pairs(suite: &mut Suite<'_>) {
    let points = [
        ("color", gl::COLOR_ATTACHMENT1, gl::RGBA8),
        ("depth", gl::DEPTH_ATTACHMENT, gl::DEPTH_COMPONENT24),
        ("stencil", gl::STENCIL_ATTACHMENT, gl::DEPTH24_STENCIL8),
    ];
    for (first, second) in SHAPES.into_iter().flat_map(|first| SHAPES.map(|second| (first, second)))
    {
        for (name, point, format) in points {
            suite.case(
                format_args!("framebuffer.pair.{}.{name}_{}", first.name, second.name),
                |b| {
                    b.bound_object(FB);
                    first.attach(b, FB, COLOR, gl::RGBA8)?;
                    second.attach(b, FB, point, format)?;
                    observe(b);
                    Ok(())
                },
            );
        }
    }
    // The odd one out comes last, where a driver that compares only the first two misses it.
    for odd in SHAPES {
        suite.case(format_args!("framebuffer.third.{}", odd.name), |b| {
            b.bound_object(FB);
            for (shape, point) in [
                (SHAPES[0], COLOR),
                (SHAPES[0], gl::COLOR_ATTACHMENT1),
                (odd, gl::COLOR_ATTACHMENT3),
            ] {
                shape.attach(b, FB, point, gl::RGBA8)?;
            }
            observe(b);
            Ok(())
        });
    }
}

/// A framebuffer with two alike colour images, and the second of them.
fn complete_pair(b: &mut Builder<'_>, target: u32) -> Built<(u32, Image)> {
    let framebuffer = b.bound_object(FB);
    let first = b.image(target, gl::RGBA8, |_| {})?;
    b.attach(FB, COLOR, &first);
    let second = b.image(target, gl::RGBA8, |_| {})?;
    b.attach(FB, gl::COLOR_ATTACHMENT1, &second);
    Ok((framebuffer, second))
}

type Change = fn(&mut Builder<'_>, u32, &Image) -> Built;

fn respecify(b: &mut Builder<'_>, request: Request) -> Built {
    b.check(request.command());
    b.read(&request);
    Ok(())
}

fn while_unbound(
    b: &mut Builder<'_>,
    framebuffer: u32,
    work: impl FnOnce(&mut Builder<'_>) -> Built,
) -> Built {
    b.call(bind(FB, 0));
    work(b)?;
    b.call(bind(FB, framebuffer));
    Ok(())
}

fn remove(b: &mut Builder<'_>, image: &Image) -> Built {
    b.check(delete(kind_of(image.request.site.target), Names::one(image.name)));
    Ok(())
}

/// What may happen to an attached image. A status that was cached must follow each.
const CHANGES: [(&str, Change); 14] = [
    ("resized", |b, _, it| respecify(b, Request { width: 20, ..it.request })),
    ("emptied", |b, _, it| respecify(b, Request { width: 0, ..it.request })),
    ("fewer_layers", |b, _, it| respecify(b, Request { depth: 1, ..it.request })),
    ("zero_samples", |b, _, it| respecify(b, Request { samples: 0, ..it.request })),
    ("one_sample", |b, _, it| respecify(b, Request { samples: 1, ..it.request })),
    ("unfixed", |b, _, it| respecify(b, Request { fixed: 0, ..it.request })),
    ("made_depth", |b, _, it| respecify(b, b.with_format(it.request, gl::DEPTH_COMPONENT16))),
    ("failed_call", |b, _, it| respecify(b, Request { samples: i32::MAX, ..it.request })),
    ("made_depth_while_unbound", |b, framebuffer, it| {
        while_unbound(b, framebuffer, |b| {
            respecify(b, b.with_format(it.request, gl::DEPTH_COMPONENT16))
        })
    }),
    ("broken_and_mended", |b, _, it| {
        respecify(
            b,
            Request {
                fixed: 0,
                samples: i32::from(it.request.site.target != gl::RENDERBUFFER),
                ..it.request
            },
        )?;
        observe(b);
        respecify(b, it.request)
    }),
    ("detached", |b, _, it| {
        b.attach(FB, gl::COLOR_ATTACHMENT1, &Image { name: 0, ..*it });
        Ok(())
    }),
    ("deleted", |b, _, it| remove(b, it)),
    ("deleted_while_unbound", |b, framebuffer, it| {
        while_unbound(b, framebuffer, |b| remove(b, it))
    }),
    ("deleted_while_bound_for_reading", |b, framebuffer, it| {
        while_unbound(b, framebuffer, |b| {
            b.call(bind(gl::READ_FRAMEBUFFER, framebuffer));
            remove(b, it)
        })
    }),
];
