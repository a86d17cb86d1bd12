//! Starting a browser with a profile of its own, and ending it.

use std::ffi::OsStr;
use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use tempfile::TempDir;

use crate::error::{At, Error, Result, shortened};

const CHROMIUM_PROGRAMS: [&str; 8] = [
    "chromium",
    "chromium-browser",
    "google-chrome",
    "google-chrome-stable",
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
    r"C:\Program Files (x86)\Microsoft\Edge\Application\msedge.exe",
];

const FIREFOX_PROGRAMS: [&str; 4] = [
    "firefox",
    "firefox-esr",
    "/Applications/Firefox.app/Contents/MacOS/firefox",
    r"C:\Program Files\Mozilla Firefox\firefox.exe",
];

const CHROMIUM_FLAGS: [&str; 15] = [
    "--no-first-run",
    "--no-default-browser-check",
    "--password-store=basic",
    "--use-mock-keychain",
    // It talks to nothing but the server.
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--disable-breakpad",
    "--no-proxy-server",
    // It keeps its speed behind other windows, and its WebGL after a crash.
    "--disable-renderer-backgrounding",
    "--disable-backgrounding-occluded-windows",
    "--disable-hang-monitor",
    "--disable-domain-blocking-for-3d-apis",
    "--disable-gpu-process-crash-limit",
];

const FIREFOX_PREFERENCES: [(&str, &str); 19] = [
    ("browser.shell.checkDefaultBrowser", "false"),
    ("browser.aboutwelcome.enabled", "false"),
    ("browser.preonboarding.enabled", "false"),
    ("browser.startup.homepage_override.mstone", "\"ignore\""),
    ("browser.newtabpage.enabled", "false"),
    ("datareporting.policy.dataSubmissionEnabled", "false"),
    // It talks to nothing but the server.
    ("network.dns.disabled", "true"),
    ("network.trr.mode", "5"),
    ("network.proxy.type", "0"),
    ("network.captive-portal-service.enabled", "false"),
    ("network.connectivity-service.enabled", "false"),
    ("app.update.auto", "false"),
    ("app.normandy.enabled", "false"),
    ("extensions.update.enabled", "false"),
    ("datareporting.healthreport.uploadEnabled", "false"),
    // It names the real GPU, and does not stop or slow a busy page.
    ("webgl.sanitize-unmasked-renderer", "false"),
    ("webgl.max-warnings-per-context", "0"),
    ("dom.max_script_run_time", "0"),
    ("dom.ipc.processPrelaunch.enabled", "false"),
];

/// Ends a process group and removes a folder once its input ends, as that does however we end.
const GUARD: &str = r#"read -r _
kill -TERM "-$1"
for _ in 1 2 3 4 5; do kill -0 "-$1" || break; sleep 0.1; done
kill -KILL "-$1"
rm -rf "$2" || { sleep 1; rm -rf "$2"; }"#;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Family {
    Chromium,
    Firefox,
}

/// What this machine has, which decides the flags that a browser needs.
#[derive(Clone, Copy)]
struct Machine {
    gpu: bool,
    display: bool,
    root: bool,
}

pub(super) struct Launcher {
    program: PathBuf,
    family: Family,
    machine: Machine,
}

/// A browser that ends, and whose profile is removed, when this is dropped.
pub(super) struct Running {
    browser: Child,
    guard: Option<Child>,
    folder: TempDir,
}

impl Machine {
    fn this() -> Self {
        let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
        let nodes = ["/dev/dri", "/dev/nvidiactl", "/dev/dxg", "/dev/mali0", "/dev/kgsl-3d0"];
        let linux = cfg!(target_os = "linux");
        Self {
            gpu: !linux || nodes.iter().any(|node| Path::new(node).exists()),
            display: !linux || is_set("DISPLAY") || is_set("WAYLAND_DISPLAY"),
            root: is_root(),
        }
    }
}

#[cfg(unix)]
fn is_root() -> bool {
    use std::os::unix::fs::MetadataExt;
    tempfile::tempfile().and_then(|own| own.metadata()).is_ok_and(|own| own.uid() == 0)
}

#[cfg(not(unix))]
fn is_root() -> bool {
    false
}

fn find_program(name: impl AsRef<Path>) -> Option<PathBuf> {
    let name = name.as_ref();
    if name.components().count() > 1 {
        return name.is_file().then(|| name.into());
    }
    let folders = std::env::var_os("PATH")?;
    std::env::split_paths(&folders).map(|folder| folder.join(name)).find(|path| path.is_file())
}

impl Launcher {
    /// `wanted` is `chromium`, `firefox` or a program.
    pub(super) fn find(wanted: &OsStr) -> Result<Self> {
        let shown = shortened(&wanted.to_string_lossy());
        let program = match shown.to_ascii_lowercase().as_str() {
            "chromium" | "chrome" => CHROMIUM_PROGRAMS.iter().find_map(find_program),
            "firefox" => FIREFOX_PROGRAMS.iter().find_map(find_program),
            _ => find_program(wanted),
        };
        let program = program.ok_or_else(|| {
            Error::new(format!(
                "no driver: `{shown}` is not installed; --browser takes chromium, firefox or the \
                 path of either, and without it you open the page in any browser yourself"
            ))
        })?;
        let name = program.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        if name.contains("safari") {
            let advice = "leave --browser out, and open the address that is printed";
            return Err(Error::new(format!("Safari cannot be started with a profile; {advice}")));
        }
        let is_firefox = ["firefox", "librewolf", "waterfox"].iter().any(|it| name.contains(it));
        let family = if is_firefox { Family::Firefox } else { Family::Chromium };
        Ok(Self { program, family, machine: Machine::this() })
    }

    pub(super) fn name(&self) -> String {
        shortened(&self.program.to_string_lossy())
    }

    /// The flags that only this machine needs, each with the reason for it.
    fn concessions(&self) -> Vec<(&'static str, &'static [&'static str])> {
        let Machine { gpu, display, root } = self.machine;
        let chromium = self.family == Family::Chromium;
        let all: [(bool, _, &[_]); 5] = [
            (chromium && !display && gpu, "there is no display", &["--headless", "--enable-gpu"]),
            (chromium && !display && !gpu, "there is no display", &["--headless"]),
            (chromium && root, "it runs as root", &["--no-sandbox"]),
            (
                chromium && !gpu,
                "there is no GPU",
                &["--use-angle=swiftshader", "--enable-unsafe-swiftshader"],
            ),
            (!chromium && !gpu, "there is no GPU", &["webgl.force-enabled"]),
        ];
        all.into_iter().filter(|it| it.0).map(|(_, reason, flags)| (reason, flags)).collect()
    }

    /// Firefox has no WebGL without a display.
    fn needs_xvfb(&self) -> bool {
        self.family == Family::Firefox && !self.machine.display
    }

    /// What a user should know of how it is started.
    pub(super) fn notes(&self) -> Vec<String> {
        let with = |(reason, flags): (_, &[&str])| format!("with {}, as {reason}", flags.join(" "));
        let xvfb = self.needs_xvfb().then(|| "under Xvfb, as there is no display".into());
        xvfb.into_iter().chain(self.concessions().into_iter().map(with)).collect()
    }

    fn command(&self, profile: &Path, host: &str) -> Result<Command> {
        let concessions = self.concessions().into_iter().flat_map(|(_, flags)| flags);
        let mut command = Command::new(&self.program);
        if self.family == Family::Chromium {
            let mut folder = std::ffi::OsString::from("--user-data-dir=");
            folder.push(profile);
            let no_lookups = format!("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE {host}");
            command.args(CHROMIUM_FLAGS).args(concessions).arg(no_lookups).arg(folder);
            return Ok(command);
        }
        let preferences =
            FIREFOX_PREFERENCES.into_iter().chain(concessions.map(|&it| (it, "true")));
        let lines = preferences.map(|(name, value)| format!("user_pref(\"{name}\", {value});\n"));
        crate::files::write(&profile.join("user.js"), &lines.collect::<String>())?;
        if self.needs_xvfb() {
            let missing = "no driver: Firefox needs a display for WebGL; set DISPLAY, or install \
                           xvfb-run (Debian: xvfb and xauth)";
            command = Command::new(find_program("xvfb-run").ok_or_else(|| Error::new(missing))?);
            command.arg("--auto-servernum").arg(&self.program);
        }
        command
            .args(["--no-remote", "--profile"])
            .arg(profile)
            .env("MOZ_CRASHREPORTER_DISABLE", "1");
        Ok(command)
    }

    pub(super) fn start(&self, host: &str, url: &str) -> Result<Running> {
        let place = format!("no driver: cannot start {}", self.name());
        let folder = tempfile::Builder::new().prefix("gloracle-").tempdir().at(&place)?;
        let profile = folder.path().join("profile");
        std::fs::create_dir(&profile).at(&place)?;
        let log = File::create(folder.path().join("log")).at(&place)?;
        let mut command = self.command(&profile, host)?;
        command.arg(url).env("TMPDIR", folder.path());
        command.stdin(Stdio::null()).stdout(log.try_clone().at(&place)?).stderr(log);
        let browser = apart(&mut command).spawn().at(&place)?;
        let mut guard = Command::new("/bin/sh");
        guard.args(["-c", GUARD, "guard", &browser.id().to_string()]).arg(folder.path());
        guard.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
        Ok(Running { browser, guard: apart(&mut guard).spawn().ok(), folder })
    }
}

/// Gives it a process group of its own, which holds all that it starts.
fn apart(command: &mut Command) -> &mut Command {
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(command, 0);
    command
}

impl Running {
    /// How it ended, if it has.
    pub(super) fn exit_status(&mut self) -> Option<std::process::ExitStatus> {
        self.browser.try_wait().ok().flatten()
    }

    /// The last lines that it printed, each on a new line.
    pub(super) fn last_words(&self) -> String {
        let mut end = Vec::new();
        if let Ok(mut log) = File::open(self.folder.path().join("log")) {
            let _ = log.seek(SeekFrom::End(-2000));
            let _ = log.take(2000).read_to_end(&mut end);
        }
        let end = String::from_utf8_lossy(&end);
        let lines: Vec<_> = end.lines().filter(|line| !line.trim().is_empty()).collect();
        let last = &lines[lines.len().saturating_sub(3)..];
        last.iter().map(|line| format!("\n  {}", shortened(line))).collect()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        // Waiting closes the guard's input.
        if let Some(guard) = &mut self.guard {
            let _ = guard.wait();
        }
        let _ = self.browser.kill();
        let _ = self.browser.wait();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_user_s_own_machine_keeps_its_gpu_and_the_sandbox() {
        let notes = |family, gpu, display, root| {
            let machine = Machine { gpu, display, root };
            Launcher { program: PathBuf::new(), family, machine }.notes().join("; ")
        };
        assert_eq!(notes(Family::Chromium, true, true, false), "");
        assert_eq!(notes(Family::Firefox, true, true, true), "");
        assert_eq!(
            notes(Family::Chromium, true, true, true),
            "with --no-sandbox, as it runs as root"
        );
        let server = notes(Family::Chromium, true, false, false);
        assert_eq!(server, "with --headless --enable-gpu, as there is no display");
        let software = notes(Family::Chromium, false, true, false);
        assert!(software.contains("swiftshader") && !software.contains("sandbox"));
    }
}
