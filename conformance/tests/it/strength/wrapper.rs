//! A driver that is the built-in one with one thing changed.

use std::collections::VecDeque;

use gloracle::model::{Function, Storage};
use gloracle::spec::{Format, Rulebook, gl};
use gloracle::{Command, Driver, Error, ModelDriver, Profile, Reply};

/// Handles a call in its own way, or returns `None` to let it through.
pub type Quirk = fn(&mut Wrapper, Call) -> Option<Reply>;

pub struct Wrapper {
    pub inner: ModelDriver,
    quirk: Quirk,
    /// The error flags, oldest first.
    pub flags: VecDeque<u32>,
    pub flag_count: usize,
    /// What a quirk keeps between calls.
    pub memory: Vec<Call>,
}

pub fn uneven() -> ModelDriver {
    ModelDriver::new(Profile::load("uneven").unwrap(), Rulebook::GL_4_6)
}

impl Wrapper {
    pub fn new(inner: ModelDriver, quirk: Quirk) -> Self {
        Self { inner, quirk, flags: VecDeque::new(), flag_count: 1, memory: Vec::new() }
    }

    /// What the right driver replies and raises.
    pub fn truth(&mut self, call: Call) -> (Reply, u32) {
        let reply = self.inner.call(&call.0);
        let Reply::Int(error) = self.inner.call(&Command::GetError) else { unreachable!() };
        (reply, error as u32)
    }

    pub fn raise(&mut self, error: u32) -> Option<Reply> {
        if error != 0 && self.flags.len() < self.flag_count && !self.flags.contains(&error) {
            self.flags.push_back(error);
        }
        Some(Reply::None)
    }

    pub fn pass(&mut self, call: Call) -> Option<Reply> {
        self.recode(call, 0, 0)
    }

    /// Makes the call, and raises `to` in place of `from`.
    pub fn recode(&mut self, call: Call, from: u32, to: u32) -> Option<Reply> {
        let (reply, error) = self.truth(call);
        self.raise(if error == from { to } else { error });
        Some(reply)
    }

    /// Makes the call, and changes the integer that it replies.
    pub fn answer(&mut self, call: Call, change: impl Fn(i32) -> i32) -> Option<Reply> {
        self.pass(call)
            .map(|it| if let Reply::Int(value) = it { Reply::Int(change(value)) } else { it })
    }

    pub fn list(&mut self, call: Call, change: impl Fn(&mut Vec<i32>)) -> Option<Reply> {
        let mut reply = self.pass(call);
        if let Some(Reply::Ints(list)) = &mut reply {
            change(list);
        }
        reply
    }

    /// Makes the call, and then `extra` in silence if the call's success is as wanted.
    pub fn and(&mut self, call: Call, on_success: bool, extra: Call) -> Option<Reply> {
        let (reply, error) = self.truth(call);
        if (error == 0) == on_success {
            self.truth(extra);
        }
        self.raise(error);
        Some(reply)
    }

    /// An integer, asked in silence.
    pub fn ask(&mut self, query: Command) -> i32 {
        if let (Reply::Int(value), 0) = self.truth(Call(query)) { value } else { 0 }
    }

    pub fn bound(&mut self, pname: u32) -> i32 {
        self.ask(Command::GetIntegerv { pname })
    }
}

impl Driver for Wrapper {
    fn call(&mut self, command: &Command) -> Reply {
        (self.quirk)(self, Call(*command)).unwrap_or_else(|| match command {
            Command::GetError => Reply::of_enum(self.flags.pop_front().unwrap_or(0)),
            _ => self.pass(Call(*command)).unwrap(),
        })
    }

    fn reset(&mut self) -> Result<(), Error> {
        self.flags.clear();
        self.memory.clear();
        self.inner.reset()
    }

    fn reset_is_cheap(&self) -> bool {
        true
    }

    fn extensions(&mut self) -> Vec<String> {
        self.inner.extensions()
    }
}

/// A command whose arguments go by name. Each test returns `None` if it does not hold, for `?`.
#[derive(Clone, Copy)]
pub struct Call(pub Command);

impl Call {
    fn place(self, name: &str) -> Option<usize> {
        self.0.function().parameters().iter().position(|it| it.name == name)
    }

    pub fn get(self, name: &str) -> Option<i32> {
        self.place(name).map(|place| self.0.words()[place] as i32)
    }

    pub fn map(self, name: &str, change: impl Fn(i32) -> i32) -> Option<Self> {
        let (place, mut words) = (self.place(name)?, self.0.words());
        words[place] = change(words[place] as i32) as u32;
        Command::from_words(self.0.function(), &words).map(Self)
    }

    pub fn with(self, name: &str, value: u32) -> Option<Self> {
        self.map(name, |_| value as i32)
    }

    pub fn when(self, name: &str, test: impl Fn(i32) -> bool) -> Option<Self> {
        test(self.get(name)?).then_some(self)
    }

    pub fn has(self, name: &str, value: u32) -> Option<Self> {
        self.when(name, |it| it as u32 == value)
    }

    pub fn is(self, function: Function) -> Option<Self> {
        (self.0.function() == function).then_some(self)
    }

    pub fn storage(self) -> Option<Self> {
        Storage::of(&self.0).filter(|it| !it.is_proxy()).map(|_| self)
    }

    pub fn proxy(self) -> Option<Self> {
        Storage::of(&self.0).filter(Storage::is_proxy).map(|_| self)
    }

    pub fn renderbuffer(self) -> Option<Self> {
        Storage::of(&self.0).filter(|it| it.target() == gl::RENDERBUFFER).map(|_| self)
    }

    pub fn texture(self) -> Option<Self> {
        self.storage().filter(|it| it.renderbuffer().is_none())
    }

    pub fn format(self, test: fn(Format) -> bool) -> Option<Self> {
        self.when("internalformat", |it| Format::of(it as u32).is_some_and(test))
    }

    pub fn asks(self, pname: u32) -> Option<Self> {
        self.has("pname", pname)
    }
}
