//! The command line.

mod arguments;
mod browser;
mod check;
mod compare;
mod deqp;
mod device;
mod devices;
mod driving;
mod explain;
mod profile;
mod rules;
mod vectors;

use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::error::{Error, Result};
use crate::explain::Output;
use crate::report::OUTPUT_VERSION;
use crate::run::worker;
use arguments::{Arguments, Command, Format};

/// Whether anything disallowed was found.
enum Outcome {
    Clean,
    Violation,
}

impl Outcome {
    fn clean_if(clean: bool) -> Self {
        if clean { Self::Clean } else { Self::Violation }
    }
}

/// The `gloracle` program. Its workers are the running executable, so call it only from `main`.
#[doc(hidden)]
pub fn main() -> ExitCode {
    match dispatch(std::env::args_os().collect()) {
        Ok(Outcome::Clean) => ExitCode::SUCCESS,
        Ok(Outcome::Violation) => ExitCode::from(1),
        Err(error) => {
            let _ = writeln!(io::stderr(), "error: {error}");
            ExitCode::from(2)
        }
    }
}

fn dispatch(mut arguments: Vec<OsString>) -> Result<Outcome> {
    let deqp = crate::run::deqp::Options::take(&mut arguments)?;
    if deqp.is_some() && arguments.get(1).is_none_or(|first| first != "run") {
        arguments.insert(1.min(arguments.len()), "run".into());
    }
    match Arguments::parse_from(arguments).command {
        Command::Explain(it) => explain::explain(&it),
        Command::Check(it) => check::check(&it),
        Command::Rules(it) => rules::rules(&it),
        Command::Vectors(it) => vectors::vectors(&it),
        Command::Profile(it) => profile::profile(&it),
        Command::Run(it) => match deqp {
            Some(options) => deqp::run(it, &options),
            None => driving::run(&it),
        },
        Command::Fuzz(it) => driving::fuzz(&it),
        Command::Compare(it) => compare::compare(&it),
        Command::Devices(it) => devices::devices(&it),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "gloracle", &mut script);
            print(&String::from_utf8_lossy(&script)).map(|()| Outcome::Clean)
        }
        Command::Man => print(&man_page().map_err(Error::new)?).map(|()| Outcome::Clean),
        Command::Worker => worker::serve(None),
    }
}

/// One page, with a section for each command.
fn man_page() -> io::Result<String> {
    let mut program = Arguments::command().disable_help_subcommand(true);
    program.build();
    let mut page = Vec::new();
    let overview = clap_mangen::Man::new(program.clone());
    overview.render_title(&mut page)?;
    overview.render_name_section(&mut page)?;
    overview.render_synopsis_section(&mut page)?;
    for command in program.get_subcommands().filter(|command| !command.is_hide_set()) {
        let (manual, mut section) = (clap_mangen::Man::new(command.clone()), Vec::new());
        manual.render_synopsis_section(&mut section)?;
        manual.render_description_section(&mut section)?;
        manual.render_options_section(&mut section)?;
        let section = String::from_utf8_lossy(&section).replace(".SH ", ".SS ");
        write!(page, ".SH \"GLORACLE {}\"\n{section}", command.get_name().to_uppercase())?;
    }
    writeln!(page, ".SH \"EXIT STATUS\"\n{}", arguments::EXIT_STATUS)?;
    Ok(String::from_utf8_lossy(&page).into())
}

/// A reader that has seen enough, as `head` has, is no error.
fn print(text: &str) -> Result<()> {
    let mut out = io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::new(format!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}

fn warn(text: &str) {
    let _ = writeln!(io::stderr(), "warning: {text}");
}

fn print_json(mut value: serde_json::Value) -> Result<()> {
    value["output_version"] = OUTPUT_VERSION.into();
    print(&format!("{value:#}\n"))
}

fn show(output: Output, format: Format) -> Result<()> {
    match format {
        Format::Text => print(&output.text),
        Format::Json => print_json(output.json),
    }
}
