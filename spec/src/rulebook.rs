//! The documents that rules are read from, and sets of them.

use core::fmt;

/// A family of documents.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Api {
    /// The three reference pages, with GL 3.2 core where they are silent.
    Pages,
    /// Desktop GL, core profile.
    Core,
    /// Desktop GL, compatibility profile.
    Compatibility,
    /// OpenGL ES.
    Es,
    /// WebGL, which is OpenGL ES with the differences that its own specification lists.
    WebGl,
}

/// One document's rules: `pages`, `gl4.6`, `gl4.6-compat`, `es3.2` and so on.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Rulebook(u8);

const BOOKS: [(&str, Api, u8); 27] = [
    ("pages", Api::Pages, 32),
    ("gl3.0", Api::Core, 30),
    ("gl3.1", Api::Core, 31),
    ("gl3.2", Api::Core, 32),
    ("gl3.3", Api::Core, 33),
    ("gl4.0", Api::Core, 40),
    ("gl4.1", Api::Core, 41),
    ("gl4.2", Api::Core, 42),
    ("gl4.3", Api::Core, 43),
    ("gl4.4", Api::Core, 44),
    ("gl4.5", Api::Core, 45),
    ("gl4.6", Api::Core, 46),
    ("gl3.0-compat", Api::Compatibility, 30),
    ("gl3.1-compat", Api::Compatibility, 31),
    ("gl3.2-compat", Api::Compatibility, 32),
    ("gl3.3-compat", Api::Compatibility, 33),
    ("gl4.0-compat", Api::Compatibility, 40),
    ("gl4.1-compat", Api::Compatibility, 41),
    ("gl4.2-compat", Api::Compatibility, 42),
    ("gl4.3-compat", Api::Compatibility, 43),
    ("gl4.4-compat", Api::Compatibility, 44),
    ("gl4.5-compat", Api::Compatibility, 45),
    ("gl4.6-compat", Api::Compatibility, 46),
    ("es3.0", Api::Es, 30),
    ("es3.1", Api::Es, 31),
    ("es3.2", Api::Es, 32),
    // The tables know it by the version of ES that it builds on.
    ("webgl2", Api::WebGl, 30),
];

impl Rulebook {
    /// The reference pages.
    pub const PAGES: Self = Self(0);
    /// OpenGL 4.6, core profile.
    pub const GL_4_6: Self = Self(11);
    /// WebGL 2.0.
    pub const WEBGL_2: Self = Self(26);

    /// Every rulebook: `pages`, then core, compatibility and ES, each oldest first, then WebGL.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        (0..BOOKS.len() as u8).map(Self)
    }

    /// The rulebook of this name, in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        Self::all().find(|book| book.name().eq_ignore_ascii_case(name))
    }

    /// The rulebook for a context's API and (major, minor) version.
    pub fn of(api: Api, version: (u8, u8)) -> Option<Self> {
        Self::all().find(|book| book.api() == api && book.version() == version)
    }

    /// The name that `--rules` takes.
    pub const fn name(self) -> &'static str {
        BOOKS[self.0 as usize].0
    }

    /// The family of documents.
    pub const fn api(self) -> Api {
        BOOKS[self.0 as usize].1
    }

    /// (major, minor). For `pages` it is 3.2, the version that fills their gaps.
    pub const fn version(self) -> (u8, u8) {
        let digits = if self.0 == Self::WEBGL_2.0 { 20 } else { BOOKS[self.0 as usize].2 };
        (digits / 10, digits % 10)
    }
}

impl fmt::Display for Rulebook {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self.name())
    }
}

impl fmt::Debug for Rulebook {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

/// A set of rulebooks, for the tables. Versions are two digits: `GL.since(42)` is 4.2 and later.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Books(u32);

pub(crate) const NO_BOOK: Books = Books(0);
pub(crate) const PAGES: Books = Books::of(Api::Pages);
pub(crate) const CORE: Books = Books::of(Api::Core);
pub(crate) const COMPAT: Books = Books::of(Api::Compatibility);
pub(crate) const WEBGL: Books = Books::of(Api::WebGl);
/// The specifications of OpenGL ES, without WebGL.
pub(crate) const GLES: Books = Books::of(Api::Es);
/// OpenGL ES, and WebGL 2, which counts as ES 3.0.
pub(crate) const ES: Books = GLES.and(WEBGL);
/// The desktop specifications, without the pages.
pub(crate) const GL: Books = CORE.and(COMPAT);
/// The desktop specifications and the pages, which count as GL 3.2 core.
pub(crate) const DESKTOP: Books = GL.and(PAGES);
pub(crate) const EVERY_BOOK: Books = DESKTOP.and(ES);

impl Books {
    const fn of(api: Api) -> Self {
        let (mut bits, mut index) = (0, 0);
        while index < BOOKS.len() {
            if BOOKS[index].1 as u8 == api as u8 {
                bits += 1 << index;
            }
            index += 1;
        }
        Self(bits)
    }

    pub(crate) const fn and(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// The members from version `first` to version `last`, both included.
    pub(crate) const fn between(self, first: u8, last: u8) -> Self {
        let (mut bits, mut index) = (self.0, 0);
        while index < BOOKS.len() {
            if BOOKS[index].2 < first || BOOKS[index].2 > last {
                bits &= !(1 << index);
            }
            index += 1;
        }
        Self(bits)
    }

    pub(crate) const fn since(self, first: u8) -> Self {
        self.between(first, u8::MAX)
    }

    pub(crate) const fn through(self, last: u8) -> Self {
        self.between(0, last)
    }

    pub(crate) const fn contains(self, book: Rulebook) -> bool {
        self.0 & (1 << book.0) != 0
    }
}
