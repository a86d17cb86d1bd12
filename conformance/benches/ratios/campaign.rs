//! What the oracle adds to a campaign.

use gloracle::{Campaign, Command, Driver, EglDriver, Error, Reply};

use crate::processes::gloracle;
use crate::{race, row, time};

const BASELINE: &str = "baselines/llvmpipe.csv";
const CALLS: u64 = 200_000;

/// Notes each call, and `None` for a new context.
struct Recorder(EglDriver, Vec<Option<Command>>);

/// llvmpipe dies of the largest sizes, which this process would not survive. It gets smaller ones
/// that are just as illegal.
fn survivable(command: &Command) -> Command {
    let mut words = command.words();
    for (parameter, word) in command.function().parameters().iter().zip(words.iter_mut()) {
        if ["width", "height", "depth", "x", "y"].contains(&parameter.name) {
            *word = (*word as i32).min(1 << 20) as u32;
        }
    }
    Command::from_words(command.function(), &words).unwrap()
}

impl Driver for Recorder {
    fn call(&mut self, command: &Command) -> Reply {
        // llvmpipe dies of many bad arguments to these.
        if let Command::InvalidateTexSubImage { .. } | Command::TextureView { numlevels: 0, .. } =
            command
        {
            return Reply::Unavailable;
        }
        let command = survivable(command);
        self.1.push(Some(command));
        self.0.call(&command)
    }

    fn reset(&mut self) -> Result<(), Error> {
        self.1.push(None);
        self.0.reset()
    }

    fn extensions(&mut self) -> Vec<String> {
        self.0.extensions()
    }
}

pub fn against_the_bare_calls() {
    let mut recorder = Recorder(EglDriver::open(None, None).unwrap(), Vec::new());
    Campaign::new(0, CALLS).baseline(BASELINE).run(&mut recorder).unwrap();
    let Recorder(mut driver, calls) = recorder;
    let replay = || {
        time(|| {
            for call in &calls {
                match call {
                    Some(command) => drop(driver.call(command)),
                    None => driver.reset().unwrap(),
                }
            }
        })
    };
    let arguments = ["fuzz", "--seed", "0", "--calls", &CALLS.to_string(), "--baseline", BASELINE];
    let times = race(2, || gloracle(&arguments, 0), replay);
    row("`fuzz` of 200,000 calls on llvmpipe", "the same calls with no oracle", times, "1.5");
}
