//! A second, deliberately naive transcription of the pages' error lists. It shares no logic and no
//! format table with the model, and must agree with it on every combination below.

use gloracle_model::{Command, Context, Reply, allowed};
use gloracle_spec::{Codes, Limit, Rulebook, gl::*};

#[derive(Clone, Copy)]
struct Device {
    texture_size: i32,
    layers: i32,
    renderbuffer_size: i32,
    samples: i32,
    color_samples: i32,
    depth_samples: i32,
    integer_samples: i32,
}

#[derive(Clone, Copy, PartialEq)]
enum Class {
    Color,
    Integer,
    DepthOrStencil,
    NotRenderable,
}

/// By GL 3.2 core §4.4.4 and its tables 3.12, 3.13 and 4.10.
#[rustfmt::skip]
const FORMATS: [(Class, &[u32]); 4] = [
    (Class::Color, &[
        RED, RG, RGB, RGBA, R8, R16, RG8, RG16, R3_G3_B2, RGB4, RGB5, RGB8, RGB10, RGB12, RGB16, RGBA2, RGBA4,
        RGB5_A1, RGBA8, RGB10_A2, RGBA12, RGBA16, SRGB8, SRGB8_ALPHA8, R16F, RG16F, RGB16F, RGBA16F, R32F, RG32F,
        RGB32F, RGBA32F, R11F_G11F_B10F, R8_SNORM, R16_SNORM, RG8_SNORM, RG16_SNORM, RGB8_SNORM, RGB16_SNORM,
        RGBA8_SNORM, RGBA16_SNORM,
    ]),
    (Class::Integer, &[
        R8I, R8UI, R16I, R16UI, R32I, R32UI, RG8I, RG8UI, RG16I, RG16UI, RG32I, RG32UI, RGB8I, RGB8UI, RGB16I,
        RGB16UI, RGB32I, RGB32UI, RGBA8I, RGBA8UI, RGBA16I, RGBA16UI, RGBA32I, RGBA32UI,
    ]),
    (Class::DepthOrStencil, &[
        DEPTH_COMPONENT, DEPTH_COMPONENT16, DEPTH_COMPONENT24, DEPTH_COMPONENT32, DEPTH_COMPONENT32F, DEPTH_STENCIL,
        DEPTH24_STENCIL8, DEPTH32F_STENCIL8, STENCIL_INDEX, STENCIL_INDEX1, STENCIL_INDEX4, STENCIL_INDEX8,
        STENCIL_INDEX16,
    ]),
    (Class::NotRenderable, &[
        0, 4, COMPRESSED_RED, COMPRESSED_RGBA, COMPRESSED_RED_RGTC1, COMPRESSED_SRGB, ALPHA8, LUMINANCE8, RGB565,
        TEXTURE_2D, u32::MAX,
    ]),
];

const TARGETS: [u32; 6] = [
    RENDERBUFFER,
    TEXTURE_2D_MULTISAMPLE,
    PROXY_TEXTURE_2D_MULTISAMPLE,
    TEXTURE_2D_MULTISAMPLE_ARRAY,
    PROXY_TEXTURE_2D_MULTISAMPLE_ARRAY,
    TEXTURE_2D,
];

fn or_success(errors: Codes) -> Codes {
    if errors.is_empty() { Codes::NO_ERROR } else { errors }
}

fn renderbuffer(
    device: Device,
    target: u32,
    samples: i32,
    class: Class,
    [width, height]: [i32; 2],
) -> Codes {
    let mut errors = Codes::NONE;
    if target != RENDERBUFFER {
        errors |= Codes::INVALID_ENUM;
    }
    if samples > device.samples || samples < 0 {
        errors |= Codes::INVALID_VALUE;
    }
    if class == Class::NotRenderable {
        errors |= Codes::INVALID_ENUM;
    }
    if class == Class::Integer && samples > device.integer_samples {
        errors |= Codes::INVALID_OPERATION;
    }
    if width < 0
        || height < 0
        || width > device.renderbuffer_size
        || height > device.renderbuffer_size
    {
        errors |= Codes::INVALID_VALUE;
    }
    or_success(errors)
}

/// `depth` is `None` for the 2D call.
fn texture(
    device: Device,
    target: u32,
    samples: i32,
    class: Class,
    [width, height]: [i32; 2],
    depth: Option<i32>,
) -> Codes {
    let (real, proxy) =
        if depth.is_some() { (TARGETS[3], TARGETS[4]) } else { (TARGETS[1], TARGETS[2]) };
    let mut errors = Codes::NONE;
    if class == Class::DepthOrStencil && samples > device.depth_samples {
        errors |= Codes::INVALID_OPERATION;
    }
    if (class == Class::Color || class == Class::Integer) && samples > device.color_samples {
        errors |= Codes::INVALID_OPERATION;
    }
    if class == Class::Integer && samples > device.integer_samples {
        errors |= Codes::INVALID_OPERATION;
    }
    if width < 0 || height < 0 || width > device.texture_size || height > device.texture_size {
        errors |= Codes::INVALID_VALUE;
    }
    if depth.is_some_and(|depth| depth < 0 || depth > device.layers) {
        errors |= Codes::INVALID_VALUE;
    }
    if samples > device.samples || samples < 0 {
        errors |= Codes::INVALID_VALUE;
    }
    if class == Class::NotRenderable || (target != real && target != proxy) {
        errors |= Codes::INVALID_ENUM;
    }
    if target == proxy { errors | Codes::NO_ERROR } else { or_success(errors) }
}

fn context(device: Device) -> Context {
    let mut context = Context::new(Rulebook::PAGES)
        .with_limit(Limit::MaxTextureSize, device.texture_size)
        .with_limit(Limit::MaxArrayTextureLayers, device.layers)
        .with_limit(Limit::MaxRenderbufferSize, device.renderbuffer_size)
        .with_limit(Limit::MaxSamples, device.samples)
        .with_limit(Limit::MaxColorTextureSamples, device.color_samples)
        .with_limit(Limit::MaxDepthTextureSamples, device.depth_samples)
        .with_limit(Limit::MaxIntegerSamples, device.integer_samples);
    context.step(&Command::GenRenderbuffers { n: 1 }, &Reply::Ints(vec![1]));
    context
        .step(&Command::BindRenderbuffer { target: RENDERBUFFER, renderbuffer: 1 }, &Reply::None);
    context
}

fn around(limits: &[i32]) -> Vec<i32> {
    [-1, 0]
        .into_iter()
        .chain(limits.iter().flat_map(|&limit| [limit - 1, limit, limit + 1]))
        .collect()
}

fn agrees_on(device: Device) {
    let context = context(device);
    let sizes = around(&[device.texture_size, device.renderbuffer_size]);
    let counts = around(&[
        device.samples,
        device.color_samples,
        device.depth_samples,
        device.integer_samples,
    ]);
    let depths = around(&[device.layers]);
    let check = |call: Command, expected: Codes| {
        assert_eq!(allowed(&context, &call).errors, expected, "{call}")
    };
    for (class, internalformat) in
        FORMATS.iter().flat_map(|(class, formats)| formats.iter().map(|&format| (*class, format)))
    {
        for (target, &samples) in
            TARGETS.into_iter().flat_map(|target| counts.iter().map(move |count| (target, count)))
        {
            for size @ [width, height] in
                sizes.iter().flat_map(|&width| sizes.iter().map(move |&height| [width, height]))
            {
                let fixedsamplelocations = 1;
                check(
                    Command::RenderbufferStorageMultisample {
                        target,
                        samples,
                        internalformat,
                        width,
                        height,
                    },
                    renderbuffer(device, target, samples, class, size),
                );
                check(
                    Command::TexImage2DMultisample {
                        target,
                        samples,
                        internalformat,
                        width,
                        height,
                        fixedsamplelocations,
                    },
                    texture(device, target, samples, class, size, None),
                );
                for &depth in &depths {
                    let call = Command::TexImage3DMultisample {
                        target,
                        samples,
                        internalformat,
                        width,
                        height,
                        depth,
                        fixedsamplelocations,
                    };
                    check(call, texture(device, target, samples, class, size, Some(depth)));
                }
            }
        }
    }
}

#[test]
fn agrees_where_the_general_sample_limit_is_highest() {
    agrees_on(Device {
        texture_size: 4096,
        layers: 300,
        renderbuffer_size: 8192,
        samples: 32,
        color_samples: 16,
        depth_samples: 8,
        integer_samples: 4,
    });
}

#[test]
fn agrees_where_the_general_sample_limit_is_lowest() {
    agrees_on(Device {
        texture_size: 16384,
        layers: 20000,
        renderbuffer_size: 2048,
        samples: 4,
        color_samples: 8,
        depth_samples: 32,
        integer_samples: 16,
    });
}
