//! One step of the state machine.

use gloracle_spec::rules;

use crate::allowed::checks_of;
use crate::knowledge::{No, Yes};
use crate::verdict::Call;
use crate::{
    Availability, Command, Context, Finding, Reply, Storage, Verdict, browser, calls, errors,
};

/// Judges what was observed of `command`, and gives the context after it.
///
/// After a violation the context follows the driver, so that one bug makes one finding.
pub fn step(mut context: Context, command: &Command, observed: &Reply) -> (Context, Verdict) {
    let verdict = context.step(command, observed);
    (context, verdict)
}

impl Context {
    /// [`step`] in place.
    pub fn step(&mut self, command: &Command, observed: &Reply) -> Verdict {
        let cx = &mut *self.0;
        let mut verdict = Verdict::default();
        cx.position += 1;
        if let Command::GetError = command {
            errors::read(cx, observed, &mut verdict);
            return verdict;
        }
        let call = Call { position: cx.position, command: *command };
        let (availability, checks) = checks_of(cx, command);
        let modelled = availability == Availability::Modelled;
        (verdict.broken, verdict.exercised) = (checks.broken, checks.suspects());
        if let Reply::Unavailable = observed {
            if modelled && !command.function().is_optional() {
                let (observed, allowed) = ("no such function".into(), "the function".into());
                verdict.findings.push(Finding::new(rules::CALL_AVAILABLE, call, observed, allowed));
            }
            return verdict;
        }
        if let Some(storage) = Storage::of(command) {
            let slot = calls::allocate(cx, &call, &storage, &checks, modelled);
            cx.current.errors.note_storage(&cx.current.rules, &call, &checks, slot);
            return verdict;
        }
        let slot = calls::allocate_ordinary(cx, &call, &checks);
        match checks.passed() {
            No => {}
            passed => {
                let sure = modelled && passed == Yes;
                // A query that failed leaves in its buffer whatever was there.
                if sure {
                    calls::observe(cx, &call, observed, &mut verdict);
                    if !verdict.findings.is_empty() {
                        browser::allow_for_loss(cx, &call, observed, &mut verdict);
                    }
                }
                calls::family_of(command).apply(cx, command, sure, observed);
            }
        }
        cx.current.errors.note(&cx.current.rules, &call, &checks, slot);
        verdict
    }
}
