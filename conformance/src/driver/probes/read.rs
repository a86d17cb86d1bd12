//! The probes that run a shader once for each sample of an image, and `glReadPixels`.

use gloracle_model::{Command, Encoding, Layout, Packing, packing_of};
use gloracle_spec::{Api, gl};

use super::builder::{Builder, SUBJECT, op};
use super::shaders::{self, IMAGES, Numbers, prefix};
use crate::driver::plain::Argument::*;
use crate::script::calls::point_for;

/// A texture, and how a shader gets at it.
#[derive(Clone, Copy)]
struct Access {
    target: u32,
    format: u32,
    layout: Layout,
    /// The layer that the image unit is given, or below zero all of them; `None` for a sampler.
    image_layer: Option<i32>,
    stage: u32,
}

impl Access {
    fn new(target: u32, format: u32, way: u32, stage: u32) -> Option<Self> {
        Some(Self {
            target,
            format,
            layout: Layout::of(format)?,
            image_layer: (way != gl::TEXTURE).then_some(-1),
            stage,
        })
    }

    fn is_array(&self) -> bool {
        matches!(self.target, gl::TEXTURE_2D_ARRAY | gl::TEXTURE_2D_MULTISAMPLE_ARRAY)
            && self.image_layer.is_none_or(|it| it < 0)
    }

    fn is_multisampled(&self) -> bool {
        matches!(self.target, gl::TEXTURE_2D_MULTISAMPLE | gl::TEXTURE_2D_MULTISAMPLE_ARRAY)
    }

    fn texel(&self) -> &'static str {
        if self.is_array() { "ivec3(pixel + ORIGIN, LAYER)" } else { "pixel + ORIGIN" }
    }

    fn declaration(&self) -> Option<String> {
        let (samples, array) = (
            if self.is_multisampled() { "MS" } else { "" },
            if self.is_array() { "Array" } else { "" },
        );
        let prefix = prefix(self.layout.class());
        let name = gloracle_spec::Format::of(self.format)?
            .name()
            .trim_start_matches("GL_")
            .to_ascii_lowercase();
        Some(match (self.image_layer, self.target) {
            (_, gl::RENDERBUFFER | gl::TEXTURE_CUBE_MAP) => return None,
            (None, _) => format!("uniform highp {prefix}sampler2D{samples}{array} image;\n"),
            (Some(_), _) => format!(
                "layout({name}, binding = 0) uniform {prefix}image2D{samples}{array} image;\n"
            ),
        })
    }

    /// The function `work` that reads a sample, or with `NUMBER` below zero the size.
    fn reading(&self) -> String {
        let (load, noun) = if self.image_layer.is_some() {
            ("imageLoad", "image")
        } else {
            ("texelFetch", "texture")
        };
        let bits = if self.layout.class() == gl::FLOAT { "floatBitsToUint" } else { "uvec4" };
        let read = |last| format!("{bits}({load}(image, {}, {last}))", self.texel());
        if !self.is_multisampled() {
            return format!(
                "uvec4 work(ivec2 pixel, int number) {{ return {}; }}\n",
                read("NUMBER")
            );
        }
        let (layers, since) = (
            if self.is_array() { "" } else { ", 1" },
            if self.image_layer.is_some() { 430 } else { 0 },
        );
        format!(
            "uvec4 work(ivec2 pixel, int number) {{
#if __VERSION__ >= 450
    if (NUMBER < 0) return uvec4({noun}Size(image){layers}, {noun}Samples(image));
#elif __VERSION__ >= {since}
    if (NUMBER < 0) return uvec4({noun}Size(image){layers}, -1);
#endif
    return {};\n}}\n",
            read("number")
        )
    }

    /// Runs `work` on `numbers.size` pixels of some samples and layers, and reads what it gives if `reads`.
    fn run(
        &self,
        b: &mut Builder,
        work: &str,
        numbers: Numbers,
        [samples, layers]: [i32; 2],
        reads: bool,
    ) -> Option<()> {
        let needs = match self.image_layer {
            Some(_) => IMAGES,
            None => [0, if self.is_multisampled() { 310 } else { 0 }],
        };
        let stages = shaders::in_stage(self.stage, &(self.declaration()? + work))?;
        let (program, location) = b.use_program(shaders::complete(b.dialect, needs, stages)?, "u");
        let [width, height] = [numbers.size[0], numbers.size[1] * samples];
        self.make_canvas(b, width, height);
        if let Some(layer) = self.image_layer {
            let most = b.integer(gl::MAX_IMAGE_SAMPLES);
            b.require(most, samples..=i32::MAX);
            b.add(op!(glBindImageTexture(
                0,
                Value(SUBJECT),
                0,
                i32::from(layer < 0),
                layer.max(0),
                gl::READ_WRITE,
                self.format
            )));
            b.finally(op!(glBindImageTexture(0, 0, 0, 0, 0, gl::READ_ONLY, gl::R32UI)));
            b.add(op!(glMemoryBarrier(gl::ALL_BARRIER_BITS)));
        } else {
            b.bind(self.target, SUBJECT);
            b.sample_active_unit(program);
            if !self.is_multisampled() {
                let filter =
                    if numbers.number > 0 { gl::NEAREST_MIPMAP_NEAREST } else { gl::NEAREST };
                b.add(op!(glTexParameteri(self.target, gl::TEXTURE_MIN_FILTER, filter)));
                b.add(op!(glTexParameteri(self.target, gl::TEXTURE_MAG_FILTER, gl::NEAREST)));
            }
        }
        let Numbers { edges, viewport, .. } = Numbers::frame(b, [0, 0, 16 * width, 16 * height]);
        for layer in 0..layers {
            Numbers { edges, viewport, layer, ..numbers }.send(b, location);
            b.add(match self.stage {
                gl::COMPUTE_SHADER => op!(glDispatchCompute(width, height, 1)),
                gl::FRAGMENT_SHADER => op!(glDrawArrays(gl::TRIANGLE_STRIP, 0, 4)),
                gl::VERTEX_SHADER | gl::GEOMETRY_SHADER => {
                    op!(glDrawArrays(gl::POINTS, 0, width * height))
                }
                _ => op!(glDrawArrays(gl::PATCHES, 0, 3 * width * height)),
            });
            if self.stage == gl::COMPUTE_SHADER || self.image_layer.is_some() {
                b.add(op!(glMemoryBarrier(gl::ALL_BARRIER_BITS)));
            }
            if reads {
                b.read_pixels([0, 0, width, height], gl::RGBA_INTEGER, gl::UNSIGNED_INT, 4);
            }
        }
        Some(())
    }

    fn make_canvas(&self, b: &mut Builder, width: i32, height: i32) {
        if self.stage != gl::COMPUTE_SHADER {
            b.canvas(gl::RGBA32UI, [Int(width), Int(height)]);
            return;
        }
        b.framebuffer();
        let canvas = b.scratch("Textures");
        b.bind(gl::TEXTURE_2D, canvas);
        b.add(op!(glTexStorage2D(gl::TEXTURE_2D, 1, gl::RGBA32UI, width, height)));
        for filter in [gl::TEXTURE_MIN_FILTER, gl::TEXTURE_MAG_FILTER] {
            b.add(op!(glTexParameteri(gl::TEXTURE_2D, filter, gl::NEAREST)));
        }
        b.attach(gl::COLOR_ATTACHMENT0, (canvas, gl::TEXTURE_2D), 0, 0);
        b.add(op!(glBindImageTexture(1, Value(canvas), 0, 0, 0, gl::WRITE_ONLY, gl::RGBA32UI)));
    }
}

pub(super) fn read(b: &mut Builder, command: &Command) -> Option<()> {
    let Command::ReadSamples {
        target,
        format,
        way,
        stage,
        level,
        width,
        height,
        layers,
        samples,
        ..
    } = *command
    else {
        return None;
    };
    let access = Access::new(target, format, way, stage)?;
    if way != gl::READ_PIXELS {
        let numbers = Numbers { size: [width, height], number: level.max(0), ..Numbers::default() };
        return access.run(b, &access.reading(), numbers, [samples, layers], true);
    }
    let packing = packing_of(format, way)?;
    let (components, pixel_type) = match (packing, access.layout.channels[0]) {
        (Packing::Bytes, _) => (gl::RGBA, gl::UNSIGNED_BYTE),
        (Packing::Floats(4), _) => (gl::RGBA, gl::FLOAT),
        _ if access.layout.color => (gl::RGBA_INTEGER, access.layout.class()),
        _ if matches!(b.dialect.rulebook().api(), Api::Es | Api::WebGl) => return None,
        (_, Encoding::Absent) => (gl::STENCIL_INDEX, gl::UNSIGNED_INT),
        _ => (gl::DEPTH_COMPONENT, gl::FLOAT),
    };
    b.framebuffer();
    for layer in 0..layers {
        b.attach(point_for(format), (SUBJECT, target), level, layer);
        b.read_pixels([0, 0, width, height], components, pixel_type, packing.words());
    }
    Some(())
}

pub(super) fn measure(b: &mut Builder, command: &Command) -> Option<()> {
    let Command::MeasureTexture { target, format, way, stage, .. } = *command else { return None };
    let access = Access::new(target, format, way, stage).filter(Access::is_multisampled)?;
    // `imageSize` came a version after the images.
    shaders::complete(b.dialect, if way == gl::TEXTURE { [0; 2] } else { [430, 0] }, Vec::new())?;
    access.run(
        b,
        &access.reading(),
        Numbers { size: [1, 1], number: -1, ..Numbers::default() },
        [1, 1],
        true,
    )
}

pub(super) fn store(b: &mut Builder, command: &Command) -> Option<()> {
    let Command::StoreSamples {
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
        ..
    } = *command
    else {
        return None;
    };
    let access = Access {
        image_layer: Some(layer),
        ..Access::new(target, format, way, stage).filter(Access::is_multisampled)?
    };
    let work = shaders::storing(access.layout, access.texel(), way == gl::SHADER_IMAGE_ATOMIC);
    let numbers = Numbers {
        size: [width, height],
        origin: [x, y],
        mask,
        seeds: [seed; 2],
        ..Numbers::default()
    };
    access.run(b, &work, numbers, [samples, layers], false)
}
