//! Every normative statement of the three reference pages, with its rule and its test.

use crate::Rule;
use crate::rules::*;

/// One normative statement of a reference page.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Statement {
    /// The function whose page it is.
    pub page: &'static str,
    /// The heading that it stands under.
    pub part: &'static str,
    /// What it says, in our words.
    pub gist: &'static str,
    /// The rule that models it.
    pub rule: Rule,
    /// Whether the page states the condition but leaves the error to GL's general rules.
    pub inferred: bool,
    /// The script in `model/tests/scripts/pages.script` that tests it.
    pub test: &'static str,
}

const RB: &str = "glRenderbufferStorageMultisample";
const TEX_2D: &str = "glTexImage2DMultisample";
const TEX_3D: &str = "glTexImage3DMultisample";
const STATED: bool = false;
const INFERRED: bool = true;

macro_rules! statements {
    ($($page:ident $part:ident $gist:literal => $rule:ident $inferred:ident $test:literal;)*) => {
        /// The statements, page by page. The first one for a rule is that rule's source.
        pub const STATEMENTS: &[Statement] = &[$(Statement {
            page: $page,
            part: stringify!($part),
            gist: $gist,
            rule: $rule,
            inferred: $inferred,
            test: $test,
        }),*];
    };
}

statements! {
    RB Errors "a target other than GL_RENDERBUFFER is a bad enum" => RB_TARGET STATED "renderbuffer target";
    RB Errors "samples above GL_MAX_SAMPLES are a bad value" => RB_SAMPLES_MAX STATED "renderbuffer samples";
    RB Errors "a format that cannot be rendered to is a bad enum" => RB_FORMAT_RENDERABLE STATED "renderbuffer format";
    RB Errors "integer samples above GL_MAX_INTEGER_SAMPLES are a bad operation" => RB_SAMPLES_INTEGER STATED "renderbuffer samples";
    RB Errors "a negative size is a bad value" => RB_SIZE_NOT_NEGATIVE STATED "renderbuffer size";
    RB Errors "a size above GL_MAX_RENDERBUFFER_SIZE is a bad value" => RB_SIZE_WITHIN_LIMIT STATED "renderbuffer size";
    RB Errors "storage that cannot be made runs out of memory" => OUT_OF_MEMORY STATED "out of memory";
    RB Description "the target must be GL_RENDERBUFFER" => RB_TARGET STATED "renderbuffer target";
    RB Description "the format must be renderable" => RB_FORMAT_RENDERABLE STATED "renderbuffer format";
    RB Description "sizes go up to GL_MAX_RENDERBUFFER_SIZE" => RB_SIZE_WITHIN_LIMIT STATED "renderbuffer size";
    RB Description "samples go up to GL_MAX_SAMPLES" => RB_SAMPLES_MAX STATED "renderbuffer samples";
    RB Description "integer samples go up to GL_MAX_INTEGER_SAMPLES" => RB_SAMPLES_INTEGER STATED "renderbuffer samples";
    RB Description "the call sets the image's format and size" => RB_STATE STATED "renderbuffer state";
    RB Description "samples is the image's number of samples" => SAMPLES_EXACT STATED "renderbuffer state";
    RB Description "success drops the old store and leaves undefined contents" => CONTENTS_UNDEFINED STATED "renderbuffer contents";

    TEX_2D Errors "depth or stencil samples above GL_MAX_DEPTH_TEXTURE_SAMPLES are a bad operation" => TEX_SAMPLES_DEPTH STATED "2D samples";
    TEX_2D Errors "color samples above GL_MAX_COLOR_TEXTURE_SAMPLES are a bad operation" => TEX_SAMPLES_COLOR STATED "2D samples";
    TEX_2D Errors "integer samples above GL_MAX_INTEGER_SAMPLES are a bad operation" => TEX_SAMPLES_INTEGER STATED "2D samples";
    TEX_2D Errors "a negative size is a bad value" => TEX_SIZE_NOT_NEGATIVE STATED "2D size";
    TEX_2D Errors "a size above GL_MAX_TEXTURE_SIZE is a bad value" => TEX_SIZE_WITHIN_LIMIT STATED "2D size";
    TEX_2D Errors "samples above GL_MAX_SAMPLES are a bad value" => TEX_SAMPLES_MAX STATED "2D samples";
    TEX_2D Description "the target must be the 2D multisample one or its proxy" => TEX_TARGET INFERRED "2D target and format";
    TEX_2D Description "the proxy target is legal" => PROXY_STATE INFERRED "2D proxy";
    TEX_2D Description "the format must be renderable" => TEX_FORMAT_RENDERABLE INFERRED "2D target and format";
    TEX_2D Description "sizes run from zero to one below GL_MAX_TEXTURE_SIZE" => TEX_AT_LIMIT STATED "2D size";
    TEX_2D Description "samples stop one below GL_MAX_SAMPLES" => TEX_AT_LIMIT STATED "at the sample limit";
    TEX_2D Description "samples start at zero" => TEX_SAMPLES_NOT_NEGATIVE INFERRED "2D samples";
    TEX_2D Description "the call sets the image's format and size" => TEX_STATE STATED "2D state";
    TEX_2D Description "samples is the image's number of samples" => SAMPLES_EXACT STATED "2D state";
    TEX_2D Description "fixed locations do not depend on texel, format or size" => POSITION_FIXED STATED "2D fixed locations";
    TEX_2D Description "a shader fetches by integer texel and sample number" => CONTENTS_KEPT STATED "2D shader access";
    TEX_2D Description "ordinary sampling is not allowed" => NO_STANDARD_SAMPLING STATED "2D shader access";
    TEX_2D Notes "the call needs GL 3.2" => CALL_AVAILABLE STATED "before GL 3.2";

    TEX_3D Errors "depth or stencil samples above GL_MAX_DEPTH_TEXTURE_SAMPLES are a bad operation" => TEX_SAMPLES_DEPTH STATED "3D samples";
    TEX_3D Errors "color samples above GL_MAX_COLOR_TEXTURE_SAMPLES are a bad operation" => TEX_SAMPLES_COLOR STATED "3D samples";
    TEX_3D Errors "integer samples above GL_MAX_INTEGER_SAMPLES are a bad operation" => TEX_SAMPLES_INTEGER STATED "3D samples";
    TEX_3D Errors "a negative size is a bad value" => TEX_SIZE_NOT_NEGATIVE STATED "3D size";
    TEX_3D Errors "a size above GL_MAX_TEXTURE_SIZE is a bad value" => TEX_SIZE_WITHIN_LIMIT STATED "3D size";
    TEX_3D Errors "a negative depth is a bad value" => TEX_LAYERS_NOT_NEGATIVE STATED "3D depth";
    TEX_3D Errors "a depth above GL_MAX_ARRAY_TEXTURE_LAYERS is a bad value" => TEX_LAYERS_WITHIN_LIMIT STATED "3D depth";
    TEX_3D Errors "samples above GL_MAX_SAMPLES are a bad value" => TEX_SAMPLES_MAX STATED "3D samples";
    TEX_3D Description "the target must be the multisample array one or its proxy" => TEX_TARGET INFERRED "3D target and format";
    TEX_3D Description "the proxy target is legal" => PROXY_STATE INFERRED "3D proxy";
    TEX_3D Description "the format must be renderable" => TEX_FORMAT_RENDERABLE INFERRED "3D target and format";
    TEX_3D Description "sizes run from zero to one below GL_MAX_TEXTURE_SIZE" => TEX_AT_LIMIT STATED "3D size";
    TEX_3D Description "samples stop one below GL_MAX_SAMPLES" => TEX_AT_LIMIT STATED "at the sample limit";
    TEX_3D Description "samples start at zero" => TEX_SAMPLES_NOT_NEGATIVE INFERRED "3D samples";
    TEX_3D Description "the call sets the image's format and size, and depth counts its layers" => TEX_STATE STATED "3D state";
    TEX_3D Description "samples is the image's number of samples" => SAMPLES_EXACT STATED "3D state";
    TEX_3D Description "fixed locations do not depend on texel, format or size" => POSITION_FIXED STATED "3D fixed locations";
    TEX_3D Description "a shader fetches by integer texel and sample number" => CONTENTS_KEPT STATED "3D shader access";
    TEX_3D Description "ordinary sampling is not allowed" => NO_STANDARD_SAMPLING STATED "3D shader access";
    TEX_3D Notes "the call needs GL 3.2 (the note names the 2D call, the version table this one)" => CALL_AVAILABLE STATED "before GL 3.2";
}

pub(crate) fn statement_of(rule: Rule) -> Option<&'static Statement> {
    STATEMENTS.iter().find(|statement| statement.rule == rule)
}
