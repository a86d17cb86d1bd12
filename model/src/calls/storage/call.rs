//! The storage calls in one shape.

use gloracle_spec::Format;

use crate::Command::{self, *};
use crate::state::Target;

/// How a storage call names its object.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Subject {
    BoundRenderbuffer(u32),
    NamedRenderbuffer(u32),
    BoundTexture(u32),
    NamedTexture(u32),
}

/// What a storage call asks for, whichever function it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Storage {
    /// The sample count; zero for `glRenderbufferStorage`.
    pub samples: i32,
    /// The internal format.
    pub format: u32,
    /// The width.
    pub width: i32,
    /// The height.
    pub height: i32,
    /// The number of layers; one unless the call is a 3D one.
    pub depth: i32,
    pub(crate) subject: Subject,
    pub(crate) kind: Target,
    pub(crate) fixed_locations: u8,
    pub(crate) immutable: bool,
    /// Whether it is `glRenderbufferStorageMultisampleEXT`.
    pub(crate) suffixed: bool,
}

impl Storage {
    /// `None` unless the command is a storage call.
    #[inline(always)]
    pub fn of(command: &Command) -> Option<Self> {
        use Subject::*;
        let call = match *command {
            RenderbufferStorageMultisample { target, samples, internalformat, width, height } => {
                Self::new(BoundRenderbuffer(target), samples, internalformat, [width, height])
            }
            RenderbufferStorageMultisampleEXT {
                target,
                samples,
                internalformat,
                width,
                height,
            } => {
                let call =
                    Self::new(BoundRenderbuffer(target), samples, internalformat, [width, height]);
                Self { suffixed: true, ..call }
            }
            RenderbufferStorage { target, internalformat, width, height } => {
                Self::new(BoundRenderbuffer(target), 0, internalformat, [width, height])
            }
            NamedRenderbufferStorageMultisample {
                renderbuffer,
                samples,
                internalformat,
                width,
                height,
            } => {
                Self::new(NamedRenderbuffer(renderbuffer), samples, internalformat, [width, height])
            }
            NamedRenderbufferStorage { renderbuffer, internalformat, width, height } => {
                Self::new(NamedRenderbuffer(renderbuffer), 0, internalformat, [width, height])
            }
            TexImage2DMultisample {
                target,
                samples,
                internalformat,
                width,
                height,
                fixedsamplelocations: fixed,
            }
            | TexStorage2DMultisample {
                target,
                samples,
                internalformat,
                width,
                height,
                fixedsamplelocations: fixed,
            } => Self::new(BoundTexture(target), samples, internalformat, [width, height])
                .texture(fixed),
            TexImage3DMultisample {
                target,
                samples,
                internalformat,
                width,
                height,
                depth,
                fixedsamplelocations: fixed,
            }
            | TexStorage3DMultisample {
                target,
                samples,
                internalformat,
                width,
                height,
                depth,
                fixedsamplelocations: fixed,
            } => Self::new(BoundTexture(target), samples, internalformat, [width, height])
                .array(fixed, depth),
            TextureStorage2DMultisample {
                texture,
                samples,
                internalformat,
                width,
                height,
                fixedsamplelocations: fixed,
            } => Self::new(NamedTexture(texture), samples, internalformat, [width, height])
                .texture(fixed),
            TextureStorage3DMultisample {
                texture,
                samples,
                internalformat,
                width,
                height,
                depth,
                fixedsamplelocations: fixed,
            } => Self::new(NamedTexture(texture), samples, internalformat, [width, height])
                .array(fixed, depth),
            _ => return None,
        };
        let respecifiable =
            matches!(command, TexImage2DMultisample { .. } | TexImage3DMultisample { .. });
        Some(Self { immutable: call.kind != Target::Renderbuffer && !respecifiable, ..call })
    }

    #[inline(always)]
    fn new(subject: Subject, samples: i32, format: u32, [width, height]: [i32; 2]) -> Self {
        let kind = Target::Renderbuffer;
        Self {
            samples,
            format,
            width,
            height,
            depth: 1,
            subject,
            kind,
            fixed_locations: 1,
            immutable: false,
            suffixed: false,
        }
    }

    #[inline(always)]
    fn texture(self, fixed_locations: u8) -> Self {
        Self { kind: Target::Texture, fixed_locations, ..self }
    }

    #[inline(always)]
    fn array(self, fixed_locations: u8, depth: i32) -> Self {
        Self { kind: Target::Array, depth, ..self.texture(fixed_locations) }
    }

    /// The target that the function is for: `GL_RENDERBUFFER` or a multisample texture target.
    pub fn target(&self) -> u32 {
        self.kind.value()
    }

    /// Whether the call is on the proxy of that target.
    #[inline]
    pub fn is_proxy(&self) -> bool {
        matches!(self.subject, Subject::BoundTexture(target) if Target::of_proxy(target) == Some(self.kind))
    }

    /// About how much memory the image takes, erring on the high side.
    #[inline]
    pub fn bytes(&self) -> u64 {
        let per_sample = Format::of(self.format).map_or(16, Format::bytes_per_sample);
        let factors = [self.width, self.height, self.depth, self.samples.max(1)];
        factors.iter().fold(u64::from(per_sample), |bytes, &factor| {
            bytes.saturating_mul(factor.max(0) as u64)
        })
    }
}
