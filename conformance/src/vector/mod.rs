//! Conformance vectors: cases with their allowed results spelled out, for runners with no model.

mod decode;
mod encode;
mod expectation;
mod file;
mod folder;
mod samples;

pub(crate) use expectation::{Expectation, Mismatch, expectations, first_mismatch};
#[cfg(fuzzing)]
pub(crate) use folder::parse;
pub(crate) use folder::{Syntax, read, render, write};
