//! Commands and values in the words of a trace.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

use gloracle_spec::{Codes, Format, gl, registry};

use super::{Command, Kind, Reply, Returns};

impl Kind {
    /// One value of this kind, as a trace spells it.
    pub fn spell(self, word: u32) -> String {
        match (self, word) {
            (Self::Int | Self::Names(_), _) => (word as i32).to_string(),
            (Self::Float, _) => format!("{:?}", f32::from_bits(word)),
            (Self::Boolean, 0) => "GL_FALSE".into(),
            (Self::Boolean, 1) => "GL_TRUE".into(),
            (Self::Bits, _) => format!("{word:#x}"),
            (Self::Enum, 0) => "GL_NONE".into(),
            (Self::Enum, _) => enum_name(word).map_or_else(|| format!("{word:#x}"), String::from),
            _ => word.to_string(),
        }
    }
}

/// Small values and single bits have many names, none of which would help a reader.
fn enum_name(value: u32) -> Option<&'static str> {
    let listed = || registry::enum_name(value).filter(|_| (0x200..0x10000).contains(&value));
    let name = Codes::of(value).names().next().or(Format::of(value).map(Format::name));
    name.or_else(listed).filter(|name| name.starts_with("GL_"))
}

impl Command {
    /// What the integers in this call's reply mean.
    #[doc(hidden)]
    pub fn reply_kind(&self) -> Kind {
        use {super::ObjectKind::*, Command::*};
        let pname = match *self {
            GetError | CheckFramebufferStatus { .. } | CheckNamedFramebufferStatus { .. } => {
                return Kind::Enum;
            }
            IsTexture { .. } | IsRenderbuffer { .. } | IsFramebuffer { .. } | IsEnabled { .. } => {
                return Kind::Boolean;
            }
            WriteSamples { .. } | CompileSampler { .. } => return Kind::Boolean,
            GetInternalformativ { pname, .. } | GetInternalformati64v { pname, .. } => pname,
            GetIntegeri_v { target, .. } | GetInteger64i_v { target, .. } => target,
            _ if self.function().returns() == Returns::BooleanOutput => return Kind::Boolean,
            _ if self.function().returns().is_output() => *self.words().last().unwrap_or(&0),
            _ => return Kind::Int,
        };
        match pname {
            gl::ACTIVE_TEXTURE
            | gl::RENDERBUFFER_INTERNAL_FORMAT
            | gl::TEXTURE_INTERNAL_FORMAT
            | gl::TEXTURE_RED_TYPE..=gl::TEXTURE_DEPTH_TYPE
            | gl::TEXTURE_SWIZZLE_R..=gl::TEXTURE_SWIZZLE_RGBA
            | gl::DEPTH_STENCIL_TEXTURE_MODE
            | gl::TEXTURE_TARGET
            | gl::DEPTH_FUNC
            | gl::STENCIL_FUNC
            | gl::STENCIL_FAIL..=gl::STENCIL_PASS_DEPTH_PASS
            | gl::INTERNALFORMAT_RED_TYPE..=gl::INTERNALFORMAT_STENCIL_TYPE
            | gl::FRAMEBUFFER_RENDERABLE
            | gl::COLOR_ENCODING
            | gl::VIEW_COMPATIBILITY_CLASS
            | gl::READ_BUFFER
            | gl::DRAW_BUFFER0..=gl::DRAW_BUFFER7
            | gl::FRAMEBUFFER_ATTACHMENT_TEXTURE_CUBE_MAP_FACE
            | gl::FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE => Kind::Enum,
            gl::TEXTURE_FIXED_SAMPLE_LOCATIONS | gl::TEXTURE_IMMUTABLE_FORMAT => Kind::Boolean,
            gl::TEXTURE_BINDING_2D_MULTISAMPLE | gl::TEXTURE_BINDING_2D_MULTISAMPLE_ARRAY => {
                Kind::Name(Texture)
            }
            gl::RENDERBUFFER_BINDING => Kind::Name(Renderbuffer),
            gl::DRAW_FRAMEBUFFER_BINDING | gl::READ_FRAMEBUFFER_BINDING => Kind::Name(Framebuffer),
            _ => Kind::Int,
        }
    }

    /// Whether it is a query of four integers or booleans. Its reply is [`Reply::Ints`], or
    /// [`Reply::Int`] if only the first was seen.
    #[doc(hidden)]
    pub fn reads_vector(&self) -> bool {
        use Command::*;
        let pname = match *self {
            GetIntegerv { pname }
            | GetBooleanv { pname }
            | GetTexParameteriv { pname, .. }
            | GetTextureParameteriv { pname, .. } => pname,
            GetIntegeri_v { target, .. } | GetBooleani_v { target, .. } => target,
            _ => return false,
        };
        matches!(pname, gl::SCISSOR_BOX | gl::COLOR_WRITEMASK | gl::TEXTURE_SWIZZLE_RGBA)
    }

    /// One integer of this call's reply, as a trace spells it.
    #[doc(hidden)]
    pub fn spell_reply(&self, value: i32) -> String {
        match (self, value) {
            (Self::GetError, 0) => "GL_NO_ERROR".into(),
            _ => self.reply_kind().spell(value as u32),
        }
    }

    /// The call and its reply as one line of a trace.
    pub fn trace_line(&self, reply: &Reply) -> String {
        let function = self.function();
        let mut arguments =
            self.spell_arguments(Kind::spell, |_, items| pointer_to(items.into_iter()));
        // The units beyond 31 have no names, and their values are those of unrelated enums.
        if let Self::ActiveTexture { texture: unit } = *self
            && unit > gl::TEXTURE31
        {
            arguments[0] = format!("{unit:#x}");
        }
        let spell = |&value: &i32| self.spell_reply(value);
        let mut result = String::new();
        match (function.returns(), reply) {
            (Returns::Value, Reply::Int(value)) => result = format!(" = {}", spell(value)),
            (Returns::NewNames(_), Reply::Ints(names)) => {
                arguments.push(pointer_to(names.iter().map(|&name| (name as u32).to_string())));
            }
            (_, Reply::Int(value)) => arguments.push(format!("&{}", spell(value))),
            (_, Reply::Ints(values) | Reply::Buffer(values)) => {
                arguments.push(pointer_to(values.iter().map(spell)));
            }
            (_, Reply::Position([x, y])) => arguments.push(format!("{{{x:?}, {y:?}}}")),
            (_, Reply::Text(text)) => result = format!(" = {text:?}"),
            (Returns::Text, Reply::Untouched) => result = " = NULL".into(),
            (_, Reply::Untouched) => arguments.push("UNTOUCHED".into()),
            (_, Reply::Unavailable) => result = " = UNAVAILABLE".into(),
            (_, Reply::Float(value)) => arguments.push(format!("&{value:?}")),
            (_, Reply::Samples(words)) => result = format!(" = {}", spell_samples(words)),
            (Returns::Upload, Reply::None) => arguments.push("NULL".into()),
            (_, Reply::None) => {}
        }
        format!("{}({}){result}", function.name(), arguments.join(", "))
    }
}

/// The words in hexadecimal, with `N*` before one that is repeated.
fn spell_samples(words: &[u32]) -> String {
    let runs = words.chunk_by(|a, b| a == b).map(|run| match run {
        [word] => format!("{word:x}"),
        _ => format!("{}*{:x}", run.len(), run[0]),
    });
    format!("\"{}\"", runs.collect::<Vec<_>>().join(" "))
}

fn pointer_to(items: impl Iterator<Item = String>) -> String {
    match items.collect::<Vec<_>>().as_slice() {
        [one] => format!("&{one}"),
        all => format!("{{{}}}", all.join(", ")),
    }
}

impl fmt::Display for Command {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.trace_line(&Reply::None))
    }
}
