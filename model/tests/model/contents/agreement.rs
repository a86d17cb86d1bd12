//! Holds a program against several drivers: odd ones pass, and where the text fixes the result the
//! model allows little else.

use gloracle_model::Range;
use gloracle_spec::{Dialect, Rulebook, gl};

use super::bench::{Bench, MAIN};
use super::naive::format::Rounding;
use super::naive::{Filter, Oddities};

pub const FLOATS: &str =
    "RGBA8 SRGB8_ALPHA8 RG8 RGBA4 RGB565 RGB10_A2 RG16 RGBA8_SNORM R11F_G11F_B10F RGBA16F RGBA32F";
pub const INTEGERS: &str = "RGBA8I RG16I R32I RGBA8UI RGB10_A2UI RGBA32UI";
pub const DEPTHS: &str = "DEPTH_COMPONENT16 DEPTH24_STENCIL8 DEPTH32F_STENCIL8 STENCIL_INDEX8";

pub const STATES: [&str; 18] = [
    "",
    "glScissor(1, 2, 4, 2); glEnable(SCISSOR_TEST)",
    "glScissor(1, 2, 4, 2); glSampleMaski(0, 5); glSampleCoverage(0.0, 0); glDepthFunc(NEVER)",
    "glColorMask(1, 0, 0, 1); glDepthMask(0)",
    "glColorMaski(1, 0, 1, 0, 0); glStencilMask(0x3C)",
    "glSampleMaski(0, 5); glEnable(SAMPLE_MASK)",
    "glSampleMaski(0, 5); glEnable(SAMPLE_MASK); glDisable(MULTISAMPLE)",
    "glSampleCoverage(0.0, 0); glEnable(SAMPLE_COVERAGE)",
    "glSampleCoverage(0.0, 1); glEnable(SAMPLE_COVERAGE)",
    "glSampleCoverage(1.0, 1); glEnable(SAMPLE_COVERAGE)",
    "glEnable(DEPTH_TEST)",
    "glEnable(STENCIL_TEST); glStencilFunc(LESS, 0x40, 0xF0); glStencilOp(INVERT, ZERO, REPLACE)",
    "glEnable(STENCIL_TEST); glEnable(DEPTH_TEST); glStencilOp(ZERO, DECR, INCR); glStencilMask(0x0F)",
    "glEnable(FRAMEBUFFER_SRGB)",
    "glEnable(RASTERIZER_DISCARD)",
    "probeBeginCondition(0, QUERY_WAIT)",
    "probeBeginCondition(1, QUERY_WAIT)",
    "probeBeginCondition(1, QUERY_NO_WAIT)",
];

pub fn drivers() -> [Oddities; 4] {
    let plain = Oddities::default();
    [
        plain,
        Oddities {
            rounding: Rounding::Down,
            filter: Filter::HalfPrecision,
            chosen: Some(0),
            deepest: Some(false),
            other_ties: true,
            spoils: true,
            ..plain
        },
        Oddities {
            dithers: true,
            filter: Filter::Uneven,
            chosen: Some(1),
            mirrored: true,
            scatters: true,
            rounds_counts: true,
            ..plain
        },
        Oddities {
            rounding: Rounding::Up,
            more_bits: true,
            deepest: Some(true),
            always_shades: true,
            mirrored: true,
            other_ties: true,
            ..plain
        },
    ]
}

/// No driver's images raise a finding. Gives the bench of the plain one.
pub fn passes(dialect: impl Into<Dialect> + Copy, program: &str) -> Bench {
    let [plain, ..] = drivers().map(|odd| {
        let mut bench = Bench::new(dialect, odd).then(program);
        if program.contains("BeginCondition") {
            bench.run("glEndConditionalRender()");
        }
        for (name, aspect) in bench.readable() {
            let read = bench.read(name, aspect);
            bench.samples(&read.command);
            assert_eq!(bench.judge(&read).findings, [], "image {name} on {odd:?} after {program}");
        }
        bench
    });
    plain
}

/// How many samples may hold something far from what the plain driver has.
pub fn open_samples(bench: &mut Bench) -> usize {
    let mut open = 0;
    for (name, aspect) in bench.readable() {
        let read = bench.read(name, aspect);
        let (format, scale) = (read.image.format, if read.has_bytes() { 255.0 } else { 1.0 });
        let is_near = |channel: usize, range: Range, value: f64| {
            let step = format.step(channel.max(aspect), value);
            let margin = match format.name {
                gl::SRGB8_ALPHA8 => 0.07,
                _ if !format.color && aspect == MAIN => 3.0 * step + 2e-5,
                _ => 4.0 * step,
            };
            [range.least, range.most].iter().all(|it| (it / scale - value).abs() <= margin)
        };
        for (allowed, values) in bench.allowed(name, aspect).iter().zip(&read.values) {
            let mut channels = 0..if format.color { 4 } else { 1 };
            open += usize::from(!channels.all(|channel| {
                allowed.iter().all(|it| is_near(channel, it.firm(channel), values[channel]))
            }));
        }
    }
    open
}

pub fn is_fixed_in(book: &str, program: &str) {
    assert_eq!(open_samples(&mut passes(Rulebook::named(book).unwrap(), program)), 0, "{program}");
}

pub fn is_fixed(program: &str) {
    is_fixed_in("gl4.6", program);
}

pub fn is_open(program: &str) {
    assert_ne!(open_samples(&mut passes(Rulebook::GL_4_6, program)), 0, "{program}");
}

pub fn each(lists: &[&'static str]) -> Vec<&'static str> {
    lists.iter().flat_map(|it| it.split(' ')).collect()
}

pub fn clear_of(format: &str) -> &'static str {
    match format {
        _ if DEPTHS.contains(format) => "glClearBufferfi(DEPTH_STENCIL, 0, 0.3, 0x1A5)",
        _ if format.ends_with("UI") => "glClearBufferuiv(COLOR, 0, {255, 0, 77, 3})",
        _ if format.ends_with('I') => "glClearBufferiv(COLOR, 0, {-128, 127, 0, -1})",
        _ => "glClearBufferfv(COLOR, 0, {0.3, 0.001, 0.9, 0.6})",
    }
}
