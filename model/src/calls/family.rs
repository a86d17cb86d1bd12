//! What the model needs to know of each kind of call.

use alloc::string::String;

use gloracle_spec::{Rule, RuleSet};

use crate::checks::Checks;
use crate::context::State;
use crate::verdict::Call;
use crate::{Answer, Command, Finding, Reply, Values, Verdict};

/// What a query may give, and the rule that says so.
pub(crate) type Expected = Option<(Values, Rule)>;

/// The rules of some related commands. The table of commands names each one's family.
pub(crate) trait Family {
    /// The rules that the call breaks or may break.
    fn checks(&self, _cx: &State, _command: &Command) -> Checks {
        Checks::new()
    }

    /// For the queries whose reply is one integer.
    fn expected(&self, _cx: &State, _command: &Command) -> Expected {
        None
    }

    /// What the call may reply if it succeeds.
    fn answer(&self, cx: &State, command: &Command) -> (Answer, RuleSet) {
        one_of(self.expected(cx, command))
    }

    /// Judges the reply of a call that succeeded, and learns from it.
    fn observe(&self, cx: &mut State, reply: &Reply, judge: &mut Judge<'_>) {
        if let Reply::Int(value) = *reply {
            let expected = self.expected(cx, &judge.call.command);
            let agrees = expected.is_none_or(|(values, rule)| judge.value(rule, &values, value));
            self.learn(cx, value, agrees, judge);
        }
    }

    /// Follows the driver's integer reply, which `agrees` with what was expected or not.
    fn learn(&self, _cx: &mut State, _value: i32, _agrees: bool, _judge: &mut Judge<'_>) {}

    /// Learns that `rules`, which were in doubt for the call, held or did not.
    fn learn_rules(&self, _cx: &mut State, _command: &Command, _rules: RuleSet, _held: bool) {}

    /// The call's effects. Unless it is `sure` to have succeeded, what it changes is forgotten.
    fn apply(&self, _cx: &mut State, _command: &Command, _sure: bool, _reply: &Reply) {}
}

pub(crate) fn one_of(expected: Expected) -> (Answer, RuleSet) {
    expected.map_or((Answer::Anything, RuleSet::EMPTY), |(values, rule)| {
        (Answer::OneOf(values), rule.into())
    })
}

/// Collects what one reply is found to break.
pub(crate) struct Judge<'a> {
    pub(crate) call: &'a Call,
    pub(crate) verdict: &'a mut Verdict,
}

impl Judge<'_> {
    pub(crate) fn checked(&mut self, rule: Rule) {
        self.verdict.exercised |= rule.into();
    }

    pub(crate) fn violation(&mut self, rule: Rule, observed: String, allowed: String) {
        self.verdict.findings.push(Finding::new(rule, *self.call, observed, allowed));
    }

    pub(crate) fn warning(&mut self, rule: Rule, observed: String, allowed: String) {
        let finding = Finding::new(rule, *self.call, observed, allowed);
        self.verdict.findings.push(finding.into_warning());
    }

    /// Whether the value is allowed. If it is not, that is a violation.
    pub(crate) fn value(&mut self, rule: Rule, allowed: &Values, value: i32) -> bool {
        self.checked(rule);
        let command = &self.call.command;
        let agrees = allowed.contains(value);
        if !agrees {
            self.violation(rule, command.spell_reply(value), allowed.describe(command));
        }
        agrees
    }
}
