//! The tests of the library and the program, in one binary so that they link once.

#[cfg(all(feature = "browser", target_os = "linux"))]
mod browser;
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
mod released;
mod reports;
mod strength;
mod support;
mod vectors;
mod vectors_limits;
