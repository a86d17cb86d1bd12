//! From vectors to scripts.

use std::sync::Arc;

use gloracle_model::{Command, ObjectKind, Returns};
use gloracle_spec::{Codes, Rule};

use super::Expectation;
use super::file::{Audit, FLOAT_LABEL, VectorCase, VectorStep, Word, object_label};
use super::samples::SampleSets;
use crate::error::{At, Error, Result, excerpt};
use crate::files::words;
use crate::script::{Script, Step, Told};

const MOST_STEPS: usize = 100_000;

/// A runner makes a buffer for each name and pixel that a call asks for.
const MOST_NAMES: i32 = 1 << 16;
const MOST_PIXELS: i64 = 1 << 22;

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
