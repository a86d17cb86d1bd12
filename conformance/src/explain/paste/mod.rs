//! What people paste: lines of source in any binding, lines of any log, and codes, in any mixture.

mod branches;
mod calls;
mod expression;
mod hints;
mod log;
mod names;
mod python;
mod reader;
mod scope;
mod source;
mod tokens;

use gloracle_model::{Function, ObjectKind, Outside, Parameter, Reply};
use gloracle_spec::{Extension, Rulebook};

pub(crate) use branches::{Conditions, Guard};
pub(crate) use names::{gives_storage, texture_target};

use crate::advice::Complaint;

/// Everything that was read from one text.
#[derive(Default)]
pub(crate) struct Paste {
    pub(crate) items: Vec<Item>,
    pub(crate) variables: Vec<Variable>,
    pub(crate) conditions: Conditions,
    /// The objects that it uses but does not make.
    pub(crate) objects: Vec<Object>,
    /// The rulebook that the text itself points to, and by what.
    pub(crate) hint: Option<(Rulebook, &'static str)>,
    /// Whether that hint is the context's own version.
    pub(crate) states_version: bool,
    /// The extensions that it enables, or whose functions it calls.
    pub(crate) extensions: Vec<Extension>,
    /// What had to be guessed or left out.
    pub(crate) notes: Vec<String>,
}

pub(crate) struct Item {
    pub(crate) line: u32,
    pub(crate) question: Question,
}

pub(crate) enum Question {
    Call(Asked),
    /// A number or an enum alone.
    Value(u32),
    /// A line of a log that names no call of the model.
    Complaint(Complaint),
    /// A call outside the model, and what it may change.
    Outside {
        name: &'static str,
        changes: Vec<Outside>,
    },
    Unreadable(crate::Error, Vec<Outside>),
}

/// A call of which some arguments may be unknown.
#[derive(Clone)]
pub(crate) struct Asked {
    pub(crate) function: Function,

    /// One for each word of the command.
    pub(crate) arguments: Vec<Argument>,
    /// The call as it was understood.
    pub(crate) text: String,
    /// The names that it makes, or the limit that it was seen to give.
    pub(crate) reply: Reply,
    pub(crate) guard: Guard,
    /// What the text says came of it.
    pub(crate) complaint: Option<Complaint>,
    pub(crate) origin: Origin,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    /// It follows the calls before it.
    Source,
    /// Nothing is known of the calls before it.
    Log,
    /// A check of a framebuffer that the text builds and never checks.
    Implied,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Argument {
    Known(u32),
    /// By its place in [`Paste::variables`].
    Unknown(usize),
    /// The arms of a conditional expression.
    Choice(Vec<(Guard, Argument)>),
}

/// A variable, an expression, or an argument that a log leaves out.
pub(crate) struct Variable {
    pub(crate) text: String,
    /// Where it is first used.
    pub(crate) function: Function,
    pub(crate) parameter: Parameter,
    /// Whether the text has it at all.
    pub(crate) is_written: bool,
}

pub(crate) struct Object {
    pub(crate) kind: ObjectKind,
    pub(crate) name: u32,
    pub(crate) target: u32,
    /// Whether the text gives it storage. If not, it may hold anything.
    pub(crate) is_filled: bool,
}

impl Paste {
    pub(crate) fn calls(&self) -> impl Iterator<Item = (usize, &Asked)> {
        self.items.iter().enumerate().filter_map(|(index, item)| match &item.question {
            Question::Call(asked) => Some((index, asked)),
            _ => None,
        })
    }

    fn note(&mut self, note: String) {
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }
}

impl Argument {
    /// The arm that counts when just the conditions in `falses` are false.
    pub(crate) fn arm(&self, falses: u32) -> &Self {
        match self {
            Self::Choice(arms) => {
                arms.iter().find(|arm| arm.0.holds(falses)).map_or(&Self::Known(0), |arm| &arm.1)
            }
            plain => plain,
        }
    }
}
