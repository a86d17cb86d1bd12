//! The storage of 2D, 2D array and cube textures, as far as they are attached beside multisample
//! images and resolved into. A plain call is sure to pass; of the others, few errors are modelled.

mod call;
pub(super) mod pixels;

use gloracle_spec::{Codes, Format, Limit::*, Support, Usage, gl, rules::*};

use super::family::Family;
use crate::checks::{ANY_ERROR, Checks};
use crate::context::State;
use crate::knowledge::{Maybe, No, Span, Truth, Yes};
use crate::state::{Binding, Image, Name, Origin, Slot, Target, is_ordinary};
use crate::verdict::Call;
use crate::{Command, ObjectKind};
use call::{Levels, Request, Subject};

/// The minimum of `GL_MAX_CUBE_MAP_TEXTURE_SIZE`, a limit that the model does not follow.
const LEAST_CUBE_SIZE: i32 = 1024;
const ALL_FACES: u8 = 0b11_1111;

/// Their effect is [`allocate`].
pub(super) struct Allocations;

impl Family for Allocations {
    fn checks(&self, cx: &State, command: &Command) -> Checks {
        checks_of(cx, command)
    }
}

pub(super) fn checks_of(cx: &State, command: &Command) -> Checks {
    Request::of(command).map_or_else(Checks::new, |request| checks(cx, &request))
}

fn checks(cx: &State, request: &Request) -> Checks {
    let target = request.target(cx);
    let multisampled = target.and_then(|it| Target::of_texture(it).or(Target::of_proxy(it)));
    let reaches = match request.subject {
        Subject::Bound(_) => Checks::new().require(ORDINARY_TARGET, multisampled.is_none()),
        Subject::Named(name) => Checks::new()
            .require(TEX_NAMED_EXISTS, cx.objects.name(ObjectKind::Texture, name).is_object())
            .require(ORDINARY_NAMED_TARGET, multisampled.is_none()),
    };
    let mutable = match reached(cx, request) {
        Binding::Object(slot) => cx.objects.record(slot).immutable() == No,
        Binding::Zero | Binding::Unknown => false,
    };
    let refused = reaches.passed() == No;
    let size = request.width.max(request.height);
    let within_limits = match target {
        Some(gl::TEXTURE_CUBE_MAP) => request.width == request.height && size <= LEAST_CUBE_SIZE,
        _ => cx.limits.get(MaxTextureSize).admits(size) == Yes,
    } && cx.limits.get(MaxArrayTextureLayers).admits(request.depth) == Yes;
    let uploads = matches!(request.levels, Levels::One { .. });
    reaches
        .unless((refused || request.fits_target(cx)) && is_plain(cx, request), ANY_ERROR)
        .unless(within_limits, Codes::INVALID_VALUE)
        .unless(
            (refused || mutable) && !(uploads && cx.pixel_transfer_set),
            Codes::INVALID_OPERATION,
        )
}

fn is_plain(cx: &State, request: &Request) -> bool {
    let Some(format) = Format::of(request.format) else { return false };
    let has_texels = request.width.min(request.height).min(request.depth) > 0;
    has_texels
        && match request.levels {
            Levels::All(levels) => {
                let most = request.width.max(request.height).ilog2() as i32 + 1;
                (1..=most).contains(&levels) && is_texture_format(cx, format)
            }
            Levels::Copied { level } => level == 0 && is_texture_format(cx, format),
            Levels::One { level, border, pixels } => {
                let stored = pixels::effective_format(format, pixels).unwrap_or(format);
                (level, border) == (0, 0)
                    && (is_texture_format(cx, stored) || !stored.is_sized())
                    && pixels::suit(cx, format, pixels)
            }
        }
}

/// Whether it is a sized format that every device of the dialect has textures of.
fn is_texture_format(cx: &State, format: Format) -> bool {
    let offered = match cx.rules.support(format, Usage::Texture) {
        Support::Required => true,
        Support::Renderable => format.is_color() || format.has_depth(),
        _ => format.is_color() && format.component_type() == gl::FLOAT,
    };
    offered && format.is_sized() && !format.is_legacy()
}

/// The followed texture that the call is on; `Zero` if there is none.
fn reached(cx: &State, request: &Request) -> Binding {
    let target = request.target(cx).filter(|&target| is_ordinary(target));
    match request.subject {
        Subject::Bound(_) => target.and_then(|it| cx.bindings.texture(it)).unwrap_or(Binding::Zero),
        Subject::Named(name) => match cx.objects.name(ObjectKind::Texture, name) {
            Name::Object(slot) if target.is_some() => Binding::Object(slot),
            Name::Unsure => Binding::Unknown,
            _ => Binding::Zero,
        },
    }
}

/// The effect of the call, if it is one of this family. Returns the texture that got an image.
pub(crate) fn allocate(cx: &mut State, call: &Call, checks: &Checks) -> Option<Slot> {
    let request = Request::of(&call.command).filter(|_| checks.passed() != No)?;
    cx.objects.touch();
    cx.errors.note_request(request.bytes());
    let slot = match (reached(cx, &request), request.levels) {
        (Binding::Zero, _)
        | (_, Levels::One { level: 1.., .. } | Levels::Copied { level: 1.. }) => return None,
        (Binding::Object(slot), _) if request.fits_target(cx) => slot,
        _ => {
            cx.objects.forget_ordinary_images();
            return None;
        }
    };
    let image = image_of(cx, &request, slot, call.position);
    cx.objects.record_mut(slot).attempt(call, checks.passed(), checks.suspects(), &[image]);
    // The other faces of a cube map keep what they held.
    cx.objects.record_mut(slot).contents.zeroed &= request.face().is_none();
    cx.current.errors.note_allocation(&cx.objects, call.position, slot, request.bytes());
    Some(slot)
}

fn image_of(cx: &State, request: &Request, slot: Slot, born: u64) -> Image {
    let is_cube = cx.objects.get(slot).target == gl::TEXTURE_CUBE_MAP;
    let (format, levels, immutable) = match request.levels {
        Levels::All(levels) => (Some(request.format), levels.clamp(1, 32) as u8, Yes),
        Levels::One { pixels, .. } => (pixels::stored_format(cx, request.format, pixels), 1, No),
        Levels::Copied { .. } => {
            (Format::of(request.format).filter(|it| it.is_sized()).map(Format::value), 1, No)
        }
    };
    let mut image = Image {
        origin: Origin::Allocated,
        born,
        width: Span::exactly(request.width),
        height: Span::exactly(request.height),
        depth: Span::exactly(if is_cube { 6 } else { request.depth }),
        format,
        immutable,
        levels,
        ..Image::SINGLE_SAMPLED
    };
    if let Some(face) = request.face() {
        let alike = |old: &Image| {
            (old.width, old.height, old.format) == (image.width, image.height, image.format)
        };
        let others = |old: &Image| if alike(old) { old.other_faces } else { ALL_FACES };
        let before = cx.objects.record(slot).candidates().iter().map(others);
        image.other_faces = before.fold(0, |all, faces| all | faces) & !(1 << face);
    }
    image
}

/// All that is known of one level of a texture that is not multisampled.
pub(crate) fn image_at(cx: &State, slot: Slot, level: i32) -> Image {
    let each = cx.objects.record(slot).candidates().iter().copied();
    let base = each.reduce(Image::join).unwrap_or(Image::UNKNOWN);
    // A window system or a video decoder may give a texture its image with no GL call.
    let unseen = base.origin == Origin::Initial && cx.outside_calls;
    let known = !unseen && (0..base.levels.into()).contains(&level) && base.other_faces == 0;
    let shrunk = |size: Span| match size.known() {
        Some(size @ 1..) => Span::exactly((size >> level).max(1)),
        _ if level == 0 => size,
        _ => Span::ANY,
    };
    if !known {
        return Image::SINGLE_SAMPLED;
    }
    let (width, height) = (shrunk(base.width), shrunk(base.height));
    Image { width, height, samples: Span::ZERO, fixed_locations: Yes, ..base }
}

/// Whether the texture's base level lets an image of it be attached. It binds only a mutable one.
pub(crate) fn admits_attaching(cx: &State, slot: Slot) -> Truth {
    let object = cx.objects.get(slot);
    Maybe.or(!is_ordinary(object.target) || !object.tuned).or(cx.objects.record(slot).immutable())
}
