//! Storage calls and their queries, written once for every function that can make them.

use gloracle_model::{Command, Function, Kind, ObjectKind};
use gloracle_spec::gl;

/// A storage function, on a real object or on the proxy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Site {
    pub(crate) name: &'static str,
    pub(crate) function: Function,
    /// The real target.
    pub(crate) target: u32,
    pub(crate) proxy: bool,
}

const fn site(name: &'static str, function: Function, target: u32, proxy: bool) -> Site {
    Site { name, function, target, proxy }
}

const RB: u32 = gl::RENDERBUFFER;
const TEXTURE: u32 = gl::TEXTURE_2D_MULTISAMPLE;
const ARRAY: u32 = gl::TEXTURE_2D_MULTISAMPLE_ARRAY;

pub(crate) const SITES: [Site; 14] = [
    site("renderbuffer", Function::RenderbufferStorageMultisample, RB, false),
    site("tex_image_2d", Function::TexImage2DMultisample, TEXTURE, false),
    site("tex_image_3d", Function::TexImage3DMultisample, ARRAY, false),
    site("tex_storage_2d", Function::TexStorage2DMultisample, TEXTURE, false),
    site("tex_storage_3d", Function::TexStorage3DMultisample, ARRAY, false),
    site("renderbuffer_single", Function::RenderbufferStorage, RB, false),
    site("named_renderbuffer", Function::NamedRenderbufferStorageMultisample, RB, false),
    site("named_renderbuffer_single", Function::NamedRenderbufferStorage, RB, false),
    site("texture_storage_2d", Function::TextureStorage2DMultisample, TEXTURE, false),
    site("texture_storage_3d", Function::TextureStorage3DMultisample, ARRAY, false),
    site("proxy_image_2d", Function::TexImage2DMultisample, TEXTURE, true),
    site("proxy_image_3d", Function::TexImage3DMultisample, ARRAY, true),
    site("proxy_storage_2d", Function::TexStorage2DMultisample, TEXTURE, true),
    site("proxy_storage_3d", Function::TexStorage3DMultisample, ARRAY, true),
];

impl Site {
    pub(crate) fn takes(self, parameter: &str) -> bool {
        self.function.parameters().iter().any(|it| it.name == parameter)
    }

    pub(crate) fn is_named(self) -> bool {
        !self.takes("target")
    }

    pub(crate) fn is_immutable(self) -> bool {
        !self.proxy && self.target != RB && self.function.name().contains("Storage")
    }

    pub(crate) fn kind(self) -> ObjectKind {
        if self.target == RB { ObjectKind::Renderbuffer } else { ObjectKind::Texture }
    }

    /// The first argument of a call that reaches the object of this name, if it is bound.
    pub(crate) fn subject(self, name: u32) -> u32 {
        match (self.proxy, self.target) {
            (true, TEXTURE) => gl::PROXY_TEXTURE_2D_MULTISAMPLE,
            (true, _) => gl::PROXY_TEXTURE_2D_MULTISAMPLE_ARRAY,
            _ if self.is_named() => name,
            _ => self.target,
        }
    }
}

/// The arguments of a storage call. A function ignores those that it lacks.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Request {
    pub(crate) site: Site,
    /// The target, or the object's name.
    pub(crate) subject: u32,
    pub(crate) samples: i32,
    pub(crate) format: u32,
    pub(crate) width: i32,
    pub(crate) height: i32,
    pub(crate) depth: i32,
    pub(crate) fixed: u8,
}

impl Request {
    pub(crate) fn command(&self) -> Command {
        let mut words = [0; 7];
        let parameters = self.site.function.parameters();
        for (word, parameter) in words.iter_mut().zip(parameters) {
            *word = match parameter.name {
                "samples" => self.samples as u32,
                "internalformat" => self.format,
                "width" => self.width as u32,
                "height" => self.height as u32,
                "depth" => self.depth as u32,
                "fixedsamplelocations" => self.fixed.into(),
                _ => self.subject,
            };
        }
        Command::from_words(self.site.function, &words[..parameters.len()])
            .expect("one word for each parameter")
    }
}

/// The query for `pname`, given as texture state, on the image that a storage call is made on.
/// A renderbuffer has no layers or flags, so it is asked for its width in their place.
pub(crate) fn image_query(storage: &Command, pname: u32) -> Command {
    let function = storage.function();
    let (subject, named) = (storage.words()[0], function.parameters()[0].kind != Kind::Enum);
    if function.parameters().iter().all(|parameter| parameter.kind != Kind::Boolean) {
        let pname = match pname {
            gl::TEXTURE_HEIGHT => gl::RENDERBUFFER_HEIGHT,
            gl::TEXTURE_INTERNAL_FORMAT => gl::RENDERBUFFER_INTERNAL_FORMAT,
            gl::TEXTURE_SAMPLES => gl::RENDERBUFFER_SAMPLES,
            gl::TEXTURE_RED_SIZE..=gl::TEXTURE_ALPHA_SIZE => {
                pname - gl::TEXTURE_RED_SIZE + gl::RENDERBUFFER_RED_SIZE
            }
            gl::TEXTURE_DEPTH_SIZE => gl::RENDERBUFFER_DEPTH_SIZE,
            gl::TEXTURE_STENCIL_SIZE => gl::RENDERBUFFER_STENCIL_SIZE,
            _ => gl::RENDERBUFFER_WIDTH,
        };
        return match named {
            true => Command::GetNamedRenderbufferParameteriv { renderbuffer: subject, pname },
            false => Command::GetRenderbufferParameteriv { target: subject, pname },
        };
    }
    match (named, pname) {
        (true, gl::TEXTURE_IMMUTABLE_FORMAT) => {
            Command::GetTextureParameteriv { texture: subject, pname }
        }
        (false, gl::TEXTURE_IMMUTABLE_FORMAT) => {
            Command::GetTexParameteriv { target: subject, pname }
        }
        (true, _) => Command::GetTextureLevelParameteriv { texture: subject, level: 0, pname },
        (false, _) => Command::GetTexLevelParameteriv { target: subject, level: 0, pname },
    }
}
