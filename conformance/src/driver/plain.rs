//! A probe as plain GL calls. Whatever runs a probe only replays these, and knows nothing else of it.

use serde::{Deserialize, Serialize};

/// How many registers a program has. Each holds a 32-bit integer or an object, and starts as zero.
pub(crate) const REGISTERS: usize = 32;

pub(crate) type Register = u8;

/// What one probe does. The probe's own arguments that name an object are not in it, so that one
/// program serves any object: register 0 starts as the probe's first argument.
#[derive(
    Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, schemars::JsonSchema,
)]
#[serde(deny_unknown_fields)]
pub(crate) struct Program {
    /// Run in order, until one gives up.
    pub(crate) steps: Vec<Op>,
    /// Run afterwards, whether or not it gave up.
    pub(crate) finally: Vec<Op>,
    /// How many 32-bit words the output has. They start as zero.
    pub(crate) output: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, schemars::JsonSchema)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub(crate) enum Op {
    /// Calls a GL function, and keeps what it returns if a register is given.
    Call(String, Vec<Argument>, Option<Register>),
    /// Gives up unless the register is from the first number to the second.
    Require(Register, i32, i32),
    /// Loads the register with what this context has kept under the key. If there is nothing, runs
    /// the steps, and unless they give up keeps what they leave in the register.
    Kept(String, Register, Vec<Op>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, schemars::JsonSchema)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub(crate) enum Argument {
    /// An integer, an enum or a boolean; zero is also a null pointer.
    Int(i32),
    /// A register's value.
    Value(Register),
    /// A register's value plus a number.
    Sum(Register, i32),
    /// A pointer to a register, for a call that reads or writes one value there.
    Pointer(Register),
    /// A pointer to these integers.
    List(Vec<i32>),
    /// A string.
    Text(String),
    /// A pointer to one string, as `glShaderSource` takes it.
    Source(String),
    /// A pointer into the output, at this word.
    Output(usize),
}
