//! From a function's name to the model's command, and from a program's names to its objects.

use gloracle_model::{Function, Kind, ObjectKind, Outside, Parameter, Returns};
use gloracle_spec::gl;
use rustc_hash::FxHashMap;

use super::Object;
use super::expression::bare;
use super::tokens::{Token, written};
use crate::files::words;
use crate::trace::catalogue::{self, Action};

/// Vendors whose calls of a core call's name are that call in all but details.
const TWINS: [&str; 4] = ["ANGLE", "APPLE", "NV", "CHROMIUM"];

pub(super) enum Meaning {
    /// With whether the name is a vendor's, whose own rules may differ.
    Modelled(Function, bool),
    Outside(Vec<Outside>),
    /// Outside the model, on the object that its first argument names.
    OnObject(ObjectKind),
}

pub(super) fn meaning(c_name: &str) -> Meaning {
    let core = TWINS.iter().find_map(|vendor| Function::named(c_name.strip_suffix(vendor)?));
    let of_imagination = || Function::named(&format!("{}EXT", c_name.strip_suffix("IMG")?));
    if let Some(twin) = core.or_else(of_imagination) {
        return Meaning::Modelled(twin, true);
    }
    match catalogue::action(c_name, false) {
        Ok(Action::Modelled(function, _)) => Meaning::Modelled(function, false),
        Ok(Action::Outside(changes)) => Meaning::Outside(changes.to_vec()),
        Ok(Action::OnObject(kind, _)) => Meaning::OnObject(kind),
        _ => Meaning::Outside(Vec::new()),
    }
}

/// Above any name that a person types.
const FIRST_NAME: u32 = 1 << 20;

/// The objects of a paste, by what it calls them.
#[derive(Default)]
pub(super) struct Objects {
    names: FxHashMap<(ObjectKind, String), u32>,
    count: u32,
    /// The renderbuffer and the texture that were bound last.
    bound: [Option<u32>; 2],
    /// Those that it does not make.
    pub(super) existing: Vec<Object>,
}

/// What an expression calls its object: `&ids[0]`, `ids` and `out ids[0]` are one.
pub(super) fn key(tokens: &[Token<'_>]) -> String {
    let is_noise = |token: &Token<'_>| {
        ["&", "*", "mut", "out", "ref", "var", "int", "uint"].contains(&token.text)
    };
    let start = tokens.iter().take_while(|token| is_noise(token)).count();
    let text = written(bare(&tokens[start..]));
    let endings = ["[0]", ".data()", ".as_mut_ptr()", ".as_ptr()", ".get(0)", "!"];
    endings.iter().find_map(|it| text.strip_suffix(it)).unwrap_or(&text).to_owned()
}

impl Objects {
    /// The name of an object that the text makes.
    pub(super) fn make(&mut self, kind: ObjectKind, key: String) -> u32 {
        self.count += 1;
        let name = words::number(&key).unwrap_or(FIRST_NAME + self.count);
        self.names.insert((kind, key), name);
        name
    }

    /// The name of an object that it uses, which is taken to exist if it has not made it.
    pub(super) fn find(&mut self, kind: ObjectKind, key: String, texture_target: u32) -> u32 {
        if let Some(&name) = self.names.get(&(kind, key.clone())) {
            return name;
        }
        let target = match kind {
            ObjectKind::Renderbuffer => gl::RENDERBUFFER,
            ObjectKind::Framebuffer => gl::FRAMEBUFFER,
            _ => texture_target,
        };
        let name = self.make(kind, key);
        self.existing.push(Object { kind, name, target, is_filled: false });
        name
    }

    /// A variable that is given another value no longer names its object.
    pub(super) fn forget(&mut self, key: &str) {
        for kind in [ObjectKind::Renderbuffer, ObjectKind::Texture, ObjectKind::Framebuffer] {
            self.names.remove(&(kind, key.to_owned()));
        }
    }

    /// Follows what a call binds and fills. `named` is the first object among its arguments.
    pub(super) fn follow(&mut self, function: Function, named: Option<u32>) {
        let is_texture = !function.name().contains("Renderbuffer");
        match function {
            Function::BindRenderbuffer | Function::BindTexture => {
                self.bound[usize::from(is_texture)] = named
            }
            _ if gives_storage(function) => {
                let kind = if is_texture { ObjectKind::Texture } else { ObjectKind::Renderbuffer };
                let name = named.or(self.bound[usize::from(is_texture)]);
                let reached =
                    self.existing.iter_mut().filter(|it| (it.kind, Some(it.name)) == (kind, name));
                reached.for_each(|object| object.is_filled = true);
            }
            _ => {}
        }
    }
}

pub(crate) fn gives_storage(function: Function) -> bool {
    matches!(function.returns(), Returns::Nothing | Returns::Upload)
        && function.parameters().iter().any(|it| it.name == "internalformat")
}

/// What a call of the function may have changed if its arguments are not known.
pub(super) fn changes_of(function: Function) -> Vec<Outside> {
    match function.name() {
        name if gives_storage(function) && name.contains("Renderbuffer") => {
            vec![Outside::BoundRenderbuffer]
        }
        name if gives_storage(function) && name.contains("Multisample") => {
            vec![Outside::TextureImages]
        }
        _ if gives_storage(function) => vec![Outside::BoundTextures],
        _ if attaches(function) => vec![Outside::BoundAttachments],
        name if name.contains("DrawBuffer") => vec![Outside::FramebufferSettings],
        _ => vec![Outside::Nothing],
    }
}

/// Whether the function attaches an image to a framebuffer.
pub(super) fn attaches(function: Function) -> bool {
    let has = |test: fn(&Parameter) -> bool| function.parameters().iter().any(test);
    has(|it| it.name == "attachment")
        && has(|it| matches!(it.kind, Kind::Name(ObjectKind::Texture | ObjectKind::Renderbuffer)))
}

/// The target of the textures that the function is most likely given.
pub(crate) fn texture_target(function: Function) -> u32 {
    let has = |part| function.name().contains(part);
    match () {
        () if has("3DMultisample") || has("Layer") => gl::TEXTURE_2D_MULTISAMPLE_ARRAY,
        () if has("MultisampleEXT") || (has("Image") || has("Storage")) && !has("Multisample") => {
            gl::TEXTURE_2D
        }
        () => gl::TEXTURE_2D_MULTISAMPLE,
    }
}

/// The target of a texture that is first met as this argument. A new view must never have had one.
pub(super) fn target_of(function: Function, parameter: Parameter) -> u32 {
    match (function, parameter.name) {
        (Function::TextureView, "texture") => gl::NONE,
        _ => texture_target(function),
    }
}
