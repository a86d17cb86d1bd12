//! Playing a script on a driver, and cleaning up after it.

use gloracle_model::{Command, Names, ObjectKind, Reply, Returns};
use gloracle_spec::gl;

use crate::Driver;
use crate::error::{Error, Result};
use crate::report::Death;
use crate::script::calls::delete;
use crate::script::{NameMap, Script, Step};

/// A driver with several error flags has no more than this many.
const MOST_FLAGS: usize = 16;

/// What became of a script.
#[derive(Debug, Default)]
pub(crate) struct Outcome {
    /// One for each call that returned.
    pub(crate) replies: Vec<Reply>,
    pub(crate) death: Option<Death>,
}

/// Runs one script at a time. Between `submit` and `collect` the caller is free to do other work.
pub(crate) trait Executor {
    /// With `renew`, the script gets a context that was never used.
    fn submit(&mut self, script: &Script, renew: bool) -> Result<()>;

    fn collect(&mut self) -> Result<Outcome>;

    /// Shortens the wait for a driver that is known to hang, or restores it.
    fn set_impatient(&mut self, _impatient: bool) {}

    fn execute(&mut self, script: &Script, renew: bool) -> Result<Outcome> {
        self.submit(script, renew)?;
        self.collect()
    }
}

pub(crate) struct InProcess<D> {
    driver: D,
    outcome: Option<Outcome>,
}

impl<D: Driver> InProcess<D> {
    pub(crate) fn new(driver: D) -> Self {
        Self { driver, outcome: None }
    }
}

impl<D: Driver> Executor for InProcess<D> {
    fn submit(&mut self, script: &Script, renew: bool) -> Result<()> {
        let mut replies = Vec::with_capacity(script.steps.len());
        play(&mut self.driver, &script.steps, renew, |reply| replies.push(reply))?;
        self.outcome = Some(Outcome { replies, death: None });
        Ok(())
    }

    fn collect(&mut self) -> Result<Outcome> {
        self.outcome.take().ok_or_else(|| Error::new("no script was submitted"))
    }
}

/// Makes the calls, and then deletes what they made, so that the next script starts alike.
pub(super) fn play(
    driver: &mut dyn Driver,
    steps: &[Step],
    renew: bool,
    mut answered: impl FnMut(Reply),
) -> Result<()> {
    if renew || driver.reset_is_cheap() {
        driver.reset()?;
    }
    let mut names = NameMap::default();
    let mut made = Vec::new();
    for step in steps {
        let command = names.resolve(&step.command);
        let reply = driver.call(&command);
        names.learn(step, &reply);
        match (command, &reply, command.function().returns()) {
            (_, Reply::Ints(new), Returns::NewNames(kind)) => {
                made.extend(new.iter().map(|&name| (kind, name as u32)))
            }
            // Outside the core profile, binding a name makes an object too.
            (Command::BindTexture { texture: name, .. }, ..) => {
                made.push((ObjectKind::Texture, name))
            }
            (Command::BindRenderbuffer { renderbuffer: name, .. }, ..) => {
                made.push((ObjectKind::Renderbuffer, name))
            }
            (Command::BindFramebuffer { framebuffer: name, .. }, ..) => {
                made.push((ObjectKind::Framebuffer, name))
            }
            _ => {}
        }
        answered(reply);
    }
    if driver.reset_is_cheap() {
        return Ok(());
    }
    made.sort_unstable();
    made.dedup();
    for (kind, name) in made {
        driver.call(&delete(kind, Names::one(name)));
    }
    driver.call(&Command::ActiveTexture { texture: gl::TEXTURE0 });
    let clear = (0..MOST_FLAGS).any(|_| driver.call(&Command::GetError) == Reply::Int(0));
    if clear { Ok(()) } else { driver.reset() }
}
