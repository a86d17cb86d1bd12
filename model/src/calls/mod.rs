//! The rules of each call, one family a file. A family has up to four parts: its `checks`, the
//! `answer` that a query may give, what is learned when that is observed, and its effects.

mod allocation;
mod attach;
mod bind;
mod completeness;
mod contents;
mod format_query;
mod image_query;
mod image_state;
mod names;
mod parameters;
mod positions;
mod renderbuffer;
mod state_query;
mod storage;
mod targets;
mod texture;
mod transfer;

use alloc::string::String;

use gloracle_spec::{Rule, RuleSet, rules::*};

pub(crate) use allocation::{allocate, learn};
pub use contents::probe_channel;
pub use storage::Storage;

use crate::Command::*;
use crate::checks::Checks;
use crate::context::State;
use crate::knowledge::{Truth, Yes};
use crate::verdict::Call;
use crate::{Answer, Command, Finding, ObjectKind, Reply, Returns, Values, Verdict};
use image_query::ImageQuery;
use storage::Subject;

#[inline(always)]
pub(crate) fn storage_checks(cx: &State, call: &Storage) -> Checks {
    match call.subject {
        Subject::BoundRenderbuffer(_) | Subject::NamedRenderbuffer(_) => {
            renderbuffer::checks(cx, call)
        }
        Subject::BoundTexture(_) | Subject::NamedTexture(_) => texture::checks(cx, call),
    }
}

#[inline(always)]
pub(crate) fn checks(cx: &State, command: &Command) -> Checks {
    match Storage::of(command) {
        Some(call) => storage_checks(cx, &call),
        None => other_checks(cx, command),
    }
}

#[inline(never)]
fn other_checks(cx: &State, command: &Command) -> Checks {
    if let Some(query) = ImageQuery::of(command) {
        return image_query::checks(cx, &query);
    }
    match *command {
        GenTextures { n }
        | GenRenderbuffers { n }
        | GenFramebuffers { n }
        | CreateRenderbuffers { n }
        | CreateFramebuffers { n } => names::count_checks(n),
        CreateTextures { target, n } => {
            names::count_checks(n).require(BIND_TEX_TARGET, targets::is_bindable(cx, target))
        }
        DeleteTextures { textures: list }
        | DeleteRenderbuffers { renderbuffers: list }
        | DeleteFramebuffers { framebuffers: list } => names::count_checks(list.count()),
        ActiveTexture { texture } => bind::unit_checks(cx, texture),
        BindTexture { target, texture } => bind::texture_checks(cx, target, texture),
        BindRenderbuffer { target, renderbuffer } => {
            bind::renderbuffer_checks(cx, target, renderbuffer)
        }
        BindFramebuffer { target, framebuffer } => {
            bind::framebuffer_checks(cx, target, framebuffer)
        }
        TexParameteri { target, pname, param } => {
            parameters::bound_checks(cx, target, pname, param)
        }
        TextureParameteri { texture, pname, param } => {
            parameters::named_checks(cx, texture, pname, param)
        }
        GetString { name } => state_query::string_checks(cx, name),
        GetIntegerv { pname } => state_query::integer_checks(cx, pname),
        GetInternalformativ { target, internalformat, pname, count } => {
            format_query::checks(cx, target, internalformat, pname, count)
        }
        GetMultisamplefv { pname, index } => positions::checks(cx, pname, index),
        FramebufferRenderbuffer { .. }
        | FramebufferTexture2D { .. }
        | FramebufferTextureLayer { .. }
        | FramebufferTexture { .. } => attach::checks(cx, command),
        GetFramebufferAttachmentParameteriv { target, attachment, pname } => {
            attach::query_checks(cx, target, attachment, pname)
        }
        CheckFramebufferStatus { target } => targets::framebuffer_checks(target),
        BlitFramebuffer {
            src_x0,
            src_y0,
            src_x1,
            src_y1,
            dst_x0,
            dst_y0,
            dst_x1,
            dst_y1,
            mask,
            filter,
        } => {
            let rectangles = [[src_x0, src_y0, src_x1, src_y1], [dst_x0, dst_y0, dst_x1, dst_y1]];
            transfer::blit_checks(cx, rectangles, mask, filter)
        }
        ReadPixels { x, y, width, height, format, pixel_type } => {
            transfer::read_checks(cx, [x, y, width, height], format, pixel_type)
        }
        _ => Checks::new(),
    }
}

/// What a query may give, and the rule that says so.
type Expected = Option<(Values, Rule)>;

/// For the queries whose reply is one integer.
fn expected(cx: &State, command: &Command) -> Expected {
    if let Some(query) = ImageQuery::of(command) {
        return image_query::expected(cx, &query);
    }
    match *command {
        GetError => Some((cx.errors.allowed().into(), ERROR_NEEDS_CAUSE)),
        IsTexture { texture } => names::existence(cx, ObjectKind::Texture, texture),
        IsRenderbuffer { renderbuffer } => {
            names::existence(cx, ObjectKind::Renderbuffer, renderbuffer)
        }
        IsFramebuffer { framebuffer } => names::existence(cx, ObjectKind::Framebuffer, framebuffer),
        GetIntegerv { pname } => state_query::expected(cx, pname),
        GetInternalformativ { .. } => format_query::expected_length(cx, command),
        GetFramebufferAttachmentParameteriv { target, attachment, pname } => {
            attach::expected(cx, target, attachment, pname)
        }
        CheckFramebufferStatus { target } => completeness::expected(cx, target),
        WriteSamples { .. } | FetchSample { .. } | ResolvePixel { .. } | CompileSampler { .. } => {
            contents::expected(cx, command).ok()
        }
        _ => None,
    }
}

pub(crate) fn answer(cx: &State, command: &Command) -> (Answer, RuleSet) {
    if let Some(call) = Storage::of(command) {
        return (Answer::Anything, allocation::remarks(cx, &call));
    }
    if let Some((values, rule)) = expected(cx, command) {
        let incomplete = match *command {
            CheckFramebufferStatus { target } => completeness::suspects(cx, target),
            _ => RuleSet::EMPTY,
        };
        return (Answer::OneOf(values), incomplete | rule.into());
    }
    match (*command, command.function().returns()) {
        (_, Returns::NewNames(_)) => {
            (Answer::FreshNames(names::requested(command)), NAME_FRESH.into())
        }
        (_, Returns::Text) => (Answer::Text, QUERY_ANSWERS.into()),
        (_, Returns::List) => format_query::answer(cx, command),
        (GetMultisamplefv { index, .. }, _) => positions::answer(cx, index),
        (FetchSample { .. } | ResolvePixel { .. }, _) => {
            (Answer::Undefined, contents::expected(cx, command).err().into_iter().collect())
        }
        _ => (Answer::Anything, RuleSet::EMPTY),
    }
}

/// Judges a reply and learns from it. `passed` is whether the call succeeded.
pub(crate) fn observe(
    cx: &mut State,
    call: &Call,
    passed: Truth,
    reply: &Reply,
    verdict: &mut Verdict,
) {
    // A query that failed leaves in its buffer whatever was there.
    if passed != Yes || matches!(reply, Reply::None) {
        return;
    }
    let mut judge = Judge { call, verdict };
    judge.checked(QUERY_ANSWERS);
    match (call.command.function().returns(), reply) {
        (Returns::List, _) => format_query::observe(cx, reply, &mut judge),
        (Returns::NewNames(kind), Reply::Ints(new)) => names::observe(cx, kind, new, &mut judge),
        (Returns::Position, &Reply::Position(seen)) => positions::observe(cx, seen, &mut judge),
        (Returns::Output | Returns::Text | Returns::Position, Reply::Untouched) => {
            judge.violation(QUERY_ANSWERS, "no answer".into(), "an answer".into());
        }
        (_, &Reply::Int(value)) => observe_integer(cx, value, &mut judge),
        _ => {}
    }
}

fn observe_integer(cx: &mut State, value: i32, judge: &mut Judge<'_>) {
    let command = &judge.call.command;
    if let Some(query) = ImageQuery::of(command) {
        return image_query::observe(cx, &query, value, judge);
    }
    let agrees =
        expected(cx, command).is_none_or(|(values, rule)| judge.value(rule, &values, value));
    match *command {
        GetIntegerv { pname } => state_query::learn(cx, pname, value, agrees),
        CheckFramebufferStatus { target } => completeness::learn(cx, target, value, agrees, judge),
        IsTexture { texture } if !agrees => names::doubt(cx, ObjectKind::Texture, texture),
        IsRenderbuffer { renderbuffer } if !agrees => {
            names::doubt(cx, ObjectKind::Renderbuffer, renderbuffer)
        }
        IsFramebuffer { framebuffer } if !agrees => {
            names::doubt(cx, ObjectKind::Framebuffer, framebuffer)
        }
        GetFramebufferAttachmentParameteriv { .. } if !agrees => {
            crate::outside::forget(cx, crate::Outside::BoundAttachments);
        }
        FetchSample { .. } | ResolvePixel { .. } if !agrees => contents::forget(cx, command),
        _ => {}
    }
}

/// The effects of any call but a storage call. With `Maybe`, what it would change is forgotten.
pub(crate) fn apply(cx: &mut State, command: &Command, passed: Truth, reply: &Reply) {
    let sure = passed == Yes;
    if let Returns::NewNames(kind) = command.function().returns() {
        return names::generate(cx, command, kind, sure, reply);
    }
    match *command {
        DeleteTextures { textures } => names::delete(cx, ObjectKind::Texture, &textures, sure),
        DeleteRenderbuffers { renderbuffers } => {
            names::delete(cx, ObjectKind::Renderbuffer, &renderbuffers, sure)
        }
        DeleteFramebuffers { framebuffers } => {
            names::delete(cx, ObjectKind::Framebuffer, &framebuffers, sure)
        }
        ActiveTexture { texture } => bind::activate(cx, texture, sure),
        BindTexture { target, texture } => {
            bind::image_object(cx, ObjectKind::Texture, target, texture, sure)
        }
        BindRenderbuffer { target, renderbuffer } => {
            bind::image_object(cx, ObjectKind::Renderbuffer, target, renderbuffer, sure);
        }
        BindFramebuffer { target, framebuffer } => bind::framebuffer(cx, target, framebuffer, sure),
        TexParameteri { .. } | TextureParameteri { .. } => parameters::apply(cx, command),
        FramebufferRenderbuffer { .. }
        | FramebufferTexture2D { .. }
        | FramebufferTextureLayer { .. }
        | FramebufferTexture { .. } => attach::apply(cx, command, sure),
        BlitFramebuffer { .. } => contents::overwrite_attached(cx),
        WriteSamples { .. } => contents::write(cx, command, sure && *reply == Reply::Int(1)),
        _ => {}
    }
}

/// Collects what one reply is found to break.
struct Judge<'a> {
    call: &'a Call,
    verdict: &'a mut Verdict,
}

impl Judge<'_> {
    fn checked(&mut self, rule: Rule) {
        self.verdict.exercised |= rule.into();
    }

    fn violation(&mut self, rule: Rule, observed: String, allowed: String) {
        self.verdict.findings.push(Finding::new(rule, *self.call, observed, allowed));
    }

    /// Whether the value is allowed. If it is not, that is a violation.
    fn value(&mut self, rule: Rule, allowed: &Values, value: i32) -> bool {
        self.checked(rule);
        let command = &self.call.command;
        let agrees = allowed.contains(value);
        if !agrees {
            self.violation(rule, command.spell_reply(value), allowed.describe(command));
        }
        agrees
    }
}
