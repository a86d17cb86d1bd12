//! `format.*`, `list.*` and `limit.*`: every format on every storage call, its list of sample
//! counts, and the limits that those must agree with.

use gloracle_model::Command;
use gloracle_spec::{Format, Limit, Support, gl};

use super::arguments::near;
use super::builder::Builder;
use super::{Built, Skip, Suite, target_label};
use crate::profile::{LIST_ROOM, TARGETS, list_query};
use crate::script::calls::point_for;
use crate::script::{Request, SITES, Site, Told};

pub(super) fn format_label(format: Format) -> &'static str {
    format.name().trim_start_matches("GL_")
}

pub(super) fn add(suite: &mut Suite<'_>) {
    for limit in Limit::all() {
        suite.case(format_args!("limit.{}", limit.name().trim_start_matches("GL_")), |b| {
            b.has_limit(limit)?;
            b.script.told = Told::Nothing;
            b.check(Command::GetIntegerv { pname: limit.pname() });
            b.check(Command::GetIntegerv { pname: limit.pname() });
            Ok(())
        });
        suite.case(
            format_args!("limit.{}.unchanged", limit.name().trim_start_matches("GL_")),
            |b| {
                b.limit(limit)?;
                b.image(gl::RENDERBUFFER, gl::RGBA8, |_| {})?;
                b.check(Command::GetIntegerv { pname: limit.pname() });
                Ok(())
            },
        );
    }
    for format in Format::all() {
        for site in SITES {
            storage(suite, site, format);
        }
        for target in TARGETS {
            lists(suite, target, format);
        }
    }
}

/// Whether the format gets more cases than the one that shows it refused. This must not depend on
/// the rulebook, as the names do not.
fn is_everyday(format: Format) -> bool {
    !format.is_compressed() && !format.is_legacy()
}

fn taken(b: &Builder<'_>, target: u32, format: Format) -> Built {
    if b.support(target, format) == Support::Refused { Err(Skip::Unsupported) } else { Ok(()) }
}

fn storage(suite: &mut Suite<'_>, site: Site, format: Format) {
    let mut case = |name: &str, count: &dyn Fn(&Builder<'_>) -> Built<i32>| {
        suite.case(format_args!("format.{}.{}.{name}", site.name, format_label(format)), |b| {
            let image = b.used_object(site)?;
            b.check(
                Request { format: format.value(), samples: count(b)?, ..image.request }.command(),
            );
            b.read(&image.request);
            if name == "max" && taken(b, site.target, format).is_ok() {
                b.read_components(&image.request);
            }
            Ok(())
        });
    };
    case("max", &|b| Ok(b.good_samples(site.target, format.value())));
    if site.takes("samples") && is_everyday(format) {
        case("max_plus_1", &|b| {
            taken(b, site.target, format)
                .and_then(|()| near(b.max_samples(site.target, format.value())?, 1))
        });
        if !site.proxy && !site.is_named() {
            for count in [1, 2] {
                case(&count.to_string(), &|b| taken(b, site.target, format).map(|()| count));
            }
        }
    }
}

fn lists(suite: &mut Suite<'_>, target: u32, format: Format) {
    let stem = format!("{}.{}", target_label(target), format_label(format));
    let query = |pname, count| list_query(target, format, pname, count);
    suite.case(format_args!("list.{stem}.audit"), |b| {
        b.site(target)?;
        b.script.told = Told::Limits;
        b.check(query(gl::SAMPLES, LIST_ROOM));
        b.check(query(gl::NUM_SAMPLE_COUNTS, 1));
        Ok(())
    });
    if !is_everyday(format) {
        return;
    }
    suite.case(format_args!("list.{stem}.partial"), |b| {
        b.site(target)?;
        taken(b, target, format)?;
        for (pname, count) in [
            (gl::NUM_SAMPLE_COUNTS, 2),
            (gl::NUM_SAMPLE_COUNTS, 0),
            (gl::SAMPLES, 0),
            (gl::SAMPLES, 1),
            (gl::SAMPLES, 2),
        ] {
            b.call(query(pname, count));
        }
        // Whether a disputed format is refused is the driver's choice, for each of the calls.
        if b.support(target, format) == Support::Disputed { Err(Skip::Unsupported) } else { Ok(()) }
    });
    suite.case(format_args!("list.{stem}.allocate_each"), |b| {
        taken(b, target, format)?;
        for &samples in b.sample_list(target, format)? {
            let image = b.object(b.site(target)?)?;
            b.check(Request { format: format.value(), samples, ..image.request }.command());
            b.read(&image.request);
        }
        b.check(query(gl::SAMPLES, LIST_ROOM));
        Ok(())
    });
    suite.case(format_args!("framebuffer.format.{stem}"), |b| {
        taken(b, target, format)?;
        let image = b.image(target, format.value(), |_| {})?;
        b.bound_object(gl::FRAMEBUFFER);
        b.attach(gl::FRAMEBUFFER, point_for(format.value()), &image);
        b.status(gl::FRAMEBUFFER);
        b.call(Command::GetIntegerv { pname: gl::SAMPLES });
        b.call(Command::GetIntegerv { pname: gl::SAMPLE_BUFFERS });
        Ok(())
    });
}
