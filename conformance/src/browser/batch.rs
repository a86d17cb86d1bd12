//! A script and its clean-up as calls for the page, written before any is made.

use std::collections::{HashMap, HashSet};

use gloracle_model::{Command, ObjectKind, Reply, Returns};
use gloracle_spec::Dialect;

use super::javascript::{Code, Spelling, Writer};
use super::message::{MOST_BYTES, Order};
use crate::Driver;
use crate::driver::plain::Program;
use crate::error::Result;
use crate::script::Step;

/// The most words that one message holds, at eleven bytes each and with room for the rest.
const MOST_WORDS: usize = MOST_BYTES / 12;
/// What any other value counts as.
const WORDS_PER_VALUE: usize = 16;
/// The most objects that a page is asked to make in one call.
const MOST_NAMES: i32 = 1 << 14;
/// A campaign has no end of programs, so the page forgets them when it has this many.
const MOST_PROGRAMS: usize = 1 << 10;

/// One call that WebGL has.
pub(super) struct Call {
    pub(super) command: Command,
    /// Its place in the script; past the end for the clean-up.
    pub(super) step: usize,
    expression: String,
    /// The place of its program.
    probe: Option<usize>,
    /// How large its value is.
    words: usize,
}

/// What a page can do, and the programs that it has been given.
#[derive(Default)]
pub(super) struct Repertoire {
    pub(super) methods: HashSet<String>,
    /// Known once the profile is.
    pub(super) dialect: Option<Dialect>,
    places: HashMap<Program, Option<usize>>,
    definitions: Vec<String>,
    sent: HashSet<usize>,
}

impl Repertoire {
    fn has(&self, code: &Code) -> bool {
        code.methods.iter().all(|method| self.methods.contains(method))
    }

    /// `None` if the page cannot run it.
    fn place_of(&mut self, program: Program) -> Option<usize> {
        if let Some(&place) = self.places.get(&program) {
            return place;
        }
        let next = self.definitions.len();
        let code = Writer::definition(next, &program);
        let place = (self.has(&code) && program.output <= MOST_WORDS).then_some(next);
        self.definitions.extend(place.and(code.expressions.into_iter().next()));
        *self.places.entry(program).or_insert(place)
    }

    /// The page is a new one.
    pub(super) fn forget_sent(&mut self) {
        self.sent.clear();
    }

    /// The calls of a script, and those that clean up after it.
    pub(super) fn write(&mut self, steps: &[Step]) -> Result<Vec<Call>> {
        if self.places.len() > MOST_PROGRAMS {
            self.places.clear();
            self.definitions.clear();
            self.sent.clear();
        }
        let mut scribe = Scribe::new(self);
        crate::run::play(&mut scribe, steps, false, drop)?;
        Ok(scribe.calls)
    }

    /// The same for one command, with no clean-up.
    pub(super) fn write_one(&mut self, command: &Command) -> Vec<Call> {
        let mut scribe = Scribe::new(self);
        scribe.call(command);
        scribe.calls
    }

    /// An order for as many of the first calls as one answer has room for.
    pub(super) fn order(&mut self, calls: &[Call]) -> Order {
        let mut order = Order::default();
        let mut words = 0;
        for call in calls {
            words += call.words;
            if words > MOST_WORDS && !order.calls.is_empty() {
                break;
            }
            let unsent = call.probe.filter(|&place| self.sent.insert(place));
            order.definitions.extend(unsent.map(|place| self.definitions[place].clone()));
            order.calls.push(call.expression.clone());
        }
        order
    }
}

/// A driver that only writes its calls down. It chooses the names, as the page has none.
struct Scribe<'a> {
    repertoire: &'a mut Repertoire,
    writer: Writer,
    last_names: HashMap<ObjectKind, i32>,
    calls: Vec<Call>,
    steps: usize,
}

impl<'a> Scribe<'a> {
    fn new(repertoire: &'a mut Repertoire) -> Self {
        let writer = Writer::new(Spelling::Numbers);
        Self { repertoire, writer, last_names: HashMap::new(), calls: Vec::new(), steps: 0 }
    }

    /// What the rest of the script takes the reply to be; `None` if WebGL has no such call.
    fn write(&mut self, command: &Command, step: usize) -> Option<Reply> {
        let command = *command;
        if command.function().is_probe() {
            let program = Writer::program(&command, self.repertoire.dialect?)?;
            let words = program.output;
            let place = self.repertoire.place_of(program)?;
            let expression = self.writer.probe(place, &command);
            self.calls.push(Call { command, step, expression, probe: Some(place), words });
            return Some(Reply::None);
        }
        let names = match command.function().returns() {
            Returns::NewNames(kind) => Some(self.new_names(kind, &command)?),
            _ => None,
        };
        let code = self.writer.call(&command, names.as_deref().unwrap_or_default());
        let expressions = code.filter(|code| self.repertoire.has(code))?.expressions;
        let expression = match (&names, expressions.as_slice()) {
            (None, [only]) => only.clone(),
            _ => format!("[{}]", expressions.join(", ")),
        };
        let words = WORDS_PER_VALUE + expressions.len();
        self.calls.push(Call { command, step, expression, probe: None, words });
        Some(names.map_or(Reply::Int(0), Reply::Ints))
    }

    fn new_names(&mut self, kind: ObjectKind, command: &Command) -> Option<Vec<i32>> {
        let count = Some(*command.words().last()? as i32).filter(|&it| it <= MOST_NAMES)?.max(0);
        let last = self.last_names.entry(kind).or_default();
        *last += count;
        Some((*last - count + 1..=*last).collect())
    }
}

impl Driver for Scribe<'_> {
    fn call(&mut self, command: &Command) -> Reply {
        self.steps += 1;
        self.write(command, self.steps - 1).unwrap_or(Reply::Unavailable)
    }

    fn reset(&mut self) -> Result<()> {
        Ok(())
    }
}
