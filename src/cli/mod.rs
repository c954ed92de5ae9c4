//! The command line.

mod check;
mod import;
mod menu;
mod plan;
mod run;

use std::fmt::Display;
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, Parser, Subcommand};
use serde::Serialize;

use crate::mission::{self, Mission, MissionError, Override};
use crate::text;

/// A terminal mission console for vessels. With no command, it offers the bundled missions.
#[derive(Parser)]
#[command(name = "consort", version)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    /// Draw with ASCII characters only
    #[arg(long, global = true)]
    ascii: bool,
}

#[derive(Subcommand)]
enum Command {
    /// Run a mission in the console
    Run(run::Options),
    /// Plan once from the mission's start, and print the route and each layer's time
    Plan(plan::Options),
    /// Validate a mission and the files it names
    Check(Source),
    /// Make a mission from a maritime-schema traffic situation
    Import(import::Options),
}

#[derive(Args)]
struct Source {
    /// A mission file, or the name of a bundled mission
    mission: PathBuf,
    /// Replace a mission key, as in own.speed_mps=15; repeatable
    #[arg(long = "set", value_name = "KEY=VALUE")]
    overrides: Vec<Override>,
}

impl Source {
    fn load(&self) -> Result<Mission, MissionError> {
        mission::load(&self.mission, &self.overrides)
    }
}

/// The exit status.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Status {
    Success = 0,
    Failed = 1,
    BadInput = 2,
}

pub fn main() -> ExitCode {
    let cli = match Cli::try_parse() {
        Ok(cli) => cli,
        Err(error) if error.use_stderr() => {
            // The message quotes the user's arguments.
            error.to_string().lines().for_each(complain);
            return ExitCode::from(Status::BadInput as u8);
        }
        Err(help) => help.exit(),
    };
    let status = match cli.command {
        None => menu::execute(cli.ascii),
        Some(Command::Run(options)) => run::execute(&options, cli.ascii),
        Some(Command::Plan(options)) => plan::execute(&options),
        Some(Command::Check(source)) => check::execute(&source),
        Some(Command::Import(options)) => import::execute(&options),
    };
    let status = status.unwrap_or_else(|error| {
        complain(format!("error: {error:#}"));
        Status::BadInput
    });
    ExitCode::from(status as u8)
}

/// Writes to standard output. If its reader has gone there is no one left to tell.
fn say(text: impl Display) {
    write!(io::stdout(), "{text}").ok();
}

/// Prints a report as one JSON object, or as text.
fn report(report: &(impl Serialize + Display), json: bool) -> anyhow::Result<()> {
    if json {
        // JSON escapes only some of the characters that can command a terminal.
        let escape = |c: char| {
            if c == '\n' || text::is_printable(c) {
                c.to_string()
            } else {
                format!("\\u{:04x}", u32::from(c))
            }
        };
        say(serde_json::to_string_pretty(report)?.chars().chain(['\n']).map(escape).collect::<String>());
    } else {
        say(report);
    }
    Ok(())
}

/// Writes one line to standard error.
fn complain(line: impl AsRef<str>) {
    writeln!(io::stderr(), "{}", text::printable(line.as_ref())).ok();
}

fn warn(warnings: &[String]) {
    warnings.iter().for_each(|warning| complain(format!("warning: {warning}")));
}
