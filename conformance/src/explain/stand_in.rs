//! The values that are tried in place of an argument that is not known.

use gloracle_model::{Command, Function, Kind};
use gloracle_spec::gl;

use super::paste::{Argument, Paste, Variable, texture_target};
use crate::advice::Clues;

/// For any texture parameter, one of these is a value.
const SETTINGS: [u32; 6] =
    [0, gl::NEAREST, gl::CLAMP_TO_EDGE, gl::LEQUAL, gl::RED, gl::DEPTH_COMPONENT];

/// What a variable is tried as.
pub(super) struct Trials {
    /// The likeliest value, which the calls after it see.
    pub(super) likeliest: u32,
    /// Others that a sane program may have.
    pub(super) sane: Vec<u32>,
    /// One of each other kind that a rule tells apart.
    pub(super) wild: &'static [u32],
}

/// What an argument is for, where several parameters are for the same.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Samples,
    Format,
    Width,
    Height,
    Other,
}

impl Role {
    pub(super) fn of(parameter: &str) -> Self {
        match parameter {
            "samples" => Self::Samples,
            "internalformat" => Self::Format,
            "width" | "src_x1" | "dst_x1" => Self::Width,
            "height" | "src_y1" | "dst_y1" => Self::Height,
            _ => Self::Other,
        }
    }
}

impl Variable {
    pub(super) fn role(&self) -> Role {
        Role::of(self.parameter.name)
    }

    /// Whether its sensible value depends on the objects, as a target's does.
    pub(super) fn is_selector(&self) -> bool {
        self.parameter.kind == Kind::Enum && self.role() != Role::Format
            || self.parameter.name.starts_with("param")
    }

    /// What the rules that it bears on speak of.
    pub(super) fn clues(&self) -> Clues {
        let is_corner = self.parameter.name.ends_with(['0', '1']);
        Clues::of(if is_corner { "size" } else { self.parameter.name })
    }

    pub(super) fn trials(&self, paste: &Paste) -> Trials {
        let (role, name) = (self.role(), self.text.to_ascii_lowercase());
        let is_depth = ["depth", "stencil"].iter().any(|word| name.contains(word));
        // A variable most likely agrees with the numbers beside it.
        let written = if role == Role::Other { Vec::new() } else { constants(paste, role) };
        let usual: &[u32] = match (role, self.parameter.name, self.parameter.kind) {
            (Role::Samples, ..) => &[4, 0, 2, 8],
            (Role::Format, ..) if is_depth => &[gl::DEPTH24_STENCIL8, gl::RGBA8],
            (Role::Format, ..) => &[gl::RGBA8, gl::DEPTH24_STENCIL8, gl::RGBA16F],
            (Role::Width | Role::Height, ..) => &[64, 32],
            (_, "mask", _) => &[gl::COLOR_BUFFER_BIT, gl::DEPTH_BUFFER_BIT],
            (_, "depth" | "levels" | "n" | "count" | "numlevels" | "numlayers", _) => &[1, 2],
            (_, "param" | "params", Kind::Float | Kind::Floats) => {
                &SETTINGS.map(|it| (it as f32).to_bits())
            }
            (_, "param" | "params", _) => &SETTINGS,
            (.., Kind::Boolean) => &[1, 0],
            (_, name, Kind::Enum) => &selectors(self.function, name),
            _ => &[0, 1],
        };
        let (first, second) =
            if role == Role::Format { (usual, &written[..]) } else { (&written[..], usual) };
        let mut sane = Vec::new();
        for &value in first.iter().chain(second) {
            sane.extend((!sane.contains(&value)).then_some(value));
        }
        let wild: &[u32] = match (role, self.parameter.kind) {
            (Role::Format, _) => &[0, gl::RGBA, gl::RGBA8UI],
            (_, Kind::Enum) => &[0],
            (_, Kind::Int | Kind::Unsigned | Kind::Bits) => &[u32::MAX, 0, 1, i32::MAX as u32],
            _ => &[],
        };
        Trials { likeliest: sane.remove(0), sane, wild }
    }
}

fn selectors(function: Function, parameter: &str) -> Vec<u32> {
    let has = |part| function.name().contains(part);
    match parameter {
        "target" if has("Framebuffer") => vec![gl::FRAMEBUFFER],
        "target" if has("Renderbuffer") || has("Internalformat") => vec![gl::RENDERBUFFER],
        "renderbuffertarget" => vec![gl::RENDERBUFFER],
        "target" if has("Multisample") => vec![texture_target(function)],
        _ if parameter.ends_with("target") => {
            vec![texture_target(function), gl::TEXTURE_2D, gl::TEXTURE_2D_ARRAY, gl::RENDERBUFFER]
        }
        "attachment" | "buf" | "src" => vec![gl::COLOR_ATTACHMENT0, gl::BACK],
        "filter" => vec![gl::NEAREST, gl::LINEAR],
        "format" => vec![gl::RGBA, gl::DEPTH_COMPONENT, gl::DEPTH_STENCIL, gl::RGB],
        "pixel_type" => vec![gl::UNSIGNED_BYTE, gl::FLOAT, gl::UNSIGNED_INT_24_8],
        "pname" if has("Parameter") && !has("Get") => {
            vec![gl::TEXTURE_MAX_LEVEL, gl::TEXTURE_MIN_FILTER, gl::TEXTURE_BASE_LEVEL]
        }
        // Of these, the first that the call takes is used.
        _ => vec![
            gl::SAMPLES,
            gl::RENDERBUFFER_SAMPLES,
            gl::TEXTURE_SAMPLES,
            gl::TEXTURE_IMMUTABLE_FORMAT,
            gl::SAMPLE_POSITION,
            gl::FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE,
            gl::TEXTURE0,
            gl::VERSION,
            gl::DITHER,
            gl::COLOR,
            gl::ALWAYS,
            gl::QUERY_WAIT,
            gl::KEEP,
        ],
    }
}

/// The first few positive constants that the paste has in a role.
fn constants(paste: &Paste, role: Role) -> Vec<u32> {
    let mut found = Vec::new();
    for (_, asked) in paste.calls() {
        for (parameter, argument) in asked.function.parameters().iter().zip(&asked.arguments) {
            if let &Argument::Known(value) = argument
                && Role::of(parameter.name) == role
                && value as i32 > 0
                && !found.contains(&value)
            {
                found.push(value);
            }
        }
    }
    found.truncate(4);
    found
}

/// The call with nothing remarkable in its arguments, to tell what any such call may break.
pub(super) fn plainest(command: &Command) -> Command {
    let mut words = command.words();
    for (word, parameter) in words.iter_mut().zip(command.function().parameters()) {
        *word = match (Role::of(parameter.name), parameter.name) {
            (Role::Width | Role::Height, _) => 1,
            (_, "mask") => gl::COLOR_BUFFER_BIT,
            (_, "filter") => gl::NEAREST,
            (_, name) if name.ends_with('0') => 0,
            _ => *word,
        };
    }
    Command::from_words(command.function(), &words).unwrap_or(*command)
}
