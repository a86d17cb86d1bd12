//! The calls that differ only by the kind of object that they are for.

use gloracle_model::{Command, Command::*, Names, ObjectKind};
use gloracle_spec::{Format, gl};

pub(crate) fn kind_of(target: u32) -> ObjectKind {
    match target {
        gl::RENDERBUFFER => ObjectKind::Renderbuffer,
        gl::FRAMEBUFFER | gl::DRAW_FRAMEBUFFER | gl::READ_FRAMEBUFFER => ObjectKind::Framebuffer,
        _ => ObjectKind::Texture,
    }
}

pub(crate) fn bind(target: u32, name: u32) -> Command {
    match kind_of(target) {
        ObjectKind::Renderbuffer => BindRenderbuffer { target, renderbuffer: name },
        ObjectKind::Framebuffer => BindFramebuffer { target, framebuffer: name },
        _ => BindTexture { target, texture: name },
    }
}

pub(crate) fn generate(kind: ObjectKind, n: i32) -> Command {
    match kind {
        ObjectKind::Renderbuffer => GenRenderbuffers { n },
        ObjectKind::Framebuffer => GenFramebuffers { n },
        _ => GenTextures { n },
    }
}

pub(crate) fn delete(kind: ObjectKind, names: Names) -> Command {
    match kind {
        ObjectKind::Renderbuffer => DeleteRenderbuffers { renderbuffers: names },
        ObjectKind::Framebuffer => DeleteFramebuffers { framebuffers: names },
        _ => DeleteTextures { textures: names },
    }
}

pub(crate) fn is(kind: ObjectKind, name: u32) -> Command {
    match kind {
        ObjectKind::Renderbuffer => IsRenderbuffer { renderbuffer: name },
        ObjectKind::Framebuffer => IsFramebuffer { framebuffer: name },
        _ => IsTexture { texture: name },
    }
}

pub(crate) fn binding_of(target: u32) -> u32 {
    match target {
        gl::RENDERBUFFER => gl::RENDERBUFFER_BINDING,
        gl::TEXTURE_2D_MULTISAMPLE => gl::TEXTURE_BINDING_2D_MULTISAMPLE,
        gl::TEXTURE_2D_MULTISAMPLE_ARRAY => gl::TEXTURE_BINDING_2D_MULTISAMPLE_ARRAY,
        gl::READ_FRAMEBUFFER => gl::READ_FRAMEBUFFER_BINDING,
        _ => gl::DRAW_FRAMEBUFFER_BINDING,
    }
}

/// Where a format is attached.
pub(crate) fn point_for(format: u32) -> u32 {
    match Format::of(format).map(|format| (format.has_depth(), format.has_stencil())) {
        Some((true, true)) => gl::DEPTH_STENCIL_ATTACHMENT,
        Some((true, false)) => gl::DEPTH_ATTACHMENT,
        Some((false, true)) => gl::STENCIL_ATTACHMENT,
        _ => gl::COLOR_ATTACHMENT0,
    }
}

/// Whether what the call does depends on a framebuffer being complete.
pub(crate) fn uses_framebuffer(command: &Command) -> bool {
    matches!(
        command,
        Command::BlitFramebuffer { .. }
            | Command::ReadPixels { .. }
            | Command::CopyTexImage2D { .. }
            | Command::CopyTexSubImage2D { .. }
            | Command::CopyTexSubImage3D { .. }
            | Command::CopyTextureSubImage2D { .. }
            | Command::CopyTextureSubImage3D { .. }
            | Command::GetMultisamplefv { .. }
            | Command::GetIntegerv { pname: gl::SAMPLES | gl::SAMPLE_BUFFERS }
    )
}
