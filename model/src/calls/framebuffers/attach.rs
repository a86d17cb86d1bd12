//! Attaching images to a framebuffer.

use gloracle_spec::{Codes, Feature, Format, Limit, gl, rules::*};

use super::completeness::within_implicit_limit;
use crate::Command::{self, *};
use crate::calls::family::Family;
use crate::calls::storage::LEAST_3D_SIZE;
use crate::calls::{ordinary, targets};
use crate::checks::Checks;
use crate::context::State;
use crate::knowledge::{Maybe, Span, Truth, Yes};
use crate::state::{Attached, Attachment, Name, Point, Which};
use crate::{ObjectKind, Reply};

pub(crate) struct Attaching;

impl Family for Attaching {
    fn checks(&self, cx: &State, command: &Command) -> Checks {
        Request::of(command).map_or_else(Checks::new, |request| checks(cx, &request))
    }

    fn apply(&self, cx: &mut State, command: &Command, sure: bool, _: &Reply) {
        if let Some(request) = Request::of(command) {
            apply(cx, &request, sure);
        }
    }
}

/// Which image of an object a call attaches.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Selection {
    Renderbuffer {
        target: u32,
    },
    /// `samples` is there for the render-to-texture call.
    Flat {
        target: u32,
        samples: Option<i32>,
    },
    Layer(i32),
    Whole,
}

/// The attaching calls in one shape.
struct Request {
    which: Which,
    attachment: u32,
    name: u32,
    level: i32,
    selection: Selection,
}

impl Request {
    fn of(command: &Command) -> Option<Self> {
        use {Selection::*, Which::*};
        let (which, attachment, name, level, selection) = match *command {
            FramebufferRenderbuffer { target, attachment, renderbuffertarget, renderbuffer } => (
                Bound(target),
                attachment,
                renderbuffer,
                0,
                Renderbuffer { target: renderbuffertarget },
            ),
            NamedFramebufferRenderbuffer {
                framebuffer,
                attachment,
                renderbuffertarget: target,
                renderbuffer,
            } => (Named(framebuffer), attachment, renderbuffer, 0, Renderbuffer { target }),
            FramebufferTexture2D { target, attachment, textarget, texture, level } => (
                Bound(target),
                attachment,
                texture,
                level,
                Flat { target: textarget, samples: None },
            ),
            FramebufferTexture2DMultisampleEXT {
                target,
                attachment,
                textarget,
                texture,
                level,
                samples,
            } => {
                let selection = Flat { target: textarget, samples: Some(samples) };
                (Bound(target), attachment, texture, level, selection)
            }
            FramebufferTextureLayer { target, attachment, texture, level, layer } => {
                (Bound(target), attachment, texture, level, Layer(layer))
            }
            NamedFramebufferTextureLayer { framebuffer, attachment, texture, level, layer } => {
                (Named(framebuffer), attachment, texture, level, Layer(layer))
            }
            FramebufferTexture { target, attachment, texture, level } => {
                (Bound(target), attachment, texture, level, Whole)
            }
            NamedFramebufferTexture { framebuffer, attachment, texture, level } => {
                (Named(framebuffer), attachment, texture, level, Whole)
            }
            _ => return None,
        };
        Some(Self { which, attachment, name, level, selection })
    }

    fn meaning(&self, cx: &State) -> Name {
        let kind = match self.selection {
            Selection::Renderbuffer { .. } => ObjectKind::Renderbuffer,
            _ => ObjectKind::Texture,
        };
        cx.objects.name(kind, self.name)
    }
}

pub(super) fn points(attachment: u32) -> [Option<Point>; 2] {
    match attachment {
        gl::DEPTH_ATTACHMENT => [Some(Point::Depth), None],
        gl::STENCIL_ATTACHMENT => [Some(Point::Stencil), None],
        gl::DEPTH_STENCIL_ATTACHMENT => [Some(Point::Depth), Some(Point::Stencil)],
        _ => [Point::of_color(attachment), None],
    }
}

pub(super) fn point_checks(cx: &State, which: Which, attachment: u32) -> Checks {
    targets::which_checks(cx, which)
        .require(ATTACH_FB_BOUND, targets::is_framebuffer_object(cx, which))
        .require(ATTACH_POINT, points(attachment)[0].is_some())
        .require(ATTACH_COLOR_LIMIT, within_color_limit(cx, attachment))
}

pub(super) fn within_color_limit(cx: &State, attachment: u32) -> Truth {
    let Some(Point::Color(index)) = Point::of_color(attachment) else { return Yes };
    cx.limits.get(Limit::MaxColorAttachments).admits(index as i32 + 1)
}

fn checks(cx: &State, request: &Request) -> Checks {
    let mut checks = point_checks(cx, request.which, request.attachment);
    if let Selection::Flat { target, samples: Some(samples) } = request.selection {
        checks = implicit_checks(cx, request, target, samples, checks);
    }
    let detaches = request.name == 0;
    match request.selection {
        // With zero the renderbuffer target is "ignored", and yet later editions list its error.
        Selection::Renderbuffer { target } => checks
            .require(ATTACH_RB_TARGET, Maybe.and(detaches).or(target == gl::RENDERBUFFER))
            .require(ATTACH_RB_EXISTS, request.meaning(cx).is_object().or(detaches)),
        Selection::Flat { target, .. } if detaches => {
            checks.unless(is_2d_target(cx, target) == Yes, Codes::INVALID_ENUM)
        }
        _ if detaches => checks,
        _ => texture_checks(cx, request, checks),
    }
}

fn implicit_checks(
    cx: &State,
    request: &Request,
    target: u32,
    samples: i32,
    checks: Checks,
) -> Checks {
    let is_flat = target == gl::TEXTURE_2D || targets::is_cube_face(target);
    let image = request.meaning(cx).slot().map(|slot| ordinary::image_at(cx, slot, request.level));
    let format = image.and_then(|image| image.format).and_then(Format::of);
    let supported = within_implicit_limit(cx, format, samples).or(request.name == 0);
    checks
        .require(
            IMPLICIT_SAMPLES_MAX,
            cx.limits.get(Limit::MaxSamples).admits(samples).and(samples >= 0),
        )
        .require(IMPLICIT_ATTACH_POINT, request.attachment == gl::COLOR_ATTACHMENT0)
        .require(IMPLICIT_ATTACH_TARGET, Maybe.and(request.name == 0).or(is_flat))
        .require(IMPLICIT_ATTACH_SAMPLES, supported)
        // Drivers older than the extension's revision 6 may refuse the other two targets.
        .unless(request.which == Which::Bound(gl::FRAMEBUFFER), Codes::INVALID_ENUM)
}

fn is_2d_target(cx: &State, textarget: u32) -> Truth {
    match textarget {
        gl::TEXTURE_2D | gl::TEXTURE_2D_MULTISAMPLE | gl::TEXTURE_RECTANGLE => {
            targets::is_bindable(cx, textarget)
        }
        _ => cx.rules.vendor_meaning(textarget).or(targets::is_cube_face(textarget)),
    }
}

fn texture_checks(cx: &State, request: &Request, checks: Checks) -> Checks {
    let (name, level) = (request.meaning(cx), request.level);
    let own_target = name.slot().map(|slot| cx.objects.get(slot).target);
    let fits = |test: &dyn Fn(u32) -> Truth| {
        own_target.map_or(Truth::at_least(name != Name::Unsure), test)
    };
    let checks = match request.selection {
        Selection::Flat { target, .. } => {
            let wanted = if targets::is_cube_face(target) { gl::TEXTURE_CUBE_MAP } else { target };
            checks
                .require(ATTACH_TEX_EXISTS, name.is_object())
                .require(ATTACH_TEX_TARGET_KNOWN, is_2d_target(cx, target))
                .require(ATTACH_TEX_TARGET, fits(&|own| (own == wanted).into()))
        }
        Selection::Layer(layer) => layer_checks(cx, own_target, layer, checks)
            .require(
                ATTACH_TEX_TARGET,
                fits(&|own| has_layers(own).or(Maybe.and(own == gl::TEXTURE_CUBE_MAP))),
            )
            .require(ATTACH_TEX_EXISTS, name.is_object())
            .require(ATTACH_WHOLE_TEX_EXISTS, name.is_object()),
        _ => checks
            .require(ATTACH_WHOLE_TEX_EXISTS, name.is_object())
            .require(ATTACH_TEX_TARGET, fits(&|own| (own != gl::TEXTURE_BUFFER).into())),
    };
    let level_is_judged = |slot| {
        cx.objects.target(slot).is_some() || ordinary::image_at(cx, slot, level).has_area() == Yes
    };
    checks
        .require(LEVEL_NOT_NEGATIVE, level >= 0)
        .require(ATTACH_LEVEL, level <= 0 || own_target != Some(gl::TEXTURE_2D_MULTISAMPLE))
        .require(
            ATTACH_ARRAY_LEVEL,
            level <= 0 || own_target != Some(gl::TEXTURE_2D_MULTISAMPLE_ARRAY),
        )
        .unless(level == 0 || name.slot().is_some_and(level_is_judged), Codes::INVALID_VALUE)
}

fn layer_checks(cx: &State, own_target: Option<u32>, layer: i32, checks: Checks) -> Checks {
    let in_range = cx.limits.get(Limit::MaxArrayTextureLayers).admits(layer.saturating_add(1));
    let is_array = own_target == Some(gl::TEXTURE_2D_MULTISAMPLE_ARRAY);
    let is_plain = own_target == Some(gl::TEXTURE_2D_ARRAY) && (0..LEAST_3D_SIZE).contains(&layer);
    checks
        .require(ATTACH_LAYER_NOT_NEGATIVE, layer >= 0)
        .require(ATTACH_LAYER_WITHIN_LIMIT, in_range.or(Maybe.and(!is_array)))
        .unless(
            layer < LEAST_3D_SIZE || cx.rules.has(Feature::LayerLimit) == Yes,
            Codes::INVALID_VALUE,
        )
        .unless(is_array || is_plain || layer == 0, Codes::INVALID_VALUE)
}

fn has_layers(target: u32) -> Truth {
    matches!(
        target,
        gl::TEXTURE_3D
            | gl::TEXTURE_1D_ARRAY
            | gl::TEXTURE_2D_ARRAY
            | gl::TEXTURE_CUBE_MAP_ARRAY
            | gl::TEXTURE_2D_MULTISAMPLE_ARRAY
    )
    .into()
}

fn attachment(cx: &State, request: &Request) -> Attachment {
    let slot = match request.meaning(cx).slot() {
        _ if request.name == 0 => return Attachment::Empty,
        Some(slot) => slot,
        None => return Attachment::Unknown,
    };
    let own_target = cx.objects.get(slot).target;
    let first = Attached {
        slot,
        level: request.level,
        layer: 0,
        layered: false,
        implicit_samples: Span::ZERO,
    };
    Attachment::Image(match request.selection {
        Selection::Renderbuffer { .. } => first,
        Selection::Flat { target, samples } => Attached {
            layer: targets::cube_face(target).unwrap_or(0),
            implicit_samples: samples.filter(|&it| it > 0).map_or(Span::ZERO, Span::at_least),
            ..first
        },
        Selection::Layer(layer) => Attached { layer, ..first },
        Selection::Whole => Attached {
            layered: has_layers(own_target).or(own_target == gl::TEXTURE_CUBE_MAP) == Yes,
            ..first
        },
    })
}

fn apply(cx: &mut State, request: &Request, sure: bool) {
    let new = if sure { attachment(cx, request) } else { Attachment::Unknown };
    let State { objects, current, .. } = cx;
    if let Some(framebuffer) = current.framebuffers.get_mut(request.which) {
        for point in points(request.attachment).into_iter().flatten() {
            framebuffer.set(objects, point, new);
        }
    } else if current.framebuffers.name_of(request.which).is_none() {
        current.framebuffers.forget_attachments(objects);
        objects.touch();
    }
}
