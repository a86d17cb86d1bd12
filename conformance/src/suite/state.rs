//! `state.*`: the state that shapes a write is kept as it was set, whatever is then done.

use gloracle_model::{Command, Command::*, Float, Function, Names};
use gloracle_spec::{Feature, Limit, gl};

use super::arguments::{AROUND, near};
use super::builder::Builder;
use super::writes::{Scene, valid_writes};
use super::{Built, READ_ONE_PIXEL, Suite, label};

/// Each switch with the feature that brings it.
pub(crate) const SWITCHES: [(u32, Feature); 12] = [
    (gl::MULTISAMPLE, Feature::MultisampleSwitch),
    (gl::SAMPLE_ALPHA_TO_ONE, Feature::MultisampleSwitch),
    (gl::SAMPLE_ALPHA_TO_COVERAGE, Feature::Base),
    (gl::SAMPLE_COVERAGE, Feature::Base),
    (gl::SAMPLE_MASK, Feature::MultisampleTextures),
    (gl::SAMPLE_SHADING, Feature::SampleShading),
    (gl::SCISSOR_TEST, Feature::Base),
    (gl::DEPTH_TEST, Feature::Base),
    (gl::STENCIL_TEST, Feature::Base),
    (gl::FRAMEBUFFER_SRGB, Feature::DesktopTargets),
    (gl::DITHER, Feature::Base),
    (gl::RASTERIZER_DISCARD, Feature::Base),
];

/// Calls that leave every value unlike its initial one and unlike its neighbours.
pub(crate) const SETTINGS: [Command; 13] = [
    Scissor { x: 1, y: 2, width: 4, height: 3 },
    ColorMask { red: 0, green: 1, blue: 1, alpha: 0 },
    ColorMaski { buf: 1, red: 1, green: 0, blue: 1, alpha: 0 },
    DepthMask { flag: 0 },
    StencilMask { mask: 0x5A },
    SampleMaski { mask_number: 0, mask: 0x1234_5679 },
    SampleCoverage { value: Float::new(0.25), invert: 1 },
    MinSampleShading { value: Float::new(0.75) },
    DepthFunc { func: gl::GEQUAL },
    StencilFunc { func: gl::NOTEQUAL, reference: 1, mask: 0x3C },
    StencilOp { sfail: gl::INVERT, dpfail: gl::INCR_WRAP, dppass: gl::REPLACE },
    ClearDepthf { depth: Float::new(0.5) },
    ClearStencil { s: 9 },
];

/// The queries that show what a call of [`SETTINGS`] set.
pub(crate) fn queries_of(setting: &Command) -> Vec<Command> {
    let integers = |names: &[u32]| names.iter().map(|&pname| GetIntegerv { pname }).collect();
    let fraction = |pname| vec![GetFloatv { pname }, GetIntegerv { pname }, GetBooleanv { pname }];
    match *setting {
        Scissor { .. } => integers(&[gl::SCISSOR_BOX]),
        ColorMask { .. } => vec![GetBooleanv { pname: gl::COLOR_WRITEMASK }],
        ColorMaski { .. } => {
            [0, 1, 2].map(|index| GetIntegeri_v { target: gl::COLOR_WRITEMASK, index }).into()
        }
        DepthMask { .. } => vec![GetBooleanv { pname: gl::DEPTH_WRITEMASK }],
        StencilMask { .. } => integers(&[gl::STENCIL_WRITEMASK, gl::STENCIL_BACK_WRITEMASK]),
        SampleMaski { .. } => {
            let (target, index) = (gl::SAMPLE_MASK_VALUE, 0);
            vec![
                GetIntegeri_v { target, index },
                GetInteger64i_v { target, index },
                GetBooleani_v { target, index },
            ]
        }
        SampleCoverage { .. } => {
            [fraction(gl::SAMPLE_COVERAGE_VALUE), integers(&[gl::SAMPLE_COVERAGE_INVERT])].concat()
        }
        MinSampleShading { .. } => fraction(gl::MIN_SAMPLE_SHADING_VALUE),
        DepthFunc { .. } => integers(&[gl::DEPTH_FUNC]),
        StencilFunc { .. } => integers(&[gl::STENCIL_FUNC, gl::STENCIL_VALUE_MASK]),
        StencilOp { .. } => {
            integers(&[gl::STENCIL_FAIL, gl::STENCIL_PASS_DEPTH_FAIL, gl::STENCIL_PASS_DEPTH_PASS])
        }
        ClearDepthf { .. } => vec![GetFloatv { pname: gl::DEPTH_CLEAR_VALUE }],
        _ => integers(&[gl::STENCIL_CLEAR_VALUE]),
    }
}

/// Values at and beyond the ends of their range, and calls that must fail and change nothing.
#[rustfmt::skip]
pub(crate) const EDGES: [(&str, Command); 20] = [
    ("scissor.negative_corner", Scissor { x: -3, y: -2, width: 0, height: 9 }),
    ("scissor.negative_width", Scissor { x: 0, y: 0, width: -1, height: 1 }),
    ("scissor.negative_height", Scissor { x: 0, y: 0, width: 1, height: -1 }),
    ("color_mask.any_true_byte", ColorMask { red: 2, green: 0, blue: 0, alpha: 0x80 }),
    ("color_mask.index_uint_max", ColorMaski { buf: u32::MAX, red: 0, green: 0, blue: 0, alpha: 0 }),
    ("sample_mask.zero", SampleMaski { mask_number: 0, mask: 0 }),
    ("sample_mask.top_bit", SampleMaski { mask_number: 0, mask: 0x8000_0002 }),
    ("sample_mask.index_uint_max", SampleMaski { mask_number: u32::MAX, mask: 0 }),
    ("coverage.below_0", SampleCoverage { value: Float::new(-0.5), invert: 0 }),
    ("coverage.above_1", SampleCoverage { value: Float::new(1.5), invert: 0 }),
    ("coverage.invert_alone", SampleCoverage { value: Float::new(0.25), invert: 0 }),
    ("shading.below_0", MinSampleShading { value: Float::new(-0.5) }),
    ("shading.above_1", MinSampleShading { value: Float::new(1.5) }),
    ("clear_depth.above_1", ClearDepthf { depth: Float::new(1.5) }),
    ("depth_test.bad_function", DepthFunc { func: gl::KEEP }),
    ("stencil_test.bad_function", StencilFunc { func: gl::KEEP, reference: 0, mask: 1 }),
    ("stencil_test.bad_sfail", StencilOp { sfail: gl::LESS, dpfail: gl::KEEP, dppass: gl::KEEP }),
    ("stencil_test.bad_dpfail", StencilOp { sfail: gl::KEEP, dpfail: gl::LESS, dppass: gl::KEEP }),
    ("stencil_test.bad_dppass", StencilOp { sfail: gl::KEEP, dpfail: gl::KEEP, dppass: gl::LESS }),
    ("stencil_test.zero", StencilOp { sfail: gl::ZERO, dpfail: gl::DECR, dppass: gl::DECR_WRAP }),
];

pub(super) fn add(suite: &mut Suite<'_>) {
    suite.case(format_args!("state.initial"), |b| {
        b.script.fresh_context = true;
        read_all(b);
        Ok(())
    });
    switches(suite);
    for (name, edge) in EDGES {
        suite.case(format_args!("state.{name}"), |b| change(b, edge));
    }
    for (suffix, offset) in AROUND {
        suite.case(format_args!("state.sample_mask.index_max{suffix}"), |b| {
            let index = near(b.limit(Limit::MaxSampleMaskWords)?, offset)? as u32;
            b.check(GetIntegeri_v { target: gl::SAMPLE_MASK_VALUE, index });
            // A word beyond the first is not followed, so it is left as it starts.
            change(b, SampleMaski { mask_number: index, mask: u32::MAX })
        });
        suite.case(format_args!("state.color_mask.index_max{suffix}"), |b| {
            let buf = near(b.limit(Limit::MaxDrawBuffers)?, offset)? as u32;
            change(b, ColorMaski { buf, red: 0, green: 0, blue: 0, alpha: 1 })?;
            b.check(GetIntegeri_v { target: gl::COLOR_WRITEMASK, index: buf });
            Ok(())
        });
    }
    for (name, call) in [
        ("end_alone", EndConditionalRender),
        ("query_zero", BeginConditionalRender { id: 0, mode: gl::QUERY_WAIT }),
        ("bad_mode", BeginConditionalRender { id: 1, mode: gl::LESS }),
    ] {
        suite.case(format_args!("state.condition.{name}"), |b| {
            b.check(call);
            Ok(())
        });
    }
    suite.case(format_args!("state.condition.nested"), |b| {
        b.check(BeginCondition { passes: 1, mode: gl::QUERY_WAIT });
        b.check(BeginConditionalRender { id: 0xAB_CDEF, mode: gl::QUERY_WAIT });
        b.check(EndConditionalRender);
        Ok(())
    });
    survival(suite);
}

fn switches(suite: &mut Suite<'_>) {
    for (cap, _) in SWITCHES {
        suite.case(format_args!("state.switch.{}", label(cap)), |b| {
            for call in [Disable { cap }, Enable { cap }, Disable { cap }] {
                b.check(call);
                let pname = cap;
                for query in [
                    IsEnabled { cap },
                    GetBooleanv { pname },
                    GetIntegerv { pname },
                    GetFloatv { pname },
                ] {
                    b.check(query);
                }
                read_switches(b);
            }
            Ok(())
        });
    }
    for cap in [gl::TEXTURE_2D_MULTISAMPLE, gl::TEXTURE_2D_MULTISAMPLE_ARRAY, gl::SAMPLES] {
        suite.case(format_args!("state.switch.{}", label(cap)), |b| {
            [Enable { cap }, Disable { cap }, IsEnabled { cap }]
                .into_iter()
                .for_each(|it| b.check(it));
            Ok(())
        });
    }
}

/// Makes the call after the usual one of its function, and reads what they set.
fn change(b: &mut Builder<'_>, call: Command) -> Built {
    for usual in SETTINGS.iter().filter(|usual| usual.function() == call.function()) {
        b.call(*usual);
    }
    b.check(call);
    read(b, &call);
    Ok(())
}

fn read(b: &mut Builder<'_>, setting: &Command) {
    for query in queries_of(setting) {
        if b.has(setting.function()) && b.has(query.function()) {
            b.call(query);
        }
    }
}

fn read_switches(b: &mut Builder<'_>) {
    for (cap, feature) in SWITCHES {
        if b.offers(feature) {
            b.call(IsEnabled { cap });
        }
    }
}

fn read_all(b: &mut Builder<'_>) {
    read_switches(b);
    SETTINGS.iter().for_each(|setting| read(b, setting));
}

/// Drivers often do these by drawing, with the state put aside.
fn survival(suite: &mut Suite<'_>) {
    let storage = RenderbufferStorageMultisample {
        target: gl::RENDERBUFFER,
        samples: 1,
        internalformat: gl::RGBA8,
        width: 9,
        height: 9,
    };
    let unbind = DeleteFramebuffers { framebuffers: Names::one(1) };
    let others = [Scene::RESOLVE, READ_ONE_PIXEL, storage, unbind];
    for operation in valid_writes().into_iter().chain(others) {
        for (parity, name) in ["even", "odd"].into_iter().enumerate() {
            let function = operation.function();
            suite.case(format_args!("state.survives.{}.{name}_switches", function.name()), |b| {
                Scene::set(b, &operation)?;
                if matches!(function, Function::BlitFramebuffer | Function::ReadPixels) {
                    let reads = function == Function::ReadPixels;
                    Scene::add_plain(
                        b,
                        if reads { gl::READ_FRAMEBUFFER } else { gl::DRAW_FRAMEBUFFER },
                    )?;
                }
                for (index, (cap, feature)) in SWITCHES.into_iter().enumerate() {
                    if b.offers(feature) {
                        b.call(if index % 2 == parity { Enable { cap } } else { Disable { cap } });
                    }
                }
                for setting in SETTINGS {
                    if b.has(setting.function()) {
                        b.call(setting);
                    }
                }
                b.check(operation);
                read_all(b);
                Ok(())
            });
        }
    }
}
