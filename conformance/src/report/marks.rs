//! Sets of short hashes, which say in one line which of thousands of cases are meant.

use std::fmt;

use crate::error::{Error, Result};

const DIGITS: &[u8; 64] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_.";
const DIGITS_EACH: usize = 5;
const MOST_MARKS: usize = 1_000_000;

/// Thirty bits. Files hold them, so how they are made must not change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Mark(u32);

impl Mark {
    /// FNV-1a over the parts, each ended by a zero, with its halves folded together.
    pub(crate) fn of<'a>(parts: impl IntoIterator<Item = &'a str>) -> Self {
        let bytes = parts.into_iter().flat_map(|part| part.bytes().chain([0]));
        let hash = bytes.fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| {
            (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
        });
        Self((hash ^ hash >> 32) as u32 & ((1 << (6 * DIGITS_EACH)) - 1))
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Marks(Vec<Mark>);

impl Marks {
    pub(crate) fn read_into(text: &str, marks: &mut Vec<Mark>) -> Result<()> {
        if marks.len() + text.len() / DIGITS_EACH > MOST_MARKS {
            return Err(Error::new(format!("a seal has at most {MOST_MARKS} cases")));
        }
        for digits in text.as_bytes().chunks(DIGITS_EACH) {
            let value = digits.iter().try_fold(0, |value, &digit| {
                Some(value << 6 | memchr::memchr(digit, DIGITS)? as u32)
            });
            let value = value.filter(|_| digits.len() == DIGITS_EACH);
            let damaged = || Error::new("the seal is damaged; remove it, and write it again");
            marks.push(Mark(value.ok_or_else(damaged)?));
        }
        Ok(())
    }

    pub(crate) fn contains(&self, mark: Mark) -> bool {
        self.0.binary_search(&mark).is_ok()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = Mark> {
        self.0.iter().copied()
    }
}

impl FromIterator<Mark> for Marks {
    fn from_iter<I: IntoIterator<Item = Mark>>(marks: I) -> Self {
        let mut marks: Vec<_> = marks.into_iter().collect();
        marks.sort_unstable();
        marks.dedup();
        Self(marks)
    }
}

impl fmt::Display for Marks {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = |Mark(value)| {
            (0..DIGITS_EACH)
                .rev()
                .map(move |place| DIGITS[value as usize >> (6 * place) & 63] as char)
        };
        out.write_str(&self.iter().flat_map(digits).collect::<String>())
    }
}
