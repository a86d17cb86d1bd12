//! The commands and their flags.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use gloracle_spec::{Limit, Rulebook};

use super::{
    check::Check, compare::Compare, devices::Devices, explain::Explain, profile::ProfileOf,
    rules::Rules, vectors::Vectors,
};
use crate::Harm;
use crate::files::words;

pub(super) const EXIT_STATUS: &str = "Exit status: 0 nothing disallowed, 1 a driver violation outside the baseline, 2 bad usage, bad input, no driver or nothing tested.";

/// An executable specification of OpenGL multisample image storage
#[derive(Parser)]
#[command(name = "gloracle", version, after_help = EXIT_STATUS)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub(super) command: Command,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Say what a call may do, and why
    Explain(Explain),
    /// Judge a recorded or typed trace
    Check(Check),
    /// Run the conformance suite on a driver
    Run(Run),
    /// Run a differential fuzzing campaign against a driver
    Fuzz(Fuzz),
    /// Compare the JSON reports of two runs: new, fixed and the same
    Compare(Compare),
    /// List the EGL devices, and the contexts that each offers
    Devices(Devices),
    /// Write the suite as conformance vectors
    Vectors(Vectors),
    /// Print a driver's version, extensions, limits and sample counts, and audit them
    Profile(ProfileOf),
    /// List the rules, show one, or compare two rulebooks
    Rules(Rules),
    /// Print a shell's completion script
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the man page
    Man,
    #[command(hide = true)]
    Worker,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Format {
    Text,
    Json,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum DriverKind {
    /// The real driver, through EGL
    Egl,
    /// The built-in driver, which does something that the model allows
    Model,
    /// WebGL 2 in a browser, on this machine or another
    Browser,
}

#[derive(Args)]
pub(super) struct DeviceFlags {
    /// The rulebook: pages, gl3.0 to gl4.6 (each also with -compat), or es3.0 to es3.2
    #[arg(long, value_name = "NAME", value_parser = words::rulebook)]
    pub(super) rules: Option<Rulebook>,
    /// The device: uneven, lopsided, a rulebook's minimum such as gl4.6-min, or a file from
    /// `gloracle profile` or `glxinfo -l`
    #[arg(long, value_name = "NAME|FILE")]
    pub(super) profile: Option<String>,
    /// One of the device's limits, such as GL_MAX_SAMPLES=8; repeatable
    #[arg(long, value_name = "NAME=VALUE", value_parser = words::limit_setting)]
    pub(super) limit: Vec<(Limit, i32)>,
}

#[derive(Args)]
pub(super) struct DriverFlags {
    /// The driver [default: egl]
    #[arg(long, ignore_case = true)]
    pub(super) driver: Option<DriverKind>,
    /// The context to ask for, such as gl4.5, gl4.5-compat or es3.1 [default: the highest core one]
    #[arg(long, value_name = "NAME", value_parser = context)]
    pub(super) context: Option<Rulebook>,
    /// The device, by its number or a part of its name in `gloracle devices`; for ANGLE, the back
    /// end [default: the first that works]
    #[arg(id = "egl_device", long = "device", value_name = "NUMBER|NAME")]
    pub(super) device: Option<String>,
    #[command(flatten)]
    pub(super) egl: EglFlags,
    #[command(flatten)]
    pub(super) browser: super::browser::BrowserFlags,
}

#[derive(Args)]
pub(super) struct EglFlags {
    /// The EGL library to load, or its folder [default: the system's]
    #[arg(long, value_name = "PATH")]
    pub(super) egl_library: Option<PathBuf>,
    /// How long the driver may take for one case
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    pub(super) timeout: std::time::Duration,
}

#[derive(Args)]
pub(super) struct FormatFlag {
    /// How to print
    #[arg(long, default_value = "text", ignore_case = true)]
    pub(super) format: Format,
}

#[derive(Args)]
pub(super) struct BudgetFlag {
    /// The most memory for the images of one case, such as 64M or 8G [default: 64M; on EGL, `run` gives the
    /// `large.*` cases just over 4G if the machine has room]
    #[arg(long, value_name = "SIZE", value_parser = words::bytes)]
    pub(super) memory_budget: Option<u64>,
}

impl BudgetFlag {
    pub(super) fn bytes(&self) -> u64 {
        self.memory_budget.unwrap_or(crate::suite::DEFAULT_BUDGET)
    }
}

#[derive(Args)]
pub(super) struct FilterFlag {
    /// Only the cases whose names contain this, or match it if it has a `*`; repeatable
    #[arg(long, value_name = "PATTERN")]
    pub(super) filter: Vec<String>,
}

/// What `run` and `fuzz` share.
#[derive(Args)]
pub(super) struct Session {
    #[command(flatten)]
    pub(super) device: DeviceFlags,
    #[command(flatten)]
    pub(super) driver: DriverFlags,
    #[command(flatten)]
    pub(super) budget: BudgetFlag,
    /// Write `name,Status` lines here as they come
    #[arg(long, value_name = "FILE")]
    pub(super) results: Option<PathBuf>,
    /// The findings to expect, or the failing cases as `name,Status` lines
    #[arg(long, value_name = "FILE")]
    pub(super) baseline: Option<PathBuf>,
    /// Write what is found to the baseline, keeping its comments, and exit 0
    #[arg(long, requires = "baseline")]
    pub(super) update_baseline: bool,
    /// Exit 1 only for a finding of this class or a worse one
    #[arg(long, value_name = "CLASS", default_value = "code", ignore_case = true)]
    pub(super) fail_on: Harm,
    /// Write the report as JSON, for `gloracle compare`
    #[arg(long, value_name = "FILE")]
    pub(super) json: Option<PathBuf>,
    #[command(flatten)]
    pub(super) output: FormatFlag,
}

#[derive(Args)]
pub(super) struct Run {
    #[command(flatten)]
    pub(super) session: Session,
    /// Replay these vectors, a folder or one file, in place of the generated suite
    #[arg(long, value_name = "DIR")]
    pub(super) vectors: Option<PathBuf>,
    /// Print the names of the cases, and run nothing
    #[arg(long)]
    pub(super) list: bool,
    #[command(flatten)]
    pub(super) filter: FilterFlag,
    /// Run this many workers side by side; the results are the same [default: 1, or 2 for the
    /// whole suite on a software renderer]
    #[arg(long, short, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    pub(super) jobs: Option<u16>,
    /// Stop at the first failure outside the baseline, and still write the results
    #[arg(long, conflicts_with = "update_baseline")]
    pub(super) fail_fast: bool,
    /// Say which findings are new, fixed or the same since this JSON report of another run
    #[arg(long, value_name = "FILE")]
    pub(super) compare: Option<PathBuf>,
    /// Write a JUnit XML report
    #[arg(long, value_name = "FILE")]
    pub(super) junit: Option<PathBuf>,
    /// Write a self-contained HTML report
    #[arg(long, value_name = "FILE")]
    pub(super) html: Option<PathBuf>,
    /// Save each finding here as a bug report, a minimal trace, a vector and a C program
    #[arg(long, value_name = "DIR", visible_alias = "export")]
    pub(super) out: Option<PathBuf>,
}

#[derive(Args)]
#[command(group = clap::ArgGroup::new("length").required(true))]
pub(super) struct Fuzz {
    /// The same seed makes the same calls
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub(super) seed: u64,
    /// Stop after this many calls
    #[arg(long, value_name = "N", group = "length", value_parser = clap::value_parser!(u64).range(1..))]
    pub(super) calls: Option<u64>,
    /// Stop after this long
    #[arg(long, value_name = "N", group = "length", value_parser = seconds)]
    pub(super) seconds: Option<std::time::Duration>,
    /// Save each new finding here as a bug report, a minimal trace, a vector and a C program
    #[arg(long, value_name = "DIR", default_value = "gloracle-findings", visible_alias = "export")]
    pub(super) out: PathBuf,
    #[command(flatten)]
    pub(super) session: Session,
}

fn context(name: &str) -> Result<Rulebook, crate::Error> {
    let kind = Rulebook::named(name).filter(|&kind| kind != Rulebook::PAGES);
    kind.ok_or_else(|| {
        crate::Error::unknown("context", name, Rulebook::all().skip(1).map(Rulebook::name))
    })
}

fn seconds(text: &str) -> Result<std::time::Duration, &'static str> {
    let seconds = text.parse().ok().filter(|seconds| (0.001..1e9).contains(seconds));
    seconds.map(std::time::Duration::from_secs_f64).ok_or("expected a positive number of seconds")
}
