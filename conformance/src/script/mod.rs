//! Scripts: calls to make, before any driver has answered. Suite cases, vectors and fuzzed
//! histories are all scripts.

pub(crate) mod calls;
mod case;
mod names;
mod recording;
mod replay;
mod request;

use gloracle_model::{Command, Context, Reply, Returns, Storage, allowed};
use gloracle_spec::{Codes, Rulebook};

pub(crate) use case::{Built, Case, Skip};
pub(crate) use names::NameMap;
pub(crate) use recording::Recording;
pub(crate) use replay::{Event, allowed_by};
pub(crate) use request::{Request, SITES, Site, image_query};

use crate::Profile;

/// One call of a script.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Step {
    pub(crate) command: Command,
    /// For `glGen*` and `glCreate*`: what later steps call the names that the driver gives.
    pub(crate) declares: Vec<u32>,
}

impl Step {
    /// The step as a driver would answer it whose names are the script's.
    pub(crate) fn assumed_reply(&self) -> Reply {
        match self.command.function().returns() {
            Returns::NewNames(_) => {
                Reply::Ints(self.declares.iter().map(|&name| name as i32).collect())
            }
            _ => Reply::None,
        }
    }
}

impl From<Command> for Step {
    fn from(command: Command) -> Self {
        Self { command, declares: Vec::new() }
    }
}

/// How much of the profile a script's judge is told, so that the rest is audited.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Told {
    #[default]
    Everything,
    Limits,
    Nothing,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Script {
    pub(crate) steps: Vec<Step>,
    /// Whether it needs a context that was never used: no call resets a default texture or a proxy.
    pub(crate) fresh_context: bool,
    pub(crate) told: Told,
}

/// A profile under one rulebook, with its contexts made once.
#[derive(Clone, Debug)]
pub(crate) struct Device {
    pub(crate) profile: Profile,
    pub(crate) rulebook: Rulebook,
    contexts: [Context; 3],
}

impl Device {
    pub(crate) fn new(profile: Profile, rulebook: Rulebook) -> Self {
        let limits_only = Profile { sample_counts: Default::default(), ..profile.clone() };
        let contexts = [
            profile.context(rulebook),
            limits_only.context(rulebook),
            profile.bare_context(rulebook),
        ];
        Self { profile, rulebook, contexts }
    }

    pub(crate) fn context(&self, told: Told) -> &Context {
        &self.contexts[told as usize]
    }

    /// The context that a script starts in.
    pub(crate) fn start(&self, script: &Script) -> Context {
        let context = self.context(script.told).clone();
        if script.fresh_context { context } else { context.reused() }
    }

    /// Whether the rulebook has the function.
    pub(crate) fn has(&self, function: gloracle_model::Function) -> bool {
        let context = self.context(Told::Everything);
        context.dialect().offers(function.needs())
            && allowed(context, &function.zeroed()).availability
                != gloracle_model::Availability::Unavailable
    }
}

impl Script {
    /// The most memory that its images may take together, if none were ever freed.
    pub(crate) fn bytes(&self, device: &Device, budget: u64) -> u64 {
        let size = |step: &Step| {
            Storage::of(&step.command).filter(|it| !it.is_proxy()).map_or(0, |it| it.bytes())
        };
        let asked = self.steps.iter().map(size).fold(0, u64::saturating_add);
        if asked <= budget {
            return asked;
        }
        // A call that must fail takes nothing.
        let mut context = device.context(Told::Everything).clone();
        self.steps.iter().fold(0, |total: u64, step| {
            let may_succeed = allowed(&context, &step.command).errors.meets(Codes::NO_ERROR);
            context.step(&step.command, &step.assumed_reply());
            total.saturating_add(if may_succeed { size(step) } else { 0 })
        })
    }
}
