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
    /// It died.
    Crash,
}

impl Status {
    pub(crate) const ALL: [Self; 6] =
        [Self::Pass, Self::Skip, Self::Warn, Self::Fail, Self::Timeout, Self::Crash];

    pub(crate) fn is_failure(self) -> bool {
        self >= Self::Fail
    }
}

impl fmt::Display for Status {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, out)
    }
}

/// How a driver stopped answering.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Death {
    /// With how the process ended.
    Crash(String),
    Timeout,
}
