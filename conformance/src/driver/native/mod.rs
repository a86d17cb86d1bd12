//! Making calls on a GL context through its function loader, whoever made the context.

#![allow(unsafe_code)]

mod entry_points;
mod replay;

use std::ffi::c_void;

use gloracle_model::{Command, Reply};
use gloracle_spec::{Api, Dialect, Extension, Rulebook};
use glow::HasContext;

use super::{entry_point_name, probes};
use crate::Error;
use crate::profile::Version;
use entry_points::EntryPoints;
use replay::Replayer;

/// The functions of one driver.
pub(super) struct Native {
    glow: glow::Context,
    entry_points: EntryPoints,
    replayer: Replayer,
    dialect: Dialect,
}

impl Native {
    /// # Safety
    ///
    /// A context must be current, and `address` must give its functions, or null.
    pub(super) unsafe fn load(address: impl Fn(&str) -> *const c_void) -> Result<Self, Error> {
        if address("glGetString").is_null() {
            return Err(Error::new("the loader gives no GL functions"));
        }
        // SAFETY: the caller's promise.
        let glow = unsafe { glow::Context::from_loader_function(&address) };
        let api = Some(if glow.version().is_embedded { Api::Es } else { Api::Core });
        let number = (glow.version().major as u8, glow.version().minor as u8);
        let rulebook = Version { api, number }.rulebook().unwrap_or(Rulebook::PAGES);
        let extensions =
            glow.supported_extensions().iter().filter_map(|name| Extension::named(name));
        let dialect = extensions.fold(rulebook.into(), Dialect::with);
        let entry_points =
            EntryPoints::load(&address, |function| entry_point_name(dialect, function));
        Ok(Self { entry_points, replayer: Replayer::load(address), dialect, glow })
    }

    /// # Safety
    ///
    /// A context of the driver that the functions were loaded from must be current.
    pub(super) unsafe fn call(&mut self, command: &Command) -> Reply {
        // SAFETY: the caller's promise.
        unsafe {
            match command {
                Command::GetError => Reply::of_enum(self.glow.get_error()),
                _ if command.function().is_probe() => {
                    let program = probes::program(command, self.dialect);
                    program.map_or(Reply::Unavailable, |it| {
                        probes::reply(command, self.replayer.run(&it, command.words()[0]))
                    })
                }
                _ => self.entry_points.call(command),
            }
        }
    }

    /// To be called when the context is replaced, as its programs go with it.
    pub(super) fn forget_context(&mut self) {
        self.replayer.forget_context();
    }

    pub(super) fn extensions(&self) -> Vec<String> {
        self.glow.supported_extensions().iter().cloned().collect()
    }
}
