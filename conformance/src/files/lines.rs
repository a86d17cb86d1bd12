//! Streams lines as people save them: any common encoding, any line end, with or without colours.

use std::io::{BufRead, BufReader, Cursor, Read};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::error::{Error, Result};

/// The longest line, or call that spans lines, in a trace.
pub(crate) const MAX_LINE_BYTES: usize = 16 << 20;

pub(crate) struct Lines<'a> {
    input: BufReader<Box<dyn Read + 'a>>,
    limit: usize,
    number: u64,
    after_carriage_return: bool,
    raw: Vec<u8>,
    cleaned: String,
    /// Whether a line was not UTF-8, and so was taken for Windows-1252.
    pub(super) has_guessed: bool,
}

pub(crate) struct Line<'a> {
    pub(crate) number: u64,
    pub(crate) text: &'a str,
    /// False for a last line that has no line end.
    pub(crate) ended: bool,
}

impl<'a> Lines<'a> {
    pub(crate) fn new(mut input: impl Read + 'a, limit: usize) -> Result<Self> {
        let mut start = Vec::new();
        input.by_ref().take(4).read_to_end(&mut start).map_err(Error::new)?;
        let (encoding, mark) = match (Encoding::for_bom(&start), start.as_slice()) {
            (Some((encoding, mark)), _) => (Some(encoding), mark),
            (None, [1..=255, 0, 1..=255, 0]) => (Some(UTF_16LE), 0),
            (None, [0, 1..=255, 0, 1..=255]) => (Some(UTF_16BE), 0),
            _ => (None, 0),
        };
        let bytes = Cursor::new(start.split_off(mark)).chain(input);
        let input: Box<dyn Read> = match encoding.filter(|&found| found != encoding_rs::UTF_8) {
            Some(wide) => {
                Box::new(DecodeReaderBytesBuilder::new().encoding(Some(wide)).build(bytes))
            }
            None => Box::new(bytes),
        };
        let input = BufReader::with_capacity(1 << 16, input);
        Ok(Self {
            input,
            limit,
            number: 0,
            after_carriage_return: false,
            raw: Vec::new(),
            cleaned: String::new(),
            has_guessed: false,
        })
    }

    pub(crate) fn next_line(&mut self) -> Result<Option<Line<'_>>> {
        let ended = self.read_raw()?;
        if !ended && self.raw.is_empty() {
            return Ok(None);
        }
        self.number += 1;
        let plain = self.raw.is_ascii() && memchr::memchr(ESCAPE as u8, &self.raw).is_none();
        let text = match std::str::from_utf8(&self.raw) {
            Ok(text) if plain => text,
            Ok(text) => clean(text, &mut self.cleaned),
            Err(_) => {
                self.has_guessed = true;
                clean(&WINDOWS_1252.decode_without_bom_handling(&self.raw).0, &mut self.cleaned)
            }
        };
        Ok(Some(Line { number: self.number, text, ended }))
    }

    /// Whether a line end was found.
    fn read_raw(&mut self) -> Result<bool> {
        self.raw.clear();
        loop {
            let chunk = self.input.fill_buf().map_err(Error::new)?;
            if chunk.is_empty() {
                return Ok(false);
            }
            if std::mem::take(&mut self.after_carriage_return) && chunk[0] == b'\n' {
                self.input.consume(1);
                continue;
            }
            let end = memchr::memchr2(b'\n', b'\r', chunk);
            self.raw.extend_from_slice(&chunk[..end.unwrap_or(chunk.len())]);
            self.after_carriage_return = end.is_some_and(|end| chunk[end] == b'\r');
            let used = end.map_or(chunk.len(), |end| end + 1);
            self.input.consume(used);
            if self.raw.len() > self.limit {
                let (line, limit) = (self.number + 1, self.limit >> 20);
                return Err(Error::new(format!(
                    "line {line} is longer than the limit of {limit} MiB"
                )));
            }
            if end.is_some() {
                return Ok(true);
            }
        }
    }
}

const ESCAPE: char = '\u{1b}';

/// Drops colour codes, and undoes what word processors and web pages do to spaces and dashes.
fn clean<'a>(text: &str, out: &'a mut String) -> &'a str {
    out.clear();
    let mut letters = text.chars().peekable();
    while let Some(letter) = letters.next() {
        match letter {
            ESCAPE if letters.next_if_eq(&'[').is_some() => {
                letters.find(|letter| ('@'..='~').contains(letter));
            }
            '\u{feff}' | '\u{200b}' => {}
            '\u{a0}' | '\u{202f}' => out.push(' '),
            '\u{2212}' | '\u{2013}' => out.push('-'),
            other => out.push(other),
        }
    }
    out
}
