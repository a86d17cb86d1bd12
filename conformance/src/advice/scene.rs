//! The scene in which a call is judged alone.

use gloracle_model::{Command, Context, Kind, ObjectKind, Outside, Reply, Storage, allowed};
use gloracle_spec::{Codes, gl};

use crate::script::calls::{bind, generate};

/// `context` with a suitable object bound for `call`, and under the name that `call` gives.
pub(crate) fn scene(mut context: Context, call: &Command) -> Context {
    let storage = Storage::of(call);
    let named = call.function().parameters().iter().zip(call.words().to_vec()).find_map(
        |(parameter, name)| match parameter.kind {
            Kind::Name(kind) if name != 0 => Some((kind, name)),
            _ => None,
        },
    );
    let arrays = storage.is_some_and(|it| it.target() == gl::TEXTURE_2D_MULTISAMPLE_ARRAY)
        || matches!(call, Command::FramebufferTextureLayer { .. });
    let texture_target = match *call {
        Command::BindTexture { target, .. }
        | Command::FramebufferTexture2D { textarget: target, .. } => target,
        _ if arrays => gl::TEXTURE_2D_MULTISAMPLE_ARRAY,
        _ => gl::TEXTURE_2D_MULTISAMPLE,
    };
    let objects = [
        (ObjectKind::Renderbuffer, gl::RENDERBUFFER),
        (ObjectKind::Texture, texture_target),
        (ObjectKind::Framebuffer, gl::FRAMEBUFFER),
    ];
    for (kind, target) in objects {
        let name = named.filter(|named| named.0 == kind).map_or(1, |named| named.1);
        context.step(&generate(kind, 1), &Reply::Ints(vec![name as i32]));
        if allowed(&context, &bind(target, name)).errors == Codes::NO_ERROR {
            context.step(&bind(target, name), &Reply::None);
        }
    }
    // For any other call, the objects may hold anything.
    if storage.is_none() {
        [Outside::BoundRenderbuffer, Outside::TextureImages, Outside::BoundAttachments]
            .into_iter()
            .for_each(|it| context.outside(it));
    }
    context
}
