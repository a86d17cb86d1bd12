//! `gloracle profile`.

use std::io::Write;

use clap::Args;
use gloracle_spec::Rulebook;

use super::arguments::{DeviceFlags, DriverFlags, Format, FormatFlag};
use super::{Outcome, print};
use crate::error::Result;
use crate::files;
use crate::profile::ProfileFile;
use crate::report::Finding;
use crate::report::text::count;
use crate::script::Device;

#[derive(Args)]
pub(super) struct ProfileOf {
    #[command(flatten)]
    device: DeviceFlags,
    #[command(flatten)]
    driver: DriverFlags,
    #[command(flatten)]
    output: FormatFlag,
}

pub(super) fn profile(flags: &ProfileOf) -> Result<Outcome> {
    let (profile, rulebook) = if flags.device.profile.is_some() && !flags.driver.any_given() {
        let profile = flags.device.profile()?;
        let rulebook = flags.device.rules.or(profile.rulebook).unwrap_or(Rulebook::GL_4_6);
        (profile, rulebook)
    } else {
        let device = flags.driver.open(&flags.device, None)?.device;
        (device.profile, device.rulebook)
    };
    let device = Device::new(profile, rulebook);
    let findings: Vec<_> = device
        .profile
        .audit(rulebook)
        .into_iter()
        .map(|found| Finding::of_model(&device, found, None))
        .collect();
    let mut audit = format!("# Audit by {rulebook}: {}\n", count(findings.len(), "violation"));
    audit.extend(findings.iter().map(|finding| format!("#   {}\n", finding.headline())));
    match flags.output.format {
        Format::Text => print(&format!("{}\n{audit}", device.profile))?,
        // The output must stay a profile, so the audit goes beside it.
        Format::Json => {
            print(&files::json_to_depth(&ProfileFile::from(&device.profile), 3))?;
            let _ = std::io::stderr().write_all(audit.as_bytes());
        }
    }
    Ok(Outcome::clean_if(findings.is_empty()))
}
