//! Finding a headless EGL display, and making contexts on it.

use std::cell::Cell;
use std::ffi::c_void;
use std::path::Path;
use std::ptr;

use gloracle_spec::{Api, Rulebook};
use khronos_egl as egl;

use crate::error::{Error, Result};

const SYSTEM_LIBRARY: &str = "libEGL.so.1";
const INSTALL: &str = "install an EGL driver (on Debian or Ubuntu: `apt-get install libegl1 libegl-mesa0 \
    libgl1-mesa-dri`), give one with --egl-library, or use `--driver model`";

const PLATFORM_SURFACELESS: u32 = 0x31DD;
const PLATFORM_DEVICE: u32 = 0x313F;
const PLATFORM_ANGLE: u32 = 0x3202;
/// ANGLE's Vulkan back end on SwiftShader.
const SWIFTSHADER: [i32; 5] = [0x3203, 0x3450, 0x3209, 0x3487, egl::NONE];

type Instance = egl::DynamicInstance<egl::EGL1_4>;
type GetPlatformDisplay = unsafe extern "system" fn(u32, *mut c_void, *const i32) -> *mut c_void;
type QueryDevices = unsafe extern "system" fn(i32, *mut *mut c_void, *mut i32) -> u32;

thread_local! {
    /// The context that was last made current here, as another driver may have taken the thread.
    static CURRENT: Cell<*mut c_void> = const { Cell::new(ptr::null_mut()) };
}

pub(super) struct Display {
    /// Never unloaded: drivers leave threads and exit handlers behind.
    egl: &'static Instance,
    display: egl::Display,
    kind: Rulebook,
    context: egl::Context,
    surface: Option<egl::Surface>,
}

impl Display {
    pub(super) fn open(library: Option<&Path>, wanted: Option<Rulebook>) -> Result<Self> {
        // The loader would search its own folders for a file name with no folder in it.
        let found = library.and_then(|path| path.canonicalize().ok());
        let path = found.as_deref().or(library).unwrap_or(Path::new(SYSTEM_LIBRARY));
        let no_driver = |cause: String| {
            Error::new(format!("no driver: {}: {cause}; {INSTALL}", path.display()))
        };
        // SAFETY: loading runs the library's initialisers, which is what the user asked for.
        let egl = unsafe { Instance::load_required_from_filename(path) }
            .map_err(|error| no_driver(error.to_string()))?;
        let egl: &'static Instance = Box::leak(Box::new(egl));
        let display = headless_display(egl)
            .ok_or_else(|| no_driver("no EGL display can be initialised".into()))?;
        let newest_first = |api| {
            Rulebook::all()
                .filter(move |book| book.api() == api)
                .collect::<Vec<_>>()
                .into_iter()
                .rev()
        };
        let kinds: Vec<_> = match wanted {
            Some(kind) => vec![kind],
            None => newest_first(Api::Core).chain(newest_first(Api::Es)).collect(),
        };
        let made =
            kinds.into_iter().find_map(|kind| Some((kind, make_context(egl, display, kind).ok()?)));
        let (kind, (context, surface)) = made.ok_or_else(|| match wanted {
            Some(kind) => {
                Error::new(format!("--context {kind}: {} makes no such context", path.display()))
            }
            None => no_driver("it makes no OpenGL 3.0 or OpenGL ES 3.0 context".into()),
        })?;
        Ok(Self { egl, display, kind, context, surface })
    }

    pub(super) fn address(&self, name: &str) -> *const c_void {
        self.egl.get_proc_address(name).map_or(ptr::null(), |function| function as *const c_void)
    }

    #[inline]
    pub(super) fn keep_current(&self) {
        if CURRENT.get() != self.context.as_ptr() {
            // If this fails, no context is current and the calls do nothing, which is then found.
            let _ =
                self.egl.make_current(self.display, self.surface, self.surface, Some(self.context));
            CURRENT.set(self.context.as_ptr());
        }
    }

    pub(super) fn renew_context(&mut self) -> Result<()> {
        let (context, surface) = make_context(self.egl, self.display, self.kind)
            .map_err(|error| Error::new(format!("the driver makes no further context: {error}")))?;
        self.destroy_context();
        (self.context, self.surface) = (context, surface);
        Ok(())
    }

    /// A failure here leaves a context behind, and nothing else.
    fn destroy_context(&mut self) {
        let _ = self.egl.destroy_context(self.display, self.context);
        if let Some(surface) = self.surface {
            let _ = self.egl.destroy_surface(self.display, surface);
        }
    }
}

impl Drop for Display {
    /// The display stays initialised, as other drivers in the process share it.
    fn drop(&mut self) {
        let _ = self.egl.make_current(self.display, None, None, None);
        CURRENT.set(ptr::null_mut());
        self.destroy_context();
    }
}

fn headless_display(egl: &Instance) -> Option<egl::Display> {
    let extensions = egl
        .query_string(None, egl::EXTENSIONS)
        .map(|list| list.to_string_lossy())
        .unwrap_or_default();
    let has = |name| extensions.split(' ').any(|listed| listed == name);
    let initialised = |display: egl::Display| egl.initialize(display).is_ok().then_some(display);
    // SAFETY: each function has the signature of its extension, and each attribute list is ended.
    unsafe {
        let on_platform = |platform, native, attributes: &[i32]| {
            let get: GetPlatformDisplay =
                std::mem::transmute(egl.get_proc_address("eglGetPlatformDisplayEXT")?);
            let display = get(platform, native, attributes.as_ptr());
            (!display.is_null()).then(|| egl::Display::from_ptr(display)).and_then(initialised)
        };
        let first_device = || {
            let query: QueryDevices =
                std::mem::transmute(egl.get_proc_address("eglQueryDevicesEXT")?);
            let (mut device, mut count) = (ptr::null_mut(), 0);
            (query(1, &raw mut device, &raw mut count) != 0 && count > 0).then_some(device)
        };
        // ANGLE's own variable picks another back end, through the default display.
        let swiftshader =
            has("EGL_ANGLE_platform_angle") && std::env::var_os("ANGLE_DEFAULT_PLATFORM").is_none();
        (swiftshader.then(|| on_platform(PLATFORM_ANGLE, ptr::null_mut(), &SWIFTSHADER)).flatten())
            .or_else(|| {
                has("EGL_MESA_platform_surfaceless")
                    .then(|| on_platform(PLATFORM_SURFACELESS, ptr::null_mut(), &[egl::NONE]))?
            })
            .or_else(|| {
                has("EGL_EXT_platform_device")
                    .then(|| on_platform(PLATFORM_DEVICE, first_device()?, &[egl::NONE]))?
            })
            .or_else(|| egl.get_display(egl::DEFAULT_DISPLAY).and_then(initialised))
    }
}

/// Makes a context and makes it current, with no surface if the driver allows that.
fn make_context(
    egl: &Instance,
    display: egl::Display,
    kind: Rulebook,
) -> Result<(egl::Context, Option<egl::Surface>), egl::Error> {
    let (api, renderable) = match kind.api() {
        Api::Es => (egl::OPENGL_ES_API, egl::OPENGL_ES3_BIT),
        _ => (egl::OPENGL_API, egl::OPENGL_BIT),
    };
    egl.bind_api(api)?;
    let wanted = [egl::SURFACE_TYPE, egl::PBUFFER_BIT, egl::RENDERABLE_TYPE, renderable, egl::NONE];
    let config = egl.choose_first_config(display, &wanted)?.ok_or(egl::Error::BadConfig)?;
    let (major, minor) = kind.version();
    let mut attributes =
        vec![egl::CONTEXT_MAJOR_VERSION, major.into(), egl::CONTEXT_MINOR_VERSION, minor.into()];
    match kind.api() {
        Api::Es => {}
        Api::Compatibility => attributes.extend([
            egl::CONTEXT_OPENGL_PROFILE_MASK,
            egl::CONTEXT_OPENGL_COMPATIBILITY_PROFILE_BIT,
        ]),
        _ => attributes
            .extend([egl::CONTEXT_OPENGL_PROFILE_MASK, egl::CONTEXT_OPENGL_CORE_PROFILE_BIT]),
    }
    attributes.push(egl::NONE);
    let context = egl.create_context(display, config, None, &attributes)?;
    let mut surface = None;
    if egl.make_current(display, None, None, Some(context)).is_err() {
        surface = Some(egl.create_pbuffer_surface(
            display,
            config,
            &[egl::WIDTH, 1, egl::HEIGHT, 1, egl::NONE],
        )?);
        egl.make_current(display, surface, surface, Some(context))?;
    }
    CURRENT.set(context.as_ptr());
    Ok((context, surface))
}
