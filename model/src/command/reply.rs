//! What was seen to come back from a call.

use alloc::string::String;
use alloc::vec::Vec;

/// What a call gave back. Its error is not here: that is the reply to a later `glGetError`.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Reply {
    /// Nothing: the call has no result, or nobody looked at it.
    #[default]
    None,
    /// One integer, enum or boolean.
    Int(i32),
    /// Exactly the integers that the call wrote: new names, or the list of a format query.
    Ints(Vec<i32>),
    /// A format query's whole buffer, where it is not known how much of it the call wrote.
    Buffer(Vec<i32>),
    /// A sample position.
    Position([f32; 2]),
    /// A string.
    Text(String),
    /// The call wrote nothing to its output, or returned a null string.
    Untouched,
    /// The driver has no such function.
    Unavailable,
    /// One float.
    Float(f32),
    /// What [`Command::ReadSamples`](crate::Command::ReadSamples) read.
    Samples(Vec<u32>),
}

impl Reply {
    /// An enum as a reply.
    pub const fn of_enum(value: u32) -> Self {
        Self::Int(value as i32)
    }
}
