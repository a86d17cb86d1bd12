//! The vector format, and its translation to and from scripts.

use std::collections::BTreeMap;
use std::sync::Arc;

use gloracle_model::{Command, Function, Kind, ObjectKind, Returns};
use gloracle_spec::{Codes, Dialect, Rule};
use indexmap::IndexSet;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Expectation;
use super::samples::SampleSets;
use crate::driver::plain::{Op, Program};
use crate::driver::probes;
use crate::error::{At, Error, Result, excerpt};
use crate::files::words;
use crate::profile::ProfileFile;
use crate::script::{Script, Step, Told};

/// A file whose cases need nothing of version 2 is written as version 1, for the runners of that.
pub(super) const FORMAT_VERSION: u32 = 2;
const MOST_STEPS: usize = 100_000;
const FLOAT_LABEL: &str = "float:";

/// A runner makes a buffer for each name and pixel that a call asks for.
const MOST_NAMES: i32 = 1 << 16;
const MOST_PIXELS: i64 = 1 << 22;

/// Conformance vectors for OpenGL multisample image storage, made for one device.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct VectorFile {
    /// The version of this format.
    pub(super) vectors_version: u32,
    /// The rulebook that the allowed results come from.
    pub(super) rules: String,
    /// The device that the vectors hold for. A runner refuses one that differs in anything given.
    pub(super) device: ProfileFile,
    /// The value of each enum that the cases name, and of each limit.
    pub(super) enums: BTreeMap<String, u32>,
    /// The cases, which do not depend on each other.
    pub(super) cases: Vec<VectorCase>,
    /// The probes of the cases, as plain calls.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) programs: Vec<Program>,
    /// By its key, the steps that make each thing that the programs keep.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) kept: BTreeMap<String, Vec<Op>>,
    /// What the probes may read.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) sample_sets: Vec<SampleSets>,
}

/// Calls to make in order. The case ends early, with a warning, when `glGetError` returns
/// `GL_OUT_OF_MEMORY`, and is skipped from where `probeWriteSamples` returns 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct VectorCase {
    /// Dotted, and the same for every device.
    pub(super) name: String,
    /// Whether it needs a context that was never used. Otherwise one will do in which every object
    /// was deleted, texture unit 0 is active and no error is pending.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) fresh_context: bool,
    /// The part of the device that the case audits, and so does not take on trust.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) audits: Audit,
    /// The calls.
    pub(super) steps: Vec<VectorStep>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub(super) enum Audit {
    #[default]
    Nothing,
    SampleCounts,
    Limits,
}

/// One call, and what it may reply. With none of the sets given, any reply will do.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct VectorStep {
    /// A GL function, or a probe.
    call: String,
    /// The inputs. A `glDelete*` call has its count and then its names.
    #[serde(default, skip_serializing_if = "is_default")]
    args: Vec<Word>,
    /// What later steps call the names that this `glGen*` or `glCreate*` call gives.
    #[serde(default, skip_serializing_if = "is_default")]
    declares: Vec<Word>,
    /// The integer that the call returns or writes is one of these.
    #[serde(default, skip_serializing_if = "is_default")]
    one_of: Vec<Word>,
    /// The call writes exactly these integers.
    #[serde(default, skip_serializing_if = "is_default")]
    list: Option<Vec<i32>>,
    /// Both floats that the call writes are from 0 to 1.
    #[serde(default, skip_serializing_if = "is_default")]
    within_pixel: bool,
    /// For a probe, its place in `programs`. The case is skipped if it gives up.
    #[serde(default, skip_serializing_if = "is_default")]
    program: Option<usize>,
    /// The place in `sample_sets` of what the probe may read.
    #[serde(default, skip_serializing_if = "is_default")]
    samples: Option<usize>,
    /// The case is skipped from here if the reply is allowed and is not this.
    #[serde(default, skip_serializing_if = "is_default")]
    assumes: Option<Word>,
    /// This `glGetError` or the one before it returns one of these.
    #[serde(default, skip_serializing_if = "is_default")]
    first_error: Vec<Word>,
    /// The IDs of the rules that the call breaks or may break.
    #[serde(default, skip_serializing_if = "is_default")]
    breaks: Vec<String>,
    /// The IDs of the other rules behind what is allowed.
    #[serde(default, skip_serializing_if = "is_default")]
    rules: Vec<String>,
}

/// An integer, or several.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(
    untagged,
    expecting = "expected an integer, an enum, a name such as \"texture:1\", or a range [min, max]"
)]
enum Word {
    /// Itself.
    Number(i64),
    /// A key of `enums`; or an object such as `texture:1`, which stands for the name that the driver
    /// gave where it was declared, and for the number itself if it never was.
    Text(String),
    /// Every integer from the first to the second.
    Range(Vec<i32>),
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

fn object_label(kind: ObjectKind) -> String {
    format!("{kind:?}").to_ascii_lowercase()
}

/// Whether a script needs version 2: it has a call that version 1 has no way to write or to run.
pub(super) fn needs_version_2(script: &Script) -> bool {
    script.steps.iter().any(|step| step.command.function() > Function::CompileSampler)
}

/// The tables that a file's cases share.
pub(super) struct Encoder {
    /// `None` for version 1, which has no programs.
    pub(super) dialect: Option<Dialect>,
    pub(super) enums: BTreeMap<String, u32>,
    pub(super) programs: IndexSet<Program>,
    pub(super) kept: BTreeMap<String, Vec<Op>>,
    pub(super) sample_sets: IndexSet<SampleSets>,
}

impl Encoder {
    pub(super) fn new(dialect: Option<Dialect>) -> Self {
        Self {
            dialect,
            enums: BTreeMap::new(),
            programs: IndexSet::new(),
            kept: BTreeMap::new(),
            sample_sets: IndexSet::new(),
        }
    }

    fn program(&mut self, command: &Command) -> Option<usize> {
        // The probes for one texel have replies of their own, which a program does not give.
        let dialect = self.dialect.filter(|_| {
            command.function().is_probe() && command.function() > Function::CompileSampler
        })?;
        let mut program = probes::program(command, dialect)?;
        for step in &mut program.steps {
            if let Op::Kept(key, _, make) = step {
                let make = std::mem::take(make);
                self.kept.entry(key.clone()).or_insert(make);
            }
        }
        Some(self.programs.insert_full(program).0)
    }

    fn word(&mut self, kind: Kind, value: u32, spelling: String) -> Word {
        match kind {
            Kind::Name(kind) if value != 0 => Word::Text(format!("{}:{value}", object_label(kind))),
            Kind::Enum if spelling.starts_with("GL_") => {
                self.enums.insert(spelling.clone(), value);
                Word::Text(spelling)
            }
            Kind::Float => Word::Text(format!("{FLOAT_LABEL}{spelling}")),
            Kind::Int => Word::Number((value as i32).into()),
            _ => Word::Number(value.into()),
        }
    }

    pub(super) fn case(
        &mut self,
        name: &str,
        script: &Script,
        expectations: &[Expectation],
    ) -> VectorCase {
        let audits = match script.told {
            Told::Everything => Audit::Nothing,
            Told::Limits => Audit::SampleCounts,
            Told::Nothing => Audit::Limits,
        };
        let steps = script
            .steps
            .iter()
            .zip(expectations)
            .map(|(step, expectation)| self.step(step, expectation))
            .collect();
        VectorCase { name: name.into(), fresh_context: script.fresh_context, audits, steps }
    }

    fn step(&mut self, step: &Step, expectation: &Expectation) -> VectorStep {
        let command = &step.command;
        let declared = match command.function().returns() {
            Returns::NewNames(kind) => Kind::Name(kind),
            _ => Kind::Unsigned,
        };
        let reply_kind = expectation.names.map_or(command.reply_kind(), Kind::Name);
        let mut reply =
            |value: i32| self.word(reply_kind, value as u32, command.spell_reply(value));
        let first_error =
            expectation.first_error.values().map(|error| reply(error as i32)).collect();
        let one_of = expectation.one_of.iter().flat_map(|range| {
            match range.start().abs_diff(*range.end()) {
                0..4 => range.clone().map(&mut reply).collect(),
                _ => vec![Word::Range(vec![*range.start(), *range.end()])],
            }
        });
        let one_of = one_of.collect();
        let assumes = expectation.assumes.map(reply);
        let ids =
            |rules: gloracle_spec::RuleSet| rules.iter().map(|rule| rule.id().to_owned()).collect();
        VectorStep {
            call: command.function().name().into(),
            args: command
                .word_kinds()
                .zip(command.words().iter())
                .map(|(kind, &word)| self.word(kind, word, kind.spell(word)))
                .collect(),
            declares: step
                .declares
                .iter()
                .map(|&name| self.word(declared, name, String::new()))
                .collect(),
            one_of,
            list: expectation.list.clone(),
            within_pixel: expectation.within_pixel,
            program: self.program(command),
            samples: expectation
                .samples
                .as_deref()
                .map(|it| self.sample_sets.insert_full(it.clone()).0),
            assumes,
            first_error,
            breaks: ids(expectation.at_stake),
            rules: ids(expectation.because - expectation.at_stake),
        }
    }
}

impl Word {
    fn value(&self) -> Result<u32> {
        match self {
            Self::Number(number) => {
                let fits = u32::try_from(*number)
                    .or_else(|_| i32::try_from(*number).map(|signed| signed as u32));
                fits.map_err(|_| Error::new(format!("{number} does not fit 32 bits")))
            }
            Self::Text(text) if text.starts_with(FLOAT_LABEL) => {
                (text[FLOAT_LABEL.len()..].parse().map(f32::to_bits))
                    .map_err(|_| Error::new(format!("`{}` is not a float", excerpt(text))))
            }
            Self::Text(text) => words::value(text.split_once(':').map_or(text, |(_, name)| name)),
            Self::Range(_) => Err(Error::new("a range stands where one value is needed")),
        }
    }

    fn object_kind(&self) -> Option<ObjectKind> {
        let Self::Text(text) = self else { return None };
        let (label, _) = text.split_once(':')?;
        [ObjectKind::Texture, ObjectKind::Renderbuffer, ObjectKind::Framebuffer]
            .into_iter()
            .find(|&kind| object_label(kind).eq_ignore_ascii_case(label))
    }

    fn range(&self) -> Result<std::ops::RangeInclusive<i32>> {
        match self {
            Self::Range(ends) => match ends[..] {
                [min, max] if min <= max => Ok(min..=max),
                _ => Err(Error::new("a range is [min, max]")),
            },
            _ => self.value().map(|value| value as i32..=value as i32),
        }
    }
}

impl VectorCase {
    pub(super) fn decode(&self, sets: &[Arc<SampleSets>]) -> Result<(Script, Vec<Expectation>)> {
        if self.steps.len() > MOST_STEPS {
            return Err(Error::new(format!(
                "case `{}`: a case has at most {MOST_STEPS} steps",
                excerpt(&self.name)
            )));
        }
        if self.name.is_empty()
            || !self
                .name
                .chars()
                .all(|letter| letter.is_ascii_alphanumeric() || "._-".contains(letter))
        {
            return Err(Error::new(format!(
                "case `{}`: a name has only letters, digits, `.`, `_` and `-`",
                excerpt(&self.name)
            )));
        }
        let decoded = (1..).zip(&self.steps).map(|(number, step)| {
            step.decode(sets).at(format_args!("case {}, step {number}", self.name))
        });
        let (steps, expectations) = decoded.collect::<Result<(Vec<_>, Vec<_>)>>()?;
        let told = match self.audits {
            Audit::Nothing => Told::Everything,
            Audit::SampleCounts => Told::Limits,
            Audit::Limits => Told::Nothing,
        };
        Ok((Script { steps, fresh_context: self.fresh_context, told }, expectations))
    }
}

impl VectorStep {
    fn decode(&self, sets: &[Arc<SampleSets>]) -> Result<(Step, Expectation)> {
        let function = words::function(&self.call)?;
        let values = |list: &[Word]| list.iter().map(Word::value).collect::<Result<Vec<_>>>();
        let miscounted = || {
            Error::new(format!(
                "{} cannot take these {} arguments",
                function.name(),
                self.args.len()
            ))
        };
        let command = Command::from_words(function, &values(&self.args)?).ok_or_else(miscounted)?;
        let too_large = match (command, function.returns()) {
            (Command::ReadPixels { width, height, .. }, _) => {
                i64::from(width.max(1)) * i64::from(height.max(1)) > MOST_PIXELS
            }
            (_, Returns::NewNames(_)) => {
                command.words().last().is_some_and(|&count| count as i32 > MOST_NAMES)
            }
            _ => false,
        };
        if too_large {
            return Err(Error::new(format!(
                "a call may ask for at most {MOST_NAMES} names or {MOST_PIXELS} pixels"
            )));
        }
        let rules = |ids: &[String]| {
            ids.iter()
                .map(|id| words::rule(id))
                .collect::<Result<Vec<Rule>>>()
                .map(FromIterator::from_iter)
        };
        let expectation = Expectation {
            one_of: self.one_of.iter().map(Word::range).collect::<Result<_>>()?,
            names: self.one_of.iter().find_map(Word::object_kind),
            list: self.list.clone(),
            within_pixel: self.within_pixel,
            samples: (self.samples.map(|it| {
                sets.get(it)
                    .cloned()
                    .ok_or_else(|| Error::new(format!("`sample_sets` has no entry {it}")))
            }))
            .transpose()?,
            assumes: self.assumes.as_ref().map(Word::value).transpose()?.map(|it| it as i32),
            first_error: values(&self.first_error)?
                .into_iter()
                .map(Codes::of)
                .fold(Codes::NONE, Codes::or),
            at_stake: rules(&self.breaks)?,
            because: rules(&self.rules)?,
        };
        Ok((Step { command, declares: values(&self.declares)? }, expectation))
    }
}
