//! `query.*`: every form of the queries and parameter calls, and the state of views.

use gloracle_model::{Command, Command::*, Function, Kind, Names, ObjectKind};
use gloracle_spec::{Limit, gl};

use super::builder::Builder;
use super::writes::{ARRAY, Scene, TEXTURE, immutable, view};
use super::{Built, Skip, Suite, label, target_label};
use crate::profile::TARGETS;
use crate::script::Request;
use crate::script::calls::{bind, binding_of, delete};

#[rustfmt::skip]
pub(crate) const LEVEL_STATE: [u32; 22] = [
    gl::TEXTURE_WIDTH, gl::TEXTURE_HEIGHT, gl::TEXTURE_DEPTH, gl::TEXTURE_INTERNAL_FORMAT,
    gl::TEXTURE_SAMPLES, gl::TEXTURE_FIXED_SAMPLE_LOCATIONS,
    gl::TEXTURE_RED_SIZE, gl::TEXTURE_GREEN_SIZE, gl::TEXTURE_BLUE_SIZE, gl::TEXTURE_ALPHA_SIZE,
    gl::TEXTURE_DEPTH_SIZE, gl::TEXTURE_STENCIL_SIZE, gl::TEXTURE_SHARED_SIZE,
    gl::TEXTURE_RED_TYPE, gl::TEXTURE_GREEN_TYPE, gl::TEXTURE_BLUE_TYPE, gl::TEXTURE_ALPHA_TYPE,
    gl::TEXTURE_DEPTH_TYPE, gl::TEXTURE_COMPRESSED,
    gl::TEXTURE_COMPRESSED_IMAGE_SIZE, gl::TEXTURE_BUFFER_DATA_STORE_BINDING, gl::TEXTURE_BUFFER_SIZE,
];

#[rustfmt::skip]
pub(crate) const TEXTURE_STATE: [u32; 14] = [
    gl::TEXTURE_SWIZZLE_R, gl::TEXTURE_SWIZZLE_G, gl::TEXTURE_SWIZZLE_B, gl::TEXTURE_SWIZZLE_A,
    gl::TEXTURE_SWIZZLE_RGBA, gl::DEPTH_STENCIL_TEXTURE_MODE, gl::TEXTURE_BASE_LEVEL,
    gl::TEXTURE_MAX_LEVEL, gl::TEXTURE_IMMUTABLE_FORMAT, gl::TEXTURE_IMMUTABLE_LEVELS,
    gl::TEXTURE_VIEW_MIN_LEVEL, gl::TEXTURE_VIEW_NUM_LEVELS, gl::TEXTURE_VIEW_MIN_LAYER,
    gl::TEXTURE_VIEW_NUM_LAYERS,
];

/// Parameters with a value, of which a multisample texture takes the first five.
pub(crate) const TUNINGS: [(&str, u32, i32); 12] = [
    ("swizzle", gl::TEXTURE_SWIZZLE_G, gl::ALPHA as i32),
    ("swizzle_one", gl::TEXTURE_SWIZZLE_A, gl::ONE as i32),
    ("swizzle_all", gl::TEXTURE_SWIZZLE_RGBA, gl::BLUE as i32),
    ("stencil_mode", gl::DEPTH_STENCIL_TEXTURE_MODE, gl::STENCIL_INDEX as i32),
    ("base_level_0", gl::TEXTURE_BASE_LEVEL, 0),
    ("base_level_1", gl::TEXTURE_BASE_LEVEL, 1),
    ("max_level_minus_1", gl::TEXTURE_MAX_LEVEL, -1),
    ("bad_swizzle", gl::TEXTURE_SWIZZLE_R, gl::RGBA as i32),
    ("bad_stencil_mode", gl::DEPTH_STENCIL_TEXTURE_MODE, gl::RED as i32),
    ("min_lod", gl::TEXTURE_MIN_LOD, 0),
    ("border_color", gl::TEXTURE_BORDER_COLOR, 0),
    ("immutable_format", gl::TEXTURE_IMMUTABLE_FORMAT, 1),
];

pub(crate) const SETTERS: [Function; 12] = {
    use Function::*;
    [
        TexParameteri,
        TexParameterf,
        TexParameteriv,
        TexParameterfv,
        TexParameterIiv,
        TexParameterIuiv,
        TextureParameteri,
        TextureParameterf,
        TextureParameteriv,
        TextureParameterfv,
        TextureParameterIiv,
        TextureParameterIuiv,
    ]
};

pub(crate) const GETTERS: [Function; 12] = {
    use Function::*;
    [
        GetTexParameteriv,
        GetTexParameterfv,
        GetTexParameterIiv,
        GetTexParameterIuiv,
        GetTextureParameteriv,
        GetTextureParameterfv,
        GetTextureParameterIiv,
        GetTextureParameterIuiv,
        GetTexLevelParameteriv,
        GetTexLevelParameterfv,
        GetTextureLevelParameteriv,
        GetTextureLevelParameterfv,
    ]
};

#[rustfmt::skip]
pub(crate) const FORMAT_PROPERTIES: [u32; 22] = [
    gl::INTERNALFORMAT_SUPPORTED, gl::INTERNALFORMAT_RED_SIZE, gl::INTERNALFORMAT_ALPHA_SIZE,
    gl::INTERNALFORMAT_DEPTH_SIZE, gl::INTERNALFORMAT_STENCIL_SIZE, gl::INTERNALFORMAT_RED_TYPE,
    gl::INTERNALFORMAT_DEPTH_TYPE, gl::MAX_WIDTH, gl::MAX_HEIGHT, gl::MAX_DEPTH, gl::MAX_LAYERS,
    gl::MAX_COMBINED_DIMENSIONS, gl::COLOR_COMPONENTS, gl::COLOR_RENDERABLE, gl::DEPTH_RENDERABLE,
    gl::STENCIL_RENDERABLE, gl::FRAMEBUFFER_RENDERABLE, gl::COLOR_ENCODING, gl::MIPMAP,
    gl::MANUAL_GENERATE_MIPMAP, gl::TEXTURE_COMPRESSED, gl::VIEW_COMPATIBILITY_CLASS,
];

/// The target or the name, whichever the function takes.
fn subject(function: Function, (target, name): (u32, u32)) -> u32 {
    if function.parameters()[0].kind == Kind::Enum { target } else { name }
}

/// A call of one of [`SETTERS`]. A vector's other values make a legal swizzle.
pub(crate) fn set(
    function: Function,
    texture: (u32, u32),
    pname: u32,
    value: i32,
) -> Option<Command> {
    let kind = function.parameters()[2].kind;
    let is_float = matches!(kind, Kind::Float | Kind::Floats);
    let values = [value, gl::ZERO as i32, gl::RED as i32, gl::GREEN as i32]
        .map(|it| if is_float { (it as f32).to_bits() } else { it as u32 });
    let values = &values[..if kind.element().is_some() { 4 } else { 1 }];
    Command::from_words(function, &[&[subject(function, texture), pname], values].concat())
}

/// A call of one of [`GETTERS`], on level zero if it takes a level.
pub(crate) fn get(function: Function, texture: (u32, u32), pname: u32) -> Option<Command> {
    let subject = subject(function, texture);
    Command::from_words(function, &[subject, pname])
        .or_else(|| Command::from_words(function, &[subject, 0, pname]))
}

pub(crate) fn state_of(getter: Function) -> &'static [u32] {
    if getter.parameters().len() == 3 { &LEVEL_STATE } else { &TEXTURE_STATE }
}

pub(super) fn add(suite: &mut Suite<'_>) {
    for target in [TEXTURE, ARRAY] {
        textures(suite, target);
    }
    suite.case(format_args!("query.single_sampled"), |b| {
        b.site(TEXTURE)?;
        b.bound_object(gl::TEXTURE_2D);
        for pname in [gl::TEXTURE_SAMPLES, gl::TEXTURE_FIXED_SAMPLE_LOCATIONS, gl::SAMPLES] {
            b.check(GetTexLevelParameterfv { target: gl::TEXTURE_2D, level: 0, pname });
        }
        Ok(())
    });
    for function in [Function::GetBooleanv, Function::GetFloatv, Function::GetInteger64v] {
        suite.case(format_args!("query.context.{}", function.name()), |b| context(b, function));
    }
    for pname in [binding_of(TEXTURE), binding_of(ARRAY), gl::MIN_SAMPLE_SHADING_VALUE] {
        suite.case(format_args!("query.context.{}", label(pname)), |b| {
            b.check(GetIntegerv { pname });
            Ok(())
        });
    }
    formats(suite);
    views(suite);
}

fn read_all(b: &mut Builder<'_>, getter: Function, texture: (u32, u32)) -> Built {
    for &pname in state_of(getter) {
        b.check(get(getter, texture, pname).ok_or(Skip::Unsupported)?);
    }
    Ok(())
}

fn textures(suite: &mut Suite<'_>, target: u32) {
    let stem = target_label(target);
    for getter in GETTERS {
        for storage in ["empty", "plainest", "immutable"] {
            suite.case(format_args!("query.{stem}.{}.{storage}", getter.name()), |b| {
                let name = match storage {
                    "empty" => b.object(b.site(target)?)?.name,
                    "plainest" => b.image(target, gl::RG8, |it| it.fixed = 0)?.name,
                    _ => immutable(b, target, gl::DEPTH24_STENCIL8)?.0,
                };
                read_all(b, getter, (target, name))
            });
        }
    }
    for (setter, (name, pname, value)) in
        SETTERS.into_iter().flat_map(|f| TUNINGS.map(|it| (f, it)))
    {
        suite.case(format_args!("query.{stem}.{}.{name}", setter.name()), |b| {
            let texture = (target, immutable(b, target, gl::DEPTH24_STENCIL8)?.0);
            b.check(set(setter, texture, pname, value).ok_or(Skip::Unsupported)?);
            TEXTURE_STATE[..8]
                .iter()
                .for_each(|&pname| b.check(GetTexParameteriv { target, pname }));
            Ok(())
        });
    }
    suite.case(format_args!("query.{stem}.target"), |b| {
        b.object(b.site(target)?)?;
        b.check(GetTexParameteriv { target, pname: gl::TEXTURE_TARGET });
        Ok(())
    });
    suite.case(format_args!("query.{stem}.parameters_survive_storage"), |b| {
        let image = b.object(b.site(target)?)?;
        for (_, pname, param) in [TUNINGS[0], TUNINGS[3]] {
            b.check(TexParameteri { target, pname, param });
        }
        b.check(image.request.command());
        read_all(b, Function::GetTexParameteriv, (target, image.name))
    });
}

/// The limits, the bindings and the framebuffer's samples.
fn context(b: &mut Builder<'_>, function: Function) -> Built {
    Scene::set(b, &GetError)?;
    let limits = Limit::all().filter(|&limit| b.has_limit(limit).is_ok()).map(Limit::pname);
    let mut names: Vec<_> = limits.chain([gl::SAMPLES, gl::SAMPLE_BUFFERS]).collect();
    for target in TARGETS {
        if b.site(target).is_ok() {
            b.bound_object(target);
            names.push(binding_of(target));
        }
    }
    for pname in names {
        b.call(Command::from_words(function, &[pname]).ok_or(Skip::Unsupported)?);
    }
    Ok(())
}

fn formats(suite: &mut Suite<'_>) {
    let formats = [
        gl::RGBA8,
        gl::SRGB8_ALPHA8,
        gl::RG16F,
        gl::R32UI,
        gl::DEPTH_COMPONENT16,
        gl::DEPTH24_STENCIL8,
    ];
    for target in TARGETS {
        let names = FORMAT_PROPERTIES.into_iter().chain([gl::SAMPLES, gl::NUM_SAMPLE_COUNTS]);
        for pname in names {
            suite.case(
                format_args!("query.format.{}.{}", target_label(target), label(pname)),
                |b| {
                    for internalformat in formats {
                        b.call(GetInternalformativ { target, internalformat, pname, count: 1 });
                        b.call(GetInternalformati64v { target, internalformat, pname, count: 1 });
                    }
                    Ok(())
                },
            );
        }
    }
}

fn views(suite: &mut Suite<'_>) {
    let shapes = [
        ("whole", TEXTURE, TEXTURE, (0, 1)),
        ("as_array", TEXTURE, ARRAY, (0, 9)),
        ("one_layer", ARRAY, TEXTURE, (2, 1)),
        ("some_layers", ARRAY, ARRAY, (1, 1)),
        ("clamped_layers", ARRAY, ARRAY, (1, u32::MAX)),
    ];
    for (name, from, to, layers) in shapes {
        for format in [gl::RGBA8, gl::R32F] {
            suite.case(format_args!("query.view.{name}.{}", label(format)), |b| {
                let (original, request) = immutable(b, from, gl::RGBA8)?;
                let pname = gl::TEXTURE_SWIZZLE_R;
                b.check(TexParameteri { target: from, pname, param: gl::ONE as i32 });
                let texture = b.generate(ObjectKind::Texture);
                b.check(view(texture, to, original, format, layers));
                b.read(&request);
                b.call(delete(ObjectKind::Texture, Names::one(original)));
                read_view(b, (to, texture))?;
                b.check(Request { site: b.site(to)?, subject: to, ..request }.command());
                Ok(())
            });
        }
    }
    suite.case(format_args!("query.view.of_a_view"), |b| {
        let (original, _) = immutable(b, ARRAY, gl::RGBA8)?;
        let [first, second] = [(); 2].map(|()| b.generate(ObjectKind::Texture));
        b.check(view(first, ARRAY, original, gl::RGBA8, (1, 2)));
        b.check(view(second, TEXTURE, first, gl::RGBA8, (2, 1)));
        b.check(view(second, ARRAY, first, gl::RGBA8, (1, 2)));
        read_view(b, (ARRAY, second))
    });
}

fn read_view(b: &mut Builder<'_>, texture: (u32, u32)) -> Built {
    b.check(bind(texture.0, texture.1));
    read_all(b, Function::GetTexParameteriv, texture)?;
    read_all(b, Function::GetTexLevelParameteriv, texture)
}
