//! `GL_VERSION` strings.

use gloracle_spec::{Api, Rulebook};

/// What a version string says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Version {
    /// `None` for desktop GL that does not name its profile.
    pub(crate) api: Option<Api>,
    pub(crate) number: (u8, u8),
}

impl Version {
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let text = text.trim().to_ascii_lowercase();
        let api = match () {
            () if text.starts_with("webgl") => Some(Api::WebGl),
            () if text.starts_with("opengl es") => Some(Api::Es),
            () if text.contains("core profile") => Some(Api::Core),
            () if text.contains("compatibility profile") => Some(Api::Compatibility),
            () if text.contains("reference pages") => Some(Api::Pages),
            () => None,
        };
        let is_named = text.starts_with("opengl") || api == Some(Api::WebGl);
        let start = if is_named { text.find(|letter: char| letter.is_ascii_digit())? } else { 0 };
        let mut parts = text[start..].split(|letter: char| !letter.is_ascii_digit());
        Some(Self { api, number: (parts.next()?.parse().ok()?, parts.next()?.parse().ok()?) })
    }

    /// A version string within a line, if it can be nothing else.
    pub(crate) fn find(line: &str) -> Option<&str> {
        const NAMES: [&str; 5] =
            ["webgl ", "opengl es ", "opengl version ", "opengl api ", "opengl "];
        const AFTER: [&str; 5] =
            ["core profile", "compatibility profile", "nvidia ", "mesa ", "- build "];
        let line = line.trim_end_matches(" is supported");
        let lower = line.to_ascii_lowercase();
        let is_number =
            |text: &str| matches!(text.as_bytes(), [b'1'..=b'4', b'.', b'0'..=b'6', ..]);
        let named =
            NAMES.iter().flat_map(|name| lower.match_indices(name)).find_map(|(start, name)| {
                let number = start + name.len();
                let is_desktop = !name.contains("es") && !name.contains("webgl");
                is_number(&lower[number..]).then_some(if is_desktop { number } else { start })
            });
        let bare = lower.split_once(' ').filter(|(number, after)| {
            is_number(number)
                && AFTER.iter().any(|it| after.trim_start_matches('(').starts_with(it))
        });
        Some(&line[bare.map(|_| 0).or(named)?..])
    }

    /// The newest rulebook that is not newer than this version; core if no profile is named.
    pub(crate) fn rulebook(self) -> Option<Rulebook> {
        let api = self.api.unwrap_or(Api::Core);
        Rulebook::all().filter(|book| book.api() == api && book.version() <= self.number).last()
    }

    /// The string that a driver of this rulebook gives.
    pub(crate) fn spell(rulebook: Rulebook) -> String {
        let (major, minor) = rulebook.version();
        match rulebook.api() {
            Api::Es => format!("OpenGL ES {major}.{minor}"),
            Api::WebGl => format!("WebGL {major}.{minor}"),
            Api::Compatibility => format!("{major}.{minor} (Compatibility Profile)"),
            Api::Pages => format!("{major}.{minor} (reference pages)"),
            _ => format!("{major}.{minor} (Core Profile)"),
        }
    }
}
