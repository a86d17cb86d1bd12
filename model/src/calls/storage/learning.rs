//! What the outcome of a storage call says about the limits.

use gloracle_spec::{Format, Limit, Limit::*, Rule, RuleSet, rules::*};

use super::call::Storage;
use crate::Command;
use crate::context::State;

/// Learns that `rules`, which were in doubt for `command`, held or did not.
pub(crate) fn learn(cx: &mut State, command: &Command, rules: RuleSet, held: bool) {
    // A proxy raises no error whether or not it fits.
    let Some(call) = Storage::of(command).filter(|call| !(held && call.is_proxy())) else { return };
    for rule in rules.iter() {
        if let Some((limit, value)) = limit_behind(rule, &call) {
            cx.limits.learn(limit, value, held);
        } else if let (RB_SAMPLES_FORMAT | TEX_SAMPLES_FORMAT, Some(format), false) =
            (rule, Format::of(call.format), call.suffixed)
        {
            let local = &mut cx.current;
            if held {
                local.limits.counts_mut(call.kind, format).largest.learn(call.samples, true);
            } else {
                local.limits.learn_largest_below(&local.rules, call.kind, format, call.samples);
            }
        }
    }
}

fn limit_behind(rule: Rule, call: &Storage) -> Option<(Limit, i32)> {
    let size = call.width.max(call.height);
    Some(match rule {
        RB_SIZE_WITHIN_LIMIT => (MaxRenderbufferSize, size),
        TEX_SIZE_WITHIN_LIMIT => (MaxTextureSize, size),
        TEX_LAYERS_WITHIN_LIMIT => (MaxArrayTextureLayers, call.depth),
        RB_SAMPLES_MAX | TEX_SAMPLES_MAX | IMPLICIT_SAMPLES_MAX => (MaxSamples, call.samples),
        RB_SAMPLES_INTEGER | TEX_SAMPLES_INTEGER => (MaxIntegerSamples, call.samples),
        TEX_SAMPLES_COLOR => (MaxColorTextureSamples, call.samples),
        TEX_SAMPLES_DEPTH => (MaxDepthTextureSamples, call.samples),
        _ => return None,
    })
}
