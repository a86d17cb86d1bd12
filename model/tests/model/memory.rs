//! A context's size follows its live objects, not the calls that were made.

use gloracle_model::{Command, Context, Names, Outside, Reply};
use gloracle_spec::{Rulebook, gl};

use crate::script::command;

/// The number of values in the context, after `round` has been done `times` times.
fn size_after(times: u32, round: &dyn Fn(&mut Context, u32)) -> usize {
    let mut context = Context::new(Rulebook::GL_4_6);
    context.step(&Command::GenRenderbuffers { n: 2 }, &Reply::Ints(vec![1, 2]));
    (0..times).for_each(|number| round(&mut context, number));
    format!("{context:?}").matches(',').count()
}

fn assert_bounded(round: impl Fn(&mut Context, u32)) {
    let (short, long) = (size_after(60, &round), size_after(600, &round));
    assert!(long < short + 100, "{short} values grow to {long}");
}

fn allocate(context: &mut Context, renderbuffer: u32, width: i32) {
    let (target, internalformat) = (gl::RENDERBUFFER, gl::RGBA8);
    context.step(&Command::BindRenderbuffer { target, renderbuffer }, &Reply::None);
    context.step(
        &Command::RenderbufferStorage { target, internalformat, width, height: 1 },
        &Reply::None,
    );
}

#[test]
fn allocations_whose_error_is_never_read() {
    assert_bounded(|context, number| allocate(context, 1 + number % 2, 1));
}

/// Gives names to that many more renderbuffers, from 3 on.
fn generate(context: &mut Context, n: i32) {
    context.step(&Command::GenRenderbuffers { n }, &Reply::Ints((3..3 + n).collect()));
}

#[test]
fn unread_allocations_among_many_objects() {
    assert_bounded(|context, number| {
        if number == 0 {
            generate(context, 10);
        }
        allocate(context, 1 + number % 12, 1);
    });
}

#[test]
fn unread_allocations_of_deleted_objects_are_dropped() {
    let size = |is_read: bool| {
        size_after(1, &|context, _| {
            generate(context, 200);
            (3..203).for_each(|name| allocate(context, name, 1));
            if is_read {
                context.step(&Command::GetError, &Reply::Int(0));
            }
            for renderbuffers in (3..203).map(Names::one) {
                context.step(&Command::DeleteRenderbuffers { renderbuffers }, &Reply::None);
            }
            [1, 2].into_iter().for_each(|name| allocate(context, name, 1));
        })
    };
    let (unread, read) = (size(false), size(true));
    assert!(unread < read + 100, "{unread} values, where {read} do");
}

#[test]
fn objects_that_come_and_go() {
    assert_bounded(|context, number| {
        let name = number + 3;
        context.step(&Command::GenRenderbuffers { n: 1 }, &Reply::Ints(vec![name as i32]));
        [name, 1].into_iter().for_each(|name| allocate(context, name, 1));
        context
            .step(&Command::DeleteRenderbuffers { renderbuffers: Names::one(name) }, &Reply::None);
    });
}

#[test]
fn calls_that_may_fail() {
    assert_bounded(|context, number| allocate(context, 1, 20_000 + number as i32));
    assert_bounded(|context, _| context.outside(Outside::Nothing));
}

#[test]
fn errors_that_are_read_more_slowly_than_they_come() {
    let (bad_value, bad_enum) = (command("glGenTextures(-1)"), command("glActiveTexture(0)"));
    assert_bounded(|context, _| {
        [bad_value, bad_enum].iter().for_each(|call| drop(context.step(call, &Reply::None)));
        context.step(&Command::GetError, &Reply::of_enum(gl::INVALID_VALUE));
    });
}
