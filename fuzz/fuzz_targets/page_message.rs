//! Any bytes from the browser's page are read, or refused in words that are safe to print.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Err(error) = gloracle::parsers::page_message(bytes) {
        assert!(!error.to_string().contains(char::is_control), "{error:?}");
    }
});
