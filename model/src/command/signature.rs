//! The shape of arguments and results, so that parsers, printers and drivers need no list of calls.

use core::ops::{Deref, DerefMut};

use arrayvec::ArrayVec;

/// A name space of GL objects.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum ObjectKind {
    /// Textures.
    Texture,
    /// Renderbuffers.
    Renderbuffer,
    /// Framebuffer objects.
    Framebuffer,
}

/// What an argument or a result means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// `GLenum`.
    Enum,
    /// `GLint` or `GLsizei`.
    Int,
    /// `GLuint`.
    Unsigned,
    /// `GLboolean`.
    Boolean,
    /// `GLbitfield`.
    Bits,
    /// An object's name.
    Name(ObjectKind),
    /// A count and that many names: two arguments in C.
    Names(ObjectKind),
}

/// One input of a function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Parameter {
    /// The field's name in [`Command`](crate::Command).
    pub name: &'static str,
    /// What it holds.
    pub kind: Kind,
}

/// What a function gives back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Returns {
    /// Nothing.
    Nothing,
    /// One integer, as its return value.
    Value,
    /// A string, as its return value.
    Text,
    /// One integer, through a last pointer argument.
    Output,
    /// Up to `count` integers, through a last pointer argument.
    List,
    /// `n` names, through a last pointer argument.
    NewNames(ObjectKind),
    /// Two floats, through a last pointer argument.
    Position,
    /// Pixels, through a last pointer argument. The model does not look at them.
    Pixels,
}

/// A command's arguments as 32-bit words.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Words(ArrayVec<u32, 10>);

impl Deref for Words {
    type Target = [u32];
    fn deref(&self) -> &[u32] {
        &self.0
    }
}

impl DerefMut for Words {
    fn deref_mut(&mut self) -> &mut [u32] {
        &mut self.0
    }
}

/// The two arguments of a `glDelete*` call. A longer list takes several calls.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Names {
    count: i32,
    names: [u32; Self::CAPACITY],
}

impl Names {
    /// The most names that one call holds.
    pub const CAPACITY: usize = 8;

    /// A single name.
    pub fn one(name: u32) -> Self {
        let mut names = [0; Self::CAPACITY];
        names[0] = name;
        Self { count: 1, names }
    }

    /// `None` unless `names` has `count` entries (none for a negative count) and they fit.
    pub fn new(count: i32, names: &[u32]) -> Option<Self> {
        let mut list = Self { count, names: [0; Self::CAPACITY] };
        let room = list.names.get_mut(..count.max(0) as usize)?;
        (room.len() == names.len()).then(|| room.copy_from_slice(names))?;
        Some(list)
    }

    /// The `n` argument.
    pub fn count(&self) -> i32 {
        self.count
    }

    /// The names.
    pub fn as_slice(&self) -> &[u32] {
        &self.names[..self.count.max(0) as usize]
    }
}

pub(super) trait Argument: Sized {
    fn write(&self, words: &mut Words);
    fn read(words: &mut &[u32]) -> Option<Self>;
}

macro_rules! one_word {
    ($($type:ty),*) => {$(
        impl Argument for $type {
            fn write(&self, words: &mut Words) {
                words.0.push(*self as u32);
            }

            fn read(words: &mut &[u32]) -> Option<Self> {
                words.split_off_first().map(|&word| word as Self)
            }
        }
    )*};
}

one_word!(u32, i32, u8);

impl Argument for Names {
    fn write(&self, words: &mut Words) {
        self.count.write(words);
        words.0.extend(self.as_slice().iter().copied());
    }

    fn read(words: &mut &[u32]) -> Option<Self> {
        Self::new(i32::read(words)?, core::mem::take(words))
    }
}
