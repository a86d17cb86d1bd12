//! The model's invariants, on a random device and history.
#![no_main]

#[path = "../../conformance/tests/it/properties/invariants.rs"]
mod invariants;

use std::fmt;

use arbitrary::{Arbitrary, Result, Unstructured};
use gloracle::spec::Limit;
use gloracle::{History, ModelDriver};
use invariants::Played;

struct Input {
    driver: ModelDriver,
    noise: u64,
    history: History,
}

impl<'a> Arbitrary<'a> for Input {
    fn arbitrary(input: &mut Unstructured<'a>) -> Result<Self> {
        Ok(Self {
            driver: input.arbitrary()?,
            noise: input.arbitrary()?,
            history: input.arbitrary()?,
        })
    }
}

/// A trace, which is what `cargo fuzz fmt` and a crash report print.
impl fmt::Debug for Input {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let played = Played::new(self.driver.clone(), &self.history);
        write!(
            out,
            "# {} on {:?}\n{}",
            played.rulebook,
            self.driver,
            invariants::trace(&played.calls)
        )
    }
}

libfuzzer_sys::fuzz_target!(|input: Input| {
    let (played, noise) = (Played::new(input.driver, &input.history), input.noise);
    let limit = Limit::all().cycle().nth(usize::from(noise as u8)).unwrap();
    invariants::step_is_total_and_deterministic(&played, noise as usize % 9);
    invariants::something_is_always_allowed(&played);
    invariants::a_conforming_driver_is_accepted(&played, noise, noise % 2 == 0);
    invariants::a_disallowed_reply_is_rejected(&played, [0, 1, 4, 0x501, -1][noise as usize % 5]);
    invariants::a_call_touches_only_its_own_object(&played);
    invariants::an_unknown_limit_allows_what_any_value_would(&played);
    invariants::raising_a_limit_breaks_no_call(&played, limit, (noise >> 8) as u16);
});
