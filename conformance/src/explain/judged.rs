//! What the model says of one call in one state, and the state after it.

use gloracle_model::{Answer, Availability, Command, Context, Reply, Storage, allowed};
use gloracle_spec::{Codes, RuleSet, gl, rules::*};

use crate::advice::giving;
use crate::script::image_query;

/// A check of a framebuffer counts as a call that fails if the framebuffer is incomplete.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Judged {
    pub(super) availability: Availability,
    /// With `GL_NO_ERROR` if it may succeed.
    pub(super) errors: Codes,
    pub(super) statuses: Codes,
    pub(super) broken: RuleSet,
    pub(super) doubtful: RuleSet,
    pub(super) because: RuleSet,
    /// The least and the greatest that a query may give.
    pub(super) gives: Option<(i32, i32)>,
}

pub(super) fn is_status_check(command: &Command) -> bool {
    command.function().name().ends_with("FramebufferStatus")
}

impl Judged {
    pub(super) fn new(context: &Context, command: &Command) -> Self {
        let may = allowed(context, command);
        let (availability, errors, because) = (may.availability, may.errors, may.because);
        let gives = match &may.answer {
            Answer::OneOf(values) => {
                values.ranges().map(|it| it.into_inner()).reduce(|a, b| (a.0, b.1))
            }
            _ => None,
        };
        let mut judged = Self {
            availability,
            errors,
            statuses: Codes::NONE,
            broken: may.broken,
            doubtful: may.doubtful,
            because,
            gives,
        };
        if let (true, Answer::OneOf(values)) = (is_status_check(command), may.answer) {
            judged.statuses = values
                .ranges()
                .flatten()
                .take(32)
                .fold(Codes::NONE, |all, it| all | Codes::of(it as u32));
            let possible = giving(judged.statuses, context.dialect());
            let suspects = because & possible;
            // Attachments that the model has not seen may break any rule of their status.
            let explained = suspects.iter().filter_map(|it| it.consequence(context.dialect()));
            let unexplained = explained.fold(judged.statuses, |rest, it| rest - it.0);
            judged.doubtful |= giving(unexplained, context.dialect());
            if !judged.statuses.meets(Codes::FRAMEBUFFER_COMPLETE) {
                let verdict =
                    context.clone().step(command, &Reply::of_enum(gl::FRAMEBUFFER_COMPLETE));
                judged.broken |=
                    verdict.findings.iter().map(|it| it.rule).collect::<RuleSet>() & suspects;
            }
            judged.doubtful |= suspects - judged.broken;
        }
        judged
    }

    pub(super) fn suspects(&self) -> RuleSet {
        self.broken | self.doubtful
    }

    pub(super) fn fails(&self) -> bool {
        !self.broken.is_empty()
    }
}

/// Makes the call. If it may succeed it does, unless `reported` is the error that it raised.
pub(super) fn advance(
    context: &mut Context,
    command: &Command,
    reply: &Reply,
    judged: &Judged,
    reported: Option<u32>,
) {
    context.step(command, reply);
    let error = reported.filter(|&it| judged.errors.contains(it)).or(judged.errors.values().next());
    context.step(&Command::GetError, &Reply::of_enum(error.unwrap_or(gl::NO_ERROR)));
}

/// Gives the image that a storage call has just made the fewest samples that it may have.
pub(super) fn settle_samples(context: &mut Context, command: &Command) {
    if Storage::of(command).is_some_and(|storage| !storage.is_proxy()) {
        let query = image_query(command, gl::TEXTURE_SAMPLES);
        if let Answer::OneOf(values) = allowed(context, &query).answer
            && let Some(fewest) = values.ranges().next().map(|it| *it.start()).filter(|&it| it > 0)
        {
            context.step(&query, &Reply::Int(fewest));
        }
    }
}

/// What is known after the call succeeds.
pub(super) fn result(context: &Context, call: &Command, judged: &Judged) -> Option<String> {
    let values_of = |context: &Context, query: &Command| match allowed(context, query).answer {
        Answer::OneOf(values) => Some(values.describe(query)).filter(|text| text != "any value"),
        _ => None,
    };
    let Some(storage) = Storage::of(call) else {
        return values_of(context, call).map(|values| format!("it gives {values}"));
    };
    if judged.because.contains(PROXY_ZEROED) {
        let doubt = if judged.because.contains(PROXY_STATE) {
            " if the image is not supported"
        } else {
            ""
        };
        return Some(format!("with no error, the proxy reads as zero{doubt}"));
    }
    judged.errors.meets(Codes::NO_ERROR).then_some(())?;
    let mut context = context.clone();
    advance(&mut context, call, &Reply::None, judged, None);
    if storage.is_proxy() {
        context.step(&image_query(call, gl::TEXTURE_WIDTH), &Reply::Int(storage.width));
    }
    values_of(&context, &image_query(call, gl::TEXTURE_SAMPLES))
        .map(|values| format!("the sample count is {values}"))
}
