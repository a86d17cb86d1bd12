//! `object.*` and `parameter.*`: names, bindings, and the parameters that multisample textures refuse.

use gloracle_model::{Command, Command::*, Names, ObjectKind};
use gloracle_spec::{Limit, gl};

use super::arguments::{AROUND, near};
use super::builder::{Builder, NEVER_GENERATED};
use super::{Built, Suite, label, target_label};
use crate::profile::TARGETS;
use crate::script::calls::{bind, binding_of, delete, generate, is, kind_of};

/// Sampler state with a value that is legal on other textures, and then state that is no sampler's.
pub(crate) const PARAMETERS: [(u32, i32); 13] = [
    (gl::TEXTURE_MIN_FILTER, gl::NEAREST as i32),
    (gl::TEXTURE_MAG_FILTER, gl::LINEAR as i32),
    (gl::TEXTURE_WRAP_S, gl::REPEAT as i32),
    (gl::TEXTURE_WRAP_T, gl::CLAMP_TO_EDGE as i32),
    (gl::TEXTURE_WRAP_R, gl::CLAMP_TO_EDGE as i32),
    (gl::TEXTURE_MIN_LOD, 0),
    (gl::TEXTURE_MAX_LOD, 1),
    (gl::TEXTURE_LOD_BIAS, 0),
    (gl::TEXTURE_COMPARE_MODE, 0),
    (gl::TEXTURE_COMPARE_FUNC, gl::LEQUAL as i32),
    (gl::TEXTURE_BASE_LEVEL, 0),
    (gl::TEXTURE_BASE_LEVEL, 1),
    (gl::TEXTURE_MAX_LEVEL, 3),
];

pub(super) fn add(suite: &mut Suite<'_>) {
    for target in TARGETS.into_iter().chain([gl::FRAMEBUFFER]) {
        let stem = if target == gl::FRAMEBUFFER { "framebuffer" } else { target_label(target) };
        let mut case = |name: &str, body: fn(&mut Builder<'_>, u32) -> Built| {
            suite.case(format_args!("object.{stem}.{name}"), |b| {
                if target != gl::FRAMEBUFFER {
                    b.site(target)?;
                }
                body(b, target)
            });
        };
        case("life", life);
        case("create", create);
        case("delete_several", delete_several);
        case("bind_never_generated", |b, target| bind_stale(b, target, NEVER_GENERATED));
        case("bind_deleted", |b, target| {
            let name = b.bound_object(target);
            b.call(delete(kind_of(target), Names::one(name)));
            bind_stale(b, target, name)
        });
    }
    suite.case(format_args!("object.texture.bind_to_other_target"), |b| {
        let name = b.bound_object(gl::TEXTURE_2D);
        b.check(bind(gl::TEXTURE_3D, name));
        Ok(())
    });
    for (suffix, offset) in AROUND {
        suite.case(format_args!("object.unit.max{suffix}"), |b| {
            let unit = near(b.limit(Limit::MaxCombinedTextureImageUnits)?, offset)?;
            b.check(ActiveTexture { texture: gl::TEXTURE0.wrapping_add(unit as u32) });
            b.call(GetIntegerv { pname: gl::ACTIVE_TEXTURE });
            Ok(())
        });
    }
    for target in [gl::TEXTURE_2D_MULTISAMPLE, gl::TEXTURE_2D_MULTISAMPLE_ARRAY] {
        for ((pname, param), how) in
            PARAMETERS.into_iter().flat_map(|it| [(it, "bound"), (it, "named")])
        {
            let value =
                if pname == gl::TEXTURE_BASE_LEVEL { format!("_{param}") } else { String::new() };
            suite.case(
                format_args!("parameter.{}.{how}.{}{value}", target_label(target), label(pname)),
                |b| {
                    let image = b.image(target, gl::RGBA8, |_| {})?;
                    b.check(if how == "bound" {
                        TexParameteri { target, pname, param }
                    } else {
                        TextureParameteri { texture: image.name, pname, param }
                    });
                    b.read(&image.request);
                    Ok(())
                },
            );
        }
    }
}

fn life(b: &mut Builder<'_>, target: u32) -> Built {
    let kind = kind_of(target);
    let name = b.names(generate(kind, 3), 3) + 1;
    let changes: [Command; 5] = [
        is(kind, 0),
        bind(target, name),
        bind(target, 0),
        bind(target, name),
        delete(kind, Names::one(name)),
    ];
    for change in changes {
        b.call(change);
        b.call(is(kind, name));
        b.call(is(kind, name + 1));
        b.call(GetIntegerv { pname: binding_of(target) });
    }
    Ok(())
}

/// A created object exists at once, and is not bound.
fn create(b: &mut Builder<'_>, target: u32) -> Built {
    let command = match kind_of(target) {
        ObjectKind::Texture => CreateTextures { target, n: 2 },
        ObjectKind::Renderbuffer => CreateRenderbuffers { n: 2 },
        _ => CreateFramebuffers { n: 2 },
    };
    let first = b.names(command, 2);
    b.call(is(kind_of(target), first + 1));
    b.call(GetIntegerv { pname: binding_of(target) });
    b.check(bind(target, first));
    if kind_of(target) == ObjectKind::Texture {
        b.check(bind(gl::TEXTURE_2D, first + 1));
    }
    Ok(())
}

fn delete_several(b: &mut Builder<'_>, target: u32) -> Built {
    let kind = kind_of(target);
    let names = [(); 3].map(|()| b.bound_object(target));
    let doomed = [0, names[0], NEVER_GENERATED, names[1], names[1]];
    b.check(delete(kind, Names::new(5, &doomed).unwrap_or(Names::one(0))));
    names.into_iter().for_each(|name| b.call(is(kind, name)));
    b.call(GetIntegerv { pname: binding_of(target) });
    Ok(())
}

fn bind_stale(b: &mut Builder<'_>, target: u32, name: u32) -> Built {
    b.check(bind(target, name));
    b.call(GetIntegerv { pname: binding_of(target) });
    b.call(is(kind_of(target), name));
    Ok(())
}
