//! A named script, or the reason that a device has none.

use std::fmt;

use super::Script;

/// Why a case does not apply to a device.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Skip {
    Unavailable,
    UnknownLimit,
    Unsupported,
    OverBudget,
    NoRoom,
}

impl fmt::Display for Skip {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Unavailable => "the rulebook lacks a call that it needs",
            Self::UnknownLimit => "it needs a limit that the device does not give",
            Self::Unsupported => "the device does not support what it needs",
            Self::OverBudget => "it needs more than --memory-budget",
            Self::NoRoom => "the machine is not known to have room for it; see --memory-budget",
        })
    }
}

pub(crate) type Built<T = ()> = Result<T, Skip>;

pub(crate) struct Case {
    pub(crate) name: String,
    pub(crate) script: Built<Script>,
}
