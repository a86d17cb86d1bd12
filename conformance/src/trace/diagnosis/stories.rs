//! Why a framebuffer is incomplete, and what to change, in terms of the program's own objects.

use gloracle_model::{AttachedImage, Flaw, Kind, ObjectKind};
use gloracle_spec::{Dialect, Extension, Feature, Format, Rule, Support, Usage, gl, rules::*};

use super::Place;
use super::standings::AttachCall;
use crate::advice::{listed, remedy};
use crate::report::text::count;
use crate::trace::entries::Story;
use crate::trace::position::line_of;
use crate::trace::report::TraceReport;

/// What a rule compares.
pub(super) enum Topic {
    Sizes,
    Counts,
    Other,
}

pub(super) fn topic(rule: Rule) -> Topic {
    match rule {
        FB_SAME_SIZE | BLIT_SAME_SIZE | BLIT_SAME_RECTANGLE => Topic::Sizes,
        FB_SAME_SAMPLES | BLIT_SAME_SAMPLES => Topic::Counts,
        _ => Topic::Other,
    }
}

/// Where an image belongs whose format is of another kind than its attachment point.
pub(super) fn proper_point(image: &AttachedImage) -> Option<u32> {
    let format = Format::of(image.format?)?;
    let (fits, proper) = (
        match image.point {
            gl::DEPTH_ATTACHMENT => format.has_depth(),
            gl::STENCIL_ATTACHMENT => format.has_stencil(),
            gl::DEPTH_STENCIL_ATTACHMENT => format.has_depth() && format.has_stencil(),
            _ => !format.has_depth() && !format.has_stencil(),
        },
        match (format.has_depth(), format.has_stencil()) {
            (true, true) => gl::DEPTH_STENCIL_ATTACHMENT,
            (true, false) => gl::DEPTH_ATTACHMENT,
            (false, true) => gl::STENCIL_ATTACHMENT,
            (false, false) => gl::COLOR_ATTACHMENT0,
        },
    );
    (!fits).then_some(proper)
}

pub(super) fn spell(value: u32) -> String {
    Kind::Enum.spell(value)
}

pub(super) fn format_of(image: &AttachedImage) -> String {
    image.format.map_or("of an unknown format".into(), spell)
}

pub(super) fn cite<'a>(
    images: impl IntoIterator<Item = &'a AttachedImage>,
) -> Vec<(u64, gloracle_model::Command)> {
    let mut calls: Vec<_> = images.into_iter().filter_map(|image| image.made_by).collect();
    calls.sort_by_key(|call| call.0);
    calls.dedup();
    calls
}

/// `in line 8, ` for an image whose call is known.
pub(super) fn in_line(image: &AttachedImage) -> String {
    image.made_by.map(|(at, _)| format!("in line {}, ", line_of(at))).unwrap_or_default()
}

pub(super) struct Teller<'a> {
    pub(super) dialect: Dialect,
    pub(super) is_webgl: bool,
    report: &'a TraceReport,
}

impl<'a> Teller<'a> {
    pub(super) fn new(place: &Place<'_>, report: &'a TraceReport) -> Self {
        Self { dialect: place.dialect(), is_webgl: place.judgement.is_webgl(), report }
    }

    /// By its name, or by the variable that holds it.
    pub(super) fn object(&self, kind: ObjectKind, name: u32) -> String {
        let noun = match kind {
            ObjectKind::Framebuffer if name == 0 => return "the default framebuffer".into(),
            ObjectKind::Framebuffer => "framebuffer",
            ObjectKind::Renderbuffer => "renderbuffer",
            _ => "texture",
        };
        match self.report.script.as_ref().and_then(|script| script.variable_of(name)) {
            Some(variable) => format!("{noun} `{variable}`"),
            None => format!("{noun} {name}"),
        }
    }

    pub(super) fn name(&self, image: &AttachedImage) -> String {
        self.object(image.kind(), image.name)
    }

    pub(super) fn image(&self, image: &AttachedImage) -> String {
        format!("{} at {}", self.name(image), spell(image.point))
    }

    /// Its sample count, unless that is a stand-in for an expression.
    pub(super) fn samples(&self, image: &AttachedImage) -> String {
        match image.samples {
            _ if image.made_by.is_some_and(|it| self.report.sources.guessed(it.0).samples) => {
                "several samples".into()
            }
            Some(samples) => count(samples, "sample"),
            None => "an unknown number of samples".into(),
        }
    }

    pub(super) fn window_without_samples(&self) -> String {
        let how = if self.is_webgl {
            "pass { antialias: false } to getContext"
        } else {
            "ask for a window without samples"
        };
        format!("{how}, as the default framebuffer needs none of its own")
    }

    fn summary(&self, image: &AttachedImage) -> String {
        format!("{} ({}, {})", self.image(image), format_of(image), self.samples(image))
    }

    pub(super) fn flaw(&self, framebuffer: u32, flaw: &Flaw, attach_calls: &[AttachCall]) -> Story {
        let (because, fix) = match flaw.culprits.as_slice() {
            [image] if !flaw.is_of_whole => self.one(flaw.rule, image),
            [a, b] if !flaw.is_of_whole => self.two(flaw.rule, a, b),
            images => self.whole(flaw.rule, framebuffer, images),
        };
        let fix = fix.or_else(|| remedy(flaw.rule, self.dialect));
        let mut cited = cite(&flaw.culprits);
        // How an image was attached may be what is wrong with it.
        let is_about_attaching = |image: &&AttachedImage| {
            matches!(
                flaw.rule,
                FB_LAYERED_ALIKE | FB_IMAGE_LAYER | FB_ORDINARY_LAYER | FB_COLORS_DISTINCT
            ) || image.made_by.is_none()
                || proper_point(image).is_some()
                || (image.is_implicit && image.kind() == ObjectKind::Texture)
        };
        for image in flaw.culprits.iter().filter(is_about_attaching) {
            let is_both = |point| point == gl::DEPTH_STENCIL_ATTACHMENT;
            let is_its = |point| {
                point == image.point
                    || (is_both(point) && image.point >= gl::DEPTH_ATTACHMENT)
                    || (is_both(image.point) && point >= gl::DEPTH_ATTACHMENT)
            };
            cited.extend(attach_calls.iter().rfind(|it| is_its(it.0)).map(|it| (it.1, it.2)));
        }
        cited.sort_by_key(|call| call.0);
        Story { because: Some(because), cited, fix }
    }

    fn one(&self, rule: Rule, image: &AttachedImage) -> (String, Option<String>) {
        let (subject, name, format) = (self.image(image), self.name(image), format_of(image));
        let place = in_line(image);
        match (rule, image.size, proper_point(image)) {
            (FB_IMAGE_NOT_EMPTY, ..) if image.is_blank => (
                format!("{subject} was never given storage"),
                Some(format!("allocate {name}, while it is bound, before the framebuffer is used")),
            ),
            (FB_IMAGE_NOT_EMPTY, Some([width, height]), _) => (
                format!("{subject} is {width} × {height}"),
                Some(format!("{place}allocate {name} only once its size is known and above zero")),
            ),
            (FB_IMAGE_FORMAT, _, Some(proper)) => {
                let wanted = match image.point {
                    gl::DEPTH_ATTACHMENT => gl::DEPTH_COMPONENT24,
                    gl::STENCIL_ATTACHMENT | gl::DEPTH_STENCIL_ATTACHMENT => gl::DEPTH24_STENCIL8,
                    _ => gl::RGBA8,
                };
                let (proper, wanted) = (spell(proper), spell(wanted));
                (
                    format!("{subject} is {format}, which belongs at {proper}"),
                    Some(format!("attach it at {proper}, or {place}use a format such as {wanted}")),
                )
            }
            (FB_IMAGE_FORMAT | FB_FORMATS_REQUIRED, ..) => (
                format!("{subject} is {format}, which not every device can render to"),
                Some(self.renderable_format(image)),
            ),
            _ => (self.summary(image), None),
        }
    }

    fn renderable_format(&self, image: &AttachedImage) -> String {
        let is_color = image.format.and_then(Format::of).is_none_or(Format::is_color);
        let other = spell(if is_color { gl::RGBA8 } else { gl::DEPTH24_STENCIL8 });
        let change = format!("{}use a required format such as {other}", in_line(image));
        match self.extension_for(image) {
            Some(extension) => format!("enable {extension}, or {change}"),
            None => change,
        }
    }

    fn extension_for(&self, image: &AttachedImage) -> Option<&'static str> {
        let format = Format::of(image.format?)?;
        let accepts = |dialect| {
            matches!(
                format.support(dialect, Usage::Texture),
                Support::Required | Support::Renderable
            )
        };
        let mut all = Extension::all().filter(|_| !accepts(self.dialect));
        all.find(|&extension| accepts(self.dialect.with(extension))).map(Extension::name)
    }

    fn two(&self, rule: Rule, a: &AttachedImage, b: &AttachedImage) -> (String, Option<String>) {
        let contrast = |describe: &dyn Fn(&AttachedImage) -> String| {
            format!("{} {}, and {} {}", self.image(a), describe(a), self.image(b), describe(b))
        };
        match (rule, topic(rule)) {
            (FB_SAME_SAMPLES, _) => {
                let (model, other) = if a.samples == Some(0) { (b, a) } else { (a, b) };
                (
                    contrast(&|it| format!("has {}", self.samples(it))),
                    Some(self.align(model, other)),
                )
            }
            (FB_SAME_FIXED_LOCATIONS, _) => {
                let is_free = |it: &AttachedImage| it.fixed_locations == Some(false);
                let free = if is_free(a) { a } else { b };
                let because = contrast(&|it| match it.kind() {
                    ObjectKind::Renderbuffer => "counts as having fixed sample locations".into(),
                    _ if is_free(it) => "has fixedsamplelocations = GL_FALSE".into(),
                    _ => "has fixedsamplelocations = GL_TRUE".into(),
                });
                (because, Some(format!("{}pass fixedsamplelocations = GL_TRUE", in_line(free))))
            }
            (FB_LAYERED_ALIKE, _) if a.layered != b.layered => {
                (contrast(&|it| if it.layered { "is layered" } else { "is not" }.into()), None)
            }
            (FB_IMPLICIT_ALIKE, _) => {
                let kind = |it: &AttachedImage| match it.is_implicit {
                    true => "has its samples from a render-to-texture call".into(),
                    false => "has them from a core call".into(),
                };
                let core = if a.is_implicit { b } else { a };
                let (place, name) = (in_line(core), self.name(core));
                (
                    contrast(&kind),
                    Some(format!(
                        "{place}allocate {name} with glRenderbufferStorageMultisampleEXT"
                    )),
                )
            }
            (FB_DEPTH_STENCIL_SAME | FB_SEPARATE_UNPACKED, _) => (
                format!("{} and {} are separate images", self.image(a), self.image(b)),
                remedy(FB_DEPTH_STENCIL_SAME, self.dialect),
            ),
            (FB_COLORS_DISTINCT, _) => (
                format!("{} is at {} too", self.image(a), spell(b.point)),
                Some("give each color attachment an image of its own".into()),
            ),
            (_, Topic::Sizes) => {
                let size = |it: &AttachedImage| {
                    it.size.map_or("of another size".into(), |[w, h]| format!("{w} × {h}"))
                };
                let fix = format!(
                    "{}make {} {}, and reallocate every attachment when the size changes",
                    in_line(b),
                    self.name(b),
                    size(a)
                );
                (contrast(&|it| format!("is {}", size(it))), Some(fix))
            }
            _ => (format!("{} does not go with {}", self.summary(a), self.summary(b)), None),
        }
    }

    /// How to give `other` the sample count of `model`.
    fn align(&self, model: &AttachedImage, other: &AttachedImage) -> String {
        let (name, place) = (self.name(other), in_line(other));
        let samples = self.samples(model).replace("several", "as many");
        let is_implicit = model.is_implicit;
        match other.kind() {
            _ if other.samples != Some(0) => {
                format!("{place}ask for {samples}, or for both a count that both formats have")
            }
            ObjectKind::Renderbuffer => {
                let suffix = if is_implicit { "EXT" } else { "" };
                let named =
                    other.made_by.is_some_and(|it| it.1.function().name().contains("Named"));
                let named = if named { "Named" } else { "" };
                format!(
                    "{place}allocate {name} with gl{named}RenderbufferStorageMultisample{suffix} and {samples}"
                )
            }
            _ if is_implicit => {
                format!("attach {name} with glFramebufferTexture2DMultisampleEXT and {samples}")
            }
            _ => {
                let or_texture = match self.dialect.offers(Feature::MultisampleTextures) {
                    true => " or a GL_TEXTURE_2D_MULTISAMPLE texture",
                    false => "",
                };
                format!(
                    "attach a renderbuffer{or_texture} with {samples} at {}; put {name} in a second \
                     framebuffer, and resolve into that with glBlitFramebuffer",
                    spell(other.point)
                )
            }
        }
    }

    fn whole(
        &self,
        rule: Rule,
        framebuffer: u32,
        images: &[AttachedImage],
    ) -> (String, Option<String>) {
        let name = self.object(ObjectKind::Framebuffer, framebuffer);
        let all = listed(images.iter().map(|image| self.summary(image)), "and");
        match rule {
            FB_DRAW_READ_BUFFERS if !images.is_empty() => (
                format!("a draw buffer or the read buffer selects no image; {name} has {all}"),
                None,
            ),
            FB_HAS_ATTACHMENT | FB_DRAW_READ_BUFFERS => {
                (format!("nothing is attached to {name}"), None)
            }
            FB_STATUS => {
                let known = if images.is_empty() { "no attachment".into() } else { all };
                let fix = "record the whole program with `apitrace dump -v`, and call glGetError \
                           after each storage call";
                (format!("the trace does not show why; it shows {known}"), Some(fix.into()))
            }
            _ => (format!("{name} has {all}"), None),
        }
    }
}
