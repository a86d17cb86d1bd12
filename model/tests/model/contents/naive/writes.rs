//! Every write but a draw.

use gloracle_model::Command::{self, *};
use gloracle_spec::gl;

use super::format::{Format, Kind, Rounding, from_srgb};
use super::{Filter, Gpu, Image, is_inside};

const ALL: [u32; 4] = [!0; 4];

impl Gpu {
    /// Returns whether the call is one that writes.
    pub(super) fn write(&mut self, command: &Command) -> bool {
        let words: Vec<_> = command.words().iter().map(|&it| it as i32).collect();
        let four = |first: usize| -> [i32; 4] { words[first..first + 4].try_into().unwrap() };
        match *command {
            PaintSamples { name, width, height, layers, samples, seed, .. } => {
                let image = self.images[&name];
                for at @ [x, y, layer, sample] in image.places() {
                    if x < width
                        && y < height
                        && layer < layers
                        && (samples == 0 || sample < samples)
                    {
                        let color =
                            image.format.pattern([x, y, layer, sample * samples.min(1)], seed);
                        self.put(&image, at, self.encoded(&image, color), ALL);
                    }
                }
            }
            StoreSamples { texture, way, layer, layers, samples, mask, seed, .. } => {
                let image = self.images[&texture];
                let image = if layer < 0 { image } else { image.layer(layer) };
                for at in image.places().filter(|at| is_inside(four(6), *at)) {
                    if at[2] < layers && at[3] < samples && mask >> at[3] & 1 == 1 {
                        let mut value = image.format.pattern(at, seed);
                        if way == gl::SHADER_IMAGE_ATOMIC {
                            value[0] += self.get(&image, at)[0];
                        }
                        self.put(&image, at, value, ALL);
                    }
                }
            }
            Clear { mask } => {
                let float = |it| f64::from(f32::from_bits(it));
                if mask & gl::COLOR_BUFFER_BIT != 0 {
                    self.clear_color(None, self.setting("glClearColor", [0; 4]).map(float));
                }
                if mask & gl::DEPTH_BUFFER_BIT != 0 {
                    self.clear_other(0, float(self.setting("glClearDepthf", [1_f32.to_bits()])[0]));
                }
                if mask & gl::STENCIL_BUFFER_BIT != 0 {
                    self.clear_other(1, self.setting("glClearStencil", [0])[0].into());
                }
            }
            ClearBufferfv { buffer: gl::DEPTH, value, .. } => {
                self.clear_other(0, value[0].get().into())
            }
            ClearBufferiv { buffer: gl::STENCIL, value, .. } => {
                self.clear_other(1, value[0].into())
            }
            ClearBufferfi { depth, stencil, .. } => {
                self.clear_other(0, depth.get().into());
                self.clear_other(1, stencil.into());
            }
            ClearBufferfv { drawbuffer, value, .. } => {
                self.clear_color(Some(drawbuffer), value.map(|it| it.get().into()))
            }
            ClearBufferiv { drawbuffer, value, .. } => {
                self.clear_color(Some(drawbuffer), value.map(f64::from))
            }
            ClearBufferuiv { drawbuffer, value, .. } => {
                self.clear_color(Some(drawbuffer), value.map(f64::from))
            }
            ClearTexImage { texture, pixel_type, data, .. } => {
                self.clear_texture(texture, [0, 0, 0, 99, 99, 99], pixel_type, data)
            }
            ClearTexSubImage { texture, pixel_type, data, .. } => {
                self.clear_texture(texture, words[2..8].try_into().unwrap(), pixel_type, data)
            }
            InvalidateFramebuffer { attachments, .. } => {
                self.invalidate(attachments.as_slice(), [0, 0, 99, 99])
            }
            InvalidateSubFramebuffer { attachments, .. } => {
                self.invalidate(attachments.as_slice(), four(1))
            }
            CopyImageSubData { src_name, dst_name, .. } => {
                let (from, to, before) =
                    (self.images[&src_name], self.images[&dst_name], self.clone());
                for at in to.places() {
                    if (0..3).all(|it| (0..words[12 + it]).contains(&(at[it] - words[9 + it]))) {
                        let [x, y, layer] =
                            [0, 1, 2].map(|it| at[it] - words[9 + it] + words[3 + it]);
                        *self.bits_mut(&to, at) = before.bits(&from, [x, y, layer, at[3]]);
                    }
                }
            }
            BlitFramebuffer { mask, .. } if !self.skips => self.blit(four(0), four(4), mask),
            _ => return false,
        }
        true
    }

    fn fill(&mut self, image: &Image, value: [f64; 4], masks: [u32; 4]) {
        for at in image.places() {
            if self.reaches(at) && !self.skips && !self.on(gl::RASTERIZER_DISCARD) {
                self.put(image, at, value, masks);
            }
        }
    }

    fn clear_color(&mut self, only: Option<i32>, color: [f64; 4]) {
        for (index, image, masks) in self.color_buffers() {
            if only.is_none_or(|it| it == index as i32) {
                self.fill(&image, self.encoded(&image, color), masks);
            }
        }
    }

    fn clear_other(&mut self, channel: usize, value: f64) {
        if let Some((image, masks)) = self.other_buffer(channel) {
            self.fill(&image, [value; 4], masks);
        }
    }

    fn clear_texture(&mut self, name: u32, area: [i32; 6], pixel_type: u32, data: [u32; 4]) {
        let (image, floats) = (self.images[&name], data.map(|it| f64::from(f32::from_bits(it))));
        let bytes = data[0].to_ne_bytes().map(f64::from);
        let value = match pixel_type {
            gl::FLOAT => floats,
            gl::INT => data.map(|it| (it as i32).into()),
            gl::UNSIGNED_INT => data.map(f64::from),
            gl::UNSIGNED_BYTE if image.format.color => bytes.map(|it| it / 255.0),
            gl::UNSIGNED_BYTE => [bytes[0]; 4],
            _ => [floats[0], data[1].into(), 0.0, 0.0],
        };
        for at in image.places() {
            if (0..3).all(|it| (0..area[3 + it]).contains(&(at[it] - area[it]))) {
                self.put(&image, at, value, ALL);
            }
        }
    }

    fn invalidate(&mut self, points: &[u32], area: [i32; 4]) {
        for (point, image) in self.drawn().images.clone() {
            let (masks, is_color) = match point {
                gl::DEPTH_ATTACHMENT => ([!0, 0, 0, 0], false),
                gl::STENCIL_ATTACHMENT => ([0, !0, 0, 0], false),
                _ => (ALL, true),
            };
            let both = !is_color && points.contains(&gl::DEPTH_STENCIL_ATTACHMENT);
            if self.odd.spoils && (points.contains(&point) || both) {
                let blank = self.kept_as(&image).decode(self.blank(&image));
                for at in image.places().filter(|&at| is_inside(area, at)) {
                    self.put(&image, at, blank, masks);
                }
            }
        }
    }

    fn blit(&mut self, source: [i32; 4], destination: [i32; 4], mask: u32) {
        let read = self.framebuffers[self.bound[0]].clone();
        let mut pairs = Vec::new();
        for (_, to, masks) in
            self.color_buffers().into_iter().filter(|_| mask & gl::COLOR_BUFFER_BIT != 0)
        {
            let from = read.images[&read.read_buffer.unwrap_or(gl::COLOR_ATTACHMENT0)];
            pairs.push((from, to, 0, if self.masks_blits { masks } else { ALL }));
        }
        let others = [
            (gl::DEPTH_BUFFER_BIT, gl::DEPTH_ATTACHMENT),
            (gl::STENCIL_BUFFER_BIT, gl::STENCIL_ATTACHMENT),
        ];
        for (channel, (bit, point)) in others.into_iter().enumerate() {
            let ends = read.images.get(&point).zip(self.other_buffer(channel));
            if let Some((&from, (to, _))) = ends.filter(|_| mask & bit != 0) {
                pairs.push((
                    from,
                    to,
                    channel,
                    [0, 1, 2, 3].map(|it| u32::from(it == channel) * !0),
                ));
            }
        }
        for (from, to, channel, masks) in pairs {
            for at in to.layer(0).places() {
                let along = [0, 1].map(|it| {
                    (f64::from(at[it] - destination[it]) + 0.5)
                        / f64::from(destination[it + 2] - destination[it])
                });
                let [x, y] = [0, 1].map(|it| {
                    source[it] + (along[it] * f64::from(source[it + 2] - source[it])).floor() as i32
                });
                let exists = is_inside([0, 0, from.size[0], from.size[1]], [x, y, 0, 0]);
                if exists && self.reaches(at) && along.iter().all(|it| (0.0..1.0).contains(it)) {
                    let sample = |it| {
                        let color = self.get(&from, [x, y, 0, it]);
                        if self.encodes(&from) { from_srgb(color) } else { color }
                    };
                    let value = match (from.size[3], to.size[3]) {
                        (0, _) => sample(0),
                        (count, 0) => {
                            self.resolve(from.format, channel, (0..count).map(sample).collect())
                        }
                        _ => sample(at[3]),
                    };
                    self.put(&to, at, self.encoded(&to, value), masks);
                }
            }
        }
    }

    pub(super) fn chosen(&self, samples: i32) -> i32 {
        self.odd.chosen.map_or(0, |back| (samples - 1 - back).rem_euclid(samples))
    }

    fn resolve(&self, format: Format, channel: usize, samples: Vec<[f64; 4]>) -> [f64; 4] {
        let chosen = samples[self.chosen(samples.len() as i32) as usize];
        if format.is_integer(channel) {
            return chosen;
        }
        if !format.color {
            let extreme = |deepest| if deepest { f64::max } else { f64::min };
            let depths = samples.iter().map(|it| it[0]);
            return self.odd.deepest.map_or(chosen, |it| [depths.reduce(extreme(it)).unwrap(); 4]);
        }
        let weight = |index: usize| match self.odd.filter {
            Filter::Uneven => 1.0 + (index % 2) as f64,
            Filter::FirstSample => f64::from(index == 0),
            _ => 1.0,
        };
        let fits_half = format.bits[0] <= if format.kind == Kind::Float { 16 } else { 10 };
        let (half, total) = (Format::of(gl::RGBA16F), (0..samples.len()).map(weight).sum::<f64>());
        samples.iter().enumerate().fold([0.0; 4], |sum, (index, sample)| {
            let sum = [0, 1, 2, 3].map(|it| sum[it] + sample[it] * weight(index) / total);
            let coarse = self.odd.filter == Filter::HalfPrecision && fits_half;
            if coarse { half.decode(half.encode(sum, Rounding::Down)) } else { sum }
        })
    }
}
