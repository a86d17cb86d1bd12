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
            () if text.starts_with("opengl es") => Some(Api::Es),
            () if text.contains("core profile") => Some(Api::Core),
            () if text.contains("compatibility profile") => Some(Api::Compatibility),
            () if text.contains("reference pages") => Some(Api::Pages),
            () => None,
        };
        let start = if api == Some(Api::Es) {
            text.find(|letter: char| letter.is_ascii_digit())?
        } else {
            0
        };
        let mut parts = text[start..].split(|letter: char| !letter.is_ascii_digit());
        Some(Self { api, number: (parts.next()?.parse().ok()?, parts.next()?.parse().ok()?) })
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
            Api::Compatibility => format!("{major}.{minor} (Compatibility Profile)"),
            Api::Pages => format!("{major}.{minor} (reference pages)"),
            _ => format!("{major}.{minor} (Core Profile)"),
        }
    }
}
