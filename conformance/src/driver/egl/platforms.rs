//! The ways to a display that an EGL library has. Each is a device to the user.

use std::ffi::{c_char, c_void};
use std::{mem, ptr};

use super::library::{Handle, Library, lists, text};
use crate::driver::devices::{Catalogue, Listed, Platform};
use crate::driver::egl_words::*;

const MOST_DEVICES: usize = 64;

/// ANGLE's back ends: the name, the end of the extension's name, the type and the device type.
/// SwiftShader is first as it gives the same results on every machine.
const ANGLE_BACK_ENDS: [(&str, &str, i32, Option<i32>); 7] = [
    ("swiftshader", "device_type_swiftshader", 0x3450, Some(0x3487)),
    ("d3d11", "d3d", 0x3208, None),
    ("metal", "metal", 0x3489, None),
    ("vulkan", "vulkan", 0x3450, None),
    ("gl", "opengl", 0x320D, None),
    ("gles", "opengl", 0x320E, None),
    ("warp", "d3d", 0x3208, Some(0x320B)),
];

/// With one of these the user has told Mesa which driver to use. It heeds that on its surfaceless
/// platform, and not for a device that is asked for outright.
const MESA_CHOICES: [&str; 4] =
    ["LIBGL_ALWAYS_SOFTWARE", "GALLIUM_DRIVER", "MESA_LOADER_DRIVER_OVERRIDE", "DRI_PRIME"];
/// ANGLE heeds it for the default display.
const ANGLE_CHOICE: &str = "ANGLE_DEFAULT_PLATFORM";
/// Other variables that change which driver is loaded, or what it says that it is.
const OTHER_CHOICES: [&str; 11] = [
    ANGLE_CHOICE,
    "EGL_PLATFORM",
    "LIBGL_DRIVERS_PATH",
    "MESA_EXTENSION_OVERRIDE",
    "MESA_GL_VERSION_OVERRIDE",
    "MESA_GLES_VERSION_OVERRIDE",
    "MESA_VK_DEVICE_SELECT",
    "VK_DRIVER_FILES",
    "VK_ICD_FILENAMES",
    "__EGL_VENDOR_LIBRARY_DIRS",
    "__EGL_VENDOR_LIBRARY_FILENAMES",
];

/// The device files of DRM, NVIDIA, WSL, Adreno and Mali.
const GPU_NODES: [&str; 5] =
    ["/dev/dri/renderD128", "/dev/nvidia0", "/dev/dxg", "/dev/kgsl-3d0", "/dev/mali0"];

type GetPlatformDisplay = unsafe extern "system" fn(u32, Handle, *const i32) -> Handle;
type QueryDevices = unsafe extern "system" fn(i32, *mut Handle, *mut i32) -> u32;
type QueryDeviceString = unsafe extern "system" fn(Handle, i32) -> *const c_char;
type QueryDeviceAttribute = unsafe extern "system" fn(Handle, i32, *mut isize) -> u32;

pub(super) fn environment() -> Vec<[String; 2]> {
    let names = MESA_CHOICES.into_iter().chain(OTHER_CHOICES);
    names.filter_map(|name| Some([name.into(), std::env::var(name).ok()?])).collect()
}

impl Library {
    pub(super) fn catalogue(&self) -> Catalogue {
        let platforms = self.platforms();
        let is_set = |name: &str| std::env::var_os(name).is_some();
        let place_of = |code| platforms.iter().position(|(_, platform)| platform.code == code);
        let favoured = match place_of(PLATFORM_ANGLE) {
            Some(_) => place_of(0).filter(|_| is_set(ANGLE_CHOICE)),
            None => place_of(PLATFORM_SURFACELESS).filter(|_| MESA_CHOICES.into_iter().any(is_set)),
        };
        Catalogue {
            library: self.path.display().to_string(),
            favoured: favoured.unwrap_or(0),
            devices: platforms.into_iter().map(|(listed, _)| listed).collect(),
            gpu_node: GPU_NODES
                .into_iter()
                .find(|it| std::path::Path::new(it).exists())
                .map(Into::into),
        }
    }

    /// The last is the default display, which is all that a plain EGL 1.4 has.
    pub(super) fn platforms(&self) -> Vec<(Listed, Platform)> {
        let plain = |name: &str, is_gpu, code, attributes| {
            let listed = Listed { name: name.into(), details: Vec::new(), is_gpu };
            (listed, Platform { code, attributes, device: None })
        };
        let mut all = Vec::new();
        for (name, extension, kind, device) in ANGLE_BACK_ENDS {
            if self.has(&format!("EGL_ANGLE_platform_angle_{extension}")) {
                let mut attributes = vec![ANGLE_TYPE, kind];
                attributes.extend(device.into_iter().flat_map(|it| [ANGLE_DEVICE_TYPE, it]));
                // Left to itself, it would look for a window system.
                if device.is_none() && self.has("EGL_MESA_platform_surfaceless") {
                    attributes.extend([ANGLE_NATIVE_PLATFORM_TYPE, PLATFORM_SURFACELESS as i32]);
                }
                all.push(plain(name, device.map(|_| false), PLATFORM_ANGLE, attributes));
            }
        }
        all.extend(self.devices().into_iter().enumerate().map(|(index, device)| {
            let platform =
                Platform { code: PLATFORM_DEVICE, device: Some(index), attributes: vec![] };
            (self.describe(device), platform)
        }));
        if self.has("EGL_MESA_platform_surfaceless") {
            all.push(plain("surfaceless", None, PLATFORM_SURFACELESS, Vec::new()));
        }
        all.push(plain("default", None, 0, Vec::new()));
        all
    }

    /// Null if there is none.
    pub(super) fn display(&self, platform: &Platform) -> Handle {
        let device = platform.device.and_then(|index| self.devices().get(index).copied());
        let attributes = [&platform.attributes[..], &[NONE]].concat();
        // SAFETY: the signature is that of `EGL_EXT_platform_base`, and the list is ended.
        unsafe {
            if platform.code == 0 {
                return (self.egl.get_display)(ptr::null_mut());
            }
            let get = self.function::<GetPlatformDisplay>("eglGetPlatformDisplayEXT");
            let native = device.unwrap_or(ptr::null_mut());
            get.map_or(ptr::null_mut(), |get| get(platform.code, native, attributes.as_ptr()))
        }
    }

    /// # Safety
    ///
    /// `F` must be the type of the function.
    unsafe fn function<F>(&self, name: &str) -> Option<F> {
        let address = self.proc_address(name);
        // SAFETY: the caller's promise.
        (!address.is_null()).then(|| unsafe { mem::transmute_copy::<*const c_void, F>(&address) })
    }

    /// `EGL_EXT_device_base` is the older name of the two others together.
    fn has_device(&self, part: &str) -> bool {
        self.has("EGL_EXT_device_base") || self.has(&format!("EGL_EXT_device_{part}"))
    }

    fn devices(&self) -> Vec<Handle> {
        let (mut devices, mut count) = (vec![ptr::null_mut(); MOST_DEVICES], 0);
        if self.has("EGL_EXT_platform_device") && self.has_device("enumeration") {
            // SAFETY: the signature is the extension's, and there is room for that many.
            let succeeded = unsafe {
                let query = self.function::<QueryDevices>("eglQueryDevicesEXT");
                query.is_some_and(|it| {
                    it(MOST_DEVICES as i32, devices.as_mut_ptr(), &raw mut count) != 0
                })
            };
            count *= i32::from(succeeded);
        }
        devices.truncate(count.max(0) as usize);
        devices
    }

    fn describe(&self, device: Handle) -> Listed {
        // SAFETY: the signature is the extension's, and the result is null or a string.
        let string = |name| unsafe {
            let query = self.function::<QueryDeviceString>("eglQueryDeviceStringEXT");
            text(query.filter(|_| self.has_device("query"))?(device, name))
        };
        let extensions = string(EXTENSIONS);
        let has = |name: &str| extensions.as_ref().is_some_and(|all| lists(all, name));
        let mut details: Vec<_> = [
            ("EGL_EXT_device_query_name", RENDERER),
            ("EGL_EXT_device_query_name", VENDOR),
            ("EGL_EXT_device_persistent_id", DRIVER_NAME),
            ("EGL_EXT_device_drm_render_node", DRM_RENDER_NODE_FILE),
            ("EGL_EXT_device_drm", DRM_DEVICE_FILE),
        ]
        .into_iter()
        .filter_map(|(extension, name)| has(extension).then(|| string(name))?)
        .filter(|detail| !detail.is_empty())
        .collect();
        let mut kind = 0;
        if has("EGL_EXT_device_type") {
            // SAFETY: the signature is the extension's.
            unsafe {
                let query = self.function::<QueryDeviceAttribute>("eglQueryDeviceAttribEXT");
                query.map(|query| query(device, DEVICE_TYPE, &raw mut kind));
            }
        }
        let is_software = has("EGL_MESA_device_software") || kind == DEVICE_TYPE_CPU;
        details.extend(is_software.then(|| "software".into()));
        let name = if details.is_empty() { "unnamed".into() } else { details.remove(0) };
        let is_gpu = !is_software && !crate::driver::devices::is_software(&name);
        Listed { name, details, is_gpu: Some(is_gpu) }
    }
}
