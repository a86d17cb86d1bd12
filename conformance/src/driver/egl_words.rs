//! EGL's enums, from its registry and from ANGLE's `eglext_angle.h`.

#![cfg_attr(not(feature = "egl"), allow(dead_code))]

use gloracle_spec::{Api, Rulebook};

use super::devices::Recipe;

pub(super) const NONE: i32 = 0x3038;
pub(super) const VENDOR: i32 = 0x3053;
pub(super) const EXTENSIONS: i32 = 0x3055;
pub(super) const HEIGHT: i32 = 0x3056;
pub(super) const WIDTH: i32 = 0x3057;

pub(super) const OPENGL_ES_API: u32 = 0x30A0;
pub(super) const OPENGL_API: u32 = 0x30A2;

pub(super) const SURFACE_TYPE: i32 = 0x3033;
pub(super) const PBUFFER_BIT: i32 = 0x01;
pub(super) const RENDERABLE_TYPE: i32 = 0x3040;
pub(super) const OPENGL_ES2_BIT: i32 = 0x04;
pub(super) const OPENGL_BIT: i32 = 0x08;
pub(super) const OPENGL_ES3_BIT: i32 = 0x40;

/// EGL 1.4 has it as `EGL_CONTEXT_CLIENT_VERSION`, for ES alone.
pub(super) const CONTEXT_MAJOR_VERSION: i32 = 0x3098;
const CONTEXT_MINOR_VERSION: i32 = 0x30FB;
const CONTEXT_PROFILE_MASK: i32 = 0x30FD;
const CORE_PROFILE_BIT: i32 = 1;
const COMPATIBILITY_PROFILE_BIT: i32 = 2;

pub(super) const PLATFORM_DEVICE: u32 = 0x313F;
pub(super) const PLATFORM_SURFACELESS: u32 = 0x31DD;
pub(super) const PLATFORM_ANGLE: u32 = 0x3202;
pub(super) const ANGLE_TYPE: i32 = 0x3203;
pub(super) const ANGLE_NATIVE_PLATFORM_TYPE: i32 = 0x348F;
pub(super) const ANGLE_DEVICE_TYPE: i32 = 0x3209;

pub(super) const DRM_DEVICE_FILE: i32 = 0x3233;
pub(super) const DRIVER_NAME: i32 = 0x335E;
pub(super) const RENDERER: i32 = 0x335F;
pub(super) const DRM_RENDER_NODE_FILE: i32 = 0x3377;
pub(super) const DEVICE_TYPE: i32 = 0x3590;
pub(super) const DEVICE_TYPE_CPU: isize = 0x3594;

/// The errors, from `EGL_SUCCESS` on.
pub(super) const FIRST_ERROR: i32 = 0x3000;
pub(super) const ERRORS: [&str; 15] = [
    "SUCCESS",
    "NOT_INITIALIZED",
    "BAD_ACCESS",
    "BAD_ALLOC",
    "BAD_ATTRIBUTE",
    "BAD_CONFIG",
    "BAD_CONTEXT",
    "BAD_CURRENT_SURFACE",
    "BAD_DISPLAY",
    "BAD_MATCH",
    "BAD_NATIVE_PIXMAP",
    "BAD_NATIVE_WINDOW",
    "BAD_PARAMETER",
    "BAD_SURFACE",
    "CONTEXT_LOST",
];

impl Recipe {
    /// As EGL 1.5 and `EGL_KHR_create_context` ask for a context, with no config yet.
    pub(super) fn of_version(kind: Rulebook) -> Self {
        let (major, minor) = kind.version();
        let mut attributes =
            vec![CONTEXT_MAJOR_VERSION, major.into(), CONTEXT_MINOR_VERSION, minor.into()];
        match kind.api() {
            Api::Es => return Self { api: OPENGL_ES_API, config: None, attributes },
            Api::Compatibility => {
                attributes.extend([CONTEXT_PROFILE_MASK, COMPATIBILITY_PROFILE_BIT])
            }
            _ => attributes.extend([CONTEXT_PROFILE_MASK, CORE_PROFILE_BIT]),
        }
        Self { api: OPENGL_API, config: None, attributes }
    }
}
