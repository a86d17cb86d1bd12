//! The model's tests, in one program so that a mutant is quick to build.

mod api;
mod attachments;
mod contents;
mod diagnosis;
mod memory;
mod naive_pages;
mod script;
mod scripts;
mod session;
mod signatures;
