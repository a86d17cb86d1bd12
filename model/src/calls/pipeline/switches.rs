//! What `glEnable` can switch.

use gloracle_spec::{Feature, gl};

use crate::context::State;
use crate::knowledge::{Maybe, No, Truth, Yes};

/// Whether the context has the switch. Extensions bring hundreds more, so only the multisample
/// ones, and what is mistaken for them, are ever sure to be refused.
pub(crate) fn exists(cx: &State, switch: u32) -> Truth {
    match switch {
        gl::BLEND
        | gl::CULL_FACE
        | gl::DEPTH_TEST
        | gl::DITHER
        | gl::POLYGON_OFFSET_FILL
        | gl::RASTERIZER_DISCARD
        | gl::SAMPLE_ALPHA_TO_COVERAGE
        | gl::SAMPLE_COVERAGE
        | gl::SCISSOR_TEST
        | gl::STENCIL_TEST => Yes,
        gl::COLOR_LOGIC_OP
        | gl::FRAMEBUFFER_SRGB
        | gl::LINE_SMOOTH
        | gl::POLYGON_OFFSET_LINE
        | gl::POLYGON_OFFSET_POINT
        | gl::POLYGON_SMOOTH
        | gl::PROGRAM_POINT_SIZE
        | gl::CLIP_DISTANCE0..=gl::CLIP_DISTANCE7 => {
            Maybe.or(cx.rules.has(Feature::DesktopTargets))
        }
        gl::MULTISAMPLE | gl::SAMPLE_ALPHA_TO_ONE => cx.rules.has(Feature::MultisampleSwitch),
        gl::SAMPLE_MASK => cx.rules.has(Feature::MultisampleTextures),
        gl::SAMPLE_SHADING => cx.rules.has(Feature::SampleShading),
        gl::NONE
        | gl::SAMPLES
        | gl::SAMPLE_BUFFERS
        | gl::TEXTURE_2D_MULTISAMPLE
        | gl::TEXTURE_2D_MULTISAMPLE_ARRAY => No,
        _ => Maybe,
    }
}
