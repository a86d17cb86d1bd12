//! Where each topic stands in each document.

use core::fmt;

use crate::{Api, Extension, Rulebook};

/// The columns of the table below. The compatibility editions of 4.1, 4.2 and 4.4 were not at
/// hand, so those rulebooks cite the core edition.
#[rustfmt::skip]
const EDITIONS: [&str; 21] = [
    "gl3.0", "gl3.1", "gl3.2", "gl3.3", "gl4.0", "gl4.1", "gl4.2", "gl4.3", "gl4.4", "gl4.5", "gl4.6",
    "gl3.1-compat", "gl3.2-compat", "gl3.3-compat", "gl4.0-compat", "gl4.3-compat", "gl4.5-compat", "gl4.6-compat",
    "es3.0", "es3.1", "es3.2",
];

/// A part of the specifications that keeps its subject while its number changes. It has one
/// section number for each of `EDITIONS`, and `-` where the edition lacks the topic.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Topic(pub(crate) &'static str);

/// Declares topics. One that only one file of rules cites stands in that file.
macro_rules! topics {
    ($($name:ident: $sections:literal,)*) => {
        #[allow(non_upper_case_globals)]
        impl crate::source::Topic {
            $(pub(crate) const $name: Self = Self($sections);)*
        }
    };
}

topics! {
    Errors: "2.5 2.5 2.5 2.5 2.5 2.5 2.5 2.3.1 2.3.1 2.3.1 2.3.1 2.5 2.5 2.5 2.5 2.3.1 2.3.1 2.3.1 2.5 2.3.1 2.3.1",
    TextureObjects: "3.9.12 3.8.13 3.8.14 3.8.1 3.8.1 3.8.1 3.9.1 8.1 8.1 8.1 8.1 3.9.13 3.9.14 3.9.1 3.9.1 8.1 8.1 8.1 3.8.1 8.1 8.1",
    ActiveTexture: "2.12.2 3.8 3.8 3.8 3.8 3.8 3.9 8 8 8 8 3.9 3.9 3.9 3.9 8 8 8 3.8 8 8",
    MultisampleTextures: "- - 3.8.4 3.8.6 3.8.6 3.8.6 3.9.6 8.8 8.8 8.8 8.8 - 3.9.4 3.9.6 3.9.6 8.8 8.8 8.8 - 8.8 8.8",
    ImmutableTextures: "- - - - - - 3.9.16 8.19 8.19 8.19 8.19 - - - - 8.19 8.19 8.19 - 8.8 8.8",
    TextureState: "3.9.11 3.8.12 3.8.13 3.8.15 3.8.15 3.8.15 3.9.15 8.21 8.22 8.22 8.22 3.9.12 3.9.13 3.9.15 3.9.15 8.21 8.22 8.22 3.8.14 8.18 8.19",
    TextureParameters: "3.9.4 3.8.5 3.8.6 3.8.8 3.8.8 3.8.8 3.9.8 8.10 8.10 8.10 8.10 3.9.5 3.9.6 3.9.8 3.9.8 8.10 8.10 8.10 3.8.7 8.9 8.10",
    TextureQueries: "6.1.3 6.1.3 6.1.3 6.1.3 6.1.3 6.1.3 6.1.3 8.11 8.11.3 8.11.3 8.11.3 6.1.3 6.1.3 6.1.3 6.1.3 8.11 8.11.3 8.11.3 - 8.10.3 8.11.3",
    Renderbuffers: "4.4.2 4.4.2 4.4.2 4.4.2 4.4.2 4.4.2 4.4.2 9.2.4 9.2.4 9.2.4 9.2.4 4.4.2 4.4.2 4.4.2 4.4.2 9.2.4 9.2.4 9.2.4 4.4.2 9.2.4 9.2.4",
    RenderbufferQueries: "6.1.17 6.1.11 6.1.12 6.1.13 6.1.14 6.1.14 6.1.14 9.2.6 9.2.6 9.2.6 9.2.6 6.1.17 6.1.18 6.1.19 6.1.20 9.2.6 9.2.6 9.2.6 6.1.14 9.2.6 9.2.6",
    Framebuffers: "4.4.1 4.4.1 4.4.1 4.4.1 4.4.1 4.4.1 4.4.1 9.2 9.2 9.2 9.2 4.4.1 4.4.1 4.4.1 4.4.1 9.2 9.2 9.2 4.4.1 9.2 9.2",
    AttachingRenderbuffers: "4.4.2 4.4.2 4.4.2 4.4.2 4.4.2 4.4.2 4.4.2 9.2.7 9.2.7 9.2.7 9.2.7 4.4.2 4.4.2 4.4.2 4.4.2 9.2.7 9.2.7 9.2.7 4.4.2 9.2.7 9.2.7",
    AttachingTextures: "4.4.2 4.4.2 4.4.2 4.4.2 4.4.2 4.4.2 4.4.2 9.2.8 9.2.8 9.2.8 9.2.8 4.4.2 4.4.2 4.4.2 4.4.2 9.2.8 9.2.8 9.2.8 4.4.2 9.2.8 9.2.8",
    Completeness: "4.4.4 4.4.4 4.4.4 4.4.4 4.4.4 4.4.4 4.4.4 9.4 9.4 9.4 9.4 4.4.4 4.4.4 4.4.4 4.4.4 9.4 9.4 9.4 4.4.4 9.4 9.4",
    Blitting: "4.3.3 4.3.2 4.3.2 4.3.2 4.3.2 4.3.2 4.3.2 18.3.1 18.3.1 18.3.1 18.3.1 4.3.3 4.3.3 4.3.3 4.3.3 18.3.1 18.3.2 18.3.2 4.3.3 16.2.1 16.2.1",
    ReadingPixels: "4.3.2 4.3.1 4.3.1 4.3.1 4.3.1 4.3.1 4.3.1 18.2 18.2.2 18.2.2 18.2.2 4.3.2 4.3.2 4.3.2 4.3.2 18.2 18.2.2 18.2.2 4.3.2 16.1.2 16.1.2",
    FormatQueries: "- - - - - - 6.1.15 22.3 22.3 22.3 22.3 - - - - 22.3 22.3 22.3 6.1.15 19.3 20.3",
    SamplePositions: "- - 3.3.1 3.3.1 3.3.1 3.3.1 3.3.1 14.3.1 14.3.1 14.3.1 14.3.1 - 3.3.1 3.3.1 3.3.1 14.3.1 14.3.1 14.3.1 - 13.2.1 13.4",
    SimpleQueries: "6.1.1 6.1.1 6.1.1 6.1.1 6.1.1 6.1.1 6.1.1 22.1 22.1 22.1 22.1 6.1.1 6.1.1 6.1.1 6.1.1 22.1 22.1 22.1 6.1.1 19.1 20.1",
    StringQueries: "6.1.11 6.1.5 6.1.5 6.1.6 6.1.6 6.1.6 6.1.6 22.2 22.2 22.2 22.2 6.1.11 6.1.11 6.1.12 6.1.12 22.2 22.2 22.2 6.1.6 19.2 20.2",
    ImmutableState: "- - - - - - 3.9.16 8.19 8.19 8.19 8.19 - - - - 8.19 8.19 8.19 - 8.17 8.18",
    RequiredFormats: "4.4.2 4.4.2 4.4.2 4.4.2 4.4.2 4.4.2 4.4.2 9.2.5 9.2.5 9.2.5 9.2.5 4.4.2 4.4.2 4.4.2 4.4.2 9.2.5 9.2.5 9.2.5 4.4.2 9.2.5 9.2.5",
    FramebufferSamples: "4.4.4 4.4.4 4.4.4 4.4.4 4.4.4 4.4.4 4.4.4 9.4 9.4 9.2.3.1 9.2.3.1 4.4.4 4.4.4 4.4.4 4.4.4 9.4 9.2.3.1 9.2.3.1 4.4.4 9.2.3.1 9.2.3.1",
    StateTables: "6.2 6.2 6.2 6.2 6.2 6.2 6.2 23 23 23 23 6.2 6.2 6.2 6.2 23 23 23 6.2 20 21",
    TexelFetches: "- - 2.11.7 2.11.7 2.11.8 2.11.11 2.11.12 11.1.3 11.1.3 11.1.3 11.1.3 - 2.14.7 2.14.7 2.14.8 11.1.3 11.1.3 11.1.3 - 11.1.3 11.1.3",
}

pub(crate) use topics;

/// The document, and the place in it, that a rule is read from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Source {
    /// A section of a specification.
    Specification {
        /// The edition.
        edition: Rulebook,
        /// The section number, such as `9.2.4`, or several with commas between them.
        section: &'static str,
    },
    /// An extension's text.
    Extension(Extension),
    /// A section of a WebGL specification, by its heading, as the numbers shift between drafts.
    WebGl {
        /// The major version. WebGL 2.0 lists only how it differs from 1.0.
        version: u8,
        /// The heading, such as `Renderbuffer objects`.
        heading: &'static str,
    },
    /// A part of a reference page.
    Page {
        /// The function whose page it is.
        page: &'static str,
        /// The heading, such as `Errors`.
        part: &'static str,
    },
}

impl Topic {
    /// The topic's place in the rulebook's own specification, if it has one.
    pub(crate) fn in_book(self, book: Rulebook) -> Option<Source> {
        let column = |book: Rulebook| EDITIONS.iter().position(|&name| name == book.name());
        let edition = match column(book) {
            Some(_) => book,
            None if book == Rulebook::WEBGL_2 => Rulebook::of(Api::Es, (3, 0))?,
            None => Rulebook::of(Api::Core, book.version())?,
        };
        let section = self.0.split(' ').nth(column(edition)?)?;
        (section != "-").then_some(Source::Specification { edition, section })
    }
}

impl fmt::Display for Source {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Specification { edition, section } => {
                let (major, minor) = edition.version();
                let (api, profile) = match edition.api() {
                    Api::Es => ("OpenGL ES", ""),
                    Api::Compatibility => ("OpenGL", " compatibility"),
                    _ if edition.version() < (3, 2) => ("OpenGL", ""),
                    _ => ("OpenGL", " core"),
                };
                write!(out, "{api} {major}.{minor}{profile}")?;
                let mut sections = section.split(',');
                write!(out, " §{}", sections.next().unwrap_or_default())?;
                sections.try_for_each(|other| write!(out, ", §{other}"))
            }
            Self::Extension(extension) => out.write_str(extension.name()),
            Self::WebGl { version, heading } => write!(out, "WebGL {version}.0, {heading}"),
            Self::Page { page, part } => write!(out, "{page} page, {part}"),
        }
    }
}
