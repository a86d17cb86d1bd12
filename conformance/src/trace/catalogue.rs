//! What kind of call a name is: modelled, a window system's, or outside the model, and then what it
//! may change.

use gloracle_model::{Function, ObjectKind, Outside};
use gloracle_spec::{Feature, registry};

use crate::error::{Error, Result, nearest};
use crate::files::words::strip_prefix;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    /// With whether the name has an extension's suffix.
    Modelled(Function, bool),
    Outside(&'static [Outside]),
    /// Outside the model, on the object that its first argument names.
    OnObject(ObjectKind, &'static [Outside]),
    /// `glBindMultiTextureEXT`, whose third argument is a texture.
    BindToUnit,
    BindBuffer,
    PixelStore,
    IndexedSwitch,
    Draw,
    Read,
    /// It clears the framebuffer that its first argument names.
    ClearNamed,
    IndexedString,
    PushAttributes,
    PopAttributes,
    Begin,
    End,
    NewList,
    EndList,
    CallList,
    Window(Window),
    /// Not GL, and without effect on it.
    Inert,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Window {
    Create(Creation),
    /// The argument that is the context.
    MakeCurrent(usize),
    Destroy(usize),
    Release,
    BindApi,
    ShareLists,
    /// `glXCopyContext` and its like, with the argument that is copied to.
    Copy(usize),
}

/// Where a function that creates a context has its arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Creation {
    pub(crate) share: Option<usize>,
    pub(crate) attributes: Option<usize>,
    /// `None` if the context is the result.
    pub(crate) output: Option<usize>,
    pub(crate) egl: bool,
}

const fn create(share: Option<usize>, attributes: Option<usize>) -> Creation {
    Creation { share, attributes, output: None, egl: false }
}

#[rustfmt::skip]
const WINDOW_CALLS: [(&str, Window); 27] = [
    ("glXCreateContext",               Window::Create(create(Some(2), None))),
    ("glXCreateNewContext",            Window::Create(create(Some(3), None))),
    ("glXCreateContextWithConfigSGIX", Window::Create(create(Some(3), None))),
    ("glXCreateContextAttribsARB",     Window::Create(create(Some(2), Some(4)))),
    ("glXMakeCurrent",                 Window::MakeCurrent(2)),
    ("glXMakeContextCurrent",          Window::MakeCurrent(3)),
    ("glXMakeCurrentReadSGI",          Window::MakeCurrent(3)),
    ("glXDestroyContext",              Window::Destroy(1)),
    ("glXCopyContext",                 Window::Copy(2)),
    ("eglCreateContext",               Window::Create(Creation { egl: true, ..create(Some(2), Some(3)) })),
    ("eglMakeCurrent",                 Window::MakeCurrent(3)),
    ("eglDestroyContext",              Window::Destroy(1)),
    ("eglReleaseThread",               Window::Release),
    ("eglBindAPI",                     Window::BindApi),
    ("wglCreateContext",               Window::Create(create(None, None))),
    ("wglCreateLayerContext",          Window::Create(create(None, None))),
    ("wglCreateContextAttribsARB",     Window::Create(create(Some(1), Some(2)))),
    ("wglMakeCurrent",                 Window::MakeCurrent(1)),
    ("wglMakeContextCurrentARB",       Window::MakeCurrent(2)),
    ("wglMakeContextCurrentEXT",       Window::MakeCurrent(2)),
    ("wglDeleteContext",               Window::Destroy(0)),
    ("wglShareLists",                  Window::ShareLists),
    ("wglCopyContext",                 Window::Copy(1)),
    ("CGLCreateContext",               Window::Create(Creation { output: Some(2), ..create(Some(1), None) })),
    ("CGLSetCurrentContext",           Window::MakeCurrent(0)),
    ("CGLDestroyContext",              Window::Destroy(0)),
    ("CGLCopyContext",                 Window::Copy(1)),
];

/// The starts of the names of calls that set what the model keeps of the pipeline.
const SCISSOR_CALLS: [&str; 3] = ["glScissor", "glWindowRectangles", "glBeginConditionalRender"];
const TEST_AND_MASK_CALLS: [&str; 8] = [
    "glColorMask",
    "glStencilFunc",
    "glStencilMask",
    "glStencilOp",
    "glClearDepth",
    "glClearColor",
    "glSampleMask",
    "glSampleCoverage",
];
const FOREIGN_PREFIXES: [&str; 7] = ["glX", "egl", "wgl", "CGL", "glu", "memcpy", "malloc"];
const VENDORS: [&str; 14] = [
    "EXT", "ARB", "OES", "KHR", "NV", "NVX", "AMD", "INTEL", "MESA", "ANGLE", "QCOM", "ARM",
    "APPLE", "WIN",
];

/// `recorded` says that the line has a call number. A recorded function with a vendor's suffix may
/// be newer than the registry, unless it looks like a misspelling.
pub(crate) fn action(name: &str, recorded: bool) -> Result<Action> {
    if let Some(function) = Function::named(name) {
        return Ok(Action::Modelled(function, false));
    }
    if let Some(proper) = registry::function_name(name) {
        return Ok(alias(proper).unwrap_or_else(|| outside(proper)));
    }
    if let Some((_, window)) =
        WINDOW_CALLS.iter().find(|(known, _)| known.eq_ignore_ascii_case(name))
    {
        return Ok(Action::Window(*window));
    }
    if ["eglBindTexImage", "glXBindTexImageEXT", "wglBindTexImageARB"].contains(&name) {
        return Ok(Action::Outside(&[Outside::BoundTextures]));
    }
    let near = |names: &mut dyn Iterator<Item = &'static str>| {
        let alike = names.filter(|other| other.len().abs_diff(name.len()) <= 2);
        nearest(name, alike).is_some_and(|(_, edits)| edits <= 2)
    };
    // `glu` also starts a misspelled `glUniform`, so it counts only in small letters.
    let is_foreign = |prefix: &&str| {
        strip_prefix(name, prefix).is_some() && (*prefix != "glu" || name.starts_with("glu"))
    };
    if FOREIGN_PREFIXES.iter().any(is_foreign) {
        return Ok(Action::Inert);
    }
    if recorded
        && name.starts_with("gl")
        && has_vendor_suffix(name)
        && !near(&mut Function::ALL.iter().map(|it| it.name()))
    {
        return Ok(outside(name));
    }
    Err(unknown_function(name))
}

pub(crate) fn unknown_function(name: &str) -> Error {
    let modelled = Function::ALL.iter().map(|function| function.name());
    Error::unknown("function", name, modelled.chain(registry::function_names()))
}

pub(super) fn has_vendor_suffix(name: &str) -> bool {
    VENDORS.iter().any(|vendor| name.ends_with(vendor))
}

/// An extension's name for a call that is the core one.
fn alias(name: &str) -> Option<Action> {
    let function = ["EXT", "ARB", "OES"]
        .iter()
        .find_map(|suffix| Function::named(name.strip_suffix(suffix)?))?;
    // `EXT_direct_state_access` has other arguments and rules than the core calls of its names.
    let is_direct = ["Named", "glTextureStorage"].iter().any(|part| name.contains(part))
        || function.needs() == Feature::DirectStateAccess;
    (!is_direct).then_some(Action::Modelled(function, true))
}

fn outside(name: &str) -> Action {
    use Outside::*;
    let has = |part| name.contains(part);
    let starts = |starts: &[&str]| starts.iter().any(|start| name.starts_with(start));
    let old_direct_access = name.ends_with("EXT") && !has("MultiTex");
    match name {
        "glGetStringi" => Action::IndexedString,
        "glBegin" => Action::Begin,
        "glEnd" => Action::End,
        "glNewList" => Action::NewList,
        "glEndList" => Action::EndList,
        "glCallList" | "glCallLists" => Action::CallList,
        "glBindBuffer" | "glBindBufferARB" => Action::BindBuffer,
        "glPixelStorei" => Action::PixelStore,
        "glBindMultiTextureEXT" => Action::BindToUnit,
        "glBindTextures" | "glBindTextureUnit" => Action::Outside(&[TextureBindings]),
        "glPushAttrib" => Action::PushAttributes,
        "glPopAttrib" => Action::PopAttributes,
        _ if starts(&["glEnablei", "glDisablei", "glEnableIndexed", "glDisableIndexed"]) => {
            Action::IndexedSwitch
        }
        _ if starts(&SCISSOR_CALLS) => Action::Outside(&[Pipeline]),
        _ if starts(&TEST_AND_MASK_CALLS) => Action::Outside(&[TestsAndMasks]),
        _ if starts(&["glGetTextureHandle", "glGetTextureSamplerHandle", "glGetImageHandle"]) => {
            Action::OnObject(ObjectKind::Texture, &[])
        }
        _ if starts(&["glMultiTexParameter", "glTexParameterx"]) => {
            Action::Outside(&[TextureImages])
        }
        _ if starts(&["glClearNamedFramebuffer"]) => Action::ClearNamed,
        _ if has("SampleLocations")
            || has("SamplePositions")
            || has("SetMultisample")
            || has("RasterSamples") =>
        {
            Action::Outside(&[SamplePositions])
        }
        _ if starts(&["glFramebufferParameter"]) => {
            Action::Outside(&[FramebufferSettings, SamplePositions])
        }
        _ if starts(&["glDrawBuffer", "glReadBuffer"]) => Action::Outside(&[FramebufferSettings]),
        _ if starts(&["glMultiTexImage", "glCopyMultiTexImage", "glCompressedMultiTexImage"]) => {
            Action::Outside(&[TextureImages])
        }
        _ if starts(&[
            "glNamedFramebuffer",
            "glFramebufferDrawBuffer",
            "glFramebufferReadBuffer",
        ]) =>
        {
            Action::OnObject(
                ObjectKind::Framebuffer,
                if has("Buffer") || has("Parameter") {
                    &[FramebufferSettings, SamplePositions]
                } else {
                    &[]
                },
            )
        }
        _ if old_direct_access && (has("NamedFramebuffer") || has("GetFramebufferParameter")) => {
            Action::OnObject(ObjectKind::Framebuffer, &[])
        }
        _ if starts(&["glFramebufferTexture", "glFramebufferRenderbuffer"]) => {
            Action::Outside(&[BoundAttachments])
        }
        _ if has("NamedRenderbuffer") => Action::OnObject(ObjectKind::Renderbuffer, &[]),
        _ if has("RenderbufferStorage") => Action::Outside(&[BoundRenderbuffer]),
        _ if starts(&["glTextureView", "glTextureStorage", "glEGLImageTargetTextureStorage"])
            || (starts(&["glTexture"]) && has("Multisample")) =>
        {
            Action::OnObject(ObjectKind::Texture, &[])
        }
        _ if old_direct_access
            && starts(&[
                "glTexture",
                "glGetTexture",
                "glCopyTexture",
                "glCompressedTexture",
                "glGetCompressedTexture",
                "glGenerateTexture",
            ]) =>
        {
            Action::OnObject(ObjectKind::Texture, &[])
        }
        _ if (starts(&["glTex"]) && has("Multisample"))
            || (starts(&["glEGLImageTarget"]) && has("Storage")) =>
        {
            Action::Outside(&[TextureImages])
        }
        _ if starts(&["glCompressedTexImage2", "glCompressedTexImage3", "glEGLImageTargetTex"])
            || starts(&["glTexStorageMem", "glTexStorageAttribs", "glTexStorageSparse"]) =>
        {
            Action::Outside(&[BoundTextures])
        }
        _ if starts(&["glDraw", "glMultiDraw"]) => Action::Draw,
        _ if starts(&["glReadnPixels", "glCopyPixels", "glCopyTexImage", "glCopyTexSub"]) => {
            Action::Read
        }
        _ => Action::Outside(&[]),
    }
}
