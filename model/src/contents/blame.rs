//! Which call a wrong sample is put down to.

use alloc::vec::Vec;

use gloracle_spec::{Rule, gl};

use super::{Contents, Place, Region};
use crate::Command::{self, *};
use crate::knowledge::No;
use crate::state::{Pipeline, Slot};
use crate::verdict::Call;

/// How many calls are remembered as cleared, and as unconfirmed.
const REMEMBERED: usize = 16;

/// A piece of state that is not as in a new context, whether or not it should matter to a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Condition(&'static str, u32);

impl Condition {
    const ALL: [Self; 15] = [
        Self("scissor", gl::SCISSOR_TEST),
        Self("color_mask", gl::COLOR_WRITEMASK),
        Self("depth_mask", gl::DEPTH_WRITEMASK),
        Self("stencil_mask", gl::STENCIL_WRITEMASK),
        Self("sample_mask", gl::SAMPLE_MASK),
        Self("sample_coverage", gl::SAMPLE_COVERAGE),
        Self("alpha_to_coverage", gl::SAMPLE_ALPHA_TO_COVERAGE),
        Self("alpha_to_one", gl::SAMPLE_ALPHA_TO_ONE),
        Self("no_multisample", gl::MULTISAMPLE),
        Self("sample_shading", gl::SAMPLE_SHADING),
        Self("depth_test", gl::DEPTH_TEST),
        Self("stencil_test", gl::STENCIL_TEST),
        Self("srgb", gl::FRAMEBUFFER_SRGB),
        Self("rasterizer_discard", gl::RASTERIZER_DISCARD),
        Self("conditional", gl::QUERY_WAIT),
    ];

    pub(crate) fn all_in(pipeline: &Pipeline, initial: &Pipeline) -> Vec<Self> {
        let holds = |condition: &Self| match condition.1 {
            gl::COLOR_WRITEMASK => pipeline.color_masks != initial.color_masks,
            gl::DEPTH_WRITEMASK => pipeline.depth_mask != initial.depth_mask,
            gl::STENCIL_WRITEMASK => pipeline.stencil_mask.is_none_or(|mask| mask as u8 != u8::MAX),
            gl::QUERY_WAIT => pipeline.conditional != No,
            switch => pipeline.is_on(switch) != initial.is_on(switch),
        };
        Self::ALL.into_iter().filter(holds).collect()
    }

    /// Its word in a finding's name.
    pub fn name(self) -> &'static str {
        self.0
    }

    /// Whether the call brings it about or ends it.
    pub fn is_set_by(self, command: &Command) -> bool {
        self.1
            == match *command {
                Enable { cap } | Disable { cap } => cap,
                ColorMask { .. } | ColorMaski { .. } => gl::COLOR_WRITEMASK,
                DepthMask { .. } => gl::DEPTH_WRITEMASK,
                StencilMask { .. } => gl::STENCIL_WRITEMASK,
                BeginCondition { .. } | BeginConditionalRender { .. } | EndConditionalRender => {
                    gl::QUERY_WAIT
                }
                _ => gl::NONE,
            }
    }
}

/// A call that was aimed at an image.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Blame {
    pub(crate) call: Call,
    pub(crate) rule: Rule,
    /// Its word in a finding's name.
    pub(crate) operation: &'static str,
    pub(crate) conditions: Vec<Condition>,
    /// The image. One call may write to several.
    pub(crate) storage: Slot,
    /// Where it was aimed, the scissor box if that was on, and what the image held before. `None`
    /// once the blame has passed to an image of another shape.
    pub(crate) scene: Option<(Region, Option<[i32; 4]>, Contents)>,
    /// The calls before it whose results had not been read either, oldest first.
    pub(crate) earlier: Vec<Self>,
}

impl Blame {
    /// Takes over from the last call, which stays under suspicion for what this one is not aimed at.
    pub(crate) fn after(mut self, last: &Self) -> Self {
        let kept = &last.earlier[last.earlier.len().saturating_sub(2)..];
        self.earlier =
            kept.iter().cloned().chain([Self { earlier: Vec::new(), ..last.clone() }]).collect();
        self
    }

    fn key(&self) -> (u64, Slot) {
        (self.call.position, self.storage)
    }

    /// The last of the calls that was aimed at the sample, or the last of all.
    pub(super) fn at(&self, place: &Place) -> &Self {
        let aimed = |it: &&Self| it.scene.as_ref().is_some_and(|scene| scene.0.contains(place));
        [self].into_iter().chain(self.earlier.iter().rev()).find(aimed).unwrap_or(self)
    }
}

/// What a context remembers of recent writes.
#[derive(Clone, Debug, Default)]
pub(crate) struct Ledger {
    /// The calls and images whose results were read and found right, with the channels read.
    cleared: Vec<((u64, Slot), u8)>,
    /// The positions of the calls that may yet turn out to have failed, with what they wrote to.
    unconfirmed: Vec<(u64, Slot)>,
}

impl Ledger {
    pub(crate) fn clear(&mut self, blame: &Blame, channels: u8) {
        remember(&mut self.cleared, (blame.key(), channels));
    }

    /// Whether some of `channels` have not been seen to be right since the call.
    pub(crate) fn suspects(&self, blame: &Blame, channels: u8) -> bool {
        let own = self.cleared.iter().filter(|it| it.0 == blame.key());
        own.fold(channels, |left, it| left & !it.1) != 0
    }

    pub(crate) fn await_confirmation(&mut self, position: u64, slot: Slot) {
        remember(&mut self.unconfirmed, (position, slot));
    }

    pub(crate) fn confirm(&mut self, position: u64) -> Vec<Slot> {
        self.unconfirmed.extract_if(.., |it| it.0 == position).map(|it| it.1).collect()
    }
}

fn remember<T: PartialEq>(list: &mut Vec<T>, item: T) {
    if !list.contains(&item) {
        list.drain(..list.len().saturating_sub(REMEMBERED - 1));
        list.push(item);
    }
}
