//! Taking a worker's standard input and output away from the driver.

#![allow(unsafe_code)]

use std::fs::File;
use std::io::{self, Write};

/// Returns the pipes from and to the parent. From then on, whatever any thread prints to standard
/// output goes at once to where standard error goes, and standard input is empty.
pub(super) fn take() -> io::Result<(File, File)> {
    io::stdout().flush()?;
    let pipes = (copy(&io::stdin())?, copy(&io::stdout())?);
    let null = if cfg!(windows) { c"NUL" } else { c"/dev/null" };
    // SAFETY: only descriptors are copied, and C's `stdout` is given no buffer of ours.
    unsafe {
        let null = libc::open(null.as_ptr(), libc::O_RDONLY);
        if libc::dup2(null, 0) < 0 || libc::dup2(2, 1) < 0 {
            return Err(io::Error::last_os_error());
        }
        libc::close(null);
        // A crash would lose what is still in the buffer, which is what matters most.
        if let Some(stdout) = c_stdout() {
            libc::setvbuf(stdout, std::ptr::null_mut(), libc::_IONBF, 0);
        }
    }
    Ok(pipes)
}

#[cfg(unix)]
fn copy(stream: &impl std::os::fd::AsFd) -> io::Result<File> {
    Ok(stream.as_fd().try_clone_to_owned()?.into())
}

#[cfg(windows)]
fn copy(stream: &impl std::os::windows::io::AsHandle) -> io::Result<File> {
    Ok(stream.as_handle().try_clone_to_owned()?.into())
}

#[cfg(any(target_os = "linux", target_os = "android", target_os = "macos", target_os = "freebsd"))]
fn c_stdout() -> Option<*mut libc::FILE> {
    unsafe extern "C" {
        #[cfg_attr(any(target_os = "macos", target_os = "freebsd"), link_name = "__stdoutp")]
        static stdout: *mut libc::FILE;
    }
    // SAFETY: the C library sets it before `main`.
    Some(unsafe { stdout })
}

#[cfg(not(any(
    target_os = "linux",
    target_os = "android",
    target_os = "macos",
    target_os = "freebsd"
)))]
fn c_stdout() -> Option<*mut libc::FILE> {
    None
}
