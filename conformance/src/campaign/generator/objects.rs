//! The moves that name, bind, delete and query.

use gloracle_model::{Command, Command::*, Kind, Names, ObjectKind, Returns};
use gloracle_spec::{Format, Limit::*, gl};

use super::Generator;
use crate::profile::{TARGETS, list_query};
use crate::script::calls::{bind, binding_of, delete, is, kind_of};
use crate::suite::{BAD_TARGETS, EXTREMES, NEVER_GENERATED, PARAMETERS, valid_calls};

impl Generator<'_, '_> {
    pub(super) fn name(&mut self, kind: ObjectKind) -> u32 {
        match self.dice.below(8) {
            0 => 0,
            1 if self.dice.one_in(4) => NEVER_GENERATED,
            _ => self.dice.below(self.last_names[kind as usize] as usize + 1) as u32,
        }
    }

    pub(super) fn rebind(&mut self) {
        if self.dice.one_in(3) {
            let unit = if self.dice.one_in(4) {
                self.near(self.terrain.limit(MaxCombinedTextureImageUnits))
            } else {
                self.dice.below(3) as i32
            };
            self.call(ActiveTexture { texture: gl::TEXTURE0.wrapping_add(unit as u32) });
            self.read_errors();
        }
        let target = self.dice.pick(&[
            TARGETS[0],
            TARGETS[1],
            TARGETS[2],
            gl::FRAMEBUFFER,
            gl::READ_FRAMEBUFFER,
            gl::DRAW_FRAMEBUFFER,
        ]);
        let name = self.name(kind_of(target));
        if !self.dice.one_in(4) {
            self.call(bind(target, name));
            self.read_errors();
        }
        let asked = self.dice.pick(&[
            GetIntegerv { pname: binding_of(target) },
            is(kind_of(target), name),
            GetIntegerv { pname: gl::ACTIVE_TEXTURE },
        ]);
        self.call(asked);
    }

    pub(super) fn remove(&mut self) {
        let object = self.object();
        let (target, name) =
            match self.dice.pick_any(&self.framebuffers).filter(|_| self.dice.one_in(5)) {
                Some(framebuffer) => (gl::FRAMEBUFFER, framebuffer),
                None => (object.request.site.target, object.name),
            };
        let names = [self.name(kind_of(target)), name];
        let count = if self.dice.one_in(4) { 2 } else { 1 };
        self.call(delete(
            kind_of(target),
            Names::new(count, &names[2 - count as usize..]).unwrap_or(Names::one(name)),
        ));
        self.objects.retain(|it| it.name != name || it.request.site.target != target);
        self.framebuffers.retain(|&it| it != name || target != gl::FRAMEBUFFER);
        self.call(GetIntegerv { pname: binding_of(target) });
        self.call(is(kind_of(target), name));
        self.call(CheckFramebufferStatus { target: gl::FRAMEBUFFER });
    }

    /// Any call but a storage call, with one argument changed.
    pub(super) fn other_call(&mut self) {
        let valid = self.dice.pick(&valid_calls());
        let (function, mut words) = (valid.function(), valid.words());
        let index = self.dice.below(function.parameters().len());
        let parameter = function.parameters()[index];
        words[index] = match parameter.kind {
            Kind::Name(kind) => self.name(kind),
            Kind::Enum if parameter.name == "attachment" => {
                self.dice.pick(&[gl::BACK, gl::COLOR_ATTACHMENT31, gl::DEPTH_ATTACHMENT])
            }
            Kind::Enum => self.dice.pick(&BAD_TARGETS),
            _ if matches!(parameter.name, "level" | "layer" | "index" | "count" | "param") => {
                self.dice.pick(&EXTREMES).1 as u32
            }
            _ => self.dice.pick(&[-1, 0, 1, 2]) as u32,
        };
        let length =
            if matches!(parameter.kind, Kind::Names(_)) && words[0] != 1 { 1 } else { words.len() };
        let Some(command) = Command::from_words(function, &words[..length]) else { return };
        self.read_errors();
        match function.returns() {
            Returns::NewNames(_) if self.terrain.available[function as usize] => {
                self.declare(
                    command,
                    words.last().map_or(0, |&count| (count as i32).max(0) as u32),
                );
            }
            _ => self.call(command),
        }
    }

    pub(super) fn ask_device(&mut self) {
        let limits: Vec<_> = self.terrain.device.profile.limits.keys().copied().collect();
        let format =
            if self.dice.one_in(4) { self.dice.pick(&self.terrain.formats) } else { self.format() };
        let command = match (self.dice.pick_any(&limits), Format::of(format)) {
            (_, Some(format)) if !self.dice.one_in(4) => list_query(
                self.dice.pick(&TARGETS),
                format,
                self.dice.pick(&[gl::SAMPLES, gl::NUM_SAMPLE_COUNTS]),
                self.dice.pick(&[1, 0, 2, 16]),
            ),
            (limit, _) => GetIntegerv { pname: limit.unwrap_or(MaxSamples).pname() },
        };
        self.call(command);
    }

    pub(super) fn parameter(&mut self) {
        let (object, (pname, param)) = (self.object(), self.dice.pick(&PARAMETERS));
        match object.request.site {
            site if site.target == gl::RENDERBUFFER => {
                self.call(CompileSampler { target: TARGETS[1], filtered: object.request.fixed & 1 })
            }
            site if site.is_named() => {
                self.call(TextureParameteri { texture: object.name, pname, param })
            }
            _ => self.call(TexParameteri { target: object.request.subject, pname, param }),
        }
    }
}
