//! `glCopyTexImage2D` and `glCopyTexSubImage*`. A copy between two images of one plain format is
//! sure to pass; of the others only the errors about multisampling are modelled.

use gloracle_spec::{Codes, Format, Support, Usage, gl, rules::*};

use super::end::{End, Place, Role};
use super::is_modest;
use crate::Command::{self, *};
use crate::calls::family::Family;
use crate::calls::{ordinary, targets};
use crate::checks::Checks;
use crate::context::State;
use crate::knowledge::{Span, Yes};
use crate::state::{Binding, Name, Target, Which};
use crate::{ObjectKind, Reply};

const ANY_ARGUMENT: Codes =
    Codes::INVALID_ENUM.or(Codes::INVALID_VALUE).or(Codes::INVALID_OPERATION);

/// The effect of `glCopyTexImage2D` is that of the other calls that make an ordinary image.
pub(crate) struct TextureCopies;

impl Family for TextureCopies {
    fn checks(&self, cx: &State, command: &Command) -> Checks {
        let read = End::of(cx, Which::READ, Role::Read);
        let (checks, format) = match (*command, Patch::of(cx, command)) {
            (CopyTexImage2D { target, internalformat, x, y, width, height, border, .. }, _) => {
                let checks = ordinary::checks_of(cx, command)
                    .without(ORDINARY_TARGET.into())
                    .require(COPY_TEX_TARGET, Target::of_texture(target).is_none());
                let plain = border == 0 && is_modest(&[x, y, width, height]);
                (checks, Format::of(internalformat).filter(|_| plain))
            }
            (_, Some(patch)) => (patch.checks(cx, command), patch.format(cx)),
            _ => return Checks::new(),
        };
        let is_plain = |format: Format| {
            format.component_type() == gl::UNSIGNED_NORMALIZED
                && cx.rules.support(format, Usage::Texture) == Support::Required
                && read.colors[0].format == Some(format)
                && !matches!(read.colors[0].place, Place::Window)
        };
        read.allow_for_doubt(checks)
            .require(FB_USED_COMPLETE, read.complete)
            .require(COPY_TEX_SINGLE_SAMPLED, !read.needs_resolving())
            .unless(format.is_some_and(is_plain), ANY_ARGUMENT)
    }

    fn apply(&self, cx: &mut State, command: &Command, _: bool, _: &Reply) {
        match Patch::of(cx, command).map(|patch| patch.texture) {
            Some(Binding::Object(slot)) => {
                cx.objects.record_mut(slot).contents = crate::contents::Contents::UNDEFINED
            }
            Some(Binding::Unknown) => cx.objects.forget_ordinary_images(),
            _ => {}
        }
    }
}

/// A copy into a part of an image that is there already.
struct Patch {
    texture: Binding,
    /// The target that the call names, or that the named texture has.
    target: Option<u32>,
    level: i32,
    offset: [i32; 2],
    /// There for the 3D calls.
    layer: Option<i32>,
    /// x, y, width and height in the read buffer.
    area: [i32; 4],
}

impl Patch {
    fn of(cx: &State, command: &Command) -> Option<Self> {
        let (named, layered) = match command {
            CopyTexSubImage2D { .. } => (false, false),
            CopyTexSubImage3D { .. } => (false, true),
            CopyTextureSubImage2D { .. } => (true, false),
            CopyTextureSubImage3D { .. } => (true, true),
            _ => return None,
        };
        let words = command.words();
        let number = |index: usize| words[index] as i32;
        let (texture, target) = match cx.objects.name(ObjectKind::Texture, words[0]) {
            _ if !named => {
                let own =
                    if targets::is_cube_face(words[0]) { gl::TEXTURE_CUBE_MAP } else { words[0] };
                (cx.bindings.texture(own).unwrap_or(Binding::Zero), Some(words[0]))
            }
            Name::Object(slot) => (Binding::Object(slot), Some(cx.objects.get(slot).target)),
            Name::Unsure => (Binding::Unknown, None),
            _ => (Binding::Zero, None),
        };
        Some(Self {
            texture,
            target,
            level: number(1),
            offset: [number(2), number(3)],
            layer: layered.then(|| number(4)),
            area: core::array::from_fn(|index| number(words.len() - 4 + index)),
        })
    }

    fn checks(&self, cx: &State, command: &Command) -> Checks {
        let ordinary = self.target.and_then(Target::of_texture).is_none();
        match *command {
            CopyTextureSubImage2D { texture, .. } | CopyTextureSubImage3D { texture, .. } => {
                Checks::new()
                    .require(
                        TEX_NAMED_EXISTS,
                        cx.objects.name(ObjectKind::Texture, texture).is_object(),
                    )
                    .require(COPY_TEX_NAMED_TARGET, ordinary)
            }
            _ => Checks::new().require(COPY_TEX_TARGET, ordinary),
        }
    }

    /// The format of the image, if the call fits its target and the patch is sure to lie inside it.
    fn format(&self, cx: &State) -> Option<Format> {
        let image = ordinary::image_at(cx, self.texture.slot()?, self.level);
        let fits = match (self.target?, self.layer) {
            (gl::TEXTURE_2D_ARRAY, Some(layer)) => holds(image.depth, layer, 1),
            (target, None) => target == gl::TEXTURE_2D || targets::is_cube_face(target),
            _ => false,
        };
        let inside = holds(image.width, self.offset[0], self.area[2])
            && holds(image.height, self.offset[1], self.area[3]);
        Format::of(image.format?).filter(|_| fits && inside && is_modest(&self.area))
    }
}

fn holds(extent: Span, offset: i32, size: i32) -> bool {
    offset.min(size) >= 0 && extent.admits(offset.saturating_add(size)) == Yes
}
