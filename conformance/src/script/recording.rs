//! What a driver did with a script. Recording is apart from judging.

use gloracle_model::{Command, Context, Finding, Reply, Returns};
use gloracle_spec::RuleSet;

use super::{Event, NameMap, Script, Step};

/// Calls with the driver's own names, and its replies.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Recording {
    pub(crate) calls: Vec<(Command, Reply)>,
}

impl Recording {
    /// Steps with no reply are kept, as unobserved.
    pub(crate) fn of(script: &Script, replies: Vec<Reply>) -> Self {
        let mut names = NameMap::default();
        let mut replies = replies.into_iter();
        let calls = script.steps.iter().map(|step| {
            let call = (
                names.resolve(&step.command),
                replies.next().unwrap_or_else(|| step.assumed_reply()),
            );
            names.learn(step, &call.1);
            call
        });
        Self { calls: calls.collect() }
    }

    /// The findings, and the rules that were put to the test. Positions count the calls from 1.
    pub(crate) fn judge(&self, mut context: Context) -> (Vec<Finding>, RuleSet) {
        let (mut findings, mut rules) = (Vec::new(), RuleSet::EMPTY);
        for (command, reply) in &self.calls {
            let verdict = context.step(command, reply);
            rules |= verdict.exercised;
            if !verdict.findings.is_empty() {
                findings.extend(verdict.findings);
            }
        }
        findings.extend(context.unconfirmed());
        (findings, rules)
    }

    /// The same calls as a script for any driver.
    pub(crate) fn script(&self) -> Script {
        let step = |(command, reply): &(Command, Reply)| match (command.function().returns(), reply)
        {
            (Returns::NewNames(_), Reply::Ints(names)) => Step {
                command: *command,
                declares: names.iter().map(|&name| name as u32).collect(),
            },
            _ => Step::from(*command),
        };
        Script {
            steps: self.calls.iter().map(step).collect(),
            fresh_context: true,
            ..Script::default()
        }
    }

    pub(crate) fn events(&self) -> Vec<Event> {
        (1..)
            .zip(&self.calls)
            .map(|(position, (command, reply))| Event::Call(position, *command, reply.clone()))
            .collect()
    }

    /// One line a call.
    pub(crate) fn trace(&self) -> String {
        self.calls.iter().map(|(command, reply)| command.trace_line(reply) + "\n").collect()
    }
}
