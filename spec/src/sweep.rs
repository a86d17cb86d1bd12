//! The extensions that lift a rule in ways that the model does not follow. With one of them, a
//! call that breaks the rule may fail or pass. `tests/sweep.txt` has a verdict on every extension.

use crate::Extension::{self, *};
use crate::rules::*;
use crate::{Dialect, Rule, RuleSet};

const LIFTS: [(Extension, RuleSet); 4] = [
    (
        ANGLE_texture_multisample,
        RuleSet::of(&[
            BIND_TEX_TARGET,
            PARAM_TARGET,
            FORMAT_QUERY_TARGET,
            ATTACH_TEX_TARGET_KNOWN,
            SWITCH_NAME,
            STATE_QUERY_NAME,
            RB_INTEGER_SINGLE_SAMPLED,
        ]),
    ),
    (NV_explicit_multisample, RuleSet::of(&[SWITCH_NAME, STATE_QUERY_NAME])),
    (NV_framebuffer_multisample, RuleSet::of(&[BLIT_DRAW_SINGLE_SAMPLED])),
    (NV_read_buffer_front, RuleSet::of(&[SELECT_BUFFER_KNOWN])),
];

pub(crate) const NOTE: &str = "this extension lets some such calls pass, and which is not modelled";

/// The dialect's extension that leaves the rule unknown, if it has one.
pub(crate) fn lifter(rule: Rule, dialect: Dialect) -> Option<Extension> {
    let lifts =
        |(extension, rules): &(Extension, RuleSet)| dialect.has(*extension) && rules.contains(rule);
    LIFTS.into_iter().find(lifts).map(|(extension, _)| extension)
}
