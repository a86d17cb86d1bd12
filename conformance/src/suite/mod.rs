//! The conformance suite, generated from the rules for a rulebook and a device.
//!
//! The list of case names is the same for every device. A case that does not apply is skipped.

mod arguments;
mod blits;
mod budget;
mod builder;
mod contents;
mod faults;
mod formats;
mod framebuffers;
mod histories;
mod implicit;
mod large;
mod objects;
mod oddities;
mod ordinary;
pub(crate) mod queries;
mod reads;
mod scene;
mod settings;
pub(crate) mod state;
mod transfers;
pub(crate) mod writes;
mod written_images;

use std::fmt;

pub(crate) use arguments::{BAD_TARGETS, EXTREMES, FORMAT_KINDS};
pub(crate) use blits::{FILTERS, MASKS, varied as varied_blit};
pub(crate) use budget::{Budget, DEFAULT_BUDGET};
use builder::Builder;
pub(crate) use builder::NEVER_GENERATED;
pub(crate) use contents::Improviser;
pub(crate) use implicit::attaching as implicit_attaching;
pub(crate) use objects::PARAMETERS;
pub(crate) use ordinary::Ordinary;
pub(crate) use reads::{PIXELS, read_pixel, texture_copies};
pub(crate) use scene::valid_calls;
pub(crate) use settings::{DEFAULTS, DRAW_LISTS};
pub(crate) use transfers::{DESTINATIONS, READ_ONE_PIXEL, blit};

use crate::script::{Built, Case, Device, Script, Skip};

struct Suite<'a> {
    /// `None` if only the names are wanted.
    device: Option<&'a builder::Facts<'a>>,
    wanted: &'a dyn Fn(&str) -> bool,
    cases: Vec<Case>,
}

impl Suite<'_> {
    fn case(&mut self, name: fmt::Arguments<'_>, body: impl FnOnce(&mut Builder<'_>) -> Built) {
        let name = name.to_string().to_ascii_lowercase();
        if (self.wanted)(&name) {
            let script =
                self.device.map_or(Err(Skip::Unavailable), |facts| Builder::build(facts, body));
            self.cases.push(Case { name, script });
        }
    }
}

/// The cases whose names are `wanted`, in a fixed order.
pub(crate) fn generate(
    device: &Device,
    budget: impl Into<Budget>,
    wanted: &dyn Fn(&str) -> bool,
) -> Vec<Case> {
    collect(Some(&builder::Facts::new(device, budget)), wanted)
}

/// A few valid calls on every target, which show whether a context still works.
pub(crate) fn canary(device: &Device) -> Script {
    let facts = builder::Facts::new(device, u64::MAX);
    let script = Builder::build(&facts, |b| {
        for target in crate::profile::TARGETS {
            if let Ok(image) = b.image(target, gloracle_spec::gl::RGBA8, |_| {}) {
                b.read(&image.request);
            }
        }
        Ok(())
    });
    script.unwrap_or_default()
}

pub(crate) fn names(wanted: &dyn Fn(&str) -> bool) -> Vec<String> {
    collect(None, wanted).into_iter().map(|case| case.name).collect()
}

fn collect<'a>(
    device: Option<&'a builder::Facts<'a>>,
    wanted: &'a dyn Fn(&str) -> bool,
) -> Vec<Case> {
    let mut suite = Suite { device, wanted, cases: Vec::new() };
    let families = [
        faults::add,
        arguments::add,
        formats::add,
        histories::add,
        objects::add,
        scene::add,
        framebuffers::add,
        transfers::add,
        oddities::add,
        ordinary::add,
        blits::add,
        reads::add,
        settings::add,
        implicit::add,
        state::add,
        writes::add,
        written_images::add,
        queries::add,
        contents::add,
        large::add,
    ];
    for family in families {
        family(&mut suite);
    }
    suite.cases
}

/// An enum's part in a case name.
fn label(value: u32) -> String {
    gloracle_model::Kind::Enum.spell(value).trim_start_matches("GL_").to_owned()
}

/// A storage target's part in a case name.
fn target_label(target: u32) -> &'static str {
    match target {
        gloracle_spec::gl::RENDERBUFFER => "renderbuffer",
        gloracle_spec::gl::TEXTURE_2D_MULTISAMPLE => "texture",
        _ => "array",
    }
}
