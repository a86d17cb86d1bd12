//! Drivers: what gloracle makes calls on.

mod devices;
#[cfg(feature = "egl")]
mod egl;
mod egl_words;
mod inquiry;
#[cfg(feature = "loader")]
mod loader;
mod model;
#[cfg(feature = "loader")]
mod native;
pub(crate) mod plain;
pub(crate) mod probes;

use gloracle_model::{Command, Function, Reply};
use gloracle_spec::{Api, Dialect, gl};

pub(crate) use devices::{Catalogue, Offer, Opening, is_software};
#[cfg(feature = "egl")]
pub(crate) use egl::Egl;
#[cfg(feature = "egl")]
pub use egl::EglDriver;
pub(crate) use inquiry::{About, MOST_FLAGS};
#[cfg(feature = "loader")]
pub use loader::LoaderDriver;
pub use model::{Choices, ModelDriver};

use crate::Error;

/// A GL implementation with a current context.
pub trait Driver {
    /// Makes the call with exactly these arguments, however illegal, and returns what came back.
    ///
    /// A call's error stays in the context until [`Command::GetError`] reads it. For a function
    /// that the implementation lacks, reply [`Reply::Unavailable`]. If the function
    /// [is optional](Function::is_optional), as each new one is, the cases that need it are skipped.
    fn call(&mut self, command: &Command) -> Reply;

    /// Replaces the context by a new one.
    fn reset(&mut self) -> Result<(), Error>;

    /// Whether there can be a new context at all. If not, [`Driver::reset`] is never called, and the
    /// initial state of the default textures and the proxies is not judged.
    fn can_reset(&self) -> bool {
        true
    }

    /// Whether [`Driver::reset`] takes only microseconds, so that every case can have a new
    /// context. Otherwise the context is cleaned up between cases, and replaced after failures.
    fn reset_is_cheap(&self) -> bool {
        false
    }

    /// The context's extensions. The default splits `glGetString(GL_EXTENSIONS)`, which a core
    /// profile does not have.
    fn extensions(&mut self) -> Vec<String> {
        match self.call(&Command::GetString { name: gl::EXTENSIONS }) {
            Reply::Text(list) => list.split_whitespace().map(String::from).collect(),
            _ => Vec::new(),
        }
    }
}

/// A function's name in a context. Where an ES extension gives it, it has that extension's suffix;
/// the core entry point may exist too, but is not the one that the extension's rules are for.
pub(crate) fn entry_point_name(dialect: Dialect, function: Function) -> String {
    let bare = Dialect::new(dialect.rulebook());
    let giver =
        dialect.extensions().find(|&extension| bare.with(extension).offers(function.needs()));
    let giver =
        giver.filter(|_| dialect.rulebook().api() == Api::Es && !bare.offers(function.needs()));
    let suffix = giver.and_then(|extension| extension.name().split('_').nth(1));
    let suffix = suffix.filter(|suffix| !function.name().ends_with(suffix));
    format!("{}{}", function.name(), suffix.unwrap_or_default())
}

macro_rules! forward {
    ($($pointer:ty),*) => {$(
        impl<D: Driver + ?Sized> Driver for $pointer {
            fn call(&mut self, command: &Command) -> Reply {
                (**self).call(command)
            }

            fn reset(&mut self) -> Result<(), Error> {
                (**self).reset()
            }

            fn can_reset(&self) -> bool {
                (**self).can_reset()
            }

            fn reset_is_cheap(&self) -> bool {
                (**self).reset_is_cheap()
            }

            fn extensions(&mut self) -> Vec<String> {
                (**self).extensions()
            }
        }
    )*};
}

forward!(Box<D>, &mut D);
