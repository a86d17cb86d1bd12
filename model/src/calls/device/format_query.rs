//! `glGetInternalformativ` and its 64-bit form.

use alloc::format;
use alloc::string::String;

use gloracle_spec::{Feature, Format, RuleSet, Support, Usage, gl, rules::*};

use super::format_properties;
use crate::calls::family::{Expected, Family, Judge, one_of};
use crate::calls::targets;
use crate::checks::Checks;
use crate::context::State;
use crate::knowledge::{Maybe, No, Span, Truth};
use crate::state::{SampleCounts, Target, is_ordinary};
use crate::{Answer, Command, Reply, Returns};

pub(crate) struct FormatQueries;

impl Family for FormatQueries {
    fn checks(&self, cx: &State, command: &Command) -> Checks {
        let (target, format, pname, count) = arguments(command);
        checks(cx, target, format, pname, count)
    }

    fn answer(&self, cx: &State, command: &Command) -> (Answer, RuleSet) {
        let single = expected_length(cx, command).or_else(|| expected_property(cx, command));
        single.map_or_else(|| answer(cx, command), |it| one_of(Some(it)))
    }

    fn observe(&self, cx: &mut State, reply: &Reply, judge: &mut Judge<'_>) {
        observe(cx, reply, judge);
    }
}

/// The target, the format, the property and the size of the buffer.
fn arguments(command: &Command) -> (u32, u32, u32, i32) {
    let words = command.words();
    (words[0], words[1], words[2], words[3] as i32)
}

fn checks(cx: &State, target: u32, format: u32, pname: u32, count: i32) -> Checks {
    let wider = cx.rules.has(Feature::FormatQuery2);
    let can_be_sparse =
        is_ordinary(target) || matches!(target, gl::TEXTURE_3D | gl::TEXTURE_CUBE_MAP_ARRAY);
    let sparse = cx.rules.has(Feature::SparseTargets).and(can_be_sparse);
    let known_target = match Target::of(target) {
        Some(Target::Renderbuffer) => true.into(),
        // The wider query answers "unsupported" for a texture target that the context lacks.
        Some(_) => targets::is_bindable(cx, target).or(wider),
        None => targets::is_bindable(cx, target)
            .or(matches!(
                target,
                gl::TEXTURE_RECTANGLE | gl::TEXTURE_BUFFER | gl::TEXTURE_CUBE_MAP_ARRAY
            ))
            .and(wider),
    };
    let browser = cx.rules.has(Feature::Browser);
    let known_name = match pname {
        gl::SAMPLES => true.into(),
        gl::NUM_SAMPLE_COUNTS => !browser,
        _ => format_properties::exists(pname).and(wider).or(cx.rules.vendor_meaning(pname)),
    };
    // A format that only renderbuffers take is renderable all the same, and one text may say so.
    let renderable = renderable_somehow(cx, format);
    let renderable = renderable.join(
        cx.rules.renderable(format, Target::of(target).map_or(Usage::Renderbuffer, Target::usage)),
    );
    // WebGL takes GL_DEPTH_STENCIL for storage, and does not say so of this query.
    let is_open = sparse.and(!renderable).or(browser.and(format == gl::DEPTH_STENCIL));
    let is_unsized = matches!(format, gl::RGB | gl::RGBA);
    let renderable = renderable.or(is_unsized && cx.rules.present.contains(FORMAT_QUERY_SIZED));
    Checks::new()
        .require(FORMAT_QUERY_TARGET, known_target.or(sparse))
        .require(FORMAT_QUERY_RENDERABLE, if is_open == No { renderable } else { Maybe })
        .require(FORMAT_QUERY_SIZED, !is_unsized)
        .require(FORMAT_QUERY_NAME, known_name)
        .require(FORMAT_QUERY_COUNT, count >= 0)
}

fn renderable_somehow(cx: &State, format: u32) -> Truth {
    let unsized_color = Maybe.and(matches!(format, gl::RGB | gl::RGBA));
    cx.rules.renderable(format, Usage::Renderbuffer).or(unsized_color)
}

/// One of the two sample queries.
struct Query {
    /// `None` where there is no multisample storage, so that the list is empty.
    list: Option<(Target, Format)>,
    pname: u32,
    room: usize,
}

impl Query {
    /// `None` where the model cannot tell what list is asked for.
    fn of(cx: &State, command: &Command) -> Option<Self> {
        let (target, internalformat, pname, count) = arguments(command);
        let list = match (Target::of(target), Format::of(internalformat)) {
            (Some(_), Some(format))
                if format.is_integer() && cx.rules.required.contains(RB_INTEGER_SINGLE_SAMPLED) =>
            {
                None
            }
            (Some(target), Some(format))
                if cx.rules.support(format, target.usage()) != Support::Refused =>
            {
                Some((target, format))
            }
            (Some(_), _) if renderable_somehow(cx, internalformat) != No => {
                return None;
            }
            _ => None,
        };
        Some(Self { list, pname, room: usize::try_from(count).ok().filter(|&room| room > 0)? })
    }

    fn known(&self, cx: &State) -> SampleCounts {
        match self.list {
            Some((target, format)) => *cx.limits.counts(target, format),
            None => SampleCounts::EMPTY,
        }
    }

    fn largest(&self, cx: &State) -> Span {
        self.list.map_or(Span::ZERO, |(target, format)| {
            cx.limits.largest_samples(&cx.rules, target, format)
        })
    }

    fn length(&self, cx: &State) -> Span {
        let known = self.known(cx);
        let least = known.supported_count().max(i32::from(self.largest(cx).min > 0));
        known
            .length
            .map_or(Span { min: least, max: self.largest(cx).max.max(least) }, Span::exactly)
    }
}

fn expected_length(cx: &State, command: &Command) -> Expected {
    let query = Query::of(cx, command).filter(|query| query.pname == gl::NUM_SAMPLE_COUNTS)?;
    let only_floor_known = query.list.is_some() && query.known(cx) == SampleCounts::UNKNOWN;
    Some((
        query.length(cx).into(),
        if only_floor_known { SAMPLE_LIST_FLOOR } else { SAMPLE_LIST_CONSISTENT },
    ))
}

fn expected_property(cx: &State, command: &Command) -> Expected {
    let (target, format, pname, count) = arguments(command);
    // The text warns that the product needs the 64-bit query.
    let fits =
        pname != gl::MAX_COMBINED_DIMENSIONS || command.function().returns() == Returns::WideList;
    format_properties::expected(cx, target, format, pname).filter(|_| count > 0 && fits)
}

fn answer(cx: &State, command: &Command) -> (Answer, RuleSet) {
    let list = match (Query::of(cx, command), arguments(command)) {
        (_, (.., 0)) => Some([].into()),
        (Some(query), _) if query.pname == gl::SAMPLES => {
            query.known(cx).list().map(|list| list.into_iter().take(query.room).collect())
        }
        _ => return (Answer::Anything, RuleSet::EMPTY),
    };
    (
        Answer::SampleCounts(list),
        RuleSet::of(&[SAMPLE_LIST_ORDER, SAMPLE_LIST_FLOOR, SAMPLE_LIST_CONSISTENT]),
    )
}

fn observe(cx: &mut State, reply: &Reply, judge: &mut Judge<'_>) {
    let (values, exact) = match reply {
        Reply::Ints(values) => (values.as_slice(), true),
        Reply::Untouched => (&[][..], true),
        Reply::Buffer(values) => (values.as_slice(), false),
        Reply::Int(value) => (core::slice::from_ref(value), false),
        _ => return,
    };
    if let (.., gl::SAMPLES | gl::NUM_SAMPLE_COUNTS, count) = arguments(&judge.call.command)
        && exact
        && values.len() > count as usize
    {
        return judge.violation(
            SAMPLE_LIST_ORDER,
            spell(values),
            format!("at most {count} values"),
        );
    }
    match Query::of(cx, &judge.call.command) {
        Some(query) if query.pname == gl::SAMPLES => observe_list(cx, &query, values, exact, judge),
        Some(query) if query.pname == gl::NUM_SAMPLE_COUNTS => {
            observe_length(cx, &query, values, judge)
        }
        _ => match (expected_property(cx, &judge.call.command), values.first()) {
            (Some((allowed, rule)), Some(&value)) => drop(judge.value(rule, &allowed, value)),
            (Some(_), None) => {
                judge.violation(QUERY_ANSWERS, "no answer".into(), "an answer".into())
            }
            (None, _) => {}
        },
    }
}

fn observe_length(cx: &mut State, query: &Query, values: &[i32], judge: &mut Judge<'_>) {
    let (Some(&length), Some((allowed, rule))) =
        (values.first(), expected_length(cx, &judge.call.command))
    else {
        return judge.violation(QUERY_ANSWERS, "no answer".into(), "an answer".into());
    };
    let agrees = judge.value(rule, &allowed, length);
    if let Some((target, format)) = query.list.filter(|_| query.known(cx).length != Some(length)) {
        let counts = cx.limits.counts_mut(target, format);
        match length {
            0 => counts.set(&[]),
            _ if agrees => counts.length = Some(length),
            _ => *counts = SampleCounts::UNKNOWN,
        }
    }
}

fn observe_list(cx: &mut State, query: &Query, buffer: &[i32], exact: bool, judge: &mut Judge<'_>) {
    judge.verdict.exercised |=
        RuleSet::of(&[SAMPLE_LIST_ORDER, SAMPLE_LIST_FLOOR, SAMPLE_LIST_CONSISTENT]);
    let (known, length) = (query.known(cx), query.length(cx));
    // Of a raw buffer, only as much as the list is known to fill was surely written.
    let written = if exact { buffer } else { &buffer[..buffer.len().min(length.min as usize)] };
    let whole =
        (exact && written.len() < query.room) || length.known() == Some(written.len() as i32);
    let floor =
        query.list.map_or(0, |(target, format)| cx.limits.sample_floor(&cx.rules, target, format));
    let largest = written.first().copied().or(whole.then_some(0));
    let may_be_empty = query.largest(cx).min == 0;
    let fault = if descending_start(written) != written {
        Some((SAMPLE_LIST_ORDER, "positive counts in descending order".into()))
    } else if known
        .list()
        .is_some_and(|list| list.starts_with(written) && (!whole || list == written))
    {
        None
    } else if largest.is_some_and(|largest| largest < floor && !(largest == 0 && may_be_empty))
        && known.largest.known() != largest
    {
        Some((SAMPLE_LIST_FLOOR, format!("a largest count of {floor} or more")))
    } else if known.contradicts(written, whole) {
        let list = known.list().map(|list| spell(&list));
        Some((
            SAMPLE_LIST_CONSISTENT,
            list.unwrap_or_else(|| "a list that agrees with earlier calls".into()),
        ))
    } else {
        None
    };
    if let Some((target, format)) = query.list {
        let mut counts = if fault.is_some() { SampleCounts::UNKNOWN } else { known };
        match &fault {
            Some((SAMPLE_LIST_ORDER, _)) => {}
            _ if whole => counts.set(written),
            _ => {
                // The list is a start of the buffer's descending run, so it has no other count.
                let run = descending_start(buffer);
                let lowest = if run.len() < buffer.len() {
                    1
                } else {
                    run.last().copied().unwrap_or(i32::MAX)
                };
                counts.learn_start(written, run, lowest);
            }
        }
        if counts != known {
            *cx.limits.counts_mut(target, format) = counts;
        }
        if let (None, Some(largest)) = (&fault, largest.filter(|_| counts != known)) {
            let local = &mut cx.current;
            local.limits.learn_largest_below(
                &local.rules,
                target,
                format,
                largest.saturating_add(1),
            );
        }
    }
    if let Some((rule, allowed)) = fault {
        judge.violation(rule, spell(written), allowed);
    }
}

/// The longest start of `values` that is positive and strictly descending.
fn descending_start(values: &[i32]) -> &[i32] {
    let mut above = i64::MAX;
    let length = values.iter().take_while(|&&value| {
        value > 0 && i64::from(value) < core::mem::replace(&mut above, value.into())
    });
    &values[..length.count()]
}

fn spell(counts: &[i32]) -> String {
    format!("{counts:?}").replace('[', "{").replace(']', "}")
}
