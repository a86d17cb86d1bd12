//! Any bytes as a baseline are read, or refused with a line number.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Err(error) = gloracle::parsers::baseline(bytes) {
        assert!(error.to_string().starts_with("line "), "{error}");
    }
});
