//! What is unusual about the call at fault. It keeps two bugs of one name apart.

use gloracle_model::{Command, Function, Kind, Parameter, Storage, allowed};
use gloracle_spec::{Format, gl, rules::*};

use super::Finding;
use crate::script::Device;
use crate::script::calls::uses_framebuffer;

/// A size or a position from which it is likely to overflow something.
const HUGE: i32 = 1 << 16;
/// Every device that the baselines are for has fewer.
const MANY_SAMPLES: i32 = 33;
const USUAL_COLOR_ATTACHMENTS: u32 = 8;
/// The keys that are not the name of a parameter.
const GENERAL_KEYS: [&str; 8] =
    ["call", "observed", "format", "size", "boolean", "framebuffer", "after", "repeats"];

/// A key and a value, as a baseline spells them.
pub(crate) type Trait = (&'static str, String);

pub(super) fn keys() -> impl Iterator<Item = &'static str> + Clone {
    let parameters = Function::ALL.iter().flat_map(|function| function.parameters());
    GENERAL_KEYS.into_iter().chain(parameters.map(|parameter| parameter.name))
}

impl Finding {
    /// Ordinary arguments give none, so a trait that every sighting has is likely to be a cause.
    pub(crate) fn traits(&self) -> Vec<Trait> {
        if self.damage().is_some() {
            return self.lasting_causes();
        }
        let Some((_, call)) = self.culprit() else { return Vec::new() };
        let mut traits = vec![("call", family(&call))];
        traits.extend(oddities(&call).map(|(_, _, oddity)| oddity));
        let is_word = |text: &&str| text.bytes().all(|it| it.is_ascii_alphanumeric() || it == b'_');
        let observed = self.symptom().filter(is_word).map(short);
        traits.extend(observed.map(|word| ("observed", word)));
        traits.extend(self.scene.iter().cloned());
        traits
    }

    /// A finding about samples has its call and state in its name. These earlier calls may have
    /// done the damage instead.
    fn lasting_causes(&self) -> Vec<Trait> {
        let calls =
            self.evidence.iter().flat_map(|it| it.1.calls.iter().take(self.observed_at as usize));
        let causes = calls.filter_map(|(call, _)| match call {
            Command::TextureView { .. } => Some("view"),
            Command::CopyImageSubData { dst_target: gl::RENDERBUFFER, .. } => {
                Some("renderbuffer_copy")
            }
            _ => None,
        });
        let unrepeated = (!self.repeats).then(|| ("repeats", "no".into()));
        causes.map(|cause| ("after", cause.into())).chain(unrepeated).collect()
    }

    /// Notes the state that the call at fault met, where that may be the cause: the rules that its
    /// framebuffers break or may break. A finding about samples has that state in its name.
    pub(crate) fn note_scene(&mut self, device: &Device) {
        let Some(((position, call), evidence)) = self.culprit().zip(self.evidence.clone()) else {
            return;
        };
        let before = || evidence.1.calls.iter().take((position as usize).saturating_sub(1));
        let targets = match call {
            Command::CheckFramebufferStatus { target } => vec![target],
            _ if uses_framebuffer(&call) => vec![gl::DRAW_FRAMEBUFFER, gl::READ_FRAMEBUFFER],
            _ => Vec::new(),
        };
        if !targets.is_empty() && !self.is_about_samples() {
            let mut context = device.start(&evidence.0);
            before().for_each(|(call, reply)| drop(context.step(call, reply)));
            let rules =
                |target| allowed(&context, &Command::CheckFramebufferStatus { target }).because;
            let rules = targets.into_iter().flat_map(|target| rules(target).iter());
            let flaws = rules.filter(|rule| ![FB_STATUS, FB_FORMATS_REQUIRED].contains(rule));
            let word = |rule: gloracle_spec::Rule| short(rule.id().trim_start_matches("FB_"));
            self.scene = flaws.map(|rule| ("framebuffer", word(rule))).collect();
        }
    }

    /// What was observed, unless the name has it or it may differ from run to run.
    pub(super) fn symptom(&self) -> Option<&str> {
        let call = self.call.filter(|_| self.status() == crate::Status::Fail)?;
        let is_a_name = matches!(call.reply_kind(), Kind::Name(_))
            || matches!(self.rule, Some(NAME_FRESH | ATTACHMENT_STATE));
        let is_in_the_name =
            self.is_about_an_error() || matches!(call, Command::CheckFramebufferStatus { .. });
        match () {
            () if is_a_name || is_in_the_name => None,
            // The wrong values may be whatever the memory held.
            () if self.damage().is_some() => self.damage().map(|it| it.shape.as_str()),
            () if self.is_odd_boolean() => Some("odd"),
            () => Some(&self.observed),
        }
    }
}

/// A function's name, with one for its 2D and 3D forms.
fn family(call: &Command) -> String {
    let name = call.function().name();
    match name.find(['2', '3']).filter(|_| Storage::of(call).is_some()) {
        Some(end) => format!("{}*", &name[..end]),
        None => name.into(),
    }
}

/// The arguments that an ordinary call would not have, each with its parameter and its word.
pub(super) fn oddities(call: &Command) -> impl Iterator<Item = (Parameter, u32, Trait)> + use<> {
    let words = call.words();
    let arguments = call.function().parameters().iter().zip(words.iter());
    let odd = arguments.filter_map(|(&it, &word)| Some((it, word, oddity(it, word)?)));
    odd.collect::<Vec<_>>().into_iter()
}

fn oddity(parameter: Parameter, word: u32) -> Option<Trait> {
    let Parameter { name, kind, .. } = parameter;
    let (key, value) = match (kind, name, word as i32) {
        (Kind::Enum, "target", _) => return None,
        (Kind::Enum, "internalformat", _) => return format_kind(word).map(|it| ("format", it)),
        (Kind::Enum, "attachment", _) => match word.wrapping_sub(gl::COLOR_ATTACHMENT0) {
            0 => return None,
            1..USUAL_COLOR_ATTACHMENTS => (name, "other_color"),
            USUAL_COLOR_ATTACHMENTS..32 => (name, "high_color"),
            _ => return Some((name, enum_word(word).replace("_attachment", ""))),
        },
        (Kind::Enum, "textarget" | "pname", _) => return Some((name, enum_word(word))),
        (Kind::Boolean, _, 2..) => ("boolean", "odd"),
        (Kind::Int, "samples" | "level", ..=-1) => (name, "negative"),
        (Kind::Int, "samples", 0) => (name, "0"),
        (Kind::Int, "samples", 1) => (name, "1"),
        (Kind::Int, "samples", MANY_SAMPLES..) => (name, "huge"),
        (Kind::Int, "level", 1..) => (name, "above_0"),
        (Kind::Int, _, ..=-1) => ("size", "negative"),
        (Kind::Int, "width" | "height" | "depth", 0) => ("size", "0"),
        (Kind::Int, _, HUGE..) => ("size", "huge"),
        _ => return None,
    };
    Some((key, value.into()))
}

fn format_kind(word: u32) -> Option<String> {
    let kind = match Format::of(word) {
        None => "unknown",
        Some(format) if !format.is_sized() => return Some(format!("unsized_{}", enum_word(word))),
        Some(format) if format.has_depth() && format.has_stencil() => "depth_stencil",
        Some(format) if format.has_depth() => "depth",
        Some(format) if format.has_stencil() => "stencil",
        Some(format) if format.is_integer() => "integer",
        Some(format) if format.is_compressed() => "compressed",
        Some(_) => return None,
    };
    Some(kind.into())
}

fn enum_word(word: u32) -> String {
    let name = Kind::Enum.spell(word);
    if name.starts_with("GL_") { short(&name) } else { "unknown".into() }
}

fn short(name: &str) -> String {
    name.trim_start_matches("GL_").to_ascii_lowercase()
}
