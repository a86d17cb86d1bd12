//! Makes each call on the model and on the naive driver.
//!
//! A program is lines, or parts between semicolons. Each is a call as the scripts write it, or:
//!
//! | line | does |
//! |---|---|
//! | `image N FORMAT SAMPLES [LAYERS [WIDTH HEIGHT]]` | Makes texture N, of 7 by 5 unless told. |
//! | `renderbuffer N FORMAT SAMPLES` | Makes renderbuffer N. |
//! | `painted …` | As `image`, and paints a pattern with N for its seed. |
//! | `to N…`, `from N…` | Attaches images to framebuffer 1 for drawing, or to 2 for reading. `N.L` is layer L. |
//! | `positions` | Asks where the samples of the draw framebuffer lie. |
//! | `draw [NAME=VALUE…]` | The draw probe, by default over the whole framebuffer. |
//! | `blit [MASK]` | Blits all 7 by 5 pixels. |
//! | `model …`, `driver …` | Tells only that one. |
//! | `unchecked …` | Leaves out the `glGetError` that follows every other call. |

use gloracle_model::{Answer, Command, Context, Finding, Reply, Samples, Texel, Verdict, allowed};
use gloracle_spec::{Dialect, Limit, Rulebook, gl, registry};

use super::naive::format::from_srgb;
use super::naive::{Gpu, Image, Oddities};
use crate::script::command;

/// The channels of a read: colour or depth, and stencil.
pub const MAIN: usize = 0;
pub const STENCIL: usize = 1;

/// The model follows a view only if its format is known to have as many samples.
const VIEWED: [u32; 13] = [
    gl::RGBA8,
    gl::SRGB8_ALPHA8,
    gl::RGBA8_SNORM,
    gl::RG16,
    gl::RGB10_A2,
    gl::RG16F,
    gl::R32F,
    gl::R11F_G11F_B10F,
    gl::RGBA8UI,
    gl::RGBA8I,
    gl::RG16I,
    gl::R32UI,
    gl::RGB10_A2UI,
];

#[derive(Clone)]
pub struct Bench {
    pub context: Context,
    pub gpu: Gpu,
    /// The formats of the colour attachments for drawing, and the samples of the last attachment.
    outputs: (Vec<u32>, i32),
}

impl Bench {
    pub fn new(dialect: impl Into<Dialect>, odd: Oddities) -> Self {
        let mut context = Context::new(dialect);
        let limits =
            ["SAMPLES", "COLOR_TEXTURE_SAMPLES", "DEPTH_TEXTURE_SAMPLES", "INTEGER_SAMPLES"];
        for limit in limits {
            context = context.with_limit(Limit::named(&format!("MAX_{limit}")).unwrap(), 16);
        }
        let targets = [gl::TEXTURE_2D_MULTISAMPLE, gl::TEXTURE_2D_MULTISAMPLE_ARRAY];
        for (target, format) in targets.into_iter().flat_map(|it| VIEWED.map(|format| (it, format)))
        {
            context = context.with_sample_counts(target, format, &[16, 8, 4, 2]);
        }
        for (kind, count) in [("Textures", 9), ("Renderbuffers", 9), ("Framebuffers", 2)] {
            context.step(
                &command(&format!("glGen{kind}({count})")),
                &Reply::Ints((1..=count).collect()),
            );
        }
        let (book, mut gpu) = (context.dialect().rulebook(), Gpu::new(odd));
        gpu.zeroes = book == Rulebook::WEBGL_2;
        if !book.name().starts_with("gl") {
            gpu.call(&Command::Enable { cap: gl::FRAMEBUFFER_SRGB });
        }
        Self { context, gpu, outputs: Default::default() }
    }

    /// After `program`, on a plain driver.
    pub fn under(book: &str, program: &str) -> Self {
        Self::new(Rulebook::named(book).unwrap(), Oddities::default()).then(program)
    }

    pub fn after(program: &str) -> Self {
        Self::under("gl4.6", program)
    }

    pub fn then(mut self, program: &str) -> Self {
        self.run(program);
        self
    }

    pub fn run(&mut self, program: &str) {
        program
            .split([';', '\n'])
            .map(str::trim)
            .filter(|it| !it.is_empty())
            .for_each(|it| self.line(it));
    }

    /// Tells the model of a call and its reply, which must be right.
    pub fn tell(&mut self, call: &str, reply: Reply) {
        assert_eq!(self.context.step(&command(call), &reply).findings, [], "{call}");
    }

    fn line(&mut self, line: &str) {
        let (word, rest) = line.split_once(' ').unwrap_or((line, ""));
        let words: Vec<_> = rest.split_whitespace().collect();
        match word {
            "image" | "painted" | "renderbuffer" => self.allocate(word, &words),
            "to" => self.attach("DRAW_FRAMEBUFFER", 1, &words),
            "from" => self.attach("READ_FRAMEBUFFER", 2, &words),
            "positions" => {
                let complete = Reply::of_enum(gl::FRAMEBUFFER_COMPLETE);
                self.tell("glCheckFramebufferStatus(DRAW_FRAMEBUFFER)", complete);
                for index in 0..self.outputs.1 {
                    let position =
                        self.gpu.position(index, self.outputs.1).map(|it| it as f32 / 16.0);
                    self.tell(
                        &format!("glGetMultisamplefv(SAMPLE_POSITION, {index})"),
                        Reply::Position(position),
                    );
                }
            }
            "model" => {
                self.tell(&self.spell(rest), Reply::None);
                self.tell("glGetError()", Reply::Int(0));
            }
            "driver" => self.gpu.call(&command(&self.spell(rest))),
            "unchecked" => {
                self.tell(&self.spell(rest), Reply::None);
                self.gpu.call(&command(&self.spell(rest)));
            }
            _ => {
                self.line(&format!("unchecked {line}"));
                let verdict = self.context.step(&Command::GetError, &Reply::Int(0));
                assert_eq!(verdict.findings, [], "{line}");
            }
        }
    }

    /// The call that a line stands for.
    pub fn spell(&self, line: &str) -> String {
        let (word, rest) = line.split_once(' ').unwrap_or((line, ""));
        let output = |index| self.outputs.0.get(index).unwrap_or(&gl::NONE).to_string();
        match word {
            "blit" => {
                let mask = if rest.is_empty() { "0x4500" } else { rest };
                format!("glBlitFramebuffer(0, 0, 7, 5, 0, 0, 7, 5, {mask}, NEAREST)")
            }
            "draw" => {
                let (color0, color1) = (output(0), output(1));
                let defaults = [
                    ("edges", "-16,-16,160,160"),
                    ("layer", "-1"),
                    ("seed", "20"),
                    ("color0", &color0),
                    ("color1", &color1),
                    ("depth", "0.5"),
                    ("alpha", "-1.0"),
                    ("shading", "NONE"),
                    ("mask", "-1"),
                    ("discards", "0"),
                ];
                let given = |name| {
                    rest.split(' ').filter_map(|it| it.split_once('=')).find(|it| it.0 == name)
                };
                format!(
                    "probeDrawPattern({})",
                    defaults.map(|it| given(it.0).unwrap_or(it).1).join(",")
                )
            }
            _ => line.into(),
        }
    }

    fn allocate(&mut self, kind: &str, words: &[&str]) {
        let number =
            |index: usize, default| words.get(index).map_or(default, |it| it.parse().unwrap());
        let (name, format) = (number(0, 0), registry::enum_value(words[1]).unwrap());
        let [samples, layers, width, height] =
            [number(2, 0), number(3, 1), number(4, 7), number(5, 5)];
        let asked = samples - i32::from(self.gpu.odd.rounds_counts && samples > 2);
        let mutable = self.context.dialect().rulebook().name() < "gl4.3"
            && self.context.dialect().rulebook().name().starts_with("gl");
        let (target, call) = match (kind, samples, layers) {
            ("renderbuffer", ..) => (
                gl::RENDERBUFFER,
                format!("glRenderbufferStorageMultisample(@, {asked}, {format}, #)"),
            ),
            (_, 0, 1) => (gl::TEXTURE_2D, format!("glTexStorage2D(@, 1, {format}, #)")),
            (_, 0, _) => {
                (gl::TEXTURE_2D_ARRAY, format!("glTexStorage3D(@, 1, {format}, #, {layers})"))
            }
            (_, _, 1) => (
                gl::TEXTURE_2D_MULTISAMPLE,
                format!("glTexStorage2DMultisample(@, {asked}, {format}, #, 1)"),
            ),
            _ => (
                gl::TEXTURE_2D_MULTISAMPLE_ARRAY,
                format!("glTexStorage3DMultisample(@, {asked}, {format}, #, {layers}, 1)"),
            ),
        };
        let call = if mutable { call.replace("TexStorage", "TexImage") } else { call };
        let call =
            call.replace('@', &target.to_string()).replace('#', &format!("{width}, {height}"));
        let (object, query) = match target {
            gl::RENDERBUFFER => (
                "Renderbuffer",
                "glGetRenderbufferParameteriv(RENDERBUFFER, RENDERBUFFER_SAMPLES)".into(),
            ),
            _ => ("Texture", format!("glGetTexLevelParameteriv({target}, 0, TEXTURE_SAMPLES)")),
        };
        self.run(&format!("glBind{object}({target}, {name}); {call}"));
        if samples > 0 {
            self.tell(&query, Reply::Int(samples));
        }
        self.gpu.allocate(name as u32, target, format, [width, height, layers, samples]);
        if kind == "painted" {
            self.line(&format!("probePaintSamples({name}, {target}, {format}, 0, {width}, {height}, {layers}, {samples}, {name})"));
        }
    }

    fn attach(&mut self, target: &str, framebuffer: u32, names: &[&str]) {
        self.line(&format!("glBindFramebuffer({target}, {framebuffer})"));
        let (mut formats, mut samples) = (Vec::new(), 0);
        for name in names {
            let (name, layer) = name.split_once('.').unwrap_or((name, ""));
            let Image { target: kind, format, size, .. } = self.gpu.images[&name.parse().unwrap()];
            let point = match format.bits {
                _ if format.color => gl::COLOR_ATTACHMENT0 + formats.len() as u32,
                [0, ..] => gl::STENCIL_ATTACHMENT,
                [_, 0, ..] => gl::DEPTH_ATTACHMENT,
                _ => gl::DEPTH_STENCIL_ATTACHMENT,
            };
            formats.extend(format.color.then_some(format.name));
            samples = size[3];
            self.line(&match (kind, layer) {
                (gl::RENDERBUFFER, _) => {
                    format!("glFramebufferRenderbuffer({target}, {point}, {kind}, {name})")
                }
                (gl::TEXTURE_2D | gl::TEXTURE_2D_MULTISAMPLE, _) => {
                    format!("glFramebufferTexture2D({target}, {point}, {kind}, {name}, 0)")
                }
                (_, "") => format!("glFramebufferTexture({target}, {point}, {name}, 0)"),
                _ => format!("glFramebufferTextureLayer({target}, {point}, {name}, 0, {layer})"),
            });
        }
        if framebuffer == 1 {
            if formats.len() == 2 {
                self.line("glDrawBuffers(2, COLOR_ATTACHMENT0, COLOR_ATTACHMENT1)");
            }
            self.outputs = (formats, samples);
        }
    }

    /// Every image that a probe can read, with each of its aspects.
    pub fn readable(&self) -> Vec<(u32, usize)> {
        let images = self
            .gpu
            .images
            .iter()
            .filter(|it| it.1.target != gl::RENDERBUFFER || it.1.size[3] == 0);
        let has = |image: &Image, aspect: usize| {
            image.format.bits[aspect] > 0 && (aspect == MAIN || !image.format.color)
        };
        images
            .flat_map(|(&name, image)| {
                [MAIN, STENCIL]
                    .into_iter()
                    .filter(move |&it| has(image, it))
                    .map(move |it| (name, it))
            })
            .collect()
    }

    /// Puts the state that is in a read's way back, and reads.
    pub fn read(&mut self, name: u32, aspect: usize) -> Read {
        self.run("glDisable(SCISSOR_TEST); glDisable(RASTERIZER_DISCARD); glColorMask(1, 1, 1, 1)");
        let image @ Image { target, format, size: [width, height, layers, samples], .. } =
            self.gpu.images[&name];
        let fetches = target != gl::RENDERBUFFER && (format.color || samples > 0);
        if fetches && !format.color && format.bits[..2].iter().all(|&it| it > 0) {
            let mode = ["DEPTH_COMPONENT", "STENCIL_INDEX"][aspect];
            self.run(&format!("glBindTexture({target}, {name}); glTexParameteri({target}, DEPTH_STENCIL_TEXTURE_MODE, {mode})"));
        }
        let values = image.places().map(|at| match self.gpu.get(&image, at) {
            color if format.name == gl::SRGB8_ALPHA8 && fetches => from_srgb(color),
            color if format.color => color,
            other => [other[aspect], 0.0, 0.0, 1.0],
        });
        let command = Command::ReadSamples {
            name,
            target,
            format: if aspect == STENCIL { gl::STENCIL_INDEX8 } else { format.name },
            way: if fetches { gl::TEXTURE } else { gl::READ_PIXELS },
            stage: gl::FRAGMENT_SHADER,
            level: 0,
            width,
            height,
            layers,
            samples: samples.max(1),
        };
        Read { command, image, aspect, fetches, values: values.collect() }
    }

    pub fn judge(&mut self, read: &Read) -> Verdict {
        self.context.step(&read.command, &Reply::Samples(read.words()))
    }

    pub fn findings(&mut self, name: u32, aspect: usize) -> Vec<Finding> {
        let read = self.read(name, aspect);
        self.judge(&read).findings
    }

    pub fn samples(&self, read: &Command) -> Box<Samples> {
        match allowed(&self.context, read).answer {
            Answer::Samples(samples) => samples,
            other => panic!("{read:?} gives {other:?}"),
        }
    }

    /// The ways for each sample to be right, in the order of a read.
    pub fn allowed(&mut self, name: u32, aspect: usize) -> Vec<Vec<Texel>> {
        let (read, mut all) = (self.read(name, aspect), Vec::new());
        self.samples(&read.command).for_each(|_, it| all.push(it.to_vec()));
        all
    }

    /// The ways for the first sample of an image's colour or depth to be right.
    pub fn first(&mut self, name: u32) -> Vec<Texel> {
        self.allowed(name, MAIN).swap_remove(0)
    }
}

/// A probe that reads a whole image, and what the naive driver has there.
pub struct Read {
    pub command: Command,
    pub image: Image,
    pub aspect: usize,
    fetches: bool,
    pub values: Vec<[f64; 4]>,
}

impl Read {
    pub fn has_bytes(&self) -> bool {
        !self.fetches
            && self.image.format.color
            && self.image.format.kind == super::naive::format::Kind::Unorm
    }

    pub fn words(&self) -> Vec<u32> {
        let count = if self.fetches || self.image.format.color { 4 } else { 1 };
        let words = |values: &[f64; 4]| match self.has_bytes() {
            true => vec![u32::from_ne_bytes(values.map(|it| (it * 255.0).round() as u8))],
            false => Gpu::words(self.image.format, self.aspect, &values[..count]),
        };
        self.values.iter().flat_map(words).collect()
    }
}
