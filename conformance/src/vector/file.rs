//! The vector format.

use std::collections::BTreeMap;

use gloracle_model::ObjectKind;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::samples::SampleSets;
use crate::driver::plain::{Op, Program};
use crate::profile::ProfileFile;

/// A file whose cases need nothing of version 2 is written as version 1, for the runners of that.
pub(super) const FORMAT_VERSION: u32 = 2;
pub(super) const FLOAT_LABEL: &str = "float:";

/// Conformance vectors for OpenGL multisample image storage, made for one device.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct VectorFile {
    /// The version of this format.
    pub(super) vectors_version: u32,
    /// The rulebook that the allowed results come from.
    pub(super) rules: String,
    /// The device that the vectors hold for. A runner refuses one that differs in anything given.
    pub(super) device: ProfileFile,
    /// The value of each enum that the cases name, and of each limit.
    pub(super) enums: BTreeMap<String, u32>,
    /// The cases, which do not depend on each other.
    pub(super) cases: Vec<VectorCase>,
    /// The probes of the cases, as plain calls.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) programs: Vec<Program>,
    /// By its key, the steps that make each thing that the programs keep.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) kept: BTreeMap<String, Vec<Op>>,
    /// What the probes may read.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) sample_sets: Vec<SampleSets>,
}

/// Calls to make in order. The case ends early, with a warning, when `glGetError` returns
/// `GL_OUT_OF_MEMORY`, and is skipped from where `probeWriteSamples` returns 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct VectorCase {
    /// Dotted, and the same for every device.
    pub(super) name: String,
    /// Whether it needs a context that was never used. Otherwise one will do in which every object
    /// was deleted, texture unit 0 is active and no error is pending.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) fresh_context: bool,
    /// The part of the device that the case audits, and so does not take on trust.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) audits: Audit,
    /// The calls.
    pub(super) steps: Vec<VectorStep>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub(super) enum Audit {
    #[default]
    Nothing,
    SampleCounts,
    Limits,
}

/// One call, and what it may reply. With none of the sets given, any reply will do.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct VectorStep {
    /// A GL function, or a probe.
    pub(super) call: String,
    /// The inputs. A `glDelete*` call has its count and then its names.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) args: Vec<Word>,
    /// What later steps call the names that this `glGen*` or `glCreate*` call gives.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) declares: Vec<Word>,
    /// The integer that the call returns or writes is one of these.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) one_of: Vec<Word>,
    /// The call writes exactly these integers.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) list: Option<Vec<i32>>,
    /// Both floats that the call writes are from 0 to 1.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) within_pixel: bool,
    /// For a probe, its place in `programs`. The case is skipped if it gives up.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) program: Option<usize>,
    /// The place in `sample_sets` of what the probe may read.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) samples: Option<usize>,
    /// The case is skipped from here if the reply is allowed and is not this.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) assumes: Option<Word>,
    /// This `glGetError` or the one before it returns one of these.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) first_error: Vec<Word>,
    /// The IDs of the rules that the call breaks or may break.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) breaks: Vec<String>,
    /// The IDs of the other rules behind what is allowed.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) rules: Vec<String>,
}

/// An integer, or several.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(
    untagged,
    expecting = "expected an integer, an enum, a name such as \"texture:1\", or a range [min, max]"
)]
pub(super) enum Word {
    /// Itself.
    Number(i64),
    /// A key of `enums`; or an object such as `texture:1`, which stands for the name that the driver
    /// gave where it was declared, and for the number itself if it never was.
    Text(String),
    /// Every integer from the first to the second.
    Range(Vec<i32>),
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

pub(super) fn object_label(kind: ObjectKind) -> String {
    format!("{kind:?}").to_ascii_lowercase()
}
