//! The calls that the model knows, with raw GL values so that every illegal call can be written.

mod display;
mod reply;
mod signature;
mod table;

use alloc::string::String;
use alloc::vec::Vec;

use gloracle_spec::Feature;

pub use reply::Reply;
use signature::Argument;
pub use signature::{Float, Kind, Names, ObjectKind, Parameter, Returns, Words};

/// The Rust type and the [`Kind`] of each word in the table below.
#[rustfmt::skip]
macro_rules! kind {
    (type Int) => { i32 };
    (type Boolean) => { u8 };
    (type Textures) => { Names };
    (type Renderbuffers) => { Names };
    (type Framebuffers) => { Names };
    (type Enums) => { Names };
    (type Float) => { Float };
    (type Floats) => { [Float; 4] };
    (type Ints) => { [i32; 4] };
    (type Unsigneds) => { [u32; 4] };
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
        #[allow(non_camel_case_types)]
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
        #[allow(non_camel_case_types)]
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

    /// Whether a driver may answer [`Reply::Unavailable`] though its context has the function. That
    /// holds for the probes, and for every function that release 0.1 did not have.
    pub fn is_optional(self) -> bool {
        self >= Self::WriteSamples
    }

    /// A call of the function with every argument zero.
    #[doc(hidden)]
    pub fn zeroed(self) -> Command {
        let width = |it: &Parameter| {
            if it.kind.element().is_some() && !it.kind.is_counted() { 4 } else { 1 }
        };
        let words = &[0; 16][..self.parameters().iter().map(width).sum()];
        Command::from_words(self, words).expect("as many words as the parameters take")
    }
}

impl Command {
    /// What each of [`Command::words`] means: never a list, a pointer or [`Kind::Image`].
    #[doc(hidden)]
    pub fn word_kinds(&self) -> impl Iterator<Item = Kind> + use<> {
        let (parameters, words) = (self.function().parameters(), self.words());
        (0..words.len()).map(move |index| {
            let kind = parameters[index.min(parameters.len() - 1)].kind;
            match kind {
                Kind::Image if words[index + 1] == gloracle_spec::gl::RENDERBUFFER => {
                    Kind::Name(ObjectKind::Renderbuffer)
                }
                Kind::Image => Kind::Name(ObjectKind::Texture),
                _ if kind.is_counted() && index < parameters.len() => Kind::Int,
                _ => kind.element().unwrap_or(kind),
            }
        })
    }

    /// The arguments as C has them, each word spelled by `spell` and each list by `list`.
    #[doc(hidden)]
    pub fn spell_arguments(
        &self,
        spell: impl Fn(Kind, u32) -> String,
        list: impl FnOnce(Kind, Vec<String>) -> String,
    ) -> Vec<String> {
        let (parameters, words) = (self.function().parameters(), self.words());
        let mut arguments: Vec<_> =
            self.word_kinds().zip(words.iter()).map(|(kind, &word)| spell(kind, word)).collect();
        if let Some(last) = parameters.last()
            && let Some(element) = last.kind.element()
        {
            let items =
                arguments.split_off(parameters.len() - usize::from(!last.kind.is_counted()));
            arguments.push(list(element, items));
        }
        if let Self::InvalidateSubFramebuffer { .. } = self {
            arguments[1..].rotate_right(2);
        }
        arguments
    }
}
