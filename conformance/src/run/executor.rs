//! Playing a script on a driver, and cleaning up after it.

use gloracle_model::{Command, Names, ObjectKind, Reply, Returns};
use gloracle_spec::gl;
use serde::{Deserialize, Serialize};

use crate::Driver;
use crate::driver::MOST_FLAGS;
use crate::error::{Error, Result};
use crate::report::Death;
use crate::script::calls::{delete, undo};
use crate::script::{NameMap, Script, Step};

const LOST: Reply = Reply::of_enum(gl::CONTEXT_LOST);

/// What became of a script.
#[derive(Debug, Default)]
pub(crate) struct Outcome {
    /// One for each call that returned.
    pub(crate) replies: Vec<Reply>,
    pub(crate) death: Option<Death>,
    /// How the driver died while its context was replaced for the script, and its last words.
    pub(crate) death_before: Option<(Death, String)>,
    /// Whether the replies do not show which call the driver died in.
    pub(crate) unplaced: bool,
    /// Whether the context may have been used before, though a new one was asked for.
    pub(crate) reused: bool,
    /// The last lines that the driver printed meanwhile, with no control character in them.
    pub(crate) printed: String,
}

/// Runs one script at a time. Between `submit` and `collect` the caller is free to do other work.
///
/// What a script does to the driver is an outcome. An error means that no more scripts can be run:
/// the run then ends, and its results so far are written.
pub(crate) trait Executor {
    /// With `renew`, the script gets a context that was never used.
    fn submit(&mut self, script: &Script, renew: bool) -> Result<()>;

    fn collect(&mut self) -> Result<Outcome>;

    /// Gives the next script a driver that was never used, if the driver can be started again.
    fn restart(&mut self) {}

    /// Shortens the wait for a driver that is known to hang, or restores it.
    fn set_impatient(&mut self, _impatient: bool) {}

    /// One more on the same device, to run side by side with others, if there can be several.
    fn another(&mut self) -> Option<Box<dyn Executor + Send>> {
        None
    }

    fn execute(&mut self, script: &Script, renew: bool) -> Result<Outcome> {
        self.submit(script, renew)?;
        self.collect()
    }
}

/// The state of the context that a script was played on.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Ending {
    loss: Option<Loss>,
    reused: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
enum Loss {
    Reported,
    /// A context that was not made to report its loss just stops answering.
    Silent,
}

impl Ending {
    pub(super) fn outcome(self, replies: Vec<Reply>) -> Outcome {
        let (death, unplaced) = (self.loss.map(|_| Death::Lost), self.loss == Some(Loss::Silent));
        Outcome { replies, death, unplaced, reused: self.reused, ..Outcome::default() }
    }
}

pub(crate) struct InProcess<D> {
    driver: D,
    outcome: Option<Outcome>,
    lost: bool,
}

impl<D: Driver> InProcess<D> {
    pub(crate) fn new(driver: D) -> Self {
        Self { driver, outcome: None, lost: false }
    }
}

impl<D: Driver> Executor for InProcess<D> {
    fn submit(&mut self, script: &Script, renew: bool) -> Result<()> {
        if self.lost && !self.driver.can_reset() {
            return Err(Error::new("the context is lost, and the driver cannot make another"));
        }
        let (mut replies, renew) = (Vec::with_capacity(script.steps.len()), renew || self.lost);
        let ending = play(&mut self.driver, &script.steps, renew, |reply| replies.push(reply))?;
        (self.outcome, self.lost) = (Some(ending.outcome(replies)), ending.loss.is_some());
        Ok(())
    }

    fn collect(&mut self) -> Result<Outcome> {
        self.outcome.take().ok_or_else(|| Error::new("no script was submitted"))
    }
}

/// Makes the calls, and then deletes what they made, so that the next script starts alike.
/// An error means that the script could not begin.
pub(crate) fn play(
    driver: &mut dyn Driver,
    steps: &[Step],
    renew: bool,
    mut answered: impl FnMut(Reply),
) -> Result<Ending> {
    let mut ending = Ending { loss: None, reused: !driver.can_reset() };
    if (renew || driver.reset_is_cheap()) && driver.can_reset() {
        driver.reset()?;
    }
    let mut names = NameMap::default();
    let mut made = Vec::new();
    for step in steps {
        let command = names.resolve(&step.command);
        let reply = driver.call(&command);
        names.learn(step, &reply);
        if command == Command::GetError && reply == LOST {
            ending.loss = Some(Loss::Reported);
        }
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
    if ending.loss.is_some() || (driver.reset_is_cheap() && driver.can_reset()) {
        return Ok(ending);
    }
    restore_state(driver, steps);
    made.sort_unstable();
    made.dedup();
    for (kind, name) in made {
        driver.call(&delete(kind, Names::one(name)));
    }
    // Deleting unbinds, but a driver that caches its bindings may have lost track of them.
    driver.call(&Command::BindFramebuffer { target: gl::FRAMEBUFFER, framebuffer: 0 });
    driver.call(&Command::ActiveTexture { texture: gl::TEXTURE0 });
    Ok(Ending { loss: loss(driver), ..ending })
}

/// Leaves no error flag set.
fn loss(driver: &mut dyn Driver) -> Option<Loss> {
    let answers =
        matches!(driver.call(&Command::GetIntegerv { pname: gl::MAX_TEXTURE_SIZE }), Reply::Int(_))
            || matches!(driver.call(&Command::GetString { name: gl::VERSION }), Reply::Text(_));
    for _ in 0..MOST_FLAGS {
        match driver.call(&Command::GetError) {
            Reply::Int(0) => return (!answers).then_some(Loss::Silent),
            error if error == LOST => return Some(Loss::Reported),
            _ => {}
        }
    }
    let is_usable = answers && (!driver.can_reset() || driver.reset().is_ok());
    (!is_usable).then_some(Loss::Silent)
}

fn restore_state(driver: &mut dyn Driver, steps: &[Step]) {
    let mut done = Vec::new();
    for command in steps.iter().filter_map(|step| undo(&step.command)) {
        if done.contains(&command) {
            continue;
        }
        done.push(command);
        // Where ES has this switch, it starts on.
        let cap = gl::FRAMEBUFFER_SRGB;
        let starts_on = command == Command::Disable { cap }
            && matches!(driver.call(&Command::GetString { name: gl::VERSION }), Reply::Text(it) if it.contains("OpenGL ES"));
        driver.call(&if starts_on { Command::Enable { cap } } else { command });
    }
}
