//! An executable specification of OpenGL multisample image storage, and the means to hold a driver
//! or a trace against it.
//!
//! Implement [`Driver`] for a GL implementation, and one line runs the whole conformance suite:
//!
//! ```no_run
//! # use gloracle::{ModelDriver, Profile, spec::Rulebook};
//! # let my_driver = ModelDriver::new(Profile::default(), Rulebook::GL_4_6);
//! gloracle::assert_conforms(my_driver);
//! ```
//!
//! [`Suite`] and [`Campaign`] give more control, and [`TraceCheck`] judges recorded calls:
//!
//! ```
//! use gloracle::{TraceCheck, spec::rules};
//!
//! let trace = "\
//!     glGenRenderbuffers(1, &1)
//!     glBindRenderbuffer(GL_RENDERBUFFER, 1)
//!     glRenderbufferStorageMultisample(GL_RENDERBUFFER, 4, GL_RGBA8, -1, 64)
//!     glGetError() = GL_NO_ERROR";
//! let report = TraceCheck::new().run(trace.as_bytes())?;
//! assert_eq!(report.violations().collect::<Vec<_>>(), [(3, rules::RB_SIZE_NOT_NEGATIVE)]);
//! # Ok::<(), gloracle::Error>(())
//! ```
//!
//! | feature | gives |
//! |---|---|
//! | `egl` (default) | `EglDriver`: a system's driver on a headless EGL context |
//! | `loader` (with `egl`) | `LoaderDriver`: the driver behind a context of your own |
//! | `browser` (default) | the program's `--driver browser` |
//! | `proptest`, `quickcheck`, `arbitrary` | that crate's `Arbitrary` for [`History`] and [`ModelDriver`] |

mod advice;
#[cfg(feature = "browser")]
mod browser;
mod campaign;
mod cli;
mod driver;
mod error;
mod explain;
mod files;
#[cfg(fuzzing)]
#[doc(hidden)]
pub mod parsers;
mod profile;
mod report;
mod run;
mod script;
mod suite;
mod trace;
mod vector;

/// The pure state machine.
pub use gloracle_model as model;
/// What the documents say, as data.
pub use gloracle_spec as spec;

pub use campaign::{Campaign, History};
#[doc(hidden)]
pub use cli::main;
#[cfg(feature = "egl")]
pub use driver::EglDriver;
#[cfg(feature = "loader")]
pub use driver::LoaderDriver;
pub use driver::{Choices, Driver, ModelDriver};
pub use error::Error;
pub use gloracle_model::{Command, Reply};
pub use profile::Profile;
pub use report::{Finding, Harm, Report, Status};
pub use run::{Suite, assert_conforms};
pub use trace::{TraceCheck, TraceReport};
