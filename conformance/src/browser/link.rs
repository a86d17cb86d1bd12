//! The page that makes the calls: waiting for one, talking to it, and telling how it ended.

use std::io::Write;
use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr};
use std::time::{Duration, Instant};

use super::Options;
use super::board::Board;
use super::launch::{Launcher, Running};
use super::message::{Hello, Instruction, Message, Order, PageId, Played, Says};
use super::server::{Event, Responder, Server};
use crate::error::{Error, Result, shortened};
use crate::report::Death;

/// A browser may be slow to start however short the time for a case is.
const LEAST_START_TIME: Duration = Duration::from_secs(120);
/// A page's goodbye may come this much after its connection ends.
const GOODBYE_TIME: Duration = Duration::from_secs(1);
/// A tab that is not back after this was closed, not reloaded.
const RELOAD_TIME: Duration = Duration::from_secs(5);
/// How many times the time for a case a person has, to reload a tab that died.
const PATIENCE: u32 = 6;
/// How often a browser that is starting is looked after.
const WATCH_PERIOD: Duration = Duration::from_millis(100);
const MOST_WARNINGS: u32 = 5;

pub(super) enum Answer {
    Played(Played),
    /// The page is gone.
    Died(Death),
    /// Another page took over, through no fault of the calls.
    Replaced,
}

struct Page {
    id: PageId,
    /// Present unless it is at work.
    waiting: Option<Responder>,
}

/// What an event means for the current page.
enum News {
    Arrived,
    Played(Played),
    Left,
    Gone,
}

pub(super) struct Link {
    running: Option<Running>,
    launcher: Option<Launcher>,
    server: Server,
    board: Board,
    timeout: Duration,
    page: Option<Page>,
    /// The page that was given up on. It may yet come back to life.
    dropped: Option<PageId>,
    /// What the first page said. Every later one must be on the same device.
    pub(super) hello: Option<Hello>,
    /// How many pages have said hello.
    pub(super) arrivals: u32,
    warnings: u32,
    /// Why it cannot go on, so that nobody waits for the same thing twice.
    failure: Option<Error>,
}

fn say(text: &str) {
    let _ = writeln!(std::io::stderr(), "{text}");
}

impl Link {
    pub(super) fn open(options: &Options, board: Board) -> Result<Self> {
        let launcher = options.browser.as_deref().map(Launcher::find).transpose()?;
        let address = options.listen.unwrap_or((Ipv4Addr::LOCALHOST, 0).into());
        let server = Server::start(address, board.clone())?;
        if options.listen.is_some() {
            say(&exposure(server.address));
        }
        match &launcher {
            Some(launcher) => {
                let notes: String = launcher.notes().iter().map(|it| format!("\n  {it}")).collect();
                say(&format!("Starting {}{notes}", launcher.name()));
            }
            None => say(&format!("Open this address in a browser:\n  {}", url(&server, false))),
        }
        Ok(Self {
            running: None,
            launcher,
            server,
            board,
            timeout: options.timeout,
            page: None,
            dropped: None,
            hello: None,
            arrivals: 0,
            warnings: 0,
            failure: None,
        })
    }

    /// Whether a new page can be had without a person.
    pub(super) fn can_restart(&self) -> bool {
        self.launcher.is_some()
    }

    pub(super) fn is_connected(&self) -> bool {
        self.page.as_ref().is_some_and(|page| page.waiting.is_some())
    }

    /// Sees that there is a page, and that it waits for an order.
    pub(super) fn connect(&mut self) -> Result<()> {
        if let Some(failure) = &self.failure {
            return Err(failure.clone());
        }
        if self.is_connected() {
            return Ok(());
        }
        self.drop_page();
        let connected = if self.can_restart() { self.start_browser() } else { self.await_person() };
        connected.inspect_err(|error| self.failure = Some(error.clone()))
    }

    fn start_browser(&mut self) -> Result<()> {
        let Some(launcher) = &self.launcher else { return Ok(()) };
        let (name, host) = (launcher.name(), reachable(self.server.address).ip().to_string());
        self.running = None;
        let mut running = launcher.start(&host, &url(&self.server, true))?;
        let (started, limit) = (Instant::now(), self.timeout.max(LEAST_START_TIME));
        while !self.await_page(WATCH_PERIOD)? {
            // A script that starts a browser may leave it running, and end well itself.
            let trouble = match running.exit_status() {
                Some(status) if !status.success() || started.elapsed() > limit / PATIENCE => {
                    format!("ended before it opened the page ({status})")
                }
                _ if started.elapsed() > limit => {
                    format!("did not open the page within {} s", limit.as_secs())
                }
                _ => continue,
            };
            return Err(Error::new(format!("no driver: {name} {trouble}{}", running.last_words())));
        }
        self.running = Some(running);
        Ok(())
    }

    fn await_person(&mut self) -> Result<()> {
        if self.hello.is_none() {
            while !self.await_page(LEAST_START_TIME)? {}
            return Ok(());
        }
        let (limit, address) = (self.timeout * PATIENCE, url(&self.server, false));
        let seconds = limit.as_secs_f64();
        say(&format!(
            "The tab crashed or hangs. To go on, open this within {seconds} s:\n  {address}"
        ));
        match self.await_page(limit)? {
            true => Ok(()),
            false => Err(Error::new("the tab crashed or hung, and was not opened again")),
        }
    }

    /// Whether a page said hello in time.
    fn await_page(&mut self, time: Duration) -> Result<bool> {
        let deadline = Instant::now() + time;
        while let Some(news) = self.news(deadline)? {
            if let News::Arrived = news {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// If the page is dead, waiting for its answer will tell.
    pub(super) fn send(&mut self, order: Order) {
        if let Some(waiting) = self.page.as_mut().and_then(|page| page.waiting.take()) {
            let _ = waiting.send(Instruction::Play(order));
        }
    }

    pub(super) fn answer(&mut self, time: Duration) -> Result<Answer> {
        self.await_answer(time).inspect_err(|error| self.failure = Some(error.clone()))
    }

    fn await_answer(&mut self, time: Duration) -> Result<Answer> {
        let (mut deadline, mut left, mut gone) = (Instant::now() + time, false, false);
        while let Some(news) = self.news(deadline)? {
            match news {
                News::Played(played) if !gone && !left => return Ok(Answer::Played(played)),
                News::Arrived => return Ok(Answer::Replaced),
                News::Left if !left => (left, deadline) = (true, Instant::now() + RELOAD_TIME),
                News::Gone if !left => (gone, deadline) = (true, Instant::now() + GOODBYE_TIME),
                _ => {}
            }
        }
        self.drop_page();
        let status = self.running.as_mut().and_then(Running::exit_status);
        if left || (gone && status.is_some_and(|status| status.success())) {
            return Err(Error::new("the browser's tab was closed"));
        }
        Ok(Answer::Died(match status {
            Some(status) if gone => Death::Crash(format!("the browser ended, {status}")),
            _ if gone => Death::Crash("the tab died".into()),
            _ => Death::Timeout,
        }))
    }

    fn drop_page(&mut self) {
        self.dropped = self.page.take().map(|page| page.id).or(self.dropped);
    }

    /// The next event that matters; `None` at the deadline.
    fn news(&mut self, deadline: Instant) -> Result<Option<News>> {
        loop {
            let time = deadline.saturating_duration_since(Instant::now());
            let news = match self.server.events.recv_timeout(time) {
                Ok(Event::Message(message, responder)) => self.take(message, responder)?,
                Ok(Event::Gone(id)) => self.is_current(id).then_some(News::Gone),
                Ok(Event::Unreadable(why)) => {
                    self.warnings += 1;
                    if self.warnings <= MOST_WARNINGS {
                        say(&format!("warning: a message from the page was refused, as {why}"));
                    }
                    None
                }
                Err(_) => return Ok(None),
            };
            if news.is_some() || time.is_zero() {
                return Ok(news);
            }
        }
    }

    fn is_current(&self, id: PageId) -> bool {
        self.page.as_ref().is_some_and(|page| page.id == id)
    }

    fn take(&mut self, message: Message, responder: Responder) -> Result<Option<News>> {
        let (id, current) = (message.page, self.is_current(message.page));
        let dismiss = |why: &str| Instruction::Dismiss(why.into());
        let refusal = match message.says {
            Says::Hello(hello) => {
                let first = self.hello.get_or_insert_with(|| hello.clone());
                if (&first.renderer, &first.agent) == (&hello.renderer, &hello.agent) {
                    self.page = Some(Page { id, waiting: Some(responder) });
                    self.arrivals += 1;
                    return Ok(Some(News::Arrived));
                }
                dismiss("This run began in another browser, or on another GPU.")
            }
            Says::Played(played) if current => {
                self.page = Some(Page { id, waiting: Some(responder) });
                return Ok(Some(News::Played(played)));
            }
            Says::Played(_) if self.page.is_none() && self.dropped == Some(id) => {
                if self.can_restart() { return Ok(None) } else { Instruction::Again }
            }
            Says::Played(_) => dismiss("Another tab has taken over."),
            Says::Leave => return Ok(current.then_some(News::Left)),
            Says::Problem(why) if self.hello.is_none() => {
                return Err(Error::new(format!("no driver: {}", shortened(&why))));
            }
            Says::Problem(why) if current || (self.page.is_none() && self.dropped != Some(id)) => {
                return Err(Error::new(format!("the page cannot go on: {}", shortened(&why))));
            }
            Says::Problem(_) => return Ok(None),
        };
        let _ = responder.send(refusal);
        Ok(None)
    }
}

impl Drop for Link {
    /// Lets a person's page show the end. It then closes its connection.
    fn drop(&mut self) {
        let Some(waiting) = self.page.as_mut().and_then(|page| page.waiting.take()) else { return };
        if waiting.send(Instruction::End(self.board.last_shown())).is_ok() {
            let _ = self.news(Instant::now() + GOODBYE_TIME);
        }
    }
}

/// An address of the server that this machine can connect to.
fn reachable(mut address: SocketAddr) -> SocketAddr {
    if address.ip().is_unspecified() {
        let (four, six) = (Ipv4Addr::LOCALHOST.into(), Ipv6Addr::LOCALHOST.into());
        address.set_ip(if address.is_ipv4() { four } else { six });
    }
    address
}

/// For a browser on this machine, or for a person who may be at another.
fn url(Server { address, token, .. }: &Server, here: bool) -> String {
    match address.ip().is_unspecified() && !here {
        true => format!("http://THIS-MACHINE'S-IP-ADDRESS:{}/{token}/", address.port()),
        false => format!("http://{}/{token}/", reachable(*address)),
    }
}

fn exposure(address: SocketAddr) -> String {
    let who = match address.ip().is_loopback() {
        true => "whatever is forwarded to it",
        false => "other machines on the network",
    };
    format!(
        "warning: {address} is open to {who}, over plain HTTP; whoever sees the page's address can \
         read the results and send false ones"
    )
}
