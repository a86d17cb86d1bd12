//! One cause of failure, with an example.

use std::sync::Arc;

use gloracle_model::{Command, Kind, Severity, Storage};
use gloracle_spec::{Dialect, Rule, Rulebook, gl, rules::*};

use super::Death;
use super::text::{self, Block};
use crate::Status;
use crate::error::printable;
use crate::script::{Device, Recording, Script, Told, allowed_by};
use crate::vector::Mismatch;

/// A script, and what the driver did with it.
pub(crate) type Evidence = Arc<(Script, Recording)>;

const OUTDATED_SUFFIX: &str = ".outdated";
pub(super) const BETWEEN_CONTEXTS: &str = "crash.between_contexts.warning";

/// Something that a driver does wrong. One bug that fails 300 cases is one finding.
#[derive(Clone, Debug)]
pub struct Finding {
    pub(crate) name: String,
    pub(crate) severity: Severity,
    pub(crate) death: Option<Death>,
    pub(crate) rule: Option<Rule>,
    pub(crate) dialect: Option<Dialect>,
    pub(crate) call: Option<Command>,
    pub(crate) observed: String,
    pub(crate) allowed: String,
    /// The call that shows it, counted from 1.
    pub(crate) observed_at: u64,
    pub(crate) source: Option<gloracle_model::Finding>,
    pub(crate) allowed_by: Option<Vec<Rulebook>>,
    pub(crate) evidence: Option<Evidence>,
    /// As HTML.
    pub(crate) pictures: Option<String>,
    /// The cases that fail of it; first those that the baseline does not expect to.
    pub(crate) cases: Vec<String>,
    pub(crate) unexpected: usize,
    /// The end of what the driver printed while it ran the evidence.
    pub(crate) printed: String,
    /// What was unusual about the state that the call at fault met.
    pub(crate) scene: Vec<super::traits::Trait>,
    /// `false` if the calls were made again on a new driver, and passed.
    pub(crate) repeats: bool,
}

impl Finding {
    /// Dotted, from the rule and the kind of call, and the same for every run and seed.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The rule that is broken; `None` for a crash or a hang.
    pub fn rule(&self) -> Option<Rule> {
        self.rule
    }

    /// The status that it gives a case.
    pub fn status(&self) -> Status {
        match (&self.death, self.severity) {
            (Some(Death::Crash(_) | Death::Lost), _) => Status::Crash,
            (Some(Death::Timeout), _) => Status::Timeout,
            (None, Severity::Warning) => Status::Warn,
            (None, _) => Status::Fail,
        }
    }

    /// Whether it is a failure that the baseline does not expect.
    pub fn is_new(&self) -> bool {
        self.status().is_failure() && self.unexpected > 0
    }

    /// The calls that show it, one a line, with the driver's replies. A campaign shrinks them.
    pub fn trace(&self) -> String {
        let calls = self.evidence.iter().flat_map(|evidence| &evidence.1.calls);
        calls.map(|(command, reply)| printable(&command.trace_line(reply)) + "\n").collect()
    }

    /// The same for a person, to whom the samples that a read gave say nothing.
    pub(super) fn short_trace(&self) -> String {
        const MOST: usize = 240;
        let cut = |line: &str| match line.char_indices().nth(MOST) {
            Some((end, _)) => format!("{}…\n", &line[..end]),
            None => format!("{line}\n"),
        };
        self.trace().lines().map(cut).collect()
    }

    fn new(name: String, evidence: Option<Evidence>, observed_at: u64) -> Self {
        Self {
            name,
            severity: Severity::Violation,
            death: None,
            rule: None,
            dialect: None,
            call: None,
            observed: String::new(),
            allowed: String::new(),
            observed_at,
            source: None,
            allowed_by: None,
            pictures: None,
            evidence,
            cases: Vec::new(),
            unexpected: 0,
            printed: String::new(),
            scene: Vec::new(),
            repeats: true,
        }
    }

    pub(crate) fn of_model(
        device: &Device,
        found: gloracle_model::Finding,
        evidence: Option<Evidence>,
    ) -> Self {
        let new = Self::new(cause_name(&found), evidence, found.observed_at);
        Self {
            severity: found.severity,
            rule: Some(found.rule),
            dialect: Some(device.context(Told::Everything).dialect()),
            call: Some(found.call),
            observed: printable(&found.observed),
            allowed: found.allowed.clone(),
            source: Some(found),
            ..new
        }
    }

    /// The driver died after `answered` calls. If that is all of them, it died in the clean-up,
    /// or not again when the script was repeated.
    pub(crate) fn of_death(
        death: Death,
        script: &Script,
        recording: &Recording,
        answered: usize,
    ) -> Self {
        let call = recording.calls.get(answered).map(|(call, _)| *call);
        let (kind, observed) = match &death {
            Death::Crash(how) => ("crash", format!("the driver crashed ({})", printable(how))),
            Death::Timeout => ("timeout", "the driver did not answer in time".into()),
            Death::Lost => ("lost", "the context was lost".into()),
        };
        let name =
            format!("{kind}.{}", call.map_or("elsewhere".into(), |call| subject_name(&call)));
        let shown =
            Recording { calls: recording.calls.iter().take(answered + 1).cloned().collect() };
        let new = Self::new(name, Some(Arc::new((script.clone(), shown))), answered as u64 + 1);
        let allowed =
            if death == Death::Lost { "the context lives on" } else { "the call returns" };
        Self { death: Some(death), call, observed, allowed: allowed.into(), ..new }
    }

    /// One that a new driver did not repeat. Such a crash is no fault of the call that it came in.
    pub(crate) fn unrepeated(self) -> Self {
        let it = Self { repeats: false, ..self };
        match it.death {
            Some(_) => Self { name: "crash.elsewhere".into(), call: None, scene: Vec::new(), ..it },
            None => it,
        }
    }

    /// No call of a case shows it, so it is only a warning.
    pub(crate) fn of_death_between_contexts((death, printed): (Death, String)) -> Self {
        Self {
            severity: Severity::Warning,
            observed: format!("the driver {} when its context is replaced", death.verb()),
            allowed: "a new context; an earlier case may have done the damage".into(),
            printed,
            ..Self::new(BETWEEN_CONTEXTS.into(), None, 0)
        }
    }

    /// The model accepts a reply, but the set in the vector file does not.
    pub(crate) fn of_vector(
        device: &Device,
        script: &Script,
        recording: &Recording,
        Mismatch { step: index, rule, allowed }: Mismatch,
    ) -> Self {
        let (call, reply) = &recording.calls[index];
        let name = format!("vector.{}", rule.map_or("unnamed", Rule::id).to_ascii_lowercase());
        let new =
            Self::new(name, Some(Arc::new((script.clone(), recording.clone()))), index as u64 + 1);
        let dialect = Some(device.context(Told::Everything).dialect());
        let allowed =
            format!("{allowed}, says the vector; the model of this release allows the reply");
        Self {
            rule,
            dialect,
            call: Some(*call),
            observed: printable(&call.trace_line(reply)),
            allowed,
            ..new
        }
    }

    fn tolerated_by(
        &self,
        device: &Device,
        books: impl Iterator<Item = Rulebook>,
    ) -> Option<Vec<Rulebook>> {
        let (found, evidence) = (self.source.as_ref()?, self.evidence.as_ref()?);
        let others =
            books.filter(|&book| book != device.rulebook).map(|book| device.profile.dialect(book));
        let start = device.start(&evidence.0);
        (self.severity == Severity::Violation)
            .then(|| allowed_by(&start, &evidence.1.events(), found, others))
    }

    /// Adds which other rulebooks would allow it, and pictures of wrong samples.
    pub(crate) fn explained(self, device: &Device) -> Self {
        let read = self.samples(device).zip(self.damage().filter(|it| it.wrong > 0));
        let pictures = read.map(|((samples, words), damage)| {
            super::pictures::figures(&samples, words, damage.first[2])
        });
        // A rulebook that cannot follow the calls before a read would seem to allow any samples.
        let others = self.damage().is_none().then(Rulebook::all);
        let allowed_by = others.and_then(|books| self.tolerated_by(device, books));
        Self { allowed_by, pictures, ..self }
    }

    /// Where the driver is judged by a rulebook that is not its own, what its own allows is a
    /// difference between the documents, and so a cause of its own.
    pub(crate) fn set_apart_if_outdated(&mut self, device: &Device) {
        if self
            .tolerated_by(device, device.profile.rulebook.into_iter())
            .is_some_and(|books| !books.is_empty())
        {
            self.name += OUTDATED_SUFFIX;
        }
    }

    /// Whether all that went wrong is that `glGetError` returned an error, or another one.
    pub(crate) fn is_refusal(&self) -> bool {
        self.source.as_ref().is_some_and(|found| {
            found.observed_at != found.position && found.observed != "GL_NO_ERROR"
        })
    }

    /// The name of the finding that the same calls raise the same error though they are valid. A
    /// driver that does that raises it for invalid ones too, in place of the right one.
    pub(crate) fn groundless_twin(&self) -> Option<String> {
        let name = self.name.trim_start_matches(super::baseline::FUZZ_PREFIX);
        let (_, rest) = name.split_once('.').filter(|_| self.is_refusal())?;
        Some(format!("{}.{rest}", ERROR_NEEDS_CAUSE.id().to_ascii_lowercase()))
    }

    /// The call at fault and its position: for the state of an image, the call that made it.
    pub(crate) fn culprit(&self) -> Option<(u64, Command)> {
        let found =
            self.source.as_ref().map(|found| found.storage.unwrap_or((found.position, found.call)));
        found.or(self.call.map(|call| (self.observed_at, call)))
    }

    /// The name that the model's finding alone gives.
    pub(crate) fn cause(&self) -> &str {
        self.name.trim_end_matches(OUTDATED_SUFFIX)
    }

    pub(crate) fn is_outdated(&self) -> bool {
        self.name.ends_with(OUTDATED_SUFFIX)
    }

    pub(crate) fn headline(&self) -> String {
        let call = self.call.map(|call| format!("{call}: ")).unwrap_or_default();
        let rule = self.rule.map(|rule| format!(" [{rule}]")).unwrap_or_default();
        format!("{call}observed {}, allowed {}{rule}", self.observed, self.allowed)
    }

    /// The call, what was observed and allowed, the rule with its source, and who would allow it.
    pub(crate) fn block(&self) -> Block {
        let mut block = Block::default();
        block.add_some(
            "after",
            self.source.as_ref().and_then(|found| found.storage).map(|(_, call)| call),
        );
        block.add_some("call", self.call);
        block.add("observed", &self.observed);
        block.add("allowed", &self.allowed);
        block.add_some("damage", self.damage().map(super::damage::extent));
        let unrepeated = "not on a new driver, so an earlier history or timing had a part in it";
        block.add_some("repeats", (!self.repeats).then_some(unrepeated));
        if let (Some(rule), Some(dialect)) = (self.rule, self.dialect) {
            block.add_rule(rule, dialect);
        }
        block.add_some("allowed by", self.allowed_by.as_deref().map(text::other_rulebooks));
        block
    }
}

/// The rule, the kind of call, and just enough of what happened to keep different bugs apart.
pub(crate) fn cause_name(found: &gloracle_model::Finding) -> String {
    if let Some(damage) = &found.damage {
        return super::damage::name(found, damage);
    }
    let about = found.storage.map_or(found.call, |(_, storage)| storage);
    let could_succeed =
        found.observed_at != found.position && found.allowed.starts_with("GL_NO_ERROR");
    let rule = if could_succeed && found.severity == Severity::Violation {
        ERROR_NEEDS_CAUSE
    } else {
        found.rule
    };
    let mut parts = vec![rule.id().to_owned(), subject_name(&about)];
    let asked = found.call.words().last().map(|&pname| Kind::Enum.spell(pname));
    match found.rule {
        _ if found.observed_at != found.position => parts.push(found.observed.clone()),
        RB_STATE | TEX_STATE | PROXY_STATE | LIMIT_MINIMUM | LIMIT_CONSISTENT | BINDING_STATE => {
            parts.extend(asked)
        }
        _ if matches!(found.call, Command::CheckFramebufferStatus { .. }) => {
            parts.push(found.observed.clone())
        }
        _ => {}
    }
    // Drivers treat an image with no texels in ways of their own.
    if found.storage.is_some()
        && Storage::of(&about).is_some_and(|it| it.bytes() == 0)
        && found.rule != FAILED_CALL_NO_EFFECT
        && found.rule != PROXY_ZEROED
    {
        parts.push("empty".into());
    }
    if found.severity == Severity::Warning {
        parts.push("warning".into());
    }
    let short = |part: &String| {
        part.trim_start_matches("GL_")
            .replace("FRAMEBUFFER_INCOMPLETE", "INCOMPLETE")
            .replace("FRAMEBUFFER_COMPLETE", "COMPLETE")
            .to_ascii_lowercase()
    };
    parts.iter().map(short).collect::<Vec<_>>().join(".")
}

/// Functions that do the same to the same kind of object have one name.
fn subject_name(call: &Command) -> String {
    let function = call.function();
    let attaches = function.returns() == gloracle_model::Returns::Nothing
        && function.parameters().iter().any(|it| it.name == "attachment");
    let name = match Storage::of(call) {
        Some(storage) if storage.is_proxy() => "proxy",
        Some(storage) if storage.target() == gl::RENDERBUFFER => "renderbuffer",
        Some(_) => "texture",
        None if attaches => "attach",
        None => function.name(),
    };
    name.replace("Named", "")
        .replace("TextureLevel", "TexLevel")
        .replace("TextureParameter", "TexParameter")
        .to_ascii_lowercase()
}
