//! dEQP's case lists: a name or a pattern a line, or a trie such as `{rule{a,b},limit.c}`.

use std::collections::HashMap;

use wildmatch::WildMatch;

use crate::error::{Error, Result, excerpt};

/// Many times the cases of the suite. Each limit keeps the time and the memory for a list small.
const MOST_NAMES: usize = 500_000;
const MOST_PATTERNS: usize = 500;
const MOST_NAME_BYTES: usize = 250;

#[derive(Default)]
pub(crate) struct CaseList {
    /// In lower case, each with its place in the list.
    names: HashMap<String, usize>,
    patterns: Vec<WildMatch>,
    /// Of `PREFIX.info.NAME`, as they are spelled.
    pub(super) info: Vec<String>,
    read: usize,
}

impl CaseList {
    pub(crate) fn add(&mut self, text: &str) -> Result<()> {
        if text.trim_start().starts_with('{') {
            return self.add_trie(text);
        }
        for (number, line) in (1..).zip(text.lines().map(str::trim)) {
            if !line.is_empty() && !line.starts_with("GROUP: ") && !line.starts_with('#') {
                let added = self.add_name(line.trim_start_matches("TEST: "));
                added.map_err(|error| error.at(format_args!("line {number}")))?;
            }
        }
        Ok(())
    }

    fn add_trie(&mut self, text: &str) -> Result<()> {
        let (mut trie, mut line, mut column) = (Trie::default(), 1, 0);
        for letter in text.chars() {
            (line, column) = if letter == '\n' { (line + 1, 0) } else { (line, column + 1) };
            if !letter.is_whitespace() {
                let taken = trie.take(letter, self);
                taken.map_err(|error| error.at(format_args!("line {line}, column {column}")))?;
            }
        }
        let unclosed = || Error::new(format!("line {line}: the list ends inside a group"));
        trie.starts.is_empty().then_some(()).ok_or_else(unclosed)
    }

    fn add_name(&mut self, name: &str) -> Result<()> {
        self.read += 1;
        if name.len() > MOST_NAME_BYTES {
            let name = excerpt(name);
            return Err(Error::new(format!("`{name}` is longer than {MOST_NAME_BYTES} bytes")));
        }
        if self.read > MOST_NAMES || self.patterns.len() + self.info.len() > MOST_PATTERNS {
            return Err(Error::new(format!(
                "a case list has at most {MOST_NAMES} names, and {MOST_PATTERNS} patterns"
            )));
        }
        match name.split('.').nth(1) {
            Some("info") => self.info.push(name.into()),
            _ if name.contains('*') => self.patterns.push(WildMatch::new_case_insensitive(name)),
            _ => drop(self.names.entry(name.to_ascii_lowercase()).or_insert(self.read)),
        }
        Ok(())
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.read == 0
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        self.names.contains_key(name) || self.patterns.iter().any(|it| it.matches(name))
    }

    /// `None` for a case that only a pattern names.
    pub(crate) fn place_of(&self, name: &str) -> Option<usize> {
        self.names.get(name).copied()
    }
}

/// How far a trie has been read.
#[derive(Default)]
struct Trie {
    name: String,
    /// Where the names of each open group start in `name`.
    starts: Vec<usize>,
    after_group: bool,
}

impl Trie {
    fn take(&mut self, letter: char, list: &mut CaseList) -> Result<()> {
        let after_group = std::mem::replace(&mut self.after_group, letter == '}');
        let Self { name, starts, .. } = self;
        match (letter, starts.last().copied()) {
            // The list refuses it.
            _ if name.len() > MOST_NAME_BYTES => return list.add_name(name),
            ('{', None) if !after_group => starts.push(0),
            ('{', Some(start)) if name.len() > start && !after_group => {
                name.push('.');
                starts.push(name.len());
            }
            (',' | '}', Some(start)) if after_group || name.len() > start => {
                if !after_group {
                    list.add_name(name)?;
                }
                starts.truncate(starts.len() - usize::from(letter == '}'));
                name.truncate(starts.last().copied().unwrap_or(0));
            }
            ('{' | ',' | '}', _) => {
                return Err(Error::new(format!("expected a name, found `{letter}`")));
            }
            (_, Some(_)) if !after_group => name.push(letter),
            _ => {
                return Err(Error::new(
                    "expected `,` or `}` after a group, or the end after the last",
                ));
            }
        }
        Ok(())
    }
}
