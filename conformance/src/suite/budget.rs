//! How much memory a case may ask of a driver.

use std::path::Path;

use super::Skip;

/// The memory that one case's images may take unless `--memory-budget` says otherwise.
pub(crate) const DEFAULT_BUDGET: u64 = 64 << 20;
/// The same for the `large.*` cases, which have to cross 2^32 bytes.
const LARGE_BUDGET: u64 = (4 << 30) + DEFAULT_BUDGET;
/// The `large.*` cases are neighbours, so they fall into at most this many batches.
const MOST_SIDE_BY_SIDE: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Budget {
    pub(super) usual: u64,
    pub(super) large: u64,
    /// Why a case that needs more than `large` is skipped.
    pub(super) beyond_large: Skip,
}

impl Budget {
    /// The default for `jobs` workers on this machine. A driver may really take all that it is
    /// asked for, so large images are left out unless there is known to be room.
    pub(crate) fn of_machine(jobs: usize) -> Self {
        Self::within(free_memory(Path::new("/")).unwrap_or(0), jobs)
    }

    /// Leaves as much free as one worker may take.
    fn within(free: u64, jobs: usize) -> Self {
        let shares = jobs.clamp(1, MOST_SIDE_BY_SIDE) as u64 + 1;
        let large = (free / shares).min(LARGE_BUDGET);
        let beyond_large = if large < LARGE_BUDGET { Skip::NoRoom } else { Skip::OverBudget };
        Self { usual: DEFAULT_BUDGET, large, beyond_large }
    }
}

/// A budget that the user gave holds for every case.
impl From<u64> for Budget {
    fn from(bytes: u64) -> Self {
        Self { usual: bytes, large: bytes, beyond_large: Skip::OverBudget }
    }
}

/// What Linux has available, or less if a control group around this process allows less.
fn free_memory(root: &Path) -> Option<u64> {
    let read = |path: &Path| std::fs::read_to_string(root.join(path)).ok();
    let number = |path: &Path| read(path)?.trim().parse::<u64>().ok();
    let field = |path: &Path, name: &str| {
        let text = read(path)?;
        let rest = text.lines().find_map(|line| line.strip_prefix(name))?;
        rest.split_whitespace().next()?.parse::<u64>().ok()
    };
    let mut free = field(Path::new("proc/meminfo"), "MemAvailable:")?.saturating_mul(1024);
    for line in read(Path::new("proc/self/cgroup")).unwrap_or_default().lines() {
        let (mount, limit, used, cache, group) = match line.splitn(3, ':').collect::<Vec<_>>()[..] {
            [_, "", group] => ("", "memory.max", "memory.current", "inactive_file ", group),
            [_, "memory", group] => (
                "memory",
                "memory.limit_in_bytes",
                "memory.usage_in_bytes",
                "total_inactive_file ",
                group,
            ),
            _ => continue,
        };
        for group in Path::new(group.trim_start_matches('/')).ancestors() {
            let folder = Path::new("sys/fs/cgroup").join(mount).join(group);
            if let Some(limit) = number(&folder.join(limit)) {
                let cache = field(&folder.join("memory.stat"), cache).unwrap_or(0);
                let used = number(&folder.join(used)).unwrap_or(0).saturating_sub(cache);
                free = free.min(limit.saturating_sub(used));
            }
        }
    }
    Some(free)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn large_images_leave_the_machine_room() {
        let large = |gibibytes: u64, jobs| Budget::within(gibibytes << 30, jobs).large;
        assert_eq!([large(0, 1), large(6, 0), large(6, 2)], [0, 3 << 30, 2 << 30]);
        assert_eq!([large(8, 64), large(64, 64)], [2 << 30, LARGE_BUDGET]);
    }

    #[test]
    fn the_tightest_control_group_bounds_the_free_memory() {
        let root = tempfile::tempdir().unwrap();
        let with = |path: &str, text: &str| {
            let path = root.path().join(path);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
            free_memory(root.path())
        };
        assert_eq!(with("proc/self/cgroup", "0::/ci/job\n4:memory:/old\n"), None);
        assert_eq!(with("proc/meminfo", "MemTotal: 9 kB\nMemAvailable:  8 kB\n"), Some(8192));
        assert_eq!(with("sys/fs/cgroup/ci/job/memory.max", "max\n"), Some(8192));
        assert_eq!(with("sys/fs/cgroup/ci/memory.max", "5000\n"), Some(5000));
        assert_eq!(with("sys/fs/cgroup/ci/memory.current", "3000\n"), Some(2000));
        assert_eq!(with("sys/fs/cgroup/ci/memory.stat", "inactive_file 500\n"), Some(2500));
        assert_eq!(with("sys/fs/cgroup/memory/memory.limit_in_bytes", "700\n"), Some(700));
    }
}
