//! `write.*`: the clears, copies and views that are wrong, or right, by what their images are.

use gloracle_model::{Command, Function, ObjectKind};
use gloracle_spec::{Feature, gl};

use super::builder::Builder;
use super::writes::{ARRAY, TEXTURE, attempt, immutable, view};
use super::{Built, Skip, Suite, label};
use crate::script::Request;

fn attempt_words(b: &mut Builder<'_>, function: Function, words: &[u32]) -> Built {
    attempt(b, Command::from_words(function, words).ok_or(Skip::Unsupported)?)
}

fn clear(texture: u32, format: u32, pixel_type: u32) -> Command {
    Command::ClearTexImage { texture, level: 0, format, pixel_type, data: [0; 4] }
}

/// The whole of a 7 by 5 image, or of its first layer.
fn copy((source, from): (u32, u32), (destination, to): (u32, u32)) -> Built<Command> {
    let words = [source, from, 0, 0, 0, 0, destination, to, 0, 0, 0, 0, 7, 5, 1];
    Command::from_words(Function::CopyImageSubData, &words).ok_or(Skip::Unsupported)
}

pub(super) fn add(suite: &mut Suite<'_>) {
    let formats =
        [gl::RGBA8, gl::R32F, gl::RGB10_A2, gl::RG8, gl::DEPTH24_STENCIL8, gl::DEPTH_COMPONENT32F];
    for (from, to) in formats.into_iter().flat_map(|from| formats.map(|to| (from, to))) {
        suite.case(format_args!("write.copy.{}.{}", label(from), label(to)), |b| {
            let samples = b.max_samples(TEXTURE, from)?.min(b.max_samples(gl::RENDERBUFFER, to)?);
            let source = b.image(TEXTURE, from, |it| it.samples = samples.max(1))?;
            let destination = b.image(gl::RENDERBUFFER, to, |it| it.samples = samples)?;
            attempt(b, copy((source.name, TEXTURE), (destination.name, gl::RENDERBUFFER))?)
        });
    }
    for (name, samples) in [("resolve", [4, 0]), ("replicate", [0, 4]), ("other_count", [2, 4])] {
        suite.case(format_args!("write.copy.{name}"), |b| {
            let mut end = |samples| b.image(gl::RENDERBUFFER, gl::RGBA8, |it| it.samples = samples);
            let ends = [end(samples[0])?, end(samples[1])?].map(|it| (it.name, gl::RENDERBUFFER));
            attempt(b, copy(ends[0], ends[1])?)
        });
    }
    suite.case(format_args!("write.copy.empty_array"), |b| {
        b.offers(Feature::TexImage).then_some(()).ok_or(Skip::Unavailable)?;
        let name = b.image(ARRAY, gl::RGBA8, |it| it.depth = 0)?.name;
        let words = [name, ARRAY, 0, 0, 0, 0, name, ARRAY, 0, 0, 0, 0, 0, 0, 0];
        attempt_words(b, Function::CopyImageSubData, &words)
    });
    suite.case(format_args!("write.copy.renderbuffer_layer"), |b| {
        let [from, to] = [(); 2].map(|()| b.image(gl::RENDERBUFFER, gl::RGBA8, |_| {}));
        let target = gl::RENDERBUFFER;
        let words = [from?.name, target, 0, 0, 0, 1, to?.name, target, 0, 0, 0, 0, 7, 5, 1];
        attempt_words(b, Function::CopyImageSubData, &words)
    });
    suite.case(format_args!("write.copy.end_overflows"), |b| {
        let (name, target) = (b.image(gl::RENDERBUFFER, gl::RGBA8, |_| {})?.name, gl::RENDERBUFFER);
        let words = [name, target, 0, i32::MAX as u32, 0, 0, name, target, 0, 0, 0, 0, 1, 1, 0];
        attempt_words(b, Function::CopyImageSubData, &words)
    });
    clears(suite);
    views(suite);
}

fn clears(suite: &mut Suite<'_>) {
    for name in ["no_storage", "refused_storage"] {
        suite.case(format_args!("write.glClearTexImage.{name}"), |b| {
            let image = b.object(b.site(TEXTURE)?)?;
            if name == "refused_storage" {
                b.check(Request { height: -1, ..image.request }.command());
            }
            attempt(b, clear(image.name, gl::RGBA, gl::UNSIGNED_BYTE))
        });
    }
    let kinds = [
        (gl::RGBA8, gl::RGBA, gl::UNSIGNED_BYTE),
        (gl::RGBA8UI, gl::RGBA_INTEGER, gl::UNSIGNED_BYTE),
        (gl::DEPTH_COMPONENT32F, gl::DEPTH_COMPONENT, gl::FLOAT),
        (gl::DEPTH24_STENCIL8, gl::DEPTH_STENCIL, gl::UNSIGNED_INT_24_8),
        (gl::STENCIL_INDEX8, gl::STENCIL_INDEX, gl::UNSIGNED_BYTE),
    ];
    for ((stored, ..), (_, format, pixel_type)) in
        kinds.into_iter().flat_map(|a| kinds.map(|b| (a, b)))
    {
        suite.case(
            format_args!("write.glClearTexImage.{}.{}", label(stored), label(format)),
            |b| {
                let texture = b.image(TEXTURE, stored, |_| {})?.name;
                attempt(b, clear(texture, format, pixel_type))
            },
        );
    }
    suite.case(format_args!("write.glClearTexSubImage.end_overflows"), |b| {
        let texture = b.image(TEXTURE, gl::RGBA8, |_| {})?.name;
        let words =
            [texture, 0, i32::MAX as u32, 0, 0, 1, 0, 1, gl::RGBA, gl::UNSIGNED_BYTE, 0, 0, 0, 0];
        attempt_words(b, Function::ClearTexSubImage, &words)
    });
}

fn views(suite: &mut Suite<'_>) {
    suite.case(format_args!("write.glTextureView.no_layers"), |b| {
        let (original, _) = immutable(b, ARRAY, gl::RGBA8)?;
        let texture = b.generate(ObjectKind::Texture);
        attempt(b, view(texture, ARRAY, original, gl::RGBA8, (0, 0)))
    });
    suite.case(format_args!("write.glTextureView.mutable"), |b| {
        let origtexture = b.image(TEXTURE, gl::RGBA8, |_| {})?.name;
        let texture = b.generate(ObjectKind::Texture);
        attempt(b, view(texture, TEXTURE, origtexture, gl::RGBA8, (0, 1)))
    });
}
