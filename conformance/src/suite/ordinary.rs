//! `ordinary.*`: textures that are not multisampled, beside multisample images and as what those
//! are resolved into.

use gloracle_model::Command::{self, *};
use gloracle_model::Function;
use gloracle_spec::gl;

use super::builder::Builder;
use super::framebuffers::{SHAPES, observe};
use super::transfers::{DESTINATIONS, READ_ONE_PIXEL, blit};
use super::{Built, Suite, target_label};

const FB: u32 = gl::FRAMEBUFFER;
const COLOR: u32 = gl::COLOR_ATTACHMENT0;
const FACE: u32 = gl::TEXTURE_CUBE_MAP_NEGATIVE_Y;

/// A way to come by an image of an ordinary texture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ordinary {
    Storage,
    /// By `glTexImage2D`, and always `GL_RGBA8`.
    Uploaded,
    /// Likewise, with the unsized `GL_RGBA`.
    Unsized,
    SecondLevel,
    Layer,
    Face,
    UploadedFace,
}

impl Ordinary {
    pub(crate) const ALL: [(&str, Self); 7] = [
        ("storage", Self::Storage),
        ("uploaded", Self::Uploaded),
        ("unsized", Self::Unsized),
        ("second_level", Self::SecondLevel),
        ("layer", Self::Layer),
        ("face", Self::Face),
        ("uploaded_face", Self::UploadedFace),
    ];

    pub(crate) fn target(self) -> u32 {
        match self {
            Self::Layer => gl::TEXTURE_2D_ARRAY,
            Self::Face | Self::UploadedFace => gl::TEXTURE_CUBE_MAP,
            _ => gl::TEXTURE_2D,
        }
    }

    /// The calls that give the bound texture a 7 by 5 image, or for a cube a 7 by 7 one.
    pub(crate) fn storage(self, internalformat: u32) -> Vec<Command> {
        let target = self.target();
        let store = |levels, width, height| {
            vec![TexStorage2D { target, levels, internalformat, width, height }]
        };
        let upload = |target, internalformat, height| TexImage2D {
            target,
            level: 0,
            internalformat,
            width: 7,
            height,
            border: 0,
            format: gl::RGBA,
            pixel_type: gl::UNSIGNED_BYTE,
        };
        let faces = gl::TEXTURE_CUBE_MAP_POSITIVE_X..=gl::TEXTURE_CUBE_MAP_NEGATIVE_Z;
        match self {
            Self::Storage => store(1, 7, 5),
            Self::SecondLevel => store(2, 15, 10),
            Self::Face => store(1, 7, 7),
            Self::Layer => vec![TexStorage3D {
                target,
                levels: 1,
                internalformat,
                width: 7,
                height: 5,
                depth: 3,
            }],
            Self::Uploaded => vec![upload(target, gl::RGBA8, 5)],
            Self::Unsized => vec![upload(target, gl::RGBA, 5)],
            Self::UploadedFace => faces.map(|face| upload(face, gl::RGBA8, 7)).collect(),
        }
    }

    pub(crate) fn attaching(self, target: u32, attachment: u32, texture: u32) -> Command {
        let level = i32::from(self == Self::SecondLevel);
        match self.target() {
            gl::TEXTURE_2D_ARRAY => {
                FramebufferTextureLayer { target, attachment, texture, level, layer: 2 }
            }
            gl::TEXTURE_CUBE_MAP => {
                FramebufferTexture2D { target, attachment, textarget: FACE, texture, level }
            }
            textarget => FramebufferTexture2D { target, attachment, textarget, texture, level },
        }
    }

    /// A new texture, left bound.
    pub(super) fn make(self, b: &mut Builder<'_>, format: u32) -> u32 {
        let texture = b.bound_object(self.target());
        self.storage(format).into_iter().for_each(|call| b.call(call));
        b.settle();
        texture
    }

    pub(super) fn attach(
        self,
        b: &mut Builder<'_>,
        target: u32,
        attachment: u32,
        format: u32,
    ) -> u32 {
        let texture = self.make(b, format);
        b.call(self.attaching(target, attachment, texture));
        texture
    }
}

pub(super) fn add(suite: &mut Suite<'_>) {
    for (name, kind) in Ordinary::ALL {
        suite.case(format_args!("ordinary.{name}.alone"), |b| {
            b.bound_object(FB);
            kind.attach(b, FB, COLOR, gl::RGBA8);
            observe(b);
            let layered =
                b.has(Function::FramebufferTexture).then_some(gl::FRAMEBUFFER_ATTACHMENT_LAYERED);
            for pname in (gl::FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE
                ..=gl::FRAMEBUFFER_ATTACHMENT_TEXTURE_LAYER)
                .chain(layered)
            {
                b.call(GetFramebufferAttachmentParameteriv {
                    target: FB,
                    attachment: COLOR,
                    pname,
                });
            }
            b.check(READ_ONE_PIXEL);
            Ok(())
        });
        for shape in [SHAPES[0], SHAPES[1], SHAPES[2], SHAPES[3]] {
            suite.case(format_args!("ordinary.{name}.depth_{}", shape.name), |b| {
                b.bound_object(FB);
                kind.attach(b, FB, COLOR, gl::RGBA8);
                shape.attach(b, FB, gl::DEPTH_ATTACHMENT, gl::DEPTH_COMPONENT24)?;
                observe(b);
                Ok(())
            });
        }
        for (place, rectangle) in DESTINATIONS {
            suite.case(format_args!("ordinary.{name}.resolved_{place}"), |b| {
                b.bound_object(gl::READ_FRAMEBUFFER);
                SHAPES[0].attach(b, gl::READ_FRAMEBUFFER, COLOR, gl::RGBA8)?;
                b.bound_object(gl::DRAW_FRAMEBUFFER);
                kind.attach(b, gl::DRAW_FRAMEBUFFER, COLOR, gl::RGBA8);
                b.status(gl::DRAW_FRAMEBUFFER);
                b.check(blit(rectangle, gl::COLOR_BUFFER_BIT));
                Ok(())
            });
        }
    }
    for (name, format) in
        [("depth", gl::DEPTH_COMPONENT24), ("shared_exponent", gl::RGB9_E5), ("float", gl::RGBA32F)]
    {
        suite.case(format_args!("ordinary.as_color.{name}"), |b| {
            b.bound_object(FB);
            Ordinary::Storage.attach(b, FB, COLOR, format);
            b.status(FB);
            Ok(())
        });
    }
    suite.case(format_args!("ordinary.missing_layer"), |b| {
        let texture = Ordinary::Layer.make(b, gl::RGBA8);
        b.bound_object(FB);
        b.check(FramebufferTextureLayer {
            target: FB,
            attachment: COLOR,
            texture,
            level: 0,
            layer: 3,
        });
        b.status(FB);
        Ok(())
    });
    suite.case(format_args!("ordinary.face_as_layer"), |b| {
        let texture = Ordinary::Face.make(b, gl::RGBA8);
        b.bound_object(FB);
        b.check(FramebufferTextureLayer {
            target: FB,
            attachment: COLOR,
            texture,
            level: 0,
            layer: 0,
        });
        let pname = gl::FRAMEBUFFER_ATTACHMENT_OBJECT_NAME;
        b.call(GetFramebufferAttachmentParameteriv { target: FB, attachment: COLOR, pname });
        Ok(())
    });
    on_multisample_targets(suite);
}

/// The calls for ordinary textures must leave a multisample one alone.
fn on_multisample_targets(suite: &mut Suite<'_>) {
    let (internalformat, format, pixel_type) = (gl::RGBA8, gl::RGBA, gl::UNSIGNED_BYTE);
    let (levels, level, border, width, height, depth) = (1, 0, 0, 4, 4, 2);
    let (x, y, xoffset, yoffset, zoffset, texture) = (0, 0, 0, 0, 0, 1);
    for target in [gl::TEXTURE_2D_MULTISAMPLE, gl::TEXTURE_2D_MULTISAMPLE_ARRAY] {
        let calls = [
            TexImage2D { target, level, internalformat, width, height, border, format, pixel_type },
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
            },
            TexStorage2D { target, levels, internalformat, width, height },
            TexStorage3D { target, levels, internalformat, width, height, depth },
            TextureStorage2D { texture, levels, internalformat, width, height },
            TextureStorage3D { texture, levels, internalformat, width, height, depth },
            CopyTexImage2D { target, level, internalformat, x, y, width, height, border },
            CopyTexSubImage2D { target, level, xoffset, yoffset, x, y, width, height },
            CopyTexSubImage3D { target, level, xoffset, yoffset, zoffset, x, y, width, height },
            CopyTextureSubImage2D { texture, level, xoffset, yoffset, x, y, width, height },
            CopyTextureSubImage3D {
                texture,
                level,
                xoffset,
                yoffset,
                zoffset,
                x,
                y,
                width,
                height,
            },
        ];
        for call in calls {
            let name =
                format_args!("ordinary.on_{}.{}", target_label(target), call.function().name());
            suite.case(name, |b| -> Built {
                let image = b.image(target, gl::RGBA8, |_| {})?;
                b.bound_object(FB);
                SHAPES[1].attach(b, FB, COLOR, gl::RGBA8)?;
                b.check(call);
                b.read(&image.request);
                Ok(())
            });
        }
    }
}
