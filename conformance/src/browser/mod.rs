//! WebGL 2 in a browser, through a page that only replays calls.

mod batch;
mod board;
mod javascript;
mod launch;
mod link;
mod message;
mod reproducer;
mod server;

use std::ffi::OsString;
use std::net::SocketAddr;
use std::time::Duration;

use gloracle_model::{Command, Reply};
use gloracle_spec::{Extension, Rulebook};

pub(crate) use board::Board;
#[cfg(fuzzing)]
pub(crate) use message::read_replies;
pub(crate) use reproducer::Html;

use crate::driver::About;
use crate::error::{Error, Result, shortened};
use crate::report::Death;
use crate::run::{Executor, Outcome};
use crate::script::Script;
use crate::{Driver, Profile};
use batch::{Call, Repertoire};
use link::{Answer, Link};
use message::{End, Order, Played};

const STYLE: &str = include_str!("page/page.css");
const CONTEXT_SCRIPT: &str = include_str!("page/context.js");

/// A page's first calls may be slow however short the time for a case is.
const LEAST_START_TIME: Duration = Duration::from_secs(20);
const IMPATIENT_TIME: Duration = Duration::from_secs(2);

pub(crate) struct Options {
    /// The browser to start. Without one, a person opens the page.
    pub(crate) browser: Option<OsString>,
    pub(crate) listen: Option<SocketAddr>,
    /// Whether to enable the extensions that the rules know.
    pub(crate) extensions: bool,
    /// For one script.
    pub(crate) timeout: Duration,
}

pub(crate) struct Browser {
    link: Link,
    board: Board,
    repertoire: Repertoire,
    extensions: Vec<String>,
    timeout: Duration,
    impatient: bool,
    /// The page that has a context with the extensions, by [`Link::arrivals`].
    prepared: u32,
    /// Whether the last script did not get to its end.
    unclean: bool,
    submitted: Option<Playing>,
}

/// A script under way.
struct Playing {
    calls: Vec<Call>,
    /// Whether each call is sent alone, to find the one that is fatal.
    stepwise: bool,
    /// One for each step. Those that WebGL lacks stay unavailable.
    replies: Vec<Reply>,
    /// How many of the calls have returned, and how many were sent.
    returned: usize,
    sent: usize,
}

impl Playing {
    fn new(calls: Vec<Call>, steps: usize, stepwise: bool) -> Self {
        Self { calls, stepwise, replies: vec![Reply::Unavailable; steps], returned: 0, sent: 0 }
    }

    /// The outcome of dying in the first call that has not returned.
    fn died_here(mut self, death: Death) -> Outcome {
        self.replies.truncate(self.calls.get(self.returned).map_or(usize::MAX, |call| call.step));
        Outcome { replies: self.replies, death: Some(death), ..Outcome::default() }
    }
}

impl Browser {
    /// Serves the page, waits for a browser to open it, and asks for its profile.
    pub(crate) fn open(options: &Options) -> Result<(Self, Profile, About)> {
        let board = Board::new();
        let mut link = Link::open(options, board.clone())?;
        link.connect()?;
        let mut hello = link.hello.clone().unwrap_or_default();
        hello.extensions.retain(|name| {
            let known = Extension::named(name).is_some_and(|it| it.extends(Rulebook::WEBGL_2));
            known && options.extensions
        });
        hello.extensions.sort();
        hello.extensions.dedup();
        let mut repertoire = Repertoire::default();
        let added = hello.extensions.iter().flat_map(|it| javascript::methods_of_extension(it));
        repertoire.methods = hello.methods.iter().cloned().chain(added).collect();
        let mut browser = Self {
            link,
            board,
            repertoire,
            extensions: hello.extensions.clone(),
            timeout: options.timeout,
            impatient: false,
            prepared: 0,
            unclean: false,
            submitted: None,
        };
        let mut inquiry = Inquiry { browser: &mut browser, failure: None };
        let asked = Profile::of_driver(&mut inquiry);
        let about = About::of(&mut inquiry);
        let mut profile = inquiry.failure.map_or(asked, Err)?;
        (profile.vendor, profile.renderer) = (shortened(&hello.vendor), shortened(&hello.renderer));
        profile.version.extend(hello.browser().map(|name| format!(" in {name}")));
        browser.repertoire.dialect = Some(profile.dialect(Rulebook::WEBGL_2));
        browser.board.set_device(profile.title());
        Ok((browser, profile, about))
    }

    pub(crate) fn board(&self) -> Board {
        self.board.clone()
    }

    /// A new page first shows that it is ready, so that its start is not held against a script.
    fn ready(&mut self) -> Result<()> {
        self.link.connect()?;
        while self.prepared != self.link.arrivals {
            self.prepared = self.link.arrivals;
            self.repertoire.forget_sent();
            self.send(Order { renew: true, last: true, ..Order::default() });
            match self.link.answer(self.timeout.max(LEAST_START_TIME))? {
                Answer::Played(Played { end: End::Well, .. }) => self.unclean = false,
                Answer::Replaced => {}
                _ => return Err(Error::new("the page died while it made a WebGL context")),
            }
        }
        Ok(())
    }

    fn send(&mut self, order: Order) {
        self.link.send(Order { extensions: self.extensions.clone(), ..order });
    }

    fn start(&mut self, playing: &mut Playing, renew: bool) -> Result<()> {
        let arrivals = self.prepared;
        self.ready()?;
        let renew =
            (renew && arrivals == self.prepared) | std::mem::replace(&mut self.unclean, true);
        playing.returned = 0;
        self.send_more(playing, renew);
        Ok(())
    }

    fn send_more(&mut self, playing: &mut Playing, renew: bool) {
        let rest = &playing.calls[playing.returned..];
        let most = if playing.stepwise { rest.len().min(1) } else { rest.len() };
        let order = self.repertoire.order(&rest[..most]);
        playing.sent = playing.returned + order.calls.len();
        let last = playing.sent == playing.calls.len();
        self.send(Order { renew, last, ..order });
    }

    /// Takes the answers to a script that was started, until it ends or the page dies.
    fn finish(&mut self, playing: &mut Playing) -> Result<Option<Death>> {
        let timeout = if self.impatient { self.timeout.min(IMPATIENT_TIME) } else { self.timeout };
        loop {
            let Played { values, end } = match self.link.answer(timeout)? {
                Answer::Played(played) => played,
                Answer::Died(death) => return Ok(Some(death)),
                Answer::Replaced => {
                    self.start(playing, true)?;
                    continue;
                }
            };
            let (due, given) = (playing.sent - playing.returned, values.len());
            if given > due || (given < due && end == End::Well) {
                return Err(Error::new(format!("the page sent {given} replies to {due} calls")));
            }
            // What a lost context returns is not the driver's.
            if end == End::Lost {
                return Ok(Some(Death::Lost));
            }
            for (call, value) in playing.calls[playing.returned..].iter().zip(values) {
                if let Some(reply) = playing.replies.get_mut(call.step) {
                    *reply = value.reply_to(&call.command);
                }
            }
            playing.returned += given;
            if let End::Threw(what) = end {
                playing.stepwise = true;
                return Ok(Some(Death::Crash(format!("it threw {}", shortened(&what)))));
            }
            if playing.returned == playing.calls.len() {
                self.unclean = false;
                return Ok(None);
            }
            self.send_more(playing, false);
        }
    }
}

impl Executor for Browser {
    fn submit(&mut self, script: &Script, renew: bool) -> Result<()> {
        let calls = self.repertoire.write(&script.steps)?;
        let mut playing = Playing::new(calls, script.steps.len(), false);
        self.start(&mut playing, renew)?;
        self.submitted = Some(playing);
        Ok(())
    }

    fn collect(&mut self) -> Result<Outcome> {
        let unasked = || Error::new("no script was submitted");
        let mut playing = self.submitted.take().ok_or_else(unasked)?;
        let Some(death) = self.finish(&mut playing)? else {
            return Ok(Outcome { replies: playing.replies, ..Outcome::default() });
        };
        if playing.stepwise {
            return Ok(playing.died_here(death));
        }
        // A person is not made to reload a tab twice for one case.
        if !self.link.is_connected() && !self.link.can_restart() {
            self.link.connect()?;
            return Ok(Outcome { death: Some(death), unplaced: true, ..Outcome::default() });
        }
        playing.stepwise = true;
        self.start(&mut playing, true)?;
        let unplaced = self.finish(&mut playing)?.is_none();
        Ok(Outcome { unplaced, ..playing.died_here(death) })
    }

    fn set_impatient(&mut self, impatient: bool) {
        self.impatient = impatient;
    }
}

/// The page as a driver that answers one call at a time, for the questions of a profile.
struct Inquiry<'a> {
    browser: &'a mut Browser,
    failure: Option<Error>,
}

impl Inquiry<'_> {
    fn ask(&mut self, command: &Command) -> Result<Reply> {
        let mut playing = Playing::new(self.browser.repertoire.write_one(command), 1, false);
        self.browser.start(&mut playing, false)?;
        match self.browser.finish(&mut playing)? {
            None => Ok(playing.replies.remove(0)),
            Some(Death::Crash(how)) => Err(Error::new(format!("no driver: in {command}, {how}"))),
            Some(Death::Lost) => Err(Error::new(format!("no driver: {command} loses the context"))),
            Some(Death::Timeout) => Err(Error::new(format!("no driver: {command} hangs"))),
        }
    }
}

impl Driver for Inquiry<'_> {
    fn call(&mut self, command: &Command) -> Reply {
        if self.failure.is_some() {
            return Reply::Unavailable;
        }
        self.ask(command).map_err(|error| self.failure = Some(error)).unwrap_or(Reply::Unavailable)
    }

    fn reset(&mut self) -> Result<()> {
        Ok(())
    }

    fn extensions(&mut self) -> Vec<String> {
        self.browser.extensions.clone()
    }
}
