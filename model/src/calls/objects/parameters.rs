//! `glTexParameteri` and `glTextureParameteri`, as far as multisample textures refuse them.

use gloracle_spec::{Feature, Rule, gl, rules::*};

use crate::calls::family::Family;
use crate::calls::targets;
use crate::checks::{ANY_ERROR, Checks};
use crate::context::State;
use crate::knowledge::{No, Truth, Yes};
use crate::state::{Binding, Name, Target};
use crate::{Command, ObjectKind, Reply};

pub(crate) struct Parameters;

impl Family for Parameters {
    fn checks(&self, cx: &State, command: &Command) -> Checks {
        match *command {
            Command::TexParameteri { target, pname, param } => {
                bound_checks(cx, target, pname, param)
            }
            Command::TextureParameteri { texture, pname, param } => {
                named_checks(cx, texture, pname, param)
            }
            _ => Checks::new(),
        }
    }

    fn apply(&self, cx: &mut State, command: &Command, _: bool, _: &Reply) {
        apply(cx, command);
    }
}

fn bound_checks(cx: &State, target: u32, pname: u32, param: i32) -> Checks {
    let checks = target_checks(cx, target);
    match Target::of_texture(target) {
        Some(_) => parameter_checks(checks, PARAM_SAMPLER_STATE, pname, param),
        None if checks.passed() == No && is_known(pname, param) => checks,
        None => checks.unless(false, ANY_ERROR),
    }
}

fn named_checks(cx: &State, texture: u32, pname: u32, param: i32) -> Checks {
    let name = cx.objects.name(ObjectKind::Texture, texture);
    let checks = Checks::new().require(TEX_NAMED_EXISTS, name.is_object());
    match name {
        Name::Object(slot)
            if cx.objects.target(slot).is_some() && cx.rules.has(Feature::TexStorage) == Yes =>
        {
            parameter_checks(checks, PARAM_NAMED_SAMPLER_STATE, pname, param)
        }
        _ => checks.unless(name.is_object() == No && is_known(pname, param), ANY_ERROR),
    }
}

pub(crate) fn target_checks(cx: &State, target: u32) -> Checks {
    let multisampled = Truth::from(Target::of_texture(target).is_some());
    let has_parameters =
        multisampled.implies(cx.rules.has(Feature::TexStorage)).and(target != gl::TEXTURE_BUFFER);
    Checks::new().require(PARAM_TARGET, targets::is_bindable(cx, target).and(has_parameters))
}

fn parameter_checks(checks: Checks, sampler_rule: Rule, pname: u32, param: i32) -> Checks {
    let base_level = if pname == gl::TEXTURE_BASE_LEVEL { param } else { 0 };
    checks
        .require(sampler_rule, !is_sampler_state(pname))
        .require(PARAM_BASE_LEVEL, base_level == 0)
        .require(LEVEL_NOT_NEGATIVE, base_level >= 0)
        .unless(is_known(pname, param), ANY_ERROR)
}

fn is_sampler_state(pname: u32) -> bool {
    matches!(
        pname,
        gl::TEXTURE_MIN_FILTER
            | gl::TEXTURE_MAG_FILTER
            | gl::TEXTURE_WRAP_S
            | gl::TEXTURE_WRAP_T
            | gl::TEXTURE_WRAP_R
            | gl::TEXTURE_MIN_LOD
            | gl::TEXTURE_MAX_LOD
            | gl::TEXTURE_LOD_BIAS
            | gl::TEXTURE_COMPARE_MODE
            | gl::TEXTURE_COMPARE_FUNC
            | gl::TEXTURE_BORDER_COLOR
    )
}

/// Whether the checks above are all that the parameter and its value can fail.
fn is_known(pname: u32, param: i32) -> bool {
    match (pname, param as u32) {
        (gl::TEXTURE_MIN_FILTER | gl::TEXTURE_MAG_FILTER, value) => {
            matches!(value, gl::NEAREST | gl::LINEAR)
        }
        (gl::TEXTURE_WRAP_S | gl::TEXTURE_WRAP_T | gl::TEXTURE_WRAP_R, value) => {
            matches!(value, gl::REPEAT | gl::CLAMP_TO_EDGE)
        }
        (gl::TEXTURE_COMPARE_MODE, value) => value == gl::NONE,
        (gl::TEXTURE_COMPARE_FUNC, value) => value == gl::LEQUAL,
        (gl::TEXTURE_MAX_LEVEL, _) => param >= 0,
        _ => matches!(pname, gl::TEXTURE_BASE_LEVEL | gl::TEXTURE_MIN_LOD | gl::TEXTURE_MAX_LOD),
    }
}

/// The model keeps no parameters, so it notes only that a fetch may now read something else.
fn apply(cx: &mut State, command: &Command) {
    let (texture, pname, param) = match *command {
        Command::TexParameteri { target, pname, param } => {
            let bound = Target::of_texture(target).map(|target| cx.bindings.reached(target));
            (bound.unwrap_or(Binding::Zero), pname, param)
        }
        Command::TextureParameteri { texture, pname, param } => {
            let slot = cx.objects.name(ObjectKind::Texture, texture).slot();
            (slot.map_or(Binding::Zero, Binding::Object), pname, param)
        }
        _ => return,
    };
    cx.objects.touch();
    match texture {
        _ if is_known(pname, param) => {}
        Binding::Object(slot) => cx.objects.get_mut(slot).tuned = true,
        Binding::Unknown => cx.outside_calls = true,
        Binding::Zero => {}
    }
}
