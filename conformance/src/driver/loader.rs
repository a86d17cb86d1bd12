//! A driver on a context that the user made.

#![allow(unsafe_code)]

use std::ffi::{c_char, c_void};

use gloracle_model::{Command, Reply};
use gloracle_spec::gl;

use super::native::Native;
use crate::{Driver, Error};

/// The driver behind a context of your own: GLX, WGL, CGL, SDL, GLFW, glutin or any other.
///
/// ```no_run
/// # fn make_a_context_current() {}
/// # fn get_proc_address(_: &str) -> *const std::ffi::c_void { std::ptr::null() }
/// use gloracle::{LoaderDriver, Suite};
///
/// let report = Suite::new().baseline("gloracle-fails.csv").run_isolated(|| {
///     make_a_context_current();
///     // SAFETY: the context stays current on this thread, and these are its functions.
///     unsafe { LoaderDriver::new(get_proc_address) }
/// })?;
/// assert!(report.passed(), "{report}");
/// # Ok::<(), gloracle::Error>(())
/// ```
pub struct LoaderDriver {
    native: Native,
    replace_context: Option<Box<dyn FnMut() -> Result<(), Error>>>,
}

impl LoaderDriver {
    /// Loads the functions of the current context, which should be a new one that shares nothing.
    ///
    /// `address` gives a function by its name, or null. It must give those of OpenGL 1.1 too, which
    /// `wglGetProcAddress` alone does not.
    ///
    /// # Safety
    ///
    /// `address` must give the context's own functions, and whenever the driver is used that
    /// context, or one from [`LoaderDriver::with_new_contexts`], must be current on this thread.
    pub unsafe fn new(address: impl Fn(&str) -> *const c_void) -> Result<Self, Error> {
        type GetString = Option<unsafe extern "system" fn(u32) -> *const c_char>;
        // SAFETY: the caller's promise.
        let native = unsafe {
            let get: GetString = std::mem::transmute(address("glGetString"));
            let get = get.ok_or_else(|| Error::new("the loader does not give glGetString"))?;
            if get(gl::VERSION).is_null() {
                return Err(Error::new("no context is current on this thread"));
            }
            Native::load(address)?
        };
        Ok(Self { native, replace_context: None })
    }

    /// `replace` destroys the context, and makes a new one of the same kind current.
    ///
    /// Without it one context serves every case. The default textures and the proxies then keep
    /// what earlier cases gave them, so their initial state is not judged.
    #[must_use]
    pub fn with_new_contexts(self, replace: impl FnMut() -> Result<(), Error> + 'static) -> Self {
        Self { replace_context: Some(Box::new(replace)), ..self }
    }
}

impl Driver for LoaderDriver {
    fn call(&mut self, command: &Command) -> Reply {
        // SAFETY: what the caller of `new` promised.
        unsafe { self.native.call(command) }
    }

    fn reset(&mut self) -> Result<(), Error> {
        let replace =
            self.replace_context.as_mut().ok_or(Error::new("the driver has only one context"))?;
        self.native.forget_context();
        replace()
    }

    fn can_reset(&self) -> bool {
        self.replace_context.is_some()
    }

    fn extensions(&mut self) -> Vec<String> {
        self.native.extensions()
    }
}
