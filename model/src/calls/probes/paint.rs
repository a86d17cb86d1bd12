//! The probes that put a pattern in an image: by drawing, and by image stores.

use gloracle_spec::{gl, rules::*};

use super::{after_painting, can_paint, can_read, probe_fits, valid_if};
use crate::calls::family::Family;
use crate::calls::writes::{PAINT, Surface, Writer, may_clamp};
use crate::checks::Checks;
use crate::contents::{Encoding, Pattern, Region, Source};
use crate::context::State;
use crate::knowledge::Yes;
use crate::{Command, Reply};

pub(crate) struct Paints;

/// The image, if the probe's arguments describe it.
fn painted(cx: &State, command: &Command) -> Option<Surface> {
    let Command::PaintSamples { name, target, format, level, layers, samples, .. } = *command
    else {
        return None;
    };
    Surface::named(cx, name, target, level).filter(|it| {
        it.layout.is_some()
            && it.format == format
            && layers <= it.layers
            && (samples == 0 || it.samples.min > 0)
            && probe_fits(command)
    })
}

impl Family for Paints {
    fn checks(&self, cx: &State, command: &Command) -> Checks {
        valid_if(painted(cx, command).is_some())
    }

    fn apply(&self, cx: &mut State, command: &Command, sure: bool, _: &Reply) {
        let Command::PaintSamples { width, height, layers, samples, seed, .. } = *command else {
            return;
        };
        match painted(cx, command).and_then(|it| Some((it, it.layout?))).filter(|_| can_paint(cx)) {
            Some((surface, layout)) => {
                let curved = layout.srgb && cx.pipeline.is_on(gl::FRAMEBUFFER_SRGB) == Yes;
                let pattern = Pattern {
                    layout,
                    seed,
                    first_layer: surface.first_layer,
                    per_sample: samples > 0,
                    curved,
                };
                let mask = if samples > 0 { u32::MAX >> (32 - samples) } else { u32::MAX };
                let region = Region {
                    samples: surface.samples_in(mask),
                    ..surface.part([0, 0, 0, width, height, layers])
                };
                let mut writer = Writer::new(command, CONTENTS_DRAWN, PAINT, sure);
                writer.known = !may_clamp(cx, &surface);
                writer.write(cx, &surface, region, Source::Pattern(pattern));
            }
            None => cx.objects.forget_contents(),
        }
        after_painting(&mut cx.pipeline);
    }
}

pub(crate) struct Stores;

/// Whether an image unit takes the format (GL 4.6 table 8.26).
pub(super) fn is_image_format(surface: &Surface) -> bool {
    let rgb = |channels: [Encoding; 4]| {
        channels[2] != Encoding::Absent && channels[3] == Encoding::Absent
    };
    surface.layout.is_some_and(|it| {
        it.color
            && !it.srgb
            && it.channels[0].bits() >= 8
            && it.channels[0].bits() != 12
            && (surface.format == gl::R11F_G11F_B10F || !rgb(it.channels))
            && (it.channels[0].bits() != 10 || it.channels[3].bits() == 2)
    })
}

/// The layers that the image unit is given, if the probe's arguments describe them.
fn stored(cx: &State, command: &Command) -> Option<Surface> {
    let Command::StoreSamples { texture, target, format, way, layer, layers, .. } = *command else {
        return None;
    };
    let whole = Surface::named(cx, texture, target, 0)
        .filter(|it| target != gl::RENDERBUFFER && it.samples.min > 0)?;
    let surface = if layer < 0 { whole } else { whole.layer(layer) };
    let atomic = way == gl::SHADER_IMAGE_ATOMIC && matches!(format, gl::R32I | gl::R32UI);
    let fits = surface.format == format
        && is_image_format(&surface)
        && layers <= surface.layers
        && probe_fits(command);
    (fits && (atomic || way == gl::SHADER_IMAGE_STORE)).then_some(surface)
}

impl Family for Stores {
    fn checks(&self, cx: &State, command: &Command) -> Checks {
        valid_if(stored(cx, command).is_some())
    }

    fn apply(&self, cx: &mut State, command: &Command, sure: bool, _: &Reply) {
        let Command::StoreSamples {
            way,
            stage,
            x,
            y,
            width,
            height,
            layers,
            samples,
            mask,
            seed,
            ..
        } = *command
        else {
            return;
        };
        let Some((surface, layout)) = stored(cx, command).and_then(|it| Some((it, it.layout?)))
        else {
            return cx.objects.forget_contents();
        };
        let pattern = Pattern {
            layout,
            seed,
            first_layer: surface.first_layer,
            per_sample: true,
            curved: false,
        };
        let atomic = way == gl::SHADER_IMAGE_ATOMIC;
        let mut writer =
            Writer::new(command, CONTENTS_STORED, if atomic { "atomic" } else { "store" }, sure);
        // The other stages may run a shader more than once (GL 4.6 §7.13.1).
        writer.known =
            can_read(cx) && (!atomic || matches!(stage, gl::FRAGMENT_SHADER | gl::COMPUTE_SHADER));
        let samples = surface.samples_in(mask & u32::MAX >> (32 - samples));
        let region = Region { samples, ..surface.part([x, y, 0, width, height, layers]) };
        writer.write(
            cx,
            &surface,
            region,
            if atomic { Source::Sum(pattern) } else { Source::Pattern(pattern) },
        );
    }
}
