//! `glTexParameter*` and `glTextureParameter*`, on the textures whose images are followed.

use gloracle_spec::{Codes, Feature, gl, rules::*};

use super::parameter_table::{self as table, Parameter};
use crate::calls::family::Family;
use crate::calls::targets;
use crate::checks::{ANY_ERROR, Checks};
use crate::context::State;
use crate::knowledge::{Maybe, No, Truth, Yes};
use crate::state::{Binding, Name, Target, is_ordinary};
use crate::{Command, Kind, ObjectKind, Reply};

pub(crate) struct Parameters;

impl Family for Parameters {
    fn checks(&self, cx: &State, command: &Command) -> Checks {
        Setting::of(command).checks(cx)
    }

    fn apply(&self, cx: &mut State, command: &Command, sure: bool, _: &Reply) {
        Setting::of(command).apply(cx, sure);
    }
}

/// The texture that a parameter call or query is on.
#[derive(Clone, Copy)]
pub(crate) enum Texture {
    Bound(u32),
    Named(u32),
}

impl Texture {
    /// It is the command's first argument.
    pub(crate) fn of(command: &Command) -> Self {
        match command.function().parameters()[0].kind {
            Kind::Enum => Self::Bound(command.words()[0]),
            _ => Self::Named(command.words()[0]),
        }
    }

    /// `Zero` if the call reaches no object that is followed.
    pub(crate) fn object(self, cx: &State) -> Binding {
        match self {
            Self::Bound(target) => match Target::of_texture(target) {
                Some(target) => cx.bindings.reached(target),
                None => cx.bindings.texture(target).unwrap_or(Binding::Zero),
            },
            Self::Named(name) => match cx.objects.name(ObjectKind::Texture, name) {
                Name::Object(slot) => Binding::Object(slot),
                Name::Unsure => Binding::Unknown,
                _ => Binding::Zero,
            },
        }
    }

    pub(crate) fn target(self, cx: &State) -> Option<u32> {
        match self {
            Self::Bound(target) => Some(target),
            Self::Named(_) => Some(cx.objects.get(self.object(cx).slot()?).target),
        }
    }

    /// That the call reaches a texture that has parameters.
    pub(crate) fn checks(self, cx: &State) -> Checks {
        let target = self.target(cx);
        let multisampled = target.and_then(Target::of_texture).is_some();
        let has_parameters = Truth::from(multisampled).implies(cx.rules.has(Feature::TexStorage));
        let (checks, settled) = match self {
            Self::Bound(target) => {
                let exists = targets::is_bindable(cx, target).and(target != gl::TEXTURE_BUFFER);
                (Checks::new().require(PARAM_TARGET, exists.and(has_parameters)), true)
            }
            Self::Named(name) => {
                let exists = cx.objects.name(ObjectKind::Texture, name).is_object();
                (Checks::new().require(TEX_NAMED_EXISTS, exists), has_parameters == Yes)
            }
        };
        let followed = multisampled || target.is_some_and(is_ordinary) || checks.passed() == No;
        let bound = self.object(cx).slot().is_some() || cx.rules.has(Feature::Browser) == No;
        checks.unless(followed && settled, ANY_ERROR).unless(bound, Codes::INVALID_OPERATION)
    }
}

struct Setting {
    texture: Texture,
    pname: u32,
    /// `None` for a value whose conversion to an integer is not defined.
    values: [Option<i32>; 4],
    is_scalar: bool,
}

impl Setting {
    fn of(command: &Command) -> Self {
        let (words, kind) = (command.words(), command.function().parameters()[2].kind);
        let integer = |word: u32| match kind {
            Kind::Float | Kind::Floats => nearest(f32::from_bits(word)),
            Kind::Unsigneds => word.try_into().ok(),
            _ => Some(word as i32),
        };
        let values = [2, 3, 4, 5].map(|index| integer(*words.get(index)?));
        let is_scalar = kind.element().is_none();
        Self { texture: Texture::of(command), pname: words[1], values, is_scalar }
    }

    fn is_multisampled(&self, cx: &State) -> bool {
        self.texture.target(cx).and_then(Target::of_texture).is_some()
    }

    /// A bindless handle freezes a texture, which the call that makes it has made unknown.
    fn may_have_handle(&self, cx: &State) -> bool {
        cx.outside_calls
            && match self.texture.object(cx) {
                Binding::Object(slot) => cx.objects.record(slot).immutable() == Maybe,
                binding => binding == Binding::Unknown,
            }
    }

    /// Each parameter that the call sets, with its value.
    fn each(&self) -> impl Iterator<Item = (u32, Option<i32>)> {
        let all = self.pname == gl::TEXTURE_SWIZZLE_RGBA && !self.is_scalar;
        let (first, count) = if all { (gl::TEXTURE_SWIZZLE_R, 4) } else { (self.pname, 1) };
        (first..=u32::MAX).zip(self.values).take(count)
    }

    fn checks(&self, cx: &State) -> Checks {
        let reaches = self.texture.checks(cx);
        if reaches.unmodelled == ANY_ERROR {
            return reaches;
        }
        let Parameter { exists, sampler_state, is_vector, is_modelled } =
            table::find(cx, self.pname);
        let legal = Truth::all(self.each().map(|(pname, value)| table::takes(cx, pname, value)));
        let checks = reaches
            .require(PARAM_NAME, exists)
            .require(PARAM_SCALAR, !(is_vector && self.is_scalar))
            .require(PARAM_VALUE, legal)
            .unless(is_modelled, ANY_ERROR)
            .unless(!self.may_have_handle(cx), Codes::INVALID_OPERATION);
        let is_level = matches!(self.pname, gl::TEXTURE_BASE_LEVEL | gl::TEXTURE_MAX_LEVEL);
        let level = if is_level { self.values[0] } else { Some(0) };
        let not_negative = Truth::from(level.map(|level| level >= 0));
        if !self.is_multisampled(cx) || reaches.passed() == No {
            return checks.unless(not_negative == Yes, Codes::INVALID_VALUE);
        }
        let sampler_rule = match self.texture {
            Texture::Bound(_) => PARAM_SAMPLER_STATE,
            Texture::Named(_) => PARAM_NAMED_SAMPLER_STATE,
        };
        let is_zero = Truth::from(level.map(|level| level == 0));
        checks
            .require(sampler_rule, !sampler_state)
            .require(PARAM_BASE_LEVEL, is_zero.or(self.pname != gl::TEXTURE_BASE_LEVEL))
            .require(LEVEL_NOT_NEGATIVE, not_negative)
    }

    fn apply(&self, cx: &mut State, sure: bool) {
        cx.objects.touch();
        let multisampled = self.is_multisampled(cx);
        let is_modelled = table::find(cx, self.pname).is_modelled;
        match self.texture.object(cx) {
            Binding::Object(slot) => {
                let raised = self.pname == gl::TEXTURE_BASE_LEVEL && self.values[0] != Some(0);
                cx.objects.get_mut(slot).tuned |= !is_modelled || (raised && !multisampled);
                for (pname, value) in self.each() {
                    let value = value.filter(|_| sure).map(|value| value as u32);
                    cx.objects.record_mut(slot).parameters.set(pname, value);
                }
            }
            Binding::Unknown if self.texture.target(cx).is_some_and(is_ordinary) => {
                cx.objects.forget_ordinary_images();
            }
            Binding::Unknown => cx.objects.forget_images(ObjectKind::Texture),
            Binding::Zero => {}
        }
    }
}

/// `None` for a tie, and for what no integer is near.
fn nearest(value: f32) -> Option<i32> {
    let rounded = (f64::from(value) + 0.5f64.copysign(value.into())) as i32;
    ((f64::from(rounded) - f64::from(value)).abs() < 0.5).then_some(rounded)
}
