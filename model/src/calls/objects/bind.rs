//! `glActiveTexture` and `glBind*`.

use gloracle_spec::{Feature, Limit, RuleSet, gl, rules::*};

use super::names;
use crate::Command::{self, *};
use crate::calls::family::Family;
use crate::calls::{storage, targets};
use crate::checks::Checks;
use crate::context::State;
use crate::knowledge::{Maybe, No, Truth};
use crate::state::{Binding, Framebuffer, Name};
use crate::{ObjectKind, Reply};

pub(crate) struct Binds;

impl Family for Binds {
    fn checks(&self, cx: &State, command: &Command) -> Checks {
        match *command {
            ActiveTexture { texture } => unit_checks(cx, texture),
            BindTexture { target, texture } => texture_checks(cx, target, texture),
            BindRenderbuffer { target, renderbuffer } => {
                renderbuffer_checks(cx, target, renderbuffer)
            }
            BindFramebuffer { target, framebuffer } => framebuffer_checks(cx, target, framebuffer),
            _ => Checks::new(),
        }
    }

    fn learn_rules(&self, cx: &mut State, command: &Command, rules: RuleSet, held: bool) {
        // With texture coordinate sets, a unit may exist beyond the limit.
        if let ActiveTexture { texture } = *command
            && rules.contains(ACTIVE_TEXTURE_UNIT)
            && (!held || cx.rules.has(Feature::FixedFunction) == No)
        {
            let units = texture.wrapping_sub(gl::TEXTURE0).wrapping_add(1) as i32;
            cx.limits.learn(Limit::MaxCombinedTextureImageUnits, units, held);
        }
    }

    fn apply(&self, cx: &mut State, command: &Command, sure: bool, _: &Reply) {
        match *command {
            ActiveTexture { texture } => activate(cx, texture, sure),
            BindTexture { target, texture } => {
                image_object(cx, ObjectKind::Texture, target, texture, sure)
            }
            BindRenderbuffer { target, renderbuffer } => {
                image_object(cx, ObjectKind::Renderbuffer, target, renderbuffer, sure);
            }
            BindFramebuffer { target, framebuffer: name } => framebuffer(cx, target, name, sure),
            _ => {}
        }
    }
}

/// No driver is known to have more texture coordinate sets, and the enums for them end here.
const MOST_COORDINATE_SETS: i32 = 32;

fn unit_checks(cx: &State, texture: u32) -> Checks {
    let units_needed =
        texture.checked_sub(gl::TEXTURE0).and_then(|unit| i32::try_from(unit + 1).ok());
    let exists = units_needed.map_or(false.into(), |needed| {
        let coordinate_set =
            cx.rules.has(Feature::FixedFunction).and(needed <= MOST_COORDINATE_SETS);
        cx.limits
            .get(Limit::MaxCombinedTextureImageUnits)
            .admits(needed)
            .or(coordinate_set.and(Maybe))
    });
    Checks::new().require(ACTIVE_TEXTURE_UNIT, exists)
}

fn texture_checks(cx: &State, target: u32, texture: u32) -> Checks {
    let name = cx.objects.name(ObjectKind::Texture, texture);
    Checks::new()
        .require(BIND_TEX_TARGET, targets::is_bindable(cx, target))
        .require(BIND_TEX_GENERATED, name.is_generated().or(texture == 0))
        .require(BIND_TEX_SAME_TARGET, storage::has_target(cx, name, target))
}

fn renderbuffer_checks(cx: &State, target: u32, renderbuffer: u32) -> Checks {
    let name = cx.objects.name(ObjectKind::Renderbuffer, renderbuffer);
    Checks::new()
        .require(RB_TARGET, target == gl::RENDERBUFFER)
        .require(BIND_RB_GENERATED, name.is_generated().or(renderbuffer == 0))
}

fn framebuffer_checks(cx: &State, target: u32, framebuffer: u32) -> Checks {
    let generated: Truth = cx.framebuffers.name(framebuffer).is_generated();
    targets::framebuffer_checks(target).require(BIND_FB_GENERATED, generated.or(framebuffer == 0))
}

fn activate(cx: &mut State, texture: u32, sure: bool) {
    let unit = sure.then_some(texture.wrapping_sub(gl::TEXTURE0));
    cx.current.bindings.activate(&mut cx.objects, unit);
}

/// Binds a texture or a renderbuffer, and creates it if the name has no object yet.
fn image_object(cx: &mut State, kind: ObjectKind, target: u32, name: u32, sure: bool) {
    // A driver that takes a bad target for a renderbuffer has only one place to bind it.
    let target = if kind == ObjectKind::Renderbuffer { gl::RENDERBUFFER } else { target };
    let binding = match cx.objects.name(kind, name) {
        _ if name == 0 && sure => Binding::Zero,
        _ if name == 0 => Binding::Unknown,
        Name::Object(slot) if sure && cx.objects.get(slot).target == target => {
            Binding::Object(slot)
        }
        Name::Object(_) => Binding::Unknown,
        meaning if sure && (kind == ObjectKind::Renderbuffer || target != gl::RENDERBUFFER) => {
            Binding::Object(names::create(cx, kind, target, name, meaning != Name::Unsure))
        }
        _ => {
            cx.objects.set_name(kind, name, Name::Unsure);
            Binding::Unknown
        }
    };
    let bindings = &mut cx.current.bindings;
    let place = match kind {
        ObjectKind::Renderbuffer => Some(&mut bindings.renderbuffer),
        _ => bindings.texture_mut(target),
    };
    if let Some(place) = place {
        place.replace(&mut cx.objects, binding);
    }
}

fn framebuffer(cx: &mut State, target: u32, name: u32, sure: bool) {
    let framebuffers = &mut cx.current.framebuffers;
    let meaning = match framebuffers.name(name) {
        Name::Object(_) => None,
        _ if name == 0 => None,
        _ if !sure => Some(Name::Unsure),
        Name::Unsure => Some(Name::Object(Framebuffer::UNKNOWN)),
        _ => Some(Name::Object(Framebuffer::INITIAL)),
    };
    if let Some(meaning) = meaning {
        framebuffers.set_name(&mut cx.objects, name, meaning);
    }
    if target != gl::READ_FRAMEBUFFER {
        framebuffers.draw = sure.then_some(name);
    }
    if target != gl::DRAW_FRAMEBUFFER {
        framebuffers.read = sure.then_some(name);
    }
}
