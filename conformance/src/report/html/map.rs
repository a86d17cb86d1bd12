//! The table of formats and sample counts.

use std::collections::BTreeSet;
use std::fmt::{self, Write};

use crate::profile::TARGETS;
use crate::report::sample_map::{Cell, SampleMap};

const TARGET_TITLES: [&str; 3] = ["renderbuffer", "2D texture", "array texture"];

pub(super) fn write_map(out: &mut String, map: &SampleMap) -> fmt::Result {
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
