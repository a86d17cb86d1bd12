//! Calls outside the model: they may raise any error, and what they may have changed is forgotten.

use gloracle_spec::gl;

use crate::context::State;
use crate::state::{Binding, Name, Pipeline};
use crate::{Context, ObjectKind};

/// What a call outside the model may have changed, of the state that the model keeps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outside {
    /// Nothing but the error flags and the contents of images.
    Nothing,
    /// The active texture unit and what is bound to each unit.
    TextureBindings,
    /// The object of this name, which the call may also have created.
    Object(ObjectKind, u32),
    /// The image of the bound renderbuffer.
    BoundRenderbuffer,
    /// The image of any texture.
    TextureImages,
    /// The images of the 2D, 2D array and cube textures that are bound on the active unit.
    BoundTextures,
    /// Pixel buffers or pixel storage modes, which may make an upload or a read fail.
    PixelTransfer,
    /// The attachments of the bound framebuffers.
    BoundAttachments,
    /// Draw buffers, read buffers or default sizes of framebuffers.
    FramebufferSettings,
    /// The surfaces of the default framebuffer, as a call that makes a context current does.
    Surfaces {
        /// Whether one surface is now both drawn to and read.
        one: bool,
    },
    /// Where samples lie.
    SamplePositions,
    /// The state that shapes a write: switches, scissor, masks, tests and clear values.
    Pipeline,
    /// Of that state, all but the scissor box and the switches that the model follows.
    TestsAndMasks,
    /// Everything but the limits.
    Everything,
}

impl Context {
    /// Takes note of a call outside the model.
    #[doc(hidden)]
    pub fn outside(&mut self, changed: Outside) {
        let cx = &mut *self.0;
        cx.position += 1;
        cx.current.errors.note_outside(cx.position);
        cx.outside_calls = true;
        forget(cx, changed);
    }
}

pub(crate) fn forget(cx: &mut State, changed: Outside) {
    let State { objects, current, .. } = cx;
    objects.touch();
    match changed {
        Outside::Nothing => {}
        Outside::TextureBindings => current.bindings.forget_textures(objects),
        Outside::Object(ObjectKind::Framebuffer, name) => {
            current.framebuffers.forget_one(objects, name);
        }
        // Name zero is a default texture, of which there is one for each target.
        Outside::Object(kind, 0) => objects.forget_images(kind),
        Outside::Object(kind, name) => match objects.name(kind, name) {
            Name::Object(slot) => objects.forget_image(slot),
            _ => objects.set_name(kind, name, Name::Unsure),
        },
        Outside::BoundRenderbuffer => match current.bindings.renderbuffer {
            Binding::Object(slot) => objects.forget_image(slot),
            Binding::Zero => {}
            Binding::Unknown => objects.forget_images(ObjectKind::Renderbuffer),
        },
        Outside::TextureImages => objects.forget_images(ObjectKind::Texture),
        Outside::BoundTextures => {
            for target in [gl::TEXTURE_2D, gl::TEXTURE_2D_ARRAY, gl::TEXTURE_CUBE_MAP] {
                match current.bindings.texture(target) {
                    Some(Binding::Object(slot)) => objects.forget_image(slot),
                    Some(Binding::Unknown) => objects.forget_ordinary_images(),
                    _ => {}
                }
            }
        }
        Outside::PixelTransfer => current.pixel_transfer_set = true,
        Outside::BoundAttachments => current.framebuffers.forget_bound(objects),
        Outside::FramebufferSettings => current.framebuffers.forget_settings(),
        Outside::Surfaces { one } => current.framebuffers.window.replace(one),
        Outside::SamplePositions => current.framebuffers.movable_samples = true,
        Outside::Pipeline => current.pipeline = Pipeline::UNKNOWN,
        Outside::TestsAndMasks => current.pipeline.forget_tests_and_masks(),
        Outside::Everything => {
            current.pipeline = Pipeline::UNKNOWN;
            current.pixel_transfer_set = true;
            current.bindings.forget_textures(objects);
            current.bindings.renderbuffer.replace(objects, Binding::Unknown);
            current.framebuffers.forget(objects);
            objects.forget_all_images();
            objects.forget_names();
        }
    }
}
