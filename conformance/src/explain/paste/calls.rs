//! A call's arguments, matched to the parameters that the model's table gives its function.

use gloracle_model::{Function, Kind, Names, ObjectKind, Parameter, Reply, Returns};
use gloracle_spec::{Limit, gl};

use super::expression::{bare, constant};
use super::names::{key, target_of, texture_target};
use super::scope::{Place, Scope};
use super::tokens::{Class, Token, inside, split, written};
use super::{Argument, Asked, Guard, Origin};
use crate::error::{Error, Result};
use crate::files::{spelling, words};
use crate::report::text::{count, join};

type Tokens<'a> = &'a [Token<'a>];

impl<'a> Scope<'a> {
    /// A call as source has it. `assigned` is the variable that takes its result. `None` if the
    /// call takes a list that is not written out.
    pub(super) fn call(
        &mut self,
        function: Function,
        arguments: Tokens<'a>,
        assigned: Option<String>,
    ) -> Result<Option<Asked>> {
        let given: Vec<_> = split(arguments, ",")
            .into_iter()
            .filter(|it| written(it) != "void")
            .map(labelled)
            .collect();
        let mut asked = asked(function, Origin::Source);
        let shown = match (function.returns(), function.parameters()) {
            (Returns::NewNames(kind), _) => self.making(&mut asked, kind, &given, assigned)?,
            (_, &[Parameter { kind: Kind::Names(kind), .. }]) => {
                self.deleting(&mut asked, kind, &given)?
            }
            (_, [before @ .., last]) if last.kind == Kind::Enums => {
                let list = given
                    .last()
                    .and_then(|it| items(it.1))
                    .filter(|it| it.len() <= Names::CAPACITY && before.len() < given.len().min(2));
                let Some(list) = list else { return Ok(None) };
                let mut shown =
                    self.ordinary(&mut asked, before, given[..before.len()].to_vec())?;
                let mut element = Place { function, parameter: *last, target: 0 };
                element.parameter.kind = Kind::Enum;
                asked.arguments.push(Argument::Known(list.len() as u32));
                for item in list {
                    asked.arguments.push(self.argument(item, element, 0)?);
                }
                shown.extend(given.last().map(|it| written(it.1)));
                shown
            }
            (_, [before @ .., last]) if last.kind.element().is_some() => {
                let mut shown = self.ordinary(
                    &mut asked,
                    before,
                    given[..before.len().min(given.len())].to_vec(),
                )?;
                asked
                    .arguments
                    .push(self.unknown(None, Place { function, parameter: *last, target: 0 }));
                asked.arguments.extend([const { Argument::Known(0) }; 3]);
                shown.push("…".into());
                shown
            }
            (_, parameters) => self.ordinary(&mut asked, parameters, given)?,
        };
        asked.text = format!("{}({})", function.name(), join(shown));
        Ok(Some(asked))
    }

    fn ordinary(
        &mut self,
        asked: &mut Asked,
        parameters: &[Parameter],
        given: Vec<(Option<&str>, Tokens<'a>)>,
    ) -> Result<Vec<String>> {
        let function = asked.function;
        let values = arranged(function, parameters, &given)?;
        let (mut shown, mut named) = (Vec::new(), None);
        for (index, (mut parameter, &value)) in parameters.iter().copied().zip(&values).enumerate()
        {
            if parameter.kind == Kind::Image {
                let target =
                    values.get(index + 1).copied().flatten().map(written).unwrap_or_default();
                let is_renderbuffer = target.to_ascii_lowercase().contains("renderbuffer");
                parameter.kind = Kind::Name(if is_renderbuffer {
                    ObjectKind::Renderbuffer
                } else {
                    ObjectKind::Texture
                });
            }
            let target =
                parameters.iter().zip(&asked.arguments).find_map(
                    |(other, argument)| match argument {
                        Argument::Known(target)
                            if other.name == "textarget" || function == Function::BindTexture =>
                        {
                            Some(*target)
                        }
                        _ => None,
                    },
                );
            let place = Place {
                function,
                parameter,
                target: target.unwrap_or(target_of(function, parameter)),
            };
            let argument = match value {
                Some(tokens) => {
                    self.argument(tokens, place, 0).map_err(|error| error.at(parameter.name))?
                }
                None => self.unknown(None, place),
            };
            shown.push(match (&argument, parameter.kind, value) {
                (&Argument::Known(name), Kind::Name(_), Some(tokens)) => {
                    named = named.or(Some(name));
                    if name == 0 { "0".into() } else { written(bare(tokens)) }
                }
                (&Argument::Known(value), ..) => spell(function, parameter, value),
                (.., tokens) => tokens.map_or(parameter.name.into(), written),
            });
            asked.arguments.push(argument);
        }
        self.objects.follow(function, named);
        // A trace shows what a query gave: `&4`.
        if let (Returns::Output, Some((_, [mark, value]))) =
            (function.returns(), given.get(parameters.len()))
            && mark.text == "&"
        {
            asked.reply = words::number(value.text).map_or(Reply::None, Reply::of_enum);
        }
        Ok(shown)
    }

    /// `glGenTextures(2, ids)`, `id = glGenTextures(1)` or `id = gl.createTexture()`.
    fn making(
        &mut self,
        asked: &mut Asked,
        kind: ObjectKind,
        given: &[(Option<&str>, Tokens<'a>)],
        assigned: Option<String>,
    ) -> Result<Vec<String>> {
        let (function, mut given) = (asked.function, given.iter().map(|it| it.1).peekable());
        let (&count_parameter, others) =
            function.parameters().split_last().ok_or_else(|| arity(function, 0))?;
        let mut shown = Vec::new();
        for &parameter in others {
            let tokens = given.next().ok_or_else(|| arity(function, 0))?;
            asked.arguments.push(self.argument(
                tokens,
                Place { function, parameter, target: 0 },
                0,
            )?);
            shown.push(written(tokens));
        }
        let has_count = given.len() > 1
            || given.peek().is_some_and(|it| it.last().is_some_and(|it| it.class == Class::Number));
        let how_many =
            given.next_if(|_| has_count).map(|it| constant(it, count_parameter)).transpose()?;
        let asked_for = how_many.flatten().map_or(1, |it| it.value as i32);
        let how_many = asked_for.min(Names::CAPACITY as i32);
        let keys = keys(given.next(), assigned, how_many);
        shown.extend(
            [asked_for.to_string()]
                .into_iter()
                .chain(keys.iter().take(1).filter(|it| !it.is_empty()).map(|it| format!("&{it}"))),
        );
        asked.arguments.push(Argument::Known(how_many as u32));
        asked.reply =
            Reply::Ints(keys.into_iter().map(|key| self.objects.make(kind, key) as i32).collect());
        Ok(shown)
    }

    /// `glDeleteTextures(2, ids)` or `gl.deleteTexture(id)`.
    fn deleting(
        &mut self,
        asked: &mut Asked,
        kind: ObjectKind,
        given: &[(Option<&str>, Tokens<'a>)],
    ) -> Result<Vec<String>> {
        let (how_many, list) = match given {
            [] => return Err(arity(asked.function, 0)),
            [list] => (1, list.1),
            [how_many, list, ..] => {
                let how_many =
                    words::number(&written(how_many.1).replace(' ', "")).unwrap_or(1) as i32;
                (how_many.min(Names::CAPACITY as i32), list.1)
            }
        };
        let target = texture_target(asked.function);
        let names = keys(Some(list), None, how_many)
            .into_iter()
            .map(|key| if key == "0" { 0 } else { self.objects.find(kind, key, target) });
        asked.arguments = [how_many as u32].into_iter().chain(names).map(Argument::Known).collect();
        Ok(vec![how_many.to_string(), written(list)])
    }
}

pub(super) fn asked(function: Function, origin: Origin) -> Asked {
    let (arguments, text) = (Vec::new(), String::new());
    Asked {
        function,

        arguments,
        text,
        reply: Reply::None,
        guard: Guard::default(),
        complaint: None,
        origin,
    }
}

/// A constant as a person would write it.
fn spell(function: Function, parameter: Parameter, value: u32) -> String {
    let buffers = [gl::COLOR_BUFFER_BIT, gl::DEPTH_BUFFER_BIT, gl::STENCIL_BUFFER_BIT];
    let is_buffers = (function.name().contains("Blit") || function == Function::Clear)
        && parameter.name == "mask"
        && value != 0
        && buffers.iter().fold(value, |rest, bit| rest & !bit) == 0;
    match parameter.name {
        _ if is_buffers => {
            let names =
                buffers.iter().zip(["COLOR", "DEPTH", "STENCIL"]).filter(|it| value & it.0 != 0);
            names.map(|it| format!("GL_{}_BUFFER_BIT", it.1)).collect::<Vec<_>>().join(" | ")
        }
        "param" if parameter.kind == Kind::Int && (0x2000..0x10000).contains(&value) => {
            Kind::Enum.spell(value)
        }
        "samples" if Limit::of(value).is_some() => Kind::Enum.spell(value),
        _ => parameter.kind.spell(value),
    }
}

/// An argument's name, if it is written, and its value.
fn labelled<'a>(tokens: Tokens<'a>) -> (Option<&'a str>, Tokens<'a>) {
    match tokens {
        [name, mark, value @ ..] if name.class == Class::Word && matches!(mark.text, "=" | ":") => {
            (Some(name.text), value)
        }
        _ => (None, tokens),
    }
}

/// What is given for each parameter. Bindings drop a buffer's size and add an offset into it.
fn arranged<'a>(
    function: Function,
    parameters: &[Parameter],
    given: &[(Option<&str>, Tokens<'a>)],
) -> Result<Vec<Option<Tokens<'a>>>> {
    let by_name = |parameter: &Parameter| {
        given
            .iter()
            .find(|it| it.0.is_some_and(|name| spelling::is_alike(name, parameter.name)))
            .map(|it| it.1)
    };
    let named: Vec<_> = parameters.iter().map(by_name).collect();
    if !given.is_empty() && named.iter().flatten().count() == given.len().min(parameters.len()) {
        return Ok(named);
    }
    let has_output =
        !matches!(function.returns(), Returns::Nothing | Returns::Value | Returns::Text);
    let least = parameters.len() - usize::from(function.returns().is_list());
    let most = parameters.len() + if has_output { 2 } else { 0 };
    if !(least..=most).contains(&given.len()) {
        return Err(arity(function, given.len()));
    }
    Ok((0..parameters.len()).map(|index| given.get(index).map(|it| it.1)).collect())
}

fn arity(function: Function, given: usize) -> Error {
    let (wanted, list) =
        (function.parameters().len(), join(function.parameters().iter().map(|it| it.name)));
    Error::new(format!(
        "{} takes {} ({list}), not {given}",
        function.name(),
        count(wanted, "argument")
    ))
}

/// The items of `{a, b}`, `[a, b]` or `&[a, b]`.
fn items(list: Tokens<'_>) -> Option<Vec<Tokens<'_>>> {
    let list = &list[usize::from(list.first()?.text == "&")..];
    matches!(list.first()?.text, "{" | "[").then(|| Some(split(inside(list)?, ",")))?
}

/// What the text calls each of the objects in a list, an array or a variable.
fn keys(list: Option<Tokens<'_>>, assigned: Option<String>, how_many: i32) -> Vec<String> {
    let items = list.and_then(items).unwrap_or_default();
    let array = list.map(key).or(assigned).unwrap_or_default();
    let one = |index: usize| match (items.get(index), index) {
        (Some(item), _) => key(item),
        (None, 0) => array.clone(),
        (None, _) => format!("{array}[{index}]"),
    };
    (0..how_many.max(0) as usize).map(one).collect()
}
