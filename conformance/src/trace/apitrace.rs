//! Opening a trace: text is read as it is, and apitrace's binary files through `apitrace dump`.

use std::io::{self, Cursor, Read};
use std::path::Path;
use std::process::{Command, Stdio};

use super::{TraceCheck, TraceReport};
use crate::error::{At, Error, Result, excerpt};
use crate::files;

const SNIFFED_BYTES: u64 = 512;

/// Judges a file, or standard input for `-`.
pub(crate) fn check_file(check: &TraceCheck, path: &Path) -> Result<TraceReport> {
    let mut input = files::open(path)?;
    let mut start = Vec::new();
    input.by_ref().take(SNIFFED_BYTES).read_to_end(&mut start).at(path.display())?;
    let report = match is_binary(&start, path) {
        true if path.is_file() => through_apitrace(check, path),
        true => Err(Error::new(
            "a binary trace cannot come through a pipe; give its file name, or pipe `apitrace dump -v`",
        )),
        false => check.run(Cursor::new(start).chain(input)),
    };
    report.at(if path == Path::new("-") {
        "standard input".into()
    } else {
        path.display().to_string()
    })
}

/// Snappy and gzip traces have a signature. Brotli ones have none, but are no text either.
fn is_binary(start: &[u8], path: &Path) -> bool {
    let controls = start
        .iter()
        .filter(|byte| {
            byte.is_ascii_control() && !byte.is_ascii_whitespace() && ![0, 0x1b].contains(byte)
        })
        .count();
    let named_so = path.extension().is_some_and(|extension| extension == "trace");
    start.starts_with(&[0x1f, 0x8b])
        || (start.starts_with(b"at") && controls > 0)
        || (named_so && controls * 20 > start.len())
}

fn through_apitrace(check: &TraceCheck, path: &Path) -> Result<TraceReport> {
    let mut complaints = tempfile::tempfile().map_err(Error::new)?;
    let started = Command::new("apitrace")
        .args(["dump", "--verbose", "--thread-ids", "--color=never", "--"])
        .arg(path)
        .stdin(Stdio::null())
        .stdout(Stdio::piped())
        .stderr(complaints.try_clone().map_err(Error::new)?)
        .spawn();
    let mut child = started.map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => Error::new(
            "this is a binary trace; install apitrace (`apt-get install apitrace`) to read it",
        ),
        _ => Error::new(format!("cannot run apitrace: {error}")),
    })?;
    // Dropping its output, as an error does, ends it.
    let report = child
        .stdout
        .take()
        .ok_or_else(|| Error::new("apitrace has no output"))
        .and_then(|dump| check.run(dump));
    let succeeded = child.wait().map_err(Error::new)?.success();
    let mut said = String::new();
    let _ = io::Seek::rewind(&mut complaints)
        .and_then(|()| complaints.take(4096).read_to_string(&mut said));
    match report {
        Ok(mut report) => {
            report.truncated = !succeeded || said.contains("end of file");
            Ok(report)
        }
        Err(error) if said.trim().is_empty() => Err(error),
        Err(error) => Err(Error::new(format!(
            "{error}; apitrace says: {}",
            excerpt(said.lines().next().unwrap_or_default())
        ))),
    }
}
