//! Querying which image is at a point of a framebuffer object.

use gloracle_spec::{Codes, Feature, gl, rules::*};

use super::attach::{point_checks, points};
use super::completeness::part;
use crate::Command::{self, *};
use crate::Outside;
use crate::calls::family::{Expected, Family, Judge};
use crate::calls::targets;
use crate::checks::{ANY_ERROR, Checks};
use crate::context::State;
use crate::knowledge::{No, Span, Yes};
use crate::outside::forget;
use crate::state::{Attached, Attachment, Point, Which};

pub(crate) struct AttachmentQueries;

const SAMPLES: u32 = gl::FRAMEBUFFER_ATTACHMENT_TEXTURE_SAMPLES_EXT;

struct Query {
    which: Which,
    attachment: u32,
    pname: u32,
}

impl Query {
    fn of(command: &Command) -> Self {
        let words = command.words();
        let named = matches!(command, GetNamedFramebufferAttachmentParameteriv { .. });
        let which = if named { Which::Named(words[0]) } else { Which::Bound(words[0]) };
        Self { which, attachment: words[1], pname: words[2] }
    }

    fn point(&self) -> Option<Point> {
        if let [point, None] = points(self.attachment) { point } else { None }
    }

    fn found(&self, cx: &State) -> Option<Attachment> {
        Some(cx.framebuffers.get(self.which)?.get(self.point()?))
    }
}

impl Family for AttachmentQueries {
    fn checks(&self, cx: &State, command: &Command) -> Checks {
        checks(cx, &Query::of(command))
    }

    fn expected(&self, cx: &State, command: &Command) -> Expected {
        let query = Query::of(command);
        let value = match query.found(cx)? {
            Attachment::Empty => Span::ZERO,
            Attachment::Image(attached) => value(cx, query.point()?, attached, query.pname)?,
            Attachment::Unknown => return None,
        };
        Some((value.into(), ATTACHMENT_STATE))
    }

    fn learn(&self, cx: &mut State, value: i32, agrees: bool, judge: &mut Judge<'_>) {
        let query = Query::of(&judge.call.command);
        match (query.which, query.found(cx)) {
            (Which::Bound(_), _) if !agrees => forget(cx, Outside::BoundAttachments),
            (Which::Named(name), _) if !agrees => {
                forget(cx, Outside::Object(crate::ObjectKind::Framebuffer, name));
            }
            (_, Some(Attachment::Image(queried))) if query.pname == SAMPLES => {
                let images = cx.framebuffers.get_mut(query.which).map(|it| it.images.values_mut());
                for attached in images.into_iter().flatten().filter(|it| **it == queried) {
                    attached.implicit_samples = Span::exactly(value);
                }
            }
            _ => {}
        }
    }
}

/// Only what says which image is attached is judged, and only at one point of a framebuffer object.
fn checks(cx: &State, query: &Query) -> Checks {
    if let Which::Named(_) = query.which
        && targets::which_checks(cx, query.which).passed() == No
    {
        return targets::which_checks(cx, query.which).unless(false, Codes::INVALID_ENUM);
    }
    let is_texture = matches!(query.found(cx), Some(Attachment::Image(attached))
        if cx.objects.get(attached.slot).target != gl::RENDERBUFFER);
    let has = |feature| cx.rules.has(feature) == Yes;
    let known_name = match query.pname {
        gl::FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE | gl::FRAMEBUFFER_ATTACHMENT_OBJECT_NAME => true,
        gl::FRAMEBUFFER_ATTACHMENT_TEXTURE_LEVEL
        | gl::FRAMEBUFFER_ATTACHMENT_TEXTURE_LAYER
        | gl::FRAMEBUFFER_ATTACHMENT_TEXTURE_CUBE_MAP_FACE => is_texture,
        gl::FRAMEBUFFER_ATTACHMENT_LAYERED => is_texture && has(Feature::LayeredAttachments),
        pname => pname == SAMPLES && is_texture && has(Feature::RenderToTexture),
    };
    let followed = known_name
        && query.point().is_some()
        && point_checks(cx, query.which, query.attachment).passed() == Yes;
    let may_ask = has(Feature::EmptyAttachmentQuery)
        || is_texture
        || query.pname == gl::FRAMEBUFFER_ATTACHMENT_OBJECT_NAME;
    Checks::new().unless(followed, ANY_ERROR).unless(may_ask, Codes::INVALID_OPERATION)
}

fn value(cx: &State, point: Point, attached: Attached, pname: u32) -> Option<Span> {
    let object = Some(cx.objects.get(attached.slot)).filter(|object| !object.deleted)?;
    let is_cube = object.target == gl::TEXTURE_CUBE_MAP;
    Some(Span::exactly(match pname {
        gl::FRAMEBUFFER_ATTACHMENT_OBJECT_NAME => object.name as i32,
        gl::FRAMEBUFFER_ATTACHMENT_TEXTURE_LEVEL => attached.level,
        gl::FRAMEBUFFER_ATTACHMENT_LAYERED => attached.layered.into(),
        gl::FRAMEBUFFER_ATTACHMENT_TEXTURE_LAYER if !is_cube => attached.layer,
        gl::FRAMEBUFFER_ATTACHMENT_TEXTURE_CUBE_MAP_FACE if !is_cube => 0,
        gl::FRAMEBUFFER_ATTACHMENT_TEXTURE_CUBE_MAP_FACE if !attached.layered => {
            attached.layer.wrapping_add(gl::TEXTURE_CUBE_MAP_POSITIVE_X as i32)
        }
        gl::FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE if object.target == gl::RENDERBUFFER => {
            gl::RENDERBUFFER as i32
        }
        gl::FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE => gl::TEXTURE as i32,
        SAMPLES if cx.objects.target(attached.slot).is_none() => {
            return Some(part(cx, point, attached).image.samples);
        }
        _ => return None,
    }))
}
