//! The GLSL of the probes that work on whole images. A driver takes far longer to compile a
//! shader than to run it, so they are kept small, and all but the formats is in uniforms.

use gloracle_model::{Encoding, Layout};
use gloracle_spec::{Api, Dialect, gl};

use super::builder::{Builder, op};
use crate::driver::plain::{Argument::*, Register};

const PATTERN: &str = include_str!("pattern.glsl");

/// The names of the parts of `u`, the one array of uniforms.
const NUMBERS: &str = "uniform ivec4 u[5];
#define EDGES u[0]
#define VIEWPORT float(u[1].x)
#define DEPTH intBitsToFloat(u[1].y)
#define SIZE u[1].zw
#define LAYER u[2].x
#define NUMBER u[2].y
#define SEED u[2].z
#define DEPTH_SEED u[2].w
#define ALPHA intBitsToFloat(u[3].x)
#define MASK u[3].y
#define SHIFT uint(u[4].x)
#define WANTED uint(u[4].y)
#define ORIGIN u[4].zw
";

/// The values of `u`.
#[derive(Clone, Copy, Default)]
pub(super) struct Numbers {
    /// Of the rectangle, in sixteenths of a pixel from the viewport's corner.
    pub(super) edges: [i32; 4],
    pub(super) viewport: i32,
    pub(super) depth: f32,
    /// Of what is read or stored.
    pub(super) size: [i32; 2],
    pub(super) layer: i32,
    /// The sample of the pattern, or the level that is fetched; below zero to ask for the size.
    pub(super) number: i32,
    pub(super) seeds: [u32; 2],
    pub(super) alpha: f32,
    pub(super) mask: u32,
    /// A fragment is kept if its hash, shifted right by the first, is the second.
    pub(super) keep: [i32; 2],
    pub(super) origin: [i32; 2],
}

impl Numbers {
    /// Sets the viewport for a rectangle. Its size is a power of two, so that the edges are exact.
    pub(super) fn frame(b: &mut Builder, [left, bottom, right, top]: [i32; 4]) -> Self {
        let [x, y] = [left, bottom].map(|edge| edge.div_euclid(16));
        let edges = [left - 16 * x, bottom - 16 * y, right - 16 * x, top - 16 * y];
        let viewport = (edges[2].max(edges[3]) as u32).div_ceil(16).next_power_of_two() as i32;
        b.add(op!(glViewport(x, y, viewport, viewport)));
        Self { edges, viewport, alpha: -1.0, ..Self::default() }
    }

    pub(super) fn send(&self, b: &mut Builder, location: Register) {
        let u = [
            self.edges,
            [self.viewport, self.depth.to_bits() as i32, self.size[0], self.size[1]],
            [self.layer, self.number, self.seeds[0] as i32, self.seeds[1] as i32],
            [self.alpha.to_bits() as i32, self.mask as i32, 0, 0],
            [self.keep[0], self.keep[1], self.origin[0], self.origin[1]],
        ];
        b.add(op!(glUniform4iv(Value(location), u.len() as i32, List(u.concat()))));
    }
}

/// The least versions of GLSL and of GLSL ES that have something.
pub(super) type Needs = [u32; 2];

pub(super) const IMAGES: Needs = [420, u32::MAX];
const SAMPLE_VARIABLES: Needs = [400, 320];

/// Puts the version and the uniforms before each shader; `None` if the dialect's GLSL is too old.
pub(super) fn complete(
    dialect: Dialect,
    needs: Needs,
    shaders: Vec<(u32, String)>,
) -> Option<Vec<(u32, String)>> {
    let (major, minor) = dialect.rulebook().version();
    let (es, version) = match dialect.rulebook().api() {
        Api::WebGl => (true, 300),
        api => (api == Api::Es, (u32::from(major) * 100 + u32::from(minor) * 10).min(450)),
    };
    let of_stage = |&(stage, _): &(u32, String)| match stage {
        gl::GEOMETRY_SHADER => [330, 320],
        gl::TESS_CONTROL_SHADER | gl::TESS_EVALUATION_SHADER => [400, 320],
        gl::COMPUTE_SHADER => [430, 310],
        _ => [330, 300],
    };
    let header = match version {
        _ if shaders
            .iter()
            .map(of_stage)
            .chain([needs])
            .any(|it| it[usize::from(es)] > version) =>
        {
            return None;
        }
        _ if !es => format!("#version {version}\n"),
        310 => "#version 310 es\n#extension GL_OES_texture_storage_multisample_2d_array : enable\n"
            .into(),
        _ => format!("#version {version} es\n"),
    };
    let whole = |(stage, body)| {
        (stage, format!("{header}precision highp float;\nprecision highp int;\n{NUMBERS}{body}"))
    };
    Some(shaders.into_iter().map(whole).collect())
}

/// What comes before `vec4`, `sampler` and `pattern` for a type.
pub(super) fn prefix(class: u32) -> &'static str {
    match class {
        gl::INT => "i",
        gl::UNSIGNED_INT => "u",
        _ => "",
    }
}

/// The pattern's value for a format, at a pixel and with a seed.
fn value(layout: Layout, pixel: &str, seed: &str) -> String {
    let [red, green, blue, alpha] = layout.channels.map(Encoding::bits);
    let kind = match layout.channels[0] {
        Encoding::Snorm(_) => 1,
        Encoding::Float(_) => 2,
        _ => 0,
    };
    format!(
        "{}pattern(hash({pixel}, LAYER, number, {seed}), ivec4({red}, {green}, {blue}, {alpha}), {kind})",
        prefix(layout.class())
    )
}

/// The corners of a strip of two triangles.
fn rectangle(with_place: bool) -> (u32, String) {
    let (output, place) =
        if with_place { ("sample out vec2 place;\n", "\n    place = corner;") } else { ("", "") };
    let body = format!(
        "{output}void main() {{
    vec2 corner = vec2(EDGES[(gl_VertexID & 1) * 2], EDGES[(gl_VertexID & 2) + 1]) / 16.0;
    gl_Position = vec4(corner / VIEWPORT * 2.0 - 1.0, DEPTH * 2.0 - 1.0, 1.0);{place}
}}\n"
    );
    (gl::VERTEX_SHADER, body)
}

const LAYERED: &str = "layout(triangles) in;
layout(triangle_strip, max_vertices = 3) out;
void main() {
    for (int corner = 0; corner < 3; corner++) {
        gl_Position = gl_in[corner].gl_Position;
        gl_Layer = LAYER;
        EmitVertex();
    }
}\n";

/// What the shaders of a draw do.
#[derive(Clone, Copy, Default)]
pub(super) struct Drawing {
    pub(super) colors: [Option<Layout>; 2],
    pub(super) shading: u32,
    pub(super) writes_depth: bool,
    pub(super) writes_mask: bool,
    pub(super) discards: bool,
    pub(super) layered: bool,
}

impl Drawing {
    pub(super) fn shaders(&self, dialect: Dialect) -> Option<Vec<(u32, String)>> {
        let by_place = self.shading == gl::SAMPLE_POSITION;
        let number = match self.shading {
            gl::NONE => "NUMBER",
            gl::SAMPLE_POSITION if !self.layered => "NUMBER",
            gl::SAMPLES => "min(gl_SampleID, max(gl_NumSamples - 1, 0))",
            gl::SAMPLE_SHADING => "findLSB(gl_SampleMaskIn[0])",
            _ => return None,
        };
        let (mut head, mut main) =
            (String::from(if by_place { "sample in vec2 place;\n" } else { "" }), Vec::new());
        for (index, layout) in
            self.colors.iter().enumerate().filter_map(|(index, it)| Some((index, (*it)?)))
        {
            let prefix = prefix(layout.class());
            head += &format!("layout(location = {index}) out {prefix}vec4 color{index};\n");
            main.push(match by_place && prefix.is_empty() {
                true => format!("color{index} = vec4(gl_SamplePosition, place - floor(gl_FragCoord.xy) + vec2(ORIGIN));"),
                false => format!("color{index} = {};", value(layout, "pixel", &format!("SEED + {index}"))),
            });
            main.extend(
                (index == 0 && prefix.is_empty())
                    .then(|| "if (ALPHA >= 0.0) color0.a = ALPHA;".into()),
            );
        }
        let extras = [
            (
                self.writes_depth,
                "gl_FragDepth = float(hash(pixel, LAYER, number, DEPTH_SEED).x >> 8u) / 16777216.0;",
            ),
            (self.writes_mask, "gl_SampleMask[0] = MASK;"),
            (
                self.discards,
                "if (hash(pixel, LAYER, number, DEPTH_SEED).y >> SHIFT != WANTED) discard;",
            ),
        ];
        main.extend(extras.iter().filter(|it| it.0).map(|it| it.1.into()));
        let fragment = format!(
            "{PATTERN}\n{head}void main() {{\n    ivec2 pixel = ivec2(gl_FragCoord.xy);\n    int number = {number};\n    {}\n}}\n",
            main.join("\n    ")
        );
        let mut shaders = vec![rectangle(by_place), (gl::FRAGMENT_SHADER, fragment)];
        shaders.extend(self.layered.then(|| (gl::GEOMETRY_SHADER, LAYERED.into())));
        complete(
            dialect,
            if self.shading != gl::NONE || self.writes_mask { SAMPLE_VARIABLES } else { [0; 2] },
            shaders,
        )
    }
}

/// The function `work` for a store or an atomic addition at `texel`.
pub(super) fn storing(layout: Layout, texel: &str, atomic: bool) -> String {
    let value = value(layout, "pixel + ORIGIN", "SEED");
    let (function, part) = if atomic { ("imageAtomicAdd", ".x") } else { ("imageStore", "") };
    format!(
        "{PATTERN}\nuvec4 work(ivec2 pixel, int number) {{
    if ((MASK >> number & 1) != 0) {function}(image, {texel}, number, {value}{part});
    return uvec4(0u);
}}\n"
    )
}

/// Shaders that run `uvec4 work(ivec2 pixel, int number)` in `stage`, once for each pixel of a
/// canvas on which the samples lie above each other, and put its result there.
pub(super) fn in_stage(stage: u32, work: &str) -> Option<Vec<(u32, String)>> {
    let work = format!(
        "{work}uvec4 work(ivec2 spot) {{ return work(ivec2(spot.x, spot.y % SIZE.y), spot.y / SIZE.y); }}\n"
    );
    let point = "ivec2 spot(int id) { return ivec2(id % SIZE.x, id / SIZE.x); }
void place(int id) { gl_Position = vec4((vec2(spot(id)) + 0.5) / VIEWPORT * 2.0 - 1.0, 0.0, 1.0); }\n";
    let numbering = |per: u32| {
        (
            gl::VERTEX_SHADER,
            format!("flat out int id;\nvoid main() {{ id = gl_VertexID / {per}; }}\n"),
        )
    };
    let showing = (
        gl::FRAGMENT_SHADER,
        "flat in uvec4 result;\nout uvec4 color;\nvoid main() { color = result; }\n".into(),
    );
    let control = |work: &str, value: &str| {
        let body = format!(
            "layout(vertices = 1) out;\nflat in int id[];\npatch out int own;\npatch out uvec4 early;\n{work}void main() {{
    own = id[0];\n    early = {value};\n    gl_TessLevelOuter[0] = 1.0;\n    gl_TessLevelOuter[1] = 1.0;\n}}\n"
        );
        (gl::TESS_CONTROL_SHADER, body)
    };
    let evaluation = |work: &str, value: &str| {
        let body = format!(
            "layout(isolines, point_mode) in;\npatch in int own;\npatch in uvec4 early;\nflat out uvec4 result;\n\
             {work}{point}void main() {{ place(own); result = {value}; }}\n"
        );
        (gl::TESS_EVALUATION_SHADER, body)
    };
    Some(match stage {
        gl::FRAGMENT_SHADER => {
            vec![
                rectangle(false),
                (
                    stage,
                    format!(
                        "{work}out uvec4 color;\nvoid main() {{ color = work(ivec2(gl_FragCoord.xy)); }}\n"
                    ),
                ),
            ]
        }
        gl::VERTEX_SHADER => {
            let main = "void main() { place(gl_VertexID); gl_PointSize = 1.0; result = work(spot(gl_VertexID)); }\n";
            vec![(stage, format!("{work}{point}flat out uvec4 result;\n{main}")), showing]
        }
        gl::GEOMETRY_SHADER => {
            let head = "layout(points) in;\nlayout(points, max_vertices = 1) out;\nflat in int id[];\nflat out uvec4 result;\n";
            let main = "void main() { place(id[0]); result = work(spot(id[0])); EmitVertex(); }\n";
            vec![numbering(1), (stage, format!("{head}{work}{point}{main}")), showing]
        }
        gl::TESS_CONTROL_SHADER => {
            vec![
                numbering(3),
                control(&work, "work(ivec2(id[0] % SIZE.x, id[0] / SIZE.x))"),
                evaluation("", "early"),
                showing,
            ]
        }
        gl::TESS_EVALUATION_SHADER => vec![
            numbering(3),
            control("", "uvec4(0u)"),
            evaluation(&work, "work(spot(own))"),
            showing,
        ],
        gl::COMPUTE_SHADER => {
            let head = "layout(local_size_x = 1) in;\nlayout(rgba32ui, binding = 1) uniform writeonly highp uimage2D canvas;\n";
            let main = "void main() { ivec2 spot = ivec2(gl_GlobalInvocationID.xy); imageStore(canvas, spot, work(spot)); }\n";
            vec![(stage, format!("{head}{work}{main}"))]
        }
        _ => return None,
    })
}
