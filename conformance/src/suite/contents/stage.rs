//! The images of a contents case, and the framebuffers that hold them.

use gloracle_model::{Command, Command::*, Function, Names, ObjectKind};
use gloracle_spec::{Feature, Format, Rule, gl};

use super::factors::{Class, Count, Kind, Layer, Manner, Scenario, Size, State, twin_format};
use crate::profile::usage_of;
use crate::script::calls::{bind, point_for};
use crate::script::{Request, SITES, image_query};
use crate::suite::builder::Builder;
use crate::suite::{Built, Skip};

pub(super) const TEXTURE: u32 = gl::TEXTURE_2D_MULTISAMPLE;
pub(super) const ARRAY: u32 = gl::TEXTURE_2D_MULTISAMPLE_ARRAY;
const LAYERS: i32 = 3;

/// An image, or one level of a texture.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Picture {
    pub(super) name: u32,
    pub(super) target: u32,
    pub(super) format: u32,
    pub(super) level: i32,
    pub(super) size: [i32; 2],
    pub(super) layers: i32,
    /// The layer that is attached.
    pub(super) layer: i32,
    /// The fewest and the most samples that it can have been given; zero if it is not multisampled.
    pub(super) samples: [i32; 2],
}

impl Picture {
    pub(super) fn class(&self) -> Class {
        Class::of(self.format)
    }

    pub(super) fn has(&self, component: fn(Format) -> bool) -> bool {
        Format::of(self.format).is_some_and(component)
    }

    pub(super) fn area(&self) -> [i32; 4] {
        [0, 0, self.size[0], self.size[1]]
    }

    /// The bits of `glClear` and `glBlitFramebuffer` for it.
    pub(super) fn buffers(&self) -> u32 {
        let bits = [
            (Format::is_color as fn(_) -> _, gl::COLOR_BUFFER_BIT),
            (Format::has_depth, gl::DEPTH_BUFFER_BIT),
            (Format::has_stencil, gl::STENCIL_BUFFER_BIT),
        ];
        bits.iter().filter(|it| self.has(it.0)).map(|it| it.1).sum()
    }
}

pub(super) struct Stage<'a, 'b> {
    pub(super) b: &'a mut Builder<'b>,
    /// The image that the case is about.
    pub(super) subject: Picture,
    pub(super) kind: Kind,
    pub(super) manner: Manner,
    pub(super) states: Vec<State>,
    /// What is read back after each operation.
    pub(super) watched: Vec<Picture>,
    /// The samples that each multisample image asks for.
    pub(super) request: i32,
    layer: Layer,
    salt: u32,
    seed: u32,
}

impl<'a, 'b> Stage<'a, 'b> {
    pub(super) fn new(
        b: &'a mut Builder<'b>,
        scenario: &Scenario,
        states: Vec<State>,
        salt: u32,
    ) -> Built<Self> {
        let &Scenario { format, kind, layer, manner, .. } = scenario;
        let size = match scenario.size {
            Size::Odd => [7, 5],
            Size::Even => [8, 8],
            Size::Pixel => [1, 1],
            Size::Wide => [67, 5],
            Size::Tall => [5, 66],
            Size::Tile => [70, 67],
        };
        let target = if kind == Kind::Renderbuffer { gl::RENDERBUFFER } else { TEXTURE };
        let most = [format, gl::RGBA8, gl::DEPTH24_STENCIL8]
            .map(|it| b.sure_samples(target, it))
            .into_iter()
            .min()
            .unwrap_or(0);
        let wanted = match scenario.count {
            Count::Most => 32,
            Count::Three => 3,
            Count::Two => 2,
            Count::One => 1,
        };
        let request = Some(wanted.min(most)).filter(|&it| it > 0).ok_or(Skip::Unsupported)?;
        let subject = Picture {
            name: 0,
            target,
            format,
            level: 0,
            size,
            layers: 1,
            layer: 0,
            samples: [0; 2],
        };
        let mut stage = Self {
            b,
            subject,
            kind,
            manner,
            states,
            watched: Vec::new(),
            request,
            layer,
            salt,
            seed: 0,
        };
        stage.subject = stage.painted(kind, format, size)?;
        Ok(stage)
    }

    /// A number below `bound` that differs from case to case and from call to call.
    pub(super) fn vary(&mut self, bound: i32) -> i32 {
        self.salt = self.salt.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (self.salt >> 16) as i32 % bound.max(1)
    }

    pub(super) fn next_seed(&mut self) -> u32 {
        self.seed += 4;
        self.seed
    }

    /// x, y, width and height of a box that leaves a border, and so crosses any tile's edge.
    pub(super) fn inner_box(&mut self, size: [i32; 2]) -> [i32; 4] {
        let [(x, width), (y, height)] = size.map(|length| {
            let room = i32::from(length > 2);
            let start = room * (1 + self.vary(2));
            (start, (length - start - room).max(1))
        });
        [x, y, width, height]
    }

    pub(super) fn require(&self, present: bool) -> Built {
        if present { Ok(()) } else { Err(Skip::Unavailable) }
    }

    /// Whether the rulebook has no rule of this name, which would refuse a call.
    pub(super) fn is_free_of(&self, rule: Rule) -> bool {
        rule.consequence(self.b.dialect()).is_none()
    }

    fn require_format(&self, target: u32, format: u32) -> Built {
        let kept = Format::of(format)
            .filter(|&it| it.is_stored_as_named(self.b.support(target, it), usage_of(target)));
        kept.map(drop).ok_or(Skip::Unsupported)
    }

    /// A multisample image with a pattern, which is read back later.
    pub(super) fn painted(&mut self, kind: Kind, format: u32, size: [i32; 2]) -> Built<Picture> {
        let (picture, storage) = self.multisampled(kind, format, size)?;
        self.paint(&storage.unwrap_or(picture));
        self.watched.extend([picture].into_iter().chain(storage));
        Ok(picture)
    }

    /// The image, and for a view the one that it is a view of.
    pub(super) fn multisampled(
        &mut self,
        kind: Kind,
        format: u32,
        size: [i32; 2],
    ) -> Built<(Picture, Option<Picture>)> {
        let layer = self.layer as i32;
        let (site, stored, layers) = match kind {
            Kind::Renderbuffer => ("renderbuffer", format, 1),
            Kind::Texture => ("tex_image_2d", format, 1),
            Kind::Immutable => ("tex_storage_2d", format, 1),
            Kind::Array => ("tex_image_3d", format, LAYERS),
            Kind::ImmutableArray | Kind::LayerView => ("tex_storage_3d", format, LAYERS),
            Kind::ArrayView => ("tex_storage_3d", format, LAYERS + 2),
            Kind::FormatView => ("tex_storage_2d", twin_format(format).unwrap_or(format), 1),
        };
        let site = SITES.into_iter().find(|it| it.name == site).ok_or(Skip::Unavailable)?;
        let name = self.b.object(site)?.name;
        let layer_of = |layers: i32| layer.min(layers - 1);
        let blank = Picture {
            name,
            target: site.target,
            format: stored,
            level: 0,
            size,
            layers,
            layer: layer_of(layers),
            samples: [0; 2],
        };
        let storage = self.give_storage(site.function, blank)?;
        let (target, minlayer, layers) = match kind {
            Kind::LayerView => (TEXTURE, layer, 1),
            Kind::ArrayView => (ARRAY, 1, LAYERS),
            Kind::FormatView => (TEXTURE, 0, 1),
            _ => return Ok((storage, None)),
        };
        self.require_format(target, format)?;
        // Some are views of a view, whose first layers add up.
        let (parent, minlayer) = match minlayer > 0 && self.vary(3) == 0 {
            true => (self.view(name, ARRAY, format, 1, storage.layers - 1), minlayer - 1),
            false => (name, minlayer),
        };
        let texture = self.view(parent, target, format, minlayer, layers);
        Ok((
            Picture { name: texture, target, format, layers, layer: layer_of(layers), ..storage },
            Some(storage),
        ))
    }

    fn view(&mut self, origtexture: u32, target: u32, format: u32, first: i32, layers: i32) -> u32 {
        let texture = self.b.generate(ObjectKind::Texture);
        self.b.call(TextureView {
            texture,
            target,
            origtexture,
            internalformat: format,
            minlevel: 0,
            numlevels: 1,
            minlayer: first as u32,
            numlayers: layers as u32,
        });
        self.b.settle();
        texture
    }

    /// Gives the bound object the image, and asks how its samples were rounded.
    pub(super) fn give_storage(&mut self, function: Function, picture: Picture) -> Built<Picture> {
        let Picture { target, format, size: [width, height], layers: depth, .. } = picture;
        self.require_format(target, format)?;
        let samples = Some(self.request)
            .filter(|&it| it <= self.b.sure_samples(target, format))
            .ok_or(Skip::Unsupported)?;
        let site = SITES.into_iter().find(|it| it.function == function).ok_or(Skip::Unavailable)?;
        let command =
            Request { site, subject: target, samples, format, width, height, depth, fixed: 1 }
                .command();
        self.b.call(command);
        self.b.call(GetError);
        self.b.call(image_query(&command, gl::TEXTURE_SAMPLES));
        let listed = Format::of(format)
            .and_then(|it| self.b.sample_list(target, it).ok())
            .unwrap_or_default();
        let least_from = |least: i32| listed.iter().copied().filter(|&it| it >= least).min();
        let most = least_from(samples + 1).unwrap_or(self.b.sure_samples(target, format));
        let exact = !self.is_free_of(gloracle_spec::rules::SAMPLES_EXACT);
        let rounded =
            if exact { [samples; 2] } else { [least_from(samples).unwrap_or(samples), most] };
        Ok(Picture { samples: rounded.map(|it| it.min(32)), ..picture })
    }

    /// An image with no samples: a renderbuffer, or `level` of a texture.
    pub(super) fn single(
        &mut self,
        target: u32,
        format: u32,
        size: [i32; 2],
        level: i32,
    ) -> Built<Picture> {
        self.require_format(if target == gl::RENDERBUFFER { target } else { TEXTURE }, format)?;
        let name = self.b.bound_object(target);
        let ([width, height], levels, internalformat) =
            (size.map(|it| it << level), level + 1, format);
        let (command, layers) = match target {
            gl::RENDERBUFFER => (RenderbufferStorage { target, internalformat, width, height }, 1),
            gl::TEXTURE_2D_ARRAY => (
                TexStorage3D { target, levels, internalformat, width, height, depth: LAYERS },
                LAYERS,
            ),
            gl::TEXTURE_CUBE_MAP => (
                TexStorage2D {
                    target,
                    levels,
                    internalformat,
                    width: width.max(height),
                    height: width.max(height),
                },
                6,
            ),
            _ => (TexStorage2D { target, levels, internalformat, width, height }, 1),
        };
        self.b.call(command);
        self.b.settle();
        let layer = if layers > 1 { 1 + self.vary(layers - 1) } else { 0 };
        Ok(Picture { name, target, format, level, size, layers, layer, samples: [0; 2] })
    }

    /// Each sample gets a value of its own, where they can be told apart afterwards.
    pub(super) fn paint(&mut self, picture: &Picture) {
        let readable = picture.target != gl::RENDERBUFFER || self.can_copy_samples();
        self.paint_samples(picture, if readable { picture.samples[1] } else { 0 });
    }

    pub(super) fn paint_samples(&mut self, picture: &Picture, samples: i32) {
        let (&Picture { name, target, format, level, size: [width, height], layers, .. }, seed) =
            (picture, self.next_seed());
        let samples = if self.b.offers(Feature::MultisampleTextures) { samples } else { 0 };
        self.b.call(PaintSamples {
            name,
            target,
            format,
            level,
            width,
            height,
            layers,
            samples,
            seed,
        });
    }

    /// Binds a new framebuffer with the pictures, each colour at the next attachment and draw buffer.
    pub(super) fn framebuffer(&mut self, target: u32, pictures: &[Picture]) -> u32 {
        let (framebuffer, mut colors) = (self.b.bound_object(gl::FRAMEBUFFER), Vec::new());
        let layered =
            self.manner == Manner::Layered && pictures.iter().all(|it| it.target == ARRAY);
        for picture in pictures {
            let attachment = point_for(picture.format)
                + if picture.class().is_color() { colors.len() as u32 } else { 0 };
            colors.extend(picture.class().is_color().then_some(attachment));
            self.b.call(attach(attachment, picture, layered));
        }
        if colors.len() != 1 {
            self.b.call(ReadBuffer { src: colors.last().copied().unwrap_or(gl::NONE) });
            colors.resize(colors.len().max(1), gl::NONE);
            Names::new(colors.len() as i32, &colors)
                .into_iter()
                .for_each(|bufs| self.b.call(DrawBuffers { bufs }));
        }
        self.b.status(target);
        framebuffer
    }

    pub(super) fn bind(&mut self, target: u32, name: u32) {
        self.b.call(bind(target, name));
    }
}

fn attach(attachment: u32, picture: &Picture, layered: bool) -> Command {
    let (&Picture { name, level, layer, .. }, target) = (picture, gl::FRAMEBUFFER);
    let face =
        |textarget| FramebufferTexture2D { target, attachment, textarget, texture: name, level };
    match picture.target {
        renderbuffertarget @ gl::RENDERBUFFER => {
            FramebufferRenderbuffer { target, attachment, renderbuffertarget, renderbuffer: name }
        }
        _ if layered => FramebufferTexture { target, attachment, texture: name, level },
        ARRAY | gl::TEXTURE_2D_ARRAY => {
            FramebufferTextureLayer { target, attachment, texture: name, level, layer }
        }
        gl::TEXTURE_CUBE_MAP => face(gl::TEXTURE_CUBE_MAP_POSITIVE_X + layer as u32),
        textarget => face(textarget),
    }
}
