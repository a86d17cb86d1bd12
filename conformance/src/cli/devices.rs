//! `gloracle devices`.

use clap::Args;
use serde_json::{Value, json};

use super::arguments::{EglFlags, Format, FormatFlag};
use super::{Outcome, print, print_json};
use crate::driver::{Catalogue, Offer};
use crate::error::{Error, Result};
use crate::run::worker::Request;

#[derive(Args)]
pub(super) struct Devices {
    #[command(flatten)]
    egl: EglFlags,
    #[command(flatten)]
    output: FormatFlag,
}

/// Each device is started in a process of its own, so that one that crashes is only a line.
pub(super) fn devices(flags: &Devices) -> Result<Outcome> {
    let workers = flags.egl.workers();
    let catalogue = workers.catalogue(flags.egl.library())?;
    let offer =
        |device| workers.offer(Request { library: flags.egl.library(), device, context: None });
    let offers: Vec<_> = (0..catalogue.devices.len()).map(offer).collect();
    let default = catalogue.order().find(|&index| offers[index].is_ok());
    let rows = offers.iter().enumerate();
    match flags.output.format {
        Format::Text => {
            let rows = rows.map(|(index, offer)| text(&catalogue, index, offer, default));
            print(&format!("library: {}\n{}", catalogue.library, rows.collect::<String>()))?
        }
        Format::Json => print_json(json!({
            "library": catalogue.library,
            "default": default,
            "devices": rows.map(|(index, offer)| json(&catalogue, index, offer)).collect::<Value>(),
        }))?,
    }
    let none = || Error::new(format!("no driver: no device of {} works", catalogue.library));
    default.map(|_| Outcome::Clean).ok_or_else(none)
}

fn text(
    catalogue: &Catalogue,
    index: usize,
    offer: &Result<Offer>,
    default: Option<usize>,
) -> String {
    let listed = &catalogue.devices[index];
    let mut text = format!("\n{index}  {}", listed.name);
    text.extend(listed.details.iter().map(|detail| format!(", {detail}")));
    if default == Some(index) {
        text += "  <- used if there is no --device";
    }
    match offer {
        Ok(Offer { renderer, egl_version, contexts }) => {
            let kind =
                if catalogue.draws_in_software(index, renderer) { ", in software" } else { "" };
            let contexts = contexts.join(", ");
            format!(
                "{text}\n   renderer: {renderer}{kind}\n   contexts: up to {contexts} (EGL {egl_version})\n"
            )
        }
        Err(why) => format!("{text}\n   {why}\n"),
    }
}

fn json(catalogue: &Catalogue, index: usize, offer: &Result<Offer>) -> Value {
    let (listed, working) = (&catalogue.devices[index], offer.as_ref().ok());
    json!({
        "index": index,
        "name": listed.name,
        "details": listed.details,
        "renderer": working.map(|it| &it.renderer),
        "software": working.map(|it| catalogue.draws_in_software(index, &it.renderer)),
        "egl_version": working.map(|it| &it.egl_version),
        "contexts": working.map_or(&[][..], |it| &it.contexts),
        "error": offer.as_ref().err().map(Error::to_string),
    })
}
