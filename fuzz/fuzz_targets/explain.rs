//! Anything pasted into `explain` gets an answer or an error.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let said = gloracle::parsers::question(bytes).unwrap_or_else(|error| error.to_string());
    assert!(!said.is_empty());
});
