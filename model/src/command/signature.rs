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
    /// The name of a renderbuffer or a texture, as the target in the next argument says.
    Image,
    /// `GLfloat`.
    Float,
    /// A count and that many enums: two arguments in C.
    Enums,
    /// A pointer to four `GLfloat`s, of which a call may read fewer.
    Floats,
    /// A pointer to four `GLint`s, likewise.
    Ints,
    /// A pointer to four `GLuint`s, or to the bytes of one texel, likewise.
    Unsigneds,
}

impl Kind {
    /// What a list or a pointer holds. Only a function's last parameter is of such a kind.
    pub const fn element(self) -> Option<Self> {
        match self {
            Self::Names(kind) => Some(Self::Name(kind)),
            Self::Enums => Some(Self::Enum),
            Self::Floats => Some(Self::Float),
            Self::Ints => Some(Self::Int),
            Self::Unsigneds => Some(Self::Unsigned),
            _ => None,
        }
    }

    /// Whether it is a list whose first word is its count.
    pub const fn is_counted(self) -> bool {
        matches!(self, Self::Names(_) | Self::Enums)
    }
}

/// A `GLfloat` that is compared by its bits, so that commands can be.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Float(u32);

impl Float {
    /// The argument with this value.
    pub const fn new(value: f32) -> Self {
        Self(value.to_bits())
    }

    /// The value.
    pub const fn get(self) -> f32 {
        f32::from_bits(self.0)
    }
}

impl core::fmt::Debug for Float {
    fn fmt(&self, out: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        self.get().fmt(out)
    }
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
    /// Nothing, but a last pointer argument has pixels to upload. Drivers are passed null.
    Upload,
    /// One `GLfloat`, through a last pointer argument.
    FloatOutput,
    /// One `GLboolean`, through a last pointer argument.
    BooleanOutput,
    /// One `GLint64`, through a last pointer argument. A reply saturates at 32 bits.
    WideOutput,
    /// Up to `count` `GLint64`s, through a last pointer argument, likewise.
    WideList,
    /// The samples of an image, from a probe.
    Samples,
}

impl Returns {
    /// Whether it is one number, through a last pointer argument.
    pub const fn is_output(self) -> bool {
        matches!(self, Self::Output | Self::FloatOutput | Self::BooleanOutput | Self::WideOutput)
    }

    /// Whether it is several integers, through a last pointer argument.
    pub const fn is_list(self) -> bool {
        matches!(self, Self::List | Self::WideList)
    }
}

/// A command's arguments as 32-bit words.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Words(ArrayVec<u32, 16>);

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

/// A count and a list: the names of a `glDelete*` call, or the enums of one such as `glDrawBuffers`.
/// A longer list of names takes several calls.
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

impl Argument for Float {
    fn write(&self, words: &mut Words) {
        self.0.write(words);
    }

    fn read(words: &mut &[u32]) -> Option<Self> {
        u32::read(words).map(Self)
    }
}

impl<T: Argument> Argument for [T; 4] {
    fn write(&self, words: &mut Words) {
        self.iter().for_each(|element| element.write(words));
    }

    fn read(words: &mut &[u32]) -> Option<Self> {
        Some([T::read(words)?, T::read(words)?, T::read(words)?, T::read(words)?])
    }
}
