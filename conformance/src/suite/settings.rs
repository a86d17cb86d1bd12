//! `select.*` and `no_attachment.*`: a framebuffer's draw and read buffers, and its parameters.

use gloracle_model::{Command, Command::*, Function, Names};
use gloracle_spec::{Limit, gl};

use super::arguments::{AROUND, near};
use super::blits::end;
use super::builder::Builder;
use super::framebuffers::{SHAPES, observe};
use super::transfers::{DESTINATIONS, READ_ONE_PIXEL, blit};
use super::{Built, Skip, Suite, label};

const FB: u32 = gl::FRAMEBUFFER;
const COLOR: u32 = gl::COLOR_ATTACHMENT0;

pub(crate) const DRAW_LISTS: [(&str, &[u32]); 10] = [
    ("empty", &[]),
    ("none", &[gl::NONE]),
    ("two", &[COLOR, COLOR + 1]),
    ("gap", &[gl::NONE, COLOR + 1]),
    ("no_image", &[COLOR, COLOR + 1, COLOR + 2]),
    ("swapped", &[COLOR + 1, COLOR]),
    ("twice", &[COLOR, COLOR]),
    ("back", &[gl::BACK]),
    ("last_enum", &[gl::COLOR_ATTACHMENT31]),
    ("no_buffer", &[gl::TEXTURE_2D]),
];

pub(crate) const DEFAULTS: [(&str, u32, Limit); 4] = [
    ("width", gl::FRAMEBUFFER_DEFAULT_WIDTH, Limit::MaxFramebufferWidth),
    ("height", gl::FRAMEBUFFER_DEFAULT_HEIGHT, Limit::MaxFramebufferHeight),
    ("layers", gl::FRAMEBUFFER_DEFAULT_LAYERS, Limit::MaxFramebufferLayers),
    ("samples", gl::FRAMEBUFFER_DEFAULT_SAMPLES, Limit::MaxFramebufferSamples),
];

pub(super) fn add(suite: &mut Suite<'_>) {
    selections(suite);
    for (name, pname, limit) in DEFAULTS {
        let mut case = |suffix: &str, value: &dyn Fn(&Builder<'_>) -> Built<i32>| {
            suite.case(format_args!("no_attachment.{name}.{suffix}"), |b| {
                sized(b, 0);
                b.check(FramebufferParameteri { target: FB, pname, param: value(b)? });
                b.call(GetFramebufferParameteriv { target: FB, pname });
                observe(b);
                Ok(())
            });
        };
        for (suffix, value) in [("minus_1", -1), ("0", 0), ("1", 1), ("3", 3)] {
            case(suffix, &|_| Ok(value));
        }
        for (suffix, offset) in AROUND {
            case(&format!("max{suffix}"), &|b| near(b.limit(limit)?, offset));
        }
    }
    for (name, multisampled) in [("single_sampled", false), ("multisampled", true)] {
        let samples = |b: &Builder<'_>| {
            b.limit(Limit::MaxFramebufferSamples).map(|most| most * i32::from(multisampled))
        };
        suite.case(format_args!("no_attachment.{name}.used"), |b| {
            let framebuffer = sized(b, samples(b)?);
            observe(b);
            if b.has(Function::GetNamedFramebufferParameteriv) {
                b.check(GetNamedFramebufferParameteriv { framebuffer, pname: gl::SAMPLES });
            }
            if b.has(Function::GetMultisamplefv) {
                b.check(GetMultisamplefv { pname: gl::SAMPLE_POSITION, index: 0 });
            }
            b.check(READ_ONE_PIXEL);
            end(b, gl::DRAW_FRAMEBUFFER, SHAPES[1], &[gl::RGBA8])?;
            b.check(blit(DESTINATIONS[0].1, gl::COLOR_BUFFER_BIT));
            Ok(())
        });
        // An image overrules the parameters, for as long as it is there.
        suite.case(format_args!("no_attachment.{name}.attached_and_detached"), |b| {
            sized(b, samples(b)?);
            let mut image = SHAPES[usize::from(multisampled)].attach(b, FB, COLOR, gl::RGBA8)?;
            observe(b);
            image.name = 0;
            b.attach(FB, COLOR, &image);
            observe(b);
            Ok(())
        });
    }
    suite.case(format_args!("no_attachment.default_framebuffer"), |b| {
        b.check(FramebufferParameteri { target: FB, pname: DEFAULTS[3].1, param: 1 });
        b.check(GetFramebufferParameteriv { target: FB, pname: DEFAULTS[3].1 });
        Ok(())
    });
}

/// A new bound framebuffer with a size and no attachments.
fn sized(b: &mut Builder<'_>, samples: i32) -> u32 {
    let framebuffer = b.bound_object(FB);
    for (index, param) in [(0, 7), (1, 5), (3, samples)] {
        b.call(FramebufferParameteri { target: FB, pname: DEFAULTS[index].1, param });
    }
    framebuffer
}

fn selections(suite: &mut Suite<'_>) {
    let mut case = |name: String, select: &dyn Fn(u32) -> Built<Command>| {
        suite.case(format_args!("select.{name}"), |b| {
            let framebuffer = end(b, FB, SHAPES[0], &[gl::RGBA8, gl::RGBA8])?;
            b.check(select(framebuffer)?);
            for pname in [gl::DRAW_BUFFER0, gl::DRAW_BUFFER1, gl::READ_BUFFER] {
                b.call(GetIntegerv { pname });
            }
            observe(b);
            Ok(())
        });
    };
    let list = |count, buffers| Names::new(count, buffers).ok_or(Skip::Unsupported);
    for (name, buffers) in DRAW_LISTS {
        let bufs = list(buffers.len() as i32, buffers);
        case(format!("draw_buffers.{name}"), &|_| Ok(DrawBuffers { bufs: bufs? }));
        case(format!("named_draw_buffers.{name}"), &|framebuffer| {
            Ok(NamedFramebufferDrawBuffers { framebuffer, bufs: bufs? })
        });
    }
    case("draw_buffers.minus_1".into(), &|_| Ok(DrawBuffers { bufs: list(-1, &[])? }));
    case("draw_buffers.eight".into(), &|_| Ok(DrawBuffers { bufs: list(8, &[gl::NONE; 8])? }));
    for buffer in
        [gl::NONE, COLOR + 1, COLOR + 2, gl::COLOR_ATTACHMENT31, gl::BACK, gl::DEPTH_ATTACHMENT]
    {
        case(format!("draw_buffer.{}", label(buffer)), &|_| Ok(DrawBuffer { buf: buffer }));
        case(format!("read_buffer.{}", label(buffer)), &|_| Ok(ReadBuffer { src: buffer }));
    }
}
