//! The cost of the model's step.

use std::hint::black_box;

use gloracle::model::{Context, Names};
use gloracle::spec::{Rulebook, gl::*};
use gloracle::{Command, Command::*, Driver, EglDriver, Profile, Reply};

use crate::{HEAP, race, row, time};

const ROUNDS: u32 = 2000;

fn renderbuffer(samples: i32, width: i32) -> Command {
    RenderbufferStorageMultisample {
        target: RENDERBUFFER,
        samples,
        internalformat: RGBA8,
        width,
        height: 8,
    }
}

/// The three calls of the pages, half of them valid. The two formats keep a driver from skipping
/// a call that would change nothing.
fn storage_calls() -> Vec<Command> {
    let calls = |(samples, internalformat, width)| {
        let (height, depth, fixedsamplelocations) = (8, 1, 1);
        [
            RenderbufferStorageMultisample {
                target: RENDERBUFFER,
                samples,
                internalformat,
                width,
                height,
            },
            TexImage2DMultisample {
                target: TEXTURE_2D_MULTISAMPLE,
                samples,
                internalformat,
                width,
                height,
                fixedsamplelocations,
            },
            TexImage3DMultisample {
                target: TEXTURE_2D_MULTISAMPLE_ARRAY,
                samples,
                internalformat,
                width,
                height,
                depth,
                fixedsamplelocations,
            },
        ]
    };
    [(4, RGBA8, 8), (64, RGBA8, 8), (4, RG8, 8), (4, RG8, -1)].into_iter().flat_map(calls).collect()
}

fn judge(context: &mut Context, calls: &[(Command, Reply)]) {
    for _ in 0..ROUNDS {
        for (command, reply) in calls {
            assert!(context.step(black_box(command), reply).findings.is_empty());
        }
    }
}

pub fn against_the_driver() {
    compare("a storage call and its `glGetError`", storage_calls());
    compare(
        "the same, on a renderbuffer that does not change",
        vec![renderbuffer(4, 8), renderbuffer(64, 8)],
    );
}

fn compare(work: &str, storage_calls: Vec<Command>) {
    let mut driver = EglDriver::open(None, None).unwrap();
    let profile = Profile::of_driver(&mut driver).unwrap();
    let mut context = profile.context(profile.rulebook().unwrap());
    for command in
        [GenRenderbuffers { n: 1 }, BindRenderbuffer { target: RENDERBUFFER, renderbuffer: 1 }]
    {
        context.step(&command, &driver.call(&command));
    }
    let commands = storage_calls.into_iter().flat_map(|call| [call, GetError]);
    let calls: Vec<_> = commands.map(|command| (command, driver.call(&command))).collect();
    judge(&mut context, &calls);

    let counted = stats_alloc::Region::new(HEAP);
    judge(&mut context, &calls);
    let allocations = counted.change().allocations + counted.change().reallocations;

    let execute = || {
        time(|| {
            (0..ROUNDS)
                .flat_map(|_| &calls)
                .for_each(|(command, _)| drop(black_box(driver.call(command))))
        })
    };
    let times = race(30, || time(|| judge(&mut context, &calls)), execute);
    let work = format!("{work} ({allocations} heap allocations)");
    row(
        &work,
        "llvmpipe makes them",
        times.map(|it| it / (ROUNDS * calls.len() as u32 / 2)),
        "0.10",
    );
}

/// A context with this many renderbuffers, and work on ten that are spread over them.
fn crowded(objects: u32) -> (Context, Vec<(Command, Reply)>) {
    let work_on = |name: u32| {
        [
            (GenRenderbuffers { n: 1 }, Reply::Ints(vec![name as i32])),
            (BindRenderbuffer { target: RENDERBUFFER, renderbuffer: name }, Reply::None),
            (renderbuffer(4, 8), Reply::None),
            (GetError, Reply::Int(0)),
            (
                GetRenderbufferParameteriv { target: RENDERBUFFER, pname: RENDERBUFFER_WIDTH },
                Reply::Int(8),
            ),
        ]
    };
    let mut context = Context::new(Rulebook::GL_4_6);
    (1..=objects)
        .flat_map(work_on)
        .for_each(|(command, reply)| drop(context.step(&command, &reply)));
    let renew = |name| {
        [(DeleteRenderbuffers { renderbuffers: Names::one(name) }, Reply::None)]
            .into_iter()
            .chain(work_on(name))
    };
    (context, (1..=objects).step_by(objects as usize / 10).flat_map(renew).collect())
}

pub fn with_many_objects() {
    let [(mut many, on_many), (mut few, on_few)] = [100_000, 10].map(crowded);
    let times =
        race(10, || time(|| judge(&mut many, &on_many)), || time(|| judge(&mut few, &on_few)));
    row(
        "a step with 100,000 live objects",
        "with 10",
        times.map(|it| it / (ROUNDS * on_few.len() as u32)),
        "2",
    );
}
