//! The cases of the probes for one texel, and `shader.*`: what is written to a sample is what a shader fetches from it.

use gloracle_model::{Command::*, probe_channel};
use gloracle_spec::{Format, Support, gl};

use crate::profile::TARGETS;
use crate::script::calls::bind;
use crate::script::{Request, SITES};
use crate::suite::builder::{Builder, Image};
use crate::suite::formats::format_label;
use crate::suite::{Built, Skip, Suite, target_label};

const ARRAY: u32 = gl::TEXTURE_2D_MULTISAMPLE_ARRAY;

/// One format for each size of sample and each way to store it. A real driver compiles a shader for
/// each, which is most of the suite's time.
const FORMATS: [u32; 12] = [
    gl::RGBA8,
    gl::R8,
    gl::RG8,
    gl::RGB10_A2,
    gl::RGBA16F,
    gl::RGBA32F,
    gl::RGBA8UI,
    gl::R16I,
    gl::RG32UI,
    gl::DEPTH_COMPONENT16,
    gl::DEPTH24_STENCIL8,
    gl::DEPTH_COMPONENT32F,
];

pub(super) fn add(suite: &mut Suite<'_>) {
    for target in TARGETS {
        let stem = target_label(target);
        let formats = if target == gl::RENDERBUFFER {
            &FORMATS[..1]
        } else if target == ARRAY {
            &FORMATS[..2]
        } else {
            &FORMATS
        };
        for format in formats.iter().filter_map(|&format| Format::of(format)) {
            suite.case(format_args!("contents.{stem}.each_sample.{}", format_label(format)), |b| {
                if b.support(target, format) != Support::Required {
                    return Err(Skip::Unsupported);
                }
                let image = b.image(target, format.value(), |_| {})?;
                paint(b, &image, 0)?;
                inspect(b, &image)
            });
        }
        for (name, disturb) in DISTURBANCES {
            suite.case(format_args!("contents.{stem}.kept.{name}"), |b| {
                let image = b.image(target, gl::RGBA8, |_| {})?;
                paint(b, &image, 0)?;
                disturb(b, &image)?;
                inspect(b, &image)
            });
        }
        for (name, width, height) in [("grown", 70, 67), ("shrunk", 2, 2)] {
            suite.case(format_args!("contents.{stem}.respecified.{name}"), |b| {
                let mut image = b.image(target, gl::RGBA8, |_| {})?;
                paint(b, &image, 0)?;
                inspect(b, &image)?;
                if !image.request.site.is_immutable() {
                    image.request = Request { width, height, depth: 4, ..image.request };
                }
                b.check(image.request.command());
                inspect(b, &image)?;
                paint(b, &image, 40)?;
                inspect(b, &image)
            });
        }
        if target == gl::RENDERBUFFER {
            continue;
        }
        suite.case(format_args!("contents.{stem}.out_of_range"), |b| {
            let Request { samples, width, .. } = b.image(target, gl::RGBA8, |_| {})?.request;
            for (x, sample) in [(width, 0), (0, samples)] {
                b.check(FetchSample { target, channel: gl::FLOAT, x, y: 0, layer: 0, sample });
            }
            Ok(())
        });
        for (name, filtered) in [("texel_fetch", 0), ("texture", 1)] {
            suite.case(format_args!("shader.{stem}.{name}"), |b| {
                b.site(target).map(|_| b.check(CompileSampler { target, filtered }))
            });
        }
    }
}

/// The first texel, and the ones that differ from it in one coordinate each, by as much as can be.
fn texels(request: &Request) -> Vec<[i32; 3]> {
    let last_layer = (request.site.target == ARRAY).then_some([0, 0, request.depth - 1]);
    [[0, 0, 0], [request.width - 1, 0, 0], [0, request.height - 1, 0]]
        .into_iter()
        .chain(last_layer)
        .collect()
}

fn channel(request: &Request) -> Built<u32> {
    Format::of(request.format).and_then(probe_channel).ok_or(Skip::Unsupported)
}

/// Gives each sample of the first texel, and each other texel, a value of its own.
fn paint(b: &mut Builder<'_>, image: &Image, base: i32) -> Built {
    let (target, channel) = (image.request.site.target, channel(&image.request)?);
    b.settle();
    for (value, [x, y, layer]) in (base + 1..).zip(texels(&image.request)) {
        b.call(WriteSamples { target, channel, x, y, layer, mask: u32::MAX, value });
    }
    // A resolve says nothing of samples that differ.
    for sample in (1..image.request.samples.min(32)).filter(|_| target != gl::RENDERBUFFER) {
        b.call(WriteSamples {
            target,
            channel,
            x: 0,
            y: 0,
            layer: 0,
            mask: 1 << sample,
            value: base + 10 + sample,
        });
    }
    Ok(())
}

fn inspect(b: &mut Builder<'_>, image: &Image) -> Built {
    let (target, channel) = (image.request.site.target, channel(&image.request)?);
    let last = image.request.samples.min(32) - 1;
    for (index, [x, y, layer]) in texels(&image.request).into_iter().enumerate() {
        if target == gl::RENDERBUFFER {
            b.call(ResolvePixel { x, y });
            continue;
        }
        for sample in if index == 0 { 0..=last } else { last..=last } {
            b.call(FetchSample { target, channel, x, y, layer, sample });
        }
    }
    Ok(())
}

type Disturbance = fn(&mut Builder<'_>, &Image) -> Built;

fn fail(b: &mut Builder<'_>, request: Request) -> Built {
    b.check(request.command());
    Ok(())
}

/// What must leave an image's contents alone.
const DISTURBANCES: [(&str, Disturbance); 6] = [
    ("bad_format", |b, it| fail(b, Request { format: gl::TEXTURE_2D, ..it.request })),
    ("negative_size", |b, it| fail(b, Request { height: -1, ..it.request })),
    ("too_large", |b, it| fail(b, Request { width: b.too_large(it.request.site)?, ..it.request })),
    ("too_many_samples", |b, it| fail(b, Request { samples: i32::MAX, ..it.request })),
    ("proxy", |b, it| {
        let target =
            if it.request.site.target == ARRAY { ARRAY } else { gl::TEXTURE_2D_MULTISAMPLE };
        let proxy = b.object(
            SITES
                .into_iter()
                .find(|site| site.proxy && site.target == target)
                .ok_or(Skip::Unavailable)?,
        )?;
        b.check(proxy.request.command());
        fail(b, Request { width: b.too_large(proxy.request.site)?, ..proxy.request })
    }),
    ("other_object", |b, it| {
        let target = it.request.site.target;
        let other = b.image(target, gl::RGBA8, |_| {})?;
        paint(b, &other, 60)?;
        b.call(bind(target, it.name));
        Ok(())
    }),
];
