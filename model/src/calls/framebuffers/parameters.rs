//! The parameters that give a framebuffer with no attachments its size and its samples.

use gloracle_spec::{Codes, Feature, Limit, gl, rules::*};

use super::state_query;
use crate::Command::{self, *};
use crate::Reply;
use crate::calls::family::{Expected, Family, Judge};
use crate::calls::targets;
use crate::checks::{ANY_ERROR, Checks};
use crate::context::State;
use crate::knowledge::{Maybe, No, Span, Yes};
use crate::state::{Parameter, Which};

pub(crate) struct Parameters;
pub(crate) struct ParameterQueries;

/// The framebuffer and the parameter's name.
fn subject(command: &Command) -> (Which, u32) {
    let words = command.words();
    match command {
        FramebufferParameteri { .. } | GetFramebufferParameteriv { .. } => {
            (Which::Bound(words[0]), words[1])
        }
        _ => (Which::Named(words[0]), words[1]),
    }
}

fn parameter(pname: u32) -> Option<(Parameter, Option<Limit>)> {
    Some(match pname {
        gl::FRAMEBUFFER_DEFAULT_WIDTH => (Parameter::Width, Some(Limit::MaxFramebufferWidth)),
        gl::FRAMEBUFFER_DEFAULT_HEIGHT => (Parameter::Height, Some(Limit::MaxFramebufferHeight)),
        gl::FRAMEBUFFER_DEFAULT_LAYERS => (Parameter::Layers, Some(Limit::MaxFramebufferLayers)),
        gl::FRAMEBUFFER_DEFAULT_SAMPLES => (Parameter::Samples, Some(Limit::MaxFramebufferSamples)),
        gl::FRAMEBUFFER_DEFAULT_FIXED_SAMPLE_LOCATIONS => (Parameter::FixedLocations, None),
        _ => return None,
    })
}

fn checks(cx: &State, which: Which, pname: u32) -> Checks {
    let checks = targets::which_checks(cx, which);
    let known = match parameter(pname) {
        // The extension has it whatever the version, unless layers cannot be drawn to.
        Some((Parameter::Layers, _)) => cx
            .rules
            .has(Feature::LayeredAttachments)
            .or(Maybe.and(cx.rules.has(Feature::DesktopTargets))),
        Some(_) => Yes,
        None if cx.rules.vendor_meaning(pname) == No => No,
        None => return checks.unless(false, ANY_ERROR),
    };
    checks
        .require(FB_PARAM_OBJECT, targets::is_framebuffer_object(cx, which))
        .require(FB_PARAM_NAME, known)
}

impl Family for Parameters {
    fn checks(&self, cx: &State, command: &Command) -> Checks {
        let ((which, pname), value) = (subject(command), command.words()[2] as i32);
        let limit = parameter(pname).and_then(|(_, limit)| limit);
        let within = limit.map_or(Yes, |limit| cx.limits.get(limit).admits(value).and(value >= 0));
        checks(cx, which, pname).require(FB_PARAM_WITHIN_LIMIT, within)
    }

    fn apply(&self, cx: &mut State, command: &Command, sure: bool, _: &Reply) {
        let ((which, pname), value) = (subject(command), command.words()[2] as i32);
        cx.objects.touch();
        let Some((parameter, _)) = parameter(pname) else {
            cx.framebuffers.movable_samples = true;
            return;
        };
        let new = match parameter {
            Parameter::FixedLocations => Span::exactly((value != 0).into()),
            Parameter::Samples if value > 0 => Span::at_least(value),
            _ => Span::exactly(value),
        };
        if let Some(framebuffer) = cx.framebuffers.get_mut(which) {
            let kept = &mut framebuffer.parameters[parameter as usize];
            *kept = if sure { new } else { kept.join(new) };
        } else if cx.framebuffers.name_of(which).is_none() {
            cx.framebuffers.forget_settings();
        }
    }
}

impl Family for ParameterQueries {
    fn checks(&self, cx: &State, command: &Command) -> Checks {
        let (which, pname) = subject(command);
        // GL 4.5 added the state that depends on the framebuffer.
        let has_wider_query = cx.rules.has(Feature::DirectStateAccess) == Yes;
        match pname {
            gl::SAMPLES | gl::SAMPLE_BUFFERS => targets::which_checks(cx, which)
                .unless(has_wider_query, Codes::INVALID_ENUM | Codes::INVALID_OPERATION),
            gl::DOUBLEBUFFER
            | gl::STEREO
            | gl::IMPLEMENTATION_COLOR_READ_FORMAT
            | gl::IMPLEMENTATION_COLOR_READ_TYPE => Checks::not_modelled(),
            _ => checks(cx, which, pname),
        }
    }

    fn expected(&self, cx: &State, command: &Command) -> Expected {
        let (which, pname) = subject(command);
        let Some((parameter, _)) = parameter(pname) else {
            return state_query::samples(cx, which, pname);
        };
        Some((cx.framebuffers.get(which)?.parameter(parameter).into(), FB_PARAM_STATE))
    }

    fn learn(&self, cx: &mut State, value: i32, agrees: bool, judge: &mut Judge<'_>) {
        let (which, pname) = subject(&judge.call.command);
        let Some((parameter, _)) = parameter(pname) else {
            return state_query::learn_samples(cx, which, pname, value, agrees);
        };
        if let Some(framebuffer) = cx.framebuffers.get_mut(which) {
            framebuffer.parameters[parameter as usize] = Span::exactly(value);
        }
    }
}
