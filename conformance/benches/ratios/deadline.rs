//! Whether a timed campaign ends on time, however much there is to shrink.

#[path = "../../tests/it/strength/contents.rs"]
mod contents;
#[path = "../../tests/it/strength/faulty.rs"]
mod faulty;
#[path = "../../tests/it/strength/wrapper.rs"]
mod wrapper;

use std::time::Duration;

use gloracle::Campaign;

use crate::{row, time};
use wrapper::{Quirk, Wrapper, uneven};

const LENGTH: Duration = Duration::from_secs(10);
/// The campaigns go by the clock, so sharing the cores only makes it harder for them.
const SIDE_BY_SIDE: usize = 8;

pub fn against_each_faulty_driver() {
    let kinds = [contents::DRAWS, contents::CLEARS, contents::TRANSFERS, contents::SHADERS];
    let drivers = [faulty::ALL.concat(), kinds.concat()].concat();
    let campaign = |quirk: Quirk| {
        let mut driver = Wrapper::new(uneven(), quirk);
        time(|| drop(Campaign::new(1, 0).lasting(LENGTH).run(&mut driver).unwrap()))
    };
    let times = drivers.chunks(SIDE_BY_SIDE).flat_map(|some| {
        std::thread::scope(|scope| {
            let threads: Vec<_> = some.iter().map(|it| scope.spawn(|| campaign(it.1))).collect();
            threads.into_iter().map(|it| it.join().unwrap()).collect::<Vec<_>>()
        })
    });
    let work = format!("the longest timed campaign on {} faulty drivers", drivers.len());
    row(&work, "the time that it was given", [times.max().unwrap(), LENGTH], "1.5");
}
