//! A profile that is read prints as one that can be read.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(profile) = gloracle::parsers::profile(bytes) {
        let printed = profile.to_string();
        let again = gloracle::parsers::profile(printed.as_bytes());
        assert!(again.is_ok() || profile == Default::default(), "{printed}{again:?}");
    }
});
