//! What a driver prints. It goes to a file, which needs no reader while the driver runs and holds
//! all of it the moment that the driver dies.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::process::Stdio;

use crate::error::printable;

/// Only the end is kept: that is where the cause of a crash is.
const MOST_BYTES: u64 = 8 << 10;
const MOST_LINES: usize = 40;
const MOST_COLUMNS: usize = 300;
/// A file longer than this is emptied, so that a driver that prints without end fills no disk.
const LONGEST_FILE: u64 = 1 << 20;

#[derive(Default)]
pub(super) struct Transcript {
    /// `None` on a machine with nowhere to write, where the run matters more than this.
    file: Option<File>,
    read_up_to: u64,
    end: Vec<u8>,
}

impl Transcript {
    /// With the stream that the driver is to print to.
    pub(super) fn new() -> (Self, Stdio) {
        let made = tempfile::Builder::new().append(true).tempfile();
        match made.and_then(|it| Ok((it.reopen()?, it.into_file()))) {
            Ok((ours, theirs)) => (Self { file: Some(ours), ..Self::default() }, theirs.into()),
            Err(_) => (Self::default(), Stdio::null()),
        }
    }

    pub(super) fn catch_up(&mut self) -> io::Result<()> {
        let Some(file) = &mut self.file else { return Ok(()) };
        let length = file.metadata()?.len();
        if length == self.read_up_to {
            return Ok(());
        }
        let start = self.read_up_to.min(length).max(length.saturating_sub(MOST_BYTES));
        file.seek(SeekFrom::Start(start))?;
        file.take(length - start).read_to_end(&mut self.end)?;
        self.end.drain(..self.end.len().saturating_sub(MOST_BYTES as usize));
        self.read_up_to = length;
        if length > LONGEST_FILE {
            file.set_len(0)?;
            self.read_up_to = 0;
        }
        Ok(())
    }

    /// The last lines since this was last called, safe to print.
    pub(super) fn take(&mut self) -> String {
        let _ = self.catch_up();
        let text = String::from_utf8_lossy(&std::mem::take(&mut self.end)).replace('\t', "    ");
        let lines = text.split(['\n', '\r']).map(str::trim_end).filter(|line| !line.is_empty());
        let mut lines: Vec<_> = lines.collect();
        lines.dedup();
        let last = lines[lines.len().saturating_sub(MOST_LINES)..].iter().map(|line| {
            let plain = without_colours(line);
            printable(&plain.chars().take(MOST_COLUMNS).collect::<String>())
        });
        last.collect::<Vec<_>>().join("\n")
    }
}

fn without_colours(line: &str) -> String {
    let mut parts = line.split("\x1b[");
    let first = parts.next().unwrap_or_default();
    let text =
        parts.map(|part| part.split_once(|it| ('@'..='~').contains(&it)).map_or("", |it| it.1));
    [first].into_iter().chain(text).collect()
}
