//! Where two rulebooks differ, each difference with a call that shows it.

use std::collections::BTreeSet;

use gloracle_model::{Command, Function, Kind, Storage, Values};
use gloracle_spec::{Dialect, Format, Limit, Rule, Rulebook, gl};
use serde_json::{Value, json};

use super::Output;
use super::catalogue::consequence;
use super::value::support_name;
use crate::Profile;
use crate::profile::{TARGETS, usage_of};
use crate::report::text::{Block, count, join};
use crate::script::{Device, Request, SITES, Script};
use crate::suite::{self, valid_calls};
use crate::vector::{Expectation, expectations};

struct Difference {
    subject: String,
    /// What each of the two rulebooks says.
    says: [String; 2],
    call: Option<Command>,
    /// What the call may do in each, if that says more than `says`.
    shows: Option<[String; 2]>,
    case: Option<String>,
}

impl Difference {
    fn new(subject: impl ToString, says: [String; 2], call: Option<Command>) -> Self {
        Self { subject: subject.to_string(), says, call, shows: None, case: None }
    }
}

pub(crate) fn diff(books: [Rulebook; 2], profile: &Profile) -> Output {
    let dialects = books.map(|book| profile.dialect(book));
    let mut differences = calls(dialects);
    differences.extend(rules(books, profile));
    differences.extend(formats(dialects));
    for limit in Limit::all() {
        let says = dialects.map(|it| {
            limit.minimum(it).map_or("no such limit".into(), |least| format!("at least {least}"))
        });
        if says[0] != says[1] {
            differences.push(Difference::new(
                limit,
                says,
                Some(Command::GetIntegerv { pname: limit.pname() }),
            ));
        }
    }
    let mut text = String::new();
    for it in &differences {
        let mut block = Block::default();
        block.add_some("call", it.call);
        block.add_some("case", it.case.as_ref());
        for (side, book) in books.iter().enumerate() {
            let shown = it
                .shows
                .as_ref()
                .map(|shows| format!("; the call: {}", shows[side]))
                .unwrap_or_default();
            block.add(book.name(), format_args!("{}{shown}", it.says[side]));
        }
        text += &format!("{}\n{block}\n", it.subject);
    }
    text += &format!(
        "{} between {} and {}",
        count(differences.len(), "difference"),
        books[0],
        books[1]
    );
    text += if differences.iter().any(|it| it.case.is_some()) {
        "; the calls are from the suite, on the profile `uneven`\n"
    } else {
        "\n"
    };
    let json = |it: &Difference| json!({"subject": it.subject, "says": it.says, "call": it.call.map(|call| call.to_string()), "shows": it.shows, "case": it.case});
    Output {
        text,
        json: json!({"rulebooks": books.map(Rulebook::name), "differences": differences.iter().map(json).collect::<Value>()}),
    }
}

fn storage_call(site: crate::script::Site, format: u32) -> Command {
    Request {
        site,
        subject: site.subject(1),
        samples: 1,
        format,
        width: 64,
        height: 64,
        depth: 2,
        fixed: 1,
    }
    .command()
}

fn calls(dialects: [Dialect; 2]) -> Vec<Difference> {
    let examples = SITES
        .into_iter()
        .filter(|site| !site.proxy)
        .map(|site| storage_call(site, gl::RGBA8))
        .chain(valid_calls());
    let says = |function: Function| {
        dialects.map(|it| match (it.offers(function.needs()), it.rulebook() == Rulebook::PAGES) {
            (true, _) => "available".to_owned(),
            (_, true) => "not modelled".into(),
            _ => "unavailable".into(),
        })
    };
    let differing =
        examples.map(|call| (call, says(call.function()))).filter(|(_, says)| says[0] != says[1]);
    differing
        .map(|(call, says)| Difference::new(call.function().name(), says, Some(call)))
        .collect()
}

fn formats(dialects: [Dialect; 2]) -> Vec<Difference> {
    let mut differences = Vec::new();
    for target in &TARGETS[..2] {
        let site_in = |dialect: Dialect| {
            SITES
                .into_iter()
                .find(|site| site.target == *target && dialect.offers(site.function.needs()))
        };
        let [Some(site), Some(_)] = dialects.map(site_in) else { continue };
        let says = |format: Format| {
            dialects.map(|it| support_name(format.support(it, usage_of(*target))).to_owned())
        };
        for kind in
            Format::all().map(says).filter(|says| says[0] != says[1]).collect::<BTreeSet<_>>()
        {
            let members: Vec<_> = Format::all().filter(|&format| says(format) == kind).collect();
            let subject = crate::report::text::wrap(
                &format!("On {}: {}", Kind::Enum.spell(*target), join(&members)),
                0,
            );
            differences.push(Difference::new(
                subject,
                kind,
                Some(storage_call(site, members[0].value())),
            ));
        }
    }
    differences
}

/// The rules that the two read differently, each with the step of the suite that shows it best.
fn rules(books: [Rulebook; 2], profile: &Profile) -> Vec<Difference> {
    let uneven = Profile {
        extensions: profile.extensions.clone(),
        ..Profile::load("uneven").unwrap_or_default()
    };
    let devices = books.map(|book| Device::new(uneven.clone().completed(book), book));
    let readings = |rule: Rule| books.map(|book| consequence(rule.reading(profile.dialect(book))));
    // A rule about a call that one of them lacks is no difference beyond that.
    let comparable =
        |rule: &Rule| books.iter().all(|&book| profile.dialect(book).offers(rule.needs()));
    let differing =
        Rule::all().filter(comparable).filter(|&rule| readings(rule)[0] != readings(rule)[1]);
    let mut found: Vec<_> = differing
        .map(|rule| {
            (rule, 0, Difference::new(format!("{rule}: {}", rule.text()), readings(rule), None))
        })
        .collect();
    let wanted = |name: &str| {
        !["format.", "pair.", "history.", "list.", "contents."]
            .iter()
            .any(|family| name.starts_with(family))
    };
    for case in devices
        .iter()
        .filter(|_| !found.is_empty())
        .flat_map(|device| suite::generate(device, suite::DEFAULT_BUDGET, &wanted))
        .collect::<Vec<_>>()
    {
        let Ok(script) = &case.script else { continue };
        let both_have = script.steps.iter().all(|step| {
            devices
                .iter()
                .all(|it| it.profile.dialect(it.rulebook).offers(step.command.function().needs()))
        });
        let expected = devices.each_ref().map(|device| expectations(device, script));
        let mut same_so_far = true;
        for (index, step) in
            script.steps.iter().enumerate().filter(|(_, step)| step.command != Command::GetError)
        {
            let steps = expected.each_ref().map(|all| &all[index]);
            let is_at_stake =
                |rule| steps.iter().any(|it| (it.at_stake | it.because).contains(rule));
            let differ = |at: usize| {
                expected[0].get(at).map(|it| &it.one_of) != expected[1].get(at).map(|it| &it.one_of)
            };
            let shows_it = differ(index)
                || (differ(index + 1) && script.steps[index + 1].command == Command::GetError);
            for (_, best, difference) in found.iter_mut().filter(|it| is_at_stake(it.0)) {
                let others = (steps[0].at_stake | steps[1].at_stake).len().min(5);
                let score = 10 - others
                    + 10 * usize::from(same_so_far)
                    + 20 * usize::from(both_have)
                    + 40 * usize::from(shows_it);
                if score > *best {
                    *best = score;
                    difference.shows = shows_it
                        .then(|| expected.each_ref().map(|all| outcome(script, all, index)));
                    (difference.call, difference.case) =
                        (Some(step.command), Some(case.name.clone()));
                }
            }
            same_so_far &= !shows_it;
        }
    }
    found.into_iter().map(|it| it.2).collect()
}

/// What a step may reply, or if it has no reply what the `glGetError` after it may.
fn outcome(script: &Script, all: &[Expectation], index: usize) -> String {
    let has_reply =
        !all[index].one_of.is_empty() && Storage::of(&script.steps[index].command).is_none();
    let index = if has_reply { index } else { index + 1 };
    let described = script
        .steps
        .get(index)
        .map(|step| Values::from_iter(all[index].one_of.iter().cloned()).describe(&step.command));
    described.filter(|text| !text.is_empty()).unwrap_or("any value".into())
}
