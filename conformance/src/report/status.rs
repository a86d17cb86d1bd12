//! A case's status, in deqp-runner's words.

use std::fmt;

/// How a case ended, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Status {
    /// It does not apply to the device.
    Skip,
    /// The driver did only what is allowed.
    Pass,
    /// It did something allowed but suspicious, such as running out of memory for a small image.
    Warn,
    /// It broke a rule.
    Fail,
    /// It did not answer in time.
    Timeout,
    /// It died, or lost its context.
    Crash,
}

impl Status {
    pub(crate) const ALL: [Self; 6] =
        [Self::Pass, Self::Skip, Self::Warn, Self::Fail, Self::Timeout, Self::Crash];

    pub(crate) fn is_failure(self) -> bool {
        self >= Self::Fail
    }

    pub(crate) fn word(self) -> &'static str {
        match self {
            Self::Skip => "Skip",
            Self::Pass => "Pass",
            Self::Warn => "Warn",
            Self::Fail => "Fail",
            Self::Timeout => "Timeout",
            Self::Crash => "Crash",
        }
    }
}

impl fmt::Display for Status {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.word())
    }
}

/// How a driver stopped answering.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Death {
    /// With how the process ended.
    Crash(String),
    Timeout,
    /// The context or the device was lost.
    Lost,
}

impl Death {
    pub(super) fn verb(&self) -> &'static str {
        match self {
            Self::Crash(_) => "crashes",
            Self::Timeout => "hangs",
            Self::Lost => "loses the context",
        }
    }
}
