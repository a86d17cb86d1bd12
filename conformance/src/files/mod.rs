//! The one place where files are read and written.

mod json;
mod lines;
pub(crate) mod spelling;
pub(crate) mod words;

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

pub(crate) use json::json_to_depth;
pub(crate) use lines::{Lines, MAX_LINE_BYTES};

use crate::error::{At, Error, Result};

/// Profiles, vectors and baselines are read whole, so their size is limited.
const MAX_FILE_BYTES: usize = 128 << 20;

/// Opens a file, or standard input for `-`.
pub(crate) fn open(path: &Path) -> Result<Box<dyn Read>> {
    if path == Path::new("-") {
        return Ok(Box::new(io::stdin()));
    }
    Ok(Box::new(File::open(path).at(path.display())?))
}

/// A file's text with `\n` line ends, whatever its encoding.
pub(crate) fn read_text(path: &Path) -> Result<String> {
    Ok(read_text_up_to(path, MAX_FILE_BYTES)?.0)
}

/// [`read_text`] with a limit of its own, in whole MiB, and whether its code page had to be guessed.
pub(crate) fn read_text_up_to(path: &Path, limit: usize) -> Result<(String, bool)> {
    decode_up_to(open(path)?, limit).at(path.display())
}

pub(crate) fn decode(input: impl Read) -> Result<String> {
    Ok(decode_up_to(input, MAX_FILE_BYTES)?.0)
}

fn decode_up_to(input: impl Read, limit: usize) -> Result<(String, bool)> {
    let mut lines = Lines::new(input, limit)?;
    let mut text = String::new();
    while let Some(line) = lines.next_line()? {
        text.push_str(line.text);
        text.push('\n');
        if text.len() > limit {
            return Err(Error::new(format!("larger than the limit of {} MiB", limit >> 20)));
        }
    }
    Ok((text, lines.has_guessed))
}

/// Replaces a file in one step, so that a reader never finds half of it.
pub(crate) fn write(path: &Path, contents: &str) -> Result<()> {
    replace(path, contents).at(format_args!("cannot write {}", path.display()))
}

fn replace(path: &Path, contents: &str) -> io::Result<()> {
    // A link is followed, and a device or a pipe is written to: neither is ours to replace.
    let path = &fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|it| !it.is_file()) {
        return fs::write(path, contents);
    }
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    let mut temporary = tempfile::Builder::new().make_in(folder, |name| File::create_new(name))?;
    temporary.write_all(contents.as_bytes())?;
    if let Some(existing) = existing {
        temporary.as_file().set_permissions(existing.permissions())?;
    }
    temporary.persist(path)?;
    Ok(())
}

/// Refuses a file of a format version that this release does not know.
pub(crate) fn check_version(format: &str, found: u32, newest: u32) -> Result<()> {
    if (1..=newest).contains(&found) {
        return Ok(());
    }
    Err(Error::new(format!(
        "{format} format version {found} is unknown; this release reads up to version {newest}"
    )))
}
