//! JSON that is easy to read and to diff.

use std::io;

use serde::Serialize;
use serde_json::ser::Formatter;

/// JSON with a line for each member down to `depth`, and what is deeper on its parent's line.
pub(crate) fn json_to_depth(value: &impl Serialize, depth: usize) -> String {
    let mut serializer = serde_json::Serializer::with_formatter(
        Vec::new(),
        Shallow { limit: depth, depth: 0, filled: false },
    );
    value
        .serialize(&mut serializer)
        .expect("our types have string keys, and a vector takes any write");
    String::from_utf8_lossy(&serializer.into_inner()).into_owned() + "\n"
}

struct Shallow {
    limit: usize,
    depth: usize,
    filled: bool,
}

impl Shallow {
    fn open<W: io::Write + ?Sized>(&mut self, out: &mut W, bracket: &[u8]) -> io::Result<()> {
        (self.depth, self.filled) = (self.depth + 1, false);
        out.write_all(bracket)
    }

    fn member<W: io::Write + ?Sized>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        out.write_all(if first { b"" } else { b"," })?;
        self.filled = true;
        if self.depth <= self.limit { write!(out, "\n{:1$}", "", self.depth) } else { Ok(()) }
    }

    fn close<W: io::Write + ?Sized>(&mut self, out: &mut W, bracket: &[u8]) -> io::Result<()> {
        self.depth -= 1;
        if std::mem::replace(&mut self.filled, true) && self.depth < self.limit {
            write!(out, "\n{:1$}", "", self.depth)?;
        }
        out.write_all(bracket)
    }
}

impl Formatter for Shallow {
    fn begin_array<W: io::Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(out, b"[")
    }

    fn begin_array_value<W: io::Write + ?Sized>(
        &mut self,
        out: &mut W,
        first: bool,
    ) -> io::Result<()> {
        self.member(out, first)
    }

    fn end_array<W: io::Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, b"]")
    }

    fn begin_object<W: io::Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(out, b"{")
    }

    fn begin_object_key<W: io::Write + ?Sized>(
        &mut self,
        out: &mut W,
        first: bool,
    ) -> io::Result<()> {
        self.member(out, first)
    }

    fn begin_object_value<W: io::Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(if self.depth <= self.limit { b": " } else { b":" })
    }

    fn end_object<W: io::Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, b"}")
    }
}
