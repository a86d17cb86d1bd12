//! The whole suite on llvmpipe, with two workers and with one.

use crate::processes::gloracle;
use crate::{race, row};

pub fn two_against_one() {
    let suite =
        |jobs| gloracle(&["run", "--baseline", "baselines/llvmpipe.csv", "--jobs", jobs], 0);
    row(
        "the whole suite with `--jobs 2`",
        "with one",
        race(3, || suite("2"), || suite("1")),
        "0.65",
    );
}
