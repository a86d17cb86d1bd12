//! Loading an EGL library, and finding functions in it.
//!
//! The calls are bound here because a vendor's library may fail without setting an error, which
//! makes the `khronos-egl` crate panic.

use std::cell::OnceCell;
use std::ffi::{CStr, CString, c_char, c_void};
use std::path::{Path, PathBuf};
use std::ptr;

use crate::driver::devices::no_driver;
use crate::driver::egl_words::{ERRORS, EXTENSIONS, FIRST_ERROR};
use crate::error::{Result, printable};

/// The usual names on Linux and the BSDs, Android, Windows and macOS.
const EGL_NAMES: [&str; 6] =
    ["libEGL.so.1", "libEGL.so", "libEGL.dll", "EGL.dll", "libEGL.dylib", "libEGL.1.dylib"];
/// Where packages for macOS put it, which its loader does not search.
const MACOS_FOLDERS: [&str; 3] = ["/opt/homebrew/lib", "/usr/local/lib", "/opt/X11/lib"];
const ES_NAMES: [&str; 5] =
    ["libGLESv2.so.2", "libGLESv3.so", "libGLESv2.so", "libGLESv2.dll", "libGLESv2.dylib"];
const GL_NAMES: [&str; 4] = ["libOpenGL.so.0", "libGL.so.1", "opengl32.dll", "libGL.dylib"];

pub(super) type Handle = *mut c_void;

macro_rules! functions {
    ($($field:ident = $name:literal ($($parameter:ty),*) -> $result:ty;)*) => {
        /// The functions of EGL 1.4 that are needed. Every library exports them.
        pub(super) struct Functions {
            $(pub(super) $field: unsafe extern "system" fn($($parameter),*) -> $result,)*
        }

        impl Functions {
            fn of(library: &libloading::Library) -> Result<Self, String> {
                // SAFETY: the signatures are the specification's, and the library stays loaded.
                Ok(Self {$($field: *unsafe { library.get($name.as_bytes()) }
                    .map_err(|_| concat!("it is no EGL library: it lacks ", $name))?,)*})
            }
        }
    };
}

functions! {
    get_proc_address = "eglGetProcAddress"(*const c_char) -> *const c_void;
    get_error = "eglGetError"() -> i32;
    query_string = "eglQueryString"(Handle, i32) -> *const c_char;
    get_display = "eglGetDisplay"(Handle) -> Handle;
    initialize = "eglInitialize"(Handle, *mut i32, *mut i32) -> u32;
    bind_api = "eglBindAPI"(u32) -> u32;
    choose_config = "eglChooseConfig"(Handle, *const i32, *mut Handle, i32, *mut i32) -> u32;
    create_context = "eglCreateContext"(Handle, Handle, Handle, *const i32) -> Handle;
    destroy_context = "eglDestroyContext"(Handle, Handle) -> u32;
    create_pbuffer = "eglCreatePbufferSurface"(Handle, Handle, *const i32) -> Handle;
    destroy_surface = "eglDestroySurface"(Handle, Handle) -> u32;
    make_current = "eglMakeCurrent"(Handle, Handle, Handle, Handle) -> u32;
}

/// Never unloaded: drivers leave threads and exit handlers behind.
pub(super) struct Library {
    pub(super) path: PathBuf,
    pub(super) egl: Functions,
    /// For desktop GL and for ES.
    gl_libraries: [OnceCell<Vec<(PathBuf, libloading::Library)>>; 2],
    client_extensions: String,
    _loaded: libloading::Library,
}

impl Library {
    /// `given` is a file, a folder with a library of a usual name, or a name for the system's loader.
    pub(super) fn load(given: Option<&Path>) -> Result<&'static Self> {
        let paths = paths(given);
        let mut first_cause = None;
        for path in &paths {
            let loaded = open(path).and_then(|loaded| Ok((Functions::of(&loaded)?, loaded)));
            let (egl, _loaded) = match loaded {
                Ok(loaded) => loaded,
                Err(cause) => {
                    first_cause.get_or_insert(cause);
                    continue;
                }
            };
            let (path, client_extensions) = (path.clone(), String::new());
            let mut library =
                Self { path, egl, gl_libraries: Default::default(), client_extensions, _loaded };
            // With no `EGL_EXT_client_extensions` this fails, and leaves an error to be read.
            library.client_extensions = library.extensions_of(ptr::null_mut());
            library.error();
            return Ok(Box::leak(Box::new(library)));
        }
        let shown = paths.first().map(PathBuf::as_path).or(given).unwrap_or(Path::new(""));
        let none = format!("the folder has none of {}", EGL_NAMES.join(", "));
        Err(no_driver(&shown.display().to_string(), printable(&first_cause.unwrap_or(none))))
    }

    pub(super) fn has(&self, client_extension: &str) -> bool {
        lists(&self.client_extensions, client_extension)
    }

    pub(super) fn extensions_of(&self, display: Handle) -> String {
        // SAFETY: any handle may be passed, and the result is null or a string.
        unsafe { text((self.egl.query_string)(display, EXTENSIONS)) }.unwrap_or_default()
    }

    /// The name of the error that the last call left.
    pub(super) fn error(&self) -> String {
        // SAFETY: it has no arguments.
        let code = unsafe { (self.egl.get_error)() };
        match usize::try_from(code.wrapping_sub(FIRST_ERROR)).ok().and_then(|it| ERRORS.get(it)) {
            Some(&"SUCCESS") => "it gives no reason".into(),
            Some(name) => format!("EGL_{name}"),
            None => format!("error {code:#x}"),
        }
    }

    /// Null if there is no such function. Anything else does not show that there is.
    pub(super) fn proc_address(&self, name: &str) -> *const c_void {
        // SAFETY: the name is ended by a zero.
        CString::new(name)
            .map_or(ptr::null(), |it| unsafe { (self.egl.get_proc_address)(it.as_ptr()) })
    }

    /// The libraries that export the core functions where `eglGetProcAddress` need not give them:
    /// this one, and the client library beside it.
    pub(super) fn gl_libraries(&self, es: bool) -> &[(PathBuf, libloading::Library)] {
        self.gl_libraries[usize::from(es)].get_or_init(|| {
            let names = if es { &ES_NAMES[..] } else { &GL_NAMES };
            let loaded = |path: PathBuf| open(&path).ok().map(|library| (path, library));
            let beside = names.iter().find_map(|name| loaded(self.path.with_file_name(name)));
            // A wrapper has no client library of its own, and hands out functions or leaves them
            // to the system's.
            let needs_system = beside.is_none() && self.proc_address("glGetString").is_null();
            let system = names.iter().filter(|_| needs_system).find_map(|name| loaded(name.into()));
            loaded(self.path.clone()).into_iter().chain(beside).chain(system).collect()
        })
    }
}

fn paths(given: Option<&Path>) -> Vec<PathBuf> {
    let within = |folder: &Path| {
        EGL_NAMES.map(|name| folder.join(name)).into_iter().filter(|path| path.is_file())
    };
    // The loader would search its own folders for a file name with no folder in it.
    match given.map(|path| std::path::absolute(path).ok().filter(|it| it.exists()).ok_or(path)) {
        Some(Ok(folder)) if folder.is_dir() => {
            within(&folder.canonicalize().unwrap_or(folder)).collect()
        }
        Some(Ok(file)) => vec![file.canonicalize().unwrap_or(file)],
        Some(Err(name)) => vec![name.into()],
        None => {
            let own =
                EGL_NAMES.into_iter().filter(|name| name.contains(std::env::consts::DLL_SUFFIX));
            let folders = MACOS_FOLDERS.into_iter().filter(|_| cfg!(target_os = "macos"));
            own.map(PathBuf::from).chain(folders.flat_map(|it| within(Path::new(it)))).collect()
        }
    }
}

fn open(path: &Path) -> Result<libloading::Library, String> {
    // SAFETY: loading runs the library's initialisers, which is what the user asked for.
    unsafe { libloading::Library::new(path) }.map_err(|error| error.to_string())
}

pub(super) fn lists(extensions: &str, name: &str) -> bool {
    extensions.split(' ').any(|listed| listed == name)
}

/// # Safety
///
/// `string` must be null, or ended by a zero.
pub(super) unsafe fn text(string: *const c_char) -> Option<String> {
    // SAFETY: the caller's promise.
    (!string.is_null()).then(|| printable(&unsafe { CStr::from_ptr(string) }.to_string_lossy()))
}
