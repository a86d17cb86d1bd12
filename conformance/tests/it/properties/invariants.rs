//! What holds of the model on every history. The `model` fuzz target runs these too.

use gloracle::model::{Answer, Availability, Context, Returns, Storage, allowed, step};
use gloracle::spec::{Codes, Limit, Rulebook, gl};
use gloracle::{Command, History, ModelDriver, Reply};

/// A history as a conforming driver played it.
pub struct Played {
    pub rulebook: Rulebook,
    pub start: Context,
    pub calls: Vec<(Command, Reply)>,
}

impl Played {
    pub fn new(mut driver: ModelDriver, history: &History) -> Self {
        let profile = driver.profile().clone();
        let rulebook = profile.rulebook().unwrap();
        let calls = history.record(&mut driver, &profile, rulebook).unwrap();
        Self { rulebook, start: profile.context(rulebook), calls }
    }

    /// Each call with the state before it.
    fn each(&self, start: Context, mut visit: impl FnMut(&Context, &Command, &Reply)) {
        self.calls.iter().fold(start, |context, (command, reply)| {
            visit(&context, command, reply);
            step(context, command, reply).0
        });
    }

    /// Every image and binding that queries reach, as `(what is asked, what may be answered)`.
    fn observable(&self, context: &Context) -> Vec<((u32, u32), Vec<Answer>)> {
        let names = self.calls.iter().filter_map(|(command, reply)| {
            match (command.function().returns(), reply) {
                (Returns::NewNames(_), Reply::Ints(names)) => Some(names),
                _ => None,
            }
        });
        let answer = |context: &Context, query| allowed(context, &query).answer;
        let texture = |context: &Context, target| {
            [
                gl::TEXTURE_WIDTH,
                gl::TEXTURE_HEIGHT,
                gl::TEXTURE_INTERNAL_FORMAT,
                gl::TEXTURE_FIXED_SAMPLE_LOCATIONS,
            ]
            .map(|pname| {
                answer(context, Command::GetTexLevelParameteriv { target, level: 0, pname })
            })
            .to_vec()
        };
        let mut seen = vec![(
            (0, 0),
            BINDINGS.map(|(_, pname)| answer(context, Command::GetIntegerv { pname })).to_vec(),
        )];
        seen.extend(PROXIES.map(|target| ((target, 0), texture(context, target))));
        for (&name, (target, _)) in
            names.flatten().take(8).flat_map(|name| BINDINGS.map(|it| (name, it)))
        {
            let name = name as u32;
            let bind = match target {
                gl::RENDERBUFFER => Command::BindRenderbuffer { target, renderbuffer: name },
                _ => Command::BindTexture { target, texture: name },
            };
            if allowed(context, &bind).errors == Codes::NO_ERROR {
                let bound = step(context.clone(), &bind, &Reply::None).0;
                let renderbuffer = [
                    gl::RENDERBUFFER_WIDTH,
                    gl::RENDERBUFFER_HEIGHT,
                    gl::RENDERBUFFER_INTERNAL_FORMAT,
                ]
                .map(|pname| answer(&bound, Command::GetRenderbufferParameteriv { target, pname }));
                let answers = if target == gl::RENDERBUFFER {
                    renderbuffer.to_vec()
                } else {
                    texture(&bound, target)
                };
                seen.push(((target, name), answers));
            }
        }
        seen
    }

    /// The `(target, name)` of all that a call changes; `(0, 0)` is the bindings.
    fn changed_by(&self, before: &Context, command: &Command, reply: &Reply) -> Vec<(u32, u32)> {
        let (old, new) =
            (self.observable(before), self.observable(&step(before.clone(), command, reply).0));
        let differs = |it: &&((u32, u32), Vec<Answer>)| !old.contains(it) || !new.contains(it);
        old.iter().chain(&new).filter(differs).map(|it| it.0).collect()
    }
}

const BINDINGS: [(u32, u32); 3] = [
    (gl::RENDERBUFFER, gl::RENDERBUFFER_BINDING),
    (gl::TEXTURE_2D_MULTISAMPLE, gl::TEXTURE_BINDING_2D_MULTISAMPLE),
    (gl::TEXTURE_2D_MULTISAMPLE_ARRAY, gl::TEXTURE_BINDING_2D_MULTISAMPLE_ARRAY),
];
const PROXIES: [u32; 2] =
    [gl::PROXY_TEXTURE_2D_MULTISAMPLE, gl::PROXY_TEXTURE_2D_MULTISAMPLE_ARRAY];

/// With replies that belong to other calls, as no driver would give.
pub fn step_is_total_and_deterministic(played: &Played, shift: usize) {
    let replies = played.calls.iter().map(|(_, reply)| reply).cycle().skip(shift);
    let (mut one, mut other) = (played.start.clone(), played.start.clone());
    for ((command, _), reply) in played.calls.iter().zip(replies) {
        assert_eq!(allowed(&one, command), allowed(&other, command));
        assert_eq!(one.step(command, reply), other.step(command, reply));
    }
}

pub fn something_is_always_allowed(played: &Played) {
    played.each(played.start.clone(), |context, command, _| {
        let may = allowed(context, command);
        assert!(!may.errors.is_empty(), "{command}");
        assert!(
            !matches!(may.answer, Answer::OneOf(values) if values.ranges().next().is_none()),
            "{command}"
        );
    });
}

/// Bit `n` of `dropped` leaves out each 64th observation from the `n`th on.
pub fn a_conforming_driver_is_accepted(played: &Played, dropped: u64, knows_limits: bool) {
    let mut context = if knows_limits { played.start.clone() } else { without_limits(played) };
    for (index, (command, reply)) in played.calls.iter().enumerate() {
        let gives_names = matches!(command.function().returns(), Returns::NewNames(_));
        let seen = gives_names || dropped >> (index % 64) & 1 == 0;
        let verdict = context.step(command, if seen { reply } else { &Reply::None });
        assert_eq!(verdict.violations().next(), None, "{}", trace(&played.calls[..=index]));
    }
}

pub fn a_disallowed_reply_is_rejected(played: &Played, wrong: i32) {
    played.each(played.start.clone(), |context, command, _| {
        let may = allowed(context, command);
        let Answer::OneOf(values) = &may.answer else { return };
        let is_read = *command == Command::GetError;
        if values.contains(wrong)
            || may.errors != Codes::NO_ERROR
            || (is_read && wrong as u32 == gl::OUT_OF_MEMORY)
        {
            return;
        }
        let is_list = command.function().returns() == Returns::List;
        let (next, verdict) = step(
            context.clone(),
            command,
            &if is_list { Reply::Ints(vec![wrong]) } else { Reply::Int(wrong) },
        );
        // Until `glGetError` rules out a lack of memory, the finding is held back.
        assert!(
            !verdict.findings.is_empty() || !next.unconfirmed().is_empty(),
            "{command} = {wrong}"
        );
    });
}

pub fn a_call_touches_only_its_own_object(played: &Played) {
    played.each(played.start.clone(), |context, command, reply| {
        let may = allowed(context, command);
        let storage = Storage::of(command).filter(|_| may.availability == Availability::Modelled);
        if may.broken.is_empty() && storage.is_none() {
            return;
        }
        let changed = played.changed_by(context, command, reply);
        let name = |target| match *command {
            _ if command.function().parameters()[0].name != "target" => Answer::OneOf(
                [command.words()[0] as i32..=command.words()[0] as i32].into_iter().collect(),
            ),
            _ => {
                allowed(
                    context,
                    &Command::GetIntegerv {
                        pname: BINDINGS.iter().find(|it| it.0 == target).unwrap().1,
                    },
                )
                .answer
            }
        };
        let is_own = |&(target, changed): &(u32, u32)| match storage {
            // A proxy changes no texture, and a failed call nothing.
            Some(storage) if storage.is_proxy() => PROXIES.contains(&target),
            Some(storage) if may.broken.is_empty() => {
                storage.target() == target
                    && !matches!(name(target), Answer::OneOf(own) if !own.contains(changed as i32))
            }
            _ => false,
        };
        assert!(changed.iter().all(is_own), "{command} changes {changed:x?}");
    });
}

fn without_limits(played: &Played) -> Context {
    Context::new(played.start.dialect())
}

pub fn an_unknown_limit_allows_what_any_value_would(played: &Played) {
    let mut unknown = without_limits(played);
    played.each(played.start.clone(), |known, command, reply| {
        let (few, many) = (allowed(known, command), allowed(&unknown, command));
        assert_eq!(few.errors | many.errors, many.errors, "{command}");
        if let (Answer::OneOf(few), Answer::OneOf(many)) = (&few.answer, &many.answer) {
            assert!(
                few.ranges().all(|it| many.contains(*it.start()) && many.contains(*it.end())),
                "{command}: {few:?}, {many:?}"
            );
        }
        unknown.step(command, reply);
    });
}

pub fn raising_a_limit_breaks_no_call(played: &Played, limit: Limit, by: u16) {
    let (value, _) = played.start.limit(limit).into_inner();
    let [low, high] =
        [0, by.into()].map(|by: i32| without_limits(played).with_limit(limit, value + by));
    // Only the set-up is played, so that both have the same objects whatever the limit is.
    let mut contexts = [low, high];
    for (command, reply) in &played.calls {
        let [low, high] = [0, 1].map(|index| allowed(&contexts[index], command).errors);
        // A proxy that is refused in silence has not succeeded.
        let is_proxy = Storage::of(command).is_some_and(|it| it.is_proxy());
        assert!(
            high.contains(gl::NO_ERROR) || !low.contains(gl::NO_ERROR) || is_proxy,
            "{command}"
        );
        assert!(high == Codes::NO_ERROR || low != Codes::NO_ERROR, "{command}");
        if ["glGenT", "glGenR", "glCreate", "glBindT", "glBindR"]
            .iter()
            .any(|it| command.function().name().starts_with(it))
        {
            contexts.iter_mut().for_each(|context| drop(context.step(command, reply)));
        }
    }
}

pub fn trace(calls: &[(Command, Reply)]) -> String {
    calls.iter().map(|(command, reply)| command.trace_line(reply) + "\n").collect()
}
