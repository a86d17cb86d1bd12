//! The tests of the library and the program, in one binary so that they link once.

mod check;
mod commands;
mod contents;
mod documents;
mod drivers;
mod encodings;
mod explain;
mod isolation;
mod profiles;
mod properties;
mod recorded;
mod reports;
mod strength;
mod support;
mod vectors;
