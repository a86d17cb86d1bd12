//! `implicit.*`: the samples of `EXT_multisampled_render_to_texture`, which need no blit.

use gloracle_model::Command::{self, *};
use gloracle_spec::{Feature, Limit, gl};

use super::arguments::{AROUND, near};
use super::blits::end;
use super::builder::Builder;
use super::framebuffers::{SHAPES, observe};
use super::ordinary::Ordinary;
use super::reads::texture_copies;
use super::transfers::{DESTINATIONS, READ_ONE_PIXEL, blit};
use super::{Built, Skip, Suite, label};

const FB: u32 = gl::FRAMEBUFFER;
const RB: u32 = gl::RENDERBUFFER;
const COLOR: u32 = gl::COLOR_ATTACHMENT0;
const DEPTH: u32 = gl::DEPTH_ATTACHMENT;

pub(crate) fn attaching(attachment: u32, textarget: u32, texture: u32, samples: i32) -> Command {
    FramebufferTexture2DMultisampleEXT {
        target: FB,
        attachment,
        textarget,
        texture,
        level: 0,
        samples,
    }
}

fn texture(b: &mut Builder<'_>, attachment: u32, format: u32, samples: i32) -> Built {
    let texture = Ordinary::Storage.make(b, format);
    b.check(attaching(attachment, gl::TEXTURE_2D, texture, samples));
    let pname = gl::FRAMEBUFFER_ATTACHMENT_TEXTURE_SAMPLES_EXT;
    b.check(GetFramebufferAttachmentParameteriv { target: FB, attachment, pname });
    Ok(())
}

fn renderbuffer(b: &mut Builder<'_>, attachment: u32, internalformat: u32, samples: i32) -> Built {
    let renderbuffer = b.bound_object(RB);
    b.check(RenderbufferStorageMultisampleEXT {
        target: RB,
        samples,
        internalformat,
        width: 7,
        height: 5,
    });
    b.call(GetRenderbufferParameteriv { target: RB, pname: gl::RENDERBUFFER_SAMPLES });
    b.call(FramebufferRenderbuffer {
        target: FB,
        attachment,
        renderbuffertarget: RB,
        renderbuffer,
    });
    Ok(())
}

/// Attaches an image of a format with so many samples.
type Attach = fn(&mut Builder<'_>, u32, u32, i32) -> Built;

const KINDS: [(&str, Attach); 5] = [
    ("texture", texture),
    ("renderbuffer", renderbuffer),
    ("core_renderbuffer", |b, point, format, samples| {
        b.image(RB, format, |it| it.samples = samples).map(|image| b.attach(FB, point, &image))
    }),
    ("core_texture", |b, point, format, _| SHAPES[3].attach(b, FB, point, format).map(drop)),
    ("single_sampled", |b, point, format, _| SHAPES[1].attach(b, FB, point, format).map(drop)),
];

/// Binds a new framebuffer, and gives a sample count that is sure to be supported.
fn start(b: &mut Builder<'_>) -> Built<i32> {
    b.offers(Feature::RenderToTexture).then_some(()).ok_or(Skip::Unavailable)?;
    b.bound_object(FB);
    Ok(b.good_samples(RB, gl::RGBA8).min(b.limit(Limit::MaxSamples)?))
}

pub(super) fn add(suite: &mut Suite<'_>) {
    for (name, attach) in KINDS[..2].iter().copied() {
        let mut case = |suffix: &str, format, samples: &dyn Fn(&Builder<'_>) -> Built<i32>| {
            suite.case(format_args!("implicit.{name}.{}.{suffix}", label(format)), |b| {
                start(b)?;
                attach(b, COLOR, format, samples(b)?)?;
                observe(b);
                Ok(())
            });
        };
        for format in [gl::RGBA8, gl::RGBA8UI] {
            for (suffix, samples) in [("minus_1", -1), ("0", 0), ("1", 1), ("2", 2)] {
                case(suffix, format, &|_| Ok(samples));
            }
            for (suffix, offset) in AROUND {
                case(&format!("max{suffix}"), format, &|b| {
                    near(b.limit(Limit::MaxSamples)?, offset)
                });
            }
        }
        for (other, attach_other) in KINDS {
            for (point_name, point, format) in
                [("depth", DEPTH, gl::DEPTH_COMPONENT24), ("color", COLOR + 1, gl::RGBA8)]
            {
                suite.case(format_args!("implicit.{name}.{point_name}_{other}"), |b| {
                    let samples = start(b)?;
                    attach(b, COLOR, gl::RGBA8, samples)?;
                    attach_other(b, point, format, samples)?;
                    observe(b);
                    Ok(())
                });
            }
        }
        suite.case(format_args!("implicit.{name}.read_copied_and_blitted"), |b| {
            let samples = start(b)?;
            attach(b, COLOR, gl::RGBA8, samples)?;
            b.status(FB);
            b.check(READ_ONE_PIXEL);
            let (kind, copy) = texture_copies(0)[1];
            kind.make(b, gl::RGBA8);
            b.check(copy);
            end(b, gl::DRAW_FRAMEBUFFER, SHAPES[1], &[gl::RGBA8])?;
            b.check(blit(DESTINATIONS[0].1, gl::COLOR_BUFFER_BIT));
            Ok(())
        });
    }
    suite.case(format_args!("implicit.texture.face"), |b| {
        let (samples, texture) = (start(b)?, Ordinary::Face.make(b, gl::RGBA8));
        b.check(attaching(COLOR, gl::TEXTURE_CUBE_MAP_NEGATIVE_Z, texture, samples));
        observe(b);
        Ok(())
    });
    suite.case(format_args!("implicit.texture.multisample_target"), |b| {
        let (samples, image) = (start(b)?, b.image(gl::TEXTURE_2D_MULTISAMPLE, gl::RGBA8, |_| {})?);
        b.check(attaching(COLOR, gl::TEXTURE_2D_MULTISAMPLE, image.name, samples));
        Ok(())
    });
    // The count was checked against the format that the texture had when it was attached.
    suite.case(format_args!("implicit.texture.made_integer"), |b| {
        let (samples, texture) = (start(b)?, Ordinary::Uploaded.make(b, gl::RGBA8));
        b.check(attaching(COLOR, gl::TEXTURE_2D, texture, samples));
        Ordinary::Storage.storage(gl::RGBA32UI).into_iter().for_each(|call| b.check(call));
        b.status(FB);
        Ok(())
    });
}
