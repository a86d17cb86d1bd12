//! The calls that differ only by the kind of object that they are for.

use gloracle_model::{Command, Command::*, Float, Names, ObjectKind};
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
        gl::TEXTURE_2D => gl::TEXTURE_BINDING_2D,
        gl::TEXTURE_2D_ARRAY => gl::TEXTURE_BINDING_2D_ARRAY,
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
            | Command::DrawPattern { .. }
            | Command::Clear { .. }
            | Command::ClearBufferfv { .. }
            | Command::ClearBufferiv { .. }
            | Command::ClearBufferuiv { .. }
            | Command::ClearBufferfi { .. }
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

/// The call that puts back, as in a new desktop context, the state that `command` sets.
pub(crate) fn undo(command: &Command) -> Option<Command> {
    let (zero, one) = (Float::new(0.0), Float::new(1.0));
    Some(match *command {
        Enable { cap: cap @ (gl::DITHER | gl::MULTISAMPLE) }
        | Disable { cap: cap @ (gl::DITHER | gl::MULTISAMPLE) } => Enable { cap },
        Enable { cap } | Disable { cap } => Disable { cap },
        ColorMask { .. } | ColorMaski { .. } => ColorMask { red: 1, green: 1, blue: 1, alpha: 1 },
        DepthMask { .. } => DepthMask { flag: 1 },
        StencilMask { .. } => StencilMask { mask: u32::MAX },
        SampleMaski { mask_number, .. } => SampleMaski { mask_number, mask: u32::MAX },
        SampleCoverage { .. } => SampleCoverage { value: one, invert: 0 },
        MinSampleShading { .. } => MinSampleShading { value: zero },
        DepthFunc { .. } => DepthFunc { func: gl::LESS },
        StencilFunc { .. } => StencilFunc { func: gl::ALWAYS, reference: 0, mask: u32::MAX },
        StencilOp { .. } => StencilOp { sfail: gl::KEEP, dpfail: gl::KEEP, dppass: gl::KEEP },
        ClearColor { .. } => ClearColor { red: zero, green: zero, blue: zero, alpha: zero },
        ClearDepthf { .. } => ClearDepthf { depth: one },
        ClearStencil { .. } => ClearStencil { s: 0 },
        BeginCondition { .. } | BeginConditionalRender { .. } => EndConditionalRender,
        _ => return None,
    })
}
