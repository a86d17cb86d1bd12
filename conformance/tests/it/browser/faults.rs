//! Faults that are seeded by wrapping the page's context, in an extension of Chromium's.

use serde_json::{Value, json};

use super::chromium::{chromium_with, verdicts};
use super::{cases_with, program};
use crate::support::{Folder, needs_programs, run};

const FAULTS: &str = include_str!("faults.js");

/// Each fault, as a case that it breaks and the start of its finding's name.
const CAUGHT: [(&str, &str); 6] = [
    ("format.renderbuffer.rg8.max_plus_1", "rb_samples_format.renderbuffer.no_error"),
    ("format.renderbuffer.rgb565.1", "rb_state.renderbuffer.renderbuffer_height"),
    ("format.renderbuffer.rgb5_a1.1", "error_needs_cause.renderbuffer.invalid_enum"),
    ("format.renderbuffer_single.r8ui.max", "lost.renderbuffer"),
    ("format.renderbuffer_single.r16ui.max", "crash.renderbuffer"),
    ("format.renderbuffer_single.r32ui.max", "timeout.renderbuffer"),
];

/// Cases that come between and after those, and must not suffer.
const SPARED: [&str; 3] = [
    "format.renderbuffer_single.r16i.max",
    "format.renderbuffer_single.rgba8ui.max",
    "framebuffer.attached.renderbuffer.resized",
];

fn faulty_chromium(folder: &Folder, faults: &str) -> String {
    let script = json!({
        "matches": ["http://127.0.0.1/*"], "js": ["faults.js"], "run_at": "document_start", "world": "MAIN",
    });
    let manifest = json!({"manifest_version": 3, "name": "faults", "version": "1", "content_scripts": [script]});
    std::fs::create_dir(folder.path("extension")).unwrap();
    folder.write("extension/manifest.json", manifest.to_string());
    folder.write("extension/faults.js", faults);
    chromium_with(folder, &format!("'--load-extension={}'", folder.path("extension")))
}

fn names(report: &Value) -> Vec<&str> {
    report["findings"].as_array().unwrap().iter().map(|it| it["name"].as_str().unwrap()).collect()
}

#[test]
fn each_fault_is_caught_and_costs_no_other_case() {
    if !needs_programs(&["chromium"]) {
        return;
    }
    let folder = Folder::new();
    let (browser, results) = (faulty_chromium(&folder, FAULTS), folder.path("results"));
    let flags = ["--browser", &browser, "--timeout", "4", "--results", &results];
    let mut command = program("run", &flags);
    for case in CAUGHT.iter().map(|it| it.0).chain(SPARED) {
        command.args(["--filter", case]);
    }
    let ran = run(command.args(["--json", &folder.path("report")]), b"").exits(1);
    assert!(ran.stdout.contains("it threw RangeError: seeded \u{fffd}[2J"), "{}", ran.stdout);
    let report: Value = serde_json::from_str(&folder.read("report")).unwrap();
    for (_, finding) in CAUGHT {
        assert!(
            names(&report).iter().any(|it| it.starts_with(finding)),
            "{finding}: {}",
            ran.stdout
        );
    }
    let results = folder.read("results");
    assert_eq!(cases_with(&results, "Pass"), SPARED);
}

#[test]
fn a_reproducer_fails_with_its_fault_and_passes_without() {
    if !needs_programs(&["chromium"]) {
        return;
    }
    let folder = Folder::new();
    let (browser, out) = (faulty_chromium(&folder, FAULTS), folder.path("out"));
    let mut command = program("run", &["--browser", &browser, "--out", &out]);
    let shrunk: Vec<_> = CAUGHT.iter().filter(|it| !it.1.starts_with("timeout.")).collect();
    for (case, _) in &shrunk {
        command.args(["--filter", case]);
    }
    run(&mut command, b"").exits(1);
    let (faulty, sound) = (verdicts(&out, FAULTS), verdicts(&out, ""));
    for (_, finding) in shrunk {
        let name = faulty.keys().find(|it| it.starts_with(finding)).unwrap();
        assert_eq!((&*faulty[name], &*sound[name]), ("FAIL", "PASS"), "{name}");
    }
    let refused = folder.read("out/error_needs_cause.renderbuffer.invalid_enum.html");
    assert!(
        refused.contains("\n  gl.renderbufferStorageMultisample(GL_RENDERBUFFER, 1, GL_RGB5_A1, ")
    );
    assert!(!folder.read("out/crash.renderbuffer.html").contains("[2J</script>"));
}

#[test]
fn a_campaign_finds_a_fault_and_shrinks_it() {
    if !needs_programs(&["chromium"]) {
        return;
    }
    let folder = Folder::new();
    let browser =
        faulty_chromium(&folder, "WebGL2RenderingContext.prototype.isFramebuffer = () => true;");
    let flags = ["--browser", &browser, "--calls", "3000", "--format", "json"];
    let report =
        run(program("fuzz", &flags).args(["--out", &folder.path("out")]), b"").exits(1).json();
    let name = "fuzz.name_is_object.glisframebuffer";
    assert!(names(&report).contains(&name), "{:?}", names(&report));
    let trace = folder.read(&format!("out/{name}.trace"));
    assert!(trace.split_once("# The calls\n").unwrap().1.lines().count() <= 3, "{trace}");
}

#[test]
fn old_data_in_a_new_or_invalidated_image_is_caught_and_reproduced() {
    if !needs_programs(&["chromium"]) {
        return;
    }
    let (folder, leaks) = (Folder::new(), include_str!("leaks.js"));
    let (browser, out) = (faulty_chromium(&folder, leaks), folder.path("out"));
    let results = folder.path("results");
    let mut command =
        program("run", &["--browser", &browser, "--out", &out, "--results", &results]);
    let families =
        ["contents.allocate.whole.plain.rgba8.", "contents.invalidate.whole.plain.rgb10_a2."];
    for family in families {
        command.args(["--filter", family]);
    }
    let ran = run(command.args(["--fail-on", "warning"]), b"").exits(1);
    assert!(ran.stdout.contains("Wrong samples"), "{}", ran.stdout);
    let results = folder.read("results");
    let caught = ["Fail", "Warn"].map(|status| cases_with(&results, status)).concat();
    for family in families {
        assert!(caught.iter().any(|it| it.starts_with(family)), "{results}");
    }
    let (faulty, sound) = (verdicts(&out, leaks), verdicts(&out, ""));
    assert!(faulty.len() >= 2 && faulty.values().all(|it| it == "FAIL"), "{faulty:?}");
    assert!(sound.values().all(|it| it == "PASS"), "{sound:?}");
}
