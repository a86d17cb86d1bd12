//! What a driver did for each format and sample count.

use std::collections::BTreeMap;

use gloracle_model::{Command, Reply, Storage};
use gloracle_spec::{Format, gl};

use crate::Status;
use crate::script::Recording;

/// The counts that get a column.
const COUNTS: std::ops::RangeInclusive<i32> = 1..=17;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Cell {
    Refused,
    /// With the count that the image got, if it was read.
    Accepted(Option<i32>),
    Wrong,
}

/// By format, and then by target and the count asked for.
#[derive(Clone, Debug, Default)]
pub(crate) struct SampleMap(pub(super) BTreeMap<Format, BTreeMap<(u32, i32), Cell>>);

/// One cell of the map, as one case found it.
pub(crate) struct Tried(Format, (u32, i32), Cell);

impl SampleMap {
    pub(crate) fn add(&mut self, Tried(format, column, cell): Tried) {
        let known = self.0.entry(format).or_default().entry(column).or_insert(cell);
        *known = cell.max(*known);
    }
}

impl Tried {
    /// Takes the last storage call of one of the cases that vary the format.
    pub(crate) fn of(case: &str, recording: &Recording, status: Status) -> Option<Self> {
        let calls = case.starts_with("format.").then_some(&recording.calls)?;
        let last = calls
            .iter()
            .enumerate()
            .rev()
            .find_map(|(index, (call, _))| Some((index, Storage::of(call)?)));
        let (index, storage) =
            last.filter(|(_, it)| !it.is_proxy() && COUNTS.contains(&it.samples))?;
        let format = Format::of(storage.format)?;
        let got =
            calls[index..].iter().find_map(|(call, reply)| match (call.words().last(), reply) {
                (Some(&(gl::TEXTURE_SAMPLES | gl::RENDERBUFFER_SAMPLES)), &Reply::Int(samples)) => {
                    Some(samples)
                }
                _ => None,
            });
        let cell = match calls.get(index + 1) {
            _ if status.is_failure() => Cell::Wrong,
            Some((Command::GetError, Reply::Int(0))) => Cell::Accepted(got),
            _ => Cell::Refused,
        };
        Some(Self(format, (storage.target(), storage.samples), cell))
    }
}
