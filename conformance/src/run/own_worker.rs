//! Workers for a user's own driver: the running test, started again.

use std::cell::Cell;
use std::panic::Location;

use super::worker::{self, Launch};
use crate::Driver;
use crate::error::{Error, Result};

/// In a worker, the place of the call that it was started for.
const VARIABLE: &str = "GLORACLE_WORKER";

thread_local! {
    static CALLED: Cell<bool> = const { Cell::new(false) };
}

/// In the first process, says how to start a worker. In a worker, serves and never returns.
pub(super) fn launch_or_serve<'a, D: Driver + 'a>(
    caller: &Location<'_>,
    open: impl FnOnce() -> Result<D> + 'a,
) -> Result<Launch> {
    let place = caller.to_string();
    match std::env::var(VARIABLE) {
        Ok(wanted) if wanted == place => {
            worker::serve(Some(Box::new(|| Ok(Box::new(open()?) as Box<dyn Driver>))))
        }
        Err(_) if !CALLED.replace(true) => {}
        _ => {
            return Err(Error::new(
                "a worker starts its test again and serves the first `run_isolated` in it, so give \
                 each call a test of its own",
            ));
        }
    }
    // The test harness names each test's thread after it.
    let arguments = match std::thread::current().name() {
        Some("main") => std::env::args_os().skip(1).collect(),
        Some(test) => [test, "--exact", "--include-ignored", "--nocapture"].map(Into::into).into(),
        None => return Err(Error::new("call `run_isolated` on the thread of a test or of `main`")),
    };
    Ok(Launch { arguments, variable: Some((VARIABLE, place)) })
}
