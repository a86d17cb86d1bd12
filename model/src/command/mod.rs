//! The calls that the model knows, with raw GL values so that every illegal call can be written.

mod display;
mod reply;
mod signature;
mod table;

use gloracle_spec::Feature;

pub use reply::Reply;
use signature::Argument;
pub use signature::{Kind, Names, ObjectKind, Parameter, Returns, Words};

/// The Rust type and the [`Kind`] of each word in the table below.
#[rustfmt::skip]
macro_rules! kind {
    (type Int) => { i32 };
    (type Boolean) => { u8 };
    (type Textures) => { Names };
    (type Renderbuffers) => { Names };
    (type Framebuffers) => { Names };
    (type $other:ident) => { u32 };
    (Texture) => { Kind::Name(ObjectKind::Texture) };
    (Renderbuffer) => { Kind::Name(ObjectKind::Renderbuffer) };
    (Framebuffer) => { Kind::Name(ObjectKind::Framebuffer) };
    (Textures) => { Kind::Names(ObjectKind::Texture) };
    (Renderbuffers) => { Kind::Names(ObjectKind::Renderbuffer) };
    (Framebuffers) => { Kind::Names(ObjectKind::Framebuffer) };
    ($other:ident) => { Kind::$other };
}

macro_rules! commands {
    ($($(#[$doc:meta])* $prefix:ident $name:ident $({ $($field:ident: $kind:ident),* })? in $feature:ident -> $returns:expr, $family:path;)*) => {
        /// One call with its arguments, named as in the specifications. Output buffers are left
        /// out: what a call writes to them is its [`Reply`].
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Command {
            $(
                #[doc = concat!("`", stringify!($prefix), stringify!($name), "`")]
                $(#[$doc])*
                $name $({ $(#[doc = concat!("`", stringify!($field), "`")] $field: kind!(type $kind)),* })?,
            )*
        }

        /// A [`Command`] without its arguments.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[non_exhaustive]
        pub enum Function {
            $(#[doc = concat!("`", stringify!($prefix), stringify!($name), "`")] $name,)*
        }

        impl Function {
            /// Every function.
            pub const ALL: &[Self] = &[$(Self::$name),*];

            /// The name in C and in traces.
            pub const fn name(self) -> &'static str {
                match self { $(Self::$name => concat!(stringify!($prefix), stringify!($name)),)* }
            }

            /// The input parameters, in order.
            #[doc(hidden)]
            pub const fn parameters(self) -> &'static [Parameter] {
                match self {
                    $(Self::$name => &[$($(Parameter { name: stringify!($field), kind: kind!($kind) }),*)?],)*
                }
            }

            /// What the function gives back, and how.
            #[doc(hidden)]
            pub const fn returns(self) -> Returns {
                use {ObjectKind::*, Returns::*};
                match self { $(Self::$name => $returns,)* }
            }

            /// What a dialect must have for the function to exist.
            #[inline]
            #[doc(hidden)]
            pub const fn needs(self) -> Feature {
                match self { $(Self::$name => Feature::$feature,)* }
            }
        }

        impl Command {
            /// The function that is called.
            #[inline]
            pub const fn function(&self) -> Function {
                match self { $(Self::$name { .. } => Function::$name,)* }
            }

            /// The arguments as 32-bit words. A list of names is its count and then the names.
            #[doc(hidden)]
            pub fn words(&self) -> Words {
                let mut words = Words::default();
                match self {
                    $(Self::$name $({ $($field),* })? => { $($($field.write(&mut words);)*)? })*
                }
                words
            }

            /// The reverse of [`Command::words`]; `None` if there are too few or too many.
            #[doc(hidden)]
            pub fn from_words(function: Function, mut words: &[u32]) -> Option<Self> {
                let command = match function {
                    $(Function::$name => Self::$name $({ $($field: Argument::read(&mut words)?),* })?,)*
                };
                words.is_empty().then_some(command)
            }
        }
    };
}

crate::with_commands!(commands);

impl Function {
    /// The function of this name, in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|function| function.name().eq_ignore_ascii_case(name))
    }

    /// Whether this is one of the probes, which stand for many GL calls and a shader.
    pub fn is_probe(self) -> bool {
        self.name().starts_with("probe")
    }
}
