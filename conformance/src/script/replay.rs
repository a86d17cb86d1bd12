//! Judging the same calls again, to say which other rulebooks would allow what a driver did.

use gloracle_model::{Availability, Command, Context, Finding, Outside, Reply, Verdict, allowed};
use gloracle_spec::{Codes, Dialect, Rulebook};

/// Something that happened to a group of sharing contexts, with its position where it has one.
#[derive(Clone, Debug)]
pub(crate) enum Event {
    Call(u64, Command, Reply),
    Outside(u64, Outside),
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
    let objects =
        |other: &Finding| involved(other.position) || other.observed_at == finding.observed_at;
    context.set_dialect(dialect, &[]);
    let judge_like = context.clone();
    for event in events {
        if let Event::Call(position, command, _) = event
            && involved(*position)
        {
            let may = allowed(&context, command);
            // A rulebook that refuses a query has no opinion on its answer.
            let answers = *position != finding.observed_at
                || *command == Command::GetError
                || may.errors == Codes::NO_ERROR;
            if may.availability != Availability::Modelled || !answers {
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
