//! The state of a GL context, and of the contexts that share objects with it.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::ops::{Deref, DerefMut, RangeInclusive};

use gloracle_spec::{Api, Dialect, Feature, Format, Limit};

use crate::contents::Ledger;
use crate::errors::ErrorFlags;
use crate::knowledge::Span;
use crate::rule_table::RuleTable;
use crate::state::{Bindings, Framebuffers, Limits, Objects, Pipeline, Target};

/// All that is known of a GL context. What is not known is kept as a range or a small set on the
/// object concerned, and narrows as observations arrive.
#[derive(Clone, Debug)]
pub struct Context(pub(crate) Box<State>);

#[derive(Clone, Debug)]
pub(crate) struct State {
    pub(crate) position: u64,
    /// Textures and renderbuffers, which sharing contexts have in common.
    pub(crate) objects: Objects,
    pub(crate) current: Local,
    parked: BTreeMap<u32, Local>,
}

/// What each context has for itself.
#[derive(Clone, Debug)]
pub(crate) struct Local {
    id: u32,
    pub(crate) rules: Arc<RuleTable>,
    pub(crate) limits: Limits,
    pub(crate) errors: ErrorFlags,
    pub(crate) bindings: Bindings,
    pub(crate) framebuffers: Framebuffers,
    pub(crate) pipeline: Pipeline,
    pub(crate) ledger: Ledger,
    /// The positions seen with fixed sample locations, by sample count and index.
    pub(crate) sample_positions: BTreeMap<(i32, u32), [f32; 2]>,
    /// Whether a call outside the model may have set state that the model does not keep.
    pub(crate) outside_calls: bool,
    /// Whether a pixel buffer may be bound, or a pixel storage mode set.
    pub(crate) pixel_transfer_set: bool,
    pub(crate) lost: bool,
    /// The position at which another context of the group took over.
    parked_at: u64,
}

impl Deref for State {
    type Target = Local;
    #[inline]
    fn deref(&self) -> &Local {
        &self.current
    }
}

impl DerefMut for State {
    #[inline]
    fn deref_mut(&mut self) -> &mut Local {
        &mut self.current
    }
}

impl Local {
    fn new(id: u32, rules: Arc<RuleTable>, objects: &mut Objects) -> Self {
        Self {
            id,
            limits: Limits::new(&rules),
            pipeline: Pipeline::initial(&rules),
            ledger: Ledger::default(),
            rules,
            errors: ErrorFlags::default(),
            bindings: Bindings::new(objects),
            framebuffers: Framebuffers::default(),
            sample_positions: BTreeMap::new(),
            outside_calls: false,
            pixel_transfer_set: false,
            lost: false,
            parked_at: 0,
        }
    }
}

impl Context {
    /// A new context on a device of which nothing is known but the minimums of its rulebook.
    pub fn new(dialect: impl Into<Dialect>) -> Self {
        let mut objects = Objects::default();
        let rules = Arc::new(RuleTable::new([dialect.into()].into()));
        let current = Local::new(0, rules, &mut objects);
        Self(Box::new(State { position: 0, objects, current, parked: BTreeMap::new() }))
    }

    /// Gives a limit's value.
    #[must_use]
    pub fn with_limit(mut self, limit: Limit, value: i32) -> Self {
        self.0.limits.set(limit, value);
        self
    }

    /// Gives the sample counts of a format on `GL_RENDERBUFFER` or a multisample texture target.
    /// Any other target or format is ignored.
    #[must_use]
    pub fn with_sample_counts(mut self, target: u32, format: u32, counts: &[i32]) -> Self {
        if let (Some(target), Some(format)) = (Target::of(target), Format::of(format)) {
            self.0.limits.counts_mut(target, format).set(counts);
        }
        self
    }

    /// Gives the device's GL version to `pages`, whose texture calls need 3.2. Every other
    /// rulebook is a version already, and ignores this.
    #[must_use]
    #[doc(hidden)]
    pub fn with_version(mut self, version: (u8, u8)) -> Self {
        if self.dialect().rulebook().api() == Api::Pages && version < (3, 2) {
            Arc::make_mut(&mut self.0.rules).withdraw(Feature::TexImage);
        }
        self
    }

    /// Makes it a context that was used before and has been cleaned up. No call resets the default
    /// textures and the proxies, so their images are unknown, as is the default framebuffer's selection of buffers.
    #[must_use]
    #[doc(hidden)]
    pub fn reused(mut self) -> Self {
        self.0.objects.forget_images(crate::ObjectKind::Texture);
        self.0.framebuffers.forget_settings();
        self
    }

    /// Judges from now on by `dialect`. If it is not known which dialect the context has, `others`
    /// are the other candidates, and all that any of them allows is allowed.
    #[doc(hidden)]
    pub fn set_dialect(&mut self, dialect: Dialect, others: &[Dialect]) {
        self.set_rules(Arc::new(RuleTable::new([&[dialect], others].concat())));
    }

    /// [`Context::set_dialect`] to what `other` has, without looking the rules up again.
    #[doc(hidden)]
    pub fn set_dialect_like(&mut self, other: &Self) {
        self.set_rules(other.0.rules.clone());
    }

    fn set_rules(&mut self, rules: Arc<RuleTable>) {
        self.0.limits.apply_minimums(&rules);
        self.0.rules = rules;
        self.0.objects.touch();
    }

    /// The dialect that the context is judged by.
    pub fn dialect(&self) -> Dialect {
        self.0.rules.dialects[0]
    }

    /// What is known of a limit.
    pub fn limit(&self, limit: Limit) -> RangeInclusive<i32> {
        range(self.0.limits.get(limit))
    }

    /// What is known of the most samples that a storage call may ask for and be sure not to be
    /// refused for their number. `None` for a target or format that has no multisample storage.
    pub fn max_samples(&self, target: u32, format: u32) -> Option<RangeInclusive<i32>> {
        let (target, format) = (Target::of(target)?, Format::of(format)?);
        Some(range(self.0.limits.accepted_samples(&self.0.rules, target, format)))
    }

    /// Numbers the next call, such as by its line in a file; findings quote these numbers.
    /// Otherwise calls count up from 1. A number below the next one is ignored.
    pub fn set_position(&mut self, position: u64) {
        self.0.position = self.0.position.max(position.saturating_sub(1));
    }

    /// How many names and objects the model holds. Its memory is proportional to this.
    #[doc(hidden)]
    pub fn object_count(&self) -> usize {
        let contexts = self.0.parked.values().chain([&self.0.current]);
        let own = |local: &Local| {
            local.framebuffers.len() + local.bindings.units_in_use() + local.sample_positions.len()
        };
        self.0.objects.len() + contexts.map(own).sum::<usize>()
    }

    /// Makes another context current that shares textures and renderbuffers with this one. The
    /// first is number 0; a new number makes a new context with the current one's dialect.
    #[doc(hidden)]
    pub fn switch_to(&mut self, id: u32) {
        let cx = &mut *self.0;
        if id == cx.id {
            return;
        }
        let next = cx.parked.remove(&id).unwrap_or_else(|| {
            let mut new = Local::new(id, cx.current.rules.clone(), &mut cx.objects);
            new.limits = cx.current.limits.clone();
            // `EXT_framebuffer_object` shares framebuffers too, and the core does not.
            new.framebuffers.forget_names();
            cx.current.framebuffers.forget_names();
            new
        });
        let mut left = core::mem::replace(&mut cx.current, next);
        left.parked_at = cx.position;
        cx.parked.insert(left.id, left);
        // What another context changed need not show here until it is bound again (GL 4.6 §5.3).
        let in_use: Vec<_> = cx.bindings.slots().chain(cx.framebuffers.bound_slots()).collect();
        for slot in in_use {
            cx.objects.forget_if_changed_after(slot, cx.current.parked_at);
        }
        if !cx.outside_calls {
            cx.objects.forget_contents();
        }
    }

    /// Destroys a context of the group other than the current one.
    #[doc(hidden)]
    pub fn destroy(&mut self, id: u32) {
        if let Some(mut local) = self.0.parked.remove(&id) {
            local.bindings.release(&mut self.0.objects);
            local.framebuffers.forget(&mut self.0.objects);
        }
    }
}

fn range(span: Span) -> RangeInclusive<i32> {
    span.min..=span.max
}
