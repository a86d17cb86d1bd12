//! Plays a paste on the model: once for each way through its conditions, and again for each thing
//! that is not known, to see which calls that matters to.

use gloracle_model::{Availability, Command, Context, Storage};
use gloracle_spec::{Codes, RuleSet, Rulebook};

use super::judged::{Judged, advance, settle_samples};
use super::paste::{Argument, Asked, Guard, Origin, Paste, Question};
use super::stage::Stage;
use super::stand_in::{Trials, plainest};
use crate::Profile;

/// About how many calls are played for one rulebook.
const BUDGET: usize = 20_000;

/// Something that is not known, taken another way than at first.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Change {
    Nothing,
    Sane {
        variable: usize,
        value: u32,
    },
    Wild {
        variable: usize,
        value: u32,
    },
    /// The driver may give more samples than were asked for.
    Rounding,
    /// The device has each extension that its profile leaves open.
    Extensions,
}

/// All that was found of one call on one way through the conditions.
pub(super) struct Evidence {
    /// The conditions that are false.
    pub(super) falses: u32,
    /// Before the call.
    pub(super) context: Context,
    pub(super) command: Command,
    pub(super) first: Judged,
    pub(super) others: Vec<(Change, Judged)>,
    /// What any call of this function may break here.
    pub(super) routine: RuleSet,
    /// Whether an earlier call had an unknown target or attachment point.
    pub(super) is_tainted: bool,
}

/// What is the same for every rulebook.
pub(super) struct Plan<'a> {
    pub(super) paste: &'a Paste,
    stage: Stage<'a>,
    trials: Vec<Trials>,
    ways: Vec<u32>,
    /// How many items fit the budget.
    pub(super) length: usize,
}

impl<'a> Plan<'a> {
    pub(super) fn new(paste: &'a Paste) -> Self {
        let mut trials: Vec<_> = paste.variables.iter().map(|it| it.trials(paste)).collect();
        let ways = ways(paste);
        // Variables are numbered as they are met, so the calls up to one use only the first so many.
        let (mut calls, mut variables, mut length) = (0, 0, paste.items.len());
        for (index, asked) in paste.calls() {
            let used = ways
                .iter()
                .flat_map(|&way| asked.variables(way))
                .map(|it| it + 1)
                .fold(variables, usize::max);
            let written = trials[..used].iter().zip(&paste.variables).filter(|it| it.1.is_written);
            let plays = ways.len() * (3 + written.map(|it| it.0.sane.len()).sum::<usize>());
            calls += 1;
            if calls > 1 && calls * plays > BUDGET {
                length = index;
                break;
            }
            variables = used;
        }
        trials.truncate(variables);
        Self { paste, stage: Stage::new(paste), trials, ways, length }
    }

    /// For each item, its evidence on each way that reaches it.
    pub(super) fn play(&self, profile: &Profile, book: Rulebook) -> Vec<Vec<Evidence>> {
        let mut evidence: Vec<Vec<_>> = (0..self.length).map(|_| Vec::new()).collect();
        if self.paste.calls().next().is_none() {
            return evidence;
        }
        let dialects = self.stage.dialects(profile, book);
        let start = self.stage.set(profile.context_of(dialects[0]));
        let richer = dialects.get(1).map(|&dialect| self.stage.set(profile.context_of(dialect)));
        for &falses in &self.ways {
            let mut found = self.first_play(&start, falses);
            let sane = self.trials.iter().enumerate().flat_map(|(variable, trials)| {
                trials.sane.iter().map(move |&value| Change::Sane { variable, value })
            });
            let has_state = found.iter().flatten().count() > 1;
            let changes = sane.filter(|_| has_state).chain(has_state.then_some(Change::Rounding));
            for (change, start) in changes
                .map(|it| (it, &start))
                .chain(richer.iter().map(|it| (Change::Extensions, it)))
            {
                self.play_again(start, falses, change, &mut found);
            }
            evidence.iter_mut().zip(found).for_each(|(all, one)| all.extend(one));
        }
        evidence
    }

    fn first_play(&self, start: &Context, falses: u32) -> Vec<Option<Evidence>> {
        let mut found: Vec<_> = (0..self.length).map(|_| None).collect();
        let is_alone = self.paste.calls().filter(|it| it.1.guard.holds(falses)).count() == 1;
        let mut is_tainted = false;
        self.walk(start, falses, Change::Nothing, |index, asked, context, command, first| {
            let mut others = Vec::new();
            for variable in asked.variables(falses) {
                let Trials { sane, wild, .. } = &self.trials[variable];
                let sane = sane.iter().filter(|_| is_alone || asked.origin == Origin::Log);
                let sane = sane.map(|&value| Change::Sane { variable, value });
                for change in sane.chain(wild.iter().map(|&value| Change::Wild { variable, value }))
                {
                    others.extend(
                        self.command(context, asked, falses, change).map(|it| (change, it.1)),
                    );
                }
            }
            let routine = match Storage::of(command) {
                Some(_) => RuleSet::EMPTY,
                None => Judged::new(context, &plainest(command)).doubtful,
            };
            let context = context.clone();
            found[index] = Some(Evidence {
                falses,
                context,
                command: *command,
                first: *first,
                others,
                routine,
                is_tainted,
            });
            let selects = |variable: usize| {
                let name = self.paste.variables[variable].parameter.name;
                name.ends_with("target") || name == "attachment"
            };
            is_tainted |= asked.origin == Origin::Source && asked.variables(falses).any(selects);
            true
        });
        found
    }

    /// It ends where the change makes a call fail, as what follows says nothing of its own.
    fn play_again(
        &self,
        start: &Context,
        falses: u32,
        change: Change,
        found: &mut [Option<Evidence>],
    ) {
        if let Change::Sane { variable, .. } = change
            && !self.paste.variables[variable].is_written
        {
            return;
        }
        self.walk(start, falses, change, |index, _, _, _, judged| {
            let Some(evidence) = &mut found[index] else { return true };
            if *judged != evidence.first || change == Change::Extensions {
                evidence.others.push((change, *judged));
            }
            judged.errors.meets(Codes::NO_ERROR) || !evidence.first.errors.meets(Codes::NO_ERROR)
        });
    }

    fn walk(
        &self,
        start: &Context,
        falses: u32,
        change: Change,
        mut visit: impl FnMut(usize, &Asked, &Context, &Command, &Judged) -> bool,
    ) {
        let mut context = std::borrow::Cow::Borrowed(start);
        for (index, item) in self.paste.items[..self.length].iter().enumerate() {
            let asked = match &item.question {
                Question::Call(asked) if asked.guard.holds(falses) => asked,
                Question::Outside { changes, .. } | Question::Unreadable(_, changes) => {
                    changes.iter().for_each(|&change| context.to_mut().outside(change));
                    continue;
                }
                _ => continue,
            };
            let before = if asked.origin == Origin::Log { start } else { &context };
            let Some((command, judged)) = self.command(before, asked, falses, change) else {
                continue;
            };
            if !visit(index, asked, before, &command, &judged) {
                return;
            }
            if asked.origin == Origin::Source && index + 1 < self.length {
                let context = context.to_mut();
                context.set_position(position(index));
                advance(
                    context,
                    &command,
                    &asked.reply,
                    &judged,
                    asked.complaint.as_ref().and_then(|it| it.error),
                );
                if change != Change::Rounding {
                    settle_samples(context, &command);
                }
            }
        }
    }

    /// The call with a value for each unknown. A target or the like is one that the call takes.
    fn command(
        &self,
        context: &Context,
        asked: &Asked,
        falses: u32,
        change: Change,
    ) -> Option<(Command, Judged)> {
        let changed = match change {
            Change::Sane { variable, value } | Change::Wild { variable, value } => {
                Some((variable, value))
            }
            _ => None,
        };
        let with = |fitted: Option<(usize, u32)>| {
            let word = |argument: &Argument| match *argument.arm(falses) {
                Argument::Unknown(variable) => {
                    let given = [changed, fitted].into_iter().flatten().find(|it| it.0 == variable);
                    given.map_or(self.trials[variable].likeliest, |it| it.1)
                }
                Argument::Known(value) => value,
                Argument::Choice(_) => 0,
            };
            let words: Vec<_> = asked.arguments.iter().map(word).collect();
            let command = Command::from_words(asked.function, &words)?;
            Some((command, Judged::new(context, &command)))
        };
        let plain = with(None)?;
        let is_amiss = plain.1.fails() || plain.1.availability == Availability::NotModelled;
        let selectors = asked
            .variables(falses)
            .filter(|&it| is_amiss && self.paste.variables[it].is_selector());
        let fitted =
            selectors.flat_map(|it| self.trials[it].sane.iter().map(move |&value| (it, value)));

        // A parameter call that is known to have failed keeps its multisample target.
        let is_expected = asked.complaint.is_some() && asked.function.name().contains("Parameter");
        let mut fitted: Vec<_> = fitted
            .filter(|it| !is_expected || self.paste.variables[it.0].parameter.name != "target")
            .filter_map(|it| with(Some(it)))
            .collect();
        fitted.retain(|it| it.1.availability == Availability::Modelled);
        let own = (plain.1.availability == Availability::Modelled).then_some(plain);
        own.into_iter().chain(fitted).min_by_key(|it| it.1.broken.len()).or(Some(plain))
    }
}

/// The model's number for the call of an item.
fn position(index: usize) -> u64 {
    (index as u64 + 1) << 16
}

/// The item of a call that the model has this number for.
pub(super) fn item_at(position: u64) -> Option<usize> {
    (position >> 16).checked_sub(1).map(|index| index as usize)
}

impl Asked {
    /// Its unknown arguments, each once.
    pub(super) fn variables(&self, falses: u32) -> impl Iterator<Item = usize> + use<> {
        let mut all = Vec::new();
        for argument in &self.arguments {
            if let &Argument::Unknown(variable) = argument.arm(falses) {
                all.extend((!all.contains(&variable)).then_some(variable));
            }
        }
        all.into_iter()
    }
}

/// Sets of conditions to take as false: all of them if there are few, and else enough to reach
/// each call and each arm.
fn ways(paste: &Paste) -> Vec<u32> {
    let count = paste.conditions.0.len();
    if count <= 4 {
        return (0..1 << count).collect();
    }
    let mut ways = vec![0];
    for (_, asked) in paste.calls() {
        let arms = asked.arguments.iter().flat_map(|argument| match argument {
            Argument::Choice(arms) => &arms[..],
            _ => &[],
        });
        for guard in arms.map(|arm| arm.0).chain([Guard::default()]).map(|it| it.and(asked.guard)) {
            if !ways.iter().any(|&way| guard.holds(way)) {
                ways.push(guard.falses);
            }
        }
    }
    ways
}
