//! The built-in driver, which picks one of the outcomes that the model allows.

use std::collections::VecDeque;

use gloracle_model::{
    Allowed, Answer, Availability, Command, Context, Kind, Reply, Returns, Storage, Texel, Values,
    allowed,
};
use gloracle_spec::{Codes, Rulebook, gl};

use crate::profile::Version;
use crate::script::calls::uses_framebuffer;
use crate::{Driver, Error, Profile};

/// How [`ModelDriver`] decides where the rules leave it free.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Choices {
    /// Succeeds where it may, and takes the lowest error code and the fewest samples.
    #[default]
    Lowest,
    /// Fails where a rule lets it, and takes the highest error code and the most samples.
    Highest,
    /// Draws its choices from this seed.
    Seeded(u64),
}

impl Choices {
    fn seed(self) -> u64 {
        if let Self::Seeded(seed) = self { seed } else { 0 }
    }
}

/// A driver that is right by construction: it does something that the model allows.
#[derive(Clone)]
pub struct ModelDriver {
    profile: Profile,
    fresh: Context,
    context: Context,
    choices: Choices,
    random: fastrand::Rng,
    flag_count: usize,
    memory: u64,
    errors: VecDeque<u32>,
    last_name: i32,
}

/// Short enough for a property test to print.
impl std::fmt::Debug for ModelDriver {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("ModelDriver")
            .field("dialect", &self.fresh.dialect())
            .field("limits", &self.profile.limits)
            .field("choices", &self.choices)
            .field("error_flags", &self.flag_count)
            .finish_non_exhaustive()
    }
}

impl ModelDriver {
    /// A driver of `rulebook` on the device of `profile`, with made-up values where that has none.
    pub fn new(profile: Profile, rulebook: Rulebook) -> Self {
        let profile = profile.completed(rulebook);
        let fresh = profile.context(rulebook);
        Self {
            profile,
            context: fresh.clone(),
            fresh,
            choices: Choices::Lowest,
            random: fastrand::Rng::with_seed(0),
            flag_count: 1,
            memory: u64::MAX,
            errors: VecDeque::new(),
            last_name: 0,
        }
    }

    /// Sets how free choices are made.
    #[must_use]
    pub fn with_choices(self, choices: Choices) -> Self {
        Self { choices, random: fastrand::Rng::with_seed(choices.seed()), ..self }
    }

    /// Keeps this many error flags in place of one.
    #[must_use]
    pub fn with_error_flags(self, count: usize) -> Self {
        Self { flag_count: count.max(1), ..self }
    }

    /// Runs out of memory for any image above this size.
    #[must_use]
    pub fn with_memory(self, bytes: u64) -> Self {
        Self { memory: bytes, ..self }
    }

    /// The whole device.
    pub fn profile(&self) -> &Profile {
        &self.profile
    }

    fn pick(&mut self, count: usize) -> usize {
        match self.choices {
            Choices::Lowest => 0,
            Choices::Highest => count - 1,
            Choices::Seeded(_) => self.random.usize(..count),
        }
    }

    fn pick_error(&mut self, allowed: &Allowed) -> u32 {
        // An error for a reason outside the model is allowed, but no rule gives cause for it.
        if allowed.broken.is_empty() && allowed.doubtful.is_empty() {
            return gl::NO_ERROR;
        }
        let codes: Vec<_> = allowed.errors.values().collect();
        codes[self.pick(codes.len())]
    }

    /// The same set always gives the same value, as a driver's choices do not waver.
    fn pick_value(&self, values: &Values) -> i32 {
        let ends = values.ranges().flat_map(|range| {
            let nearest_zero = 0.clamp(*range.start(), *range.end());
            [nearest_zero, if *range.end() == i32::MAX { nearest_zero } else { *range.end() }]
        });
        let ends: Vec<_> = ends.collect();
        match self.choices {
            Choices::Lowest => ends[0],
            Choices::Highest => ends[ends.len() - 1],
            Choices::Seeded(seed) => ends[(seed % ends.len() as u64) as usize],
        }
    }

    fn reply(&mut self, command: &Command, answer: Answer) -> Reply {
        match (answer, command.function().returns()) {
            (Answer::OneOf(values), Returns::FloatOutput) => {
                Reply::Float(self.pick_value(&values) as f32)
            }
            (Answer::OneOf(values), Returns::List | Returns::WideList) => {
                Reply::Ints(vec![self.pick_value(&values)])
            }
            (Answer::OneOf(values), _) => Reply::Int(self.pick_value(&values)),
            (Answer::Float(value), _) => Reply::Float(value),
            (Answer::Vector(values), _) => Reply::Ints(values.into()),
            (Answer::FreshNames(count), _) => {
                Reply::Ints((0..count).map(|_| self.new_name(command)).collect())
            }
            (Answer::SampleCounts(Some(counts)), _) => Reply::Ints(counts),
            (Answer::Position(_), _) => Reply::Position(sample_position(command)),
            (Answer::Samples(samples), _) => {
                Reply::Samples(samples.reply(|at, allowed| pick_texel(self.choices, at, allowed)))
            }
            (Answer::Size(size), _) => {
                Reply::Samples(size.map(|it| it.unwrap_or(-1) as u32).into())
            }
            (Answer::Text, _) => Reply::Text(self.string(command)),
            (_, Returns::Value) if matches!(command, Command::WriteSamples { .. }) => Reply::Int(1),
            (_, Returns::Value | Returns::Output) if command.reply_kind() != Kind::Enum => {
                Reply::Int(0)
            }
            _ => Reply::None,
        }
    }

    fn new_name(&mut self, command: &Command) -> i32 {
        use gloracle_model::ObjectKind::{Framebuffer, Renderbuffer};
        loop {
            self.last_name += 1;
            // A program may have taken the name without generating it.
            let name = self.last_name as u32;
            let query = match command.function().returns() {
                Returns::NewNames(Renderbuffer) => Command::IsRenderbuffer { renderbuffer: name },
                Returns::NewNames(Framebuffer) => Command::IsFramebuffer { framebuffer: name },
                _ => Command::IsTexture { texture: name },
            };
            if !matches!(allowed(&self.context, &query).answer, Answer::OneOf(is) if !is.contains(0))
            {
                return self.last_name;
            }
        }
    }

    fn string(&self, command: &Command) -> String {
        match *command {
            Command::GetString { name: gl::VERSION } => {
                Version::spell(self.fresh.dialect().rulebook())
            }
            Command::GetString { name: gl::EXTENSIONS } => self.extension_names().join(" "),
            Command::GetString { name: gl::RENDERER } => "gloracle's built-in driver".into(),
            _ => "gloracle".into(),
        }
    }

    fn extension_names(&self) -> Vec<String> {
        self.profile.extensions.iter().map(|extension| extension.name().to_owned()).collect()
    }

    fn raise(&mut self, error: u32) {
        if error != gl::NO_ERROR
            && self.errors.len() < self.flag_count
            && !self.errors.contains(&error)
        {
            self.errors.push_back(error);
        }
    }

    /// Makes a choice now that a later call could otherwise make differently.
    fn decide(&mut self, query: Command, preferred: Option<i32>) {
        if let Allowed { answer: Answer::OneOf(values), errors: Codes::NO_ERROR, .. } =
            allowed(&self.context, &query)
        {
            let value = preferred
                .filter(|&value| values.contains(value))
                .unwrap_or_else(|| self.pick_value(&values));
            self.context.step(&query, &Reply::Int(value));
        }
    }

    fn decide_image(&mut self, command: &Command, storage: &Storage) {
        let query = |pname| crate::script::image_query(command, pname);
        self.decide(query(gl::TEXTURE_WIDTH), Some(storage.width));
        self.decide(query(gl::TEXTURE_INTERNAL_FORMAT), Some(storage.format as i32));
        self.decide(query(gl::TEXTURE_SAMPLES), None);
    }
}

impl Driver for ModelDriver {
    fn call(&mut self, command: &Command) -> Reply {
        if let Command::GetError = command {
            let flag = if self.errors.is_empty() { 0 } else { self.pick(self.errors.len()) };
            return Reply::of_enum(self.errors.remove(flag).unwrap_or(gl::NO_ERROR));
        }
        if uses_framebuffer(command) {
            for target in [gl::DRAW_FRAMEBUFFER, gl::READ_FRAMEBUFFER] {
                self.decide(Command::CheckFramebufferStatus { target }, None);
            }
        }
        if let Command::BlitNamedFramebuffer { read_framebuffer, draw_framebuffer, .. } = *command {
            for framebuffer in [read_framebuffer, draw_framebuffer] {
                let target = gl::FRAMEBUFFER;
                self.decide(Command::CheckNamedFramebufferStatus { framebuffer, target }, None);
            }
        }
        let allowed = allowed(&self.context, command);
        if allowed.availability == Availability::Unavailable {
            return Reply::Unavailable;
        }
        let error = self.pick_error(&allowed);
        let storage = Storage::of(command).filter(|_| error == gl::NO_ERROR);
        if storage.is_some_and(|it| it.bytes() > self.memory && !it.is_proxy()) {
            self.raise(gl::OUT_OF_MEMORY);
            return Reply::None;
        }
        let reply = match command.function().returns() {
            _ if error == gl::NO_ERROR => self.reply(command, allowed.answer),
            Returns::Nothing | Returns::Pixels | Returns::Upload | Returns::Samples => Reply::None,
            Returns::Value => Reply::Int(0),
            _ => Reply::Untouched,
        };
        // Samples teach the model nothing, and judging them takes as long as making them.
        self.context
            .step(command, if let Reply::Samples(_) = reply { &Reply::None } else { &reply });
        self.context.step(&Command::GetError, &Reply::of_enum(error));
        self.raise(error);
        if let Some(storage) = storage {
            self.decide_image(command, &storage);
        }
        reply
    }

    fn reset(&mut self) -> Result<(), Error> {
        self.context = self.fresh.clone();
        self.errors.clear();
        self.random = fastrand::Rng::with_seed(self.choices.seed());
        self.last_name = 0;
        Ok(())
    }

    fn reset_is_cheap(&self) -> bool {
        true
    }

    fn extensions(&mut self) -> Vec<String> {
        self.extension_names()
    }
}

/// One pattern for every image, spread over the pixel.
fn sample_position(command: &Command) -> [f32; 2] {
    let index = command.words().last().copied().unwrap_or(0) % 16;
    [index, index * 7 % 16].map(|step| (step as f32 + 0.5) / 16.0)
}

/// One of the ways for a sample to be right: by the choices, the low or the high end of everything,
/// or what a hash of its place picks.
fn pick_texel(choices: Choices, at: [i32; 4], allowed: &[Texel]) -> [f64; 4] {
    let noise = at
        .iter()
        .fold(choices.seed(), |hash, &it| (hash ^ it as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15))
        >> 32;
    let (texel, share) = match choices {
        Choices::Lowest => (allowed[0], 0.125),
        Choices::Highest => (allowed[allowed.len() - 1], 0.875),
        Choices::Seeded(_) => {
            (allowed[noise as usize % allowed.len()], [0.25, 0.5, 0.75][(noise >> 8) as usize % 3])
        }
    };
    texel.channels.map(|range| match range.most - range.least {
        width if !width.is_finite() => 0.0,
        // Integers and bytes have whole ends.
        width if range.least.fract() == 0.0 && range.most.fract() == 0.0 => {
            range.least + (width * share).round()
        }
        width => range.least + width * share,
    })
}
