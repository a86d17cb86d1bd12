//! The moves that give objects storage and read it back.

use gloracle_model::{Command::*, ObjectKind, Storage};
use gloracle_spec::{Limit::*, gl};

use super::{Generator, Object};
use crate::script::calls::{bind, generate};
use crate::script::{Request, Site, Told, image_query};
use crate::suite::{BAD_TARGETS, EXTREMES, FORMAT_KINDS};

const FIELDS: [u32; 13] = [
    gl::TEXTURE_SAMPLES,
    gl::TEXTURE_WIDTH,
    gl::TEXTURE_HEIGHT,
    gl::TEXTURE_DEPTH,
    gl::TEXTURE_INTERNAL_FORMAT,
    gl::TEXTURE_FIXED_SAMPLE_LOCATIONS,
    gl::TEXTURE_IMMUTABLE_FORMAT,
    gl::TEXTURE_RED_SIZE,
    gl::TEXTURE_ALPHA_SIZE,
    gl::TEXTURE_DEPTH_SIZE,
    gl::TEXTURE_STENCIL_SIZE,
    gl::TEXTURE_RED_TYPE,
    gl::TEXTURE_DEPTH_TYPE,
];

impl Generator<'_, '_> {
    pub(super) fn near(&mut self, limit: i32) -> i32 {
        limit.saturating_add(self.dice.pick(&[0, 1, -1, 1]))
    }

    pub(super) fn format(&mut self) -> u32 {
        match self.dice.below(8) {
            0..3 => gl::RGBA8,
            3..6 => self.dice.pick(&FORMAT_KINDS),
            _ => self.dice.pick(&self.terrain.taken_formats),
        }
    }

    pub(super) fn valid_request(&mut self, site: Site, name: u32, format: u32) -> Request {
        let most = self.terrain.max_samples(site.target, format).max(1);
        let samples = if self.dice.one_in(3) {
            1 + self.dice.below(most.min(64) as usize) as i32
        } else {
            most
        };
        let samples =
            if site.target == gl::RENDERBUFFER && self.dice.one_in(5) { 0 } else { samples };
        let [width, height, depth] = [9, 9, 4].map(|bound| 1 + self.dice.below(bound) as i32);
        Request {
            site,
            subject: site.subject(name),
            samples,
            format,
            width,
            height,
            depth,
            fixed: u8::from(!self.dice.one_in(4)),
        }
    }

    /// Moves one argument to a boundary, past it, or to nonsense.
    pub(super) fn spoil(&mut self, request: &mut Request) {
        let size_limit = self.terrain.limit(if request.site.target == gl::RENDERBUFFER {
            MaxRenderbufferSize
        } else {
            MaxTextureSize
        });
        let extreme = self.dice.pick(&EXTREMES).1;
        match self.dice.below(16) {
            0 => (request.width, request.height, request.depth) = (self.near(size_limit), 1, 1),
            1 => (request.width, request.height, request.depth) = (1, self.near(size_limit), 1),
            2 => {
                (request.width, request.height, request.depth) =
                    (1, 1, self.near(self.terrain.limit(MaxArrayTextureLayers)))
            }
            3 => request.width = extreme,
            4 => request.height = extreme,
            5 => request.depth = extreme,
            6 => request.samples = extreme,
            7 | 8 => {
                request.samples =
                    self.near(self.terrain.max_samples(request.site.target, request.format))
            }
            9 => {
                let limit = self.dice.pick(&[
                    MaxSamples,
                    MaxColorTextureSamples,
                    MaxDepthTextureSamples,
                    MaxIntegerSamples,
                ]);
                request.samples = self.near(self.terrain.limit(limit));
            }
            10 => request.samples = self.dice.below(3) as i32,
            11 | 12 => request.format = self.dice.pick(&self.terrain.formats),
            13 => request.fixed = self.dice.pick(&[0, 1, 2, 255]),
            14 => request.format = self.dice.pick(&BAD_TARGETS),
            _ if request.site.is_named() => request.subject = self.name(request.site.kind()),
            _ => request.subject = self.dice.pick(&BAD_TARGETS),
        }
    }

    pub(super) fn store(&mut self, mut request: Request) {
        let may_fit =
            |size, limit| size <= *self.terrain.device.context(Told::Everything).limit(limit).end();
        let within = may_fit(request.width.max(request.height), MaxTextureSize)
            || may_fit(request.width.max(request.height), MaxRenderbufferSize);
        // The count may be rounded up, and one above every real limit allocates nothing.
        let rounded = Request {
            samples: self
                .terrain
                .max_samples(request.site.target, request.format)
                .max(request.samples.min(64)),
            ..request
        };
        let layers_fit =
            !request.site.takes("depth") || may_fit(request.depth, MaxArrayTextureLayers);
        let bytes = Storage::of(&rounded.command())
            .filter(|it| within && layers_fit && !it.is_proxy())
            .map_or(0, |it| it.bytes());
        if self.bytes.saturating_add(bytes) > self.terrain.budget {
            (request.width, request.height, request.depth) = (1, 1, 1);
        } else {
            self.bytes += bytes;
        }
        self.call(request.command());
    }

    pub(super) fn read_back(&mut self, request: &Request, fields: usize) {
        for _ in 0..fields {
            let pname = if self.dice.one_in(3) {
                self.dice.pick(&FIELDS)
            } else {
                self.dice.pick(&FIELDS[..7])
            };
            if pname != gl::TEXTURE_IMMUTABLE_FORMAT || !request.site.proxy {
                self.call(image_query(&request.command(), pname));
            }
        }
    }

    pub(super) fn create(&mut self, site: Site, format: u32) -> Object {
        let name = match site.kind() {
            _ if site.proxy => 0,
            ObjectKind::Texture if site.is_named() => {
                self.declare(CreateTextures { target: site.target, n: 1 }, 1)
            }
            _ if site.is_named() => self.declare(CreateRenderbuffers { n: 1 }, 1),
            kind => self.declare(generate(kind, 1), 1),
        };
        if !site.proxy && !site.is_named() {
            self.call(bind(site.target, name));
        }
        Object { name, request: self.valid_request(site, name, format) }
    }

    pub(super) fn new_image(&mut self) {
        let (site, format) = (self.dice.pick(&self.terrain.sites), self.format());
        let object = self.create(site, format);
        self.objects.push(object);
        if !self.dice.one_in(8) {
            self.try_request(object.request);
        }
    }

    pub(super) fn try_request(&mut self, valid: Request) {
        let mut request = valid;
        for _ in 0..self.dice.pick(&[0, 0, 0, 1, 1, 1, 1, 2]) {
            self.spoil(&mut request);
        }
        self.store(request);
        self.read_errors();
        let fields = self.dice.below(5);
        self.read_back(&valid, fields);
    }

    pub(super) fn respecify(&mut self) {
        let old = self.object();
        let same_object = |site: &&Site| {
            (site.target, site.proxy) == (old.request.site.target, old.request.site.proxy)
        };
        let sites: Vec<_> = self.terrain.sites.iter().filter(same_object).copied().collect();
        let site = if self.dice.one_in(4) { self.dice.pick(&sites) } else { old.request.site };
        let format = self.format();
        let (kept, new) = (
            Request { site, subject: site.subject(old.name), ..old.request },
            self.valid_request(site, old.name, format),
        );
        let request = match self.dice.below(6) {
            0 => Request { samples: new.samples.min(kept.samples), ..kept },
            1 => Request { fixed: kept.fixed ^ 1, ..kept },
            2 => Request { depth: new.depth, ..kept },
            _ => new,
        };
        let object = Object { request, ..old };
        self.reach(&object);
        self.try_request(request);
        self.objects.push(object);
    }

    pub(super) fn inspect(&mut self) {
        let object = self.object();
        self.reach(&object);
        self.read_back(&object.request, 3);
    }
}
