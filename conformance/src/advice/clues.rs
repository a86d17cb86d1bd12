//! Which rule a driver's message is about. The message and each rule's ID and sentence are boiled
//! down to the same few notions and compared, so neither a new vendor nor a new rule needs a pattern.

use gloracle_spec::{Rule, RuleSet, rules::*};

/// Each notion: how much it tells, and the starts of the words that mean it. A word that ends in
/// `$` must be whole.
#[rustfmt::skip]
const NOTIONS: [(u32, &[&str]); 35] = [
    (4, &["sample$", "samples", "sampled", "msaa", "numsamples", "storagesamples"]),
    (4, &["format", "internalformat"]),
    (6, &["class", "datatype", "conver"]),
    (4, &["size$", "sizes", "dimension", "width", "height", "scal", "rectangle", "region", "bounds"]),
    (2, &["attach", "image"]),
    (3, &["target", "textarget"]),
    (3, &["blit", "resolv", "source", "src", "destination", "dst", "dest$"]),
    (3, &["multisampl", "multiple"]),
    (3, &["same", "identical", "match", "mismatch", "differ", "inconsistent", "equal", "agree", "alike", "incompatible"]),
    (2, &["rectangle", "region", "bounds"]),
    (4, &["renderable", "render$", "enabled"]),
    (6, &["integer"]),
    (3, &["depth"]),
    (2, &["stencil"]),
    (3, &["filter$", "filters", "filtered", "filtering", "nearest", "linear"]),
    (4, &["mask"]),
    (4, &["bound$", "bind"]),
    (4, &["zero", "empty", "positive"]),
    (3, &["negative"]),
    (4, &["max", "most", "limit", "exceed", "greater", "range", "large", "many", "above", "big", "higher"]),
    (5, &["immutable", "mutable"]),
    (5, &["fixed", "locations"]),
    (4, &["layer"]),
    (4, &["level"]),
    (1, &["read"]),
    (2, &["draw", "destination", "dst", "dest$"]),
    (4, &["sized", "unsized"]),
    (5, &["sampler", "wrap", "min$", "mag$"]),
    (1, &["texture"]),
    (1, &["renderbuffer"]),
    (5, &["feedback", "overlap", "itself", "distinct", "unique"]),
    (3, &["copy", "copie"]),
    (2, &["support", "unsupported", "required"]),
    (3, &["exist", "generated$", "deleted"]),
    (3, &["default", "surfaceless"]),
];

/// Phrases whose words mislead, and what they mean.
const PHRASES: [(&str, &str); 8] = [
    ("generated an error", ""),
    ("been generated.", ""),
    ("error generated", ""),
    ("< 1", " zero"),
    ("greater than zero", "positive"),
    ("samples must be 0", "multisampled samples"),
    ("object 0", "default"),
    ("no width or height", "empty size"),
];

/// What a message most often turns out to be about, commonest first.
const COMMON: [Rule; 25] = [
    IMPLICIT_SAMPLES_MAX,
    IMPLICIT_ATTACH_SAMPLES,
    RB_SAMPLES_FORMAT,
    TEX_SAMPLES_FORMAT,
    RB_SAMPLES_MAX,
    TEX_SAMPLES_COLOR,
    TEX_SAMPLES_MAX,
    BLIT_SAME_FORMAT,
    BLIT_SAME_SIZE,
    BLIT_SAME_RECTANGLE,
    BLIT_DRAW_SINGLE_SAMPLED,
    BLIT_SAME_SAMPLES,
    BLIT_DEPTH_STENCIL_FORMAT,
    BLIT_DEPTH_NEAREST,
    READ_SINGLE_SAMPLED,
    FB_SAME_SAMPLES,
    FB_IMAGE_NOT_EMPTY,
    FB_IMAGE_FORMAT,
    RB_FORMAT_RENDERABLE,
    TEX_FORMAT_RENDERABLE,
    TEX_SAMPLES_NOT_ZERO,
    RB_SIZE_WITHIN_LIMIT,
    TEX_SIZE_WITHIN_LIMIT,
    PARAM_SAMPLER_STATE,
    ATTACH_TEX_TARGET,
];

/// A set of notions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Clues(u64);

impl Clues {
    pub(crate) fn of(text: &str) -> Self {
        let text =
            PHRASES.iter().fold(text.to_ascii_lowercase(), |text, it| text.replace(it.0, it.1));
        let words = text.split(|letter: char| !letter.is_ascii_alphanumeric());
        let mut bits = 0;
        for word in words.filter(|word| word.len() > 2) {
            let means = |start: &&str| {
                start.strip_suffix('$').map_or(word.starts_with(start), |it| it == word)
            };
            for (index, (_, starts)) in NOTIONS.iter().enumerate() {
                bits |= u64::from(starts.iter().any(means)) << index;
            }
        }
        Self(bits)
    }

    pub(crate) fn of_rule(rule: Rule) -> Self {
        Self(Self::of(rule.text()).0 | Self::of(rule.id()).0)
    }

    /// What a function's name says of its rules.
    pub(crate) fn of_function(name: &str) -> Self {
        let parts = [
            ("Blit", "blit"),
            ("Renderbuffer", "renderbuffer"),
            ("Tex", "texture"),
            ("Read", "read"),
            ("Copy", "copy"),
        ];
        parts
            .iter()
            .filter(|it| name.contains(it.0))
            .fold(Self(0), |all, it| all.and(Self::of(it.1)))
    }

    pub(crate) fn and(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub(crate) fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub(crate) fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub(crate) fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    fn weight(bits: u64) -> u32 {
        NOTIONS
            .iter()
            .enumerate()
            .filter(|(index, _)| bits >> index & 1 == 1)
            .map(|it| it.1.0)
            .sum()
    }

    /// How well the rule fits: what the two share counts, and what only the rule has counts against.
    pub(crate) fn fit(self, rule: Rule) -> u32 {
        let own = Self::of_rule(rule).0;
        let common = if COMMON.contains(&rule) { 4 } else { 0 };
        match Self::weight(self.0 & own) {
            0 => 0,
            shared => (6 * shared + common).saturating_sub(Self::weight(own & !self.0)).max(1),
        }
    }

    /// The rules that the words point to, best first. A second is one for words that the first
    /// leaves over. `least` is how much a rule must share with them: 3 is one notion that tells.
    pub(crate) fn likely(self, candidates: RuleSet, least: u32) -> Vec<Rule> {
        if self.is_empty() {
            return Vec::new();
        }
        let shared = |rule| self.0 & Self::of_rule(rule).0;
        let mut fitting: Vec<_> = commonest_first(candidates);
        fitting.retain(|&rule| Self::weight(shared(rule)) >= least);
        fitting.sort_by_cached_key(|&rule| std::cmp::Reverse(self.fit(rule)));
        let Some(&best) = fitting.first() else { return fitting };
        let adds = |rule: &Rule| {
            Self::weight(shared(*rule) & !shared(best)) >= 4
                && self.fit(*rule) * 4 >= self.fit(best) * 3
        };
        [best].into_iter().chain(fitting.into_iter().find(adds)).collect()
    }
}

pub(crate) fn commonest_first(rules: RuleSet) -> Vec<Rule> {
    let common = COMMON.into_iter().filter(|&rule| rules.contains(rule));
    common.chain(rules.iter().filter(|rule| !COMMON.contains(rule))).collect()
}
