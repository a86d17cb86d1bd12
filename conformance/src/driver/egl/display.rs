//! An initialised EGL display, and making contexts on it.

use std::cell::Cell;
use std::ffi::{c_char, c_void};
use std::{mem, ptr};

use gloracle_spec::{Api, Rulebook, gl};

use super::library::{Handle, Library, lists, text};
use crate::driver::devices::{Platform, Recipe};
use crate::driver::egl_words::*;
use crate::error::{Error, Result};
use crate::profile::Version;

const NOTHING: Handle = ptr::null_mut();

thread_local! {
    /// The context that was last made current here, as another driver may have taken the thread.
    static CURRENT: Cell<Handle> = const { Cell::new(NOTHING) };
}

/// It stays initialised, as other drivers in the process share it.
#[derive(Clone)]
pub(super) struct Display {
    pub(super) library: &'static Library,
    handle: Handle,
    pub(super) version: (i32, i32),
    extensions: String,
}

pub(super) struct Context {
    pub(super) display: Display,
    pub(super) recipe: Recipe,
    handle: Handle,
    surface: Handle,
}

impl Display {
    /// The errors here and below are worded to follow the name of the device.
    pub(super) fn open(library: &'static Library, platform: &Platform) -> Result<Self> {
        let (handle, mut version) = (library.display(platform), (0, 0));
        // SAFETY: the handle is the library's own.
        if handle.is_null()
            || unsafe { (library.egl.initialize)(handle, &raw mut version.0, &raw mut version.1) }
                == 0
        {
            return Err(Error::new(format!("does not initialise ({})", library.error())));
        }
        Ok(Self { library, handle, version, extensions: library.extensions_of(handle) })
    }

    /// Whether it has what this extension added, and EGL 1.5 took in.
    fn has_since_1_5(&self, extension: &str) -> bool {
        self.version >= (1, 5) || lists(&self.extensions, extension)
    }

    /// A context of at least this version, made current.
    pub(super) fn context(&self, kind: Rulebook) -> Option<Context> {
        self.recipes(kind).into_iter().find_map(|recipe| {
            let context = self.make(recipe).ok()?;
            context.is_at_least(kind).then_some(context)
        })
    }

    pub(super) fn highest_context(&self, api: Api) -> Option<Context> {
        let kinds: Vec<_> = Rulebook::all().filter(|book| book.api() == api).collect();
        // Where no version can be asked for, the driver gives its highest anyway.
        let asked = if self.has_since_1_5("EGL_KHR_create_context") { kinds.len() } else { 1 };
        kinds[..asked].iter().rev().find_map(|&kind| self.context(kind))
    }

    /// The ways to ask for a context, best first.
    fn recipes(&self, kind: Rulebook) -> Vec<Recipe> {
        let exact = Recipe::of_version(kind);
        let (renderable, attributes): (&[i32], _) =
            match (exact.api, self.has_since_1_5("EGL_KHR_create_context")) {
                (OPENGL_API, true) => (&[OPENGL_BIT], vec![exact.attributes]),
                (OPENGL_API, false) => (&[OPENGL_BIT], vec![vec![]]),
                // Early drivers of the extension do not know its ES 3 bit.
                (_, true) => (&[OPENGL_ES3_BIT, OPENGL_ES2_BIT], vec![exact.attributes]),
                (_, false) => {
                    (&[OPENGL_ES2_BIT], [3, 2].map(|it| vec![CONTEXT_MAJOR_VERSION, it]).into())
                }
            };
        // A mask of zero matches every config; left out, it would ask for windows.
        let configs = [PBUFFER_BIT, 0].into_iter().flat_map(|surfaces| {
            renderable.iter().map(move |&bit| vec![SURFACE_TYPE, surfaces, RENDERABLE_TYPE, bit])
        });
        let config = configs.into_iter().find(|wanted| self.config(wanted).is_some());
        let needs_none = ["EGL_KHR_no_config_context", "EGL_MESA_configless_context"];
        if config.is_none() && !needs_none.iter().any(|it| lists(&self.extensions, it)) {
            return Vec::new();
        }
        let recipe = |attributes| Recipe { api: exact.api, config: config.clone(), attributes };
        attributes.into_iter().map(recipe).collect()
    }

    fn config(&self, wanted: &[i32]) -> Option<Handle> {
        let (wanted, mut config, mut count) = ([wanted, &[NONE]].concat(), NOTHING, 0);
        let choose = self.library.egl.choose_config;
        // SAFETY: the list is ended, and there is room for one config.
        let chosen =
            unsafe { choose(self.handle, wanted.as_ptr(), &raw mut config, 1, &raw mut count) };
        (chosen != 0 && count > 0).then_some(config)
    }

    /// Makes a context and makes it current, with no surface if the driver allows that.
    fn make(&self, recipe: Recipe) -> Result<Context, String> {
        let egl = &self.library.egl;
        let config = recipe.config.as_ref().and_then(|it| self.config(it)).unwrap_or(NOTHING);
        let attributes = [&recipe.attributes[..], &[NONE]].concat();
        // SAFETY: the handles are the library's own or null, and each list is ended.
        unsafe {
            if (egl.bind_api)(recipe.api) == 0 {
                return Err(self.library.error());
            }
            let handle = (egl.create_context)(self.handle, config, NOTHING, attributes.as_ptr());
            if handle.is_null() {
                return Err(self.library.error());
            }
            let mut context = Context { display: self.clone(), recipe, handle, surface: NOTHING };
            if !context.make_current() {
                let one_pixel = [WIDTH, 1, HEIGHT, 1, NONE];
                context.surface = (egl.create_pbuffer)(self.handle, config, one_pixel.as_ptr());
                if context.surface.is_null() || !context.make_current() {
                    return Err(self.library.error());
                }
            }
            Ok(context)
        }
    }
}

impl Context {
    /// Where GL functions are looked for first. EGL 1.4 promises only those of extensions.
    pub(super) fn gl_libraries(&self) -> &'static [(std::path::PathBuf, libloading::Library)] {
        let library = self.display.library;
        let gives_all = self.display.has_since_1_5("EGL_KHR_get_all_proc_addresses")
            || library.has("EGL_KHR_client_get_all_proc_addresses");
        if gives_all && !library.proc_address("glGetString").is_null() {
            return &[];
        }
        library.gl_libraries(self.recipe.api == OPENGL_ES_API)
    }

    pub(super) fn address(&self, name: &str) -> *const c_void {
        // SAFETY: only the address is taken.
        let exported = |(_, it): &(_, libloading::Library)| unsafe {
            it.get(name.as_bytes()).ok().map(|it| *it)
        };
        let exported = self.gl_libraries().iter().find_map(exported);
        exported.unwrap_or_else(|| self.display.library.proc_address(name))
    }

    pub(super) fn string(&self, name: u32) -> String {
        type GetString = Option<unsafe extern "system" fn(u32) -> *const c_char>;
        self.keep_current();
        // SAFETY: that is its signature, the context is current, and it gives null or a string.
        unsafe {
            let get: GetString = mem::transmute(self.address("glGetString"));
            get.and_then(|get| text(get(name))).unwrap_or_default()
        }
    }

    pub(super) fn version(&self) -> Option<Version> {
        Version::parse(&self.string(gl::VERSION))
    }

    /// A driver that cannot be asked for a version or a profile gives what it likes.
    fn is_at_least(&self, kind: Rulebook) -> bool {
        let is_legacy = self.recipe.attributes.is_empty();
        let fits = !is_legacy || kind.api() == Api::Compatibility || kind.version() < (3, 1);
        fits && self.version().is_some_and(|it| it.number >= kind.version())
    }

    fn make_current(&self) -> bool {
        let Self { display, handle, surface, .. } = self;
        // SAFETY: the handles are the library's own or null.
        let done = unsafe {
            (display.library.egl.make_current)(display.handle, *surface, *surface, *handle)
        };
        if done != 0 {
            CURRENT.set(*handle);
        }
        done != 0
    }

    /// If this fails the calls do nothing, and the context is then found to be lost.
    #[inline]
    pub(super) fn keep_current(&self) {
        if CURRENT.get() != self.handle {
            self.make_current();
        }
    }

    pub(super) fn renew(&mut self) -> Result<()> {
        let new = self.display.make(self.recipe.clone()).or_else(|_| {
            // After a loss, EGL makes no context while the old one lives.
            self.destroy();
            self.display.make(self.recipe.clone())
        });
        *self =
            new.map_err(|why| Error::new(format!("the driver makes no further context ({why})")))?;
        Ok(())
    }

    /// A failure here leaves a context behind, and nothing else.
    fn destroy(&mut self) {
        let (egl, display) = (&self.display.library.egl, self.display.handle);
        let (context, surface) =
            (mem::replace(&mut self.handle, NOTHING), mem::replace(&mut self.surface, NOTHING));
        // SAFETY: the handles are the library's own, and are not used again.
        unsafe {
            if CURRENT.get() == context {
                (egl.make_current)(display, NOTHING, NOTHING, NOTHING);
                CURRENT.set(NOTHING);
            }
            if !context.is_null() {
                (egl.destroy_context)(display, context);
            }
            if !surface.is_null() {
                (egl.destroy_surface)(display, surface);
            }
        }
    }
}

impl Drop for Context {
    fn drop(&mut self) {
        self.destroy();
    }
}
