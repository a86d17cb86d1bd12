//! What a paste takes for granted: extensions, objects that exist, and a suitable one bound.

use gloracle_model::{Command, Context, Outside, Reply, allowed};
use gloracle_spec::{Codes, Dialect, Extension, Rulebook, gl};

use super::paste::{Object, Paste, gives_storage, texture_target};
use crate::Profile;
use crate::script::calls::{bind, generate, kind_of};

/// The objects that are bound before the first call have names from here on.
const FIRST_BOUND: u32 = (1 << 20) - 8;

pub(super) struct Stage<'a> {
    paste: &'a Paste,
    bound: Vec<Object>,
    attaches_layers: bool,
}

impl<'a> Stage<'a> {
    pub(super) fn new(paste: &'a Paste) -> Self {
        let functions = || paste.calls().map(|it| it.1.function);
        let target_of =
            |function: gloracle_model::Function| match function.name().contains("Renderbuffer") {
                true => gl::RENDERBUFFER,
                false => texture_target(function),
            };
        let filled: Vec<_> = functions().filter(|&it| gives_storage(it)).map(target_of).collect();
        let targets = [
            gl::TEXTURE_2D,
            gl::TEXTURE_2D_ARRAY,
            gl::TEXTURE_2D_MULTISAMPLE,
            gl::TEXTURE_2D_MULTISAMPLE_ARRAY,
            gl::RENDERBUFFER,
            gl::DRAW_FRAMEBUFFER,
            gl::READ_FRAMEBUFFER,
        ];
        let is_only_multisampled =
            functions().all(|it| gives_storage(it) && it.name().contains("Multisample"));
        let is_filled = |target| {
            filled.contains(&target)
                || target == gl::TEXTURE_2D_ARRAY && filled.contains(&gl::TEXTURE_2D)
        };
        let bound = (FIRST_BOUND..).zip(targets).map(|(name, target)| Object {
            kind: kind_of(target),
            name,
            target,
            is_filled: is_filled(target),
        });
        Self {
            paste,
            attaches_layers: functions().any(|it| it.name().ends_with("Layer")),
            bound: bound.filter(|it| it.is_filled || !is_only_multisampled).collect(),
        }
    }

    /// The profile's dialects, with what the paste enables or calls.
    pub(super) fn dialects(&self, profile: &Profile, book: Rulebook) -> Vec<Dialect> {
        let with_own = |dialect: Dialect| {
            let enabled = self.paste.extensions.iter().copied().fold(dialect, Dialect::with);
            let functions = self.paste.calls().map(|(_, asked)| asked.function);
            functions.filter(|it| it.name().ends_with("EXT")).fold(enabled, |dialect, function| {
                let offers = |it: &Extension| dialect.with(*it).offers(function.needs());
                let lacking =
                    Extension::all().find(offers).filter(|_| !dialect.offers(function.needs()));
                lacking.filter(|&it| !profile.lacks(it)).map_or(dialect, |it| dialect.with(it))
            })
        };
        let mut dialects = profile.dialects(book);
        // What a browser offers counts only once the page has enabled it.
        if book == Rulebook::WEBGL_2 {
            dialects = vec![book.into(), dialects[dialects.len() - 1]];
        }
        let mut dialects: Vec<_> = dialects.into_iter().map(with_own).collect();
        dialects.dedup();
        dialects
    }

    pub(super) fn set(&self, mut context: Context) -> Context {
        for &Object { kind, name, target, is_filled } in
            self.paste.objects.iter().chain(&self.bound)
        {
            context.step(&generate(kind, 1), &Reply::Ints(vec![name as i32]));
            let takes = |target| allowed(&context, &bind(target, name)).errors == Codes::NO_ERROR;
            // Where there are no multisample arrays, a layer is of an ordinary one.
            let is_layered = target == gl::TEXTURE_2D_MULTISAMPLE_ARRAY && self.attaches_layers;
            let Some(target) = [target]
                .into_iter()
                .chain(is_layered.then_some(gl::TEXTURE_2D_ARRAY))
                .find(|&it| takes(it))
            else {
                continue;
            };
            context.step(&bind(target, name), &Reply::None);
            if !is_filled {
                context.outside(Outside::Object(kind, name));
            }
        }
        context.outside(Outside::Pipeline);
        context.step(&Command::GetError, &Reply::Int(0));
        context
    }
}
