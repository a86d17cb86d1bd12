//! The whole suite on a context of your own, here one from GLX.
//!
//! ```sh
//! xvfb-run -a cargo run --example glx -- conformance/baselines/llvmpipe.csv
//! ```
//!
//! The body of `suite` works as it is in a `#[test]`. With SDL, GLFW or glutin, only `Glx` changes.

#![allow(unsafe_code)]

use std::ffi::{CString, c_char, c_int, c_ulong, c_void};
use std::process::ExitCode;
use std::ptr::{null, null_mut};

use gloracle::{Error, LoaderDriver, Report, Suite};
use libloading::Library;

fn main() -> ExitCode {
    let baseline = std::env::args_os().nth(1);
    match suite(baseline.into_iter().fold(Suite::new(), Suite::baseline)) {
        Ok(report) => {
            print!("{report}");
            ExitCode::from(u8::from(!report.passed()))
        }
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}

/// Runs it in child processes, so that a crash of the driver is a finding.
pub fn suite(suite: Suite) -> Result<Report, Error> {
    suite.jobs(2).run_isolated(|| {
        let mut glx = Glx::open()?;
        glx.new_context()?;
        // SAFETY: the context is current on this thread from here on, and these are its functions.
        let driver = unsafe { LoaderDriver::new(|name| glx.address(name)) }?;
        Ok(driver.with_new_contexts(move || glx.new_context()))
    })
}

type Handle = *mut c_void;

struct Glx {
    library: Library,
    display: Handle,
    config: Handle,
    context: Handle,
}

/// Calls a function of Xlib or GLX that has this result and these parameters.
macro_rules! call {
    ($address:expr, $result:ty, $($argument:expr => $parameter:ty),*) => {
        // SAFETY: each use gives the signature in the function's manual.
        unsafe {
            let function: unsafe extern "C" fn($($parameter),*) -> $result = std::mem::transmute($address);
            function($($argument),*)
        }
    };
}

const DRAWABLE_TYPE: c_int = 0x8010;
const PBUFFER_BIT: c_int = 4;
/// OpenGL 3.3 core or later: the major and the minor version, and the profile.
const CONTEXT: [c_int; 7] = [0x2091, 3, 0x2092, 3, 0x9126, 1, 0];

impl Glx {
    fn open() -> Result<Self, Error> {
        // SAFETY: it is the system's GL library.
        let library = unsafe { Library::new("libGL.so.1") }.map_err(Error::new)?;
        let display = call!(symbol(&library, "XOpenDisplay")?, Handle, null() => *const c_char);
        if display.is_null() {
            return Err(Error::new("there is no X display; try xvfb-run"));
        }
        let (wanted, mut count) = ([DRAWABLE_TYPE, PBUFFER_BIT, 0], 0);
        let configs = call!(symbol(&library, "glXChooseFBConfig")?, *const Handle,
            display => Handle, 0 => c_int, wanted.as_ptr() => *const c_int, &raw mut count => *mut c_int);
        // SAFETY: the list is null, or has `count` configs.
        let config = unsafe { configs.as_ref() }.filter(|_| count > 0);
        let config = *config.ok_or(Error::new("GLX has no config"))?;
        Ok(Self { library, display, config, context: null_mut() })
    }

    fn address(&self, name: &str) -> *const c_void {
        let (Ok(get), Ok(name)) =
            (symbol(&self.library, "glXGetProcAddressARB"), CString::new(name))
        else {
            return null();
        };
        call!(get, *const c_void, name.as_ptr() => *const c_char)
    }

    /// A context of OpenGL 3.0 or later needs no drawable.
    fn new_context(&mut self) -> Result<(), Error> {
        let new = call!(self.address("glXCreateContextAttribsARB"), Handle, self.display => Handle,
            self.config => Handle, null_mut() => Handle, 1 => c_int, CONTEXT.as_ptr() => *const c_int);
        let current = call!(self.address("glXMakeContextCurrent"), c_int,
            self.display => Handle, 0 => c_ulong, 0 => c_ulong, new => Handle);
        let old = std::mem::replace(&mut self.context, new);
        if !old.is_null() {
            call!(self.address("glXDestroyContext"), (), self.display => Handle, old => Handle);
        }
        if new.is_null() || current == 0 { Err(Error::new("GLX makes no context")) } else { Ok(()) }
    }
}

/// From the library, or from one that it links to.
fn symbol(library: &Library, name: &str) -> Result<*const c_void, Error> {
    // SAFETY: only the address is taken.
    unsafe { library.get(name.as_bytes()) }.map(|address| *address).map_err(Error::new)
}
