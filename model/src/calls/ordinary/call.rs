//! The calls that give an ordinary texture an image, in one shape.

use gloracle_spec::{Format, gl};

use crate::Command::{self, *};
use crate::ObjectKind;
use crate::calls::targets::cube_face;
use crate::context::State;

#[derive(Clone, Copy)]
pub(super) enum Subject {
    Bound(u32),
    Named(u32),
}

#[derive(Clone, Copy)]
pub(super) enum Levels {
    /// Immutable storage with this many levels.
    All(i32),
    /// One level, with the format and the type of the pixels that are uploaded to it.
    One { level: i32, border: i32, pixels: (u32, u32) },
    /// One level, from the read buffer.
    Copied { level: i32 },
}

pub(super) struct Request {
    pub(super) subject: Subject,
    pub(super) levels: Levels,
    pub(super) format: u32,
    pub(super) width: i32,
    pub(super) height: i32,
    pub(super) depth: i32,
    layered: bool,
}

impl Request {
    #[inline]
    pub(super) fn of(command: &Command) -> Option<Self> {
        use {Levels::*, Subject::*};
        let new = |subject, levels, format, [width, height]: [i32; 2], depth: Option<i32>| {
            let (layered, depth) = (depth.is_some(), depth.unwrap_or(1));
            Some(Self { subject, levels, format, width, height, depth, layered })
        };
        match *command {
            TexStorage2D { target, levels, internalformat, width, height } => {
                new(Bound(target), All(levels), internalformat, [width, height], None)
            }
            TexStorage3D { target, levels, internalformat, width, height, depth } => {
                new(Bound(target), All(levels), internalformat, [width, height], Some(depth))
            }
            TextureStorage2D { texture, levels, internalformat, width, height } => {
                new(Named(texture), All(levels), internalformat, [width, height], None)
            }
            TextureStorage3D { texture, levels, internalformat, width, height, depth } => {
                new(Named(texture), All(levels), internalformat, [width, height], Some(depth))
            }
            TexImage2D {
                target,
                level,
                internalformat,
                width,
                height,
                border,
                format,
                pixel_type,
            } => {
                let levels = One { level, border, pixels: (format, pixel_type) };
                new(Bound(target), levels, internalformat, [width, height], None)
            }
            TexImage3D {
                target,
                level,
                internalformat,
                width,
                height,
                depth,
                border,
                format,
                pixel_type,
            } => {
                let levels = One { level, border, pixels: (format, pixel_type) };
                new(Bound(target), levels, internalformat, [width, height], Some(depth))
            }
            CopyTexImage2D { target, level, internalformat, width, height, .. } => {
                new(Bound(target), Copied { level }, internalformat, [width, height], None)
            }
            _ => None,
        }
    }

    /// The face of a cube map that the call is on.
    pub(super) fn face(&self) -> Option<i32> {
        if let Subject::Bound(target) = self.subject { cube_face(target) } else { None }
    }

    /// The target of the texture that the call is on, if that is known.
    pub(super) fn target(&self, cx: &State) -> Option<u32> {
        match self.subject {
            _ if self.face().is_some() => Some(gl::TEXTURE_CUBE_MAP),
            Subject::Bound(target) => Some(target),
            Subject::Named(name) => {
                Some(cx.objects.get(cx.objects.name(ObjectKind::Texture, name).slot()?).target)
            }
        }
    }

    /// Whether the target is a followed one, and one that this call is for.
    pub(super) fn fits_target(&self, cx: &State) -> bool {
        match (self.target(cx), self.levels) {
            (Some(gl::TEXTURE_2D_ARRAY), _) => self.layered,
            _ if self.layered => false,
            (Some(gl::TEXTURE_CUBE_MAP), Levels::All(_)) => self.face().is_none(),
            (Some(gl::TEXTURE_CUBE_MAP), _) => self.face().is_some(),
            (target, _) => target == Some(gl::TEXTURE_2D),
        }
    }

    /// About how much memory its first level takes.
    pub(super) fn bytes(&self) -> u64 {
        let per_texel = Format::of(self.format).map_or(16, Format::bytes_per_sample);
        let factors = [self.width, self.height, self.depth].map(|factor| factor.max(0) as u64);
        factors.into_iter().fold(per_texel.into(), u64::saturating_mul)
    }
}
