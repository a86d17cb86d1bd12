//! Contents that are given up: invalidated, specified again, or freed for new storage to take.

use gloracle_model::{Command::*, Function, Names};
use gloracle_spec::{Feature, Format, gl};

use super::factors::{Class, Kind, Manner};
use super::stage::{Picture, Stage};
use crate::script::calls::{delete, kind_of, point_for};
use crate::suite::Built;

impl Stage<'_, '_> {
    /// What is not named must stay, and what is drawn afterwards must hold.
    pub(super) fn invalidate(&mut self) -> Built {
        let pictures = self.company(true)?;
        let framebuffer = self.framebuffer(gl::FRAMEBUFFER, &pictures);
        let (Picture { name: texture, size, layer: zoffset, .. }, target) =
            (self.subject, gl::DRAW_FRAMEBUFFER);
        let [x, y, width, height] = self.inner_box(size);
        let attachments = Names::one(match self.manner {
            Manner::DepthOnly => gl::DEPTH_ATTACHMENT,
            Manner::StencilOnly => gl::STENCIL_ATTACHMENT,
            _ => point_for(self.subject.format),
        });
        let call = match self.manner {
            Manner::Part => InvalidateSubFramebuffer { target, x, y, width, height, attachments },
            Manner::Texture if self.subject.layers == 1 && x == 1 => {
                InvalidateTexImage { texture, level: 0 }
            }
            Manner::Texture => InvalidateTexSubImage {
                texture,
                level: 0,
                xoffset: x,
                yoffset: y,
                zoffset,
                width,
                height,
                depth: 1,
            },
            _ => InvalidateFramebuffer { target, attachments },
        };
        let color =
            pictures.iter().find(|it| it.class().is_color()).map_or(gl::NONE, |it| it.format);
        self.under_states(|stage| {
            stage.bind(target, framebuffer);
            stage.b.call(call);
            stage.draw_box([0, 0, 2, 2], color);
            Ok(())
        })
    }

    /// New storage for an image that is attached and bound. Draws must reach the new one.
    pub(super) fn respecify(&mut self) -> Built {
        let old = self.subject;
        self.paint_bystander()?;
        let framebuffer = self.framebuffer(gl::FRAMEBUFFER, &[old]);
        let [width, height] = old.size;
        let blank = match (self.manner, old.class()) {
            (Manner::Grown, _) => Picture { size: [width + 3, height + 2], ..old },
            (Manner::Shrunk, _) => Picture { size: [width / 2, height / 2], ..old },
            (Manner::Converted, Class::Depth) => Picture { format: gl::DEPTH_COMPONENT32F, ..old },
            (Manner::Converted, Class::Stencil) if old.has(Format::has_depth) => {
                Picture { format: gl::DEPTH32F_STENCIL8, ..old }
            }
            (Manner::Converted, class) if class.is_color() => {
                Picture { format: if old.format == gl::RGBA8 { gl::R8 } else { gl::RGBA8 }, ..old }
            }
            _ => old,
        };
        self.read_everything()?;
        self.bind(gl::FRAMEBUFFER, framebuffer);
        self.clear_each(&[old], old.buffers(), 1);
        self.bind(old.target, old.name);
        self.subject = self.give_storage(self.b.site(old.target)?.function, blank)?;
        self.watched
            .iter_mut()
            .filter(|it| (it.name, it.target) == (old.name, old.target))
            .for_each(|it| *it = self.subject);
        self.b.status(gl::FRAMEBUFFER);
        if !self.b.offers(Feature::ZeroedStorage) {
            self.clear_each(&[blank], blank.buffers(), 1);
        }
        if blank.class().is_color() {
            self.draw_box([1, 1, blank.size[0], blank.size[1]], blank.format);
        }
        Ok(())
    }

    /// WebGL's promise: storage made where other images have just been filled and freed is zero. A
    /// browser may put the clear off until the first use, where the state must not get in its way.
    pub(super) fn allocate(&mut self) -> Built {
        self.require(self.b.offers(Feature::ZeroedStorage))?;
        let Picture { format, size, .. } = self.subject;
        let target = match self.manner {
            Manner::Texture => gl::TEXTURE_2D,
            Manner::Array => gl::TEXTURE_2D_ARRAY,
            Manner::Cube => gl::TEXTURE_CUBE_MAP,
            _ => gl::RENDERBUFFER,
        };
        let make = |stage: &mut Self| match target {
            gl::RENDERBUFFER => Ok(stage.multisampled(Kind::Renderbuffer, format, size)?.0),
            _ => stage.single(target, format, size, 0),
        };
        let used: Vec<_> = (0..4).map(|_| make(self)).collect::<Built<_>>()?;
        used.iter().for_each(|it| self.paint(it));
        self.framebuffer(gl::FRAMEBUFFER, &used[..1]);
        self.bind(gl::FRAMEBUFFER, 0);
        let kept = usize::from(self.manner == Manner::Grown);
        used[kept..]
            .iter()
            .for_each(|it| self.b.call(delete(kind_of(target), Names::one(it.name))));
        self.under_states(|stage| {
            let new = if kept == 1 {
                stage.bind(target, used[0].name);
                stage.give_storage(
                    Function::RenderbufferStorageMultisample,
                    Picture { size: size.map(|it| it + 1), ..used[0] },
                )?
            } else {
                make(stage)?
            };
            stage.watched.push(new);
            stage.framebuffer(gl::FRAMEBUFFER, &[new]);
            match stage.manner {
                Manner::Part if new.class().is_color() => stage.draw_box([1, 1, 2, 2], format),
                Manner::Part | Manner::Array => {
                    stage.clear_each(&[new], new.buffers() & !gl::STENCIL_BUFFER_BIT, 1)
                }
                _ => {}
            }
            Ok(())
        })
    }
}
