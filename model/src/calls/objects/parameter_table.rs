//! The texture parameters that can be set, and their values (GL 4.6 table 8.17).

use gloracle_spec::{Feature, gl};

use crate::context::State;
use crate::knowledge::{Maybe, No, Truth, Yes};

pub(crate) struct Parameter {
    pub(crate) exists: Truth,
    pub(crate) sampler_state: Truth,
    pub(crate) is_vector: bool,
    /// Whether the rules say all that setting it can raise.
    pub(crate) is_modelled: bool,
}

/// Whether ES refuses the parameters of desktop GL has no bearing on samples, and is left open.
pub(crate) fn find(cx: &State, pname: u32) -> Parameter {
    let has = |feature| cx.rules.has(feature);
    let (exists, sampler_state, is_modelled) = match pname {
        gl::TEXTURE_MIN_FILTER
        | gl::TEXTURE_MAG_FILTER
        | gl::TEXTURE_WRAP_S
        | gl::TEXTURE_WRAP_T
        | gl::TEXTURE_WRAP_R
        | gl::TEXTURE_MIN_LOD
        | gl::TEXTURE_MAX_LOD
        | gl::TEXTURE_COMPARE_MODE
        | gl::TEXTURE_COMPARE_FUNC => (Yes, Yes, true),
        gl::TEXTURE_LOD_BIAS | gl::TEXTURE_BORDER_COLOR => {
            (Maybe.or(has(Feature::DesktopTargets)), Yes, true)
        }
        gl::TEXTURE_BASE_LEVEL | gl::TEXTURE_MAX_LEVEL => (Yes, No, true),
        gl::TEXTURE_SWIZZLE_R..=gl::TEXTURE_SWIZZLE_A => (has(Feature::TextureSwizzle), No, true),
        gl::TEXTURE_SWIZZLE_RGBA => {
            (has(Feature::TextureSwizzle).and(Maybe.or(has(Feature::DesktopTargets))), No, true)
        }
        gl::DEPTH_STENCIL_TEXTURE_MODE => (has(Feature::StencilTextures), No, true),
        gl::TEXTURE_MAX_ANISOTROPY
        | gl::TEXTURE_CUBE_MAP_SEAMLESS
        | gl::DEPTH_TEXTURE_MODE
        | gl::GENERATE_MIPMAP
        | gl::TEXTURE_PRIORITY => (Yes, No, false),
        _ if cx.rules.vendor_meaning(pname) != No => (Yes, No, false),
        _ => (No, No, true),
    };
    let is_vector = matches!(pname, gl::TEXTURE_BORDER_COLOR | gl::TEXTURE_SWIZZLE_RGBA);
    Parameter { exists, sampler_state, is_vector, is_modelled }
}

/// Whether a parameter whose type is an enum takes the value. Any other parameter does.
pub(super) fn takes(cx: &State, pname: u32, value: Option<i32>) -> Truth {
    let among = |legal: &[u32]| match value.map(|value| value as u32) {
        Some(value) => cx.rules.vendor_meaning(value).or(legal.contains(&value)),
        None => Maybe,
    };
    let within = |first, last| Truth::from(value.map(|it| (first..=last).contains(&(it as u32))));
    match pname {
        gl::TEXTURE_MAG_FILTER => among(&[gl::NEAREST, gl::LINEAR]),
        gl::TEXTURE_MIN_FILTER => among(&[gl::NEAREST, gl::LINEAR])
            .or(within(gl::NEAREST_MIPMAP_NEAREST, gl::LINEAR_MIPMAP_LINEAR)),
        gl::TEXTURE_WRAP_S | gl::TEXTURE_WRAP_T | gl::TEXTURE_WRAP_R => {
            let in_some_editions =
                among(&[gl::CLAMP, gl::CLAMP_TO_BORDER, gl::MIRROR_CLAMP_TO_EDGE]);
            among(&[gl::REPEAT, gl::CLAMP_TO_EDGE, gl::MIRRORED_REPEAT])
                .or(in_some_editions.and(Maybe))
        }
        gl::TEXTURE_COMPARE_MODE => among(&[gl::NONE, gl::COMPARE_REF_TO_TEXTURE]),
        gl::TEXTURE_COMPARE_FUNC => within(gl::NEVER, gl::ALWAYS),
        gl::TEXTURE_SWIZZLE_R..=gl::TEXTURE_SWIZZLE_A => {
            within(gl::RED, gl::ALPHA).or(within(gl::ZERO, gl::ONE))
        }
        gl::DEPTH_STENCIL_TEXTURE_MODE => within(gl::STENCIL_INDEX, gl::DEPTH_COMPONENT),
        _ => Yes,
    }
}
