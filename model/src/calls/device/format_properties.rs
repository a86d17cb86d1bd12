//! What the wider format query says of multisample storage, other than its sample counts.

use gloracle_spec::{Component, Feature, Format, Limit, Support, gl, rules::*};

use crate::calls::copies::view_class;
use crate::calls::family::Expected;
use crate::context::State;
use crate::knowledge::{Maybe, No, Span, Truth, Values, Yes};
use crate::state::Target;

/// Whether the wider query has a property of this name.
pub(super) fn exists(pname: u32) -> Truth {
    match pname {
        gl::INTERNALFORMAT_SUPPORTED..=gl::MANUAL_GENERATE_MIPMAP
        | gl::COLOR_ENCODING..=gl::SRGB_WRITE
        | gl::FILTER..=gl::IMAGE_PIXEL_TYPE
        | gl::SIMULTANEOUS_TEXTURE_AND_DEPTH_TEST..=gl::SIMULTANEOUS_TEXTURE_AND_STENCIL_WRITE
        | gl::TEXTURE_COMPRESSED_BLOCK_WIDTH..=gl::VIEW_COMPATIBILITY_CLASS
        | gl::TEXTURE_COMPRESSED
        | gl::IMAGE_FORMAT_COMPATIBILITY_TYPE => Yes,
        // Only some editions have these.
        gl::AUTO_GENERATE_MIPMAP | gl::CLEAR_TEXTURE => Maybe,
        _ => No,
    }
}

/// Only a format that the device must have for the target is judged.
pub(super) fn expected(cx: &State, target: u32, format: u32, pname: u32) -> Expected {
    let (target, format) = (Target::of(target)?, Format::of(format)?);
    let required = cx.rules.support(format, target.usage()) == Support::Required
        && cx.rules.has(Feature::MultisampleArrays) == Yes;
    Some((property(cx, target, format, pname).filter(|_| required)?, FORMAT_PROPERTIES))
}

fn property(cx: &State, target: Target, format: Format, pname: u32) -> Option<Values> {
    let exactly = |value: u32| Values::of_enums([value]);
    let up_to = |limit| Span { min: 1, max: cx.limits.get(limit).max.max(1) }.into();
    let component = |first: u32| Component::ALL[(pname - first) as usize];
    Some(match pname {
        gl::INTERNALFORMAT_SUPPORTED => exactly(1),
        gl::INTERNALFORMAT_RED_SIZE..=gl::INTERNALFORMAT_STENCIL_SIZE => {
            match format.bits(component(gl::INTERNALFORMAT_RED_SIZE)) {
                0 => exactly(0),
                bits => Span::at_least(bits.into()).into(),
            }
        }
        gl::INTERNALFORMAT_RED_TYPE..=gl::INTERNALFORMAT_DEPTH_TYPE => {
            let present = format.has(component(gl::INTERNALFORMAT_RED_TYPE));
            exactly(if present { format.component_type() } else { gl::NONE })
        }
        gl::MAX_WIDTH | gl::MAX_HEIGHT if target == Target::Renderbuffer => {
            up_to(Limit::MaxRenderbufferSize)
        }
        gl::MAX_WIDTH | gl::MAX_HEIGHT => up_to(Limit::MaxTextureSize),
        gl::MAX_DEPTH | gl::MAX_LAYERS if target == Target::Array => {
            up_to(Limit::MaxArrayTextureLayers)
        }
        gl::MAX_COMBINED_DIMENSIONS => Span::at_least(1).into(),
        gl::COLOR_COMPONENTS | gl::COLOR_RENDERABLE => exactly(format.is_color().into()),
        gl::DEPTH_COMPONENTS | gl::DEPTH_RENDERABLE => exactly(format.has_depth().into()),
        gl::STENCIL_COMPONENTS | gl::STENCIL_RENDERABLE => exactly(format.has_stencil().into()),
        gl::FRAMEBUFFER_RENDERABLE => Values::of_enums([gl::FULL_SUPPORT, gl::CAVEAT_SUPPORT]),
        gl::COLOR_ENCODING if format.is_srgb() => exactly(gl::SRGB),
        gl::COLOR_ENCODING if format.is_color() => exactly(gl::LINEAR),
        gl::VIEW_COMPATIBILITY_CLASS
            if target != Target::Renderbuffer && cx.rules.has(Feature::TextureViews) == Yes =>
        {
            exactly(view_class(format.value())?)
        }
        gl::MAX_DEPTH
        | gl::MAX_LAYERS
        | gl::COLOR_ENCODING
        | gl::INTERNALFORMAT_SHARED_SIZE
        | gl::MIPMAP
        | gl::MANUAL_GENERATE_MIPMAP
        | gl::TEXTURE_COMPRESSED
        | gl::TEXTURE_COMPRESSED_BLOCK_WIDTH..=gl::TEXTURE_COMPRESSED_BLOCK_SIZE => exactly(0),
        _ => return None,
    })
}
