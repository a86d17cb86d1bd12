//! Vectors: complete, deterministic, replayable, and readable by every later release.

use std::collections::BTreeSet;

use gloracle::spec::{Rule, rules};
use serde_json::Value;

use crate::support::{Folder, gloracle, read, statuses};

fn steps(folder: &Folder, name: &str, flags: &[&str]) -> Vec<Value> {
    gloracle([&["vectors", "--out", &folder.path(name)], flags].concat()).exits(0);
    let files = std::fs::read_dir(folder.path(name))
        .unwrap()
        .map(|it| std::fs::read(it.unwrap().path()).unwrap());
    let list = |value: &mut Value| value.as_array_mut().map(std::mem::take).unwrap_or_default();
    let cases = files
        .flat_map(|bytes| list(&mut serde_json::from_slice::<Value>(&bytes).unwrap()["cases"]));
    cases.flat_map(|mut case| list(&mut case["steps"])).collect()
}

#[test]
fn each_rule_has_a_vector_that_isolates_it() {
    let folder = Folder::new();
    // No call can make a driver run out of memory, and one that a context lacks cannot be made.
    // A vector is written before any sample position is known.
    let unprovokable = [rules::OUT_OF_MEMORY, rules::CALL_AVAILABLE, rules::CONTENTS_POSITIONS];
    let mut lacking: BTreeSet<_> =
        Rule::all().filter(|it| !unprovokable.contains(it)).map(Rule::id).collect();
    let everything = "rule.* limit.* list.*rgba8* framebuffer.* errors.* object.* parameter.* call.* blit.* read.* \
        position.* shader.* history.*2d* storage.*2d.* storage.*renderbuffer.* storage.tex_image_3d.* format.*.rgba* \
        ordinary.* select.* no_attachment.* copy_tex.* state.* write.* query.* contents.*.plain.rgba8.*.7x5 \
        contents.texture.* contents.renderbuffer.* contents.atomic.* contents.invalidate.*.7x5";
    let with = |extensions: &str| {
        let text = format!("OpenGL extensions:\n    {extensions}\n");
        folder.write(&format!("{}.txt", extensions.len()), text)
    };
    let phone = with("GL_EXT_multisampled_render_to_texture, GL_EXT_separate_depth_stencil");
    let scaling = with("GL_EXT_framebuffer_multisample_blit_scaled");
    let only_four =
        "gloracle profile version: 1\nsample counts:\n    GL_RENDERBUFFER GL_RGBA8 = {4}\n";
    let only_four = folder.write("four.txt", only_four);
    let devices = [
        ("es3.0 --driver model", &*only_four, "framebuffer.pair.renderbuffer.*"),
        ("gl4.6 --driver model --limit GL_MAX_FRAMEBUFFER_WIDTH=16384", "uneven", everything),
        (
            "es3.2 --driver model --limit GL_MAX_SAMPLES=6 --limit GL_MAX_COLOR_TEXTURE_SAMPLES=6",
            "uneven",
            "rule.* call.* blit.* framebuffer.* parameter.* list.*rgb* odd.* select.* state.* write.* query.*",
        ),
        (
            "pages --driver model --limit GL_MAX_SAMPLES=4",
            "uneven",
            "rule.* storage.tex_image_2d.*",
        ),
        (
            "gl3.3 --driver model",
            "uneven",
            "rule.* call.* blit.* framebuffer.* storage.*.samples.* select.*",
        ),
        ("gl3.0 --driver model", "uneven", "blit.color.*"),
        ("gl3.0", "uneven", "storage.renderbuffer.samples.*"),
        ("es3.0", "uneven", "storage.renderbuffer.samples.* format.renderbuffer.rgba8*"),
        (
            "webgl2 --driver model",
            "uneven",
            "select.* blit.* framebuffer.* call.gldelete* object.* format.renderbuffer.depth_stencil* \
            state.* write.* contents.allocate.*.7x5",
        ),
        (
            "es3.2 --driver model --limit GL_MAX_SAMPLES=64",
            &phone,
            "implicit.* framebuffer.separate*",
        ),
        ("gl4.6 --driver model", "gl4.6-min", "write.glclear*"),
        ("webgl2 --driver model", "es3.0-min", "write.glclear*"),
        ("gl4.6 --driver model", &scaling, "blit.filter.*"),
    ];
    for (number, (device, profile, filters)) in devices.into_iter().enumerate() {
        let filters: Vec<_> = filters.split(' ').flat_map(|it| ["--filter", it]).collect();
        let device: Vec<_> = ["--rules"].into_iter().chain(device.split(' ')).collect();
        let flags = [&device[..], &["--profile", profile], &filters].concat();
        for step in steps(&folder, &number.to_string(), &flags) {
            let ids = |field: &str| step[field].as_array().cloned().unwrap_or_default();
            let isolated = match ids("breaks").len() {
                _ if !ids("first_error").is_empty() => ids("rules"),
                0 => ids("rules"),
                1 => ids("breaks"),
                _ => continue,
            };
            lacking.retain(|&rule| !isolated.iter().any(|id| id == rule));
        }
    }
    assert_eq!(lacking, BTreeSet::new());
}

#[test]
fn the_same_flags_write_the_same_bytes() {
    let folder = Folder::new();
    for name in ["a", "b"] {
        gloracle([
            "vectors",
            "--out",
            &folder.path(name),
            "--profile",
            "uneven",
            "--filter",
            "rule.*",
        ])
        .exits(0);
    }
    assert_eq!(folder.read("a/rule.json"), folder.read("b/rule.json"));
    assert!(folder.read("a/vectors.schema.json").contains("\"vectors_version\""));
}

#[test]
fn a_replay_gives_the_statuses_of_a_direct_run() {
    let folder = Folder::new();
    let device = ["--driver", "model", "--rules", "es3.1", "--profile", "uneven"];
    gloracle([&["vectors", "--out", &folder.path("v")], &device[..]].concat()).exits(0);
    gloracle([&["run", "--results", &folder.path("direct.csv")], &device[..]].concat()).exits(0);
    gloracle([
        "run",
        "--driver",
        "model",
        "--vectors",
        &folder.path("v"),
        "--results",
        &folder.path("replayed.csv"),
    ])
    .exits(0);
    let mut direct = statuses(&folder.read("direct.csv"));
    direct.retain(|line| !line.ends_with(",Skip"));
    assert_eq!(statuses(&folder.read("replayed.csv")), direct);
}

const STORED: &str = "conformance/tests/data/v1/rule.json";

#[test]
fn a_stored_set_is_held_against_the_driver() {
    let folder = Folder::new();
    let edited = folder.write(
        "rule.json",
        read(STORED)
            .replace("\"one_of\":[\"GL_INVALID_VALUE\"]", "\"one_of\":[\"GL_INVALID_ENUM\"]"),
    );
    assert!(
        gloracle(["run", "--driver", "model", "--vectors", &edited])
            .exits(1)
            .stdout
            .contains("says the vector")
    );
}

#[test]
fn another_device_or_a_later_version_is_refused() {
    let folder = Folder::new();
    let refusal = |text: String, flags: &[&str]| {
        gloracle(
            [&["run", "--driver", "model", "--vectors", &folder.write("rule.json", text)], flags]
                .concat(),
        )
        .exits(2)
        .stderr
    };
    assert!(
        refusal(read(STORED), &["--limit", "GL_MAX_SAMPLES=8"])
            .contains("GL_MAX_SAMPLES is 8 on this device, not 4")
    );
    assert!(
        refusal(
            read(STORED).replace("\"vectors_version\": 1", "\"vectors_version\": 99, \"new\": 1"),
            &[]
        )
        .contains("version 99 is unknown")
    );
}

#[test]
fn no_read_of_samples_goes_unjudged() {
    let folder = Folder::new();
    for (rules, cases) in [
        ("gl4.6", "contents.*.plain.*.7x5"),
        ("es3.2", "contents.*.7x5"),
        ("webgl2", "contents.*.rgba8.*"),
    ] {
        let device = ["--driver", "model", "--rules", rules, "--profile", "uneven"];
        let steps = steps(&folder, rules, &[&device[..], &["--filter", cases]].concat());
        let reads: Vec<_> = steps.iter().filter(|it| it["call"] == "probeReadSamples").collect();
        let blind: Vec<_> = reads
            .iter()
            .filter(|it| it["samples"].is_null())
            .map(|it| it["args"].to_string())
            .collect();
        assert!(reads.len() > 100 && blind.is_empty(), "{rules}: {blind:#?}");
    }
}
