//! The two ends of a blit or the one of a read, and in what they disagree.

use gloracle_model::{AttachedImage, Command, ObjectKind};
use gloracle_spec::{Rule, RuleSet, gl, rules::*};

use super::Place;
use super::stories::{Teller, cite, format_of, in_line, spell};
use crate::advice::{listed, remedy};
use crate::trace::entries::Story;
use crate::trace::position::line_of;

/// x0, y0, x1 and y1.
type Rectangle = [i64; 4];

struct End {
    /// `None` if the call has no such end, or it is not known.
    framebuffer: Option<u32>,
    images: Vec<AttachedImage>,
    rectangle: Rectangle,
    is_drawn: bool,
}

impl End {
    fn multisampled(&self) -> Option<&AttachedImage> {
        self.images.iter().find(|image| image.samples > Some(0))
    }

    fn is_window(&self) -> bool {
        self.framebuffer == Some(0)
    }

    /// The images that a bit of the mask stands for.
    fn selected(&self, bit: u32) -> impl Iterator<Item = &AttachedImage> {
        let selected =
            self.images.iter().filter(|image| image.selected[usize::from(self.is_drawn)]);
        selected.filter(move |image| match image.point {
            gl::DEPTH_ATTACHMENT => bit == gl::DEPTH_BUFFER_BIT,
            gl::STENCIL_ATTACHMENT => bit == gl::STENCIL_BUFFER_BIT,
            gl::DEPTH_STENCIL_ATTACHMENT => bit != gl::COLOR_BUFFER_BIT,
            _ => bit == gl::COLOR_BUFFER_BIT,
        })
    }

    fn size(&self) -> String {
        let [x0, y0, x1, y1] = self.rectangle;
        format!("{} × {}", x0.abs_diff(x1), y0.abs_diff(y1))
    }

    fn corners(&self) -> String {
        let [x0, y0, x1, y1] = self.rectangle;
        format!("({x0}, {y0}) to ({x1}, {y1})")
    }
}

pub(super) struct Ends {
    read: End,
    draw: End,
    mask: u32,
    filter: u32,
}

const COLOR: &[u32] = &[gl::COLOR_BUFFER_BIT];
const DEPTH_STENCIL: &[u32] = &[gl::DEPTH_BUFFER_BIT, gl::STENCIL_BUFFER_BIT];
const ALL: &[u32] = &[gl::COLOR_BUFFER_BIT, gl::DEPTH_BUFFER_BIT, gl::STENCIL_BUFFER_BIT];

/// The bits of the mask whose formats a rule compares.
fn compared_by(rule: Rule) -> Option<&'static [u32]> {
    match rule {
        BLIT_SAME_FORMAT => Some(ALL),
        BLIT_FORMAT_CLASS | BLIT_FLOAT_CLASS => Some(COLOR),
        BLIT_DEPTH_STENCIL_FORMAT => Some(DEPTH_STENCIL),
        _ => None,
    }
}

impl Ends {
    pub(super) fn of(place: &mut Place<'_>, call: &Command, names: [Option<u32>; 2]) -> Self {
        let (parameters, words) = (call.function().parameters(), call.words());
        let argument =
            |name: &str| parameters.iter().position(|it| it.name == name).map(|at| words[at]);
        let mut end = |framebuffer: Option<u32>, corners: [&str; 4]| End {
            framebuffer,
            images: framebuffer.map_or(Vec::new(), |name| {
                place.group.model.as_requested(&[name], None, |model| model.attachments(name))
            }),
            is_drawn: corners[0] == "dst_x0",
            rectangle: corners.map(|name| argument(name).map_or(0, |word| i64::from(word as i32))),
        };
        Self {
            read: end(names[0], ["src_x0", "src_y0", "src_x1", "src_y1"]),
            draw: end(names[1], ["dst_x0", "dst_y0", "dst_x1", "dst_y1"]),
            mask: argument("mask").unwrap_or(gl::COLOR_BUFFER_BIT),
            filter: argument("filter").unwrap_or(gl::NEAREST),
        }
    }

    pub(super) fn images(&self) -> impl Iterator<Item = &AttachedImage> {
        self.read.images.iter().chain(&self.draw.images)
    }

    fn in_mask(&self, bits: &'static [u32]) -> impl Iterator<Item = u32> {
        bits.iter().copied().filter(|bit| self.mask & bit != 0)
    }

    /// Each source with each of its destinations.
    fn pairs(
        &self,
        bits: &'static [u32],
    ) -> impl Iterator<Item = (&AttachedImage, &AttachedImage)> {
        self.in_mask(bits).flat_map(|bit| {
            let source = self.read.selected(bit).next();
            self.draw.selected(bit).filter_map(move |destination| Some((source?, destination)))
        })
    }

    fn unlike(&self, bits: &'static [u32]) -> Option<(&AttachedImage, &AttachedImage)> {
        self.pairs(bits).find(|(a, b)| a.format.zip(b.format).is_some_and(|(a, b)| a != b))
    }

    /// Whether the two ends are seen to disagree in what a rule compares.
    pub(super) fn disagree_in(&self, rule: Rule) -> bool {
        let (read, draw) = (&self.read, &self.draw);
        let is_sampled = read.multisampled().or(draw.multisampled()).is_some();
        // An extension's filter may be one that scales.
        let is_plain = matches!(self.filter, gl::NEAREST | gl::LINEAR);
        match rule {
            BLIT_SAME_SIZE => is_sampled && is_plain && read.size() != draw.size(),
            BLIT_SAME_RECTANGLE => is_sampled && is_plain && read.rectangle != draw.rectangle,
            BLIT_SAME_SAMPLES => read
                .multisampled()
                .zip(draw.multisampled())
                .is_some_and(|(a, b)| a.samples != b.samples),
            BLIT_DRAW_SINGLE_SAMPLED => draw.multisampled().is_some(),
            READ_SINGLE_SAMPLED | COPY_TEX_SINGLE_SAMPLED => is_sampled,
            BLIT_SAME_FORMAT => is_sampled && self.unlike(ALL).is_some(),
            _ => compared_by(rule).and_then(|bits| self.unlike(bits)).is_some(),
        }
    }

    /// Of the rules that a failed call may have broken, those with the best evidence.
    pub(super) fn likeliest(&self, rules: RuleSet) -> RuleSet {
        let seen: RuleSet = rules.iter().filter(|&rule| self.disagree_in(rule)).collect();
        if seen.is_empty() {
            rules.iter().filter(|&rule| self.window_may_break(rule)).collect()
        } else {
            seen
        }
    }

    /// Whether a window, of which a trace shows little, may be what breaks a rule.
    fn window_may_break(&self, rule: Rule) -> bool {
        let (read, draw) = (&self.read, &self.draw);
        let is_sampled = read.multisampled().or(draw.multisampled()).is_some();
        let of_window = match rule {
            BLIT_SAME_SIZE => read.size() != draw.size() && !is_sampled,
            BLIT_SAME_RECTANGLE => read.rectangle != draw.rectangle && read.is_window(),
            BLIT_SAME_FORMAT | BLIT_SAME_SAMPLES => is_sampled,
            BLIT_DEPTH_STENCIL_FORMAT => self.in_mask(DEPTH_STENCIL).next().is_some(),
            BLIT_DRAW_SINGLE_SAMPLED => draw.is_window(),
            _ => false,
        };
        of_window && (read.is_window() || draw.is_window())
    }

    /// With `any_one`, the call is not known to break all of the rules.
    pub(super) fn story(&self, teller: &Teller<'_>, rules: RuleSet, any_one: bool) -> Story {
        let (mut reasons, mut fixes, mut cited) = (Vec::new(), Vec::new(), Vec::new());
        for rule in rules.iter() {
            let (reason, fix, images) = self.tell(teller, rule);
            reasons.extend(reason.filter(|it| !reasons.contains(it)));
            fixes.extend(
                fix.or_else(|| remedy(rule, teller.dialect)).filter(|it| !fixes.contains(it)),
            );
            cited.extend(images);
        }
        let joined = |parts: Vec<String>| {
            (!parts.is_empty()).then(|| parts.join(if any_one { "; or " } else { "; " }))
        };
        Story { because: joined(reasons), cited: cite(cited), fix: joined(fixes) }
    }

    fn tell(
        &self,
        teller: &Teller<'_>,
        rule: Rule,
    ) -> (Option<String>, Option<String>, Vec<&AttachedImage>) {
        let (read, draw) = (&self.read, &self.draw);
        let sampled: Vec<_> = [read, draw].into_iter().filter_map(End::multisampled).collect();
        let samples = |role: &str, end: &End| match (end.multisampled(), end.framebuffer) {
            (Some(image), _) => {
                format!("the {role}, {}, has {}", teller.name(image), teller.samples(image))
            }
            (None, Some(name)) => {
                format!(
                    "the {role}, {}, is multisampled",
                    teller.object(ObjectKind::Framebuffer, name)
                )
            }
            (None, None) => format!("the {role} is multisampled"),
        };
        let is_resolve = read.multisampled().is_some() || draw.multisampled().is_none();
        let one_end =
            if is_resolve { samples("source", read) } else { samples("destination", draw) };
        let window_fix = || draw.is_window().then(|| teller.window_without_samples());
        match rule {
            BLIT_SAME_SIZE | BLIT_SAME_RECTANGLE => {
                let spell = if read.size() == draw.size() { End::corners } else { End::size };
                let (from, to) = (spell(read), spell(draw));
                let reason = format!(
                    "the source rectangle is {from} and the destination rectangle {to}, while {one_end}"
                );
                (Some(reason), None, sampled)
            }
            BLIT_SAME_SAMPLES => {
                let reason =
                    format!("{}, and {}", samples("source", read), samples("destination", draw));
                let unless = if sampled.len() < 2 { " with another count" } else { "" };
                (Some(reason + unless), window_fix(), sampled)
            }
            BLIT_DRAW_SINGLE_SAMPLED => (
                Some(samples("destination", draw)),
                window_fix(),
                draw.multisampled().into_iter().collect(),
            ),
            READ_SINGLE_SAMPLED | COPY_TEX_SINGLE_SAMPLED => (
                Some(samples("source", read)),
                remedy(READ_SINGLE_SAMPLED, teller.dialect),
                sampled,
            ),
            BLIT_DEPTH_NEAREST => {
                let bits = listed(self.in_mask(DEPTH_STENCIL).map(bit_name), "and");
                let reason =
                    format!("the mask has {bits}, and the filter is {}", spell(self.filter));
                let fix =
                    "pass GL_NEAREST; if color must be filtered, blit it in a call of its own";
                (Some(reason), Some(fix.into()), Vec::new())
            }
            BLIT_INTEGER_NEAREST => {
                let source = read.selected(gl::COLOR_BUFFER_BIT).next();
                let reason = source.map(|image| {
                    let (image, format, filter) =
                        (teller.image(image), format_of(image), spell(self.filter));
                    format!("the source, {image}, is {format}, and the filter is {filter}")
                });
                (reason, Some("pass GL_NEAREST".into()), source.into_iter().collect())
            }
            BLIT_DISTINCT_BUFFERS => {
                let same = self.pairs(ALL).find(|(a, b)| (a.target, a.name) == (b.target, b.name));
                let name =
                    same.map_or("the default framebuffer".into(), |pair| teller.name(pair.0));
                let fix = "bind one framebuffer to GL_READ_FRAMEBUFFER and another to GL_DRAW_FRAMEBUFFER";
                let reason = format!("{name} is both the source and the destination");
                (Some(reason), Some(fix.into()), same.map(|pair| pair.0).into_iter().collect())
            }
            BLIT_SOURCE_EXISTS => {
                let missing = self.in_mask(ALL).filter(|&bit| read.selected(bit).next().is_none());
                let bits = listed(missing.map(bit_name), "and");
                let reason = format!("the mask has {bits}, and the source has no such buffer");
                (
                    Some(reason),
                    Some(format!("take {bits} out of the mask, or attach and select a source")),
                    Vec::new(),
                )
            }
            _ => match compared_by(rule) {
                Some(bits) => self.formats(teller, bits, is_resolve),
                None => (None, None, Vec::new()),
            },
        }
    }

    fn formats(
        &self,
        teller: &Teller<'_>,
        bits: &'static [u32],
        is_resolve: bool,
    ) -> (Option<String>, Option<String>, Vec<&AttachedImage>) {
        let describe =
            |role, image| format!("the {role}, {}, is {}", teller.image(image), format_of(image));
        if let Some((from, to)) = self.unlike(bits) {
            let reason =
                format!("{}, and {}", describe("source", from), describe("destination", to));
            let (model, other) = if is_resolve { (from, to) } else { (to, from) };
            let fix = format!("{}make {} {}", in_line(other), teller.name(other), format_of(model));
            return (Some(reason), Some(fix), vec![from, to]);
        }
        let (role, end) = if self.draw.is_window() {
            ("source", &self.read)
        } else {
            ("destination", &self.draw)
        };
        let mut known: Vec<_> = self.in_mask(bits).flat_map(|bit| end.selected(bit)).collect();
        known.dedup();
        let each = listed(known.iter().map(|image| describe(role, image)), "and");
        let reason = format!("{each}, and the default framebuffer has another format");
        let fix = match bits {
            DEPTH_STENCIL => Some(
                "blit only color to the window, or give both the same depth and stencil format",
            ),
            _ if teller.is_webgl => {
                Some("use the canvas's format, which is GL_RGBA8, or GL_RGB8 with { alpha: false }")
            }
            _ => None,
        };
        ((!known.is_empty()).then_some(reason), fix.map(Into::into), known)
    }

    /// The outcome and the story of a resolve whose destination is not all inside the scissor box.
    pub(super) fn cut_short(&self, (scissor, set_at): ([i32; 4], u64)) -> Option<(String, Story)> {
        let source = self.read.multisampled()?;
        let [x, y, width, height] = scissor.map(i64::from);
        let [x0, y0, x1, y1] = self.draw.rectangle;
        let sizes = self.draw.images.iter().filter_map(|image| image.size);
        let room = sizes.fold([i64::MAX; 2], |[w, h], [a, b]| [w.min(a.into()), h.min(b.into())]);
        let span = |a: i64, b: i64, room: i64| (a.min(b).max(0), a.max(b).min(room));
        let (across, up) = (span(x0, x1, room[0]), span(y0, y1, room[1]));
        let whole = [across.1 - across.0, up.1 - up.0];
        let kept = |(start, end): (i64, i64), from: i64, length: i64| {
            (end.min(from + length) - start.max(from)).max(0)
        };
        let part = [kept(across, x, width), kept(up, y, height)];
        if part == whole || whole.iter().any(|&length| length <= 0) {
            return None;
        }
        let outcome = match part {
            [0, _] | [_, 0] => "is legal, but resolves nothing".into(),
            [w, h] => format!(
                "is legal, but resolves only {w} × {h} of {} × {} pixels",
                whole[0], whole[1]
            ),
        };
        let [x, y, width, height] = scissor;
        let mut cited = cite([source]);
        cited.push((set_at, Command::Scissor { x, y, width, height }));
        let because = format!(
            "GL_SCISSOR_TEST is on with the box of line {}, and it holds for a blit too",
            line_of(set_at)
        );
        let fix = "call glDisable(GL_SCISSOR_TEST) before the blit".into();
        Some((outcome, Story { because: Some(because), cited, fix: Some(fix) }))
    }
}

fn bit_name(bit: u32) -> &'static str {
    match bit {
        gl::DEPTH_BUFFER_BIT => "GL_DEPTH_BUFFER_BIT",
        gl::STENCIL_BUFFER_BIT => "GL_STENCIL_BUFFER_BIT",
        _ => "GL_COLOR_BUFFER_BIT",
    }
}
