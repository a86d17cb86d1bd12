//! The real driver, on a headless EGL context.

#![allow(unsafe_code)]

mod display;

use std::path::Path;

use gloracle_model::{Command, Reply};
use gloracle_spec::Rulebook;

use super::native::Native;
use crate::{Driver, Error};
use display::Display;

/// A system's GL driver, on a context that needs no window and no display.
///
/// The context is current on the thread that opened it. Keep one such driver a thread.
pub struct EglDriver {
    native: Native,
    display: Display,
}

impl EglDriver {
    /// Loads `library`, by default the system's `libEGL.so.1`, and makes a context of at least the
    /// version of `context`. The default is the highest core context, or failing that ES.
    pub fn open(library: Option<&Path>, context: Option<Rulebook>) -> Result<Self, Error> {
        let display = Display::open(library, context)?;
        // SAFETY: a context is current, and the addresses are those that its EGL gives.
        let native = unsafe { Native::load(|name| display.address(name)) }?;
        Ok(Self { native, display })
    }
}

impl Driver for EglDriver {
    fn call(&mut self, command: &Command) -> Reply {
        self.display.keep_current();
        // SAFETY: the context that the functions were loaded for is current.
        unsafe { self.native.call(command) }
    }

    fn reset(&mut self) -> Result<(), Error> {
        self.native.forget_context();
        self.display.renew_context()
    }

    fn extensions(&mut self) -> Vec<String> {
        self.native.extensions()
    }
}
