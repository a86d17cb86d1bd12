//! Drivers: what gloracle makes calls on.

#[cfg(feature = "egl")]
mod egl;
mod model;
pub(crate) mod shaders;

use gloracle_model::{Command, Reply};
use gloracle_spec::gl;

#[cfg(feature = "egl")]
pub use egl::EglDriver;
pub use model::{Choices, ModelDriver};

use crate::Error;

/// A GL implementation with a current context.
pub trait Driver {
    /// Makes the call with exactly these arguments, however illegal, and returns what came back.
    ///
    /// A call's error stays in the context until [`Command::GetError`] reads it. For a function
    /// that the implementation lacks, reply [`Reply::Unavailable`]; if it is one of the probes, the
    /// cases that need it are skipped.
    fn call(&mut self, command: &Command) -> Reply;

    /// Replaces the context by a new one.
    fn reset(&mut self) -> Result<(), Error>;

    /// The context's extensions. The default splits `glGetString(GL_EXTENSIONS)`, which a core
    /// profile does not have.
    fn extensions(&mut self) -> Vec<String> {
        match self.call(&Command::GetString { name: gl::EXTENSIONS }) {
            Reply::Text(list) => list.split_whitespace().map(String::from).collect(),
            _ => Vec::new(),
        }
    }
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

            fn extensions(&mut self) -> Vec<String> {
                (**self).extensions()
            }
        }
    )*};
}

forward!(Box<D>, &mut D);
