//! The real driver: glow and raw GL entry points on a headless EGL context.
#![allow(unsafe_code)]

mod display;
mod entry_points;
mod probes;

use std::path::Path;

use gloracle_model::{Command, Reply};
use gloracle_spec::{Api, Dialect, Extension, Rulebook};
use glow::HasContext;

use super::entry_point_name;
use crate::profile::Version;
use crate::{Driver, Error};
use display::Display;
use entry_points::EntryPoints;
use probes::Probes;

/// A system's GL driver, on a context that needs no window and no display.
///
/// The context is current on the thread that opened it. Keep one such driver a thread.
pub struct EglDriver {
    glow: glow::Context,
    entry_points: EntryPoints,
    probes: Probes,
    display: Display,
}

impl EglDriver {
    /// Loads `library`, by default the system's `libEGL.so.1`, and makes a context of at least the
    /// version of `context`. The default is the highest core context, or failing that ES.
    pub fn open(library: Option<&Path>, context: Option<Rulebook>) -> Result<Self, Error> {
        let display = Display::open(library, context)?;
        let load = |name: &str| display.address(name);
        if load("glGetString").is_null() {
            return Err(Error::new("the EGL library gives no GL functions"));
        }
        // SAFETY: a context is current, and the addresses are those that its EGL gives.
        let glow = unsafe { glow::Context::from_loader_function(load) };
        let api = Some(if glow.version().is_embedded { Api::Es } else { Api::Core });
        let number = (glow.version().major as u8, glow.version().minor as u8);
        let rulebook = Version { api, number }.rulebook().unwrap_or(Rulebook::PAGES);
        let extensions =
            glow.supported_extensions().iter().filter_map(|name| Extension::named(name));
        let dialect = extensions.fold(rulebook.into(), Dialect::with);
        let entry_points = EntryPoints::load(load, |function| entry_point_name(dialect, function));
        Ok(Self { entry_points, probes: Probes::new(load, dialect), glow, display })
    }
}

impl Driver for EglDriver {
    fn call(&mut self, command: &Command) -> Reply {
        self.display.keep_current();
        // SAFETY: the context that the functions were loaded for is current.
        unsafe {
            match command {
                Command::GetError => Reply::of_enum(self.glow.get_error()),
                _ => self
                    .entry_points
                    .call(command)
                    .unwrap_or_else(|| self.probes.run(&self.glow, command)),
            }
        }
    }

    fn reset(&mut self) -> Result<(), Error> {
        self.probes.forget_context();
        self.display.renew_context()
    }

    fn extensions(&mut self) -> Vec<String> {
        self.glow.supported_extensions().iter().cloned().collect()
    }
}
