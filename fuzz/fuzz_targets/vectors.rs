//! Vectors that are read are written as ones that read the same.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(written) = gloracle::parsers::vectors(bytes) {
        assert_eq!(gloracle::parsers::vectors(written.as_bytes()), Ok(written));
    }
});
