//! Running the program on `tests/data/vendor_egl.c`.

use std::process::Command;

use serde_json::Value;

use crate::drivers::LLVMPIPE;
use crate::support::{Folder, PROGRAM, Ran, gloracle, needs_programs, run};

/// Cases that llvmpipe passes. The one that sets the quirks off is in the middle.
pub const WIDTHS: &str = "storage.renderbuffer.width.*";
pub const TRIGGER: &str = "storage.renderbuffer.width.257";

pub struct Vendor {
    pub folder: Folder,
    pub library: String,
}

/// A run of [`WIDTHS`] whose reports all have every case.
pub struct Whole {
    pub ran: Ran,
    pub report: Value,
    /// The `name,Status` of the cases that did not pass.
    pub others: Vec<String>,
}

impl Vendor {
    pub fn with(quirks: &str) -> Option<Self> {
        (LLVMPIPE.is_here() && needs_programs(&["cc"])).then(|| {
            let folder = Folder::new();
            let (library, gone) = (folder.path("libEGL.so"), folder.path("gone"));
            let mut cc = Command::new("cc");
            cc.args([
                "-shared",
                "-fPIC",
                "-Wl,-Bsymbolic",
                "-o",
                &library,
                "tests/data/vendor_egl.c",
            ]);
            run(cc.args([format!("-DQUIRKS={quirks:?}"), format!("-DGONE={gone:?}")]), b"")
                .exits(0);
            Self { folder, library }
        })
    }

    pub fn gloracle(&self, arguments: &[&str]) -> Ran {
        run(LLVMPIPE.program(PROGRAM).args(arguments).args(["--egl-library", &self.library]), b"")
    }

    #[track_caller]
    pub fn run(&self, flags: &[&str], status: i32) -> Whole {
        let [results, json, junit, html, out] =
            ["results.csv", "report.json", "junit.xml", "report.html", "out"]
                .map(|it| self.folder.path(it));
        let files = [
            "--results",
            &results,
            "--json",
            &json,
            "--junit",
            &junit,
            "--html",
            &html,
            "--out",
            &out,
        ];
        let ran = self
            .gloracle(&[&["run", "--filter", WIDTHS], &files[..], flags].concat())
            .exits(status);
        let listed = gloracle(["run", "--list", "--filter", WIDTHS]).stdout;
        let (results, junit) = (self.folder.read("results.csv"), self.folder.read("junit.xml"));
        assert!(
            results.lines().map(|it| it.split(',').next().unwrap()).eq(listed.lines()),
            "{results}"
        );
        assert!(listed.lines().all(|name| junit.contains(&format!("name=\"{name}\""))));
        assert!(self.folder.read("report.html").ends_with("</html>\n"));
        assert!(
            ran.screen().chars().all(|it| it == '\n' || !it.is_control()),
            "{:?}",
            ran.screen()
        );
        let others = results.lines().filter(|it| !it.contains(",Pass,") && !it.contains(",Skip,"));
        Whole {
            ran,
            report: serde_json::from_str(&self.folder.read("report.json")).unwrap(),
            others: others.map(|it| it.rsplit_once(',').unwrap().0.to_owned()).collect(),
        }
    }

    #[track_caller]
    pub fn passes(&self, flags: &[&str]) -> Whole {
        let whole = self.run(flags, 0);
        assert!(whole.others.is_empty() && whole.report["totals"]["Pass"].as_u64() > Some(10));
        whole
    }

    /// Builds the reproducer of the last run's finding, and gives the command that runs it.
    pub fn reproducer(&self, name: &str) -> Command {
        let (source, program) =
            (self.folder.path(&format!("out/{name}.c")), self.folder.path("program"));
        let strict = ["-std=c11", "-Wall", "-Wextra", "-Werror", "-o", &program, &source, "-ldl"];
        run(Command::new("cc").args(strict), b"").exits(0);
        Command::new(program)
    }
}
