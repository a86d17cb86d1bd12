//! Finding the call that is really at fault.
//!
//! In a stretch with no `glGetError`, one bug shows under many names: its error is put down to a
//! neighbour, and the state that it left surprises a later call. So a history with a finding is run
//! again with every call's outcome read at once. The calls at fault there are taken out, until
//! what remains is either clean or shows a bug that needs the silence.

use gloracle_model::{Command, Function, Kind, Storage};
use gloracle_spec::{Feature, Format, gl};
use rustc_hash::FxHashSet;

use crate::error::Result;
use crate::report::baseline::Baseline;
use crate::report::{Death, Finding};
use crate::run::{Allowance, Executor, judge, narrowed};
use crate::script::calls::uses_framebuffer;
use crate::script::{Device, Script, Step, Told, image_query};

const MOST_ROUNDS: usize = 8;
/// A size from which a call that kills the driver is taken to do so by its size.
const HUGE: u32 = 1 << 16;

/// What calls have in common that a driver is likely to treat alike.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Likeness {
    function: Function,
    /// The targets and attachment points, mixed into one number.
    places: u32,
    odd_format: bool,
    odd_boolean: bool,
    negative: bool,
    huge: bool,
}

impl Likeness {
    fn of(command: &Command) -> Self {
        let function = command.function();
        let mut it = Self {
            function,
            places: 0,
            odd_format: false,
            odd_boolean: false,
            negative: false,
            huge: false,
        };
        for (parameter, &word) in function.parameters().iter().zip(command.words().iter()) {
            match parameter.kind {
                Kind::Enum if parameter.name == "internalformat" => {
                    it.odd_format = !Format::of(word).is_some_and(Format::is_sized)
                }
                Kind::Enum => it.places = it.places.rotate_left(16) ^ word,
                Kind::Boolean => it.odd_boolean = word > 1,
                Kind::Int if (word as i32) < 0 => it.negative = true,
                Kind::Int => it.huge |= word >= HUGE && parameter.name != "samples",
                _ => {}
            }
        }
        it
    }

    fn of_fatal(command: &Command) -> Self {
        Self { odd_format: false, odd_boolean: false, negative: false, ..Self::of(command) }
    }
}

/// A name, and how the finding is unlike what the baseline has under that name. So a new bug does
/// not hide behind a known one that was seen first.
type Cause = (String, Option<String>);

pub(super) struct Triage<'a> {
    device: &'a Device,
    baseline: &'a Baseline,
    /// The causes that have been found.
    known: FxHashSet<Cause>,
    /// Calls like these have been at fault, so their outcome is read at once in later histories.
    watched: FxHashSet<Likeness>,
    /// Calls like these have killed the driver, and are not made again.
    fatal: FxHashSet<Likeness>,
    pub(super) allowance: Allowance,
}

impl<'a> Triage<'a> {
    pub(super) fn new(device: &'a Device, baseline: &'a Baseline) -> Self {
        Self {
            device,
            baseline,
            known: Default::default(),
            watched: Default::default(),
            fatal: Default::default(),
            allowance: Allowance::AMPLE,
        }
    }

    /// Keeps the bugs that have been found from disturbing a new history.
    pub(super) fn prepare(&self, mut script: Script) -> Script {
        if !self.fatal.is_empty() {
            script.steps.retain(|step| {
                Storage::of(&step.command).is_none()
                    || !self.fatal.contains(&Likeness::of_fatal(&step.command))
            });
        }
        if self.watched.is_empty() {
            script
        } else {
            self.observed(&script, |call| self.watched.contains(&Likeness::of(call))).0
        }
    }

    fn cause(&self, finding: &Finding) -> Cause {
        (finding.name().into(), self.baseline.novelty(finding))
    }

    pub(super) fn is_unknown(&self, finding: &Finding) -> bool {
        finding.status().is_failure() && !self.known.contains(&self.cause(finding))
    }

    /// Takes note of a finding that is sure to be about its own call. Returns whether it is new.
    pub(super) fn note(&mut self, finding: &Finding) -> bool {
        match finding.culprit().map(|(_, call)| call) {
            Some(call) if finding.death.is_some() && Likeness::of(&call).huge => {
                self.fatal.insert(Likeness::of_fatal(&call))
            }
            Some(call) if finding.status() == crate::Status::Fail => {
                self.watched.insert(Likeness::of(&call))
            }
            _ => false,
        };
        self.known.insert(self.cause(finding))
    }

    /// Plays the history of a new failure again on a new driver. If that passes, an earlier history
    /// or timing had a part in it.
    pub(super) fn confirmed(
        &self,
        executor: &mut dyn Executor,
        finding: Finding,
    ) -> Result<Finding> {
        let is_new = self.is_unknown(&finding) && self.baseline.novelty(&finding).is_some();
        let is_quick = matches!(finding.death, None | Some(Death::Crash(_)));
        let Some(evidence) = finding.evidence.as_ref().filter(|_| is_new && is_quick) else {
            return Ok(finding);
        };
        executor.restart();
        let script = Script { fresh_context: true, ..evidence.0.clone() };
        let comes_again = !self.failures(executor, &script)?.is_empty();
        Ok(if comes_again { finding } else { finding.unrepeated() })
    }

    /// Wrong samples under the name of the state that they need. Returns them if that is new.
    pub(super) fn note_damage(
        &mut self,
        executor: &mut dyn Executor,
        finding: Finding,
    ) -> Result<Option<Finding>> {
        let script = finding.evidence.as_ref().map(|it| &it.0);
        if self.known.contains(&self.cause(&finding))
            || !script.is_some_and(|it| self.allowance.admits(it))
        {
            return Ok(None);
        }
        let finding = narrowed(executor, self.device, finding)?;
        let finding = self.confirmed(executor, finding)?;
        Ok(self.known.insert(self.cause(&finding)).then_some(finding))
    }

    /// The new causes behind the findings of `script`.
    pub(super) fn root_causes(
        &mut self,
        executor: &mut dyn Executor,
        mut script: Script,
    ) -> Result<Vec<Finding>> {
        let mut causes = Vec::new();
        for _ in 0..MOST_ROUNDS {
            let (careful, mut origins) = self.observed(&script, |_| true);
            if !self.allowance.admits(&careful) {
                break;
            }
            let mut failures = self.failures(executor, &careful)?;
            if failures.is_empty() {
                (failures, origins) =
                    (self.failures(executor, &script)?, (0..script.steps.len()).collect());
            }
            if failures.is_empty() {
                break;
            }
            // A later finding may follow from the first, unless it is known by itself.
            let mut at_fault = FxHashSet::<usize>::default();
            for (index, finding) in failures.into_iter().enumerate() {
                let finding = narrowed(executor, self.device, finding)?;
                if index == 0 || !self.is_unknown(&finding) {
                    at_fault.extend(
                        finding
                            .culprit()
                            .and_then(|(position, _)| origins.get(position as usize - 1)),
                    );
                    causes.extend(self.note(&finding).then_some(finding));
                }
            }
            let kept =
                script.steps.into_iter().enumerate().filter(|(index, _)| !at_fault.contains(index));
            script.steps = kept.map(|(_, step)| step).collect();
        }
        Ok(causes)
    }

    fn failures(&self, executor: &mut dyn Executor, script: &Script) -> Result<Vec<Finding>> {
        let outcome = executor.execute(script, script.fresh_context)?;
        let findings = judge(self.device, script, outcome).findings;
        Ok(findings.into_iter().filter(|finding| finding.status().is_failure()).collect())
    }

    /// The script with the outcome of the `chosen` calls read at once, and for each of its steps
    /// the step of the original that it is there for.
    fn observed(&self, script: &Script, chosen: impl Fn(&Command) -> bool) -> (Script, Vec<usize>) {
        let has_immutable =
            self.device.context(Told::Everything).dialect().offers(Feature::TexStorage);
        let mut steps: Vec<Step> = Vec::with_capacity(script.steps.len() * 5 / 4);
        let mut origins = Vec::with_capacity(steps.capacity());
        // How many errors may be waiting.
        let mut unread = 0;
        for (index, step) in script.steps.iter().enumerate() {
            let is_read = step.command == Command::GetError;
            if is_read || !chosen(&step.command) {
                unread = if is_read { unread.max(1) - 1 } else { (unread + 1).min(4) };
                steps.push(step.clone());
            } else {
                let read_errors = |steps: &mut Vec<Step>, count| {
                    steps.extend((0..count).map(|_| Command::GetError.into()))
                };
                read_errors(&mut steps, std::mem::take(&mut unread));
                if uses_framebuffer(&step.command) {
                    let targets = [gl::DRAW_FRAMEBUFFER, gl::READ_FRAMEBUFFER];
                    steps.extend(
                        targets.map(|target| Command::CheckFramebufferStatus { target }.into()),
                    );
                }
                steps.push(step.clone());
                read_errors(&mut steps, 2);
                let queries = effects_of(&step.command, has_immutable);
                steps
                    .extend(queries.iter().flat_map(|&it| [it, Command::GetError]).map(Step::from));
                read_errors(&mut steps, usize::from(!queries.is_empty()));
            }
            origins.resize(steps.len(), index);
        }
        (Script { steps, ..*script }, origins)
    }
}

/// Queries for what a call sets, and for what a faulty driver is likely to set with it.
fn effects_of(call: &Command, has_immutable: bool) -> Vec<Command> {
    if let Command::BindFramebuffer { .. } = call {
        let bindings = [gl::DRAW_FRAMEBUFFER_BINDING, gl::READ_FRAMEBUFFER_BINDING];
        return bindings.map(|pname| Command::GetIntegerv { pname }).into();
    }
    let Some(storage) = Storage::of(call) else { return Vec::new() };
    let (target, proxy) = (storage.target(), storage.is_proxy());
    let texture = target != gl::RENDERBUFFER;
    let fields = [
        (gl::TEXTURE_WIDTH, true),
        (gl::TEXTURE_SAMPLES, true),
        (gl::TEXTURE_INTERNAL_FORMAT, true),
        (gl::TEXTURE_FIXED_SAMPLE_LOCATIONS, texture),
        (gl::TEXTURE_IMMUTABLE_FORMAT, texture && has_immutable && !proxy),
    ];
    let real = Command::GetTexLevelParameteriv { target, level: 0, pname: gl::TEXTURE_WIDTH };
    let own = fields.into_iter().filter(|field| field.1).map(|(pname, _)| image_query(call, pname));
    own.chain(proxy.then_some(real)).collect()
}
