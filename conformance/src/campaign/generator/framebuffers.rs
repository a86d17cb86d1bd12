//! The moves that attach images, and draw to and read from them.

use gloracle_model::{Command, Command::*, Function, probe_channel};
use gloracle_spec::{Format, gl};

use super::{Generator, Object};
use crate::script::calls::{bind, point_for};
use crate::script::{Request, image_query};
use crate::suite::{DESTINATIONS, READ_ONE_PIXEL, blit};

const FRAMEBUFFER_TARGETS: [u32; 4] =
    [gl::FRAMEBUFFER, gl::FRAMEBUFFER, gl::DRAW_FRAMEBUFFER, gl::READ_FRAMEBUFFER];
const POINTS: [u32; 5] = [
    gl::COLOR_ATTACHMENT0,
    gl::COLOR_ATTACHMENT1,
    gl::DEPTH_ATTACHMENT,
    gl::STENCIL_ATTACHMENT,
    gl::DEPTH_STENCIL_ATTACHMENT,
];

impl Generator<'_, '_> {
    pub(super) fn attach_object(&mut self, target: u32, attachment: u32, object: &Object) {
        let layer = if self.dice.one_in(64) { object.request.depth } else { 0 };
        let name = object.name;
        let command = match object.request.site.target {
            renderbuffertarget @ gl::RENDERBUFFER => FramebufferRenderbuffer {
                target,
                attachment,
                renderbuffertarget,
                renderbuffer: name,
            },
            _ if self.dice.one_in(5) => {
                FramebufferTexture { target, attachment, texture: name, level: 0 }
            }
            textarget @ gl::TEXTURE_2D_MULTISAMPLE => {
                FramebufferTexture2D { target, attachment, textarget, texture: name, level: 0 }
            }
            _ => FramebufferTextureLayer { target, attachment, texture: name, level: 0, layer },
        };
        let command = if self.dice.one_in(6) { self.by_name(command) } else { command };
        self.call(command);
    }

    /// The attaching call on a framebuffer that need not be bound, where there is such a call.
    fn by_name(&mut self, bound: Command) -> Command {
        let function = match bound {
            FramebufferRenderbuffer { .. } => Function::NamedFramebufferRenderbuffer,
            FramebufferTexture { .. } => Function::NamedFramebufferTexture,
            FramebufferTextureLayer { .. } => Function::NamedFramebufferTextureLayer,
            _ => return bound,
        };
        let mut words = bound.words();
        words[0] = self.some_framebuffer();
        let named = Command::from_words(function, &words);
        named.filter(|_| self.terrain.available[function as usize]).unwrap_or(bound)
    }

    pub(super) fn new_framebuffer(&mut self, target: u32) {
        let framebuffer = self.declare(GenFramebuffers { n: 1 }, 1);
        self.framebuffers.push(framebuffer);
        self.call(bind(target, framebuffer));
    }

    pub(super) fn attach(&mut self) {
        let (object, target) = (self.object(), self.dice.pick(&FRAMEBUFFER_TARGETS));
        if self.framebuffers.is_empty() || self.dice.one_in(4) {
            self.new_framebuffer(target);
        }
        let attachment = if self.dice.one_in(3) {
            self.dice.pick(&POINTS)
        } else {
            point_for(object.request.format)
        };
        let name = if self.dice.one_in(8) { 0 } else { object.name };
        self.attach_object(target, attachment, &Object { name, ..object });
        self.read_errors();
        self.call(CheckFramebufferStatus { target });
        let pname = self.dice.pick(&[
            gl::FRAMEBUFFER_ATTACHMENT_OBJECT_NAME,
            gl::FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE,
        ]);
        self.call(GetFramebufferAttachmentParameteriv {
            target,
            attachment: if attachment == POINTS[4] { POINTS[3] } else { attachment },
            pname,
        });
    }

    /// A new image that is sure to exist, with its sample count read.
    pub(super) fn sound_image(&mut self, format: u32) -> Object {
        let real: Vec<_> = self
            .terrain
            .sites
            .iter()
            .filter(|site| !site.proxy && site.takes("samples"))
            .copied()
            .collect();
        let site = self.dice.pick(&real);
        let mut object = self.create(site, format);
        object.request.width += 4;
        object.request.height += 4;
        self.store(object.request);
        self.call(GetError);
        self.call(image_query(&object.request.command(), gl::TEXTURE_SAMPLES));
        self.objects.push(object);
        object
    }

    /// A framebuffer that is complete, or misses that by one rule.
    pub(super) fn assemble(&mut self) {
        let target = self.dice.pick(&FRAMEBUFFER_TARGETS);
        self.new_framebuffer(target);
        for attachment in
            [POINTS[0], self.dice.pick(&POINTS)].into_iter().take(1 + self.dice.below(2))
        {
            let format = if attachment <= POINTS[1] {
                self.dice.pick(&[gl::RGBA8, gl::RGBA8, gl::RG8])
            } else {
                gl::DEPTH24_STENCIL8
            };
            let object = self.sound_image(format);
            self.attach_object(target, attachment, &object);
        }
        self.call(CheckFramebufferStatus { target });
        self.use_framebuffer();
    }

    pub(super) fn use_framebuffer(&mut self) {
        self.read_errors();
        let command = match self.dice.below(6) {
            0 => blit(
                self.dice.pick(&DESTINATIONS).1,
                self.dice.pick(&[gl::COLOR_BUFFER_BIT, gl::COLOR_BUFFER_BIT, gl::DEPTH_BUFFER_BIT]),
            ),
            1 => READ_ONE_PIXEL,
            2 => GetIntegerv { pname: self.dice.pick(&[gl::SAMPLES, gl::SAMPLE_BUFFERS]) },
            3 => CheckFramebufferStatus { target: self.dice.pick(&FRAMEBUFFER_TARGETS) },
            _ => GetMultisamplefv {
                pname: gl::SAMPLE_POSITION,
                index: self.dice.pick(&[0, 0, 1, 1, 3, 4, 8, 16]),
            },
        };
        self.call(command);
    }

    /// Writes some samples, perhaps does something else, and fetches them back.
    pub(super) fn paint(&mut self) {
        let format = self.dice.pick(&[gl::RGBA8, gl::RGBA8, gl::RGBA8UI, gl::DEPTH_COMPONENT16]);
        let object = self.sound_image(format);
        let (Request { samples, depth, .. }, target) = (object.request, object.request.site.target);
        let channel = Format::of(format).and_then(probe_channel).unwrap_or(gl::FLOAT);
        let layers = if object.request.site.takes("depth") { depth } else { 1 };
        let mut written = Vec::new();
        self.call(bind(target, object.name));
        for value in [11, 22, 33] {
            let [x, y, layer, sample] = [2, 2, layers.min(2), samples.clamp(1, 32)]
                .map(|bound| self.dice.below(bound as usize) as i32);
            let mask =
                if target == gl::RENDERBUFFER || value == 11 { u32::MAX } else { 1 << sample };
            self.call(WriteSamples { target, channel, x, y, layer, mask, value });
            written.push((x, y, layer, sample));
        }
        if self.dice.one_in(2) {
            let mut request = object.request;
            self.spoil(&mut request);
            self.store(request);
            self.read_errors();
        }
        for (x, y, layer, sample) in written {
            self.call(if target == gl::RENDERBUFFER {
                ResolvePixel { x, y }
            } else {
                FetchSample { target, channel, x, y, layer, sample }
            });
        }
    }
}
