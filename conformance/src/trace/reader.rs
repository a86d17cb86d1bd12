//! From lines to calls: strings that span lines, backtraces, messages, and a file that turns out to
//! be JavaScript.

use std::io::Read;

use super::checker::Checker;
use super::javascript::Script;
use super::syntax::{self, Parsed};
use super::{messages, position};
use crate::error::{Error, Result};
use crate::files::{Lines, MAX_LINE_BYTES};

/// A line, or the lines of one call.
struct Line<'a> {
    number: u64,
    text: &'a str,
    ended: bool,
}

#[derive(Default)]
struct Reader {
    /// The start of a call whose string goes on over several lines.
    open: Option<(u64, String)>,
    in_backtrace: bool,
    /// From the first line that is no call, with what is wrong with that line if this is a trace.
    script: Option<(Script, Error)>,
}

pub(super) fn read(input: impl Read, checker: &mut Checker<'_>) -> Result<()> {
    let mut lines = Lines::new(input, MAX_LINE_BYTES)?;
    let mut reader = Reader::default();
    while let Some(line) = lines.next_line()? {
        reader.line(&Line { number: line.number, text: line.text, ended: line.ended }, checker)?;
    }
    if let Some((script, error)) = reader.script {
        return script.run(checker).unwrap_or(Err(error));
    }
    match reader.open {
        Some((number, _)) if checker.has_calls() => checker.cut_off(number),
        Some((number, _)) => return Err(at(number, Error::new("a string is never closed"))),
        None => {}
    }
    Ok(())
}

fn at(line: u64, error: Error) -> Error {
    error.at(format_args!("line {line}"))
}

impl Reader {
    #[inline]
    fn line(&mut self, line: &Line<'_>, checker: &mut Checker<'_>) -> Result<()> {
        if let Some((script, error)) = &mut self.script {
            return script.add_line(line.text).map_err(|limit| match script.has_webgl() {
                true => at(line.number, limit),
                false => error.clone(),
            });
        }
        if let Some((number, mut text)) = self.open.take() {
            text.extend(["\n", line.text]);
            if text.len() > MAX_LINE_BYTES {
                let limit = MAX_LINE_BYTES >> 20;
                let error = Error::new(format!("a string runs on past the limit of {limit} MiB"));
                return Err(at(number, error));
            }
            if syntax::stays_in_string(line.text) {
                self.open = Some((number, text));
                return Ok(());
            }
            let whole = Line { number, text: &text, ended: line.ended };
            return self.call(&whole, checker).map_err(|error| at(number, error));
        }
        if line.ended
            && let Some(call) = syntax::parse_dumped(line.text)
        {
            self.in_backtrace = false;
            let outcome = checker.call(position::in_trace(line.number), &call);
            return outcome.map_err(|error| at(line.number, error));
        }
        if self.in_backtrace && is_frame(line.text) {
            checker.frame(line.text.trim());
            return Ok(());
        }
        self.in_backtrace = false;
        match self.call(line, checker) {
            Ok(()) => Ok(()),
            Err(error) => self.other(line, at(line.number, error), checker),
        }
    }

    fn call(&mut self, line: &Line<'_>, checker: &mut Checker<'_>) -> Result<()> {
        let may_be_cut = !line.ended && checker.has_calls();
        match syntax::parse(line.text)? {
            Parsed::Blank => {}
            Parsed::Chatter => drop(checker.message(position::in_trace(line.number), line.text)),
            Parsed::Backtrace => self.in_backtrace = true,
            Parsed::Call(call) if may_be_cut && call.may_be_cut() => checker.cut_off(line.number),
            Parsed::Call(call) => checker.call(position::in_trace(line.number), &call)?,
            Parsed::InString => self.open = Some((line.number, line.text.into())),
            Parsed::Unfinished(_) if may_be_cut => checker.cut_off(line.number),
            Parsed::Unfinished(error) => return Err(error),
        }
        Ok(())
    }

    /// A line that is no call of a trace.
    #[cold]
    fn other(&mut self, line: &Line<'_>, error: Error, checker: &mut Checker<'_>) -> Result<()> {
        if syntax::starts_with_gl_call(line.text) {
            return Err(error);
        }
        // What a browser printed may stand before the source that it is about.
        let may_start_script = !checker.has_calls() && messages::is_from_console(line.text);
        if !may_start_script && checker.message(position::in_trace(line.number), line.text) {
            return Ok(());
        }
        if checker.is_recorded() {
            return Err(error);
        }
        self.script = Some((Script::from_line(line.number), error));
        self.line(line, checker)
    }
}

/// After `Backtrace:`, each line is a frame up to the next call, comment or blank line.
fn is_frame(line: &str) -> bool {
    match syntax::parse(line) {
        Ok(Parsed::Unfinished(_)) | Err(_) => !syntax::starts_with_gl_call(line),
        _ => false,
    }
}
