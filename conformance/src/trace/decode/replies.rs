//! What a call returned or wrote to its output.

use gloracle_model::{Command, Reply, Returns};

use super::{Decoder, unquote};
use crate::error::{Error, Result, excerpt};
use crate::trace::syntax;

/// `N*word` lets a short line stand for many samples, so their number is limited.
const MOST_SAMPLES_IN_CALL: usize = 1 << 22;
const MOST_SAMPLES_IN_TRACE: usize = 1 << 28;

impl Decoder {
    #[inline]
    pub(super) fn reply(&mut self, command: &Command, text: &str) -> Result<Reply> {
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
            (Returns::Pixels | Returns::Upload, _) | (_, "?") => return Ok(Reply::None),
            (Returns::Text | Returns::Samples, _) if syntax::is_null(text) => {
                return Ok(Reply::None);
            }
            (Returns::Text, _) => return Ok(Reply::Text(unquote(text))),
            (Returns::Samples, _) if text.starts_with('"') => return self.samples(&unquote(text)),
            _ => {}
        }
        let Some(mut items) = syntax::pointed_to(text) else { return Ok(Reply::None) };
        let room = || command.words().last().map_or(0, |&count| count as i32);
        Ok(match returns {
            Returns::Position => {
                let floats: Result<Vec<f32>> = items.map(|item| self.float(item)).collect();
                let expected = "expected a position such as {0.5, 0.5}";
                floats
                    .map_err(|_| Error::new(format!("{expected}, found `{}`", excerpt(text))))?
                    .first_chunk()
                    .map_or(Reply::None, |&position| Reply::Position(position))
            }
            Returns::NewNames(_) => {
                let (names, wanted) = (self.list(items)?, room());
                if wanted >= 0 && names.len() != wanted as usize {
                    let listed = names.len();
                    return Err(Error::new(format!("n is {wanted}, but {listed} are listed")));
                }
                Reply::Ints(names)
            }
            // A dump shows the whole buffer. Fewer values than that are just those that were written.
            _ if returns.is_list() => {
                let values = match returns {
                    Returns::WideList => items.map(|item| self.wide(item)).collect(),
                    _ => self.list(items),
                }?;
                let is_whole = values.len() == room().max(0) as usize;
                if is_whole { Reply::Buffer(values) } else { Reply::Ints(values) }
            }
            _ if command.reads_vector() => Reply::Ints(match returns {
                Returns::FloatOutput => {
                    items.map(|item| self.float(item).map(|it| it as i32)).collect()
                }
                _ => items.map(|item| self.wide(item)).collect::<Result<_>>(),
            }?),
            _ => match (returns, items.next()) {
                (_, None) => Reply::None,
                (Returns::FloatOutput, Some(first)) => Reply::Float(self.float(first)?),
                (Returns::WideOutput, Some(first)) => Reply::Int(self.wide(first)?),
                (_, Some(first)) => Reply::of_enum(self.value(first)?),
            },
        })
    }

    /// Words in hexadecimal, with `N*` before one that is repeated.
    fn samples(&mut self, text: &str) -> Result<Reply> {
        let mut samples = Vec::new();
        for run in text.split_whitespace() {
            let (times, word) = run.split_once('*').unwrap_or(("1", run));
            let (Ok(times), Ok(word)) = (times.parse::<u32>(), u32::from_str_radix(word, 16))
            else {
                let expected = "expected samples such as \"ff 3*0\"";
                return Err(Error::new(format!("{expected}, found `{}`", excerpt(run))));
            };
            self.samples_read += times as usize;
            let length = samples.len() + times as usize;
            if length > MOST_SAMPLES_IN_CALL || self.samples_read > MOST_SAMPLES_IN_TRACE {
                return Err(Error::new(format!(
                    "more samples than the limit of {MOST_SAMPLES_IN_CALL} in a call and \
                     {MOST_SAMPLES_IN_TRACE} in a trace"
                )));
            }
            samples.resize(length, word);
        }
        Ok(Reply::Samples(samples))
    }

    /// An integer of up to 64 bits, saturated at 32.
    fn wide(&mut self, text: &str) -> Result<i32> {
        match text.parse::<i64>() {
            Ok(wide) => Ok(wide.clamp(i32::MIN.into(), i32::MAX.into()) as i32),
            Err(_) => self.value(text).map(|word| word as i32),
        }
    }
}
