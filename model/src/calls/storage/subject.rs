//! The object that a storage call or an image query reaches.

use super::call::Subject;
use crate::ObjectKind;
use crate::context::State;
use crate::knowledge::{Maybe, No, Truth, Yes};
use crate::state::{Binding, Name, Target};

/// The object that a call for `kind` reaches; `Zero` if there is none.
#[inline]
pub(crate) fn reached(cx: &State, subject: Subject, kind: Target) -> Binding {
    let named = |space, name| match cx.objects.name(space, name) {
        Name::Object(slot) if cx.objects.get(slot).target == kind.value() => Binding::Object(slot),
        Name::Unsure => Binding::Unknown,
        _ => Binding::Zero,
    };
    match subject {
        Subject::NamedRenderbuffer(name) => named(ObjectKind::Renderbuffer, name),
        Subject::NamedTexture(name) => named(ObjectKind::Texture, name),
        Subject::BoundRenderbuffer(target) | Subject::BoundTexture(target)
            if target == kind.value() =>
        {
            cx.bindings.reached(kind)
        }
        Subject::BoundTexture(target) if Target::of_proxy(target) == Some(kind) => {
            Binding::Object(cx.bindings.proxy(kind))
        }
        _ => Binding::Zero,
    }
}

/// Whether a binding is of an object other than zero.
#[inline]
pub(crate) fn is_bound(binding: Binding) -> Truth {
    match binding {
        Binding::Object(_) => Yes,
        Binding::Zero => No,
        Binding::Unknown => Maybe,
    }
}

/// Whether the name, if it is that of a texture, is of a texture with this target.
pub(crate) fn has_target(cx: &State, name: Name, target: u32) -> Truth {
    match name {
        Name::Object(slot) => (cx.objects.get(slot).target == target).into(),
        Name::Unsure => Maybe,
        Name::Unused | Name::Reserved => true.into(),
    }
}
