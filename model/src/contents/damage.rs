//! The wrong samples of a read, and their shape in words.

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::{Blame, Condition, Packing, Range, STENCIL, Samples, Set, Texel};

/// The wrong samples behind a finding.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Damage {
    /// The x, y, layer, sample and channel of the first.
    pub first: [i32; 5],
    /// How many are wrong.
    pub wrong: u64,
    /// How many were read.
    pub read: u64,
    /// Where they are, such as "every sample but 0, inside the scissor box".
    pub shape: String,
    /// The kind of call at fault, such as `resolve`.
    pub operation: &'static str,
    /// `color`, `integer`, `depth` or `stencil`.
    pub aspect: &'static str,
    /// The state that was not as in a new context when that call was made.
    #[doc(hidden)]
    pub conditions: Vec<Condition>,
    /// Whether the context held a view of a texture.
    #[doc(hidden)]
    pub with_view: bool,
}

/// What is wrong with a reply.
pub(crate) struct Flaw<'a> {
    pub(crate) blame: Option<&'a Blame>,
    pub(crate) damage: Damage,
    pub(crate) observed: String,
    pub(crate) allowed: String,
    /// Whether the values are allowed, though no sound driver gives them.
    pub(crate) advisory: bool,
}

/// A sample's x, y, layer and number, and what was read there.
type Wrong = ([i32; 4], [f64; 4]);

impl Samples {
    /// `None` if every sample is right. The reply must have [`Samples::words`] words.
    pub(crate) fn judge<'a>(&self, words: &[u32], blame: Option<&'a Blame>) -> Option<Flaw<'a>> {
        let (mut wrong, mut doubtful) = (Vec::<Wrong>::new(), Vec::new());
        self.each_misfit(words, |at, seen, allowed| {
            if allowed.iter().any(|it| it.advisory) { &mut doubtful } else { &mut wrong }
                .push((at, seen));
        });
        let advisory = wrong.is_empty();
        let wrong = if advisory { doubtful } else { wrong };
        let &(at @ [x, y, layer, sample], seen) = wrong.first()?;
        let mut allowed = Set::default();
        self.allowed(&self.contents, at, &mut allowed);
        let channel = wrong_channels(&allowed, &seen).next().unwrap_or(0);
        let mut ranges: Vec<_> =
            allowed.iter().map(|it| self.spell_range(it.channels[channel])).collect();
        ranges.dedup();
        let blame = blame.map(|it| it.at(&self.place(at)));
        Some(Flaw {
            blame,
            observed: format!(
                "{} in {} of sample {sample} at ({x}, {y}){}",
                self.spell(seen[channel]),
                self.channel_name(channel),
                if self.size()[3] > 1 { format!(" of layer {layer}") } else { String::new() },
            ),
            allowed: ranges.join(" or "),
            advisory,
            damage: self.damage(
                [x, y, layer, sample, channel as i32],
                wrong.len(),
                self.shape(&wrong, blame),
                blame,
            ),
        })
    }

    /// A draw whose coverage reached far more or fewer samples than its value stands for.
    pub(crate) fn judge_share<'a>(
        &self,
        words: &[u32],
        blame: Option<&'a Blame>,
    ) -> Option<Flaw<'a>> {
        let (meant, reached) = self.shares(words)?;
        let percent = |share: f32| format!("{:.0}% of the samples", share * 100.0);
        // A count may be rounded either way, but one that is whole leaves only a dither's noise.
        let samples = self.size()[2] as f32;
        let step = if (meant * samples) % 1.0 == 0.0 { 0.5 } else { 1.0 } / samples;
        ((meant - reached).abs() > step.max(0.15)).then(|| Flaw {
            blame,
            damage: self.damage([0; 5], 0, "the rectangle of the draw".into(), blame),
            observed: format!("{} drawn", percent(reached)),
            allowed: format!("about {}", percent(meant)),
            advisory: true,
        })
    }

    fn damage(
        &self,
        first: [i32; 5],
        wrong: usize,
        shape: String,
        blame: Option<&Blame>,
    ) -> Damage {
        let layout = self.reading.layout;
        Damage {
            first,
            wrong: wrong as u64,
            read: (self.words() / self.packing().words()) as u64,
            shape,
            operation: blame.map_or("read", |it| it.operation),
            aspect: match layout.class() {
                _ if !layout.color => self.channel_name(0),
                gloracle_spec::gl::FLOAT => "color",
                _ => "integer",
            },
            conditions: blame.map(|it| it.conditions.clone()).unwrap_or_default(),
            with_view: false,
        }
    }

    fn channel_name(&self, channel: usize) -> &'static str {
        match self.reading.channels {
            _ if self.reading.layout.color => ["red", "green", "blue", "alpha"][channel],
            STENCIL => "stencil",
            _ => "depth",
        }
    }

    fn spell(&self, value: f64) -> String {
        match self.packing() {
            Packing::Floats(_) if value != 0.0 && !(1e-4..1e7).contains(&value.abs()) => {
                format!("{:e}", value as f32)
            }
            Packing::Floats(_) => (value as f32).to_string(),
            _ => value.to_string(),
        }
    }

    fn spell_range(&self, range: Range) -> String {
        match range.known() {
            Some(value) => self.spell(value),
            None => format!("{} to {}", self.spell(range.least), self.spell(range.most)),
        }
    }

    fn shape(&self, wrong: &[Wrong], blame: Option<&Blame>) -> String {
        let [_, _, samples, layers] = self.size();
        let numbers = |index: usize| wrong.iter().map(|it| it.0[index]).collect::<BTreeSet<_>>();
        let mut parts =
            Vec::from_iter((samples > 1).then(|| some_of("sample", &numbers(3), samples)));
        parts.extend((layers > 1).then(|| format!("in {}", some_of("layer", &numbers(2), layers))));
        let (mut allowed, mut channels) = (Set::default(), BTreeSet::new());
        for (at, seen) in wrong {
            self.allowed(&self.contents, *at, &mut allowed);
            channels.extend(wrong_channels(&allowed, seen));
        }
        if channels.len() < self.reading.layout.present().count_ones() as usize
            && self.reading.layout.color
            && !channels.is_empty()
        {
            let names: Vec<_> = channels.into_iter().map(|it| self.channel_name(it)).collect();
            parts.push(format!("only in {}", names.join(" and ")));
        }
        let scene = blame.and_then(|it| it.scene.as_ref());
        parts.push(self.whereabouts(wrong, scene.map(|it| (it.0, it.1))));

        let mut all_are = |contents, sample: Option<i32>| {
            wrong.iter().all(|&([x, y, layer, own], seen)| {
                self.allowed(contents, [x, y, layer, sample.unwrap_or(own)], &mut allowed);
                allowed.iter().any(|it| it.channels[0] != Range::ANY && it.contains(&seen))
            })
        };
        let likeness = if scene.is_some_and(|it| all_are(&it.2, None)) {
            "; they hold what they held before the call".into()
        } else {
            let twin = (0..samples).find(|&it| all_are(&self.contents, Some(it)));
            twin.map_or(String::new(), |it| format!("; they hold what sample {it} should"))
        };
        parts.join(", ") + &likeness
    }

    fn whereabouts(
        &self,
        wrong: &[Wrong],
        aim: Option<(super::Region, Option<[i32; 4]>)>,
    ) -> String {
        let side = |inside: &dyn Fn([i32; 4]) -> bool| match wrong
            .iter()
            .filter(|it| inside(it.0))
            .count()
        {
            0 => Some("outside"),
            count => (count == wrong.len()).then_some("inside"),
        };
        let [width, height, ..] = self.size();
        let ends = |index: usize| {
            wrong
                .iter()
                .map(|it| it.0[index])
                .fold([i32::MAX, 0], |[low, high], it| [low.min(it), high.max(it)])
        };
        let ([left, right], [bottom, top]) = (ends(0), ends(1));
        if let Some((_, Some([x, y, width, height]))) = aim
            && let Some(side) = side(&|at| {
                (x..x.saturating_add(width)).contains(&at[0])
                    && (y..y.saturating_add(height)).contains(&at[1])
            })
        {
            return format!("{side} the scissor box");
        }
        match aim.and_then(|(region, _)| side(&|at| region.contains(&self.place(at)))) {
            Some("outside") => "outside what the call was aimed at".into(),
            _ if [left, bottom, right + 1, top + 1] == [0, 0, width, height] => {
                "all over the image".into()
            }
            _ if (left, bottom) == (right, top) => format!("at ({left}, {bottom})"),
            _ => format!("from ({left}, {bottom}) to ({right}, {top})"),
        }
    }
}

fn wrong_channels(allowed: &[Texel], seen: &[f64; 4]) -> impl Iterator<Item = usize> {
    (0..4).filter(|&channel| !allowed.iter().any(|it| it.channels[channel].contains(seen[channel])))
}

/// Some of the numbers below `count`, in words.
fn some_of(noun: &str, numbers: &BTreeSet<i32>, count: i32) -> String {
    let list =
        |numbers: Vec<i32>| numbers.iter().map(i32::to_string).collect::<Vec<_>>().join(", ");
    let others: Vec<_> = (0..count).filter(|it| !numbers.contains(it)).collect();
    match (numbers.len(), others.len()) {
        (_, 0) => format!("every {noun}"),
        (1, _) => format!("{noun} {}", list(numbers.iter().copied().collect())),
        (_, 1) => format!("every {noun} but {}", list(others)),
        _ => format!("{noun}s {}", list(numbers.iter().copied().collect())),
    }
}
