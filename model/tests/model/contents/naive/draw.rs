//! The draw probe, one sample at a time.

use gloracle_model::Command;
use gloracle_spec::gl;

use super::Gpu;
use super::format::{Format, depth_pattern, hashes};

impl Gpu {
    /// In sixteenths of a pixel. Two of sixteen lie on its border.
    pub fn position(&self, sample: i32, samples: i32) -> [i32; 2] {
        let spread = |index: i32| (index % samples * 16 + 8) / samples;
        [spread(sample), spread(sample * 3 + 1)]
            .map(|it| if self.odd.mirrored { 16 - it } else { it })
    }

    fn keeps(&self, share: f64, [x, y, _, sample]: [i32; 4], samples: i32) -> bool {
        let rank = if self.odd.scatters { (sample + x + 2 * y) % samples } else { sample };
        f64::from(rank) + 0.5 < share * f64::from(samples)
    }

    pub(super) fn draw(&mut self, command: &Command) {
        let Command::DrawPattern {
            left,
            bottom,
            right,
            top,
            layer,
            seed,
            color0,
            color1,
            depth,
            alpha,
            shading,
            mask,
            discards,
        } = *command
        else {
            unreachable!()
        };
        let (before, colors) = (self.clone(), self.color_buffers());
        let any = *self.drawn().images.values().next().unwrap();
        let samples = any.size[3];
        let multisampled = samples > 0 && self.on(gl::MULTISAMPLE);
        let has_alpha =
            multisampled && !colors.iter().any(|it| it.0 == 0 && it.1.format.is_integer(0));
        let shades_each =
            self.odd.always_shades || self.setting("glMinSampleShading", [0]) == [1_f32.to_bits()];
        let per_sample = multisampled
            && match shading {
                gl::NONE => false,
                gl::SAMPLE_SHADING => self.on(gl::SAMPLE_SHADING) && shades_each,
                _ => true,
            };
        let to_layer = if self.drawn().layered { layer.max(0) } else { 0 };
        for at @ [x, y, _, sample] in any.places().filter(|at| at[2] == to_layer) {
            let position = if multisampled { self.position(sample, samples) } else { [8; 2] };
            let inside = [(x, left, right), (y, bottom, top)].into_iter().zip(position).all(
                |((pixel, start, end), offset)| {
                    (start..end).contains(&(pixel * 16 + offset - i32::from(self.odd.other_ties)))
                },
            );
            let shaded = [x, y, layer.max(0), if per_sample { sample } else { 0 }];
            let [depth_hash, discard_hash, ..] = hashes(shaded, seed + 2);
            let color = |index: usize| {
                let mut color = match shading {
                    gl::SAMPLE_POSITION => [0, 1, 0, 1].map(|it| f64::from(position[it]) / 16.0),
                    _ => Format::of([color0, color1][index]).pattern(shaded, seed + index as u32),
                };
                if index == 0 && alpha.get() >= 0.0 && !Format::of(color0).is_integer(0) {
                    color[3] = alpha.get().into();
                }
                color
            };
            let [value, invert] = self.setting("glSampleCoverage", [1_f32.to_bits(), 0]);
            let coverage = [
                (gl::SAMPLE_MASK, self.setting("glSampleMaski", [0, !0])[1] >> sample & 1 == 1),
                (
                    gl::SAMPLE_COVERAGE,
                    multisampled
                        && self.keeps(f32::from_bits(value).into(), at, samples) == (invert == 0),
                ),
                (
                    gl::SAMPLE_ALPHA_TO_COVERAGE,
                    !has_alpha || color0 == 0 || self.keeps(color(0)[3], at, samples),
                ),
            ];
            let covered = mask >> sample & 1 == 1
                && coverage.iter().all(|&(switch, kept)| kept || !self.on(switch));
            let dropped = self.skips
                || self.on(gl::RASTERIZER_DISCARD)
                || (discards != 0 && discard_hash >> 31 == 1);
            if !inside || !self.reaches(at) || dropped || (multisampled && !covered) {
                continue;
            }
            let one_for_all = samples > 0 && !multisampled && self.odd.chosen.is_some();
            let tested = [x, y, to_layer, if one_for_all { self.chosen(samples) } else { sample }];
            let depth =
                if depth.get() < 0.0 { depth_pattern(depth_hash) } else { depth.get().into() };
            if self.test(&before, at, tested, depth) {
                for (index, image, masks) in &colors {
                    let mut color = color(*index);
                    if has_alpha
                        && self.on(gl::SAMPLE_ALPHA_TO_ONE)
                        && (*index == 0 || self.odd.spoils)
                    {
                        color[3] = 1.0;
                    }
                    self.put(image, at, self.encoded(image, color), *masks);
                }
            }
        }
    }

    /// The stencil and depth tests, with their writes.
    fn test(&mut self, before: &Self, at: [i32; 4], tested: [i32; 4], depth: f64) -> bool {
        let depth_buffer = self.other_buffer(0).filter(|_| self.on(gl::DEPTH_TEST));
        let mut passes = depth_buffer.is_none_or(|(image, _)| {
            compare(
                self.setting("glDepthFunc", [gl::LESS])[0],
                depth,
                before.get(&image, tested)[0],
            )
        });
        if let Some((image, masks)) = self.other_buffer(1).filter(|_| self.on(gl::STENCIL_TEST)) {
            let [function, reference, mask] = self.setting("glStencilFunc", [gl::ALWAYS, 0, !0]);
            let (reference, held) =
                ((reference as i32).clamp(0, 255), before.get(&image, tested)[1] as i32);
            let [masked_reference, masked] =
                [reference, held].map(|it| f64::from(it & mask as i32));
            let stencil = compare(function, masked_reference, masked);
            passes &= stencil;
            let new = match self.setting("glStencilOp", [gl::KEEP; 3])
                [usize::from(stencil) + usize::from(passes)]
            {
                gl::ZERO => 0,
                gl::REPLACE => reference,
                gl::INCR => (held + 1).min(255),
                gl::DECR => (held - 1).max(0),
                gl::INCR_WRAP => held + 1,
                gl::DECR_WRAP => held - 1,
                gl::INVERT => 255 - held,
                _ => held,
            };
            self.put(&image, at, [new.into(); 4], masks);
        }
        if let Some((image, masks)) = depth_buffer.filter(|_| passes) {
            self.put(&image, at, [depth; 4], masks);
        }
        passes
    }
}

fn compare(function: u32, incoming: f64, held: f64) -> bool {
    match function {
        gl::NEVER => false,
        gl::LESS => incoming < held,
        gl::LEQUAL => incoming <= held,
        gl::EQUAL => incoming == held,
        gl::GEQUAL => incoming >= held,
        gl::GREATER => incoming > held,
        gl::NOTEQUAL => incoming != held,
        _ => true,
    }
}
