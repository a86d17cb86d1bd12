//! A finding in one line of plain words.

use gloracle_model::{Command, Kind, Storage};
use gloracle_spec::rules::*;

use super::text::join;
use super::traits::oddities;
use super::{Death, Finding, Harm};

/// A word in a rule's ID, and the parameters that such a rule is about.
const TOPICS: [(&str, &[&str]); 7] = [
    ("FORMAT", &["internalformat"]),
    ("SAMPLES", &["samples"]),
    ("SIZE", &["width", "height"]),
    ("LAYER", &["depth", "layer"]),
    ("LEVEL", &["level"]),
    ("TARGET", &["textarget"]),
    ("ATTACH", &["attachment"]),
];

impl Finding {
    /// What goes wrong, in one line. Unlike the name, it may change between releases.
    pub fn title(&self) -> String {
        if self.name == super::finding::BETWEEN_CONTEXTS {
            return self.observed.replacen("the", "The", 1);
        }
        let Some((_, culprit)) = self.culprit() else {
            let what = self.death.as_ref().map_or("goes wrong", Death::verb);
            return format!("The driver {what} at an unknown call");
        };
        let (observed, allowed) = (&self.observed, &self.allowed);
        let on_proxy = if self.is_about_a_proxy() { " on a proxy" } else { "" };
        let subject = format!("{}{on_proxy}", culprit.function().name());
        let argument = self.telling_argument(&culprit).filter(|_| !culprit.function().is_probe());
        let with = argument.as_ref().map(|it| format!(" with {it}")).unwrap_or_default();
        if let Some(death) = &self.death {
            return format!("{subject} {}{with}", death.verb());
        }
        let is_status = matches!(self.call, Some(Command::CheckFramebufferStatus { .. }));
        match (self.harm(), self.rule) {
            (_, Some(TEXTURE_SIZE_SEEN)) => format!("A shader sees {observed}, not {allowed}"),
            _ if self.is_about_samples() => self.samples_title(&culprit),
            (_, Some(CALL_AVAILABLE)) => format!("{subject} is missing"),
            (_, Some(ERROR_FIRST_KEPT)) => "glGetError loses the first error".into(),
            (_, Some(OUT_OF_MEMORY)) => format!("{subject} gives {observed} for a small image"),
            (Harm::Accepted, Some(NO_STANDARD_SAMPLING)) => {
                "A shader that filters a multisample texture compiles".into()
            }
            (_, Some(NO_STANDARD_SAMPLING)) => "A shader that fetches samples is refused".into(),
            (Harm::Accepted, _) if is_status => {
                "An incomplete framebuffer counts as complete".into()
            }
            (Harm::Refused, _) if is_status => format!("A usable framebuffer is {observed}"),
            _ if is_status => format!("A framebuffer gets the wrong status, {observed}"),
            (Harm::Accepted, _) => {
                format!("{subject} accepts {}", argument.as_deref().unwrap_or("an illegal call"))
            }
            (Harm::Refused, _) if self.is_about_an_error() => {
                format!("{subject} refuses {}", argument.as_deref().unwrap_or("a legal call"))
            }
            _ if self.is_about_an_error() => format!("{subject} gives {observed}, not {allowed}"),
            (_, Some(FAILED_CALL_NO_EFFECT)) => {
                format!("A failed {subject} changes {}", self.asked())
            }
            _ if self.source.is_none() => format!("{subject} differs from its stored vector"),
            _ => {
                let of =
                    Storage::of(&culprit).filter(|it| it.is_proxy()).map_or("", |_| " of a proxy");
                format!("{}{of} reads {observed}, not {allowed}", self.asked())
            }
        }
    }

    fn samples_title(&self, culprit: &Command) -> String {
        let quality = if self.harm() == Harm::Warning { "suspect" } else { "wrong" };
        let Some(damage) = self.damage() else {
            return format!("An image holds {quality} samples");
        };
        let (subject, verb) = match culprit {
            Command::ReadSamples { .. } => ("A read".into(), "gives"),
            _ if culprit.function().is_probe() => (format!("A {}", damage.operation), "leaves"),
            _ => (culprit.function().name().into(), "leaves"),
        };
        let state = join(damage.conditions.iter().map(|it| it.name())).replace('_', " ");
        let with = match state.is_empty() {
            true if damage.with_view => " through a view".into(),
            true => state,
            false => format!(" with {state}"),
        };
        format!("{subject}{with} {verb} {quality} {} samples", damage.aspect)
    }

    /// What the query that showed it asks for.
    fn asked(&self) -> String {
        let Some(call) = self.call else { return "A query".into() };
        let place = call.function().parameters().iter().position(|it| it.name == "pname");
        place.map_or(call.function().name().into(), |place| Kind::Enum.spell(call.words()[place]))
    }

    /// The unusual argument that is most likely to be the cause.
    fn telling_argument(&self, call: &Command) -> Option<String> {
        let id = self.rule.map_or("", |rule| rule.id());
        let attaches = call.function().name().ends_with("FramebufferRenderbuffer");
        let topic = TOPICS.iter().find(|(word, _)| id.contains(word)).map(|(_, names)| *names);
        let (parameter, word, _) =
            oddities(call).find(|(parameter, _, (_, value))| match topic {
                Some(names) => names.contains(&parameter.name),
                None => {
                    ["huge", "negative"].contains(&value.as_str())
                        || (attaches && parameter.name == "attachment")
                }
            })?;
        let value = parameter.kind.spell(word);
        Some(if value.starts_with("GL_") { value } else { format!("{} = {value}", parameter.name) })
    }
}
