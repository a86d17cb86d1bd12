//! The words that cases are written in.

use gloracle_model::{Command, Command::*, Function, ObjectKind, Returns};
use gloracle_spec::{Feature, Format, Limit, Support, gl};

use super::{Budget, Built, Skip};
use crate::profile::{TARGETS, usage_of};
use crate::script::calls::{bind, binding_of, generate, kind_of};
use crate::script::{Device, Request, SITES, Script, Site, Step, Told, image_query};

/// A name that no driver gives out by itself in the course of a run.
pub(crate) const NEVER_GENERATED: u32 = 0x00AB_CDEF;

pub(super) struct Facts<'a> {
    device: &'a Device,
    budget: Budget,
    /// By [`Function`].
    available: Vec<bool>,
}

impl<'a> Facts<'a> {
    pub(super) fn new(device: &'a Device, budget: impl Into<Budget>) -> Self {
        Self {
            device,
            budget: budget.into(),
            available: Function::ALL.iter().map(|&function| device.has(function)).collect(),
        }
    }
}

pub(super) struct Builder<'a> {
    facts: &'a Facts<'a>,
    pub(super) script: Script,
    last_names: [u32; 3],
    may_be_large: bool,
}

/// An object with the last request made on it.
#[derive(Clone, Copy)]
pub(super) struct Image {
    pub(super) name: u32,
    pub(super) request: Request,
}

impl<'a> Builder<'a> {
    pub(super) fn build(
        facts: &'a Facts<'a>,
        body: impl FnOnce(&mut Self) -> Built,
    ) -> Built<Script> {
        let mut builder =
            Self { facts, may_be_large: false, script: Script::default(), last_names: [0; 3] };
        body(&mut builder)?;
        if builder.script.steps.iter().any(|step| !builder.has(step.command.function())) {
            return Err(Skip::Unavailable);
        }
        if builder.script.steps.last().is_none_or(|last| last.command != GetError) {
            builder.call(GetError);
        }
        let Budget { usual, large, beyond_large } = facts.budget;
        let (budget, skip) =
            if builder.may_be_large { (large, beyond_large) } else { (usual, Skip::OverBudget) };
        let fits = builder.script.bytes(facts.device, budget) <= budget;
        if fits { Ok(builder.script) } else { Err(skip) }
    }

    pub(super) fn allow_large_images(&mut self) {
        self.may_be_large = true;
    }

    pub(super) fn has(&self, function: Function) -> bool {
        self.facts.available[function as usize]
    }

    pub(super) fn offers(&self, feature: Feature) -> bool {
        self.facts.device.context(Told::Everything).dialect().offers(feature)
    }

    pub(super) fn dialect(&self) -> gloracle_spec::Dialect {
        self.facts.device.context(Told::Everything).dialect()
    }

    pub(super) fn support(&self, target: u32, format: Format) -> Support {
        format.support(self.facts.device.context(Told::Everything).dialect(), usage_of(target))
    }

    pub(super) fn limit(&self, limit: Limit) -> Built<i32> {
        let dialect = self.facts.device.context(Told::Everything).dialect();
        limit.minimum(dialect).ok_or(Skip::Unavailable)?;
        self.facts.device.profile.limits.get(&limit).copied().ok_or(Skip::UnknownLimit)
    }

    pub(super) fn has_limit(&self, limit: Limit) -> Built {
        self.limit(limit)
            .map(drop)
            .or_else(|why| if why == Skip::UnknownLimit { Ok(()) } else { Err(why) })
    }

    /// One above the limit on a site's width and height.
    pub(super) fn too_large(&self, site: Site) -> Built<i32> {
        let limit = if site.target == gl::RENDERBUFFER {
            Limit::MaxRenderbufferSize
        } else {
            Limit::MaxTextureSize
        };
        self.limit(limit)?.checked_add(1).ok_or(Skip::Unsupported)
    }

    pub(super) fn sample_list(&self, target: u32, format: Format) -> Built<&'a [i32]> {
        self.facts
            .device
            .profile
            .sample_counts
            .get(&(target, format))
            .map(Vec::as_slice)
            .ok_or(Skip::UnknownLimit)
    }

    /// The format's own limit on samples.
    pub(super) fn max_samples(&self, target: u32, format: u32) -> Built<i32> {
        let known = self.facts.device.context(Told::Everything).max_samples(target, format);
        known
            .filter(|range| range.start() == range.end())
            .map(|range| *range.start())
            .ok_or(Skip::UnknownLimit)
    }

    /// The most samples that are sure to be accepted.
    pub(super) fn sure_samples(&self, target: u32, format: u32) -> i32 {
        let known = self.facts.device.context(Told::Everything).max_samples(target, format);
        known.map_or(0, |range| *range.start())
    }

    /// That, or one.
    pub(super) fn good_samples(&self, target: u32, format: u32) -> i32 {
        self.sure_samples(target, format).max(1)
    }

    pub(super) fn call(&mut self, command: Command) {
        self.script.steps.push(command.into());
    }

    /// Makes a call and reads its error. The second read shows that the first cleared the flag.
    pub(super) fn check(&mut self, command: Command) {
        self.settle();
        self.call(command);
        self.call(GetError);
        self.call(GetError);
    }

    /// Reads the error of the calls so far, which should have none.
    pub(super) fn settle(&mut self) {
        if self.script.steps.last().is_some_and(|last| last.command != GetError) {
            self.call(GetError);
        }
    }

    /// Makes a `glGen*` or `glCreate*` call for `count` names, and returns the first.
    pub(super) fn names(&mut self, command: Command, count: u32) -> u32 {
        let Returns::NewNames(kind) = command.function().returns() else { return 0 };
        let first = self.last_names[kind as usize] + 1;
        self.last_names[kind as usize] += count;
        self.script.steps.push(Step { command, declares: (first..first + count).collect() });
        first
    }

    pub(super) fn generate(&mut self, kind: ObjectKind) -> u32 {
        self.names(generate(kind, 1), 1)
    }

    pub(super) fn bound_object(&mut self, target: u32) -> u32 {
        let name = self.generate(kind_of(target));
        self.call(bind(target, name));
        name
    }

    /// A new object for the site, with no storage yet, and a small valid request for it.
    pub(super) fn object(&mut self, site: Site) -> Built<Image> {
        if !self.has(site.function) || (site.proxy && !self.has(Function::TexImage2DMultisample)) {
            return Err(Skip::Unavailable);
        }
        let name = match site.kind() {
            _ if site.proxy => 0,
            _ if !site.is_named() => self.bound_object(site.target),
            ObjectKind::Texture => self.names(CreateTextures { target: site.target, n: 1 }, 1),
            _ => self.names(CreateRenderbuffers { n: 1 }, 1),
        };
        let samples = self.good_samples(site.target, gl::RGBA8);
        let (subject, format) = (site.subject(name), gl::RGBA8);
        Ok(Image {
            name,
            request: Request {
                site,
                subject,
                samples,
                format,
                width: 7,
                height: 5,
                depth: 3,
                fixed: 1,
            },
        })
    }

    /// [`Builder::object`], which unless that would make it immutable already has an image that
    /// differs from the request in every way.
    pub(super) fn used_object(&mut self, site: Site) -> Built<Image> {
        let image = self.object(site)?;
        if !site.is_immutable() {
            // The plainest function makes it, so that a fault in another shows only where it is tried.
            let same_object = |it: &Site| {
                (it.target, it.proxy, it.is_named()) == (site.target, site.proxy, site.is_named())
            };
            let plainest = SITES.into_iter().find(same_object).unwrap_or(site);
            let earlier = Request {
                site: plainest,
                width: 2,
                height: 9,
                depth: 4,
                fixed: 0,
                ..image.request
            };
            self.check(self.with_format(earlier, gl::DEPTH_COMPONENT16).command());
        }
        Ok(image)
    }

    pub(super) fn with_format(&self, request: Request, format: u32) -> Request {
        Request { format, samples: self.good_samples(request.site.target, format), ..request }
    }

    /// The plainest call that the rulebook has for storage on a target.
    pub(super) fn site(&self, target: u32) -> Built<Site> {
        let usable = |site: &Site| site.target == target && !site.proxy && self.has(site.function);
        SITES.into_iter().find(usable).ok_or(Skip::Unavailable)
    }

    /// A bound object with storage, as `change` makes of the usual request.
    pub(super) fn image(
        &mut self,
        target: u32,
        format: u32,
        change: impl FnOnce(&mut Request),
    ) -> Built<Image> {
        let mut image = self.object(self.site(target)?)?;
        image.request = self.with_format(image.request, format);
        change(&mut image.request);
        self.call(image.request.command());
        self.call(GetError);
        // Whether a framebuffer is complete depends on how the count was rounded.
        self.call(image_query(&image.request.command(), gl::TEXTURE_SAMPLES));
        Ok(image)
    }

    /// Reads all that a storage call sets.
    pub(super) fn read(&mut self, request: &Request) {
        let site = request.site;
        let texture = site.target != gl::RENDERBUFFER;
        let fields = [
            (gl::TEXTURE_WIDTH, true),
            (gl::TEXTURE_HEIGHT, true),
            (gl::TEXTURE_DEPTH, texture),
            (gl::TEXTURE_INTERNAL_FORMAT, true),
            (gl::TEXTURE_SAMPLES, true),
            (gl::TEXTURE_FIXED_SAMPLE_LOCATIONS, texture),
            (
                gl::TEXTURE_IMMUTABLE_FORMAT,
                texture && !site.proxy && self.offers(Feature::TexStorage),
            ),
        ];
        for (pname, _) in fields.into_iter().filter(|&(_, has)| has) {
            self.call(image_query(&request.command(), pname));
        }
    }

    /// Reads the sizes of the components and, for a texture, their types.
    pub(super) fn read_components(&mut self, request: &Request) {
        let sizes = (gl::TEXTURE_RED_SIZE..=gl::TEXTURE_ALPHA_SIZE)
            .chain([gl::TEXTURE_DEPTH_SIZE, gl::TEXTURE_STENCIL_SIZE]);
        let types = [gl::TEXTURE_RED_TYPE, gl::TEXTURE_ALPHA_TYPE, gl::TEXTURE_DEPTH_TYPE];
        for pname in
            sizes.chain(types.into_iter().filter(|_| request.site.target != gl::RENDERBUFFER))
        {
            self.call(image_query(&request.command(), pname));
        }
    }

    /// Gives every target and proxy, but the one that `site` would use, an image to be left alone.
    pub(super) fn bystanders(&mut self, site: Site) -> Built<Vec<Request>> {
        let mut requests = Vec::new();
        for target in TARGETS {
            if self.site(target).is_ok() && (target != site.target || site.proxy || site.is_named())
            {
                requests.push(
                    self.image(target, gl::RG8, |it| (it.width, it.height, it.depth) = (11, 6, 2))?
                        .request,
                );
            }
        }
        for proxy in SITES.into_iter().filter(|it| it.name.starts_with("proxy_image")) {
            if !(site.proxy && site.target == proxy.target)
                && let Ok(image) = self.object(proxy)
            {
                requests.push(Request { width: 13, ..image.request });
                self.call(Request { width: 13, ..image.request }.command());
            }
        }
        Ok(requests)
    }

    /// Reads enough of each bystander to show if it was touched.
    pub(super) fn glance(&mut self, bystanders: &[Request]) {
        for request in bystanders {
            self.call(image_query(&request.command(), gl::TEXTURE_WIDTH));
            self.call(image_query(&request.command(), gl::TEXTURE_SAMPLES));
        }
    }

    /// Makes `call` among bystanders, then reads `image`, the bystanders and the binding.
    pub(super) fn try_out(&mut self, image: &Image, call: &Request, bystanders: &[Request]) {
        self.check(call.command());
        self.read(&image.request);
        self.glance(bystanders);
        self.call(GetIntegerv { pname: binding_of(image.request.site.target) });
    }

    /// Attaches an image, or an array's layer 1, to the framebuffer bound to `target`.
    pub(super) fn attach(&mut self, target: u32, attachment: u32, image: &Image) {
        let name = image.name;
        self.call(match image.request.site.target {
            renderbuffertarget @ gl::RENDERBUFFER => FramebufferRenderbuffer {
                target,
                attachment,
                renderbuffertarget,
                renderbuffer: name,
            },
            textarget @ gl::TEXTURE_2D_MULTISAMPLE => {
                FramebufferTexture2D { target, attachment, textarget, texture: name, level: 0 }
            }
            _ => FramebufferTextureLayer { target, attachment, texture: name, level: 0, layer: 1 },
        });
    }

    pub(super) fn status(&mut self, target: u32) {
        self.settle();
        self.call(CheckFramebufferStatus { target });
    }
}
