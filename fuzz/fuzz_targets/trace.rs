//! Any bytes as a trace give a report or an error.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(report) = gloracle::TraceCheck::new().run(bytes) {
        let text = report.to_string();
        assert!(
            !text.is_empty() && text.chars().all(|it| it == '\n' || !it.is_control()),
            "{text:?}"
        );
    }
});
