//! A profile as text. It is laid out like the output of `glxinfo -l`, so one reader takes both.

use std::fmt;

use gloracle_model::Kind;
use gloracle_spec::{Api, Extension};

use super::file::{FORMAT_VERSION, list_key};
use super::{Profile, Version};
use crate::error::{At, Error, Result, excerpt, printable};
use crate::files::{self, words};

impl fmt::Display for Profile {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "gloracle profile version: {FORMAT_VERSION}")?;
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
        writeln!(out, "OpenGL limits:")?;
        self.limits.iter().try_for_each(|(limit, value)| writeln!(out, "    {limit} = {value}"))?;
        writeln!(out, "sample counts:")?;
        self.sample_counts.iter().try_for_each(|(&(target, format), counts)| {
            let counts: Vec<_> = counts.iter().map(i32::to_string).collect();
            writeln!(out, "    {} {format} = {{{}}}", Kind::Enum.spell(target), counts.join(", "))
        })
    }
}

#[derive(Default)]
struct Reader {
    /// One for each context that the text describes.
    finished: Vec<Profile>,
    current: Profile,
    /// In our own format every line must be understood; `glxinfo` prints much else.
    strict: bool,
}

pub(super) fn parse(text: &str, api: Option<Api>) -> Result<Profile> {
    let lowercase = text.to_ascii_lowercase();
    let foreign =
        lowercase.contains("version string") && !lowercase.contains("gloracle profile version");
    let mut reader = Reader { strict: !foreign, ..Reader::default() };
    for (index, line) in text.lines().map(str::trim).enumerate() {
        if !(line.is_empty() || line.starts_with('#') || line.starts_with("//")) {
            reader.read(line).at(format_args!("line {}", index + 1))?;
        }
    }
    let mut profiles = reader.finished;
    profiles.push(reader.current);
    let wanted = profiles.iter().position(|profile| profile.rulebook.map(|book| book.api()) == api);
    let profile = profiles.swap_remove(wanted.unwrap_or(0));
    if profile == Profile::default() {
        return Err(Error::new(
            "not a profile: expected the output of `gloracle profile` or `glxinfo -l`",
        ));
    }
    Ok(profile)
}

impl Reader {
    fn read(&mut self, line: &str) -> Result<()> {
        if let Some((heading, rest)) = line.split_once(':') {
            return self.read_heading(&heading.trim().to_ascii_lowercase(), rest.trim());
        }
        let line = line.split('#').next().unwrap_or(line);
        let Some((name, value)) = line.split_once('=') else {
            return self.read_extensions(line);
        };
        match name.split_whitespace().collect::<Vec<_>>().as_slice() {
            [name] if self.strict || words::limit(name).is_ok() => {
                let (limit, value) = words::limit_setting(line)?;
                self.current.limits.insert(limit, value);
            }
            [target, format] if self.strict => {
                let counts =
                    value.split(|letter: char| letter.is_whitespace() || ",{}[]".contains(letter));
                let counts = counts
                    .filter(|count| !count.is_empty())
                    .map(|count| Ok(words::value(count)? as i32));
                self.current
                    .sample_counts
                    .insert(list_key(target, format)?, counts.collect::<Result<_>>()?);
            }
            _ => return self.refuse(line),
        }
        Ok(())
    }

    fn read_heading(&mut self, heading: &str, text: &str) -> Result<()> {
        match heading {
            "gloracle profile version" => {
                files::check_version("profile", words::value(text)?, FORMAT_VERSION)?
            }
            "opengl vendor string" => self.current.vendor = printable(text),
            "opengl renderer string" => self.current.renderer = printable(text),
            "rules" => self.current.rulebook = Some(words::rulebook(text)?),
            "opengl version string"
            | "opengl core profile version string"
            | "opengl es profile version string" => {
                self.start_context(heading, text);
            }
            "opengl extensions" | "opengl limits" | "sample counts" => {}
            _ => return self.refuse(heading),
        }
        Ok(())
    }

    fn start_context(&mut self, heading: &str, version: &str) {
        if !self.current.version.is_empty() {
            let Profile { vendor, renderer, .. } = self.current.clone();
            let next = Profile { vendor, renderer, ..Profile::default() };
            self.finished.push(std::mem::replace(&mut self.current, next));
        }
        let unnamed =
            if heading.contains("core") || self.strict { Api::Core } else { Api::Compatibility };
        let parsed =
            Version::parse(version).map(|it| Version { api: it.api.or(Some(unnamed)), ..it });
        self.current.version = printable(version);
        self.current.rulebook = self.current.rulebook.or(parsed.and_then(Version::rulebook));
    }

    fn read_extensions(&mut self, line: &str) -> Result<()> {
        for name in line.split([',', ' ', '\t']).filter(|name| !name.is_empty()) {
            match Extension::named(name) {
                Some(extension) if !self.current.extensions.contains(&extension) => {
                    self.current.extensions.push(extension)
                }
                None if words::strip_prefix(name, "GL_").is_none()
                    || words::limit(name).is_ok() =>
                {
                    return self.refuse(line);
                }
                _ => {}
            }
        }
        self.current.extensions.sort();
        Ok(())
    }

    fn refuse(&self, line: &str) -> Result<()> {
        let expected = "expected a line of a profile, such as `GL_MAX_SAMPLES = 8`";
        if self.strict {
            Err(Error::new(format!("{expected}, found `{}`", excerpt(line))))
        } else {
            Ok(())
        }
    }
}
