//! One answer for a call that different ways through the conditions reach.

use gloracle_spec::Codes;

use super::answer::Answer;
use super::case::Case;
use super::paste::{Argument, Asked, Paste};
use super::replay::Evidence;
use crate::Profile;
use crate::advice::listed;

/// `None` if no way reaches the call.
pub(super) fn answer(
    paste: &Paste,
    asked: &Asked,
    ways: &[Evidence],
    profile: &Profile,
) -> Option<Answer> {
    let mut groups: Vec<(Answer, Vec<&Evidence>)> = Vec::new();
    for found in ways {
        let answer = Case { paste, asked, found, profile }.answer();
        match groups.iter_mut().find(|group| group.0 == answer) {
            Some(group) => group.1.push(found),
            None => groups.push((answer, vec![found])),
        }
    }
    groups.sort_by_key(|group| std::cmp::Reverse((group.0.fit > 0, group.0.concern)));
    let (worst, others) = groups.split_first()?;
    let mut whole = worst.0.clone();
    for (other, _) in others {
        whole.errors |= other.errors;
        for rule in &mut whole.rules {
            rule.2 &= other.rules.contains(rule);
        }
        for &(rule, codes, _) in &other.rules {
            whole
                .rules
                .extend(whole.rules.iter().all(|it| it.0 != rule).then_some((rule, codes, false)));
        }
        whole.result = whole.result.filter(|it| other.result.as_ref() == Some(it));
    }
    if others.is_empty() {
        return Some(whole);
    }
    let (label, conditions) = label(paste, asked, &worst.1, ways);
    if others.iter().any(|it| it.0.verdict != whole.verdict) && whole.errors.meets(Codes::NO_ERROR)
    {
        whole.verdict = format!("depends on {conditions}");
    }
    if worst.0.lead.is_none() && others.iter().all(|it| it.0.brief == whole.brief) {
        whole.gist = format!("{} either way", whole.brief);
        return Some(whole);
    }
    whole.gist = format!("depends on {conditions}: {label} it {}", whole.gist);
    for (other, members) in
        others.iter().filter(|it| it.0.fit == 0 && !it.0.brief.is_empty()).take(3)
    {
        let what = if other.lead.is_some() && other.lead != whole.lead {
            &other.gist
        } else {
            &other.brief
        };
        whole.otherwise += &format!("; {} it {what}", self::label(paste, asked, members, ways).0);
    }
    Some(whole)
}

/// What sets some ways apart from the rest: `with GL_RGB8` or `if msaa`, and the conditions.
fn label(paste: &Paste, asked: &Asked, some: &[&Evidence], all: &[Evidence]) -> (String, String) {
    let falses = some[0].falses;
    let decides = |index: &usize| {
        let differs = |way: &Evidence| (way.falses ^ falses) >> index & 1 == 1;
        !some.iter().any(|way| differs(way)) && all.iter().any(differs)
    };
    let deciding: Vec<_> = (0..paste.conditions.0.len()).filter(decides).take(3).collect();
    let quoted = |&index: &usize| format!("`{}`", paste.conditions.0[index]);
    let arms = asked.arguments.iter().zip(asked.function.parameters()).filter_map(
        |(argument, parameter)| {
            let arm = argument.arm(falses);
            let is_theirs =
                arm != argument && some.iter().all(|way| argument.arm(way.falses) == arm);
            match *arm {
                Argument::Known(value)
                    if is_theirs && !matches!(parameter.kind, gloracle_model::Kind::Name(_)) =>
                {
                    Some(parameter.kind.spell(value))
                }
                Argument::Unknown(variable) if is_theirs => {
                    Some(format!("`{}`", paste.variables[variable].text))
                }
                _ => None,
            }
        },
    );
    let truths = deciding.iter().map(|it| format!("{} is {}", quoted(it), falses >> it & 1 == 0));
    let label = match listed(arms, "and") {
        arms if !arms.is_empty() => format!("with {arms}"),
        _ if deciding.is_empty() => "on some paths".into(),
        _ => format!("if {}", listed(truths, "and")),
    };
    let conditions = if deciding.is_empty() {
        "its conditions".into()
    } else {
        listed(deciding.iter().map(quoted), "and")
    };
    (label, conditions)
}
