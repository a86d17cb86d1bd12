//! The part of a device that the generator works from.

use gloracle_model::Function;
use gloracle_spec::{Feature, Format, Limit, Support};

use crate::profile::{TARGETS, usage_of};
use crate::script::{Device, SITES, Site, Told};

/// What the generator needs to know of a device, looked up once.
pub(crate) struct Terrain<'a> {
    pub(super) device: &'a Device,
    pub(super) budget: u64,
    pub(super) available: Vec<bool>,
    pub(super) sites: Vec<Site>,
    pub(super) formats: Vec<u32>,
    pub(super) taken_formats: Vec<u32>,
}

impl<'a> Terrain<'a> {
    pub(crate) fn new(device: &'a Device, budget: u64) -> Self {
        let dialect = device.context(Told::Everything).dialect();
        let usable = |site: &Site| {
            device.has(site.function) && (!site.proxy || dialect.offers(Feature::TexImage))
        };
        let taken = |format: &Format| {
            TARGETS
                .iter()
                .any(|&target| format.support(dialect, usage_of(target)) != Support::Refused)
        };
        Self {
            device,
            budget,
            available: Function::ALL.iter().map(|&function| device.has(function)).collect(),
            sites: SITES.into_iter().filter(usable).collect(),
            formats: Format::all().map(Format::value).collect(),
            taken_formats: Format::all().filter(taken).map(Format::value).collect(),
        }
    }

    pub(super) fn limit(&self, limit: Limit) -> i32 {
        *self.device.context(Told::Everything).limit(limit).start()
    }

    pub(super) fn max_samples(&self, target: u32, format: u32) -> i32 {
        self.device
            .context(Told::Everything)
            .max_samples(target, format)
            .map_or(1, |range| *range.start())
    }
}
