//! How a GL implementation in Rust gets gloracle's suite and generators in its own `cargo test`.

use gloracle::spec::Rulebook;
use gloracle::{Command, Driver, Error, ModelDriver, Profile, Reply};

/// Your context goes here. gloracle's built-in driver stands in for it.
pub struct MyGl(ModelDriver);

impl MyGl {
    pub fn new() -> Result<Self, Error> {
        Ok(Self(ModelDriver::new(Profile::load("uneven")?, Rulebook::GL_4_6)))
    }
}

impl Driver for MyGl {
    fn call(&mut self, command: &Command) -> Reply {
        // Match each command to your entry point, and pass its arguments on as they are.
        match command {
            // The cases that need shaders are skipped until the probes are there.
            _ if command.function().is_probe() => Reply::Unavailable,
            _ => self.0.call(command),
        }
    }

    fn reset(&mut self) -> Result<(), Error> {
        self.0.reset()
    }

    fn reset_is_cheap(&self) -> bool {
        true
    }

    fn extensions(&mut self) -> Vec<String> {
        Vec::new()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn conforms() {
        gloracle::assert_conforms(MyGl::new().unwrap());
    }

    proptest::proptest! {
        #![proptest_config(proptest::prelude::ProptestConfig::with_cases(16))]

        #[test]
        fn any_history_is_within_the_rules(history: gloracle::History) {
            let mut gl = MyGl::new()?;
            let profile = Profile::of_driver(&mut gl)?;
            let findings = history.check(&mut gl, &profile, Rulebook::GL_4_6)?;
            assert!(findings.is_empty(), "{}", findings[0].trace());
        }
    }
}
