//! The moves that set and read back state and parameters, and those that get a write wrong.

use gloracle_model::{Command, Command::*, Kind, ObjectKind};
use gloracle_spec::gl;

use super::Generator;
use crate::profile::TARGETS;
use crate::script::calls::{bind, generate};
use crate::suite::queries::{FORMAT_PROPERTIES, GETTERS, SETTERS, TUNINGS, get, set, state_of};
use crate::suite::state::{EDGES, SETTINGS, SWITCHES, queries_of};
use crate::suite::writes::{valid_writes, variants, view};

impl Generator<'_, '_> {
    /// Reads some state, which half the time it has just set.
    pub(super) fn state(&mut self) {
        let (cap, _) = self.dice.pick(&SWITCHES);
        let (setting, queries) = match self.dice.below(3) {
            0 => (
                self.dice.pick(&[Enable { cap }, Disable { cap }]),
                vec![IsEnabled { cap }, GetBooleanv { pname: cap }, GetFloatv { pname: cap }],
            ),
            roll => {
                let call =
                    if roll == 1 { self.dice.pick(&SETTINGS) } else { self.dice.pick(&EDGES).1 };
                (call, queries_of(&call))
            }
        };
        if self.dice.one_in(2) {
            self.call(setting);
            self.read_errors();
        }
        let query = self.dice.pick(&queries);
        self.call(query);
    }

    pub(super) fn tune(&mut self) {
        let object = self.object();
        let texture = (object.request.site.target, object.name);
        if texture.0 == gl::RENDERBUFFER {
            let (target, internalformat) = (self.dice.pick(&TARGETS), object.request.format);
            let pname = self.dice.pick(&FORMAT_PROPERTIES);
            return self.call(GetInternalformati64v { target, internalformat, pname, count: 1 });
        }
        self.reach(&object);
        let (_, pname, value) = self.dice.pick(&TUNINGS);
        if let Some(setting) = set(self.dice.pick(&SETTERS), texture, pname, value) {
            self.call(setting);
            self.read_errors();
        }
        self.ask_texture(texture);
    }

    fn ask_texture(&mut self, texture: (u32, u32)) {
        for _ in 0..3 {
            let getter = self.dice.pick(&GETTERS);
            if let Some(query) = get(getter, texture, self.dice.pick(state_of(getter))) {
                self.call(query);
                self.read_errors();
            }
        }
    }

    pub(super) fn view(&mut self) {
        let original = self.object();
        let target =
            self.dice.pick(&[gl::TEXTURE_2D_MULTISAMPLE, gl::TEXTURE_2D_MULTISAMPLE_ARRAY]);
        let format = if self.dice.one_in(3) { self.format() } else { original.request.format };
        let layers = (self.dice.pick(&[0, 0, 1, 2]), self.dice.pick(&[1, 1, 2, 0, u32::MAX]));
        let texture = self.declare(generate(ObjectKind::Texture, 1), 1);
        self.call(view(texture, target, original.name, format, layers));
        self.read_errors();
        self.call(bind(target, texture));
        self.ask_texture((target, texture));
    }

    /// A clear, an invalidation or a copy on whatever objects there are, often with a bad argument.
    pub(super) fn stray_write(&mut self) {
        let valid = self.dice.pick(&valid_writes());
        let (function, mut words) = (valid.function(), valid.words());
        for (index, parameter) in function.parameters().iter().enumerate() {
            if !matches!(parameter.kind, Kind::Name(_) | Kind::Image) {
                continue;
            }
            let object = self.object();
            let target = object.request.site.target;
            words[index] = object.name;
            match (parameter.kind, target) {
                (Kind::Image, gl::TEXTURE_2D_MULTISAMPLE_ARRAY) => words[index + 1] = target,
                // The target and the layer.
                (Kind::Image, _) => (words[index + 1], words[index + 5]) = (target, 0),
                (_, gl::RENDERBUFFER) => return,
                _ => {}
            }
        }
        let index = self.dice.below(function.parameters().len());
        let values = variants(&function.parameters()[index], words[index]);
        if let Some((_, value)) = values.get(self.dice.below(values.len() * 2)) {
            words[index] = *value;
        }
        if let Some(command) = Command::from_words(function, &words) {
            self.call(command);
            // A driver with a thread of its own would otherwise crash in whatever call comes next.
            self.call(GetError);
        }
    }
}
