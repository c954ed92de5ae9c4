//! The command line.

mod attach;
mod batch;
mod check;
mod completions;
mod draft;
mod export;
mod import;
mod inspect;
mod menu;
mod merge;
mod new;
mod plan;
mod reading;
mod replay;
mod run;
mod schema;
mod serve;
mod signals;
mod verify;

use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::Context;
use clap::{Args, Parser, Subcommand};
use serde::Serialize;

use crate::mission::{Mission, MissionError};
use crate::recording::Recording;
use crate::view::directive::Override;
use crate::{console, mission, text};

/// A terminal mission console for vessels. With no command, it offers the bundled missions.
#[derive(Parser)]
#[command(name = "consort", version)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    display: console::Display,
}

#[derive(Subcommand)]
enum Command {
    /// Run a mission in the console
    Run(run::Options),
    /// Plan once from the mission's start, and print the route and each layer's time
    Plan(plan::Options),
    /// Validate a mission and the files it names
    Check(Source),
    /// Summarise a track file, a chart or a recording
    Inspect(inspect::Options),
    /// Play a recording or a track file in the console
    Replay(replay::Options),
    /// Run a recording's inputs again, and say where a decision first differs
    Verify(verify::Options),
    /// Write a recording as CSV, GPX, GeoJSON, an SVG plot or a text log
    Export(export::Options),
    /// Run a mission without a screen, for consoles to attach to
    Serve(serve::Options),
    /// Open the console on a served mission
    Attach(attach::Options),
    /// Make a mission from a maritime-schema traffic situation or a GPX route
    Import(import::Options),
    /// Run many missions and seeds on all cores, and give the rates of success
    Batch(batch::Options),
    /// Join the JSON results of a batch that was split by seed
    Merge(merge::Options),
    /// Write a commented mission to start from
    New(new::Options),
    /// Print the JSON Schema of mission files, for editors
    Schema,
    /// Print a shell's completion script
    Completions(completions::Options),
}

#[derive(Args)]
struct Source {
    /// A mission file, or the name of a bundled mission
    mission: PathBuf,
    #[command(flatten)]
    settings: Settings,
}

#[derive(Args)]
struct Settings {
    /// Replace a mission key, as in own.speed_mps=15; repeatable
    #[arg(long = "set", value_name = "KEY=VALUE")]
    overrides: Vec<Override>,
}

impl Source {
    fn load(&self) -> Result<Mission, MissionError> {
        mission::load(&self.mission, &self.settings.overrides)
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
        None => menu::execute(cli.display),
        Some(Command::Run(options)) => run::execute(&options, cli.display),
        Some(Command::Plan(options)) => plan::execute(&options),
        Some(Command::Check(source)) => check::execute(&source),
        Some(Command::Inspect(options)) => inspect::execute(&options),
        Some(Command::Replay(options)) => replay::execute(&options, cli.display),
        Some(Command::Verify(options)) => verify::execute(&options),
        Some(Command::Export(options)) => export::execute(&options),
        Some(Command::Serve(options)) => serve::execute(&options),
        Some(Command::Attach(options)) => attach::execute(&options, cli.display),
        Some(Command::Import(options)) => import::execute(&options),
        Some(Command::Batch(options)) => batch::execute(&options),
        Some(Command::Merge(options)) => merge::execute(&options),
        Some(Command::New(options)) => new::execute(&options),
        Some(Command::Schema) => schema::execute(),
        Some(Command::Completions(options)) => completions::execute(&options),
    };
    let status = status.unwrap_or_else(|error| {
        complain(format!("error: {error:#}"));
        Status::BadInput
    });
    ExitCode::from(status as u8)
}

fn open_recording(path: &Path) -> anyhow::Result<Recording> {
    Recording::open(path).with_context(|| path.display().to_string())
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
