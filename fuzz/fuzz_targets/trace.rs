//! Any bytes as a trace give a report or an error.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(report) = gloracle::TraceCheck::new().run(bytes) {
        assert!(report.calls() > 0 && !report.to_string().is_empty());
    }
});
