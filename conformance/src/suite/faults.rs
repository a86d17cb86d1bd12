//! `rule.*` and `pair.*`: each way to spoil a storage call, alone and in pairs.

use gloracle_spec::{Limit::*, gl};

use super::builder::{Builder, NEVER_GENERATED};
use super::{Built, Skip, Suite};
use crate::script::calls::bind;
use crate::script::{Request, SITES, Site};

struct Fault {
    name: &'static str,
    /// What it sets. Two faults that set the same thing make no pair.
    sets: &'static [&'static str],
    applies: fn(Site) -> bool,
    spoil: fn(&mut Builder<'_>, &mut Request) -> Built,
}

fn is_texture(site: Site) -> bool {
    site.target != gl::RENDERBUFFER
}

fn above(limit: i32) -> Built<i32> {
    limit.checked_add(1).ok_or(Skip::Unsupported)
}

fn above_own_limit(b: &mut Builder<'_>, call: &mut Request, format: u32) -> Built {
    (call.format, call.samples) = (format, above(b.max_samples(call.site.target, format)?)?);
    Ok(())
}

macro_rules! faults {
    ($($name:literal sets $sets:tt if $applies:expr => |$b:pat_param, $call:ident| $spoil:expr;)*) => {
        const FAULTS: &[Fault] = &[$(Fault {
            name: $name,
            sets: &$sets,
            applies: $applies,
            spoil: |$b, $call| {
                $spoil;
                Ok(())
            },
        }),*];
    };
}

faults! {
    "immutable" sets ["object"] if |site| is_texture(site) && !site.proxy => |b, call| {
        let storage = SITES.into_iter().find(|it| it.is_immutable() && it.target == call.site.target && it.is_named() == call.site.is_named());
        b.check(Request { site: storage.ok_or(Skip::Unavailable)?, width: 4, ..*call }.command());
    };
    "zero_bound" sets ["object"] if |site| !site.is_named() && !site.proxy => |b, call| {
        b.script.fresh_context = is_texture(call.site);
        b.call(bind(call.site.target, 0));
    };
    "no_such_name" sets ["object", "subject"] if Site::is_named => |_, call| call.subject = NEVER_GENERATED;
    "other_target_name" sets ["object", "subject"] if |site| site.is_named() && is_texture(site) => |b, call| call.subject = b.bound_object(gl::TEXTURE_2D);
    "bad_target" sets ["subject"] if |site| !site.is_named() && !site.proxy => |_, call| call.subject = gl::TEXTURE_2D;
    "compressed_format" sets ["format"] if |_| true => |_, call| (call.format, call.samples) = (gl::COMPRESSED_RGBA8_ETC2_EAC, 1);
    "unsized_format" sets ["format"] if |_| true => |_, call| (call.format, call.samples) = (gl::RGBA, 1);
    "negative_width" sets ["width"] if |_| true => |_, call| call.width = -1;
    "zero_width" sets ["width"] if |_| true => |_, call| call.width = 0;
    "too_high" sets ["height"] if |_| true => |b, call| call.height = b.too_large(call.site)?;
    "negative_depth" sets ["depth"] if |site| site.takes("depth") => |_, call| call.depth = -1;
    "too_deep" sets ["depth"] if |site| site.takes("depth") => |b, call| call.depth = above(b.limit(MaxArrayTextureLayers)?)?;
    "negative_samples" sets ["samples"] if |site| site.takes("samples") => |_, call| call.samples = -1;
    "zero_samples" sets ["samples"] if |site| site.takes("samples") => |_, call| call.samples = 0;
    "above_max_samples" sets ["samples"] if |site| site.takes("samples") => |b, call| call.samples = above(b.limit(MaxSamples)?)?;
    "too_many_color_samples" sets ["format", "samples"] if |site| site.takes("samples") => |b, call| above_own_limit(b, call, gl::RGBA8)?;
    "too_many_depth_samples" sets ["format", "samples"] if |site| site.takes("samples") => |b, call| above_own_limit(b, call, gl::DEPTH_COMPONENT24)?;
    "too_many_integer_samples" sets ["format", "samples"] if |site| site.takes("samples") => |b, call| above_own_limit(b, call, gl::RGBA8UI)?;
}

pub(super) fn add(suite: &mut Suite<'_>) {
    for site in SITES {
        let faults: Vec<_> = FAULTS.iter().filter(|fault| (fault.applies)(site)).collect();
        suite.case(format_args!("rule.{}.valid", site.name), |b| spoiled(b, site, &[], true));
        for (index, &first) in faults.iter().enumerate() {
            suite.case(format_args!("rule.{}.{}", site.name, first.name), |b| {
                spoiled(b, site, &[first], true)
            });
            for &second in faults[index + 1..]
                .iter()
                .filter(|it| it.sets.iter().all(|set| !first.sets.contains(set)))
            {
                let name = format_args!("pair.{}.{}.{}", site.name, first.name, second.name);
                suite.case(name, |b| spoiled(b, site, &[first, second], false));
            }
        }
    }
}

fn spoiled(b: &mut Builder<'_>, site: Site, faults: &[&Fault], among_others: bool) -> Built {
    let bystanders = if among_others { b.bystanders(site)? } else { Vec::new() };
    let image = b.used_object(site)?;
    let mut call = image.request;
    for fault in faults {
        (fault.spoil)(b, &mut call)?;
    }
    b.check(call.command());
    if !site.is_named() && !site.proxy {
        if faults.iter().any(|fault| fault.name == "zero_bound") && is_texture(site) {
            b.read(&image.request);
        }
        b.call(bind(site.target, image.name));
    }
    b.read(&image.request);
    b.glance(&bystanders);
    Ok(())
}
