//! The two ends of a blit or the one of a read, and in what they disagree.

use gloracle_model::{AttachedImage, Command, ObjectKind};
use gloracle_spec::{Rule, RuleSet, gl, rules::*};

use super::Place;
use super::stories::{Teller, cite, format_of, in_line};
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
}

impl End {
    fn multisampled(&self) -> Option<&AttachedImage> {
        self.images.iter().find(|image| image.samples > Some(0))
    }

    fn is_window(&self) -> bool {
        self.framebuffer == Some(0)
    }

    /// The image that a bit of the mask stands for.
    fn image(&self, bit: u32) -> Option<&AttachedImage> {
        self.images.iter().find(|image| match image.point {
            gl::DEPTH_ATTACHMENT => bit == gl::DEPTH_BUFFER_BIT,
            gl::STENCIL_ATTACHMENT => bit == gl::STENCIL_BUFFER_BIT,
            gl::DEPTH_STENCIL_ATTACHMENT => bit != gl::COLOR_BUFFER_BIT,
            _ => bit == gl::COLOR_BUFFER_BIT,
        })
    }

    fn size(&self) -> String {
        let [x0, y0, x1, y1] = self.rectangle;
        format!("{} × {}", x1 - x0, y1 - y0)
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

const BITS: [u32; 3] = [gl::COLOR_BUFFER_BIT, gl::DEPTH_BUFFER_BIT, gl::STENCIL_BUFFER_BIT];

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

    /// The first pair of images in the mask whose formats differ.
    fn unlike(&self) -> Option<(&AttachedImage, &AttachedImage)> {
        let pairs = BITS.iter().filter(|&bit| self.mask & bit != 0);
        let mut pairs = pairs.filter_map(|&bit| self.read.image(bit).zip(self.draw.image(bit)));
        pairs.find(|(a, b)| a.format.zip(b.format).is_some_and(|(a, b)| a != b))
    }

    /// Whether the trace shows a reason to think that a rule which may be broken is.
    pub(super) fn suggest(&self, rule: Rule) -> bool {
        let (read, draw) = (&self.read, &self.draw);
        let is_resolve = read.multisampled().is_some();
        let has_window = read.is_window() || draw.is_window();
        // An extension's filter may be one that scales.
        let is_plain = matches!(self.filter, gl::NEAREST | gl::LINEAR);
        match rule {
            BLIT_SAME_SIZE => is_plain && read.size() != draw.size(),
            BLIT_SAME_RECTANGLE => is_plain && read.rectangle != draw.rectangle,
            BLIT_SAME_FORMAT => self.unlike().is_some() || (is_resolve && has_window),
            BLIT_SAME_SAMPLES => match (read.multisampled(), draw.multisampled()) {
                (Some(a), Some(b)) => a.samples != b.samples,
                (None, None) => false,
                _ => has_window,
            },
            BLIT_DRAW_SINGLE_SAMPLED => draw.multisampled().is_some() || draw.is_window(),
            READ_SINGLE_SAMPLED => is_resolve,
            _ => false,
        }
    }

    pub(super) fn story(&self, teller: &Teller<'_>, rules: RuleSet) -> Story {
        let (mut reasons, mut fixes, mut cited) = (Vec::new(), Vec::new(), Vec::new());
        for rule in rules.iter() {
            let (reason, fix, images) = self.tell(teller, rule);
            reasons.extend(reason.filter(|it| !reasons.contains(it)));
            fixes.extend(
                fix.or_else(|| remedy(rule, teller.dialect)).filter(|it| !fixes.contains(it)),
            );
            cited.extend(images);
        }
        let joined = |parts: Vec<String>| (!parts.is_empty()).then(|| parts.join("; "));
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
            READ_SINGLE_SAMPLED => (Some(samples("source", read)), None, sampled),
            BLIT_SAME_FORMAT => self.formats(teller, is_resolve),
            _ => (None, None, Vec::new()),
        }
    }

    fn formats(
        &self,
        teller: &Teller<'_>,
        is_resolve: bool,
    ) -> (Option<String>, Option<String>, Vec<&AttachedImage>) {
        let describe =
            |role, image| format!("the {role}, {}, is {}", teller.image(image), format_of(image));
        if let Some((from, to)) = self.unlike() {
            let reason =
                format!("{}, and {}", describe("source", from), describe("destination", to));
            let (model, other) = if is_resolve { (from, to) } else { (to, from) };
            let fix = format!(
                "{}make {} {}; convert in a second blit if need be",
                in_line(other),
                teller.name(other),
                format_of(model)
            );
            return (Some(reason), Some(fix), vec![from, to]);
        }
        let (role, end) = if self.draw.is_window() {
            ("source", &self.read)
        } else {
            ("destination", &self.draw)
        };
        let known: Vec<_> = BITS
            .iter()
            .filter(|&bit| self.mask & bit != 0)
            .filter_map(|&bit| end.image(bit))
            .collect();
        let each = listed(known.iter().map(|image| describe(role, image)), "and");
        let reason = format!("{each}, and the default framebuffer may have another format");
        ((!known.is_empty()).then_some(reason), None, known)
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
