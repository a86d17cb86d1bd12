//! Two runs side by side.

use std::fmt::{self, Write};

use super::{badge, escape, page, write_facts};
use crate::report::compare::{Change, Compared, Comparison};
use crate::report::text::count;

impl Comparison {
    pub(crate) fn html(&self) -> String {
        page(&format!("{} against {}", self.after, self.before), |out| {
            writeln!(out, "<h1>Multisample storage: two runs compared</h1>")?;
            let new = self.findings.iter().find(|it| it.change == Change::New);
            if let Some(Compared { finding, .. }) = new {
                let (title, harm) = (escape(finding.title()), badge(finding.harm()));
                writeln!(
                    out,
                    "<p class=\"notice worst\">Worst that is new: <b>{title}</b> {harm}</p>"
                )?;
            }
            self.write_html(out)
        })
    }

    pub(super) fn write_html(&self, out: &mut String) -> fmt::Result {
        write_facts(out, [("before", self.before.clone()), ("after", self.after.clone())])?;
        writeln!(out, "<div class=\"columns\">")?;
        for (change, findings) in self.by_change() {
            let class = match change {
                Change::New if !findings.is_empty() => "bad",
                Change::Spread => "warn",
                Change::Fixed if !findings.is_empty() => "good",
                _ => "known",
            };
            let number = count(findings.len(), "finding");
            writeln!(
                out,
                "<div>\n<h2><span class=\"badge {class}\">{change}</span> {number}</h2>"
            )?;
            findings.into_iter().try_for_each(|it| write_compared(out, it))?;
            writeln!(out, "</div>")?;
        }
        writeln!(out, "</div>")
    }
}

fn write_compared(out: &mut String, compared: &Compared) -> fmt::Result {
    let finding = &compared.finding;
    writeln!(
        out,
        "<details class=\"finding {}-edge\">\n<summary><b>{}</b><br>{} <code>{}</code> · {}</summary>",
        finding.harm().word(),
        escape(finding.title()),
        badge(finding.harm()),
        escape(&finding.name),
        compared.extent()
    )?;
    write_facts(out, finding.facts())?;
    writeln!(out, "</details>")
}
