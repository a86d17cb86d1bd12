//! `history.*` and `errors.*`: what a call does depends on nothing but what the rules say.

use gloracle_model::{Command::*, Names};
use gloracle_spec::{Limit, gl};

use super::builder::Builder;
use super::{Built, Suite};
use crate::script::calls::{bind, binding_of, delete};
use crate::script::{Request, SITES, Site};

type Change = fn(&Builder<'_>, &mut Request);

/// Ways for a second request to differ from the first. One that differs in a single argument
/// catches a driver that skips "unchanged" storage too eagerly.
const CHANGES: [(&str, Change); 12] = [
    ("same", |_, _| {}),
    ("wider", |_, it| it.width += 64),
    ("narrower", |_, it| it.width -= 3),
    ("higher", |_, it| it.height += 1),
    ("transposed", |_, it| (it.width, it.height) = (it.height, it.width)),
    ("deeper", |_, it| it.depth += 1),
    ("other_format", |b, it| *it = b.with_format(*it, gl::RGB10_A2)),
    ("depth_format", |b, it| *it = b.with_format(*it, gl::DEPTH24_STENCIL8)),
    ("one_sample", |_, it| it.samples = 1),
    ("zero_samples", |_, it| it.samples = 0),
    ("unfixed", |_, it| it.fixed = 0),
    ("empty", |_, it| (it.width, it.height) = (0, 0)),
];

pub(super) fn add(suite: &mut Suite<'_>) {
    for site in SITES {
        respecifying(suite, site);
        let mut case = |name: &str, body: fn(&mut Builder<'_>, Site) -> Built| {
            suite.case(format_args!("history.{}.{name}", site.name), |b| body(b, site));
        };
        case("initial", initial);
        case("fail_then_succeed", fail_then_succeed);
        case("with_error_pending", with_error_pending);
        if site.proxy {
            case("over_immutable_texture", proxy_beside_texture);
            case("refuse_then_fit", refuse_then_fit);
            continue;
        }
        case("many_objects", many_objects);
        case("recycled_name", recycled_name);
        if site.target != gl::RENDERBUFFER && !site.is_named() {
            case("units", units);
            case("default_texture", default_texture);
        }
        several_errors(suite, site);
    }
}

fn respecifying(suite: &mut Suite<'_>, site: Site) {
    // The first call may be by another function for the same object.
    let same_object = |other: &Site| {
        (other.target, other.proxy, other.is_named()) == (site.target, site.proxy, site.is_named())
    };
    for first in SITES.into_iter().filter(same_object) {
        for ((name, change), direction) in
            CHANGES.into_iter().flat_map(|change| [(change, "to"), (change, "from")])
        {
            suite.case(
                format_args!("history.{}.after_{}.{direction}_{name}", site.name, first.name),
                |b| {
                    let usual = b.object(site)?.request;
                    let mut changed = usual;
                    change(b, &mut changed);
                    let [earlier, later] =
                        if direction == "to" { [usual, changed] } else { [changed, usual] };
                    b.check(Request { site: first, ..earlier }.command());
                    b.check(later.command());
                    b.read(&later);
                    b.read_components(&later);
                    Ok(())
                },
            );
        }
    }
}

fn initial(b: &mut Builder<'_>, site: Site) -> Built {
    b.script.fresh_context = site.proxy;
    let image = b.object(site)?;
    b.read(&image.request);
    b.read_components(&image.request);
    Ok(())
}

fn fail_then_succeed(b: &mut Builder<'_>, site: Site) -> Built {
    let good = b.used_object(site)?.request;
    for bad in [
        Request { format: gl::TEXTURE_2D, ..good },
        Request { height: b.too_large(site)?, ..good },
        Request { samples: i32::MAX, width: 1, ..good },
        good,
    ] {
        b.check(bad.command());
    }
    b.read(&good);
    Ok(())
}

/// An error that has not been read stops no later call.
fn with_error_pending(b: &mut Builder<'_>, site: Site) -> Built {
    let image = b.used_object(site)?;
    b.settle();
    b.call(BindRenderbuffer { target: gl::TEXTURE_2D, renderbuffer: 0 });
    b.call(image.request.command());
    b.read(&image.request);
    b.call(GetError);
    b.call(GetError);
    Ok(())
}

fn proxy_beside_texture(b: &mut Builder<'_>, site: Site) -> Built {
    let storage =
        SITES.into_iter().find(|it| it.is_immutable() && it.target == site.target).unwrap_or(site);
    let texture = b.object(storage)?.request;
    b.check(texture.command());
    let proxy = b.object(site)?.request;
    for call in [Request { width: 9, ..proxy }, Request { width: b.too_large(site)?, ..proxy }] {
        b.check(call.command());
        b.read(&proxy);
        b.read(&texture);
    }
    Ok(())
}

fn refuse_then_fit(b: &mut Builder<'_>, site: Site) -> Built {
    let good = b.used_object(site)?.request;
    for call in [
        Request { samples: i32::MAX, ..good },
        good,
        Request { height: b.too_large(site)?, ..good },
        good,
    ] {
        b.check(call.command());
        b.read(&good);
        b.read_components(&good);
    }
    Ok(())
}

fn many_objects(b: &mut Builder<'_>, site: Site) -> Built {
    let mut images = Vec::new();
    for index in 0..20 {
        let mut image = b.object(site)?;
        image.request = b.with_format(
            Request { width: 1 + index, fixed: (index % 2) as u8, ..image.request },
            [gl::RGBA8, gl::R8][index as usize % 2],
        );
        b.call(image.request.command());
        images.push(image);
    }
    b.settle();
    for image in images.iter().step_by(3) {
        b.call(bind(site.target, image.name));
        b.read(&image.request);
    }
    Ok(())
}

/// A new object inherits nothing, though the driver may give it the old one's name or memory.
fn recycled_name(b: &mut Builder<'_>, site: Site) -> Built {
    let old = b.object(site)?;
    b.check(old.request.command());
    b.call(delete(site.kind(), Names::one(old.name)));
    b.call(GetIntegerv { pname: binding_of(site.target) });
    let new = b.object(site)?;
    b.read(&new.request);
    b.check(Request { width: 3, ..new.request }.command());
    b.read(&new.request);
    Ok(())
}

fn units(b: &mut Builder<'_>, site: Site) -> Built {
    let last = b.limit(Limit::MaxCombinedTextureImageUnits).unwrap_or(16).max(3) as u32 - 1;
    let activate = |unit: u32| ActiveTexture { texture: gl::TEXTURE0 + unit };
    let mut images = Vec::new();
    for unit in [0, 1, last] {
        b.call(activate(unit));
        images.push((unit, b.object(site)?));
    }
    for (width, &(unit, image)) in (2..).zip(&images) {
        b.call(activate(unit));
        b.check(Request { width, ..image.request }.command());
    }
    // One texture on two units is one texture, and leaves both when it is deleted.
    let shared = images[1].1;
    b.call(activate(2));
    b.call(bind(site.target, shared.name));
    for &(unit, image) in [(2, shared)].iter().chain(&images) {
        b.call(activate(unit));
        b.read(&image.request);
    }
    b.call(delete(site.kind(), Names::one(shared.name)));
    for unit in [0, 1, 2, last] {
        b.call(activate(unit));
        b.call(GetIntegerv { pname: binding_of(site.target) });
    }
    Ok(())
}

fn default_texture(b: &mut Builder<'_>, site: Site) -> Built {
    b.script.fresh_context = true;
    let image = b.object(site)?;
    b.call(bind(site.target, 0));
    b.read(&image.request);
    b.check(image.request.command());
    b.call(ActiveTexture { texture: gl::TEXTURE1 });
    b.read(&image.request);
    b.call(bind(site.target, image.name));
    b.read(&image.request);
    Ok(())
}

/// Several calls before one `glGetError`: the first error is kept, whatever follows it.
fn several_errors(suite: &mut Suite<'_>, site: Site) {
    type Spoil = fn(Request) -> Request;
    let kinds: [(&str, Spoil); 4] = [
        ("enum", |it| Request { format: gl::TEXTURE_2D, samples: 1, ..it }),
        ("value", |it| Request { width: -1, ..it }),
        ("samples", |it| Request { samples: i32::MAX, width: 1, ..it }),
        ("valid", |it| it),
    ];
    for ((first_name, first), (second_name, second)) in
        kinds.into_iter().flat_map(|first| kinds.map(|second| (first, second)))
    {
        suite.case(format_args!("errors.{}.{first_name}_then_{second_name}", site.name), |b| {
            let image = b.used_object(site)?;
            b.settle();
            b.call(first(image.request).command());
            b.call(second(image.request).command());
            b.read(&image.request);
            (0..3).for_each(|_| b.call(GetError));
            Ok(())
        });
    }
}
