//! Storage calls that the least conforming device may refuse.

use gloracle_model::{Command, Context, Function, Storage, allowed};
use gloracle_spec::{Dialect, Limit, RuleSet, rules::CALL_AVAILABLE};
use rustc_hash::FxHashMap;

use super::refusals::key;
use super::{Diagnosis, Place, main_rule};
use crate::advice::{advice, call_to_use, scene};
use crate::trace::entries::{Entry, Story, Subject};

pub(super) const WORKS_HERE: &str = "works here, but is not guaranteed";
pub(super) const MAY_HAVE_FAILED: &str = "is not guaranteed, and may have failed here";
const MOST_DEVICES: usize = 32;
const MOST_CACHED: usize = 4096;

/// All of a storage call that the rules look at: of each dimension, only how many bounds it is above.
type Shape = (Function, u32, i32, u32);

struct LeastDevice {
    dialect: Dialect,
    context: Context,
    bounds: [i32; 5],
    /// The rules that a call may break there.
    rules: FxHashMap<Shape, RuleSet>,
}

impl LeastDevice {
    fn new(dialect: Dialect) -> Self {
        let context = Context::new(dialect);
        let [a, b, c] =
            [Limit::MaxRenderbufferSize, Limit::MaxTextureSize, Limit::MaxArrayTextureLayers]
                .map(|limit| *context.limit(limit).start());
        Self { dialect, context, bounds: [-1, 0, a, b, c], rules: FxHashMap::default() }
    }

    #[inline]
    fn may_break(&mut self, call: &Command, storage: &Storage) -> RuleSet {
        let class = |size| self.bounds.iter().filter(|&&bound| size > bound).count() as u32;
        let sizes = class(storage.width) | class(storage.height) << 4 | class(storage.depth) << 8;
        if self.rules.len() >= MOST_CACHED {
            self.rules.clear();
        }
        let shape = (call.function(), storage.format, storage.samples, sizes);
        *self.rules.entry(shape).or_insert_with(|| {
            if self.context.lacks(call) {
                return CALL_AVAILABLE.into();
            }
            let may = allowed(&scene(self.context.clone(), call), call);
            may.broken | may.doubtful
        })
    }
}

#[derive(Default)]
pub(super) struct Portability(Vec<LeastDevice>);

impl Portability {
    #[inline]
    fn device(&mut self, dialect: Dialect) -> &mut LeastDevice {
        let index = self.0.iter().position(|known| known.dialect == dialect).unwrap_or_else(|| {
            self.0.truncate(MOST_DEVICES - 1);
            self.0.push(LeastDevice::new(dialect));
            self.0.len() - 1
        });
        &mut self.0[index]
    }
}

impl Diagnosis {
    /// `doubted` are the rules that the call may break on this device.
    #[inline]
    pub(super) fn risk(
        &mut self,
        place: &mut Place<'_>,
        call: Command,
        storage: &Storage,
        doubted: RuleSet,
    ) {
        let (own, needs) = (place.dialect(), call.function().needs());
        let bare = Dialect::new(own.rulebook());
        // An extension that a page has enabled is one that it has checked for.
        let dialect = if bare.offers(needs) && !place.judgement.is_webgl() { bare } else { own };
        let least = self.portability.device(dialect);
        let rules = least.may_break(&call, storage);
        if rules.is_empty() {
            return;
        }
        let Some(rule) = main_rule(rules, dialect) else { return };
        let key = key(&call, rules);
        self.report.risks.add(&key, place.position, || {
            place.watch.await_error(key.clone());
            let (outcome, fix) = match rule {
                CALL_AVAILABLE => (MAY_HAVE_FAILED, Some(call_to_use(dialect, call.function()))),
                _ if (doubted & rules).is_empty() => {
                    (WORKS_HERE, advice(&least.context, &call, rules))
                }
                _ => (MAY_HAVE_FAILED, advice(&least.context, &call, rules)),
            };
            let entry = Entry::new(Subject::Modelled(call), rule, dialect, outcome.into());
            Entry { story: Story { fix, ..Story::default() }, ..entry }
        });
    }
}
