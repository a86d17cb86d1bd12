//! Classes, titles, bug reports and comparisons.

use gloracle::{Harm, Suite};
use serde_json::{Value, json};

use super::faults::Bug::{self, *};
use super::faults::buggy;
use super::run;
use crate::drivers::LLVMPIPE;
use crate::support::{Folder, gloracle};

#[test]
fn each_bug_has_its_class_and_title_and_fails_from_that_class_on() {
    let bugs: [(Bug, Harm, &str); 6] = [
        (LosesContextAtDelete, Harm::Crash, "The driver loses the context at an unknown call"),
        (
            RefusesWidthAbove(256),
            Harm::Refused,
            "glRenderbufferStorageMultisample refuses a legal call",
        ),
        (
            HeightOff(1),
            Harm::Refused,
            "A failed glRenderbufferStorageMultisample changes GL_RENDERBUFFER_HEIGHT",
        ),
        (
            AcceptsNegativeWidth,
            Harm::Accepted,
            "glRenderbufferStorageMultisample accepts width = -1",
        ),
        (
            WrongCodeForNegativeWidth,
            Harm::Code,
            "glRenderbufferStorageMultisample gives GL_INVALID_ENUM, not GL_INVALID_VALUE",
        ),
        (
            RunsOutOfMemory,
            Harm::Warning,
            "glRenderbufferStorageMultisample gives GL_OUT_OF_MEMORY for a small image",
        ),
    ];
    for (bug, harm, title) in bugs {
        for mildest in
            [Harm::Crash, Harm::Samples, Harm::Refused, Harm::Accepted, Harm::Code, Harm::Warning]
        {
            let suite = Suite::new().filter("storage.renderbuffer.width.*").fail_on(mildest);
            let report = suite.run(&mut buggy(&[bug])).unwrap();
            let finding = &report.findings()[0];
            assert_eq!((finding.harm(), finding.title().as_str()), (harm, title));
            assert_eq!(report.passed(), harm > mildest, "{bug:?} with {mildest:?}");
        }
    }
}

/// Cases of several of llvmpipe's findings, with the crash late among them.
fn on_llvmpipe(flags: &[&str]) -> crate::support::Ran {
    let filters = [
        "rule.*",
        "format.tex_storage_2d.stencil_index.*",
        "*.attachment.*",
        "odd.depth_layer*",
        "call.glreadpixels.x.int_max",
    ];
    LLVMPIPE.gloracle(&[&["run"], &filters.map(|it| ["--filter", it]).concat()[..], flags].concat())
}

#[test]
fn every_report_has_the_worst_first_and_the_summary_fits_a_screen() {
    if !LLVMPIPE.is_here() {
        return;
    }
    let folder = Folder::new();
    let [json, html, junit, out] =
        ["report.json", "report.html", "junit.xml", "out"].map(|it| folder.path(it));
    let text = on_llvmpipe(&["--json", &json, "--html", &html, "--junit", &junit, "--out", &out])
        .exits(1)
        .stdout;
    let report: Value = serde_json::from_str(&folder.read("report.json")).unwrap();
    let findings = report["findings"].as_array().unwrap();
    let rank = |it: &Value| {
        ["crash", "samples", "refused", "accepted", "code", "warning"]
            .iter()
            .position(|word| it["harm"] == *word)
    };
    assert!(findings.len() >= 6 && findings.is_sorted_by_key(|it| rank(it).unwrap()));
    assert_eq!(findings[0]["title"], "glReadPixels crashes with x = 2147483647");
    for page in [&text, &folder.read("report.html")] {
        assert!(
            findings.iter().is_sorted_by_key(|it| page.find(it["name"].as_str().unwrap()).unwrap())
        );
    }
    assert!(
        folder
            .read("junit.xml")
            .contains("</properties>\n        <testcase name=\"call.glreadpixels.x.int_max\"")
    );
    let summary = &text[text.find("Summary, worst first").unwrap()..];
    assert!(
        summary.lines().count() < 24 && summary.lines().all(|it| it.chars().count() <= 80),
        "{summary}"
    );

    let bug_report = folder.read("out/error_needs_cause.proxy.invalid_operation.md");
    for part in [
        "GL_RENDERER: llvmpipe",
        "glTexStorage2DMultisample(GL_PROXY",
        "Expected: GL_NO_ERROR",
        "Observed: GL_INVALID_OPERATION",
        "OpenGL 4.5 core §",
        "int main(void)",
    ] {
        assert!(bug_report.contains(part), "{part}: {bug_report}");
    }
}

#[test]
fn two_runs_are_compared() {
    let folder = Folder::new();
    let store = |name: &str, flags: &[&str]| {
        let device =
            ["run", "--driver", "model", "--profile", "gl4.6-min", "--json", &folder.path(name)];
        gloracle([&device[..], flags].concat());
        folder.path(name)
    };
    let [samples, size, layers] =
        ["GL_MAX_SAMPLES=2", "GL_MAX_TEXTURE_SIZE=64", "GL_MAX_ARRAY_TEXTURE_LAYERS=8"];
    let before =
        store("before.json", &["--filter", "limit.*", "--limit", samples, "--limit", size]);
    let flags =
        ["--filter", "limit.*", "--limit", samples, "--limit", layers, "--compare", &before];
    let after = store("after.json", &[&flags[..], &["--html", &folder.path("run.html")]].concat());
    let names = |a: &str, b: &str, status| {
        let html = folder.path("compare.html");
        let report =
            gloracle(["compare", a, b, "--format", "json", "--html", &html]).exits(status).json();
        let name = |it: &Value| it["name"].as_str().unwrap().rsplit('.').next().unwrap().to_owned();
        json!(
            ["new", "fixed", "same", "untested"].map(|it| report[it]
                .as_array()
                .unwrap()
                .iter()
                .map(name)
                .collect::<Vec<_>>())
        )
    };
    assert_eq!(
        names(&before, &after, 1),
        json!([["max_array_texture_layers"], ["max_texture_size"], ["max_samples"], []])
    );
    for page in ["run.html", "compare.html"].map(|it| folder.read(it)) {
        let order = [
            ">New<",
            "max_array_texture_layers</code>",
            ">Fixed<",
            "max_texture_size</code>",
            ">Same<",
            "max_samples</code>",
        ];
        assert!(order.iter().is_sorted_by_key(|part| page.find(part).unwrap()), "{page}");
    }
    gloracle(["compare", &before, &after, "--fail-on", "accepted"]).exits(0);
    let wider = folder.read("before.json").replacen(
        "\"limit.max_samples\"",
        "\"limit.max_samples\", \"limit.max_texture_size\"",
        1,
    );
    let spread = gloracle(["compare", &before, &folder.write("wider.json", wider)]).exits(1).stdout;
    assert!(spread.contains("0 new, 0 fixed, 1 in new cases, 1 same"), "{spread}");
    // What was not run is not fixed.
    let part = store("part.json", &["--filter", "limit.max_samples"]);
    assert_eq!(names(&before, &part, 0), json!([[], ["max_samples"], [], ["max_texture_size"]]));
    let released = "tests/it/reports/released-report.json";
    assert_eq!(
        names(released, &after, 1),
        json!([["max_array_texture_layers"], [], ["max_samples"], []])
    );
}

#[test]
fn a_stored_run_is_text_and_never_markup() {
    let folder = Folder::new();
    let stored = run(&["--filter", "limit.*", "--format", "json"])
        .stdout
        .replace("GL_MAX_SAMPLES", "<b>\\u001b]0;x\\u0007");
    let stored = folder.write("stored.json", stored.replace("built-in", "<i>\\u009b"));
    let text = gloracle(["compare", &stored, &stored, "--html", &folder.path("page.html")])
        .exits(0)
        .stdout;
    assert!(
        text.contains("<i>") && text.chars().all(|it| it == '\n' || !it.is_control()),
        "{text:?}"
    );
    assert!(
        folder.read("page.html").contains("&lt;i&gt;") && !folder.read("page.html").contains("<i>")
    );
    let error = gloracle(["compare", &stored, "baselines/llvmpipe.csv"]).exits(2).stderr;
    assert!(
        error.contains("llvmpipe.csv: line 1, column 1") && error.contains("run --json"),
        "{error}"
    );
}
