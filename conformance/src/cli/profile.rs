//! `gloracle profile`.

use std::io::Write;

use clap::Args;
use gloracle_spec::Rulebook;

use super::arguments::{DeviceFlags, DriverFlags, Format, FormatFlag};
use super::{Outcome, print};
use crate::error::Result;
use crate::files;
use crate::profile::{Profile, ProfileFile, Version};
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
        let rulebook = flags.device.rules.or(profile.rulebook);
        (profile, rulebook)
    } else {
        let device = flags.driver.open(&flags.device, None)?.device;
        (device.profile, Some(device.rulebook))
    };
    let (audit, clean) = audit(&profile, rulebook);
    let remarks: String = (profile.notes.iter().map(|note| format!("# {note}\n"))).collect();
    match flags.output.format {
        Format::Text => print(&format!("{profile}\n{remarks}{audit}"))?,
        // The output must stay a profile, so the rest goes beside it.
        Format::Json => {
            print(&files::json_to_depth(&ProfileFile::from(&profile), 3))?;
            let _ = write!(std::io::stderr(), "{remarks}{audit}");
        }
    }
    Ok(Outcome::clean_if(clean))
}

/// The audit as comments, and whether it found nothing.
fn audit(profile: &Profile, rulebook: Option<Rulebook>) -> (String, bool) {
    let by = match rulebook {
        Some(book) => book.to_string(),
        None if Version::parse(&profile.version).is_some() => {
            return ("# No audit: the version is older than any rulebook\n".into(), true);
        }
        None => "the lowest minimums, as the version is unknown".into(),
    };
    let device =
        Device::new(profile.clone(), rulebook.unwrap_or_else(|| profile.kindest_rulebook()));
    let findings = profile.audit(device.rulebook);
    let mut text = format!("# Audit by {by}: {}\n", count(findings.len(), "violation"));
    let clean = findings.is_empty();
    for found in findings {
        text += &format!("#   {}\n", Finding::of_model(&device, found, None).headline());
    }
    (text, clean)
}
