//! `call.*`: every argument of every other call, varied alone in one scene where the call is valid.

use gloracle_model::{Command, Command::*, Function, Kind, Names, ObjectKind, Parameter, Returns};
use gloracle_spec::{Limit, gl};

use super::arguments::{AROUND, BAD_TARGETS, EXTREMES, near};
use super::blits::varied;
use super::builder::{Builder, NEVER_GENERATED};
use super::transfers::{DESTINATIONS, READ_ONE_PIXEL, blit};
use super::{Built, Skip, Suite, label};
use crate::script::calls::{binding_of, delete};

const TEXTURE: u32 = gl::TEXTURE_2D_MULTISAMPLE;
const ARRAY: u32 = gl::TEXTURE_2D_MULTISAMPLE_ARRAY;
const COLOR: u32 = gl::COLOR_ATTACHMENT0;

/// Valid in the scene. Each kind's name 1 is bound and has storage; texture 2 is the array.
pub(crate) fn valid_calls() -> [Command; 46] {
    let (target, framebuffer, one) = (gl::FRAMEBUFFER, 1, Names::one(1));
    [
        GenTextures { n: 1 },
        GenRenderbuffers { n: 1 },
        GenFramebuffers { n: 1 },
        CreateTextures { target: TEXTURE, n: 1 },
        CreateRenderbuffers { n: 1 },
        CreateFramebuffers { n: 1 },
        DeleteTextures { textures: one },
        DeleteRenderbuffers { renderbuffers: one },
        DeleteFramebuffers { framebuffers: one },
        IsTexture { texture: 1 },
        IsRenderbuffer { renderbuffer: 1 },
        IsFramebuffer { framebuffer },
        ActiveTexture { texture: gl::TEXTURE1 },
        BindTexture { target: TEXTURE, texture: 1 },
        BindRenderbuffer { target: gl::RENDERBUFFER, renderbuffer: 1 },
        BindFramebuffer { target, framebuffer },
        TexParameteri { target: TEXTURE, pname: gl::TEXTURE_BASE_LEVEL, param: 0 },
        TextureParameteri { texture: 1, pname: gl::TEXTURE_BASE_LEVEL, param: 0 },
        GetString { name: gl::VERSION },
        GetRenderbufferParameteriv { target: gl::RENDERBUFFER, pname: gl::RENDERBUFFER_SAMPLES },
        GetNamedRenderbufferParameteriv { renderbuffer: 1, pname: gl::RENDERBUFFER_SAMPLES },
        GetTexLevelParameteriv { target: TEXTURE, level: 0, pname: gl::TEXTURE_SAMPLES },
        GetTextureLevelParameteriv { texture: 1, level: 0, pname: gl::TEXTURE_SAMPLES },
        GetTexParameteriv { target: TEXTURE, pname: gl::TEXTURE_IMMUTABLE_FORMAT },
        GetTextureParameteriv { texture: 1, pname: gl::TEXTURE_IMMUTABLE_FORMAT },
        GetInternalformativ {
            target: gl::RENDERBUFFER,
            internalformat: gl::RGBA8,
            pname: gl::SAMPLES,
            count: 1,
        },
        GetMultisamplefv { pname: gl::SAMPLE_POSITION, index: 0 },
        FramebufferRenderbuffer {
            target,
            attachment: COLOR,
            renderbuffertarget: gl::RENDERBUFFER,
            renderbuffer: 1,
        },
        FramebufferTexture2D {
            target,
            attachment: COLOR,
            textarget: TEXTURE,
            texture: 1,
            level: 0,
        },
        FramebufferTextureLayer { target, attachment: COLOR, texture: 2, level: 0, layer: 0 },
        FramebufferTexture { target, attachment: COLOR, texture: 1, level: 0 },
        CheckFramebufferStatus { target },
        blit(DESTINATIONS[0].1, gl::COLOR_BUFFER_BIT),
        READ_ONE_PIXEL,
        NamedFramebufferRenderbuffer {
            framebuffer,
            attachment: COLOR,
            renderbuffertarget: gl::RENDERBUFFER,
            renderbuffer: 1,
        },
        NamedFramebufferTexture { framebuffer, attachment: COLOR, texture: 1, level: 0 },
        NamedFramebufferTextureLayer {
            framebuffer,
            attachment: COLOR,
            texture: 2,
            level: 0,
            layer: 0,
        },
        GetNamedFramebufferAttachmentParameteriv {
            framebuffer,
            attachment: COLOR,
            pname: gl::FRAMEBUFFER_ATTACHMENT_OBJECT_NAME,
        },
        CheckNamedFramebufferStatus { framebuffer, target },
        NamedFramebufferDrawBuffer { framebuffer, buf: COLOR },
        NamedFramebufferReadBuffer { framebuffer, src: COLOR },
        FramebufferParameteri { target, pname: gl::FRAMEBUFFER_DEFAULT_SAMPLES, param: 0 },
        NamedFramebufferParameteri {
            framebuffer,
            pname: gl::FRAMEBUFFER_DEFAULT_SAMPLES,
            param: 0,
        },
        GetFramebufferParameteriv { target, pname: gl::FRAMEBUFFER_DEFAULT_SAMPLES },
        GetNamedFramebufferParameteriv { framebuffer, pname: gl::FRAMEBUFFER_DEFAULT_SAMPLES },
        varied(blit(DESTINATIONS[0].1, gl::COLOR_BUFFER_BIT), gl::NEAREST, Some([framebuffer, 2])),
    ]
}

/// An argument's value, which may depend on the device or need calls to come about.
type Value = (String, Box<dyn Fn(&mut Builder<'_>) -> Built<u32>>);

fn fixed(name: impl ToString, word: u32) -> Value {
    (name.to_string(), Box::new(move |_| Ok(word)))
}

fn around(limit: Limit, base: u32) -> impl Iterator<Item = Value> {
    AROUND.into_iter().map(move |(suffix, offset)| -> Value {
        (
            format!("max{suffix}"),
            Box::new(move |b| Ok(base.wrapping_add(near(b.limit(limit)?, offset)? as u32))),
        )
    })
}

fn enums(values: &[u32]) -> Vec<Value> {
    values.iter().map(|&value| fixed(label(value), value)).collect()
}

fn values(function: Function, parameter: &Parameter) -> Vec<Value> {
    // A count or a size of this much would be a real request for memory.
    let modest = |&(_, value): &(&str, i32)| {
        value < 1000 || !matches!(parameter.name, "n" | "width" | "height")
    };
    let extremes =
        EXTREMES.into_iter().filter(modest).map(|(name, value)| fixed(name, value as u32));
    match (parameter.kind, parameter.name) {
        (Kind::Name(kind), _) => names(kind),
        (Kind::Names(_), _) => {
            vec![fixed("minus_1", u32::MAX), fixed("int_min", 1 << 31), fixed("0", 0)]
        }
        (Kind::Enum, "target" | "textarget" | "renderbuffertarget") => {
            enums(&[&BAD_TARGETS[..], &[gl::READ_FRAMEBUFFER, gl::DRAW_FRAMEBUFFER]].concat())
        }
        (Kind::Enum, "attachment") => {
            let points = [
                0,
                gl::BACK,
                gl::COLOR_ATTACHMENT1,
                gl::COLOR_ATTACHMENT31,
                gl::DEPTH_ATTACHMENT,
                gl::STENCIL_ATTACHMENT,
                gl::DEPTH_STENCIL_ATTACHMENT,
                u32::MAX,
            ];
            enums(&points).into_iter().chain(around(Limit::MaxColorAttachments, COLOR)).collect()
        }
        (Kind::Enum, "texture") => {
            enums(&[0, gl::TEXTURE0 - 1, gl::TEXTURE0, gl::TEXTURE0 + 0x10000, u32::MAX])
        }
        (Kind::Enum, _) => enums(&[
            0,
            gl::LINEAR,
            gl::EXTENSIONS,
            gl::SAMPLES,
            gl::TEXTURE_WIDTH,
            gl::RENDERBUFFER_WIDTH,
            1 << 31,
            u32::MAX,
        ]),
        (Kind::Bits, _) => [0, 1, gl::DEPTH_BUFFER_BIT, gl::COLOR_BUFFER_BIT | 1 << 31, u32::MAX]
            .map(|bits| fixed(format!("{bits:#x}"), bits))
            .into(),
        (_, "layer") => extremes
            .chain([fixed(2, 2), fixed(3, 3)])
            .chain(around(Limit::MaxArrayTextureLayers, 0))
            .collect(),
        _ if matches!(function, Function::BlitFramebuffer | Function::BlitNamedFramebuffer) => {
            [("minus_1", -1), ("5", 5)].map(|(name, value)| fixed(name, value as u32)).into()
        }
        _ => extremes.collect(),
    }
}

fn names(kind: ObjectKind) -> Vec<Value> {
    let mut names = vec![fixed("zero", 0), fixed("never_generated", NEVER_GENERATED)];
    names.push(("never_bound".into(), Box::new(move |b| Ok(b.generate(kind)))));
    let deleted = move |b: &mut Builder<'_>| {
        let name = b.generate(kind);
        b.call(delete(kind, Names::one(name)));
        Ok(name)
    };
    names.push(("deleted".into(), Box::new(deleted)));
    if kind == ObjectKind::Texture {
        names.push(("multisample".into(), Box::new(|b| b.site(TEXTURE).map(|_| 1))));
        names.push(("array".into(), Box::new(|b| b.site(ARRAY).map(|_| 2))));
        names.push(("single_sampled".into(), Box::new(|b| Ok(b.bound_object(gl::TEXTURE_2D)))));
    }
    names
}

pub(super) fn add(suite: &mut Suite<'_>) {
    for valid in valid_calls() {
        let function = valid.function();
        suite.case(format_args!("call.{}.valid", function.name()), |b| {
            in_scene(b, &valid, &|_| Ok(valid))
        });
        for (index, parameter) in function.parameters().iter().enumerate() {
            for (name, value) in values(function, parameter) {
                let varied = |b: &mut Builder<'_>| {
                    let mut words = valid.words();
                    words[index] = value(b)?;
                    let length =
                        if matches!(parameter.kind, Kind::Names(_)) { 1 } else { words.len() };
                    Command::from_words(function, &words[..length]).ok_or(Skip::Unsupported)
                };
                suite.case(
                    format_args!("call.{}.{}.{name}", function.name(), parameter.name),
                    |b| in_scene(b, &valid, &varied),
                );
            }
        }
    }
}

fn in_scene(
    b: &mut Builder<'_>,
    valid: &Command,
    make_call: &dyn Fn(&mut Builder<'_>) -> Built<Command>,
) -> Built {
    let uses = |target| valid.words().contains(&target);
    let takes_texture = valid.function().parameters().iter().any(|it| {
        matches!(it.kind, Kind::Name(ObjectKind::Texture) | Kind::Names(ObjectKind::Texture))
    });
    let layered =
        matches!(valid, FramebufferTextureLayer { .. } | NamedFramebufferTextureLayer { .. });
    if uses(TEXTURE) || takes_texture {
        b.site(if layered { ARRAY } else { TEXTURE })?;
    }
    let textures: Vec<_> = [TEXTURE, ARRAY]
        .into_iter()
        .filter_map(|target| b.image(target, gl::RGBA8, |_| {}).ok())
        .collect();
    let reads = matches!(valid, ReadPixels { .. });
    let renderbuffer =
        b.image(gl::RENDERBUFFER, gl::RGBA8, |it| it.samples *= i32::from(!reads))?;
    b.bound_object(gl::FRAMEBUFFER);
    b.attach(gl::FRAMEBUFFER, COLOR, &renderbuffer);
    if let BlitFramebuffer { .. } | BlitNamedFramebuffer { .. } = valid {
        let resolved = b.image(gl::RENDERBUFFER, gl::RGBA8, |it| it.samples = 0)?;
        b.bound_object(gl::DRAW_FRAMEBUFFER);
        b.attach(gl::DRAW_FRAMEBUFFER, COLOR, &resolved);
    }
    let call = make_call(b)?;
    if let (Returns::NewNames(_), Some(&count)) = (call.function().returns(), call.words().last()) {
        b.settle();
        b.names(call, (count as i32).max(0) as u32);
        (0..2).for_each(|_| b.call(GetError));
    } else {
        b.check(call);
    }
    let targets = textures.iter().map(|it| it.request.site.target).chain([
        gl::RENDERBUFFER,
        gl::DRAW_FRAMEBUFFER,
        gl::READ_FRAMEBUFFER,
    ]);
    for pname in targets.map(binding_of).chain([gl::ACTIVE_TEXTURE]) {
        b.call(GetIntegerv { pname });
    }
    if !matches!(call, DeleteFramebuffers { .. } | BindFramebuffer { .. }) {
        b.status(gl::FRAMEBUFFER);
        b.call(GetFramebufferAttachmentParameteriv {
            target: gl::FRAMEBUFFER,
            attachment: COLOR,
            pname: gl::FRAMEBUFFER_ATTACHMENT_OBJECT_NAME,
        });
    }
    Ok(())
}
