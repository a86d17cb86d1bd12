//! The errors of `glCopyImageSubData`.

use gloracle_spec::{Codes, Feature, Format, gl, rules::*};

use super::classes::are_compatible;
use crate::calls::images::{Extent, Level};
use crate::calls::targets;
use crate::checks::Checks;
use crate::context::State;
use crate::knowledge::{Maybe, No, Span, Truth, Yes};
use crate::state::{Name, Slot, Target};
use crate::{Command, ObjectKind};

/// The source or the destination.
struct End {
    target: u32,
    name: Name,
    level: i32,
    extent: Extent,
}

impl End {
    /// `arguments` are the name, the target, the level and the offset.
    fn of(cx: &State, arguments: &[u32], size: [i32; 3]) -> Self {
        let target = arguments[1];
        let kind = Target::of(target).map_or(ObjectKind::Texture, Target::space);
        let offset = [3, 4, 5].map(|index| arguments[index] as i32);
        let name = cx.objects.name(kind, arguments[0]);
        Self { target, name, level: arguments[2] as i32, extent: Extent { offset, size } }
    }

    fn level(&self, cx: &State) -> Level {
        self.name.slot().map_or(Level::UNKNOWN, |slot| Level::of(cx, slot, self.level))
    }

    fn checks(&self, cx: &State, checks: Checks) -> Checks {
        let renderbuffer = self.target == gl::RENDERBUFFER;
        let known = targets::is_bindable(cx, self.target).and(self.target != gl::TEXTURE_BUFFER);
        let checks = checks
            .require(COPY_TARGET, known.or(renderbuffer))
            .require(COPY_EXISTS, self.name.is_object());
        if self.name.is_object() == No {
            // If a name that was only generated is read as a texture, that texture is not complete.
            return checks.require(COPY_COMPLETE, Maybe.or(self.name == Name::Unused));
        }
        let (slot, level) = (self.name.slot(), self.level(cx));
        let own_target = slot.map(|slot| cx.objects.get(slot).target == self.target);
        let complete = slot.map_or(Maybe, |slot| is_complete(cx, slot));
        let compressed = level.image.format.and_then(Format::of).is_some_and(Format::is_compressed);
        let checks = checks
            .require(COPY_SAME_TARGET, Truth::from(own_target).or(!known))
            .require(COPY_COMPLETE, complete.or(renderbuffer))
            .unless(level.settled && !compressed, Codes::INVALID_VALUE | Codes::INVALID_OPERATION);
        match level.defined {
            _ if renderbuffer && self.level != 0 => checks.require(COPY_LEVEL, No),
            defined if renderbuffer || defined == Yes => {
                checks.require(COPY_BOUNDS, level.contains(self.extent))
            }
            defined => checks.require(COPY_LEVEL, defined),
        }
    }
}

/// GL 4.6 §8.17. Of a mutable texture, the levels above zero are not followed.
fn is_complete(cx: &State, slot: Slot) -> Truth {
    let base = Level::of(cx, slot, 0);
    // Before GL 4.6, a filter that the format cannot take counts against a copy too.
    let format = base.image.format.and_then(Format::of);
    let is_filterable = format.is_some_and(|format| format.is_color() && !format.is_integer());
    if cx.objects.target(slot).is_some() {
        let is_exempt = cx.rules.has(Feature::UnfilteredCopies).or(is_filterable);
        return base.has_texels().and(is_exempt.or(Maybe));
    }
    let is = |pname, value| cx.objects.record(slot).parameters.get(pname) == Some(value);
    let nearest = is(gl::TEXTURE_MIN_FILTER, gl::NEAREST);
    let one_level =
        nearest || is(gl::TEXTURE_MIN_FILTER, gl::LINEAR) || is(gl::TEXTURE_MAX_LEVEL, 0);
    let has_levels = base.image.immutable == Yes || (one_level && is(gl::TEXTURE_BASE_LEVEL, 0));
    let filters = is_filterable || (nearest && is(gl::TEXTURE_MAG_FILTER, gl::NEAREST));
    Maybe.or(base.has_texels().and(has_levels && filters))
}

pub(super) fn checks(cx: &State, command: &Command) -> Checks {
    let words = command.words();
    let size = [12, 13, 14].map(|index| words[index] as i32);
    let ends = [&words[..6], &words[6..]].map(|arguments| End::of(cx, arguments, size));
    let checks = Checks::new().require(COPY_SIZE_NOT_NEGATIVE, !ends[0].extent.is_negative());
    let checks = ends.iter().fold(checks, |checks, end| end.checks(cx, checks));
    if ends.iter().any(|end| end.name.is_object() == No) {
        return checks;
    }
    // A driver may compare the objects before it looks at the levels.
    let images = ends.each_ref().map(|end| match (end.level(cx), end.name.slot()) {
        (Level { defined: No, .. }, Some(slot)) => Level::of(cx, slot, 0).image,
        (level, _) => level.image,
    });
    let [source, destination] = ends.map(|end| end.name.slot().map(|it| cx.objects.storage_of(it)));
    let same_storage = source.is_some() && source == destination;
    checks
        .require(COPY_FORMAT, are_compatible(cx, images.map(|image| image.format)))
        .require(COPY_SAME_SAMPLES, same_samples(images.map(|it| it.samples)).or(same_storage))
}

/// An image that is not multisampled reports no samples, and may be said to have one.
fn same_samples([source, destination]: [Span; 2]) -> Truth {
    source.equals(destination).or(Maybe.and(source.min.max(destination.min) <= 1))
}
