//! Reports as one HTML page that needs no script and no other file.

mod comparison;
mod map;

use std::fmt::{self, Write};

use super::text::count;
use super::{Finding, Harm, Report};

const STYLE: &str = include_str!("report.css");

/// Text that stays text in HTML and XML.
pub(crate) fn escape(text: &str) -> String {
    html_escape::encode_quoted_attribute(text).into_owned()
}

fn page(title: &str, write_body: impl FnOnce(&mut String) -> fmt::Result) -> String {
    let mut page = format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>gloracle: {}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n",
        escape(title)
    );
    write_body(&mut page).expect("a string takes any write");
    page + "</body>\n</html>\n"
}

fn badge(harm: Harm) -> String {
    format!("<span class=\"badge {}\">{harm}</span>", harm.word())
}

impl Report {
    pub(crate) fn html(&self) -> String {
        page(&self.driver, |out| {
            self.write_head(out)?;
            self.compared.iter().try_for_each(|it| it.write_html(out))?;
            writeln!(out, "<main>\n<section>")?;
            self.write_classes(out)?;
            writeln!(out, "</section>")?;
            if !self.sample_map.0.is_empty() {
                writeln!(out, "<section>")?;
                map::write_map(out, &self.sample_map)?;
                writeln!(out, "</section>")?;
            }
            writeln!(out, "</main>")
        })
    }

    fn write_head(&self, out: &mut String) -> fmt::Result {
        let (class, verdict) = match self.no_verdict() {
            Some(_) => ("warn", "No verdict"),
            None if self.passed() => ("good", "Passed"),
            None => ("bad", "Failed"),
        };
        let device =
            self.device.as_ref().map(|it| format!("<br><small>Device {}</small>", escape(it)));
        writeln!(
            out,
            "<h1>Multisample storage <span class=\"badge {class}\">{verdict}</span></h1>\n\
             <p>{}, judged by <b>{}</b>{}</p>",
            escape(&self.driver),
            self.rulebook,
            device.unwrap_or_default()
        )?;
        for notice in self.no_verdict().iter().chain(&self.caution) {
            writeln!(out, "<p class=\"notice warn\">Note: {}</p>", escape(notice))?;
        }
        if let Some(worst) = self.ranked().into_iter().find(|it| it.is_new()) {
            writeln!(
                out,
                "<p class=\"notice worst\">Fix first: <b>{}</b> {}</p>",
                escape(&worst.title()),
                badge(worst.harm())
            )?;
        }
        writeln!(out, "<ul class=\"totals\">")?;
        for (status, number) in self.totals() {
            writeln!(out, "<li><b>{number}</b> {status}</li>")?;
        }
        writeln!(out, "</ul>")
    }

    fn write_classes(&self, out: &mut String) -> fmt::Result {
        let (new, known): (Vec<_>, Vec<_>) =
            self.ranked().into_iter().partition(|it| it.unexpected > 0);
        if new.is_empty() {
            let but = if known.is_empty() { "" } else { " outside the baseline" };
            writeln!(out, "<h2>No findings{but}</h2>")?;
        }
        for class in new.chunk_by(|a, b| a.harm() == b.harm()) {
            writeln!(out, "<h2>{} {}</h2>", badge(class[0].harm()), count(class.len(), "finding"))?;
            class.iter().try_for_each(|finding| write_finding(out, finding))?;
        }
        if !known.is_empty() {
            writeln!(
                out,
                "<h2>In the baseline: {}, worst first</h2>",
                count(known.len(), "finding")
            )?;
            known.iter().try_for_each(|finding| write_finding(out, finding))?;
        }
        let stale = self.stale();
        if !stale.is_empty() {
            writeln!(out, "<h2>Stale in the baseline</h2>")?;
        }
        stale.iter().try_for_each(|it| {
            writeln!(out, "<p><code>{}</code> ({})</p>", escape(&it.name), escape(&it.why))
        })
    }
}

fn write_finding(out: &mut String, finding: &Finding) -> fmt::Result {
    let cases = count(finding.cases.len(), "case");
    let remark = match finding.unexpected {
        0 => format!(" {}", badge(finding.harm())),
        _ if finding.is_outdated() => " <span class=\"badge warn\">documents differ</span>".into(),
        new if new < finding.cases.len() => format!(", {new} of them outside the baseline"),
        _ => String::new(),
    };
    writeln!(
        out,
        "<details class=\"finding {}-edge\">\n<summary><b>{}</b><br><code>{}</code> · {cases}{remark}</summary>",
        finding.harm().word(),
        escape(&finding.title()),
        escape(&finding.name),
    )?;
    write_facts(out, finding.block().0)?;
    out.extend(finding.pictures.as_deref());
    if !finding.printed.is_empty() {
        writeln!(out, "<h3>The driver printed</h3>\n<pre>{}</pre>", escape(&finding.printed))?;
    }
    writeln!(out, "<h3>Calls</h3>\n<pre>{}</pre>", escape(&finding.short_trace()))?;
    writeln!(
        out,
        "<details><summary>{cases}</summary><pre>{}</pre></details>\n</details>",
        escape(&finding.cases.join("\n"))
    )
}

fn write_facts(
    out: &mut String,
    facts: impl IntoIterator<Item = (&'static str, String)>,
) -> fmt::Result {
    writeln!(out, "<dl>")?;
    for (label, value) in facts {
        writeln!(out, "<dt>{label}</dt><dd>{}</dd>", escape(&value))?;
    }
    writeln!(out, "</dl>")
}
