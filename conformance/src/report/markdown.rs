//! A finding as a bug report, in the Markdown that GitLab's and Chromium's trackers take.

use super::text::{self, count};
use super::{Finding, Reproducer};
use crate::script::Device;

/// A longer program is only named, to be attached.
const MOST_PROGRAM_BYTES: usize = 48 << 10;

impl Finding {
    pub(super) fn bug_report(
        &self,
        (device, which): (&Device, Option<&str>),
        reproducer: &dyn Reproducer,
        program: &str,
    ) -> String {
        let profile = &device.profile;
        let mut out = format!("# {}\n\n{}", escape(&self.title()), self.harm());
        out += &format!(". Found by gloracle {} as `{}`", env!("CARGO_PKG_VERSION"), self.name);
        if let Some(first) = self.cases.first() {
            out += &format!(", in {} such as `{first}`", count(self.cases.len(), "case"));
        }
        let mut system = format!(
            "GL_VENDOR:   {}\nGL_RENDERER: {}\nGL_VERSION:  {}\nSystem:      {} {}\n",
            profile.vendor,
            profile.renderer,
            profile.version,
            std::env::consts::OS,
            std::env::consts::ARCH
        );
        system.extend(which.map(|which| format!("Device:      {which}\n")));
        out += &format!(".\n\n## Device\n\n{}", fenced("", &system));
        out += &format!("\n## Calls\n\nIn a new context:\n\n{}", fenced("c", &self.short_trace()));
        out += "\n## Expected and observed\n\n";
        out.extend(self.call.map(|call| format!("At `{call}`:\n\n")));
        let (allowed, observed) = (escape(&self.allowed), escape(&self.observed));
        out += &format!("- Expected: {allowed}\n- Observed: {observed}\n");
        if !self.printed.is_empty() {
            out += &format!("\nThe driver printed:\n\n{}", fenced("", &self.printed));
        }
        out += &format!("\n## Specification\n\n{}\n", self.grounds(device));
        let file = format!("{}.{}", self.name, reproducer.extension());
        out += &format!("\n## Reproducer\n\n{}\n", reproducer.instructions(&file));
        if program.len() <= MOST_PROGRAM_BYTES {
            let program = fenced(reproducer.extension(), program);
            out += &format!("\n<details>\n<summary>{file}</summary>\n\n{program}\n</details>\n");
        }
        out
    }

    fn grounds(&self, device: &Device) -> String {
        let Some((rule, dialect)) = self.rule.zip(self.dialect) else {
            return format!(
                "Under {}, a call either does its work or sets an error and returns.",
                device.rulebook
            );
        };
        let source = text::source(rule, dialect).unwrap_or(device.rulebook.to_string());
        let mut grounds = format!("{source}, in gloracle's words (`{rule}`): {}", rule.text());
        let note = rule.reading(dialect).and_then(|reading| reading.note);
        grounds.extend(note.map(|note| format!("\n\n{note}")));
        if let Some(books) = self.allowed_by.as_deref().filter(|books| !books.is_empty()) {
            grounds += &format!("\n\nIt would be allowed by {}.", text::rulebook_ranges(books));
        }
        escape(&grounds)
    }
}

/// A block that nothing in `text` can end.
fn fenced(language: &str, text: &str) -> String {
    let longest = text.split(|letter| letter != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    format!("{fence}{language}\n{}\n{fence}\n", text.trim_end())
}

fn escape(text: &str) -> String {
    text.replace('*', "\\*").replace('<', "\\<").replace('[', "\\[")
}
