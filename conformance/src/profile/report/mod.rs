//! Device reports of other programs, as people paste them. One reader picks facts out of each line
//! by what they are called, so it needs no list of layouts.

mod context;
mod label;
mod limits;

use gloracle_spec::{Api, registry};

use super::{Profile, TARGETS, Version, text};
use crate::error::{At, Error, Result, excerpt};
use crate::files::words;
use context::{Contexts, Described};
use label::{Label, Subject};

/// The most lines that are named as unread.
const MOST_UNREAD: usize = 5;

/// What the last line left open.
#[derive(Clone, Copy, Default)]
enum Awaiting {
    #[default]
    Nothing,
    Text(Label),
    Limit(gloracle_spec::Limit),
    Extensions,
    /// Names that are not the context's, such as those that a browser has disabled.
    OtherNames,
}

struct Reader {
    contexts: Contexts,
    awaiting: Awaiting,
    unread: Vec<String>,
}

pub(super) fn read(text: &str, api: Option<Api>) -> Result<Profile> {
    let mut reader =
        Reader { contexts: Contexts::new(api), awaiting: Awaiting::Nothing, unread: Vec::new() };
    let is_json = text.trim_start().starts_with('{');
    for (index, line) in text.lines().enumerate() {
        // JSON may have many fields on a line.
        let parts = line.split("\",").flat_map(|part| part.split(['{', ']']));
        let parts: &mut dyn Iterator<Item = &str> =
            if is_json { &mut { parts } } else { &mut std::iter::once(line) };
        for part in parts.map(bare).filter(|part| !part.is_empty()) {
            reader.read(part, index + 1).at(format_args!("line {}", index + 1))?;
        }
    }
    let mut profile = reader.contexts.choose().ok_or_else(|| nothing_in(text))?;
    profile.notes.extend(reader.unread);
    Ok(profile)
}

fn nothing_in(text: &str) -> Error {
    let hint = match text.contains("EGL version") {
        true => "this `eglinfo` describes only EGL; use `es2_info`, `wflinfo -v` or `glxinfo -l`",
        false => {
            "expected the output of `gloracle profile`, `glxinfo -l`, chrome://gpu or the like"
        }
    };
    Error::new(format!("not a profile: it has no OpenGL version, limit or extension; {hint}"))
}

/// A line without the marks that mail, Markdown and JSON put around it.
fn bare(line: &str) -> &str {
    let line = words::unquoted(line).trim_end_matches("\",");
    if line.starts_with("# ") || line.starts_with("//") || line.starts_with("$ ") {
        return "";
    }
    line.trim_matches(|letter: char| letter.is_whitespace() || "|*`\"".contains(letter))
        .trim_start_matches("- ")
}

impl Reader {
    fn context(&mut self) -> &mut Described {
        &mut self.contexts.current
    }

    fn read(&mut self, line: &str, number: usize) -> Result<()> {
        let awaited = std::mem::take(&mut self.awaiting);
        // GL_ARB_spirv_extensions is no heading.
        let labelled = Label::find(line).filter(|_| !names(line).next().is_some_and(is_extension));
        match (awaited, labelled) {
            (Awaiting::Limit(limit), _) => match limits::amount(line) {
                Some(value) => self.set_limit(limit, value, number),
                None => self.note_unread(number, format_args!("{limit} has no value")),
            },
            (Awaiting::Text(label), None) => self.contexts.take(label, line),
            (Awaiting::Extensions | Awaiting::OtherNames, None)
                if self.read_names(line, awaited) =>
            {
                return Ok(());
            }
            _ => {}
        }
        match labelled {
            Some((label, value)) => self.read_labelled(label, value),
            None => self.read_unlabelled(line)?,
        }
        for mention in limits::mentions(line) {
            match mention? {
                (limit, limits::Amount::Is(value)) => self.set_limit(limit, value, number),
                (limit, limits::Amount::OnNextLine) => self.awaiting = Awaiting::Limit(limit),
                (limit, limits::Amount::Unreadable) => {
                    let line = excerpt(line);
                    self.note_unread(number, format_args!("no value for {limit} in `{line}`"));
                }
            }
        }
        Ok(())
    }

    fn read_labelled(&mut self, label: Label, value: &str) {
        match label.subject {
            Subject::Extensions => {
                self.awaiting = Awaiting::Extensions;
                self.read_names(value, Awaiting::Extensions);
            }
            Subject::OtherNames => self.awaiting = Awaiting::OtherNames,
            _ if value.is_empty() => self.awaiting = Awaiting::Text(label),
            _ => self.contexts.take(label, value),
        }
    }

    fn read_unlabelled(&mut self, line: &str) -> Result<()> {
        let first = names(line).next().unwrap_or_default();
        if let Some(rules) = words::strip_prefix(line, "rules:") {
            self.context().profile.rulebook = Some(words::rulebook(rules)?);
        } else if registry::enum_value(first).is_some_and(|it| TARGETS.contains(&it))
            && line.split_once('=').is_some_and(|it| it.0.split_whitespace().count() == 2)
        {
            text::read_list(&mut self.context().profile, line)?;
        } else if let Some((renderer, vendor)) =
            line.strip_prefix("Running on a ").and_then(|rest| rest.rsplit_once(" from "))
        {
            self.contexts.take(Label::weak(Subject::Renderer), renderer);
            self.contexts.take(Label::weak(Subject::Vendor), vendor);
        } else if let Some(version) = Version::find(line) {
            self.contexts.take(Label::weak(Subject::Version), version);
        } else if is_extension(first) && !line.ends_with(':') {
            self.read_loose_extensions(line, first);
        }
        Ok(())
    }

    /// Names that `grep` has picked, or a row such as `GL_ARB_multisample: OK`.
    fn read_loose_extensions(&mut self, line: &str, first: &str) {
        if names(line).all(is_extension) {
            return names(line).for_each(|name| self.context().add_extension(name));
        }
        // Of glewinfo's `OK [MISSING]`, the last word is what the extension string says.
        let said = names(line).skip(1).map(str::to_ascii_lowercase);
        let says = |answer: String| match answer.as_str() {
            "no" | "not" | "missing" | "false" | "unsupported" | "0" => Some(false),
            "ok" | "yes" | "true" | "supported" | "available" | "1" => Some(true),
            _ => None,
        };
        let answers: Vec<_> = said.take(4).filter_map(says).collect();
        let answer = if line.ends_with(']') { answers.last() } else { answers.first() };
        if let Some(&present) = answer {
            self.context().add_row(first, present);
        }
    }

    /// Returns whether the line goes on with a list of names.
    fn read_names(&mut self, line: &str, list: Awaiting) -> bool {
        let is_cut = ["...", "…", "snip"].iter().any(|mark| line.contains(mark));
        let goes_on = names(line).next().is_some_and(|first| {
            first.contains('_')
                && registry::enum_value(first).is_none()
                && !line.contains([':', '='])
        });
        if let Awaiting::Extensions = list {
            if goes_on {
                let listed = names(line).filter(|name| name.contains('_') && !is_foreign(name));
                for name in listed {
                    self.context().add_extension(name);
                    self.context().has_list = true;
                }
                self.context().list_ends_open = line.ends_with(',');
            }
            self.context().list_is_cut |= is_cut;
        }
        // A heading may be underlined.
        let stays = goes_on || is_cut || !line.contains(char::is_alphanumeric);
        if stays {
            self.awaiting = list;
        }
        stays
    }

    fn set_limit(&mut self, limit: gloracle_spec::Limit, value: i32, line: usize) {
        let kept = *self.context().profile.limits.entry(limit).or_insert(value);
        if kept != value {
            self.note_unread(line, format_args!("{limit} is {value}, but was {kept} before"));
        }
    }

    fn note_unread(&mut self, line: usize, why: std::fmt::Arguments<'_>) {
        match self.unread.len() {
            ..MOST_UNREAD => self.unread.push(format!("Not taken, line {line}: {why}")),
            MOST_UNREAD => self.unread.push("More lines were not taken".into()),
            _ => {}
        }
    }
}

fn names(line: &str) -> impl Iterator<Item = &str> {
    line.split(|letter: char| !letter.is_ascii_alphanumeric() && letter != '_')
        .filter(|name| !name.is_empty())
}

fn is_foreign(name: &str) -> bool {
    ["GLX_", "EGL_", "WGL_", "GLU_", "VK_"].iter().any(|it| words::strip_prefix(name, it).is_some())
}

/// Whether it is spelled as extensions are: a vendor in capitals, and then small letters.
fn is_extension(name: &str) -> bool {
    let is_vendor = |part: &str| part.len() > 1 && !part.contains(char::is_lowercase);
    let parts = name.strip_prefix("GL_").unwrap_or(name).split_once('_');
    let looks_so = parts.is_some_and(|it| is_vendor(it.0) && it.1.contains(char::is_lowercase));
    looks_so && !is_foreign(name) || gloracle_spec::Extension::named(name).is_some()
}
