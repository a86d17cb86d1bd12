//! The built-in driver with bugs that can be put together.

use gloracle::spec::{Rulebook, gl};
use gloracle::{Command, Driver, Error, ModelDriver, Profile, Reply};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Bug {
    /// `glRenderbufferStorageMultisample` refuses a width above this.
    RefusesWidthAbove(i32),
    /// `glRenderbufferStorageMultisample` refuses stencil images, with the same error.
    RefusesStencil,
    AcceptsNegativeWidth,
    WrongCodeForNegativeWidth,
    /// A renderbuffer's height reads this much too high.
    HeightOff(i32),
    LosesContextAtDelete,
    RunsOutOfMemory,
}

pub struct Buggy {
    inner: ModelDriver,
    bugs: Vec<Bug>,
    error: u32,
}

pub fn buggy(bugs: &[Bug]) -> Buggy {
    let inner = ModelDriver::new(Profile::load("gl4.6-min").unwrap(), Rulebook::GL_4_6);
    Buggy { inner, bugs: bugs.into(), error: 0 }
}

impl Bug {
    /// The error that the call gets in place of being made.
    fn error(self, command: &Command) -> Option<u32> {
        let Command::RenderbufferStorageMultisample { internalformat, width, .. } = *command else {
            let deletes = matches!(command, Command::DeleteRenderbuffers { .. });
            return (self == Self::LosesContextAtDelete && deletes).then_some(gl::CONTEXT_LOST);
        };
        match self {
            Self::RefusesWidthAbove(most) if width > most => Some(gl::INVALID_VALUE),
            Self::RefusesStencil if internalformat == gl::STENCIL_INDEX8 => Some(gl::INVALID_VALUE),
            Self::AcceptsNegativeWidth if width == -1 => Some(gl::NO_ERROR),
            Self::WrongCodeForNegativeWidth if width == -1 => Some(gl::INVALID_ENUM),
            Self::RunsOutOfMemory if width == 257 => Some(gl::OUT_OF_MEMORY),
            _ => None,
        }
    }
}

impl Driver for Buggy {
    fn call(&mut self, command: &Command) -> Reply {
        if *command == Command::GetError {
            return Reply::of_enum(std::mem::take(&mut self.error));
        }
        let forced = self.bugs.iter().find_map(|bug| bug.error(command));
        let reply = if forced.is_some() { Reply::None } else { self.inner.call(command) };
        let Reply::Int(error) = self.inner.call(&Command::GetError) else { unreachable!() };
        if self.error == 0 {
            self.error = forced.unwrap_or(error as u32);
        }
        let off = self
            .bugs
            .iter()
            .find_map(|bug| if let Bug::HeightOff(by) = bug { Some(by) } else { None });
        match (command, &reply, off) {
            (
                Command::GetRenderbufferParameteriv { pname: gl::RENDERBUFFER_HEIGHT, .. },
                Reply::Int(height @ 1..),
                Some(by),
            ) => Reply::Int(height + by),
            _ => reply,
        }
    }

    fn reset(&mut self) -> Result<(), Error> {
        self.error = 0;
        self.inner.reset()
    }

    fn extensions(&mut self) -> Vec<String> {
        self.inner.extensions()
    }
}
