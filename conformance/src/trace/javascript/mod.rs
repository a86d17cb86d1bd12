//! A WebGL program's source as a trace. It is run as far as its values are known, and its calls go
//! to the checker as the C calls that they stand for.

mod calls;
mod expressions;
mod outline;
mod reading;
mod statements;
mod tokens;
mod values;

pub(super) use reading::{Reading, respell};

use gloracle_model::Outside;

use super::checker::Checker;
use super::{messages, position};
use crate::error::{Error, Result};
use crate::files::words;
use outline::{Mark, Outline};
use tokens::Tokens;
use values::{Value, Variables};

/// Functions may be called before they are defined, so a script is read whole.
const MAX_BYTES: usize = 16 << 20;
const MAX_TOKENS: usize = 2_000_000;
const MAX_STEPS: usize = 10_000_000;
/// What is nested deeper is not looked into.
const MOST_NESTING: usize = 64;
const LONGEST_MESSAGE: usize = 2000;

/// The lines of a file from the first that is no call of a trace.
pub(super) struct Script {
    source: String,
    first_line: u64,
    next_line: u64,
    /// What a browser printed, pasted among the code.
    messages: Vec<(u64, String)>,
}

impl Script {
    pub(super) fn from_line(line: u64) -> Self {
        Self { source: String::new(), first_line: line, next_line: line, messages: Vec::new() }
    }

    pub(super) fn add_line(&mut self, line: &str) -> Result<()> {
        let line = words::unquoted(line);
        if messages::is_from_console(line) {
            let has_room = self.messages.len() < messages::MOST_READ;
            self.messages.extend(
                has_room.then(|| (self.next_line, line.chars().take(LONGEST_MESSAGE).collect())),
            );
        } else if !line.trim_start().starts_with("```") {
            self.source.push_str(line);
        }
        self.source.push('\n');
        self.next_line += 1;
        if self.source.len() > MAX_BYTES {
            let limit = MAX_BYTES >> 20;
            return Err(Error::new(format!("a script is larger than the limit of {limit} MiB")));
        }
        Ok(())
    }

    /// A quick guess, for a script that is too large to be read.
    pub(super) fn has_webgl(&self) -> bool {
        ["gl.", "webgl"].iter().any(|sign| self.source.contains(sign))
    }

    /// `None` if it has no WebGL in it.
    pub(super) fn run(self, checker: &mut Checker<'_>) -> Option<Result<()>> {
        let Some(tokens) = Tokens::of(&self.source, MAX_TOKENS) else {
            let error =
                Error::new(format!("a script has more tokens than the limit of {MAX_TOKENS}"));
            return self.has_webgl().then_some(Err(error));
        };
        let outline = Outline::of(&tokens);
        if outline.contexts.is_empty() && self.messages.is_empty() {
            return None;
        }
        checker.in_browser(|_| ());
        checker.reading();
        // A fragment works on objects that were made and bound elsewhere.
        if !checker.has_calls() && !outline.has(Mark::Creation, &(0..tokens.all.len())) {
            checker.unknown(Outside::Everything);
        }
        let mut runner = Runner {
            tokens: &tokens,
            outline: &outline,
            checker,
            first_line: self.first_line,
            at: 0,
            end: 0,
            nesting: 0,
            steps: 0,
            variables: Variables::default(),
            running: Vec::new(),
            was_run: vec![false; outline.functions.len()],
            is_out_of_turn: false,
            objects: 0,
            calls: 0,
            position: 0,
        };
        let outcome = runner.run().map_err(|Halt(error)| *error);
        for (index, (line, text)) in (runner.calls + 1..).zip(&self.messages) {
            checker.message(position::in_script(index, *line), text);
        }
        Some(outcome)
    }
}

/// Why a script cannot be run to its end. It is boxed because the runner recurses.
struct Halt(Box<Error>);

struct Runner<'a, 'c, 't> {
    tokens: &'a Tokens<'a>,
    outline: &'a Outline<'a>,
    checker: &'c mut Checker<'t>,
    first_line: u64,
    /// The next token, and the end of the block or the brackets that it is in.
    at: usize,
    end: usize,
    nesting: usize,
    steps: usize,
    variables: Variables,
    /// The functions that are being run, each with the outer variables that it hides.
    running: Vec<(usize, Vec<(String, Value)>)>,
    was_run: Vec<bool>,
    /// Whether the function in hand is one that nothing calls, so that its turn is a guess.
    is_out_of_turn: bool,
    /// How many objects have been created, and calls made.
    objects: u32,
    calls: u32,
    /// That of the last call.
    position: u64,
}

impl Runner<'_, '_, '_> {
    fn line_of(&self, token: usize) -> u64 {
        self.first_line + u64::from(self.tokens.line(token))
    }

    fn halt(&self, token: usize, error: Error) -> Halt {
        Halt(Box::new(error.at(format_args!("line {}", self.line_of(token)))))
    }

    fn spend(&mut self, steps: usize) -> Result<(), Halt> {
        self.steps += steps;
        if self.steps <= MAX_STEPS {
            return Ok(());
        }
        let error =
            Error::new(format!("the script takes more steps than the limit of {MAX_STEPS}"));
        Err(self.halt(self.at, error))
    }

    /// Moves on to the position of a call that starts at this token.
    fn advance(&mut self, token: usize) {
        self.calls += 1;
        self.position = position::in_script(self.calls, self.line_of(token));
    }
}
