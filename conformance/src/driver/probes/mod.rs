//! Each probe, written once as plain GL calls and shader text.
//!
//! A probe checks before it acts, deletes what it made, and puts every binding back. It leaves its
//! program, vertex array and viewport in place, so that a driver that loses them is caught.

mod builder;
mod draw;
mod read;
mod shaders;
mod texel;
mod texel_shaders;

use gloracle_model::{Command, Reply, Returns, probe_fits};
use gloracle_spec::Dialect;

use super::plain::Program;
use builder::Builder;
#[cfg(feature = "loader")]
pub(super) use builder::FUNCTIONS;

/// `None` if the probe cannot be made in this dialect.
pub(crate) fn program(command: &Command, dialect: Dialect) -> Option<Program> {
    let mut builder = Builder::new(dialect);
    let b = Some(&mut builder)
        .filter(|_| probe_fits(command) && dialect.offers(command.function().needs()))?;
    match command {
        Command::PaintSamples { .. } => draw::paint(b, command),
        Command::DrawPattern { .. } => draw::draw(b, command),
        Command::BeginCondition { passes, mode } => draw::begin_condition(b, *passes != 0, *mode),
        Command::ReadSamples { .. } => read::read(b, command),
        Command::MeasureTexture { .. } => read::measure(b, command),
        Command::StoreSamples { .. } => read::store(b, command),
        _ => texel::build(b, command),
    }?;
    Some(builder.finish())
}

/// The reply of a probe whose program left this output, or gave up.
#[cfg_attr(not(any(feature = "loader", feature = "browser")), allow(dead_code))]
pub(crate) fn reply(command: &Command, output: Option<Vec<u32>>) -> Reply {
    let first = output.as_ref().and_then(|words| words.first().copied());
    match (command, command.function().returns()) {
        (Command::FetchSample { .. }, _) => {
            first.map_or(Reply::None, |word| Reply::Int(word as i32))
        }
        (Command::ResolvePixel { .. }, _) => {
            first.map_or(Reply::None, |word| Reply::Int(word.to_ne_bytes()[0].into()))
        }
        (_, Returns::Value) => Reply::Int(output.is_some().into()),
        (_, Returns::Samples) => output.map_or(Reply::Unavailable, Reply::Samples),
        _ => output.map_or(Reply::Unavailable, |_| Reply::None),
    }
}
