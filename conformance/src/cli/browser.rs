//! The flags of `--driver browser`.

use std::ffi::OsString;
use std::net::{IpAddr, Ipv4Addr, SocketAddr};

use clap::Args;

use super::arguments::{DeviceFlags, DriverFlags, DriverKind};
use super::device::{Named, Opened};
use crate::error::{Error, Result};

#[derive(Args, Clone)]
pub(super) struct BrowserFlags {
    /// The browser to start, with a temporary profile [default: print an address to open]
    #[arg(long, value_name = "chromium|firefox|PATH")]
    browser: Option<OsString>,
    /// The IP address, with or without a port, to serve the browser's page on [default:
    /// 127.0.0.1]
    #[arg(long, value_name = "ADDRESS", value_parser = address)]
    listen: Option<SocketAddr>,
    /// Enable no WebGL extension [default: all that the rules know]
    #[arg(long)]
    no_extensions: bool,
}

impl BrowserFlags {
    /// The first of these flags that was given.
    pub(super) fn given(&self) -> Option<&'static str> {
        let flags = [
            ("--browser", self.browser.is_some()),
            ("--listen", self.listen.is_some()),
            ("--no-extensions", self.no_extensions),
        ];
        flags.into_iter().find(|flag| flag.1).map(|flag| flag.0)
    }
}

impl DriverFlags {
    /// The driver that the flags ask for. Those of the browser need no `--driver`.
    pub(super) fn kind(&self) -> Result<DriverKind> {
        let for_egl = [
            ("--context", self.context.is_some_and(|it| it.api() != gloracle_spec::Api::WebGl)),
            ("--device", self.device.is_some()),
            ("--egl-library", self.egl.egl_library.is_some()),
        ];
        match (self.driver, self.browser.given()) {
            (Some(DriverKind::Browser), _) | (None, Some(_)) => {
                match for_egl.into_iter().find(|flag| flag.1) {
                    Some((flag, _)) => {
                        Err(Error::new(format!("{flag} is not for --driver browser")))
                    }
                    None => Ok(DriverKind::Browser),
                }
            }
            (Some(_), Some(flag)) => Err(Error::new(format!("{flag} is for --driver browser"))),
            (kind, None) => Ok(kind.unwrap_or(DriverKind::Egl)),
        }
    }

    #[cfg(feature = "browser")]
    pub(super) fn open_browser(&self, flags: &DeviceFlags, named: Named) -> Result<Opened> {
        use super::device::{FROM_CONTEXT, require_alike};
        use crate::browser::{Browser, Html, Options};

        let own = gloracle_spec::Rulebook::WEBGL_2;
        let expected = flags.profile_over(crate::Profile::default(), Some(own))?;
        let BrowserFlags { browser, listen, no_extensions } = self.browser.clone();
        let options =
            Options { browser, listen, extensions: !no_extensions, timeout: self.egl.timeout };
        let (browser, profile, about) = Browser::open(&options)?;
        let (rulebook, origin) = named.unwrap_or((own, FROM_CONTEXT));
        let complaint = "the browser is not the device that --profile and --limit give";
        require_alike(&expected.trimmed(rulebook), &profile, rulebook, complaint)?;
        Ok(Opened {
            device: crate::script::Device::new(profile, rulebook),
            watcher: Box::new(browser.board()),
            executor: Box::new(browser),
            origin,
            reproducer: Box::new(Html),
            about,
            which: None,
            caution: None,
        })
    }

    #[cfg(not(feature = "browser"))]
    pub(super) fn open_browser(&self, _: &DeviceFlags, _: Named) -> Result<Opened> {
        Err(Error::new("no driver: this gloracle was built without the `browser` feature"))
    }
}

fn address(text: &str) -> Result<SocketAddr, &'static str> {
    let text = text.replace("localhost", &Ipv4Addr::LOCALHOST.to_string());
    let any_port = text.trim_matches(['[', ']']).parse::<IpAddr>().map(|ip| (ip, 0).into());
    any_port.or_else(|_| text.parse()).map_err(
        |_| "expected an IP address of this machine, such as 192.168.1.20 or 192.168.1.20:8000",
    )
}
