//! The suite on a context of the user's own.

#![allow(unsafe_code)]

#[cfg(feature = "loader")]
#[allow(dead_code)]
#[path = "../../../examples/glx.rs"]
mod example;

use gloracle::spec::{Rulebook, gl};
use gloracle::{Command, Driver, Error, Harm, ModelDriver, Profile, Reply, Status, Suite};

/// The built-in driver, which does `fault` for a renderbuffer that is 257 wide.
struct Own {
    inner: ModelDriver,
    fault: fn(&mut Self),
    lost: bool,
    can_reset: bool,
}

impl Own {
    fn new(can_reset: bool, fault: fn(&mut Self)) -> Self {
        let inner = ModelDriver::new(Profile::load("uneven").unwrap(), Rulebook::GL_4_6);
        Self { inner, fault, lost: false, can_reset }
    }
}

impl Driver for Own {
    fn call(&mut self, command: &Command) -> Reply {
        if let Command::RenderbufferStorageMultisample { width: 257, .. } = command {
            (self.fault)(self);
        }
        match command {
            Command::GetError if self.lost => Reply::of_enum(gl::CONTEXT_LOST),
            _ => self.inner.call(command),
        }
    }

    fn reset(&mut self) -> Result<(), Error> {
        assert!(self.can_reset);
        self.lost = false;
        self.inner.reset()
    }

    fn can_reset(&self) -> bool {
        self.can_reset
    }

    fn extensions(&mut self) -> Vec<String> {
        self.inner.extensions()
    }
}

fn widths() -> Suite {
    Suite::new().filter(super::vendor::WIDTHS)
}

fn crashed(report: &gloracle::Report) -> Vec<&str> {
    report.statuses().filter(|it| it.1 > Status::Pass).map(|it| it.0).collect()
}

#[test]
fn a_test_survives_a_crash_of_its_own_driver() {
    let open = || Ok(Own::new(true, |_| panic!("out of cheese")));
    let report = widths().jobs(2).run_isolated(open).unwrap();
    assert_eq!(crashed(&report), [super::vendor::TRIGGER]);
    assert!(
        report.findings()[0].harm() == Harm::Crash && report.to_string().contains("out of cheese")
    );
    assert!(widths().run_isolated(open).unwrap_err().to_string().contains("a test of its own"));
}

#[test]
fn a_driver_that_does_not_open_says_why() {
    let error = widths().run_isolated(|| Err::<Own, _>(Error::new("no window"))).unwrap_err();
    assert_eq!(error.to_string(), "no driver: no window");
}

#[test]
fn a_lost_context_is_replaced_in_this_process_too() {
    let lose: fn(&mut Own) = |driver| driver.lost = true;
    assert_eq!(
        crashed(&widths().run(&mut Own::new(true, lose)).unwrap()),
        [super::vendor::TRIGGER]
    );
    let error = widths().run(&mut Own::new(false, lose)).unwrap_err();
    assert!(error.to_string().contains("cannot make another"), "{error}");
}

#[test]
fn one_context_serves_the_cases_that_want_a_new_one() {
    let suite = ["history.*", "rule.*", "object.*", "*zero_bound"]
        .into_iter()
        .fold(Suite::new(), Suite::filter);
    let (once, anew) =
        (suite.run(&mut Own::new(false, |_| ())), suite.run(&mut Own::new(true, |_| ())));
    let (once, anew) = (once.unwrap(), anew.unwrap());
    assert!(once.passed() && once.statuses().eq(anew.statuses()), "{once}");
}

#[test]
#[cfg(feature = "loader")]
fn a_loader_with_no_context_is_refused() {
    extern "system" fn no_string(_: u32) -> *const u8 {
        std::ptr::null()
    }
    for (address, why) in
        [(std::ptr::null(), "does not give"), (no_string as *const _, "no context is current")]
    {
        // SAFETY: the function that it gives needs no context.
        let error = unsafe { gloracle::LoaderDriver::new(|_| address) }.err().unwrap();
        assert!(error.to_string().contains(why), "{error}");
    }
}

/// The baseline was made through EGL. It holds only if the same cases have the same findings.
#[test]
#[cfg(feature = "loader")]
fn glx_gives_the_findings_of_egl() {
    use crate::drivers::LLVMPIPE;
    use crate::support::{needs_programs, run};

    const UNDER_XVFB: &str = "GLORACLE_TEST_UNDER_XVFB";
    if std::env::var_os(UNDER_XVFB).is_some() {
        let report = example::suite(Suite::new().baseline("baselines/llvmpipe.csv")).unwrap();
        assert!(
            report.passed() && report.findings().iter().any(|it| it.harm() == Harm::Crash),
            "{report}"
        );
    } else if LLVMPIPE.is_here() && needs_programs(&["xvfb-run"]) {
        let (mut again, test) = (LLVMPIPE.program("xvfb-run"), std::thread::current());
        again.env(UNDER_XVFB, "1").arg("-a").arg(std::env::current_exe().unwrap());
        let ran = run(again.args([test.name().unwrap(), "--exact"]), b"").exits(0);
        assert!(ran.stdout.contains("1 passed"));
    }
}
