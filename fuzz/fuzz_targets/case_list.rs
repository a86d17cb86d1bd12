//! Any bytes as a list of cases are read, or refused with a line number.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Err(error) = gloracle::parsers::case_list(bytes) {
        assert!(error.to_string().starts_with("line "), "{error}");
    }
});
