//! The moves that set a framebuffer up for a transfer, and make one.

use gloracle_model::{Command::*, Names};
use gloracle_spec::{Feature, gl};

use super::Generator;
use crate::script::Told;
use crate::script::calls::{bind, point_for};
use crate::suite::{
    DEFAULTS, DESTINATIONS, DRAW_LISTS, FILTERS, MASKS, Ordinary, PIXELS, blit, implicit_attaching,
    read_pixel, texture_copies, varied_blit,
};

const FORMATS: [u32; 8] = [
    gl::RGBA8,
    gl::RGBA8,
    gl::RGBA8,
    gl::RG8,
    gl::RGBA8UI,
    gl::RGBA8I,
    gl::DEPTH24_STENCIL8,
    gl::DEPTH_COMPONENT32F,
];

impl Generator<'_, '_> {
    /// The name of a framebuffer, which may have been deleted.
    pub(super) fn some_framebuffer(&mut self) -> u32 {
        let recent = self.framebuffers.len().saturating_sub(3);
        self.dice.pick_any(&self.framebuffers[recent..]).unwrap_or(0)
    }

    fn ordinary_texture(&mut self, kind: Ordinary, format: u32) -> u32 {
        let texture = self.declare(GenTextures { n: 1 }, 1);
        self.call(bind(kind.target(), texture));
        kind.storage(format).into_iter().for_each(|call| self.call(call));
        texture
    }

    /// Attaches a new texture that is not multisampled, perhaps to be rendered to with samples.
    pub(super) fn attach_ordinary(&mut self) {
        let (kind, format) = (self.dice.pick(&Ordinary::ALL).1, self.dice.pick(&FORMATS));
        if self.framebuffers.is_empty() || self.dice.one_in(2) {
            self.new_framebuffer(gl::DRAW_FRAMEBUFFER);
        }
        let texture = self.ordinary_texture(kind, format);
        let dialect = self.terrain.device.context(Told::Everything).dialect();
        if dialect.offers(Feature::RenderToTexture) && self.dice.one_in(2) {
            let samples = self.dice.pick(&[4, 4, 0, 1, 64]);
            self.call(implicit_attaching(point_for(format), gl::TEXTURE_2D, texture, samples));
            if self.dice.one_in(2) {
                self.attach_implicit_depth(samples);
            }
        } else {
            self.call(kind.attaching(gl::DRAW_FRAMEBUFFER, point_for(format), texture));
        }
        self.read_errors();
        self.call(CheckFramebufferStatus { target: gl::DRAW_FRAMEBUFFER });
        self.transfer();
    }

    fn attach_implicit_depth(&mut self, samples: i32) {
        let (target, renderbuffer) = (gl::RENDERBUFFER, self.declare(GenRenderbuffers { n: 1 }, 1));
        let (internalformat, attachment) = (gl::DEPTH_COMPONENT16, gl::DEPTH_ATTACHMENT);
        self.call(bind(target, renderbuffer));
        self.call(RenderbufferStorageMultisampleEXT {
            target,
            samples,
            internalformat,
            width: 7,
            height: 5,
        });
        self.call(FramebufferRenderbuffer {
            target: gl::FRAMEBUFFER,
            attachment,
            renderbuffertarget: target,
            renderbuffer,
        });
    }

    /// Selects buffers or sets a parameter, and reads it back.
    pub(super) fn set_up_framebuffer(&mut self) {
        let (target, framebuffer) = (gl::FRAMEBUFFER, self.some_framebuffer());
        let list = self.dice.pick(&DRAW_LISTS).1;
        let bufs = Names::new(list.len() as i32, list).unwrap_or(Names::one(gl::NONE));
        let src = list.last().copied().unwrap_or(gl::COLOR_ATTACHMENT0);
        let (pname, param) = (self.dice.pick(&DEFAULTS).1, self.dice.pick(&[4, 4, 1, 0, -1]));
        let calls = self.dice.pick(&[
            [DrawBuffers { bufs }, GetIntegerv { pname: gl::DRAW_BUFFER0 }],
            [
                NamedFramebufferDrawBuffers { framebuffer, bufs },
                GetIntegerv { pname: gl::DRAW_BUFFER1 },
            ],
            [ReadBuffer { src }, GetIntegerv { pname: gl::READ_BUFFER }],
            [
                FramebufferParameteri { target, pname, param },
                GetFramebufferParameteriv { target, pname },
            ],
            [
                NamedFramebufferParameteri { framebuffer, pname, param },
                CheckNamedFramebufferStatus { framebuffer, target },
            ],
        ]);
        for call in calls {
            self.call(call);
            self.read_errors();
        }
    }

    /// A blit, a read or a copy to a texture, between whatever framebuffers there are.
    pub(super) fn transfer(&mut self) {
        let command = match self.dice.below(6) {
            0 => read_pixel(self.dice.pick(&PIXELS)),
            1 => {
                let index = self.dice.below(texture_copies(0).len());
                let texture = self.ordinary_texture(texture_copies(0)[index].0, gl::RGBA8);
                texture_copies(texture)[index].1
            }
            way => {
                let place = if self.dice.one_in(3) {
                    self.dice.pick(&DESTINATIONS)
                } else {
                    DESTINATIONS[0]
                };
                let filter =
                    if self.dice.one_in(3) { self.dice.pick(&FILTERS).1 } else { gl::NEAREST };
                let names = (way == 2).then(|| [self.some_framebuffer(), self.some_framebuffer()]);
                varied_blit(blit(place.1, self.dice.pick(&MASKS).1), filter, names)
            }
        };
        self.read_errors();
        self.call(command);
    }
}
