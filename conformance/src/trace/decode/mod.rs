//! From the text of a modelled call to its command and reply, as the table of commands directs.

mod replies;

use std::sync::LazyLock;

use gloracle_model::{Command, Function, Kind, Names, Parameter, Reply, Returns};
use rustc_hash::FxHashMap;

use super::catalogue::has_vendor_suffix;
use super::syntax::{self, Call};
use crate::error::{Error, Result, excerpt};
use crate::files::words;
use crate::report::text::{count, join};

/// More than any function has.
const MOST_ARGUMENTS: usize = 17;
const MOST_CACHED: usize = 4096;

type Input = (&'static str, Kind);

pub(super) enum Decoded {
    Call(Command, Reply),
    /// A `glDelete*` of more names than one command holds.
    Calls(Vec<Command>),
    /// It has an enum that is newer than the registry, or values that were not recorded.
    Unreadable,
}

#[derive(Default)]
pub(super) struct Decoder {
    enums: FxHashMap<Box<[u8]>, u32>,
    samples_read: usize,
}

/// A function's arguments in the order of C, where a list with a count is two.
#[inline]
pub(super) fn inputs(function: Function) -> impl ExactSizeIterator<Item = Input> + Clone {
    fn of(&function: &Function) -> Vec<Input> {
        let each = function.parameters().iter().flat_map(|&Parameter { name, kind, .. }| {
            kind.is_counted().then_some(("n", Kind::Int)).into_iter().chain([(name, kind)])
        });
        let mut inputs: Vec<_> = each.collect();
        if function == Function::InvalidateSubFramebuffer {
            inputs[1..].rotate_right(2);
        }
        inputs
    }
    static INPUTS: LazyLock<Vec<Vec<Input>>> =
        LazyLock::new(|| Function::ALL.iter().map(of).collect());
    INPUTS[function as usize].iter().copied()
}

/// The values of a call's arguments in the order of C, and how many there are.
#[inline]
fn arrange(function: Function, arguments: &str) -> Result<([&str; MOST_ARGUMENTS], usize)> {
    let (mut values, mut given, mut in_order) = ([""; MOST_ARGUMENTS], 0, true);
    let mut expected = inputs(function);
    let wanted = expected.len();
    syntax::for_each_argument(arguments, |name, value| {
        if value != "void" {
            in_order &= expected.next().zip(name).is_none_or(|(input, name)| input.0 == name);
            values[given.min(MOST_ARGUMENTS - 1)] = value;
            given += 1;
        }
    })?;
    let has_pointer = !matches!(
        function.returns(),
        Returns::Nothing | Returns::Value | Returns::Text | Returns::Samples
    );
    if given != wanted && !(has_pointer && given == wanted + 1) {
        let (name, list) = (function.name(), join(inputs(function).map(|it| it.0)));
        let (wanted, output) =
            (count(wanted, "argument"), if has_pointer { " and an output" } else { "" });
        return Err(Error::new(format!("{name} takes {wanted} ({list}){output}, not {given}")));
    }
    // Arguments that are all named may stand in any order.
    let by_name = |(wanted, _): Input| {
        let mut all = syntax::split(arguments).map(syntax::named);
        all.find(|it| it.0.is_some_and(|name| name.eq_ignore_ascii_case(wanted))).map(|it| it.1)
    };
    if !in_order && let Some(sorted) = inputs(function).map(by_name).collect::<Option<Vec<_>>>() {
        values[..wanted].copy_from_slice(&sorted);
    }
    Ok((values, given))
}

/// The words of a command, as they are read.
#[derive(Default)]
struct Words {
    all: [u32; MOST_ARGUMENTS + Names::CAPACITY],
    count: usize,
}

impl Words {
    #[inline]
    fn push(&mut self, word: u32) {
        self.all[self.count] = word;
        self.count += 1;
    }
}

impl Decoder {
    #[inline]
    pub(super) fn decode(&mut self, function: Function, call: &Call<'_>) -> Result<Decoded> {
        if let Some((command, reply)) = self.as_dumped(function, call) {
            return Ok(Decoded::Call(command, reply));
        }
        match self.strictly(function, call) {
            // People type the calls around the ones that matter loosely, as in `glClearColor(r, g, b, a)`.
            Err(_) if function.is_optional() && !function.is_probe() => Ok(Decoded::Unreadable),
            decoded => decoded,
        }
    }

    /// In one pass, a call as most of a dump's are: its arguments named and in order, each a plain
    /// number or an enum that has been met before, and at most such an enum for a result.
    #[inline]
    fn as_dumped(&self, function: Function, call: &Call<'_>) -> Option<(Command, Reply)> {
        let (mut words, mut rest) = ([0; MOST_ARGUMENTS], call.arguments.as_bytes());
        let parameters = function.parameters();
        for (word, parameter) in words.iter_mut().zip(parameters) {
            let value = rest.strip_prefix(parameter.name.as_bytes())?.strip_prefix(b" = ")?;
            let mut length = 0;
            while let Some(digit @ b'0'..=b'9') = value.get(length).filter(|_| length < 9) {
                (*word, length) = (*word * 10 + u32::from(digit - b'0'), length + 1);
            }
            if length == 0 {
                length = memchr::memchr(b',', value).unwrap_or(value.len());
                *word = *self.enums.get(&value[..length])?;
            }
            rest = match (&value[length..], parameter.kind) {
                (_, Kind::Boolean) if *word > 255 => return None,
                (_, kind) if kind == Kind::Float || kind.element().is_some() => return None,
                ([b',', b' ', rest @ ..] | rest @ [], _) => rest,
                _ => return None,
            };
        }
        let reply = match call.result {
            _ if !rest.is_empty() || call.incomplete => return None,
            Some(_) if function.returns() != Returns::Value => return None,
            Some(result) => Reply::of_enum(*self.enums.get(result.as_bytes())?),
            None => Reply::None,
        };
        Some((Command::from_words(function, &words[..parameters.len()])?, reply))
    }

    fn strictly(&mut self, function: Function, call: &Call<'_>) -> Result<Decoded> {
        let (values, given) = arrange(function, call.arguments)?;
        let is_newer = |text: &str| {
            call.number.is_some() && text.starts_with("GL_") && has_vendor_suffix(text)
        };
        let (mut words, mut list) = (Words::default(), None);
        for (index, (name, kind)) in inputs(function).enumerate() {
            let text = values[index];
            match kind.element() {
                // A list is the command's last words, wherever C has it.
                Some(element) if kind.is_counted() => {
                    words.count -= 1;
                    list = Some((element, Some(words.all[words.count] as i32), text));
                }
                Some(element) => list = Some((element, None, text)),
                None => match self.word(kind, text) {
                    Ok(word) => words.push(word),
                    Err(_) if is_newer(text) => return Ok(Decoded::Unreadable),
                    Err(error) => return Err(error.at(name)),
                },
            }
        }
        match list {
            Some((Kind::Name(_), Some(count), text)) => {
                return self.deletion(function, count, text);
            }
            Some((element, count, text)) => match self.elements(element, count, text)? {
                Some(elements) => elements.into_iter().for_each(|word| words.push(word)),
                None => return Ok(Decoded::Unreadable),
            },
            None => {}
        }
        let command = Command::from_words(function, &words.all[..words.count])
            .ok_or_else(|| Error::new("wrong number of arguments"))?;
        let wanted = inputs(function).len();
        let shown = call.result.or((given > wanted).then(|| values[wanted]));
        let Some(text) = shown.filter(|_| !call.incomplete) else {
            return Ok(Decoded::Call(command, Reply::None));
        };
        match self.reply(&command, text) {
            Err(_) if is_newer(text.trim_matches(['&', '{', '}'])) => {
                Ok(Decoded::Call(command, Reply::None))
            }
            reply => Ok(Decoded::Call(command, reply?)),
        }
    }

    #[inline]
    fn word(&mut self, kind: Kind, text: &str) -> Result<u32> {
        match kind {
            Kind::Float => self.float(text).map(f32::to_bits),
            Kind::Boolean => match self.value(text)? {
                word @ ..256 => Ok(word),
                _ => Err(Error::new(format!("{} does not fit a GLboolean", excerpt(text)))),
            },
            _ => self.value(text),
        }
    }

    #[inline]
    pub(super) fn value(&mut self, text: &str) -> Result<u32> {
        if (1..10).contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_digit()) {
            return Ok(text.bytes().fold(0, |number, digit| number * 10 + u32::from(digit - b'0')));
        }
        if let Some(&value) = self.enums.get(text.as_bytes()) {
            return Ok(value);
        }
        let value = words::value(text)?;
        if self.enums.len() < MOST_CACHED && text.len() < 200 {
            self.enums.insert(text.as_bytes().into(), value);
        }
        Ok(value)
    }

    fn float(&mut self, text: &str) -> Result<f32> {
        let plain = text.parse().or_else(|_| text.trim_end_matches(['f', 'F']).parse());
        plain.or_else(|_| self.value(text).map(|word| word as i32 as f32))
    }

    fn list<'a>(&mut self, items: impl Iterator<Item = &'a str>) -> Result<Vec<i32>> {
        items.map(|item| self.value(item).map(|value| value as i32)).collect()
    }

    /// The words of a list with its count, or of a vector of four. `None` if they are not shown.
    fn elements(&mut self, kind: Kind, count: Option<i32>, text: &str) -> Result<Option<Vec<u32>>> {
        let room = count.map_or(4, |count| count.max(0) as usize);
        let is_followed = text.starts_with(['{', '[', '&']) || syntax::is_null(text) || room == 0;
        if !is_followed || room > Names::CAPACITY {
            return Ok(None);
        }
        let items = syntax::pointed_to(text).into_iter().flatten().take(room);
        let mut words = items.map(|item| self.word(kind, item)).collect::<Result<Vec<_>>>()?;
        match count {
            Some(_) if words.len() < room => return Ok(None),
            Some(count) => words.insert(0, count as u32),
            None => words.resize(room, 0),
        }
        Ok(Some(words))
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
}

pub(super) fn unquote(text: &str) -> String {
    let quotes = ['"', '\'', '“', '”'];
    text.trim_start_matches(quotes)
        .trim_end_matches(quotes)
        .replace("\\\"", "\"")
        .replace("\\\\", "\\")
}
