//! Error codes and framebuffer statuses, as a small set.

use core::fmt;
use core::ops::{BitAnd, BitOr, BitOrAssign, Sub};

use crate::gl;

macro_rules! codes {
    ($($name:ident,)*) => {
        #[allow(non_camel_case_types)]
        enum Bit { $($name,)* }

        const CODES: &[(u32, &str)] = &[$((gl::$name, concat!("GL_", stringify!($name))),)*];

        impl Codes {
            $(
                #[doc = concat!("Just `GL_", stringify!($name), "`.")]
                pub const $name: Self = Self(1 << Bit::$name as u32);
            )*

            /// The set of this one GL value; empty if it is neither an error code nor a status.
            #[inline]
            pub const fn of(value: u32) -> Self {
                match value {
                    $(gl::$name => Self::$name,)*
                    _ => Self::NONE,
                }
            }
        }
    };
}

/// A set of results of `glGetError` or of `glCheckFramebufferStatus`.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Codes(u32);

codes! {
    NO_ERROR,
    INVALID_ENUM,
    INVALID_VALUE,
    INVALID_OPERATION,
    INVALID_FRAMEBUFFER_OPERATION,
    OUT_OF_MEMORY,
    STACK_OVERFLOW,
    STACK_UNDERFLOW,
    CONTEXT_LOST,
    FRAMEBUFFER_COMPLETE,
    FRAMEBUFFER_UNDEFINED,
    FRAMEBUFFER_UNSUPPORTED,
    FRAMEBUFFER_INCOMPLETE_ATTACHMENT,
    FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT,
    FRAMEBUFFER_INCOMPLETE_DRAW_BUFFER,
    FRAMEBUFFER_INCOMPLETE_READ_BUFFER,
    FRAMEBUFFER_INCOMPLETE_MULTISAMPLE,
    FRAMEBUFFER_INCOMPLETE_LAYER_TARGETS,
    FRAMEBUFFER_INCOMPLETE_DIMENSIONS,
}

impl Codes {
    /// The empty set.
    pub const NONE: Self = Self(0);

    /// The union, for constants.
    #[must_use]
    #[inline]
    pub const fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// Whether the set is empty.
    #[inline]
    pub const fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// Whether the two sets share a code.
    #[inline]
    pub const fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    /// Whether this GL value is in the set.
    #[inline]
    pub const fn contains(self, value: u32) -> bool {
        self.meets(Self::of(value))
    }

    /// The GL values in the set.
    pub fn values(self) -> impl Iterator<Item = u32> + Clone {
        self.entries().map(|(value, _)| value)
    }

    /// The names of the codes in the set.
    pub fn names(self) -> impl Iterator<Item = &'static str> {
        self.entries().map(|(_, name)| name)
    }

    fn entries(self) -> impl Iterator<Item = (u32, &'static str)> + Clone {
        CODES.iter().copied().filter(move |&(value, _)| self.contains(value))
    }
}

impl BitOr for Codes {
    type Output = Self;
    #[inline]
    fn bitor(self, other: Self) -> Self {
        self.or(other)
    }
}

impl BitOrAssign for Codes {
    #[inline]
    fn bitor_assign(&mut self, other: Self) {
        *self = self.or(other);
    }
}

impl BitAnd for Codes {
    type Output = Self;
    #[inline]
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Sub for Codes {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

/// The names, joined by "or".
impl fmt::Display for Codes {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, name) in self.names().enumerate() {
            write!(out, "{}{name}", if index == 0 { "" } else { " or " })?;
        }
        Ok(())
    }
}

impl fmt::Debug for Codes {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{{{self}}}")
    }
}
