//! Attaching images to a framebuffer, and querying what is attached.

use gloracle_spec::{Codes, Feature, Limit, gl, rules::*};

use crate::Command::{self, *};
use crate::calls::family::{Expected, Family, Judge};
use crate::calls::storage::LEAST_3D_SIZE;
use crate::calls::{ordinary, targets};
use crate::checks::{ANY_ERROR, Checks};
use crate::context::State;
use crate::knowledge::{Maybe, Truth, Values, Yes};
use crate::outside::forget;
use crate::state::{Attached, Attachment, Name, Point};
use crate::{ObjectKind, Outside, Reply};

pub(crate) struct Attaching;

impl Family for Attaching {
    fn checks(&self, cx: &State, command: &Command) -> Checks {
        checks(cx, command)
    }

    fn apply(&self, cx: &mut State, command: &Command, sure: bool, _: &Reply) {
        apply(cx, command, sure);
    }
}

pub(crate) struct AttachmentQueries;

impl Family for AttachmentQueries {
    fn checks(&self, cx: &State, command: &Command) -> Checks {
        let words = command.words();
        query_checks(cx, words[0], words[1], words[2])
    }

    fn expected(&self, cx: &State, command: &Command) -> Expected {
        let words = command.words();
        expected(cx, words[0], words[1], words[2])
    }

    fn learn(&self, cx: &mut State, _: i32, agrees: bool, _: &mut Judge<'_>) {
        if !agrees {
            forget(cx, Outside::BoundAttachments);
        }
    }
}

/// The two arguments that every attaching call has, and the object that it attaches.
struct Request {
    target: u32,
    attachment: u32,
    name: u32,
    meaning: Name,
}

impl Request {
    fn of(cx: &State, command: &Command) -> Option<Self> {
        let (target, attachment, kind, name) = match *command {
            FramebufferRenderbuffer { target, attachment, renderbuffer, .. } => {
                (target, attachment, ObjectKind::Renderbuffer, renderbuffer)
            }
            FramebufferTexture2D { target, attachment, texture, .. }
            | FramebufferTextureLayer { target, attachment, texture, .. }
            | FramebufferTexture { target, attachment, texture, .. } => {
                (target, attachment, ObjectKind::Texture, texture)
            }
            _ => return None,
        };
        Some(Self { target, attachment, name, meaning: cx.objects.name(kind, name) })
    }
}

fn points(attachment: u32) -> [Option<Point>; 2] {
    match attachment {
        gl::COLOR_ATTACHMENT0..=gl::COLOR_ATTACHMENT31 => {
            [Some(Point::Color(attachment - gl::COLOR_ATTACHMENT0)), None]
        }
        gl::DEPTH_ATTACHMENT => [Some(Point::Depth), None],
        gl::STENCIL_ATTACHMENT => [Some(Point::Stencil), None],
        gl::DEPTH_STENCIL_ATTACHMENT => [Some(Point::Depth), Some(Point::Stencil)],
        _ => [None, None],
    }
}

fn point_checks(cx: &State, target: u32, attachment: u32) -> Checks {
    let colors_needed =
        if let [Some(Point::Color(index)), _] = points(attachment) { index as i32 + 1 } else { 0 };
    let checks = targets::framebuffer_checks(target);
    // A bad target has no binding, though a driver may take it for either.
    let object_bound =
        |target| Truth::from(cx.framebuffers.bound_name(target).map(|name| name != 0));
    let both_bound = object_bound(gl::DRAW_FRAMEBUFFER).and(object_bound(gl::READ_FRAMEBUFFER));
    checks
        .require(
            ATTACH_FB_BOUND,
            if checks.passed() == Yes { object_bound(target) } else { both_bound.or(Maybe) },
        )
        .require(ATTACH_POINT, points(attachment)[0].is_some())
        .require(
            ATTACH_COLOR_LIMIT,
            cx.limits.get(Limit::MaxColorAttachments).admits(colors_needed),
        )
}

fn checks(cx: &State, command: &Command) -> Checks {
    let Some(request) = Request::of(cx, command) else { return Checks::new() };
    let checks = point_checks(cx, request.target, request.attachment);
    match *command {
        // With zero the renderbuffer target is "ignored", and yet later editions list its error.
        FramebufferRenderbuffer { renderbuffertarget, renderbuffer, .. } => checks
            .require(
                ATTACH_RB_TARGET,
                Maybe.and(renderbuffer == 0).or(renderbuffertarget == gl::RENDERBUFFER),
            )
            .require(ATTACH_RB_EXISTS, request.meaning.is_object().or(renderbuffer == 0)),
        FramebufferTexture2D { textarget, texture: 0, .. } => {
            checks.unless(is_2d_target(cx, textarget) == Yes, Codes::INVALID_ENUM)
        }
        _ if request.name == 0 => checks,
        _ => texture_checks(cx, command, request.meaning, checks),
    }
}

fn is_2d_target(cx: &State, textarget: u32) -> Truth {
    match textarget {
        gl::TEXTURE_2D | gl::TEXTURE_2D_MULTISAMPLE | gl::TEXTURE_RECTANGLE => {
            targets::is_bindable(cx, textarget)
        }
        _ => cx.rules.vendor_meaning(textarget).or(targets::is_cube_face(textarget)),
    }
}

fn texture_checks(cx: &State, command: &Command, name: Name, checks: Checks) -> Checks {
    let own_target = name.slot().map(|slot| cx.objects.get(slot).target);
    let fits = |test: &dyn Fn(u32) -> Truth| {
        own_target.map_or(Truth::at_least(name != Name::Unsure), test)
    };
    let (checks, level) = match *command {
        FramebufferTexture2D { textarget, level, .. } => {
            let wanted =
                if targets::is_cube_face(textarget) { gl::TEXTURE_CUBE_MAP } else { textarget };
            let checks = checks
                .require(ATTACH_TEX_EXISTS, name.is_object())
                .require(ATTACH_TEX_TARGET_KNOWN, is_2d_target(cx, textarget))
                .require(ATTACH_TEX_TARGET, fits(&|own| (own == wanted).into()));
            (checks, level)
        }
        FramebufferTextureLayer { level, layer, .. } => {
            let in_range =
                cx.limits.get(Limit::MaxArrayTextureLayers).admits(layer.saturating_add(1));
            let is_array = own_target == Some(gl::TEXTURE_2D_MULTISAMPLE_ARRAY);
            let checks = checks
                .require(
                    ATTACH_TEX_TARGET,
                    fits(&|own| has_layers(own).or(Maybe.and(own == gl::TEXTURE_CUBE_MAP))),
                )
                .require(ATTACH_TEX_EXISTS, name.is_object())
                .require(ATTACH_WHOLE_TEX_EXISTS, name.is_object())
                .require(ATTACH_LAYER_NOT_NEGATIVE, layer >= 0)
                .require(ATTACH_LAYER_WITHIN_LIMIT, in_range.or(Maybe.and(!is_array)))
                .unless(
                    layer < LEAST_3D_SIZE || cx.rules.has(Feature::LayerLimit) == Yes,
                    Codes::INVALID_VALUE,
                )
                .unless(
                    is_array
                        || layer == 0
                        || (own_target == Some(gl::TEXTURE_2D_ARRAY)
                            && (0..LEAST_3D_SIZE).contains(&layer)),
                    Codes::INVALID_VALUE,
                );
            (checks, level)
        }
        FramebufferTexture { level, .. } => {
            let checks = checks
                .require(ATTACH_WHOLE_TEX_EXISTS, name.is_object())
                .require(ATTACH_TEX_TARGET, fits(&|own| (own != gl::TEXTURE_BUFFER).into()));
            (checks, level)
        }
        _ => (checks, 0),
    };
    let has_level = |slot| ordinary::image_at(cx, slot, level).has_area() == Yes;
    let multisampled = name.slot().and_then(|slot| cx.objects.target(slot)).is_some();
    checks
        .require(LEVEL_NOT_NEGATIVE, level >= 0)
        .require(ATTACH_LEVEL, level <= 0 || own_target != Some(gl::TEXTURE_2D_MULTISAMPLE))
        .require(
            ATTACH_ARRAY_LEVEL,
            level <= 0 || own_target != Some(gl::TEXTURE_2D_MULTISAMPLE_ARRAY),
        )
        .unless(
            level == 0 || multisampled || name.slot().is_some_and(has_level),
            Codes::INVALID_VALUE,
        )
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

fn apply(cx: &mut State, command: &Command, sure: bool) {
    let Some(request) = Request::of(cx, command) else { return };
    let new = match (request.meaning.slot(), *command) {
        _ if !sure => Attachment::Unknown,
        _ if request.name == 0 => Attachment::Empty,
        (Some(slot), FramebufferTextureLayer { level, layer, .. }) => {
            Attachment::Image(Attached { slot, level, layer, layered: false })
        }
        (Some(slot), FramebufferTexture2D { textarget, level, .. }) => {
            let layer = targets::cube_face(textarget).unwrap_or(0);
            Attachment::Image(Attached { slot, level, layer, layered: false })
        }
        (Some(slot), command) => {
            let own_target = cx.objects.get(slot).target;
            let whole = matches!(command, FramebufferTexture { .. });
            let layered =
                whole && has_layers(own_target).or(own_target == gl::TEXTURE_CUBE_MAP) == Yes;
            let level = if let FramebufferTexture { level, .. } = command { level } else { 0 };
            Attachment::Image(Attached { slot, level, layer: 0, layered })
        }
        (None, _) => Attachment::Unknown,
    };
    let State { objects, current, .. } = cx;
    if let Some(framebuffer) = current.framebuffers.bound_mut(request.target) {
        points(request.attachment)
            .into_iter()
            .flatten()
            .for_each(|point| framebuffer.set(objects, point, new));
    } else if current.framebuffers.bound_name(request.target).is_none() {
        current.framebuffers.forget_attachments(objects);
        objects.touch();
    }
}

/// Only the type and the name at one point of a framebuffer object are judged.
fn query_checks(cx: &State, target: u32, attachment: u32, pname: u32) -> Checks {
    let followed = matches!(
        pname,
        gl::FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE | gl::FRAMEBUFFER_ATTACHMENT_OBJECT_NAME
    ) && matches!(points(attachment), [Some(_), None])
        && point_checks(cx, target, attachment).passed() == Yes;
    let may_ask = cx.rules.has(Feature::EmptyAttachmentQuery) == Yes
        || pname == gl::FRAMEBUFFER_ATTACHMENT_OBJECT_NAME;
    Checks::new().unless(followed, ANY_ERROR).unless(may_ask, Codes::INVALID_OPERATION)
}

fn expected(cx: &State, target: u32, attachment: u32, pname: u32) -> Expected {
    let (kind, name) = match cx.framebuffers.bound(target)?.get(points(attachment)[0]?) {
        Attachment::Empty => (gl::NONE, 0),
        Attachment::Image(attached) => {
            let object = Some(cx.objects.get(attached.slot)).filter(|object| !object.deleted)?;
            (
                if object.target == gl::RENDERBUFFER { gl::RENDERBUFFER } else { gl::TEXTURE },
                object.name,
            )
        }
        Attachment::Unknown => return None,
    };
    let value = if pname == gl::FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE { kind } else { name };
    Some((Values::of_enums([value]), ATTACHMENT_STATE))
}
