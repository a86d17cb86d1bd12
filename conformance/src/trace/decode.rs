//! From the text of a modelled call to its command and reply.

use gloracle_model::{Command, Function, Kind, Names, Parameter, Reply, Returns};
use rustc_hash::FxHashMap;

use super::catalogue::has_vendor_suffix;
use super::syntax::{self, Call};
use crate::error::{Error, Result, excerpt};
use crate::files::words;
use crate::report::text::join;

/// One more than any function has, so that too many show.
const MOST_ARGUMENTS: usize = 12;
const MOST_CACHED: usize = 4096;

pub(super) enum Decoded {
    Call(Command, Reply),
    /// A `glDelete*` of more names than one command holds.
    Calls(Vec<Command>),
    /// It has an enum that is newer than the registry, or names that were not recorded.
    Unreadable,
}

#[derive(Default)]
pub(super) struct Decoder {
    enums: FxHashMap<Box<str>, u32>,
}

/// A function's arguments in the order of C, where a list of names is two.
pub(crate) fn inputs(function: Function) -> impl Iterator<Item = (&'static str, Kind)> + Clone {
    function.parameters().iter().flat_map(|&Parameter { name, kind, .. }| {
        let count = matches!(kind, Kind::Names(_)).then_some(("n", Kind::Int));
        count.into_iter().chain([(name, kind)])
    })
}

/// The values of a call's arguments in the order of C, and how many there are.
pub(crate) fn arrange(
    function: Function,
    arguments: &str,
) -> Result<([&str; MOST_ARGUMENTS], usize)> {
    let (mut names, mut values, mut given) = ([None; MOST_ARGUMENTS], [""; MOST_ARGUMENTS], 0);
    for argument in syntax::split(arguments).filter(|&argument| argument != "void") {
        if given < MOST_ARGUMENTS {
            (names[given], values[given]) = syntax::named(argument);
        }
        given += 1;
    }
    let wanted = inputs(function).count();
    let has_output =
        !matches!(function.returns(), Returns::Nothing | Returns::Value | Returns::Text);
    if given != wanted && !(has_output && given == wanted + 1) {
        let (list, output) =
            (join(inputs(function).map(|it| it.0)), if has_output { " and an output" } else { "" });
        let wanted = crate::report::text::count(wanted, "argument");
        return Err(Error::new(format!(
            "{} takes {wanted} ({list}){output}, not {given}",
            function.name()
        )));
    }
    // Arguments that are all named may stand in any order.
    let is = |index: usize, name: &str| {
        names[index].is_some_and(|given: &str| given.eq_ignore_ascii_case(name))
    };
    if names[0].is_some() && !inputs(function).enumerate().all(|(index, (name, _))| is(index, name))
    {
        let places: Option<Vec<_>> =
            inputs(function).map(|(name, _)| (0..wanted).find(|&index| is(index, name))).collect();
        let written = values;
        places
            .into_iter()
            .flatten()
            .enumerate()
            .for_each(|(index, place)| values[index] = written[place]);
    }
    Ok((values, given))
}

impl Decoder {
    pub(super) fn decode(&mut self, function: Function, call: &Call<'_>) -> Result<Decoded> {
        let (values, given) = arrange(function, call.arguments)?;
        let is_newer = |text: &str| {
            call.number.is_some() && text.starts_with("GL_") && has_vendor_suffix(text)
        };
        let mut words = [0; MOST_ARGUMENTS];
        let mut count = 0;
        for ((name, kind), text) in inputs(function).zip(values) {
            words[count] = match (kind, self.value(text)) {
                (Kind::Names(_), _) => return self.deletion(function, words[0] as i32, text),
                (Kind::Boolean, Ok(word)) if word > 255 => {
                    return Err(Error::new(format!(
                        "{name}: {} does not fit a GLboolean",
                        excerpt(text)
                    )));
                }
                (_, Ok(word)) => word,
                (_, Err(_)) if is_newer(text) => return Ok(Decoded::Unreadable),
                (_, Err(error)) => return Err(error.at(name)),
            };
            count += 1;
        }
        let command = Command::from_words(function, &words[..count])
            .ok_or_else(|| Error::new("wrong number of arguments"))?;
        let shown =
            call.result.or((given > count).then(|| values[count])).filter(|_| !call.incomplete);
        match shown.map(|text| self.reply(&command, text)).transpose() {
            Err(_) if shown.is_some_and(|text| is_newer(text.trim_matches(['&', '{', '}']))) => {
                Ok(Decoded::Call(command, Reply::None))
            }
            reply => Ok(Decoded::Call(command, reply?.unwrap_or_default())),
        }
    }

    #[inline]
    pub(super) fn value(&mut self, text: &str) -> Result<u32> {
        if let Some(value) = words::number(text).or_else(|| self.enums.get(text).copied()) {
            return Ok(value);
        }
        let value = words::value(text)?;
        if self.enums.len() < MOST_CACHED && text.len() < 200 {
            self.enums.insert(text.into(), value);
        }
        Ok(value)
    }

    fn list<'a>(&mut self, items: impl Iterator<Item = &'a str>) -> Result<Vec<i32>> {
        items.map(|item| self.value(item).map(|value| value as i32)).collect()
    }

    fn deletion(&mut self, function: Function, count: i32, list: &str) -> Result<Decoded> {
        let names = match syntax::pointed_to(list) {
            _ if count <= 0 => Vec::new(),
            Some(items) => self.list(items)?,
            None => return Ok(Decoded::Unreadable),
        };
        if names.len() < count.max(0) as usize {
            return Err(Error::new(format!("n is {count}, but {} are listed", names.len())));
        }
        let delete = |count: i32, names: &[i32]| {
            let words: Vec<_> = [count].iter().chain(names).map(|&word| word as u32).collect();
            Command::from_words(function, &words)
        };
        let chunks = names[..count.max(0) as usize]
            .chunks(Names::CAPACITY)
            .filter_map(|chunk| delete(chunk.len() as i32, chunk));
        Ok(Decoded::Calls(chunks.chain(delete(count, &[]).filter(|_| count <= 0)).collect()))
    }

    fn reply(&mut self, command: &Command, text: &str) -> Result<Reply> {
        let returns = command.function().returns();
        match (returns, text) {
            (Returns::Value, _) if text.starts_with("GL_") => {
                return Ok(Reply::of_enum(self.value(text)?));
            }
            _ if text.eq_ignore_ascii_case("UNAVAILABLE") => return Ok(Reply::Unavailable),
            _ if text.eq_ignore_ascii_case("UNTOUCHED") => return Ok(Reply::Untouched),
            (Returns::Nothing, _) => {
                return Err(Error::new(format!("{} returns nothing", command.function().name())));
            }
            (Returns::Pixels, _) | (_, "?") => return Ok(Reply::None),
            (Returns::Text, _) if syntax::is_null(text) => return Ok(Reply::None),
            (Returns::Text, _) => return Ok(Reply::Text(unquote(text))),
            _ => {}
        }
        let Some(mut items) = syntax::pointed_to(text) else { return Ok(Reply::None) };
        Ok(match (returns, *command) {
            (Returns::Position, _) => {
                let floats: Option<Vec<f32>> = items.map(float).collect();
                let bad = || {
                    Error::new(format!(
                        "expected a position such as {{0.5, 0.5}}, found `{}`",
                        excerpt(text)
                    ))
                };
                floats
                    .ok_or_else(bad)?
                    .first_chunk()
                    .map_or(Reply::None, |&position| Reply::Position(position))
            }
            (Returns::NewNames(_), _) => {
                let (names, wanted) =
                    (self.list(items)?, command.words().last().map_or(0, |&count| count as i32));
                if wanted >= 0 && names.len() != wanted as usize {
                    return Err(Error::new(format!(
                        "n is {wanted}, but {} are listed",
                        names.len()
                    )));
                }
                Reply::Ints(names)
            }
            // A dump shows the whole buffer. Fewer values than that are just those that were written.
            (_, Command::GetInternalformativ { count, .. }) => match self.list(items)? {
                values if values.len() == count.max(0) as usize => Reply::Buffer(values),
                values => Reply::Ints(values),
            },
            _ => items
                .next()
                .map(|first| self.value(first))
                .transpose()?
                .map_or(Reply::None, Reply::of_enum),
        })
    }
}

fn float(text: &str) -> Option<f32> {
    text.parse().ok().or_else(|| text.trim_end_matches(['f', 'F']).parse().ok())
}

pub(super) fn unquote(text: &str) -> String {
    let quotes = ['"', '\'', '“', '”'];
    text.trim_start_matches(quotes)
        .trim_end_matches(quotes)
        .replace("\\\"", "\"")
        .replace("\\\\", "\\")
}
