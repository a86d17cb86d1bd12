//! Plays a paste on the model: once for each way through its conditions, and again for each thing
//! that is not known, to see which calls that matters to.

use gloracle_model::{Command, Context, Function, ObjectKind, Outside, Reply, Storage, allowed};
use gloracle_spec::{Codes, Dialect, Extension, Feature, RuleSet, Rulebook, gl};

use super::judged::{Judged, advance, settle_samples};
use super::paste::{
    Argument, Asked, Guard, Origin, Paste, Question, gives_storage, texture_target,
};
use super::stand_in::{Trials, plainest};
use crate::Profile;
use crate::script::calls::{bind, generate};

/// About how many calls are played for one rulebook.
const BUDGET: usize = 40_000;
/// The name of the objects that are bound before the first call.
const BOUND_AT_FIRST: u32 = (1 << 20) - 1;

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
    trials: Vec<Trials>,
    ways: Vec<u32>,
    /// How many items fit the budget.
    pub(super) length: usize,
}

impl<'a> Plan<'a> {
    pub(super) fn new(paste: &'a Paste) -> Self {
        let trials: Vec<_> =
            paste.variables.iter().map(|variable| variable.trials(paste)).collect();
        let ways = ways(paste);
        let changes = 3 + trials.iter().map(|it| it.sane.len()).sum::<usize>();
        let is_long =
            paste.calls().filter(|it| it.1.origin != Origin::Log).count() * changes * ways.len()
                > BUDGET;
        let length = if is_long { (BUDGET / changes / ways.len()).max(8) } else { usize::MAX };
        Self { paste, trials, ways, length: length.min(paste.items.len()) }
    }

    /// For each item, its evidence on each way that reaches it.
    pub(super) fn play(&self, profile: &Profile, book: Rulebook) -> Vec<Vec<Evidence>> {
        let mut evidence: Vec<Vec<_>> = (0..self.length).map(|_| Vec::new()).collect();
        if self.paste.calls().next().is_none() {
            return evidence;
        }
        let dialects = self.dialects(profile, book);
        let start = self.scene(profile.context_of(dialects[0]));
        let richer = dialects.get(1).map(|&dialect| self.scene(profile.context_of(dialect)));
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

    /// The profile's dialects, with what the paste enables or calls.
    fn dialects(&self, profile: &Profile, book: Rulebook) -> Vec<Dialect> {
        let with_own = |dialect: Dialect| {
            let enabled = self.paste.extensions.iter().copied().fold(dialect, Dialect::with);
            let functions = self.paste.calls().map(|(_, asked)| asked.function_in(dialect));
            functions.filter(|it| it.name().ends_with("EXT")).fold(enabled, |dialect, function| {
                let offers = |it: &Extension| dialect.with(*it).offers(function.needs());
                let lacking =
                    Extension::all().find(offers).filter(|_| !dialect.offers(function.needs()));
                lacking.filter(|&it| !profile.lacks(it)).map_or(dialect, |it| dialect.with(it))
            })
        };
        let mut dialects = profile.dialects(book);
        // What a browser offers counts only once the page has enabled it.
        if book == Rulebook::WEBGL_2 {
            dialects = vec![book.into(), dialects[dialects.len() - 1]];
        }
        let mut dialects: Vec<_> = dialects.into_iter().map(with_own).collect();
        dialects.dedup();
        dialects
    }

    /// The objects that the paste takes for granted, and a suitable one bound to each target.
    fn scene(&self, mut context: Context) -> Context {
        let mut make = |kind, name: u32, target, is_known: bool| {
            context.step(&generate(kind, 1), &Reply::Ints(vec![name as i32]));
            if allowed(&context, &bind(target, name)).errors == Codes::NO_ERROR {
                context.step(&bind(target, name), &Reply::None);
            }
            if !is_known {
                context.outside(Outside::Object(kind, name));
            }
        };
        self.paste.objects.iter().for_each(|it| make(it.kind, it.name, it.target, it.is_filled));
        let fills = |target| {
            let mut functions =
                self.paste.calls().map(|it| it.1.function).filter(|&it| gives_storage(it));
            functions.any(|it| {
                target
                    == if it.name().contains("Renderbuffer") {
                        gl::RENDERBUFFER
                    } else {
                        texture_target(it)
                    }
            })
        };
        let needs = |part| self.paste.calls().any(|it| it.1.function.name().contains(part));
        let is_storage_only = self.paste.calls().all(|it| gives_storage(it.1.function));
        let targets =
            [gl::TEXTURE_2D, gl::TEXTURE_2D_MULTISAMPLE, gl::TEXTURE_2D_MULTISAMPLE_ARRAY];
        for (name, target) in (BOUND_AT_FIRST - 2..).zip(targets).filter(|_| needs("Tex")) {
            make(ObjectKind::Texture, name, target, fills(target));
        }
        make(ObjectKind::Renderbuffer, BOUND_AT_FIRST, gl::RENDERBUFFER, fills(gl::RENDERBUFFER));
        if !is_storage_only {
            make(ObjectKind::Framebuffer, BOUND_AT_FIRST, gl::FRAMEBUFFER, false);
            make(ObjectKind::Framebuffer, BOUND_AT_FIRST - 1, gl::READ_FRAMEBUFFER, false);
        }
        context.step(&Command::GetError, &Reply::Int(0));
        context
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
            let command = Command::from_words(asked.function_in(context.dialect()), &words)?;
            Some((command, Judged::new(context, &command)))
        };
        let plain = with(None)?;
        let selectors = asked
            .variables(falses)
            .filter(|&it| plain.1.fails() && self.paste.variables[it].is_selector());
        let mut fitted =
            selectors.flat_map(|it| self.trials[it].sane.iter().map(move |&value| (it, value)));
        fitted.find_map(|it| with(Some(it)).filter(|it| !it.1.fails())).or(Some(plain))
    }
}

/// The model's number for the call of an item.
fn position(index: usize) -> u64 {
    (index as u64 + 1) << 16
}

impl Asked {
    fn function_in(&self, dialect: Dialect) -> Function {
        self.in_es.filter(|_| !dialect.offers(Feature::DesktopTargets)).unwrap_or(self.function)
    }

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
