//! What a worker and its parent say to each other.

use std::ffi::OsString;
use std::io::{self, BufRead, Read, Write};

use gloracle_model::{Command, Function, Reply};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::driver::{About, Catalogue, Offer, Opening};
use crate::run::executor::Ending;
use crate::script::Step;

/// A worker's first words. Before them, a test harness or a preloaded library may have printed.
pub(super) const HELLO: &[u8; 8] = b"\xF7glorcl\n";

/// One of an EGL library's devices.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Request {
    pub(crate) library: Option<OsString>,
    pub(crate) device: usize,
    /// The name of a rulebook.
    pub(crate) context: Option<String>,
}

#[derive(Serialize, Deserialize)]
pub(super) enum Order {
    Catalogue(Option<OsString>),
    Offer(Request),
    /// With no request, the worker opens the one driver that it has.
    Open(Option<Request>),
    Profile {
        with_lists: bool,
    },
    /// `steps` holds for each call its function, and its words and declared names, each with a count.
    Play {
        steps: Vec<u32>,
        renew: bool,
        stepwise: bool,
    },
}

#[derive(Serialize, Deserialize)]
pub(super) enum Answer {
    Catalogue(Catalogue),
    Offer(Offer),
    Opened(Opening),
    /// The profile as JSON, whose optional fields this encoding cannot skip.
    Profile(String, About),
    /// The script has the new context that it asked for.
    Renewed,
    /// One call's reply, in a stepwise run.
    Reply(WireReply),
    Done(Vec<WireReply>, Ending),
    Failed(String),
}

#[derive(Serialize, Deserialize)]
pub(super) enum WireReply {
    None,
    Int(i32),
    Ints(Vec<i32>),
    Position([f32; 2]),
    Float(f32),
    Samples(Vec<u32>),
    Text(String),
    Untouched,
    Unavailable,
}

/// The same variants, from one of the two enums to the other.
macro_rules! convert {
    ($from:ident => $to:ident) => {
        impl From<$from> for $to {
            fn from(reply: $from) -> Self {
                match reply {
                    $from::Int(value) => Self::Int(value),
                    $from::Ints(values) => Self::Ints(values),
                    $from::Position(position) => Self::Position(position),
                    $from::Float(value) => Self::Float(value),
                    $from::Samples(words) => Self::Samples(words),
                    $from::Text(text) => Self::Text(text),
                    $from::Untouched => Self::Untouched,
                    $from::Unavailable => Self::Unavailable,
                    _ => Self::None,
                }
            }
        }
    };
}

convert!(Reply => WireReply);
convert!(WireReply => Reply);

pub(super) fn pack(steps: &[Step]) -> Vec<u32> {
    let mut packed = Vec::with_capacity(steps.len() * 6);
    for step in steps {
        packed.push(step.command.function() as u32);
        for list in [&step.command.words()[..], &step.declares] {
            packed.push(list.len() as u32);
            packed.extend_from_slice(list);
        }
    }
    packed
}

pub(super) fn unpack(mut packed: &[u32]) -> Option<Vec<Step>> {
    let mut steps = Vec::new();
    while let Some(&function) = packed.split_off_first() {
        let mut list =
            || packed.split_off_first().and_then(|&length| packed.split_off(..length as usize));
        let command = Command::from_words(*Function::ALL.get(function as usize)?, list()?)?;
        steps.push(Step { command, declares: list()?.to_vec() });
    }
    Some(steps)
}

pub(super) fn send(out: &mut impl Write, message: &impl Serialize) -> io::Result<()> {
    let mut frame = postcard::to_extend(message, vec![0; 4]).map_err(io::Error::other)?;
    let length = frame.len() as u32 - 4;
    frame[..4].copy_from_slice(&length.to_le_bytes());
    out.write_all(&frame)
}

pub(super) fn receive<T: DeserializeOwned>(input: &mut impl Read) -> Option<T> {
    let mut length = [0; 4];
    input.read_exact(&mut length).ok()?;
    let mut body = Vec::new();
    input.take(u32::from_le_bytes(length).into()).read_to_end(&mut body).ok()?;
    postcard::from_bytes(&body).ok()
}

/// Whether the worker said hello.
pub(super) fn skip_to_hello(input: &mut impl BufRead) -> bool {
    let mut line = Vec::new();
    while !line.ends_with(HELLO) {
        line.clear();
        if !input.read_until(b'\n', &mut line).is_ok_and(|read| read > 0) {
            return false;
        }
    }
    true
}
