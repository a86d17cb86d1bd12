//! The cost of judging an image's samples.

use std::hint::black_box;

use gloracle::model::Context;
use gloracle::spec::{Rulebook, gl::*};
use gloracle::{Command, Command::*, Driver, EglDriver, Profile, Reply};

use crate::{HEAP, race, row, time};

const TARGET: u32 = TEXTURE_2D_MULTISAMPLE;

fn storage(internalformat: u32, size: i32) -> [Command; 3] {
    let image = TexImage2DMultisample {
        target: TARGET,
        samples: 4,
        internalformat,
        width: size,
        height: size,
        fixedsamplelocations: 1,
    };
    [image, GetError, GetTexLevelParameteriv { target: TARGET, level: 0, pname: TEXTURE_SAMPLES }]
}

fn paint(name: u32, format: u32, size: i32) -> Command {
    PaintSamples {
        name,
        target: TARGET,
        format,
        level: 0,
        width: size,
        height: size,
        layers: 1,
        samples: 4,
        seed: 1,
    }
}

/// Clears the left half.
fn clear(texture: u32, size: i32) -> Command {
    let (format, pixel_type, data) = (RGBA, FLOAT, [0.3_f32.to_bits(); 4]);
    ClearTexSubImage {
        texture,
        level: 0,
        xoffset: 0,
        yoffset: 0,
        zoffset: 0,
        width: size / 2,
        height: size,
        depth: 1,
        format,
        pixel_type,
        data,
    }
}

/// A driver and the model's context, with one texture bound in both, and its name.
fn bound_texture() -> (EglDriver, Context, u32) {
    let mut driver = EglDriver::open(None, None).unwrap();
    let mut context =
        Profile::of_driver(&mut driver).unwrap().context(Rulebook::named("gl4.5").unwrap());
    let reply = driver.call(&GenTextures { n: 1 });
    context.step(&GenTextures { n: 1 }, &reply);
    let Reply::Ints(names) = reply else { panic!("{reply:?}") };
    let bind = BindTexture { target: TARGET, texture: names[0] as u32 };
    context.step(&bind, &driver.call(&bind));
    (driver, context, names[0] as u32)
}

pub fn against_the_driver() {
    let (mut driver, mut context, name) = bound_texture();
    let images = [
        (RGBA8, "`GL_RGBA8`", false),
        (RGBA16F, "`GL_RGBA16F`", false),
        (DEPTH_COMPONENT24, "depth", false),
        (RGBA8, "`GL_RGBA8`, half cleared", true),
    ];
    for (format, label, cleared) in images {
        storage(format, 256).iter().for_each(|it| drop(context.step(it, &driver.call(it))));
        let (way, stage) = (TEXTURE, FRAGMENT_SHADER);
        let read = ReadSamples {
            name,
            target: TARGET,
            format,
            way,
            stage,
            level: 0,
            width: 256,
            height: 256,
            layers: 1,
            samples: 4,
        };
        let calls: Vec<_> =
            [Some(paint(name, format, 256)), cleared.then(|| clear(name, 256)), Some(read)]
                .into_iter()
                .flatten()
                .collect();
        let mut play = || calls.iter().map(|it| driver.call(it)).collect::<Vec<_>>();
        let replies = play();
        assert!(matches!(replies.last(), Some(Reply::Samples(_))));
        let judge = || {
            time(|| {
                calls.iter().zip(&replies).for_each(|(call, reply)| {
                    assert!(context.step(call, reply).findings.is_empty())
                })
            })
        };
        let times = race(20, judge, || time(|| drop(black_box(play()))));
        row(
            &format!("judge 256² × 4 samples of {label}"),
            "llvmpipe paints and reads them",
            times,
            "0.5",
        );
    }
}

pub fn memory() {
    let (_, context, name) = bound_texture();
    let [small, large] = [7, 16384].map(|size| {
        let (mut context, [image, error, _]) = (context.clone(), storage(RGBA8, size));
        let before = HEAP.stats().bytes_allocated;
        context.step(&image, &Reply::None);
        context.step(&error, &Reply::Int(0));
        context.step(&paint(name, RGBA8, size.min(2048)), &Reply::None);
        context.step(&clear(name, size.min(2048)), &Reply::None);
        HEAP.stats().bytes_allocated - before
    });
    println!(
        "| the model's memory for a 16384² image | {large} B | for 7² | {small} B | {:.2} | 1 |",
        large as f64 / small as f64
    );
}
