//! The system's driver against the model. `GLORACLE_BASELINE` names the findings to pass over.
#![no_main]

use std::cell::RefCell;
use std::fmt;

use arbitrary::{Arbitrary, Result, Unstructured};
use gloracle::model::Storage;
use gloracle::parsers::Known;
use gloracle::spec::{Rulebook, gl};
use gloracle::{Command, EglDriver, Finding, History, ModelDriver, Profile, Reply};

struct Bench {
    driver: EglDriver,
    profile: Profile,
    rulebook: Rulebook,
    /// The built-in driver on the same device, which tells a history's calls without risk.
    twin: ModelDriver,
    baseline: Known,
}

thread_local! {
    static BENCH: RefCell<Bench> = RefCell::new(Bench::open());
}

impl Bench {
    fn open() -> Self {
        let mut driver = EglDriver::open(None, None).unwrap_or_else(|error| panic!("{error}"));
        let profile = Profile::of_driver(&mut driver).unwrap();
        let rulebook = profile.rulebook().unwrap();
        let baseline = std::env::var_os("GLORACLE_BASELINE").map(|path| {
            let bytes = std::fs::read(&path).unwrap_or_else(|error| panic!("{path:?}: {error}"));
            Known::parse(&bytes).unwrap_or_else(|error| panic!("{path:?}: {error}"))
        });
        let twin = ModelDriver::new(profile.clone(), rulebook);
        Self { driver, profile, rulebook, twin, baseline: baseline.unwrap_or_default() }
    }

    fn calls(&mut self, history: &History) -> Vec<(Command, Reply)> {
        history.record(&mut self.twin, &self.profile, self.rulebook).unwrap()
    }

    /// An error that valid calls get too is the same bug when an invalid call gets it.
    fn is_known(&self, finding: &Finding) -> bool {
        let rest = finding.name().splitn(3, '.').last().unwrap_or_default();
        self.baseline.expects(finding)
            || self.baseline.lists(&format!("fuzz.error_needs_cause.{rest}"))
    }

    /// A crash would end the process, so histories that may reach a known one are not run.
    fn may_crash(&mut self, history: &History) -> bool {
        let calls = self.calls(history);
        let images = || calls.iter().filter_map(|(call, _)| Storage::of(call));
        let huge = images().any(|it| it.width.max(it.height).max(it.depth) > 1 << 24);
        let arrays = images().filter(|it| it.target() == gl::TEXTURE_2D_MULTISAMPLE_ARRAY);
        let fewest_layers = arrays.map(|it| it.depth).min().unwrap_or(i32::MAX);
        let any = |test: &dyn Fn(&Command) -> bool| calls.iter().any(|(call, _)| test(call));
        let blits_to_missing_layer = any(&|it| matches!(it, Command::BlitFramebuffer { .. }))
            && any(
                &|it| matches!(*it, Command::FramebufferTextureLayer { layer, .. } if layer >= fewest_layers),
            );
        let reads_far_away =
            any(&|it| matches!(*it, Command::ReadPixels { x, y, .. } if x.max(y) > 1 << 24));
        [
            ("proxy", huge),
            ("texture", huge),
            ("glblitframebuffer", blits_to_missing_layer),
            ("glreadpixels", reads_far_away),
            (
                "glinvalidatetexsubimage",
                any(&|it| matches!(it, Command::InvalidateTexSubImage { .. })),
            ),
            ("gltextureview", any(&|it| matches!(it, Command::TextureView { numlevels: 0, .. }))),
        ]
        .iter()
        .any(|(name, risky)| *risky && self.baseline.lists(&format!("fuzz.crash.{name}")))
    }
}

struct Input(History);

impl<'a> Arbitrary<'a> for Input {
    fn arbitrary(input: &mut Unstructured<'a>) -> Result<Self> {
        input.arbitrary().map(Self)
    }
}

/// The calls as a trace, which is what `cargo fuzz fmt` and a crash report print.
impl fmt::Debug for Input {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let calls = BENCH.with_borrow_mut(|bench| bench.calls(&self.0));
        calls.iter().try_for_each(|(call, reply)| writeln!(out, "{}", call.trace_line(reply)))
    }
}

libfuzzer_sys::fuzz_target!(|input: Input| {
    BENCH.with_borrow_mut(|bench| {
        if bench.may_crash(&input.0) {
            return;
        }
        for finding in input.0.check(&mut bench.driver, &bench.profile, bench.rulebook).unwrap() {
            assert!(bench.is_known(&finding), "{}\n{}", finding.name(), finding.trace());
        }
    });
});
