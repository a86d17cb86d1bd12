//! What the calls that write do to the contents of images. Their errors are with their families.

mod blit;
mod clear;
mod copy;
mod surface;

use alloc::sync::Arc;
use alloc::vec::Vec;

use gloracle_spec::{Feature, Rule, gl};

pub(crate) use blit::blit;
pub(crate) use clear::clear;
pub(crate) use copy::copy;
pub(super) use surface::{Attachments, Surface};

use crate::Command;
use crate::contents::{Blame, Condition, Contents, Encoding, Region, Source, Write};
use crate::context::State;
use crate::knowledge::{No, Truth, Yes};
use crate::state::{Pipeline, Which};
use crate::verdict::Call;

/// The writes of one call.
pub(super) struct Writer {
    command: Command,
    rule: Rule,
    operation: &'static str,
    sure: bool,
    pub(super) made: Truth,
    scissor: Option<[i32; 4]>,
    /// The width and height that all the framebuffer's attachments have.
    bounds: [i32; 2],
    /// Whether all the state that shapes the writes is known. If not, they leave anything.
    pub(super) known: bool,
}

impl Writer {
    /// For a call that no state applies to.
    pub(super) fn new(command: &Command, rule: Rule, operation: &'static str, sure: bool) -> Self {
        let (command, bounds) = (*command, [i32::MAX; 2]);
        Self { command, rule, operation, sure, made: Yes, scissor: None, bounds, known: true }
    }

    pub(super) fn scissored(self, cx: &State) -> Self {
        let scissor = cx.pipeline.scissor.map(|(area, _)| area);
        match cx.pipeline.is_on(gl::SCISSOR_TEST) {
            No => self,
            Yes if scissor.is_some() => Self { scissor, ..self },
            _ => Self { known: false, ..self },
        }
    }

    /// For a draw or a clear.
    pub(super) fn rasterised(self, cx: &State) -> Self {
        let made = cx.pipeline.renders.and(!cx.pipeline.is_on(gl::RASTERIZER_DISCARD));
        Self { made, ..self.scissored(cx) }
    }

    pub(super) fn write(&self, cx: &mut State, surface: &Surface, region: Region, source: Source) {
        let (position, scissor) = (cx.position, self.scissor);
        let conditions = Condition::all_in(&cx.pipeline, &Pipeline::initial(&cx.rules));
        let before = surface.contents(cx);
        let contents = &mut cx.objects.record_mut(surface.storage).contents;
        let Some(layout) = surface.layout else { return *contents = Contents::UNDEFINED };
        if contents.blame.as_ref().is_none_or(|blame| blame.call.position != position) {
            let blame = Blame {
                call: Call { position, command: self.command },
                rule: self.rule,
                operation: self.operation,
                conditions,
                storage: surface.storage,
                scene: Some((region, scissor, before)),
                earlier: Vec::new(),
            };
            let last = contents.blame.take().filter(|it| {
                it.operation != PAINT && cx.current.ledger.suspects(it, layout.present())
            });
            contents.blame =
                Some(Arc::new(last.iter().fold(blame, |blame, last| blame.after(last))));
        }
        let region = region.within([0, 0, self.bounds[0], self.bounds[1]]);
        contents.add(Write {
            region: scissor.map_or(region, |area| region.within(area)),
            layout,
            source: if self.known { source } else { Source::UNDEFINED },
            made: self.made,
            unconfirmed: (!self.sure).then_some(position),
        });
        if !self.sure {
            cx.ledger.await_confirmation(position, surface.storage);
        }
    }

    /// What a call that renders to a framebuffer works on; `None` if there is nothing to follow.
    pub(super) fn begin(&mut self, cx: &mut State, which: Which) -> Option<Attachments> {
        if cx.outside_calls {
            return None;
        }
        let Some(attachments) = Attachments::of(cx, which) else {
            cx.objects.forget_contents();
            return None;
        };
        // Beyond the smallest attachment, rendering leaves anything (GL 4.6 §9.2).
        self.bounds = attachments.size;
        let [width, height] = attachments.size;
        for (_, surface) in &attachments.all {
            let contents = &mut cx.objects.record_mut(surface.storage).contents;
            for area in [[width, 0, i32::MAX, i32::MAX], [0, height, i32::MAX, i32::MAX]] {
                let (region, source) = (surface.whole().within(area), Source::UNDEFINED);
                match surface.layout {
                    Some(layout) => {
                        contents.add(Write { region, layout, source, made: Yes, unconfirmed: None })
                    }
                    None if !region.is_empty() => *contents = Contents::UNDEFINED,
                    None => {}
                }
            }
        }
        Some(attachments)
    }
}

/// Whether a draw or a blit may clamp a signed colour at zero. The compatibility profile starts with
/// that on for every fixed-point buffer (GL 4.6 compatibility §15.2.3, §18.3.2).
pub(super) fn may_clamp(cx: &State, surface: &Surface) -> bool {
    cx.rules.has(Feature::FixedFunction) != No
        && surface.layout.is_some_and(|it| matches!(it.channels[0], Encoding::Snorm(_)))
}

/// Learns that the call at `position` succeeded. Returns whether it had written anything.
pub(crate) fn confirm(cx: &mut State, position: u64) -> bool {
    let slots = cx.ledger.confirm(position);
    slots.iter().for_each(|&slot| cx.objects.record_mut(slot).contents.confirm(position));
    !slots.is_empty()
}

/// A plain copy is how a renderbuffer is read, so what is wrong with it is put down to the call
/// that wrote its source, unless that call's result has been seen to be right.
fn pass_on_blame(cx: &mut State, source: &Surface, destination: &Surface, channels: u8) {
    let blame = cx.objects.record(source.storage).contents.blame.clone();
    let Some(blame) = blame.filter(|it| it.operation != PAINT && cx.ledger.suspects(it, channels))
    else {
        return;
    };
    let alike = (source.size, source.first_layer, source.level)
        == (destination.size, destination.first_layer, destination.level);
    let passed = if alike {
        blame
    } else {
        Arc::new(Blame { scene: None, earlier: Vec::new(), ..(*blame).clone() })
    };
    let own = &mut cx.objects.record_mut(destination.storage).contents.blame;
    if own.as_ref().is_some_and(|own| own.conditions.is_empty()) {
        *own = Some(passed);
    }
}

/// The operation of the probes that give an image its first contents.
pub(super) const PAINT: &str = "paint";
