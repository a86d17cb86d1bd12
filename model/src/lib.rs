//! OpenGL multisample image storage as a pure state machine.
//!
//! [`allowed`] says what a command may do in a context. [`step`] takes what a driver did, and
//! returns the next context and a verdict.
//!
//! ```
//! use gloracle_model::{Command, Context, Reply, allowed, step};
//! use gloracle_spec::{Codes, Limit, Rulebook, gl, rules};
//!
//! let mut cx = Context::new(Rulebook::PAGES).with_limit(Limit::MaxSamples, 4);
//! cx.step(&Command::GenRenderbuffers { n: 1 }, &Reply::Ints(vec![1]));
//! cx.step(&Command::BindRenderbuffer { target: gl::RENDERBUFFER, renderbuffer: 1 }, &Reply::None);
//!
//! let too_many = Command::RenderbufferStorageMultisample {
//!     target: gl::RENDERBUFFER,
//!     samples: 8,
//!     internalformat: gl::RGBA8,
//!     width: 64,
//!     height: 64,
//! };
//! assert_eq!(allowed(&cx, &too_many).errors, Codes::INVALID_VALUE);
//!
//! // A driver that accepts the call breaks a rule.
//! let (cx, _) = step(cx, &too_many, &Reply::None);
//! let (_, verdict) = step(cx, &Command::GetError, &Reply::of_enum(gl::NO_ERROR));
//! assert_eq!(verdict.findings[0].rule, rules::RB_SAMPLES_MAX);
//! ```
#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

mod allowed;
mod browser;
mod calls;
mod checks;
mod command;
mod contents;
mod context;
mod diagnosis;
mod errors;
mod knowledge;
mod outside;
mod rule_table;
mod state;
mod step;
mod verdict;

pub use allowed::{Allowed, Answer, Availability, allowed};
pub use calls::probe_channel;
pub use command::{Command, Float, Function, Names, Reply};
pub use contents::{Damage, Packing, Range, Samples, Texel};
pub use context::Context;
pub use knowledge::Values;
pub use step::step;
pub use verdict::{Finding, Severity, Verdict};
// For the parsers, generators and reports of the `gloracle` crate.
#[doc(hidden)]
pub use {
    calls::{Storage, packing_of, probe_fits},
    command::{Kind, ObjectKind, Parameter, Returns, Words},
    contents::{Condition, Encoding, Layout, STENCIL_PATTERN},
    diagnosis::*,
    outside::Outside,
};
