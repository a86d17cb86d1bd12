//! Any bytes as a stored run give a comparison or an error, which is safe to print.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let said = gloracle::parsers::report(bytes).unwrap_or_else(|error| error.to_string());
    assert!(!said.contains(|it: char| it.is_control() && it != '\n'), "{said:?}");
});
