//! Drivers that are unusual, and within the rules.

use gloracle::model::{Function::*, Names, Storage};
use gloracle::spec::{Rulebook, gl::*};
use gloracle::{Choices, Command, Driver, ModelDriver, Profile, Reply};

use super::wrapper::{Call, Quirk, Wrapper, uneven};

#[rustfmt::skip]
const QUIRKS: [(&str, Quirk); 8] = [
    ("returns several flags, newest first", |d, c| { d.flag_count = 8; c.is(GetError).map(|_| Reply::of_enum(d.flags.pop_back().unwrap_or(0))) }),
    ("has two flags", |d, _| { d.flag_count = 2; None }),
    ("checks sizes before anything else", |d, c| { c.storage()?.when("width", |it| it < 0)?; d.raise(INVALID_VALUE) }),
    ("runs out of memory above 1 MiB, and frees the image", |d, c| {
        Storage::of(&c.storage()?.0).filter(|it| it.bytes() > 1 << 20)?;
        let (reply, error) = d.truth(c);
        d.raise(if error == 0 { OUT_OF_MEMORY } else { error });
        if error == 0 { d.truth(c.with("width", 0)?); }
        Some(reply)
    }),
    ("gives names far apart", |d, c| {
        let Reply::Ints(skipped) = d.truth(c.is(GenTextures)?.with("n", 37)?).0 else { return None };
        for name in skipped { d.truth(Call(Command::DeleteTextures { textures: Names::one(name as u32) })); }
        None
    }),
    ("has garbage in samples that do not exist", |d, c| d.answer(c.is(FetchSample)?.when("sample", |it| !(0..16).contains(&it))?, |_| 0x5a)),
    ("knows only the commands of the first release", |_, c| (c.0.function() > CompileSampler).then_some(Reply::Unavailable)),
    ("implements no probe", |_, c| c.0.function().is_probe().then_some(Reply::Unavailable)),
];

pub fn all() -> Vec<(&'static str, Box<dyn Driver>)> {
    let least =
        ModelDriver::new(Profile::load("es3.1-min").unwrap(), Rulebook::named("es3.1").unwrap());
    let lopsided = ModelDriver::new(
        Profile::load("lopsided").unwrap(),
        Rulebook::named("gl3.3-compat").unwrap(),
    );
    let choosers = [
        (
            "takes the last error that applies, and the most samples",
            uneven().with_choices(Choices::Highest),
        ),
        (
            "chooses at random, with four flags",
            uneven().with_choices(Choices::Seeded(7)).with_error_flags(4),
        ),
        ("runs out of memory above 64 KiB, and keeps the image", uneven().with_memory(64 << 10)),
        ("has only the minimums", least.with_choices(Choices::Highest)),
        ("has more texture samples than GL_MAX_SAMPLES", lopsided.with_choices(Choices::Seeded(1))),
    ];
    let wrapped = QUIRKS
        .map(|(name, quirk)| (name, Box::new(Wrapper::new(uneven(), quirk)) as Box<dyn Driver>));
    wrapped
        .into_iter()
        .chain(choosers.map(|(name, it)| (name, Box::new(it) as Box<dyn Driver>)))
        .collect()
}
