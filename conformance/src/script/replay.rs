//! Judging the same calls again, to say which other rulebooks would allow what a driver did.

use gloracle_model::{
    Availability, Command, Context, Finding, Outside, Reply, Storage, Verdict, allowed,
};
use gloracle_spec::{Codes, Dialect, Rulebook};

/// Something that happened to a group of sharing contexts, with its position where it has one.
#[derive(Clone, Debug)]
pub(crate) enum Event {
    Call(u64, Command, Reply),
    Outside(u64, Outside),
    Forget(Outside),
    SwitchTo(u32),
    Destroy(u32),
}

impl Event {
    pub(crate) fn apply(&self, context: &mut Context) -> Verdict {
        match *self {
            Self::Call(position, ref command, ref reply) => {
                context.set_position(position);
                return context.step(command, reply);
            }
            Self::Outside(position, changed) => {
                context.set_position(position);
                context.outside(changed);
            }
            Self::Forget(changed) => context.forget(changed),
            Self::SwitchTo(id) => context.switch_to(id),
            Self::Destroy(id) => context.destroy(id),
        }
        Verdict::default()
    }
}

/// The candidates that judge the calls of `finding` and have nothing against them.
pub(crate) fn allowed_by(
    start: &Context,
    events: &[Event],
    finding: &Finding,
    candidates: impl Iterator<Item = Dialect>,
) -> Vec<Rulebook> {
    candidates
        .filter(|&dialect| tolerates(start.clone(), dialect, events, finding))
        .map(Dialect::rulebook)
        .collect()
}

fn tolerates(mut context: Context, dialect: Dialect, events: &[Event], finding: &Finding) -> bool {
    let involved = |position| {
        position == finding.position || finding.storage.is_some_and(|it| it.0 == position)
    };
    // A reply depends on the calls before it. A rulebook that lacks one of those, or wants it to
    // end otherwise, has lost track of the state, which is not the same as allowing the reply.
    let about_state = finding.position == finding.observed_at;
    let objects = |other: &Finding| {
        let is_earlier_error =
            other.position != other.observed_at && other.observed_at < finding.position;
        involved(other.position)
            || other.observed_at == finding.observed_at
            || (about_state && is_earlier_error)
    };
    context.set_dialect(dialect, &[]);
    let judge_like = context.clone();
    for event in events {
        if let Event::Call(position, command, _) = event
            && (involved(*position)
                || (about_state && *position < finding.position && Storage::of(command).is_some()))
        {
            let may = allowed(&context, command);
            let answers = *position != finding.observed_at
                || *command == Command::GetError
                || may.errors == Codes::NO_ERROR;
            // The pages are silent on what they lack; a specification only on what the model leaves out.
            let silent = may.availability == Availability::NotModelled
                && dialect.rulebook() != Rulebook::PAGES;
            if !silent && (may.availability != Availability::Modelled || !answers) {
                return false;
            }
        }
        if event.apply(&mut context).violations().any(objects) {
            return false;
        }
        if let Event::SwitchTo(_) = event {
            context.set_dialect_like(&judge_like);
        }
    }
    !context.unconfirmed().iter().any(objects)
}
