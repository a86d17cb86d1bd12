//! The GLSL of the probes for one texel.

use gloracle_spec::{Api, Rulebook, gl};

/// One triangle that covers the viewport.
pub(super) const VERTEX: &str = "void main() { gl_Position = vec4((gl_VertexID & 1) * 4 - 1, (gl_VertexID & 2) * 2 - 1, 0, 1); }";

/// What comes before every shader.
pub(super) fn header(rulebook: Rulebook) -> &'static str {
    match (rulebook.api(), rulebook.version()) {
        (Api::Es, (3, ..=1)) => {
            "#version 310 es\n#extension GL_OES_texture_storage_multisample_2d_array : enable\n\
             precision highp float; precision highp int;\n"
        }
        (Api::Es, _) => "#version 320 es\nprecision highp float; precision highp int;\n",
        (_, (3, 0)) => "#version 130\n#extension GL_ARB_texture_multisample : enable\n",
        (_, (3, 1)) => "#version 140\n#extension GL_ARB_texture_multisample : enable\n",
        _ => "#version 150\n",
    }
}

fn type_prefix(channel: u32) -> &'static str {
    match channel {
        gl::INT => "i",
        gl::UNSIGNED_INT => "u",
        _ => "",
    }
}

/// Writes `at.x`.
pub(super) fn write(channel: u32) -> String {
    let body = match (channel, type_prefix(channel)) {
        (gl::DEPTH_COMPONENT, _) => "void main() { gl_FragDepth = float(at.x) / 255.0; }".into(),
        (_, "") => "out vec4 color; void main() { color = vec4(float(at.x) / 255.0); }".into(),
        (_, prefix) => {
            format!("out {prefix}vec4 color; void main() {{ color = {prefix}vec4(at.x); }}")
        }
    };
    format!("uniform ivec4 at; {body}")
}

/// Reads texel `at.xy` of layer `at.z`: sample `at.w`, or if `filtered` through `texture()`.
pub(super) fn fetch(target: u32, channel: u32, filtered: bool, es: bool) -> String {
    let (suffix, texel, float) = match target {
        gl::TEXTURE_2D_MULTISAMPLE_ARRAY => ("Array", "at.xyz", "vec3"),
        _ => ("", "at.xy", "vec2"),
    };
    let (prefix, precision) = (type_prefix(channel), if es { "highp " } else { "" });
    let read = if filtered {
        format!("texture(image, {float}({texel})).r")
    } else {
        format!("texelFetch(image, {texel}, at.w).r")
    };
    let value = if prefix.is_empty() { format!("{read} * 255.0 + 0.5") } else { read };
    format!(
        "uniform ivec4 at; uniform {precision}{prefix}sampler2DMS{suffix} image; out ivec4 result; \
         void main() {{ result = ivec4(int({value})); }}"
    )
}
