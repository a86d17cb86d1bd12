//! Properties of histories, over random rulebooks and devices.

mod invariants;
mod laws;

use gloracle::spec::{Limit, gl};
use gloracle::{History, ModelDriver, TraceCheck};
use invariants::Played;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn config() -> ProptestConfig {
    let usual = ProptestConfig::default();
    let rng_seed =
        if usual.rng_seed == RngSeed::Random { RngSeed::Fixed(1) } else { usual.rng_seed };
    ProptestConfig { rng_seed, failure_persistence: None, max_shrink_iters: 1000, ..usual }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn step_is_total_and_deterministic(driver: ModelDriver, history: History, shift in 0..9_usize) {
        invariants::step_is_total_and_deterministic(&Played::new(driver, &history), shift);
    }

    #[test]
    fn something_is_always_allowed(driver: ModelDriver, history: History) {
        invariants::something_is_always_allowed(&Played::new(driver, &history));
    }

    #[test]
    fn a_conforming_driver_is_accepted_whatever_is_left_unseen(driver: ModelDriver, history: History, dropped: u64, knows_limits: bool) {
        let played = Played::new(driver, &history);
        invariants::a_conforming_driver_is_accepted(&played, 0, knows_limits);
        invariants::a_conforming_driver_is_accepted(&played, dropped, knows_limits);
    }

    #[test]
    fn a_disallowed_reply_is_rejected(driver: ModelDriver, history: History, wrong in prop_oneof![-1..20, 0x500..0x507, Just(gl::FRAMEBUFFER_COMPLETE as i32)]) {
        invariants::a_disallowed_reply_is_rejected(&Played::new(driver, &history), wrong);
    }

    #[test]
    fn a_call_touches_only_its_own_object_and_a_failed_call_or_a_proxy_no_texture(driver: ModelDriver, history: History) {
        invariants::a_call_touches_only_its_own_object(&Played::new(driver, &history));
    }

    #[test]
    fn an_unknown_limit_allows_what_any_value_would(driver: ModelDriver, history: History) {
        invariants::an_unknown_limit_allows_what_any_value_would(&Played::new(driver, &history));
    }

    #[test]
    fn raising_a_limit_breaks_no_call(driver: ModelDriver, history: History, limit in proptest::sample::select(Limit::all().collect::<Vec<_>>()), by: u16) {
        invariants::raising_a_limit_breaks_no_call(&Played::new(driver, &history), limit, by);
    }

    #[test]
    fn a_conforming_driver_is_accepted_as_a_trace(driver: ModelDriver, history: History) {
        let check = TraceCheck::new().profile(driver.profile().clone());
        let played = Played::new(driver, &history);
        let trace = invariants::trace(&played.calls) + "glFlush()\n";
        let report = check.rules(played.rulebook).run(trace.as_bytes()).unwrap();
        prop_assert_eq!((report.violations().count(), report.calls()), (0, played.calls.len() as u64 + 1), "{}{}", trace, report);
    }
}
