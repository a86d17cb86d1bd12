//! From scripts to vectors.

use std::collections::BTreeMap;

use gloracle_model::{Command, Function, Kind, Returns};
use gloracle_spec::Dialect;
use indexmap::IndexSet;

use super::Expectation;
use super::file::{Audit, FLOAT_LABEL, VectorCase, VectorStep, Word, object_label};
use super::samples::SampleSets;
use crate::driver::plain::{Op, Program};
use crate::driver::probes;
use crate::script::{Script, Step, Told};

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
