//! What follows from the evidence on one call: which rules are at stake, and through what.

use gloracle_model::{Availability, Command, Kind, Storage};
use gloracle_spec::{Codes, Rule, RuleSet, gl};

use super::judged::Judged;
use super::paste::{Asked, Paste, Variable};
use super::replay::{Change, Evidence, item_at};
use super::stand_in::Role;
use crate::Profile;
use crate::advice::{self, Clues};

/// One call, on one way through the conditions.
pub(super) struct Case<'a> {
    pub(super) paste: &'a Paste,
    pub(super) asked: &'a Asked,
    pub(super) found: &'a Evidence,
    pub(super) profile: &'a Profile,
}

/// A rule's sentence, to follow "the rule is that".
pub(super) fn demand(rule: Rule) -> String {
    let text = rule.text().trim_end_matches('.');
    match text.split_at_checked(1) {
        Some((first, rest))
            if !rest.starts_with(char::is_uppercase) && !text.starts_with("WebGL") =>
        {
            first.to_lowercase() + rest
        }
        _ => text.into(),
    }
}

impl Case<'_> {
    pub(super) fn all(&self) -> impl Iterator<Item = &Judged> {
        let others = self.found.others.iter().map(|it| &it.1);
        [&self.found.first]
            .into_iter()
            .chain(others)
            .filter(|it| it.availability == Availability::Modelled)
    }

    pub(super) fn at_stake(&self) -> RuleSet {
        self.all().fold(RuleSet::EMPTY, |all, it| all | it.suspects())
    }

    pub(super) fn with_extensions(&self) -> Option<&Judged> {
        self.found.others.iter().find(|it| it.0 == Change::Extensions).map(|it| &it.1)
    }

    pub(super) fn variables(&self) -> impl Iterator<Item = &Variable> {
        self.asked.variables(self.found.falses).map(|index| &self.paste.variables[index])
    }

    pub(super) fn codes(&self, rules: RuleSet) -> Codes {
        let each = rules.iter().filter_map(|rule| rule.consequence(self.found.context.dialect()));
        each.fold(Codes::NONE, |all, it| all | it.0)
    }

    /// The rules that are broken whatever is not known.
    pub(super) fn sure(&self) -> RuleSet {
        let everywhere = self.all().fold(self.found.first.broken, |all, it| all & it.broken);
        if Storage::of(&self.found.command).is_some() {
            return everywhere;
        }
        // Only one variable is changed at a time, so two together may yet keep a rule.
        let formats =
            self.paste.variables.iter().filter(|it| it.role() == Role::Format && it.is_written);
        let clues: Vec<Clues> =
            self.variables().chain(formats.skip(1)).map(Variable::clues).collect();
        // Nor need the right enum be among those that were tried.
        let is_selected = self.variables().any(Variable::is_selector);
        let is_apart = |rule: &Rule| {
            let is_of_enums = is_selected && self.codes((*rule).into()).meets(Codes::INVALID_ENUM);
            !(is_of_enums || clues.iter().any(|it| it.meets(Clues::of_rule(*rule))))
        };
        everywhere.iter().filter(|_| !self.found.is_tainted).filter(is_apart).collect()
    }

    /// The variables for some value of which `differs` holds.
    pub(super) fn variables_that(
        &self,
        wild_too: bool,
        differs: impl Fn(&Judged) -> bool,
    ) -> Vec<&Variable> {
        let mut found: Vec<_> = self
            .found
            .others
            .iter()
            .filter(|it| differs(&it.1))
            .filter_map(|it| match it.0 {
                Change::Sane { variable, .. } => Some(variable),
                Change::Wild { variable, .. } => wild_too.then_some(variable),
                _ => None,
            })
            .collect();
        found.sort();
        found.dedup();
        found.into_iter().map(|index| &self.paste.variables[index]).collect()
    }

    /// Puts an unknown format, as it was written, in place of its stand-in.
    pub(super) fn with_own_format(&self, text: String) -> String {
        match (
            self.variables().find(|it| it.role() == Role::Format),
            Storage::of(&self.found.command),
        ) {
            (Some(format), Some(storage)) => {
                let stand_in = advice::spelled(
                    &Kind::Enum.spell(storage.format),
                    self.found.context.dialect(),
                );
                text.replace(&Kind::Enum.spell(storage.format), &format.text)
                    .replace(&stand_in, &format.text)
            }
            _ => text,
        }
    }

    /// The extensions that would make the call's format renderable.
    pub(super) fn extensions(&self) -> Option<String> {
        advice::extensions_for(self.found.context.dialect(), &Storage::of(&self.found.command)?)
    }

    /// Why the rule is broken, with the call's own values unless they are stand-ins.
    pub(super) fn reason(&self, rule: Rule) -> Option<String> {
        let is_made_up = self.variables().any(|it| match it.role() {
            Role::Format => advice::FORMAT_RULES.contains(rule),
            Role::Samples => rule.id().contains("SAMPLES"),
            _ => {
                it.clues().meets(Clues::of_rule(rule))
                    && it.parameter.kind == Kind::Int
                    && !rule.id().contains("SAMPLES")
            }
        });
        let reason = advice::reason(&self.found.context, &self.found.command, rule);
        reason
            .filter(|_| !is_made_up)
            .map(|text| self.with_own_format(text).replace("for internalformat", "for its format"))
    }

    pub(super) fn why(&self, rule: Rule) -> String {
        self.reason(rule).unwrap_or_else(|| format!("the rule is that {}", demand(rule)))
    }

    pub(super) fn advice(&self, rules: RuleSet) -> Option<String> {
        let is_vague = self.variables().any(|it| it.role() == Role::Format);
        match rules.iter().find(|&rule| is_vague && advice::FORMAT_RULES.contains(rule)) {
            Some(rule) => advice::remedy(rule, self.found.context.dialect()),
            None => advice::advice(&self.found.context, &self.found.command, rules)
                .map(|it| self.with_own_format(it)),
        }
    }

    /// The attached images that break the rule: each one's point, and the item that made it.
    pub(super) fn culprits(&self, rule: Rule) -> Vec<(u32, usize)> {
        let context = &self.found.context;
        let bound = |target| context.bound_framebuffer(target);
        let ends = match self.found.command {
            Command::CheckFramebufferStatus { target } => [bound(target), None],
            Command::CheckNamedFramebufferStatus { framebuffer, .. } => [Some(framebuffer), None],
            Command::BlitFramebuffer { .. } => {
                [bound(gl::READ_FRAMEBUFFER), bound(gl::DRAW_FRAMEBUFFER)]
            }
            Command::BlitNamedFramebuffer { read_framebuffer, draw_framebuffer, .. } => {
                [Some(read_framebuffer), Some(draw_framebuffer)]
            }
            _ => [None, None],
        };
        let compares_images = ["FORMAT", "SAMPLE"].iter().any(|it| rule.id().contains(it));
        let images =
            ends.into_iter().flatten().flat_map(|framebuffer| match rule.id().starts_with("FB_") {
                true => {
                    let mut flaws = context.flaws(framebuffer, true).into_iter();
                    let is_it = |flaw: &gloracle_model::Flaw| {
                        flaw.rule == rule
                            || flaw.certain && rule == gloracle_spec::rules::FB_USED_COMPLETE
                    };
                    flaws
                        .find(is_it)
                        .filter(|flaw| !flaw.is_of_whole)
                        .map(|flaw| flaw.culprits)
                        .unwrap_or_default()
                }
                false if compares_images => context.attachments(framebuffer),
                false => Vec::new(),
            });
        let made = images.filter_map(|image| {
            let refused = image.refusal.filter(|it| it.certain).map(|it| it.position);
            Some((image.point, item_at(refused.or(image.made_by.map(|it| it.0))?)?))
        });
        made.take(4).collect()
    }
}
