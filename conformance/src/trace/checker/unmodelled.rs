//! Calls outside the model: what they may have changed is forgotten.

use gloracle_model::{ObjectKind, Outside};
use gloracle_spec::{Api, gl};

use super::{Checker, Current, check_objects};
use crate::error::Result;
use crate::files::words;
use crate::trace::catalogue::Action;
use crate::trace::decode::unquote;
use crate::trace::diagnosis::Place;
use crate::trace::syntax::{self, Call};

/// What `glPopAttrib` may put back. A texture's parameters are forgotten only with its image.
const POPPED: [Outside; 4] = [
    Outside::TextureImages,
    Outside::TextureBindings,
    Outside::FramebufferSettings,
    Outside::Pipeline,
];

impl Checker<'_> {
    #[inline]
    pub(super) fn unmodelled(
        &mut self,
        on: &mut Current<'_>,
        action: Action,
        call: &Call<'_>,
    ) -> Result<()> {
        let object = |kind, index| {
            let name = call.values().nth(index).and_then(words::number);
            name.map_or(Outside::Everything, |name| Outside::Object(kind, name))
        };
        let (changes, named): (&[Outside], _) = match action {
            Action::IndexedString if self.lists_extension(on, call) => return Ok(()),
            Action::Outside(changes) => (changes, None),
            Action::BindBuffer if binds_pixel_buffer(call) => (&[Outside::PixelTransfer], None),
            // Only WebGL knows how large the array of pixels is.
            Action::PixelStore if on.context.identity.api == Some(Api::WebGl) => {
                (&[Outside::PixelTransfer], None)
            }
            Action::IndexedSwitch if is_blending(call) => (&[Outside::TestsAndMasks], None),
            Action::IndexedSwitch => (&[Outside::Pipeline], None),
            Action::PopAttributes if on.context.pushed.1 => (&POPPED, None),
            Action::PopAttributes => (&POPPED[1..], None),
            Action::OnObject(kind, changes) => (changes, Some(object(kind, 0))),
            Action::BindToUnit => {
                (&[Outside::TextureBindings], Some(object(ObjectKind::Texture, 2)))
            }
            _ => (&[], None),
        };
        self.forget(on, call.name, changes.iter().copied().chain(named));
        let context = &mut *on.context;
        match action {
            Action::Begin | Action::End if !context.in_list => {
                context.in_begin = action == Action::Begin
            }
            Action::PushAttributes => context.pushed.0 = context.pushed.0.saturating_add(1),
            Action::PopAttributes if context.pushed.0 > 1 => context.pushed.0 -= 1,
            Action::PopAttributes => context.pushed = (0, false),
            Action::NewList | Action::EndList => context.in_list = action == Action::NewList,
            // Lists are shared, so one may come from another context.
            Action::CallList => {
                let always =
                    [Outside::TextureBindings, Outside::FramebufferSettings, Outside::Pipeline];
                for &changed in always.iter().chain(&context.lists_change) {
                    on.group.outside(self.position, changed);
                    self.diagnosis.report.forgotten.add(call.name, self.position, changed);
                }
            }
            _ => {}
        }
        let framebuffer = match action {
            Action::Draw | Action::Begin | Action::CallList => {
                on.group.model.bound_framebuffer(gl::DRAW_FRAMEBUFFER)
            }
            Action::Read => on.group.model.bound_framebuffer(gl::READ_FRAMEBUFFER),
            Action::ClearNamed => call.values().next().and_then(words::number),
            _ => None,
        };
        if let Some(framebuffer) = framebuffer
            && !context.in_list
            && let Some(judgement) = &context.judgement
        {
            let watch = &mut context.watch;
            let mut place = Place { position: self.position, group: on.group, judgement, watch };
            self.diagnosis.used_outside(&mut place, framebuffer, call);
        }
        if named.is_some() { check_objects(on.group, 0) } else { Ok(()) }
    }

    /// Takes a call of `function` as one that may raise any error and make these changes.
    #[inline]
    pub(super) fn forget(
        &mut self,
        on: &mut Current<'_>,
        function: &str,
        changes: impl IntoIterator<Item = Outside>,
    ) {
        self.diagnosis.report.outside_calls += 1;
        on.context.watch.note_other_call();
        on.group.outside(self.position, Outside::Nothing);
        for changed in changes {
            on.group.outside(self.position, changed);
            self.diagnosis.report.forgotten.add(function, self.position, changed);
            let remembered = match changed {
                Outside::Object(ObjectKind::Texture, _) => continue,
                Outside::Object(..) => Outside::Everything,
                other => other,
            };
            if on.context.in_list && !on.context.lists_change.contains(&remembered) {
                on.context.lists_change.push(remembered);
            }
        }
    }

    fn lists_extension(&mut self, on: &mut Current<'_>, call: &Call<'_>) -> bool {
        let mut arguments = call.values().map(|text| self.decoder.value(text).ok());
        let (Some(Some(gl::EXTENSIONS)), Some(Some(index)), Some(name)) =
            (arguments.next(), arguments.next(), call.result)
        else {
            return false;
        };
        if on.context.identity.list_extension(index, &unquote(name)) {
            on.context.judgement = None;
        }
        !syntax::is_null(name)
    }
}

fn is_blending(call: &Call<'_>) -> bool {
    call.values().next().is_some_and(|switch| words::value(switch) == Ok(gl::BLEND))
}

fn binds_pixel_buffer(call: &Call<'_>) -> bool {
    // Nearly every buffer is another kind, which shows without taking the call apart.
    if call.number.is_some() && call.arguments.starts_with("target = GL_") {
        return call.arguments.starts_with("target = GL_PIXEL") && !call.arguments.ends_with("= 0");
    }
    let mut values = call.values().map(|text| words::value(text).ok());
    let is_for_pixels = |target| matches!(target, gl::PIXEL_PACK_BUFFER | gl::PIXEL_UNPACK_BUFFER);
    values.next().flatten().is_none_or(is_for_pixels) && values.next().flatten() != Some(0)
}
