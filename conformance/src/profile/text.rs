//! A profile as text. It is laid out like the output of `glxinfo -l`, but every line must be understood.

use std::fmt;

use gloracle_model::Kind;
use gloracle_spec::{Extension, Limit};

use super::file::FORMAT_VERSION;
use super::{Profile, Version};
use crate::error::{At, Error, Result, excerpt, shortened};
use crate::files::{self, words};

const HEADING: &str = "gloracle profile version";

impl fmt::Display for Profile {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "{HEADING}: {}", self.format_version())?;
        let rules = self.rulebook.map(|book| book.to_string()).unwrap_or_default();
        let strings = [
            ("OpenGL vendor string", &self.vendor),
            ("OpenGL renderer string", &self.renderer),
            ("OpenGL version string", &self.version),
            ("rules", &rules),
        ];
        for (heading, text) in strings.into_iter().filter(|(_, text)| !text.is_empty()) {
            writeln!(out, "{heading}: {text}")?;
        }
        writeln!(out, "OpenGL extensions:")?;
        self.extensions
            .iter()
            .try_for_each(|extension| writeln!(out, "    {}", extension.name()))?;
        if let Some(absent) = &self.only_absent {
            if !absent.is_empty() {
                let names: Vec<_> = absent.iter().map(|extension| extension.name()).collect();
                writeln!(out, "absent extensions: {}", names.join(" "))?;
            }
            writeln!(out, "other extensions: unknown")?;
        }
        writeln!(out, "OpenGL limits:")?;
        self.limits.iter().try_for_each(|(limit, value)| writeln!(out, "    {limit} = {value}"))?;
        writeln!(out, "sample counts:")?;
        self.sample_counts.iter().try_for_each(|(&(target, format), counts)| {
            let counts: Vec<_> = counts.iter().map(i32::to_string).collect();
            writeln!(out, "    {} {format} = {{{}}}", Kind::Enum.spell(target), counts.join(", "))
        })
    }
}

/// Whether the text says that it is in this format.
pub(super) fn has_heading(text: &str) -> bool {
    text.lines().any(|line| words::strip_prefix(words::unquoted(line), HEADING).is_some())
}

pub(super) fn parse(text: &str) -> Result<Profile> {
    let mut profile = Profile::default();
    for (index, line) in text.lines().map(words::unquoted).enumerate() {
        if !(line.is_empty() || ["#", "//", "```"].iter().any(|start| line.starts_with(start))) {
            read_line(&mut profile, line).at(format_args!("line {}", index + 1))?;
        }
    }

    profile.extensions.sort();
    Ok(profile)
}

fn read_line(profile: &mut Profile, line: &str) -> Result<()> {
    if let Some((heading, rest)) = line.split_once(':') {
        return read_heading(profile, &heading.trim().to_ascii_lowercase(), rest.trim());
    }
    let line = line.split('#').next().unwrap_or(line);
    match line.split_once('=') {
        None => read_extensions(&mut profile.extensions, line),
        Some((name, _)) if name.split_whitespace().count() == 1 => {
            let (limit, value) = words::limit_setting(line)?;
            profile.limits.insert(limit, value);
            Ok(())
        }
        Some(_) => read_list(profile, line),
    }
}

/// `GL_RENDERBUFFER GL_RGBA8 = {4, 2}`
pub(super) fn read_list(profile: &mut Profile, line: &str) -> Result<()> {
    let (key, counts) = line.split_once('=').ok_or_else(|| unexpected(line))?;
    let [target, format] = key.split_whitespace().take(3).collect::<Vec<_>>()[..] else {
        return Err(unexpected(line));
    };
    let counts = counts.split(|letter: char| letter.is_whitespace() || ",{}[]".contains(letter));
    let counts = counts.filter(|it| !it.is_empty()).map(|count| Ok(words::value(count)? as i32));
    profile.set_list(target, format, &counts.collect::<Result<Vec<_>>>()?)
}

fn read_heading(profile: &mut Profile, heading: &str, text: &str) -> Result<()> {
    match heading {
        HEADING => files::check_version("profile", words::value(text)?, FORMAT_VERSION)?,
        "opengl vendor string" => profile.vendor = shortened(text),
        "opengl renderer string" => profile.renderer = shortened(text),
        "rules" => profile.rulebook = Some(words::rulebook(text)?),
        "opengl version string"
        | "opengl core profile version string"
        | "opengl es profile version string" => {
            profile.version = shortened(text);
            let own = Version::parse(text).and_then(Version::rulebook);
            profile.rulebook = profile.rulebook.or(own);
        }
        "opengl extensions" => read_extensions(&mut profile.extensions, text)?,
        "absent extensions" => read_extensions(profile.only_absent.get_or_insert_default(), text)?,
        "other extensions" if text.eq_ignore_ascii_case("unknown") => {
            profile.only_absent.get_or_insert_default();
        }
        "opengl limits" | "sample counts" => {}
        _ => return Err(unexpected(heading)),
    }
    Ok(())
}

fn read_extensions(list: &mut Vec<Extension>, line: &str) -> Result<()> {
    for name in line.split([',', ' ', '\t']).filter(|name| !name.is_empty()) {
        match Extension::named(name) {
            Some(extension) if !list.contains(&extension) => list.push(extension),
            None if words::strip_prefix(name, "GL_").is_none() || Limit::named(name).is_some() => {
                return Err(unexpected(line));
            }
            _ => {}
        }
    }
    Ok(())
}

fn unexpected(line: &str) -> Error {
    let expected = "expected a line of a profile, such as `GL_MAX_SAMPLES = 8`";
    Error::new(format!("{expected}, found `{}`", excerpt(line)))
}
