//! The worker's side: it makes calls, and knows no rules.

use std::io::{BufReader, Write};
use std::time::Duration;

use gloracle_model::Reply;

use super::streams;
use super::wire::{self, Answer, HELLO, Order};
use crate::driver::{About, Opening};
use crate::error::{Error, Result};
use crate::profile::ProfileFile;
use crate::run::executor::play;
use crate::{Driver, Profile};

/// Opens a user's own driver.
pub(crate) type Opener<'a> = Box<dyn FnOnce() -> Result<Box<dyn Driver + 'a>> + 'a>;

struct Server<'a> {
    opener: Option<Opener<'a>>,
    driver: Option<Box<dyn Driver + 'a>>,
}

/// Follows the parent's orders until it has no more, and then ends the process.
pub(crate) fn serve(opener: Option<Opener<'_>>) -> ! {
    #[cfg(unix)]
    std::thread::spawn(end_with_parent);
    let (orders, mut answers) = streams::take().unwrap_or_else(|error| {
        eprintln!("the worker cannot keep its pipes: {error}");
        std::process::exit(2)
    });
    let mut orders = BufReader::with_capacity(1 << 16, orders);
    let mut server = Server { opener, driver: None };
    // If the parent is gone, the next order tells.
    let _ = answers.write_all(HELLO);
    while let Some(order) = wire::receive(&mut orders) {
        let mut answer = |answer: &Answer| drop(wire::send(&mut answers, answer));
        let done = server.follow(order, &mut answer);
        answer(&done.unwrap_or_else(|error| Answer::Failed(error.to_string())));
    }
    std::process::exit(0)
}

impl Server<'_> {
    fn follow(&mut self, order: Order, answer: &mut dyn FnMut(&Answer)) -> Result<Answer> {
        let unopened = || Error::new("the worker has no driver");
        match order {
            Order::Open(None) => {
                self.driver = Some(self.opener.take().ok_or_else(unopened)?()?);
                Ok(Answer::Opened(Opening::default()))
            }
            Order::Profile { with_lists } => {
                let driver = self.driver.as_mut().ok_or_else(unopened)?;
                let about = About::of(driver);
                let profile = ProfileFile::from(&Profile::ask(driver, with_lists)?);
                Ok(Answer::Profile(serde_json::to_string(&profile).map_err(Error::new)?, about))
            }
            Order::Play { steps, renew, stepwise } => {
                let steps = wire::unpack(&steps)
                    .ok_or_else(|| Error::new("the worker got a script that it cannot read"))?;
                let driver = self.driver.as_mut().ok_or_else(unopened)?;
                if renew {
                    if driver.can_reset() {
                        driver.reset()?;
                    }
                    answer(&Answer::Renewed);
                }
                let mut replies = Vec::with_capacity(steps.len());
                let keep = |reply: Reply| match stepwise {
                    true => answer(&Answer::Reply(reply.into())),
                    false => replies.push(reply.into()),
                };
                let ending = play(driver, &steps, false, keep)?;
                Ok(Answer::Done(replies, ending))
            }
            other => self.follow_with_egl(other),
        }
    }

    #[cfg(feature = "egl")]
    fn follow_with_egl(&mut self, order: Order) -> Result<Answer> {
        let load = |library: Option<std::ffi::OsString>| {
            crate::driver::Egl::load(library.as_deref().map(std::path::Path::new))
        };
        match order {
            Order::Catalogue(library) => Ok(Answer::Catalogue(load(library)?.catalogue())),
            Order::Offer(it) => load(it.library)?.offer(it.device).map(Answer::Offer),
            Order::Open(Some(it)) => {
                let context = it.context.as_deref().and_then(gloracle_spec::Rulebook::named);
                let (driver, opening) = load(it.library)?.open(it.device, context)?;
                self.driver = Some(Box::new(driver));
                Ok(Answer::Opened(opening))
            }
            _ => Err(Error::new("the worker got an order that is not for EGL")),
        }
    }

    #[cfg(not(feature = "egl"))]
    fn follow_with_egl(&mut self, _: Order) -> Result<Answer> {
        Err(Error::new(
            "no driver: this gloracle was built without the `egl` feature; install it with that, or use `--driver model`",
        ))
    }
}

/// A worker whose driver hangs never sees its input end, and must not outlive its parent.
#[cfg(unix)]
fn end_with_parent() {
    use std::os::unix::process::parent_id;
    let parent = parent_id();
    while parent_id() == parent {
        std::thread::sleep(Duration::from_millis(200));
    }
    std::process::exit(0);
}
