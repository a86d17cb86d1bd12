//! The real drivers against their baselines, and what only a real driver can show.

use std::collections::BTreeSet;
use std::process::Command;

use crate::support::{
    Folder, PROGRAM, Ran, needs, needs_programs, read, repository, run, statuses,
};

/// One way of starting a driver that `.ci/install-drivers` sets up.
pub struct Setup {
    /// Of its baseline.
    name: &'static str,
    environment: &'static [(&'static str, &'static str)],
    flags: &'static [&'static str],
    /// The baseline holds for the driver whose strings have all of these.
    strings: &'static [&'static str],
}

const MESA: &str = "Mesa 22.3.6";
const NO_FORMAT_QUERY: &str = "-GL_ARB_internalformat_query -GL_ARB_internalformat_query2";
const SOFTWARE: (&str, &str) = ("LIBGL_ALWAYS_SOFTWARE", "1");

pub const LLVMPIPE: Setup = Setup {
    name: "llvmpipe",
    environment: &[SOFTWARE],
    flags: &[],
    strings: &["string: llvmpipe", MESA],
};
const COMPATIBILITY: Setup =
    Setup { name: "llvmpipe-compat", flags: &["--context", "gl4.5-compat"], ..LLVMPIPE };
const ES: Setup = Setup { name: "llvmpipe-es", flags: &["--context", "es3.2"], ..LLVMPIPE };
const OLDER: Setup = Setup {
    name: "llvmpipe-gl4.1",
    environment: &[SOFTWARE, ("MESA_EXTENSION_OVERRIDE", NO_FORMAT_QUERY)],
    ..LLVMPIPE
};
pub const SOFTPIPE: Setup = Setup {
    name: "softpipe",
    environment: &[SOFTWARE, ("GALLIUM_DRIVER", "softpipe")],
    flags: &[],
    strings: &["softpipe", MESA],
};
const ZINK: Setup = Setup {
    name: "zink",
    environment: &[SOFTWARE, ("GALLIUM_DRIVER", "zink"), ("MESA_LOADER_DRIVER_OVERRIDE", "zink")],
    flags: &[],
    strings: &["zink (llvmpipe", MESA],
};
/// The only one with `EXT_multisampled_render_to_texture`.
const ZINK_ES: Setup = Setup { name: "zink-es", flags: &["--context", "es3.2"], ..ZINK };
pub const ANGLE: Setup = Setup {
    name: "angle",
    environment: &[],
    flags: &["--egl-library", "../target/angle/libEGL.so"],
    strings: &["ANGLE 2.1.24077"],
};

impl Setup {
    pub fn program(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.envs(self.environment.iter().copied());
        command
    }

    pub fn gloracle(&self, arguments: &[&str]) -> Ran {
        run(self.program(PROGRAM).args(arguments).args(self.flags), b"")
    }

    /// Whether it is here. If not, the test says that it is skipped.
    pub fn is_here(&self) -> bool {
        let profile = self.gloracle(&["profile"]).stdout;
        let what = format!("{} of {}", self.name, self.strings[self.strings.len() - 1]);
        needs(self.strings.iter().all(|it| profile.contains(it)), &what)
    }

    fn baseline(&self) -> String {
        format!("baselines/{}.csv", self.name)
    }

    fn matches_its_baseline(&self) {
        let folder = Folder::new();
        let results = folder.path("results.csv");
        let arguments =
            ["run", "--baseline", &self.baseline(), "--results", &results, "--format", "json"];
        if std::env::var_os("GLORACLE_UPDATE_BASELINES").is_some() {
            let update = ["run", "--baseline", &self.baseline(), "--update-baseline"];
            return eprint!("{}", self.gloracle(&update).exits(0).stdout);
        }
        // Under load these drivers get a case wrong now and then. A change fails both runs.
        let mut report = self.gloracle(&arguments).json();
        if report["passed"] != true {
            eprintln!("{} differs from its baseline, and is run once more", self.name);
            report = self.gloracle(&arguments).json();
        }
        let findings = report["findings"].as_array().unwrap();
        let new: Vec<_> = findings
            .iter()
            .filter(|it| it["new"] == true)
            .map(|it| (&it["name"], &it["cases"][0]))
            .collect();
        assert!(report["passed"] == true, "new: {new:?}\nstale: {}", report["stale"]);
        assert!(!findings.is_empty(), "finding nothing means that the suite is blind");

        let documented = read("docs/findings.md");
        let baseline = read(&format!("conformance/{}", self.baseline()));
        assert!(baseline.lines().count() < 60, "it is too long to review");
        let of_campaigns = baseline
            .lines()
            .filter(|it| it.contains(",0 cases"))
            .filter_map(|it| it.split(',').next());
        for name in findings.iter().map(|it| it["name"].as_str().unwrap()).chain(of_campaigns) {
            // Where samples are stale memory, the state that a finding seems to need varies.
            let stem = name.split('.').take(3).collect::<Vec<_>>().join(".");
            let is_listed = |name: &str| documented.contains(&format!("`{name}`"));
            let is_known = is_listed(name) || (name.starts_with("contents_") && is_listed(&stem));
            assert!(is_known, "docs/findings.md lacks {name}");
        }

        let results = folder.read("results.csv");
        let family = |line: &str| line.split('.').next().unwrap().to_owned();
        let passing: BTreeSet<_> =
            results.lines().filter(|line| line.contains(",Pass,")).map(family).collect();
        let families: BTreeSet<_> = results.lines().map(family).collect();
        // These need render-to-texture, and the format query.
        let lacks = |name: &str| match name {
            "implicit" => self.name != ZINK_ES.name,
            "list" => self.name == OLDER.name,
            _ => false,
        };
        let unreached: Vec<_> = families.difference(&passing).filter(|it| !lacks(it)).collect();
        assert!(unreached.is_empty(), "no case passes of {unreached:?}");
    }
}

macro_rules! baselines {
    ($($test:ident: $setup:ident),*) => {$(
        #[test]
        fn $test() {
            if $setup.is_here() {
                $setup.matches_its_baseline();
            }
        }
    )*};
}

baselines!(
    llvmpipe_matches_its_baseline: LLVMPIPE,
    llvmpipe_as_compatibility_matches_its_baseline: COMPATIBILITY,
    llvmpipe_as_es_matches_its_baseline: ES,
    llvmpipe_as_gl_4_1_matches_its_baseline: OLDER,
    softpipe_matches_its_baseline: SOFTPIPE,
    zink_matches_its_baseline: ZINK,
    zink_as_es_matches_its_baseline: ZINK_ES,
    angle_matches_its_baseline: ANGLE
);

#[test]
fn the_pages_being_out_of_date_is_kept_apart_from_the_driver_being_wrong() {
    if !LLVMPIPE.is_here() {
        return;
    }
    let report = LLVMPIPE
        .gloracle(&[
            "run",
            "--rules",
            "pages",
            "--filter",
            "rule.*",
            "--filter",
            "odd.depth_layer*",
            "--format",
            "json",
        ])
        .exits(1)
        .json();
    let is_outdated = |rule: &str| {
        report["findings"]
            .as_array()
            .unwrap()
            .iter()
            .find(|it| it["rule"] == rule)
            .map(|it| it["outdated"] == true)
    };
    assert_eq!(
        (is_outdated("RB_SAMPLES_MAX"), is_outdated("FB_LAYERED_ALIKE")),
        (Some(true), Some(false))
    );
}

#[test]
fn a_campaign_carries_on_past_its_baseline_and_saves_what_is_new() {
    if !LLVMPIPE.is_here() {
        return;
    }
    let folder = Folder::new();
    let name = "fuzz.error_needs_cause.proxy.invalid_operation";
    let whole = read("conformance/baselines/llvmpipe.csv");
    let baseline = folder.write("baseline.csv", whole.replace(&name["fuzz.".len()..], "# "));
    let (out, results) = (folder.path("out"), folder.path("results.csv"));
    let fuzz = |baseline| {
        LLVMPIPE.gloracle(&[
            "fuzz",
            "--seed",
            "1",
            "--calls",
            "30000",
            "--baseline",
            baseline,
            "--out",
            &out,
            "--results",
            &results,
        ])
    };
    fuzz("baselines/llvmpipe.csv").exits(0);
    assert!(folder.read("results.csv").contains(&format!("{name},Fail\n")));
    fuzz(&baseline).exits(1);
    assert_eq!(std::fs::read_dir(&out).unwrap().count(), 4);
    LLVMPIPE.gloracle(&["run", "--vectors", &out]).exits(1);
    crate::support::gloracle(["check", &format!("{out}/{name}.trace")]).exits(1);
}

#[test]
fn exported_c_programs_fail_where_the_driver_does() {
    if !LLVMPIPE.is_here() || !needs_programs(&["cc"]) {
        return;
    }
    let folder = Folder::new();
    let filters = [
        "rule.proxy_*",
        "*_2d.stencil_index.max",
        "odd.depth_layer*",
        "*proxy_image_2d.width.int_max",
    ]
    .map(|it| ["--filter", it])
    .concat();
    LLVMPIPE.gloracle(&[&["run", "--out", &folder.path("out")], &filters[..]].concat()).exits(1);
    let sources = std::fs::read_dir(folder.path("out")).unwrap().map(|it| it.unwrap().path());
    let sources: Vec<_> = sources.filter(|it| it.extension().unwrap() == "c").collect();
    assert!(sources.len() >= 5);
    for source in sources {
        run(
            Command::new("cc")
                .args(["-Wall", "-Wextra", "-Werror", "-o", &folder.path("program")])
                .arg(&source)
                .arg("-ldl"),
            b"",
        )
        .exits(0);
        let status = run(&mut LLVMPIPE.program(&folder.path("program")), b"").status;
        assert_eq!(status, (!source.ends_with("crash.proxy.c")).then_some(1), "{source:?}");
        // With what the driver does made right, the program passes.
        if source.ends_with("proxy_state.proxy.texture_samples.c") {
            let text = std::fs::read_to_string(&source).unwrap().replace("(GLint)4", "(GLint)1");
            run(
                Command::new("cc").args([
                    "-o",
                    &folder.path("program"),
                    &folder.write("mended.c", text),
                    "-ldl",
                ]),
                b"",
            )
            .exits(0);
            run(&mut LLVMPIPE.program(&folder.path("program")), b"").exits(0);
        }
    }
}

/// A part of the suite with passes, failures, skips and a crash.
const SAMPLE: [&str; 8] = [
    "--filter",
    "rule.*",
    "--filter",
    "errors.*",
    "--filter",
    "object.*",
    "--filter",
    "*proxy_image_2d.width*",
];

#[test]
fn the_example_runner_agrees_with_a_direct_run() {
    if !LLVMPIPE.is_here() || !needs_programs(&["python3"]) {
        return;
    }
    let folder = Folder::new();
    let filters = [
        "rule.*",
        "errors.*",
        "list.*.rgba8*",
        "position.fixed*",
        "framebuffer.attached*",
        "call.glget*",
    ]
    .map(|it| ["--filter", it])
    .concat();
    LLVMPIPE
        .gloracle(
            &[&["vectors", "--driver", "egl", "--out", &folder.path("v")], &filters[..]].concat(),
        )
        .exits(0);
    LLVMPIPE
        .gloracle(&["run", "--vectors", &folder.path("v"), "--results", &folder.path("direct.csv")])
        .exits(1);
    let files = std::fs::read_dir(folder.path("v")).unwrap().map(|it| it.unwrap().path());
    let files = files.filter(|it| !it.ends_with("vectors.schema.json"));
    let replayed =
        run(LLVMPIPE.program("python3").arg("examples/runner.py").args(files), b"").exits(1);
    let (direct, replayed) = (statuses(&folder.read("direct.csv")), statuses(&replayed.stdout));
    assert_eq!(direct.iter().zip(&replayed).filter(|(a, b)| a != b).collect::<Vec<_>>(), []);
    assert_eq!(direct.len(), replayed.len());
}

#[test]
fn deqp_runner_gets_the_statuses_of_a_direct_run() {
    if !LLVMPIPE.is_here() || !needs_programs(&["deqp-runner"]) {
        return;
    }
    let folder = Folder::new();
    LLVMPIPE
        .gloracle(&[&["run", "--results", &folder.path("direct.csv")], &SAMPLE[..]].concat())
        .exits(1);
    let cases = folder
        .write("cases.txt", LLVMPIPE.gloracle(&[&["run", "--list"], &SAMPLE[..]].concat()).stdout);
    let shard = |flags: &[&str]| {
        let mut runner = LLVMPIPE.program("deqp-runner");
        runner.args([
            "run",
            "--deqp",
            PROGRAM,
            "--caselist",
            &cases,
            "--output",
            &folder.path("out"),
        ]);
        run(runner.args(flags).current_dir(repository("")), b"").exits(1);
        folder.read("out/results.csv")
    };
    let direct = statuses(&folder.read("direct.csv"));
    assert!(
        ["Pass", "Fail", "Crash"].iter().all(|status| direct.iter().any(|it| it.ends_with(status)))
    );
    assert_eq!(statuses(&shard(&[])), direct);
    assert_eq!(
        statuses(
            &["1", "2"]
                .map(|start| shard(&["--fraction", "2", "--fraction-start", start]))
                .concat()
        ),
        direct
    );
}
