//! `run` as one of dEQP's programs, for deqp-runner.

use std::path::{Path, PathBuf};

use super::arguments::Run;
use super::{Outcome, print};
use crate::error::{Error, Result};
use crate::report::Stop;
use crate::report::compare::StoredRun;
use crate::run::Filter;
use crate::run::deqp::{self, Options};
use crate::{Status, files};

/// deqp-runner keeps the baseline and reads the statuses, so the exit status is 0 for any of them.
pub(super) fn run(mut flags: Run, options: &Options) -> Result<Outcome> {
    if flags.session.update_baseline {
        return Err(Error::new(
            "--update-baseline needs a run of its own, without --deqp-* options",
        ));
    }
    settle_paths(&mut flags, options);
    let filter = Filter(flags.filter.filter.clone());
    let wanted = |name: &str| options.wants(name) && filter.matches(name);
    if options.only_list || flags.list {
        let lines = flags.names(&wanted)?.into_iter().map(|name| format!("TEST: {name}\n"));
        return print(&lines.collect::<String>()).map(|()| Outcome::Clean);
    }
    let baseline = flags.session.baseline()?;
    let earlier = flags.compare.as_deref().map(StoredRun::read).transpose()?;
    let (mut opened, mut cases) = flags.prepare(&wanted)?;
    cases.sort_by_key(|(case, _)| options.cases.place_of(&case.name));
    let information = options.information(&opened.device.profile, &opened.about);
    if cases.is_empty() && information.is_empty() {
        return Err(Error::new("the case list names no case; `gloracle run --list` names them"));
    }

    let release = format!("gloracle-{}", env!("CARGO_PKG_VERSION"));
    let mut log = format!("#sessionInfo releaseName {release}\n#beginSession\n");
    print(&format!("dEQP Core {release} starting..\n"))?;
    for (name, text) in &information {
        log += &deqp::log_entry(name, Status::Pass, text);
        print(&format!("{}\n  Pass (Pass)\n", deqp::start_line(name)))?;
    }
    // A case is announced when the one before it ends, as deqp-runner times it from there.
    let mut starts = cases.iter().map(|(case, _)| deqp::start_line(&case.name) + "\n");
    print(&starts.next().unwrap_or_default())?;
    let mut report = (!cases.is_empty())
        .then(|| {
            flags.play(&mut opened, (&cases, false), &baseline, &mut |result| {
                let text = format!("{}\n{}", result.note, result.printed);
                log += &deqp::log_entry(&result.name, result.status, text.trim_end());
                let stops = flags.fail_fast && result.fails_on(flags.session.fail_on);
                let next = starts.next().filter(|_| !stops).unwrap_or_default();
                print(&format!("{}\n{next}", deqp::status_line(result)))
            })
        })
        .transpose()?;
    options.log.iter().try_for_each(|path| files::write(path, &format!("{log}\n#endSession\n")))?;
    if let Some(report) = &mut report {
        flags.write_reports(&mut opened, report, earlier)?;
        if let Some(Stop::DriverGone(why)) = &report.stop {
            return Err(Error::new(format!("the run cannot go on: {why}")));
        }
    }
    print("\nDONE!\n").map(|()| Outcome::Clean)
}

/// deqp-runner starts each shard in the folder of the program, with the same flags.
fn settle_paths(flags: &mut Run, options: &Options) {
    let Run { session, vectors, compare, junit, html, out, .. } = flags;
    let folder = users_folder().unwrap_or_default();
    let mut profile = session.device.profile.take().map(PathBuf::from);
    let inputs = [
        &mut session.driver.egl.egl_library,
        &mut session.baseline,
        &mut profile,
        vectors,
        compare,
    ];
    for path in inputs.into_iter().flatten() {
        if folder.join(&path).exists() && (is_sharded() || !path.exists()) {
            *path = folder.join(&path);
        }
    }
    session.device.profile = profile.map(|path| path.to_string_lossy().into());
    let Some(list) = options.case_file.as_deref().filter(|_| is_sharded()) else { return };
    out.iter_mut().for_each(|path| *path = folder.join(&path));
    for path in [junit, html, &mut session.results, &mut session.json].into_iter().flatten() {
        *path = of_shard(&folder.join(&path), list);
    }
}

fn is_sharded() -> bool {
    std::env::var_os("DEQP_RUNNER_THREAD").is_some()
}

/// Where deqp-runner was started: its own folder, or where that cannot be seen, its shell's.
fn users_folder() -> Option<PathBuf> {
    #[cfg(unix)]
    let parents =
        std::fs::read_link(format!("/proc/{}/cwd", std::os::unix::process::parent_id())).ok();
    #[cfg(not(unix))]
    let parents = None;
    parents.or_else(|| std::env::var_os("PWD").map(PathBuf::from))
}

/// `junit.xml` becomes `junit.c3.r1.xml` for the list `c3.r1.caselist.txt`.
fn of_shard(path: &Path, list: &Path) -> PathBuf {
    let list = list.file_name().unwrap_or_default().to_string_lossy();
    let mut extension = std::ffi::OsString::from(list.trim_end_matches(".caselist.txt"));
    extension.extend(path.extension().into_iter().flat_map(|it| [".".as_ref(), it]));
    path.with_extension(extension)
}
