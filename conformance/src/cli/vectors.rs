//! `gloracle vectors`.

use std::collections::BTreeMap;
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use gloracle_spec::Rulebook;

use super::arguments::{BudgetFlag, DeviceFlags, DriverFlags, FilterFlag};
use super::{Outcome, print};
use crate::error::Result;
use crate::report::text::count;
use crate::run::Filter;
use crate::script::{Device, Skip};
use crate::suite;
use crate::vector::{self, Syntax};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum VectorFormat {
    Json,
    #[value(alias = "text")]
    Ron,
}

#[derive(Args)]
pub(super) struct Vectors {
    /// The folder to write to
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// The syntax of the files
    #[arg(long, default_value = "json", ignore_case = true)]
    format: VectorFormat,
    #[command(flatten)]
    device: DeviceFlags,
    #[command(flatten, next_help_heading = "To take the device from a driver")]
    driver: DriverFlags,
    #[command(flatten, next_help_heading = None)]
    filter: FilterFlag,
    #[command(flatten)]
    budget: BudgetFlag,
}

pub(super) fn vectors(flags: &Vectors) -> Result<Outcome> {
    let device = if flags.driver.any_given() {
        flags.driver.open(&flags.device, None)?.device
    } else {
        let profile = flags.device.profile()?;
        let rulebook = flags.device.rules.or(profile.rulebook).unwrap_or(Rulebook::PAGES);
        Device::new(profile.trimmed(rulebook), rulebook)
    };
    let filter = Filter(flags.filter.filter.clone());
    let cases = filter
        .require(suite::generate(&device, flags.budget.bytes(), &|name| filter.matches(name)))?;
    let written = vector::write(
        &flags.out,
        &device,
        &cases,
        if flags.format == VectorFormat::Json { Syntax::Json } else { Syntax::Ron },
    )?;
    let mut skipped = BTreeMap::<Skip, usize>::new();
    cases
        .iter()
        .filter_map(|case| case.script.as_ref().err())
        .for_each(|&why| *skipped.entry(why).or_default() += 1);
    let kept = count(cases.len() - skipped.values().sum::<usize>(), "case");
    let name = if device.profile == Default::default() {
        "none given, so no limit is known".into()
    } else {
        device.profile.title()
    };
    let mut text = format!(
        "device: {name}\nrules:  {}\n{kept} in {} and a schema, in {}\n",
        device.rulebook,
        count(written, "file"),
        flags.out.display()
    );
    text.extend(skipped.iter().map(|(why, number)| format!("  {number} left out: {why}\n")));
    if skipped.contains_key(&Skip::UnknownLimit) {
        text += "--profile, --limit or --driver egl gives the limits.\n";
    }
    print(&text).map(|()| Outcome::Clean)
}
