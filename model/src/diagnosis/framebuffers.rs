//! Which attachments keep a framebuffer from being complete.

use alloc::vec::Vec;
use core::mem::{replace, swap};
use core::slice::from_ref;

use gloracle_spec::{Codes, Rule, RuleSet, gl, rules::FB_STATUS};

use super::Refusal;
use crate::calls::completeness::{Part, checks_of, parts};
use crate::knowledge::{No, Yes};
use crate::state::{Doubt, Framebuffer, Name, Origin, Point, Record, Slot};
use crate::{Command, Context, ObjectKind};

/// What is at one attachment point. Each `None` is something that is not known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AttachedImage {
    /// Such as `GL_COLOR_ATTACHMENT0`; `GL_DEPTH_STENCIL_ATTACHMENT` for one image at both points.
    pub point: u32,
    /// The object's target.
    pub target: u32,
    /// The object's name.
    pub name: u32,
    /// The internal format.
    pub format: Option<u32>,
    /// The fewest samples that it may have.
    pub samples: Option<i32>,
    /// The width and the height.
    pub size: Option<[i32; 2]>,
    /// Whether it has fixed sample locations.
    pub fixed_locations: Option<bool>,
    /// Whether all its layers are attached.
    pub layered: bool,
    /// Whether its samples are `EXT_multisampled_render_to_texture`'s, which need no resolve.
    pub is_implicit: bool,
    /// Whether it may be the read buffer, and whether it may be a draw buffer.
    pub selected: [bool; 2],
    /// Whether no call has given it storage.
    pub is_blank: bool,
    /// The call that made the image, and its position.
    pub made_by: Option<(u64, Command)>,
    /// The last storage call on the object, if it failed or may have.
    pub refusal: Option<Refusal>,
}

/// A rule of completeness that a framebuffer breaks, or may.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Flaw {
    /// The rule.
    pub rule: Rule,
    /// The statuses that it gives.
    pub statuses: Codes,
    /// Whether it is known to be broken.
    pub certain: bool,
    /// Whether no one or two images break it by themselves.
    pub is_of_whole: bool,
    /// The image that breaks it, the two that disagree, or else all.
    pub culprits: Vec<AttachedImage>,
}

impl AttachedImage {
    /// The name space of its object.
    pub fn kind(&self) -> ObjectKind {
        if self.target == gl::RENDERBUFFER { ObjectKind::Renderbuffer } else { ObjectKind::Texture }
    }
}

impl Flaw {
    /// That of a framebuffer with these images whose status no rule is known to explain.
    pub fn unexplained(culprits: Vec<AttachedImage>) -> Self {
        Self { rule: FB_STATUS, statuses: Codes::NONE, certain: false, is_of_whole: true, culprits }
    }
}

impl Context {
    /// The name of the framebuffer that is bound to `target`, if that is known.
    #[inline]
    #[doc(hidden)]
    pub fn bound_framebuffer(&self, target: u32) -> Option<u32> {
        self.0.framebuffers.bound_name(target)
    }

    fn framebuffer(&self, name: u32) -> Option<&Framebuffer> {
        match self.0.framebuffers.name(name) {
            Name::Object(framebuffer) => Some(framebuffer),
            _ => None,
        }
    }

    /// The images that are known to be attached to a framebuffer object.
    #[doc(hidden)]
    pub fn attachments(&self, framebuffer: u32) -> Vec<AttachedImage> {
        let Some(framebuffer) = self.framebuffer(framebuffer) else { return Vec::new() };
        let all = parts(&self.0, framebuffer);
        let mut images: Vec<_> = all.iter().map(|it| self.describe(it, framebuffer)).collect();
        images.dedup_by_key(|image| image.point);
        images
    }

    /// The storage calls that failed, or may have, and were the last ones on an image that is
    /// attached to the framebuffer bound to `target`.
    #[doc(hidden)]
    pub fn failed_attachments(&self, target: u32) -> Vec<Refusal> {
        let images = self.bound_framebuffer(target).map(|name| self.attachments(name));
        let mut refusals: Vec<_> =
            images.into_iter().flatten().filter_map(|image| image.refusal).collect();
        refusals.dedup();
        refusals
    }

    /// Whether the rules let a framebuffer object be incomplete, with this status if one is given.
    #[doc(hidden)]
    pub fn may_be_incomplete(&self, framebuffer: u32, status: Option<u32>) -> bool {
        self.framebuffer(framebuffer).is_none_or(|it| {
            let statuses = checks_of(&self.0, it, &parts(&self.0, it)).failures(&self.0.rules);
            status.map_or(!statuses.is_empty(), |status| statuses.contains(status))
        })
    }

    /// The rules that a framebuffer object breaks, and with `doubtful_too` those that it may break.
    /// The culprits are the smallest sets of attachments that break a rule by themselves.
    #[doc(hidden)]
    pub fn flaws(&self, framebuffer: u32, doubtful_too: bool) -> Vec<Flaw> {
        let (cx, mut flaws) = (&*self.0, Vec::new());
        let Some(framebuffer) = self.framebuffer(framebuffer) else { return flaws };
        let all = parts(cx, framebuffer);
        let whole = checks_of(cx, framebuffer, &all);
        let wanted = if doubtful_too { whole.suspects() } else { whole.broken };
        if wanted.is_empty() {
            return flaws;
        }
        let shown_by = |some: &[Part]| {
            let checks = checks_of(cx, framebuffer, some);
            wanted & (checks.broken | (checks.doubtful - whole.broken))
        };
        let mut note = |rules: RuleSet, culprits: &[Part]| {
            for rule in rules.iter() {
                let shown = if culprits.is_empty() { &all } else { culprits };
                let mut flaw = Flaw {
                    rule,
                    statuses: cx.rules.codes(rule.into()),
                    certain: whole.broken.contains(rule),
                    is_of_whole: culprits.is_empty(),
                    culprits: shown.iter().map(|part| self.describe(part, framebuffer)).collect(),
                };
                flaw.culprits.dedup();
                flaws.extend((!flaws.contains(&flaw)).then_some(flaw));
            }
        };
        let of_whole = shown_by(&[]);
        note(of_whole, &[]);
        let alone: Vec<_> = all.iter().map(|part| shown_by(from_ref(part)) - of_whole).collect();
        all.iter().zip(&alone).for_each(|(part, &rules)| note(rules, from_ref(part)));
        // An image that is wrong in itself is not also compared with the others.
        let sound = || (0..all.len()).filter(|&index| (alone[index] & whole.broken).is_empty());
        for (a, b) in sound().flat_map(|a| sound().filter(move |&b| a < b).map(move |b| (a, b))) {
            let pair = [all[a].clone(), all[b].clone()];
            note(shown_by(&pair) - of_whole - alone[a] - alone[b], &pair);
        }
        flaws
    }

    fn describe(&self, part: &Part, framebuffer: &Framebuffer) -> AttachedImage {
        let (object, image) = (self.0.objects.get(part.attached.slot), &part.image);
        let attempt = self.0.objects.record(part.attached.slot).attempt;
        let is_at = |point| framebuffer.images.get(&point) == Some(&part.attached);
        let point = match part.point {
            Point::Color(index) => gl::COLOR_ATTACHMENT0 + index,
            _ if is_at(Point::Depth) && is_at(Point::Stencil) => gl::DEPTH_STENCIL_ATTACHMENT,
            Point::Depth => gl::DEPTH_ATTACHMENT,
            Point::Stencil => gl::STENCIL_ATTACHMENT,
        };
        AttachedImage {
            point,
            target: object.target,
            name: object.name,
            format: image.format,
            samples: Some(image.samples.min).filter(|&it| it > 0 || image.samples.max == 0),
            size: image.width.known().zip(image.height.known()).map(Into::into),
            fixed_locations: [(Yes, true), (No, false)]
                .into_iter()
                .find_map(|(truth, fixed)| (image.fixed_locations == truth).then_some(fixed)),
            layered: part.attached.layered,
            is_implicit: image.implicit == Yes,
            selected: match part.point {
                Point::Color(_) => [
                    framebuffer.read_buffer.is_none_or(|buffer| buffer == point),
                    framebuffer.draw_buffers.is_none_or(|buffers| buffers.contains(&point)),
                ],
                _ => [true; 2],
            },
            is_blank: image.origin == Origin::Initial,
            made_by: attempt
                .filter(|attempt| attempt.succeeded != No)
                .map(|attempt| (attempt.call.position, attempt.call.command)),
            refusal: attempt.filter(|attempt| attempt.succeeded != Yes).map(|attempt| Refusal {
                call: attempt.call.command,
                position: attempt.call.position,
                rules: attempt.suspects,
                certain: attempt.succeeded == No,
            }),
        }
    }

    /// Looks at the context as the program means it to be: each image of these framebuffers is the
    /// one that it asked for, unless that is known to have failed. If `rules` is given, its rules hold.
    #[doc(hidden)]
    pub fn as_requested<T>(
        &mut self,
        framebuffers: &[u32],
        rules: Option<&Self>,
        look: impl FnOnce(&Self) -> T,
    ) -> T {
        let attached = framebuffers.iter().filter_map(|&name| self.framebuffer(name));
        let in_doubt = |slot: &Slot| self.0.objects.record(*slot).doubt != Doubt::None;
        let slots: Vec<_> = attached.flat_map(Framebuffer::slots).filter(in_doubt).collect();
        let mut real = Vec::new();
        for slot in slots {
            let record = self.0.objects.record_mut(slot);
            if let Some(&newest) = record.candidates().last() {
                let mut requested = Record::of(newest);
                requested.attempt = record.attempt;
                real.push((slot, replace(record, requested)));
            }
        }
        let mut rules = rules.map(|other| other.0.rules.clone());
        rules.iter_mut().for_each(|rules| swap(rules, &mut self.0.current.rules));
        let seen = look(self);
        rules.iter_mut().for_each(|rules| swap(rules, &mut self.0.current.rules));
        for (slot, record) in real.into_iter().rev() {
            *self.0.objects.record_mut(slot) = record;
        }
        seen
    }
}
