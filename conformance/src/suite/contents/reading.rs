//! Reading images back, by whatever ways the context has.

use gloracle_model::{Command::*, Function};
use gloracle_spec::{Dialect, Feature, Format, gl, rules};

use super::factors::{Kind, Manner};
use super::stage::{Picture, Stage};
use super::transfers::{blit, corners};
use crate::suite::{Built, Skip};

impl Stage<'_, '_> {
    /// Whether a renderbuffer's samples can be moved to a texture, where a shader sees them. An
    /// ES extension's copy is not relied on, as a fault in it would hide every other.
    pub(super) fn can_copy_samples(&self) -> bool {
        self.b.offers(Feature::MultisampleTextures)
            && (Dialect::new(self.b.dialect().rulebook()).offers(Feature::CopyImage)
                || self.is_free_of(rules::BLIT_DRAW_SINGLE_SAMPLED))
    }

    /// Reads every watched image, and the subject once more through a resolve.
    pub(super) fn read_everything(&mut self) -> Built {
        self.manner = Manner::Whole;
        // What a view is a view of comes last, so that the view is judged first.
        for picture in self.watched.clone() {
            let by_sample = self.read(&picture).is_ok();
            // A view is read once more through its storage.
            let again = picture == self.subject && self.kind < Kind::LayerView;
            if picture.samples[0] > 0 && (again || !by_sample) {
                self.resolve_and_read(&picture)
                    .or_else(|why| if by_sample { Ok(()) } else { Err(why) })?;
            }
        }
        self.b.settle();
        Ok(())
    }

    fn read(&mut self, picture: &Picture) -> Built {
        let by_pixels = picture.samples[0] == 0 && self.can_read_pixels(picture);
        match picture.target {
            gl::RENDERBUFFER | gl::TEXTURE_CUBE_MAP if by_pixels => {
                self.read_by(picture, gl::READ_PIXELS, gl::NONE)
            }
            gl::RENDERBUFFER if picture.samples[0] > 0 => {
                let twin = self.copy_to_texture(picture)?;
                self.read_by(&twin, gl::TEXTURE, gl::FRAGMENT_SHADER);
            }
            gl::RENDERBUFFER | gl::TEXTURE_CUBE_MAP => return Err(Skip::Unavailable),
            // A shader for each format costs far more than reading pixels.
            _ if by_pixels => self.read_by(picture, gl::READ_PIXELS, gl::NONE),
            _ => self.read_by(picture, gl::TEXTURE, gl::FRAGMENT_SHADER),
        }
        Ok(())
    }

    /// Only desktop GL reads depth and stencil as pixels. The model leaves signed colours open.
    fn can_read_pixels(&self, picture: &Picture) -> bool {
        picture.format != gl::RGBA8_SNORM
            && (picture.class().is_color() || self.b.offers(Feature::PixelConversion))
    }

    /// The target for an image with no samples that can be read back.
    pub(super) fn readable_target(&self, like: &Picture) -> u32 {
        let renders = Format::of(like.format).is_some_and(|it| {
            self.b.support(gl::RENDERBUFFER, it) == gloracle_spec::Support::Required
        });
        if renders && (self.can_read_pixels(like) || like.format == gl::STENCIL_INDEX8) {
            gl::RENDERBUFFER
        } else {
            gl::TEXTURE_2D
        }
    }

    /// Depth and stencil are read one after the other.
    pub(super) fn read_by(&mut self, picture: &Picture, way: u32, stage: u32) {
        let &Picture { name, target, level, size: [width, height], layers, .. } = picture;
        let read = |format| ReadSamples {
            name,
            target,
            format,
            way,
            stage,
            level,
            width,
            height,
            layers,
            samples: picture.samples[0].max(1),
        };
        self.b.settle();
        self.b.call(read(picture.format));
        if !picture.has(Format::has_depth) || !picture.has(Format::has_stencil) {
            return;
        }
        let mode = |mode: u32| TexParameteri {
            target,
            pname: gl::DEPTH_STENCIL_TEXTURE_MODE,
            param: mode as i32,
        };
        if way == gl::READ_PIXELS {
            self.b.call(read(gl::STENCIL_INDEX8));
        } else if self.b.offers(Feature::StencilTextures) {
            self.bind(target, name);
            for call in [
                mode(gl::STENCIL_INDEX),
                GetError,
                read(gl::STENCIL_INDEX8),
                mode(gl::DEPTH_COMPONENT),
            ] {
                self.b.call(call);
            }
        }
    }

    fn copy_to_texture(&mut self, picture: &Picture) -> Built<Picture> {
        self.require(self.can_copy_samples())?;
        let kind = if self.b.has(Function::TexImage2DMultisample) {
            Kind::Texture
        } else {
            Kind::Immutable
        };
        let (twin, _) = self.multisampled(kind, picture.format, picture.size)?;
        if self.b.has(Function::CopyImageSubData) {
            self.copy_box(picture, [0; 3], &twin, [0; 3], [picture.size[0], picture.size[1], 1]);
        } else {
            self.blit_whole(picture, &twin);
        }
        Ok(twin)
    }

    fn resolve_and_read(&mut self, picture: &Picture) -> Built {
        let resolved =
            self.single(self.readable_target(picture), picture.format, picture.size, 0)?;
        self.blit_whole(picture, &resolved);
        let read = self.read(&resolved);
        if picture.has(Format::has_stencil)
            && !self.can_read_pixels(picture)
            && !self.b.offers(Feature::StencilTextures)
        {
            return self.show_stencil(&resolved);
        }
        read
    }

    fn blit_whole(&mut self, from: &Picture, to: &Picture) {
        let source = self.framebuffer(gl::READ_FRAMEBUFFER, &[*from]);
        self.framebuffer(gl::DRAW_FRAMEBUFFER, &[*to]);
        self.bind(gl::READ_FRAMEBUFFER, source);
        self.b.call(blit(corners(from.area()), corners(from.area()), from.buffers(), gl::NEAREST));
    }

    /// Where nothing reads a stencil index, draws show its two ends in the colours that they leave.
    fn show_stencil(&mut self, picture: &Picture) -> Built {
        let color = self.single(gl::RENDERBUFFER, gl::RGBA8, picture.size, 0)?;
        self.paint(&color);
        self.framebuffer(gl::FRAMEBUFFER, &[color, *picture]);
        self.b.call(Enable { cap: gl::STENCIL_TEST });
        for (func, reference, mask) in
            [(gl::LESS, 0, 0xFF), (gl::LESS, 0x54, 0xFF), (gl::EQUAL, 0x81, 0x81)]
        {
            self.b.call(StencilFunc { func, reference, mask });
            self.draw_box(color.area(), gl::RGBA8);
        }
        self.b.call(StencilFunc { func: gl::ALWAYS, reference: 0, mask: u32::MAX });
        self.b.call(Disable { cap: gl::STENCIL_TEST });
        self.read(&color)
    }

    /// The operation `read`: by another stage, by image load, or through a swizzle.
    pub(super) fn fetch(&mut self) -> Built {
        let Picture { name, target, format, .. } = self.subject;
        let (way, stage, feature) = match self.manner {
            Manner::Vertex => (gl::TEXTURE, gl::VERTEX_SHADER, Feature::Base),
            Manner::Geometry => (gl::TEXTURE, gl::GEOMETRY_SHADER, Feature::LayeredAttachments),
            Manner::TessControl => (gl::TEXTURE, gl::TESS_CONTROL_SHADER, Feature::SampleShading),
            Manner::TessEvaluation => {
                (gl::TEXTURE, gl::TESS_EVALUATION_SHADER, Feature::SampleShading)
            }
            Manner::Compute => (gl::TEXTURE, gl::COMPUTE_SHADER, Feature::TexStorage),
            Manner::Load => {
                (gl::SHADER_IMAGE_LOAD, gl::FRAGMENT_SHADER, Feature::MultisampleImages)
            }
            Manner::LoadVertex => {
                (gl::SHADER_IMAGE_LOAD, gl::VERTEX_SHADER, Feature::MultisampleImages)
            }
            Manner::LoadCompute => {
                (gl::SHADER_IMAGE_LOAD, gl::COMPUTE_SHADER, Feature::MultisampleImages)
            }
            _ => (gl::TEXTURE, gl::FRAGMENT_SHADER, Feature::TextureSwizzle),
        };
        self.require(self.b.offers(feature))?;
        // The plain way comes first, so that what is wrong with the paint is not put down to this one.
        let subject = self.subject;
        self.read_by(&subject, gl::TEXTURE, gl::FRAGMENT_SHADER);
        if self.manner == Manner::Swizzled {
            self.bind(target, name);
            for (pname, source) in
                (gl::TEXTURE_SWIZZLE_R..).zip([gl::BLUE, gl::RED, gl::ONE, gl::GREEN])
            {
                self.b.call(TexParameteri { target, pname, param: source as i32 });
            }
        }
        self.read_by(&subject, way, stage);
        self.b.call(MeasureTexture { texture: name, target, format, way, stage });
        Ok(())
    }
}
