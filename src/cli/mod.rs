//! Parses the command line, and calls the module of the chosen command.
//!
//! The doc comments of the commands and of their options are the text of `--help`.

mod args;
mod atomic_file;
mod attach;
mod batch;
mod check;
mod completions;
mod export;
mod import;
mod inspect;
mod menu;
mod merge;
mod new;
mod output;
mod plan;
mod replay;
mod run;
mod schema;
mod serve;
mod signals;
mod track_options;
mod verify;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use self::args::MissionArgs;
use self::output::{ExitStatus, print_error};
use crate::console;

/// A terminal mission console for vessels. With no command, it offers the bundled missions.
#[derive(Parser)]
#[command(name = "consort", version)]
struct Cli {
    #[command(subcommand)]
    command: Option<CliCommand>,
    #[command(flatten)]
    display: console::DisplayOptions,
}

#[derive(Subcommand)]
enum CliCommand {
    /// Run a mission in the console
    Run(run::RunOptions),
    /// Plan once from the mission's start, and print the route and each layer's time
    Plan(plan::PlanOptions),
    /// Validate a mission and the files it names
    Check(MissionArgs),
    /// Summarise a track file, a chart or a recording
    Inspect(inspect::InspectOptions),
    /// Play a recording or a track file in the console
    Replay(replay::ReplayOptions),
    /// Run a recording's inputs again, and say where a decision first differs
    Verify(verify::VerifyOptions),
    /// Write a recording as CSV, GPX, GeoJSON, an SVG plot or a text log
    Export(export::ExportOptions),
    /// Run a mission without a screen, for consoles to attach to
    Serve(serve::ServeOptions),
    /// Open the console on a served mission
    Attach(attach::AttachOptions),
    /// Make a mission from a maritime-schema traffic situation or a GPX route
    Import(import::ImportOptions),
    /// Run many missions and seeds on all cores, and give the rates of success
    Batch(batch::BatchOptions),
    /// Join the JSON results of a batch that was split by seed
    Merge(merge::MergeOptions),
    /// Write a commented mission to start from
    New(new::NewOptions),
    /// Print the JSON Schema of mission files, for editors
    Schema,
    /// Print a shell's completion script
    Completions(completions::CompletionsOptions),
}

/// Runs the command that this process was started with, and returns its exit status.
pub fn main() -> ExitCode {
    let cli = match Cli::try_parse() {
        Ok(cli) => cli,
        Err(error) if error.use_stderr() => {
            // The message quotes the user's arguments, so it must be made safe to print.
            for line in error.to_string().lines() {
                print_error(line);
            }
            return ExitCode::from(ExitStatus::BadInput as u8);
        }
        Err(help) => help.exit(),
    };
    let status = match cli.command {
        None => menu::execute(cli.display, Cli::command()),
        Some(CliCommand::Run(options)) => run::execute(&options, cli.display),
        Some(CliCommand::Plan(options)) => plan::execute(&options),
        Some(CliCommand::Check(args)) => check::execute(&args),
        Some(CliCommand::Inspect(options)) => inspect::execute(&options),
        Some(CliCommand::Replay(options)) => replay::execute(&options, cli.display),
        Some(CliCommand::Verify(options)) => verify::execute(&options),
        Some(CliCommand::Export(options)) => export::execute(&options),
        Some(CliCommand::Serve(options)) => serve::execute(&options),
        Some(CliCommand::Attach(options)) => attach::execute(&options, cli.display),
        Some(CliCommand::Import(options)) => import::execute(&options),
        Some(CliCommand::Batch(options)) => batch::execute(&options),
        Some(CliCommand::Merge(options)) => merge::execute(&options),
        Some(CliCommand::New(options)) => new::execute(&options),
        Some(CliCommand::Schema) => schema::execute(),
        Some(CliCommand::Completions(options)) => completions::execute(&options, Cli::command()),
    };
    let status = status.unwrap_or_else(|error| {
        print_error(format!("error: {error:#}"));
        ExitStatus::BadInput
    });
    ExitCode::from(status as u8)
}
