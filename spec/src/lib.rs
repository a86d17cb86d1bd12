//! What the OpenGL documents say about multisample image storage, as data: enums, formats,
//! rulebooks, minimum limits and the rule catalogue.
//!
//! ```
//! use gloracle_spec::{Codes, Dialect, Extension, Rulebook, rules};
//!
//! let gl41 = Dialect::new(Rulebook::named("gl4.1").unwrap());
//! let too_many = rules::RB_SAMPLES_MAX.reading(gl41).unwrap();
//! assert_eq!(too_many.codes, Codes::INVALID_VALUE);
//! assert_eq!(too_many.source.to_string(), "OpenGL 4.1 core §4.4.2");
//!
//! // The extension replaces that rule by one for each format.
//! let extended = gl41.with(Extension::ARB_internalformat_query);
//! assert!(rules::RB_SAMPLES_MAX.reading(extended).is_none());
//! ```
#![no_std]
#![forbid(unsafe_code)]

mod code;
mod dialect;
mod extension;
mod feature;
mod format;
mod limit;
mod pages;
pub mod registry;
mod rule;
mod rulebook;
mod source;
mod sweep;

/// GL enum values, named without `GL_`, from Khronos's `gl.xml`.
pub mod gl {
    include!(concat!(env!("OUT_DIR"), "/constants.rs"));
}

pub use code::Codes;
pub use dialect::Dialect;
pub use extension::Extension;
#[doc(hidden)]
pub use feature::Feature;
pub use format::{Component, Format, Support, Usage};
pub use limit::Limit;
pub use pages::{STATEMENTS, Statement};
pub use rule::{Reading, Rule, RuleSet, rules};
pub use rulebook::{Api, Rulebook};
pub use source::Source;
