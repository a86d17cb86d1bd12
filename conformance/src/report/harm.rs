//! How much a finding hurts the driver's users.

use std::fmt;

use gloracle_model::{Command, Kind, Severity, Storage};
use gloracle_spec::{Rule, rules::*};

use super::Finding;

/// The class of a finding. They are ordered from the worst to the mildest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, clap::ValueEnum)]
#[non_exhaustive]
pub enum Harm {
    /// A crash, a hang or a lost context
    Crash,
    /// An image holds wrong samples
    Samples,
    /// A legal call is refused, or state is lost
    Refused,
    /// An illegal call is accepted
    Accepted,
    /// Only the error code or a query differs
    Code,
    /// Allowed, but suspicious
    Warning,
}

impl Harm {
    /// Its word in `--fail-on` and in JSON.
    pub(crate) fn word(self) -> String {
        format!("{self:?}").to_ascii_lowercase()
    }
}

impl fmt::Display for Harm {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::Crash => "Crash or hang",
            Self::Samples => "Wrong samples",
            Self::Refused => "A legal call refused, or state lost",
            Self::Accepted => "An illegal call accepted",
            Self::Code => "Only the error code or a query differs",
            Self::Warning => "Warning",
        })
    }
}

/// Rules whose breach means that an object is not what the application made it, besides those that
/// end in `_STATE`.
const STATE_RULES: [Rule; 8] = [
    FAILED_CALL_NO_EFFECT,
    SAMPLES_EXACT,
    RB_SAMPLES_ROUNDED,
    TEX_SAMPLES_ROUNDED,
    IMAGE_COMPONENTS,
    NAME_FRESH,
    NAME_IS_OBJECT,
    CALL_AVAILABLE,
];

impl Finding {
    /// How much it hurts.
    pub fn harm(&self) -> Harm {
        match self.rule {
            _ if self.death.is_some() => Harm::Crash,
            _ if self.severity == Severity::Warning => Harm::Warning,
            _ if self.is_about_samples() => Harm::Samples,
            Some(ERROR_FIRST_KEPT) => Harm::Code,
            Some(rule) => match self.word_for_success() {
                Some(success) if self.observed == success => Harm::Accepted,
                Some(success) if self.allowed.contains(success) => Harm::Refused,
                None if self.loses_state(rule) => Harm::Refused,
                _ => Harm::Code,
            },
            None => Harm::Code,
        }
    }

    pub(crate) fn is_about_samples(&self) -> bool {
        self.rule
            .is_some_and(|rule| rule.id().starts_with("CONTENTS_") || rule == TEXTURE_SIZE_SEEN)
    }

    /// Whether `glGetError` is what showed it.
    pub(super) fn is_about_an_error(&self) -> bool {
        self.source.as_ref().is_some_and(|found| found.observed_at != found.position)
            || self.call == Some(Command::GetError)
    }

    pub(super) fn is_about_a_proxy(&self) -> bool {
        self.culprit().and_then(|(_, call)| Storage::of(&call)).is_some_and(|it| it.is_proxy())
    }

    /// Whether a boolean read as true, but not as `GL_TRUE`.
    pub(super) fn is_odd_boolean(&self) -> bool {
        self.call.is_some_and(|call| call.reply_kind() == Kind::Boolean)
            && self.observed.parse::<i64>().is_ok()
    }

    /// Where what was observed is a yes or a no, the yes.
    fn word_for_success(&self) -> Option<&'static str> {
        match self.call? {
            _ if self.is_about_an_error() => Some("GL_NO_ERROR"),
            Command::CheckFramebufferStatus { .. } => Some("GL_FRAMEBUFFER_COMPLETE"),
            _ if self.rule == Some(NO_STANDARD_SAMPLING) => Some("GL_TRUE"),
            _ => None,
        }
    }

    /// A proxy has no state that a picture could depend on.
    fn loses_state(&self, rule: Rule) -> bool {
        (rule.id().ends_with("_STATE") || STATE_RULES.contains(&rule))
            && !self.is_about_a_proxy()
            && !(self.is_odd_boolean() && self.allowed == "GL_TRUE")
    }
}
