//! Results, baselines, JUnit and HTML.

mod baselines;
mod deqp;
mod faults;
mod harm;
mod limits;

use insta::assert_snapshot;

use crate::support::{Folder, Ran, gloracle, screens, statuses};

/// On a device whose `GL_MAX_SAMPLES` is too low, which fails one case.
fn run(flags: &[&str]) -> Ran {
    let device =
        ["run", "--driver", "model", "--profile", "gl3.3-min", "--limit", "GL_MAX_SAMPLES=2"];
    gloracle([&device[..], flags].concat())
}

#[test]
fn results_serve_as_a_baseline() {
    let folder = Folder::new();
    let results = folder.path("results.csv");
    run(&["--filter", "limit.*", "--results", &results]).exits(1);
    assert!(statuses(&folder.read("results.csv")).contains(&"limit.max_samples,Fail".into()));
    run(&["--filter", "limit.*", "--baseline", &results, "--results", &results]).exits(0);
    assert!(folder.read("results.csv").contains("limit.max_samples,ExpectedFail,"));
}

#[test]
fn a_stale_baseline_entry_fails() {
    let folder = Folder::new();
    for (stale, filter) in
        [("limit.max_texture_size", &["--filter", "limit.*"][..]), ("no.such.case", &[])]
    {
        let baseline =
            folder.write("baseline.csv", format!("limit.max_samples,Fail\n{stale},Fail\n"));
        let report =
            run(&[&["--baseline", &baseline, "--format", "json"], filter].concat()).exits(1).json();
        assert_eq!(report["stale"], serde_json::json!([stale]));
    }
}

#[test]
fn junit_and_html_have_the_finding() {
    let folder = Folder::new();
    run(&[
        "--filter",
        "limit.*",
        "--filter",
        "format.renderbuffer.rgba8.*",
        "--junit",
        &folder.path("junit.xml"),
        "--html",
        &folder.path("report.html"),
    ])
    .exits(1);
    let (junit, html) = (folder.read("junit.xml"), folder.read("report.html"));
    assert!(junit.contains("failures=\"1\"") && junit.contains("LIMIT_MINIMUM"), "{junit}");
    for part in ["LIMIT_MINIMUM", "glGetIntegerv(GL_MAX_SAMPLES, &amp;2)", ">GL_RGBA8</th>"] {
        assert!(html.contains(part), "{part}: {html}");
    }
    assert!(["src=", "href=", "url(", "@import"].iter().all(|link| !html.contains(link)));
}

#[test]
fn case_names_are_unique_and_the_same_on_every_device() {
    let folder = Folder::new();
    let listed = gloracle(["run", "--list"]).exits(0).stdout;
    let names: Vec<_> = listed.lines().collect();
    assert_eq!(names.iter().collect::<std::collections::HashSet<_>>().len(), names.len());
    run(&["--results", &folder.path("results.csv")]).exits(1);
    assert!(
        folder.read("results.csv").lines().map(|line| line.split(',').next().unwrap()).eq(names)
    );
}

#[test]
fn the_memory_budget_decides_whether_the_largest_images_are_made() {
    let totals = |budget| {
        run(&[
            "--filter",
            "storage.renderbuffer.largest.max_by_max",
            "--rules",
            "gl4.6",
            "--limit",
            "GL_MAX_RENDERBUFFER_SIZE=16384",
            "--memory-budget",
            budget,
            "--format",
            "json",
        ])
        .json()["totals"]
            .clone()
    };
    assert_eq!(
        [totals("64M"), totals("8G")],
        [serde_json::json!({"Skip": 1}), serde_json::json!({"Pass": 1})]
    );
}

#[test]
fn run_and_fuzz() {
    let shown = screens(&[
        &["run", "--list", "--filter", "storage.renderbuffer.width.max"],
        &["run", "--driver", "model", "--filter", "rule.*"],
        &[
            "run",
            "--driver",
            "model",
            "--profile",
            "gl3.3-min",
            "--limit",
            "GL_MAX_SAMPLES=2",
            "--filter",
            "limit.max_samples",
        ],
        &["fuzz", "--driver", "model", "--seed", "3", "--calls", "500", "--rules", "gl3.0"],
    ]);
    // Which rules a short campaign reaches changes with every new move of the generator.
    let (start, coverage) = shown.split_once("rule coverage: ").unwrap();
    assert!(coverage.contains("rules put to the test\n  not reached: "), "{coverage}");
    assert_snapshot!(format!("{start}{}", &coverage[coverage.find("PASSED").unwrap()..]));
}
