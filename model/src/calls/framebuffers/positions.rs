//! `glGetMultisamplefv`.

use alloc::format;

use gloracle_spec::{RuleSet, gl, rules::*};

use super::completeness;
use crate::calls::family::{Family, Judge};
use crate::checks::Checks;
use crate::context::State;
use crate::knowledge::{Maybe, Truth, Yes};
use crate::state::Point;
use crate::{Answer, Command, Reply};

pub(crate) struct Positions;

impl Family for Positions {
    fn checks(&self, cx: &State, command: &Command) -> Checks {
        checks(cx, command.words()[0], command.words()[1])
    }

    fn answer(&self, cx: &State, command: &Command) -> (Answer, RuleSet) {
        answer(cx, command.words()[1])
    }

    fn observe(&self, cx: &mut State, reply: &Reply, judge: &mut Judge<'_>) {
        if let Reply::Position(position) = *reply {
            observe(cx, position, judge);
        }
    }
}

fn checks(cx: &State, pname: u32, index: u32) -> Checks {
    let needed = i32::try_from(index).unwrap_or(i32::MAX).saturating_add(1);
    let exists = completeness::samples(cx, gl::DRAW_FRAMEBUFFER)
        .map_or(Maybe, |samples| samples.admits(needed))
        // `EXT_raster_multisample` has positions for more samples than the framebuffer has.
        .or(Maybe.and(cx.framebuffers.movable_samples));
    let other_name = cx.rules.vendor_meaning(pname);
    Checks::new()
        .require(POSITION_NAME, other_name.or(pname == gl::SAMPLE_POSITION))
        .require(POSITION_INDEX, exists.or(other_name))
}

/// The sample count of the draw framebuffer, if a texture in it promises fixed locations.
fn fixed_count(cx: &State) -> Option<i32> {
    let framebuffer =
        cx.framebuffers.bound(gl::DRAW_FRAMEBUFFER).filter(|_| !cx.framebuffers.movable_samples)?;
    let parts = completeness::parts(cx, framebuffer);
    let promises =
        parts.iter().map(|part| part.image.fixed_locations.and(part.target != gl::RENDERBUFFER));
    completeness::samples(cx, gl::DRAW_FRAMEBUFFER)?.known().filter(|_| Truth::any(promises) == Yes)
}

fn answer(cx: &State, index: u32) -> (Answer, RuleSet) {
    let seen = fixed_count(cx).and_then(|count| cx.sample_positions.get(&(count, index)).copied());
    let seen = seen.filter(|_| draws_to_an_image(cx));
    (Answer::Position(seen), RuleSet::of(&[POSITION_IN_PIXEL, POSITION_FIXED]))
}

fn observe(cx: &mut State, position: [f32; 2], judge: &mut Judge<'_>) {
    let Command::GetMultisamplefv { index, .. } = judge.call.command else { return };
    let spell = |[x, y]: [f32; 2]| format!("({x}, {y})");
    judge.checked(POSITION_IN_PIXEL);
    if !position.iter().all(|coordinate| (0.0..=1.0).contains(coordinate)) {
        return judge.violation(
            POSITION_IN_PIXEL,
            spell(position),
            "coordinates from 0 to 1".into(),
        );
    }
    let Some(count) = fixed_count(cx) else { return };
    let binds = draws_to_an_image(cx);
    let earlier = match binds {
        true => cx.sample_positions.insert((count, index), position),
        false => cx.sample_positions.get(&(count, index)).copied(),
    };
    let Some(earlier) = earlier else { return };
    judge.checked(POSITION_FIXED);
    if earlier != position {
        let report = if binds { Judge::violation } else { Judge::warning };
        report(judge, POSITION_FIXED, spell(position), format!("{}, as before", spell(earlier)));
    }
}

/// Whether the draw framebuffer has a depth or a stencil image, or a colour one that may be selected.
fn draws_to_an_image(cx: &State) -> bool {
    cx.framebuffers.bound(gl::DRAW_FRAMEBUFFER).is_some_and(|framebuffer| {
        framebuffer.images.keys().any(|&point| match (point, framebuffer.draw_buffers) {
            (Point::Color(index), Some(buffers)) => {
                buffers.contains(&(gl::COLOR_ATTACHMENT0 + index))
            }
            _ => true,
        })
    })
}

/// Where each sample of the draw framebuffer lies, as far as that is fixed and has been reported.
pub(crate) fn known_positions(cx: &State) -> alloc::vec::Vec<Option<[f32; 2]>> {
    let count = fixed_count(cx).unwrap_or(0);
    (0..count.min(32))
        .map(|index| cx.sample_positions.get(&(count, index as u32)).copied())
        .collect()
}
