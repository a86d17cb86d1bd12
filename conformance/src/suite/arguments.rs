//! `storage.*`: every argument of every storage call, at each boundary and at extreme values.

use gloracle_model::Names;
use gloracle_spec::{Limit, Limit::*, gl};

use super::builder::{Builder, NEVER_GENERATED};
use super::{Built, Skip, Suite, label};
use crate::script::calls::{bind, delete};
use crate::script::{Request, SITES, Site};

/// Values that show a missing sign check, or one made after narrowing to 8, 16 or 24 bits.
pub(crate) const EXTREMES: [(&str, i32); 10] = [
    ("int_min", i32::MIN),
    ("minus_65535", -65535),
    ("minus_1", -1),
    ("0", 0),
    ("1", 1),
    ("257", 257),
    ("65537", 65537),
    ("16777217", (1 << 24) + 1),
    ("1073741824", 1 << 30),
    ("int_max", i32::MAX),
];

pub(super) const AROUND: [(&str, i32); 3] = [("_minus_1", -1), ("", 0), ("_plus_1", 1)];

/// Each is wrong for most calls, and a near miss for some.
pub(crate) const BAD_TARGETS: [u32; 20] = [
    0,
    gl::TEXTURE_1D,
    gl::TEXTURE_2D,
    gl::TEXTURE_3D,
    gl::TEXTURE_2D_ARRAY,
    gl::TEXTURE_RECTANGLE,
    gl::TEXTURE_CUBE_MAP,
    gl::TEXTURE_CUBE_MAP_POSITIVE_X,
    gl::TEXTURE_CUBE_MAP_ARRAY,
    gl::TEXTURE_BUFFER,
    gl::PROXY_TEXTURE_2D,
    gl::PROXY_TEXTURE_2D_ARRAY,
    gl::TEXTURE_2D_MULTISAMPLE,
    gl::PROXY_TEXTURE_2D_MULTISAMPLE,
    gl::TEXTURE_2D_MULTISAMPLE_ARRAY,
    gl::PROXY_TEXTURE_2D_MULTISAMPLE_ARRAY,
    gl::TEXTURE_BINDING_2D_MULTISAMPLE,
    gl::RENDERBUFFER,
    gl::FRAMEBUFFER,
    u32::MAX,
];

/// One format of each kind that has a sample limit of its own, or is stored in its own way.
pub(crate) const FORMAT_KINDS: [u32; 7] = [
    gl::RGBA8,
    gl::RGBA16F,
    gl::RGBA8UI,
    gl::R32I,
    gl::DEPTH_COMPONENT24,
    gl::DEPTH24_STENCIL8,
    gl::STENCIL_INDEX8,
];

pub(super) fn add(suite: &mut Suite<'_>) {
    for site in SITES {
        sizes(suite, site);
        largest(suite, site);
        if site.takes("samples") {
            samples(suite, site);
        }
        if site.is_named() {
            names(suite, site)
        } else {
            targets(suite, site)
        }
        for fixed in [0, 1, 2, 255].into_iter().filter(|_| site.takes("fixedsamplelocations")) {
            vary(suite, site, format!("fixed.{fixed}"), |_, call| Ok(Request { fixed, ..call }));
        }
        let not_formats = [
            0,
            5,
            gl::TEXTURE_2D,
            gl::UNSIGNED_BYTE,
            gl::RGBA_INTEGER,
            gl::RGBA8 + 0x10000,
            1 << 31,
            u32::MAX,
        ];
        for format in not_formats {
            vary(suite, site, format!("format.{}", label(format)), |_, call| {
                Ok(Request { format, samples: 1, ..call })
            });
        }
    }
}

fn vary(
    suite: &mut Suite<'_>,
    site: Site,
    name: String,
    change: impl FnOnce(&mut Builder<'_>, Request) -> Built<Request>,
) {
    suite.case(format_args!("storage.{}.{name}", site.name), |b| {
        let bystanders = b.bystanders(site)?;
        let image = b.used_object(site)?;
        let call = change(b, image.request)?;
        b.try_out(&image, &call, &bystanders);
        Ok(())
    });
}

pub(super) fn near(limit: i32, offset: i32) -> Built<i32> {
    limit.checked_add(offset).ok_or(Skip::Unsupported)
}

fn own_limit(site: Site, side: &str) -> Limit {
    match (side, site.target) {
        ("depth", _) => MaxArrayTextureLayers,
        (_, gl::RENDERBUFFER) => MaxRenderbufferSize,
        _ => MaxTextureSize,
    }
}

fn limit_label(limit: Limit) -> &'static str {
    limit.name().trim_start_matches("GL_")
}

fn sizes(suite: &mut Suite<'_>, site: Site) {
    for side in ["width", "height", "depth"].into_iter().filter(|side| site.takes(side)) {
        // The other sides are as small as can be, so that the longest one costs little.
        let resized = move |call: Request, size| {
            let of = |name| if name == side { size } else { 1 };
            Request { width: of("width"), height: of("height"), depth: of("depth"), ..call }
        };
        for (name, size) in EXTREMES {
            vary(suite, site, format!("{side}.{name}"), |_, call| Ok(resized(call, size)));
        }
        // A product of sides may overflow where one side alone does not.
        vary(suite, site, format!("{side}.int_max_by_7"), |_, call| {
            let of = |name| if name == side { i32::MAX } else { 7 };
            Ok(Request { width: of("width"), height: of("height"), depth: of("depth"), ..call })
        });
        // A driver may look at the default object before it has checked the size.
        suite.case(format_args!("storage.{}.{side}.int_max_with_zero_bound", site.name), |b| {
            let image = b.object(site)?;
            b.call(bind(site.target, 0));
            b.check(resized(image.request, i32::MAX).command());
            Ok(())
        });
        // The other limits are there for a check against the wrong one.
        for limit in [MaxTextureSize, MaxRenderbufferSize, MaxArrayTextureLayers] {
            let own = limit == own_limit(site, side);
            for (suffix, offset) in AROUND.into_iter().filter(|&(_, offset)| own || offset == 1) {
                let name =
                    format!("{side}.{}{suffix}", if own { "max" } else { limit_label(limit) });
                vary(suite, site, name, |b, call| {
                    Ok(resized(call, near(b.limit(limit)?, offset)?))
                });
            }
        }
    }
}

/// All but the proxies need a raised memory budget.
fn largest(suite: &mut Suite<'_>, site: Site) {
    let shapes: &[(&str, [i32; 3])] =
        &[("max_by_max", [1, 1, 0]), ("half_by_half", [2, 2, 0]), ("max_by_1_by_max", [1, 0, 1])];
    for &(name, divisors) in shapes.iter().filter(|shape| site.takes("depth") || shape.1[2] == 0) {
        vary(suite, site, format!("largest.{name}"), |b, call| {
            let part = |side, divisor| {
                Ok(b.limit(own_limit(site, side))?.checked_div(divisor).unwrap_or(1))
            };
            let (width, height, depth) = (
                part("width", divisors[0])?,
                part("height", divisors[1])?,
                part("depth", divisors[2])?,
            );
            Ok(Request { width, height, depth, ..call })
        });
    }
}

fn samples(suite: &mut Suite<'_>, site: Site) {
    for (name, samples) in EXTREMES {
        vary(suite, site, format!("samples.{name}"), |_, call| Ok(Request { samples, ..call }));
    }
    for format in FORMAT_KINDS {
        let mut case = |name: String, count: &dyn Fn(&Builder<'_>) -> Built<i32>| {
            suite.case(
                format_args!("storage.{}.samples.{}.{name}", site.name, label(format)),
                |b| {
                    let image = b.used_object(site)?;
                    b.try_out(
                        &image,
                        &Request { format, samples: count(b)?, ..image.request },
                        &[],
                    );
                    Ok(())
                },
            );
        };
        for count in [2, 3, 4, 5, 6, 7, 8, 9, 12, 16, 32] {
            case(count.to_string(), &|_| Ok(count));
        }
        for (suffix, offset) in AROUND {
            for limit in
                [MaxSamples, MaxColorTextureSamples, MaxDepthTextureSamples, MaxIntegerSamples]
            {
                case(format!("{}{suffix}", limit_label(limit)), &|b| near(b.limit(limit)?, offset));
            }
        }
    }
}

fn targets(suite: &mut Suite<'_>, site: Site) {
    for subject in BAD_TARGETS.into_iter().chain([site.target + 0x10000]).filter(|_| !site.proxy) {
        vary(suite, site, format!("target.{}", label(subject)), |_, call| {
            Ok(Request { subject, ..call })
        });
    }
}

fn names(suite: &mut Suite<'_>, site: Site) {
    for (name, subject) in
        [("zero", 0), ("never_generated", NEVER_GENERATED), ("uint_max", u32::MAX)]
    {
        vary(suite, site, format!("name.{name}"), |_, call| Ok(Request { subject, ..call }));
    }
    vary(suite, site, "name.never_bound".into(), |b, call| {
        Ok(Request { subject: b.generate(site.kind()), ..call })
    });
    vary(suite, site, "name.deleted".into(), |b, call| {
        let subject = b.object(site)?.name;
        b.call(delete(site.kind(), Names::one(subject)));
        Ok(Request { subject, ..call })
    });
    if let Some(other) = SITES
        .into_iter()
        .find(|it| it.is_named() && it.kind() == site.kind() && it.target != site.target)
    {
        vary(suite, site, "name.other_dimension".into(), |b, call| {
            Ok(Request { subject: b.object(other)?.name, ..call })
        });
    }
}
