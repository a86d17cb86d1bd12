//! A driver that keeps every sample in an array. It shares no code with the model.

mod draw;
pub mod format;
mod writes;

use std::collections::{BTreeMap, BTreeSet};

use gloracle_model::Command::{self, *};
use gloracle_spec::gl;

use format::{Format, Kind, Rounding};

/// What the text leaves to the driver.
#[derive(Clone, Copy, Debug, Default)]
pub struct Oddities {
    pub rounding: Rounding,
    pub dithers: bool,
    pub more_bits: bool,
    pub filter: Filter,
    /// Counts back from the last: the sample that stands for its pixel in a resolve or a test.
    pub chosen: Option<i32>,
    /// The greatest or the least, in place of the chosen sample's.
    pub deepest: Option<bool>,
    /// Mirrors the sample positions, and gives a sample on an edge to the other polygon.
    pub mirrored: bool,
    pub other_ties: bool,
    /// Coverage keeps other samples in each pixel.
    pub scatters: bool,
    /// Sample shading that is not asked for in full shades each sample all the same.
    pub always_shades: bool,
    /// Sample counts are rounded up to a power of two, and the bench asks for an odd one.
    pub rounds_counts: bool,
    /// What the text leaves undefined, or WebGL lets be cleared, is overwritten.
    pub spoils: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Filter {
    #[default]
    Box,
    /// Odd samples count double.
    Uneven,
    /// Adds in 16-bit floats, rounding down, where those hold the values.
    HalfPrecision,
    /// Allowed, but no antialiasing.
    FirstSample,
}

#[derive(Clone, Copy)]
pub struct Image {
    pub target: u32,
    pub format: Format,
    /// Width, height, layers and samples. An image without multisampling has zero samples.
    pub size: [i32; 4],
    pub storage: u32,
    pub first_layer: i32,
}

impl Image {
    /// The x, y, layer and number of each sample, in the order of a read.
    pub fn places(&self) -> impl Iterator<Item = [i32; 4]> + use<> {
        let [width, height, layers, samples] = self.size.map(|it| it.max(1));
        (0..width * height * layers * samples).map(move |it| {
            let plane = it / (width * height);
            [it % width, it / width % height, plane / samples, plane % samples]
        })
    }

    fn index(&self, [x, y, layer, sample]: [i32; 4]) -> usize {
        let [width, height, _, samples] = self.size;
        ((((layer + self.first_layer) * samples.max(1) + sample) * height + y) * width + x) as usize
    }

    fn layer(self, layer: i32) -> Self {
        let size = [self.size[0], self.size[1], 1, self.size[3]];
        Self { first_layer: self.first_layer + layer, size, ..self }
    }
}

#[derive(Clone, Default)]
struct Framebuffer {
    images: BTreeMap<u32, Image>,
    layered: bool,
    draw_buffers: Option<Vec<u32>>,
    read_buffer: Option<u32>,
}

#[derive(Clone, Default)]
pub struct Gpu {
    pub odd: Oddities,
    /// A fault: the write masks apply to blits.
    pub masks_blits: bool,
    /// New and invalidated storage is cleared, as in WebGL.
    pub zeroes: bool,
    pub images: BTreeMap<u32, Image>,
    texels: BTreeMap<u32, Vec<u128>>,
    framebuffers: [Framebuffer; 3],
    /// For reading and for drawing.
    bound: [usize; 2],
    enabled: BTreeSet<u32>,
    /// The arguments of the last call of each function that sets state.
    settings: BTreeMap<&'static str, Vec<u32>>,
    masked_colors: [u8; 8],
    skips: bool,
}

impl Gpu {
    pub fn new(odd: Oddities) -> Self {
        Self { odd, enabled: [gl::MULTISAMPLE].into(), ..Self::default() }
    }

    pub fn allocate(&mut self, name: u32, target: u32, format: u32, size: [i32; 4]) {
        let image =
            Image { target, format: Format::of(format), size, storage: name, first_layer: 0 };
        self.texels.insert(name, vec![self.blank(&image); image.places().count()]);
        self.images.insert(name, image);
    }

    fn blank(&self, image: &Image) -> u128 {
        let zero = [f64::from(!image.format.color), 0.0, 0.0, 0.0];
        if self.zeroes {
            self.kept_as(image).encode(zero, Rounding::Nearest)
        } else {
            u128::MAX / 7
        }
    }

    fn kept_as(&self, image: &Image) -> Format {
        if self.odd.more_bits { image.format.widened() } else { image.format }
    }

    fn on(&self, switch: u32) -> bool {
        self.enabled.contains(&switch)
    }

    fn setting<const N: usize>(&self, name: &str, initial: [u32; N]) -> [u32; N] {
        self.settings.get(name).map_or(initial, |words| words[..].try_into().unwrap())
    }

    fn bits(&self, image: &Image, at: [i32; 4]) -> u128 {
        self.texels[&image.storage][image.index(at)]
    }

    fn bits_mut(&mut self, image: &Image, at: [i32; 4]) -> &mut u128 {
        &mut self.texels.get_mut(&image.storage).unwrap()[image.index(at)]
    }

    pub fn get(&self, image: &Image, at: [i32; 4]) -> [f64; 4] {
        self.kept_as(image).decode(self.bits(image, at))
    }

    /// Writes the bits in `masks` of each channel.
    fn put(&mut self, image: &Image, at: [i32; 4], values: [f64; 4], masks: [u32; 4]) {
        let dither = [Rounding::Down, Rounding::Up][(at[0] + at[1]) as usize % 2];
        let rounding = if self.odd.dithers { dither } else { self.odd.rounding };
        let format = self.kept_as(image);
        let mask = (0..4).fold(0, |all, it| {
            let (shift, field) = format.field(it);
            all | (field & u128::from(masks[it])) << shift
        });
        let texel = self.bits_mut(image, at);
        *texel = *texel & !mask | format.encode(values, rounding) & mask;
    }

    /// A read's words for some values of one channel, or of all four.
    pub fn words(format: Format, channel: usize, values: &[f64]) -> Vec<u32> {
        let word = |&value: &f64| match format.kind_of(channel) {
            Kind::Int | Kind::Uint => value as i64 as u32,
            _ => (value as f32).to_bits(),
        };
        values.iter().map(word).collect()
    }

    pub fn call(&mut self, command: &Command) {
        let mask = |words: &[u32]| (0..4).map(|it| u8::from(words[it] == 0) << it).sum();
        match *command {
            Enable { cap } => drop(self.enabled.insert(cap)),
            Disable { cap } => drop(self.enabled.remove(&cap)),
            ColorMask { .. } => self.masked_colors = [mask(&command.words()); 8],
            ColorMaski { buf, .. } => {
                self.masked_colors[buf as usize] = mask(&command.words()[1..])
            }
            BeginCondition { passes, mode } => {
                self.skips = passes == 0 && (mode == gl::QUERY_WAIT || self.odd.spoils)
            }
            EndConditionalRender => self.skips = false,
            BindFramebuffer { target, framebuffer } => {
                for (end, other) in [(0, gl::DRAW_FRAMEBUFFER), (1, gl::READ_FRAMEBUFFER)] {
                    if target != other {
                        self.bound[end] = framebuffer as usize;
                    }
                }
            }
            FramebufferTexture { target, attachment, texture, .. } => {
                self.attach(target, attachment, texture, None)
            }
            FramebufferTextureLayer { target, attachment, texture, layer, .. } => {
                self.attach(target, attachment, texture, Some(layer))
            }
            FramebufferTexture2D { target, attachment, texture: name, .. }
            | FramebufferRenderbuffer { target, attachment, renderbuffer: name, .. } => {
                self.attach(target, attachment, name, Some(0))
            }
            DrawBuffers { bufs } => {
                self.framebuffers[self.bound[1]].draw_buffers = Some(bufs.as_slice().into())
            }
            ReadBuffer { src } => self.framebuffers[self.bound[0]].read_buffer = Some(src),
            TextureView {
                texture,
                target,
                origtexture,
                internalformat,
                minlayer,
                numlayers,
                ..
            } => {
                let mut view = self.images[&origtexture].layer(minlayer as i32);
                (view.target, view.format) = (target, Format::of(internalformat));
                view.size[2] = numlayers as i32;
                self.images.insert(texture, view);
            }
            DrawPattern { .. } => self.draw(command),
            _ if self.write(command) => {}
            _ => drop(self.settings.insert(command.function().name(), command.words().to_vec())),
        }
    }

    fn attach(&mut self, target: u32, point: u32, name: u32, layer: Option<i32>) {
        let image = self.images[&name];
        let end = usize::from(target != gl::READ_FRAMEBUFFER);
        let framebuffer = &mut self.framebuffers[self.bound[end]];
        framebuffer.layered = layer.is_none() && image.size[2] > 1;
        let both = [gl::DEPTH_ATTACHMENT, gl::STENCIL_ATTACHMENT];
        for point in if point == gl::DEPTH_STENCIL_ATTACHMENT { both } else { [point; 2] } {
            framebuffer.images.insert(point, layer.map_or(image, |it| image.layer(it)));
        }
    }

    fn drawn(&self) -> &Framebuffer {
        &self.framebuffers[self.bound[1]]
    }

    /// Each draw buffer's number, image and write masks.
    fn color_buffers(&self) -> Vec<(usize, Image, [u32; 4])> {
        let points = self.drawn().draw_buffers.clone().unwrap_or([gl::COLOR_ATTACHMENT0].into());
        let masks = |index: usize| {
            [0, 1, 2, 3].map(|it| if self.masked_colors[index] >> it & 1 == 0 { !0 } else { 0 })
        };
        let buffer =
            |(index, point)| Some((index, *self.drawn().images.get(&point)?, masks(index)));
        points.into_iter().enumerate().filter_map(buffer).collect()
    }

    /// The depth buffer for channel 0 and the stencil buffer for 1, with its write masks.
    fn other_buffer(&self, channel: usize) -> Option<(Image, [u32; 4])> {
        let image =
            self.drawn().images.get(&[gl::DEPTH_ATTACHMENT, gl::STENCIL_ATTACHMENT][channel]);
        let masks = [
            [self.setting("glDepthMask", [1])[0] * u32::MAX, 0, 0, 0],
            [0, self.setting("glStencilMask", [!0])[0], 0, 0],
        ];
        Some((*image?, masks[channel]))
    }

    /// Whether the pixel is in every attachment and passes the scissor test.
    fn reaches(&self, at: [i32; 4]) -> bool {
        let scissor = self.setting("glScissor", [0; 4]).map(|it| it as i32);
        self.drawn().images.values().all(|it| (0..3).all(|axis| at[axis] < it.size[axis]))
            && (!self.on(gl::SCISSOR_TEST) || is_inside(scissor, at))
    }

    fn encodes(&self, image: &Image) -> bool {
        image.format.name == gl::SRGB8_ALPHA8 && self.on(gl::FRAMEBUFFER_SRGB)
    }

    fn encoded(&self, image: &Image, color: [f64; 4]) -> [f64; 4] {
        if self.encodes(image) { format::to_srgb(color) } else { color }
    }
}

fn is_inside([x, y, width, height]: [i32; 4], at: [i32; 4]) -> bool {
    (x..x + width).contains(&at[0]) && (y..y + height).contains(&at[1])
}
