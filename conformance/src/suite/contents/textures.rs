//! The operations on a texture by its name: clears, image stores and atomics.

use gloracle_model::{Command::*, Layout};
use gloracle_spec::{Format, gl};

use super::factors::{Class, Manner, Operation};
use super::stage::{Picture, Stage};
use crate::suite::Built;

impl Stage<'_, '_> {
    pub(super) fn clear_texture(&mut self) -> Built {
        let subject @ Picture { name: texture, layer, layers, .. } = self.subject;
        let depth_stencil = [0.8125_f32.to_bits(), 0x6B, 0, 0];
        let (format, pixel_type, data) = match subject.class() {
            Class::Integer => (
                gl::RGBA_INTEGER,
                Layout::of(subject.format).map_or(0, Layout::class),
                self.integers(subject.format),
            ),
            Class::Depth => (gl::DEPTH_COMPONENT, gl::FLOAT, depth_stencil),
            Class::Stencil if subject.has(Format::has_depth) => {
                (gl::DEPTH_STENCIL, gl::FLOAT_32_UNSIGNED_INT_24_8_REV, depth_stencil)
            }
            Class::Stencil => (gl::STENCIL_INDEX, gl::UNSIGNED_BYTE, [0x6B6B_6B6B; 4]),
            _ => (gl::RGBA, gl::FLOAT, self.color().map(f32::to_bits)),
        };
        let whole = self.manner == Manner::Whole;
        let [xoffset, yoffset, width, height] =
            if self.manner == Manner::Part { self.inner_box(subject.size) } else { subject.area() };
        let (level, depth) = (0, if self.manner == Manner::Part { layers - layer } else { 1 });
        let call = match whole {
            true => ClearTexImage {
                texture,
                level,
                format,
                pixel_type,
                data: if self.vary(4) == 0 { [0; 4] } else { data },
            },
            false => ClearTexSubImage {
                texture,
                level,
                xoffset,
                yoffset,
                zoffset: layer,
                width,
                height,
                depth,
                format,
                pixel_type,
                data,
            },
        };
        self.under_states(|stage| {
            stage.b.call(call);
            Ok(())
        })
    }

    /// A shader can only run with no state in its way, so none is set.
    pub(super) fn store(&mut self, operation: Operation) -> Built {
        let Picture { name: texture, target, format, size, layers, samples: [samples, _], .. } =
            self.subject;
        let way = if operation == Operation::Atomic {
            gl::SHADER_IMAGE_ATOMIC
        } else {
            gl::SHADER_IMAGE_STORE
        };
        let stage = match self.manner {
            Manner::Vertex => gl::VERTEX_SHADER,
            Manner::Compute => gl::COMPUTE_SHADER,
            _ => gl::FRAGMENT_SHADER,
        };
        let whole = self.manner == Manner::Whole;
        let [x, y, width, height] = if whole { self.subject.area() } else { self.inner_box(size) };
        let (layer, layers) =
            if self.manner == Manner::OneLayer { (self.subject.layer, 1) } else { (-1, layers) };
        let (mask, seed) =
            (if whole || samples == 1 { u32::MAX } else { 0xEEEE_EEEE }, self.next_seed());
        let states = std::mem::take(&mut self.states);
        self.under_states(|it| {
            it.b.call(StoreSamples {
                texture,
                target,
                format,
                way,
                stage,
                layer,
                x,
                y,
                width,
                height,
                layers,
                samples,
                mask,
                seed,
            });
            Ok(())
        })?;
        self.states = states;
        Ok(())
    }
}
