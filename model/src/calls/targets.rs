//! Which targets a dialect has.

use gloracle_spec::{Feature, gl, rules::*};

use crate::checks::Checks;
use crate::context::State;
use crate::knowledge::{Maybe, No, Truth};
use crate::state::{Target, Which};

pub(super) fn is_cube_face(target: u32) -> bool {
    (gl::TEXTURE_CUBE_MAP_POSITIVE_X..=gl::TEXTURE_CUBE_MAP_NEGATIVE_Z).contains(&target)
}

/// The number of the face, which is its layer.
pub(super) fn cube_face(target: u32) -> Option<i32> {
    is_cube_face(target).then(|| (target - gl::TEXTURE_CUBE_MAP_POSITIVE_X) as i32)
}

/// Whether textures can be bound to the target.
pub(super) fn is_bindable(cx: &State, target: u32) -> Truth {
    let has = |feature| cx.rules.has(feature);
    // These come with extensions that change no other answer, so the model does not list them.
    let or_extension = Maybe.and(!has(Feature::PagesOnly));
    match target {
        gl::TEXTURE_2D | gl::TEXTURE_3D | gl::TEXTURE_2D_ARRAY | gl::TEXTURE_CUBE_MAP => {
            true.into()
        }
        gl::TEXTURE_1D | gl::TEXTURE_1D_ARRAY => has(Feature::DesktopTargets),
        gl::TEXTURE_RECTANGLE => has(Feature::RectangleTextures).or(or_extension),
        gl::TEXTURE_BUFFER => has(Feature::BufferTextures).or(or_extension),
        gl::TEXTURE_CUBE_MAP_ARRAY => has(Feature::CubeMapArrays).or(or_extension),
        gl::TEXTURE_2D_MULTISAMPLE => has(Feature::MultisampleTextures),
        gl::TEXTURE_2D_MULTISAMPLE_ARRAY => has(Feature::MultisampleArrays),
        _ => cx.rules.vendor_meaning(target),
    }
}

/// Whether the target has images to query: it is bindable, a cube face or a proxy.
pub(super) fn has_images(cx: &State, target: u32) -> Truth {
    match target {
        _ if Target::of_proxy(target).is_some() => cx.rules.has(Feature::TexImage),
        _ if is_cube_face(target) => true.into(),
        gl::TEXTURE_CUBE_MAP => No,
        gl::PROXY_TEXTURE_1D
        | gl::PROXY_TEXTURE_2D
        | gl::PROXY_TEXTURE_3D
        | gl::PROXY_TEXTURE_1D_ARRAY
        | gl::PROXY_TEXTURE_2D_ARRAY
        | gl::PROXY_TEXTURE_RECTANGLE
        | gl::PROXY_TEXTURE_CUBE_MAP
        | gl::PROXY_TEXTURE_CUBE_MAP_ARRAY => cx.rules.has(Feature::DesktopTargets),
        _ => is_bindable(cx, target),
    }
}

pub(super) fn framebuffer_checks(target: u32) -> Checks {
    let known = matches!(target, gl::FRAMEBUFFER | gl::DRAW_FRAMEBUFFER | gl::READ_FRAMEBUFFER);
    Checks::new().require(FB_TARGET, known)
}

/// That a call reaches a framebuffer, which may be the default one.
pub(super) fn which_checks(cx: &State, which: Which) -> Checks {
    match which {
        Which::Bound(target) => framebuffer_checks(target),
        Which::Named(name) => Checks::new()
            .require(FB_NAMED_EXISTS, cx.framebuffers.name(name).is_object().or(name == 0)),
    }
}

/// Whether a call reaches a framebuffer other than the default one.
pub(super) fn is_framebuffer_object(cx: &State, which: Which) -> Truth {
    let is_object = |which| Truth::from(cx.framebuffers.name_of(which).map(|name| name != 0));
    match which {
        // A bad target has no binding, though a driver may take it for either.
        Which::Bound(target) if framebuffer_checks(target).passed() == No => {
            is_object(Which::DRAW).and(is_object(Which::READ)).or(Maybe)
        }
        _ => is_object(which),
    }
}
