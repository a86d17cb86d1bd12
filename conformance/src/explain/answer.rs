//! One rulebook's answer to a call.

use gloracle_model::{Allowed, Availability, Command, Context, Kind, Reply, Storage, allowed};
use gloracle_spec::{Codes, Rule, RuleSet, Rulebook, gl, rules::*};
use serde_json::{Value, json};

use super::question::Asked;
use crate::Profile;
use crate::advice::{advice, call_to_use, query_behind, scene};
use crate::report::text::{self, Block, join};
use crate::script::image_query;

/// The rules that are worth a mention though they make no call fail.
const REMARKS: RuleSet = RuleSet::of(&[TEX_AT_LIMIT, PROXY_SILENT, PROXY_ZEROED]);

#[derive(Debug, Default, PartialEq)]
pub(super) struct Answer {
    verdict: String,
    /// With `GL_NO_ERROR` if it may succeed.
    errors: Codes,
    /// Each rule at stake, with the errors that it gives and whether it is sure to be broken.
    rules: Vec<(Rule, Codes, bool)>,
    remarks: RuleSet,
    result: Option<String>,
    advice: Option<String>,
    reported: Option<String>,
}

impl Answer {
    pub(super) fn new(asked: &Asked, profile: &Profile, book: Rulebook) -> Self {
        let context = scene(profile.context(book), &asked.command);
        let dialect = context.dialect();
        let base = allowed(&context, &asked.command);
        match base.availability {
            Availability::Modelled => {}
            Availability::Unavailable => {
                let advice = Some(call_to_use(dialect, asked.command.function()));
                return Self {
                    verdict: "unavailable: the context has no such call".into(),
                    advice,
                    ..Self::default()
                };
            }
            _ => return Self { verdict: "not modelled".into(), ..Self::default() },
        }
        let (mut errors, mut broken, mut at_stake) =
            (base.errors, base.broken, base.broken | base.doubtful);
        let mut causes: Vec<String> = base
            .doubtful
            .iter()
            .filter_map(|rule| query_behind(&context, &asked.command, rule))
            .map(|query| asked.with_own_format(query))
            .collect();
        for (index, name) in &asked.unknowns {
            let others: Vec<_> =
                variations(&asked.command, *index).map(|call| allowed(&context, &call)).collect();
            if others.iter().any(|other| other.errors != base.errors) {
                causes.push(format!("`{name}`"));
            }
            for Allowed { errors: more, broken: its_broken, doubtful, .. } in others {
                (errors, broken, at_stake) =
                    (errors | more, broken & its_broken, at_stake | its_broken | doubtful);
            }
        }
        causes.dedup();
        let verdict =
            match (errors == Codes::NO_ERROR, errors.meets(Codes::NO_ERROR), causes.is_empty()) {
                (true, ..) if base.because.contains(PROXY_ZEROED) => "raises no error".into(),
                (true, ..) => "always succeeds".into(),
                (_, false, _) => "always fails".into(),
                (.., false) => format!("depends on {}", join(&causes)),
                _ if Storage::of(&asked.command).is_some() => {
                    "may succeed or fail: the text leaves it to the driver".into()
                }
                _ => "depends on the state of the objects".into(),
            };
        let codes = |rule: Rule| rule.consequence(dialect).map_or(Codes::NONE, |it| it.0);
        // Of a known error, only the rules that give it are of interest.
        let gives_reported = |rule: &Rule| {
            asked
                .reported
                .is_none_or(|error| codes(*rule).contains(error) || !errors.contains(error))
        };
        let shown: RuleSet = at_stake.iter().filter(gives_reported).collect();
        let by_limits =
            if asked.unknowns.is_empty() { shown } else { shown & (base.broken | base.doubtful) };
        Self {
            verdict,
            errors,
            rules: shown.iter().map(|rule| (rule, codes(rule), broken.contains(rule))).collect(),
            remarks: base.because & REMARKS,
            result: if asked.unknowns.is_empty() { result(context.clone(), &asked.command, &base) } else { None },
            advice: advice(&context, &asked.command, if by_limits.is_empty() && asked.reported.is_some() { shown } else { by_limits }),
            reported: asked.reported.filter(|&error| !errors.contains(error) && error != gl::OUT_OF_MEMORY).map(|error| {
                format!("no rule gives {} for this call: an earlier call raised it, or no suitable object is bound, or the driver is wrong", Codes::of(error))
            }),
        }
    }

    /// The sources of a rule in the first and the last of the rulebooks.
    fn sources(rule: Rule, books: &[Rulebook], profile: &Profile) -> Vec<String> {
        let newest = books
            .iter()
            .rev()
            .max_by_key(|book| (book.api() == gloracle_spec::Api::Core, book.version()));
        let pages = books.first().filter(|&&book| book == Rulebook::PAGES);
        let mut sources: Vec<_> = pages
            .into_iter()
            .chain(newest)
            .filter_map(|&book| text::source(rule, profile.dialect(book)))
            .collect();
        sources.dedup();
        sources
    }

    pub(super) fn block(&self, books: &[Rulebook], profile: &Profile) -> Block {
        let mut block = Block::default();
        block.add("answer", &self.verdict);
        block.add_some("allowed", Some(self.errors).filter(|errors| !errors.is_empty()));
        let remarks = self.remarks.iter().map(|rule| (rule, Codes::NONE, false));
        for (rule, codes, sure) in self.rules.iter().copied().chain(remarks) {
            let (label, error) = match (codes.is_empty(), sure) {
                (true, _) => ("because", String::new()),
                (_, true) => ("breaks", format!(" → {codes}")),
                _ => ("may break", format!(" → {codes}")),
            };
            block.add(
                label,
                format_args!(
                    "{rule}{error}: {} ({})",
                    rule.text(),
                    Self::sources(rule, books, profile).join("; ")
                ),
            );
            block.add_some(
                "note",
                books.iter().find_map(|&book| rule.reading(profile.dialect(book))?.note),
            );
        }
        block.add_some("then", self.result.as_ref());
        block.add_some("reported", self.reported.as_ref());
        block.add_some("fix", self.advice.as_ref());
        block
    }

    pub(super) fn json(&self, books: &[Rulebook], profile: &Profile) -> Value {
        let names = |codes: Codes| codes.names().collect::<Value>();
        let rule = |&(rule, codes, sure): &(Rule, Codes, bool)| json!({"id": rule.id(), "errors": names(codes), "certain": sure, "sources": Self::sources(rule, books, profile)});
        json!({
            "rulebooks": books.iter().map(|book| book.name()).collect::<Value>(),
            "verdict": self.verdict,
            "allowed": names(self.errors),
            "rules": self.rules.iter().map(rule).collect::<Value>(),
            "remarks": self.remarks.iter().map(Rule::id).collect::<Value>(),
            "then": self.result,
            "fix": self.advice,
        })
    }
}

/// The call with one unknown argument at each kind of value that a rule tells apart.
fn variations(call: &Command, index: usize) -> impl Iterator<Item = Command> {
    let values: &[u32] = match call.function().parameters()[index].kind {
        Kind::Enum if call.function().parameters()[index].name == "internalformat" => {
            &[0, gl::RGBA, gl::RGBA8UI, gl::DEPTH_COMPONENT24]
        }
        Kind::Enum => &[0],
        Kind::Int | Kind::Unsigned | Kind::Bits => &[u32::MAX, 0, i32::MAX as u32],
        _ => &[],
    };
    values.iter().filter_map(move |&value| {
        let mut words = call.words();
        words[index] = value;
        Command::from_words(call.function(), &words)
    })
}

/// What is known after the call succeeds.
fn result(mut context: Context, call: &Command, may: &Allowed) -> Option<String> {
    let values_of = |answer, query: &Command| match answer {
        gloracle_model::Answer::OneOf(values) => {
            Some(values.describe(query)).filter(|text| text != "any value")
        }
        _ => None,
    };
    let Some(storage) = Storage::of(call) else {
        return values_of(may.answer.clone(), call).map(|values| format!("it gives {values}"));
    };
    if may.because.contains(PROXY_ZEROED) {
        let sure = !may.because.contains(PROXY_STATE);
        return Some(format!(
            "with no error, the proxy reads as zero{}",
            if sure { "" } else { " if the image is not supported" }
        ));
    }
    may.errors.meets(Codes::NO_ERROR).then_some(())?;
    context.step(&Command::GetError, &Reply::None);
    context.step(call, &Reply::None);
    context.step(&Command::GetError, &Reply::Int(0));
    if storage.is_proxy() {
        context.step(&image_query(call, gl::TEXTURE_WIDTH), &Reply::Int(storage.width));
    }
    let query = image_query(call, gl::TEXTURE_SAMPLES);
    values_of(allowed(&context, &query).answer, &query)
        .map(|values| format!("the sample count is {values}"))
}
