//! A faulty driver is found, with the call at fault and the wrong samples.

use gloracle_model::{Command, Damage, Finding, Severity};
use gloracle_spec::{Rule, Rulebook, gl, rules::*};

use super::bench::{Bench, MAIN, STENCIL};
use super::naive::{Filter, Oddities};
use crate::script::command;

const CLEAR: &str = "glClearBufferuiv(COLOR, 0, {1, 2, 3, 4})";
const SCISSOR: &str = "glScissor(1, 2, 4, 2); glEnable(SCISSOR_TEST)";
const COPY: &str = "glCopyImageSubData(2, TEXTURE_2D_MULTISAMPLE, 0, 0, 0, 0, 1, TEXTURE_2D_MULTISAMPLE, 0, 0, 0, 0, 7, 5, 1)";
const STALE: &str = "; they hold what they held before the call";

fn only(mut findings: Vec<Finding>) -> (Finding, Damage) {
    assert_eq!(findings.len(), 1, "{findings:?}");
    let finding = findings.remove(0);
    let damage = *finding.damage.clone().unwrap();
    (finding, damage)
}

/// Image 1 is drawn to, and image 2 read from.
fn scene() -> Bench {
    Bench::after("painted 1 RGBA32UI 4; painted 2 RGBA32UI 4; to 1; from 2")
}

fn found(program: &str, rule: Rule, operation: &str, first: [i32; 5], wrong: u64, shape: &str) {
    let (finding, damage) = only(scene().then(program).findings(1, MAIN));
    assert_eq!((finding.severity, finding.rule), (Severity::Violation, rule), "{program}");
    let seen = (damage.operation, damage.first, damage.wrong, damage.read, &damage.shape[..]);
    assert_eq!(seen, (operation, first, wrong, 140, shape), "{program}");
}

/// The finding once `change` is made to the samples of image 1 that `is_hit` picks.
pub fn changed(
    bench: &Bench,
    aspect: usize,
    is_hit: impl Fn([i32; 4]) -> bool,
    change: impl Fn(&mut [f64; 4]),
) -> (Finding, Damage) {
    let mut bench = bench.clone();
    let mut read = bench.read(1, aspect);
    read.image.places().zip(&mut read.values).filter(|it| is_hit(it.0)).for_each(|it| change(it.1));
    only(bench.judge(&read).findings)
}

#[test]
fn state_that_is_ignored_or_wrongly_applied() {
    let outside = "every sample, outside the scissor box";
    found(
        &format!("{SCISSOR}; driver glDisable(SCISSOR_TEST); {CLEAR}"),
        CONTENTS_CLEARED,
        "clear",
        [0; 5],
        108,
        outside,
    );
    let inside = format!("every sample, inside the scissor box{STALE}");
    found(
        &format!("{SCISSOR}; model {CLEAR}"),
        CONTENTS_CLEARED,
        "clear",
        [1, 2, 0, 0, 0],
        32,
        &inside,
    );
    let masked = format!("sample 2, all over the image{STALE}");
    found(
        "driver glEnable(SAMPLE_MASK); driver glSampleMaski(0, 11); draw",
        CONTENTS_DRAWN,
        "draw",
        [0, 0, 0, 2, 0],
        35,
        &masked,
    );
    let unmasked = "samples 1, 3, all over the image; they hold what sample 0 should";
    found(
        "model glEnable(SAMPLE_MASK); glSampleMaski(0, 5); draw",
        CONTENTS_DRAWN,
        "draw",
        [0, 0, 0, 1, 0],
        70,
        unmasked,
    );
    let alike = "every sample but 0, all over the image; they hold what sample 0 should";
    found(
        "model draw shading=SAMPLES; driver draw",
        CONTENTS_DRAWN,
        "draw",
        [0, 0, 0, 1, 0],
        105,
        alike,
    );
    let channels = "every sample, only in green and alpha, all over the image";
    found(
        &format!("model glColorMask(1, 0, 1, 0); {CLEAR}"),
        CONTENTS_CLEARED,
        "clear",
        [0, 0, 0, 0, 1],
        140,
        channels,
    );
    let beyond = "every sample, outside what the call was aimed at";
    found(
        "model draw edges=0,0,32,32; driver draw edges=0,0,48,32",
        CONTENTS_DRAWN,
        "draw",
        [2, 0, 0, 0, 0],
        8,
        beyond,
    );
    let short = format!("every sample, from (1, 3) to (2, 4){STALE}");
    let part =
        "glClearTexSubImage(1, 0, 1, 3, 0, 2, 2, 1, RGBA_INTEGER, UNSIGNED_INT, {1, 2, 3, 4})";
    found(
        &format!("model {part}"),
        CONTENTS_TEXTURE_CLEARED,
        "clear_texture",
        [1, 3, 0, 0, 0],
        16,
        &short,
    );
}

#[test]
fn each_operation_is_named_with_its_rule_and_call() {
    let store = "probeStoreSamples(1, TEXTURE_2D_MULTISAMPLE, R32UI, SHADER_IMAGE_$, FRAGMENT_SHADER, -1, 0, 0, 7, 5, 1, 4, -1, 9)";
    for (call, rule, operation) in [
        ("", CONTENTS_DRAWN, "paint"),
        ("blit", CONTENTS_BLITTED, "blit"),
        ("from 3; blit", CONTENTS_BLITTED, "replicate"),
        (COPY, CONTENTS_COPIED, "copy"),
        (&store.replace('$', "STORE"), CONTENTS_STORED, "store"),
        (&store.replace('$', "ATOMIC"), CONTENTS_STORED, "atomic"),
        (
            "glInvalidateSubFramebuffer(FRAMEBUFFER, 0, 0, 1, 1, 1, COLOR_ATTACHMENT0)",
            CONTENTS_INVALIDATED,
            "invalidate",
        ),
    ] {
        let bench =
            Bench::after("painted 1 R32UI 4; painted 2 R32UI 4; painted 3 R32UI 0; to 1; from 2")
                .then(call);
        let (finding, damage) = changed(&bench, MAIN, |at| at == [6, 4, 0, 3], |it| it[0] += 1.0);
        assert_eq!((finding.rule, damage.operation, damage.aspect), (rule, operation, "integer"));
        assert_eq!((damage.first, damage.wrong), ([6, 4, 0, 3, 0], 1));
        if let Some(last) = call.rsplit("; ").next().filter(|it| !it.is_empty()) {
            assert_eq!(finding.storage.unwrap().1, command(&bench.spell(last)));
        }
    }
}

#[test]
fn any_one_wrong_channel_of_any_one_sample_is_found() {
    for format in
        ["RGBA8", "RG16", "RGBA8_SNORM", "RGBA16F", "RG16F", "RGBA8I", "R32UI", "DEPTH_COMPONENT24"]
    {
        let bench = Bench::after(&format!("painted 1 {format} 2 2 3 2"));
        let image = bench.gpu.images[&1];
        for (index, at @ [x, y, layer, sample]) in image.places().enumerate() {
            let channel = if image.format.color { index % 4 } else { 0 };
            let sign = if index % 3 == 0 { -1.0 } else { 1.0 };
            let change = |values: &mut [f64; 4]| {
                let step = image.format.step(channel, values[channel]);
                let steps = if image.format.color { 3.0 } else { 16.0 };
                values[channel] += if step == 0.0 { 1.0 } else { sign * steps * step };
            };
            let damage = changed(&bench, MAIN, |it| it == at, change).1;
            assert_eq!(
                (damage.first, damage.wrong),
                ([x, y, layer, sample, channel as i32], 1),
                "{format}"
            );
        }
    }
}

#[test]
fn a_finding_spells_what_was_seen_and_allowed() {
    let spelled = |program: &str, aspect, channel: usize, value: f64| {
        let is_hit = |at: [i32; 4]| at[..2] == [3, 1] && at[2] + at[3] == 1;
        let (finding, damage) =
            changed(&Bench::after(program), aspect, is_hit, |it| it[channel] = value);
        format!("{} | {} | {} | {}", finding.observed, finding.allowed, damage.aspect, damage.shape)
    };
    let floats =
        "image 1 RGBA32F 2; to 1; glClearBufferfv(COLOR, 0, {0.0, 0.00001, 0.5, 20000000.0})";
    for (channel, value, text) in [
        (
            0,
            0.25,
            "0.25 in red of sample 1 at (3, 1) | 0 | color | sample 1, only in red, at (3, 1)",
        ),
        (
            1,
            f64::NAN,
            "NaN in green of sample 1 at (3, 1) | 1e-5 | color | sample 1, only in green, at (3, 1)",
        ),
        (
            3,
            -2.0,
            "-2 in alpha of sample 1 at (3, 1) | 2e7 | color | sample 1, only in alpha, at (3, 1)",
        ),
    ] {
        assert_eq!(spelled(floats, MAIN, channel, value), text);
    }
    let both = "image 1 DEPTH32F_STENCIL8 0 3; to 1; glClearBufferfi(DEPTH_STENCIL, 0, 0.5, 7)";
    assert_eq!(
        spelled(both, MAIN, 0, 1.0),
        "1 in depth of sample 0 at (3, 1) of layer 1 | 0.5 | depth | in layer 1, at (3, 1)"
    );
    assert_eq!(
        spelled(both, STENCIL, 0, 8.0),
        "8 in stencil of sample 0 at (3, 1) of layer 1 | 7 | stencil | in layer 1, at (3, 1)"
    );
    let bytes = "renderbuffer 1 RGBA8 0; to 1; glClearBufferfv(COLOR, 0, {0.5, 0.5, 0.5, 0.5})";
    let (finding, _) = changed(&Bench::after(bytes), MAIN, |_| true, |it| it[2] = 0.0);
    assert_eq!(
        [finding.observed, finding.allowed],
        ["0 in blue of sample 0 at (0, 0)", "127 to 128"]
    );
}

#[test]
fn the_state_of_the_call_is_kept_with_its_finding() {
    let switches = "SCISSOR_TEST:scissor SAMPLE_MASK:sample_mask SAMPLE_COVERAGE:sample_coverage SAMPLE_ALPHA_TO_COVERAGE:alpha_to_coverage \
                    SAMPLE_ALPHA_TO_ONE:alpha_to_one SAMPLE_SHADING:sample_shading DEPTH_TEST:depth_test STENCIL_TEST:stencil_test \
                    FRAMEBUFFER_SRGB:srgb RASTERIZER_DISCARD:rasterizer_discard";
    let enabled = switches
        .split(' ')
        .map(|it| it.split_once(':').unwrap())
        .map(|(cap, name)| (format!("glEnable({cap})"), name));
    let others = [
        ("glDisable(MULTISAMPLE)", "no_multisample"),
        ("glColorMask(0, 1, 1, 1)", "color_mask"),
        ("glColorMaski(3, 0, 1, 1, 1)", "color_mask"),
        ("glDepthMask(0)", "depth_mask"),
        ("glStencilMask(0x7F)", "stencil_mask"),
        ("probeBeginCondition(1, QUERY_WAIT)", "conditional"),
    ];
    for (call, name) in enabled.chain(others.map(|(call, name)| (call.into(), name))) {
        let conditions = only(
            scene().then(&format!("glStencilMask(0xFF); {call}; model {COPY}")).findings(1, MAIN),
        )
        .1
        .conditions;
        assert_eq!(conditions.iter().map(|it| it.name()).collect::<Vec<_>>(), [name]);
        assert!(
            conditions[0].is_set_by(&command(&call)) && !conditions[0].is_set_by(&command(CLEAR))
        );
    }
}

#[test]
fn a_mask_that_is_applied_to_a_blit_is_found() {
    let mut bench = scene();
    bench.gpu.masks_blits = true;
    let (finding, damage) = only(bench.then("glColorMask(1, 1, 0, 1); blit").findings(1, MAIN));
    assert_eq!((finding.rule, damage.first[4]), (CONTENTS_BLITTED, 2));
    assert!(damage.shape.starts_with("every sample, only in blue"), "{damage:?}");
}

#[test]
fn the_blame_goes_to_the_last_unread_call_that_was_aimed_at_the_sample() {
    let blamed = |program: &str, x| {
        changed(&scene().then(program), MAIN, |at| at[0] == x, |it| it[0] = 99.0).1.operation
    };
    let narrow = "draw edges=0,0,32,80";
    assert_eq!([0, 5].map(|x| blamed(&format!("{CLEAR}; {narrow}"), x)), ["draw", "clear"]);
    assert_eq!(blamed(narrow, 5), "draw");
    assert_eq!(blamed(&format!("{CLEAR}; {}", format!("{narrow};").repeat(3)), 5), "clear");
    assert_eq!(blamed(&format!("{CLEAR}; {}", format!("{narrow};").repeat(4)), 5), "draw");

    let mut seen = scene().then(CLEAR);
    assert_eq!(seen.findings(1, MAIN), []);
    let (finding, damage) = changed(&seen, MAIN, |_| true, |it| it[0] = 99.0);
    assert_eq!((finding.rule, finding.storage, damage.operation), (CONTENTS_KEPT, None, "read"));
    assert_eq!(
        changed(&seen.then(narrow), MAIN, |at| at[0] == 5, |it| it[0] = 99.0).1.operation,
        "draw"
    );
}

#[test]
fn a_right_depth_does_not_clear_the_call_for_the_stencil() {
    let mut bench = Bench::after("painted 1 DEPTH24_STENCIL8 2; to 1; glClear(0x500)");
    assert_eq!(bench.findings(1, MAIN), []);
    assert_eq!(changed(&bench, STENCIL, |_| true, |it| it[0] = 9.0).0.rule, CONTENTS_CLEARED);
    assert_eq!(changed(&bench, MAIN, |_| true, |it| it[0] = 0.5).0.rule, CONTENTS_KEPT);
}

#[test]
fn a_plain_copy_passes_the_blame_on_to_what_wrote_its_source() {
    let lost = format!("to 2; model {CLEAR}; to 1");
    let blamed =
        |program: &str| only(scene().then(&format!("{lost}; {program}")).findings(1, MAIN)).1;
    for plain in ["blit", COPY] {
        let damage = blamed(plain);
        assert_eq!((damage.operation, damage.shape.ends_with(STALE)), ("clear", true));
    }
    assert_eq!(blamed("glDepthMask(0); blit").operation, "blit");
    assert_eq!(
        blamed("glBlitFramebuffer(0, 0, 6, 5, 1, 0, 7, 5, 0x4000, NEAREST)").operation,
        "blit"
    );
    assert_eq!(blamed(&COPY.replace("0, 0, 0, 0, 7", "0, 1, 0, 0, 6")).operation, "copy");
    let mut larger = scene().then(&format!("painted 3 RGBA32UI 4 1 8 8; {lost}; to 3; blit"));
    let damage = only(larger.findings(3, MAIN)).1;
    assert_eq!(
        (damage.operation, &damage.shape[..]),
        ("clear", "every sample, from (0, 0) to (6, 4)")
    );

    // One fault makes one finding, and a bystander is still judged.
    let mut bench =
        scene().then(&format!("painted 3 RGBA32UI 4; {lost}; blit; to 3; driver {CLEAR}"));
    assert_eq!([1, 1, 2, 3].map(|name| bench.findings(name, MAIN).len()), [1, 0, 0, 1]);
}

#[test]
fn a_resolve_that_ignores_samples_is_only_a_warning() {
    let odd = Oddities { filter: Filter::FirstSample, ..Oddities::default() };
    let mut bench = Bench::new(Rulebook::GL_4_6, odd)
        .then("painted 1 RGBA8 4; image 2 RGBA8 0; from 1; to 2; blit");
    let read = bench.read(2, MAIN);
    let verdict = bench.judge(&read);
    assert!(
        verdict.exercised.contains(CONTENTS_RESOLVED) && verdict.exercised.contains(CONTENTS_EVEN)
    );
    let (finding, damage) = only(verdict.findings);
    assert_eq!(
        (finding.severity, finding.rule, damage.operation),
        (Severity::Warning, CONTENTS_EVEN, "resolve")
    );
}

#[test]
fn coverage_far_from_its_share_is_a_warning() {
    let warns = |state: &str, draw: &str, kept: &str| {
        let program = format!(
            "{state}; model {draw}; driver draw mask={kept} alpha=0.5; model glDisable(MULTISAMPLE)"
        );
        let mut bench = Bench::after("painted 1 RGBA32F 4; painted 2 DEPTH_COMPONENT16 4; to 1 2")
            .then(&program);
        let describe =
            |it: Finding| format!("{:?} {} {}, {}", it.severity, it.rule, it.observed, it.allowed);
        bench.findings(1, MAIN).into_iter().map(describe).collect::<String>()
    };
    let quarter = "model glEnable(SAMPLE_COVERAGE); glSampleCoverage(0.25, 0)";
    let (draw, by_alpha) = ("draw alpha=0.5", "model glEnable(SAMPLE_ALPHA_TO_COVERAGE)");
    let warning = |seen, meant| {
        format!("Warning CONTENTS_EVEN {seen}% of the samples drawn, about {meant}% of the samples")
    };
    assert_eq!(warns(quarter, draw, "4"), "");
    assert_eq!(warns(quarter, draw, "5"), warning(50, 25));
    assert_eq!(warns(&quarter.replace(", 0", ", 1"), draw, "4"), warning(25, 75));
    assert_eq!(warns(by_alpha, draw, "15"), warning(100, 50));
    // Of four samples, 0.3 may be one or two.
    let uneven = quarter.replace("0.25", "0.3");
    assert_eq!(
        ["1", "3", "7"].map(|kept| warns(&uneven, draw, kept)),
        ["".into(), "".into(), warning(75, 30)]
    );
    for other in [by_alpha, "model glEnable(DEPTH_TEST); glDepthFunc(ALWAYS)"] {
        assert_eq!(warns(&format!("{quarter}; {other}"), draw, "15"), "");
    }
    for other in ["mask=7", "discards=1", "edges=-15,0,160,160"] {
        assert_eq!(warns(quarter, &format!("{draw} {other}"), "0"), "");
    }
    assert_eq!(warns(quarter, "draw alpha=0.5 edges=0,0,48,80", "0"), "");
    assert_eq!(warns(quarter, "draw alpha=0.5 edges=0,0,64,64", "0"), warning(0, 25));

    let mut bench = Bench::after(
        "painted 1 RGBA32F 4; to 1; glEnable(SAMPLE_COVERAGE); glSampleCoverage(0.5, 0); draw",
    );
    let mut read = bench.read(1, MAIN);
    if let Command::ReadSamples { samples, way: gl::TEXTURE, .. } = &mut read.command {
        *samples = 2;
    }
    read.values.truncate(70);
    assert_eq!(bench.judge(&read).findings, []);
}
