//! What the names of a paste stand for, and so what each argument is.

use gloracle_model::{Function, Kind, Parameter};
use rustc_hash::FxHashMap;

use super::expression::{Constant, bare, conditional, constant};
use super::names::{Objects, key};
use super::tokens::{Token, written};
use super::{Argument, Guard, Paste, Variable};
use crate::error::Result;

const DEEPEST_CONDITIONAL: usize = 6;

/// A paste as it is being read, with what its names stand for so far.
#[derive(Default)]
pub(super) struct Scope<'a> {
    pub(super) paste: Paste,
    pub(super) objects: Objects,
    /// By their place in [`Paste::variables`].
    variables: FxHashMap<String, usize>,
    constants: FxHashMap<&'a str, Vec<Token<'a>>>,
}

impl<'a> Scope<'a> {
    /// From here on `name` has another value. Only that of a constant is taken on trust.
    pub(super) fn assign(&mut self, name: String, constant: Option<(&'a str, &[Token<'a>])>) {
        self.objects.forget(&name);
        self.variables.remove(&name);
        if let Some((name, value)) = constant {
            // One that is declared twice, as under `#if` and `#else`, may be either.
            self.constants.entry(name).and_modify(Vec::clear).or_insert_with(|| value.to_vec());
        }
    }

    pub(super) fn argument(
        &mut self,
        tokens: &[Token<'a>],
        place: Place,
        depth: usize,
    ) -> Result<Argument> {
        let tokens = bare(tokens);
        if let Some(arms) = self.arms(tokens, place, depth)? {
            return Ok(Argument::Choice(arms));
        }
        if let [name] = tokens
            && let Some(value) = self
                .constants
                .get(name.text)
                .filter(|it| !it.is_empty() && depth < DEEPEST_CONDITIONAL)
                .cloned()
            && !matches!(place.parameter.kind, Kind::Name(_))
            && (conditional(bare(&value)).is_some()
                || constant(bare(&value), place.parameter).is_ok_and(|it| it.is_some()))
        {
            self.paste.note(format!(
                "`{}` is read as {}, by its declaration",
                name.text,
                written(&value)
            ));
            return self.argument(&value, place, depth + 1);
        }
        Ok(match (constant(tokens, place.parameter)?, place.parameter.kind) {
            (Some(Constant { value: 0, .. }), Kind::Name(_)) => Argument::Known(0),
            (_, Kind::Name(kind)) => {
                Argument::Known(self.objects.find(kind, key(tokens), place.target))
            }
            (Some(Constant { value, is_guess }), kind) => {
                if is_guess && place.parameter.name == "internalformat" {
                    self.paste.note(format!(
                        "`{}` is read as {}",
                        written(tokens),
                        kind.spell(value)
                    ));
                }
                Argument::Known(value)
            }
            (None, _) => self.unknown(Some(written(tokens)), place),
        })
    }

    fn arms(
        &mut self,
        tokens: &[Token<'a>],
        place: Place,
        depth: usize,
    ) -> Result<Option<Vec<(Guard, Argument)>>> {
        let parts = conditional(tokens).filter(|_| depth < DEEPEST_CONDITIONAL);
        let Some([condition, then, otherwise]) = parts else { return Ok(None) };
        let mut arms = Vec::new();
        for (holds, arm) in [(true, then), (false, otherwise)] {
            let Some(guard) = self.paste.conditions.guard(&written(bare(condition)), holds) else {
                return Ok(None);
            };
            match self.argument(arm, place, depth + 1)? {
                Argument::Choice(inner) => {
                    arms.extend(inner.into_iter().map(|it| (guard.and(it.0), it.1)))
                }
                plain => arms.push((guard, plain)),
            }
        }
        Ok(Some(arms))
    }

    /// A number or a format that is written twice is one variable. What else an enum variable may
    /// sensibly be depends on the call, so each use of one is apart.
    pub(super) fn unknown(
        &mut self,
        written: Option<String>,
        Place { function, parameter, .. }: Place,
    ) -> Argument {
        let next = self.paste.variables.len();
        let is_shared = parameter.kind != Kind::Enum || parameter.name == "internalformat";
        let index = match written.clone().filter(|_| is_shared) {
            Some(text) => *self.variables.entry(text).or_insert(next),
            None => next,
        };
        if index == next {
            let (is_written, text) = (written.is_some(), written.unwrap_or(parameter.name.into()));
            self.paste.variables.push(Variable { text, function, parameter, is_written });
        }
        Argument::Unknown(index)
    }
}

/// Where an argument stands.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub(super) function: Function,
    pub(super) parameter: Parameter,
    /// The target of a texture that is first met here.
    pub(super) target: u32,
}
