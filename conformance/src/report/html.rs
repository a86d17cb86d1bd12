//! A report as one HTML page that needs no script and no other file.

use std::collections::BTreeSet;
use std::fmt::{self, Write};

use super::sample_map::{Cell, SampleMap};
use super::text::count;
use super::{Finding, Report};
use crate::Status;
use crate::profile::TARGETS;

const STYLE: &str = include_str!("report.css");
const TARGET_TITLES: [&str; 3] = ["renderbuffer", "2D texture", "array texture"];

/// Text that stays text in HTML and XML.
pub(crate) fn escape(text: &str) -> String {
    html_escape::encode_quoted_attribute(text).into_owned()
}

impl Report {
    pub(crate) fn html(&self) -> String {
        let mut page = String::new();
        self.write_page(&mut page).expect("a string takes any write");
        page
    }

    fn write_page(&self, out: &mut String) -> fmt::Result {
        let driver = escape(&self.driver);
        let (class, verdict) = if self.passed() { ("good", "Passed") } else { ("bad", "Failed") };
        write!(
            out,
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <title>gloracle: {driver}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n\
             <h1>Multisample storage <span class=\"badge {class}\">{verdict}</span></h1>\n\
             <p>{driver}, judged by <b>{}</b></p>\n<ul class=\"totals\">\n",
            self.rulebook
        )?;
        for (status, number) in self.totals() {
            writeln!(out, "<li><b>{number}</b> {status}</li>")?;
        }
        writeln!(
            out,
            "</ul>\n<main>\n<section>\n<h2>{}</h2>",
            count(self.findings.len(), "finding")
        )?;
        let mut findings: Vec<_> = self.findings.iter().collect();
        findings.sort_by_key(|finding| !finding.is_new());
        for (index, finding) in findings.into_iter().enumerate() {
            write_finding(out, finding, index == 0)?;
        }
        for (index, name) in self.stale().enumerate() {
            let heading = if index == 0 { "<h2>Stale in the baseline</h2>\n" } else { "" };
            writeln!(out, "{heading}<p><code>{}</code></p>", escape(name))?;
        }
        writeln!(out, "</section>\n<section>")?;
        if let Some(map) = &self.sample_map {
            write_map(out, map)?;
        }
        writeln!(out, "</section>\n</main>\n</body>\n</html>")
    }
}

fn write_finding(out: &mut String, finding: &Finding, open: bool) -> fmt::Result {
    let (class, standing) = match finding.status() {
        _ if finding.unexpected == 0 => ("known", "in the baseline".into()),
        _ if finding.is_outdated() => ("warn", "documents differ".into()),
        Status::Warn => ("warn", "warning".into()),
        status => ("bad", status.to_string()),
    };
    let (open, name, cases) = (
        if open { " open" } else { "" },
        escape(&finding.name),
        count(finding.cases.len(), "case"),
    );
    writeln!(
        out,
        "<details{open}>\n<summary><code>{name}</code> <span class=\"badge {class}\">{standing}</span> {cases}</summary>\n<dl>"
    )?;
    for (label, value) in finding.block().0 {
        writeln!(out, "<dt>{label}</dt><dd>{}</dd>", escape(&value))?;
    }
    writeln!(out, "</dl>\n<pre>{}</pre>", escape(&finding.trace()))?;
    writeln!(
        out,
        "<details><summary>{cases}</summary><pre>{}</pre></details>\n</details>",
        escape(&finding.cases.join("\n"))
    )
}

fn write_map(out: &mut String, map: &SampleMap) -> fmt::Result {
    let tried: BTreeSet<_> = map.0.values().flat_map(|row| row.keys().copied()).collect();
    let columns = TARGETS.map(|target| {
        tried.iter().copied().filter(|column| column.0 == target).collect::<Vec<_>>()
    });
    writeln!(
        out,
        "<h2>Formats × sample counts</h2>\n<p>For each count asked for: <span class=\"badge good\">4</span> the count that \
         the image got, <span class=\"badge known\">–</span> rightly refused, <span class=\"badge bad\">✗</span> against a rule. \
         Formats that are always refused are left out.</p>\n<table>\n<thead>\n<tr><th rowspan=\"2\">format</th>"
    )?;
    for (title, columns) in
        TARGET_TITLES.iter().zip(&columns).filter(|(_, columns)| !columns.is_empty())
    {
        write!(out, "<th colspan=\"{}\">{title}</th>", columns.len())?;
    }
    write!(out, "</tr>\n<tr>")?;
    columns.iter().flatten().try_for_each(|(_, samples)| write!(out, "<th>{samples}</th>"))?;
    writeln!(out, "</tr>\n</thead>")?;
    for (format, row) in
        map.0.iter().filter(|(_, row)| row.values().any(|&cell| cell != Cell::Refused))
    {
        write!(out, "<tr><th>{format}</th>")?;
        for column in columns.iter().flatten() {
            match row.get(column) {
                Some(Cell::Accepted(Some(samples))) => {
                    write!(out, "<td class=\"good\">{samples}</td>")
                }
                Some(Cell::Accepted(None)) => write!(out, "<td class=\"good\">✓</td>"),
                Some(Cell::Refused) => write!(out, "<td class=\"known\">–</td>"),
                Some(Cell::Wrong) => write!(out, "<td class=\"bad\">✗</td>"),
                None => write!(out, "<td></td>"),
            }?;
        }
        writeln!(out, "</tr>")?;
    }
    writeln!(out, "</table>")
}
